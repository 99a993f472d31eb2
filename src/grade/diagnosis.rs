//! Finds the faults behind an interpreter's wrong answers, each once.
//!
//! The topics are gone through in order. The first wrong answer that no known fault accounts for
//! shows a new one. Random programs come next, and only those beyond the reach of every fault are shrunk.

use std::sync::Arc;
use std::time::Instant;

use super::case::{Case, Origin};
use super::fault::{InterpreterFault, gives};
use super::misreading::{Suspect, predict};
use super::reading::{Conduct, ReplyVerdict};
use super::sitting::{Answered, Sitting};
use super::syllabus::{Syllabus, TopicKind};
use super::witness;
use crate::run::Language;
use crate::source::Diagnostic;

/// With faults in this many constructs, and in most, one thing is wrong with them all.
const WIDESPREAD: usize = 5;

pub struct Diagnosis<'a> {
    pub sitting: &'a Sitting<'a>,
    pub syllabus: &'a Syllabus,
    pub answered: Vec<Answered>,
    pub faults: Vec<InterpreterFault<'a>>,
}

impl<'a> Diagnosis<'a> {
    pub fn new(sitting: &'a Sitting<'a>) -> Self {
        Diagnosis {
            sitting,
            syllabus: &sitting.exam.syllabus,
            answered: Vec::new(),
            faults: Vec::new(),
        }
    }

    pub fn conduct(&mut self, progress: &(dyn Fn() + Sync)) -> Result<(), Diagnostic> {
        let exam = self.sitting.exam;
        let has_trace = self.sitting.profile.style.has_trace();
        let questions = self.syllabus.questions.iter().filter(|question| {
            let topic = &self.syllabus.topics[question.topic];
            topic.kind != TopicKind::Trace || has_trace || exam.insists_on(&topic.construct)
        });
        let questions: Vec<_> = questions.map(|question| question.case.clone()).collect();
        self.sitting.ask_all(&questions, &mut self.answered, progress)?;
        self.go_through_topics()?;

        let is_asked =
            |case: &&Arc<Case>| matches!(case.origin, Origin::File(_)) || !self.is_left_out(case);
        let programs: Vec<_> = exam.cases.iter().filter(is_asked).cloned().collect();
        self.sitting.ask_all(&programs, &mut self.answered, progress)?;
        let deadline = Instant::now().checked_add(exam.shrink_time);
        self.explain_the_rest(deadline)?;

        // What the known faults spoil says nothing of any other, so as many programs are asked without them.
        let spoilt = self
            .answered
            .iter()
            .filter(|own| own.disagrees() && self.topic_of(own).is_none())
            .count();
        let spare = exam.spare_cases(spoilt + exam.cases.len() - programs.len(), &|case| {
            !self.is_reached(case)
        });
        self.sitting.ask_all(&spare, &mut self.answered, &|| ())?;
        self.explain_the_rest(deadline)
    }

    fn topic_of(&self, answered: &Answered) -> Option<usize> {
        self.syllabus.question(&answered.case).map(|question| question.topic)
    }

    /// The places of the answers to a topic's questions that count.
    pub fn answers_to(&self, topic: usize) -> Vec<usize> {
        let counts = |own: &Answered| {
            self.topic_of(own) == Some(topic) && own.verdict != ReplyVerdict::Unknown
        };
        (0..self.answered.len()).filter(|&at| counts(&self.answered[at])).collect()
    }

    fn is_left_out(&self, case: &Case) -> bool {
        let respelled = self.sitting.profile.dialect.terms(case);
        let missing =
            self.faults.iter().filter(|fault| fault.is_missing).flat_map(|fault| &fault.topics);
        missing.into_iter().any(|&topic| self.syllabus.topics[topic].uses.covers(case, &respelled))
    }

    pub fn is_reached(&self, case: &Case) -> bool {
        let respelled = self.sitting.profile.dialect.terms(case);
        let mut topics =
            self.faults.iter().flat_map(|fault| &fault.topics).map(|&at| &self.syllabus.topics[at]);
        topics.any(|topic| {
            topic.uses.covers(case, &respelled) || topic.affects.covers(case, &respelled)
        })
    }

