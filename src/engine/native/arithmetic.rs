//! Arithmetic on small integers, which are words with twice their value.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::facts::{GREATEST, LEAST, SMALL, ValueFact};
use super::frames::Service;
use super::translate::Translator;
use crate::engine::Binary;
use crate::engine::ir::Operand;

/// Below this word, the square root of a double rounds down to the exact one.
const EXACT_ROOTS: i64 = 1 << 52;

/// An operand, as far as it is small.
#[derive(Clone, Copy)]
struct Small {
    word: Value,
    fact: ValueFact,
}

impl Translator<'_> {
    pub fn arithmetic(&mut self, operator: Binary, operands: [Operand; 2]) -> Value {
        let values = self.read_all(&operands);
        let [left, right] = [0, 1]
            .map(|at| Small { word: values[at], fact: self.known.of(operands[at]).only(SMALL) });
        let divides = matches!(operator, Binary::Divide | Binary::Remainder);
        let may_divide_by_zero = divides && (right.fact.low..=right.fact.high).contains(&0);
        let never_small = left.fact.tags == 0
            || right.fact.tags == 0
            || (divides && right.fact.constant() == Some(0));
        if operator == Binary::Power || (never_small && self.integers != SMALL) {
            return self.ask(Service::Arithmetic(operator), &values);
        }
        let may_overflow =
            !never_small && ValueFact::arithmetic(operator, left.fact, right.fact).tags != SMALL;
        if self.integers == SMALL {
            self.expect_small(operator, &operands);
            if may_divide_by_zero {
                self.give_up_unless(right.word, Service::NotSmall(operator), &values);
            }
            let overflow = may_overflow.then(|| self.overflow.unwrap_or_else(|| self.cold_block()));
            self.overflow = self.overflow.or(overflow);
            return if never_small {
                left.word
            } else {
                self.on_small(operator, left, right, overflow)
            };
        }
        let not_small = self.any_not_small(&operands);
        if not_small.is_none() && !may_divide_by_zero && !may_overflow {
            return self.on_small(operator, left, right, None);
        }
        let aside = self.cold_block();
        let is_zero =
            may_divide_by_zero.then(|| self.builder.ins().icmp_imm_s(IntCC::Equal, right.word, 0));
        [not_small, is_zero]
            .into_iter()
            .flatten()
            .for_each(|condition| self.leave_if(condition, aside));
        let result = self.on_small(operator, left, right, may_overflow.then_some(aside));
        self.or_else_ask(result, aside, Service::Arithmetic(operator), &values)
    }

    /// The result of the usual path, or what the runtime gives on a side path.
    fn or_else_ask(
        &mut self,
        usual: Value,
        aside: Block,
        task: Service,
        operands: &[Value],
    ) -> Value {
        let (done, result) = self.meeting();
        self.bring(usual, done);
        self.go_on_at(aside);
        let unusual = self.ask_aside(task, operands);
        self.bring(unusual, done);
        self.go_on_at(done);
        result
    }

    /// An operator with a power of two, if it has a short form that can't overflow.
    fn by_power_of_two(
        &mut self,
        operator: Binary,
        left: Value,
        right: ValueFact,
    ) -> Option<Value> {
        let power = right.constant().filter(|&power| power > 0 && power.count_ones() == 1)?;
        match (operator, self.quotients.get(&left)) {
            (Binary::Remainder, _) => Some(self.builder.ins().band_imm_s(left, 2 * power - 1)),
            (Binary::Divide, _) => {
                let shifted = self.builder.ins().sshr_imm_u(left, i64::from(power.ilog2()));
                let quotient = self.builder.ins().band_imm_s(shifted, -2);
                self.quotients.insert(quotient, (left, power));
                Some(quotient)
            }
            // Languages with no remainder write `x / 2 * 2`, which only clears bits.
            (Binary::Multiply, Some(&(dividend, divisor))) if divisor == power => {
                Some(self.builder.ins().band_imm_s(dividend, -2 * power))
            }
            _ => None,
        }
    }

    /// An operator on small operands and no zero divisor. Leaves for `overflow`, if that can happen.
    fn on_small(
        &mut self,
        operator: Binary,
        left: Small,
        right: Small,
        overflow: Option<Block>,
    ) -> Value {
        if let Some(result) = self.by_power_of_two(operator, left.word, right.fact) {
            return result;
        }
        let overflow =
            overflow.filter(|&overflow| !self.check_bound(operator, left, right.fact, overflow));
        let (operator, left, right) = match operator {
            Binary::Add | Binary::Subtract => (operator, left.word, right.word),
            // These take one cycle as an address computation, and a multiplication takes three.
            Binary::Multiply
                if let (Some(factor @ (3 | 5 | 9)), None) = (right.fact.constant(), overflow) =>
            {
                (
                    Binary::Add,
                    left.word,
                    self.builder.ins().ishl_imm_u(left.word, i64::from(factor.ilog2())),
                )
            }
            Binary::Multiply => (operator, left.word, self.builder.ins().sshr_imm_u(right.word, 1)),
            _ => match (self.divide(operator == Binary::Divide, left, right), operator) {
                (quotient, Binary::Divide) if overflow.is_none() => {
                    return self.builder.ins().ishl_imm_u(quotient, 1);
                }
                (quotient, Binary::Divide) => (Binary::Add, quotient, quotient),
                (remainder, _) => return remainder,
            },
        };
        let ins = self.builder.ins();
        let Some(overflow) = overflow else {
            return match operator {
                Binary::Add => ins.iadd(left, right),
                Binary::Subtract => ins.isub(left, right),
                _ => ins.imul(left, right),
            };
        };
        let (result, overflows) = match operator {
            Binary::Add => ins.sadd_overflow(left, right),
            Binary::Subtract => ins.ssub_overflow(left, right),
            _ => ins.smul_overflow(left, right),
        };
        self.leave_if(overflows, overflow);
        result
    }

    /// With a constant on the right, overflow is a bound on the left, which is cheaper to check than a flag.
    /// Says whether it could be checked so.
    fn check_bound(
        &mut self,
        operator: Binary,
        left: Small,
        right: ValueFact,
        overflow: Block,
    ) -> bool {
        let (low, high) = match (operator, right.constant()) {
            (Binary::Add, Some(constant)) => (LEAST - constant, GREATEST - constant),
            (Binary::Subtract, Some(constant)) => (LEAST + constant, GREATEST + constant),
            (Binary::Multiply, Some(constant @ 1..)) => (LEAST / constant, GREATEST / constant),
            _ => return false,
        };
        for (is_passable, beyond, bound) in [
            (left.fact.low < low, IntCC::SignedLessThan, low),
            (left.fact.high > high, IntCC::SignedGreaterThan, high),
        ] {
            if is_passable {
                let is_beyond = self.builder.ins().icmp_imm_s(beyond, left.word, 2 * bound);
                self.leave_if(is_beyond, overflow);
            }
        }
        true
    }

    /// The quotient as a plain number, or else the remainder as a word.
    fn divide(&mut self, wants_quotient: bool, dividend: Small, divisor: Small) -> Value {
        if let Some(constant @ 1..) = divisor.fact.constant() {
            return self.divide_by_constant(wants_quotient, dividend, 2 * constant as u64);
        }
        // Most operands are natural and fit in 32 bits, where division is faster and needs no rounding.
        let mut both = self.constant(0);
        for operand in [dividend, divisor]
            .into_iter()
            .filter(|operand| operand.fact.low < 0 || operand.fact.high >= 1 << 31)
        {
            both = self.builder.ins().bor(both, operand.word);
        }
        let is_wide =
            self.builder.ins().icmp_imm_u(IntCC::UnsignedGreaterThan, both, i64::from(u32::MAX));
        let wide = self.cold_block();
        let (done, result) = self.meeting();
        self.leave_if(is_wide, wide);
        let [left, right] =
            [dividend, divisor].map(|operand| self.builder.ins().ireduce(I32, operand.word));
        let narrow = if wants_quotient {
            self.builder.ins().udiv(left, right)
        } else {
            self.builder.ins().urem(left, right)
        };
        let narrow = self.builder.ins().uextend(I64, narrow);
        self.bring(narrow, done);

        self.go_on_at(wide);
        let quotient = self.builder.ins().sdiv(dividend.word, divisor.word);
        let product = self.builder.ins().imul(quotient, divisor.word);
        let remainder = self.builder.ins().isub(dividend.word, product);
        // All ones if truncating went the wrong way: the remainder's sign is not the divisor's.
        let signs = self.builder.ins().bxor(remainder, divisor.word);
        let differ = self.builder.ins().sshr_imm_u(signs, 63);
        let wrong = self.builder.ins().select(remainder, differ, remainder);
        let correction =
            if wants_quotient { wrong } else { self.builder.ins().band(wrong, divisor.word) };
        let rounded =
            self.builder.ins().iadd(if wants_quotient { quotient } else { remainder }, correction);
        self.bring(rounded, done);
        self.go_on_at(done);
        result
    }

    /// Like `divide`, by a positive word that is no power of two.
    fn divide_by_constant(&mut self, wants_quotient: bool, dividend: Small, divisor: u64) -> Value {
        let bits = divisor.next_power_of_two().trailing_zeros();

        // Rounding a negative number down is dividing its complement and complementing that.
        let sign = if dividend.fact.low >= 0 {
            self.constant(0)
        } else {
            self.builder.ins().sshr_imm_u(dividend.word, 63)
        };
        let natural = self.builder.ins().bxor(dividend.word, sign);
        // Granlund and Montgomery's reciprocal, which is exact below 2^63.
        let reciprocal = self.constant((1u128 << (63 + bits)).div_ceil(divisor.into()) as u64);
        let scaled = self.builder.ins().umulhi(natural, reciprocal);
        let quotient = self.builder.ins().ushr_imm_u(scaled, i64::from(bits - 1));
        let quotient = self.builder.ins().bxor(quotient, sign);
        if wants_quotient {
            return quotient;
        }
        let product = self.builder.ins().imul_imm_s(quotient, divisor as i64);
        self.builder.ins().isub(dividend.word, product)
    }

    pub fn square_root(&mut self, operand: Operand) -> Value {
        let word = self.read(operand);
        let aside = self.cold_block();
        let is_unusual = self.builder.ins().band_imm_s(word, -EXACT_ROOTS | 1);
        self.leave_if(is_unusual, aside);
        let number = self.builder.ins().ushr_imm_u(word, 1);
        let number = self.builder.ins().fcvt_from_sint(F64, number);
        let root = self.builder.ins().sqrt(number);
        let root = self.builder.ins().fcvt_to_sint_sat(I64, root);
        let root = self.builder.ins().iadd(root, root);
        self.or_else_ask(root, aside, Service::SquareRoot, &[word])
    }
}
