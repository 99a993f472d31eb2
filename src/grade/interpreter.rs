//! What is graded, and what one run of it gives.

use std::time::Duration;

use crate::source::{Diagnostic, Source};

pub trait Interpreter: Sync {
    /// Runs a program, for no longer than `timeout` if that is below its own limit.
    ///
    /// An error ends the grading: it can't be started, or the run was `interrupted`.
    fn run(
        &self,
        program: &Source,
        feeding: &Feeding,
        timeout: Option<Duration>,
    ) -> Result<Output, Diagnostic>;

    /// How its command says that it takes a program.
    fn feeding(&self) -> Feeding;
}

/// How a program reaches an interpreter, besides by its command's own words.
#[derive(Clone, Debug, PartialEq)]
pub struct Feeding {
    /// Its standard input, where [`Feeding::TEXT`] and [`Feeding::FILE`] stand for the program.
    pub input: String,
    /// The program's file ends in a line end.
    pub ends_line: bool,
    /// A teacher gave it, so no other is tried.
    pub is_given: bool,
}

impl Feeding {
    pub const FILE: &str = "{}";
    pub const TEXT: &str = "{text}";

    pub fn of(input: &str) -> Feeding {
        Feeding { input: input.to_string(), ends_line: true, is_given: false }
    }
}

/// One run of an interpreter.
#[derive(Clone, Debug)]
pub struct Output {
    pub stdout: String,
    pub stderr: String,
    pub ending: Termination,
    pub elapsed: Duration,
    /// How long it took to print all that it printed.
    pub busy: Duration,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Termination {
    Exit(i32),
    /// A signal ended it, or on Windows an exception, with this number.
    Crash(i32),
    Timeout,
    /// It was stopped for printing too much.
    Flood,
}
