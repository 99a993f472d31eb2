//! The VM's instructions.
//!
//! A frame holds a function's variables, then the return address and the arguments of the call that it is
//! about to make, and then two scratch slots. The callee's frame starts at those arguments.

use crate::engine::ir::SiteId;
use crate::engine::runtime::word::Word;
pub use crate::engine::slots::Slot;
use crate::engine::{Binary, Kind};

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
pub enum Code {
    Move {
        to: Slot,
        from: Slot,
    },
    Constant {
        to: Slot,
        word: Word,
    },
    GetGlobal {
        to: Slot,
        global: u32,
    },
    SetGlobal {
        global: u32,
        from: Slot,
    },
    Require {
        cell: u32,
    },
    Mark {
        cell: u32,
    },
    Trace {
        cell: u32,
        from: Slot,
    },

    Add {
        to: Slot,
        left: Slot,
        right: Slot,
    },
    Subtract {
        to: Slot,
        left: Slot,
        right: Slot,
    },
    Multiply {
        to: Slot,
        left: Slot,
        right: Slot,
    },
    Divide {
        to: Slot,
        left: Slot,
        right: Slot,
    },
    Remainder {
        to: Slot,
        left: Slot,
        right: Slot,
    },
    Power {
        to: Slot,
        left: Slot,
        right: Slot,
    },
    AddConstant {
        to: Slot,
        left: Slot,
        constant: i32,
    },
    MultiplyConstant {
        to: Slot,
        left: Slot,
        constant: i32,
    },
    /// Divides by a power of two.
    Shift {
        to: Slot,
        left: Slot,
        bits: u32,
    },
    SquareRoot {
        to: Slot,
        from: Slot,
    },

    Select {
        to: Slot,
        from: Slot,
        tag: u8,
        index: u8,
    },
    Field {
        to: Slot,
        from: Slot,
        name: u32,
    },
    Capture {
        to: Slot,
        from: Slot,
        index: u32,
    },
    Pair {
        to: Slot,
        left: Slot,
        right: Slot,
    },
    Cons {
        to: Slot,
        left: Slot,
        right: Slot,
    },
    /// A closure or a record, whose words are a stretch of [`Bytecode::parts`].
    Object {
        to: Slot,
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
        left: Slot,
        right: Slot,
        target: Address,
    },
    JumpIfOrderConstant {
        operator: Binary,
        orders: Orders,
        left: Slot,
        constant: i32,
        target: Address,
    },
    /// Compares with an immediate or a small integer, and checks nothing.
    JumpIfSame {
        when: bool,
        from: Slot,
        constant: i32,
        target: Address,
    },
    JumpIfEmpty {
        when: bool,
        from: Slot,
        target: Address,
    },
    JumpIfTrue {
        when: bool,
        from: Slot,
        target: Address,
    },
    JumpIfKind {
        when: bool,
        kind: Kind,
        from: Slot,
        target: Address,
    },

    JumpIfCurried {
        when: bool,
        from: Slot,
        target: Address,
    },

    /// The arguments start at the slot `frame`.
    Call {
        to: Slot,
        frame: Slot,
        target: Address,
    },
    CallClosure {
        to: Slot,
        frame: Slot,
        closure: Slot,
    },
    CallCurried {
        to: Slot,
        frame: Slot,
    },
    TailCallCurried {
        frame: Slot,
    },
    TailCall {
        frame: Slot,
        count: u32,
        target: Address,
    },
    TailCallClosure {
        closure: Slot,
        argument: Slot,
    },
    Return {
        from: Slot,
    },
    /// The main program's return.
    Finish {
        from: Slot,
    },
    Fail {
        failure: u32,
        culprit: Option<Slot>,
    },
}

const _: () = assert!(size_of::<Code>() == 16);

#[derive(Clone, Copy, Debug)]
pub enum Part {
    Slot(Slot),
    Word(Word),
    /// A layout's number and its word.
    Layout(u32, Word),
}

#[derive(Debug, Default)]
pub struct Bytecode {
    pub code: Vec<Code>,
    /// The site of each instruction.
    pub sites: Vec<SiteId>,
    pub parts: Vec<Part>,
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

impl Code {
    /// Where a call puts its result, and where its callee's frame starts.
    #[inline(always)]
    pub fn as_call(self) -> Option<(Slot, Slot)> {
        match self {
            Code::Call { to, frame, .. }
            | Code::CallClosure { to, frame, .. }
            | Code::CallCurried { to, frame } => Some((to, frame)),
            _ => None,
        }
    }

    /// The target of a jump within a function.
    pub fn jump_target(&mut self) -> Option<&mut Address> {
        match self {
            Code::Jump { target }
            | Code::Loop { target }
            | Code::JumpIfOrder { target, .. }
            | Code::JumpIfOrderConstant { target, .. }
            | Code::JumpIfSame { target, .. }
            | Code::JumpIfEmpty { target, .. }
            | Code::JumpIfTrue { target, .. }
            | Code::JumpIfCurried { target, .. }
            | Code::JumpIfKind { target, .. } => Some(target),
            _ => None,
        }
    }
}
