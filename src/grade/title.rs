//! Says what a fault is in a student's words: the construct, the symptom and the circumstance.

use super::case::Expected;
use super::fault::InterpreterFault;
use super::reading::{Conduct, Content, PrintedKind, one_line};
use super::sitting::Answered;
use super::syllabus::{ExamQuestion, Syllabus, TopicSubject};
use crate::source::{Code, Message};

/// The most characters of a program or a value in a title.
const MAX_QUOTED: usize = 40;

pub fn title(fault: &InterpreterFault, syllabus: &Syllabus) -> Message {
    let witness = &fault.witness;
    if fault.is_missing {
        return lack(fault, syllabus);
    }
    let question = syllabus.question(&witness.case).filter(|own| own.topic == fault.topics[0]);
    let circumstance = match question {
        Some(question) => question.circumstance,
        None => Some("sometimes").filter(|_| !is_quoted(fault, syllabus)),
    };

    let subject = subject(fault, fault.topics[0], syllabus);
    let is_specific = question.filter(|own| own.circumstance.is_some());
    let symptom = symptom(
        witness,
        is_specific.and_then(|own| value(witness, own, is_quoted(fault, syllabus))),
    );
    match circumstance {
        Some(when) => {
            let when = msg!("grade-circumstance", when = when);
            msg!("grade-title-when", subject = subject, symptom = symptom, when = when)
        }
        None => msg!("grade-title", subject = subject, symptom = symptom),
    }
}

fn lack(fault: &InterpreterFault, syllabus: &Syllabus) -> Message {
    let subject_of = |topic: &usize| subject(fault, *topic, syllabus);
    let subject = subject_of(&fault.topics[0]);
    let reply = &fault.witness.reply;
    let first = match reply.conduct {
        Conduct::Error | Conduct::Crash if !reply.is_refusal => {
            msg!("grade-always-fails", subject = subject)
        }
        _ => msg!("grade-missing", subject = subject),
    };
    fault.topics[1..]
        .iter()
        .map(subject_of)
        .fold(first, |title, other| msg!("grade-missing-too", title = title, other = other))
}

/// Whether the title's subject is the witness itself.
fn is_quoted(fault: &InterpreterFault, syllabus: &Syllabus) -> bool {
    matches!(syllabus.topics[fault.topics[0]].subject, TopicSubject::Itself)
}

pub fn subject(fault: &InterpreterFault, topic: usize, syllabus: &Syllabus) -> Message {
    let case = &fault.witness.case;
    let text =
        syllabus.question(case).map_or(one_line(case.source.text()), |own| own.phrase.to_string());
    match &syllabus.topics[topic].subject {
        TopicSubject::Code(code) => Message::code(code),
        TopicSubject::Noun(noun) => msg!("grade-noun", noun = *noun),
        TopicSubject::Itself if text.chars().count() <= MAX_QUOTED || fault.is_allowed => {
            Message::code(&text)
        }
        TopicSubject::Itself => msg!("grade-noun", noun = "program"),
    }
}

/// The wrong value, where it says something with no program beside it.
fn value(witness: &Answered, question: &ExamQuestion, is_quoted: bool) -> Option<String> {
    let (text, is_boolean) = match (&witness.reply.content, &question.framed) {
        (Some(Content::State(state)), Some(names)) if state.len() == 1 => {
            let value = state.values().next()?;
            let name = value.parse().ok().and_then(|at: usize| names.get(at));
            (name.map_or(value.clone(), |name| name.to_string()), name.is_some())
        }
        (Some(Content::Data(_)), _) => {
            (witness.reply.words.clone(), witness.case.expected.has(PrintedKind::Boolean))
        }
        _ => return None,
    };
    ((is_quoted || is_boolean) && text.chars().count() <= MAX_QUOTED / 2).then_some(text)
}

fn symptom(witness: &Answered, value: Option<String>) -> Message {
    let reply = &witness.reply;
    match (reply.conduct, &witness.case.expected) {
        (Conduct::Crash, _) => msg!("grade-symptom-crash"),
        (Conduct::Hang, _) => msg!("grade-symptom-hang"),
        (Conduct::Flood, _) => msg!("grade-symptom-flood"),
        (Conduct::Error, Expected::Error { .. }) => msg!("grade-symptom-wrong-error"),
        (Conduct::Error, _) if reply.is_refusal => msg!("grade-symptom-refused"),
        (Conduct::Error, _) => msg!("grade-symptom-fails"),
        (_, Expected::Error { code, .. }) if *code == Code::SYNTAX => {
            msg!("grade-symptom-accepted")
        }
        (_, Expected::Error { .. }) => msg!("grade-symptom-no-error"),
        (Conduct::Silence, _) => msg!("grade-symptom-no-answer"),
        _ if witness.has_wrong_trace
            && reply.trace.iter().rev().eq(&witness.case.assignments()) =>
        {
            msg!("grade-symptom-backwards")
        }
        _ if witness.has_wrong_trace => msg!("grade-symptom-wrong-trace"),
        _ if let Some(value) = value => msg!("grade-symptom-gives", value = value),
        (_, expected) => match (&reply.content, expected.content()) {
            (Some(Content::Typed { term, .. }), Some(Content::Typed { term: wanted, .. }))
                if term == wanted =>
            {
                msg!("grade-symptom-wrong-type")
            }
            _ => msg!("grade-symptom-wrong"),
        },
    }
}
