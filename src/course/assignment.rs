//! What a course asks of a student's interpreter, as `gen` and `grade` need to know it.

use super::{Construct, Dice};
use crate::syntax::{Grammar, Term};

/// The longest text of a generated program.
pub const MAX_TEXT: usize = 1 << 20;

/// One course's assignment.
pub struct Assignment {
    /// What `--with` and `--without` can name.
    pub constructs: &'static [Construct],
    /// Writes a random program of about a size, in concrete syntax. It need not end, nor keep to the constructs.
    pub draft: fn(&mut Dice, usize) -> String,
    /// How the course writes a program, where that is not as the printer does.
    pub spelling: Option<Spelling>,
    pub answers: AnswerForm,
    /// The words by which the course's interpreters name an error, each with a code that it may mean.
    pub error_words: &'static [(&'static str, &'static str)],
    pub misreadings: &'static [Misreading],
}

/// Another way to write programs.
#[derive(Clone, Copy)]
pub struct Spelling {
    /// The construct without which it is not used.
    pub construct: Option<&'static str>,
    pub extension: &'static str,
    pub write: fn(&Grammar, &Term) -> String,
}

/// The shape of what an interpreter prints.
#[derive(Clone, Copy)]
pub enum AnswerForm {
    /// Variables and their integers.
    State,
    /// Data, plain or wrapped in these constructors of the course.
    Data(&'static [(&'static str, Wrapper)]),
    /// A line that this function reads, and writes again in one spelling of its own.
    Line(fn(&Grammar, &str) -> Option<String>),
}

/// What a constructor of the course's values stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum Wrapper {
    /// Its one argument.
    Plain,
    Pair,
    Cons,
    Nil,
    /// A list of names paired with values.
    Record,
    Function,
}

/// A wrong reading of a language, as a definition that extends it.
pub struct Misreading {
    /// The file's name, without `.paso`.
    pub id: &'static str,
    /// The rule that it gets wrong, or the rule of the construct that it parses wrongly.
    pub rule: &'static str,
    pub definition: &'static str,
}

/// The table of the misreadings in the `misreadings` folder beside the calling file.
macro_rules! misreadings {
    ($($id:literal $rule:literal,)*) => {
        &[$($crate::course::Misreading {
            id: $id,
            rule: $rule,
            definition: include_str!(concat!("misreadings/", $id, ".paso")),
        }),*]
    };
}
pub(crate) use misreadings;
