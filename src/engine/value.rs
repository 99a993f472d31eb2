//! The values that a run gives back, read in place from its heap.

use dashu_int::IBig;

use super::Kind;

/// A value of a finished run. Cheap to clone and to drop, however deep it is.
///
/// Parts are shared, so a small value can have a huge printed form: walk it with a loop and a bound.
#[derive(Clone, Debug)]
pub struct Value(u64);

/// The outermost layer of a [`Value`].
#[derive(Debug)]
pub enum View {
    Int(IBig),
    Bool(bool),
    /// The empty list.
    Nil,
    /// A list's head and tail.
    Cons(Value, Value),
    Pair(Value, Value),
    /// The fields in order, repeated ones too.
    Record(Vec<(String, Value)>),
    /// A function, with the label and the kept values of a `labelled_lambda`.
    Function(Option<(u32, Vec<Value>)>),
}

impl Value {
    pub fn view(&self) -> View {
        unimplemented!("the heap")
    }

    pub fn kind(&self) -> Kind {
        unimplemented!("the heap")
    }

    /// A number that is the same for two values of one run only if they are equal: a key to keep sharing by.
    pub fn identity(&self) -> u64 {
        self.0
    }
}
