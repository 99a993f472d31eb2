//! Applies a rule by matching, where each part of a goal is either known or wholly open.
//!
//! That is so for most goals, and it needs no store. It asks the subgoals and finds the theorems that
//! unification would, so it can give up at any point and leave the rest to an [`Application`](crate::rules::relation::Application).

use std::rc::Rc;
use std::sync::Arc;

use super::Search;
use crate::rules::derivation::LineSet;
use crate::rules::pattern::{Bindings, Range};
use crate::rules::relation::store::{OWN, fits_sort, variable};
use crate::rules::relation::task::{self, IN_SUBSET, PREMISE};
use crate::rules::relation::{Inference, Manner, RuleTask, Subgoal, Support, Theorem};
use crate::rules::solver::{GOAL_WORK, Stop};
use crate::rules::{Rule, Semantics};
use crate::source::deep;
use crate::syntax::{Kind, Term};

#[derive(Clone, Copy, PartialEq)]
pub enum Matched {
    /// Every way through the rule was tried.
    Done,
    /// The goal wants no more answers.
    Enough,
    NeedsUnification,
}

/// How a pattern meets a known term. The worst of its parts counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    Instance,
    /// They may be the same but for bound names, or as numerals.
    Unsure,
    Clash,
}

/// One rule on its way through one subgoal.
struct Matching<'r> {
    rule: &'r Arc<Rule>,
    goal: &'r Subgoal,
    patterns: &'r [Term],
    values: Bindings,
    proved: Vec<Rc<Theorem>>,
    start: u32,
}

/// The depth that is left on a way through a rule, and the most that it has taken.
#[derive(Clone, Copy)]
struct Depths {
    left: u32,
    cost: u32,
}

fn slot(pattern: &Term) -> Option<usize> {
    pattern.as_variable().map(|own| (own.index & !OWN) as usize)
}

fn clashes(semantics: &Semantics, pattern: &Term, term: &Term) -> bool {
    matches!((pattern.kind(), term.kind()), (Kind::Node(name, _), Kind::Node(found, _))
        if name != found && !(semantics.is_numeric(name) && semantics.is_numeric(found)))
}

fn meet(semantics: &Semantics, pattern: &Term, term: &Term, values: &mut Bindings) -> Likeness {
    match (pattern.kind(), term.kind()) {
        (Kind::Variable(own), _) => match &mut values[(own.index & !OWN) as usize] {
            Some(value) if value == term => Likeness::Instance,
            value @ None if fits_sort(*own, term, semantics.grammar()) => {
                *value = Some(term.clone());
                Likeness::Instance
            }
            _ => Likeness::Unsure,
        },
        _ if pattern == term => Likeness::Instance,
        _ if clashes(semantics, pattern, term) => Likeness::Clash,
        (Kind::Node(name, parts), Kind::Node(found, args))
            if name == found && parts.len() == args.len() && pattern.is_open() =>
        {
            let each = parts.iter().zip(args);
            let each = each.map(|(part, arg)| deep(|| meet(semantics, part, arg, values)));
            each.max().unwrap_or(Likeness::Instance)
        }
        _ => Likeness::Unsure,
    }
}

impl Matching<'_> {
    fn knows(&self, pattern: &Term) -> bool {
        match pattern.kind() {
            _ if !pattern.is_open() => true,
            Kind::Node(_, parts) => parts.iter().all(|part| deep(|| self.knows(part))),
            _ => slot(pattern).is_some_and(|at| self.values[at].is_some()),
        }
    }

    /// The term for a pattern that it [`Matching::knows`].
    fn built(&self, pattern: &Term) -> Term {
        match slot(pattern).and_then(|at| self.values[at].as_ref()) {
            Some(value) => value.clone(),
            None if pattern.is_open() => pattern.map_parts(|part| self.built(part)),
            None => pattern.clone(),
        }
    }

    /// A premise as a subgoal with its variables numbered, and how many it has.
    fn subgoal(&self, judgement: usize, patterns: &[Term]) -> Option<(Subgoal, usize)> {
        let mut parts = Vec::with_capacity(patterns.len());
        let mut open = 0;
        for (at, pattern) in patterns.iter().enumerate() {
            parts.push(match pattern.as_variable() {
                _ if self.knows(pattern) => self.built(pattern),
                Some(own) if !patterns[..at].contains(pattern) => {
                    open += 1;
                    variable(open - 1, own.sort.into(), own.is_list)
                }
                _ => return None,
            });
        }
        Some((Subgoal { judgement, parts, fails: None }, open as usize))
    }

    fn theorem(&self, semantics: &Semantics, cost: u32) -> Option<Theorem> {
        let mut parts = Vec::with_capacity(self.patterns.len());
        for (pattern, asked) in self.patterns.iter().zip(&self.goal.parts) {
            parts.push(match asked.as_variable() {
                Some(open) => {
                    let part = self.knows(pattern).then(|| self.built(pattern))?;
                    fits_sort(open, &part, semantics.grammar()).then_some(part)?
                }
                None => asked.clone(),
            });
        }
        let inference = Inference {
            rule: Some(self.rule.clone()),
            bindings: self.values[..self.rule.variables.len()].to_vec(),
            premises: self.proved.iter().map(|premise| (premise.clone(), Vec::new())).collect(),
            reached: self.rule.lines.len(),
            owed: LineSet::default(),
            late: Vec::new(),
        };
        Some(Theorem {
            parts,
            pending: Vec::new(),
            variables: Vec::new(),
            shared: 0,
            cost,
            error: None,
            support: Support::Inferred(inference),
        })
    }
}

