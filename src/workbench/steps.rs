//! A run for the stepper: the rules of all its steps at once, and the steps in full a few at a time.

use std::time::Instant;

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::JsonResult;
use super::documents::{parsed, written};
use super::request::Request;
use crate::render::{self, Format, RenderOptions, Selection};
use crate::rules::{Derivation, Goal, Outcome, Role, Semantics};
use crate::run::Program;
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

enum RunEnd {
    Done,
    Cut,
    Repeats(u64),
    Fails(Diagnostic),
}

pub fn step(request: &Request) -> JsonResult {
    let program = request.one_item()?;
    if request.format != Format::Json {
        return Ok(
            json!({"text": write(request, &program, 1, request.options(&program.language, MAX_WRITTEN))?}),
        );
    }
    let semantics = program.language.definition().semantics()?;
    let item = &program.items[0];
    let is_big_step =
        semantics.judgement(Role::Step).is_none() && semantics.judgement(Role::Eval).is_some();
    let role = if is_big_step { Role::Eval } else { Role::Step };
    let explained = |error| program.explain(item, error);
    let goal = request.start(&program.language)?.goal(semantics, role, &item.term, request.budget);
    let goal = goal.map_err(explained)?;
    let mut outline = RulesUsed::default();
    let ending = match is_big_step {
        true => outline.evaluate(semantics, goal, request.budget),
        false => outline.reduce(semantics, goal, request.budget),
    };
    let ending = match ending.unwrap_or_else(RunEnd::Fails) {
        RunEnd::Done => json!({"kind": "done"}),
        RunEnd::Cut => json!({"kind": "cut"}),
        RunEnd::Repeats(step) => json!({"kind": "repeats", "step": step}),
        RunEnd::Fails(error) => {
            json!({"kind": "fails", "problem": request.problem(explained(error))})
        }
    };
    let mut rules: Vec<_> = outline.numbers.into_iter().collect();
    rules.sort_by_key(|(_, number)| *number);
    let rules: Value = rules.into_iter().map(|(name, _)| name).collect();
    Ok(
        json!({"rules": rules, "steps": outline.steps, "is_big_step": is_big_step, "ending": ending}),
    )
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

    /// Takes steps for half of the time, so that there will be time to come back to the last of them.
    fn reduce(
        &mut self,
        semantics: &Semantics,
        goal: Goal,
        budget: &Budget,
    ) -> Result<RunEnd, Diagnostic> {
        let started = Instant::now();
        let mut stepper = semantics.steps(goal, budget);
        while let Some(step) = stepper.step(usize::MAX)? {
            if self.steps.len() == MAX_STEPS
                || budget.limits.timeout.is_some_and(|all| started.elapsed() > all / 2)
            {
                return Ok(RunEnd::Cut);
            }
            self.add(step.derivation.nodes().take(MAX_STEP_NODES).map(|(_, node)| node));
            if let Some(ending) = semantics
                .fault(&step.derivation)
                .map(RunEnd::Fails)
                .or(step.repeats.map(RunEnd::Repeats))
            {
                return Ok(ending);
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
        Ok(semantics.fault(&root).map_or(RunEnd::Done, RunEnd::Fails))
    }
}

/// The lines of `paso step --format json`, with each step's range in the editor.
pub fn frames(request: &Request) -> JsonResult {
    let program = request.one_item()?;
    let count = request.number("count").unwrap_or(1).clamp(1, MAX_WRITTEN as u64) as usize;
    let options = RenderOptions {
        format: Format::Json,
        width: Some(COLUMNS),
        ..request.options(&program.language, count)
    };
    let text = write(request, &program, request.number("from").unwrap_or(1), options)?;
    let mut frames = text.lines().map(parsed).collect::<Result<Vec<_>, _>>()?;
    frames.iter_mut().for_each(|frame| request.program.add_range(frame));
    Ok(json!({"frames": frames}))
}

fn write(
    request: &Request,
    program: &Program,
    from: u64,
    options: RenderOptions,
) -> Result<String, Diagnostic> {
    let selection =
        Selection { start: request.start(&program.language)?, from, ..Selection::default() };
    written(|out| render::write_steps(out, program, &selection, &options, request.budget))
}
