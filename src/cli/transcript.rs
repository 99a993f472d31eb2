//! A run written out as it happens, in each of the three formats.

use std::fmt::Display;
use std::io::{self, Write};
use std::ops::ControlFlow;

use dashu_int::IBig;
use serde_json::{Map, Value, json};

use crate::course::{Answer, Item, Notation};
use crate::languages::haskell_string;
use crate::run::{Engine, Program, RunOptions};
use crate::source::{Budget, Diagnostic};
use crate::terminal::console::{Console, ExitStatus, StandardOutput, VerbError, VerbResult};

pub struct Transcript<'a> {
    pub console: &'a Console,
    pub program: &'a Program,
    pub budget: &'a Budget,
    pub engine: Engine,
    pub state: &'a [(String, IBig)],
    pub trace: bool,
}

type Ran = Result<Answer, Diagnostic>;

/// Writes one assignment of a trace, given whether it is the first.
type TraceWriter = fn(&mut StandardOutput, bool, &str, &dyn Display) -> io::Result<()>;

impl Transcript<'_> {
    pub fn text(&self) -> VerbResult {
        self.each(|item| self.lines(item, Notation::Paso), |error| self.console.report(&error))
    }

    pub fn course(&self) -> VerbResult {
        let is_paired = self.trace && self.program.language.course_pairs_trace();
        let write = |item: &Item| {
            if is_paired { self.pair(item) } else { self.lines(item, Notation::Course) }
        };
        self.each(write, |error| self.console.report(&error))
    }

    /// One JSON object on one line.
    pub fn json(&self) -> VerbResult {
        let mut out = self.console.out();
        let locale = self.console.locale();
        let warnings: Value =
            self.program.warnings.iter().map(|warning| warning.to_json(locale)).collect();
        write!(
            out,
            r#"{{"language":{},"warnings":{warnings},"results":["#,
            json!(self.program.language.id())
        )?;
        let mut separator = "";
        let mut errors = Vec::new();
        let write = |item: &Item| {
            write!(out, "{}{{", std::mem::replace(&mut separator, ","))?;
            self.json_fields(item)
        };
        // On a terminal, an error that was reported at once would cut the object in two.
        let outcome = self.each(write, |error| errors.push(error));
        writeln!(out, "]}}")?;
        errors.iter().for_each(|error| self.console.report(error));
        outcome
    }

    /// Writes each item, and reports the errors. The status is that of the gravest.
    fn each(
        &self,
        mut write: impl FnMut(&Item) -> io::Result<Ran>,
        mut report: impl FnMut(Diagnostic),
    ) -> VerbResult {
        let mut status = None;
        for item in &self.program.items {
            let Err(error) = write(item)? else { continue };
            status = status.max(Some(ExitStatus::of(&error)));
            let is_last = self.program.stops_at(&error, self.budget);
            report(error);
            if is_last {
                break;
            }
        }
        status.map_or(Ok(()), |status| Err(VerbError::Reported(status)))
    }

    /// Runs an item, and stops it as soon as its trace can't be written.
    fn run(&self, item: &Item, notation: Notation, tracer: Option<TraceWriter>) -> io::Result<Ran> {
        let mut out = self.console.out();
        let mut written = Ok(());
        let mut is_first = true;
        let mut trace = tracer.map(|tracer| {
            let out = &mut out;
            let written = &mut written;
            let is_first = &mut is_first;
            move |name: &str, value: &dyn Display| {
                *written = tracer(out, std::mem::take(is_first), name, value);
                if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            }
        });
        let trace = trace.as_mut().map(|trace| trace as _);
        let mut options = RunOptions {
            engine: self.engine,
            notation,
            state: self.state,
            trace,
            ..RunOptions::default()
        };
        let ran = self.program.run_item(item, self.budget, &mut options);
        written.map(|()| ran)
    }

    fn lines(&self, item: &Item, notation: Notation) -> io::Result<Ran> {
        let tracer: TraceWriter = |out, _, name, value| writeln!(out, "Let {name} {value}");
        let ran = self.run(item, notation, self.trace.then_some(tracer))?;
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
        let ran = self.run(item, Notation::Course, None)?;
        let result = match &ran {
            Ok(answer) => Some(answer.to_string()),
            Err(error) => self.program.language.course_error(error),
        };
        let Some(result) = result else { return Ok(ran) };
        write!(out, "({},[", result.trim_end())?;
        let tracer: TraceWriter = |out, is_first, name, value| {
            write!(
                out,
                "{}{}",
                if is_first { "" } else { "," },
                haskell_string(&format!("Let {name} {value}"))
            )
        };
        let ran = self.run(item, Notation::Course, Some(tracer))?;
        writeln!(out, "])")?;
        Ok(ran)
    }

    /// The fields of one result, and its closing brace.
    fn json_fields(&self, item: &Item) -> io::Result<Ran> {
        let mut out = self.console.out();
        let tracer: TraceWriter = |out, is_first, name, value| {
            write!(
                out,
                "{}{}",
                if is_first { "" } else { "," },
                json!({"name": name, "value": value.to_string()})
            )
        };
        write!(out, "{}", if self.trace { r#""trace":["# } else { "" })?;
        let ran = self.run(item, Notation::Paso, self.trace.then_some(tracer))?;
        write!(out, "{}", if self.trace { "]," } else { "" })?;
        let mut fields =
            Map::from_iter(item.name.iter().map(|name| ("name".to_string(), json!(name))));
        match &ran {
            Ok(answer) => fields.extend(answer.to_json()),
            Err(error) => {
                fields.extend([("error".to_string(), error.to_json(self.console.locale()))])
            }
        }
        write!(out, "{}", &Value::Object(fields).to_string()[1..])?;
        Ok(ran)
    }
}

/// The JSON for a program that could not be read, and the same error in words.
pub fn json_refusal(console: &Console, error: Diagnostic) -> VerbResult {
    writeln!(console.out(), "{}", json!({"error": error.to_json(console.locale())}))?;
    Err(error.into())
}
