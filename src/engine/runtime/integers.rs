//! Arithmetic on integers of any size. What takes linear time is done in the heap, and the rest by `dashu`.

use std::cmp::Ordering;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use dashu_base::{BitTest, DivRem, EstimatedLog2, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, Sign, UBig};

use super::primitives::{expect, order, small_arithmetic};
use super::word::{BIG, Word, object_bytes};
use super::{Fault, Roots, Runtime, limbs};
use crate::engine::{Binary, ValueKind};

/// Up to this many limbs in the shorter factor, long multiplication is the fastest.
const LONG_MULTIPLICATION: usize = 24;
/// From this many limbs, an operation may take so long that the time limit must be watched meanwhile.
const SLOW: usize = 1 << 16;
/// Fast multiplication, division and then printing need many times the memory of their result. This much
/// is allowed for, which also makes a number that is squared for ever meet the default limit in seconds.
const WORKING_MEMORY: usize = 32;

/// An integer's sign and magnitude, whether it is small or big.
struct Signed {
    word: Word,
    small: [u64; 1],
}

impl Signed {
    /// # Safety
    /// The word is a live integer, and the result is not used after a collection.
    unsafe fn of(word: Word) -> Signed {
        Signed { word, small: [(word.signed() >> 1).unsigned_abs()] }
    }

    fn is_negative(&self) -> bool {
        // SAFETY: `of` was given a live integer, and this one is not small.
        if self.word.is_small() { self.word.signed() < 0 } else { unsafe { self.word.big().0 } }
    }

    fn limbs(&self) -> &[u64] {
        if self.word.is_small() {
            &self.small[..usize::from(self.word != Word::ZERO)]
        } else {
            // SAFETY: `of` was given a live integer, and this one is not small.
            unsafe { self.word.big().1 }
        }
    }

    fn to_ibig(&self) -> IBig {
        self.word.as_small().map(IBig::from).unwrap_or_else(|| {
            let sign = if self.is_negative() { Sign::Negative } else { Sign::Positive };
            IBig::from_parts(sign, UBig::from_words(self.limbs()))
        })
    }
}

/// # Safety
/// The word is a live integer.
pub unsafe fn to_ibig(word: Word) -> IBig {
    // SAFETY: the caller vouches for the word, and nothing here collects.
    unsafe { Signed::of(word) }.to_ibig()
}

/// # Safety
/// Both words are live integers.
pub unsafe fn compare(left: Word, right: Word) -> Ordering {
    // SAFETY: the caller vouches for the words, and nothing here collects.
    let [left, right] = [left, right].map(|word| unsafe { Signed::of(word) });
    match (left.is_negative(), right.is_negative()) {
        (false, false) => limbs::compare(left.limbs(), right.limbs()),
        (true, true) => limbs::compare(right.limbs(), left.limbs()),
        (left, right) => right.cmp(&left),
    }
}

/// The integer, if it fits in two limbs with its sign, as most that overflow a word do.
///
/// # Safety
/// The word is a live integer.
#[inline]
unsafe fn double(word: Word) -> Option<i128> {
    if let Some(small) = word.as_small() {
        return Some(small.into());
    }
    // SAFETY: it is a live integer, and not a small one.
    let (negative, magnitude) = match unsafe { word.big() } {
        (negative, &[low]) => (negative, i128::from(low)),
        (negative, &[low, high]) if high >> 63 == 0 => {
            (negative, i128::from(high) << 64 | i128::from(low))
        }
        _ => return None,
    };
    Some(if negative { -magnitude } else { magnitude })
}

#[inline]
fn double_arithmetic(operator: Binary, (left, right): (i128, i128)) -> Option<i128> {
    match operator {
        Binary::Add => left.checked_add(right),
        Binary::Subtract => left.checked_sub(right),
        Binary::Multiply => left.checked_mul(right),
        Binary::Divide if right > 0 => Some(left.div_euclid(right)),
        Binary::Remainder if right > 0 => Some(left.rem_euclid(right)),
        _ => None,
    }
}

fn floor_division(dividend: IBig, divisor: IBig) -> (IBig, IBig) {
    let (quotient, remainder) = dividend.div_rem(&divisor);
    if remainder.is_zero() || remainder.sign() == divisor.sign() {
        return (quotient, remainder);
    }
    (quotient - IBig::ONE, remainder + divisor)
}

