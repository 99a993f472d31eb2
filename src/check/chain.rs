//! Chains of steps written without their premises, and what a file proves as a whole.

use super::{Checker, wrong};
use crate::rules::claim::{Claim, Claimed, is_hole};
use crate::rules::{Derivation, Goal, Outcome, Role};
use crate::source::{Diagnostic, Message, Span};

/// How far ahead a configuration is looked for, when a step seems to skip some.
const SKIPPED_STEPS: u64 = 50;

fn ending_of(derivation: &Derivation) -> Option<Claimed> {
    match &derivation.outcome {
        Outcome::Holds(outputs) => Some(Claimed::Outputs(outputs.clone())),
        Outcome::Fails(error) => Some(Claimed::Error(Some(error.code.clone()))),
        Outcome::Stuck | Outcome::Cut => None,
    }
}

impl Checker<'_> {
    /// Judges a claim of any number of steps by taking them. One that takes too long gets no verdict.
    pub(super) fn judge_run(&self, at: usize) -> Option<Diagnostic> {
        let line = &self.lines[at];
        let claim =
            line.claim().filter(|claim| line.is_plain_step && self.is_closure(&claim.goal))?;
        if claim.goal.inputs.iter().any(|input| self.has_hole(input)) {
            return None;
        }

        match self.steps_to(claim, u64::MAX) {
            Ok(Some(_)) => None,
            Ok(None) => Some(wrong(line.judgement, msg!("check-never-reached"))),
            Err(limit) => Some(self.undecided(at, limit)),
        }
    }

    /// Judges a step by taking it.
    pub(super) fn judge_step(
        &self,
        at: usize,
        claim: &Claim,
    ) -> Result<Option<Diagnostic>, Diagnostic> {
        let line = &self.lines[at];
        let goal = &claim.goal;
        if self.is_closure(goal) {
            return Ok(None);
        }
        let truth = self.semantics.derive(goal.clone(), self.budget, usize::MAX)?;
        let Some(ending) = ending_of(&truth) else {
            return Ok(Some(self.no_rule(line.judgement, goal)));
        };
        if self.endings_agree(&ending, &claim.ending) {
            return Ok(line
                .rule
                .and_then(|named| self.unused_rule(named, &truth))
                .or_else(|| self.break_before(at, claim)));
        }
        let [needed, found] =
            [&ending, &claim.ending].map(|ending| self.quote_ending(goal.judgement, ending));
        let error = wrong(line.judgement, msg!("check-step", needed = needed, found = found))
            .note(rules_of(&truth));
        Ok(Some(match self.steps_to(claim, SKIPPED_STEPS)? {
            Some(steps @ 2..) => error.hint(msg!("check-several-steps", steps = steps)),
            _ => self.with_difference(error, &ending, &claim.ending),
        }))
    }

    /// How many steps lead from a claim's inputs to its outputs, if at most `most` do.
    fn steps_to(&self, claim: &Claim, most: u64) -> Result<Option<u64>, Diagnostic> {
        let Some(judgement) = self.semantics.judgement(Role::Step) else { return Ok(None) };
        let mut stepper = self
            .semantics
            .steps(Goal { judgement, inputs: claim.goal.inputs.clone() }, self.budget);
        let mut reached = Some(Claimed::Outputs(claim.goal.inputs.clone()));
        for steps in 0..=most {
            let Some(ending) = reached else { break };
            if self.endings_agree(&ending, &claim.ending) {
                return Ok(Some(steps));
            }
            // A run that comes back to a configuration has shown all that it ever will.
            let step = stepper.step(usize::MAX)?.filter(|step| step.repeats.is_none());
            reached = step.and_then(|step| ending_of(&step.derivation));
        }
        Ok(None)
    }

    /// A step may name any of the rules in its derivation, as in `Lookup-Hit + Add-Left`.
    fn unused_rule(&self, named: Span, truth: &Derivation) -> Option<Diagnostic> {
        let is_used = |name: &str| {
            truth.nodes().any(|(_, node)| {
                node.rule.as_ref().is_some_and(|rule| rule.written.is_called(name))
            })
        };
        let mut names = self
            .source
            .slice(named)
            .split([' ', '\t', ',', '+'])
            .filter(|name| !matches!(*name, "" | "?" | "and" | "y"));
        let name = names.find(|name| !is_used(name))?;
        Some(wrong(named, msg!("check-rule-unused", name = name)).note(rules_of(truth)))
    }

    /// An error if a step does not start where the one before it rightly ended.
    fn break_before(&self, at: usize, claim: &Claim) -> Option<Diagnostic> {
        let before = &self.lines[self.lines[at.checked_sub(1)?].root];
        let earlier = before.claim()?;
        let Claimed::Outputs(reached) = &earlier.ending else { return None };
        let was_right =
            || self.truth(&earlier.goal).ok().flatten().and_then(|truth| ending_of(&truth));
        (!self.all_agree(reached, &claim.goal.inputs)
            && self.endings_agree(&was_right()?, &earlier.ending))
        .then(|| {
            let error = wrong(self.lines[at].judgement, msg!("check-broken-chain"))
                .also(before.judgement, msg!("check-step-before"));
            self.difference(reached, &claim.goal.inputs)
                .into_iter()
                .fold(error, Diagnostic::labelled)
        })
    }

    /// An error unless one of the trees, or the steps one after another, prove what was asked.
    pub(super) fn misses(&self, asked: &Claim) -> Option<Diagnostic> {
        let roots = || self.lines.iter().filter(|line| line.parent.is_none());
        let is_open =
            matches!(&asked.ending, Claimed::Outputs(outputs) if outputs.iter().all(is_hole));
        // A run whose end is left open must go all the way.
        let ends_well = |ending: &Claimed| match ending {
            Claimed::Outputs(last) if is_open && self.is_closure(&asked.goal) => {
                self.semantics.is_final(last) || self.semantics.finals.is_empty()
            }
            _ => self.endings_agree(ending, &asked.ending),
        };
        let proves =
            |claim: &Claim| self.goals_agree(&claim.goal, &asked.goal) && ends_well(&claim.ending);
        let mut reached = Claimed::Outputs(asked.goal.inputs.clone());
        let extends_run = |claim: &Claim| {
            let is_link = self.is_closure(&claim.goal)
                || Some(claim.goal.judgement) == self.semantics.judgement(Role::Step);
            is_link
                && matches!(&reached, Claimed::Outputs(last) if self.all_agree(last, &claim.goal.inputs))
                && {
                    reached = claim.ending.clone();
                    ends_well(&reached)
                }
        };
        let claims = || roots().filter_map(|line| line.claim());
        if claims().any(proves)
            || (self.is_closure(&asked.goal) && claims().any(extends_run))
            || claims().count() < roots().count()
        {
            return None;
        }
        let asked = self.quote(&asked.goal, &asked.ending.outcome());
        Some(
            wrong(roots().next_back()?.judgement, msg!("check-against", asked = asked))
                .labelled(msg!("check-proves-this")),
        )
    }
}

fn rules_of(step: &Derivation) -> Message {
    msg!("check-step-rules", rules = step.rule_names().take(12).collect::<Vec<_>>().join(" "))
}
