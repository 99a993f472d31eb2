//! What the solver does with a rule that is not compiled: it takes the first way through it, by unification.

use std::rc::Rc;
use std::sync::Arc;

use super::relation::{
    Agenda, Application, Candidates, Oracle, ProvedPremise, Subgoal, Support, Theorem,
};
use super::search::{Search, TreeBuilder};
use super::solver::{Query, Solved, Solver, Stop};
use super::{Derivation, Goal, Outcome, Rule};
use crate::source::Diagnostic;
use crate::syntax::Term;

/// How large a value is made up for a metavariable that a premise's search left open.
const GUESS_DEPTH: u32 = 4;

struct InOrder<'s, 'a> {
    solver: &'s mut Solver<'a>,
    task: &'s Query,
    solved: &'s mut Solved,
    found: Option<Theorem>,
    /// The premise that was solved last, with those before it.
    latest: Vec<Arc<Derivation>>,
}

impl<'a> Oracle<'a> for InOrder<'_, 'a> {
    fn solver(&mut self) -> &mut Solver<'a> {
        self.solver
    }

    fn answer(&mut self, premise: &Subgoal, agenda: &Agenda) -> Result<Candidates, Stop> {
        let semantics = self.solver.semantics;
        let outputs = &premise.parts[premise.inputs(semantics).len()..];
        let is_function = semantics.is_function_for(
            premise.judgement,
            outputs.iter().any(|it| it.as_variable().is_none()),
        );
        let Some(goal) = premise.goal(semantics).filter(|_| is_function) else {
            let first = Search::new(self.solver).find(premise, 1).first()?;
            return Ok(Candidates {
                theorems: first.into_iter().collect(),
                ..Candidates::default()
            });
        };
        let shape = &semantics.signature().judgements[goal.judgement];
        let is_kept = |(input, output): (&Term, &Term)| {
            shape.input_side == shape.output_side && input == output && input.as_map().is_some()
        };
        let kept = goal.inputs.iter().zip(outputs).map(is_kept);
        let keeps = kept.enumerate().map(|(at, is_kept)| u32::from(is_kept) << at).sum();
        // The empty context in `E[t] → E[t']` asks what is to be answered.
        if goal == self.task.goal && keeps == self.task.keeps {
            return Ok(Candidates::default());
        }

        let derived = |it: &ProvedPremise| match &it.theorem.support {
            Support::Derived(derivation) => Some(derivation.clone()),
            _ => None,
        };
        self.latest = agenda.proved.iter().filter_map(derived).collect();
        let derivation = self.solver.shared(Query { goal, keeps }, self.solved, &self.latest)?;
        self.latest.push(derivation.clone());
        let is_expected = match (&derivation.outcome, &premise.fails) {
            (Outcome::Fails(error), Some(code))
                if code.as_ref().is_none_or(|it| *it == error.code) =>
            {
                true
            }
            (Outcome::Fails(_) | Outcome::Cut, _) => {
                return Err(Stop::Ended(derivation.outcome.clone()));
            }
            (_, fails) => fails.is_none(),
        };
        let theorem = Theorem::derived(derivation).filter(|_| is_expected);
        Ok(Candidates {
            theorems: theorem.map(Rc::new).into_iter().collect(),
            ..Candidates::default()
        })
    }

    fn accept(&mut self, application: &Application, agenda: &Agenda) -> Result<bool, Stop> {
        let theorem = application.theorem(agenda);
        let (inputs, outputs) = theorem.parts.split_at(self.task.goal.inputs.len());
        let is_kept =
            |(at, output): (usize, &Term)| self.task.keeps >> at & 1 == 0 || *output == inputs[at];
        if outputs.iter().enumerate().all(is_kept) {
            self.found = Some(theorem);
        }
        Ok(self.found.is_some())
    }

    fn goes_in_order(&self) -> bool {
        true
    }
}

impl<'a> Solver<'a> {
    /// The node that a rule gives for a task. It is stuck if the rule gets only part of the way.
    pub(super) fn unify_with(
        &mut self,
        rule: &Arc<Rule>,
        task: &Query,
        solved: &mut Solved,
    ) -> Result<Option<Derivation>, Diagnostic> {
        let semantics = self.semantics;
        let mut goal = semantics.subgoal(&task.goal);
        let variables = goal.parts.len() - task.goal.inputs.len();
        if rule.written.failure.is_some() {
            goal = goal.failing(semantics);
        }
        let mut application = Application::new(semantics, Some(rule), &goal, variables);
        (application.labels, application.explains, application.passes_errors) = (true, true, false);
        let mut oracle = InOrder { solver: self, task, solved, found: None, latest: Vec::new() };
        let ended = application.apply(&mut oracle, GUESS_DEPTH);

        let mut builder = TreeBuilder::new(semantics, &task.goal.inputs);
        let mut node = |theorem: &Theorem| {
            let values = builder.values(theorem, Vec::new());
            builder.node(theorem, &values)
        };
        let shortfall = application.shortfall.filter(|it| it.task.stage > 0);
        Ok(match (ended, oracle.found, shortfall) {
            (Err(Stop::Halt(error)), ..) => return Err(error),
            (Err(Stop::Ended(outcome)), ..) => {
                let mut ended = Derivation::leaf(task.goal.clone(), outcome);
                (ended.rule, ended.premises) = (Some(rule.clone()), oracle.latest);
                Some(ended)
            }
            (_, Some(theorem), _) => Some(node(&theorem)),
            (_, None, Some(shortfall)) => {
                let mut stuck = node(&shortfall.partial);
                let asked = shortfall.partial.pending.first().and_then(Subgoal::of_task);
                let is_it = |it: &&(u32, Arc<Derivation>)| {
                    asked.as_ref().and_then(|asked| asked.goal(semantics)).as_ref()
                        == Some(&it.1.goal)
                };
                stuck.premises.extend(oracle.solved.iter().find(is_it).map(|it| it.1.clone()));
                stuck.outcome = Outcome::Stuck;
                stuck.reached = shortfall.task.line(rule).unwrap_or(rule.lines.len());
                Some(stuck)
            }
            (_, None, None) => None,
        })
    }

    /// The first derivation that a search finds for a goal whose rules must guess.
    pub(super) fn guess(&mut self, goal: Goal) -> Result<Derivation, Diagnostic> {
        let semantics = self.semantics;
        let question = semantics.subgoal(&goal);
        let mut search = Search::new(self);
        let mut first = search.find(&question, 1).first()?;
        if first.is_none() && semantics.has_errors {
            first = search.find(&question.failing(semantics), 1).first()?;
        }
        Ok(match first {
            Some(theorem) => {
                Arc::unwrap_or_clone(TreeBuilder::new(semantics, &goal.inputs).root(&theorem))
            }
            None if Some(goal.judgement) == semantics.step => {
                Derivation::leaf(goal, Outcome::Stuck)
            }
            None => search.explain(&question),
        })
    }
}
