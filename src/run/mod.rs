//! Loading a language, reading a program in it, and running that program on the best engine.
//!
//! Every front end goes the same way: a [`Language`], its [`Language::parse`], and then [`Program::run`].

mod execute;
mod language;
mod program;
mod state;

#[cfg(test)]
pub use execute::Trace;
pub use execute::{Engine, RunOptions};
pub use language::{Language, ReadFile};
pub use program::Program;
pub use state::{parse_variable, state_map};
