//! A mark by construct, so that one fault costs once however many programs it spoils.

use super::diagnosis::Diagnosis;
use super::sitting::Answered;

/// What a teacher's assignment counts.
#[derive(Clone, Debug)]
pub struct Rubric {
    /// The required constructs. With none, each that is asked about weighs 1.
    pub weights: Vec<(String, f64)>,
    /// The mark for a submission with no fault.
    pub out_of: f64,
}

#[derive(Clone, Debug)]
pub struct ConstructMark {
    pub name: String,
    pub weight: f64,
    pub standing: ConstructStanding,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ConstructStanding {
    Right,
    /// A cause is charged to it.
    Wrong,
    /// None of its programs could run, for want of something else.
    Blocked,
    /// It was not asked about, or need not be there, and does not count.
    Unasked,
}

impl Default for Rubric {
    fn default() -> Rubric {
        Rubric { weights: Vec::new(), out_of: 100.0 }
    }
}

impl ConstructStanding {
    /// The same in every locale.
    pub fn code(self) -> &'static str {
        match self {
            ConstructStanding::Right => "right",
            ConstructStanding::Wrong => "wrong",
            ConstructStanding::Blocked => "blocked",
            ConstructStanding::Unasked => "unasked",
        }
    }
}

impl ConstructMark {
    /// Its share of a mark, and what it earns of that.
    pub fn points(&self, all: &[ConstructMark], out_of: f64) -> (f64, f64) {
        let counts = |mark: &&ConstructMark| mark.standing != ConstructStanding::Unasked;
        let total: f64 = all.iter().filter(counts).map(|mark| mark.weight).sum();
        let share = if counts(&self) && total > 0.0 { out_of * self.weight / total } else { 0.0 };
        (share, if self.standing == ConstructStanding::Right { share } else { 0.0 })
    }
}

pub fn standing(diagnosis: &Diagnosis, construct: &str) -> ConstructStanding {
    let syllabus = diagnosis.syllabus;
    let is_own = |topic: usize| syllabus.topics[topic].construct == construct;
    let mut faults = diagnosis.faults.iter().filter(|fault| !fault.is_allowed);
    if faults.any(|fault| is_own(fault.topics[0])) {
        return ConstructStanding::Wrong;
    }

    let mut answers: Vec<&Answered> = diagnosis.answered.iter().collect();
    let is_asked = |own: &&Answered| {
        syllabus.question(&own.case).is_some_and(|question| is_own(question.topic))
    };
    if answers.iter().any(is_asked) {
        answers.retain(is_asked);
    } else {
        let topics = || (0..syllabus.topics.len()).filter(|&topic| is_own(topic));
        answers.retain(|own| topics().any(|topic| own.is_within(&syllabus.topics[topic].uses)));
    }

    let fault_of = |own: &Answered| own.fault.map(|at| &diagnosis.faults[at]);
    // A wrong answer that is another construct's fault has been paid for there.
    let is_paid_for = |own: &Answered| {
        own.disagrees()
            && fault_of(own)
                .is_some_and(|fault| !fault.is_missing && !fault.is_everywhere(syllabus))
    };
    let is_blocked = |own: &Answered| {
        let mut faults = diagnosis.faults.iter().filter(|fault| !fault.is_allowed);
        own.disagrees() || faults.any(|fault| fault.is_missing && fault.is_used_by(own, syllabus))
    };
    if answers.iter().any(|own| own.agrees() || is_paid_for(own)) {
        ConstructStanding::Right
    } else if answers.iter().any(|own| is_blocked(own)) {
        ConstructStanding::Blocked
    } else {
        ConstructStanding::Unasked
    }
}
