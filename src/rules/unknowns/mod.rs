//! Unknowns that the user names, such as `σ`, `τ` or `k0`. Each stands for anything.
//!
//! A test that depends on one neither holds nor fails: it is a *doubt*. Where paso may split a
//! question into cases, it assumes one answer, and later runs the whole question again with the other.

mod facts;
mod polynomial;

use std::collections::VecDeque;

pub use facts::{Fact, are_possible, cover_all};
use polynomial::Polynomial;

use super::solver::Solver;
use super::{Semantics, collection, form};
use crate::source::{Code, Diagnostic, Message, deep};
use crate::syntax::{Grammar, Kind, Map, SortKind, Term};

/// What is assumed of the unknowns in one run.
#[derive(Clone, Default)]
pub struct Assumptions {
    pub facts: Vec<Fact>,
    /// The answers to give to undecided tests, in turn. After them the answer is yes.
    script: Vec<bool>,
    /// How many such tests have been answered, and how many may be.
    answered: usize,
    most: usize,
}

/// The cases of a question that are still to be run, those with fewest assumptions first.
pub struct CaseQueue(VecDeque<Assumptions>);

impl Assumptions {
    /// These facts, and no splitting into cases.
    pub fn given(facts: Vec<Fact>) -> Assumptions {
        Assumptions { facts, ..Assumptions::default() }
    }

    /// Whatever is undecided is assumed to hold.
    pub fn agreeable() -> Assumptions {
        Assumptions { most: usize::MAX, ..Assumptions::default() }
    }

    /// The facts as written, without those that follow from the others.
    pub fn essentials(&self) -> Vec<Term> {
        let mut kept: Vec<&Fact> = self.facts.iter().collect();
        for fact in &self.facts {
            let others: Vec<&Fact> =
                kept.iter().copied().filter(|it| !std::ptr::eq(*it, fact)).collect();
            if !are_possible([&fact.negated()].into_iter().chain(others.iter().copied())) {
                kept = others;
            }
        }
        kept.into_iter().map(|fact| fact.written.clone()).collect()
    }

    /// Whether this run has assumed as much as it may.
    pub fn is_spent(&self) -> bool {
        self.most > 0 && self.answered == self.most
    }

    fn decide(&mut self, fact: Fact) -> Option<bool> {
        let negated = fact.negated();
        let is_possible = |fact| are_possible([fact].into_iter().chain(&self.facts));
        match (is_possible(&fact), is_possible(&negated)) {
            (true, true) if self.answered < self.most => {
                let holds = self.script.get(self.answered).copied().unwrap_or(true);
                self.answered += 1;
                self.facts.push(if holds { fact } else { negated });
                Some(holds)
            }
            (true, true) => None,
            (_, may_fail) => Some(!may_fail),
        }
    }
}

impl CaseQueue {
    /// The cases that add at most `most` assumptions to `facts`.
    pub fn new(facts: Vec<Fact>, most: usize) -> CaseQueue {
        CaseQueue([Assumptions { most, ..Assumptions::given(facts) }].into())
    }

    pub fn pop(&mut self) -> Option<Assumptions> {
        self.0.pop_front()
    }

    /// Adds the other side of each new assumption that a finished run made.
    pub fn add_siblings(&mut self, run: &Assumptions) {
        let given = &run.facts[..run.facts.len() - run.answered];
        let mut script = run.script.clone();
        while script.len() < run.answered {
            let flipped = [&script[..], &[false]].concat();
            self.0.push_back(Assumptions {
                script: flipped,
                most: run.most,
                ..Assumptions::given(given.to_vec())
            });
            script.push(true);
        }
    }
}

/// Whether a term is an unknown, or an operation that is left undone because of one.
pub fn is_unknown(term: &Term) -> bool {
    term.has_unknown() && (term.as_meta().is_some() || term.constructor().starts_with('$'))
}

/// The normal form of an operation on integers, some of them unknown, unless it is too large.
pub fn normal_form(operation: &Term) -> Option<Term> {
    Some(Polynomial::of(operation)?.term())
}

/// `σ k`: the value of a key in the unknown rest of a map.
pub fn unknown_value(map: &Map, key: &Term) -> Option<Term> {
    map.base().map(|_| Term::node(form::LOOK_UP, [Term::map(map.emptied()), key.clone()]))
}

/// A map with one more entry. Since `[σ|k: σ k]` is `σ`, it may have one fewer.
pub fn with_entry(map: &Map, key: &Term, value: &Term) -> Map {
    if !value.has_unknown() || unknown_value(map, key).as_ref() != Some(value) {
        return map.with(key, value);
    }
    let others = map.entries().into_iter().filter(|(other, _)| *other != key);
    others.fold(map.emptied(), |map, (key, value)| map.with(key, value))
}

impl Semantics {
    /// Whether an unknown map gives integers. Such a state is taken to have a value for every name.
    pub(super) fn is_state(&self, map: &Map) -> bool {
        let grammar = self.grammar();
        let gives_numbers = |kind| matches!(kind, SortKind::Map { value: Grammar::NUMBERS, .. });
        map.base().is_some_and(|base| match grammar.metavariable(base) {
            Some((sort, _)) if matches!(grammar.sorts[sort].kind, SortKind::Map { .. }) => {
                gives_numbers(grammar.sorts[sort].kind)
            }
            _ => grammar.sorts.iter().any(|sort| gives_numbers(sort.kind)),
        })
    }

