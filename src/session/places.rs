//! Places in earlier entries.
//!
//! A span is only two offsets, so each entry that later ones can reach is moved to offsets of its own,
//! past those of any one source. An error is then moved back into the entry that its offsets name.

use crate::source::{Diagnostic, Label, MAX_SOURCE_BYTES, Source, Span, deep};
use crate::syntax::Term;

/// Decoding can make three bytes of one.
const FIRST: usize = 4 * MAX_SOURCE_BYTES;

/// The kept entries, each with the offset at which it starts.
#[derive(Clone, Default)]
pub struct EntryPlaces(Vec<(u32, Source)>);

impl EntryPlaces {
    /// Keeps a source, and gives a term of it at its new offsets.
    pub fn keep(&mut self, source: &Source, term: &Term) -> Result<Term, Diagnostic> {
        // The parts of one entry share its offsets.
        if let Some((start, last)) = self.0.last()
            && last.name() == source.name()
            && last.text() == source.text()
        {
            return Ok(moved(term, *start));
        }
        let start =
            self.0.last().map_or(FIRST, |(start, last)| *start as usize + last.text().len() + 1);
        if start + source.text().len() > FIRST + MAX_SOURCE_BYTES {
            return Err(Diagnostic::source_too_large());
        }
        self.0.push((start as u32, source.clone()));
        Ok(moved(term, start as u32))
    }

    /// Puts an error about the `current` entry, or about a kept one, in the entry that it points at.
    pub fn locate(&self, mut error: Diagnostic, current: &Source) -> Diagnostic {
        if error.source.as_ref().is_some_and(|source| source.name() != current.name()) {
            return error;
        }
        let (home, span) = self.find(error.span, current);
        let settle = |label: &mut Label| {
            let (source, span) = self.find(label.span, current);
            label.span = span;
            if !span.is_none() && (source.name(), source.text()) != (home.name(), home.text()) {
                let (line, column) = source.line_column(span.start);
                let place = format!("{}:{line}:{column}", source.name());
                let message = msg!("call-at", call = label.message.clone(), place = place);
                *label = Label { span: Span::NONE, message };
            }
        };
        error.calls.iter_mut().for_each(settle);
        error.related.iter_mut().for_each(settle);
        let elsewhere: Vec<Label> =
            error.related.extract_if(.., |label| label.span.is_none()).collect();
        error.notes.extend(elsewhere.into_iter().map(|label| label.message));
        error.source = Some(home.clone());
        error.at(span)
    }

    fn find<'a>(&'a self, span: Span, current: &'a Source) -> (&'a Source, Span) {
        match self.0[..self.0.partition_point(|(start, _)| *start <= span.start)].last() {
            Some((start, source)) if !span.is_none() => {
                let end = span.end.max(span.start) - start;
                (source, Span { start: span.start - start, end: end.min(source.all().end) })
            }
            _ => (current, span),
        }
    }
}

fn moved(term: &Term, by: u32) -> Term {
    let span = term.span();
    let span =
        if span.is_none() { span } else { Span { start: span.start + by, end: span.end + by } };
    term.with_children(deep(|| term.children().map(|child| moved(child, by)).collect())).at(span)
}