    /// Questions that must fail wait for a second round, when it is known how each error is handled.
    fn go_through_topics(&mut self) -> Result<(), Diagnostic> {
        for is_second_round in [false, true] {
            for topic in 0..self.syllabus.topics.len() {
                let is_about_errors =
                    matches!(self.syllabus.topics[topic].kind, TopicKind::Error | TopicKind::Every);
                let mut answers = self.answers_to(topic);
                answers.retain(|&at| {
                    is_second_round || is_about_errors || !self.answered[at].must_fail()
                });
                self.examine(topic, &answers)?;
            }
        }
        self.merge_if_widespread();
        Ok(())
    }

    fn examine(&mut self, topic: usize, answers: &[usize]) -> Result<(), Diagnostic> {
        let kind = self.syllabus.topics[topic].kind;
        for &at in answers {
            let is_new = self.answered[at].is_open()
                && (self.known_fault(at).is_none() || self.is_missing_anyway(topic, answers, at))
                && (kind != TopicKind::Every
                    || answers.iter().all(|&at| self.answered[at].disagrees()));
            if is_new && self.confirm(at)? {
                self.add_fault(topic, answers, at);
            } else if self.answered[at].is_open() {
                self.answered[at].fault = self.known_fault(at);
            }
        }
        self.leave_out();
        Ok(())
    }

    /// Runs a program again, alone and with all its time, so that no chance result is reported.
    fn confirm(&mut self, at: usize) -> Result<bool, Diagnostic> {
        self.answered[at] = self.sitting.ask_patiently(&self.answered[at].case)?;
        Ok(self.answered[at].disagrees())
    }

    fn known_fault(&self, at: usize) -> Option<usize> {
        let answered = &self.answered[at];
        let style = &self.sitting.profile.style;
        let excusing = || {
            (0..self.faults.len()).filter(|&own| self.faults[own].excuses(answered, self.syllabus))
        };
        let is_alike =
            |own: &usize| self.faults[*own].witness.reply.conduct == answered.reply.conduct;
        (self.faults.iter().position(|fault| fault.foretells(answered, style)))
            .or_else(|| excusing().find(is_alike))
            .or_else(|| excusing().next())
    }

    /// Whether none of a topic's programs runs.
    fn is_missing(&self, topic: usize, answers: &[usize]) -> bool {
        let mut answers =
            answers.iter().map(|&at| &self.answered[at]).filter(|own| !own.must_fail()).peekable();
        let fails = |own: &Answered| matches!(own.reply.conduct, Conduct::Error | Conduct::Crash);
        answers.peek().is_some()
            && match self.syllabus.topics[topic].kind {
                // A parser that stops early gives a wrong answer for what it lacks.
                TopicKind::Extra if self.accepts_anything() => answers.all(Answered::disagrees),
                TopicKind::Construct | TopicKind::Extra | TopicKind::Every => {
                    answers.all(|own| own.disagrees() && fails(own))
                }
                TopicKind::Trace => !self.sitting.profile.style.has_trace(),
                _ => false,
            }
    }

    fn accepts_anything(&self) -> bool {
        let is_accepted = |own: &Answered| own.disagrees() && own.reply.conduct == Conduct::Answer;
        self.answered.iter().any(|own| own.case.program.is_none() && is_accepted(own))
    }

    /// A fault that gives wrong answers does not account for a construct that never runs.
    fn is_missing_anyway(&self, topic: usize, answers: &[usize], at: usize) -> bool {
        let gives_answers = |fault: &InterpreterFault| {
            fault.witness.reply.conduct == Conduct::Answer
                && !fault.is_missing
                && !fault.is_everywhere(self.syllabus)
        };
        self.answered[at].reply.conduct != Conduct::Answer
            && self.is_missing(topic, answers)
            && self
                .faults
                .iter()
                .all(|fault| !fault.foretells(&self.answered[at], &self.sitting.profile.style))
            && self
                .faults
                .iter()
                .filter(|fault| fault.excuses(&self.answered[at], self.syllabus))
                .all(gives_answers)
    }