    /// Whether a term is surely an integer, known or not.
    pub(super) fn is_number(&self, term: &Term) -> bool {
        match (term.kind(), term.parts()) {
            (Kind::Int(_), _) => true,
            (Kind::Meta(name), _) => match self.grammar().metavariable(name) {
                Some((sort, _)) => sort == Grammar::NUMBERS || sort == Grammar::NAMES,
                None => name.starts_with(|c: char| c.is_ascii_alphabetic()),
            },
            (_, (form::LOOK_UP, [map, _])) => map.as_map().is_some_and(|map| self.is_state(map)),
            _ => is_unknown(term),
        }
    }
}

impl Solver<'_> {
    /// Notes that a test could not be decided.
    pub(super) fn doubt(&mut self, condition: Term) {
        self.doubts += 1;
        self.last_doubt = Some(condition);
    }

    /// Whether a comparison of integers holds, if that follows from what is or may be assumed.
    pub(super) fn decide(&mut self, operator: &str, a: &Term, b: &Term) -> Option<bool> {
        if ![a, b].iter().all(|side| side.as_int().is_some() || is_unknown(side)) {
            return None;
        }
        let condition = Term::node(operator, [a.clone(), b.clone()]);
        let answer = Fact::of(&condition).and_then(|fact| self.assumptions.decide(fact));
        if answer.is_none() {
            self.doubt(condition);
        }
        answer
    }

    /// Whether two terms are surely equal. If they are not surely different either, that is a doubt.
    pub fn equal(&mut self, a: &Term, b: &Term) -> bool {
        if self.semantics.same(a, b) {
            return true;
        }
        if !(a.has_unknown() || b.has_unknown()) {
            return false;
        }
        let is_atom = |term: &Term| term.as_int().is_some() || is_unknown(term);
        match (a.kind(), b.kind()) {
            _ if is_atom(a)
                && is_atom(b)
                && [a, b].iter().any(|it| self.semantics.is_number(it)) =>
            {
                return self.decide(form::EQUAL, a, b) == Some(true);
            }
            _ if is_unknown(a) || is_unknown(b) => {}
            (Kind::Map(left), Kind::Map(right)) if left.base() == right.base() => {
                let value =
                    |map: &Map, key| map.get(key).cloned().or_else(|| unknown_value(map, key));
                let mut keys =
                    left.entries().into_iter().chain(right.entries()).map(|(key, _)| key);
                return keys.all(|key| match (value(left, key), value(right, key)) {
                    (Some(a), Some(b)) => deep(|| self.equal(&a, &b)),
                    _ => false,
                });
            }
            (Kind::Map(_), Kind::Map(_)) => {}
            (Kind::Node(..), Kind::Node(..)) | (Kind::Cons(..), Kind::Cons(..))
                if a.constructor() == b.constructor() && a.args().len() == b.args().len() =>
            {
                if !self.semantics.binds_other_names(a, b) {
                    let mut pairs = a.own_parts().into_iter().zip(b.own_parts());
                    return pairs.all(|(a, b)| deep(|| self.equal(a, b)));
                }
            }
            _ => return false,
        }
        self.doubt(Term::node(form::EQUAL, [a.clone(), b.clone()]));
        false
    }

    /// Whether a map or a context has a key, unless that depends on an unknown.
    pub(super) fn has_key(&mut self, map: &Term, key: &Term) -> Option<bool> {
        if collection::get(map, key).is_some() {
            return Some(true);
        }
        if map.as_map().is_some_and(|map| self.semantics.is_state(map)) {
            // It is no doubt, but it is why a rule for a missing name does not apply.
            self.last_doubt = Some(Term::node(form::IN_DOMAIN, [key.clone(), map.clone()]));
            return Some(true);
        }
        if collection::is_partial(map) || is_unknown(key) {
            self.doubt(Term::node(form::IN_DOMAIN, [key.clone(), map.clone()]));
            return None;
        }
        Some(false)
    }

    /// Says what could not be decided, if anything.
    pub fn doubt_note(&self) -> Option<Message> {
        let doubt = self.last_doubt.as_ref()?;
        Some(match doubt.parts() {
            (form::EQUAL, [unknown, shape]) if self.semantics.has_hole(shape) => {
                msg!(
                    "rules-depends-on-what",
                    unknown = self.semantics.grammar().print(unknown, 120)
                )
            }
            _ => msg!("rules-depends-on-unknown", condition = self.semantics.quote(doubt)),
        })
    }

    /// The error for a result that hangs on the last doubt.
    pub fn depends_on_unknown(&self) -> Diagnostic {
        let message = self.doubt_note().unwrap_or_else(|| msg!("rules-unknown-is-anything"));
        Diagnostic::error(Code::UNKNOWN, message).note(msg!("rules-unknown-is-anything"))
    }
}
