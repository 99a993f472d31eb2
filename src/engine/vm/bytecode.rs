//! The VM's instructions.
//!
//! A frame holds a function's variables, then the return address and the arguments of the call that it is
//! about to make, and then two scratch slots. The callee's frame starts at those arguments.

use crate::engine::ir::SiteId;
use crate::engine::runtime::word::Word;
pub use crate::engine::slots::FrameSlot;
use crate::engine::{Binary, ValueKind};

/// The position of an instruction.
pub type Address = u32;

/// Which orders of two operands make a jump be taken: a bit each for less, equal and greater.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Orders(pub u8);

impl Orders {
    #[inline(always)]
    pub fn include(self, order: std::cmp::Ordering) -> bool {
        self.0 >> (order as i8 + 1) & 1 != 0
    }
}

/// A `constant` operand is a small integer, as its word.
#[derive(Clone, Copy, Debug)]
pub enum Opcode {
    Move {
        to: FrameSlot,
        from: FrameSlot,
    },
    Constant {
        to: FrameSlot,
        word: Word,
    },
    GetGlobal {
        to: FrameSlot,
        global: u32,
    },
    SetGlobal {
        global: u32,
        from: FrameSlot,
    },
    Require {
        cell: u32,
    },
    Mark {
        cell: u32,
    },
    Trace {
        cell: u32,
        from: FrameSlot,
    },

    Add {
        to: FrameSlot,
        left: FrameSlot,
        right: FrameSlot,
    },
    Subtract {
        to: FrameSlot,
        left: FrameSlot,
        right: FrameSlot,
    },
    Multiply {
        to: FrameSlot,
        left: FrameSlot,
        right: FrameSlot,
    },
    Divide {
        to: FrameSlot,
        left: FrameSlot,
        right: FrameSlot,
    },
    Remainder {
        to: FrameSlot,
        left: FrameSlot,
        right: FrameSlot,
    },
    Power {
        to: FrameSlot,
        left: FrameSlot,
        right: FrameSlot,
    },
    AddConstant {
        to: FrameSlot,
        left: FrameSlot,
        constant: i32,
    },
    MultiplyConstant {
        to: FrameSlot,
        left: FrameSlot,
        constant: i32,
    },
    /// Divides by a power of two.
    Shift {
        to: FrameSlot,
        left: FrameSlot,
        bits: u32,
    },
    SquareRoot {
        to: FrameSlot,
        from: FrameSlot,
    },

    Select {
        to: FrameSlot,
        from: FrameSlot,
        tag: u8,
        index: u8,
    },
    Field {
        to: FrameSlot,
        from: FrameSlot,
        name: u32,
    },
    Capture {
        to: FrameSlot,
        from: FrameSlot,
        index: u32,
    },
    Pair {
        to: FrameSlot,
        left: FrameSlot,
        right: FrameSlot,
    },
    Cons {
        to: FrameSlot,
        left: FrameSlot,
        right: FrameSlot,
    },
    /// A closure or a record, whose words are a stretch of [`Bytecode::parts`].
    Object {
        to: FrameSlot,
        tag: u8,
        first: u32,
        count: u32,
    },

    Jump {
        target: Address,
    },
    Loop {
        target: Address,
    },
    JumpIfOrder {
        operator: Binary,
        orders: Orders,
        left: FrameSlot,
        right: FrameSlot,
        target: Address,
    },
    JumpIfOrderConstant {
        operator: Binary,
        orders: Orders,
        left: FrameSlot,
        constant: i32,
        target: Address,
    },
    /// Compares with an immediate or a small integer, and checks nothing.
    JumpIfSame {
        when: bool,
        from: FrameSlot,
        constant: i32,
        target: Address,
    },
    JumpIfEmpty {
        when: bool,
        from: FrameSlot,
        target: Address,
    },
    JumpIfTrue {
        when: bool,
        from: FrameSlot,
        target: Address,
    },
    JumpIfKind {
        when: bool,
        kind: ValueKind,
        from: FrameSlot,
        target: Address,
    },

    JumpIfCurried {
        when: bool,
        from: FrameSlot,
        target: Address,
    },

    /// The arguments start at the slot `frame`.
    Call {
        to: FrameSlot,
        frame: FrameSlot,
        target: Address,
    },
    CallClosure {
        to: FrameSlot,
        frame: FrameSlot,
        closure: FrameSlot,
    },
    CallCurried {
        to: FrameSlot,
        frame: FrameSlot,
    },
    TailCallCurried {
        frame: FrameSlot,
    },
    TailCall {
        frame: FrameSlot,
        count: u32,
        target: Address,
    },
    TailCallClosure {
        closure: FrameSlot,
        argument: FrameSlot,
    },
    Return {
        from: FrameSlot,
    },
    /// The main program's return.
    Finish {
        from: FrameSlot,
    },
    Fail {
        failure: u32,
        culprit: Option<FrameSlot>,
    },
}

const _: () = assert!(size_of::<Opcode>() == 16);

#[derive(Clone, Copy, Debug)]
pub enum OpcodePart {
    Slot(FrameSlot),
    Word(Word),
    /// A layout's number and its word.
    Layout(u32, Word),
}

#[derive(Debug, Default)]
pub struct Bytecode {
    pub code: Vec<Opcode>,
    /// The site of each instruction.
    pub sites: Vec<SiteId>,
    pub parts: Vec<OpcodePart>,
    /// Where each function starts, in increasing order.
    pub starts: Vec<Address>,
    /// How many slots each function uses.
    pub extents: Vec<u32>,
}

impl Bytecode {
    /// The function that an instruction belongs to.
    pub fn function_at(&self, address: Address) -> usize {
        self.starts.partition_point(|&start| start <= address) - 1
    }
}

impl Opcode {
    /// Where a call puts its result, and where its callee's frame starts.
    #[inline(always)]
    pub fn as_call(self) -> Option<(FrameSlot, FrameSlot)> {
        match self {
            Opcode::Call { to, frame, .. }
            | Opcode::CallClosure { to, frame, .. }
            | Opcode::CallCurried { to, frame } => Some((to, frame)),
            _ => None,
        }
    }

    /// The target of a jump within a function.
    pub fn jump_target(&mut self) -> Option<&mut Address> {
        match self {
            Opcode::Jump { target }
            | Opcode::Loop { target }
            | Opcode::JumpIfOrder { target, .. }
            | Opcode::JumpIfOrderConstant { target, .. }
            | Opcode::JumpIfSame { target, .. }
            | Opcode::JumpIfEmpty { target, .. }
            | Opcode::JumpIfTrue { target, .. }
            | Opcode::JumpIfCurried { target, .. }
            | Opcode::JumpIfKind { target, .. } => Some(target),
            _ => None,
        }
    }
}
