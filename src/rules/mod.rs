//! Judgements and rules: finding a derivation. No language is named here.
//!
//! A judgement has inputs and outputs. The [`solver`] tries its rules in order, and the first that goes
//! through gives the outputs. The [`search`] takes them as a relation. An error in a premise is the conclusion's.

mod arithmetic;
mod book;
mod calls;
pub mod claim;
mod collection;
mod compile;
mod congruence;
mod context;
pub mod derivation;
mod equality;
mod error_line;
mod fault;
pub mod form;
pub mod graph;
mod in_order;
mod instance;
mod lints;
mod modes;
mod notation;
mod operation;
pub mod pattern;
mod plan;
mod program;
mod question;
mod ranges;
mod reach;
pub mod relation;
mod scopes;
pub mod search;
mod semantics;
mod signature;
pub mod solver;
mod stated;
mod stepper;
mod substitute;
mod sugar;
mod transition;
pub mod unknowns;

pub use book::{Book, Joint, Place, RuleError, RuleKind, WrittenRule};
pub use context::Neighbourhood;
pub use derivation::{Derivation, Goal, LineSet, Outcome};
pub use error_line::split_error;
pub use notation::MapStyle;
pub use pattern::Rule;
pub use program::Role;
pub use question::{AllCases, CaseAnswer, Wish};
pub use semantics::Semantics;
pub use signature::{
    ContextForm, Declarations, FunctionForm, JudgementForm, JudgementKind, Signature, are_alike,
};

pub use stepper::Step;
pub use substitute::substitute;
pub use transition::{Transition, TransitionKind};

/// What is worked out for a term above this size is remembered, since sharing can make a term exponentially
/// larger than the memory that it takes.
const WORTH_REMEMBERING: usize = 24;
