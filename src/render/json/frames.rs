//! Steps, each with all that the stepper shows of it.

use std::io;

use serde::Serialize;

use super::places::LineFinder;
use super::{LineJson, NamedTermJson, OutcomeJson, RuleJson, abbreviations, lines};
use crate::render::fitting::Room;
use crate::render::legend::Legend;
use crate::render::line::{Line, spelled};
use crate::render::steps::{Listing, rule_names};
use crate::render::tree::TreeNode;
use crate::render::{Halt, RenderOptions};
use crate::rules::{Derivation, Goal, Outcome, Step};
use crate::source::{Diagnostic, DiagnosticJson, Extent, Message, Source};
use crate::syntax::{Map, SortId, SortKind, Term};

/// How wide the terms of a step may be before they are abbreviated, unless a width is asked for.
const STEP_COLUMNS: usize = 2000;
/// How many of a state's entries a step lists, besides those that changed.
const LISTED_ENTRIES: usize = 200;

/// A small step, or a node of a big-step derivation.
#[derive(Debug, Serialize)]
pub struct StepJson {
    pub step: u64,
    pub rules: Vec<String>,
    /// What it gives.
    pub term: String,
    /// Which of a file's programs it is of, from 1.
    pub program: usize,
    pub outcome: OutcomeJson,
    #[serde(flatten)]
    pub detail: StepDetail,
    /// The abbreviations that it is the first to use.
    pub legend: Vec<NamedTermJson>,
}

#[derive(Debug, Serialize)]
#[serde(untagged)]
pub enum StepDetail {
    Small {
        before: LineJson,
        after: Option<LineJson>,
        state_before: Option<Vec<EntryJson>>,
        #[serde(flatten)]
        work: RuleUse,
        /// The earlier step that gave the same configuration.
        repeats: Option<u64>,
        error: Option<Box<DiagnosticJson>>,
    },
    Big {
        depth: usize,
        conclusion: LineJson,
        #[serde(flatten)]
        work: RuleUse,
    },
}

/// The rule that does a step's work, and where it does.
#[derive(Debug, Serialize)]
pub struct RuleUse {
    pub state: Option<Vec<EntryJson>>,
    pub rule: Option<RuleJson>,
    pub instance: InstanceJson,
    pub place: Option<Extent>,
}

/// An entry of a state or an environment.
#[derive(Debug, Serialize)]
pub struct EntryJson {
    pub name: String,
    pub value: String,
    pub changed: bool,
}

/// A rule with its metavariables filled in.
#[derive(Debug, Serialize)]
pub struct InstanceJson {
    pub premises: Vec<LineJson>,
    pub conclusion: LineJson,
    pub bindings: Vec<BindingJson>,
}

#[derive(Debug, Serialize)]
pub struct BindingJson {
    pub name: String,
    pub term: String,
}

impl StepJson {
    pub fn place(&self) -> Option<Extent> {
        let (StepDetail::Small { work, .. } | StepDetail::Big { work, .. }) = &self.detail;
        work.place
    }
}

/// Hands on each step as soon as it is taken.
pub struct Frames<'a> {
    take: &'a mut dyn FnMut(StepJson) -> io::Result<()>,
    source: &'a Source,
    places: LineFinder<'a>,
    program: usize,
}

impl<'a> Frames<'a> {
    pub fn new(
        take: &'a mut dyn FnMut(StepJson) -> io::Result<()>,
        source: &'a Source,
    ) -> Frames<'a> {
        Frames { take, source, places: LineFinder::new(source), program: 1 }
    }

    fn rule_use(
        &self,
        legend: &mut Legend,
        node: &Derivation,
        state: Option<Vec<EntryJson>>,
    ) -> RuleUse {
        let semantics = legend.semantics;
        RuleUse {
            state,
            rule: node
                .rule
                .as_ref()
                .map(|rule| RuleJson::new(semantics, &rule.written, legend.options)),
            instance: instance(legend, node),
            place: self.places.of_node(semantics, node),
        }
    }

    fn small_step(&self, legend: &mut Legend, step: &Step) -> StepDetail {
        let node = &*step.derivation;
        let semantics = legend.semantics;
        let judgement = node.goal.judgement;
        let room = room(legend.options);
        let before = legend.configuration(judgement, &node.goal.inputs, Some(node), room);
        let after = node.outputs().map(|next| legend.configuration(judgement, next, None, room));

        // A part of a term may have an environment of its own, and that is the one that the redex sees.
        let deepest = deepest(node);
        let seen = &deepest.goal.inputs;
        let sorts = &semantics.signature().judgements[judgement].inputs;
        let state_before = entries(legend, seen, seen, sorts);
        let state = entries(legend, deepest.outputs().unwrap_or(seen), seen, sorts);

        let fault = semantics.fault(node).map(|fault| fault.within(self.source));
        StepDetail::Small {
            before: LineJson::from(&before),
            after: after.as_ref().map(LineJson::from),
            state_before,
            work: self.rule_use(legend, deepest, state),
            repeats: step.repeats,
            error: fault.map(|fault| Box::new(fault.to_json(legend.options.locale))),
        }
    }

    fn big_step(&self, legend: &mut Legend, node: &TreeNode) -> StepDetail {
        let goal = &node.derivation.goal;
        let sorts = &legend.semantics.signature().judgements[goal.judgement].inputs;
        let state = entries(legend, &goal.inputs, &goal.inputs, sorts);
        StepDetail::Big {
            depth: node.depth,
            conclusion: LineJson::from(&node.conclusion),
            work: self.rule_use(legend, node.derivation, state),
        }
    }

    /// Abbreviations are numbered as they are made, so `detail` is called after the result is printed.
    fn frame<'n>(
        &self,
        legend: &mut Legend,
        (number, node): (u64, &Derivation),
        rules: impl Iterator<Item = &'n str>,
        detail: impl FnOnce(&mut Legend) -> StepDetail,
    ) -> StepJson {
        StepJson {
            step: number,
            rules: rules.map(|name| spelled(name, legend.options)).collect(),
            term: result(legend, node),
            program: self.program,
            outcome: OutcomeJson::from(&node.outcome),
            detail: detail(legend),
            legend: abbreviations(legend),
        }
    }
}

