//! Finds steps that lead from one configuration to another, by any rules that apply.

use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::relation::{Subgoal, digest, with_holes};
use super::search::{Findings, Search, TreeBuilder};
use super::solver::Solver;
use super::{Derivation, Goal, Joint, Outcome, Role, Semantics};
use crate::source::{Code, Diagnostic};
use crate::syntax::Term;

/// About how much memory a step takes while it is kept.
const STEP_BYTES: usize = 1000;

impl Semantics {
    /// A number that configurations share if they are the same but for bound names.
    pub fn configuration_key(&self, configuration: &[Term]) -> u128 {
        match self.scopes.is_empty() && self.grammar().numerals.is_none() {
            true => digest(0, configuration),
            false => self.canonical(&Term::list(configuration.to_vec())).digest(),
        }
    }

    /// A node of one of the rules that join steps into a run.
    pub(super) fn joint(
        &self,
        joint: Joint,
        goal: Goal,
        outcome: Outcome,
        premises: Vec<Arc<Derivation>>,
    ) -> Arc<Derivation> {
        let rules = &self.by_judgement[goal.judgement];
        let mut node = Derivation::leaf(goal, outcome);
        node.rule = rules.iter().find(|rule| rule.written.joint == Some(joint)).cloned();
        node.premises = premises;
        Arc::new(node)
    }

    /// A run with one more step. `start` asks for the whole run.
    pub(super) fn extended_run(
        &self,
        start: &Goal,
        run: Option<Arc<Derivation>>,
        step: Arc<Derivation>,
    ) -> Arc<Derivation> {
        let outcome = step.outcome.clone();
        let own = Goal { judgement: start.judgement, inputs: step.goal.inputs.clone() };
        let last = self.joint(Joint::Step, own, outcome.clone(), vec![step]);
        match run {
            Some(before) => {
                self.joint(Joint::Transitive, start.clone(), outcome, vec![before, last])
            }
            None => last,
        }
    }

    pub(super) fn empty_run(&self, start: Goal) -> Arc<Derivation> {
        let outcome = Outcome::Holds(start.inputs.clone());
        self.joint(Joint::Reflexive, start, outcome, Vec::new())
    }
}

