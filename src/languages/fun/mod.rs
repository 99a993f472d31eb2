//! Fun, a functional language close to Standard ML.

mod assignment;
mod declare;
mod explain;
mod fragments;
mod free;
mod generate;
mod generate_bindings;
mod lower;
mod recursive;
mod show;
mod sml;

use super::module::{Found, Lowered, Module, Task};
use super::session::{Form, Fragment};
use super::{Answer, Item, Language, Notation};
use crate::engine::Cause;
use crate::source::{Diagnostic, Source};
use crate::syntax::Term;

pub struct Fun;

impl Module for Fun {
    fn assignment(&self) -> Option<&'static super::Assignment> {
        Some(&assignment::ASSIGNMENT)
    }

    fn lower<'a>(&self, task: Task<'a>) -> Result<Lowered<'a>, Diagnostic> {
        Ok(lower::lower(task.term))
    }

    fn show(&self, task: Task, found: Found, notation: Notation) -> Result<Answer, Diagnostic> {
        show::STYLE.show(task, found, notation)
    }

    fn course_error(&self, error: &Diagnostic) -> Option<String> {
        show::course_error(error)
    }

    fn explain(&self, language: &Language, term: &Term, error: Diagnostic) -> Diagnostic {
        explain::explain(language, term, error)
    }

    fn explain_cause(&self, task: Task, error: Diagnostic, cause: Cause) -> Diagnostic {
        show::STYLE.show_culprit(task, explain::mismatch(error, &cause), cause)
    }

    fn fragments(&self) -> &'static [Fragment] {
        &[Fragment { metavariable: "d", form: Form::Declaration(&Fun) }]
    }

    fn read_trees(&self, source: &Source, extension: &str) -> Option<Result<Vec<Item>, Diagnostic>> {
        (extension == "sml").then(|| sml::read(source))
    }
}
