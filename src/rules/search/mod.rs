//! The search for derivations, where rules must guess or every outcome is wanted.
//!
//! It goes deeper round by round, so it is fair. Each subgoal has a table of its answers, which lasts
//! from one round to the next. A subgoal that repeats an ancestor gets the answers found so far.
//! When a round leaves nothing out and finds nothing new, there is no more to find.

mod analytic;
mod explain;
mod matching;
mod tree;

use std::rc::Rc;
use std::sync::Arc;

use matching::Matched;
use rustc_hash::{FxHashMap, FxHashSet};
pub use tree::TreeBuilder;

use analytic::AnalyticRounds;

use super::relation::{
    Agenda, Application, Candidates, Manner, Oracle, Preorders, Subgoal, Theorem, digest,
};
use super::solver::{GOAL_WORK, Solver, Stop};
use super::{Derivation, Goal, Semantics};
use crate::source::{Diagnostic, deep};
use crate::syntax::Term;

/// About how much memory a table, a theorem and an open subgoal take, besides their terms.
const TABLE_BYTES: usize = 200;
const THEOREM_BYTES: usize = 500;
const SUBGOAL_BYTES: usize = if cfg!(debug_assertions) { 12_000 } else { 5_000 };
/// With more tables than this, a search starts afresh for its next question.
const MAX_KEPT_TABLES: usize = 200_000;

#[derive(Default)]
struct Answers {
    theorems: Vec<Rc<Theorem>>,
    known: FxHashSet<u128>,
    is_complete: bool,
    /// Where it is among the open subgoals, if it is one.
    open_at: Option<usize>,
    /// The last round in which it was explored, how deeply, and whether that left something out.
    round: u32,
    depth: u32,
    was_cut: bool,
}

/// A subgoal whose rules are being tried.
struct OpenSubgoal {
    table: usize,
    /// None for the question, which is above all subgoals.
    goal: Option<(usize, Bulk)>,
    /// It stops at its first answer, since any other would say the same.
    is_closed: bool,
    was_cut: bool,
    /// The outermost open subgoal whose unfinished table it read.
    leans_on: Option<usize>,
}

/// The size of what a subgoal is about, and how many parts of that are open.
#[derive(Clone, Copy)]
struct Bulk {
    size: usize,
    open: usize,
}

struct RoundEnd {
    /// All the answers that were wanted have been found.
    is_enough: bool,
    /// A deeper round would add nothing that is wanted.
    is_last: bool,
}

pub struct Search<'s, 'a> {
    pub solver: &'s mut Solver<'a>,
    /// A larger question that those asked are part of. A rule may choose a fresh name from its outputs.
    pub names_from: Option<Rc<Subgoal>>,
    /// Two derivations of one judgement are two answers.
    tells_proofs_apart: bool,
    /// This round guesses only parts of its goals.
    is_analytic: bool,
    /// Some premise left open what it is about.
    has_guessed: bool,
    preorders: Option<&'a Preorders>,
    tables: Vec<Answers>,
    by_digest: FxHashMap<u128, usize>,
    open: Vec<OpenSubgoal>,
    question: Option<Rc<Subgoal>>,
    wanted: usize,
    round: u32,
    depth: u32,
    /// How many theorems have been found.
    found: usize,
    held_bytes: usize,
}

/// The answers to a question, and the limit that was reached before all that were wanted were found.
pub struct Findings {
    pub theorems: Vec<Rc<Theorem>>,
    pub limit: Option<Diagnostic>,
}

impl Findings {
    /// The first answer, or none if there is surely none.
    pub fn first(self) -> Result<Option<Rc<Theorem>>, Diagnostic> {
        match (self.theorems.into_iter().next(), self.limit) {
            (None, Some(limit)) => Err(limit),
            (first, _) => Ok(first),
        }
    }
}

