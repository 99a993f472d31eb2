//! What a session reads besides whole programs: expressions, commands and declarations.

use super::{RunResult, Task};
use crate::source::Diagnostic;
use crate::syntax::{Grammar, Term};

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
    /// The language has no declarations, so the session itself lets an entry give it a name.
    Named(&'static dyn Naming),
}

impl FragmentKind {
    pub fn declaring(self) -> Option<&'static dyn Declaring> {
        match self {
            FragmentKind::Declaration(declaring) => Some(declaring),
            FragmentKind::Named(naming) => Some(naming),
            FragmentKind::Commands { .. } | FragmentKind::Expression { .. } => None,
        }
    }
}

/// What stands for a declaration in a language that has none.
pub trait Naming: Declaring {
    fn declaration(&self, name: &str, term: Term) -> Term;

    /// In a Lisp, makes a function of the parameters and the body in `(define (f x) …)`.
    fn function(&self) -> Option<fn(Vec<Term>, Term) -> Term> {
        None
    }
}

/// What a session needs to know of a language's declarations.
pub trait Declaring: Sync {
    /// The declarations that a sequence of them is made of.
    fn parts(&self, declaration: &Term) -> Vec<Term> {
        vec![declaration.clone()]
    }

    /// The names of a declaration or of a program.
    fn names(&self, term: &Term) -> Names;

    /// A program that runs `body` after the declarations, if there are any.
    fn around(&self, grammar: &Grammar, declarations: Vec<Term>, body: Term) -> Term;

    /// A program whose value holds those of some names.
    fn gather(&self, names: &[String]) -> Term;

    /// Takes apart the value of [`Declaring::gather`]'s program.
    fn scatter(
        &self,
        task: Task,
        names: &[String],
        gathered: RunResult,
    ) -> Result<Vec<Binding>, Diagnostic>;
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

impl Binding {
    /// How much of a declared value is shown.
    pub const SHOWN_BYTES: usize = 4000;

    /// The largest value that is written back as an expression, since each later use compiles it again.
    pub const MAX_CONSTANT_NODES: usize = 10_000;
}
