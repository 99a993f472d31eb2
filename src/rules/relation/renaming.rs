//! Gives a goal other bound names, where a side condition or a written premise needs them.

use super::Application;
use crate::syntax::Term;

impl Application<'_> {
    /// The goal's parts with other names for those that the conclusion binds, if it binds any that are `chosen`.
    pub fn renamed_goal(
        &self,
        is_chosen: &dyn Fn(&Term) -> bool,
        new: &dyn Fn(&Term) -> Term,
    ) -> Option<Vec<Term>> {
        let patterns = &self.semantics.clause(self.rule?).parts;
        let renamed = |(part, pattern)| self.renamed(pattern, part, is_chosen, new);
        let parts: Vec<Term> = self.goal.parts.iter().zip(patterns).map(renamed).collect();
        (parts != self.goal.parts).then_some(parts)
    }

    fn renamed(
        &self,
        pattern: &Term,
        term: &Term,
        is_chosen: &dyn Fn(&Term) -> bool,
        new: &dyn Fn(&Term) -> Term,
    ) -> Term {
        if pattern.args().is_empty()
            || (pattern.constructor(), pattern.args().len())
                != (term.constructor(), term.args().len())
        {
            return term.clone();
        }
        let mut node = term.clone();
        for scope in self.semantics.scopes.of(term) {
            let old = &term.args()[scope.names];
            if is_chosen(&pattern.args()[scope.names]) && old.as_name().is_some() && !term.is_open()
            {
                node =
                    self.semantics.renamer().rebind(&node, scope, old, &new(old)).unwrap_or(node);
            }
        }
        let parts = pattern.args().iter().zip(node.args());
        node.with_children(
            parts.map(|(own, part)| self.renamed(own, part, is_chosen, new)).collect(),
        )
    }
}
