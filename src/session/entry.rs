//! Reads an entry of a session: a program, or a part of one that makes sense alone.

use super::naming;
use crate::course::{Declaring, Item};
use crate::course::{Fragment, FragmentKind};
use crate::run::{Language, Program};
use crate::source::{Code, Diagnostic, Source, Span};
use crate::syntax::{Class, Grammar, Mode, SortId, Term};

/// What was typed, once it has been read.
pub struct Entry {
    /// For an expression or a declaration, its one item is that and not a whole program.
    pub(super) program: Program,
    pub(super) fragment: Option<(SortId, FragmentKind)>,
}

impl Entry {
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.program.warnings
    }

    /// What was read, in order.
    pub fn items(&self) -> &[Item] {
        &self.program.items
    }

    /// The declaration that an item makes, if it makes one.
    pub(super) fn declaration(&self, item: &Item) -> Option<(&'static dyn Declaring, Term)> {
        match (self.fragment?.1, &item.name) {
            (FragmentKind::Declaration(declaring), _) => Some((declaring, item.term.clone())),
            (FragmentKind::Named(naming), Some(name)) => {
                Some((naming, naming.declaration(name, item.term.clone())))
            }
            _ => None,
        }
    }

    /// The sort of an expression that is no program.
    pub fn expression_sort(&self) -> Option<SortId> {
        self.fragment
            .filter(|(_, form)| matches!(form, FragmentKind::Expression { .. }))
            .map(|(sort, _)| sort)
    }
}

impl Language {
    /// Reads an entry. The error is that of the reading that got furthest.
    pub fn read_entry(&self, source: &Source) -> Result<Entry, Diagnostic> {
        // `(define x 1)` would also read as a call.
        if let Some(named) = self.read_named(source) {
            return named;
        }
        let mut error = match self.parse(source) {
            Ok(program) => return Ok(Entry { program, fragment: None }),
            Err(error) if error.code != Code::SYNTAX || error.span.is_none() => return Err(error),
            Err(error)
                if self.module().read_trees(source, &self.extension_for(source)).is_some() =>
            {
                return Err(error);
            }
            Err(error) => error,
        };
        for fragment in self.module().fragments() {
            match self.read_fragment(source, fragment) {
                Some(Ok(entry)) => return Ok(entry),
                Some(Err(other)) => {
                    let wins_ties = matches!(fragment.form, FragmentKind::Commands { .. });
                    if other.span.start > error.span.start
                        || (wins_ties && other.span == error.span)
                    {
                        error = other;
                    }
                }
                None => {}
            }
        }
        Err(error)
    }

    /// Reads an entry that names a term, in a language that has no declarations.
    fn read_named(&self, source: &Source) -> Option<Result<Entry, Diagnostic>> {
        self.module().fragments().iter().find_map(|fragment| {
            let FragmentKind::Named(named) = fragment.form else { return None };
            let sort = self.sort_of(fragment)?;
            Some(naming::read(self, source, sort, named)?.map(|items| Entry {
                program: self.program(source, items),
                fragment: Some((sort, fragment.form)),
            }))
        })
    }

    fn sort_of(&self, fragment: &Fragment) -> Option<SortId> {
        let (sort, _) = self.grammar().metavariable(fragment.metavariable)?;
        self.grammar().is_in_programs(sort).then_some(sort)
    }

    /// Gives nothing if an extension of the language has done away with the sort.
    fn read_fragment(
        &self,
        source: &Source,
        fragment: &Fragment,
    ) -> Option<Result<Entry, Diagnostic>> {
        let grammar = self.grammar();
        let sort = self.sort_of(fragment)?;
        let (term, fragment) = match fragment.form {
            FragmentKind::Commands { separator, program } => (
                grammar
                    .parse_list(source, before_last(grammar, source, separator), sort)?
                    .map(program),
                None,
            ),
            FragmentKind::Named(_) => return None,
            form => (
                grammar.parse_part(source, source.all(), Mode::Program, sort, &()),
                Some((sort, form)),
            ),
        };
        Some(term.map(|term| {
            let mut program = self.program(source, vec![Item { name: None, term }]);
            program.find_warnings();
            Entry { program, fragment }
        }))
    }

    /// Whether a text is not yet an entry, but more lines could make it one.
    pub fn is_unfinished(&self, source: &Source) -> bool {
        // The end of the text is the only token with no width.
        self.read_entry(source).is_err_and(|error| {
            error.is_in_open_comment
                || (error.code == Code::SYNTAX
                    && !error.span.is_none()
                    && error.span.range().is_empty())
        })
    }

    /// Whether a text is only white space and whole comments.
    pub fn is_blank(&self, source: &Source) -> bool {
        let tokens = self.grammar().highlight(source, Mode::Program);
        tokens.iter().all(|(_, class)| *class == Class::Comment) && !self.is_unfinished(source)
    }

    /// The built-in languages, those first that an entry is likeliest to be in if several can read it.
    pub fn likeliest_for(source: &Source) -> impl Iterator<Item = Language> {
        // A language with more kinds of entry is a richer calculator, and among dialects the tokens decide.
        let mut all: Vec<Language> = Language::all().collect();
        all.sort_by_cached_key(|language| {
            let dialect = Language::named(language.extensions()[0], source.text());
            // Other languages would take `(define x 1)` for a call.
            let is_define = source.text().trim_start().starts_with('(')
                && language.read_named(source).is_some();
            let mut fragments = language.module().fragments().iter();
            (
                !is_define,
                dialect.is_ok_and(|dialect| dialect.id() != language.id()),
                fragments.all(|fragment| matches!(fragment.form, FragmentKind::Named(_))),
            )
        });
        all.into_iter()
    }
}

/// All of a source but for a `token` that ends it, after others.
fn before_last(grammar: &Grammar, source: &Source, token: &str) -> Span {
    let mut tokens = grammar.highlight(source, Mode::Program);
    tokens.retain(|(_, class)| *class != Class::Comment);
    match tokens[..] {
        [.., (before, _), (last, _)] if source.slice(last) == token => {
            Span { start: 0, end: before.end }
        }
        _ => source.all(),
    }
}
