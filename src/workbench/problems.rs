//! Diagnostics as the page takes them: placed in its editors, and with no word of flags or files.

use serde_json::{Value, json};

use super::request::Request;
use crate::run::Language;
use crate::source::{Diagnostic, Label, Locale, Message};

/// Placing a diagnostic takes a pass over its text, and nobody reads more than this many.
const MAX_PROBLEMS: usize = 100;

impl Request<'_> {
    pub fn problem(&self, diagnostic: Diagnostic) -> Value {
        let diagnostic = for_a_page(diagnostic);
        let mut json = diagnostic.to_json(self.locale);
        let name = diagnostic.source.as_ref().map(|source| source.name());
        let texts = [&self.program, &self.definition, &self.derivation];
        let Some(text) = texts.into_iter().find(|text| Some(text.source.name()) == name) else {
            return json;
        };
        (json["editor"], json["range"]) = (json!(name), text.range(diagnostic.span));
        for (at, Label { span, .. }) in diagnostic.related.iter().enumerate() {
            json["related"][at]["range"] = text.range(*span);
        }
        json
    }

    pub fn problems(&self, diagnostics: impl IntoIterator<Item = Diagnostic>) -> Value {
        diagnostics
            .into_iter()
            .take(MAX_PROBLEMS)
            .map(|diagnostic| self.problem(diagnostic))
            .collect()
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
