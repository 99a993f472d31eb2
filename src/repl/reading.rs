//! How a text is read, both before and after a language has been chosen.

use super::command::program_in;
use crate::run::Language;
use crate::source::Source;

/// What starts a line that goes on with an entry that was already whole.
const CONTINUERS: [&str; 2] = ["else", "|"];

/// An entry as it was typed or piped.
pub struct Submitted {
    pub text: String,
    /// It is the last entry with more lines, and takes its place.
    pub amends: bool,
}

/// The word or sign that a line starts with, if it is one that can go on with a whole entry.
pub fn continuer(line: &str) -> Option<&'static str> {
    let line = line.trim_start();
    let word = line.split(|c: char| !c.is_alphanumeric() && !"_'".contains(c)).next();
    CONTINUERS
        .into_iter()
        .find(|&own| word == Some(own) || (word == Some("") && line.starts_with(own)))
}

/// Whether some line could go on with a whole entry.
pub fn may_be_continued(language: Option<&Language>, entry: &str) -> bool {
    CONTINUERS.iter().any(|line| continues(language, entry, line))
}

/// Whether a line goes on with a whole entry, as an `else` does after an `if`.
pub fn continues(language: Option<&Language>, entry: &str, line: &str) -> bool {
    continuer(line).is_some_and(|start| {
        let takes = |rest: &str| is_unfinished(language, &format!("{entry}\n{rest}"));
        // Where `else` is only a name, or `|` opens a term, the line is an entry of its own.
        (takes(start) || (line.trim_start().starts_with("||") && takes("||")))
            && !is_readable(language, start)
    })
}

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
