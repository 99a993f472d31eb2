//! The warning for Rosario's `1,000` and `3,5`, which are two numbers and the comma operator.

use std::iter::successors;

use super::MAX_WARNINGS;
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::Term;

/// One warning for each run of numerals that only commas divide.
pub fn warnings(program: &Term) -> Vec<Diagnostic> {
    let mut pairs: Vec<Span> = program.walk().filter_map(joined_numerals).collect();
    pairs.sort();
    pairs.dedup_by(|next, run| {
        let overlaps = next.start < run.end;
        if overlaps {
            run.end = next.end;
        }
        overlaps
    });

    let warning = |span| {
        Diagnostic::warning(Code::fixed("comma"), msg!("languages-lis-comma"))
            .at(span)
            .labelled(msg!("languages-lis-comma-label"))
            .hint(msg!("languages-lis-comma-hint"))
    };
    pairs.into_iter().take(MAX_WARNINGS).map(warning).collect()
}

/// The numerals on both sides of a comma operator, if they touch it.
fn joined_numerals(term: &Term) -> Option<Span> {
    let ("ESeq", [left, right]) = term.parts() else { return None };
    let before = successors(Some(left), |term| term.args().last()).last()?;
    let after = successors(Some(right), |term| term.args().first()).last()?;

    let are_numerals = before.as_int().is_some() && after.as_int().is_some();
    let touch = before.span().end.checked_add(1) == Some(after.span().start);
    (are_numerals && touch).then(|| before.span().to(after.span()))
}
