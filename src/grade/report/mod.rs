//! The results of grading, as data and as documents.

mod json;
mod junit;
mod spreadsheet;
mod text;

use std::time::Duration;

use super::Origin;
use super::reply::Conduct;
use crate::source::{Diagnostic, Locale, Message};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReportFormat {
    Text,
    Csv,
    Json,
    Junit,
}

/// The results of one exam.
#[derive(Clone)]
pub struct Report {
    pub language: String,
    pub seed: u64,
    /// It is of a folder of submissions, and not of one command.
    pub is_class: bool,
    pub submissions: Vec<Marks>,
}

/// The results of one interpreter.
#[derive(Clone)]
pub struct Marks {
    pub name: String,
    pub status: Status,
    /// How many programs the exam has.
    pub programs: usize,
    /// The programs that were run.
    pub cases: Vec<CaseResult>,
    pub causes: Vec<Cause>,
}

/// How one program went.
#[derive(Clone)]
pub struct CaseResult {
    pub origin: Origin,
    pub disagreement: Option<Disagreement>,
    /// How long the interpreter took.
    pub elapsed: Duration,
}

#[derive(Clone, Debug)]
pub enum Status {
    Agrees,
    Disagrees,
    /// It can't be started, or gives no answer that can be read.
    Unusable(Diagnostic),
    Interrupted,
}

#[derive(Clone)]
pub struct Disagreement {
    pub expected: Message,
    pub answer: Message,
    /// Its place among the causes, unless there was no time to find it.
    pub cause: Option<usize>,
}

/// What some disagreements have in common, and the smallest program that shows it.
#[derive(Clone, Debug)]
pub struct Cause {
    /// Its id and title.
    pub misreading: Option<(&'static str, Message)>,
    pub conduct: Conduct,
    pub rule: Option<String>,
    /// In concrete syntax.
    pub program: String,
    /// As the interpreter was given it.
    pub input: String,
    pub expected: Message,
    pub answer: Message,
    /// The program that it was shrunk from.
    pub origin: Origin,
    /// Its constructors in order, which programs share if they differ only in names and numbers.
    pub skeleton: String,
    pub count: usize,
}

impl Marks {
    pub fn new(name: &str, programs: usize) -> Marks {
        Marks {
            name: super::tokens::plain(name).replace('\n', " "),
            status: Status::Interrupted,
            programs,
            cases: vec![],
            causes: vec![],
        }
    }

    pub fn agreed(&self) -> usize {
        self.cases.iter().filter(|case| case.disagreement.is_none()).count()
    }

    /// How many disagreements have no cause.
    fn unexplained(&self) -> usize {
        self.cases.len()
            - self.agreed()
            - self.causes.iter().map(|cause| cause.count).sum::<usize>()
    }

    /// Adds a cause, or joins it to the one that it is, keeping the shorter program. Gives its place.
    pub(super) fn record(&mut self, new: Cause) -> usize {
        let is_same = |old: &Cause| match (&old.misreading, &new.misreading) {
            (None, None) => {
                old.conduct == new.conduct && (old.rule == new.rule || old.skeleton == new.skeleton)
            }
            (old, new) => old == new,
        };
        let Some(at) = self.causes.iter().position(is_same) else {
            self.causes.push(new);
            return self.causes.len() - 1;
        };
        if new.program.len() < self.causes[at].program.len() {
            self.causes[at] = Cause { count: self.causes[at].count, ..new };
        }
        at
    }

    pub(super) fn attribute(&mut self, case: usize, cause: usize) {
        if let Some(disagreement) = &mut self.cases[case].disagreement {
            disagreement.cause = Some(cause);
            self.causes[cause].count += 1;
        }
    }

    /// What is wrong, in a line.
    fn summary(&self, locale: Locale) -> String {
        match &self.status {
            Status::Unusable(error) => error.message.say(locale),
            _ => self
                .causes
                .iter()
                .map(|cause| cause.title().say(locale))
                .collect::<Vec<_>>()
                .join("; "),
        }
    }
}

impl Status {
    /// The same in every locale.
    fn code(&self) -> &'static str {
        match self {
            Status::Agrees => "agrees",
            Status::Disagrees => "disagrees",
            Status::Unusable(_) => "unusable",
            Status::Interrupted => "interrupted",
        }
    }
}

impl Cause {
    fn title(&self) -> Message {
        let what = match (&self.misreading, self.conduct) {
            (Some((_, title)), _) => return title.clone(),
            (_, Conduct::Answer) => msg!("grade-wrong-answer"),
            (_, Conduct::Error) => msg!("grade-wrong-error"),
            (_, Conduct::Silence) => msg!("grade-no-answer"),
            (_, Conduct::Crash) => msg!("grade-crash"),
            (_, Conduct::Hang) => msg!("grade-hang"),
            (_, Conduct::Flood) => msg!("grade-flood"),
        };
        match &self.rule {
            Some(rule) => msg!("grade-near-rule", what = what, rule = rule),
            None => what,
        }
    }

    fn kind(&self) -> &'static str {
        match self.conduct {
            Conduct::Answer => "wrong-answer",
            Conduct::Error => "wrong-error",
            Conduct::Silence => "no-answer",
            Conduct::Crash => "crash",
            Conduct::Hang => "hang",
            Conduct::Flood => "flood",
        }
    }
}

impl Origin {
    fn described(&self, seed: u64) -> Message {
        match self {
            Origin::Generated(number) => {
                msg!("grade-generated", number = number.to_string(), seed = seed.to_string())
            }
            Origin::File(name) => Message::plain(name),
        }
    }
}

impl Report {
    /// The document, ending in a line end.
    pub fn render(&self, format: ReportFormat, locale: Locale) -> String {
        match format {
            ReportFormat::Text => text::render(self, locale),
            ReportFormat::Csv => spreadsheet::render(self, locale),
            ReportFormat::Json => json::render(self, locale),
            ReportFormat::Junit => junit::render(self, locale),
        }
    }
}
