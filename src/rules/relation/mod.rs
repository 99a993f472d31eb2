//! Applies one rule as a relation: by unification, with each side condition put off until it can be decided.
//!
//! An [`Oracle`] answers the premises. A search answers them from its tables, a run from the solver,
//! and `check` from the lines that are written above the bar.

mod bounds;
mod choices;
mod clause;
mod conclude;
mod conditions;
mod labels;
mod preorder;
mod renaming;
mod schemes;
pub mod store;
pub mod task;
mod theorem;
mod validity;

use std::rc::Rc;
use std::sync::Arc;

pub use bounds::is_bound;
pub use clause::{Clause, RuleTask};
use conditions::Progress;
pub use conditions::mentions;
pub use labels::subterms;
pub use preorder::{Manner, Preorders};
use rustc_hash::FxHashSet;
use store::{Store, instantiate};
pub use theorem::{Inference, Subgoal, Support, Theorem, digest, with_holes};

use super::derivation::LineSet;
use super::solver::{GOAL_WORK, Solver, Stop};
use super::substitute::fresh_name;
use super::{Rule, Semantics, form};
use crate::source::deep;
use crate::syntax::Term;

pub trait Oracle<'a> {
    fn solver(&mut self) -> &mut Solver<'a>;

    fn answer(&mut self, premise: &Subgoal, agenda: &Agenda) -> Result<Candidates, Stop>;

    /// Takes a way in which the rule goes through, but for the tasks left on the agenda. True asks for no more.
    fn accept(&mut self, application: &Application, agenda: &Agenda) -> Result<bool, Stop>;

    /// Told that some ways were not tried.
    fn cut(&mut self) {}

    /// Whether its answers were fixed beforehand, so that a rule's choices must fit them.
    fn is_written(&self) -> bool {
        false
    }

    /// Whether the rules before this one are known not to apply.
    fn goes_in_order(&self) -> bool {
        false
    }
}

/// The answers to a premise.
#[derive(Default)]
pub struct Candidates {
    pub theorems: Vec<Rc<Theorem>>,
    /// The depth that asking took.
    pub toll: u32,
    /// There may be more, so taking one uses up as much depth as it cost.
    pub is_partial: bool,
}

/// What is left to do of a rule, on one way through it.
#[derive(Clone)]
pub struct Agenda {
    pub tasks: Vec<RuleTask>,
    pub proved: Vec<ProvedPremise>,
    /// The depth that is left, and that was there at the start.
    pub depth: u32,
    /// How the premise that is being asked is to be proved.
    pub manner: Manner,
    start: u32,
    cost: u32,
    owed: LineSet,
}

#[derive(Clone)]
pub struct ProvedPremise {
    place: (u32, u32),
    pub theorem: Rc<Theorem>,
    values: Vec<Term>,
    /// The task, if it is one that had been put off.
    late: Option<Term>,
}

/// The furthest that a rule got without going through.
pub struct Shortfall {
    /// Its one pending task is the one that failed.
    pub partial: Theorem,
    pub task: RuleTask,
    pub progress: (usize, u32),
}

/// One rule on its way through one subgoal.
pub struct Application<'r> {
    semantics: &'r Semantics,
    rule: Option<&'r Arc<Rule>>,
    goal: &'r Subgoal,
    store: Store,
    has_gone_through: bool,
    /// The question at the root. Made-up names come from its outputs, or keep clear of it.
    pub question: Option<&'r Subgoal>,
    /// It tries values for the variables that side conditions still wait for.
    pub labels: bool,
    /// A goal that is to fail may do so by a premise's error.
    pub passes_errors: bool,
    /// What a premise leaves to guess must be a part of the goal.
    pub is_analytic: bool,
    /// With these, it puts off bounds and keeps to the plainest form of a derivation.
    pub preorders: Option<&'r Preorders>,
    /// What it has had left to do, on the ways that have bounds.
    reached: FxHashSet<u128>,
    /// It keeps its [`Shortfall`].
    pub explains: bool,
    pub shortfall: Option<Shortfall>,
}

impl Shortfall {
    /// Whether the goal had the conclusion's form, whatever is computed in it.
    pub fn has_matched(&self) -> bool {
        let is_computed = |it: &Term| it.args().get(1).is_some_and(|it| !it.is_open());
        self.task.stage > 0
            || self.partial.pending.iter().any(|it| it.constructor() == task::IS && is_computed(it))
    }
}

