//! The names that a derivation gives to long terms.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::rules::Semantics;
use crate::source::{Code, Diagnostic, Source, Span, deep};
use crate::syntax::typography::plain_word;
use crate::syntax::{Mode, Name, SortId, Term, Words, greek};

/// One place where a name is given.
#[derive(Clone, Copy)]
pub struct GivenName {
    pub name: Span,
    pub text: Span,
    /// Where it takes over from an earlier naming of the same name. The first holds from the file's start.
    pub from: u32,
}

/// A name stands for its text read as whatever sort its place calls for.
pub struct Abbreviations<'a> {
    semantics: &'a Semantics,
    source: &'a Source,
    namings: FxHashMap<Name, Vec<GivenName>>,
    /// By the start of the text.
    meanings: RefCell<FxHashMap<(u32, SortId), Option<Term>>>,
    /// The texts that are no term. Their names stand for holes, so that their one error is not repeated.
    broken: RefCell<FxHashMap<u32, bool>>,
}

impl<'a> Abbreviations<'a> {
    /// Takes the namings in the order of the file, and gives the errors in them too.
    pub fn new(
        semantics: &'a Semantics,
        source: &'a Source,
        named: &[GivenName],
    ) -> (Self, Vec<Diagnostic>) {
        let mut namings: FxHashMap<Name, Vec<GivenName>> = FxHashMap::default();
        let mut errors = Vec::new();
        for &naming in named {
            let name = source.slice(naming.name);
            let earlier = namings.entry(greek(&plain_word(name))).or_default();
            match earlier.last().filter(|last| last.from >= naming.from) {
                None => earlier.push(naming),
                Some(last) if source.slice(last.text) == source.slice(naming.text) => {}
                Some(_) => errors.push(
                    Diagnostic::error(Code::SYNTAX, msg!("check-abbreviation-twice", name = name))
                        .at(naming.name),
                ),
            }
        }
        let all = Abbreviations {
            semantics,
            source,
            namings,
            meanings: RefCell::default(),
            broken: RefCell::default(),
        };
        errors.extend(named.iter().filter_map(|naming| all.fault(naming.name, naming.text)));
        (all, errors)
    }

    /// The text that a name stands for at a place. In `Γ = Γ, x:Nat`, the second `Γ` is the earlier one.
    fn text_at(&self, name: &Name, place: u32) -> Option<Span> {
        let namings = self.namings.get(name)?;
        let at = namings.partition_point(|naming| naming.from <= place).saturating_sub(1);
        let is_inside = namings[at].text.range().contains(&(place as usize));
        Some(namings[at.saturating_sub(usize::from(is_inside))].text)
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

    fn is_broken(&self, text: Span) -> bool {
        if let Some(&known) = self.broken.borrow().get(&text.start) {
            return known;
        }
        self.broken.borrow_mut().insert(text.start, false);
        let broken = self.sorts().all(|sort| self.read(text, sort).is_none());
        self.broken.borrow_mut().insert(text.start, broken);
        broken
    }

    /// Why a text is no term: the error of the sort that reads furthest into it.
    fn fault(&self, name: Span, text: Span) -> Option<Diagnostic> {
        if !self.is_broken(text) {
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

    fn read(&self, text: Span, sort: SortId) -> Option<Term> {
        let key = (text.start, sort);
        if let Some(known) = self.meanings.borrow().get(&key) {
            return known.clone();
        }
        // While it is being read it means nothing, so a name can't be defined by itself.
        self.meanings.borrow_mut().insert(key, None);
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
        !self.namings.is_empty() && self.namings.contains_key(&greek(word))
    }

    fn meaning(&self, word: &Term, sort: SortId) -> Option<Term> {
        let text = self.text_at(&greek(word.as_meta()?), word.span().start)?;
        if self.broken.borrow().get(&text.start) == Some(&true) {
            Some(Term::meta("?").at(word.span()))
        } else {
            self.read(text, sort)
        }
    }
}
