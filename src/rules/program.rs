//! What the rules do with a whole program: desugar it, type it, and evaluate it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::solver::{MapTrace, Solver};
use super::{Derivation, Goal, JudgementKind, Semantics, sugar};
use crate::source::{Budget, Code, Diagnostic, deep};
use crate::syntax::{Map, Production, SortId, SortKind, Term};

/// The judgements that paso itself starts, which a definition marks by their names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// `desugar`
    Desugar,
    /// `typing`
    Typing,
    /// `eval`: big-step evaluation.
    Eval,
    /// `step`
    Step,
    /// `step`'s closure: the whole run.
    Run,
}

/// What a program gives.
pub struct Evaluated {
    /// A value, or a map if the program's result is its final state.
    pub value: Term,
    pub sort: SortId,
    /// The program's type and that type's sort, if the language has types.
    pub typing: Option<(Term, SortId)>,
}

impl Role {
    pub fn name(self) -> &'static str {
        match self {
            Role::Desugar => "desugar",
            Role::Typing => "typing",
            Role::Eval => "eval",
            Role::Step | Role::Run => "step",
        }
    }
}

impl Semantics {
    pub fn judgement(&self, role: Role) -> Option<usize> {
        match role {
            Role::Run => self.signature().of_kind(JudgementKind::Closure),
            _ => self.signature().named(role.name()),
        }
    }

    /// What to derive of a program when nothing else is asked for: the first that the definition declares.
    pub fn usual_role(&self) -> Option<Role> {
        let declared = [Role::Typing, Role::Eval, Role::Run]
            .into_iter()
            .filter_map(|role| Some((self.judgement(role)?, role)));
        declared.min_by_key(|(judgement, _)| *judgement).map(|(_, role)| role)
    }

    /// The goal that asks a role's question about a term. Its first map is `state`, and any others are empty.
    pub fn goal(&self, role: Role, subject: &Term, state: &Map) -> Result<Goal, Diagnostic> {
        let error = |message| Diagnostic::error(Code::USAGE, message);
        let judgement = self
            .judgement(role)
            .ok_or_else(|| error(msg!("rules-no-such-judgement", name = role.name())))?;
        self.goal_of(judgement, subject, state)
    }

    /// Like [`Semantics::goal`], for any judgement.
    pub fn goal_of(
        &self,
        judgement: usize,
        subject: &Term,
        state: &Map,
    ) -> Result<Goal, Diagnostic> {
        let error = |message| Diagnostic::error(Code::USAGE, message);
        let shape = &self.signature().judgements[judgement];
        let mut state = Some(state.clone());
        let input = |(at, &sort): (usize, &SortId)| match self.grammar().sorts[sort].kind {
            _ if at == shape.subject => Ok(subject.clone()),
            SortKind::Map { .. } => Ok(Term::map(state.take().unwrap_or_default())),
            _ => Err(error(msg!("rules-cannot-start", name = &shape.name))
                .hint(msg!("rules-cannot-start-hint"))),
        };
        Ok(Goal {
            judgement,
            inputs: shape.inputs.iter().enumerate().map(input).collect::<Result<_, _>>()?,
        })
    }

    /// A goal's derivation, cut after about `max_nodes` nodes. It is an error only if a limit is reached.
    pub fn derive(
        &self,
        goal: Goal,
        budget: &Budget,
        max_nodes: usize,
    ) -> Result<Arc<Derivation>, Diagnostic> {
        if let Some(step) = self.step.filter(|_| Some(goal.judgement) == self.judgement(Role::Run))
        {
            return self
                .steps(Goal { judgement: step, inputs: goal.inputs }, budget)
                .join(goal.judgement, max_nodes);
        }
        let mut solver = Solver::new(self, budget);
        (solver.recording, solver.nodes_left) = (true, max_nodes);
        solver.derive(goal).map(Arc::new)
    }

    /// The output that a goal is for: the first that is not a map, or else the first.
    fn result(&self, solver: &mut Solver, goal: Goal) -> Result<(Term, SortId), Diagnostic> {
        let derivation = solver.derive(goal)?;
        let Some(outputs) = derivation.outputs() else {
            return Err(self.fault(&derivation).unwrap_or_else(|| self.no_rule(&derivation.goal)));
        };
        let at = outputs.iter().position(|output| output.as_map().is_none()).unwrap_or(0);
        Ok((
            outputs[at].clone(),
            self.signature().judgements[derivation.goal.judgement].outputs[at],
        ))
    }

