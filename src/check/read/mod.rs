//! The ways of writing a derivation down. Each gives the same lines, for marking.

mod abbreviations;
pub mod braces;
pub mod layout;
pub mod outline;
mod uncommented;

pub mod bars;
pub mod carrier;
pub mod files;
pub mod formula;
mod latex;
mod markdown;
pub mod page;
mod typst;
