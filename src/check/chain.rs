//! Chains of steps written without their premises, and what a file proves as a whole.

use super::{Checker, wrong};
use crate::rules::claim::{Claim, Claimed, is_hole};
use crate::rules::search::Search;
use crate::rules::solver::Solver;
use crate::rules::unknowns::cover_all;
use crate::rules::{Derivation, Outcome, Role};
use crate::source::{Budget, Diagnostic, Limits, Message, Span};

/// How far ahead a configuration is looked for, when a step seems to skip some.
const SKIPPED_STEPS: usize = 50;

/// How many derivations of one step are looked at for the rules that a line names.
const MAX_WAYS: usize = 64;

fn ending_of(derivation: &Derivation) -> Option<Claimed> {
    match &derivation.outcome {
        Outcome::Holds(outputs) => Some(Claimed::Outputs(outputs.clone())),
        Outcome::Fails(error) => Some(Claimed::Error(Some(error.code.clone()))),
        Outcome::Stuck | Outcome::Unproved(..) | Outcome::Cut => None,
    }
}

impl Checker<'_> {
    /// Judges a claim of any number of steps by taking them. One that takes too long gets no verdict.
    pub(super) fn judge_run(&self, at: usize) -> Option<Diagnostic> {
        let line = self.turn_to(at);
        let claim =
            line.claim().filter(|claim| line.is_plain_step && self.is_closure(&claim.goal))?;
        if claim.goal.inputs.iter().any(|input| self.has_hole(input)) {
            return None;
        }

        if claim.is_open() {
            return None;
        }
        match self.solver().reaches(&claim.goal.inputs, &claim.subgoal(self.semantics)) {
            Ok(true) => None,
            Ok(false) => Some(wrong(line.judgement, msg!("check-never-reached"))),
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
        let first = self.solver().tree(goal.clone(), usize::MAX);
        let is_claimed = |step: &Derivation| {
            ending_of(step).is_some_and(|it| self.endings_agree(&it, &claim.ending))
        };
        let unused = |step: &Derivation| line.rule.and_then(|named| self.unused_rule(named, step));
        if first.as_ref().is_ok_and(|first| is_claimed(first) && unused(first).is_none()) {
            return Ok(self.break_before(at, claim));
        }

        // A chain may take any rule that applies, and not only the first.
        let steps = self.solver().steps_as_said(&claim.subgoal(self.semantics), MAX_WAYS)?;
        let mut claimed: Vec<_> =
            first.iter().chain(&steps).filter(|step| is_claimed(step)).collect();
        claimed.sort_by_key(|step| unused(step).is_some());
        if let Some(step) = claimed.first() {
            return Ok(unused(step).or_else(|| self.break_before(at, claim)));
        }
        let first = first?;
        let steps = Search::exhaustive(&mut self.solver()).outcomes(goal).unwrap_or_default();
        let named = [&first].into_iter().chain(&steps).filter(|step| !step.outcome.is_stuck());
        let truth = named.min_by_key(|step| unused(step).is_some()).unwrap_or(&first).clone();
        let Some(ending) = ending_of(&truth) else {
            return Ok(Some(self.no_rule(line.judgement, goal)));
        };
        let [needed, found] =
            [&ending, &claim.ending].map(|ending| self.quote_ending(goal.judgement, ending));
        let error = wrong(line.judgement, msg!("check-step", needed = needed, found = found))
            .note(rules_of(&truth));
        // That is only for a hint, so it gets little work.
        let limits =
            Limits { max_work: self.budget.limits.max_work / 100, ..self.budget.limits.clone() };
        let budget = Budget { limits, ..self.budget.clone() };
        let mut solver = Solver::new(self.semantics, &budget);
        let steps =
            solver.fewest_steps(goal.clone(), &claim.subgoal(self.semantics), SKIPPED_STEPS);
        Ok(Some(match steps.ok().flatten().map(|steps| steps.len()) {
            Some(steps @ 2..) => error.hint(msg!("check-several-steps", steps = steps)),
            _ => self.with_difference(error, &ending, &claim.ending),
        }))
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
        let mut links =
            roots().filter(|line| line.assumed.is_empty()).filter_map(|line| line.claim());
        let is_case = |at: &usize| {
            self.lines[*at].parent.is_none() && self.turn_to(*at).claim().is_some_and(proves)
        };
        let cases: Vec<_> =
            (0..self.lines.len()).filter(is_case).map(|at| &*self.lines[at].assumed).collect();
        self.assumed.take();
        if cover_all(&cases)
            || (self.is_closure(&asked.goal) && links.any(extends_run))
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