impl Runtime<'_, '_> {
    /// Any arithmetic operator on any values. It may collect.
    ///
    /// # Safety
    /// Both words are live.
    pub unsafe fn arithmetic(
        &mut self,
        operator: Binary,
        left: Word,
        right: Word,
        stack: &mut dyn Roots,
    ) -> Result<Word, Fault> {
        if let Some(result) = small_arithmetic(operator, left, right) {
            return Ok(result);
        }
        expect(ValueKind::Int, left)?;
        expect(ValueKind::Int, right)?;
        // SAFETY: both are live, and have just been seen to be integers.
        let doubles = unsafe { double(left).zip(double(right)) };
        if let Some(result) = doubles.and_then(|both| double_arithmetic(operator, both)) {
            return self.store_double(result, stack);
        }
        self.held = [left, right];
        let result = match operator {
            Binary::Add => self.add(false, stack),
            Binary::Subtract => self.add(true, stack),
            Binary::Multiply => self.multiply(stack),
            Binary::Power => self.power(stack),
            _ => self.divide(operator == Binary::Divide, stack),
        };
        self.held = [Word::ZERO; 2];
        result
    }

    /// The square root, rounded down. It may collect.
    ///
    /// # Safety
    /// The operand is live.
    pub unsafe fn square_root(
        &mut self,
        operand: Word,
        stack: &mut dyn Roots,
    ) -> Result<Word, Fault> {
        expect(ValueKind::Int, operand)?;
        // SAFETY: it is a live integer, and is copied out before anything collects.
        let signed = unsafe { Signed::of(operand) };
        if signed.is_negative() {
            return Err(Fault::NegativeRoot);
        }
        if let Some(root) = operand.as_small().and_then(|small| Word::small(small.isqrt())) {
            return Ok(root);
        }
        let length = signed.limbs().len();
        let number = signed.to_ibig().unsigned_abs();
        self.by_library(length, move || number.sqrt().into(), stack)
    }

    /// The order of a comparison's operands, which for big integers counts as work.
    ///
    /// # Safety
    /// Both words are live.
    pub unsafe fn order(
        &mut self,
        operator: Binary,
        left: Word,
        right: Word,
    ) -> Result<Ordering, Fault> {
        if left.tag() == BIG && right.tag() == BIG {
            // SAFETY: both are live big integers.
            self.spend(unsafe { left.big().1.len().min(right.big().1.len()) })?;
        }
        // SAFETY: both are still live, since `spend` does not collect.
        unsafe { order(operator, left, right) }
    }

    #[inline]
    fn store_double(&mut self, value: i128, stack: &mut dyn Roots) -> Result<Word, Fault> {
        if let Some(small) = i64::try_from(value).ok().and_then(Word::small) {
            return Ok(small);
        }
        self.big_work += 1;
        let [low, high] = [value.unsigned_abs() as u64, (value.unsigned_abs() >> 64) as u64];
        let length = 1 + usize::from(high != 0);
        self.reserve(object_bytes(1 + length), stack)?;
        let object = self.heap.take(object_bytes(1 + length));
        // SAFETY: the heap has just given room for the header and `length` limbs.
        unsafe {
            object.write(Word::big_header(value < 0, length));
            object.add(length).write(Word(high));
            object.add(1).write(Word(low));
        }
        Ok(Word(object as u64 | BIG))
    }

    fn lengths(&self) -> [usize; 2] {
        // SAFETY: the held words are live integers, and nothing here collects.
        self.held.map(|word| unsafe { Signed::of(word) }.limbs().len())
    }

    /// Copies of the held operands, outside the heap.
    fn operands(&self) -> [IBig; 2] {
        // SAFETY: the held words are live integers.
        self.held.map(|word| unsafe { to_ibig(word) })
    }

    /// Counts work on big integers, and looks at the clock after every so much.
    fn spend(&mut self, limbs: usize) -> Result<(), Fault> {
        self.big_work += limbs as u64;
        if self.big_work - self.big_work_checked < 1 << 18 {
            return Ok(());
        }
        self.big_work_checked = self.big_work;
        self.check_budget()
    }

    /// A new integer of at most `length` limbs. From the held operands, `fill` writes all of those limbs
    /// and says whether the result is negative.
    #[inline]
    fn build(
        &mut self,
        length: usize,
        stack: &mut dyn Roots,
        fill: impl FnOnce(&mut [u64], Signed, Signed) -> bool,
    ) -> Result<Word, Fault> {
        self.spend(length)?;
        let bytes = object_bytes(1 + length);
        self.reserve(bytes, stack)?;
        let object = self.heap.take(bytes);
        // SAFETY: the heap has just given this room, which no operand overlaps.
        let words = unsafe { std::slice::from_raw_parts_mut(object.cast::<u64>(), 1 + length) };
        // SAFETY: the held words are live integers, and `fill` has no way to collect.
        let [left, right] = self.held.map(|word| unsafe { Signed::of(word) });
        let negative = fill(&mut words[1..], left, right);
        let length = words[1..].iter().rposition(|&limb| limb != 0).map_or(0, |last| last + 1);
        let magnitude = if length == 0 { 0 } else { words[1] };
        if length <= 1 && magnitude < (1 << 62) + u64::from(negative) {
            self.heap.untake(bytes);
            return Ok(Word(if negative {
                (magnitude << 1).wrapping_neg()
            } else {
                magnitude << 1
            }));
        }
        words[0] = Word::big_header(negative, length).0;
        self.heap.untake(bytes - object_bytes(1 + length));
        Ok(Word(object as u64 | BIG))
    }

