//! Tries values for what a rule still waits for when nothing else is left to do.

use rustc_hash::FxHashSet;

use super::choices::Ways;
use super::store::variables_of;
use super::task::{self, *};
use super::{Agenda, Application, Oracle, RuleTask, Subgoal};
use crate::rules::solver::Stop;
use crate::rules::substitute::fresh_name;
use crate::rules::{collection, form};
use crate::source::Span;
use crate::syntax::{Grammar, Map, Part, SortKind, Symbol, Template, Term};

/// How many parts of a question are tried as guesses.
const MAX_SUBTERMS: usize = 500;

/// The parts of some terms that have no variable, outermost first.
pub fn subterms(terms: &[Term]) -> Vec<Term> {
    let mut seen = FxHashSet::default();
    let mut found: Vec<&Term> = terms.iter().collect();
    let mut next = 0;
    while let Some(term) = found.get(next).filter(|_| next < 8 * MAX_SUBTERMS) {
        found.extend(term.own_parts().into_iter().filter(|part| seen.insert(*part)));
        next += 1;
    }
    found.into_iter().filter(|term| !term.is_open()).take(MAX_SUBTERMS).cloned().collect()
}

impl Application<'_> {
    /// Goes on with each guess in turn, if there is something to guess. True means that the oracle has enough.
    pub(super) fn guess<'a>(
        &mut self,
        agenda: &Agenda,
        oracle: &mut dyn Oracle<'a>,
    ) -> Result<Option<bool>, Stop> {
        // Premises can't be left pending, so how many there are must be guessed.
        let is_due = |it: &RuleTask| {
            it.term.constructor() == REPEAT && (self.labels || it.term.walk().any(is_premise))
        };
        if let Some(at) = agenda.tasks.iter().position(is_due) {
            let [none, more] = [true, false].map(|it| self.unrolled(&agenda.tasks[at].term, it));
            return self.try_guesses(agenda, at, vec![none], vec![more], oracle).map(Some);
        }
        if !self.labels || agenda.tasks.is_empty() {
            return Ok(None);
        }

        let tasks: Vec<Term> =
            agenda.tasks.iter().map(|task| self.store.resolve(&task.term)).collect();
        let Some(open) = awaited(&tasks) else {
            oracle.cut();
            return Ok(Some(false));
        };
        let (known, made) = self.values(&open, &tasks, agenda.depth, oracle);
        let ways = |values: Vec<Term>| {
            values.iter().map(|it| vec![unify(&open, it), agenda.tasks[0].term.clone()]).collect()
        };
        self.try_guesses(agenda, 0, ways(known), ways(made), oracle).map(Some)
    }

    /// The premise again for each part of the goal that it may be about, if it leaves that to guess.
    pub(super) fn parts_for(&self, premise: &Term) -> Option<Ways> {
        let asked = Subgoal::of_task(premise)?;
        let about = self.store.resolve_all(asked.topic(self.semantics));
        let open = about.into_iter().find(Term::is_open)?;
        let may_fit = |part: &Term| match open.as_variable() {
            Some(own) => is_data(part) && self.semantics.grammar().fits(part, own.sort.into()),
            None => part.constructor() == open.constructor(),
        };

        let parts = subterms(&self.store.resolve_all(&self.goal.parts));
        let way = |part: Term| vec![unify(&open, &part), premise.clone()];
        Some(parts.into_iter().filter(may_fit).map(way).collect())
    }

    /// The ways that leave new variables could go on for ever, so they take depth.
    fn try_guesses<'a>(
        &mut self,
        agenda: &Agenda,
        at: usize,
        closed: Vec<Vec<Term>>,
        open: Vec<Vec<Term>>,
        oracle: &mut dyn Oracle<'a>,
    ) -> Result<bool, Stop> {
        if self.try_each(agenda, at, closed, oracle)? {
            return Ok(true);
        }
        if agenda.depth == 0 && !open.is_empty() {
            oracle.cut();
            return Ok(false);
        }
        let mut deeper = agenda.clone();
        deeper.charge(0, 1);
        self.try_each(&deeper, at, open, oracle)
    }

    /// Values for a variable: those that are all known, and those with new variables in them.
    fn values(
        &mut self,
        open: &Term,
        tasks: &[Term],
        depth: u32,
        oracle: &mut dyn Oracle,
    ) -> (Vec<Term>, Vec<Term>) {
        let Some(variable) = open.as_variable() else { return Default::default() };
        let sort = usize::from(variable.sort);
        if variable.is_list {
            let first = self.store.fresh(sort, false);
            return (vec![Term::list([])], vec![self.store.fresh_like(open).prepend([first])]);
        }
        let grammar = self.semantics.grammar();
        let around = [&self.store.resolve_all(&self.goal.parts), tasks].concat();
        let mut known = subterms(&around);
        match grammar.sorts[sort].kind {
            SortKind::Name => {
                known.retain(|it| it.as_name().is_some());
                known.push(fresh_name(grammar, "x", &around));
            }
            SortKind::Number => {
                oracle.cut();
                known.retain(|it| it.as_int().is_some());
                let small = (0..=i64::from(depth.min(1000)))
                    .flat_map(|it| [it, -it])
                    .skip(1)
                    .map(Term::int);
                known.extend(small.filter(|it| !known.contains(it)).collect::<Vec<_>>());
            }
            SortKind::Map { value, .. } => {
                oracle.cut();
                known.retain(|it| it.as_map().is_some());
                known.insert(0, Term::map(Map::default()));
                let with_key =
                    |map: Map, key: Term| map.with(&key, &self.store.fresh(value, false));
                known
                    .push(Term::map(wanted_keys(tasks).into_iter().fold(Map::default(), with_key)));
            }
            _ => {
                let (made, constants): (Vec<_>, Vec<_>) =
                    self.shapes(open).into_iter().partition(Term::is_open);
                known.retain(|it| is_data(it) && grammar.fits(it, sort) && !constants.contains(it));
                known.extend(constants);
                return (known, made);
            }
        }
        (known, Vec::new())
    }

    /// Each constructor of a variable's sort, with new variables for its arguments.
    pub(super) fn shapes(&mut self, open: &Term) -> Vec<Term> {
        let grammar: &Grammar = self.semantics.grammar();
        let sort = open.as_variable().map_or(0, |it| usize::from(it.sort));
        let mut shapes = Vec::new();
        for production in grammar.productions.iter().filter(|it| it.sort == sort) {
            let is_injection = matches!(production.template, Template::Child(_))
                && matches!(&production.symbols[..], [only] if only.slot().is_some_and(|it| it.sort != sort));
            let is_context = production
                .constructor()
                .is_some_and(|it| [form::NOTHING, form::THEN].contains(&it.as_str()));
            let argument = |symbol: &Symbol| {
                let is_list = matches!(symbol.part, Part::List { .. });
                self.store.fresh(symbol.slot().map_or(sort, |slot| slot.sort), is_list)
            };
            if production.constructs || is_injection || is_context {
                let arguments: Vec<Term> = production.children().map(argument).collect();
                shapes.push(production.template.build(&arguments, Span::NONE));
            }
        }
        shapes
    }
}

