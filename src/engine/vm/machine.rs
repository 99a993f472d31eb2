//! The VM's state, and all that its loop pauses for: memory, limits, big integers and errors.

use super::bytecode::{Address, Bytecode, FrameSlot, Opcode};
use super::compile::compile;
use super::stack::Stack;
use crate::engine::failure::Crash;
use crate::engine::ir::SiteId;
use crate::engine::runtime::word::Word;
use crate::engine::runtime::{Fault, Runtime, primitives};
use crate::engine::{Binary, ValueKind};

/// How many calls and loop rounds go by between looks at the clock: fewer if one can be very long.
fn poll_interval(bytecode: &Bytecode) -> u32 {
    ((1 << 24) / bytecode.code.len()).clamp(1, 2048) as u32
}

/// Why the loop has paused.
pub enum Pause {
    Finished(Word),
    Poll,
    /// The heap has no room for so many bytes.
    Allocate(usize),
    /// The stack has no room for a frame at this base.
    Grow(*mut Word),
    /// The operands are not the usual ones.
    Unusual,
}

/// The second operand of an arithmetic instruction.
enum RightOperand {
    Slot(FrameSlot),
    /// A small integer, as its word.
    Small(i64),
}

pub struct Machine<'r, 'a, 't> {
    pub(super) runtime: &'r mut Runtime<'a, 't>,
    pub(super) bytecode: &'r Bytecode,
    pub(super) next: *const Opcode,
    pub(super) base: *mut Word,
    pub(super) ticks: u32,
    stack: Stack,
    /// The most slots that a function other than the main program uses.
    margin: usize,
}

/// Runs the program. Now and then it tells `gives_way` how many calls and loop rounds there have been,
/// and how much work on big integers, and it gives up with `None` if that says so.
pub fn run(
    runtime: &mut Runtime,
    gives_way: &mut dyn FnMut(u64, u64) -> bool,
) -> Option<Result<Word, Crash>> {
    let module = runtime.setting.module;
    let bytecode = compile(module);
    let margin = bytecode.extents[1..].iter().max().map_or(0, |&extent| extent as usize);
    let next = bytecode.code.as_ptr();
    let base = std::ptr::null_mut();
    let mut machine = Machine {
        runtime,
        bytecode: &bytecode,
        next,
        base,
        ticks: poll_interval(&bytecode),
        stack: Stack::default(),
        margin,
    };
    machine.drive(gives_way).map_err(|fault| Crash::new(fault, module, machine.sites())).transpose()
}

