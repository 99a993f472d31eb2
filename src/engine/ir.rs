//! The optimised program: first-order functions made of blocks of register instructions.
//!
//! The VM and native code both start from this, which is why they fail in the same places.
//! A register may be assigned many times, and every path to a use of it passes an assignment.

use std::sync::Arc;

use super::runtime::Statics;
use super::runtime::word::Word;
use super::{Binary, Consumer, Unary, ValueKind, Var};
use crate::source::Span;

pub type Reg = u32;
pub type BlockId = u32;
pub type FunctionId = u32;
pub type SiteId = u32;

/// The site of what can't fail, and the caller of what was not inlined.
pub const NO_SITE: SiteId = 0;

/// A place in the source where something can fail.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub span: Span,
    pub operation: Consumer,
    /// For a call, the variable that names the function.
    pub callee: Option<Var>,
    /// The call that this site's function was inlined into.
    pub caller: SiteId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Reg(Reg),
    /// An immediate, or an object of the statics.
    Word(Word),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    Known(FunctionId),
    /// The function of the first argument, which must be a closure. There is one more argument.
    Closure,
    /// The same with two more arguments, for a closure that has passed [`Test::IsCurried`].
    Curried,
}

/// A computation. It reads all of its operands before its result is assigned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Move,
    /// An arithmetic operator.
    Arithmetic(Binary),
    SquareRoot,
    /// `First`, `Second`, `Head` or `Tail`.
    Select(Unary),
    Field(u32),
    /// A part of a closure, unchecked.
    Capture(u32),
    Pair,
    /// Checks that its second operand is a list.
    Cons,
    /// A closure or a record, by its tag and its layout's number.
    Object(u8, u32),
    Call(Callee),
    GetGlobal(u32),
    SetGlobal(u32),
    /// Fails unless this cell is set.
    Require(u32),
    /// Notes that this cell is set.
    Mark(u32),
    /// Tells the trace that this cell has the operand's value.
    Trace(u32),
}

#[derive(Clone, Debug)]
pub struct Instruction {
    pub op: Op,
    pub to: Option<Reg>,
    pub operands: Box<[Operand]>,
    pub site: SiteId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    /// Checks that its operand is a boolean.
    True,
    Is(ValueKind),
    /// Whether it is a closure that can take two arguments at once.
    IsCurried,
    Compare(Binary),
}

/// How a block ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Terminator {
    /// To a later block.
    Jump(BlockId),
    /// Back to this or an earlier block. The run may be stopped here.
    Loop(BlockId),
    /// To the first of two later blocks if the test holds, and else to the second.
    Branch(Test, BlockId, BlockId),
    Return,
    TailCall(Callee),
    /// Raises the program's failure with this number. The operand, if any, is the culprit.
    Fail(u32),
}

#[derive(Clone, Debug)]
pub struct End {
    pub exit: Terminator,
    pub operands: Box<[Operand]>,
    pub site: SiteId,
}

#[derive(Clone, Debug)]
pub struct BasicBlock {
    pub instructions: Vec<Instruction>,
    pub end: End,
}

/// A function, which starts at its first block with its arguments in its first registers.
#[derive(Debug, Default)]
pub struct Function {
    pub name: Option<Var>,
    pub parameters: u32,
    pub registers: u32,
    pub blocks: Vec<BasicBlock>,
    /// Where the function was written.
    pub site: SiteId,
}

#[derive(Debug)]
pub struct IrModule {
    /// The first is the main program, which nothing calls.
    pub functions: Vec<Function>,
    pub sites: Vec<Site>,
    pub statics: Arc<Statics>,
    /// How many globals there are: a counter, two for each cell, and then variables of the main program.
    pub globals: u32,
    /// The cells that are the main program's first registers.
    pub register_cells: Vec<u32>,
}

impl IrModule {
    /// The global that counts the cells that are set.
    pub const STAMP_COUNTER: u32 = 0;

    /// The global that is 0 while a cell is unset, and then its rank by first assignment.
    pub fn stamp_slot(cell: u32) -> u32 {
        1 + 2 * cell
    }

    /// The global with a cell's value, at the end if not before.
    pub fn value_slot(cell: u32) -> u32 {
        2 + 2 * cell
    }
}

/// The registers among some operands.
pub fn registers(operands: &[Operand]) -> impl Iterator<Item = Reg> + '_ {
    operands.iter().filter_map(|operand| match operand {
        Operand::Reg(register) => Some(*register),
        Operand::Word(_) => None,
    })
}

impl Terminator {
    pub fn targets(self) -> impl Iterator<Item = BlockId> {
        let targets = match self {
            Terminator::Jump(target) | Terminator::Loop(target) => [Some(target), None],
            Terminator::Branch(_, yes, no) => [Some(yes), Some(no)],
            _ => [None, None],
        };
        targets.into_iter().flatten()
    }

    pub fn retarget(&mut self, mut change: impl FnMut(BlockId) -> BlockId) {
        match self {
            Terminator::Jump(target) | Terminator::Loop(target) => *target = change(*target),
            Terminator::Branch(_, yes, no) => (*yes, *no) = (change(*yes), change(*no)),
            _ => {}
        }
    }
}

impl Function {
    /// How many instructions it has, counting the ends of blocks.
    pub fn size(&self) -> usize {
        self.blocks.iter().map(|block| block.instructions.len() + 1).sum()
    }
}
