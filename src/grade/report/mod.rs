//! The results of grading, as data and as documents.

mod json;
mod junit;
mod platforms;
mod record;
mod sheets;
mod spreadsheet;
mod text;

use std::cmp::Reverse;
use std::time::Duration;

pub use self::sheets::MarkCell;
use super::Origin;
use super::findings::Finding;
use super::reading::plain;
use super::score::ConstructMark;
use crate::source::{Diagnostic, Locale, Message};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReportFormat {
    Text,
    Csv,
    Json,
    Junit,
    /// These two are of the first submission alone.
    Gradescope,
    Vpl,
}

/// The results of one exam.
#[derive(Clone)]
pub struct Report {
    pub language: String,
    pub seed: u64,
    /// It is of a folder of submissions, and not of one command.
    pub is_class: bool,
    /// A teacher's assignment gives it, so its text shows the marks.
    pub is_marked: bool,
    pub submissions: Vec<Marks>,
}

/// The results of one interpreter.
#[derive(Clone)]
pub struct Marks {
    pub name: String,
    pub status: Status,
    /// How many programs the exam has for it.
    pub programs: usize,
    /// The programs that were run.
    pub cases: Vec<CaseResult>,
    pub causes: Vec<Cause>,
    /// What was learned of its ways.
    pub findings: Vec<Finding>,
    pub constructs: Vec<ConstructMark>,
    /// The score of a submission with no fault.
    pub out_of: f64,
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
    /// Its build failed, and printed this.
    Unbuilt(Diagnostic, String),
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
    title: Message,
    pub misreading: Option<&'static str>,
    pub kind: CauseKind,
    /// What it is charged to.
    pub construct: String,
    pub rule: Option<String>,
    /// In concrete syntax.
    pub program: String,
    /// As the interpreter was given it.
    pub input: String,
    pub expected: Message,
    pub answer: Message,
    /// The program that it was shrunk from.
    pub origin: Origin,
    pub count: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CauseKind {
    Missing,
    WrongAnswer,
    WrongError,
    NoAnswer,
    Crash,
    Hang,
    Flood,
}

impl Marks {
    pub(super) fn new(
        name: &str,
        programs: usize,
        constructs: Vec<ConstructMark>,
        out_of: f64,
    ) -> Marks {
        Marks {
            name: plain(name).replace('\n', " "),
            status: Status::Interrupted,
            programs,
            cases: vec![],
            causes: vec![],
            findings: vec![],
            constructs,
            out_of,
        }
    }

    /// To two decimals, unless the grading was not finished.
    pub fn score(&self) -> Option<f64> {
        let earned =
            self.constructs.iter().map(|mark| mark.points(&self.constructs, self.out_of).1);
        (!matches!(self.status, Status::Interrupted))
            .then(|| rounded(earned.fold(0.0, |sum, own| sum + own)))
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

    /// What is wrong, in a line.
    fn summary(&self, locale: Locale) -> String {
        match &self.status {
            Status::Unusable(error) | Status::Unbuilt(error, _) => error.message.say(locale),
            _ => self.causes.iter().map(|cause| cause.title(locale)).collect::<Vec<_>>().join("; "),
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
            Status::Unbuilt(..) => "build-failed",
            Status::Interrupted => "interrupted",
        }
    }
}

impl Cause {
    pub fn title(&self, locale: Locale) -> String {
        let title = self.title.say(locale);
        let mut chars = title.chars();
        chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect()
    }
}

impl CauseKind {
    /// The same in every locale.
    fn code(self) -> &'static str {
        match self {
            CauseKind::Missing => "missing",
            CauseKind::WrongAnswer => "wrong-answer",
            CauseKind::WrongError => "wrong-error",
            CauseKind::NoAnswer => "no-answer",
            CauseKind::Crash => "crash",
            CauseKind::Hang => "hang",
            CauseKind::Flood => "flood",
        }
    }
}

fn rounded(points: f64) -> f64 {
    (points * 100.0).round() / 100.0
}

impl Origin {
    fn described(&self, seed: u64) -> Message {
        match self {
            Origin::Generated(number) => {
                msg!("grade-generated", number = number.to_string(), seed = seed.to_string())
            }
            Origin::Question(at) => msg!("grade-question", number = (at + 1).to_string()),
            Origin::File(name) => Message::plain(name),
        }
    }
}

/// A cause that some submissions share.
struct CommonFault<'a> {
    cause: &'a Cause,
    names: Vec<&'a str>,
}

impl Report {
    /// Each different cause, the commonest first.
    fn common_faults(&self) -> Vec<CommonFault<'_>> {
        let mut faults: Vec<CommonFault> = Vec::new();
        for (marks, cause) in
            self.submissions.iter().flat_map(|own| own.causes.iter().map(move |cause| (own, cause)))
        {
            let is_same = |old: &&mut CommonFault| match cause.misreading {
                Some(_) => old.cause.misreading == cause.misreading,
                None => old.cause.title == cause.title,
            };
            match faults.iter_mut().find(is_same) {
                Some(old) => old.names.push(&marks.name),
                None => faults.push(CommonFault { cause, names: vec![&marks.name] }),
            }
        }
        faults.sort_by_key(|fault| Reverse(fault.names.len()));
        faults
    }

    /// What one student is told. It has nothing of any other submission.
    pub fn feedback(&self, marks: &Marks, locale: Locale) -> String {
        text::feedback(self, marks, locale)
    }

    /// The document, ending in a line end.
    pub fn render(&self, format: ReportFormat, locale: Locale) -> String {
        let only = self.submissions.iter().take(1);
        match format {
            ReportFormat::Text => text::render(self, locale),
            ReportFormat::Csv => spreadsheet::render(self, locale),
            ReportFormat::Json => json::render(self, locale),
            ReportFormat::Junit => junit::render(self, locale),
            ReportFormat::Gradescope => {
                only.map(|marks| platforms::gradescope(self, marks, locale)).collect()
            }
            ReportFormat::Vpl => only.map(|marks| platforms::vpl(self, marks, locale)).collect(),
        }
    }
}
