//! One way to take apart and print the values of both kinds of engine.

use dashu_int::IBig;

use super::BoundedText;
use super::module::{RunResult, RunValue, Task, show_plainly};
use super::{Answer, Notation};
use crate::engine::{FailureCause, View};
use crate::source::Diagnostic;
use crate::syntax::Term;

/// The outermost layer of a value.
pub enum Shape {
    Int(IBig),
    Bool(bool),
    Nil,
    Cons(RunValue, RunValue),
    Pair(RunValue, RunValue),
    Record(Vec<(String, RunValue)>),
    Function,
    /// A form that an extension of the language added.
    Other(Term),
}

/// A part of a value's text.
pub enum ValuePiece {
    Text(&'static str),
    Name(String),
    /// An integer, and its minus sign.
    Int(IBig, &'static str),
    Term(Term),
    /// A part of the value, and how to lay it out.
    Part(RunValue, ValueLayout),
}

/// Adds the pieces of one layer of a value, in order.
pub type ValueLayout = fn(Shape, &mut Vec<ValuePiece>);

/// How a language's values look.
pub struct ValueStyle {
    /// Recognises the terms that the language's rules use as values.
    pub shape: fn(&Term) -> Shape,
    pub paso: ValueLayout,
    pub course: ValueLayout,
}

impl ValueStyle {
    pub fn show(
        &self,
        task: Task,
        found: RunResult,
        notation: Notation,
    ) -> Result<Answer, Diagnostic> {
        let RunResult::Value { value, ty } = found else { return show_plainly(task, found) };
        let layout = if notation == Notation::Course { self.course } else { self.paso };
        let value = task.bounded_text().filled(|out| self.write(out, value, layout))?;
        let ty = ty.map(|ty| task.bounded_text().filled(|out| out.term(&ty))).transpose()?;
        Ok(Answer::Value { value, ty })
    }

    /// Shows the value that an error is about.
    pub fn show_culprit(&self, task: Task, error: Diagnostic, cause: FailureCause) -> Diagnostic {
        let quote = |value| {
            task.bounded_text().quoted(|out| self.write(out, RunValue::Heap(value), self.paso))
        };
        match cause {
            FailureCause::Mismatch { found: value, .. } | FailureCause::Raised(Some(value)) => {
                error.note(msg!("languages-value-found", value = quote(value)))
            }
            FailureCause::NoField { record, .. } => {
                error.note(msg!("languages-record-found", value = quote(record)))
            }
            _ => error,
        }
    }

    /// A loop, since a value can be millions of layers deep.
    pub fn write(
        &self,
        out: &mut BoundedText,
        value: RunValue,
        layout: ValueLayout,
    ) -> Result<(), Diagnostic> {
        let mut pending = vec![ValuePiece::Part(value, layout)];
        while let Some(piece) = pending.pop() {
            match piece {
                ValuePiece::Text(text) => out.push(text)?,
                ValuePiece::Name(name) => out.push(&name)?,
                ValuePiece::Int(value, minus) => out.int(&value, minus)?,
                ValuePiece::Term(term) => out.term(&term)?,
                ValuePiece::Part(value, layout) => {
                    let start = pending.len();
                    layout(self.shape_of(value), &mut pending);
                    pending[start..].reverse();
                }
            }
        }
        Ok(())
    }

    pub fn shape_of(&self, value: RunValue) -> Shape {
        let value = match value {
            RunValue::Term(term) => return (self.shape)(&term),
            RunValue::Heap(value) => value,
        };
        match value.view() {
            View::Int(value) => Shape::Int(value),
            View::Bool(value) => Shape::Bool(value),
            View::Nil => Shape::Nil,
            View::Cons(head, tail) => Shape::Cons(RunValue::Heap(head), RunValue::Heap(tail)),
            View::Pair(first, second) => Shape::Pair(RunValue::Heap(first), RunValue::Heap(second)),
            View::Record(fields) => Shape::Record(
                fields.into_iter().map(|(name, value)| (name, RunValue::Heap(value))).collect(),
            ),
            View::Function(_) => Shape::Function,
        }
    }
}
