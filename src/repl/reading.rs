//! How a text is read, both before and after a language has been chosen.

use super::command::program_in;
use crate::run::Language;
use crate::source::Source;

/// Whether a text is not yet whole in a language, or with none, in any language.
pub fn is_unfinished(language: Option<&Language>, text: &str) -> bool {
    let Some(source) = program_in(text).map(|program| Source::new("", program)) else {
        return false;
    };
    match language {
        Some(language) => language.is_unfinished(&source),
        None => {
            guess(&source).is_none()
                && Language::all().any(|language| language.is_unfinished(&source))
        }
    }
}

/// Whether a text is an entry, or the start of one, in a language or in any.
pub fn is_readable(language: Option<&Language>, text: &str) -> bool {
    let source = Source::new("", text);
    is_unfinished(language, text)
        || language.map_or_else(
            || guess(&source).is_some(),
            |language| language.read_entry(&source).is_ok(),
        )
}

/// The likeliest built-in language that can read an entry.
pub fn guess(source: &Source) -> Option<Language> {
    Language::likeliest_for(source).find(|language| language.read_entry(source).is_ok())
}
