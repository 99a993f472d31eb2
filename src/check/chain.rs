//! Chains of steps written without their premises, and what a file proves as a whole.

use std::sync::Arc;

use super::names::rules_of;
use super::{Checker, wrong};
use crate::rules::claim::{Claim, Claimed, is_hole};
use crate::rules::search::Search;
use crate::rules::solver::Solver;
use crate::rules::unknowns::cover_all;
use crate::rules::{Derivation, Goal, Joint, Outcome, Role, Rule};
use crate::source::{Budget, Diagnostic, Limits, Severity};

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
        let claim = line.claim().filter(|claim| {
            line.is_plain_step && !line.is_equation && self.is_closure(&claim.goal)
        })?;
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
        if line.is_equation {
            return Ok(self.judge_equation(at, claim));
        }
        if self.is_closure(goal) {
            return Ok(None);
        }
        let first = self.solver().tree(goal.clone(), usize::MAX);
        let is_claimed = |step: &Derivation| {
            ending_of(step).is_some_and(|it| self.endings_agree(&it, &claim.ending))
        };
        let unused = |step: &Derivation| line.rule.and_then(|named| self.unused_rule(named, step));
        let is_misnamed =
            |step: &Derivation| unused(step).is_some_and(|it| it.severity == Severity::Error);
        if let Some(first) = first.as_ref().ok().filter(|it| is_claimed(it) && !is_misnamed(it)) {
            return Ok(self.break_before(at, claim).or_else(|| unused(first)));
        }

        // A chain may take any rule that applies, and not only the first.
        let steps = self.solver().steps_as_said(&claim.subgoal(self.semantics), MAX_WAYS)?;
        let mut claimed: Vec<_> =
            first.iter().chain(&steps).filter(|step| is_claimed(step)).collect();
        claimed.sort_by_key(|step| is_misnamed(step));
        if let Some(step) = claimed.first() {
            return Ok(match is_misnamed(step) {
                true => unused(step),
                false => self.break_before(at, claim).or_else(|| unused(step)),
            });
        }
        let first = first?;
        let steps = Search::exhaustive(&mut self.solver()).outcomes(goal).unwrap_or_default();
        let named = [&first].into_iter().chain(&steps).filter(|step| !step.outcome.is_stuck());
        let truth = named.min_by_key(|step| is_misnamed(step)).unwrap_or(&first).clone();
        let Some(ending) = ending_of(&truth) else {
            return Ok(Some(self.no_rule(line.judgement, goal)));
        };
        let [needed, found] =
            [&ending, &claim.ending].map(|ending| self.quote_ending(goal.judgement, ending));
        let error = wrong(line.judgement, msg!("check-step", needed = needed, found = found))
            .note(rules_of(&truth))
            .about(truth.rule_names().last().unwrap_or_default());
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

    /// Judges `= M`, which must be the configuration before it.
    fn judge_equation(&self, at: usize, claim: &Claim) -> Option<Diagnostic> {
        let before = Claimed::Outputs(claim.goal.inputs.clone());
        (!self.endings_agree(&before, &claim.ending)).then(|| {
            let [needed, found] =
                [&before, &claim.ending].map(|it| self.quote_ending(claim.goal.judgement, it));
            let message = msg!("check-not-equal", needed = needed, found = found);
            let error = wrong(self.lines[at].judgement, message).about("");
            self.with_difference(error, &before, &claim.ending)
        })
    }

    /// Whether a line of `⇝*` is right by its shape: its premises, steps or runs, lead from its start to its end.
    pub(super) fn joins_premises(&self, at: usize, claim: &Claim) -> bool {
        let Some(step) = self.semantics.judgement(Role::Step) else { return false };
        if self.has_braces || !self.is_closure(&claim.goal) {
            return false;
        }
        let premises = &self.lines[at].premises;
        if premises.is_empty() {
            let goal = Goal { judgement: step, ..claim.goal.clone() };
            return self.is_lemma(at, &Claim { goal, ending: claim.ending.clone() });
        }
        let is_transitive = |rule: &Arc<Rule>| rule.written.joint == Some(Joint::Transitive);
        let is_misnamed = premises.len() == 1 && self.binding_name(at).is_some();
        if is_misnamed || !self.named_rules(at, claim.goal.judgement).any(is_transitive) {
            return false;
        }

        let mut unused: Vec<_> =
            premises.iter().map(|&premise| self.lines[premise].claim()).collect();
        let mut reached = Claimed::Outputs(claim.goal.inputs.clone());
        while let Claimed::Outputs(inputs) = &reached {
            let needed = Goal { judgement: claim.goal.judgement, inputs: inputs.clone() };
            let goes_on =
                |link: &Option<&Claim>| link.is_some_and(|it| self.serves(&it.goal, &needed));
            let Some(link) = unused.iter().position(goes_on).and_then(|at| unused.remove(at))
            else {
                break;
            };
            reached = link.ending.clone();
        }
        unused.is_empty() && self.endings_agree(&reached, &claim.ending)
    }

    /// Whether a written premise is the one that is needed. Outside braces, one step will do for a run.
    pub(super) fn serves(&self, written: &Goal, needed: &Goal) -> bool {
        let is_one_step = !self.has_braces
            && self.is_closure(needed)
            && Some(written.judgement) == self.semantics.judgement(Role::Step);
        (is_one_step || written.judgement == needed.judgement)
            && self.all_agree(&written.inputs, &needed.inputs)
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
