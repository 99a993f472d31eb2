//! Tests someone else's interpreter against paso. It starts no process itself: see [`Interpreter`].

mod case;
mod data;
mod exam;
mod inquiry;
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
pub use reply::{Ending, Output};
pub use report::{Format, Marks, Report, Status};
#[cfg(any(test, fuzzing))]
pub use {case::Expected, reader::Reader, reply::Reply};
