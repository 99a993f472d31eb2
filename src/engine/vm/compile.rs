//! From the optimised program to bytecode.

use std::cmp::Ordering;

use super::bytecode::{Address, Bytecode, FrameSlot, Opcode, OpcodePart, Orders};
use crate::engine::ir::{
    BlockId, Callee, End, Function, Instruction, IrModule, Op, Operand, SiteId, Terminator, Test,
};
use crate::engine::runtime::primitives;
use crate::engine::runtime::word::{IMMEDIATE, Word};
use crate::engine::slots::{Frame, lay_out};
use crate::engine::{Binary, Equality};

struct Compiler<'a> {
    module: &'a IrModule,
    out: &'a mut Bytecode,
    frame: Frame,
    is_main: bool,
    site: SiteId,
}

pub fn compile(module: &IrModule) -> Bytecode {
    let mut out = Bytecode::default();
    for (number, function) in module.functions.iter().enumerate() {
        let frame = lay_out(function);
        out.starts.push(out.code.len() as Address);
        out.extents.push(frame.scratch + 2);
        Compiler { module, out: &mut out, frame, is_main: number == 0, site: function.site }
            .function(function);
    }
    for code in &mut out.code {
        if let Opcode::Call { target, .. } | Opcode::TailCall { target, .. } = code {
            *target = out.starts[*target as usize];
        }
    }
    out
}

/// The operand as an instruction's constant, if it is a small enough integer.
fn constant(operand: Operand) -> Option<i32> {
    match operand {
        Operand::Word(word) if word.is_small() => word.signed().try_into().ok(),
        _ => None,
    }
}

