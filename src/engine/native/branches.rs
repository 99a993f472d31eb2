//! Tests, checks and the side paths that they lead to.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::facts::{
    self, BIG, BOOL, CLOSURE, CONS, CompareMethod, INT, LIST, NIL, PAIR, RECORD, SMALL, Tags,
};
use super::frames::Service;
use super::translate::{TRUSTED, Translator};
use crate::engine::ir::{BlockId, End, Operand, Test};
use crate::engine::runtime::word::{self, Layout, TAG_MASK, Word};
use crate::engine::{Binary, ValueKind};

fn condition_code(operator: Binary) -> IntCC {
    match operator {
        Binary::Less => IntCC::SignedLessThan,
        Binary::LessOrEqual => IntCC::SignedLessThanOrEqual,
        Binary::Greater => IntCC::SignedGreaterThan,
        Binary::GreaterOrEqual => IntCC::SignedGreaterThanOrEqual,
        Binary::NotEqual(_) => IntCC::NotEqual,
        _ => IntCC::Equal,
    }
}

impl Translator<'_> {
    pub fn cold_block(&mut self) -> Block {
        let block = self.builder.create_block();
        self.builder.set_cold_block(block);
        block
    }

    /// Goes on in a block that nothing more will jump to.
    pub fn go_on_at(&mut self, block: Block) {
        self.builder.switch_to_block(block);
        self.builder.seal_block(block);
    }

    /// Goes on in a side path that is taken if the condition is zero. Gives the block of the usual path.
    pub fn unless(&mut self, condition: Value) -> Block {
        let usual = self.builder.create_block();
        let aside = self.cold_block();
        self.builder.ins().brif(condition, usual, &[], aside, &[]);
        self.go_on_at(aside);
        usual
    }

    pub fn give_up_unless(&mut self, condition: Value, task: Service, operands: &[Value]) {
        let usual = self.unless(condition);
        self.give_up(task, operands);
        self.go_on_at(usual);
    }

    /// Leaves for another block if the condition is not zero.
    pub fn leave_if(&mut self, condition: Value, other: Block) {
        let usual = self.builder.create_block();
        self.builder.ins().brif(condition, other, &[], usual, &[]);
        self.go_on_at(usual);
    }

    /// Whether the bits of the mask are those of `bits`.
    fn has_bits(&mut self, value: Value, mask: u64, bits: u64) -> Value {
        let rest = self.builder.ins().iadd_imm_s(value, -(bits as i64));
        let masked = self.builder.ins().band_imm_s(rest, mask as i64);
        self.builder.ins().icmp_imm_s(IntCC::Equal, masked, 0)
    }

    /// Whether an operand has one of these tags.
    fn has_tags(&mut self, operand: Operand, tags: Tags) -> Value {
        let fact = self.known.of(operand);
        let value = self.read(operand);
        let mut tests = Vec::new();
        for tag in [SMALL, BIG, BOOL, NIL, CONS, PAIR, RECORD, CLOSURE]
            .into_iter()
            .filter(|tag| tag & tags & fact.tags != 0)
        {
            let (mask, bits) = match tag {
                SMALL => (1, 0),
                BIG => (TAG_MASK, word::BIG),
                BOOL => (!(Word::TRUE.0 ^ Word::FALSE.0), Word::FALSE.0),
                NIL => (u64::MAX, Word::NIL.0),
                CONS => (TAG_MASK, word::CONS),
                PAIR => (TAG_MASK, word::PAIR),
                RECORD => (TAG_MASK, word::RECORD),
                _ => (TAG_MASK, word::CLOSURE),
            };
            tests.push(self.has_bits(value, mask, bits));
        }
        let any = tests.into_iter().reduce(|one, other| self.builder.ins().bor(one, other));
        any.unwrap_or_else(|| self.builder.ins().iconst(I8, 0))
    }

    /// Fails with a `type` error unless an operand has one of these tags.
    pub fn expect(&mut self, operand: Operand, tags: Tags, expected: ValueKind) {
        if !self.known.of(operand).is_within(tags) {
            let fits = self.has_tags(operand, tags);
            let value = self.read(operand);
            self.give_up_unless(fits, Service::Mismatch(expected), &[value]);
        }
    }

    /// What is not zero if one of the operands is no small integer, unless they are known to be.
    pub fn any_not_small(&mut self, operands: &[Operand]) -> Option<Value> {
        let doubtful: Vec<Operand> = operands
            .iter()
            .copied()
            .filter(|&operand| self.known.of(operand).tags != SMALL)
            .collect();
        let all = self
            .read_all(&doubtful)
            .into_iter()
            .reduce(|one, other| self.builder.ins().bor(one, other))?;
        Some(self.builder.ins().band_imm_s(all, 1))
    }

    /// In optimistic code, ends the attempt unless both operands are small.
    pub fn expect_small(&mut self, operator: Binary, operands: &[Operand]) {
        let values = self.read_all(operands);
        if let Some(not_small) = self.any_not_small(operands) {
            let is_small = self.builder.ins().icmp_imm_s(IntCC::Equal, not_small, 0);
            self.give_up_unless(is_small, Service::NotSmall(operator), &values);
        }
    }

    pub fn branch(&mut self, test: Test, end: &End, targets: [BlockId; 2]) {
        let operands = &*end.operands;
        let tested = self.known.tested(end);
        let possible =
            [true, false].map(|holds| facts::assume(test, holds, tested, self.integers).is_some());
        let values = self.read_all(operands);
        targets.into_iter().for_each(|target| self.prepare_for(target));
        let [yes, no] = targets.map(|target| self.arrive(target));
        let holds = match test {
            Test::True => {
                self.expect(operands[0], BOOL, ValueKind::Bool);
                self.builder.ins().icmp_imm_s(IntCC::Equal, values[0], Word::TRUE.signed())
            }
            Test::Is(kind) => self.has_tags(operands[0], facts::tags_of(kind)),
            Test::IsCurried => {
                if !tested[0].is_within(CLOSURE) {
                    let is_closure = self.has_tags(operands[0], CLOSURE);
                    let is_other = self.builder.ins().icmp_imm_s(IntCC::Equal, is_closure, 0);
                    self.leave_if(is_other, no);
                }
                let layout = self.load_word(values[0], word::CLOSURE, 0);
                self.builder.ins().load(
                    I32,
                    TRUSTED,
                    layout,
                    std::mem::offset_of!(Layout, curried) as i32,
                )
            }
            Test::Compare(operator) => {
                let holds = self.builder.ins().icmp(condition_code(operator), values[0], values[1]);
                match CompareMethod::of(operator, tested[0], tested[1]) {
                    CompareMethod::Words => {}
                    CompareMethod::WithEmpty if tested[0].is_within(LIST) => {}
                    CompareMethod::WithEmpty => {
                        let [empty, other] = if matches!(operator, Binary::Equal(_)) {
                            [yes, no]
                        } else {
                            [no, yes]
                        };
                        let is_empty = self.has_tags(operands[0], NIL);
                        self.leave_if(is_empty, empty);
                        self.expect(operands[0], CONS, ValueKind::List);
                        self.builder.ins().jump(other, &[]);
                        return;
                    }
                    CompareMethod::Integers if self.integers != INT => {
                        self.expect_small(operator, operands)
                    }
                    CompareMethod::Integers | CompareMethod::General => {
                        self.compare_aside(operator, operands, [yes, no])
                    }
                }
                holds
            }
        };
        match possible {
            // Cranelift lays a branch's second target out first, and the earlier block is a loop's body.
            [true, true] if targets[0] < targets[1] => {
                let fails = self.builder.ins().icmp_imm_s(IntCC::Equal, holds, 0);
                self.builder.ins().brif(fails, no, &[], yes, &[])
            }
            [true, true] => self.builder.ins().brif(holds, yes, &[], no, &[]),
            [true, false] => self.builder.ins().jump(yes, &[]),
            _ => self.builder.ins().jump(no, &[]),
        };
    }

    /// Has the runtime compare operands that are not both small, and goes on with those that are.
    fn compare_aside(&mut self, operator: Binary, operands: &[Operand], [yes, no]: [Block; 2]) {
        let Some(not_small) = self.any_not_small(operands) else { return };
        let values = self.read_all(operands);
        let is_small = self.builder.ins().icmp_imm_s(IntCC::Equal, not_small, 0);
        let usual = self.unless(is_small);
        let holds = self.ask_aside(Service::Compare(operator), &values);
        self.builder.ins().brif(holds, yes, &[], no, &[]);
        self.go_on_at(usual);
    }

    /// A block where paths meet with one word.
    pub fn meeting(&mut self) -> (Block, Value) {
        let block = self.builder.create_block();
        (block, self.builder.append_block_param(block, I64))
    }

    pub fn bring(&mut self, value: Value, meeting: Block) {
        self.builder.ins().jump(meeting, &[value.into()]);
    }
}
