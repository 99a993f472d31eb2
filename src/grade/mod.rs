//! Tests someone else's interpreter against paso. It starts no process itself: see [`Interpreter`].

mod case;
mod data;
mod diagnosis;
mod exam;
mod misreading;
mod reader;
mod reply;
mod report;
mod shrink;
mod state;
#[cfg(test)]
mod tests;
mod tokens;

pub use case::Origin;
pub use exam::{Exam, Interpreter};
pub use reply::{Output, Termination};
pub use report::{Marks, Report, ReportFormat, Status};
#[cfg(any(test, fuzzing))]
pub use {case::Expected, reader::AnswerReader, reply::Reply};
