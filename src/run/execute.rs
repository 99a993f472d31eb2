//! Running a program, on any engine.

use std::fmt::Display;
use std::ops::ControlFlow;

use dashu_int::IBig;

use super::state_map;
use super::{Language, Program};
use crate::course::unbound::unbound_name;
use crate::course::{Answer, Item, Notation};
use crate::course::{Lowered, RunResult, RunValue, Task, rules_only};
use crate::engine;
use crate::source::{Budget, Code, Diagnostic};
use crate::syntax::Term;

/// Past this many nodes, a term that is larger than its source is not walked as a tree.
const MAX_UNSHARED_NODES: usize = 1 << 19;

/// What runs a program. All give the same answers and error codes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engine {
    /// The fastest that the language and the program allow.
    #[default]
    Auto,
    Vm,
    Native,
    /// The inference rules of the language's definition.
    Rules,
}

/// Hears each assignment as it happens, maybe on another thread. `Break` ends the run as `interrupted`.
pub type Trace<'a> = &'a mut (dyn FnMut(&str, &dyn Display) -> ControlFlow<()> + Send);

/// How to run a program.
#[derive(Default)]
pub struct RunOptions<'a> {
    pub engine: Engine,
    pub notation: Notation,
    /// The variables that have a value before the program starts.
    pub state: &'a [(String, IBig)],
    pub trace: Option<Trace<'a>>,
    /// Collects garbage at every allocation, to test the engines.
    pub collect_always: bool,
}

impl Program {
    /// Runs each item when its result is asked for. An error is the last result, unless the program's
    /// notation says that the rest still runs. The budget is for all the items together.
    pub fn run<'a>(
        &'a self,
        budget: &'a Budget,
        mut options: RunOptions<'a>,
    ) -> impl Iterator<Item = (&'a Item, Result<Answer, Diagnostic>)> {
        let mut stopped = false;
        self.items.iter().map_while(move |item| {
            let result = (!stopped).then(|| self.run_item(item, budget, &mut options))?;
            stopped = result.as_ref().is_err_and(|error| self.stops_at(error, budget));
            Some((item, result))
        })
    }

    /// Whether the items after one that gave this error are left out.
    pub fn stops_at(&self, error: &Diagnostic, budget: &Budget) -> bool {
        !self.keeps_going
            || [Code::USAGE, Code::INTERRUPTED].contains(&error.code)
            || budget.check().is_err()
    }

    /// Runs one item. The error carries the source.
    pub fn run_item(
        &self,
        item: &Item,
        budget: &Budget,
        options: &mut RunOptions,
    ) -> Result<Answer, Diagnostic> {
        let task = Task {
            definition: self.language.definition(),
            term: &item.term,
            state: options.state,
            budget,
        };
        let found = self.find(task, options);
        let answer =
            found.and_then(|found| self.language.module().show(task, found, options.notation));
        answer.map_err(|error| self.explain(item, error))
    }

    /// What a run ends with, before it is printed or explained.
    pub fn find(&self, task: Task, options: &mut RunOptions) -> Result<RunResult, Diagnostic> {
        task.budget.check().and_then(|()| match options.engine {
            Engine::Rules => on_rules(&self.language, task, options),
            Engine::Auto if !self.language.is_lowered() => on_rules(&self.language, task, options),
            // The rules keep a term's sharing, which lowering would multiply out.
            _ if self.is_mostly_shared(task.term) => on_rules(&self.language, task, options),
            Engine::Auto => on_engine(&self.language, task, engine::Tier::Auto, options),
            Engine::Vm => on_engine(&self.language, task, engine::Tier::Vm, options),
            Engine::Native => on_engine(&self.language, task, engine::Tier::Native, options),
        })
    }

    /// The bytecode of an item, under the source lines that it comes from.
    pub fn compile(&self, item: &Item, budget: &Budget) -> Result<String, Diagnostic> {
        if self.is_mostly_shared(&item.term) {
            let error = Diagnostic::error(
                Code::LIMIT,
                msg!("languages-too-shared", nodes = MAX_UNSHARED_NODES),
            );
            return Err(error
                .hint(msg!("languages-too-shared-hint"))
                .at(item.term.span())
                .within(&self.source));
        }
        let task =
            Task { definition: self.language.definition(), term: &item.term, state: &[], budget };
        let Lowered { code, main, .. } =
            lower(&self.language, task).map_err(|error| self.explain(item, error))?;
        engine::disassemble(&code, main, &self.source, budget)
    }

    /// Adds the source and the language's hints to an error that came of running or stepping an item.
    pub fn explain(&self, item: &Item, mut error: Diagnostic) -> Diagnostic {
        if !self.is_mostly_shared(&item.term) {
            error = self.language.module().explain(self.language.definition(), &item.term, error);
        }
        if let Some(name) =
            unbound_name(&error).filter(|_| error.hints.is_empty() && error.related.is_empty())
        {
            error = self.language.grammar().explain_unbound(&name, error);
        }
        error.within(&self.source)
    }

    /// Whether named parts make the term far larger, as a tree, than the text that it came from.
    fn is_mostly_shared(&self, term: &Term) -> bool {
        self.keeps_going && term.size() > MAX_UNSHARED_NODES.max(self.source.text().len())
    }
}

