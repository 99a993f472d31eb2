//! Reads what an interpreter prints, in a style that is learned from programs whose results are known.

mod complaint;
mod content;
mod data;
mod learn;
mod place;
mod reply;
mod state;
mod style;
mod tokens;
mod typed;

pub use content::{Content, PrintedKind};
pub use learn::Lesson;
pub use reply::{Conduct, Reply, ReplyVerdict, one_line};
pub use style::OutputStyle;
pub use tokens::plain;

/// Learns from any output as the answer to a small program, and reads it. Nothing here may panic.
#[cfg(any(test, fuzzing))]
pub fn read_anything(language: &crate::run::Language, output: super::Output) {
    let text = ["x = 7", "x := 7", "program { x := 7 }", "true", "7"];
    let generator = crate::generate::Generator::new(language, &Default::default());
    let Ok(generator) = generator else { return };
    let term = text.iter().find_map(|text| super::syllabus::parse(text, &generator));
    let Some(case) = term.and_then(|term| super::syllabus::any_case(&term, &generator)) else {
        return;
    };

    let lesson = Lesson { input: case.source.clone(), case: case.into(), output };
    let style = OutputStyle::learn(language, std::slice::from_ref(&lesson));
    let reply = style.read(&lesson.case, &lesson.input, &lesson.output);
    reply.shown.say(Default::default());
    style.judge(&reply, &lesson.case.expected);
}
