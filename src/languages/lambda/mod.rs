//! The simply typed λ-calculus with booleans and natural numbers.

mod assignment;
mod fragments;
mod generate;
mod lower;
mod show;
mod types;

use crate::course::unbound::{suggest, unbound_name};
use crate::course::{Answer, Fragment, Notation};
use crate::course::{Lowered, Module, RunResult, Task};
use crate::definition::Definition;
use crate::source::Diagnostic;
use crate::syntax::Term;

pub struct TypedLambda;

impl Module for TypedLambda {
    fn assignment(&self) -> Option<&'static crate::course::Assignment> {
        Some(&assignment::ASSIGNMENT)
    }

    fn fragments(&self) -> &'static [Fragment] {
        &fragments::ALL
    }

    fn lower<'a>(&self, task: Task<'a>) -> Result<Lowered<'a>, Diagnostic> {
        lower::lower(task, types::type_of(task.grammar(), task.term)?)
    }

    fn show(&self, task: Task, found: RunResult, notation: Notation) -> Result<Answer, Diagnostic> {
        show::show(task, found, notation)
    }

    fn explain(&self, definition: &Definition, term: &Term, error: Diagnostic) -> Diagnostic {
        let Some(name) = unbound_name(&error) else { return error };
        let abstractions = term.walk().filter(|term| term.constructor() == "Abs");
        let parameters: Vec<&Term> =
            abstractions.filter_map(|abstraction| abstraction.args().first()).collect();
        let mut error = suggest(error, &name, &parameters, definition.grammar().keywords());
        error.message = msg!("languages-lambda-free", name = name);
        error
    }
}