    fn add(&mut self, subtract: bool, stack: &mut dyn Roots) -> Result<Word, Fault> {
        let [left, right] = self.lengths();
        self.build(left.max(right) + 1, stack, |result, left, right| {
            let mut terms = [
                (left.limbs(), left.is_negative()),
                (right.limbs(), right.is_negative() != subtract),
            ];
            if limbs::compare(terms[0].0, terms[1].0).is_lt() {
                terms.swap(0, 1);
            }
            let [(large, negative), (small, also_negative)] = terms;
            if negative == also_negative {
                limbs::add(result, large, small);
            } else {
                limbs::subtract(result, large, small);
            }
            negative
        })
    }

    fn multiply(&mut self, stack: &mut dyn Roots) -> Result<Word, Fault> {
        let [left, right] = self.lengths();
        match left.min(right) {
            0 => Ok(Word::ZERO),
            rows @ 1..=LONG_MULTIPLICATION => {
                self.spend((rows - 1) * left.max(right))?;
                if left < right {
                    self.held.swap(0, 1);
                }
                self.build(left + right, stack, |result, long, short| {
                    limbs::multiply(result, long.limbs(), short.limbs());
                    long.is_negative() != short.is_negative()
                })
            }
            _ => {
                let [first, second] = self.operands();
                self.by_library(left + right, move || first * second, stack)
            }
        }
    }

    fn divide(&mut self, wants_quotient: bool, stack: &mut dyn Roots) -> Result<Word, Fault> {
        // SAFETY: the held words are live integers, and `build` reads them anew after it collects.
        let [dividend, divisor] = self.held.map(|word| unsafe { Signed::of(word) });
        let length = dividend.limbs().len();
        match divisor.word.as_small() {
            Some(0) => Err(Fault::DivisionByZero),
            Some(small @ 1..) if !dividend.is_negative() => {
                self.spend(8 * length)?;
                if !wants_quotient {
                    return Ok(Word(limbs::divide(dividend.limbs(), small as u64, |_, _| ()) << 1));
                }
                self.build(length, stack, |result, dividend, _| {
                    limbs::divide(dividend.limbs(), small as u64, |at, limb| result[at] = limb);
                    false
                })
            }
            _ => {
                let [dividend, divisor] = self.operands();
                let divide = move || {
                    let (quotient, remainder) = floor_division(dividend, divisor);
                    if wants_quotient { quotient } else { remainder }
                };
                self.by_library(length, divide, stack)
            }
        }
    }

    fn power(&mut self, stack: &mut dyn Roots) -> Result<Word, Fault> {
        let [base, exponent] = self.operands();
        if exponent < IBig::ZERO {
            return Err(Fault::NegativeExponent);
        }
        let exponent = match self.held[0].as_small() {
            // The powers of these repeat with a period of two.
            Some(-1..=1) if !exponent.is_zero() => 2 + usize::from(exponent.bit(0)),
            _ => usize::try_from(&exponent).map_err(|_| Fault::TooManyDigits)?,
        };
        let bits = f64::from(base.log2_bounds().1) * exponent as f64;
        self.by_library((bits / 64.0) as usize, move || base.pow(exponent), stack)
    }

    /// Does an operation on numbers of about `length` limbs outside the heap, and brings its result in.
    fn by_library(
        &mut self,
        length: usize,
        operation: impl FnOnce() -> IBig + Send + 'static,
        stack: &mut dyn Roots,
    ) -> Result<Word, Fault> {
        if length.saturating_mul(8 * WORKING_MEMORY) > self.setting.budget.limits.max_memory {
            return Err(Fault::TooManyDigits);
        }
        self.spend(length * length.min(256))?;
        let result = if length < SLOW { operation() } else { self.while_watching(operation)? };
        let (sign, limbs) = result.as_sign_words();
        self.build(limbs.len(), stack, |result, _, _| {
            result.copy_from_slice(limbs);
            sign == Sign::Negative
        })
    }

    /// The library can't be interrupted, so it works on a thread that a stopped run leaves to finish alone.
    fn while_watching(
        &self,
        operation: impl FnOnce() -> IBig + Send + 'static,
    ) -> Result<IBig, Fault> {
        let (sender, receiver) = channel();
        std::thread::Builder::new()
            .spawn(move || sender.send(operation()))
            .map_err(|_| Fault::Memory)?;
        loop {
            match receiver.recv_timeout(Duration::from_millis(10)) {
                Ok(result) => return Ok(result),
                Err(RecvTimeoutError::Timeout) => self.check_budget()?,
                Err(RecvTimeoutError::Disconnected) => return Err(Fault::Memory),
            }
        }
    }
}
