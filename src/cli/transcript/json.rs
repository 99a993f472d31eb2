//! A run as one JSON object. The program runs while the object is written, so no trace is ever held.

use std::cell::{Cell, OnceCell, RefCell};
use std::io::{self, Write};

use serde::ser::{Error, SerializeSeq};
use serde::{Serialize, Serializer};

use super::{Ran, Transcript, verdict};
use crate::course::{AnswerJson, Item, Notation};
use crate::render::write_json;
use crate::source::{Diagnostic, DiagnosticJson};
use crate::terminal::console::{Console, ExitStatus, VerbResult};

#[derive(Serialize)]
struct RunJson<'a> {
    language: &'a str,
    warnings: Vec<DiagnosticJson>,
    #[serde(serialize_with = "run_each")]
    results: &'a PendingResults<'a>,
}

#[derive(Serialize)]
struct ResultJson<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    trace: Option<TraceJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    #[serde(flatten, serialize_with = "ending")]
    ending: &'a PendingRun<'a>,
}

#[derive(Serialize)]
struct TraceJson<'a>(#[serde(serialize_with = "run_traced")] &'a PendingRun<'a>);

#[derive(Serialize)]
struct AssignmentJson<'a> {
    name: &'a str,
    value: String,
}

#[derive(Serialize)]
struct ErrorJson {
    error: DiagnosticJson,
}

/// A file's programs, and what there is to report once they have run.
struct PendingResults<'a> {
    transcript: &'a Transcript<'a>,
    errors: RefCell<Vec<Diagnostic>>,
    status: Cell<Option<ExitStatus>>,
    /// Why a trace could not be written. A serialiser's error keeps only its words.
    failure: OnceCell<io::Error>,
}

/// One program, which is run by the first field that needs it.
struct PendingRun<'a> {
    transcript: &'a Transcript<'a>,
    item: &'a Item,
    ran: OnceCell<Ran>,
    failure: &'a OnceCell<io::Error>,
}

impl Transcript<'_> {
    /// One JSON object on one line.
    pub fn json(&self) -> VerbResult {
        let locale = self.console.locale();
        let results = PendingResults {
            transcript: self,
            errors: RefCell::default(),
            status: Cell::default(),
            failure: OnceCell::new(),
        };
        let run = RunJson {
            language: self.program.language.id(),
            warnings: self.program.warnings.iter().map(|warning| warning.to_json(locale)).collect(),
            results: &results,
        };

        // No buffer may come between, since a trace is written straight to the console.
        let mut out = self.console.out();
        let written = serde_json::to_writer(&mut out, &run);
        written.map_err(|error| results.failure.into_inner().unwrap_or_else(|| error.into()))?;
        writeln!(out)?;

        // On a terminal, an error that was reported at once would cut the object in two.
        results.errors.take().iter().for_each(|error| self.console.report(error));
        verdict(results.status.take())
    }
}

fn run_each<S: Serializer>(results: &&PendingResults, serializer: S) -> Result<S::Ok, S::Error> {
    let transcript = results.transcript;
    let mut list = serializer.serialize_seq(None)?;
    let write = |item: &Item| {
        let run = PendingRun { transcript, item, ran: OnceCell::new(), failure: &results.failure };
        let trace = transcript.trace.then_some(TraceJson(&run));
        list.serialize_element(&ResultJson { trace, name: item.name.as_deref(), ending: &run })?;
        Ok(run.ran.into_inner().and_then(Result::err))
    };
    results.status.set(transcript.each(write, |error| results.errors.borrow_mut().push(error))?);
    list.end()
}

/// An engine may report assignments from another thread, where no serialiser can go. So they are written
/// straight to the console, between the brackets that the serialiser writes there.
fn run_traced<S: Serializer>(run: &&PendingRun, serializer: S) -> Result<S::Ok, S::Error> {
    let list = serializer.serialize_seq(None)?;
    let mut out = run.transcript.console.out();
    let mut separator = "";
    let traced = run.transcript.run_traced(run.item, Notation::Paso, |name, value| {
        let assignment = serde_json::to_string(&AssignmentJson { name, value: value.to_string() })?;
        write!(out, "{}{assignment}", std::mem::replace(&mut separator, ","))
    });
    match traced {
        Ok(ran) => {
            run.ran.get_or_init(|| ran);
            list.end()
        }
        Err(error) => Err(S::Error::custom(run.failure.get_or_init(|| error))),
    }
}

fn ending<S: Serializer>(run: &&PendingRun, serializer: S) -> Result<S::Ok, S::Error> {
    match run.ran.get_or_init(|| run.transcript.run(run.item, Notation::Paso)) {
        Ok(answer) => AnswerJson::from(answer.clone()).serialize(serializer),
        Err(error) => ErrorJson { error: error.to_json(run.transcript.console.locale()) }
            .serialize(serializer),
    }
}

/// The JSON for a program that could not be read, and the same error in words.
pub fn json_refusal(console: &Console, error: Diagnostic) -> VerbResult {
    write_json(&mut console.out(), &ErrorJson { error: error.to_json(console.locale()) })?;
    Err(error.into())
}
