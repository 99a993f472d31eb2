//! Classes for the tokens of a text that may be half written.

use super::lexer::lex_leniently;
use super::lexicon::kind;
use super::{Class, Grammar, Mode};
use crate::source::{Source, Span};

impl Grammar {
    /// Each token and comment of a source, in order. A character that starts no token is a [`Class::Error`].
    pub fn highlight(&self, source: &Source, mode: Mode) -> Vec<(Span, Class)> {
        let lexicon = &self.table(mode).lexicon;
        let mut classes = Vec::new();
        let mut end = 0;
        // All that the lexer skips and is not white space is a comment.
        let comment = |gap: Span| {
            Some((source.trim(gap), Class::Comment)).filter(|(span, _)| span.start < span.end)
        };
        for token in lex_leniently(lexicon, &(), source.text(), source.all()) {
            classes.extend(comment(Span { start: end, end: token.span.start }));
            let class = match token.kind {
                kind::NAME | kind::STRING => Class::Name,
                kind::NUMBER => Class::Number,
                kind::UNKNOWN => Class::Error,
                other => Class::of_token(lexicon.spelling(other)),
            };
            classes.push((token.span, class));
            end = token.span.end;
        }
        classes.extend(comment(Span { start: end, ..source.all() }));
        classes
    }
}

impl Class {
    /// Whether one of a grammar's own tokens is a keyword or a symbol.
    pub fn of_token(token: &str) -> Class {
        let is_word = token.trim_start_matches('#').starts_with(|c: char| c.is_ascii_alphabetic());
        if is_word { Class::Keyword } else { Class::Symbol }
    }
}