impl Language {
    /// What the course's interpreter prints on standard output for an error, if anything.
    pub fn course_error(&self, error: &Diagnostic) -> Option<String> {
        self.module().course_error(error)
    }

    /// Whether the course's interpreter gives a trace after the result, as a pair with it.
    pub fn course_pairs_trace(&self) -> bool {
        self.module().course_pairs_trace()
    }
}

fn lower<'a>(language: &Language, task: Task<'a>) -> Result<Lowered<'a>, Diagnostic> {
    if language.is_lowered() {
        language.module().lower(task)
    } else {
        Err(rules_only(task.definition))
    }
}

fn on_engine(
    language: &Language,
    task: Task,
    engine: engine::Tier,
    options: &mut RunOptions,
) -> Result<RunResult, Diagnostic> {
    let Lowered { code, main, read_back } = lower(language, task)?;
    let mut trace =
        options.trace.as_mut().map(|trace| |name: &str, value: &IBig| trace(name, value));
    let trace = trace.as_mut().map(|trace| trace as engine::CellListener);
    let options = engine::EngineOptions { engine, trace, collect_always: options.collect_always };
    match engine::run(&code, main, task.budget, options) {
        Ok(outcome) => read_back(outcome),
        Err(failure) => {
            Err(language.module().explain_cause(task, failure.diagnostic, failure.cause))
        }
    }
}

fn on_rules(
    language: &Language,
    task: Task,
    options: &mut RunOptions,
) -> Result<RunResult, Diagnostic> {
    let print = |term: &Term, sort| task.bounded_text().filled(|out| out.term_of(term, sort));
    let print_entry = |term: &Term| task.bounded_text().filled(|out| out.entry(term));
    let mut trace = options.trace.as_mut().map(|trace| {
        |name: &Term, value: &Term| match trace(&print_entry(name)?, &print_entry(value)?) {
            ControlFlow::Continue(()) => Ok(()),
            ControlFlow::Break(()) => {
                Err(Diagnostic::error(Code::INTERRUPTED, msg!("interrupted")))
            }
        }
    });
    let state = state_map(task.state);
    let trace = trace.as_mut().map(|trace| trace as _);
    let answer = language.definition().semantics()?.run(task.term, &state, task.budget, trace)?;
    if let Some(state) = answer.value.as_map() {
        let entries = state
            .entries()
            .into_iter()
            .map(|(name, value)| Ok((print_entry(name)?, print_entry(value)?)));
        return Ok(RunResult::Printed(Answer::State(entries.collect::<Result<_, Diagnostic>>()?)));
    } else if language.has_module() {
        return Ok(RunResult::Value {
            value: RunValue::Term(answer.value),
            ty: answer.typing.map(|(ty, _)| ty),
        });
    }
    let ty = answer.typing.map(|(ty, sort)| print(&ty, sort)).transpose()?;
    Ok(RunResult::Printed(Answer::Value { value: print(&answer.value, answer.sort)?, ty }))
}