    /// A program with its `sugar` rules applied, which is what the `desugar` judgement starts from.
    pub fn expand_sugar(&self, program: &Term, budget: &Budget) -> Result<Term, Diagnostic> {
        sugar::expand(self, program, budget)
    }

    /// A program without sugar of either kind, and the sort to print it as.
    pub fn desugar(&self, program: &Term, budget: &Budget) -> Result<(Term, SortId), Diagnostic> {
        let program = self.expand_sugar(program, budget)?;
        match self.judgement(Role::Desugar) {
            Some(_) => self.result(
                &mut Solver::new(self, budget),
                self.goal(Role::Desugar, &program, &Map::default())?,
            ),
            None => Ok((program, self.signature().program)),
        }
    }

    /// The type of a desugared program and that type's sort, if the language has types.
    pub fn type_of(
        &self,
        core: &Term,
        budget: &Budget,
    ) -> Result<Option<(Term, SortId)>, Diagnostic> {
        let typing = |_| {
            self.result(
                &mut Solver::new(self, budget),
                self.goal(Role::Typing, core, &Map::default())?,
            )
        };
        self.judgement(Role::Typing).map(typing).transpose()
    }

    /// Whether a program's result is its final state, as when every run ends in `skip`.
    pub fn answers_with_state(&self) -> bool {
        let is_map =
            |&sort: &SortId| matches!(self.grammar().sorts[sort].kind, SortKind::Map { .. });
        let shape = |judgement: usize| &self.signature().judgements[judgement];
        match (self.step.map(shape), self.judgement(Role::Eval).map(shape)) {
            (Some(step), _) => {
                step.outputs.iter().any(is_map)
                    && self.finals.len() <= 1
                    && self.finals.iter().all(|form| form.patterns[step.subject].is_constant())
            }
            (None, eval) => eval.is_some_and(|eval| eval.outputs.iter().all(is_map)),
        }
    }

    /// A result with numerals for its towers of successors, except under a binder, where they are as written.
    fn with_short_numerals(&self, value: &Term, done: &mut FxHashMap<Term, Term>) -> Term {
        let is_binder = |production: &Production| {
            !production.binders.is_empty()
                && production.constructor().is_some_and(|name| name.as_str() == value.constructor())
        };
        if self.grammar().numerals.is_none() || self.grammar().productions.iter().any(is_binder) {
            return value.clone();
        }
        if let Some(known) = done.get(value) {
            return known.clone();
        }
        let value = self.shortened(value);
        let short = value.with_children(
            value.children().map(|part| deep(|| self.with_short_numerals(part, done))).collect(),
        );
        done.insert(value, short.clone());
        short
    }

    /// Runs a program by its small-step rules, or by its big-step ones if it has no others.
    ///
    /// `trace` is told of each assignment, if the program's result is a state.
    pub fn run<'a>(
        &'a self,
        program: &Term,
        state: &Map,
        budget: &'a Budget,
        trace: Option<&'a mut MapTrace<'a>>,
    ) -> Result<Evaluated, Diagnostic> {
        let (core, _) = self.desugar(program, budget)?;
        let typing = self.type_of(&core, budget)?;
        if self.step.or(self.judgement(Role::Eval)).is_none() {
            return Err(Diagnostic::error(Code::DEFINITION, msg!("rules-cannot-run"))
                .hint(msg!("definition-no-arrow-hint")));
        }
        let trace = trace.filter(|_| self.answers_with_state());
        let (value, sort) = match self.step {
            Some(step) => {
                let mut stepper = self.steps(self.goal(Role::Step, &core, state)?, budget);
                stepper.solver.trace = trace;
                if let Some(error) = stepper.skip(u64::MAX)?.and_then(|last| self.fault(&last)) {
                    return Err(error);
                }
                let last = stepper.configuration();
                let shape = &self.signature().judgements[step];
                let state = last
                    .iter()
                    .position(|term| term.as_map().is_some())
                    .filter(|_| self.answers_with_state());
                let at = state.unwrap_or(shape.subject);
                (last[at].clone(), shape.outputs[at])
            }
            None => {
                let mut solver = Solver::new(self, budget);
                solver.trace = trace;
                self.result(&mut solver, self.goal(Role::Eval, &core, state)?)?
            }
        };
        Ok(Evaluated {
            value: self.with_short_numerals(&value, &mut FxHashMap::default()),
            sort,
            typing,
        })
    }
}
