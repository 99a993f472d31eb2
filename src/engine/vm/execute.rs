//! The VM's loop. Each instruction's usual case is here, and the others are in `machine.rs`.

use super::bytecode::{FrameSlot, Opcode, OpcodePart};
use super::machine::{Machine, Pause};
use crate::engine::Binary;
use crate::engine::ir::IrModule;
use crate::engine::runtime::primitives::{self, small_arithmetic};
use crate::engine::runtime::word::{CLOSURE, CONS, PAIR, Word, object_bytes};

impl Machine<'_, '_, '_> {
    /// Runs from `self.next` until the program ends or something out of the ordinary is needed.
    ///
    /// An instruction that pauses has changed nothing, and `self.next` is left at it.
    pub(super) fn execute(&mut self) -> Pause {
        let code = self.bytecode.code.as_ptr();
        let starts = self.bytecode.starts.as_ptr();
        let mut next = self.next;
        let mut base = self.base;
        let mut ticks = self.ticks;
        let highest_base = self.highest_base();
        // SAFETY: the compiler made every slot fall within its function's extent, which is usable above any
        // base up to `highest_base`, and every target, global and part fall within its table. Each function
        // ends in a jump, so `next` stays in the code. Below each base but the first is a return address,
        // which follows a call. Objects are written into room that the heap has just given.
        // Slots, globals and constants are live, and an object is read only after its tag is known.
        let pause = unsafe {
            loop {
                let here = next;
                next = next.add(1);
                let get = |slot: FrameSlot| base.add(slot as usize).read();
                let set = |slot: FrameSlot, word: Word| base.add(slot as usize).write(word);
                macro_rules! pause {
                    ($why:expr) => {{
                        std::hint::cold_path();
                        next = here;
                        break $why;
                    }};
                }
                macro_rules! arithmetic {
                    ($operator:ident, $to:expr, $left:expr, $right:expr) => {
                        match small_arithmetic(Binary::$operator, get($left), $right) {
                            Some(result) => set($to, result),
                            None => pause!(Pause::Unusual),
                        }
                    };
                }
                macro_rules! allocate {
                    ($words:expr) => {{
                        let bytes = object_bytes($words);
                        if !self.runtime.heap.has_room(bytes) {
                            pause!(Pause::Allocate(bytes));
                        }
                        self.runtime.heap.take(bytes)
                    }};
                }
                macro_rules! tick {
                    () => {
                        if ticks == 0 {
                            pause!(Pause::Poll);
                        }
                        ticks -= 1;
                    };
                }
                macro_rules! push_frame {
                    ($frame:expr) => {
                        let callee = base.add($frame as usize);
                        if callee > highest_base {
                            pause!(Pause::Grow(callee));
                        }
                        callee.sub(1).write(Word(next as u64));
                        base = callee;
                    };
                }
                macro_rules! jump_if {
                    ($condition:expr, $target:expr) => {
                        if $condition {
                            next = code.add($target as usize);
                            // A conditional move would make the next dispatch wait for the condition.
                            std::sync::atomic::compiler_fence(std::sync::atomic::Ordering::SeqCst);
                        }
                    };
                }
                let entry = |function: u32| code.add(starts.add(function as usize).read() as usize);
                match *here {
                    Opcode::Move { to, from } => set(to, get(from)),
                    Opcode::Constant { to, word } => set(to, word),
                    Opcode::GetGlobal { to, global } => {
                        set(to, *self.runtime.globals_address().add(global as usize))
                    }
                    Opcode::SetGlobal { global, from } => {
                        *self.runtime.globals_address().add(global as usize) = get(from);
                    }
                    Opcode::Require { cell } | Opcode::Mark { cell } => {
                        if *self.runtime.globals_address().add(IrModule::stamp_slot(cell) as usize)
                            == Word::ZERO
                        {
                            pause!(Pause::Unusual);
                        }
                    }

                    Opcode::Add { to, left, right } => arithmetic!(Add, to, left, get(right)),
                    Opcode::Subtract { to, left, right } => {
                        arithmetic!(Subtract, to, left, get(right))
                    }
                    Opcode::Multiply { to, left, right } => {
                        arithmetic!(Multiply, to, left, get(right))
                    }
                    Opcode::Divide { to, left, right } => arithmetic!(Divide, to, left, get(right)),
                    Opcode::Remainder { to, left, right } => {
                        arithmetic!(Remainder, to, left, get(right))
                    }
                    Opcode::AddConstant { to, left, constant } => {
                        arithmetic!(Add, to, left, small(constant))
                    }
                    Opcode::MultiplyConstant { to, left, constant } => {
                        arithmetic!(Multiply, to, left, small(constant))
                    }
                    Opcode::Shift { to, left, bits } => match get(left) {
                        word if word.is_small() => {
                            set(to, Word((word.signed() >> bits) as u64 & !1))
                        }
                        _ => pause!(Pause::Unusual),
                    },
                    Opcode::Power { .. }
                    | Opcode::SquareRoot { .. }
                    | Opcode::Trace { .. }
                    | Opcode::Fail { .. } => {
                        pause!(Pause::Unusual)
                    }

                    Opcode::Select { to, from, tag, index } => match get(from) {
                        word if word.tag() == u64::from(tag) => set(to, word.at(index as usize)),
                        _ => pause!(Pause::Unusual),
                    },
                    Opcode::Field { to, from, name } => match primitives::field(get(from), name) {
                        Some(word) => set(to, word),
                        None => pause!(Pause::Unusual),
                    },
                    Opcode::Capture { to, from, index } => set(to, get(from).at(index as usize)),
                    Opcode::Pair { to, left, right } => {
                        let object = allocate!(2);
                        object.cast::<[Word; 2]>().write([get(left), get(right)]);
                        set(to, Word(object as u64 | PAIR));
                    }
                    Opcode::Cons { to, left, right } => {
                        if get(right).tag() != CONS && get(right) != Word::NIL {
                            pause!(Pause::Unusual);
                        }
                        let object = allocate!(2);
                        object.cast::<[Word; 2]>().write([get(left), get(right)]);
                        set(to, Word(object as u64 | CONS));
                    }
                    Opcode::Object { to, tag, first, count } => {
                        let object = allocate!(count as usize);
                        for at in 0..count as usize {
                            object.add(at).write(
                                match *self.bytecode.parts.get_unchecked(first as usize + at) {
                                    OpcodePart::Slot(slot) => get(slot),
                                    OpcodePart::Word(word) | OpcodePart::Layout(_, word) => word,
                                },
                            );
                        }
                        set(to, Word(object as u64 | u64::from(tag)));
                    }

                    Opcode::Jump { target } => next = code.add(target as usize),
                    Opcode::Loop { target } => {
                        tick!();
                        next = code.add(target as usize);
                    }
                    Opcode::JumpIfOrder { orders, left, right, target, .. } => {
                        let left = get(left);
                        let right = get(right);
                        if !Word(left.0 | right.0).is_small() {
                            pause!(Pause::Unusual);
                        }
                        jump_if!(orders.include(left.signed().cmp(&right.signed())), target);
                    }
                    Opcode::JumpIfOrderConstant { orders, left, constant, target, .. } => {
                        let left = get(left);
                        if !left.is_small() {
                            pause!(Pause::Unusual);
                        }
                        jump_if!(orders.include(left.signed().cmp(&constant.into())), target);
                    }
                    Opcode::JumpIfSame { when, from, constant, target } => {
                        jump_if!((get(from).signed() == i64::from(constant)) == when, target);
                    }
                    Opcode::JumpIfEmpty { when, from, target } => match get(from) {
                        Word::NIL => jump_if!(when, target),
                        word if word.tag() == CONS => jump_if!(!when, target),
                        _ => pause!(Pause::Unusual),
                    },
                    Opcode::JumpIfTrue { when, from, target } => match get(from) {
                        Word::TRUE => jump_if!(when, target),
                        Word::FALSE => jump_if!(!when, target),
                        _ => pause!(Pause::Unusual),
                    },
                    Opcode::JumpIfKind { when, kind, from, target } => {
                        jump_if!((get(from).kind() == kind) == when, target)
                    }

                    Opcode::JumpIfCurried { when, from, target } => {
                        jump_if!(
                            (get(from).tag() == CLOSURE && get(from).layout().curried != 0) == when,
                            target
                        );
                    }

                    Opcode::Call { frame, target, .. } => {
                        tick!();
                        push_frame!(frame);
                        next = code.add(target as usize);
                    }
                    Opcode::CallClosure { frame, closure, .. } => {
                        let closure = get(closure);
                        if closure.tag() != CLOSURE {
                            pause!(Pause::Unusual);
                        }
                        tick!();
                        push_frame!(frame);
                        base.write(closure);
                        next = entry(closure.layout().function);
                    }
                    Opcode::CallCurried { frame, .. } => {
                        tick!();
                        push_frame!(frame);
                        next = entry(base.read().layout().curried);
                    }
                    Opcode::TailCallCurried { frame } => {
                        tick!();
                        base.cast::<[Word; 3]>().write([0, 1, 2].map(|at| get(frame + at)));
                        next = entry(base.read().layout().curried);
                    }
                    Opcode::TailCall { frame, count, target } => {
                        tick!();
                        // Volatile, so that this short loop is not made a call to `memmove`.
                        (0..count)
                            .for_each(|at| base.add(at as usize).write_volatile(get(frame + at)));
                        next = code.add(target as usize);
                    }
                    Opcode::TailCallClosure { closure, argument } => {
                        let closure = get(closure);
                        let argument = get(argument);
                        if closure.tag() != CLOSURE {
                            pause!(Pause::Unusual);
                        }
                        tick!();
                        base.cast::<[Word; 2]>().write([closure, argument]);
                        next = entry(closure.layout().function);
                    }
                    Opcode::Return { from } => {
                        let result = get(from);
                        next = base.sub(1).read().0 as *const Opcode;
                        let (to, frame) = next.sub(1).read().as_call().unwrap_unchecked();
                        base = base.sub(frame as usize);
                        base.add(to as usize).write(result);
                    }
                    Opcode::Finish { from } => break Pause::Finished(get(from)),
                }
            }
        };
        (self.next, self.base, self.ticks) = (next, base, ticks);
        pause
    }
}

/// The word of an instruction's constant.
#[inline(always)]
fn small(constant: i32) -> Word {
    Word(i64::from(constant & !1) as u64)
}
