//! The ways of writing a derivation down. Each gives the same lines, for marking.

mod abbreviations;
pub mod braces;
pub mod layout;
pub mod outline;
mod uncommented;
