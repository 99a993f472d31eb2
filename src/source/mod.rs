//! Text as users give it, and all that paso says about it.

#[macro_use]
mod message;
mod catalogue;
pub mod characters;
mod decode;
mod diagnostic;
mod limits;
mod report;
mod text;

pub use catalogue::Locale;
pub use decode::is_fence;
pub use diagnostic::{Code, Diagnostic, Label, Severity, nearest};
pub use limits::{Budget, Interrupt, Limits, MAX_NESTING, MAX_SOURCE_BYTES, MAX_WORK, deep};
pub use message::{Argument, Message};
pub use report::{DiagnosticJson, Extent, LabelJson};
pub use text::{Source, Span};
