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
//!
//! The default features are `cli`, for the binaries, and `jit`, for native code. With neither, the
//! library has the same API and far fewer dependencies, and its bytecode VM runs the programs.

// Much is there for the front ends or for native code. The default build finds what is really dead.
#![cfg_attr(not(all(feature = "cli", feature = "jit")), allow(dead_code, unused_imports))]

#[macro_use]
mod source;
mod api;
mod check;
#[cfg(feature = "cli")]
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
#[cfg(feature = "cli")]
mod repl;
mod rules;
mod run;
#[cfg(feature = "cli")]
mod serve;
mod session;
mod syntax;
#[cfg(feature = "cli")]
mod terminal;
mod workbench;

pub use api::{Error, Language};
