//! Runs a program by its small-step rules.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::context::{EvaluationContext, Neighbourhood, OpenCongruence};
use super::pattern::Rule;
use super::solver::{Query, Solution, Solver};
use super::{Derivation, Goal, Outcome, Semantics};
use crate::source::{Budget, Diagnostic, Span};
use crate::syntax::{Kind, Term};

/// How many configurations are kept to notice a repeat at once. Later ones are noticed within a few turns.
const REMEMBERED: usize = 100_000;
/// About how much memory a congruence takes while a run is inside it.
const FRAME_BYTES: usize = 160;

/// One step. Its derivation fails or is stuck if the run ends badly here.
pub struct Step {
    /// From 1.
    pub number: u64,
    pub derivation: Arc<Derivation>,
    /// The congruences that lead to `derivation` from the whole term, each with its uses in a row.
    /// There are none unless [`Stepper::narrow`] was called.
    pub outer: Vec<(Arc<Rule>, usize)>,
    /// The earlier step that gave this same configuration, or 0 for the start. The run then never ends.
    pub repeats: Option<u64>,
}

/// The steps of a run, one at a time and in constant memory.
pub struct Stepper<'a> {
    pub solver: Solver<'a>,
    /// The configuration, or the part of it that is inside `context`.
    goal: Goal,
    context: EvaluationContext,
    near: Option<Neighbourhood>,
    taken: u64,
    ended: bool,
    seen: FxHashMap<u128, u64>,
}

impl Semantics {
    /// The run that starts at the inputs of a `step` goal.
    pub fn steps<'a>(&'a self, start: Goal, budget: &'a Budget) -> Stepper<'a> {
        let seen = FxHashMap::from_iter([(start.digest(), 0)]);
        Stepper {
            solver: Solver::new(self, budget),
            goal: start,
            context: EvaluationContext::default(),
            near: None,
            taken: 0,
            ended: false,
            seen,
        }
    }

    /// A step's starting configuration with its redex made a term of its own, and that term, for [`crate::syntax::Printer::mark`].
    pub fn redex(&self, step: &Derivation) -> (Vec<Term>, Term) {
        let at = self.signature().judgements[step.goal.judgement].subject;
        let mut node = step;
        let mut path = Vec::new();
        while let Some(inner) =
            node.premises.iter().find(|premise| premise.goal.judgement == step.goal.judgement)
            && !self.is_final(&inner.goal.inputs)
            && find(&node.goal.inputs[at], &inner.goal.inputs[at], 4, &mut path)
        {
            node = inner;
        }
        let redex = node.goal.inputs[at].at(node.goal.inputs[at].span());
        let mut inputs = step.goal.inputs.clone();
        inputs[at] =
            path.into_iter().rfold(redex.clone(), |inner, (outer, position): (&Term, usize)| {
                with_child(outer, position, inner)
            });
        (inputs, redex)
    }
}

/// A term with one child changed. A list shares all that comes after that child.
fn with_child(outer: &Term, position: usize, child: Term) -> Term {
    let mut children: Vec<Term> = outer.children().take(position).cloned().collect();
    children.push(child);
    let mut lists = std::iter::successors(Some(outer), |list| match list.kind() {
        Kind::Cons(_, tail) => Some(tail),
        _ => None,
    });
    match lists.nth(position + 1) {
        Some(rest) => rest.clone().prepend(children),
        None => {
            children.extend(outer.children().skip(position + 1).cloned());
            outer.with_children(children)
        }
    }
}

/// Extends `path` with the way from `term` down to `part`, if that is near.
fn find<'t>(term: &'t Term, part: &Term, depth: usize, path: &mut Vec<(&'t Term, usize)>) -> bool {
    if let Some(position) = term.children().position(|child| child.is(part)) {
        path.push((term, position));
        return true;
    }
    depth > 0
        && term.children().enumerate().any(|(position, child)| {
            path.push((term, position));
            find(child, part, depth - 1, path) || path.pop().is_none()
        })
}