    fn add_fault(&mut self, topic: usize, answers: &[usize], at: usize) {
        let exam = self.sitting.exam;
        let own = &self.syllabus.topics[topic];
        let mut fault = InterpreterFault::new(topic, self.answered[at].clone());
        fault.is_missing = self.is_missing(topic, answers);
        fault.is_allowed = own.kind == TopicKind::Liberty
            || (fault.is_missing && !exam.requires(&own.construct))
            || (fault.is_missing
                && own.kind == TopicKind::Extra
                && !exam.insists_on(&own.construct));

        let answers = || answers.iter().map(|&at| &self.answered[at]);
        let conduct = fault.witness.reply.conduct;
        fault.is_only_abnormal = conduct.is_abnormal()
            && answers().all(|own| own.agrees() || own.reply.conduct == conduct);
        if !fault.is_missing && !fault.is_allowed {
            let style = &self.sitting.profile.style;
            let fits = |suspect: &&Suspect| {
                answers().all(|own| {
                    own.reply.conduct.is_abnormal() || gives(suspect, own, style) != Some(false)
                })
            };
            fault.suspects = self.suspects(&fault.witness);
            fault.is_exact = fault.suspects.iter().any(fits);
        }

        let is_same_lack = |old: &InterpreterFault| {
            let construct = &self.syllabus.topics[old.topics[0]].construct;
            old.is_missing
                && fault.is_missing
                && old.is_allowed == fault.is_allowed
                && *construct == own.construct
        };
        let place = self.faults.iter().position(is_same_lack);
        self.answered[at].fault = Some(place.unwrap_or(self.faults.len()));
        match place {
            Some(old) => self.faults[old].topics.push(topic),
            None => self.faults.push(fault),
        }
    }

