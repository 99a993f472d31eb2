//! Arithmetic on the magnitudes of big integers, written straight into the place of the result.
//!
//! A magnitude is a slice of limbs, lowest first, whose last limb is not zero.

use std::cmp::Ordering;

pub fn compare(left: &[u64], right: &[u64]) -> Ordering {
    left.len().cmp(&right.len()).then_with(|| left.iter().rev().cmp(right.iter().rev()))
}

/// Adds or subtracts limb by limb with `step`, four at a time so that the carry can stay in a flag.
#[inline(always)]
fn ripple(
    result: &mut [u64],
    long: &[u64],
    short: &[u64],
    step: impl Fn(u64, u64, bool) -> (u64, bool),
) {
    let mut carry = false;
    let (fours, _) = short.as_chunks::<4>();
    for ((out, left), right) in
        result.as_chunks_mut::<4>().0.iter_mut().zip(long.as_chunks::<4>().0).zip(fours)
    {
        for at in 0..4 {
            (out[at], carry) = step(left[at], right[at], carry);
        }
    }
    for at in 4 * fours.len()..long.len() {
        (result[at], carry) = step(long[at], short.get(at).copied().unwrap_or(0), carry);
    }
    result[long.len()] = u64::from(carry);
}

/// `result` has one limb more than `long`, which is no shorter than `short`.
pub fn add(result: &mut [u64], long: &[u64], short: &[u64]) {
    ripple(result, long, short, u64::carrying_add);
}

/// `result` has one limb more than `large`, which is no less than `small`.
pub fn subtract(result: &mut [u64], large: &[u64], small: &[u64]) {
    ripple(result, large, small, u64::borrowing_sub);
}

/// Long multiplication. `result` has as many limbs as both factors, and `short` is not zero.
pub fn multiply(result: &mut [u64], long: &[u64], short: &[u64]) {
    let mut carry = 0;
    for (out, &limb) in result.iter_mut().zip(long) {
        (*out, carry) = limb.carrying_mul(short[0], carry);
    }
    result[long.len()] = carry;
    for (row, &factor) in short.iter().enumerate().skip(1) {
        carry = 0;
        for (out, &limb) in result[row..].iter_mut().zip(long) {
            (*out, carry) = limb.carrying_mul_add(factor, *out, carry);
        }
        result[row + long.len()] = carry;
    }
}

/// Divides by one limb, hands each limb of the quotient to `quotient`, and gives the remainder.
#[inline]
pub fn divide(dividend: &[u64], divisor: u64, mut quotient: impl FnMut(usize, u64)) -> u64 {
    dividend.iter().enumerate().rev().fold(0, |remainder, (at, &limb)| {
        let digit = ((u128::from(remainder) << 64 | u128::from(limb)) / u128::from(divisor)) as u64;
        quotient(at, digit);
        limb.wrapping_sub(digit.wrapping_mul(divisor))
    })
}
