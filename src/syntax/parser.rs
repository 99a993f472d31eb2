//! Parsing, from end to end.

use super::chart::{Chart, Recognition};
use super::explain::explain;
use super::forest::{Forest, reversed};
use super::lexer::lex;
use super::{Grammar, Mode, SortId, Term, Words};
use crate::source::{Code, Diagnostic, MAX_SOURCE_BYTES, Source, Span};

/// How many of the `>` before an error are tried as closing brackets.
const MAX_ANGLES: usize = 8;

impl Grammar {
    /// Reads a whole program.
    pub fn parse(&self, source: &Source) -> Result<Term, Diagnostic> {
        self.parse_part(source, source.all(), Mode::Program, self.start, &())
    }

    /// Reads a part of a source as a term of some sort. In [`Mode::Program`], one that programs can contain.
    pub fn parse_part(
        &self,
        source: &Source,
        span: Span,
        mode: Mode,
        sort: SortId,
        words: &dyn Words,
    ) -> Result<Term, Diagnostic> {
        self.read(source, span, mode, sort, words, true).map_err(|error| error.within(source))
    }

    /// Like [`Grammar::parse_part`], for a caller that tries several sorts and needs no explanation.
    pub fn try_part(
        &self,
        source: &Source,
        span: Span,
        mode: Mode,
        sort: SortId,
        words: &dyn Words,
    ) -> Option<Term> {
        self.read(source, span, mode, sort, words, false).ok()
    }

    /// Whether programs contain terms of a sort, so that [`Grammar::parse_part`] can read one.
    pub fn is_in_programs(&self, sort: SortId) -> bool {
        self.table(Mode::Program).goals.contains_key(&sort)
    }

    /// Reads terms of a sort as a program lists them, with no separator at the end, if programs do list them.
    pub fn parse_list(
        &self,
        source: &Source,
        span: Span,
        sort: SortId,
    ) -> Option<Result<Term, Diagnostic>> {
        let lists =
            self.table(Mode::Program).elements.iter().filter(|(_, element)| **element == sort);
        let list = lists.map(|(list, _)| *list).min()?;
        Some(self.parse_part(source, span, Mode::Program, list, &()).map(|list| reversed(&list)))
    }

    fn read(
        &self,
        source: &Source,
        span: Span,
        mode: Mode,
        sort: SortId,
        words: &dyn Words,
        explained: bool,
    ) -> Result<Term, Diagnostic> {
        if span.range().len() > MAX_SOURCE_BYTES {
            return Err(Diagnostic::file_too_large(source.name()));
        }
        let table = self.table(mode);
        let tokens = lex(&table.lexicon, words, source.text(), span)?;
        let end = tokens.len() - 1;
        if mode == Mode::Program && end == 0 {
            return Err(empty(source, span));
        }
        if let Some(nothing) = table.empties.get(&sort).filter(|_| end == 0) {
            return Ok(nothing.clone());
        }

        let goal = *table.goals.get(&sort).unwrap_or(&table.goals[&self.start]);
        let mut chart = Chart::new(table, words, tokens, goal);
        let mut recognition = chart.run(0, usize::MAX);
        if let Recognition::Rejected(at) = recognition
            && close_angles(&mut chart, at)
        {
            chart = Chart::new(table, words, chart.tokens, goal);
            recognition = chart.run(0, usize::MAX);
        }

        match recognition {
            Recognition::Accepted(whole) => Forest::new(self, &chart).term(whole, end, 0),
            Recognition::Rejected(at) if explained => Err(explain(self, source, &mut chart, at)),
            Recognition::Exhausted(at) if explained => Err(self.explain_exhaustion(&chart, at)),
            _ => Err(Diagnostic::error(Code::SYNTAX, msg!("syntax-too-ambiguous"))),
        }
    }

    /// Shows the first ambiguity, which is as a rule what made the work explode.
    fn explain_exhaustion(&self, chart: &Chart, stopped: usize) -> Diagnostic {
        let mut forest = Forest::new(self, chart);
        let items = (1..stopped).flat_map(|at| chart.set(at).map(move |item| (item, at)));
        let ambiguous = items
            .filter(|(item, _)| chart.next(*item).is_none() && chart.other_ways.contains_key(item));
        ambiguous.take(50).find_map(|(item, end)| forest.term(item, end, 0).err()).unwrap_or_else(
            || {
                Diagnostic::error(Code::LIMIT, msg!("syntax-too-ambiguous"))
                    .at(chart.tokens[stopped].span)
                    .hint(msg!("syntax-ambiguous-hint"))
            },
        )
    }
}

fn empty(source: &Source, span: Span) -> Diagnostic {
    let message = if source.slice(source.trim(span)).is_empty() {
        msg!("syntax-empty", name = source.name())
    } else {
        msg!("syntax-only-comments", name = source.name())
    };
    Diagnostic::error(Code::SYNTAX, message).hint(msg!("syntax-empty-hint"))
}

/// Reads `>` as `⟩` wherever that gets the parser past the token that it `rejected`.
///
/// A form that reaches as far right as it can takes a `>` for its operator, even the one that
/// closes `<…, fn x => x>`. The result tells whether any was tried, which spoils the chart.
fn close_angles(chart: &mut Chart, mut rejected: usize) -> bool {
    let lexicon = &chart.table.lexicon;
    let Some((greater, closer)) = lexicon.kind_of(">").zip(lexicon.kind_of("⟩")) else {
        return false;
    };
    if !chart.table.any_takes(greater) {
        return false;
    }

    let mut tried = false;
    loop {
        let angles = (0..=rejected).rev().filter(|&at| chart.tokens[at].kind == greater);
        let angles: Vec<usize> = angles.take(MAX_ANGLES).collect();
        tried |= !angles.is_empty();

        let further = angles.into_iter().find_map(|at| {
            chart.tokens[at].kind = closer;
            match chart.run(at, usize::MAX) {
                Recognition::Rejected(next) if next <= rejected => {
                    chart.tokens[at].kind = greater;
                    None
                }
                further => Some(further),
            }
        });
        match further {
            Some(Recognition::Rejected(next)) => rejected = next,
            _ => return tried,
        }
    }
}
