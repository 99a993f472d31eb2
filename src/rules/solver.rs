//! Derives a goal by trying its rules in order. The first that goes through gives the outputs.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::pattern::{Bindings, Ending, Needed, Plan, Premise, Rule};
use super::unknowns::Assumptions;
use super::{Derivation, Goal, JudgementKind, Outcome, Semantics, WORTH_REMEMBERING};
use crate::source::{Budget, Code, Diagnostic, Span, deep};
use crate::syntax::Term;

/// Told of each key and value that a rule puts into a map. An error from it stops the run.
pub type MapTrace<'a> = dyn FnMut(&Term, &Term) -> Result<(), Diagnostic> + 'a;

/// About how much stack and heap an open goal takes, and a finished node of a derivation.
const GOAL_BYTES: usize = if cfg!(debug_assertions) { 4000 } else { 2000 };
const NODE_BYTES: usize = 360;
/// How much work is done between two looks at the clock.
const WORK_BETWEEN_CHECKS: usize = 2048;

/// The work of trying the rules on one goal.
pub const GOAL_WORK: usize = 8;

/// Why a rule did not get to its end.
pub enum Stop {
    /// It doesn't apply.
    Undefined,
    /// An error or a cut from above, which is this rule's outcome too.
    Ended(Outcome),
    /// A limit, which ends the whole search.
    Halt(Diagnostic),
}

impl From<Diagnostic> for Stop {
    fn from(error: Diagnostic) -> Stop {
        Stop::Halt(error)
    }
}

/// A goal, and the maps that must come out of it unchanged.
#[derive(Clone)]
pub struct Query {
    pub goal: Goal,
    pub keeps: u32,
}

/// What trying the rules on a task comes to.
pub enum Solution {
    Derivation(Derivation),
    /// The task's outcome is that of this premise of this rule.
    Tail(Query, Arc<Rule>),
    /// A congruence fired, and this is its premise.
    Inside(Query, Arc<Rule>, Bindings),
}

pub struct Solver<'a> {
    pub semantics: &'a Semantics,
    pub budget: &'a Budget,
    pub trace: Option<&'a mut MapTrace<'a>>,
    /// Whether derivations keep their premises.
    pub recording: bool,
    /// How many more nodes may be recorded.
    pub nodes_left: usize,
    /// Memory that the caller holds for the search.
    pub held_bytes: usize,
    pub assumptions: Assumptions,
    /// How many tests could not be decided for an unknown, and the last of them.
    pub(super) doubts: usize,
    pub(super) last_doubt: Option<Term>,
    /// How many side conditions were let through as obligations.
    pub(super) obligations: usize,
    /// The state or the number that last refuted a side condition about all of them.
    pub(super) counterexample: Option<Term>,
    /// How many names have been made up that must all differ.
    pub(super) names_made: usize,
    /// Whether it stops when `work_left` is used up.
    pub(super) is_limited: bool,
    /// Whether a rule may hand over to its last premise. It can't be taken back if that is stuck.
    takes_tails: bool,
    /// The digests of the open goals.
    path: Vec<u128>,
    /// The rule whose premise is being solved.
    asking: Option<&'a Arc<Rule>>,
    /// The desugared parts of the program, by digest and place, since sugar may use one part twice.
    desugared: FxHashMap<(u128, Span), Arc<Derivation>>,
    terms_before: isize,
    /// The work since the last look at the limits, and before that.
    work: usize,
    work_done: usize,
    /// The work that may still be done, in the units of [`Solver::spend`].
    work_left: usize,
}

/// The state of one rule's try at a goal.
struct Attempt {
    bindings: Bindings,
    premises: Vec<Arc<Derivation>>,
    reached: usize,
}

/// The premises solved for one goal, which its rules share, so that IF1 and IF2 evaluate their guard once.
pub(super) type Solved = Vec<(u32, Arc<Derivation>)>;

enum Ended {
    With(Outcome),
    Handing(Query),
}

