//! What the ranges of a rule's indexed families say of their lengths.

use super::modes::metavariables;
use super::{WrittenRule, form};
use crate::source::{Code, Diagnostic};
use crate::syntax::{Name, Spellings, Term, bounds};

/// An element or a premise that is written with a range.
pub struct RangedPart<'r> {
    each: &'r Term,
    low: &'r str,
    /// Without the `+k` of one that goes on.
    high: &'r str,
    /// It is `1..n+k` in a rule that also has `1..n`, so any number of members follow the first `n`.
    goes_on: bool,
}

pub struct RuleRanges<'r>(Vec<RangedPart<'r>>);

fn families(each: &Term) -> impl Iterator<Item = &Name> {
    metavariables(each).filter(|name| form::is_indexed(name))
}

fn shared_family<'t>(a: &'t Term, b: &Term) -> Option<&'t Name> {
    families(a).find(|own| families(b).any(|other| other == *own))
}

impl RangedPart<'_> {
    fn has_bounds_of(&self, other: &RangedPart) -> bool {
        (self.low, self.high) == (other.low, other.high)
    }
}

impl<'r> RuleRanges<'r> {
    pub fn new(rule: &'r WrittenRule, spellings: &'r Spellings) -> RuleRanges<'r> {
        let nodes = rule.terms().flat_map(Term::walk).filter(|it| it.constructor() == form::EACH);
        let written: Vec<_> =
            nodes.filter_map(|each| Some((each, bounds(spellings.of(each)?)?))).collect();

        let ranged = |&(each, (low, high)): &(&'r Term, (&'r str, &'r str))| {
            let shorter = high.rsplit_once('+').filter(|(shorter, more)| {
                more.starts_with(char::is_alphabetic)
                    && written.iter().any(|(_, other)| *other == (low, *shorter))
            });
            RangedPart {
                each,
                low,
                high: shorter.map_or(high, |it| it.0),
                goes_on: shorter.is_some(),
            }
        };
        RuleRanges(written.iter().map(ranged).collect())
    }

    /// Refuses a family with two ranges that can't be related.
    pub fn check(&self) -> Result<(), Diagnostic> {
        for (a, b) in self.pairs().filter(|(a, b)| !a.has_bounds_of(b)) {
            if let Some(family) = shared_family(a.each, b.each) {
                let message = msg!("rules-two-ranges", name = family.as_str());
                let error = Diagnostic::error(Code::DEFINITION, message).at(b.each.span());
                return Err(error.hint(msg!("rules-two-ranges-hint")));
            }
        }
        Ok(())
    }

    fn pairs(&self) -> impl Iterator<Item = (&RangedPart<'r>, &RangedPart<'r>)> {
        let all = self.0.iter().enumerate();
        all.flat_map(|(at, a)| self.0[at + 1..].iter().map(move |b| (a, b)))
    }

    /// Whether a range goes on. A premise with no bounds does if all that its families have do.
    pub fn goes_on(&self, each: &Term) -> bool {
        if let Some(own) = self.0.iter().find(|it| it.each.is(each)) {
            return own.goes_on;
        }
        let mut others =
            self.0.iter().filter(|it| shared_family(it.each, each).is_some()).peekable();
        others.peek().is_some() && others.all(|it| it.goes_on)
    }

    /// The pairs of families that are as long as each other only because their bounds are the same.
    pub fn equally_long(&self) -> Vec<[&'r Name; 2]> {
        let apart = self
            .pairs()
            .filter(|(a, b)| a.has_bounds_of(b) && shared_family(a.each, b.each).is_none());
        apart
            .filter_map(|(a, b)| Some([families(a.each).next()?, families(b.each).next()?]))
            .collect()
    }

    /// A family for each range that counts from 1, with its upper bound.
    pub fn counts(&self) -> Vec<(&'r Name, &'r str)> {
        let from_one = self.0.iter().filter(|it| it.low == "1");
        from_one.filter_map(|it| Some((families(it.each).next()?, it.high))).collect()
    }
}
