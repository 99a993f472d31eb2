//! Writes programs in the way that one interpreter reads them.

use super::case::Case;
use crate::course::{DialectChange, MAX_TEXT};
use crate::generate::Generator;
use crate::source::{Source, deep};
use crate::syntax::{Grammar, Printer, SortId, Term};

/// A larger program is given as it was written.
const MAX_RESPELLED_NODES: usize = 20_000;

#[derive(Clone, Default)]
pub struct InputDialect {
    pub changes: Vec<DialectChange>,
    /// It reads a program only if that is on one line.
    pub is_one_line: bool,
}

impl InputDialect {
    pub fn with(&self, changes: &[DialectChange]) -> InputDialect {
        InputDialect { changes: [&self.changes, changes].concat(), ..*self }
    }

    /// What a case's terms become, unless nothing changes them.
    pub fn terms(&self, case: &Case) -> Vec<Term> {
        let rewrites =
            self.changes.iter().any(|change| matches!(change, DialectChange::Rewrite(_)));
        let terms = case.terms().filter(|term| rewrites && term.size() <= MAX_RESPELLED_NODES);
        terms.map(|term| self.rewritten(term)).collect()
    }

    /// The text to give the interpreter.
    pub fn source(&self, case: &Case, generator: &Generator) -> Source {
        let is_too_long = self.is_one_line && case.source.text().trim().contains('\n');
        let is_small = case.terms().all(|term| term.size() <= MAX_RESPELLED_NODES);
        let Some(program) = case.program.as_ref().filter(|_| is_small && !case.is_verbatim) else {
            return case.source.clone();
        };
        if self.changes.is_empty() && !is_too_long {
            return case.source.clone();
        }

        let generator = generator.widened_for(program, None);
        let written = |dialect: &InputDialect| {
            case.terms().map(|term| dialect.write(term, &generator)).collect::<Vec<_>>().join("\n")
        };
        let text = written(self);
        // A teacher's file keeps its layout and comments, unless it has something to respell.
        if !is_too_long && text == written(&InputDialect::default()) {
            return case.source.clone();
        }
        Source::new(case.source.name(), &text)
    }

    fn write(&self, term: &Term, generator: &Generator) -> String {
        let plain = generator.language().grammar();
        let term = self.rewritten(term);
        let text = match generator.spelling() {
            Some(spelling) if generator.writes_trees() => (spelling.write)(plain, &term),
            spelling => {
                let grammar = spelling.and_then(|own| (own.grammar)()).unwrap_or(plain);
                let wrapped = term.walk().flat_map(|node| self.wrapped_children(node)).collect();
                let writer = DialectWriter { changes: &self.changes, grammar, wrapped };
                writer.text(&term, grammar.start)
            }
        };
        self.changes.iter().fold(text, |text, change| match change {
            DialectChange::Text(old, new) => replace_whole(&text, old, new),
            _ => text,
        })
    }

    fn rewritten(&self, term: &Term) -> Term {
        let children = deep(|| term.children().map(|child| self.rewritten(child)).collect());
        self.changes.iter().fold(term.with_children(children), |term, change| match change {
            DialectChange::Rewrite(rewrite) => rewrite(&term).unwrap_or(term),
            _ => term,
        })
    }

    fn wrapped_children<'a>(&self, node: &'a Term) -> impl Iterator<Item = &'a Term> {
        self.changes.iter().filter_map(move |change| match change {
            DialectChange::Wrap(child) => child(node),
            _ => None,
        })
    }
}

struct DialectWriter<'a> {
    changes: &'a [DialectChange],
    grammar: &'a Grammar,
    wrapped: Vec<&'a Term>,
}

impl DialectWriter<'_> {
    /// A term, with no parentheses around the whole.
    fn text(&self, root: &Term, sort: SortId) -> String {
        let special = |term: &Term, sort: SortId| {
            if !term.is(root) && self.wrapped.iter().any(|own| own.is(term)) {
                return Some(format!("({})", self.text(term, sort)));
            }
            self.formed(term, sort)
        };
        let printer = Printer { abbreviate: Some(&special), ..self.grammar.printer(MAX_TEXT) };
        deep(|| printer.print(root, sort)).to_string()
    }

    /// A node in the last form that was learned for its constructor.
    fn formed(&self, term: &Term, sort: SortId) -> Option<String> {
        let (template, separator) = self.changes.iter().rev().find_map(|change| match *change {
            DialectChange::Form(constructor, template, separator)
                if constructor == term.constructor() =>
            {
                Some((template, separator))
            }
            _ => None,
        })?;
        let child = |part: &Term| match part.as_name() {
            Some(name) => name.to_string(),
            None if part.is_list() => {
                part.items().map(|item| self.text(item, sort)).collect::<Vec<_>>().join(separator)
            }
            None => self.text(part, sort),
        };

        let mut pieces = template.split('$');
        let mut text = pieces.next()?.to_string();
        for piece in pieces {
            let (digit, rest) = piece.split_at(1);
            text += &child(term.args().get(digit.parse::<usize>().ok()?)?);
            text += rest;
        }
        Some(text)
    }
}

/// Replaces a piece of text wherever it is not a part of a longer word.
fn replace_whole(text: &str, old: &str, new: &str) -> String {
    let is_word = old.chars().all(char::is_alphanumeric);
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    let mut out = String::new();
    let mut end = 0;
    for (at, _) in text.match_indices(old) {
        let is_inside =
            text[..at].ends_with(is_letter) || text[at + old.len()..].starts_with(is_letter);
        if !(is_word && is_inside) {
            out.extend([&text[end..at], new]);
            end = at + old.len();
        }
    }
    out + &text[end..]
}