impl<'s, 'a> Search<'s, 'a> {
    pub fn new(solver: &'s mut Solver<'a>) -> Search<'s, 'a> {
        Search {
            preorders: solver.semantics.preorders(),
            solver,
            names_from: None,
            tells_proofs_apart: false,
            is_analytic: false,
            has_guessed: false,
            tables: Vec::new(),
            by_digest: FxHashMap::default(),
            open: Vec::new(),
            question: None,
            wanted: 1,
            round: 0,
            depth: 0,
            found: 0,
            held_bytes: 0,
        }
    }

    /// A search that finds every derivation, but for those that prove a judgement from itself.
    pub fn exhaustive(solver: &'s mut Solver<'a>) -> Search<'s, 'a> {
        let mut search = Search::new(solver);
        search.tells_proofs_apart = true;
        search.preorders = None;
        search
    }

    /// Up to `wanted` answers to a question, within the limit of work.
    pub fn find(&mut self, question: &Subgoal, wanted: usize) -> Findings {
        if self.tables.len() > MAX_KEPT_TABLES {
            self.forget();
        }
        let (question, numbering) = question.numbered();
        let question = Rc::new(question);
        (self.question, self.wanted) =
            (self.names_from.clone().or_else(|| Some(question.clone())), wanted);
        let table = self.tables.len();
        self.tables.push(Answers::default());

        let limit =
            self.within_limit(|search| search.deepen(&question, numbering.new.len(), table));
        let theorems = std::mem::take(&mut self.tables[table]).theorems;
        Findings { theorems, limit: limit.err() }
    }

    /// Each way in which a goal holds or ends in an error.
    pub fn endings(&mut self, goal: &Goal) -> Findings {
        let semantics = self.solver.semantics;
        let holding = semantics.subgoal(goal);
        let mut findings = self.find_once(&holding);
        if semantics.has_errors && findings.limit.is_none() {
            let failing = self.find_once(&holding.failing(semantics));
            findings.theorems.extend(failing.theorems);
            findings.limit = failing.limit;
        }
        findings
    }

    /// All the answers to a numbered question that is unlikely to come again, so that only its subgoals are kept.
    fn find_once(&mut self, question: &Subgoal) -> Findings {
        let digest = question.digest();
        let is_new = !self.by_digest.contains_key(&digest);
        let findings = self.find(question, usize::MAX);
        if is_new && let Some(table) = self.by_digest.remove(&digest) {
            let answers = std::mem::take(&mut self.tables[table]);
            self.release(answers.theorems.len() * THEOREM_BYTES);
        }
        findings
    }

    /// The derivations of a goal's [`Search::endings`].
    pub fn outcomes(&mut self, goal: &Goal) -> Result<Vec<Arc<Derivation>>, Diagnostic> {
        let Findings { theorems, limit } = self.endings(goal);
        limit.map_or(Ok(()), Err)?;
        let mut builder = TreeBuilder::new(self.solver.semantics, &goal.inputs);
        Ok(theorems.iter().map(|theorem| builder.root(theorem)).collect())
    }