fn room(options: &RenderOptions) -> Room {
    let aim = options.room(options.width.map_or(STEP_COLUMNS, |_| options.columns()));
    Room { aim, most: 2 * aim }
}

/// What a node gives: its first output that is not a map, or else its first.
fn result(legend: &mut Legend, node: &Derivation) -> String {
    let sorts = &legend.semantics.signature().judgements[node.goal.judgement].outputs;
    match &node.outcome {
        Outcome::Holds(outputs) => {
            let at = outputs.iter().position(|output| output.as_map().is_none()).unwrap_or(0);
            outputs.get(at).map_or(String::new(), |term| {
                legend.term(term, sorts[at], room(legend.options)).text()
            })
        }
        Outcome::Fails(error) => format!("error {}", error.code.as_str()),
        Outcome::Stuck | Outcome::Unproved(..) | Outcome::Cut => "?".to_string(),
    }
}

/// The entries of the first map among `terms`, with those that `before` lacks as changed.
fn entries(
    legend: &mut Legend,
    terms: &[Term],
    before: &[Term],
    sorts: &[SortId],
) -> Option<Vec<EntryJson>> {
    let at = terms.iter().position(|term| term.as_map().is_some())?;
    let SortKind::Map { key: keys, value: values } =
        legend.semantics.grammar().sorts[sorts[at]].kind
    else {
        return None;
    };
    let map: &Map = terms[at].as_map()?;
    let before: &Map = before[at].as_map()?;
    let room = room(legend.options);
    let all =
        map.entries().into_iter().map(|(key, value)| (key, value, before.get(key) != Some(value)));
    let listed = all.enumerate().filter(|(at, (.., changed))| *at < LISTED_ENTRIES || *changed);
    let entry = |(_, (key, value, changed))| {
        let key = legend.term(key, keys, room).text();
        let value = legend.term(value, values, room).text();
        EntryJson { name: key, value, changed }
    };
    Some(listed.take(2 * LISTED_ENTRIES).map(entry).collect())
}

/// The node of the rule that does a step's work, above all the rules that only lead to it.
fn deepest<'d>(step: &'d Derivation) -> &'d Derivation {
    let inner = |node: &&'d Derivation| {
        let inner =
            node.premises.iter().find(|premise| premise.goal.judgement == step.goal.judgement)?;
        inner.rule.is_some().then_some(&**inner)
    };
    std::iter::successors(Some(step), inner).last().unwrap_or(step)
}

fn instance(legend: &mut Legend, node: &Derivation) -> InstanceJson {
    let aim = legend.options.room(legend.options.columns());
    let room = Room { aim, most: 2 * aim };
    let mut premises: Vec<Line> =
        node.premises.iter().map(|premise| legend.conclusion(premise, room)).collect();
    premises.extend(node.conditions().iter().map(|condition| legend.condition(condition, room)));
    let conclusion = LineJson::from(&legend.conclusion(node, room));
    let grammar = legend.semantics.grammar();
    let options = legend.options;
    let binding = |(name, term): (&str, &Term)| {
        let (sort, _) = grammar.metavariable(name).filter(|_| !name.ends_with("..."))?;
        Some(BindingJson {
            name: spelled(name, options),
            term: legend.term(term, sort, room).text(),
        })
    };
    let bindings = node.bindings().filter_map(binding).collect();
    InstanceJson { premises: lines(&premises), conclusion, bindings }
}

impl Listing for Frames<'_> {
    fn begin(&mut self, program: usize, _: Option<Message>) -> Result<(), Halt> {
        self.program = program;
        Ok(())
    }

    fn step(&mut self, legend: &mut Legend, step: &Step, _: bool) -> Result<(), Halt> {
        let node = &*step.derivation;
        let detail = |legend: &mut Legend| self.small_step(legend, step);
        let frame = self.frame(legend, (step.number, node), rule_names(node), detail);
        Ok((self.take)(frame)?)
    }

    fn pause(&mut self, _: &mut Legend, _: &Goal, _: Option<&Derivation>) -> Result<(), Halt> {
        Ok(())
    }

    fn node(&mut self, legend: &mut Legend, number: usize, node: &TreeNode) -> Result<(), Halt> {
        let rules = node.derivation.rule.iter().map(|rule| rule.name());
        let detail = |legend: &mut Legend| self.big_step(legend, node);
        let frame = self.frame(legend, (number as u64, node.derivation), rules, detail);
        Ok((self.take)(frame)?)
    }

    fn end(&mut self, _: &mut Legend, _: Option<&Diagnostic>) -> io::Result<()> {
        Ok(())
    }
}