impl Machine<'_, '_, '_> {
    fn drive(
        &mut self,
        gives_way: &mut dyn FnMut(u64, u64) -> bool,
    ) -> Result<Option<Word>, Fault> {
        self.grow(self.bytecode.extents[0] as usize)?;
        let mut ticks = 0;
        loop {
            match self.execute() {
                Pause::Finished(result) => return Ok(Some(result)),
                Pause::Poll => {
                    self.runtime.check_budget()?;
                    self.ticks = poll_interval(self.bytecode);
                    ticks += u64::from(self.ticks);
                    if gives_way(ticks, self.runtime.big_work) {
                        return Ok(None);
                    }
                }
                Pause::Allocate(bytes) => {
                    self.measure_stack();
                    self.runtime.collect(bytes, &mut self.stack)?;
                    self.runtime.check_budget()?;
                }
                Pause::Grow(base) => self.grow(self.depth(base))?,
                Pause::Unusual => self.unusual()?,
            }
        }
    }

    fn depth(&self, base: *mut Word) -> usize {
        (base as usize - self.stack.bottom() as usize) / 8
    }

    pub(super) fn highest_base(&self) -> *mut Word {
        self.stack.bottom().wrapping_add(self.stack.usable() - self.margin)
    }

    /// Makes room for a frame at this depth.
    fn grow(&mut self, depth: usize) -> Result<(), Fault> {
        let current = self.depth(self.base);
        let max_memory = self.runtime.setting.budget.limits.max_memory;
        self.stack.grow(depth + self.margin, self.runtime.stack_allowance(), max_memory)?;
        self.base = self.stack.bottom().wrapping_add(current);
        Ok(())
    }

    fn address(&self, code: *const Opcode) -> usize {
        (code as usize - self.bytecode.code.as_ptr() as usize) / size_of::<Opcode>()
    }

    /// Tells the stack how much of it a collection must keep.
    fn measure_stack(&mut self) {
        let depth = self.depth(self.base);
        self.stack.used = depth.max(self.bytecode.extents[0] as usize) + self.margin;
    }

    fn get(&self, slot: FrameSlot) -> Word {
        // SAFETY: the slots of the current instruction are within the current frame.
        unsafe { self.base.add(slot as usize).read() }
    }

    fn set(&mut self, slot: FrameSlot, word: Word) {
        // SAFETY: as for `get`.
        unsafe { self.base.add(slot as usize).write(word) }
    }

    /// Does the current instruction in the general way.
    fn unusual(&mut self) -> Result<(), Fault> {
        let mismatch = |expected, slot| Err(Fault::Mismatch { expected, found: self.get(slot) });
        let constant = |constant: i32| Word(i64::from(constant) as u64);
        let mut jump = None;
        match self.bytecode.code[self.address(self.next)] {
            Opcode::Add { to, left, right } => {
                self.arithmetic(Binary::Add, to, left, RightOperand::Slot(right))?
            }
            Opcode::Subtract { to, left, right } => {
                self.arithmetic(Binary::Subtract, to, left, RightOperand::Slot(right))?
            }
            Opcode::Multiply { to, left, right } => {
                self.arithmetic(Binary::Multiply, to, left, RightOperand::Slot(right))?
            }
            Opcode::Divide { to, left, right } => {
                self.arithmetic(Binary::Divide, to, left, RightOperand::Slot(right))?
            }
            Opcode::Remainder { to, left, right } => {
                self.arithmetic(Binary::Remainder, to, left, RightOperand::Slot(right))?
            }
            Opcode::Power { to, left, right } => {
                self.arithmetic(Binary::Power, to, left, RightOperand::Slot(right))?
            }
            Opcode::AddConstant { to, left, constant: right } => {
                self.arithmetic(Binary::Add, to, left, RightOperand::Small(right.into()))?
            }
            Opcode::MultiplyConstant { to, left, constant: right } => {
                self.arithmetic(Binary::Multiply, to, left, RightOperand::Small(right.into()))?;
            }
            Opcode::Shift { to, left, bits } => {
                self.arithmetic(Binary::Divide, to, left, RightOperand::Small(2 << bits))?
            }
            Opcode::SquareRoot { to, from } => {
                self.measure_stack();
                // SAFETY: the slots of a frame are live.
                let root = unsafe { self.runtime.square_root(self.get(from), &mut self.stack) }?;
                self.set(to, root);
            }
            Opcode::JumpIfOrder { operator, orders, left, right, target } => {
                // SAFETY: the slots of a frame are live.
                let order =
                    unsafe { self.runtime.order(operator, self.get(left), self.get(right)) }?;
                jump = orders.include(order).then_some(target);
            }
            Opcode::JumpIfOrderConstant { operator, orders, left, constant: right, target } => {
                // SAFETY: the slots of a frame are live, and the constant is a small integer.
                let order =
                    unsafe { self.runtime.order(operator, self.get(left), constant(right)) }?;
                jump = orders.include(order).then_some(target);
            }
            Opcode::Mark { cell } => self.runtime.mark(cell),
            // SAFETY: the slot is live, and holds the integer that a cell was just given.
            Opcode::Trace { cell, from } => unsafe { self.runtime.trace(cell, self.get(from)) }?,

            Opcode::Require { cell } => return Err(Fault::Unset { cell }),
            Opcode::Select { from, tag, .. } => {
                return Err(primitives::cannot_select(tag.into(), self.get(from)));
            }
            Opcode::Field { from, name, .. } => {
                return Err(primitives::lacks_field(self.get(from), name));
            }
            Opcode::Cons { right: from, .. } | Opcode::JumpIfEmpty { from, .. } => {
                return mismatch(ValueKind::List, from);
            }
            Opcode::JumpIfTrue { from, .. } => return mismatch(ValueKind::Bool, from),
            Opcode::CallClosure { closure, .. } | Opcode::TailCallClosure { closure, .. } => {
                return mismatch(ValueKind::Function, closure);
            }
            Opcode::Fail { failure, culprit } => {
                return Err(Fault::Raised { failure, culprit: culprit.map(|slot| self.get(slot)) });
            }
            other => unreachable!("{other:?} has no unusual case"),
        }
        let to_target = |target: Address| self.bytecode.code.as_ptr().wrapping_add(target as usize);
        self.next = jump.map_or(self.next.wrapping_add(1), to_target);
        Ok(())
    }

    fn arithmetic(
        &mut self,
        operator: Binary,
        to: FrameSlot,
        left: FrameSlot,
        right: RightOperand,
    ) -> Result<(), Fault> {
        let right = match right {
            RightOperand::Slot(slot) => self.get(slot),
            RightOperand::Small(word) => Word(word as u64 & !1),
        };
        self.measure_stack();
        // SAFETY: the slots of a frame are live, and so is any even word.
        let result =
            unsafe { self.runtime.arithmetic(operator, self.get(left), right, &mut self.stack) }?;
        self.set(to, result);
        Ok(())
    }

    /// The site of the current instruction, and then of each call on the stack.
    fn sites(&self) -> impl Iterator<Item = SiteId> {
        let callers =
            std::iter::successors(Some((self.address(self.next), self.base)), |&(_, base)| {
                // SAFETY: below each base but the first is a return address.
                let back = (base != self.stack.bottom()).then(|| unsafe { base.sub(1).read() })?;
                let call = self.address(back.0 as *const Opcode) - 1;
                let (_, frame) =
                    self.bytecode.code[call].as_call().expect("a return address follows a call");
                Some((call, base.wrapping_sub(frame as usize)))
            });
        callers.map(|(address, _)| self.bytecode.sites[address])
    }
}
