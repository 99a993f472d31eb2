//! What the brace format asks beyond an outline: rules' names as they are spelled, and premises in order.

use super::read::outline::Said;
use super::trial::{RuleAttempt, Slip};
use super::{Checker, wrong};
use crate::source::Diagnostic;
use crate::syntax::ascii;

impl Checker<'_> {
    /// What keeps a line that its rule proves from being right in braces.
    pub(super) fn too_lax(&self, at: usize, trial: &RuleAttempt) -> Option<Diagnostic> {
        self.has_braces.then(|| self.misspelt(at, trial).or_else(|| self.disordered(at, trial)))?
    }

    fn misspelt(&self, at: usize, trial: &RuleAttempt) -> Option<Diagnostic> {
        let span = self.lines[at].rule?;
        let name = self.source.slice(span);
        let rule = &trial.rule.written;
        let mut names = std::iter::once(&rule.name).chain(&rule.aliases);
        (!names.any(|own| own == name || ascii(own) == name)).then(|| {
            wrong(span, msg!("check-unknown-rule", name = name))
                .hint(msg!("braces-name-hint", rule = trial.rule.name()))
        })
    }

    fn disordered(&self, at: usize, trial: &RuleAttempt) -> Option<Diagnostic> {
        let line = &self.lines[at];
        let claims = line.premises.iter().map(|&premise| self.lines[premise].claim());
        let claims = claims.collect::<Option<Vec<_>>>()?;
        // A rule may have taken either of two premises that say the same, or that a hole lets agree.
        let (position, needed) = trial.taken.iter().enumerate().find(|&(position, &needed)| {
            self.lines[needed].claim().zip(claims.get(position)).is_some_and(|(needed, found)| {
                !self.goals_agree(&needed.goal, &found.goal)
                    || !self.endings_agree(&needed.ending, &found.ending)
            })
        })?;

        let error = wrong(line.judgement, msg!("braces-order", rule = trial.rule.name()));
        let number = (position + 1).to_string();
        Some(error.also(self.lines[*needed].judgement, msg!("braces-order-here", number = number)))
    }

    /// Whether the premise that a line lacks may be inside one that could not be read, for want of a `by`.
    ///
    /// In an outline, such a premise may be the side condition that fails, which has its own error.
    pub(super) fn is_swallowed(&self, at: usize, slip: &Slip) -> bool {
        let is_unread = |&premise: &usize| matches!(self.lines[premise].said, Said::Unreadable);
        let may_be_inside = match self.has_braces {
            true => matches!(slip, Slip::Missing(_) | Slip::Premise { .. } | Slip::Outputs(_)),
            false => matches!(slip, Slip::Condition | Slip::Undefined),
        };
        may_be_inside && self.lines[at].premises.iter().any(is_unread)
    }
}
