//! Names for abbreviations that nothing in a program or its language has.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::rules::Semantics;
use crate::syntax::{Kind, Term, ascii};

#[derive(Clone, Default)]
pub struct FreshNames {
    /// What the words in use have before their last digits, in ASCII, since `σ1` is also `sigma1`.
    taken: Rc<FxHashSet<String>>,
    /// The last number given after each stem.
    counts: FxHashMap<String, usize>,
}

impl FreshNames {
    /// Names that differ from the language's words, and from all that are in these terms.
    pub fn avoiding<'t>(
        semantics: &'t Semantics,
        terms: impl IntoIterator<Item = &'t Term>,
    ) -> FreshNames {
        let mut names = FreshNames::default();
        let symbols =
            semantics.grammar().productions.iter().flat_map(|production| &production.symbols);
        symbols.filter(|symbol| !symbol.is_child()).for_each(|token| names.take(&token.text));
        let book = semantics.book();
        let library = book.library.entries().into_iter().flat_map(|(name, term)| [name, term]);
        let mut pending: Vec<&Term> = terms
            .into_iter()
            .chain(library)
            .chain(book.rules.iter().flat_map(|rule| rule.terms()))
            .collect();
        let mut seen = FxHashSet::default();
        while let Some(term) = pending.pop() {
            match term.kind() {
                _ if !seen.insert(term.digest()) => {}
                Kind::Name(name) => names.take(name),
                Kind::Cons(head, tail) => pending.extend([head, tail]),
                Kind::Map(map) => {
                    map.base().into_iter().for_each(|base| names.take(base));
                    pending.extend(map.entries().into_iter().flat_map(|(key, value)| [key, value]));
                }
                _ => pending.extend(term.args()),
            }
        }
        names
    }

    fn take(&mut self, word: &str) {
        let word = ascii(word);
        let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
        if stem.len() < word.len() {
            Rc::make_mut(&mut self.taken).insert(stem.to_string());
        }
    }

    /// Letters like `wanted` that are free with any number after them.
    pub fn stem(&self, wanted: &str) -> String {
        let wanted: String = wanted.chars().filter(|c| c.is_alphabetic()).collect();
        let near = [wanted.clone(), wanted.to_uppercase()]
            .into_iter()
            .filter(|stem| stem.len() == wanted.len());
        let mut stems =
            near.take(if wanted.is_ascii() { 2 } else { 1 }).chain((1..).map(|n| "t".repeat(n)));
        stems
            .find(|stem| !stem.is_empty() && !self.taken.contains(&ascii(stem)))
            .unwrap_or_default()
    }

    /// Goes on from where a clone has got to.
    pub fn follow(&mut self, clone: &FreshNames) {
        self.counts.clone_from(&clone.counts);
    }

    pub fn fresh(&mut self, wanted: &str) -> String {
        let stem = self.stem(wanted);
        let count = self.counts.entry(ascii(&stem)).or_default();
        *count += 1;
        format!("{stem}{count}")
    }
}
