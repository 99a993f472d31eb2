//! From paso's places to a browser's.

use serde::Serialize;
use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, is_nfc_quick};

use crate::render::TokenClass;
use crate::source::{Extent, Source, Span};
use crate::syntax::Class;

/// Where something starts and ends in an editor, in UTF-16 units.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct EditorRange(pub u32, pub u32);

/// Something, and then where it is in an editor.
#[derive(Debug, Serialize)]
pub struct Ranged<T> {
    #[serde(flatten)]
    pub item: T,
    pub range: Option<EditorRange>,
}

/// The start, the end and the class of a stretch that has a colour.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct ColouredRange(pub u32, pub u32, pub TokenClass);

/// A text from one of the page's editors.
///
/// A span counts bytes of the normalised source, and an editor counts UTF-16 units of the text as typed.
pub struct EditorText {
    pub source: Source,
    /// The editor's offset of each byte of the source, and of its end.
    offsets: Vec<u32>,
    /// The byte at which each character starts, and then the end.
    characters: Vec<u32>,
    /// The character at which each line starts.
    lines: Vec<usize>,
}

impl EditorText {
    pub fn new(name: &str, typed: &str) -> EditorText {
        let source = Source::new(name, typed);
        let mut offsets = Vec::with_capacity(source.text().len() + 1);
        let mut units = 0;
        for cluster in clusters(typed) {
            let is_kept =
                source.text().get(offsets.len()..).is_some_and(|rest| rest.starts_with(cluster));
            let bytes = if is_kept { cluster.len() } else { Source::new("", cluster).text().len() };
            offsets.resize(offsets.len() + bytes, units);
            units += cluster.encode_utf16().count() as u32;
        }
        offsets.resize(source.text().len() + 1, units);
        let text = source.text();
        let characters =
            text.char_indices().map(|(at, _)| at).chain([text.len()]).map(|at| at as u32).collect();
        let later_lines =
            text.chars().enumerate().filter(|(_, c)| *c == '\n').map(|(at, _)| at + 1);
        let lines = [0].into_iter().chain(later_lines).collect();
        EditorText { source, offsets, characters, lines }
    }

    /// Nothing for what is not in this text.
    pub fn range(&self, span: Span) -> Option<EditorRange> {
        let offset = |byte: u32| self.offsets.get(byte as usize).copied();
        Some(EditorRange(offset(span.start)?, offset(span.end)?))
    }

    /// The range of a place that is given by lines and columns.
    pub fn range_of(&self, place: Option<Extent>) -> Option<EditorRange> {
        let byte = |line: usize, column: usize| {
            let character = self.lines.get(line.checked_sub(1)?)? + column.checked_sub(1)?;
            self.characters.get(character).copied()
        };
        let Extent { line, column, end_line, end_column } = place?;
        self.range(Span { start: byte(line, column)?, end: byte(end_line, end_column)? })
    }

    /// The line of a byte, from 1.
    pub fn line(&self, byte: u32) -> usize {
        self.lines.partition_point(|&start| self.characters[start] <= byte)
    }

    pub fn tokens(&self, classes: Vec<(Span, Class)>) -> Vec<ColouredRange> {
        let token = |(span, class): (Span, Class)| {
            let EditorRange(start, end) = self.range(span)?;
            Some(ColouredRange(start, end, class.into()))
        };
        classes.into_iter().filter(|(_, class)| *class != Class::Name).filter_map(token).collect()
    }
}

/// The pieces of a text that are normalised each by itself.
fn clusters(text: &str) -> impl Iterator<Item = &str> {
    let stands_alone = |c: char| {
        c.is_ascii()
            || canonical_combining_class(c) == 0
                && is_nfc_quick([c].into_iter()) != IsNormalized::Maybe
    };
    let starts = text
        .char_indices()
        .skip(1)
        .filter(move |&(at, c)| stands_alone(c) && !(c == '\n' && text[..at].ends_with('\r')));
    let mut start = 0;
    starts
        .map(|(at, _)| at)
        .chain([text.len()])
        .map(move |end| &text[std::mem::replace(&mut start, end)..end])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_span_is_found_in_the_text_as_typed() {
        let before = [
            "",
            "año ",
            "an\u{303}o\u{a0}",
            "\u{feff}a\r\nb\r",
            "𝜎😀 ",
            "\u{1112}\u{1161}\u{11ab}\u{2028}",
        ];
        for before in before {
            let text = EditorText::new("", &format!("{before}xy\u{1a}"));
            let byte = text.source.text().find("xy").unwrap();
            let unit = before.encode_utf16().count() as u32;
            assert_eq!(
                text.range(Span::new(byte, byte + 1)),
                Some(EditorRange(unit, unit + 1)),
                "{before:?}"
            );
        }
    }

    #[test]
    fn lines_and_columns_become_a_range() {
        let text = EditorText::new("", "😀\r\nn\u{303}𝜎xy");
        let place = Extent { line: 2, column: 3, end_line: 2, end_column: 5 };
        assert_eq!(text.range_of(Some(place)), Some(EditorRange(8, 10)));
        assert_eq!([0, 4, 5].map(|byte| text.line(byte)), [1, 1, 2]);
    }

    #[test]
    fn no_place_is_null() {
        assert_eq!(EditorText::new("", "").range(Span::new(0, 0)), Some(EditorRange(0, 0)));
        assert_eq!(EditorText::new("", "x").range(Span::NONE), None);
    }
}
