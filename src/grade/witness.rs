//! Turns a large program that goes wrong into a small one that goes wrong alike, and says what it is about.

use std::sync::Arc;
use std::time::Instant;

use super::case::Case;
use super::diagnosis::Diagnosis;
use super::shrink::{Tried, shrink};
use super::sitting::Answered;
use super::syllabus::TopicKind;
use crate::generate::Generator;
use crate::source::Diagnostic;
use crate::syntax::Term;

/// A larger program is reported as it is.
const MAX_SHRUNK_NODES: usize = 5000;

struct WitnessSearch<'a> {
    diagnosis: &'a Diagnosis<'a>,
    generator: Generator,
    best: Answered,
    deadline: Option<Instant>,
}

pub fn shrunk(
    diagnosis: &Diagnosis,
    whole: &Answered,
    deadline: Option<Instant>,
) -> Result<Answered, Diagnostic> {
    let Some(program) = &whole.case.program else { return Ok(whole.clone()) };
    let generator =
        diagnosis.sitting.exam.generator.widened_for(program, whole.case.trial.as_ref());
    let mut search =
        WitnessSearch { diagnosis, generator: generator.clone(), best: whole.clone(), deadline };

    let mut items = whole.case.terms();
    let start = match program.items.len() {
        1 => items.next(),
        _ => items
            .find_map(|term| search.attempt(term).map(|kept| kept.then_some(term)).transpose())
            .transpose()?,
    };
    let mut stopped = Ok(());
    if let Some(start) = start.filter(|start| start.size() <= MAX_SHRUNK_NODES) {
        shrink(start, generator.shapes(), &mut |term| match search.attempt(term) {
            Ok(true) => Tried::Keep,
            Ok(false) if !search.is_late() => Tried::Reject,
            late => {
                stopped = late.map(drop);
                Tried::Stop
            }
        });
    }
    stopped?;

    if Arc::ptr_eq(&search.best.case, &whole.case) {
        return Ok(search.best);
    }
    // What was only slower than the shortened wait is no hang.
    let confirmed = diagnosis.sitting.ask_patiently(&search.best.case)?;
    Ok(if confirmed.disagrees() { confirmed } else { whole.clone() })
}

impl WitnessSearch<'_> {
    fn is_late(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Makes a term the witness if it should end as the witness should, and goes wrong in the same way.
    ///
    /// So a program that had no error gets none, and none slips into the reach of a known fault.
    fn attempt(&mut self, term: &Term) -> Result<bool, Diagnostic> {
        let old = &self.best.case;
        let max_work =
            old.trial.as_ref().map_or(10 * self.generator.max_work(), |trial| 2 * trial.work + 200);
        let sample = if self.is_late() { None } else { self.generator.admit(term, max_work) };
        let case = sample.and_then(|sample| Case::of(old.origin.clone(), sample).ok());
        let case = case.filter(|new| {
            new.expected.code() == old.expected.code() && !self.diagnosis.is_reached(new)
        });
        let Some(case) = case else { return Ok(false) };

        let answered = self.diagnosis.sitting.ask(&Arc::new(case))?;
        let is_kept = answered.disagrees() && answered.reply.is_like(&self.best.reply);
        if is_kept {
            self.best = answered;
        }
        Ok(is_kept)
    }
}

/// How well a set of programs goes with a fault: Ochiai's measure, but for a constant factor.
fn suspicion<'a>(
    programs: impl Iterator<Item = &'a Answered>,
    is_wrong: impl Fn(&Answered) -> bool,
) -> f64 {
    let mut wrong = 0.0;
    let mut right = 0.0_f64;
    for answered in programs {
        wrong += f64::from(u8::from(is_wrong(answered)));
        right += f64::from(u8::from(answered.agrees()));
    }
    (wrong + 1.0) / (wrong + right + 1.0).sqrt()
}

/// Of the topics that a witness uses, the one whose programs go wrong the most.
pub fn likeliest_topic(diagnosis: &Diagnosis, witness: &Answered) -> usize {
    let topics = &diagnosis.syllabus.topics;
    let is_candidate = |at: &usize| {
        let topic = &topics[*at];
        topic.kind != TopicKind::Liberty
            && !topic.uses.is_everything()
            && witness.is_within(&topic.uses)
    };
    let is_alike = |own: &Answered| own.is_open() && own.reply.conduct == witness.reply.conduct;
    let weigh = |at: usize| {
        let users = diagnosis.answered.iter().filter(|own| own.is_within(&topics[at].uses));
        (at, suspicion(users, is_alike), topics[at].kind == TopicKind::Construct)
    };
    let weighed = (0..topics.len()).filter(is_candidate).map(weigh);
    let likeliest = weighed.rev().max_by(|a, b| a.1.total_cmp(&b.1).then(a.2.cmp(&b.2)));
    likeliest.map_or(diagnosis.syllabus.unplaced_topic(), |(at, ..)| at)
}

/// The same for the rules that fire in a fault's witness. Of equals it is the nearest to the result.
pub fn likeliest_rule<'a>(diagnosis: &'a Diagnosis, fault: usize) -> Option<&'a str> {
    let weigh = |rule: &'a str| {
        let firing =
            diagnosis.answered.iter().filter(|own| own.case.rules().any(|fired| fired == rule));
        (rule, suspicion(firing, |own| own.fault == Some(fault)))
    };
    let rules = diagnosis.faults[fault].witness.case.rules();
    rules.map(weigh).max_by(|a, b| a.1.total_cmp(&b.1)).map(|(rule, _)| rule)
}
