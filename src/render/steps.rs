//! Runs a program a step at a time, and hands the steps that are asked for to a listing.

use std::io::Write;

use super::document::Document;
use super::legend::Legend;
use super::names::FreshNames;
use super::request::is_fatal;
use super::titles::{case_title, nested, quoted_assumptions, title};
use super::trace::StepRows;
use super::tree::TreeNode;
use super::{Format, Halt, RenderOptions, Start, Written, error_of, evaluation, json};
use crate::rules::unknowns::Assumptions;
use crate::rules::{Derivation, Goal, Neighbourhood, Role, RuleKind, Semantics, Step};
use crate::run::Program;
use crate::source::{Budget, Code, Diagnostic, Message};

/// How many steps in a row the filter may hide, for each that may be shown.
const HIDDEN_PER_SHOWN: u64 = 1000;
/// How many of a step's rules are looked at. Equal premises are shared, so there may be 2ⁿ.
const MOST_RULES: usize = 1 << 22;

/// Which steps to show.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    pub start: Start,
    /// The first step, counted from 1.
    pub from: u64,
    /// Only the steps that use one of these rules, if there are any.
    pub rules: Vec<String>,
}

/// Where steps go.
pub(super) trait Listing {
    /// How much of a long term it shows around a redex, unless it needs each step's whole derivation.
    fn neighbourhood(&self) -> Option<Neighbourhood> {
        None
    }

    fn begin(&mut self, program: usize, title: Option<Message>) -> Result<(), Halt>;
    /// A step, which starts where the last one ended if it `follows`.
    fn step(&mut self, legend: &mut Legend, step: &Step, follows: bool) -> Result<(), Halt>;
    /// The configuration at which the steps shown stop, with the step from it if there is one.
    fn pause(
        &mut self,
        legend: &mut Legend,
        at: &Goal,
        next: Option<&Derivation>,
    ) -> Result<(), Halt>;
    /// A node of a big-step derivation, counted from 1.
    fn node(&mut self, legend: &mut Legend, number: usize, node: &TreeNode) -> Result<(), Halt>;
    fn end(&mut self, legend: &mut Legend, error: Option<&Diagnostic>) -> std::io::Result<()>;
}

pub(super) fn rule_names(step: &Derivation) -> impl Iterator<Item = &str> {
    step.rule_names().take(MOST_RULES)
}

/// Writes each step of each of a file's programs as soon as it is taken.
pub fn write_steps(
    out: &mut dyn Write,
    program: &Program,
    selection: &Selection,
    options: &RenderOptions,
    budget: &Budget,
) -> Written {
    if options.format == Format::Json {
        let mut write = |step| json::write_json(out, &step);
        return each_step(&mut write, program, selection, options, budget);
    }
    let run = match SteppedRun::new(program, selection, options, budget) {
        Ok(run) => run,
        Err(error) => return Ok(vec![error]),
    };
    let mut document = Document::new(out, program.source.name(), options);
    let said = run.all(&mut StepRows::new(&mut document, budget))?;
    document.close().map(|()| said)
}

/// Like [`write_steps`], but hands each step to `take` as data.
pub fn each_step(
    take: &mut dyn FnMut(json::StepJson) -> std::io::Result<()>,
    program: &Program,
    selection: &Selection,
    options: &RenderOptions,
    budget: &Budget,
) -> Written {
    match SteppedRun::new(program, selection, options, budget) {
        Ok(run) => run.all(&mut json::Frames::new(take, &program.source)),
        Err(error) => Ok(vec![error]),
    }
}

/// The rules' own spellings of the names that a user gave.
fn wanted<'a>(semantics: &'a Semantics, names: &[String]) -> Result<Vec<&'a str>, Diagnostic> {
    let rules = || semantics.book().rules.iter().filter(|rule| rule.kind == RuleKind::Inference);
    if let Some(name) = names.iter().find(|name| !rules().any(|rule| rule.is_called(name))) {
        return Err(Diagnostic::error(Code::USAGE, msg!("render-unknown-rule", name = name))
            .suggest(name, rules().map(|rule| rule.name.as_str()))
            .hint(msg!("render-unknown-rule-hint")));
    }
    Ok(rules()
        .filter(|rule| names.iter().any(|name| rule.is_called(name)))
        .map(|rule| rule.name.as_str())
        .collect())
}

pub(super) struct SteppedRun<'a> {
    pub semantics: &'a Semantics,
    program: &'a Program,
    pub selection: &'a Selection,
    pub options: &'a RenderOptions,
    pub budget: &'a Budget,
    wanted: Vec<&'a str>,
}