impl Agenda {
    fn new(tasks: Vec<RuleTask>, depth: u32) -> Agenda {
        Agenda {
            tasks,
            proved: Vec::new(),
            depth,
            manner: Manner::Whole,
            start: depth,
            cost: 0,
            owed: LineSet::default(),
        }
    }

    fn of_terms(terms: impl IntoIterator<Item = Term>, depth: u32) -> Agenda {
        let task = |term| RuleTask { term, stage: 0, turn: 0, is_patient: false };
        Agenda::new(terms.into_iter().map(task).collect(), depth)
    }

    /// Puts other tasks in the place of one.
    fn replace(&mut self, at: usize, terms: Vec<Term>, turn: u32) {
        let old = self.tasks.remove(at);
        let is_patient = old.is_patient;
        let new =
            terms.into_iter().map(|term| RuleTask { term, stage: old.stage, turn, is_patient });
        self.tasks.splice(at..at, new);
    }

    fn is_due(&self, task: &RuleTask) -> bool {
        let is_before = |other: &RuleTask| {
            other.stage < task.stage && (task::is_premise(&other.term) || is_bound(&other.term))
        };
        !(task::is_premise(&task.term) || task.is_patient && self.tasks.iter().any(is_before))
    }

    fn charge(&mut self, toll: u32, cost: u32) {
        self.cost = self.cost.max(self.start - self.depth + toll + cost);
        self.depth = self.depth.saturating_sub(cost);
    }
}

