//! The congruences that a run is inside of, from the outside in.

use std::sync::Arc;

use super::pattern::{Bindings, Ending, Needed, Pattern, Plan, Premise, Rule};
use super::solver::{Solver, Stop};
use super::{Goal, Outcome};
use crate::source::{Diagnostic, Span};
use crate::syntax::Term;

/// A congruence whose part is being stepped.
pub struct OpenCongruence {
    pub rule: Arc<Rule>,
    pub bindings: Bindings,
    /// The place of the term that it was applied to.
    pub span: Span,
}

/// How much of the term around a redex must be seen: at least so many congruences, and so many nodes.
#[derive(Clone, Copy)]
pub struct Neighbourhood {
    pub levels: usize,
    pub nodes: usize,
}

/// What is around the part of a term that a run has in view.
#[derive(Default)]
pub struct EvaluationContext {
    /// Each congruence, with a digest of it and of those outside it.
    frames: Vec<(OpenCongruence, u128)>,
    /// Their rules, each with how many times in a row it is used.
    rules: Vec<(Arc<Rule>, usize)>,
}

impl OpenCongruence {
    /// Puts a part back into the term that it was taken from.
    pub fn close(mut self, solver: &mut Solver, inner: Goal) -> Result<Goal, Diagnostic> {
        let ([Premise::Judgement(needed)], Ending::Outputs(results)) =
            (&self.rule.premises[..], &self.rule.ending)
        else {
            return Ok(inner);
        };
        let stepped = Outcome::Holds(inner.inputs.clone());
        let taken_in = solver.accept(needed, &stepped, &mut self.bindings);
        match taken_in.and_then(|()| solver.build_all(results, &self.bindings, self.span)) {
            Ok(inputs) => Ok(Goal { judgement: inner.judgement, inputs }),
            Err(Stop::Halt(error)) => Err(error),
            Err(_) => Err(solver.semantics.no_rule(&inner)),
        }
    }

    /// The congruence that is sure to be tried first on a goal, and its part. It solves no premise.
    fn first(solver: &mut Solver, goal: &Goal) -> Option<(OpenCongruence, Goal)> {
        let semantics = solver.semantics;
        let subject = semantics.signature().judgements[goal.judgement].subject;
        let span = goal.inputs[subject].span();
        for rule in semantics.rules_for(goal.judgement, &goal.inputs) {
            if rule.plan != Plan::Compiled || rule.splits {
                return None;
            }
            let mut bindings = vec![None; rule.variables.len()];
            match solver.match_all(&rule.inputs, &goal.inputs, &mut bindings) {
                Ok(()) => {}
                Err(Stop::Undefined) => continue,
                Err(_) => return None,
            }

            let needed = plain_premise(rule, subject)?;
            let inputs = solver.build_all(&needed.inputs, &bindings, span).ok()?;
            if semantics.is_final(&inputs) {
                continue;
            }

            // What the part has would be out of date after a step, and closing brings it anew.
            for pattern in &needed.inputs {
                if let Pattern::Variable(variable) = pattern {
                    bindings[variable.index] = None;
                }
            }
            let part = Goal { judgement: goal.judgement, inputs };
            return Some((OpenCongruence { rule: rule.clone(), bindings, span }, part));
        }
        None
    }
}

/// The premise of a congruence whose part has the whole term's state, and may change it.
fn plain_premise(rule: &Rule, subject: usize) -> Option<&Needed> {
    let [Premise::Judgement(needed)] = &rule.premises[..] else { return None };
    let is_handed_on = |at| at == subject || needed.inputs[at] == rule.inputs[at];
    (rule.is_congruence && needed.keeps == 0 && (0..rule.inputs.len()).all(is_handed_on))
        .then_some(needed)
}

fn mix(sum: u128, digest: u128) -> u128 {
    sum.wrapping_mul(0x9e37_79b9_7f4a_7c15_f39c_c060_5ced_c835).rotate_left(64).wrapping_add(digest)
}

impl EvaluationContext {
    pub fn is_empty(&self) -> bool {
        self.frames.is_empty()
    }

    pub fn rules(&self) -> &[(Arc<Rule>, usize)] {
        &self.rules
    }

    /// A number that equal configurations share, if each was split by [`EvaluationContext::refocus`].
    pub fn digest_with(&self, part: &Goal) -> u128 {
        mix(self.digest(), part.digest())
    }

    fn digest(&self) -> u128 {
        self.frames.last().map_or(0, |(_, digest)| *digest)
    }

    /// Moves the view to the least part that has the next redex with its neighbourhood.
    ///
    /// That part depends on the configuration alone, and not on where the view was.
    pub fn refocus(
        &mut self,
        solver: &mut Solver,
        mut part: Goal,
        near: Neighbourhood,
    ) -> Result<Goal, Diagnostic> {
        let semantics = solver.semantics;
        let is_small =
            |part: &Goal| semantics.subject(part).is_none_or(|term| term.size() <= near.nodes);
        if self.is_empty() && is_small(&part) {
            return Ok(part);
        }

        while semantics.is_final(&part.inputs) {
            let Some(frame) = self.pop() else { return Ok(part) };
            part = frame.close(solver, part)?;
        }
        while let Some((frame, inner)) = OpenCongruence::first(solver, &part) {
            // A rule whose part is the whole term, or the state, could be entered for ever.
            let size = |goal: &Goal| semantics.subject(goal).map(Term::size);
            if size(&inner) >= size(&part) {
                break;
            }
            self.push(frame);
            part = inner;
        }

        let mut levels = 0;
        while (levels < near.levels || is_small(&part))
            && let Some(frame) = self.pop()
        {
            part = frame.close(solver, part)?;
            levels += 1;
        }
        Ok(part)
    }

    /// The whole configuration, which leaves this context empty.
    pub fn close(&mut self, solver: &mut Solver, part: Goal) -> Result<Goal, Diagnostic> {
        std::iter::from_fn(|| self.pop()).try_fold(part, |part, frame| frame.close(solver, part))
    }

    fn push(&mut self, frame: OpenCongruence) {
        let rule = mix(self.digest(), Arc::as_ptr(&frame.rule).addr() as u128);
        let digest = frame.bindings.iter().flatten().map(Term::digest).fold(rule, mix);
        match self.rules.last_mut() {
            Some((last, uses)) if Arc::ptr_eq(last, &frame.rule) => *uses += 1,
            _ => self.rules.push((frame.rule.clone(), 1)),
        }
        self.frames.push((frame, digest));
    }

    fn pop(&mut self) -> Option<OpenCongruence> {
        self.rules.pop_if(|(_, uses)| {
            *uses -= 1;
            *uses == 0
        });
        self.frames.pop().map(|(frame, _)| frame)
    }
}
