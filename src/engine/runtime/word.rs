//! A value in one machine word.
//!
//! An even word is an integer of 63 bits. An odd one has a tag in its low four bits and, unless it is an
//! immediate, the address of a 16-byte-aligned object in the others. Objects never change.
//!
//! A word is *live* if it is a small integer or an immediate, or points to an object of its tag that is
//! in the statics or has not been moved or freed. Any number can be made a `Word`, so whatever reads an
//! object through one is `unsafe`. Callers rely on the engine's one rule: across a collection, a word is
//! kept only where the collector sees it.

use std::sync::atomic::AtomicUsize;

use crate::engine::ValueKind;

pub const TAG_MASK: u64 = 15;
/// Two values.
pub const PAIR: u64 = 1;
/// A head and a tail.
pub const CONS: u64 = 3;
/// A [`Layout`] and the captured values.
pub const CLOSURE: u64 = 5;
/// A [`Layout`] and the fields.
pub const RECORD: u64 = 7;
/// A header and the limbs of an integer that is not small, lowest first.
pub const BIG: u64 = 9;
/// Never a value: the first word of a big integer, with its sign and length above the tag.
pub const HEADER: u64 = 11;
/// Never a value: the first word of an object that the collector has moved, with its new address.
pub const MOVED: u64 = 13;
pub const IMMEDIATE: u64 = 15;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Word(pub u64);

/// What all closures of one function, or all records with the same fields, have in common.
///
/// Its address is even, so the collector takes it for an integer.
#[derive(Debug, Default)]
#[repr(C)]
pub struct Layout {
    /// The addresses of the native code of `function` and `curried`, once there is any.
    pub native: [AtomicUsize; 2],
    /// How many values follow the layout in an object.
    pub parts: u32,
    /// The function that a closure runs. For a record it is 0, the main program, which no closure runs.
    pub function: u32,
    /// Unless 0, the function that runs the closure on one argument and its result on another.
    pub curried: u32,
    /// A labelled closure's label, and how many of its first parts are the kept values.
    pub label: Option<(u32, u32)>,
    /// A record's field names, in order.
    pub names: Box<[u32]>,
    /// Each distinct name with the position of its first field, sorted.
    pub positions: Box<[(u32, u32)]>,
}

impl Layout {
    pub fn of_record(names: &[u32]) -> Layout {
        let mut positions: Vec<(u32, u32)> = names.iter().copied().zip(0..).collect();
        positions.sort_unstable();
        positions.dedup_by_key(|(name, _)| *name);
        let parts = names.len() as u32;
        Layout { parts, names: names.into(), positions: positions.into(), ..Layout::default() }
    }

    /// Where a record's first field with this name is, among its fields.
    #[inline]
    pub fn position(&self, name: u32) -> Option<usize> {
        let found = self.positions.binary_search_by_key(&name, |&(name, _)| name).ok()?;
        Some(self.positions[found].1 as usize)
    }

    /// The first word of an object with this layout.
    pub fn word(&self) -> Word {
        Word(std::ptr::from_ref(self) as u64)
    }
}

/// The bytes that an object of so many words takes.
pub const fn object_bytes(words: usize) -> usize {
    words.next_multiple_of(2) * 8
}

impl Word {
    pub const ZERO: Word = Word(0);
    pub const FALSE: Word = Word(IMMEDIATE);
    pub const TRUE: Word = Word(IMMEDIATE + 16);
    pub const NIL: Word = Word(IMMEDIATE + 32);

    /// The integer as a small one, if it fits.
    #[inline]
    pub fn small(value: i64) -> Option<Word> {
        value.checked_mul(2).map(|doubled| Word(doubled as u64))
    }

    pub fn bool(value: bool) -> Word {
        if value { Word::TRUE } else { Word::FALSE }
    }

    pub fn big_header(negative: bool, limbs: usize) -> Word {
        Word((limbs as u64) << 5 | u64::from(negative) << 4 | HEADER)
    }

    /// The number of limbs that a big integer's header announces.
    pub fn header_limbs(self) -> usize {
        (self.0 >> 5) as usize
    }

    #[inline]
    pub fn is_small(self) -> bool {
        self.0 & 1 == 0
    }

    /// The word as a signed number, which for a small integer is twice its value.
    #[inline]
    pub fn signed(self) -> i64 {
        self.0 as i64
    }

    #[inline]
    pub fn as_small(self) -> Option<i64> {
        self.is_small().then_some(self.signed() >> 1)
    }

    #[inline]
    pub fn tag(self) -> u64 {
        self.0 & TAG_MASK
    }

    #[inline]
    pub fn address(self) -> *mut Word {
        (self.0 & !TAG_MASK) as *mut Word
    }

    #[inline]
    pub fn kind(self) -> ValueKind {
        match self.tag() {
            PAIR => ValueKind::Pair,
            CONS => ValueKind::List,
            CLOSURE => ValueKind::Function,
            RECORD => ValueKind::Record,
            IMMEDIATE if self == Word::NIL => ValueKind::List,
            IMMEDIATE => ValueKind::Bool,
            _ => ValueKind::Int,
        }
    }

    /// A word of the object.
    ///
    /// # Safety
    /// This is a live pointer, and its object has such a word.
    #[inline]
    pub unsafe fn at(self, index: usize) -> Word {
        debug_assert!(!self.is_small() && self.tag() <= BIG);
        // SAFETY: the caller vouches for the object and the index.
        unsafe { self.address().add(index).read() }
    }

    /// The layout of a closure or a record.
    ///
    /// # Safety
    /// This is a live closure or record, and the statics outlast the borrow.
    #[inline]
    pub unsafe fn layout(&self) -> &Layout {
        debug_assert!(matches!(self.tag(), CLOSURE | RECORD));
        // SAFETY: these objects start with the address of a layout, which outlives them in the statics.
        unsafe { &*(self.at(0).0 as *const Layout) }
    }

    /// The sign and the limbs of a big integer.
    ///
    /// # Safety
    /// This is a live big integer, and no collection happens during the borrow.
    pub unsafe fn big(&self) -> (bool, &[u64]) {
        debug_assert_eq!(self.tag(), BIG);
        // SAFETY: a big integer starts with its header.
        let header = unsafe { self.at(0) };
        // SAFETY: as many limbs as the header says follow it.
        let limbs = unsafe {
            std::slice::from_raw_parts(self.address().add(1).cast(), header.header_limbs())
        };
        (header.0 & 16 != 0, limbs)
    }
}
