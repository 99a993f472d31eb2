//! Diagnostics as the page takes them: placed in its editors, and with no word of flags or files.

use serde::Serialize;

use super::places::{EditorRange, Ranged};
use super::request::Request;
use crate::run::Language;
use crate::source::{Diagnostic, DiagnosticJson, LabelJson, Locale, Message};

/// Placing a diagnostic takes a pass over its text, and nobody reads more than this many.
const MAX_PROBLEMS: usize = 100;

#[derive(Debug, Serialize)]
#[serde(untagged)]
pub enum Problem {
    /// It is about one of the question's texts.
    InEditor {
        #[serde(flatten)]
        diagnostic: Box<DiagnosticJson<Ranged<LabelJson>>>,
        /// The name of the field that has the text.
        editor: String,
        range: Option<EditorRange>,
    },
    Elsewhere(Box<DiagnosticJson>),
}

impl Problem {
    pub(super) fn unplaced(diagnostic: Diagnostic, locale: Locale) -> Problem {
        Problem::Elsewhere(Box::new(for_a_page(diagnostic).to_json(locale)))
    }
}

impl Request<'_> {
    pub(super) fn problem(&self, diagnostic: Diagnostic) -> Problem {
        let name = diagnostic.source.as_ref().map(|source| source.name());
        let texts = [&self.program, &self.definition, &self.derivation];
        let Some(text) = texts.into_iter().find(|text| Some(text.source.name()) == name) else {
            return Problem::unplaced(diagnostic, self.locale);
        };

        let diagnostic = for_a_page(diagnostic);
        let ranged = |item, span| Ranged { item, range: text.range(span) };
        Problem::InEditor {
            diagnostic: Box::new(diagnostic.to_json_with(self.locale, ranged)),
            editor: text.source.name().to_string(),
            range: text.range(diagnostic.span),
        }
    }

    pub(super) fn problems(
        &self,
        diagnostics: impl IntoIterator<Item = Diagnostic>,
    ) -> Vec<Problem> {
        let shown = diagnostics.into_iter().take(MAX_PROBLEMS);
        shown.map(|diagnostic| self.problem(diagnostic)).collect()
    }
}

/// Rewords the hints that speak of the command line.
pub fn for_a_page(mut diagnostic: Diagnostic) -> Diagnostic {
    diagnostic.hints =
        std::mem::take(&mut diagnostic.hints).into_iter().filter_map(reworded).collect();
    diagnostic
}

fn reworded(hint: Message) -> Option<Message> {
    let Message::Keyed(key, _) = &hint else { return Some(hint) };
    match *key {
        "limit-time-hint" => Some(msg!("serve-time-hint")),
        "limit-memory-hint" | "engine-too-many-digits-hint" => Some(msg!("serve-memory-hint")),
        "languages-lis-unset-hint" => Some(msg!("serve-unset-hint", name = hint.argument("name")?)),
        "languages-rules-only-hint" => Some(msg!("serve-rules-only-hint")),
        "languages-unknown-hint" => Some(msg!("serve-unknown-language-hint", ids = builtin_ids())),
        "languages-too-long-to-print-hint"
        | "render-desugared-too-long-hint"
        | "render-more-hint" => Some(msg!("serve-command-line-hint")),
        _ => (!names_a_flag(&hint.say(Locale::English))).then_some(hint),
    }
}

fn names_a_flag(text: &str) -> bool {
    text.split("`--").skip(1).any(|rest| rest.starts_with(char::is_alphabetic))
}

fn builtin_ids() -> Message {
    Message::OneOf(Language::ids().map(Message::code).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hint_about_a_flag_is_reworded_or_dropped() {
        assert_eq!(reworded(msg!("limit-time-hint")), Some(msg!("serve-time-hint")));
        assert_eq!(reworded(msg!("languages-choose-hint", ids = "")), None);
        assert_eq!(reworded(msg!("syntax-dash-hint")), Some(msg!("syntax-dash-hint")));
    }
}
