//! What a built-in language adds to its definition file.

use dashu_int::IBig;

use super::{Answer, BoundedText, Fragment, Notation};
use crate::definition::Definition;
use crate::engine::{self, Expr, FailureCause, Finished};
use crate::source::{Budget, Code, Diagnostic, Source};
use crate::syntax::{Grammar, Term};

/// A part of a program that gives a result of its own.
#[derive(Clone, Debug)]
pub struct Item {
    /// The name to print before its result.
    pub name: Option<String>,
    pub term: Term,
}

/// One item of a program, on its way through a run.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub definition: &'a Definition,
    pub term: &'a Term,
    /// The variables that have a value before the program starts.
    pub state: &'a [(String, IBig)],
    pub budget: &'a Budget,
}

impl<'a> Task<'a> {
    pub fn grammar(&self) -> &'a Grammar {
        self.definition.grammar()
    }

    pub fn bounded_text(&self) -> BoundedText<'a> {
        BoundedText::new(self.grammar(), self.budget)
    }
}

/// A value as either kind of engine gives it.
#[derive(Clone, Debug)]
pub enum RunValue {
    Heap(engine::Value),
    Term(Term),
}

/// What a run ended with.
pub enum RunResult {
    /// A state, or a value that only its grammar can print.
    Printed(Answer),
    Value {
        value: RunValue,
        ty: Option<Term>,
    },
}

/// Turns what the engine gives into what the language prints.
pub type ReadBack<'a> = Box<dyn FnOnce(Finished) -> Result<RunResult, Diagnostic> + 'a>;

/// A term in the core language.
pub struct Lowered<'a> {
    pub code: engine::CoreProgram,
    pub main: Expr,
    pub read_back: ReadBack<'a>,
}

impl Lowered<'_> {
    /// A program whose result is the value of `main`, as it is.
    pub fn value(code: engine::CoreProgram, main: Expr) -> Self {
        let read_back = |outcome: Finished| {
            Ok(RunResult::Value { value: RunValue::Heap(outcome.value), ty: None })
        };
        Lowered { code, main, read_back: Box::new(read_back) }
    }
}

/// The Rust side of a built-in language.
///
/// A language that extends it is printed and explained by it too, so only [`Module::lower`] and
/// [`Module::warnings`] may count on knowing every constructor.
pub trait Module: Sync {
    /// Translates a term to the core language, or gives the error that is found before running.
    fn lower<'a>(&self, task: Task<'a>) -> Result<Lowered<'a>, Diagnostic>;

    /// Prints a result.
    fn show(
        &self,
        task: Task,
        found: RunResult,
        _notation: Notation,
    ) -> Result<Answer, Diagnostic> {
        show_plainly(task, found)
    }

    /// What the course's interpreter prints on standard output for an error, if anything.
    fn course_error(&self, _error: &Diagnostic) -> Option<String> {
        None
    }

    fn course_pairs_trace(&self) -> bool {
        false
    }

    /// Adds the language's hints to an error from any engine.
    fn explain(&self, _definition: &Definition, _term: &Term, error: Diagnostic) -> Diagnostic {
        error
    }

    /// Adds what the fast engines know of an error's cause. The rules say as much on their own.
    fn explain_cause(&self, _task: Task, error: Diagnostic, _cause: FailureCause) -> Diagnostic {
        error
    }

    fn warnings(&self, _grammar: &Grammar, _term: &Term) -> Vec<Diagnostic> {
        Vec::new()
    }

    /// Reads a source that is in a second notation of the language, and not in its grammar's.
    fn read_trees(
        &self,
        _source: &Source,
        _extension: &str,
    ) -> Option<Result<Vec<Item>, Diagnostic>> {
        None
    }

    /// What the course asks of a student's interpreter.
    fn assignment(&self) -> Option<&'static super::Assignment> {
        None
    }

    /// What a session reads besides whole programs, in the order to try them.
    fn fragments(&self) -> &'static [Fragment] {
        &[]
    }

    fn has_state(&self) -> bool {
        false
    }
}

/// The module of a language that has only its rules.
pub struct RulesOnly;

impl Module for RulesOnly {
    fn lower<'a>(&self, task: Task<'a>) -> Result<Lowered<'a>, Diagnostic> {
        Err(rules_only(task.definition))
    }
}

/// The error for asking a fast engine to run what only the rules can.
pub fn rules_only(definition: &Definition) -> Diagnostic {
    Diagnostic::error(Code::USAGE, msg!("languages-rules-only", id = definition.id()))
        .hint(msg!("languages-rules-only-hint").or_on_page(msg!("serve-rules-only-hint")))
}

/// Prints a result with the grammar's printer.
pub fn show_plainly(task: Task, found: RunResult) -> Result<Answer, Diagnostic> {
    let print = |term: &Term| task.bounded_text().filled(|out| out.term(term));
    match found {
        RunResult::Printed(answer) => Ok(answer),
        RunResult::Value { value: RunValue::Term(term), ty } => {
            Ok(Answer::Value { value: print(&term)?, ty: ty.as_ref().map(print).transpose()? })
        }
        RunResult::Value { value: RunValue::Heap(_), .. } => {
            unreachable!("a module prints the values that it makes")
        }
    }
}

/// The text of a name in a term that the grammar vouches for.
pub fn name_of(term: &Term) -> &str {
    term.as_name().map_or("", |name| name.as_str())
}

/// The value of a number in a term that the grammar vouches for.
pub fn int_of(term: &Term) -> IBig {
    term.as_int().cloned().unwrap_or_default()
}
