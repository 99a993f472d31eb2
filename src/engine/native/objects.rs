//! Making objects and reading their parts.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::context::{HEAP_END, HEAP_TOP};
use super::facts::{CONS, LIST, PAIR, RECORD};
use super::frames::Service;
use super::translate::{TRUSTED, Translator};
use crate::engine::ir::{Operand, registers};
use crate::engine::runtime::primitives::selector;
use crate::engine::runtime::word::{self, object_bytes};
use crate::engine::{Unary, ValueKind};

/// How many layouts a field is looked for in before the runtime is asked.
const INLINE_LAYOUTS: usize = 4;

impl Translator<'_> {
    pub fn load_word(&mut self, object: Value, tag: u64, index: usize) -> Value {
        self.builder.ins().load(I64, TRUSTED, object, 8 * index as i32 - tag as i32)
    }

    pub fn select(&mut self, operator: Unary, operand: Operand) -> Value {
        let (tag, index) = selector(operator);
        let (tags, kind) =
            if tag == word::PAIR { (PAIR, ValueKind::Pair) } else { (CONS, ValueKind::List) };
        self.expect(operand, tags, kind);
        let object = self.read(operand);
        self.load_word(object, tag, index)
    }

    pub fn field(&mut self, operand: Operand, name: u32) -> Value {
        self.expect(operand, RECORD, ValueKind::Record);
        let record = self.read(operand);
        let holders = self.unit.holders.get(&name).map_or(&[][..], Vec::as_slice);
        let index = |at: usize| 1 + holders[at].position(name).unwrap_or(0);
        if !holders.is_empty()
            && holders.len() == self.unit.record_layouts
            && (0..holders.len()).all(|at| index(at) == index(0))
        {
            return self.load_word(record, word::RECORD, index(0));
        }
        let layout = self.load_word(record, word::RECORD, 0);
        let (found, result) = self.meeting();
        for (at, holder) in holders.iter().enumerate().take(INLINE_LAYOUTS) {
            let is_it = self.builder.ins().icmp_imm_s(IntCC::Equal, layout, holder.word().signed());
            let this = self.builder.create_block();
            let other = self.cold_block();
            self.builder.ins().brif(is_it, this, &[], other, &[]);
            self.go_on_at(this);
            let value = self.load_word(record, word::RECORD, index(at));
            self.bring(value, found);
            self.go_on_at(other);
        }
        let value = self.ask_aside(Service::Field(name), &[record]);
        self.bring(value, found);
        self.go_on_at(found);
        result
    }

    pub fn cons(&mut self, operands: &[Operand]) -> Value {
        self.expect(operands[1], LIST, ValueKind::List);
        self.allocate(word::CONS, operands)
    }

    /// A new object with these words.
    pub fn allocate(&mut self, tag: u64, words: &[Operand]) -> Value {
        let bytes = object_bytes(words.len());
        let context = self.context();
        let top = self.builder.ins().load(I64, TRUSTED, context, HEAP_TOP);
        let end = self.builder.ins().load(I64, TRUSTED, context, HEAP_END);
        let next = self.builder.ins().iadd_imm_s(top, bytes as i64);
        let fits = self.builder.ins().icmp(IntCC::UnsignedLessThanOrEqual, next, end);
        let aside = self.cold_block();
        let (ready, next_top) = self.meeting();
        self.builder.ins().brif(fits, ready, &[next.into()], aside, &[]);

        self.go_on_at(aside);
        self.live.extend(registers(words));
        self.live.sort_unstable();
        self.live.dedup();
        self.ask_aside(Service::Collect { bytes: bytes as u32 }, &[]);
        let context = self.context();
        let top = self.builder.ins().load(I64, TRUSTED, context, HEAP_TOP);
        let next = self.builder.ins().iadd_imm_s(top, bytes as i64);
        self.bring(next, ready);

        self.go_on_at(ready);
        let context = self.context();
        self.builder.ins().store(TRUSTED, next_top, context, HEAP_TOP);
        for (index, &word) in words.iter().enumerate() {
            let value = self.read(word);
            self.builder.ins().store(TRUSTED, value, next_top, 8 * index as i32 - bytes as i32);
        }
        self.builder.ins().iadd_imm_s(next_top, tag as i64 - bytes as i64)
    }
}
