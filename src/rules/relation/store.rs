//! The values of search variables, kept apart from the shared terms, and unification.

use rustc_hash::{FxHashMap, FxHashSet};

use super::theorem::with_holes;
use crate::rules::solver::{Solver, Stop};
use crate::rules::unknowns::is_unknown;
use crate::rules::{WORTH_REMEMBERING, collection, form};
use crate::source::{Span, deep};
use crate::syntax::{Grammar, Kind, SearchVariable, SortId, SortKind, Term};

/// Marks the index of a rule's own variable, so that a rule need not be renamed to meet a goal.
pub const OWN: u32 = 1 << 31;

pub fn variable(index: u32, sort: SortId, is_list: bool) -> Term {
    Term::new(Kind::Variable(SearchVariable { index, sort: sort as u16, is_list }), Span::NONE)
}

/// A term with each variable changed. What is shared is changed once.
pub fn rewrite(term: &Term, change: &mut dyn FnMut(&Term, SearchVariable) -> Term) -> Term {
    fn inside(
        term: &Term,
        change: &mut dyn FnMut(&Term, SearchVariable) -> Term,
        done: &mut FxHashMap<Term, Term>,
    ) -> Term {
        if !term.is_open() {
            return term.clone();
        }
        if let Some(variable) = term.as_variable() {
            return change(term, variable);
        }
        if term.size() <= WORTH_REMEMBERING {
            return term.map_parts(|part| inside(part, change, done));
        }
        if let Some(known) = done.get(term) {
            return known.clone();
        }
        let new = term.map_parts(|part| inside(part, change, done));
        done.insert(term.clone(), new.clone());
        new
    }
    inside(term, change, &mut FxHashMap::default())
}

/// A term with `values[n]` for its variable number `n`.
pub fn instantiate(term: &Term, values: &[Term]) -> Term {
    rewrite(term, &mut |_, variable| values[variable.index as usize].clone())
}

/// Numbers variables from 0 as it meets them, so that terms that differ only in their variables come out equal.
#[derive(Default)]
pub struct Numbering {
    /// Each variable as it was, and as it becomes.
    pub old: Vec<Term>,
    pub new: Vec<Term>,
}

impl Numbering {
    pub fn of(&mut self, term: &Term) -> Term {
        rewrite(term, &mut |old, own| match self.old.iter().position(|known| known == old) {
            Some(at) => self.new[at].clone(),
            None => {
                self.old.push(old.clone());
                self.new
                    .push_mut(variable(self.new.len() as u32, own.sort.into(), own.is_list))
                    .clone()
            }
        })
    }

    pub fn of_all(&mut self, terms: &[Term]) -> Vec<Term> {
        terms.iter().map(|term| self.of(term)).collect()
    }
}

/// The variables of some terms, in the order in which they first occur.
pub fn variables_of<'t>(terms: impl IntoIterator<Item = &'t Term>) -> Vec<Term> {
    let mut numbering = Numbering::default();
    terms.into_iter().for_each(|term| drop(numbering.of(term)));
    numbering.old
}

pub struct Store {
    own: Vec<Option<Term>>,
    others: Vec<Option<Term>>,
    /// The variables in the order in which they were bound.
    trail: Vec<u32>,
}

/// A moment that a store can go back to.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    bound: usize,
    made: usize,
}

impl Store {
    pub fn new(own: usize, others: usize) -> Store {
        Store { own: vec![None; own], others: vec![None; others], trail: Vec::new() }
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { bound: self.trail.len(), made: self.others.len() }
    }

    pub fn go_back(&mut self, checkpoint: Checkpoint) {
        while self.trail.len() > checkpoint.bound {
            if let Some(index) = self.trail.pop() {
                *self.slot(index) = None;
            }
        }
        self.others.truncate(checkpoint.made);
    }

    /// A number that grows as variables are made.
    pub fn age(&self) -> u32 {
        self.others.len() as u32
    }

    fn slot(&mut self, index: u32) -> &mut Option<Term> {
        let all = if index & OWN == 0 { &mut self.others } else { &mut self.own };
        &mut all[(index & !OWN) as usize]
    }

