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
    /// The text of its `.questions` file.
    pub questions: &'static str,
    /// What that file says of programs, besides their constructors and constructs.
    pub traits: &'static [Construct],
    /// The points on which students' parsers differ with no fault.
    pub habits: &'static [Habit],
}

/// One point on which parsers differ, such as the brackets around a `let`'s bindings.
pub struct Habit {
    /// A program that shows whether a way of writing is read.
    pub probe: &'static str,
    /// The ways to try when paso's own is not read, in order.
    pub ways: &'static [&'static [DialectChange]],
}

/// A change in how programs are written, and not in what they mean.
#[derive(Clone, Copy)]
pub enum DialectChange {
    /// One piece of text for another. A word must stand whole.
    Text(&'static str, &'static str),
    /// A constructor's text, where `$0` is its first child. A list's items are parted by the third string.
    Form(&'static str, &'static str, &'static str),
    /// The child of a node that needs parentheses, if one does.
    Wrap(fn(&Term) -> Option<&Term>),
    /// Another term for a node.
    Rewrite(fn(&Term) -> Option<Term>),
}

/// Another way to write programs.
#[derive(Clone, Copy)]
pub struct Spelling {
    /// The construct without which it is not used.
    pub construct: Option<&'static str>,
    pub extension: &'static str,
    pub write: fn(&Grammar, &Term) -> String,
    /// The grammar that prints so, unless the notation is no grammar's.
    pub grammar: fn() -> Option<&'static Grammar>,
}

/// The shape of what an interpreter prints.
#[derive(Clone, Copy)]
pub enum AnswerForm {
    /// Variables and their integers.
    State,
    /// Integers, booleans, pairs, lists and records.
    Data,
    /// A term and its type. Each function reads a text, and writes it again in one spelling of its own.
    Typed { term: ReadText, ty: ReadText },
}

pub type ReadText = fn(&Grammar, &str) -> Option<String>;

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
