//! Tests someone else's interpreter against paso. It starts no process itself: see [`Interpreter`].
//!
//! An `interview` learns how the interpreter reads and prints. In a `sitting` it then answers the
//! questions of the `syllabus` and random programs, and a `diagnosis` finds the causes of the wrong answers.

mod case;
mod diagnosis;
mod dialect;
mod exam;
mod fault;
mod findings;
mod interpreter;
mod interview;
mod misreading;
mod reach;
mod reading;
mod report;
mod score;
mod shrink;
mod sitting;
mod syllabus;
#[cfg(test)]
mod tests;
mod title;
mod witness;

pub use case::Origin;
pub use exam::Exam;
pub use interpreter::{Feeding, Interpreter, Output, Termination};
pub use reading::plain;
#[cfg(any(test, fuzzing))]
pub use reading::read_anything;
pub use report::{MarkCell, Marks, Report, ReportFormat, Status};
pub use score::Rubric;
