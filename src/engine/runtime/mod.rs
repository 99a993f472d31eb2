//! What the VM and native code share while a program runs: the heap, the globals and every slow path.

mod copier;
mod heap;
mod integers;
mod limbs;
pub mod pages;
pub mod primitives;
mod statics;
pub mod word;

use std::ops::ControlFlow;

use dashu_int::IBig;

pub use self::copier::Copier;
pub use self::heap::{Heap, Roots};
pub use self::integers::to_ibig;
pub use self::statics::Statics;
use self::word::Word;
use super::ir::IrModule;
use super::{CellListener, CoreProgram, ValueKind};
use crate::source::{Budget, Code, Diagnostic};

/// Why an operation could not go on. The place is added by whoever ran it.
#[derive(Debug)]
pub enum Fault {
    Mismatch {
        expected: ValueKind,
        found: Word,
    },
    DivisionByZero,
    NegativeRoot,
    NegativeExponent,
    NoField {
        name: u32,
        record: Word,
    },
    Unset {
        cell: u32,
    },
    Raised {
        failure: u32,
        culprit: Option<Word>,
    },
    Memory,
    /// An operation on integers would need more memory than there is.
    TooManyDigits,
    /// The time ran out, or someone asked the run to stop.
    Stopped(Diagnostic),
}

/// Passes each assignment on once, even if the program starts again on another engine.
pub struct Tracer<'a> {
    listener: Option<CellListener<'a>>,
    told: u64,
}

impl<'a> Tracer<'a> {
    pub fn new(listener: Option<CellListener<'a>>) -> Tracer<'a> {
        Tracer { listener, told: 0 }
    }
}

/// What stays the same when a program starts again.
pub struct Setting<'a> {
    pub program: &'a CoreProgram,
    pub module: &'a IrModule,
    pub budget: &'a Budget,
    pub collect_always: bool,
}

/// The state of one attempt at running a program.
pub struct Runtime<'a, 't> {
    pub heap: Heap,
    /// Always live, as are the held words: every collection visits both.
    globals: Vec<Word>,
    pub setting: &'a Setting<'a>,
    tracer: &'a mut Tracer<'t>,
    assignments: u64,
    /// The operands of a slow path, where the collector sees them.
    held: [Word; 2],
    /// About how many limbs of big integers have been worked on.
    pub big_work: u64,
    big_work_checked: u64,
}

/// All the roots of a run.
struct AllRoots<'r> {
    stack: &'r mut dyn Roots,
    globals: &'r mut [Word],
    held: &'r mut [Word],
}

// SAFETY: the stack vouches for itself, and a runtime keeps its other words live.
unsafe impl Roots for AllRoots<'_> {
    fn bytes(&self) -> usize {
        self.stack.bytes() + size_of_val(self.globals)
    }

    fn visit(&mut self, copier: &mut Copier) {
        for word in self.globals.iter_mut().chain(self.held.iter_mut()) {
            // SAFETY: the globals and the held words are always live.
            unsafe { copier.keep(word) };
        }
        self.stack.visit(copier);
    }
}

impl<'a, 't> Runtime<'a, 't> {
    pub fn new(setting: &'a Setting<'a>, tracer: &'a mut Tracer<'t>) -> Runtime<'a, 't> {
        Runtime {
            heap: Heap::new(setting.budget.limits.max_memory, setting.collect_always),
            globals: vec![Word::ZERO; setting.module.globals as usize],
            setting,
            tracer,
            assignments: 0,
            held: [Word::ZERO; 2],
            big_work: 0,
            big_work_checked: 0,
        }
    }

    /// Where the globals are. Whoever writes through this writes only live words.
    #[inline]
    pub fn globals_address(&mut self) -> *mut Word {
        self.globals.as_mut_ptr()
    }

    /// Uses globals whose address compiled code already has.
    ///
    /// # Safety
    /// They are live.
    pub unsafe fn replace_globals(&mut self, globals: Vec<Word>) {
        self.globals = globals;
    }

    /// The value of a cell that is set.
    pub fn cell(&self, cell: u32) -> IBig {
        // SAFETY: the globals are live, and a cell holds only integers.
        unsafe { to_ibig(self.globals[IrModule::value_slot(cell) as usize]) }
    }

    /// Makes room for an object. Any word that is not in `stack` or the globals is stale afterwards.
    #[inline]
    pub fn reserve(&mut self, bytes: usize, stack: &mut dyn Roots) -> Result<(), Fault> {
        if self.heap.has_room(bytes) { Ok(()) } else { self.collect(bytes, stack) }
    }

    #[cold]
    pub fn collect(&mut self, bytes: usize, stack: &mut dyn Roots) -> Result<(), Fault> {
        let mut roots = AllRoots { stack, globals: &mut self.globals, held: &mut self.held };
        self.heap.collect(bytes, &mut roots).map_err(|_| Fault::Memory)
    }

    /// How large the stack may be, beside the heap as it is now.
    pub fn stack_allowance(&self) -> usize {
        self.setting.budget.limits.max_memory.saturating_sub(self.heap.footprint())
    }

    pub fn check_budget(&self) -> Result<(), Fault> {
        self.setting.budget.check().map_err(Fault::Stopped)
    }

    /// Notes that a cell is set, and how many were before it.
    #[inline]
    pub fn mark(&mut self, cell: u32) {
        let stamp = IrModule::stamp_slot(cell) as usize;
        if self.globals[stamp] == Word::ZERO {
            self.globals[IrModule::STAMP_COUNTER as usize].0 += 2;
            self.globals[stamp] = self.globals[IrModule::STAMP_COUNTER as usize];
        }
    }

    /// The cells that are set, in order of first assignment.
    pub fn assigned_cells(&self) -> Vec<u32> {
        let stamp = |cell: &u32| self.globals[IrModule::stamp_slot(*cell) as usize].0;
        let mut cells: Vec<u32> = (0..self.setting.program.cells.len() as u32).collect();
        cells.retain(|cell| stamp(cell) != 0);
        cells.sort_unstable_by_key(stamp);
        cells
    }

    /// Tells the listener of an assignment, unless an earlier attempt has.
    ///
    /// # Safety
    /// The value is a live integer.
    pub unsafe fn trace(&mut self, cell: u32, value: Word) -> Result<(), Fault> {
        self.assignments += 1;
        let Some(listener) =
            self.tracer.listener.as_mut().filter(|_| self.assignments > self.tracer.told)
        else {
            return Ok(());
        };
        self.tracer.told = self.assignments;
        // SAFETY: the caller vouches for the value.
        let number = unsafe { to_ibig(value) };
        match listener(&self.setting.program.cells[cell as usize].0, &number) {
            ControlFlow::Break(()) => {
                Err(Fault::Stopped(Diagnostic::error(Code::INTERRUPTED, msg!("interrupted"))))
            }
            // A listener may be slow, and printing a big integer is.
            _ if !value.is_small() || self.assignments.is_multiple_of(64) => self.check_budget(),
            _ => Ok(()),
        }
    }
}
