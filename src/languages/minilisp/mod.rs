//! MiniLisp, a small Lisp with curried functions, pairs and lists.

mod assignment;
mod explain;
mod fragments;
mod generate;
mod lower;
mod show;

use crate::course::{Answer, Fragment, Notation};
use crate::course::{Lowered, Module, RunResult, Task};
use crate::definition::Definition;
use crate::engine::FailureCause;
use crate::source::Diagnostic;
use crate::syntax::Term;

pub struct MiniLisp;

impl Module for MiniLisp {
    fn assignment(&self) -> Option<&'static crate::course::Assignment> {
        Some(&assignment::ASSIGNMENT)
    }

    fn fragments(&self) -> &'static [Fragment] {
        &fragments::ALL
    }

    fn lower<'a>(&self, task: Task<'a>) -> Result<Lowered<'a>, Diagnostic> {
        Ok(lower::lower(task))
    }

    fn show(&self, task: Task, found: RunResult, notation: Notation) -> Result<Answer, Diagnostic> {
        show::STYLE.show(task, found, notation)
    }

    fn explain(&self, definition: &Definition, term: &Term, error: Diagnostic) -> Diagnostic {
        explain::unbound(definition, term, error)
    }

    fn explain_cause(&self, task: Task, error: Diagnostic, cause: FailureCause) -> Diagnostic {
        show::STYLE.show_culprit(task, explain::mismatch(error, &cause), cause)
    }
}
