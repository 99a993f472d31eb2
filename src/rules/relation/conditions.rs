//! The tasks that can be done without a choice, once enough is known.

use dashu_base::DivRem;

use super::store::{is_absent, rewrite, variables_of};
use super::task::{self, *};
use super::{Agenda, Application, Candidates, Oracle, Subgoal};
use crate::rules::arithmetic::{Arithmetic, Comparison};
use crate::rules::collection::{self, is_shaped, spine};
use crate::rules::operation::Operation;
use crate::rules::pattern::Range;
use crate::rules::solver::{Solver, Stop};
use crate::rules::substitute::use_of;
use crate::rules::{Goal, form};
use crate::source::deep;
use crate::syntax::{Kind, Term};

/// What comes of a task that does not fail.
pub enum Progress {
    /// More must be known first, or there is a choice to make.
    Waits,
    /// It is done, but for these tasks.
    Leaves(Vec<Term>),
}

pub(super) fn holds(answer: bool) -> Result<Progress, Stop> {
    if answer { Ok(Progress::Leaves(Vec::new())) } else { Err(Stop::Undefined) }
}

fn are_closed(terms: &[Term]) -> bool {
    !terms.iter().any(Term::is_open)
}

/// Whether a list or a context has a known number of items.
pub(super) fn has_length(list: &Term) -> bool {
    !list.is_open() || spine(list).0.as_variable().is_none()
}

/// Finds out whether some side conditions can hold.
struct Probe<'s, 'a> {
    solver: &'s mut Solver<'a>,
    /// Some way through them still waits for a value.
    is_undecided: bool,
}

impl<'a> Oracle<'a> for Probe<'_, 'a> {
    fn solver(&mut self) -> &mut Solver<'a> {
        self.solver
    }

    fn answer(&mut self, _: &Subgoal, _: &Agenda) -> Result<Candidates, Stop> {
        Ok(Candidates::default())
    }

    fn accept(&mut self, _: &Application, agenda: &Agenda) -> Result<bool, Stop> {
        self.is_undecided |= !agenda.tasks.is_empty();
        Ok(agenda.tasks.is_empty())
    }
}

