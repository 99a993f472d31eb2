//! Compares what a line says with what it should, where a hole agrees with anything.

use super::Checker;
use crate::rules::Goal;
use crate::rules::claim::{Claim, Claimed, is_hole};
use crate::rules::unknowns::unknown_value;
use crate::source::{Message, Span, deep};
use crate::syntax::{Kind, Map, Term};

impl Checker<'_> {
    pub(super) fn has_hole(&self, term: &Term) -> bool {
        self.semantics.has_hole(term)
    }

    pub(super) fn first_hole(&self, claim: &Claim) -> Option<Span> {
        let outputs =
            if let Claimed::Outputs(outputs) = &claim.ending { &outputs[..] } else { &[] };
        let mut term = outputs.iter().chain(&claim.goal.inputs).find(|term| self.has_hole(term))?;
        while let Some(child) = term.own_parts().into_iter().find(|child| self.has_hole(child)) {
            term = child;
        }
        Some(term.span())
    }

    fn agree(&self, a: &Term, b: &Term) -> bool {
        if self.semantics.same(a, b) || is_hole(a) || is_hole(b) {
            return true;
        }
        if !(self.has_hole(a) || self.has_hole(b)) {
            return !self.assumed.borrow().is_empty() && self.solver().equal(a, b);
        }
        if let Some((a, b)) = a.as_map().zip(b.as_map()) {
            let agrees =
                |(key, value)| b.get(key).is_some_and(|other| deep(|| self.agree(value, other)));
            return (a.base(), a.len()) == (b.base(), b.len())
                && a.entries().into_iter().all(agrees);
        }
        a.constructor() == b.constructor()
            && a.children().count() == b.children().count()
            && a.children().zip(b.children()).all(|(a, b)| deep(|| self.agree(a, b)))
    }

    pub(super) fn all_agree(&self, a: &[Term], b: &[Term]) -> bool {
        a.iter().zip(b).all(|(a, b)| self.agree(a, b))
    }

    pub(super) fn goals_agree(&self, a: &Goal, b: &Goal) -> bool {
        a.judgement == b.judgement && self.all_agree(&a.inputs, &b.inputs)
    }

    pub(super) fn endings_agree(&self, a: &Claimed, b: &Claimed) -> bool {
        match (a, b) {
            (Claimed::Outputs(a), Claimed::Outputs(b)) => self.all_agree(a, b),
            (Claimed::Error(a), Claimed::Error(b)) => a.is_none() || b.is_none() || a == b,
            (Claimed::Outputs(outputs), _) | (_, Claimed::Outputs(outputs)) => {
                !outputs.is_empty() && outputs.iter().all(is_hole)
            }
        }
    }

    /// The smallest part in which the terms found differ from those needed.
    pub(super) fn difference(&self, needed: &[Term], found: &[Term]) -> Option<Message> {
        let (mut needed, mut found) = needed.iter().zip(found).find(|(a, b)| !self.agree(a, b))?;
        while needed.constructor() == found.constructor()
            && needed.children().count() == found.children().count()
        {
            let mut differing =
                needed.children().zip(found.children()).filter(|(a, b)| !self.agree(a, b));
            match (differing.next(), differing.next()) {
                (Some((a, b)), None) if !a.is_list() || a.items().count() == b.items().count() => {
                    (needed, found) = (a, b)
                }
                _ => break,
            }
        }
        let show = |term: &Term| self.semantics.grammar().print(term, 60);
        let (Kind::Map(wanted), Kind::Map(given)) = (needed.kind(), found.kind()) else {
            return Some(msg!("check-differs", needed = show(needed), found = show(found)));
        };
        // In an unknown state, a name that has no entry of its own still has a value.
        let value = |map: &Map, key: &Term| {
            let unknown = || {
                unknown_value(map, key).filter(|_| wanted.get(key).is_some_and(Term::has_unknown))
            };
            map.get(key).cloned().or_else(unknown).map(|it| show(&it))
        };
        let keys = wanted.entries().into_iter().chain(given.entries()).map(|(key, _)| key);
        let key = keys.into_iter().find(|key| wanted.get(key) != given.get(key));
        Some(match key.map(|key| (show(key), value(wanted, key), value(given, key))) {
            Some((name, Some(needed), Some(found))) => {
                msg!("check-entry-differs", name = name, needed = needed, found = found)
            }
            Some((name, Some(needed), None)) => {
                msg!("check-entry-missing", name = name, needed = needed)
            }
            Some((name, ..)) => msg!("check-entry-extra", name = name),
            None => msg!("check-base-differs"),
        })
    }
}
