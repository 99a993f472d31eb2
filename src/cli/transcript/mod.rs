//! A run written out as it happens, in each of the three formats.

mod json;

use std::fmt::Display;
use std::io::{self, Write};
use std::ops::ControlFlow;

use dashu_int::IBig;

pub use self::json::json_refusal;
use crate::course::{Answer, Item, Notation};
use crate::languages::haskell_string;
use crate::run::{Engine, Program, RunOptions};
use crate::source::{Budget, Diagnostic};
use crate::terminal::console::{Console, ExitStatus, VerbError, VerbResult};

pub struct Transcript<'a> {
    pub console: &'a Console,
    pub program: &'a Program,
    pub budget: &'a Budget,
    pub engine: Engine,
    pub state: &'a [(String, IBig)],
    pub trace: bool,
}

type Ran = Result<Answer, Diagnostic>;

fn verdict(status: Option<ExitStatus>) -> VerbResult {
    status.map_or(Ok(()), |status| Err(VerbError::Reported(status)))
}

impl Transcript<'_> {
    pub fn text(&self) -> VerbResult {
        self.each_in_words(|item| self.lines(item, Notation::Paso))
    }

    pub fn course(&self) -> VerbResult {
        let is_paired = self.trace && self.program.language.course_pairs_trace();
        let write = |item: &Item| {
            if is_paired { self.pair(item) } else { self.lines(item, Notation::Course) }
        };
        self.each_in_words(write)
    }

    /// Writes each item, and reports the errors. The status is that of the gravest, if there was any.
    fn each<E>(
        &self,
        mut write: impl FnMut(&Item) -> Result<Option<Diagnostic>, E>,
        mut report: impl FnMut(Diagnostic),
    ) -> Result<Option<ExitStatus>, E> {
        let mut status = None;
        for item in &self.program.items {
            let Some(error) = write(item)? else { continue };
            status = status.max(Some(ExitStatus::of(&error)));
            let is_last = self.program.stops_at(&error, self.budget);
            report(error);
            if is_last {
                break;
            }
        }
        Ok(status)
    }

    /// Writes each item, and reports its error at once.
    fn each_in_words(&self, write: impl Fn(&Item) -> io::Result<Ran>) -> VerbResult {
        let write = |item: &Item| write(item).map(Result::err);
        verdict(self.each(write, |error| self.console.report(&error))?)
    }

    fn run(&self, item: &Item, notation: Notation) -> Ran {
        let mut options = self.options(notation);
        self.program.run_item(item, self.budget, &mut options)
    }

    /// Runs an item, and stops it as soon as one of its assignments can't be written.
    fn run_traced(
        &self,
        item: &Item,
        notation: Notation,
        mut write: impl FnMut(&str, &dyn Display) -> io::Result<()> + Send,
    ) -> io::Result<Ran> {
        let mut written = Ok(());
        let mut trace = |name: &str, value: &dyn Display| {
            written = write(name, value);
            if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let mut options = RunOptions { trace: Some(&mut trace), ..self.options(notation) };
        let ran = self.program.run_item(item, self.budget, &mut options);
        written.map(|()| ran)
    }

    fn options(&self, notation: Notation) -> RunOptions<'_> {
        RunOptions { engine: self.engine, notation, state: self.state, ..RunOptions::default() }
    }

    fn lines(&self, item: &Item, notation: Notation) -> io::Result<Ran> {
        let mut out = self.console.out();
        let ran = match self.trace {
            true => {
                self.run_traced(item, notation, |name, value| writeln!(out, "Let {name} {value}"))?
            }
            false => self.run(item, notation),
        };
        let name = item.name.as_ref().map_or(String::new(), |name| format!("{name} = "));
        let course_error = |error| {
            self.program.language.course_error(error).filter(|_| notation == Notation::Course)
        };
        match &ran {
            Ok(answer) => write!(self.console.out(), "{name}{answer}")?,
            Err(error) => course_error(error)
                .map_or(Ok(()), |line| writeln!(self.console.out(), "{name}{line}"))?,
        }
        Ok(ran)
    }

    /// `(result,[trace])`. The result comes first, so the program runs twice and no trace is ever held.
    fn pair(&self, item: &Item) -> io::Result<Ran> {
        let mut out = self.console.out();
        let ran = self.run(item, Notation::Course);
        let result = match &ran {
            Ok(answer) => Some(answer.to_string()),
            Err(error) => self.program.language.course_error(error),
        };
        let Some(result) = result else { return Ok(ran) };
        write!(out, "({},[", result.trim_end())?;
        let mut separator = "";
        let ran = self.run_traced(item, Notation::Course, |name, value| {
            let assignment = haskell_string(&format!("Let {name} {value}"));
            write!(out, "{}{assignment}", std::mem::replace(&mut separator, ","))
        })?;
        writeln!(out, "])")?;
        Ok(ran)
    }
}
