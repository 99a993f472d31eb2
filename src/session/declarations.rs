//! The declarations that carry over from one entry to the next.
//!
//! No value outlives its run, so an entry runs inside the declarations that it needs. One that gave plain
//! data is replaced by that data, and is never evaluated again.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::course::{Binding, Names};
use crate::run::Language;
use crate::syntax::Term;

struct Declared {
    term: Term,
    names: Names,
    shown: Vec<String>,
}

/// Oldest first.
#[derive(Clone, Default)]
pub struct Environment(Vec<Arc<Declared>>);

impl Environment {
    /// Adds a declaration that has been evaluated.
    pub fn add(&mut self, term: Term, names: Names, bindings: Vec<Binding>) {
        // An extension's own kind of declaration binds no name that its parent's module can see.
        if bindings.is_empty() || bindings.iter().any(|binding| binding.constant.is_none()) {
            let shown = bindings.iter().map(|binding| binding.shown.clone()).collect();
            self.0.push(Arc::new(Declared { term, names, shown }));
        }
        for Binding { name, shown, constant } in bindings {
            let names = Names { bound: vec![name], used: Vec::new() };
            self.0.extend(
                constant.map(|term| Arc::new(Declared { term, names, shown: vec![shown] })),
            );
        }
    }

    /// The declarations that the `used` names depend on. An extension may have changed scope, so it gets all.
    pub fn needed(&self, language: &Language, used: &[String]) -> Vec<Term> {
        let mut wanted: FxHashSet<&String> = used.iter().collect();
        let mut needed = Vec::new();
        for declared in self.0.iter().rev() {
            let provides = declared.names.bound.iter().filter(|name| wanted.remove(name)).count();
            if provides > 0 || !language.is_lowered() {
                wanted.extend(&declared.names.used);
                needed.push(declared.term.clone());
            }
        }
        needed.reverse();
        needed
    }

    /// Each name in scope and the line that tells its value, oldest first.
    pub fn in_scope(&self) -> Vec<(&str, &str)> {
        let mut seen = FxHashSet::default();
        let all =
            self.0.iter().flat_map(|declared| declared.names.bound.iter().zip(&declared.shown));
        let newest = all.rev().filter(|(name, _)| seen.insert(*name));
        let mut lines: Vec<_> =
            newest.map(|(name, shown)| (name.as_str(), shown.as_str())).collect();
        lines.reverse();
        lines
    }
}
