//! The values that a run gives back, read in place from its heap.

use std::sync::Arc;

use dashu_int::IBig;

use super::runtime::word::{CLOSURE, CONS, IMMEDIATE, PAIR, RECORD, Word};
use super::runtime::{Heap, Runtime, Statics, to_ibig};
use super::{Finished, ValueKind};

/// A value of a finished run. Cheap to clone and to drop, however deep it is.
///
/// Parts are shared, so a small value can have a huge printed form: walk it with a loop and a bound.
#[derive(Clone, Debug)]
pub struct Value {
    /// Live for as long as the memory is kept.
    word: Word,
    memory: Arc<Memory>,
}

/// All that the words of a finished run can point to. No collection moves it any more.
#[derive(Debug)]
struct Memory {
    _heap: Heap,
    statics: Arc<Statics>,
}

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
    /// Ends a run, and keeps its memory for this word's sake.
    ///
    /// # Safety
    /// The word is live in this runtime.
    pub(super) unsafe fn keep(word: Word, runtime: Runtime) -> Value {
        let statics = runtime.setting.module.statics.clone();
        Value { word, memory: Arc::new(Memory { _heap: runtime.heap, statics }) }
    }

    /// # Safety
    /// The value is an object, with a value at this index.
    unsafe fn part(&self, index: usize) -> Value {
        // SAFETY: the word is live, and the caller vouches for the index.
        Value { word: unsafe { self.word.at(index) }, memory: self.memory.clone() }
    }

    pub fn view(&self) -> View {
        // SAFETY: the word is live, and each arm reads only what its tag and layout say is there.
        unsafe {
            match self.word.tag() {
                PAIR => View::Pair(self.part(0), self.part(1)),
                CONS => View::Cons(self.part(0), self.part(1)),
                RECORD => {
                    let name = |&name: &u32| self.memory.statics.fields[name as usize].to_string();
                    View::Record(
                        self.word
                            .layout()
                            .names
                            .iter()
                            .map(name)
                            .zip((1..).map(|at| self.part(at)))
                            .collect(),
                    )
                }
                CLOSURE => {
                    let kept = |count: u32| (1..=count as usize).map(|at| self.part(at)).collect();
                    View::Function(
                        self.word.layout().label.map(|(label, count)| (label, kept(count))),
                    )
                }
                IMMEDIATE if self.word == Word::NIL => View::Nil,
                IMMEDIATE => View::Bool(self.word == Word::TRUE),
                _ => View::Int(to_ibig(self.word)),
            }
        }
    }

    pub fn kind(&self) -> ValueKind {
        self.word.kind()
    }

    /// A number that is the same for two values of one run only if they are equal: a key to keep sharing by.
    pub fn identity(&self) -> u64 {
        self.word.0
    }
}

impl Finished {
    /// # Safety
    /// The result is live in this runtime.
    pub(super) unsafe fn new(result: Word, runtime: Runtime) -> Finished {
        let entry = |cell: u32| {
            let name = runtime.setting.program.cells[cell as usize].0.to_string();
            (name, runtime.cell(cell))
        };
        let state = runtime.assigned_cells().into_iter().map(entry).collect();
        // SAFETY: the caller vouches for the result.
        Finished { value: unsafe { Value::keep(result, runtime) }, state }
    }
}