impl<'a> SteppedRun<'a> {
    fn new(
        program: &'a Program,
        selection: &'a Selection,
        options: &'a RenderOptions,
        budget: &'a Budget,
    ) -> Result<SteppedRun<'a>, Diagnostic> {
        let semantics = program.language.definition().semantics()?;
        let wanted = wanted(semantics, &selection.rules)?;
        Ok(SteppedRun { semantics, program, selection, options, budget, wanted })
    }

    pub fn wants<'n>(&self, mut rules: impl Iterator<Item = &'n str>) -> bool {
        self.wanted.is_empty() || rules.any(|rule| self.wanted.contains(&rule))
    }

    fn all(&self, listing: &mut dyn Listing) -> Written {
        let semantics = self.semantics;
        let program = self.program;
        let only_big =
            semantics.judgement(Role::Step).is_none() && semantics.judgement(Role::Eval).is_some();
        let role = if only_big { Role::Eval } else { Role::Step };
        let start = |term| self.selection.start.goal(semantics, role, term, self.budget);
        let mut said = Vec::new();
        for (at, item) in program.items.iter().enumerate() {
            let goal = start(&item.term);
            let steps = self.selection.from.saturating_add(self.options.most_shown() as u64);
            let stepped = goal.as_ref().ok().filter(|_| !only_big);
            let cases =
                stepped.and_then(|goal| semantics.cases_of_run(goal, steps, self.budget).ok());
            let (cases, more) = cases.unwrap_or_else(|| (vec![Assumptions::default()], None));

            for case in cases {
                let names =
                    FreshNames::avoiding(semantics, goal.iter().flat_map(|goal| &goal.inputs));
                let mut legend = Legend::new(semantics, self.options, names);
                let run = || {
                    let goal = goal.clone()?;
                    let assumed = quoted_assumptions(semantics, &case.essentials(), self.options);
                    listing.begin(at + 1, nested(title(program, at), case_title(&assumed)))?;
                    let shown = match only_big {
                        true => evaluation::list(self, goal, listing, &mut legend)?,
                        false => self.steps(goal, case, listing, &mut legend)?,
                    };
                    said.extend(shown.warning(self.selection));
                    Ok(())
                };
                let error = error_of({ run }())?.map(|error| program.explain(item, error));
                listing.end(&mut legend, error.as_ref())?;
                let stops = error.as_ref().is_some_and(|error| is_fatal(error, self.budget));
                said.extend(error);
                if stops {
                    return Ok(said);
                }
            }
            said.extend(more);
        }
        Ok(said)
    }

    fn steps(
        &self,
        goal: Goal,
        assumptions: Assumptions,
        listing: &mut dyn Listing,
        legend: &mut Legend,
    ) -> Result<Count, Halt> {
        let judgement = goal.judgement;
        let mut stepper = self.semantics.steps(goal, self.budget);
        stepper.solver.assumptions = assumptions;
        if let Some(near) = listing.neighbourhood() {
            stepper.narrow(near)?;
        }
        stepper.skip(self.selection.from.saturating_sub(1))?;
        let most = self.options.most_shown();
        // `open` says that the last step was shown, and the configuration that it gave is still to be.
        let mut shown = 0;
        let mut hidden = 0;
        let mut open = false;
        let ended = loop {
            let step = match self.budget.check().and_then(|()| stepper.step(usize::MAX)) {
                Ok(Some(step)) => step,
                Ok(None) => break Ok(()),
                Err(error) => break Err(error),
            };
            let fault = self.semantics.fault(&step.derivation);
            let outer = step.outer.iter().map(|(rule, _)| rule.name());
            let is_wanted =
                fault.is_some() || self.wants(outer.chain(rule_names(&step.derivation)));
            let is_past =
                if is_wanted { shown == most } else { hidden / HIDDEN_PER_SHOWN >= most as u64 };
            if is_wanted && !is_past {
                listing.step(legend, &step, open)?;
                (shown, hidden, open) = (shown + 1, 0, fault.is_none());
            } else if std::mem::take(&mut open) {
                listing.pause(legend, &step.derivation.goal, Some(&step.derivation))?;
            }
            hidden += u64::from(!is_wanted);
            if is_past {
                return Err(too_many_steps(step.number).into());
            }
            if let Some(error) =
                fault.or_else(|| step.repeats.map(|earlier| repeats(step.number, earlier)))
            {
                break Err(error);
            }
        };
        if open || (shown == 0 && self.wanted.is_empty()) {
            stepper.widen()?;
            listing.pause(
                legend,
                &Goal { judgement, inputs: stepper.configuration().to_vec() },
                None,
            )?;
        }
        ended?;
        Ok(Count { shown, all: stepper.taken() })
    }
}

/// How many steps a run that ended well had.
pub(super) struct Count {
    pub shown: usize,
    pub all: u64,
}

impl Count {
    /// Says why nothing was shown, if that is for what was asked.
    fn warning(&self, selection: &Selection) -> Option<Diagnostic> {
        let message = if self.shown > 0 {
            return None;
        } else if selection.from > self.all.max(1) {
            msg!("render-no-such-step", number = selection.from.to_string(), count = self.all)
        } else if !selection.rules.is_empty() {
            let rules = selection.rules.iter().map(|rule| Message::code(rule)).collect();
            msg!("render-rule-unused", rules = Message::OneOf(rules))
        } else {
            return None;
        };
        Some(Diagnostic::warning(Code::USAGE, message))
    }
}

pub(super) fn too_many_steps(next: u64) -> Diagnostic {
    Diagnostic::error(Code::LIMIT, msg!("render-too-many-steps", number = (next - 1).to_string()))
        .hint(msg!("render-more-hint").or_on_page(msg!("serve-command-line-hint")))
        .hint(msg!("render-from-hint", number = next.to_string()).not_on_page())
}

fn repeats(number: u64, earlier: u64) -> Diagnostic {
    let message = match earlier {
        0 => msg!("render-repeats-start", number = number.to_string()),
        _ => msg!("render-repeats", number = number.to_string(), earlier = earlier.to_string()),
    };
    Diagnostic::error(Code::LIMIT, message)
}
