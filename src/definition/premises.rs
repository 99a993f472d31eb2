//! Premises as books lay them out: side by side, after `where`, and for each index.
//!
//! A text is first read whole, and is divided only if that fails.

use super::Definition;
use super::blocks::Cursor;
use super::metavariables::Instance;
use super::rulebook::RuleReader;
use crate::rules::{form, split_error};
use crate::source::{Diagnostic, Span};
use crate::syntax::{Term, after_bounds};

/// The words that put side conditions after a conclusion.
const PROVISOS: [&str; 6] = ["where", "if", "when", "provided", "donde", "si"];
const FOR_EACH: [&str; 4] = ["for each ", "for all ", "para cada ", "para todo "];
/// How many ways to divide one text are tried.
const MAX_JOINTS: usize = 16;

/// The runs of white space in a text, each with what follows it.
fn gaps(text: &str) -> impl Iterator<Item = (usize, &str, &str)> {
    let starts = text.match_indices(char::is_whitespace).map(|(at, _)| at);
    starts.filter(|&at| !text[..at].ends_with(char::is_whitespace)).map(|at| {
        let rest = text[at..].trim_start();
        (at, &text[at..text.len() - rest.len()], rest)
    })
}

fn is_wide(gap: &str) -> bool {
    gap.chars().count() > 1 || gap != " " && gap != "\u{a0}"
}

fn starts_with_word(text: &str, words: &[&str]) -> bool {
    text.split_whitespace().next().is_some_and(|first| words.contains(&first))
}

/// Where a text could divide into premises: wide gaps, and the commas and words that are outside brackets.
/// Each is a range to leave out.
fn joints(text: &str) -> impl Iterator<Item = (usize, usize)> {
    let mut depth = 0;
    let mut counted = 0;
    gaps(text).flat_map(move |(at, gap, rest)| {
        let count = |brackets: [char; 4]| text[counted..at].matches(brackets).count() as isize;
        depth += count(['(', '[', '{', '⟨']) - count([')', ']', '}', '⟩']);
        counted = at;

        let start = at - usize::from(text[..at].ends_with(','));
        let word = rest.split_whitespace().next();
        let word = word.filter(|word| *word == "and" || PROVISOS.contains(word));
        let end = at + gap.len() + word.map_or(0, str::len);
        // A premise may itself start with `if`, so a wide gap keeps what follows it.
        let wide = is_wide(gap).then_some((start, at));
        let marked = (depth == 0 && (word.is_some() || start < at && wide.is_none()))
            .then_some((start, end));
        marked.into_iter().chain(wide)
    })
}

/// The length of the `for each i` or `for each i∈1..n,` that a text starts with.
fn for_each_length(text: &str) -> Option<usize> {
    let index =
        FOR_EACH.iter().find_map(|words| text.strip_prefix(words)).or(text.strip_prefix('∀'))?;
    let rest = after_bounds(index).or_else(|| index.strip_prefix(['i', 'j', 'k']))?;
    let rest = rest.strip_prefix([',', ':', '.']).unwrap_or(rest);
    rest.chars().next().is_none_or(char::is_whitespace).then_some(text.len() - rest.len())
}

fn further(one: Diagnostic, other: Diagnostic) -> Diagnostic {
    if other.span.start > one.span.start { other } else { one }
}