impl Solver<'_> {
    /// The derivation of a run that ends as a question says.
    pub(super) fn run_to(
        &mut self,
        start: Goal,
        question: &Subgoal,
    ) -> Result<Arc<Derivation>, Diagnostic> {
        let semantics = self.semantics;
        // A run that is not there may be long, so its steps are kept only once it is known to be.
        let is_there = self.reaches(&start.inputs, question)?;
        self.recording = true;
        let steps = is_there.then(|| self.steps_to(&start.inputs, question)).transpose()?;
        let Some(steps) = steps.flatten() else {
            let wanted: Vec<Term> =
                question.parts[start.inputs.len()..].iter().map(with_holes).collect();
            let wanted =
                if wanted.is_empty() { vec![Term::meta("?"); start.inputs.len()] } else { wanted };
            let error = Diagnostic::error(Code::STUCK, msg!("rules-never-reached"));
            return Ok(Arc::new(Derivation::leaf(
                start,
                Outcome::Unproved(wanted, Some(Arc::new(error))),
            )));
        };
        let run = steps
            .into_iter()
            .fold(None, |run, step| Some(semantics.extended_run(&start, run, step)));
        Ok(run.unwrap_or_else(|| semantics.empty_run(start)))
    }

    /// Whether some steps end as a question says.
    pub fn reaches(&mut self, start: &[Term], question: &Subgoal) -> Result<bool, Diagnostic> {
        self.recording = false;
        Ok(self.steps_to(start, question)?.is_some())
    }

    /// Steps that end as a question says: the run's own if it does, or else the fewest. The run's are kept only if recorded.
    fn steps_to(
        &mut self,
        start: &[Term],
        question: &Subgoal,
    ) -> Result<Option<Vec<Arc<Derivation>>>, Diagnostic> {
        let Some(judgement) = self.semantics.judgement(Role::Step) else { return Ok(None) };
        if self.fits(&Outcome::Holds(start.to_vec()), question)? {
            return Ok(Some(Vec::new()));
        }
        let start = Goal { judgement, inputs: start.to_vec() };
        let was_limited = self.limit_work();
        let mut found = self.steps_in_order(start.clone(), question);
        // A run that never ends may still have had a way out, as a term has that is not strongly normalising.
        let is_open = match &found {
            Ok(steps) => steps.is_none(),
            Err(error) => error.code != Code::INTERRUPTED && self.budget.check().is_ok(),
        };
        if is_open {
            self.renew_work(if found.is_ok() { 1 } else { 8 });
            found = match (self.fewest_steps(start, question, usize::MAX), found) {
                (Ok(None) | Err(_), Err(error)) if error.code == Code::UNKNOWN => Err(error),
                (other, _) => other,
            };
        }
        self.is_limited = was_limited;
        found
    }

    /// Up to `most` derivations of a step whose ending is given. That also says what a rule is to guess.
    pub fn steps_as_said(
        &mut self,
        step: &Subgoal,
        most: usize,
    ) -> Result<Vec<Arc<Derivation>>, Diagnostic> {
        let mut builder = TreeBuilder::new(self.semantics, &step.parts);
        match Search::exhaustive(self).find(step, most) {
            Findings { theorems, limit: Some(limit) } if theorems.is_empty() => Err(limit),
            findings => Ok(findings.theorems.iter().map(|theorem| builder.root(theorem)).collect()),
        }
    }

    fn steps_in_order(
        &mut self,
        start: Goal,
        question: &Subgoal,
    ) -> Result<Option<Vec<Arc<Derivation>>>, Diagnostic> {
        let mut seen = FxHashSet::from_iter([start.digest()]);
        let mut steps = Vec::new();
        let mut goal = start;
        self.nodes_left = usize::MAX;
        loop {
            let step = Arc::new(self.derive(goal.clone())?);
            steps.extend(self.recording.then(|| step.clone()));
            if self.fits(&step.outcome, question)? {
                return Ok(Some(steps));
            }
            let Some(next) = step.outputs() else { return Ok(None) };
            goal.inputs = next.to_vec();
            if !seen.insert(goal.digest()) {
                return Ok(None);
            }
            self.held_bytes += 2 * size_of::<u128>();
        }
    }

    /// The fewest steps, by any rules, that end as a question says.
    pub fn fewest_steps(
        &mut self,
        start: Goal,
        question: &Subgoal,
        most: usize,
    ) -> Result<Option<Vec<Arc<Derivation>>>, Diagnostic> {
        let semantics = self.semantics;
        self.held_bytes = 0;
        let mut seen = FxHashSet::from_iter([semantics.configuration_key(&start.inputs)]);
        // Each step, with the step before it.
        let mut taken: Vec<(Arc<Derivation>, Option<usize>)> = Vec::new();
        let mut pending = VecDeque::from([(start, None, 0)]);
        let mut search = Search::new(self);
        search.names_from = Some(Rc::new(question.clone()));
        while let Some((goal, before, length)) = pending.pop_front().filter(|it| it.2 < most) {
            for step in search.outcomes(&goal)? {
                if search.solver.fits(&step.outcome, question)? {
                    let earlier = std::iter::successors(before, |&at: &usize| taken[at].1);
                    let mut steps: Vec<_> =
                        [step].into_iter().chain(earlier.map(|at| taken[at].0.clone())).collect();
                    steps.reverse();
                    return Ok(Some(steps));
                }
                let Some(next) = step.outputs() else { continue };
                search.solver.spend(next.iter().map(Term::size).sum::<usize>().min(10_000))?;
                if seen.insert(semantics.configuration_key(next)) {
                    pending.push_back((
                        Goal { inputs: next.to_vec(), ..goal },
                        Some(taken.len()),
                        length + 1,
                    ));
                    search.solver.held_bytes += STEP_BYTES;
                    taken.push((step, before));
                }
            }
        }
        Ok(None)
    }
}