impl Stepper<'_> {
    /// The configuration that the next step starts from, or in a narrowed run the part in view.
    pub fn configuration(&self) -> &[Term] {
        &self.goal.inputs
    }

    /// Has a run that has not begun derive each step only near its redex, so that a step doesn't cost
    /// the depth of the program.
    pub fn narrow(&mut self, near: Neighbourhood) -> Result<(), Diagnostic> {
        self.near = Some(near);
        self.refocus()?;
        self.seen = FxHashMap::from_iter([(self.context.digest_with(&self.goal), 0)]);
        Ok(())
    }

    /// Brings the whole configuration into view, until the next step is taken.
    pub fn widen(&mut self) -> Result<(), Diagnostic> {
        self.goal = self.context.close(&mut self.solver, self.goal.clone())?;
        Ok(())
    }

    fn refocus(&mut self) -> Result<(), Diagnostic> {
        if let Some(near) = self.near {
            self.goal = self.context.refocus(&mut self.solver, self.goal.clone(), near)?;
        }
        Ok(())
    }

    pub fn taken(&self) -> u64 {
        self.taken
    }

    /// The next step, or none once the run is over. Its derivation is cut after `max_nodes` nodes, which ends the run.
    pub fn step(&mut self, max_nodes: usize) -> Result<Option<Step>, Diagnostic> {
        let semantics = self.solver.semantics;
        if self.ended || semantics.is_final(&self.goal.inputs) {
            return Ok(None);
        }
        (self.solver.recording, self.solver.nodes_left, self.solver.held_bytes) =
            (true, max_nodes, 0);
        let derivation = Arc::new(self.solver.derive(self.goal.clone())?);
        if derivation.outputs().is_none() && !self.context.is_empty() {
            // A rule further out may still apply, and an error is the whole term's.
            self.widen()?;
            return self.step(max_nodes);
        }

        let outer = self.context.rules().to_vec();
        let number = self.taken + 1;
        let mut repeats = None;
        match &derivation.outcome {
            Outcome::Holds(next) => {
                (self.goal.inputs, self.taken) = (next.clone(), number);
                self.refocus()?;
                let digest = self.context.digest_with(&self.goal);
                repeats = self.seen.get(&digest).copied();
                if self.seen.len() < REMEMBERED || number.is_power_of_two() {
                    self.seen.entry(digest).or_insert(number);
                }
            }
            // A language that names no final configurations ends wherever no rule applies.
            Outcome::Stuck if semantics.finals.is_empty() => return Ok(None),
            _ => self.ended = true,
        }
        Ok(Some(Step { number, derivation, outer, repeats }))
    }

    /// Takes up to `count` steps without their derivations, and stops short of one that fails or is stuck.
    ///
    /// Gives that step's derivation, which [`Stepper::step`] would find again in full.
    pub fn skip(&mut self, count: u64) -> Result<Option<Derivation>, Diagnostic> {
        let semantics = self.solver.semantics;
        self.widen()?;
        let until = self.taken.saturating_add(count);
        (self.solver.recording, self.solver.held_bytes) = (false, 0);
        let mut frames = Vec::new();
        let mut focus = Query { goal: self.goal.clone(), keeps: 0 };
        let mut place = Span::NONE;
        let mut enters = true;
        let mut bad = None;
        while self.taken < until && bad.is_none() && !self.ended {
            if semantics.is_final(&focus.goal.inputs) {
                let Some(frame) = frames.pop() else { break };
                focus = self.leave(frame, focus)?;
                continue;
            }
            let span = semantics.subject(&focus.goal).map_or(Span::NONE, Term::span);
            place = span.or(place);
            self.solver.held_bytes = frames.len() * FRAME_BYTES;
            let placed =
                |error: Diagnostic| if error.span.is_none() { error.at(place) } else { error };
            let mut derivation = match self.solver.search(focus.clone(), enters).map_err(placed)? {
                Solution::Inside(inner, rule, bindings) => {
                    frames.push((OpenCongruence { rule, bindings, span }, focus.keeps));
                    focus = inner;
                    continue;
                }
                Solution::Tail(..) => self.solver.solve(focus.clone()).map_err(placed)?,
                Solution::Derivation(derivation) => derivation,
            };
            match &mut derivation.outcome {
                Outcome::Holds(next) => {
                    (focus.goal.inputs, self.taken, enters) =
                        (std::mem::take(next), self.taken + 1, true)
                }
                // A rule further out may still apply, so this step is tried again from the top.
                Outcome::Stuck if !frames.is_empty() => {
                    (focus, enters) = (self.leave_all(&mut frames, focus)?, false)
                }
                outcome => {
                    if let Outcome::Fails(error) = outcome {
                        *error = Arc::new(placed(Diagnostic::clone(error)));
                    }
                    bad = Some(derivation);
                }
            }
        }
        self.goal = self.leave_all(&mut frames, focus)?.goal;
        self.refocus()?;
        Ok(bad
            .filter(|bad| !(matches!(bad.outcome, Outcome::Stuck) && semantics.finals.is_empty())))
    }

    fn leave_all(
        &mut self,
        frames: &mut Vec<(OpenCongruence, u32)>,
        focus: Query,
    ) -> Result<Query, Diagnostic> {
        frames.drain(..).try_rfold(focus, |inner, frame| self.leave(frame, inner))
    }

    /// Closes a congruence, which was applied to a task that must keep these maps.
    fn leave(
        &mut self,
        (frame, keeps): (OpenCongruence, u32),
        inner: Query,
    ) -> Result<Query, Diagnostic> {
        Ok(Query { goal: frame.close(&mut self.solver, inner.goal)?, keeps })
    }

    /// The whole run as one tree of about `max_nodes` nodes, joined by the rules of `closure`.
    pub fn join(
        &mut self,
        closure: usize,
        max_nodes: usize,
    ) -> Result<Arc<Derivation>, Diagnostic> {
        let semantics = self.solver.semantics;
        let start = Goal { judgement: closure, inputs: self.goal.inputs.clone() };
        let mut run: Option<Arc<Derivation>> = None;
        let mut left = max_nodes;
        let mut bytes = 0;
        while let Some(Step { derivation, .. }) = self.step(left)? {
            (left, bytes) =
                (self.solver.nodes_left.saturating_sub(2), bytes + 2 * self.solver.held_bytes);
            if bytes > self.solver.budget.limits.max_memory {
                return Err(self.solver.budget.out_of_memory());
            }
            run = Some(semantics.extended_run(&start, run, derivation));
        }
        Ok(run.unwrap_or_else(|| semantics.empty_run(start)))
    }
}
