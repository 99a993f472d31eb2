//! Decoded text and places in it.

use std::ops::Range;
use std::sync::Arc;

use super::characters::is_blank;
use super::{Diagnostic, decode};

/// A stretch of a [`Source`], in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The place of what the user did not write, such as a prelude.
    pub const NONE: Span = Span { start: u32::MAX, end: u32::MAX };

    /// The span of the bytes `start..end`. Sources are small enough for 32 bits.
    pub fn new(start: usize, end: usize) -> Span {
        Span { start: start as u32, end: end as u32 }
    }

    pub fn is_none(self) -> bool {
        self == Span::NONE
    }

    /// This span, or `other` if this one is no place.
    pub fn or(self, other: Span) -> Span {
        if self.is_none() { other } else { self }
    }

    /// From the start of this span to the end of `other`.
    pub fn to(self, other: Span) -> Span {
        Span { start: self.or(other).start, end: other.or(self).end }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A named text in NFC with `\n` line ends. Cheap to clone.
#[derive(Clone, Debug)]
pub struct Source {
    name: Arc<str>,
    text: Arc<str>,
}

impl Source {
    /// A source from text that is already Unicode, as from a command line or a page.
    pub fn new(name: &str, text: &str) -> Source {
        let text = decode::normalise(text);
        let text = decode::without_fences(&text).map_or(text, Into::into);
        Source { name: name.into(), text: text.into() }
    }

    /// A source from text that [`Source::new`] would not change, which saves looking at start-up.
    pub(crate) fn clean(name: &str, text: &str) -> Source {
        debug_assert_eq!(decode::normalise(text), text);
        Source { name: name.into(), text: text.into() }
    }

    /// A source from a file's bytes, in UTF-8, UTF-16 or Windows-1252.
    pub fn decode(name: &str, bytes: &[u8]) -> Result<Source, Diagnostic> {
        Ok(Source::new(name, &decode::decode(name, bytes)?))
    }

    /// This source with other characters in the same places, which are taken just as they are.
    pub fn respelled(&self, text: String) -> Source {
        Source { name: self.name.clone(), text: text.into() }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The span of the whole text.
    pub fn all(&self) -> Span {
        Span::new(0, self.text.len())
    }

    /// The text of a span, or nothing if the span is not in this source.
    pub fn slice(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or("")
    }

    /// The line and column of a byte offset, from 1, the column in characters.
    pub fn line_column(&self, offset: u32) -> (usize, usize) {
        let before = &self.text[..self.text.floor_char_boundary(offset as usize)];
        let line_start = before.rfind('\n').map_or(0, |at| at + 1);
        let line = before.bytes().filter(|&byte| byte == b'\n').count() + 1;
        (line, before[line_start..].chars().count() + 1)
    }

    /// The span of each line, without its line end.
    pub fn lines(&self) -> impl Iterator<Item = Span> {
        let mut start = 0;
        self.text.split('\n').map(move |line| {
            let span = Span::new(start, start + line.len());
            start += line.len() + 1;
            span
        })
    }

    /// A line of a definition or a derivation, up to its comment: a `#` that stands alone outside quotes.
    pub fn before_comment(&self, line: Span) -> Span {
        let text = self.slice(line);
        let mut quotes = 0usize;
        let mut counted = 0;
        let comment = text.match_indices('#').map(|(at, _)| at).find(|&at| {
            (quotes, counted) = (quotes + text[counted..at].matches('"').count(), at);
            quotes.is_multiple_of(2)
                && text[..at].chars().next_back().is_none_or(is_blank)
                && text[at..].trim_start_matches('#').chars().next().is_none_or(is_blank)
        });
        Span { end: comment.map_or(line.end, |at| line.start + at as u32), ..line }
    }

    /// The span without the white space and the invisible marks at its ends.
    pub fn trim(&self, span: Span) -> Span {
        let text = self.slice(span);
        let rest = text.trim_start_matches(is_blank);
        let start = span.start as usize + text.len() - rest.len();
        Span::new(start, start + rest.trim_end_matches(is_blank).len())
    }
}
