//! Tries one rule on one line, with the premises that are written under it.

use std::sync::Arc;

use super::read::outline::Said;
use super::{Checker, SEARCH_NODES};
use crate::rules::LineSet;
use crate::rules::claim::{Claim, Claimed};
use crate::rules::pattern::{Bindings, Condition, Ending, Needed, Plan, Premise};
use crate::rules::solver::{Query, Solver, Stop};
use crate::rules::{Derivation, Goal, Outcome, Rule};
use crate::source::{Diagnostic, Message, Span};
use crate::syntax::Term;

pub struct RuleAttempt {
    pub rule: Arc<Rule>,
    pub bindings: Bindings,
    /// How many of the rule's premises went through.
    pub reached: usize,
    /// The first thing that is wrong.
    pub slip: Option<Slip>,
    /// What more there is to say of the slip.
    pub note: Option<Message>,
    /// The written premises, in the order in which the rule has them.
    pub taken: Vec<usize>,
    /// It goes through, but for these side conditions, which are left as obligations.
    pub owed: LineSet,
}

impl RuleAttempt {
    pub fn new(rule: &Arc<Rule>) -> RuleAttempt {
        RuleAttempt {
            rule: rule.clone(),
            bindings: vec![None; rule.variables.len()],
            reached: 0,
            slip: None,
            note: None,
            taken: Vec::new(),
            owed: LineSet::default(),
        }
    }

    /// The line as a node with no premises.
    pub fn node(&self, claim: &Claim) -> Derivation {
        let mut node = Derivation::leaf(claim.goal.clone(), claim.ending.outcome());
        node.rule = Some(self.rule.clone());
        (node.bindings, node.reached, node.owed) = (self.bindings.clone(), self.reached, self.owed);
        node
    }
}

#[derive(Clone)]
pub enum Slip {
    /// The rule is about terms of another form.
    Form,
    Condition,
    Missing(Goal),
    /// The premise on this line has other inputs than the rule needs.
    Premise {
        line: usize,
        needed: Goal,
        /// Its own premises are for the inputs needed too, so it alone is out of step.
        is_odd_one: bool,
    },
    /// The premise on this line has outputs that the rule does not take.
    Outputs(usize),
    Extra(usize),
    /// The rule's outputs have no value here, as for a name that is not in the state.
    Undefined,
    /// From these premises the rule concludes something else.
    Conclusion,
    /// The rule gives this instead.
    Result(Claimed),
}

/// Why a trial stopped early.
enum Left {
    Slip(Slip),
    /// A hole above hides how it would go on.
    Unknown,
    Halt(Diagnostic),
}

impl From<Diagnostic> for Left {
    fn from(error: Diagnostic) -> Left {
        Left::Halt(error)
    }
}

struct Judge<'a> {
    checker: &'a Checker<'a>,
    solver: Solver<'a>,
    /// The written premises that no premise of the rule has taken yet.
    unused: Vec<usize>,
    taken: Vec<usize>,
    /// The braces hold fewer premises than the rule has, so one that is not found was left out.
    is_short: bool,
    /// Tells the premises whose outputs to take from the rules, and not as written.
    doubted: &'a dyn Fn(usize) -> bool,
}

