//! The names that a derivation gives to long terms.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::rules::Semantics;
use crate::source::{Code, Diagnostic, Source, Span, deep};
use crate::syntax::typography::plain_word;
use crate::syntax::{Mode, Name, SortId, Term, Words, greek};

/// A name stands for its text read as whatever sort its place calls for.
pub struct Abbreviations<'a> {
    semantics: &'a Semantics,
    source: &'a Source,
    texts: FxHashMap<Name, Span>,
    meanings: RefCell<FxHashMap<(Name, SortId), Option<Term>>>,
    /// The names whose text is no term. They stand for holes, so that their one error is not repeated.
    broken: RefCell<FxHashMap<Name, bool>>,
}

impl<'a> Abbreviations<'a> {
    /// Takes each name's span and its text's, and gives the errors in them too.
    pub fn new(
        semantics: &'a Semantics,
        source: &'a Source,
        named: &[(Span, Span)],
    ) -> (Self, Vec<Diagnostic>) {
        let mut texts = FxHashMap::default();
        let mut errors = Vec::new();
        for &(name, text) in named {
            if *texts.entry(greek(&plain_word(source.slice(name)))).or_insert(text) != text {
                errors.push(
                    Diagnostic::error(
                        Code::SYNTAX,
                        msg!("check-abbreviation-twice", name = source.slice(name)),
                    )
                    .at(name),
                );
            }
        }
        let all = Abbreviations {
            semantics,
            source,
            texts,
            meanings: RefCell::default(),
            broken: RefCell::default(),
        };
        errors.extend(named.iter().filter_map(|&(name, text)| all.fault(name, text)));
        (all, errors)
    }

    /// The sorts that are worth a name: those of judgements' sides, and all that have metavariables.
    fn sorts(&self) -> impl Iterator<Item = SortId> {
        let sorts = &self.semantics.grammar().sorts;
        let sides = self
            .semantics
            .signature()
            .judgements
            .iter()
            .flat_map(|judgement| [judgement.input_side, judgement.output_side]);
        (0..sorts.len()).filter(|&sort| !sorts[sort].metavariables.is_empty()).chain(sides)
    }

    fn is_broken(&self, name: &Name) -> bool {
        if let Some(&known) = self.broken.borrow().get(name) {
            return known;
        }
        self.broken.borrow_mut().insert(name.clone(), false);
        let broken = self.sorts().all(|sort| self.read(name, sort).is_none());
        self.broken.borrow_mut().insert(name.clone(), broken);
        broken
    }

    /// Why a text is no term: the error of the sort that reads furthest into it.
    fn fault(&self, name: Span, text: Span) -> Option<Diagnostic> {
        let key = greek(&plain_word(self.source.slice(name)));
        if !self.is_broken(&key) {
            return None;
        }
        let parse = |sort| {
            self.semantics.grammar().parse_part(self.source, text, Mode::Judgement, sort, self)
        };
        let errors: Result<Vec<Diagnostic>, Term> =
            self.sorts().map(|sort| parse(sort).map_or_else(Ok, Err)).collect();
        // If it reads well now that it stands for a hole, it was in its own text.
        let circular = || {
            Diagnostic::error(
                Code::SYNTAX,
                msg!("check-abbreviation-circular", name = self.source.slice(name)),
            )
            .at(name)
        };
        errors
            .ok()
            .and_then(|errors| {
                errors.into_iter().max_by_key(|error| (error.code == Code::LIMIT, error.span.start))
            })
            .or_else(|| Some(circular()))
    }

    fn read(&self, name: &Name, sort: SortId) -> Option<Term> {
        let key = (name.clone(), sort);
        if let Some(known) = self.meanings.borrow().get(&key) {
            return known.clone();
        }
        // While it is being read it means nothing, so a name can't be defined by itself.
        self.meanings.borrow_mut().insert(key.clone(), None);
        let text = *self.texts.get(name)?;
        let term = deep(|| {
            self.semantics.grammar().try_part(self.source, text, Mode::Judgement, sort, self)
        });
        self.meanings.borrow_mut().insert(key, term.clone());
        term
    }

    pub fn any_broken(&self) -> bool {
        self.broken.borrow().values().any(|&broken| broken)
    }
}

impl Words for Abbreviations<'_> {
    fn stands(&self, word: &str) -> bool {
        !self.texts.is_empty() && self.texts.contains_key(&greek(word))
    }

    fn meaning(&self, word: &Term, sort: SortId) -> Option<Term> {
        let name = greek(word.as_meta()?);
        if self.broken.borrow().get(&name) == Some(&true) {
            Some(Term::meta("?").at(word.span()))
        } else {
            self.read(&name, sort)
        }
    }
}
