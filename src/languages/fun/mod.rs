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

use crate::course::{Answer, Item, Notation};
use crate::course::{Fragment, FragmentKind};
use crate::course::{Lowered, Module, RunResult, Task};
use crate::definition::Definition;
use crate::engine::FailureCause;
use crate::source::{Diagnostic, Source};
use crate::syntax::Term;

pub struct Fun;

impl Module for Fun {
    fn assignment(&self) -> Option<&'static crate::course::Assignment> {
        Some(&assignment::ASSIGNMENT)
    }

    fn lower<'a>(&self, task: Task<'a>) -> Result<Lowered<'a>, Diagnostic> {
        Ok(lower::lower(task.term))
    }

    fn show(&self, task: Task, found: RunResult, notation: Notation) -> Result<Answer, Diagnostic> {
        show::STYLE.show(task, found, notation)
    }

    fn course_error(&self, error: &Diagnostic) -> Option<String> {
        show::course_error(error)
    }

    fn explain(&self, definition: &Definition, term: &Term, error: Diagnostic) -> Diagnostic {
        explain::explain(definition, term, error)
    }

    fn explain_cause(&self, task: Task, error: Diagnostic, cause: FailureCause) -> Diagnostic {
        show::STYLE.show_culprit(task, explain::mismatch(error, &cause), cause)
    }

    fn fragments(&self) -> &'static [Fragment] {
        &[Fragment { metavariable: "d", form: FragmentKind::Declaration(&Fun) }]
    }

    fn read_trees(
        &self,
        source: &Source,
        extension: &str,
    ) -> Option<Result<Vec<Item>, Diagnostic>> {
        (extension == "sml").then(|| sml::read(source))
    }
}