impl<'a> Solver<'a> {
    pub fn new(semantics: &'a Semantics, budget: &'a Budget) -> Solver<'a> {
        Solver {
            semantics,
            budget,
            trace: None,
            recording: false,
            nodes_left: usize::MAX,
            held_bytes: 0,
            assumptions: Assumptions::default(),
            doubts: 0,
            last_doubt: None,
            obligations: 0,
            counterexample: None,
            names_made: 0,
            is_limited: budget.is_searching,
            takes_tails: true,
            path: Vec::new(),
            asking: None,
            desugared: FxHashMap::default(),
            terms_before: Term::live_bytes(),
            work: 0,
            work_done: 0,
            work_left: budget.limits.max_work.saturating_mul(GOAL_WORK),
        }
    }

    /// Holds what follows to the limit of work, and tells whether that was so already.
    pub(super) fn limit_work(&mut self) -> bool {
        if !self.is_limited {
            self.renew_work(1);
        }
        std::mem::replace(&mut self.is_limited, true)
    }

    /// Allows one more share of the limit of work.
    pub(super) fn renew_work(&mut self, shares: usize) {
        self.work_left = self.budget.limits.max_work.saturating_mul(GOAL_WORK) / shares;
    }

    pub(super) fn spent(&self) -> usize {
        self.work_done + self.work
    }

    /// Counts work done, and now and then checks the limits.
    pub fn spend(&mut self, work: usize) -> Result<(), Diagnostic> {
        self.work = self.work.saturating_add(work);
        if self.work < WORK_BETWEEN_CHECKS {
            return Ok(());
        }
        self.budget.check()?;
        let done = std::mem::take(&mut self.work);
        self.work_done += done;
        if self.is_limited {
            self.work_left =
                self.work_left.checked_sub(done).ok_or_else(|| self.budget.out_of_work())?;
        }

        let terms = (Term::live_bytes() - self.terms_before).max(0) as usize;
        let stack = self.path.len() * GOAL_BYTES;
        if terms + stack + self.held_bytes <= self.budget.limits.max_memory {
            return Ok(());
        }
        let last = self.asking.map(|rule| {
            msg!("rules-last-tried", rule = rule.name(), place = rule.written.place.describe())
        });
        Err(last.into_iter().fold(self.budget.out_of_memory(), Diagnostic::note))
    }

    /// Derives a goal, or finds how far it can be derived.
    pub fn derive(&mut self, goal: Goal) -> Result<Derivation, Diagnostic> {
        self.solve(Query { goal, keeps: 0 })
    }

    pub fn solve(&mut self, task: Query) -> Result<Derivation, Diagnostic> {
        if self.recording {
            if self.nodes_left == 0 {
                return Ok(Derivation::leaf(task.goal, Outcome::Cut));
            }
            self.nodes_left -= 1;
        }
        self.enter(digest(&task), &task.goal)?;
        let derivation = deep(|| self.follow_tails(task));
        self.path.pop();
        if self.recording {
            self.nodes_left +=
                usize::from(matches!(&derivation, Ok(Derivation { outcome: Outcome::Stuck, .. })));
            self.held_bytes += NODE_BYTES;
        }
        derivation
    }

    fn enter(&mut self, digest: u128, goal: &Goal) -> Result<(), Diagnostic> {
        // Comparing with the ancestor at the last power of two finds any cycle within a few turns of it.
        if self.path.get(self.path.len().next_power_of_two() / 2) == Some(&digest) {
            return Err(self.semantics.endless(goal, self.asking));
        }
        self.path.push(digest);
        Ok(())
    }

    fn follow_tails(&mut self, first: Query) -> Result<Derivation, Diagnostic> {
        if !self.semantics.has_tails[first.goal.judgement] {
            return match self.search(first, false)? {
                Solution::Derivation(derivation) => Ok(derivation),
                Solution::Tail(next, _) | Solution::Inside(next, ..) => self.follow_tails(next),
            };
        }
        let original = first.goal.clone();
        let mut task = first;
        let mut turns = 0usize;
        let mut checkpoint = 0;
        loop {
            match self.search(task, false)? {
                Solution::Derivation(derivation) if turns == 0 => return Ok(derivation),
                Solution::Derivation(Derivation { outcome: Outcome::Stuck, .. }) => {
                    // One of the rules that handed over may have had a next rule to try.
                    (self.takes_tails, task, turns) =
                        (false, Query { goal: original.clone(), keeps: 0 }, 0);
                }
                Solution::Derivation(ref last) => {
                    let outcome = self.placed(last.outcome.clone(), &original);
                    return Ok(Derivation::leaf(original, outcome));
                }
                Solution::Tail(next, rule) | Solution::Inside(next, rule, _) => {
                    if turns > 0 && digest(&next) == checkpoint {
                        return Err(self.semantics.endless(&next.goal, Some(&rule)));
                    }
                    turns += 1;
                    checkpoint = if turns.is_power_of_two() { digest(&next) } else { checkpoint };
                    task = next;
                }
            }
        }
    }

    /// Tries the rules in order. With `enters`, a congruence is not carried out but handed back.
    pub fn search(&mut self, task: Query, enters: bool) -> Result<Solution, Diagnostic> {
        let semantics = self.semantics;
        let goal = &task.goal;
        let span = semantics.subject(goal).map_or(Span::NONE, Term::span);
        let placed = |error: Diagnostic| match error.span.is_none() && error.source.is_none() {
            true => error.at(span),
            false => error,
        };
        self.spend(GOAL_WORK).map_err(|error| error.at(span))?;
        if semantics.guesses[goal.judgement] {
            return self.guess(task.goal).map(Solution::Derivation).map_err(placed);
        }

        let doubts = self.doubts;
        let rules = semantics.rules_for(goal.judgement, &goal.inputs);
        let solution = self.try_rules(task, rules, enters).map_err(placed)?;
        if self.doubts > doubts && self.counts_on_order(&solution) {
            return Err(placed(self.depends_on_unknown()));
        }
        self.doubts = doubts;
        Ok(solution)
    }

    /// Whether a solution is right only if the rules that were passed over surely don't apply.
    fn counts_on_order(&self, solution: &Solution) -> bool {
        let rule = match solution {
            Solution::Derivation(node) if matches!(node.outcome, Outcome::Cut) => return false,
            Solution::Derivation(node) => node.rule.as_ref().filter(|_| node.outputs().is_some()),
            Solution::Tail(_, rule) | Solution::Inside(_, rule, _) => Some(rule),
        };
        let kind = |rule: &Rule| self.semantics.signature().judgements[rule.judgement].kind;
        rule.is_none_or(|rule| {
            rule.written.says_otherwise() || kind(rule) == JudgementKind::Function
        })
    }

    fn try_rules(
        &mut self,
        task: Query,
        rules: &'a [Arc<Rule>],
        enters: bool,
    ) -> Result<Solution, Diagnostic> {
        let goal = &task.goal;
        let mut solved: Solved = Vec::new();
        let mut furthest: Option<(&Arc<Rule>, Attempt)> = None;
        let mut bindings = Bindings::new();
        for rule in rules {
            let mut tried = None;
            if rule.plan == Plan::Compiled {
                if bindings.capacity() < rule.variables.len() {
                    bindings = Vec::with_capacity(rule.variables.len());
                }
                bindings.clear();
                bindings.resize_with(rule.variables.len(), || None);
                let matched = self.match_all(&rule.inputs, &goal.inputs, &mut bindings);
                if !matches!(matched, Err(Stop::Undefined)) {
                    let bindings = std::mem::take(&mut bindings);
                    let mut attempt = Attempt { bindings, premises: Vec::new(), reached: 0 };
                    let enters = enters && rule.is_congruence;
                    match matched
                        .and_then(|()| self.apply(rule, &task, &mut attempt, &mut solved, enters))
                    {
                        Ok(Ended::Handing(next)) if enters => {
                            return Ok(Solution::Inside(next, rule.clone(), attempt.bindings));
                        }
                        Ok(Ended::Handing(next)) => return Ok(Solution::Tail(next, rule.clone())),
                        Ok(Ended::With(outcome)) | Err(Stop::Ended(outcome)) => {
                            return Ok(self.fired(attempt.finish(task.goal, outcome, rule)));
                        }
                        Err(Stop::Halt(error)) => return Err(error),
                        Err(Stop::Undefined) => tried = Some(attempt),
                    }
                }
            }
            // The patterns take one split of a list. Unification tries them all.
            if (rule.plan != Plan::Compiled || rule.splits)
                && let Some(mut node) = self.unify_with(rule, &task, &mut solved)?
            {
                if !node.outcome.is_stuck() {
                    return Ok(self.fired(node));
                }
                tried = tried.or_else(|| Some(Attempt::of(&mut node)));
            }

            let progress = |(rule, attempt): &(&Arc<Rule>, Attempt)| {
                (rule.written.failure.is_none(), attempt.reached)
            };
            if let Some(tried) = tried.map(|attempt| (rule, attempt))
                && furthest.as_ref().is_none_or(|best| progress(&tried) > progress(best))
            {
                furthest = Some(tried);
            }
        }
        Ok(Solution::Derivation(match furthest {
            Some((rule, attempt)) => attempt.finish(task.goal, Outcome::Stuck, rule),
            None => Derivation::leaf(task.goal, Outcome::Stuck),
        }))
    }

    fn fired(&self, mut node: Derivation) -> Solution {
        if let Outcome::Fails(_) = node.outcome {
            node.outcome = self.placed(node.outcome.clone(), &node.goal);
        }
        if !self.recording {
            node.premises.clear();
        }
        Solution::Derivation(node)
    }

    /// Whether surely no rule before this one applies to a goal, which is what `otherwise` says.
    pub fn is_first_to_apply(&mut self, rule: &Arc<Rule>, goal: Goal) -> Result<bool, Diagnostic> {
        let rules = self.semantics.rules_for(goal.judgement, &goal.inputs);
        let earlier =
            &rules[..rules.iter().position(|it| Arc::ptr_eq(it, rule)).unwrap_or(rules.len())];
        let task = Query { goal, keeps: 0 };
        // The marks keep this from being taken for the solving of that same goal.
        self.enter(!digest(&task) ^ earlier.len() as u128, &task.goal)?;
        let doubts = self.doubts;
        let takes_tails = std::mem::replace(&mut self.takes_tails, false);
        let solution = deep(|| self.try_rules(task, earlier, false));
        self.takes_tails = takes_tails;
        self.path.pop();
        match solution {
            Ok(Solution::Derivation(node)) => Ok(node.outcome.is_stuck() && self.doubts == doubts),
            Err(error) if error.code != Code::UNKNOWN => Err(error),
            _ => Ok(false),
        }
    }

    /// Goes through the premises of a rule whose inputs have matched.
    fn apply(
        &mut self,
        rule: &'a Arc<Rule>,
        task: &Query,
        attempt: &mut Attempt,
        solved: &mut Solved,
        enters: bool,
    ) -> Result<Ended, Stop> {
        let semantics = self.semantics;
        let goal = &task.goal;
        let span = semantics.subject(goal).map_or(Span::NONE, Term::span);
        for premise in &rule.premises {
            self.asking = Some(rule);
            match premise {
                Premise::Condition(condition) if self.test(condition, &mut attempt.bindings)? => {}
                Premise::Condition(_) => return Err(Stop::Undefined),
                Premise::Judgement(needed) => {
                    let inputs = self.build_all(&needed.inputs, &attempt.bindings, span)?;
                    let next = Query {
                        goal: Goal { judgement: needed.judgement, inputs },
                        keeps: needed.keeps,
                    };
                    let is_tail = rule.ends_in_tail && attempt.reached + 1 == rule.premises.len();
                    let is_shared = solved.iter().any(|(_, known)| known.goal == next.goal);
                    if (enters
                        && !semantics.is_final(&next.goal.inputs)
                        && passes_on(rule, task.keeps))
                        || (!enters
                            && is_tail
                            && self.takes_tails
                            && !self.recording
                            && task.keeps == 0
                            && !is_shared)
                    {
                        return Ok(Ended::Handing(next));
                    }
                    let derivation = self.shared(next, solved, &attempt.premises)?;
                    let accepted = self.accept(needed, &derivation.outcome, &mut attempt.bindings);
                    // A plain run needs only the premise that went wrong, to say why.
                    if self.recording || self.trace.is_some() || accepted.is_err() {
                        attempt.premises.push(derivation);
                    }
                    accepted?;
                }
            }
            attempt.reached += 1;
        }
        self.asking = Some(rule);
        let Ending::Outputs(patterns) = &rule.ending else {
            return Ok(Ended::With(Outcome::Fails(Arc::new(semantics.failure(
                rule,
                goal,
                &attempt.bindings,
            )))));
        };
        let outputs = self.build_all(patterns, &attempt.bindings, span)?;
        let changes_kept = (0..outputs.len())
            .any(|at| task.keeps >> at & 1 == 1 && outputs[at] != goal.inputs[at]);
        if changes_kept { Err(Stop::Undefined) } else { Ok(Ended::With(Outcome::Holds(outputs))) }
    }

    /// A premise's derivation, solved once for a goal. Under a trace, a rule that asks twice must assign twice.
    pub(super) fn shared(
        &mut self,
        task: Query,
        solved: &mut Solved,
        taken: &[Arc<Derivation>],
    ) -> Result<Arc<Derivation>, Diagnostic> {
        let keeps = task.keeps;
        let mut free = solved.iter().filter(|(_, known)| {
            self.trace.is_none() || !taken.iter().any(|taken| Arc::ptr_eq(taken, known))
        });
        if let Some((_, known)) =
            free.find(|(kept, known)| *kept == keeps && known.goal == task.goal)
        {
            return Ok(known.clone());
        }
        let is_desugaring = !self.recording && Some(task.goal.judgement) == self.semantics.desugar;
        let part = self
            .semantics
            .subject(&task.goal)
            .filter(|part| is_desugaring && part.size() > WORTH_REMEMBERING);
        let key = part.map(|part| (task.goal.digest(), part.span()));
        let derivation = match key.and_then(|key| self.desugared.get(&key)) {
            Some(known) => known.clone(),
            None => Arc::new(self.solve(task)?),
        };
        self.desugared.extend(key.map(|key| (key, derivation.clone())));
        if solved.capacity() == 0 {
            // Growing from nothing takes the allocator's slow path, once for each goal of a run.
            *solved = Vec::with_capacity(4);
        }
        solved.push((keeps, derivation.clone()));
        Ok(derivation)
    }

    /// Takes in a premise's outcome, binding the metavariables of its outputs.
    pub fn accept(
        &mut self,
        needed: &Needed,
        outcome: &Outcome,
        bindings: &mut Bindings,
    ) -> Result<(), Stop> {
        match (outcome, &needed.ending) {
            (Outcome::Holds(outputs), Ending::Outputs(patterns)) => {
                self.match_all(patterns, outputs, bindings)
            }
            (Outcome::Fails(error), Ending::Error(code))
                if code.as_ref().is_none_or(|code| *code == error.code) =>
            {
                Ok(())
            }
            (Outcome::Fails(_) | Outcome::Cut, _) => Err(Stop::Ended(outcome.clone())),
            _ => Err(Stop::Undefined),
        }
    }

    /// Gives an error that has no place, as one inside a prelude, the place of the nearest goal that has.
    fn placed(&self, outcome: Outcome, goal: &Goal) -> Outcome {
        match (&outcome, self.semantics.subject(goal).map(Term::span)) {
            (Outcome::Fails(error), Some(span)) if error.span.is_none() && !span.is_none() => {
                Outcome::Fails(Arc::new(Diagnostic::clone(error).at(span)))
            }
            _ => outcome,
        }
    }
}

impl Attempt {
    fn of(node: &mut Derivation) -> Attempt {
        let bindings = std::mem::take(&mut node.bindings);
        Attempt { bindings, premises: std::mem::take(&mut node.premises), reached: node.reached }
    }

    fn finish(self, goal: Goal, outcome: Outcome, rule: &Arc<Rule>) -> Derivation {
        let Attempt { bindings, premises, reached } = self;
        Derivation {
            goal,
            outcome,
            rule: Some(rule.clone()),
            premises,
            bindings,
            reached,
            owed: Default::default(),
        }
    }
}

/// Whether a congruence gives back unchanged each map that must be kept, whatever its premise does.
fn passes_on(rule: &Rule, keeps: u32) -> bool {
    let Ending::Outputs(outputs) = &rule.ending else { return false };
    (0..outputs.len()).all(|at| keeps >> at & 1 == 0 || outputs[at] == rule.inputs[at])
}

fn digest(task: &Query) -> u128 {
    task.goal.digest() ^ u128::from(task.keeps)
}

impl Goal {
    /// A number that equal goals share.
    pub fn digest(&self) -> u128 {
        super::relation::digest(self.judgement as u128, &self.inputs)
    }
}
