//! A program to grade with, and paso's answer to it.

use std::time::Duration;

use super::misreading::Predictions;
use super::reader::AnswerReader;
use super::reply::one_line;
use crate::generate::{Sample, Trial};
use crate::run::{Engine, Program, RunOptions};
use crate::source::{Code, Diagnostic, Limits, Message, Source};

/// Where a program comes from.
#[derive(Clone, Debug, PartialEq)]
pub enum Origin {
    /// Its number among those of the seed.
    Generated(u64),
    File(String),
}

/// What a run should end in.
#[derive(Clone, Debug)]
pub enum Expected {
    Answer {
        /// As paso prints it.
        text: String,
        /// As a [`AnswerReader`] finds it there, unless it has values of a kind that only its tokens can stand for.
        read: Option<Vec<String>>,
    },
    Error {
        code: Code,
        message: Message,
    },
    /// Only a misreading predicts this.
    Endless,
}

#[derive(Clone)]
pub struct Case {
    pub origin: Origin,
    /// Its name has the extension that the interpreter is given it with.
    pub source: Source,
    /// A teacher's file need not parse, nor end within a trial.
    pub(super) program: Option<Program>,
    pub(super) trial: Option<Trial>,
    pub(super) expected: Expected,
    pub(super) predictions: Predictions,
}

impl Expected {
    /// Runs a program. Its first error stands for all of it.
    pub(super) fn of(
        program: &Program,
        reader: &AnswerReader,
        limits: &Limits,
    ) -> Result<Expected, Diagnostic> {
        let engine = if program.language.is_lowered() { Engine::Vm } else { Engine::Rules };
        let budget = limits.start();
        let mut text = String::new();
        for (_, answer) in program.run(&budget, RunOptions { engine, ..RunOptions::default() }) {
            match answer {
                Ok(answer) => text += &answer.to_string(),
                Err(error) if [Code::LIMIT, Code::INTERRUPTED].contains(&error.code) => {
                    return Err(error);
                }
                Err(error) => return Ok(Expected::error(&error)),
            }
        }
        let read: Vec<String> = reader.answers(&text).into_iter().map(|found| found.text).collect();
        Ok(Expected::Answer { read: (read.len() == text.lines().count()).then_some(read), text })
    }

    pub(super) fn error(error: &Diagnostic) -> Expected {
        Expected::Error { code: error.code.clone(), message: error.message.clone() }
    }

    pub(super) fn is_same_as(&self, other: &Expected) -> bool {
        match (self, other) {
            (
                Expected::Answer { read: Some(own), .. },
                Expected::Answer { read: Some(other), .. },
            ) => own == other,
            (Expected::Answer { text, .. }, Expected::Answer { text: other, .. }) => text == other,
            (Expected::Error { code, .. }, Expected::Error { code: other, .. }) => code == other,
            _ => false,
        }
    }

    /// Whether an interpreter that agrees must print something other than an error.
    pub(super) fn has_words(&self) -> bool {
        matches!(self, Expected::Answer { text, .. } if !text.is_empty())
    }

    pub(super) fn shown(&self) -> Message {
        match self {
            Expected::Answer { text, .. } if text.is_empty() => msg!("grade-empty-state"),
            Expected::Answer { text, .. } => Message::plain(&one_line(text)),
            Expected::Error { code, message } => {
                msg!("grade-error", code = code.as_str(), message = message.clone())
            }
            Expected::Endless => msg!("grade-timed-out"),
        }
    }
}

impl Case {
    pub(super) fn of(
        origin: Origin,
        sample: Sample,
        reader: &AnswerReader,
    ) -> Result<Case, Diagnostic> {
        let Sample { program, trial } = sample;
        let expected = Expected::of(&program, reader, &short_run())?;
        Ok(Case {
            origin,
            source: program.source.clone(),
            program: Some(program),
            trial: Some(trial),
            expected,
            predictions: Predictions::default(),
        })
    }

    /// The names of the rules that fire in its run.
    pub(super) fn rules(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.trial.iter().flat_map(|trial| &trial.rules).map(|rule| rule.name())
    }
}

/// The limits for a program that a trial has seen end. Only a huge answer can reach them.
pub fn short_run() -> Limits {
    Limits { timeout: Some(Duration::from_secs(60)), max_memory: 256 << 20, ..Limits::default() }
}
