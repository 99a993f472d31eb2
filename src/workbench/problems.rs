//! Diagnostics as the page takes them: placed in its editors, and with no word of flags or files.

use serde::Serialize;

use super::places::{EditorRange, Ranged};
use super::request::Request;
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
        std::mem::take(&mut diagnostic.hints).into_iter().filter_map(Message::on_page).collect();
    diagnostic
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Code;

    #[test]
    fn a_hint_about_a_flag_is_reworded_or_dropped() {
        let own = Message::plain("write `--x` as `-(-x)`");
        let error = Diagnostic::error(Code::LIMIT, Message::plain("too long"))
            .hint(Message::plain("use `--timeout`").or_on_page(Message::plain("wait")))
            .hint(Message::plain("use `--from`").not_on_page())
            .hint(own.clone());
        assert_eq!(error.hints[0].say(Locale::English), "use `--timeout`");
        assert_eq!(for_a_page(error).hints, [Message::plain("wait"), own]);
    }
}