impl Search<'_, '_> {
    /// Whether each premise is asked just as it stands, with nothing guessed for it and nothing put off.
    pub(super) fn may_match(&self) -> bool {
        !self.is_analytic && self.preorders.is_none()
    }

    /// Gives the open subgoal each way in which a rule proves it. `variables` is how many the goal has.
    pub(super) fn apply_by_matching(
        &mut self,
        rule: &Arc<Rule>,
        (goal, variables): (&Subgoal, usize),
        depth: u32,
    ) -> Result<Matched, Stop> {
        let semantics = self.solver.semantics;
        let clause = semantics.clause(rule);
        let known = || clause.parts.iter().zip(&goal.parts).filter(|(_, part)| part.is_definite());
        if known().any(|(pattern, part)| clashes(semantics, pattern, part)) {
            self.solver.spend(GOAL_WORK)?;
            return Ok(Matched::Done);
        }

        let mut values = vec![None; clause.variables.len()];
        let likeness =
            known().map(|(pattern, part)| meet(semantics, pattern, part, &mut values)).max();
        let open = goal.parts.iter().filter(|part| part.as_variable().is_some()).count();
        let is_plain = open == variables
            && open + known().count() == goal.parts.len()
            && self.may_match()
            && goal.fails.is_none()
            && rule.written.failure.is_none()
            && clause.tasks.iter().all(|it| matches!(it.term.constructor(), PREMISE | IN_SUBSET));
        if likeness != Some(Likeness::Clash) && !(is_plain && likeness == Some(Likeness::Instance))
        {
            return Ok(Matched::NeedsUnification);
        }

        self.solver.spend(GOAL_WORK)?;
        if likeness == Some(Likeness::Clash) {
            return Ok(Matched::Done);
        }
        let patterns = &clause.parts;
        let mut matching =
            Matching { rule, goal, patterns, values, proved: Vec::new(), start: depth };
        self.go_through(&mut matching, &clause.tasks, Depths { left: depth, cost: 0 })
    }

    fn go_through(
        &mut self,
        matching: &mut Matching,
        tasks: &[RuleTask],
        depths: Depths,
    ) -> Result<Matched, Stop> {
        let semantics = self.solver.semantics;
        self.solver.spend(GOAL_WORK / 2 + tasks.len())?;
        let Some((task, rest)) = tasks.split_first() else {
            return Ok(match matching.theorem(semantics, depths.cost).map(|it| self.keep(it)) {
                Some(is_enough) => {
                    if is_enough? {
                        Matched::Enough
                    } else {
                        Matched::Done
                    }
                }
                None => Matched::NeedsUnification,
            });
        };
        match task.term.parts() {
            (PREMISE, [judgement, patterns @ ..]) => {
                let premise = matching.subgoal(task::number(judgement), patterns);
                let has_inputs =
                    |(it, _): &(Subgoal, _)| !it.inputs(semantics).iter().any(Term::is_open);
                match premise.filter(has_inputs) {
                    Some(premise) => self.take_each(matching, (premise, patterns), rest, depths),
                    None => Ok(Matched::NeedsUnification),
                }
            }
            (IN_SUBSET, [member, subset]) => {
                let value = slot(member).and_then(|at| matching.values[at].as_ref());
                let range = Range::Subset(task::number(subset));
                match value.filter(|it| it.is_definite() && !it.is_list()) {
                    Some(value) if semantics.is_in(range, value) => {
                        deep(|| self.go_through(matching, rest, depths))
                    }
                    Some(_) => Ok(Matched::Done),
                    None => Ok(Matched::NeedsUnification),
                }
            }
            _ => Ok(Matched::NeedsUnification),
        }
    }

    /// Goes on through the rest of a rule with each answer to a premise.
    fn take_each(
        &mut self,
        matching: &mut Matching,
        ((premise, variables), patterns): ((Subgoal, usize), &[Term]),
        rest: &[RuleTask],
        depths: Depths,
    ) -> Result<Matched, Stop> {
        let offer = self.offer(&premise, variables, Manner::Whole, depths.left)?;
        let open = || {
            let open = (0..patterns.len()).filter(|&at| premise.parts[at].is_open());
            open.filter_map(|at| Some((at, slot(&patterns[at])?)))
        };
        for theorem in offer.theorems {
            if !theorem.is_closed() {
                return Ok(Matched::NeedsUnification);
            }
            let cost = if offer.is_partial { theorem.cost } else { 0 };
            let next = Depths {
                left: depths.left.saturating_sub(cost),
                cost: depths.cost.max(matching.start - depths.left + offer.toll + cost),
            };
            open().for_each(|(at, slot)| matching.values[slot] = Some(theorem.parts[at].clone()));
            matching.proved.push(theorem);
            let matched = deep(|| self.go_through(matching, rest, next))?;
            if matched != Matched::Done {
                return Ok(matched);
            }
            matching.proved.pop();
        }
        open().for_each(|(_, slot)| matching.values[slot] = None);
        Ok(Matched::Done)
    }
}
