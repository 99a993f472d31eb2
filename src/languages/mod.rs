//! The languages: choosing one, reading a program in it, and running that program on any engine.
//!
//! Every front end goes the same way: a [`Language`], its [`Language::parse`], and then [`Program::run`].

mod answer;
mod assignment;
mod builtin;
mod fun;
pub mod generate;
mod lambda;
mod language;
mod lis;
mod minilisp;
mod module;
mod page;
mod program;
mod run;
mod scope;
mod session;
mod shape;
mod unbound;

pub use answer::{Answer, Notation};
pub use assignment::{AnswerForm, Assignment, Misreading, Wrapper};
pub use language::Language;
pub use lis::haskell_string;
pub use page::Page;
pub use program::{Item, Program};
pub use run::{Engine, Options, state_map};
pub use session::{Entry, Session};