    fn within_limit<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Stop>,
    ) -> Result<Option<T>, Diagnostic> {
        let was_limited = self.solver.limit_work();
        let recording = std::mem::replace(&mut self.solver.recording, false);
        let trace = self.solver.trace.take();
        let result = work(self);
        (self.solver.is_limited, self.solver.recording, self.solver.trace) =
            (was_limited, recording, trace);

        self.is_analytic = false;
        self.release(self.open.len() * SUBGOAL_BYTES);
        self.open.drain(..).for_each(|open| self.tables[open.table].open_at = None);
        match result {
            Err(Stop::Halt(error)) => Err(error),
            other => Ok(other.ok()),
        }
    }

    fn deepen(&mut self, question: &Subgoal, variables: usize, table: usize) -> Result<(), Stop> {
        let mut stride = 1u32;
        let mut last_work = 0;
        let mut analytic = AnalyticRounds::default();
        (self.depth, self.has_guessed) = (0, false);
        loop {
            let spent = self.solver.spent();
            if self.one_round(question, variables, table, self.depth)?.is_last {
                return Ok(());
            }
            let work = self.solver.spent() - spent;
            if work > 2 * last_work && analytic.catch_up(self, work, question, variables, table)? {
                return Ok(());
            }

            // Where deeper costs little more, as in one long evaluation, go much deeper.
            stride = match work {
                _ if self.depth >= 8 && 2 * work < 3 * last_work => stride.saturating_mul(2),
                _ if work > 3 * last_work => stride.div_ceil(2),
                _ => stride,
            };
            last_work = work;
            self.depth = self.depth.saturating_add(stride).min(u32::MAX / 4);
        }
    }

    fn one_round(
        &mut self,
        question: &Subgoal,
        variables: usize,
        table: usize,
        depth: u32,
    ) -> Result<RoundEnd, Stop> {
        self.round += 1;
        let found = self.found;
        self.enter(OpenSubgoal {
            table,
            goal: None,
            is_closed: false,
            was_cut: false,
            leans_on: None,
        });
        let is_enough = self.ask(question, variables, table, depth)?;

        let root = self.leave();
        let may_be_more = root.was_cut || (root.leans_on.is_some() && self.found > found);
        Ok(RoundEnd { is_enough, is_last: is_enough || !may_be_more })
    }

    /// Answers the question at one depth, straight from its table if that is whole. True if it needs no more.
    fn ask(
        &mut self,
        question: &Subgoal,
        variables: usize,
        table: usize,
        depth: u32,
    ) -> Result<bool, Stop> {
        if self.may_match() && self.tables[table].theorems.is_empty() {
            let Candidates { mut theorems, is_partial, .. } =
                self.offer(question, variables, Manner::Whole, depth)?;
            if !is_partial && theorems.iter().all(|theorem| theorem.is_closed()) {
                theorems.truncate(self.wanted);
                self.tables[table].theorems = theorems;
                return Ok(true);
            }
        }

        let mut application = Application::new(self.solver.semantics, None, question, variables);
        application.labels = true;
        application.preorders = self.preorders;
        application.apply(self, depth)
    }

    fn enter(&mut self, open: OpenSubgoal) {
        self.tables[open.table].open_at = Some(self.open.len());
        self.open.push(open);
        self.hold(SUBGOAL_BYTES);
    }

    fn leave(&mut self) -> OpenSubgoal {
        let open = self.open.remove(self.open.len() - 1);
        self.tables[open.table].open_at = None;
        self.release(SUBGOAL_BYTES);
        open
    }

    fn hold(&mut self, bytes: usize) {
        self.held_bytes += bytes;
        self.solver.held_bytes += bytes;
    }

    fn release(&mut self, bytes: usize) {
        self.held_bytes -= bytes;
        self.solver.held_bytes = self.solver.held_bytes.saturating_sub(bytes);
    }

    fn forget(&mut self) {
        self.tables.clear();
        self.by_digest.clear();
        self.release(self.held_bytes);
    }

    fn current(&mut self) -> &mut OpenSubgoal {
        let last = self.open.len() - 1;
        &mut self.open[last]
    }

    /// Asking takes no depth where it can't go on for ever: of a smaller term, or of a judgement that never asks back.
    fn toll(&self, premise: &Subgoal, own: Bulk) -> u32 {
        let Some((asker, outer)) = self.open.last().and_then(|open| open.goal) else { return 0 };
        let semantics = self.solver.semantics;
        let is_smaller = own.size < outer.size && own.open <= outer.open;
        u32::from(semantics.may_use(premise.judgement, asker) && !is_smaller)
    }

    /// Whether a rule of some name has answered the open subgoal.
    fn has_used(&mut self, name: &str) -> bool {
        let table = self.current().table;
        let mut rules =
            self.tables[table].theorems.iter().filter_map(|it| it.inference()?.rule.as_ref());
        rules.any(|rule| rule.name() == name)
    }

    fn explore(
        &mut self,
        goal: &Subgoal,
        variables: usize,
        mut open: OpenSubgoal,
        manner: Manner,
        depth: u32,
    ) -> Result<(), Stop> {
        let semantics = self.solver.semantics;
        let found = self.found;
        let question = self.question.clone();
        open.is_closed = variables == 0 && !self.tells_proofs_apart;
        self.enter(open);
        let mut is_enough = false;
        let rules = match self.preorders {
            Some(preorders) => preorders.rules(semantics, goal, manner),
            None => semantics.rules_for(goal.judgement, goal.inputs(semantics)).iter().collect(),
        };
        for rule in rules {
            if rule.is_fallback && self.has_used(rule.name()) {
                continue;
            }
            match self.apply_by_matching(rule, (goal, variables), depth)? {
                Matched::Done => continue,
                Matched::Enough => {
                    is_enough = true;
                    break;
                }
                Matched::NeedsUnification => {}
            }
            let mut application = Application::new(semantics, Some(rule), goal, variables);
            application.question = question.as_deref();
            application.is_analytic = self.is_analytic;
            application.preorders = self.preorders;
            is_enough = match application.apply(self, depth) {
                Err(Stop::Ended(_) | Stop::Undefined) => false,
                other => other?,
            };
            if is_enough {
                break;
            }
        }

        let open = self.leave();
        let is_settled =
            open.leans_on.is_none_or(|at| at >= self.open.len() && self.found == found);
        let table = &mut self.tables[open.table];
        (table.round, table.depth, table.was_cut) = (self.round, depth, open.was_cut);
        table.is_complete = is_enough || (is_settled && !open.was_cut);
        Ok(())
    }

    /// A number that two theorems share if the second adds nothing.
    fn key(&self, theorem: &Theorem) -> u128 {
        let conclusion = digest(digest(0, &theorem.parts), &theorem.pending);
        let code = theorem.error.as_ref().map(|error| Term::name(error.code.as_str()));
        let conclusion = digest(conclusion, code.as_slice());
        let Some(inference) = theorem.inference().filter(|_| self.tells_proofs_apart) else {
            return conclusion;
        };
        let rule = inference.rule.as_ref().map_or(0, |rule| Arc::as_ptr(rule).addr());
        let premises = inference.premises.iter().map(|(premise, _)| Rc::as_ptr(premise).addr());
        let places = [rule].into_iter().chain(premises);
        let proof = places.fold(conclusion, |sum, at| {
            sum.rotate_left(29).wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ at as u128
        });
        inference.bindings.iter().fold(proof, |sum, it| digest(sum, it.as_slice()))
    }

    /// The answers to a subgoal whose variables are numbered, as far as they can be found at some depth.
    fn offer(
        &mut self,
        goal: &Subgoal,
        variables: usize,
        manner: Manner,
        depth: u32,
    ) -> Result<Candidates, Stop> {
        self.solver.spend(GOAL_WORK)?;
        let measure = measure(self.solver.semantics, goal);
        let toll = if manner == Manner::Whole { self.toll(goal, measure) } else { 0 };
        self.has_guessed |=
            self.preorders.is_none() && goal.topic(self.solver.semantics).iter().any(Term::is_open);
        // An analytic round may miss answers, so it has tables of its own.
        let key = if self.is_analytic { !goal.digest() } else { goal.digest() };
        let table = *self.by_digest.entry(key ^ manner as u128).or_insert(self.tables.len());
        if table == self.tables.len() {
            self.tables.push(Answers::default());
            self.hold(TABLE_BYTES);
        }

        let depth = depth.checked_sub(toll);
        let known = &self.tables[table];
        let is_due =
            |depth: &u32| known.round != self.round || (known.was_cut && *depth > known.depth);
        if let Some(depth) =
            depth.filter(|_| !known.is_complete && known.open_at.is_none()).filter(is_due)
        {
            let goal_of = Some((goal.judgement, measure));
            let open = OpenSubgoal {
                table,
                goal: goal_of,
                is_closed: false,
                was_cut: false,
                leans_on: None,
            };
            deep(|| self.explore(goal, variables, open, manner, depth))?;
        }

        let known = &self.tables[table];
        if known.is_complete {
            return Ok(Candidates { theorems: known.theorems.clone(), toll, is_partial: false });
        }
        let affordable =
            known.theorems.iter().filter(|it| depth.is_some_and(|depth| it.cost <= depth));
        let theorems: Vec<_> = affordable.cloned().collect();
        let was_cut = theorems.len() < known.theorems.len()
            || (known.open_at.is_none() && (known.was_cut || depth.is_none()));
        let leans_on = known.open_at.unwrap_or(0);
        self.solver.spend(known.theorems.len())?;
        let current = self.current();
        current.was_cut |= was_cut;
        current.leans_on = Some(current.leans_on.map_or(leans_on, |other| other.min(leans_on)));
        Ok(Candidates { theorems, toll, is_partial: true })
    }

    /// Adds an answer to the innermost open subgoal, and tells whether that has enough.
    fn keep(&mut self, theorem: Theorem) -> Result<bool, Stop> {
        self.solver.spend(GOAL_WORK + theorem.variables.len() + 4 * theorem.pending.len())?;
        let key = self.key(&theorem);
        let may_loop = self.tells_proofs_apart && self.current().leans_on.is_some();
        let at = self.current().table;
        if self.tables[at].known.contains(&key)
            || (may_loop && proves_itself(&theorem, self.solver)?)
        {
            return Ok(false);
        }

        let is_unconditional = theorem.pending.is_empty() && theorem.error.is_none();
        self.hold(THEOREM_BYTES);
        self.found += 1;
        self.tables[at].known.insert(key);
        self.tables[at].theorems.push(Rc::new(theorem));
        Ok(match self.current().goal {
            Some(_) => self.current().is_closed && is_unconditional,
            None => self.tables[at].theorems.len() >= self.wanted,
        })
    }
}

