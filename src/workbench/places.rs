//! From paso's places to a browser's.

use serde_json::{Value, json};
use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, is_nfc_quick};

use crate::source::{Source, Span};
use crate::syntax::Class;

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

    /// `[start, end]` in the editor, or `null` for what is not in this text.
    pub fn range(&self, span: Span) -> Value {
        let offset = |byte: u32| self.offsets.get(byte as usize);
        json!(offset(span.start).zip(offset(span.end)))
    }

    /// Gives an object whose `place` has lines and columns the `range` of that place.
    pub fn add_range(&self, object: &mut Value) {
        let byte = |line: &str, column: &str| {
            let [line, column] =
                [line, column].map(|name| object["place"][name].as_u64()?.checked_sub(1));
            self.characters.get(self.lines.get(line? as usize)? + column? as usize).copied()
        };
        let span = byte("line", "column").zip(byte("end_line", "end_column"));
        object["range"] = self.range(span.map_or(Span::NONE, |(start, end)| Span { start, end }));
    }

    /// The line of a byte, from 1.
    pub fn line(&self, byte: u32) -> usize {
        self.lines.partition_point(|&start| self.characters[start] <= byte)
    }

    /// `[start, end, class]` for each stretch that has a colour.
    pub fn tokens(&self, classes: Vec<(Span, Class)>) -> Value {
        let token = |(span, class): (Span, Class)| {
            let range = self.range(span);
            json!([range[0], range[1], class_name(class)])
        };
        classes.into_iter().filter(|(_, class)| *class != Class::Name).map(token).collect()
    }
}

pub fn class_name(class: Class) -> String {
    format!("{class:?}").to_lowercase()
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
            let unit = before.encode_utf16().count();
            assert_eq!(
                text.range(Span::new(byte, byte + 1)),
                json!([unit, unit + 1]),
                "{before:?}"
            );
        }
    }

    #[test]
    fn lines_and_columns_become_a_range() {
        let text = EditorText::new("", "😀\r\nn\u{303}𝜎xy");
        let mut node = json!({"place": {"line": 2, "column": 3, "end_line": 2, "end_column": 5}});
        text.add_range(&mut node);
        assert_eq!(node["range"], json!([8, 10]));
        assert_eq!([0, 4, 5].map(|byte| text.line(byte)), [1, 1, 2]);
    }

    #[test]
    fn no_place_is_null() {
        assert_eq!(EditorText::new("", "").range(Span::new(0, 0)), json!([0, 0]));
        assert_eq!(EditorText::new("", "x").range(Span::NONE), Value::Null);
    }
}
