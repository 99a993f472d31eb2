//! Capture-avoiding substitution, from the binders that productions declare.

use rustc_hash::{FxHashMap, FxHashSet};

use super::WORTH_REMEMBERING;
use super::scopes::{BARE, BinderScope, Scopes};
use crate::source::deep;
use crate::syntax::{Grammar, Kind, Name, Term};

/// `term[name := replacement]`, where `variable` is the constructor of variables, and how many nodes it took.
pub fn substitute(
    grammar: &Grammar,
    variable: &Name,
    term: &Term,
    name: &Term,
    replacement: &Term,
) -> (Term, usize) {
    let scopes = Scopes::new(grammar);
    let mut renamer = Renamer::new(grammar, &scopes);
    (renamer.substitute(term, &use_of(variable, name), replacement), renamer.work)
}

/// The variable that a constructor makes of a name.
pub fn use_of(constructor: &Name, name: &Term) -> Term {
    match constructor.as_str() {
        BARE => name.clone(),
        _ => Term::new(Kind::Node(constructor.clone(), [name.clone()].into()), name.span()),
    }
}

pub fn name_of(variable: &Term) -> &Term {
    variable.args().first().unwrap_or(variable)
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

/// Substitutes and renames. A variable is given whole, as `Var("x")`, so its kind is known.
pub struct Renamer<'a> {
    grammar: &'a Grammar,
    scopes: &'a Scopes,
    /// Whether a variable is free in a term.
    free: FxHashMap<(Term, Term), bool>,
    /// How many nodes it has looked at.
    pub work: usize,
}

impl<'a> Renamer<'a> {
    pub fn new(grammar: &'a Grammar, scopes: &'a Scopes) -> Renamer<'a> {
        Renamer { grammar, scopes, free: FxHashMap::default(), work: 0 }
    }

    pub fn substitute(&mut self, term: &Term, variable: &Term, replacement: &Term) -> Term {
        self.replace(term, variable, replacement, &mut FxHashMap::default())
    }

    /// Whether the child at some position is out of the reach of an outer variable.
    fn shields(&self, term: &Term, at: usize, variable: &Term) -> bool {
        let hides = |scope: &BinderScope| {
            scope.bodies.contains(&at)
                && scope.variables.iter().any(|kind| kind.as_str() == variable.constructor())
                && scope.bound(term).any(|bound| name_of(variable) == bound)
        };
        self.scopes.of(term).iter().any(|scope| scope.names == at || hides(scope))
    }

    pub fn is_free(&mut self, variable: &Term, term: &Term) -> bool {
        let key = (term.size() > WORTH_REMEMBERING).then(|| (variable.clone(), term.clone()));
        if let Some(&known) = key.as_ref().and_then(|key| self.free.get(key)) {
            return known;
        }
        self.work += 1;
        let free = term == variable
            || term.children().enumerate().any(|(at, child)| {
                !self.shields(term, at, variable) && deep(|| self.is_free(variable, child))
            });
        self.free.extend(key.map(|key| (key, free)));
        free
    }

    /// Whether a name is free in a term as a variable that a scope would bind.
    fn would_bind(&mut self, scope: &BinderScope, name: &Term, term: &Term) -> bool {
        scope.variables.iter().any(|kind| self.is_free(&use_of(kind, name), term))
    }

    fn replace(
        &mut self,
        term: &Term,
        variable: &Term,
        replacement: &Term,
        done: &mut FxHashMap<Term, Term>,
    ) -> Term {
        if term == variable {
            return replacement.clone();
        }
        if !self.is_free(variable, term) {
            return term.clone();
        }
        if let Some(result) = done.get(term) {
            return result.clone();
        }

        let safe = self.without_capture(term, variable, replacement);
        let child = |(at, child): (usize, &Term)| {
            if self.shields(&safe, at, variable) {
                child.clone()
            } else {
                deep(|| self.replace(child, variable, replacement, done))
            }
        };
        let result = safe.with_children(safe.children().enumerate().map(child).collect());
        done.extend((term.size() > WORTH_REMEMBERING).then(|| (term.clone(), result.clone())));
        result
    }

    /// The same node with each binder renamed that would capture a variable of the replacement.
    fn without_capture(&mut self, term: &Term, variable: &Term, replacement: &Term) -> Term {
        let mut node = term.clone();
        for scope in self.scopes.of(term) {
            for bound in scope.bound(term) {
                let reached = scope.bodies.iter().any(|&at| {
                    !self.shields(term, at, variable) && self.is_free(variable, &term.args()[at])
                });
                if reached && self.would_bind(scope, bound, replacement) {
                    let stem = bound.as_name().map_or("x", Name::as_str);
                    let new = fresh_name(self.grammar, stem, [&node, variable, replacement]);
                    node = self.renamed(&node, scope, bound, &new);
                }
            }
        }
        node
    }

    fn renamed(&mut self, node: &Term, scope: &BinderScope, old: &Term, new: &Term) -> Term {
        let mut args = node.args().to_vec();
        args[scope.names] = rename(&args[scope.names], old, new);
        for kind in &scope.variables {
            let variable = use_of(kind, new).at(old.span());
            for &at in &scope.bodies {
                args[at] = self.substitute(&args[at], &use_of(kind, old), &variable);
            }
        }
        node.with_children(args)
    }

    /// The same node with `new` for its bound name `old`, unless that would change what it means.
    pub fn rebind(
        &mut self,
        node: &Term,
        scope: &BinderScope,
        old: &Term,
        new: &Term,
    ) -> Option<Term> {
        let is_taken = scope.bound(node).any(|bound| bound == new)
            || scope.bodies.iter().any(|&at| self.would_bind(scope, new, &node.args()[at]))
            || !(scope.can_rename(node, old) && scope.can_rename(node, new));
        (!is_taken).then(|| self.renamed(node, scope, old, new))
    }
}

fn rename(names: &Term, old: &Term, new: &Term) -> Term {
    if names == old {
        new.clone()
    } else {
        names.with_children(names.children().map(|part| deep(|| rename(part, old, new))).collect())
    }
}