impl Application<'_> {
    /// Does a task if it can. One that fails is [`Stop::Undefined`].
    pub(super) fn condition(
        &mut self,
        task: &Term,
        oracle: &mut dyn Oracle,
    ) -> Result<Progress, Stop> {
        match task.parts() {
            (UNIFY, [a, b]) => return holds(self.store.unify(a, b, oracle.solver())?),
            (REPEAT, [families, ..]) => {
                let families: Vec<Term> = families.items().cloned().collect();
                let known =
                    families.iter().map(|it| self.store.shallow(it)).find(|it| it.is_list());
                return Ok(match known.map(|list| matches!(list.kind(), Kind::Nil)) {
                    Some(is_empty) => Progress::Leaves(self.unrolled(task, is_empty)),
                    None => Progress::Waits,
                });
            }
            (form::OTHERWISE, _) => return self.otherwise(oracle),
            _ => {}
        }
        let parts = self.store.resolve_all(task.args());
        let solver = oracle.solver();
        solver.spend(1)?;
        match (task.constructor(), &parts[..]) {
            (IS, [result, operation]) => self.compute(result, operation, solver),
            (IN_SUBSET, [term, subset]) if !term.is_open() => {
                let range = Range::Subset(task::number(subset));
                let mut members = term.items().chain((!term.is_list()).then_some(term));
                let outsider = members.find(|it| !self.semantics.is_in(range, it));
                outsider
                    .iter()
                    .filter(|it| it.has_unknown())
                    .for_each(|it| solver.doubt_range(range, it));
                holds(outsider.is_none())
            }
            (PRESENT, [term]) if term.as_variable().is_none() => holds(!is_absent(term)),
            (APPEND, [whole, front, back]) if has_length(front) => {
                Ok(Progress::Leaves(vec![unify(whole, &back.clone().prepend(spine(front).1))]))
            }
            (DECOMPOSE, [whole, context, part, _]) if !context.is_open() => Ok(Progress::Leaves(
                vec![unify(whole, &plugged(context, part).ok_or(Stop::Undefined)?)],
            )),
            (NEVER, [locals, tasks]) => match self.test(locals, tasks, solver)? {
                Some(answer) => holds(!answer),
                None => Ok(Progress::Waits),
            },
            (TRUTH, [locals, tasks, result]) => {
                let booleans = self.semantics.book().booleans.as_ref().ok_or(Stop::Undefined)?;
                let answer = self.test(locals, tasks, solver)?;
                let told = |answer: bool| vec![unify(result, &booleans[usize::from(!answer)])];
                Ok(answer.map_or(Progress::Waits, |answer| Progress::Leaves(told(answer))))
            }
            (ALWAYS, [locals, tasks]) if is_closed_but(locals, tasks) => {
                self.always(locals, tasks, solver)
            }
            (task::FRESH, [name, _, terms]) if !name.is_open() => {
                holds(!mentions(&self.semantics.canonical(terms), name))
            }
            (NEW_KEY, [key, ..]) if !key.is_open() => holds(true),
            (form::IN_DOMAIN, [key, map]) if !key.is_open() && is_shaped(map) => {
                holds(solver.has_key(map, key) == Some(true))
            }
            (form::DISJOINT, [a, b]) if is_shaped(a) && is_shaped(b) => {
                holds(solver.are_disjoint(a, b) == Some(true))
            }
            (form::MEMBER, [item, all])
                if let Some((key, value)) = collection::as_entry(item)
                    && !key.is_open()
                    && is_shaped(all)
                    && !all.is_list()
                    && all.constructor() != form::AMONG =>
            {
                let found = solver.operate(&Operation::LookUp, vec![all.clone(), key.clone()])?;
                Ok(Progress::Leaves(vec![unify(value, &found)]))
            }
            (form::FREE_IN, [name, term]) if are_closed(&parts) => {
                holds(self.is_free(name, term, solver)?)
            }
            (form::INSTANCE, [instance, scheme]) => self.instance(instance, scheme),
            (form::GENERALISES, [scheme, own, context]) => {
                self.generalise(scheme, own, context, solver)
            }
            (constructor, [a, b])
                if let Some(comparison) = Comparison::of(constructor)
                    && are_closed(&parts) =>
            {
                holds(solver.compare(comparison, a, b) == Some(true))
            }
            _ if let Some(judgement) =
                form::called(task).and(self.semantics.signature().of_term(task))
                && are_closed(&parts) =>
            {
                holds(solver.holds(Goal { judgement, inputs: parts })?)
            }
            _ => Ok(Progress::Waits),
        }
    }

    /// The tasks for one more index of some families, or for there being no more.
    pub(super) fn unrolled(&mut self, repeat: &Term, is_empty: bool) -> Vec<Term> {
        let [families, locals, body] = repeat.args() else { return Vec::new() };
        if is_empty {
            return families.items().map(|family| unify(family, &Term::list([]))).collect();
        }
        let old: Vec<&Term> = locals.items().collect();
        let new: Vec<Term> = old.iter().map(|local| self.store.fresh_like(local)).collect();
        let rest = |member: &Term| {
            self.store.fresh(member.as_variable().map_or(0, |it| it.sort.into()), true)
        };
        let rests: Vec<Term> = new[..families.items().count()].iter().map(rest).collect();

        let cells =
            new.iter().zip(&rests).map(|(member, rest)| rest.clone().prepend([member.clone()]));
        let mut tasks: Vec<Term> =
            families.items().zip(cells).map(|(it, cell)| unify(it, &cell)).collect();
        let mut renamed =
            |own: &Term, _| old.iter().position(|it| *it == own).map_or(own, |at| &new[at]).clone();
        tasks.extend(body.items().map(|task| rewrite(task, &mut renamed)));
        tasks.push(Term::node(REPEAT, [Term::list(rests), locals.clone(), body.clone()]));
        tasks
    }

    fn otherwise(&mut self, oracle: &mut dyn Oracle) -> Result<Progress, Stop> {
        let Some(rule) = self.rule.filter(|_| !oracle.goes_in_order()) else { return holds(true) };
        let inputs = self.store.resolve_all(self.goal.inputs(self.semantics));
        if !are_closed(&inputs) {
            return Ok(Progress::Waits);
        }
        holds(oracle.solver().is_first_to_apply(rule, Goal { judgement: rule.judgement, inputs })?)
    }

    fn compute(
        &mut self,
        result: &Term,
        written: &Term,
        solver: &mut Solver,
    ) -> Result<Progress, Stop> {
        let operation =
            Operation::of(written, self.semantics.signature()).ok_or(Stop::Undefined)?;
        let operands = written.args();
        let is_ready = match (&operation, operands) {
            _ if are_closed(operands) => true,
            (Operation::With, [map, entries]) => {
                is_shaped(map)
                    && entries.items().filter_map(collection::as_entry).all(|it| !it.0.is_open())
            }
            (Operation::LookUp, [map, key]) => is_shaped(map) && !key.is_open(),
            (Operation::Override | Operation::Common, _) => operands.iter().all(is_shaped),
            (Operation::Among | Operation::Length, [set, ..]) => has_length(set),
            (Operation::Concatenate, [left, right]) => {
                has_length(right) && (right.constructor() == form::THEN || has_length(left))
            }
            (Operation::Substitute(_), [term, name, _]) => {
                self.semantics.scopes.is_empty() && !term.is_open() && !name.is_open()
            }
            _ => false,
        };
        if is_ready {
            let value = solver.operate(&operation, operands.to_vec())?;
            return holds(self.store.unify(result, &value, solver)?);
        }
        match operation {
            Operation::Arithmetic(arithmetic) => undone(arithmetic, result, operands),
            _ => Ok(Progress::Waits),
        }
    }

    /// Whether some values of the locals make the tasks hold, if that is settled.
    pub(super) fn test(
        &mut self,
        locals: &Term,
        tasks: &Term,
        solver: &mut Solver,
    ) -> Result<Option<bool>, Stop> {
        let is_closed = is_closed_but(locals, tasks);
        if !is_closed && !tasks.items().all(|task| task.constructor() == UNIFY) {
            return Ok(None);
        }
        let before = (solver.doubts, solver.obligations);
        let flags = (self.labels, self.explains, self.has_gone_through);
        (self.labels, self.explains) = (false, false);
        let mut probe = Probe { solver, is_undecided: false };
        let can_hold = self.branch(Agenda::of_terms(tasks.items().cloned(), 0), &mut probe);
        (self.labels, self.explains, self.has_gone_through) = flags;

        let is_identity = |task: &Term| matches!(task.args(), [a, b] if a == b);
        match (can_hold?, probe.is_undecided) {
            _ if solver.obligations > before.1 => Err(Stop::Undefined),
            (true, _) => Ok((is_closed || tasks.items().all(is_identity)).then_some(true)),
            (false, true) => Ok(None),
            (false, false) if solver.doubts > before.0 => Err(Stop::Undefined),
            (false, false) => Ok(Some(false)),
        }
    }

    /// Whether a name, or a variable, is free in a term or in the values of a context.
    pub(super) fn is_free(
        &self,
        name: &Term,
        term: &Term,
        solver: &mut Solver,
    ) -> Result<bool, Stop> {
        let kinds = self.semantics.scopes.variables.iter().map(|(kind, _)| use_of(kind, name));
        let variables = if name.as_name().is_some() { kinds.collect() } else { vec![name.clone()] };
        let values =
            term.as_map().map(|map| Term::list(map.entries().into_iter().map(|it| it.1.clone())));
        let within = values.as_ref().unwrap_or(term);
        let mut renamer = self.semantics.renamer();
        let is_free = variables.iter().any(|variable| renamer.is_free(variable, within));
        solver.spend(renamer.work)?;

        let is_hidden = |variable| solver.hides_variables(within, variable).is_some();
        if !is_free && (collection::is_partial(term) || variables.iter().any(is_hidden)) {
            solver.doubt(Term::node(form::FREE_IN, [name.clone(), term.clone()]));
        }
        Ok(is_free)
    }
}