    fn value(&self, variable: SearchVariable) -> Option<&Term> {
        let all = if variable.index & OWN == 0 { &self.others } else { &self.own };
        all[(variable.index & !OWN) as usize].as_ref()
    }

    pub fn fresh(&mut self, sort: SortId, is_list: bool) -> Term {
        self.others.push(None);
        variable(self.others.len() as u32 - 1, sort, is_list)
    }

    /// A new variable of the same sort as another.
    pub fn fresh_like(&mut self, other: &Term) -> Term {
        let own = other.as_variable();
        self.fresh(own.map_or(0, |it| it.sort.into()), own.is_some_and(|it| it.is_list))
    }

    /// A term itself, or the value of a bound variable, with nothing done to its parts.
    pub fn shallow<'t>(&'t self, mut term: &'t Term) -> &'t Term {
        while let Some(value) = term.as_variable().and_then(|variable| self.value(variable)) {
            term = value;
        }
        term
    }

    /// A term with the values of all its bound variables put in.
    pub fn resolve(&self, term: &Term) -> Term {
        self.resolved(term, &mut FxHashMap::default())
    }

    pub fn resolve_all(&self, terms: &[Term]) -> Vec<Term> {
        let mut done = FxHashMap::default();
        terms.iter().map(|term| self.resolved(term, &mut done)).collect()
    }

    fn resolved(&self, written: &Term, done: &mut FxHashMap<Term, Term>) -> Term {
        let term = self.shallow(written);
        if !term.is_open() || term.as_variable().is_some() {
            return term.clone();
        }
        if term.is(written) && term.size() <= WORTH_REMEMBERING {
            return term.map_parts(|part| self.resolved(part, done));
        }
        if let Some(known) = done.get(term) {
            return known.clone();
        }
        let new = term.map_parts(|part| self.resolved(part, done));
        done.insert(term.clone(), new.clone());
        new
    }

    fn occurs(&self, variable: &Term, term: &Term) -> bool {
        let mut pending = vec![term];
        let mut seen = FxHashSet::default();
        while let Some(term) = pending.pop().map(|term| self.shallow(term)) {
            if term == variable {
                return true;
            }
            if term.is_open() && seen.insert(term) {
                pending.extend(term.own_parts().into_iter().filter(|part| part.is_open()));
            }
        }
        false
    }

    pub(super) fn bind(&mut self, own: &Term, term: &Term, grammar: &Grammar) -> bool {
        let Some(variable) = own.as_variable() else { return false };
        if !fits_sort(variable, term, grammar) || (term.is_open() && self.occurs(own, term)) {
            return false;
        }
        *self.slot(variable.index) = Some(term.clone());
        self.trail.push(variable.index);
        true
    }

