//! The simply typed λ-calculus with booleans and natural numbers.

mod assignment;
mod generate;
mod lower;
mod show;
mod types;

use super::module::{Found, Lowered, Module, Task};
use super::unbound::{suggest, unbound_name};
use super::{Answer, Language, Notation};
use crate::source::Diagnostic;
use crate::syntax::Term;

pub struct Lambda;

impl Module for Lambda {
    fn assignment(&self) -> Option<&'static super::Assignment> {
        Some(&assignment::ASSIGNMENT)
    }

    fn lower<'a>(&self, task: Task<'a>) -> Result<Lowered<'a>, Diagnostic> {
        lower::lower(task, types::type_of(task.grammar(), task.term)?)
    }

    fn show(&self, task: Task, found: Found, notation: Notation) -> Result<Answer, Diagnostic> {
        show::show(task, found, notation)
    }

    fn explain(&self, language: &Language, term: &Term, error: Diagnostic) -> Diagnostic {
        let Some(name) = unbound_name(&error) else { return error };
        let abstractions = term.walk().filter(|term| term.constructor() == "Abs");
        let parameters: Vec<&Term> =
            abstractions.filter_map(|abstraction| abstraction.args().first()).collect();
        let mut error = suggest(error, &name, &parameters, language.grammar().keywords());
        error.message = msg!("languages-lambda-free", name = name);
        error
    }
}
