//! A run for the stepper: the rules of all its steps at once, and the steps in full a few at a time.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::documents::{Bounded, written};
use super::places::Ranged;
use super::problems::Problem;
use super::request::Request;
use super::too_long;
use crate::render::{self, Format, RenderOptions, Selection, StepJson};
use crate::rules::{Derivation, Goal, Outcome, Role, Semantics};
use crate::run::Language;
use crate::source::{Budget, Diagnostic};

/// How many steps of a run the stepper can reach.
const MAX_STEPS: usize = 20_000;

/// How many steps a document has, and how many can be asked for in full at once.
const MAX_WRITTEN: usize = 1000;

/// How many nodes of one step are looked at for their rules. Equal premises are shared, so there may be 2ⁿ.
const MAX_STEP_NODES: usize = 100_000;

/// How long a configuration may be before its parts get names.
const COLUMNS: usize = 160;

/// The rules that each step uses, each as its number in order of first use.
#[derive(Default)]
struct RulesUsed {
    numbers: FxHashMap<String, usize>,
    steps: Vec<Vec<usize>>,
}

/// A whole run, with only the rules of each step.
#[derive(Debug, Serialize)]
pub struct RunOverview {
    /// In order of first use.
    pub rules: Vec<String>,
    /// The positions in `rules` of those that each step uses.
    pub steps: Vec<Vec<usize>>,
    pub is_big_step: bool,
    pub ending: RunEnd<Problem>,
}

#[derive(Debug, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum RunEnd<Error = Diagnostic> {
    Done,
    /// It goes on past the steps that are listed.
    Cut,
    /// The last step gives what this earlier one gave.
    Repeats {
        step: u64,
    },
    Fails {
        problem: Error,
    },
}

impl RunEnd {
    fn failure(problem: Diagnostic) -> RunEnd {
        RunEnd::Fails { problem }
    }
}

/// The lines of `paso step --format json`, with each step's range in the editor.
#[derive(Debug, Serialize)]
pub struct FrameList {
    pub frames: Vec<Ranged<StepJson>>,
}

impl Request<'_> {
    pub fn step(&self) -> Result<RunOverview, Diagnostic> {
        let program = self.one_item()?;
        let semantics = program.language.definition().semantics()?;
        let item = &program.items[0];
        let is_big_step =
            semantics.judgement(Role::Step).is_none() && semantics.judgement(Role::Eval).is_some();
        let role = if is_big_step { Role::Eval } else { Role::Step };
        let explained = |error| program.explain(item, error);
        let goal = self.start(&program.language)?.goal(semantics, role, &item.term, self.budget);
        let goal = goal.map_err(explained)?;

        let mut used = RulesUsed::default();
        let ending = match is_big_step {
            true => used.evaluate(semantics, goal, self.budget),
            // Half of the time, so that there will be time to come back to the last step.
            false => used.reduce(semantics, goal, self.budget, &self.share_of_time(2)),
        };
        let ending = match ending.unwrap_or_else(RunEnd::failure) {
            RunEnd::Done => RunEnd::Done,
            RunEnd::Cut => RunEnd::Cut,
            RunEnd::Repeats { step } => RunEnd::Repeats { step },
            RunEnd::Fails { problem } => {
                RunEnd::Fails { problem: self.problem(explained(problem)) }
            }
        };

        let mut rules: Vec<_> = used.numbers.into_iter().collect();
        rules.sort_by_key(|(_, number)| *number);
        let rules = rules.into_iter().map(|(name, _)| name).collect();
        Ok(RunOverview { rules, steps: used.steps, is_big_step, ending })
    }

    pub fn frames(&self) -> Result<FrameList, Diagnostic> {
        let program = self.one_item()?;
        let selection = self.selection(&program.language, self.query.from)?;
        let count = self.query.count.clamp(1, MAX_WRITTEN as u64) as usize;
        let options = RenderOptions {
            format: Format::Json,
            width: Some(COLUMNS),
            ..self.options(&program.language, count)
        };

        let mut frames = Vec::new();
        // One frame can be large, so they are measured as they come and not once all are held.
        let mut measure = Bounded::default();
        let mut keep = |step: StepJson| {
            serde_json::to_writer(&mut measure, &step)?;
            frames.push(Ranged { range: self.program.range_of(step.place()), item: step });
            Ok(())
        };
        let said = render::each_step(&mut keep, &program, &selection, &options, self.budget);
        match said.map_err(|_| too_long())?.pop() {
            Some(error) if frames.is_empty() => Err(error),
            _ => Ok(FrameList { frames }),
        }
    }

    pub fn steps_document(&self) -> Result<String, Diagnostic> {
        let program = self.one_item()?;
        let selection = self.selection(&program.language, 1)?;
        let options = self.options(&program.language, MAX_WRITTEN);
        written(|out| render::write_steps(out, &program, &selection, &options, self.budget))
    }

    fn selection(&self, language: &Language, from: u64) -> Result<Selection, Diagnostic> {
        Ok(Selection { start: self.start(language)?, from: from.max(1), ..Selection::default() })
    }
}

impl RulesUsed {
    fn add<'a>(&mut self, nodes: impl Iterator<Item = &'a Derivation>) {
        let mut used = Vec::new();
        for name in nodes.filter_map(|node| Some(node.rule.as_ref()?.name())) {
            let number = self.numbers.get(name).copied().unwrap_or_else(|| {
                self.numbers.insert(name.to_string(), self.numbers.len());
                self.numbers.len() - 1
            });
            used.extend((!used.contains(&number)).then_some(number));
        }
        self.steps.push(used);
    }

    /// Takes steps until `allowance` is spent.
    fn reduce(
        &mut self,
        semantics: &Semantics,
        goal: Goal,
        budget: &Budget,
        allowance: &Budget,
    ) -> Result<RunEnd, Diagnostic> {
        let mut stepper = semantics.steps(goal, budget);
        while let Some(step) = stepper.step(usize::MAX)? {
            if self.steps.len() == MAX_STEPS || allowance.check().is_err() {
                return Ok(RunEnd::Cut);
            }
            self.add(step.derivation.nodes().take(MAX_STEP_NODES).map(|(_, node)| node));
            if let Some(fault) = semantics.fault(&step.derivation) {
                return Ok(RunEnd::failure(fault));
            }
            if let Some(step) = step.repeats {
                return Ok(RunEnd::Repeats { step });
            }
        }
        Ok(RunEnd::Done)
    }

    /// With only big-step rules, the steps are the nodes of the derivation, in the order they are begun.
    fn evaluate(
        &mut self,
        semantics: &Semantics,
        goal: Goal,
        budget: &Budget,
    ) -> Result<RunEnd, Diagnostic> {
        let root = semantics.derive(goal, budget, MAX_STEPS)?;
        let mut nodes = root.nodes().map(|(_, node)| node);
        nodes.by_ref().take(MAX_STEPS).for_each(|node| self.add([node].into_iter()));
        if nodes.next().is_some() || matches!(root.outcome, Outcome::Cut) {
            return Ok(RunEnd::Cut);
        }
        Ok(semantics.fault(&root).map_or(RunEnd::Done, RunEnd::failure))
    }
}