    /// The misreadings that give a wrong answer. None is named for a crash.
    fn suspects(&self, witness: &Answered) -> Vec<&'a Suspect> {
        let exam = self.sitting.exam;
        // They are of the built-in language, and say nothing where an extension departs from it.
        let base = exam.language().ancestor().and_then(Language::builtin);
        let is_as_in_base = exam.language().is_builtin()
            || base
                .and_then(|base| predict(&base, &witness.case))
                .is_some_and(|own| own.is_same_as(&witness.case.expected));
        if !is_as_in_base || matches!(witness.reply.conduct, Conduct::Crash | Conduct::Flood) {
            return Vec::new();
        }
        let style = &self.sitting.profile.style;
        // No other fault makes a question come out right, or spoils one that is about an error.
        let is_firm = |own: &&Answered| {
            let is_about_errors =
                |topic: usize| self.syllabus.topics[topic].kind == TopicKind::Error;
            self.topic_of(own)
                .is_some_and(|topic| own.agrees() || (own.disagrees() && is_about_errors(topic)))
        };
        let is_refuted = |suspect: &Suspect| {
            let alters = |own: &Answered| {
                suspect.prediction(&own.case).is_some_and(|it| !it.is_same_as(&own.case.expected))
            };
            let is_lacking = |own: &Answered| own.must_fail() && own.reply.is_refusal;
            self.answered.iter().filter(is_firm).any(|own| {
                alters(own) && !is_lacking(own) && gives(suspect, own, style) == Some(false)
            })
        };
        let fits = |suspect: &&Suspect| {
            gives(suspect, witness, style) == Some(true) && !is_refuted(suspect)
        };
        exam.suspects().iter().filter(fits).collect()
    }

    /// Takes back the verdicts that a missing construct, or a liberty, makes meaningless.
    fn leave_out(&mut self) {
        for at in 0..self.answered.len() {
            let answered = &self.answered[at];
            let topic = self.topic_of(answered);
            let is_allowed = answered.fault.is_some_and(|fault| self.faults[fault].is_allowed);
            let needs = |fault: &InterpreterFault| {
                fault.is_missing
                    && topic.is_some_and(|topic| {
                        topic > fault.topics[0] && !fault.topics.contains(&topic)
                    })
                    && fault.is_used_by(answered, self.syllabus)
            };
            let is_void =
                (answered.disagrees() || answered.must_fail()) && self.faults.iter().any(needs);
            if is_allowed || is_void {
                self.answered[at].verdict = ReplyVerdict::Unknown;
            }
        }
    }

    fn merge_if_widespread(&mut self) {
        let is_construct = |topic: usize| self.syllabus.topics[topic].kind == TopicKind::Construct;
        let constructs = (0..self.syllabus.topics.len()).filter(|&topic| is_construct(topic));
        let simplest: Vec<usize> =
            constructs.filter_map(|topic| self.answers_to(topic).first().copied()).collect();
        let is_wrong = |at: &&usize| {
            self.answered[**at].fault.is_some_and(|fault| !self.faults[fault].is_missing)
        };
        let faults =
            self.faults.iter().filter(|fault| !fault.is_missing && is_construct(fault.topics[0]));
        let Some(first) = faults.clone().next() else { return };
        if faults.count() < WIDESPREAD
            || 2 * simplest.iter().filter(is_wrong).count() <= simplest.len()
        {
            return;
        }
        self.faults =
            vec![InterpreterFault::new(self.syllabus.general_topic(), first.witness.clone())];
        self.answered.iter_mut().for_each(|own| own.fault = own.disagrees().then_some(0));
    }

    /// Gives each open disagreement a known fault, or shrinks it to a new one, for as long as there is time.
    fn explain_the_rest(&mut self, deadline: Option<Instant>) -> Result<(), Diagnostic> {
        let mut open: Vec<usize> =
            (0..self.answered.len()).filter(|&at| self.answered[at].is_open()).collect();
        open.sort_by_key(|&at| {
            (self.answered[at].must_fail(), self.answered[at].input.text().len())
        });
        for at in open {
            let is_late = deadline.is_some_and(|deadline| Instant::now() >= deadline)
                && !self.faults.is_empty();
            self.answered[at].fault = self.known_fault(at);
            if self.answered[at].is_open() && !is_late && self.confirm(at)? {
                let witness = witness::shrunk(self, &self.answered[at], deadline)?;
                self.answered[at].fault = Some(self.add_shrunk(witness));
            }
        }
        self.leave_out();
        Ok(())
    }

    /// Adds the fault that a shrunk program shows, unless it looks like one that another has shown.
    fn add_shrunk(&mut self, witness: Answered) -> usize {
        let topic = witness::likeliest_topic(self, &witness);
        let uses = &self.syllabus.topics[topic].uses;
        let is_same = |old: &InterpreterFault| {
            let is_same_crash = witness.reply.conduct == Conduct::Crash;
            old.witness.reply.is_like(&witness.reply)
                && (is_same_crash
                    || (self.topic_of(&old.witness).is_none() && old.witness.is_within(uses)))
        };
        if let Some(old) = self.faults.iter().position(is_same) {
            return old;
        }

        let mut users = self.answered.iter().filter(|own| own.is_within(uses) && !own.must_fail());
        let is_missing = witness.reply.is_refusal
            && self.syllabus.topics[topic].kind == TopicKind::Construct
            && users.all(Answered::disagrees);
        let suspects = if is_missing { Vec::new() } else { self.suspects(&witness) };
        self.faults.push(InterpreterFault {
            is_missing,
            suspects,
            ..InterpreterFault::new(topic, witness)
        });
        self.faults.len() - 1
    }

    /// The first misreading that gives every answer, but for those that another fault could spoil.
    pub fn misreading(&self, fault: usize) -> Option<&'a Suspect> {
        let style = &self.sitting.profile.style;
        let is_spoilt = |answered: &Answered| {
            let mut others = self.faults.iter().enumerate().filter(|(other, _)| *other != fault);
            let is_own = self.topic_of(answered) == Some(self.faults[fault].topics[0])
                && !answered.must_fail();
            others.any(|(other, own)| {
                answered.fault == Some(other) || (!is_own && own.reaches(answered, self.syllabus))
            })
        };
        let counted = self
            .answered
            .iter()
            .filter(|own| own.verdict != ReplyVerdict::Unknown && !is_spoilt(own));
        let counted: Vec<&Answered> = counted.collect();
        let fits = |suspect: &&Suspect| {
            counted.iter().all(|own| gives(suspect, own, style) != Some(false))
        };
        self.faults[fault].suspects.iter().copied().find(fits)
    }
}
