//! Lexical scope, for the passes that walk a term.

use rustc_hash::FxHashMap;

/// The names in scope and what each stands for. Lookups take constant time however many there are.
pub struct Scope<'a, T> {
    /// Oldest first, each with the position of the binding that it hides.
    bindings: Vec<(&'a str, T, Option<usize>)>,
    newest: FxHashMap<&'a str, usize>,
}

impl<T> Default for Scope<'_, T> {
    fn default() -> Self {
        Scope { bindings: Vec::new(), newest: FxHashMap::default() }
    }
}

impl<'a, T> Scope<'a, T> {
    pub fn bind(&mut self, name: &'a str, meaning: T) {
        let hidden = self.newest.insert(name, self.bindings.len());
        self.bindings.push((name, meaning, hidden));
    }

    pub fn get(&self, name: &str) -> Option<&T> {
        self.newest.get(name).map(|&at| &self.bindings[at].1)
    }

    /// A point to come back to with [`Scope::leave`].
    pub fn mark(&self) -> usize {
        self.bindings.len()
    }

    pub fn is_bound_since(&self, mark: usize, name: &str) -> bool {
        self.newest.get(name).is_some_and(|&at| at >= mark)
    }

    /// Ends the scope of all that was bound since `mark`, and gives it back, oldest first.
    pub fn leave(&mut self, mark: usize) -> Vec<(&'a str, T)> {
        for (name, _, hidden) in self.bindings[mark..].iter().rev() {
            match hidden {
                Some(at) => self.newest.insert(name, *at),
                None => self.newest.remove(name),
            };
        }
        self.bindings.drain(mark..).map(|(name, meaning, _)| (name, meaning)).collect()
    }

    pub fn bind_all(&mut self, bindings: Vec<(&'a str, T)>) {
        bindings.into_iter().for_each(|(name, meaning)| self.bind(name, meaning));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn leaving_uncovers_what_was_hidden() {
        let mut scope = Scope::default();
        scope.bind("x", 1);
        let mark = scope.mark();
        scope.bind_all(vec![("x", 2), ("y", 3), ("x", 4)]);
        assert_eq!(scope.get("x"), Some(&4));
        assert!(scope.is_bound_since(mark, "x"));
        assert_eq!(scope.leave(mark), [("x", 2), ("y", 3), ("x", 4)]);
        assert_eq!((scope.get("x"), scope.get("y")), (Some(&1), None));
        assert!(!scope.is_bound_since(mark, "x"));
    }
}
