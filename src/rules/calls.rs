//! Goals that the solver is asked as a whole: a function's value, a predicate, or a goal's tree.

use std::sync::Arc;

use super::solver::{Solver, Stop};
use super::{Derivation, Goal, JudgementKind, Outcome};
use crate::source::{Code, Diagnostic, Message};
use crate::syntax::Term;

impl Solver<'_> {
    /// A function's value.
    pub fn call(&mut self, function: usize, inputs: Vec<Term>) -> Result<Term, Stop> {
        let obligations = self.obligations;
        let outputs = self.unrecorded(Goal { judgement: function, inputs })?;
        // A value can't carry an obligation with it.
        outputs
            .into_iter()
            .next()
            .filter(|_| self.obligations == obligations)
            .ok_or(Stop::Undefined)
    }

    /// Whether a predicate holds.
    pub(super) fn holds(&mut self, goal: Goal) -> Result<bool, Stop> {
        match self.unrecorded(goal) {
            Err(Stop::Undefined) => Ok(false),
            other => other.map(|_| true),
        }
    }

    /// The outputs of a goal whose working is no part of any derivation.
    fn unrecorded(&mut self, goal: Goal) -> Result<Vec<Term>, Stop> {
        let recording = std::mem::replace(&mut self.recording, false);
        let derivation = self.derive(goal);
        self.recording = recording;
        match derivation.map(|mut it| std::mem::replace(&mut it.outcome, Outcome::Stuck)) {
            Ok(Outcome::Holds(outputs)) => Ok(outputs),
            Ok(outcome) if outcome.is_stuck() => Err(Stop::Undefined),
            Ok(outcome) => Err(Stop::Ended(outcome)),
            Err(error) if error.code == Code::UNKNOWN => Err(Stop::Undefined),
            Err(error) => Err(Stop::Halt(error)),
        }
    }

    /// Says for which state or number a side condition was last found false.
    pub fn take_counterexample(&mut self) -> Option<Message> {
        let value = self.counterexample.take()?;
        Some(msg!("rules-counterexample", value = self.semantics.grammar().print(&value, 200)))
    }

    /// A goal's derivation, cut after about `max_nodes` nodes. It is an error only if a limit is reached.
    pub fn tree(&mut self, goal: Goal, max_nodes: usize) -> Result<Arc<Derivation>, Diagnostic> {
        let semantics = self.semantics;
        let is_run =
            semantics.signature().judgements[goal.judgement].kind == JudgementKind::Closure;
        let Some(step) = semantics.step.filter(|_| is_run) else {
            (self.recording, self.nodes_left) = (true, max_nodes);
            return self.derive(goal).map(Arc::new);
        };
        let mut stepper =
            semantics.steps(Goal { judgement: step, inputs: goal.inputs }, self.budget);
        std::mem::swap(&mut stepper.solver.assumptions, &mut self.assumptions);
        let run = stepper.join(goal.judgement, max_nodes);
        std::mem::swap(&mut stepper.solver.assumptions, &mut self.assumptions);
        run
    }
}