impl Checker<'_> {
    /// The rules of a judgement that a line names, or all of them if it names none.
    pub(super) fn named_rules(
        &self,
        at: usize,
        judgement: usize,
    ) -> impl Iterator<Item = &Arc<Rule>> {
        let name = self.binding_name(at).map(|rule| self.source.slice(rule));
        self.semantics.by_judgement[judgement]
            .iter()
            .filter(move |rule| name.is_none_or(|name| rule.written.is_called(name)))
    }

    /// Whether the rules may give other outputs than the writer's, as when they name a new location.
    fn may_choose(&self, goal: &Goal) -> bool {
        let rules = &self.semantics.by_judgement[goal.judgement];
        self.has_braces && rules.iter().any(|rule| rule.plan != Plan::Compiled)
    }

    /// Whether a line has as many premises as a rule of `⇝*`, which is all that tells those rules apart.
    fn has_shape_of(&self, at: usize, rule: &Rule) -> bool {
        rule.written.joint.is_some() && rule.premises.len() == self.lines[at].premises.len()
    }

    /// The trial, of all the rules that a line may mean, that gets furthest.
    pub(super) fn best_trial(
        &self,
        at: usize,
        claim: &Claim,
        doubted: &dyn Fn(usize) -> bool,
    ) -> Result<Option<RuleAttempt>, Diagnostic> {
        let progress = |trial: &RuleAttempt| {
            (
                !matches!(trial.slip, Some(Slip::Form)),
                matches!(trial.slip, Some(Slip::Result(_))),
                self.has_shape_of(at, &trial.rule),
                trial.reached,
            )
        };
        let mut best: Option<RuleAttempt> = None;
        for rule in self.named_rules(at, claim.goal.judgement) {
            let trial = self.trial(at, claim, rule, doubted)?;
            if trial.slip.is_none() {
                return Ok(Some(trial));
            }
            if best.as_ref().is_none_or(|best| progress(&trial) > progress(best)) {
                best = Some(trial);
            }
        }
        Ok(best.filter(|best| self.binding_name(at).is_some() || progress(best).0))
    }

    pub(super) fn trial(
        &self,
        at: usize,
        claim: &Claim,
        rule: &Arc<Rule>,
        doubted: &dyn Fn(usize) -> bool,
    ) -> Result<RuleAttempt, Diagnostic> {
        if rule.plan != Plan::Compiled {
            return self.unifying_trial(at, claim, rule, doubted);
        }
        let unused = self.lines[at].premises.clone();
        let wanted = rule.premises.iter().filter(|it| matches!(it, Premise::Judgement(_)));
        let is_short = self.has_braces && unused.len() < wanted.count();
        let mut judge = Judge {
            checker: self,
            solver: self.solver(),
            unused,
            taken: Vec::new(),
            is_short,
            doubted,
        };
        let mut trial = RuleAttempt::new(rule);
        match judge.line(claim, &mut trial) {
            Ok(()) | Err(Left::Unknown) => {}
            Err(Left::Slip(slip)) => trial.slip = Some(slip),
            Err(Left::Halt(error)) => return Err(error),
        }
        trial.taken = judge.taken;
        if trial.slip.is_none() {
            return Ok(trial);
        }
        trial.note = judge.solver.doubt_note();
        // The patterns take one split of a list, and one choice of each name. The writer may have taken another.
        let other = rule.leaves_choices() || self.semantics.has_binders();
        let rescued = other.then(|| self.unified(at, claim, rule)).transpose()?;
        Ok(rescued.flatten().unwrap_or(trial))
    }
}

/// What a premise or a side condition comes to: nothing if it holds, or the error that the line must end in.
fn settle(result: Result<(), Stop>, slip: impl FnOnce() -> Slip) -> Result<Option<Claimed>, Left> {
    match result {
        Ok(()) => Ok(None),
        Err(Stop::Ended(Outcome::Fails(error))) => {
            Ok(Some(Claimed::Error(Some(error.code.clone()).filter(|code| code.as_str() != "?"))))
        }
        Err(Stop::Halt(error)) => Err(Left::Halt(error)),
        Err(_) => Err(Left::Slip(slip())),
    }
}