impl Compiler<'_> {
    fn function(&mut self, function: &Function) {
        let start = self.out.code.len();
        let mut addresses = Vec::new();
        for (next, block) in (1..).zip(&function.blocks) {
            addresses.push(self.out.code.len() as Address);
            block.instructions.iter().for_each(|instruction| self.instruction(instruction));
            self.end(&block.end, next);
        }
        for target in self.out.code[start..].iter_mut().filter_map(Opcode::jump_target) {
            *target = addresses[*target as usize];
        }
    }

    fn emit(&mut self, code: Opcode) {
        self.out.code.push(code);
        self.out.sites.push(self.site);
    }

    fn copy(&mut self, to: FrameSlot, operand: Operand) {
        match operand {
            Operand::Word(word) => self.emit(Opcode::Constant { to, word }),
            Operand::Reg(register) if self.frame.slots[register as usize] == to => {}
            Operand::Reg(register) => {
                self.emit(Opcode::Move { to, from: self.frame.slots[register as usize] })
            }
        }
    }

    /// The slot of one of the first two operands. A constant is loaded into a scratch slot.
    fn slot(&mut self, operands: &[Operand], position: u32) -> FrameSlot {
        match operands[position as usize] {
            Operand::Reg(register) => self.frame.slots[register as usize],
            word => {
                self.copy(self.frame.scratch + position, word);
                self.frame.scratch + position
            }
        }
    }

    fn pass(&mut self, operands: &[Operand], from: u32) {
        for (position, &operand) in (0..).zip(operands).skip(from as usize) {
            self.copy(self.frame.outgoing + position, operand);
        }
    }

    fn instruction(&mut self, instruction: &Instruction) {
        self.site = instruction.site;
        let operands = &*instruction.operands;
        let frame = self.frame.outgoing;
        let to = instruction.to.map_or(0, |to| self.frame.slots[to as usize]);
        let code = match instruction.op {
            Op::Move => return self.copy(to, operands[0]),
            Op::Arithmetic(operator) => self.arithmetic(operator, to, operands),
            Op::SquareRoot => Opcode::SquareRoot { to, from: self.slot(operands, 0) },
            Op::Select(operator) => {
                let (tag, index) = primitives::selector(operator);
                Opcode::Select {
                    to,
                    from: self.slot(operands, 0),
                    tag: tag as u8,
                    index: index as u8,
                }
            }
            Op::Field(name) => Opcode::Field { to, from: self.slot(operands, 0), name },
            Op::Capture(index) => {
                Opcode::Capture { to, from: self.slot(operands, 0), index: index + 1 }
            }
            Op::Pair => {
                Opcode::Pair { to, left: self.slot(operands, 0), right: self.slot(operands, 1) }
            }
            Op::Cons => {
                Opcode::Cons { to, left: self.slot(operands, 0), right: self.slot(operands, 1) }
            }
            Op::Object(tag, layout) => {
                let first = self.out.parts.len() as u32;
                self.out
                    .parts
                    .push(OpcodePart::Layout(layout, self.module.statics.layout(layout).word()));
                self.out.parts.extend(operands.iter().map(|operand| match *operand {
                    Operand::Reg(register) => OpcodePart::Slot(self.frame.slots[register as usize]),
                    Operand::Word(word) => OpcodePart::Word(word),
                }));
                Opcode::Object { to, tag, first, count: 1 + operands.len() as u32 }
            }
            Op::Call(Callee::Known(target)) => {
                self.pass(operands, 0);
                Opcode::Call { to, frame, target }
            }
            Op::Call(Callee::Closure) => {
                self.pass(operands, 1);
                Opcode::CallClosure { to, frame, closure: self.slot(operands, 0) }
            }
            Op::Call(Callee::Curried) => {
                self.pass(operands, 0);
                Opcode::CallCurried { to, frame }
            }
            Op::GetGlobal(global) => Opcode::GetGlobal { to, global },
            Op::SetGlobal(global) => Opcode::SetGlobal { global, from: self.slot(operands, 0) },
            Op::Require(cell) => Opcode::Require { cell },
            Op::Mark(cell) => Opcode::Mark { cell },
            Op::Trace(cell) => Opcode::Trace { cell, from: self.slot(operands, 0) },
        };
        self.emit(code);
    }

    fn arithmetic(&mut self, operator: Binary, to: FrameSlot, operands: &[Operand]) -> Opcode {
        let left = self.slot(operands, 0);
        match (operator, constant(operands[1])) {
            (Binary::Add, Some(constant)) => return Opcode::AddConstant { to, left, constant },
            (Binary::Subtract, Some(constant)) if constant != i32::MIN => {
                return Opcode::AddConstant { to, left, constant: -constant };
            }
            (Binary::Multiply, Some(constant)) => {
                return Opcode::MultiplyConstant { to, left, constant };
            }
            (Binary::Divide, Some(constant @ 1..)) if constant.count_ones() == 1 => {
                return Opcode::Shift { to, left, bits: constant.trailing_zeros() - 1 };
            }
            _ => {}
        }
        let right = self.slot(operands, 1);
        match operator {
            Binary::Add => Opcode::Add { to, left, right },
            Binary::Subtract => Opcode::Subtract { to, left, right },
            Binary::Multiply => Opcode::Multiply { to, left, right },
            Binary::Divide => Opcode::Divide { to, left, right },
            Binary::Remainder => Opcode::Remainder { to, left, right },
            _ => Opcode::Power { to, left, right },
        }
    }

    fn end(&mut self, end: &End, next: BlockId) {
        self.site = end.site;
        let operands = &*end.operands;
        let code = match end.exit {
            Terminator::Jump(target) if target == next => return,
            Terminator::Jump(target) => Opcode::Jump { target },
            Terminator::Loop(target) => Opcode::Loop { target },
            Terminator::Branch(test, yes, no) if yes == next => {
                self.jump_if(test, false, operands, no)
            }
            Terminator::Branch(test, yes, no) => {
                let jump = self.jump_if(test, true, operands, yes);
                self.emit(jump);
                if no == next {
                    return;
                }
                Opcode::Jump { target: no }
            }
            Terminator::Return if self.is_main => Opcode::Finish { from: self.slot(operands, 0) },
            Terminator::Return => Opcode::Return { from: self.slot(operands, 0) },
            Terminator::TailCall(Callee::Known(target)) => {
                self.pass(operands, 0);
                Opcode::TailCall {
                    frame: self.frame.outgoing,
                    count: operands.len() as u32,
                    target,
                }
            }
            Terminator::TailCall(Callee::Closure) => Opcode::TailCallClosure {
                closure: self.slot(operands, 0),
                argument: self.slot(operands, 1),
            },
            Terminator::TailCall(Callee::Curried) => {
                self.pass(operands, 0);
                Opcode::TailCallCurried { frame: self.frame.outgoing }
            }
            Terminator::Fail(failure) => {
                Opcode::Fail { failure, culprit: operands.first().map(|_| self.slot(operands, 0)) }
            }
        };
        self.emit(code);
    }

    /// A jump that is taken if the test gives `when`.
    fn jump_if(&mut self, test: Test, when: bool, operands: &[Operand], target: BlockId) -> Opcode {
        let from = self.slot(operands, 0);
        let operator = match test {
            Test::True => return Opcode::JumpIfTrue { when, from, target },
            Test::Is(kind) => return Opcode::JumpIfKind { when, kind, from, target },
            Test::IsCurried => return Opcode::JumpIfCurried { when, from, target },
            Test::Compare(operator) => operator,
        };
        let jumps = |order| primitives::holds(operator, order) == when;
        if let (Binary::Equal(equality) | Binary::NotEqual(equality), Operand::Word(word)) =
            (operator, operands[1])
        {
            let when = jumps(Ordering::Equal);
            let fits = word.tag() == IMMEDIATE || constant(operands[1]).is_some();
            match equality {
                Equality::Constant if fits => {
                    return Opcode::JumpIfSame { when, from, constant: word.0 as i32, target };
                }
                Equality::IntsOrEmpty if word == Word::NIL => {
                    return Opcode::JumpIfEmpty { when, from, target };
                }
                _ => {}
            }
        }
        let [less, equal, greater] =
            [Ordering::Less, Ordering::Equal, Ordering::Greater].map(jumps).map(u8::from);
        let orders = Orders(less | equal << 1 | greater << 2);
        match constant(operands[1]) {
            Some(constant) => {
                Opcode::JumpIfOrderConstant { operator, orders, left: from, constant, target }
            }
            None => Opcode::JumpIfOrder {
                operator,
                orders,
                left: from,
                right: self.slot(operands, 1),
                target,
            },
        }
    }
}
