//! MiniLisp, a small Lisp with curried functions, pairs and lists.

mod assignment;
mod explain;
mod generate;
mod lower;
mod show;

use super::module::{Found, Lowered, Module, Task};
use super::{Answer, Language, Notation};
use crate::engine::Cause;
use crate::source::Diagnostic;
use crate::syntax::Term;

pub struct MiniLisp;

impl Module for MiniLisp {
    fn assignment(&self) -> Option<&'static super::Assignment> {
        Some(&assignment::ASSIGNMENT)
    }

    fn lower<'a>(&self, task: Task<'a>) -> Result<Lowered<'a>, Diagnostic> {
        Ok(lower::lower(task))
    }

    fn show(&self, task: Task, found: Found, notation: Notation) -> Result<Answer, Diagnostic> {
        show::STYLE.show(task, found, notation)
    }

    fn explain(&self, language: &Language, term: &Term, error: Diagnostic) -> Diagnostic {
        explain::unbound(language, term, error)
    }

    fn explain_cause(&self, task: Task, error: Diagnostic, cause: Cause) -> Diagnostic {
        show::STYLE.show_culprit(task, explain::mismatch(error, &cause), cause)
    }
}