impl RuleReader<'_> {
    fn part(&self, span: Span, start: usize, end: usize) -> Span {
        self.text.trim(Span { start: span.start + start as u32, end: span.start + end as u32 })
    }

    fn premise(&self, span: Span, instance: Instance) -> Result<Term, Diagnostic> {
        let Definition { grammar, signature, .. } = self.definition;
        if let Some(error) = split_error(grammar, &self.text, span) {
            let question = self.parse(error.question, signature.question_sort, instance)?;
            return Ok(form::failing(question, error.code.as_ref()).at(span));
        }

        let whole = self.parse(span, signature.premise_sort, instance);
        let (Err(_), Some((words, premise))) = (&whole, self.indexed(span)) else { return whole };
        let each = Term::node(form::EACH, [self.parse(premise, signature.premise_sort, instance)?])
            .at(span);
        self.spellings.borrow_mut().note(&each, self.text.slice(words).to_string());
        Ok(each)
    }

    /// The `for each i` at either end of a premise, and the rest.
    fn indexed(&self, span: Span) -> Option<(Span, Span)> {
        let text = self.text.slice(span);
        if let Some(length) = for_each_length(text) {
            return Some((self.part(span, 0, length), self.part(span, length, text.len())));
        }

        // Between two premises, the words belong to the second.
        let after = self.text.text()[span.end as usize..].split('\n').next()?;
        let mut last = gaps(text).filter(|_| after.trim().is_empty());
        let (at, ..) = last.find(|(.., rest)| for_each_length(rest) == Some(rest.len()))?;
        Some((self.part(span, at, text.len()), self.part(span, 0, at)))
    }

    /// The premises of one line.
    pub(super) fn premises(&self, line: Span, instance: Instance) -> Result<Vec<Term>, Diagnostic> {
        self.sequence(line, instance).map_err(|error| {
            let is_premise = |span| self.premise(self.text.trim(span), instance).is_ok();
            let is_inside = line.start < error.span.start && error.span.start < line.end;
            let are_two = is_inside
                && is_premise(Span { end: error.span.start, ..line })
                && is_premise(Span { start: error.span.start, ..line });
            if are_two { error.hint(msg!("definition-premise-hint")) } else { error }
        })
    }

    /// The premises of a text, each as long as it can be.
    fn sequence(&self, span: Span, instance: Instance) -> Result<Vec<Term>, Diagnostic> {
        let length = span.range().len();
        let joints = joints(self.text.slice(span)).take(MAX_JOINTS);
        let joints: Vec<_> = joints.chain([(length, length)]).collect();
        let mut premises = Vec::new();
        let mut start = 0;
        while start < length {
            let mut longest_first = joints.iter().rev().filter(|(end, _)| *end > start);
            let mut errors = Vec::new();
            let found = longest_first.find_map(|&(end, next)| {
                let premise = self.premise(self.part(span, start, end), instance);
                Some((premise.map_err(|error| errors.push(error)).ok()?, next))
            });
            let Some((premise, next)) = found else {
                // The word after a wide gap was no part of a premise after all.
                if let Some(&(_, next)) =
                    joints.iter().find(|(end, next)| *end <= start && start < *next)
                {
                    start = next;
                    continue;
                }
                return errors.into_iter().reduce(further).map_or(Ok(premises), Err);
            };
            premises.push(premise);
            start = next;
        }
        Ok(premises)
    }

    /// Whether a line under a function's clause belongs to it.
    pub(super) fn is_proviso(&self, line: Span) -> bool {
        let text = self.text.slice(line);
        starts_with_word(text, &PROVISOS)
            && !text.split_whitespace().next().is_some_and(|first| {
                let mut functions = self.definition.signature.judgements.iter();
                first != "when"
                    && functions.any(|function| function.name.split(' ').next() == Some(first))
            })
    }

    /// `where x ≠ y and n > 0`, with or without the `where`.
    pub(super) fn provisos(&self, span: Span, instance: Instance) -> Result<Vec<Term>, Diagnostic> {
        let mut cursor = Cursor::new(&self.text, span);
        if starts_with_word(cursor.text(), &PROVISOS) {
            cursor.word();
        }
        if cursor.is_done() {
            return Err(cursor.expected(msg!("rules-a-condition")));
        }

        self.sequence(cursor.rest, instance)
    }

    /// Reads a conclusion, and the side conditions that follow it below or beside.
    pub(super) fn with_provisos<T>(
        &self,
        span: Span,
        instance: Instance,
        read: impl Fn(Span) -> Result<T, Diagnostic>,
    ) -> Result<(T, Vec<Term>), Diagnostic> {
        let mut error = match read(span) {
            Ok(whole) => return Ok((whole, Vec::new())),
            Err(error) => error,
        };

        let text = self.text.slice(span);
        let starts_provisos = |(_, gap, rest): &(usize, &str, &str)| {
            let is_aside = is_wide(gap) && !gap.contains('\n') && rest.starts_with('(');
            is_aside || *rest == "otherwise" || starts_with_word(rest, &PROVISOS)
        };
        for (at, ..) in gaps(text).filter(starts_provisos).take(MAX_JOINTS) {
            let end = at - usize::from(text[..at].ends_with(','));
            let Ok(head) = read(self.part(span, 0, end)) else { continue };
            match self.provisos(self.part(span, at, text.len()), instance) {
                Ok(provisos) => return Ok((head, provisos)),
                Err(later) => error = later,
            }
        }
        Err(error)
    }
}