fn is_data(term: &Term) -> bool {
    !term.constructor().is_empty() && !term.constructor().starts_with(['!', '$'])
}

/// A variable that some task waits for, and that no other computes if there is such a one.
fn awaited(tasks: &[Term]) -> Option<Term> {
    let mut results = Vec::new();
    let mut wanted = Vec::new();
    for task in tasks {
        match task.parts() {
            (IS | APPEND | DECOMPOSE, [result, operands @ ..]) => {
                results.push(result.clone());
                wanted.extend(variables_of(operands));
            }
            (NEVER | TRUTH | ALWAYS, [locals, inner, result @ ..]) => {
                results.extend_from_slice(result);
                wanted.extend(
                    variables_of([inner])
                        .into_iter()
                        .filter(|it| !locals.items().any(|own| own == it)),
                );
            }
            (task::PICK | form::MEMBER | form::IN_DOMAIN, [_, all, ..]) => {
                wanted.extend(variables_of([all]))
            }
            _ => wanted.extend(variables_of([task])),
        }
    }
    wanted.iter().find(|it| !results.contains(it)).or(wanted.first()).cloned()
}

/// The keys that the tasks look for in some map.
fn wanted_keys(tasks: &[Term]) -> Vec<Term> {
    let key = |task: &Term| match task.parts() {
        (IS, [_, operation]) if operation.constructor() == form::LOOK_UP => {
            operation.args().get(1).cloned()
        }
        (form::IN_DOMAIN, [key, _]) => Some(key.clone()),
        (form::MEMBER, [item, _]) => collection::as_entry(item).map(|(key, _)| key.clone()),
        _ => None,
    };
    tasks.iter().filter_map(key).filter(|key| !key.is_open()).collect()
}
