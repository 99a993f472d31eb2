//! What a built-in language may add to its definition, as a [`Module`], and the tools for writing one.

mod answer;
mod assignment;
mod bounded;
mod construct;
mod dice;
mod fragment;
mod module;
mod scope;
pub mod typed;
pub mod unbound;
pub mod values;

pub use answer::{Answer, AnswerJson, Notation};
pub(crate) use assignment::misreadings;
pub use assignment::{
    AnswerForm, Assignment, DialectChange, Habit, MAX_TEXT, Misreading, ReadText, Spelling,
};
pub use bounded::BoundedText;
pub use construct::{BIG_NUMBERS, Construct, ERRORS, has_long_name, has_repeats, is_negative};
pub use dice::Dice;
pub use fragment::{Binding, Declaring, Fragment, FragmentKind, Names, Naming};
pub use module::{
    Item, Lowered, Module, RulesOnly, RunResult, RunValue, Task, int_of, name_of, rules_only,
    show_plainly,
};
pub use scope::Scope;
