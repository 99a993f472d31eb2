//! Puts off a premise such as `α <: T`, which has endless answers, until more is known of `α`.
//!
//! Such a premise is a bound on its variable. It stays among a theorem's pending tasks, and a rule further down
//! proves it. This is what lets a search with subtyping end, and say that there is no derivation.

use std::rc::Rc;

use super::preorder::Manner;
use super::store::{Numbering, rewrite, variables_of};
use super::task::{BOUND, unify};
use super::{Agenda, Application, Oracle, Subgoal, Support, Theorem, digest};
use crate::rules::solver::Stop;
use crate::syntax::Term;

/// A premise that was put off, with its place in the agenda and with what is known put in.
struct PutOff {
    at: usize,
    premise: Subgoal,
    from: Term,
    to: Term,
}

pub fn is_bound(task: &Term) -> bool {
    task.constructor() == BOUND
}

/// Orders a theorem's bounds by what they say of the variables numbered so far.
pub fn rank(bound: &Term, known: &Numbering) -> u128 {
    let place = |variable: &Term| known.old.iter().position(|own| own == variable);
    rewrite(bound, &mut |variable, _| Term::int(place(variable).map_or(0, |at| at + 1))).digest()
}

fn is_variable(term: &Term) -> bool {
    term.as_variable().is_some()
}

impl PutOff {
    fn context(&self) -> (usize, &[Term]) {
        (self.premise.judgement, &self.premise.parts[..self.premise.parts.len() - 2])
    }
}