impl Judge<'_> {
    fn line(&mut self, claim: &Claim, trial: &mut RuleAttempt) -> Result<(), Left> {
        let ending = self.conclude(&claim.goal, trial)?;
        if let Some(&extra) = self
            .unused
            .iter()
            .find(|&&line| !matches!(self.checker.lines[line].said, Said::Unreadable))
        {
            return Err(Left::Slip(Slip::Extra(extra)));
        }
        if self.checker.endings_agree(&ending, &claim.ending) {
            Ok(())
        } else {
            Err(Left::Slip(Slip::Result(ending)))
        }
    }

    /// What the rule concludes from the premises as written.
    fn conclude(&mut self, goal: &Goal, trial: &mut RuleAttempt) -> Result<Claimed, Left> {
        let rule = trial.rule.clone();
        let bindings = &mut trial.bindings;
        settle(self.solver.match_all(&rule.inputs, &goal.inputs, bindings), || Slip::Form)?;
        for premise in &rule.premises {
            let error = match premise {
                Premise::Judgement(needed) => self.premise(needed, bindings)?,
                Premise::Condition(Condition::Otherwise) => {
                    let is_first = match goal.inputs.iter().all(Term::is_definite) {
                        true => {
                            let fired =
                                self.checker.truth(goal)?.and_then(|truth| truth.rule.clone());
                            fired.is_none_or(|fired| Arc::ptr_eq(&fired, &rule))
                        }
                        false => self.solver.is_first_to_apply(&rule, goal.clone())?,
                    };
                    is_first.then_some(None).ok_or(Left::Slip(Slip::Condition))?
                }
                Premise::Condition(condition) => {
                    let holds = self
                        .solver
                        .test(condition, bindings)
                        .and_then(|holds| holds.then_some(()).ok_or(Stop::Undefined));
                    settle(holds, || Slip::Condition)?
                }
            };
            if let Some(error) = error {
                return Ok(error);
            }
            trial.reached += 1;
        }
        match &rule.ending {
            Ending::Error(code) => Ok(Claimed::Error(code.clone())),
            Ending::Outputs(patterns) => {
                match self.solver.build_all(patterns, bindings, Span::NONE) {
                    Ok(outputs) => Ok(Claimed::Outputs(outputs)),
                    Err(stop) => settle(Err(stop), || Slip::Undefined)?.ok_or(Left::Unknown),
                }
            }
        }
    }

    fn premise(
        &mut self,
        needed: &Needed,
        bindings: &mut Bindings,
    ) -> Result<Option<Claimed>, Left> {
        let checker = self.checker;
        let goal = match self.solver.build_all(&needed.inputs, bindings, Span::NONE) {
            Ok(inputs) => Goal { judgement: needed.judgement, inputs },
            Err(stop) => return settle(Err(stop), || Slip::Condition),
        };
        let line = self.take(&goal).ok_or_else(|| Left::Slip(Slip::Missing(goal.clone())))?;
        let written = checker.lines[line].claim();
        if written.is_some_and(|written| !checker.serves(&written.goal, &goal)) {
            return Err(Left::Slip(Slip::Premise { line, needed: goal, is_odd_one: false }));
        }
        let outcome = match written.filter(|written| checker.first_hole(written).is_none()) {
            Some(written) if !(self.doubted)(line) => written.ending.outcome(),
            Some(_) if checker.is_closure(&goal) || checker.may_choose(&goal) => {
                return Err(Left::Unknown);
            }
            Some(_) => {
                (self.solver.recording, self.solver.nodes_left) = (true, SEARCH_NODES);
                match self
                    .solver
                    .solve(Query { goal, keeps: needed.keeps })
                    .map(|truth| truth.outcome.clone())
                {
                    Ok(Outcome::Cut) | Err(_) => return Err(Left::Unknown),
                    Ok(outcome) => outcome,
                }
            }
            None => return Err(Left::Unknown),
        };
        settle(self.solver.accept(needed, &outcome, bindings), || Slip::Outputs(line))
    }

    /// The written premise that is meant for a goal. They may be in any order.
    fn take(&mut self, goal: &Goal) -> Option<usize> {
        let checker = self.checker;
        let is_it = |&line: &usize| {
            checker.lines[line].claim().is_some_and(|claim| checker.serves(&claim.goal, goal))
        };
        let is_unknown = |&line: &usize| checker.lines[line].claim().is_none();
        let at = self
            .unused
            .iter()
            .position(is_it)
            .or_else(|| self.unused.iter().position(is_unknown))
            .or((!self.is_short).then_some(0))?;
        (at < self.unused.len()).then(|| *self.taken.push_mut(self.unused.remove(at)))
    }
}
