//! From a diagnosis to the results that a report shows.

use super::{CaseResult, Cause, CauseKind, Disagreement, Marks};
use crate::grade::diagnosis::Diagnosis;
use crate::grade::findings::FindingKind;
use crate::grade::reading::{Conduct, ReplyVerdict};
use crate::grade::sitting::Answered;
use crate::grade::{score, title, witness};
use crate::source::Message;

impl Marks {
    /// Takes in what a diagnosis has found. Only a finished one gives a score.
    pub(in crate::grade) fn record(&mut self, diagnosis: &Diagnosis, is_finished: bool) {
        let faults = &diagnosis.faults;
        let blamed: Vec<usize> = (0..faults.len()).filter(|&at| !faults[at].is_allowed).collect();
        self.causes = blamed.iter().map(|&fault| cause(diagnosis, fault)).collect();

        for answered in diagnosis.answered.iter().filter(|own| own.verdict != ReplyVerdict::Unknown)
        {
            let (expected, answer) = answers(answered);
            let cause = blamed.iter().position(|&fault| answered.fault == Some(fault));
            let disagreement =
                answered.disagrees().then_some(Disagreement { expected, answer, cause });
            self.cases.push(CaseResult {
                origin: answered.case.origin.clone(),
                disagreement,
                elapsed: answered.elapsed,
            });
        }

        self.findings = diagnosis.sitting.profile.findings.clone();
        for fault in faults.iter().filter(|fault| fault.is_allowed) {
            self.findings.extend(fault.topics.iter().map(|&topic| {
                let subject = title::subject(fault, topic, diagnosis.syllabus);
                FindingKind::LeftOut.says(match fault.is_missing {
                    true => msg!("grade-learned-lacks", subject = subject),
                    false => msg!("grade-learned-differs", subject = subject),
                })
            }));
        }

        if is_finished {
            self.programs = self.cases.len();
            self.constructs
                .iter_mut()
                .for_each(|mark| mark.standing = score::standing(diagnosis, &mark.name));
        }
    }
}

/// What paso gives, and what the interpreter gave.
fn answers(answered: &Answered) -> (Message, Message) {
    let listed = |trace: &[(String, String)]| {
        let steps: Vec<String> =
            trace.iter().map(|(name, value)| format!("Let {name} {value}")).collect();
        if steps.is_empty() { msg!("grade-no-trace") } else { Message::plain(&steps.join(", ")) }
    };
    match answered.has_wrong_trace {
        true => (listed(&answered.case.assignments()), listed(&answered.reply.trace)),
        false => (answered.case.expected.shown(), answered.reply.shown.clone()),
    }
}

fn cause(diagnosis: &Diagnosis, at: usize) -> Cause {
    let fault = &diagnosis.faults[at];
    let Answered { case, input, reply, .. } = &fault.witness;
    let generator = &diagnosis.sitting.exam.generator;
    let written = case.source.text().trim();
    let program = match case.terms().collect::<Vec<_>>()[..] {
        [only] if !case.is_verbatim && (written.contains('\n') || generator.writes_trees()) => {
            generator.print(only)
        }
        _ => written.to_string(),
    };

    let suspect = diagnosis.misreading(at);
    let own_rule =
        suspect.map(|own| own.known.rule).filter(|rule| case.rules().any(|fired| fired == *rule));
    let has_rule = !fault.is_missing && !fault.witness.has_wrong_trace;
    let (expected, answer) = answers(&fault.witness);
    Cause {
        title: suspect.map_or_else(
            || title::title(fault, diagnosis.syllabus),
            |own| own.language.definition().title().clone(),
        ),
        misreading: suspect.map(|own| own.known.id),
        kind: match reply.conduct {
            _ if fault.is_missing => CauseKind::Missing,
            Conduct::Answer => CauseKind::WrongAnswer,
            Conduct::Error => CauseKind::WrongError,
            Conduct::Silence => CauseKind::NoAnswer,
            Conduct::Crash => CauseKind::Crash,
            Conduct::Hang => CauseKind::Hang,
            Conduct::Flood => CauseKind::Flood,
        },
        construct: diagnosis.syllabus.topics[fault.topics[0]].construct.clone(),
        rule: own_rule
            .or_else(|| witness::likeliest_rule(diagnosis, at))
            .filter(|_| has_rule)
            .map(String::from),
        program,
        input: input.text().trim().to_string(),
        expected,
        answer,
        origin: case.origin.clone(),
        count: diagnosis
            .answered
            .iter()
            .filter(|own| own.disagrees() && own.fault == Some(at))
            .count(),
    }
}
