//! The lines and columns of many spans of one source.

use crate::rules::{Derivation, Semantics};
use crate::source::{Extent, Source, Span};

/// How many bytes apart the known places in a source are.
const STRIDE: usize = 256;

/// Finds lines and columns without reading a source from its start for each node.
pub struct LineFinder<'a> {
    text: &'a [u8],
    known: Vec<(usize, usize)>,
}

impl<'a> LineFinder<'a> {
    pub fn new(source: &'a Source) -> LineFinder<'a> {
        let text = source.text().as_bytes();
        let mut known = vec![(1, 1)];
        for chunk in text.chunks(STRIDE) {
            known.push(LineFinder::after(known[known.len() - 1], chunk));
        }
        LineFinder { text, known }
    }

    fn after(place: (usize, usize), bytes: &[u8]) -> (usize, usize) {
        bytes.iter().fold(place, |(line, column), byte| match byte {
            b'\n' => (line + 1, 1),
            0x80..0xc0 => (line, column),
            _ => (line, column + 1),
        })
    }

    fn of(&self, span: Span) -> Option<Extent> {
        let at = |offset: usize| {
            Some(LineFinder::after(
                *self.known.get(offset / STRIDE)?,
                self.text.get(offset / STRIDE * STRIDE..offset)?,
            ))
        };
        let (line, column) = at(span.start as usize)?;
        let (end_line, end_column) = at(span.end as usize)?;
        Some(Extent { line, column, end_line, end_column })
    }

    pub fn of_node(&self, semantics: &Semantics, node: &Derivation) -> Option<Extent> {
        self.of(semantics.subject(&node.goal)?.span())
    }
}
