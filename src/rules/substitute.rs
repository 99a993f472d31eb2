//! Capture-avoiding substitution, from the binders that productions declare.

use rustc_hash::{FxHashMap, FxHashSet};

use super::WORTH_REMEMBERING;
use crate::source::deep;
use crate::syntax::{Binder, Grammar, Kind, Name, Term};

/// `term[name := replacement]`, where `variable` is the constructor of variables, and how many nodes it took.
pub fn substitute(
    grammar: &Grammar,
    variable: &Name,
    term: &Term,
    name: &Term,
    replacement: &Term,
) -> (Term, usize) {
    let binding = grammar.productions.iter().filter(|production| !production.binders.is_empty());
    let binders = binding
        .filter_map(|production| Some((production.constructor()?, &production.binders[..])))
        .collect();
    let mut scopes = Scopes { grammar, variable, binders, free: FxHashMap::default(), work: 0 };
    let result = scopes.replace(term, name, replacement, &mut FxHashMap::default());
    (result, scopes.work)
}

/// A name like `stem` that is in none of the terms.
pub fn fresh_name<'t>(
    grammar: &Grammar,
    stem: &str,
    terms: impl IntoIterator<Item = &'t Term>,
) -> Term {
    let mut seen: FxHashSet<&Term> = FxHashSet::default();
    let mut pending: Vec<&Term> = terms.into_iter().collect();
    while let Some(term) = pending.pop() {
        if seen.insert(term) {
            pending.extend(term.children());
            pending.extend(
                term.as_map()
                    .into_iter()
                    .flat_map(|map| map.entries())
                    .flat_map(|(key, value)| [key, value]),
            );
        }
    }
    let has_primes = grammar.lexical.letters.contains(&'\'');
    let candidate = |count: usize| {
        Term::name(&if has_primes && count < 3 {
            stem.to_string() + &"'".repeat(count)
        } else {
            format!("{stem}{count}")
        })
    };
    (1..).map(candidate).find(|name| !seen.contains(name)).unwrap_or_else(|| Term::name(stem))
}

struct Scopes<'a> {
    grammar: &'a Grammar,
    variable: &'a Name,
    binders: Vec<(&'a Name, &'a [Binder])>,
    /// Whether a name is free in a term.
    free: FxHashMap<(Term, Term), bool>,
    work: usize,
}

fn bound_by<'t>(binder: &Binder, children: &'t [Term]) -> impl Iterator<Item = &'t Term> + use<'t> {
    children
        .get(binder.names)
        .into_iter()
        .flat_map(Term::walk)
        .filter(|term| term.as_name().is_some())
}

impl<'a> Scopes<'a> {
    fn binders_of(&self, term: &Term) -> &'a [Binder] {
        let Kind::Node(name, args) = term.kind() else { return &[] };
        let fits = |binders: &&[Binder]| {
            binders.iter().flat_map(|binder| &binder.bodies).all(|&at| at < args.len())
        };
        self.binders
            .iter()
            .find(|(known, _)| *known == name)
            .map(|(_, binders)| *binders)
            .filter(fits)
            .unwrap_or(&[])
    }

    fn is_use(&self, term: &Term, name: &Term) -> bool {
        matches!(term.kind(), Kind::Node(constructor, args) if constructor == self.variable && args.first() == Some(name))
    }

    /// Whether the child at some position is out of the reach of an outer `name`.
    fn shields(&self, term: &Term, at: usize, name: &Term) -> bool {
        let hides = |binder: &Binder| {
            binder.bodies.contains(&at) && bound_by(binder, term.args()).any(|bound| bound == name)
        };
        self.binders_of(term).iter().any(|binder| binder.names == at || hides(binder))
    }

    fn is_free(&mut self, name: &Term, term: &Term) -> bool {
        let key = (term.size() > WORTH_REMEMBERING).then(|| (name.clone(), term.clone()));
        if let Some(&known) = key.as_ref().and_then(|key| self.free.get(key)) {
            return known;
        }
        self.work += 1;
        let free = self.is_use(term, name)
            || term.children().enumerate().any(|(at, child)| {
                !self.shields(term, at, name) && deep(|| self.is_free(name, child))
            });
        self.free.extend(key.map(|key| (key, free)));
        free
    }

    fn replace(
        &mut self,
        term: &Term,
        name: &Term,
        replacement: &Term,
        done: &mut FxHashMap<Term, Term>,
    ) -> Term {
        if self.is_use(term, name) {
            return replacement.clone();
        }
        if !self.is_free(name, term) {
            return term.clone();
        }
        if let Some(result) = done.get(term) {
            return result.clone();
        }
        let safe = self.without_capture(term, replacement, name);
        let child = |(at, child): (usize, &Term)| {
            if self.shields(&safe, at, name) {
                child.clone()
            } else {
                deep(|| self.replace(child, name, replacement, done))
            }
        };
        let result = safe.with_children(safe.children().enumerate().map(child).collect());
        done.extend((term.size() > WORTH_REMEMBERING).then(|| (term.clone(), result.clone())));
        result
    }

    /// The same node with each binder renamed that would capture a variable of the replacement.
    fn without_capture(&mut self, term: &Term, replacement: &Term, name: &Term) -> Term {
        let mut node = term.clone();
        for binder in self.binders_of(term) {
            for bound in bound_by(binder, term.args()) {
                let reached = binder.bodies.iter().any(|&at| {
                    !self.shields(term, at, name) && self.is_free(name, &term.args()[at])
                });
                if !(reached && self.is_free(bound, replacement)) {
                    continue;
                }
                let new = fresh_name(
                    self.grammar,
                    bound.as_name().map_or("x", Name::as_str),
                    [&node, replacement],
                );
                let mut args = node.args().to_vec();
                args[binder.names] = rename(&args[binder.names], bound, &new);
                let variable =
                    Term::new(Kind::Node(self.variable.clone(), [new].into()), bound.span());
                for &at in &binder.bodies {
                    args[at] = self.replace(&args[at], bound, &variable, &mut FxHashMap::default());
                }
                node = node.with_children(args);
            }
        }
        node
    }
}

fn rename(names: &Term, old: &Term, new: &Term) -> Term {
    if names == old {
        new.clone()
    } else {
        names.with_children(names.children().map(|part| deep(|| rename(part, old, new))).collect())
    }
}