impl Application<'_> {
    /// How a premise is to be proved, or none if it is to be put off. `task` is as the rule has it.
    pub(super) fn manner(&self, task: &Term, premise: &Subgoal) -> Option<Manner> {
        let Some(preorders) = self.preorders else { return Some(Manner::Whole) };
        let own = self.rule.filter(|rule| rule.judgement == premise.judgement && !is_bound(task));
        let Some([from, to]) = preorders.ends(premise) else {
            let is_subsumed = own.is_some_and(|rule| preorders.is_subsumption(rule));
            return Some(if is_subsumed { Manner::OneStep } else { Manner::Whole });
        };
        if from == to {
            return Some(Manner::Itself);
        }

        if let Some(rule) = own.filter(|rule| preorders.is_transitive(rule)) {
            // A chain grows away from the end that is known.
            let is_last = task.args().last() == self.semantics.clause(rule).parts.last();
            let is_backwards = preorders.ends(self.goal).is_some_and(|[from, _]| is_variable(from));
            return Some(if is_last == is_backwards { Manner::Whole } else { Manner::OneStep });
        }
        (is_bound(task) || !(is_variable(from) || is_variable(to))).then_some(Manner::Whole)
    }

    /// Goes on with one of the premises that were put off, if one is due. True means that the oracle has enough.
    pub(super) fn take_up_bound<'a>(
        &mut self,
        agenda: &Agenda,
        oracle: &mut dyn Oracle<'a>,
    ) -> Result<Option<bool>, Stop> {
        let bounds = self.bounds(agenda);
        if bounds.is_empty() {
            return Ok(None);
        }
        oracle.solver().spend(bounds.len())?;
        if let Some(same) = bounds.iter().find(|it| it.from == it.to) {
            return self.prove(agenda.clone(), same.at, oracle).map(Some);
        }
        if let Some(inner) = self.needless_bound(agenda, &bounds) {
            return self.try_each(agenda, inner.at, vec![closed(agenda, inner)], oracle).map(Some);
        }

        let awake = bounds.iter().filter(|it| !is_variable(&it.from) && !is_variable(&it.to));
        let awake = awake.min_by_key(|it| it.to.is_open());
        let has_premise = self.next_premise(agenda).is_some();
        let is_last_chance =
            self.labels || self.explains || agenda.tasks.iter().any(|task| task.is_patient);
        if awake.is_none() && !has_premise && !is_last_chance {
            return Ok(None);
        }
        if !self.is_new(agenda) {
            return Ok(Some(false));
        }
        if let Some(awake) = awake {
            let is_free = self.labels && awake.from.is_open() && awake.to.is_open();
            let ways = is_free.then(|| closed(agenda, awake)).into_iter().collect();
            return Ok(Some(
                self.try_each(agenda, awake.at, ways, oracle)?
                    || self.prove(agenda.clone(), awake.at, oracle)?,
            ));
        }

        // Nothing more will be known. The least value is the likeliest to serve.
        let Some(least) =
            bounds.iter().min_by_key(|it| is_variable(&it.from)).filter(|_| !has_premise)
        else {
            return Ok(None);
        };
        Ok(Some(
            self.try_each(agenda, least.at, vec![closed(agenda, least)], oracle)?
                || self.prove(agenda.clone(), least.at, oracle)?,
        ))
    }

    /// Gives variables their lower bounds, so that a task that failed is shown with the types that were written.
    pub(super) fn show_bounds(&mut self, agenda: &Agenda, failed: usize) {
        for bound in self.bounds(agenda).iter().filter(|it| it.at != failed) {
            let [from, to] = [&bound.from, &bound.to].map(|end| self.store.resolve(end));
            if from != to {
                self.store.bind(&to, &from, self.semantics.grammar());
            }
        }
    }

    fn bounds(&self, agenda: &Agenda) -> Vec<PutOff> {
        let tasks = agenda.tasks.iter().enumerate().filter(|(_, task)| is_bound(&task.term));
        let put_off = |at: usize, task: &Term| {
            let premise = Subgoal::of_task(&self.store.resolve(task))?;
            let [from, to] = premise.parts.last_chunk::<2>()?.clone();
            Some(PutOff { at, premise, from, to })
        };
        tasks.filter_map(|(at, task)| put_off(at, &task.term)).collect()
    }

    /// The only upper or lower bound of a variable that nothing else mentions.
    ///
    /// If any value lies between the variable's bounds then, by transitivity, that bound does.
    fn needless_bound<'b>(&self, agenda: &Agenda, bounds: &'b [PutOff]) -> Option<&'b PutOff> {
        let ends = || bounds.iter().flat_map(|it| [&it.from, &it.to]);
        let others = agenda.tasks.iter().map(|task| &task.term).filter(|task| !is_bound(task));
        let others = others.chain(&self.goal.parts).map(|term| self.store.resolve(term));
        let mut elsewhere: Vec<Term> = others.collect();
        elsewhere.extend(ends().filter(|end| !is_variable(end)).cloned());
        elsewhere.extend(bounds.iter().flat_map(|it| it.context().1).cloned());
        let elsewhere = variables_of(&elsewhere);

        // The choice decides where subsumption is used: on an argument and on a result, and not on a function.
        let prefers_lower =
            self.rule.zip(self.preorders).is_some_and(|(rule, all)| all.is_subsumption(rule));
        ends().filter(|end| is_variable(end) && !elsewhere.contains(end)).find_map(|variable| {
            let lower: Vec<_> = bounds.iter().filter(|it| it.to == *variable).collect();
            let upper: Vec<_> = bounds.iter().filter(|it| it.from == *variable).collect();
            let context = lower.first().or(upper.first())?.context();
            let is_one_order = lower.iter().chain(&upper).all(|it| it.context() == context);
            let sides = if prefers_lower { [lower, upper] } else { [upper, lower] };
            sides.iter().filter(|_| is_one_order).find_map(|side| {
                let first = *side.first()?;
                side.iter().all(|it| it.premise.parts == first.premise.parts).then_some(first)
            })
        })
    }

    /// Whether this rule has not yet come, by another way, to have just this left to do.
    fn is_new(&mut self, agenda: &Agenda) -> bool {
        let tasks = agenda.tasks.iter().map(|task| &task.term);
        let left: Vec<Term> = self.goal.parts.iter().chain(tasks).cloned().collect();
        let left = Numbering::default().of_all(&self.store.resolve_all(&left));
        self.reached.insert(digest(agenda.depth.into(), &left))
    }
}

/// The tasks that make a bound's ends the same, and then prove it.
fn closed(agenda: &Agenda, bound: &PutOff) -> Vec<Term> {
    vec![unify(&bound.from, &bound.to), agenda.tasks[bound.at].term.clone()]
}

impl Theorem {
    /// That a premise holds if it is proved later.
    pub(super) fn put_off(premise: &Subgoal) -> Rc<Theorem> {
        let mut theorem = Theorem::given(premise.parts.clone(), None, Support::PutOff);
        let judgement = Term::int(premise.judgement);
        let parts = theorem.parts.iter().cloned();
        theorem.pending = vec![Term::node(BOUND, [judgement].into_iter().chain(parts))];
        Rc::new(theorem)
    }
}
