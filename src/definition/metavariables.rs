//! The words that stand for terms in a rule.

use std::cell::RefCell;

use crate::rules::Signature;
use crate::source::Source;
use crate::syntax::{Grammar, Kind, SortId, Term, Words, greek};

/// One instance of a rule schema: `for ⊙ in PLUS +` puts `PLUS` in the name and `+` everywhere else.
#[derive(Clone, Copy, Default)]
pub struct Instance<'a> {
    pub placeholder: Option<char>,
    pub label: &'a str,
    pub token: &'a str,
}

impl Instance<'_> {
    pub fn fill(&self, text: &str, with: &str) -> String {
        self.placeholder.map_or(text.to_string(), |placeholder| text.replace(placeholder, with))
    }
}

pub struct Metavariables<'a> {
    grammar: &'a Grammar,
    signature: &'a Signature,
    source: &'a Source,
    instance: Instance<'a>,
    /// The terms that were not written as they would be printed.
    pub spellings: RefCell<Vec<(Term, String)>>,
}

impl<'a> Metavariables<'a> {
    pub fn new(
        grammar: &'a Grammar,
        signature: &'a Signature,
        source: &'a Source,
        instance: Instance<'a>,
    ) -> Self {
        Metavariables { grammar, signature, source, instance, spellings: RefCell::default() }
    }

    /// The sort that reads a word as the `E` of `E[t]`, if that is what it is.
    fn plugged(&self, word: &Term, subset: Option<usize>) -> Option<SortId> {
        let (sort, _) = self.signature.pluggable.iter().find(|(_, own)| Some(*own) == subset)?;
        let after = self.source.text().get(word.span().end as usize..)?;
        after.starts_with('[').then_some(*sort)
    }
}

impl Words for Metavariables<'_> {
    fn stands(&self, word: &str) -> bool {
        self.grammar.metavariable(word).is_some()
    }

    fn meaning(&self, word: &Term, sort: SortId) -> Option<Term> {
        let name = word.as_meta()?;
        let (own, subset) = self.grammar.metavariable(name)?;
        if self.plugged(word, subset).unwrap_or(own) != sort {
            return None;
        }
        let usual = Some(greek(name)).filter(|usual| self.grammar.metavariable(usual).is_some());
        Some(Term::new(Kind::Meta(usual.unwrap_or_else(|| name.clone())), word.span()))
    }

    fn expansion(&self, placeholder: char) -> Option<&str> {
        (self.instance.placeholder == Some(placeholder)).then_some(self.instance.token)
    }

    fn note_spelling(&self, term: &Term, spelling: String) {
        self.spellings.borrow_mut().push((term.clone(), spelling));
    }
}
