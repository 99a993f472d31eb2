//! What a session reads besides whole programs: expressions, commands and declarations.

use super::{RunValue, Task};
use crate::syntax::Term;

/// A sort that is an entry by itself.
pub struct Fragment {
    /// The sort's metavariable in the language's definition.
    pub metavariable: &'static str,
    pub form: FragmentKind,
}

/// How a [`Fragment`] is run.
#[derive(Clone, Copy)]
pub enum FragmentKind {
    /// A list of them makes a program.
    Commands {
        separator: &'static str,
        program: fn(Term) -> Term,
    },
    /// It is run as the program that assigns it to a name. Any `spellings` stand for the values from 0 on.
    Expression {
        assign: fn(Term, Term) -> Term,
        spellings: &'static [&'static str],
    },
    Declaration(&'static dyn Declaring),
}

/// What a session needs to know of a language's declarations.
pub trait Declaring: Sync {
    /// The declarations that a sequence of them is made of.
    fn parts(&self, declaration: &Term) -> Vec<Term>;

    /// The names of a declaration or of a program.
    fn names(&self, term: &Term) -> Names;

    /// A program that runs `body` after the declarations, if there are any.
    fn around(&self, declarations: Vec<Term>, body: Term) -> Term;

    /// A program whose value holds those of some names.
    fn gather(&self, names: &[String]) -> Term;

    /// Takes apart the value of [`Declaring::gather`]'s program.
    fn scatter(&self, task: Task, gathered: RunValue) -> Vec<Binding>;
}

pub struct Names {
    pub bound: Vec<String>,
    pub used: Vec<String>,
}

/// A name that has just been declared.
pub struct Binding {
    pub name: String,
    /// The line that tells its value.
    pub shown: String,
    /// A declaration that gives it the same value with no work, if there can be one.
    pub constant: Option<Term>,
}
