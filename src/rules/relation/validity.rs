//! Decides a side condition about every state or every integer, such as Hoare logic's implications.
//!
//! It is proved if it holds in every case of an unknown, and refuted if it fails for a small value.
//! Otherwise it is an obligation: the derivation goes on, and is not called proved.

use super::Application;
use super::conditions::{Progress, holds};
use super::labels::subterms;
use super::store::rewrite;
use crate::rules::solver::{Solver, Stop};
use crate::rules::unknowns::CaseQueue;
use crate::syntax::{Map, Name, SortKind, Term};

/// How many assumptions one case may make, and how many cases and small states are tried.
const MAX_ASSUMPTIONS: usize = 24;
const MAX_CASES: usize = 1024;
const MAX_STATES: usize = 2000;

impl Application<'_> {
    pub(super) fn always(
        &mut self,
        locals: &Term,
        tasks: &Term,
        solver: &mut Solver,
    ) -> Result<Progress, Stop> {
        let grammar = self.semantics.grammar();
        let bound = locals.items().next().ok_or(Stop::Undefined)?;
        let sort = &grammar.sorts[bound.as_variable().map_or(0, |it| usize::from(it.sort))];
        let is_map = matches!(sort.kind, SortKind::Map { .. });
        let with = |value: &Term| {
            rewrite(tasks, &mut |own, _| if own == bound { value } else { own }.clone())
        };

        // No one can write this name, so it is none of the unknowns that the condition already has.
        let name = format!("{}_{}∀", sort.metavariables[0], solver.names_made);
        solver.names_made += 1;
        let anything =
            if is_map { Term::map(Map::symbolic(Name::new(&name))) } else { Term::meta(&name) };
        let doubts = solver.doubts;
        let is_proved = self.holds_in_every_case(locals, &with(&anything), solver)?;
        solver.doubts = doubts;
        if is_proved {
            return holds(true);
        }

        for value in small_values(tasks, is_map) {
            if self.tested(locals, &with(&value), solver)? == Some(false) {
                solver.counterexample = Some(value);
                return holds(false);
            }
        }
        solver.doubts = doubts;
        solver.obligations += 1;
        holds(true)
    }

    /// Like [`Application::test`], where a doubt is no reason to stop.
    fn tested(
        &mut self,
        locals: &Term,
        tasks: &Term,
        solver: &mut Solver,
    ) -> Result<Option<bool>, Stop> {
        match self.test(locals, tasks, solver) {
            Err(Stop::Undefined) => Ok(None),
            other => other,
        }
    }

    fn holds_in_every_case(
        &mut self,
        locals: &Term,
        tasks: &Term,
        solver: &mut Solver,
    ) -> Result<bool, Stop> {
        let mut cases = CaseQueue::new(solver.assumptions.facts.clone(), MAX_ASSUMPTIONS);
        for _ in 0..MAX_CASES {
            let Some(case) = cases.pop() else { return Ok(true) };
            let outer = std::mem::replace(&mut solver.assumptions, case);
            let answer = self.tested(locals, tasks, solver);
            cases.add_siblings(&std::mem::replace(&mut solver.assumptions, outer));
            if answer? != Some(true) {
                break;
            }
        }
        Ok(false)
    }
}

/// Integers near 0 and near those in some tasks, or states that give them to the names in the tasks.
fn small_values(tasks: &Term, is_map: bool) -> Vec<Term> {
    let parts = subterms(&tasks.items().flat_map(Term::args).cloned().collect::<Vec<_>>());
    let mut numbers: Vec<Term> = [0, 1, -1, 2, -2, 3].map(Term::int).into();
    for near in parts
        .iter()
        .filter_map(Term::as_int)
        .flat_map(|it| [it.clone(), it + 1, it - 1])
        .map(Term::int)
    {
        numbers.extend((!numbers.contains(&near)).then_some(near));
    }
    if !is_map {
        return numbers;
    }

    let names: Vec<&Term> = parts.iter().filter(|it| it.as_name().is_some()).collect();
    let count = numbers.len().checked_pow(names.len() as u32).filter(|&all| all <= MAX_STATES);
    let mut random = fastrand::Rng::with_seed(0);
    let state = |mut number: usize| {
        let entry = |map: Map, name: &&Term| {
            let choice = if count.is_some() { number } else { random.usize(..) } % numbers.len();
            number /= numbers.len();
            map.with(name, &numbers[choice])
        };
        Term::map(names.iter().fold(Map::default(), entry))
    };
    (0..count.unwrap_or(MAX_STATES)).map(state).collect()
}
