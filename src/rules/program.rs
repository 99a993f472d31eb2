//! What the rules do with a whole program: desugar it, type it, and evaluate it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::claim::ClaimReader;
use super::relation::store::is_absent;
use super::solver::{MapTrace, Solver};
use super::{Derivation, Goal, JudgementKind, Semantics, form, sugar};
use crate::source::{Budget, Code, Diagnostic, Limits, Span, deep};
use crate::syntax::{Grammar, Map, Production, SortId, SortKind, Term};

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

    /// The goal that asks a role's question about a term. Its state is `state`, and any other maps are empty.
    pub fn goal(&self, role: Role, subject: &Term, state: &Map) -> Result<Goal, Diagnostic> {
        let error = |message| Diagnostic::error(Code::USAGE, message);
        let judgement = self.judgement(role).ok_or_else(|| {
            let labelled = self.no_single_run().filter(|_| role == Role::Step);
            labelled.unwrap_or_else(|| error(msg!("rules-no-such-judgement", name = role.name())))
        })?;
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
        self.check_runnable(judgement)?;
        let initial = self.initial(judgement, subject)?;
        let input = |(at, &sort): (usize, &SortId)| {
            let empty = || self.signature().empty(self.grammar(), sort);
            let given = initial.as_ref().map(|side| side.args()[at].clone());
            let input =
                given.or_else(|| if at == shape.subject { Some(subject.clone()) } else { empty() });
            let input = input.ok_or_else(|| {
                error(msg!("rules-cannot-start", name = &shape.name))
                    .hint(msg!("rules-cannot-start-hint"))
            })?;
            let Some(first) = input.as_map().filter(|_| self.state_of(judgement) == Some(at))
            else {
                return Ok(input);
            };
            let entries = first.entries().into_iter().chain(state.entries());
            Ok(Term::map(entries.fold(state.emptied(), |map, (key, value)| map.with(key, value))))
        };
        let inputs =
            shape.inputs.iter().enumerate().map(input).collect::<Result<_, Diagnostic>>()?;
        Ok(Goal { judgement, inputs })
    }

    /// Which input of a judgement is its state: the first map from names to integers, or else the first map.
    pub fn state_of(&self, judgement: usize) -> Option<usize> {
        let inputs = &self.signature().judgements[judgement].inputs;
        let kinds = || inputs.iter().map(|&sort| self.grammar().sorts[sort].kind);
        let numbers = SortKind::Map { key: Grammar::NAMES, value: Grammar::NUMBERS };
        let any_map = || kinds().position(|kind| matches!(kind, SortKind::Map { .. }));
        kinds().position(|kind| kind == numbers).or_else(any_map)
    }

    /// The inputs that a definition's `initial` line gives a program, if they are this judgement's.
    fn initial(&self, judgement: usize, program: &Term) -> Result<Option<Term>, Diagnostic> {
        fn with_program(term: &Term, program: &Term) -> Term {
            match term.as_meta() {
                Some(_) => Term::node(form::GIVEN, [program.clone()]),
                None => term.map_parts(|part| with_program(part, program)).at(Span::NONE),
            }
        }
        let shapes = &self.signature().judgements;
        let own = self.step.or(self.judgement(Role::Eval));
        let runs = [Role::Step, Role::Run, Role::Eval]
            .iter()
            .any(|&it| self.judgement(it) == Some(judgement));
        let fits = runs && own.is_some_and(|own| shapes[own].inputs == shapes[judgement].inputs);
        let Some((side, place)) = self.book().initial.as_ref().filter(|_| fits) else {
            return Ok(None);
        };

        let budget = Limits::default().start();
        let inputs = ClaimReader::new(self, &budget).meaning(&with_program(side, program));
        inputs.map(Some).map_err(|error| place.locate(error))
    }

    /// A goal's derivation, cut after about `max_nodes` nodes. It is an error only if a limit is reached.
    pub fn derive(
        &self,
        goal: Goal,
        budget: &Budget,
        max_nodes: usize,
    ) -> Result<Arc<Derivation>, Diagnostic> {
        Solver::new(self, budget).tree(goal, max_nodes)
    }

    /// The output that a goal is for: the first that is no map or context, or else the first.
    fn result(&self, solver: &mut Solver, goal: Goal) -> Result<(Term, SortId), Diagnostic> {
        let derivation = solver.derive(goal)?;
        let Some(outputs) = derivation.outputs() else {
            return Err(self.fault(&derivation).unwrap_or_else(|| self.no_rule(&derivation.goal)));
        };
        let sorts = &self.signature().judgements[derivation.goal.judgement].outputs;
        let is_result = |(output, &sort): (&Term, &SortId)| {
            output.as_map().is_none()
                && self.signature().context(sort).is_none()
                && !is_absent(output)
        };
        let at = outputs.iter().zip(sorts).position(is_result);
        let at = at.or_else(|| outputs.iter().position(|output| !is_absent(output)));
        let no_output = || Diagnostic::error(Code::DEFINITION, msg!("rules-no-output"));
        at.map(|at| (outputs[at].clone(), sorts[at])).ok_or_else(no_output)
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
            (Some(step), _) if step.has_other_forms => step.forms[1..].iter().all(|form| {
                let sorts: Vec<SortId> =
                    form.iter().filter_map(|it| Some(it.slot()?.sort)).collect();
                sorts.iter().skip(step.inputs.len()).all(is_map)
            }),
            (Some(step), _) => {
                step.outputs.iter().any(is_map)
                    && self.finals.len() <= 1
                    && self.finals.iter().all(|form| form.patterns[step.subject].is_constant())
            }
            (None, eval) => eval.is_some_and(|eval| eval.outputs.iter().all(is_map)),
        }
    }

    /// With no `final` line, a run whose store holds terms gives its last term, unless that is a mere word.
    fn ends_in_value(&self, step: usize, last: &[Term]) -> bool {
        let shape = &self.signature().judgements[step];
        let kind = self.state_of(step).map(|at| self.grammar().sorts[shape.inputs[at]].kind);
        self.finals.is_empty()
            && matches!(kind, Some(SortKind::Map { value, .. }) if value == shape.inputs[shape.subject])
            && !last[shape.subject].args().is_empty()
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
            self.no_single_run().map_or(Ok(()), Err)?;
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
                    .filter(|_| self.answers_with_state() && !self.ends_in_value(step, last));
                let at = state.unwrap_or(shape.subject);
                // The part of another form of result that has no place in a configuration.
                let other = last[at].args().first().filter(|_| is_absent(&last[at]));
                let present =
                    last.iter().position(|it| !is_absent(it)).filter(|_| is_absent(&last[at]));
                let at = present.filter(|_| other.is_none()).unwrap_or(at);
                (other.unwrap_or(&last[at]).clone(), shape.outputs[at])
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
