//! paso is a workbench for the small languages of a programming-languages course.
//!
//! Most of it is the `paso` command. As a library it runs programs and checks derivations, through
//! [`Language`], and it has the parser combinators of a first course in functional programming.
//!
//! ```
//! let minilisp = paso::Language::builtin("minilisp").unwrap();
//! assert_eq!(minilisp.run("(map (lambda (x) (* x x)) [1, 2, 3])")?, "[1, 4, 9]\n");
//! # Ok::<(), paso::Error>(())
//! ```

#[macro_use]
mod source;
mod api;
mod check;
#[doc(hidden)]
pub mod cli;
pub mod combinators;
mod course;
mod definition;
mod engine;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzzing;
mod generate;
mod grade;
mod languages;
mod render;
mod repl;
mod rules;
mod run;
mod serve;
mod session;
mod syntax;
mod terminal;
mod workbench;

pub use api::{Error, Language};
