//! What was learned of an interpreter, in words. None of it is a fault.

use super::interpreter::Feeding;
use super::reading::{Conduct, Lesson, OutputStyle, PrintedKind, one_line};
use crate::source::{Code, Message, Source};

#[derive(Clone, Debug)]
pub struct Finding {
    pub kind: FindingKind,
    pub text: Message,
    /// The command itself says as much.
    pub is_usual: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FindingKind {
    Input,
    Spelling,
    Value,
    Error,
    /// Something that is not judged, or that it need not have.
    LeftOut,
}

impl FindingKind {
    /// The same in every locale.
    pub fn code(self) -> &'static str {
        match self {
            FindingKind::Input => "input",
            FindingKind::Spelling => "spelling",
            FindingKind::Value => "value",
            FindingKind::Error => "error",
            FindingKind::LeftOut => "left-out",
        }
    }

    pub fn says(self, text: Message) -> Finding {
        Finding { kind: self, text, is_usual: false }
    }
}

pub fn of_input(feeding: &Feeding, style: &OutputStyle, lessons: &[Lesson]) -> Finding {
    let lines: Vec<&str> = feeding.input.lines().collect();
    let prompt = style.understood.first().and_then(|&at| style.prompt(&lessons[at].output));
    let typed = || lines.iter().map(|line| format!("`{line}`")).collect::<Vec<_>>().join(", ");
    let is_usual = lines.is_empty() || (lines == [Feeding::TEXT] && prompt.is_none());
    let text = match (&lines[..], prompt) {
        ([], _) => msg!("grade-learned-argument"),
        ([Feeding::TEXT], None) => msg!("grade-learned-input"),
        ([Feeding::TEXT], Some(prompt)) => msg!("grade-learned-repl", prompt = one_line(&prompt)),
        _ => msg!("grade-learned-menu", lines = typed()),
    };
    Finding { kind: FindingKind::Input, text, is_usual }
}

pub fn of_spelling(usual: &Source, own: &Source) -> Finding {
    FindingKind::Spelling.says(msg!(
        "grade-learned-as",
        usual = Message::code(usual.text()),
        own = own.text()
    ))
}

/// How it prints each kind of value and of error, where that is not as paso does.
pub fn of_output(style: &OutputStyle, lessons: &[Lesson]) -> Vec<Finding> {
    let mut findings = Vec::new();
    let mut seen = Vec::new();
    for lesson in lessons {
        let expected = &lesson.case.expected;
        let reply = style.read(&lesson.case, &lesson.input, &lesson.output);
        let kind = (expected.code(), expected.content().map(|content| content.outline()));
        let is_right = style.judge(&reply, expected) == super::reading::ReplyVerdict::Agrees;
        if !is_right || reply.words.is_empty() || seen.contains(&kind) {
            continue;
        }
        seen.push(kind);

        let own = &reply.words;
        match (expected.code().map(Code::as_str), expected.shown()) {
            (Some(code), _) if own.starts_with(&format!("error[{code}]")) => {}
            (Some(code), _) => {
                let usual = Message::plain(&format!("error[{code}]"));
                findings.push(FindingKind::Error.says(msg!(
                    "grade-learned-as",
                    usual = usual,
                    own = own
                )));
            }
            (None, usual) if usual == Message::plain(own) || reply.conduct == Conduct::Error => {}
            (None, usual) => {
                let usual = usual.rewritten(|text| format!("`{text}`"));
                findings.push(FindingKind::Value.says(msg!(
                    "grade-learned-as",
                    usual = usual,
                    own = own
                )));
            }
        }
    }
    if style.has_trace() {
        findings.push(FindingKind::Value.says(msg!("grade-learned-trace")));
    }
    let unread = |kind: &PrintedKind| {
        FindingKind::LeftOut.says(msg!("grade-learned-unread", kind = kind.code()))
    };
    findings.extend(style.unread.iter().map(unread));
    findings
}
