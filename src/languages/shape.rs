//! One way to take apart and print the values of both kinds of engine.

use dashu_int::IBig;

use super::Page;
use super::module::{Found, Task, Value, show_plainly};
use super::{Answer, Notation};
use crate::engine::{Cause, View};
use crate::source::Diagnostic;
use crate::syntax::Term;

/// The outermost layer of a value.
pub enum Shape {
    Int(IBig),
    Bool(bool),
    Nil,
    Cons(Value, Value),
    Pair(Value, Value),
    Record(Vec<(String, Value)>),
    Function,
    /// A form that an extension of the language added.
    Other(Term),
}

/// A part of a value's text.
pub enum Piece {
    Text(&'static str),
    Name(String),
    /// An integer, and its minus sign.
    Int(IBig, &'static str),
    Term(Term),
    /// A part of the value, and how to lay it out.
    Part(Value, Layout),
}

/// Adds the pieces of one layer of a value, in order.
pub type Layout = fn(Shape, &mut Vec<Piece>);

/// How a language's values look.
pub struct Style {
    /// Recognises the terms that the language's rules use as values.
    pub shape: fn(&Term) -> Shape,
    pub paso: Layout,
    pub course: Layout,
}

impl Style {
    pub fn show(&self, task: Task, found: Found, notation: Notation) -> Result<Answer, Diagnostic> {
        let Found::Value { value, ty } = found else { return show_plainly(task, found) };
        let layout = if notation == Notation::Course { self.course } else { self.paso };
        let value = task.page().filled(|page| self.write(page, value, layout))?;
        let ty = ty.map(|ty| task.page().filled(|page| page.term(&ty))).transpose()?;
        Ok(Answer::Value { value, ty })
    }

    /// Shows the value that an error is about.
    pub fn show_culprit(&self, task: Task, error: Diagnostic, cause: Cause) -> Diagnostic {
        let quote = |value| task.page().quoted(|page| self.write(page, Value::Heap(value), self.paso));
        match cause {
            Cause::Mismatch { found: value, .. } | Cause::Raised(Some(value)) => {
                error.note(msg!("languages-value-found", value = quote(value)))
            }
            Cause::NoField { record, .. } => {
                error.note(msg!("languages-record-found", value = quote(record)))
            }
            _ => error,
        }
    }

    /// A loop, since a value can be millions of layers deep.
    pub fn write(&self, page: &mut Page, value: Value, layout: Layout) -> Result<(), Diagnostic> {
        let mut pending = vec![Piece::Part(value, layout)];
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Text(text) => page.push(text)?,
                Piece::Name(name) => page.push(&name)?,
                Piece::Int(value, minus) => page.int(&value, minus)?,
                Piece::Term(term) => page.term(&term)?,
                Piece::Part(value, layout) => {
                    let start = pending.len();
                    layout(self.shape_of(value), &mut pending);
                    pending[start..].reverse();
                }
            }
        }
        Ok(())
    }

    pub fn shape_of(&self, value: Value) -> Shape {
        let value = match value {
            Value::Term(term) => return (self.shape)(&term),
            Value::Heap(value) => value,
        };
        match value.view() {
            View::Int(value) => Shape::Int(value),
            View::Bool(value) => Shape::Bool(value),
            View::Nil => Shape::Nil,
            View::Cons(head, tail) => Shape::Cons(Value::Heap(head), Value::Heap(tail)),
            View::Pair(first, second) => Shape::Pair(Value::Heap(first), Value::Heap(second)),
            View::Record(fields) => {
                Shape::Record(fields.into_iter().map(|(name, value)| (name, Value::Heap(value))).collect())
            }
            View::Function(_) => Shape::Function,
        }
    }
}
