//! A judgement that ends in `error CODE`, in a rule or in a derivation.

use super::form;
use crate::source::{Code, Source, Span};
use crate::syntax::Grammar;
use crate::syntax::typography::spellings;

/// The parts of a line that ends in `error CODE at M`.
pub struct ErrorLine {
    /// The judgement up to its arrow.
    pub question: Span,
    pub code: Option<Code>,
    pub at: Option<Span>,
}

/// Splits a line whose arrow is followed by `error`. The word is no keyword, so it stays free as a name.
///
/// In a language that has `error` as a keyword, the word is a term like any other.
pub fn split_error(grammar: &Grammar, source: &Source, line: Span) -> Option<ErrorLine> {
    let text = source.slice(line);
    let start = text.rfind(" error ").map(|space| space + 1).or_else(|| text.rfind("error"))?;
    let question = text[..start].trim_end();
    let rest = &text[start + "error".len()..];
    if grammar.has_token("error") || !ends_in_arrow(grammar, question) {
        return None;
    }

    let code = |word: &str| {
        let word = word.trim_matches(['[', ']']);
        (!word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || c == '-'))
            .then(|| Code::new(word))
    };
    let (code, at) = match rest.split_whitespace().collect::<Vec<_>>()[..] {
        _ if rest.starts_with(|c: char| !c.is_whitespace() && c != '[') => {
            return None;
        }
        [] => (None, None),
        [word] => (Some(code(word)?), None),
        [word, "at", place] => {
            (Some(code(word)?), Some(Span { start: line.end - place.len() as u32, ..line }))
        }
        _ => return None,
    };
    Some(ErrorLine { question: Span { end: line.start + question.len() as u32, ..line }, code, at })
}

/// Whether a text ends as some judgement does just before its outputs.
fn ends_in_arrow(grammar: &Grammar, text: &str) -> bool {
    let mut arrows = grammar
        .productions
        .iter()
        .filter(|production| {
            production.constructor().is_some_and(|name| name.starts_with(form::JUDGEMENT))
        })
        .filter_map(|production| production.symbols.last().filter(|last| !last.is_child()));
    text.ends_with(['⇓', '⇒', '⇝', '→', '↦', ':', '>', '*', '⟶', '⟹', '↓', '▷', '↝'])
        || arrows.any(|arrow| {
            let mut all = spellings(&arrow.text).chain(grammar.other_spellings(&arrow.text));
            all.any(|spelling| text.ends_with(spelling))
        })
}
