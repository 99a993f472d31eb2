//! How the terms of a definition's rules were written, where there is more than one way.

use rustc_hash::FxHashMap;

use super::Term;

/// For a term at its place: the sketch of its production or, for [`super::EACH`], the words about its index.
#[derive(Clone, Default)]
pub struct Spellings(FxHashMap<(u128, u32), String>);

impl Spellings {
    pub fn note(&mut self, term: &Term, spelling: String) {
        self.0.insert((term.digest(), term.span().start), spelling);
    }

    pub fn of(&self, term: &Term) -> Option<&str> {
        self.0.get(&(term.digest(), term.span().start)).map(String::as_str)
    }
}
