//! Typed questions about a text, and their answers, from the same library calls as the command line's verbs.
//!
//! It does no I/O, and knows the time only through a [`Budget`](crate::source::Budget). A front end fills in a
//! [`RequestFields`], makes a [`Request`] of it, and calls the method for what it wants to know. One that only passes
//! JSON on calls [`Request::answer`] with an [`AskedTopic`].

mod documents;
mod marking;
mod offer;
mod places;
mod problems;
mod program;
mod query;
mod reading;
mod request;
mod steps;

use serde::Serialize;

pub use self::offer::Offer;
use self::problems::Problem;
pub use self::query::{RequestFields, bad_field};
pub use self::request::Request;
use crate::render::SheetJson;
use crate::source::{Code, Diagnostic, Locale};

pub const MAX_ANSWER_BYTES: usize = 16 << 20;

/// What can be asked. Each is a method of [`Request`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AskedTopic {
    Read,
    Define,
    Run,
    Parse,
    Desugar,
    Compile,
    Step,
    Frames,
    Derive,
    Rules,
    Check,
}

impl AskedTopic {
    const ALL: [AskedTopic; 11] = [
        AskedTopic::Read,
        AskedTopic::Define,
        AskedTopic::Run,
        AskedTopic::Parse,
        AskedTopic::Desugar,
        AskedTopic::Compile,
        AskedTopic::Step,
        AskedTopic::Frames,
        AskedTopic::Derive,
        AskedTopic::Rules,
        AskedTopic::Check,
    ];

    pub fn named(name: &str) -> Option<AskedTopic> {
        AskedTopic::ALL.into_iter().find(|topic| topic.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            AskedTopic::Read => "read",
            AskedTopic::Define => "define",
            AskedTopic::Run => "run",
            AskedTopic::Parse => "parse",
            AskedTopic::Desugar => "desugar",
            AskedTopic::Compile => "compile",
            AskedTopic::Step => "step",
            AskedTopic::Frames => "frames",
            AskedTopic::Derive => "derive",
            AskedTopic::Rules => "rules",
            AskedTopic::Check => "check",
        }
    }
}

/// The answer on any topic.
#[derive(Debug, Serialize)]
#[serde(untagged)]
pub enum Response {
    TextSummary(reading::TextSummary),
    Results(program::RunResults),
    SyntaxTree(program::SyntaxTree),
    Desugared(program::Desugared),
    Steps(steps::RunOverview),
    Frames(steps::FrameList),
    Derived(documents::Derived),
    Rules(SheetJson),
    Marked(marking::Marked),
    /// Bytecode, or a document to take away.
    Text {
        text: String,
    },
    Error {
        error: Problem,
    },
}

impl Response {
    /// The answer for an error that has no place.
    pub fn refusal(error: Diagnostic, locale: Locale) -> Response {
        Response::Error { error: Problem::unplaced(error, locale) }
    }

    /// Its JSON, or that of an error if it would be longer than [`MAX_ANSWER_BYTES`].
    pub fn to_json(&self, locale: Locale) -> Vec<u8> {
        let mut out = documents::Bounded::default();
        match serde_json::to_writer(&mut out, self) {
            Ok(()) => out.0,
            Err(_) => Response::refusal(too_long(), locale).to_json(locale),
        }
    }
}

impl Request<'_> {
    /// What is wrong with a program is an answer too.
    pub fn answer(&self, topic: AskedTopic) -> Response {
        let text = |text| Response::Text { text };
        let is_document = self.query.format != query::AnswerFormat::Json;
        let answer = match topic {
            AskedTopic::Step if is_document => self.steps_document().map(text),
            AskedTopic::Derive if is_document => self.derivation_document().map(text),
            AskedTopic::Rules if is_document => self.rules_document().map(text),
            AskedTopic::Check if is_document => self.checked_document().map(text),
            AskedTopic::Read => self.read().map(Response::TextSummary),
            AskedTopic::Define => Ok(Response::TextSummary(self.define())),
            AskedTopic::Run => self.run().map(Response::Results),
            AskedTopic::Parse => self.parse().map(Response::SyntaxTree),
            AskedTopic::Desugar => self.desugar().map(Response::Desugared),
            AskedTopic::Compile => self.compile().map(text),
            AskedTopic::Step => self.step().map(Response::Steps),
            AskedTopic::Frames => self.frames().map(Response::Frames),
            AskedTopic::Derive => self.derive().map(Response::Derived),
            AskedTopic::Rules => self.rules().map(Response::Rules),
            AskedTopic::Check => self.check().map(Response::Marked),
        };
        answer.unwrap_or_else(|error| Response::Error { error: self.problem(error) })
    }
}

fn too_long() -> Diagnostic {
    Diagnostic::error(
        Code::LIMIT,
        msg!("serve-answer-too-long", mebibytes = MAX_ANSWER_BYTES >> 20),
    )
    .hint(msg!("serve-command-line-hint"))
}
