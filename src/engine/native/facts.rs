//! What can be known of a value without running the program: its possible tags, and its range if small.

use crate::engine::ir::Test;
use crate::engine::runtime::word::{self, Word};
use crate::engine::{Binary, Equality, ValueKind};

/// A set of tags, as bits.
pub type Tags = u8;

pub const SMALL: Tags = 1;
pub const BIG: Tags = 2;
pub const BOOL: Tags = 4;
pub const NIL: Tags = 8;
pub const CONS: Tags = 16;
pub const PAIR: Tags = 32;
pub const RECORD: Tags = 64;
pub const CLOSURE: Tags = 128;
pub const INT: Tags = SMALL | BIG;
pub const LIST: Tags = NIL | CONS;

/// The ends of the small integers.
pub const LEAST: i64 = i64::MIN >> 1;
pub const GREATEST: i64 = i64::MAX >> 1;

pub fn tags_of(kind: ValueKind) -> Tags {
    match kind {
        ValueKind::Int => INT,
        ValueKind::Bool => BOOL,
        ValueKind::List => LIST,
        ValueKind::Pair => PAIR,
        ValueKind::Record => RECORD,
        ValueKind::Function => CLOSURE,
    }
}

/// A set of values. With no tags it is empty, and the code that would have one is never reached.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ValueFact {
    pub tags: Tags,
    /// The range of its small integers, which is backwards if it has none.
    pub low: i64,
    pub high: i64,
}

impl ValueFact {
    pub const NONE: ValueFact = ValueFact { tags: 0, low: GREATEST, high: LEAST };
    pub const ANY: ValueFact = ValueFact { tags: Tags::MAX, low: LEAST, high: GREATEST };

    pub fn tagged(tags: Tags) -> ValueFact {
        ValueFact::ANY.only(tags)
    }

    pub fn of(word: Word) -> ValueFact {
        match (word.as_small(), word.tag()) {
            (Some(value), _) => ValueFact { tags: SMALL, low: value, high: value },
            (_, word::BIG) => ValueFact::tagged(BIG),
            (_, word::CONS) => ValueFact::tagged(CONS),
            _ => ValueFact::tagged(if word == Word::NIL { NIL } else { tags_of(word.kind()) }),
        }
    }

    /// The integers of a range, with big ones if it goes past the small.
    fn range(low: i128, high: i128) -> ValueFact {
        let clamp = |bound: i128| bound.clamp(LEAST.into(), GREATEST.into()) as i64;
        let is_small = low >= LEAST.into() && high <= GREATEST.into();
        ValueFact { tags: if is_small { SMALL } else { INT }, low: clamp(low), high: clamp(high) }
    }

    pub fn only(self, tags: Tags) -> ValueFact {
        let tags = self.tags & tags;
        if tags & SMALL != 0 && self.low <= self.high {
            ValueFact { tags, ..self }
        } else {
            ValueFact { tags: tags & !SMALL, ..ValueFact::NONE }
        }
    }

    pub fn is_within(self, tags: Tags) -> bool {
        self.tags & !tags == 0
    }

    /// Its one value, if that is a small integer.
    pub fn constant(self) -> Option<i64> {
        (self.tags == SMALL && self.low == self.high).then_some(self.low)
    }

    pub fn join(self, other: ValueFact) -> ValueFact {
        ValueFact {
            tags: self.tags | other.tags,
            low: self.low.min(other.low),
            high: self.high.max(other.high),
        }
    }

    /// Like `join`, but a bound that moves goes far, so that it can move only a few times.
    pub fn widen(self, other: ValueFact) -> ValueFact {
        let joined = self.join(other);
        if self.tags & SMALL == 0 {
            return joined;
        }
        let low = if joined.low == self.low {
            self.low
        } else if joined.low >= 0 {
            0
        } else {
            LEAST
        };
        let high =
            [self.high, i32::MAX.into(), GREATEST].into_iter().find(|&high| high >= joined.high);
        ValueFact { low, high: high.unwrap_or(GREATEST), ..joined }
    }

