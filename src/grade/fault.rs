//! One thing that is wrong with an interpreter, and which wrong answers it accounts for.

use super::case::Expected;
use super::misreading::Suspect;
use super::reading::{Conduct, OutputStyle, ReplyVerdict};
use super::sitting::Answered;
use super::syllabus::{ExamTopic, Syllabus, TopicKind};

pub struct InterpreterFault<'a> {
    /// The topic that it was found in, and then any others of the same missing construct.
    pub topics: Vec<usize>,
    /// The smallest program that shows it.
    pub witness: Answered,
    pub is_missing: bool,
    /// The assignment allows it, so it is no cause. It only sets programs aside.
    pub is_allowed: bool,
    /// The misreadings that give the witness's reply.
    pub suspects: Vec<&'a Suspect>,
    /// A misreading gives every answer of its topic, so it is known just which questions it spoils.
    pub is_exact: bool,
    /// All that it was seen to do is crash, or hang.
    pub is_only_abnormal: bool,
}

impl<'a> InterpreterFault<'a> {
    pub fn new(topic: usize, witness: Answered) -> Self {
        InterpreterFault {
            topics: vec![topic],
            witness,
            is_missing: false,
            is_allowed: false,
            suspects: Vec::new(),
            is_exact: false,
            is_only_abnormal: false,
        }
    }

    fn own_topics<'s>(&self, syllabus: &'s Syllabus) -> impl Iterator<Item = &'s ExamTopic> {
        self.topics.iter().map(|&at| &syllabus.topics[at])
    }

    pub fn is_everywhere(&self, syllabus: &Syllabus) -> bool {
        self.own_topics(syllabus).any(|topic| topic.uses.is_everything())
    }

    /// Whether a program can't do without what is at fault.
    pub fn is_used_by(&self, answered: &Answered, syllabus: &Syllabus) -> bool {
        self.own_topics(syllabus).any(|topic| answered.is_within(&topic.uses))
    }

    /// Whether it could spoil a program.
    pub fn reaches(&self, answered: &Answered, syllabus: &Syllabus) -> bool {
        self.is_used_by(answered, syllabus)
            || self.own_topics(syllabus).any(|topic| answered.is_within(&topic.affects))
    }

    /// Whether a wrong answer is just what it would give.
    pub fn foretells(&self, answered: &Answered, style: &OutputStyle) -> bool {
        let Answered { case, reply, .. } = &self.witness;
        // An error that is mishandled in one place is mishandled in all.
        let is_same_mishap = reply.conduct.is_abnormal()
            && answered.reply.conduct == reply.conduct
            && answered.must_fail()
            && answered.case.expected.code() == case.expected.code();
        is_same_mishap
            || self.suspects.iter().any(|suspect| gives(suspect, answered, style) == Some(true))
    }

    /// Whether a wrong answer may be put down to it.
    ///
    /// A question of another topic is small and has a purpose, so it takes more to set that aside.
    pub fn excuses(&self, answered: &Answered, syllabus: &Syllabus) -> bool {
        let Some(question) = syllabus.question(&answered.case) else {
            return self.reaches(answered, syllabus);
        };
        if self.topics.contains(&question.topic) || self.is_everywhere(syllabus) {
            return true;
        }
        if self.is_missing {
            return self.is_used_by(answered, syllabus);
        }

        let is_sweeping = syllabus.topics[self.topics[0]].kind == TopicKind::Every;
        let stands_alone = syllabus.topics[question.topic].kind == TopicKind::Error && !is_sweeping;
        let looks_different =
            self.is_only_abnormal && answered.reply.conduct != self.witness.reply.conduct;
        !(self.is_exact || stands_alone || looks_different || answered.has_wrong_trace)
            && self.reaches(answered, syllabus)
    }
}

/// Whether a misreading gives an interpreter's reply, if it has anything to say of that program.
pub fn gives(suspect: &Suspect, answered: &Answered, style: &OutputStyle) -> Option<bool> {
    let predicted = suspect.prediction(&answered.case)?;
    if predicted.is_same_as(&answered.case.expected) {
        return Some(!answered.disagrees());
    }
    let is_given = style.judge(&answered.reply, &predicted) != ReplyVerdict::Disagrees;
    match predicted {
        // It may only be long, and then what it gives is not known.
        Expected::Endless if !is_given => None,
        Expected::Error { .. } => Some(is_given || answered.reply.conduct == Conduct::Crash),
        _ => Some(is_given),
    }
}
