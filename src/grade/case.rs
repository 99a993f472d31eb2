//! A program to grade with, and paso's answer to it.

use std::fmt::Display;
use std::ops::ControlFlow;
use std::time::Duration;

use super::misreading::Predictions;
use super::reading::{Content, PrintedKind, one_line};
use crate::generate::{Sample, Trial};
use crate::run::{Engine, Program, RunOptions};
use crate::source::{Code, Diagnostic, Limits, Message, Source};
use crate::syntax::Term;

/// Where a program comes from.
#[derive(Clone, Debug, PartialEq)]
pub enum Origin {
    /// Its place among the questions of the syllabus, from 0.
    Question(usize),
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
        /// Nothing if it has values of a kind that only its tokens can stand for.
        content: Option<Content>,
    },
    Error {
        code: Code,
        message: Message,
    },
    /// Only a misreading predicts this.
    Endless,
}

pub struct Case {
    pub origin: Origin,
    /// Its name has the extension that the interpreter is given it with.
    pub source: Source,
    /// Its text is what is tested, so it is never written again in an interpreter's dialect.
    pub is_verbatim: bool,
    /// A teacher's file need not parse, nor end within a trial.
    pub program: Option<Program>,
    pub trial: Option<Trial>,
    pub expected: Expected,
    pub predictions: Predictions,
}

impl Expected {
    /// Runs a program. Its first error stands for all of it.
    pub fn of(program: &Program, limits: &Limits) -> Result<Expected, Diagnostic> {
        let budget = limits.start();
        let mut text = String::new();
        for (_, answer) in program.run(&budget, quick(program)) {
            match answer {
                Ok(answer) => text += &answer.to_string(),
                Err(error) if [Code::LIMIT, Code::INTERRUPTED].contains(&error.code) => {
                    return Err(error);
                }
                Err(error) => return Ok(Expected::error(&error)),
            }
        }
        Ok(Expected::Answer { content: Content::of(&program.language, &text), text })
    }

    pub fn error(error: &Diagnostic) -> Expected {
        Expected::Error { code: error.code.clone(), message: error.message.clone() }
    }

    pub fn code(&self) -> Option<&Code> {
        match self {
            Expected::Error { code, .. } => Some(code),
            _ => None,
        }
    }

    pub fn content(&self) -> Option<&Content> {
        match self {
            Expected::Answer { content, .. } => content.as_ref(),
            _ => None,
        }
    }

    pub fn has(&self, kind: PrintedKind) -> bool {
        self.content().is_some_and(|content| content.has(kind))
    }

    pub fn is_same_as(&self, other: &Expected) -> bool {
        match (self, other) {
            _ if self.content().is_some() => self.content() == other.content(),
            (Expected::Answer { text, .. }, Expected::Answer { text: other, .. }) => text == other,
            (Expected::Error { code, .. }, Expected::Error { code: other, .. }) => code == other,
            _ => false,
        }
    }

    pub fn shown(&self) -> Message {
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
    pub fn of(origin: Origin, sample: Sample) -> Result<Case, Diagnostic> {
        let Sample { program, trial } = sample;
        Ok(Case {
            origin,
            source: program.source.clone(),
            is_verbatim: false,
            expected: Expected::of(&program, &short_run())?,
            program: Some(program),
            trial: Some(trial),
            predictions: Predictions::default(),
        })
    }

    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.program.iter().flat_map(|program| &program.items).map(|item| &item.term)
    }

    /// The names of the rules that fire in its run.
    pub fn rules(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.trial.iter().flat_map(|trial| &trial.rules).map(|rule| rule.name())
    }

    /// Each assignment of its run, as a name and a value.
    pub fn assignments(&self) -> Vec<(String, String)> {
        let mut made = Vec::new();
        let mut note = |name: &str, value: &dyn Display| {
            made.push((name.to_string(), value.to_string()));
            ControlFlow::Continue(())
        };
        if let Some(program) = &self.program {
            let options = RunOptions { trace: Some(&mut note), ..quick(program) };
            program.run(&short_run().start(), options).for_each(drop);
        }
        made
    }
}

fn quick<'a>(program: &Program) -> RunOptions<'a> {
    let engine = if program.language.is_lowered() { Engine::Vm } else { Engine::Rules };
    RunOptions { engine, ..RunOptions::default() }
}

/// The limits for a program that a trial has seen end. Only a huge answer can reach them.
pub fn short_run() -> Limits {
    Limits { timeout: Some(Duration::from_secs(60)), max_memory: 256 << 20, ..Limits::default() }
}
