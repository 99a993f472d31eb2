//! LIS, the simple imperative language, in its three dialects.

mod assignment;
mod commas;
mod detect;
mod fragments;
mod generate;
mod grouping;
mod lower;
mod show;

pub use detect::detect;
pub use show::haskell_string;

use crate::course::Fragment;
use crate::course::unbound::unbound_name;
use crate::course::{Answer, Notation};
use crate::course::{Lowered, Module, RunResult, Task, name_of, show_plainly};
use crate::definition::Definition;
use crate::source::Diagnostic;
use crate::syntax::{Grammar, Term};

/// More warnings than this say nothing new.
const MAX_WARNINGS: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Unlp,
    Unr18,
    Unr,
}

impl Dialect {
    pub fn id(self) -> &'static str {
        match self {
            Dialect::Unlp => "lis-unlp",
            Dialect::Unr18 => "lis-unr18",
            Dialect::Unr => "lis-unr",
        }
    }
}

impl Module for Dialect {
    fn assignment(&self) -> Option<&'static crate::course::Assignment> {
        Some(assignment::of(*self))
    }

    fn lower<'a>(&self, task: Task<'a>) -> Result<Lowered<'a>, Diagnostic> {
        Ok(lower::lower(*self, task))
    }

    fn show(&self, task: Task, found: RunResult, notation: Notation) -> Result<Answer, Diagnostic> {
        match (found, notation) {
            (RunResult::Printed(Answer::State(state)), Notation::Course) => {
                Ok(Answer::line(show::course(*self, state)))
            }
            (found, _) => show_plainly(task, found),
        }
    }

    fn course_error(&self, error: &Diagnostic) -> Option<String> {
        show::course_error(*self, error)
    }

    fn course_pairs_trace(&self) -> bool {
        *self != Dialect::Unlp
    }

    fn explain(&self, definition: &Definition, term: &Term, error: Diagnostic) -> Diagnostic {
        let Some(name) = unbound_name(&error).filter(|_| error.hints.is_empty()) else {
            return error;
        };
        let assignments =
            term.walk().filter(|term| matches!(term.constructor(), "Let" | "Assign" | "EAssgn"));
        let assigned: Vec<&Term> =
            assignments.filter_map(|assignment| assignment.args().first()).collect();
        let error = match assigned.iter().find(|variable| name_of(variable) == name) {
            Some(variable) => error.also(variable.span(), msg!("languages-lis-assigned-elsewhere")),
            None => {
                let error = error.suggest(&name, assigned.iter().map(|variable| name_of(variable)));
                definition.grammar().explain_unbound(&name, error)
            }
        };
        if error.hints.is_empty() {
            error.hint(
                msg!("languages-lis-unset-hint", name = &name)
                    .or_on_page(msg!("serve-unset-hint", name = name)),
            )
        } else {
            error
        }
    }

    fn warnings(&self, grammar: &Grammar, term: &Term) -> Vec<Diagnostic> {
        match self {
            Dialect::Unlp => grouping::warnings(grammar, term),
            Dialect::Unr => commas::warnings(term),
            Dialect::Unr18 => Vec::new(),
        }
    }

    fn fragments(&self) -> &'static [Fragment] {
        fragments::of(*self)
    }

    fn has_state(&self) -> bool {
        true
    }
}
