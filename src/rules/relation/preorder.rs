//! Finds, by their shape, the rules that make a judgement reflexive and transitive, and those of subsumption.
//!
//! Any derivation with such rules can be rearranged: a chain leans to one side, and subsumption comes exactly
//! once under every other rule. A search that keeps to those forms misses no judgement and repeats far less.

use std::sync::Arc;

use super::Subgoal;
use crate::rules::modes::side;
use crate::rules::{Rule, Semantics, form};
use crate::syntax::{Name, Term};

/// A judgement such as `S <: T` or `Γ ⊢ S <: T`. Its last two parts are its ends.
struct Preorder {
    reflexive: Arc<Rule>,
    transitive: Arc<Rule>,
}

#[derive(Default)]
pub struct Preorders {
    orders: Vec<Preorder>,
    subsumptions: Vec<Arc<Rule>>,
}

/// Which rules a premise is to be proved by.
#[derive(Clone, Copy, PartialEq)]
pub enum Manner {
    Whole,
    /// By any but reflexivity, transitivity and subsumption.
    OneStep,
    /// By reflexivity, since its ends are the same.
    Itself,
}

/// A judgement whose parts are all metavariables over whole sorts.
#[derive(PartialEq)]
struct PlainLine<'r> {
    judgement: usize,
    parts: Vec<&'r Name>,
}

impl<'r> PlainLine<'r> {
    fn new(semantics: &Semantics, line: &'r Term) -> Option<PlainLine<'r>> {
        let plain = |part: &'r Term| {
            part.as_meta()
                .filter(|it| matches!(semantics.grammar().metavariable(it), Some((_, None))))
        };
        let parts = side(line, 0).iter().chain(side(line, 1)).map(plain).collect::<Option<_>>()?;
        let judgement = semantics.signature().of_term(line)?;
        line.constructor().starts_with(form::JUDGEMENT).then_some(PlainLine { judgement, parts })
    }

    fn with(&self, at: usize, part: &'r Name) -> PlainLine<'r> {
        let mut parts = self.parts.clone();
        parts[at] = part;
        PlainLine { judgement: self.judgement, parts }
    }
}

fn are_distinct(names: &[&Name]) -> bool {
    names.iter().enumerate().all(|(at, name)| !names[..at].contains(name))
}

fn is_reflexive(semantics: &Semantics, rule: &Rule) -> bool {
    let line = PlainLine::new(semantics, &rule.written.conclusion);
    let repeats_end = |parts: &[&Name]| matches!(parts, [.., from, to] if from == to && are_distinct(&parts[..parts.len() - 1]));
    rule.written.premises.is_empty() && line.is_some_and(|line| repeats_end(&line.parts))
}

/// For a rule that changes one part of a premise along a link to give its conclusion: both premises, and that part.
fn along_link<'r>(
    semantics: &Semantics,
    rule: &'r Rule,
) -> Option<(PlainLine<'r>, PlainLine<'r>, usize)> {
    let [first, second] = &rule.written.premises[..] else { return None };
    let whole = PlainLine::new(semantics, &rule.written.conclusion)?;
    [[first, second], [second, first]].into_iter().find_map(|lines| {
        let [before, link] = lines.map(|line| PlainLine::new(semantics, line));
        let (before, link) = before.zip(link)?;
        let [context @ .., from, to] = &link.parts[..] else { return None };
        let at = whole.parts.iter().position(|part| part == to)?;
        let fits = are_distinct(&whole.parts)
            && !whole.parts.contains(from)
            && before == whole.with(at, from)
            && context.iter().all(|part| part != to && whole.parts.contains(part));
        fits.then_some((before, link, at))
    })
}

fn is_transitive(semantics: &Semantics, rule: &Rule) -> bool {
    along_link(semantics, rule).is_some_and(|(before, link, at)| {
        before.judgement == link.judgement
            && at + 1 == link.parts.len()
            && before.parts[..at - 1] == link.parts[..at - 1]
    })
}

