//! When two terms are the same: bound names, the order of a set, and `2` for `succ(succ(0))` don't count.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::scopes::BinderScope;
use super::substitute::{Renamer, use_of};
use super::{Semantics, WORTH_REMEMBERING, collection, form};
use crate::source::deep;
use crate::syntax::{Kind, Term};

impl Semantics {
    pub fn same(&self, a: &Term, b: &Term) -> bool {
        if a == b {
            return true;
        }
        match (a.kind(), b.kind()) {
            (Kind::Node(name, _), Kind::Node(other, _)) if name != other => {
                self.numeral(a).is_some_and(|a| Some(a) == self.numeral(b))
            }
            (Kind::Node(_, left), Kind::Node(_, right)) if left.len() != right.len() => false,
            (Kind::Node(name, _), Kind::Node(..))
                if name.as_str() == form::AMONG || self.binds_other_names(a, b) =>
            {
                self.canonical(a) == self.canonical(b)
            }
            (Kind::Node(..), Kind::Node(..)) | (Kind::Cons(..), Kind::Cons(..)) => {
                a.own_parts().into_iter().zip(b.own_parts()).all(|(a, b)| deep(|| self.same(a, b)))
            }
            (Kind::Map(a), Kind::Map(b)) => {
                let has = |(key, value): (&Term, &Term)| {
                    b.get(key).is_some_and(|other| deep(|| self.same(value, other)))
                };
                a.base() == b.base() && a.len() == b.len() && a.entries().into_iter().all(has)
            }
            _ => false,
        }
    }

    /// Whether two nodes of one constructor differ in the names that they bind.
    pub(super) fn binds_other_names(&self, a: &Term, b: &Term) -> bool {
        self.scopes.of(a).iter().any(|scope| a.args()[scope.names] != b.args()[scope.names])
    }

    /// The one term that stands for all that are [`Semantics::same`] as this one. It is not for showing.
    pub fn canonical(&self, term: &Term) -> Term {
        Canonical { semantics: self, bound: Vec::new(), done: FxHashMap::default() }.of(term, 0)
    }

    pub fn has_binders(&self) -> bool {
        !self.scopes.is_empty()
    }

    pub fn renamer(&self) -> Renamer<'_> {
        Renamer::new(self.grammar(), &self.scopes)
    }

    /// The number that a numeral, or a tower of successors on one, stands for.
    pub fn numeral(&self, mut term: &Term) -> Option<IBig> {
        let (numeral, successor) = self.grammar().numerals.as_ref()?;
        for height in 0usize.. {
            match term.kind() {
                Kind::Node(name, args) if name == successor => term = args.first()?,
                Kind::Node(name, args) if name == numeral => {
                    return Some(args.first()?.as_int()? + height);
                }
                _ => break,
            }
        }
        None
    }

    /// A tower of successors as one numeral, and any other term as it is.
    pub fn shortened(&self, term: &Term) -> Term {
        match (&self.grammar().numerals, self.numeral(term)) {
            (Some((numeral, _)), Some(value)) => {
                Term::new(Kind::Node(numeral.clone(), [Term::int(value)].into()), term.span())
            }
            _ => term.clone(),
        }
    }

    /// A numeral as a successor, or a tower of successors as a numeral: the argument that `constructor` would have.
    pub(super) fn numeral_argument(&self, constructor: &str, term: &Term) -> Option<Term> {
        let (numeral, successor) = self.grammar().numerals.as_ref()?;
        if constructor == numeral.as_str() {
            return self.numeral(term).map(Term::int);
        }
        let value = (constructor == successor.as_str())
            .then(|| self.numeral(term))?
            .filter(|value| *value > IBig::ZERO)?;
        Some(Term::new(Kind::Node(numeral.clone(), [Term::int(value - 1)].into()), term.span()))
    }
}

struct Canonical<'a> {
    semantics: &'a Semantics,
    /// The names in scope, innermost last, each with what it becomes.
    bound: Vec<(&'a BinderScope, Term, Term)>,
    /// By the term, and by a digest of `bound`.
    done: FxHashMap<(Term, u128), Term>,
}

impl Canonical<'_> {
    fn of(&mut self, term: &Term, context: u128) -> Term {
        let semantics = self.semantics;
        if let Some((kind, name)) = semantics.scopes.as_variable(term) {
            let binds = |(scope, old, _): &&(&BinderScope, Term, Term)| {
                old == name && scope.variables.contains(kind)
            };
            let binder = self.bound.iter().rfind(binds);
            return binder.map_or_else(|| term.clone(), |it| use_of(kind, &it.2));
        }
        let key = (term.size() > WORTH_REMEMBERING).then(|| (term.clone(), context));
        if let Some(known) = key.as_ref().and_then(|key| self.done.get(key)) {
            return known.clone();
        }

        let result = if term.constructor() == form::AMONG {
            let (base, items) = collection::spine(term);
            let mut items: Vec<Term> = items.iter().map(|item| self.of(item, context)).collect();
            items.sort_by_key(Term::digest);
            items.dedup();
            Term::node(form::AMONG, [base.clone(), Term::list(items)])
        } else if semantics.scopes.of(term).is_empty() {
            semantics.shortened(term).map_parts(|part| self.of(part, context))
        } else {
            self.binder(term, context)
        };
        self.done.extend(key.map(|key| (key, result.clone())));
        result
    }

    /// Names what a node binds by how many binders are round it, as de Bruijn's levels do.
    fn binder(&mut self, node: &Term, context: u128) -> Term {
        let outer = self.bound.len();
        let mut own = Vec::new();
        for scope in self.semantics.scopes.of(node) {
            for name in scope.bound(node) {
                let level = Term::name(&format!("#{outer}.{}", own.len()));
                let new = if scope.can_rename(node, name) { level } else { name.clone() };
                own.push((scope, name.clone(), new));
            }
        }

        let argument = |(at, argument): (usize, &Term)| {
            if own.iter().any(|(scope, ..)| scope.names == at) {
                return with_levels(argument, &own);
            }
            self.bound.extend(own.iter().filter(|(scope, ..)| scope.bodies.contains(&at)).cloned());
            let inner = self.bound[outer..].iter().fold(context, |sum, (_, old, new)| {
                (sum ^ node_digest(node)).rotate_left(7).wrapping_mul(old.digest() | 1)
                    ^ new.digest()
            });
            let result = deep(|| self.of(argument, inner));
            self.bound.truncate(outer);
            result
        };
        node.with_children(node.args().iter().enumerate().map(argument).collect())
    }
}

/// Tells one constructor's scopes from another's.
fn node_digest(node: &Term) -> u128 {
    Term::name(node.constructor()).digest()
}

fn with_levels(names: &Term, levels: &[(&BinderScope, Term, Term)]) -> Term {
    match levels.iter().find(|(_, old, _)| old == names) {
        Some((_, _, new)) => new.clone(),
        None => names.map_parts(|part| with_levels(part, levels)),
    }
}
