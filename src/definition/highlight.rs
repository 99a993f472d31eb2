//! Classes for the text of a definition, which may be half written.

use super::blocks::{Cursor, without_comment};
use super::syntax::KEYWORDS;
use crate::source::{Source, Span};
use crate::syntax::Class;

const INNER_KEYWORDS: [&str; 11] = [
    "outputs",
    "where",
    "also",
    "write",
    "read",
    "optional",
    "group",
    "when",
    "say",
    "hint",
    "otherwise",
];

/// The words of the format itself, in order: keywords, the names that they introduce, attributes and comments.
pub fn highlight(source: &Source) -> Vec<(Span, Class)> {
    let mut classes = Vec::new();
    let mut block = "";
    for line in source.lines() {
        let code = without_comment(source, line);
        let mut cursor = Cursor::new(source, code);
        if let Some(first) = cursor.word() {
            let word = source.slice(first);
            let starts_block = first.start == line.start;
            block = if starts_block { word } else { block };
            if (starts_block && KEYWORDS.contains(&word)) || INNER_KEYWORDS.contains(&word) {
                classes.push((first, Class::Keyword));
            } else if block == "syntax" {
                classes.push((first, Class::Meta));
            }
            if starts_block
                && matches!(word, "language" | "rule" | "sugar" | "judgement" | "library")
            {
                classes.extend(cursor.word().map(|name| (name, Class::Meta)));
            }
        }
        let is_attribute = |word: &Span| {
            block == "syntax"
                && (source.slice(*word).starts_with('@') || source.slice(*word) == "means")
        };
        classes.extend(
            std::iter::from_fn(|| cursor.word())
                .filter(is_attribute)
                .map(|word| (word, Class::Keyword)),
        );
        classes.extend(
            (code.end < line.end).then_some((Span { start: code.end, ..line }, Class::Comment)),
        );
    }
    classes
}
