//! The headings that tell a file's programs, a question's cases and its derivations apart.

use super::RenderOptions;
use super::line::spelled;
use crate::course::Item;
use crate::rules::Semantics;
use crate::run::Program;
use crate::source::Message;
use crate::syntax::Term;

/// What to call one of the programs of a file that has several.
pub fn title(program: &Program, at: usize) -> Option<Message> {
    let Item { name, .. } = &program.items[at];
    let numbered = || msg!("render-program", number = (at + 1).to_string());
    (program.items.len() > 1).then(|| name.as_deref().map_or_else(numbered, Message::plain))
}

pub fn quoted_assumptions(
    semantics: &Semantics,
    assumptions: &[Term],
    options: &RenderOptions,
) -> Vec<String> {
    assumptions.iter().map(|it| spelled(&semantics.quote(it), options)).collect()
}

pub fn case_title(assumptions: &[String]) -> Option<Message> {
    (!assumptions.is_empty()).then(|| msg!("render-case", assumptions = assumptions.join(", ")))
}

pub fn nested(outer: Option<Message>, inner: Option<Message>) -> Option<Message> {
    match (outer, inner) {
        (Some(outer), Some(inner)) => Some(msg!("render-titles", outer = outer, inner = inner)),
        (outer, inner) => outer.or(inner),
    }
}