impl<'a> Oracle<'a> for Search<'_, 'a> {
    fn solver(&mut self) -> &mut Solver<'a> {
        self.solver
    }

    fn answer(&mut self, premise: &Subgoal, agenda: &Agenda) -> Result<Candidates, Stop> {
        let (goal, numbering) = premise.numbered();
        self.offer(&goal, numbering.new.len(), agenda.manner, agenda.depth)
    }

    fn accept(&mut self, application: &Application, agenda: &Agenda) -> Result<bool, Stop> {
        self.keep(application.theorem(agenda))
    }

    fn cut(&mut self) {
        self.current().was_cut = true;
    }
}

impl Drop for Search<'_, '_> {
    fn drop(&mut self) {
        self.forget();
    }
}

fn measure(semantics: &Semantics, goal: &Subgoal) -> Bulk {
    let shape = &semantics.signature().judgements[goal.judgement];
    let outputs = shape.outputs.iter().filter(|_| !shape.has_arrow);
    let parts = goal.parts.iter().zip(shape.inputs.iter().chain(outputs));
    let about = parts.filter(|(_, sort)| Some(*sort) == shape.inputs.get(shape.subject));
    about.fold(Bulk { size: 0, open: 0 }, |sum, (part, _)| Bulk {
        size: sum.size.saturating_add(part.size()),
        open: sum.open + usize::from(part.is_open()),
    })
}

/// Whether a theorem's own conclusion is among those above it.
fn proves_itself(theorem: &Theorem, solver: &mut Solver) -> Result<bool, Stop> {
    let judgement = |it: &Theorem| Some(it.inference()?.rule.as_ref()?.judgement);
    let mut seen = FxHashSet::default();
    let mut pending = vec![theorem];
    while let Some(next) = pending.pop().filter(|_| judgement(theorem).is_some()) {
        solver.spend(1)?;
        for (premise, _) in next.inference().into_iter().flat_map(|it| &it.premises) {
            if judgement(premise) == judgement(theorem) && premise.parts == theorem.parts {
                return Ok(true);
            }
            pending.extend(seen.insert(Rc::as_ptr(premise)).then_some(&**premise));
        }
    }
    Ok(false)
}