impl<'r> Application<'r> {
    /// The goal's variables must be numbered from 0, and `variables` is how many it has.
    pub fn new(
        semantics: &'r Semantics,
        rule: Option<&'r Arc<Rule>>,
        goal: &'r Subgoal,
        variables: usize,
    ) -> Application<'r> {
        let own = rule.map_or(0, |rule| semantics.clause(rule).variables.len());
        Application {
            semantics,
            rule,
            goal,
            store: Store::new(own, variables),
            has_gone_through: false,
            question: None,
            labels: false,
            passes_errors: true,
            is_analytic: false,
            preorders: None,
            reached: FxHashSet::default(),
            explains: false,
            shortfall: None,
        }
    }

    /// Gives the oracle each way in which the rule proves the goal, until it has enough.
    pub fn apply<'a>(&mut self, oracle: &mut dyn Oracle<'a>, depth: u32) -> Result<bool, Stop> {
        let Some(rule) = self.rule else {
            return self.run(Agenda::of_terms([self.goal.task()], depth), oracle);
        };
        let clause = self.semantics.clause(rule);
        if self.apply_to(&self.goal.parts, oracle, depth)? {
            return Ok(true);
        }
        if self.has_gone_through || clause.wanted_new.is_empty() {
            return Ok(false);
        }
        let new = |old: &Term| {
            let stem = old.as_name().map_or("x", |name| name.as_str());
            fresh_name(self.semantics.grammar(), stem, &self.goal.parts)
        };
        match self.renamed_goal(&|name| clause.wanted_new.contains(name), &new) {
            Some(parts) => self.apply_to(&parts, oracle, depth),
            None => Ok(false),
        }
    }

    /// Like [`Application::apply`], for the goal's parts or others that are the same but for bound names.
    pub fn apply_to<'a>(
        &mut self,
        parts: &[Term],
        oracle: &mut dyn Oracle<'a>,
        depth: u32,
    ) -> Result<bool, Stop> {
        let Some(rule) = self.rule else { return Ok(false) };
        let clause = self.semantics.clause(rule);
        oracle.solver().spend(GOAL_WORK)?;
        let start = self.store.checkpoint();
        let mut is_enough = false;
        if self.store.unify_all(&clause.parts, parts, oracle.solver())? {
            for tasks in self.ways(rule, clause) {
                is_enough = is_enough || self.branch(Agenda::new(tasks, depth), oracle)?;
            }
        }
        self.store.go_back(start);
        Ok(is_enough)
    }

    /// The tasks of each way to reach the goal's kind of ending. A premise's error is the conclusion's.
    fn ways(&self, rule: &Rule, clause: &Clause) -> Vec<Vec<RuleTask>> {
        let own = rule.written.failure.as_ref().map(|failure| &failure.code);
        let Some(code) = &self.goal.fails else {
            return own.is_none().then(|| clause.tasks.clone()).into_iter().collect();
        };
        let mut ways = Vec::new();
        let may_fail =
            |it: &&RuleTask| self.passes_errors && it.term.constructor() == task::PREMISE;
        for premise in clause.tasks.iter().filter(may_fail) {
            let Some(asked) = Subgoal::of_task(&premise.term) else { continue };
            let failing = Subgoal { fails: Some(code.clone()), ..asked.failing(self.semantics) };
            let before = clause.tasks.iter().filter(|it| it.stage <= premise.stage);
            let changed = |it: &RuleTask| match it.term.is(&premise.term) {
                true => RuleTask { term: failing.task(), ..it.clone() },
                false => it.clone(),
            };
            ways.push(before.map(changed).collect());
        }
        if own.is_some_and(|own| code.as_ref().is_none_or(|code| code == own)) {
            ways.push(clause.tasks.clone());
        }
        ways
    }

    /// Runs an agenda, and takes back what it bound.
    fn branch<'a>(&mut self, agenda: Agenda, oracle: &mut dyn Oracle<'a>) -> Result<bool, Stop> {
        let start = self.store.checkpoint();
        let is_enough = deep(|| self.run(agenda, oracle));
        self.store.go_back(start);
        is_enough
    }

    fn run<'a>(&mut self, mut agenda: Agenda, oracle: &mut dyn Oracle<'a>) -> Result<bool, Stop> {
        oracle.solver().spend(GOAL_WORK / 2 + agenda.tasks.len())?;
        if !self.simplify(&mut agenda, oracle)? {
            return Ok(false);
        }
        for at in 0..agenda.tasks.len() {
            if self.is_due(&agenda, &agenda.tasks[at], oracle)
                && let Some(choices) = self.choices(&agenda.tasks[at].term, oracle.solver())?
            {
                if choices.is_empty() {
                    self.fall_short(&agenda, at);
                }
                return self.try_each(&agenda, at, choices, oracle);
            }
        }
        if let Some(is_enough) = self.take_up_bound(&agenda, oracle)? {
            return Ok(is_enough);
        }
        if let Some(at) = self.next_premise(&agenda) {
            return match self.is_analytic.then(|| self.parts_for(&agenda.tasks[at].term)).flatten()
            {
                Some(guesses) => self.try_each(&agenda, at, guesses, oracle),
                None => self.prove(agenda, at, oracle),
            };
        }
        match self.guess(&agenda, oracle)? {
            Some(is_enough) => Ok(is_enough),
            None => {
                self.has_gone_through = true;
                oracle.accept(self, &agenda)
            }
        }
    }

    /// A scheme is chosen before the premises that use it, wherever the rule says so. Written ones choose it.
    fn is_due(&self, agenda: &Agenda, task: &RuleTask, oracle: &dyn Oracle) -> bool {
        let (form::GENERALISES, [scheme, ..]) = task.term.parts() else {
            return task.term.constructor() == task::UNIFY || agenda.is_due(task);
        };
        let scheme = self.store.resolve(scheme);
        let uses_it = |premise: &RuleTask| {
            scheme.as_variable().is_some() && mentions(&self.store.resolve(&premise.term), &scheme)
        };
        let mut premises = agenda.tasks.iter().filter(|other| task::is_premise(&other.term));
        premises
            .all(|premise| !oracle.is_written() && (premise.stage > task.stage || uses_it(premise)))
    }

    /// Does every task that leaves no choice. False if one of them fails.
    fn simplify<'a>(
        &mut self,
        agenda: &mut Agenda,
        oracle: &mut dyn Oracle<'a>,
    ) -> Result<bool, Stop> {
        let mut at = 0;
        let mut has_moved = false;
        while at < agenda.tasks.len() || std::mem::take(&mut has_moved) {
            at = if at < agenda.tasks.len() { at } else { 0 };
            let Some(task) = agenda.tasks.get(at).filter(|task| self.is_due(agenda, task, oracle))
            else {
                at += 1;
                continue;
            };
            let start = self.store.checkpoint();
            let owed = oracle.solver().obligations;
            match self.condition(&task.term, oracle) {
                Ok(Progress::Waits) => at += 1,
                Ok(Progress::Leaves(tasks)) => {
                    if oracle.solver().obligations > owed {
                        let line = self.rule.and_then(|rule| task.line(rule));
                        agenda.owed.insert(line.unwrap_or(LineSet::ELSEWHERE));
                    }
                    agenda.replace(at, tasks, self.store.age());
                    has_moved = true;
                }
                Err(Stop::Undefined) => {
                    self.store.go_back(start);
                    self.fall_short(agenda, at);
                    return Ok(false);
                }
                Err(stop) => return Err(stop),
            }
        }
        Ok(true)
    }

    fn try_each<'a>(
        &mut self,
        agenda: &Agenda,
        at: usize,
        choices: Vec<Vec<Term>>,
        oracle: &mut dyn Oracle<'a>,
    ) -> Result<bool, Stop> {
        for tasks in choices {
            let mut next = agenda.clone();
            next.replace(at, tasks, self.store.age());
            if self.branch(next, oracle)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The first premise whose inputs are known, or else the first of those that leave least to guess.
    fn next_premise(&self, agenda: &Agenda) -> Option<usize> {
        let mut premises =
            (0..agenda.tasks.len()).filter(|&at| task::is_premise(&agenda.tasks[at].term));
        let first = premises.next()?;
        let mut best = (usize::MAX, first);
        for at in [first].into_iter().chain(premises) {
            let premise = Subgoal::of_task(&agenda.tasks[at].term)?;
            let inputs = premise.inputs(self.semantics);
            if !self.store.resolve_all(inputs).iter().any(Term::is_open) {
                return Some(at);
            }
            let parts = premise.topic(self.semantics);
            let unknown = parts.iter().filter(|it| self.store.shallow(it).as_variable().is_some());
            best = best.min((unknown.count(), at));
        }
        Some(best.1)
    }

    fn prove<'a>(
        &mut self,
        mut agenda: Agenda,
        at: usize,
        oracle: &mut dyn Oracle<'a>,
    ) -> Result<bool, Stop> {
        let Some(mut premise) = Subgoal::of_task(&agenda.tasks[at].term) else { return Ok(false) };
        premise.parts = self.store.resolve_all(&premise.parts);
        let late = Some(agenda.tasks[at].term.clone()).filter(is_bound);
        let offer = match self.manner(&agenda.tasks[at].term, &premise) {
            Some(manner) => {
                agenda.manner = manner;
                oracle.answer(&premise, &agenda)?
            }
            None => {
                Candidates { theorems: vec![Theorem::put_off(&premise)], ..Candidates::default() }
            }
        };
        let mut has_fitted = false;
        for theorem in offer.theorems {
            let start = self.store.checkpoint();
            let shared = theorem.variables[..theorem.shared].iter();
            let values: Vec<Term> = shared.map(|own| self.store.fresh_like(own)).collect();
            let own = |terms: &[Term]| {
                terms.iter().map(|it| instantiate(it, &values)).collect::<Vec<_>>()
            };
            let mut is_enough = false;
            if self.store.unify_all(&premise.parts, &own(&theorem.parts), oracle.solver())? {
                has_fitted = true;
                let mut next = agenda.clone();
                let place = (next.tasks[at].stage, next.tasks[at].turn);
                next.replace(at, own(&theorem.pending), place.1);
                next.charge(offer.toll, if offer.is_partial { theorem.cost } else { 0 });
                next.proved.push(ProvedPremise { place, theorem, values, late: late.clone() });
                is_enough = deep(|| self.run(next, oracle))?;
            }
            self.store.go_back(start);
            if is_enough {
                return Ok(true);
            }
        }
        if !has_fitted {
            self.fall_short(&agenda, at);
        }
        Ok(false)
    }

    fn fall_short(&mut self, agenda: &Agenda, at: usize) {
        let task = &agenda.tasks[at];
        let progress = (agenda.proved.len(), task.stage);
        if self.explains && self.shortfall.as_ref().is_none_or(|best| progress > best.progress) {
            let start = self.store.checkpoint();
            self.show_bounds(agenda, at);
            let partial = self.inferred(agenda, std::slice::from_ref(task));
            self.store.go_back(start);
            self.shortfall = Some(Shortfall { partial, task: task.clone(), progress });
        }
    }
}