impl Preorders {
    /// Only those that their own rules or a subsumption ask of parts, as subtyping is. Many steps are not such.
    pub fn new(semantics: &Semantics) -> Preorders {
        let mut found = Preorders::default();
        for (judgement, rules) in semantics.by_judgement.iter().enumerate() {
            let reflexive = rules.iter().find(|rule| is_reflexive(semantics, rule));
            let transitive = reflexive.and(rules.iter().find(|it| is_transitive(semantics, it)));
            let Some((reflexive, transitive)) = reflexive.zip(transitive) else { continue };

            let subsumes = |rule: &&Arc<Rule>| {
                rule.judgement != judgement
                    && found.subsumption(rule.judgement).is_none()
                    && along_link(semantics, rule).is_some_and(|it| it.1.judgement == judgement)
            };
            let all = semantics.by_judgement.iter();
            let subsumptions: Vec<_> =
                all.filter_map(|it| it.iter().find(subsumes)).cloned().collect();
            let recurs = |rule: &Arc<Rule>| {
                let mut lines = rule.lines.iter().flat_map(Term::walk);
                !Arc::ptr_eq(rule, transitive)
                    && lines.any(|it| it.constructor() == rule.written.conclusion.constructor())
            };
            if transitive.written.joint.is_none()
                && (!subsumptions.is_empty() || rules.iter().any(recurs))
            {
                found.subsumptions.extend(subsumptions);
                found.orders.push(Preorder {
                    reflexive: reflexive.clone(),
                    transitive: transitive.clone(),
                });
            }
        }
        found
    }

    pub fn is_empty(&self) -> bool {
        self.orders.is_empty()
    }

    fn order(&self, judgement: usize) -> Option<&Preorder> {
        self.orders.iter().find(|order| order.reflexive.judgement == judgement)
    }

    fn subsumption(&self, judgement: usize) -> Option<&Arc<Rule>> {
        self.subsumptions.iter().find(|rule| rule.judgement == judgement)
    }

    pub fn is_transitive(&self, rule: &Arc<Rule>) -> bool {
        self.order(rule.judgement).is_some_and(|order| Arc::ptr_eq(&order.transitive, rule))
    }

    pub fn is_subsumption(&self, rule: &Arc<Rule>) -> bool {
        self.subsumption(rule.judgement).is_some_and(|own| Arc::ptr_eq(own, rule))
    }

    /// The ends of a subgoal, if it is of a preorder.
    pub fn ends<'g>(&self, goal: &'g Subgoal) -> Option<&'g [Term; 2]> {
        self.order(goal.judgement).and(goal.parts.last_chunk())
    }

    /// The rules that a subgoal needs, in the order that finds the plainest derivation first.
    pub fn rules<'s>(
        &'s self,
        semantics: &'s Semantics,
        goal: &Subgoal,
        manner: Manner,
    ) -> Vec<&'s Arc<Rule>> {
        let mut rules: Vec<_> =
            semantics.rules_for(goal.judgement, goal.inputs(semantics)).iter().collect();
        if let Some(Preorder { reflexive, transitive }) = self.order(goal.judgement) {
            rules.retain(|it| !Arc::ptr_eq(it, reflexive) && !Arc::ptr_eq(it, transitive));
            return match manner {
                Manner::Whole => [vec![reflexive], rules, vec![transitive]].concat(),
                Manner::OneStep => rules,
                Manner::Itself => vec![reflexive],
            };
        }
        let Some(subsumption) = self.subsumption(goal.judgement) else { return rules };

        // A subject that is still to be made up is best guided by the rest of the goal.
        let subject = semantics.signature().judgements[goal.judgement].subject;
        let has_subject = goal.parts.get(subject).is_some_and(|it| it.as_variable().is_none());
        rules.retain(|it| !Arc::ptr_eq(it, subsumption));
        match manner {
            Manner::Whole if has_subject => vec![subsumption],
            Manner::Whole => [rules, vec![subsumption]].concat(),
            _ => rules,
        }
    }
}
