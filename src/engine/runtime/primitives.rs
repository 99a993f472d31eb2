//! The meaning of each operator that allocates nothing. Every engine, and constant folding, falls back on these.

use std::cmp::Ordering;

use super::word::{BIG, CONS, IMMEDIATE, PAIR, RECORD, Word};
use super::{Fault, integers};
use crate::engine::{Binary, Equality, Unary, ValueKind};

pub fn expect(expected: ValueKind, found: Word) -> Result<(), Fault> {
    if found.kind() == expected { Ok(()) } else { Err(Fault::Mismatch { expected, found }) }
}

/// The tag that `First`, `Second`, `Head` or `Tail` needs, and which word it takes.
pub fn selector(operator: Unary) -> (u64, usize) {
    match operator {
        Unary::First => (PAIR, 0),
        Unary::Second => (PAIR, 1),
        Unary::Head => (CONS, 0),
        _ => (CONS, 1),
    }
}

/// The error for taking a part of what lacks this tag.
pub fn cannot_select(tag: u64, found: Word) -> Fault {
    Fault::Mismatch { expected: if tag == PAIR { ValueKind::Pair } else { ValueKind::List }, found }
}

/// The field with this name, if this is a record and has one.
///
/// # Safety
/// The word is live.
#[inline]
pub unsafe fn field(record: Word, name: u32) -> Option<Word> {
    if record.tag() != RECORD {
        return None;
    }
    // SAFETY: it is a live record, which has a word for each position in its layout.
    unsafe { Some(record.at(1 + record.layout().position(name)?)) }
}

/// The error for when there is no such field.
pub fn lacks_field(record: Word, name: u32) -> Fault {
    expect(ValueKind::Record, record).err().unwrap_or(Fault::NoField { name, record })
}

/// An arithmetic operator on small integers, if it gives one.
#[inline(always)]
pub fn small_arithmetic(operator: Binary, left: Word, right: Word) -> Option<Word> {
    if (left.0 | right.0) & 1 != 0 {
        return None;
    }
    let left = left.signed();
    let right = right.signed();
    let doubled = match operator {
        Binary::Add => left.checked_add(right)?,
        Binary::Subtract => left.checked_sub(right)?,
        Binary::Multiply => left.checked_mul(right >> 1)?,
        Binary::Divide => {
            let inexact_and_negative = left.checked_rem(right)? != 0 && (left ^ right) < 0;
            (left / right - i64::from(inexact_and_negative)).checked_mul(2)?
        }
        Binary::Remainder => {
            let remainder = left.checked_rem(right)?;
            if remainder != 0 && (remainder ^ right) < 0 { remainder + right } else { remainder }
        }
        Binary::Power => {
            (left >> 1).checked_pow(u32::try_from(right >> 1).ok()?)?.checked_mul(2)?
        }
        _ => return None,
    };
    Some(Word(doubled as u64))
}

/// Whether a comparison holds of operands in this order.
pub fn holds(operator: Binary, order: Ordering) -> bool {
    match operator {
        Binary::Less => order.is_lt(),
        Binary::LessOrEqual => order.is_le(),
        Binary::Greater => order.is_gt(),
        Binary::GreaterOrEqual => order.is_ge(),
        Binary::NotEqual(_) => order.is_ne(),
        _ => order.is_eq(),
    }
}

/// The order of a comparison's operands. Unequal values that have no order count as `Less`.
///
/// # Safety
/// Both words are live.
pub unsafe fn order(operator: Binary, left: Word, right: Word) -> Result<Ordering, Fault> {
    let is_int = |word: Word| word.is_small() || word.tag() == BIG;
    if is_int(left) && is_int(right) {
        // SAFETY: both are live integers.
        return Ok(unsafe { integers::compare(left, right) });
    }
    let equality = match operator {
        Binary::Equal(equality) | Binary::NotEqual(equality) => equality,
        _ => Equality::Ints,
    };
    match (equality, left.kind()) {
        (Equality::Constant, _) => {}
        (Equality::IntsOrBools, ValueKind::Bool) => expect(ValueKind::Bool, right)?,
        (Equality::IntsOrEmpty, ValueKind::List)
            if left.tag() == IMMEDIATE || right == Word::NIL =>
        {
            expect(ValueKind::List, right)?;
        }
        (Equality::IntsOrEmpty, _) if right == Word::NIL => expect(ValueKind::List, left)?,
        _ => expect(ValueKind::Int, left).and(expect(ValueKind::Int, right))?,
    }
    Ok(if left == right { Ordering::Equal } else { Ordering::Less })
}