    pub fn unify_all(&mut self, a: &[Term], b: &[Term], solver: &mut Solver) -> Result<bool, Stop> {
        for (a, b) in a.iter().zip(b) {
            if !self.unify(a, b, solver)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Binds variables so that two terms become the same. If it can't, some may be left bound.
    pub fn unify(&mut self, a: &Term, b: &Term, solver: &mut Solver) -> Result<bool, Stop> {
        let a = self.shallow(a).clone();
        let b = self.shallow(b).clone();
        if a == b {
            return Ok(true);
        }
        if !a.is_open() && !b.is_open() {
            return Ok(solver.equal(&a, &b));
        }
        solver.spend(1)?;

        let grammar = solver.semantics.grammar();
        let is_narrow = |it: &SearchVariable| {
            !matches!(grammar.sorts[usize::from(it.sort)].kind, SortKind::Tree)
        };
        Ok(match (a.kind(), b.kind()) {
            // The variable that is left keeps the narrower sort, and else is the goal's.
            (Kind::Variable(left), Kind::Variable(right))
                if (is_narrow(left), right.index) > (is_narrow(right), left.index) =>
            {
                self.bind(&b, &a, grammar)
            }
            (Kind::Variable(_), _) => self.bind(&a, &b, grammar),
            (_, Kind::Variable(_)) => self.bind(&b, &a, grammar),
            (Kind::Node(left, _), Kind::Node(right, _)) if left == right => {
                return deep(|| self.unify_nodes(&a, &b, solver));
            }
            (Kind::Cons(head, tail), Kind::Cons(other_head, other_tail)) => {
                self.unify(head, other_head, solver)?
                    && deep(|| self.unify(tail, other_tail, solver))?
            }
            (Kind::Map(left), Kind::Map(right))
                if (left.base(), left.len()) == (right.base(), right.len()) =>
            {
                for (key, value) in left.entries() {
                    let Some(other) = right.get(key) else { return Ok(false) };
                    if !deep(|| self.unify(value, other, solver))? {
                        return Ok(false);
                    }
                }
                true
            }
            _ => return self.unify_unlike(&a, &b, solver),
        })
    }

    fn unify_nodes(&mut self, a: &Term, b: &Term, solver: &mut Solver) -> Result<bool, Stop> {
        if a.args().len() != b.args().len() {
            return Ok(false);
        }
        let semantics = solver.semantics;
        let names = |node: &Term, at: usize| self.resolve(&node.args()[at]);
        let other_names = semantics.scopes.of(a).iter().find_map(|scope| {
            let [left, right] = [a, b].map(|node| names(node, scope.names));
            (left != right && !left.is_open() && !right.is_open()).then_some((scope, left, right))
        });
        if other_names.is_none() && a.constructor() != form::AMONG {
            return self.unify_all(a.args(), b.args(), solver);
        }

        let [a, b] = [a, b].map(|node| self.resolve(node));
        if !a.is_open() && !b.is_open() {
            return Ok(solver.equal(&a, &b));
        }
        let Some((scope, left, right)) = other_names else {
            let [(base, items), (other_base, others)] = [&a, &b].map(collection::spine);
            return Ok(items.len() == others.len()
                && self.unify(base, other_base, solver)?
                && self.unify_all(&items, &others, solver)?);
        };
        // Only a body that is all known can be renamed.
        let is_known = |node: &Term| scope.bodies.iter().all(|&at| !node.args()[at].is_open());
        let (mut known, old, other, new) =
            if is_known(&a) { (a, left, b, right) } else { (b, right, a, left) };
        let pairs =
            old.walk().zip(new.walk()).filter(|(old, new)| old.as_name().is_some() && old != new);
        for (old, new) in pairs {
            let renamed = semantics.renamer().rebind(&known, scope, old, new);
            let Some(renamed) = renamed.filter(|_| is_known(&known)) else { return Ok(false) };
            known = renamed;
        }
        self.unify_all(known.args(), other.args(), solver)
    }

    /// Terms of two constructors are the same only as numerals, or if one is an unknown.
    fn unify_unlike(&mut self, a: &Term, b: &Term, solver: &mut Solver) -> Result<bool, Stop> {
        let semantics = solver.semantics;
        for (node, other) in [(a, b), (b, a)] {
            if is_unknown(other) {
                let shape = with_holes(&self.resolve(node));
                solver.doubt(Term::node(form::EQUAL, [other.clone(), shape]));
            } else if let (Kind::Node(name, args), Kind::Node(found, _)) =
                (node.kind(), other.kind())
                && semantics.is_numeric(name)
                && semantics.is_numeric(found)
                && let Some(argument) = semantics.numeral_argument(name, &self.resolve(other))
            {
                return self.unify_all(args, &[argument], solver);
            }
        }
        Ok(false)
    }
}

/// Whether a variable may stand for a term.
pub fn fits_sort(variable: SearchVariable, term: &Term, grammar: &Grammar) -> bool {
    match grammar.sorts[usize::from(variable.sort)].kind {
        _ if variable.is_list || term.as_variable().is_some() => true,
        SortKind::Name => term.as_name().is_some() || is_unknown(term),
        SortKind::Number => term.as_int().is_some() || is_unknown(term),
        SortKind::Map { .. } => term.as_map().is_some() || is_absent(term),
        _ => true,
    }
}

/// Whether a part of a result is only the mark that it has another form.
pub fn is_absent(term: &Term) -> bool {
    term.constructor().starts_with(form::OTHER_FORM)
}