    /// The result of an arithmetic operator on these integers.
    pub fn arithmetic(operator: Binary, left: ValueFact, right: ValueFact) -> ValueFact {
        let [a, b, c, d] = [left.low, left.high, right.low, right.high].map(i128::from);
        match operator {
            Binary::Remainder if right.tags == SMALL => {
                ValueFact::range((c + 1).min(0), (d - 1).max(0))
            }
            _ if left.tags != SMALL || right.tags != SMALL => ValueFact::tagged(INT),
            Binary::Add => ValueFact::range(a + c, b + d),
            Binary::Subtract => ValueFact::range(a - d, b - c),
            Binary::Multiply => {
                let corners = [a * c, a * d, b * c, b * d].into_iter();
                ValueFact::range(
                    corners.clone().fold(i128::MAX, i128::min),
                    corners.fold(i128::MIN, i128::max),
                )
            }
            Binary::Divide if c >= 0 => {
                ValueFact::range(a.min(0).div_euclid(c.max(1)), b.max(0) / c.max(1))
            }
            Binary::Divide => ValueFact::range(-a.abs().max(b.abs()), a.abs().max(b.abs())),
            _ => ValueFact::tagged(INT),
        }
    }

    pub fn square_root(self) -> ValueFact {
        if self.tags == SMALL {
            ValueFact::range(0, self.high.max(0).isqrt().into())
        } else {
            ValueFact::tagged(INT)
        }
    }

    /// Those of its values that can stand in this relation to one of `other`, which is small.
    fn such_that(self, relation: Relation, other: ValueFact) -> ValueFact {
        let mut low = self.low;
        let mut high = self.high;
        if !relation.greater {
            high = high.min(other.high - i64::from(!relation.equal));
        }
        if !relation.less {
            low = low.max(other.low + i64::from(!relation.equal));
        }
        if let Some(excluded) = other.constant().filter(|_| !relation.equal) {
            (low, high) = (low + i64::from(low == excluded), high - i64::from(high == excluded));
        }
        ValueFact { low, high, ..self }.only(if relation.less || relation.greater {
            Tags::MAX
        } else {
            SMALL
        })
    }
}

/// The orders that two integers may be in.
#[derive(Clone, Copy)]
struct Relation {
    less: bool,
    equal: bool,
    greater: bool,
}

/// How a comparison is done, given what is known of its operands.
#[derive(Clone, Copy, PartialEq)]
pub enum CompareMethod {
    /// The words are equal just when the values are, and nothing can fail.
    Words,
    /// The second is the empty list, and the first must be a list.
    WithEmpty,
    /// Both must be integers.
    Integers,
    General,
}

impl CompareMethod {
    pub fn of(operator: Binary, left: ValueFact, right: ValueFact) -> CompareMethod {
        match operator {
            Binary::Equal(equality) | Binary::NotEqual(equality) => match equality {
                Equality::Constant if left.tags & right.tags & BIG == 0 => CompareMethod::Words,
                Equality::Constant => CompareMethod::General,
                Equality::IntsOrBools if left.tags | right.tags == BOOL => CompareMethod::Words,
                Equality::IntsOrEmpty if right.tags == NIL => CompareMethod::WithEmpty,
                Equality::Ints => CompareMethod::Integers,
                _ if left.is_within(INT) || right.is_within(INT) => CompareMethod::Integers,
                _ => CompareMethod::General,
            },
            _ => CompareMethod::Integers,
        }
    }
}

/// What is known of a test's operands once it has given `holds`, or `None` if it can't.
/// `integers` are the tags that pass for an integer.
pub fn assume(
    test: Test,
    holds: bool,
    [left, right]: [ValueFact; 2],
    integers: Tags,
) -> Option<[ValueFact; 2]> {
    let refined = match test {
        Test::True => [left.only(BOOL), right],
        Test::Is(kind) => [left.only(if holds { tags_of(kind) } else { !tags_of(kind) }), right],
        Test::IsCurried => [left.only(if holds { CLOSURE } else { Tags::MAX }), right],
        Test::Compare(operator) => {
            let allows =
                |order| crate::engine::runtime::primitives::holds(operator, order) == holds;
            let [less, equal, greater] = [-1, 0, 1].map(|sign: i8| allows(sign.cmp(&0)));
            let narrow = |left: ValueFact, right: ValueFact| {
                let forwards = Relation { less, equal, greater };
                let backwards = Relation { less: greater, equal, greater: less };
                [
                    if right.tags == SMALL { left.such_that(forwards, right) } else { left },
                    if left.tags == SMALL { right.such_that(backwards, left) } else { right },
                ]
            };
            match CompareMethod::of(operator, left, right) {
                CompareMethod::Words => narrow(left, right),
                CompareMethod::WithEmpty => [left.only(if equal { NIL } else { CONS }), right],
                CompareMethod::Integers => narrow(left.only(integers), right.only(integers)),
                CompareMethod::General => [left, right],
            }
        }
    };
    refined.iter().all(|fact| fact.tags != 0).then_some(refined)
}
