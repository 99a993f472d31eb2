//! Judgements and rules: finding a derivation, and checking one. No language is named here.
//!
//! A judgement has inputs and outputs. Its rules are tried in order, their premises top to bottom,
//! and the first rule that goes through gives the outputs. An error in a premise is the conclusion's.

mod arithmetic;
mod book;
mod check;
mod claim;
mod compile;
mod congruence;
mod derivation;
mod doubts;
mod fault;
pub mod form;
mod instance;
mod notation;
mod pattern;
mod program;
mod semantics;
mod signature;
mod solver;
mod stepper;
mod substitute;
mod sugar;

pub use book::{Book, Failure, Place, RuleKind, WrittenRule};
pub use check::{Mark, Marking, language_line};
pub use claim::split_error;
pub use derivation::{Derivation, Goal, Outcome};
pub use notation::MapStyle;
pub use pattern::Rule;
pub use program::Role;
pub use semantics::Semantics;
pub use signature::{Declarations, FunctionForm, JudgementForm, JudgementKind, Signature};

pub use stepper::Step;

/// What is worked out for a term above this size is remembered, since sharing can make a term exponentially
/// larger than the memory that it takes.
const WORTH_REMEMBERING: usize = 24;
