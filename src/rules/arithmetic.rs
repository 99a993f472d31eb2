//! The integer operations of side conditions.

use dashu_base::{BitTest, DivRem, Signed, SquareRoot, UnsignedAbs};
use dashu_int::IBig;

use super::form;
use crate::source::{Budget, Diagnostic};

#[derive(Clone, Copy, PartialEq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    Negate,
    Root,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Comparison {
    Less,
    AtMost,
    Greater,
    AtLeast,
}

const ARITHMETIC: [(&str, Arithmetic); 8] = [
    (form::ADD, Arithmetic::Add),
    (form::SUBTRACT, Arithmetic::Subtract),
    (form::MULTIPLY, Arithmetic::Multiply),
    (form::DIVIDE, Arithmetic::Divide),
    (form::REMAINDER, Arithmetic::Remainder),
    (form::POWER, Arithmetic::Power),
    (form::NEGATE, Arithmetic::Negate),
    (form::ROOT, Arithmetic::Root),
];

const COMPARISONS: [(&str, Comparison); 4] = [
    (form::LESS, Comparison::Less),
    (form::AT_MOST, Comparison::AtMost),
    (form::GREATER, Comparison::Greater),
    (form::AT_LEAST, Comparison::AtLeast),
];

impl Arithmetic {
    pub fn of(constructor: &str) -> Option<Arithmetic> {
        ARITHMETIC.iter().find(|(own, _)| *own == constructor).map(|(_, operation)| *operation)
    }

    pub fn constructor(self) -> &'static str {
        ARITHMETIC.iter().find(|(_, own)| *own == self).map_or("", |(constructor, _)| constructor)
    }

    /// About how much work the operation takes beyond writing its result, known before it is done.
    pub fn cost(self, operands: &[&IBig]) -> usize {
        let words = match (self, operands) {
            (Arithmetic::Add | Arithmetic::Subtract | Arithmetic::Negate, _) => 0,
            (Arithmetic::Power, &[base, exponent]) => {
                let bits = base.unsigned_abs().bit_len().saturating_sub(1);
                usize::try_from(exponent).unwrap_or(usize::MAX).saturating_mul(bits) / 64
            }
            _ => operands.iter().map(|operand| operand.bit_len() / 64).sum(),
        };
        words.saturating_mul(words.isqrt()) / 4
    }

    /// The result, or none where the operation is undefined. Division and roots round down.
    pub fn apply(self, operands: &[&IBig], budget: &Budget) -> Result<Option<IBig>, Diagnostic> {
        Ok(match (self, operands) {
            (Arithmetic::Add, &[a, b]) => Some(a + b),
            (Arithmetic::Subtract, &[a, b]) => Some(a - b),
            (Arithmetic::Multiply, &[a, b]) => Some(multiply(a, b, budget)?),
            (Arithmetic::Divide, &[a, b]) => divide(a, b).map(|(quotient, _)| quotient),
            (Arithmetic::Remainder, &[a, b]) => divide(a, b).map(|(_, remainder)| remainder),
            (Arithmetic::Power, &[a, b]) if !b.is_negative() => Some(power(a, b, budget)?),
            (Arithmetic::Negate, &[a]) => Some(-a),
            (Arithmetic::Root, &[a]) if !a.is_negative() => Some(a.unsigned_abs().sqrt().into()),
            _ => None,
        })
    }
}

impl Comparison {
    pub fn of(constructor: &str) -> Option<Comparison> {
        COMPARISONS.iter().find(|(own, _)| *own == constructor).map(|(_, comparison)| *comparison)
    }

    pub fn constructor(self) -> &'static str {
        COMPARISONS.iter().find(|(_, own)| *own == self).map_or("", |(constructor, _)| constructor)
    }

    pub fn holds(self, a: &IBig, b: &IBig) -> bool {
        match self {
            Comparison::Less => a < b,
            Comparison::AtMost => a <= b,
            Comparison::Greater => a > b,
            Comparison::AtLeast => a >= b,
        }
    }
}

fn divide(a: &IBig, b: &IBig) -> Option<(IBig, IBig)> {
    let (quotient, remainder) = (!b.is_zero()).then(|| a.div_rem(b))?;
    let rounds_up = !remainder.is_zero() && remainder.is_negative() != b.is_negative();
    Some(if rounds_up { (quotient - 1, remainder + b) } else { (quotient, remainder) })
}

/// Refuses a result that would not fit, with the working space that multiplying takes.
fn afford(bits: usize, budget: &Budget) -> Result<(), Diagnostic> {
    match bits {
        0..4096 => Ok(()),
        _ if bits / 2 > budget.limits.max_memory => Err(budget.out_of_memory()),
        _ => budget.check(),
    }
}

fn multiply(a: &IBig, b: &IBig, budget: &Budget) -> Result<IBig, Diagnostic> {
    afford(a.bit_len() + b.bit_len(), budget).map(|()| a * b)
}

fn power(base: &IBig, exponent: &IBig, budget: &Budget) -> Result<IBig, Diagnostic> {
    let magnitude = base.unsigned_abs().bit_len();
    if magnitude <= 1 {
        // Only the parity matters for 0, 1 and -1, however large the exponent.
        return Ok(base.pow(if exponent.is_zero() { 0 } else { 2 - usize::from(exponent.bit(0)) }));
    }
    afford(usize::try_from(exponent).unwrap_or(usize::MAX).saturating_mul(magnitude - 1), budget)?;
    (0..exponent.bit_len()).rev().try_fold(IBig::ONE, |result, bit| {
        let squared = multiply(&result, &result, budget)?;
        Ok(if exponent.bit(bit) { squared * base } else { squared })
    })
}