fn is_closed_but(locals: &Term, tasks: &Term) -> bool {
    variables_of([tasks]).iter().all(|variable| locals.items().any(|local| local == variable))
}

/// Whether a term is a part of another, maps included.
pub fn mentions(term: &Term, name: &Term) -> bool {
    let mut seen = rustc_hash::FxHashSet::default();
    let mut pending = vec![term];
    while let Some(part) = pending.pop() {
        pending.extend(part.own_parts().into_iter().filter(|it| seen.insert(*it)));
    }
    term == name || seen.contains(name)
}

/// An evaluation context with a term in its hole, if it has one.
fn plugged(context: &Term, term: &Term) -> Option<Term> {
    if context.constructor() == form::HOLE {
        return Some(term.clone());
    }
    let inner = |(at, part)| Some((at, deep(|| plugged(part, term))?));
    let (at, part) = context.children().enumerate().find_map(inner)?;
    let mut parts: Vec<Term> = context.children().cloned().collect();
    parts[at] = part;
    Some(context.with_children(parts))
}

/// Works an operation backwards, from its result and all its operands but one.
fn undone(operation: Arithmetic, result: &Term, operands: &[Term]) -> Result<Progress, Stop> {
    let Some(result) = result.as_int() else { return Ok(Progress::Waits) };
    let known: Vec<_> = operands.iter().map(Term::as_int).collect();
    let (at, value) = match (operation, &known[..]) {
        (Arithmetic::Negate, _) => (0, -result),
        (Arithmetic::Add, [None, Some(other)] | [Some(other), None]) => {
            (usize::from(known[0].is_some()), result - *other)
        }
        (Arithmetic::Subtract, [None, Some(right)]) => (0, result + *right),
        (Arithmetic::Subtract, [Some(left), None]) => (1, *left - result),
        (Arithmetic::Multiply, [None, Some(other)] | [Some(other), None]) if !other.is_zero() => {
            let (quotient, remainder) = result.div_rem(*other);
            holds(remainder.is_zero())?;
            (usize::from(known[0].is_some()), quotient)
        }
        _ => return Ok(Progress::Waits),
    };
    // The other operand may be an unknown, which is not open.
    Ok(match operands[at].as_variable() {
        Some(_) => Progress::Leaves(vec![unify(&operands[at], &Term::int(value))]),
        None => Progress::Waits,
    })
}
