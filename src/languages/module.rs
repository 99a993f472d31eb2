//! What a built-in language adds to its definition file.

use dashu_int::IBig;

use super::session::Fragment;
use super::{Answer, Item, Language, Notation, Page, Program};
use crate::engine::{self, Cause, Expr, Outcome};
use crate::source::{Budget, Code, Diagnostic, Source};
use crate::syntax::{Grammar, Term};

/// One item of a program, on its way through a run.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub program: &'a Program,
    pub term: &'a Term,
    /// The variables that have a value before the program starts.
    pub state: &'a [(String, IBig)],
    pub budget: &'a Budget,
}

impl<'a> Task<'a> {
    pub fn grammar(&self) -> &'a Grammar {
        self.program.language.grammar()
    }

    pub fn page(&self) -> Page<'a> {
        Page::new(self.grammar(), self.budget)
    }
}

/// A value as either kind of engine gives it.
#[derive(Clone, Debug)]
pub enum Value {
    Heap(engine::Value),
    Term(Term),
}

/// What a run ended with.
pub enum Found {
    /// A state, or a value that only its grammar can print.
    Printed(Answer),
    Value {
        value: Value,
        ty: Option<Term>,
    },
}

/// Turns what the engine gives into what the language prints.
pub type ReadBack<'a> = Box<dyn FnOnce(Outcome) -> Result<Found, Diagnostic> + 'a>;

/// A term in the core language.
pub struct Lowered<'a> {
    pub code: engine::Program,
    pub main: Expr,
    pub read_back: ReadBack<'a>,
}

impl Lowered<'_> {
    /// A program whose result is the value of `main`, as it is.
    pub fn value(code: engine::Program, main: Expr) -> Self {
        let read_back = |outcome: Outcome| Ok(Found::Value { value: Value::Heap(outcome.value), ty: None });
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
    fn show(&self, task: Task, found: Found, _notation: Notation) -> Result<Answer, Diagnostic> {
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
    fn explain(&self, _language: &Language, _term: &Term, error: Diagnostic) -> Diagnostic {
        error
    }

    /// Adds what the fast engines know of an error's cause. The rules say as much on their own.
    fn explain_cause(&self, _task: Task, error: Diagnostic, _cause: Cause) -> Diagnostic {
        error
    }

    fn warnings(&self, _grammar: &Grammar, _term: &Term) -> Vec<Diagnostic> {
        Vec::new()
    }

    /// Reads a source that is in a second notation of the language, and not in its grammar's.
    fn read_trees(&self, _source: &Source, _extension: &str) -> Option<Result<Vec<Item>, Diagnostic>> {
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
pub struct Plain;

impl Module for Plain {
    fn lower<'a>(&self, task: Task<'a>) -> Result<Lowered<'a>, Diagnostic> {
        Err(rules_only(task.program))
    }
}

/// The error for asking a fast engine to run what only the rules can.
pub fn rules_only(program: &Program) -> Diagnostic {
    Diagnostic::error(Code::USAGE, msg!("languages-rules-only", id = program.language.id()))
        .hint(msg!("languages-rules-only-hint"))
}

/// Prints a result with the grammar's printer.
pub fn show_plainly(task: Task, found: Found) -> Result<Answer, Diagnostic> {
    let print = |term: &Term| task.page().filled(|page| page.term(term));
    match found {
        Found::Printed(answer) => Ok(answer),
        Found::Value { value: Value::Term(term), ty } => {
            Ok(Answer::Value { value: print(&term)?, ty: ty.as_ref().map(print).transpose()? })
        }
        Found::Value { value: Value::Heap(_), .. } => {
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
