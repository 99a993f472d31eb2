//! The one tree type: programs, values, types, states and the patterns of rules.

use std::cell::Cell;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering};

use dashu_int::{IBig, Sign};

use super::{Map, Name};
use crate::source::{Span, deep};

/// An immutable, shared tree. Cloning, comparing and hashing take constant time and ignore spans.
#[derive(Clone)]
pub struct Term(Arc<Node>);

struct Node {
    kind: Kind,
    span: Span,
    fingerprint: Fingerprint,
    size: u32,
    is_open: bool,
    has_unknown: bool,
    /// An asker in the high half, and two bits for each of its questions; see [`Term::remember`].
    memo: AtomicU64,
}

#[derive(Clone)]
pub enum Kind {
    Int(IBig),
    Name(Name),
    /// A constructor and its arguments. The constructor `()` is a plain tuple.
    Node(Name, Box<[Term]>),
    /// Lists are linked, so that a rule can take the rest of one without copying it.
    Nil,
    Cons(Term, Term),
    Map(Map),
    /// A stand-in for a term: a metavariable, a symbolic state, or the hole `?`.
    Meta(Name),
    /// A term that a search has yet to find. It is never shown.
    Variable(SearchVariable),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SearchVariable {
    pub index: u32,
    pub sort: u16,
    /// It stands for a list of terms of that sort.
    pub is_list: bool,
}

/// A 128-bit digest of a term's structure, which stands for the term in comparisons.
///
/// Environments share their closures, so walking two of them could take exponential time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Fingerprint(pub u64, pub u64);

impl Fingerprint {
    fn with_word(self, word: u64) -> Fingerprint {
        // SplitMix64's finaliser, which loses no bits, run across both halves.
        fn scramble(x: u64) -> u64 {
            let x = (x ^ (x >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
            let x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
            x ^ (x >> 31)
        }
        let left = scramble((self.0 ^ word).wrapping_add(0x9e37_79b9_7f4a_7c15));
        Fingerprint(scramble(self.1.wrapping_add(left)), left)
    }

    pub fn with(self, other: Fingerprint) -> Fingerprint {
        self.with_word(other.0).with_word(other.1).with_word(0)
    }

    pub fn of_bytes(bytes: &[u8]) -> Fingerprint {
        let word = |chunk: &[u8]| chunk.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
        bytes.chunks(8).map(word).fold(Fingerprint(0, bytes.len() as u64), Fingerprint::with_word)
    }
}

thread_local! {
    static LIVE_BYTES: Cell<isize> = const { Cell::new(0) };
}

/// Records that this thread took or gave back memory for terms.
pub(super) fn count_bytes(change: isize) {
    LIVE_BYTES.set(LIVE_BYTES.get() + change);
}

impl Kind {
    fn fingerprint(&self) -> Fingerprint {
        let tag = |tag| Fingerprint(0, tag);
        match self {
            Kind::Int(value) => {
                let (sign, words) = value.as_sign_words();
                let start = tag(if sign == Sign::Negative { 1 } else { 2 }).with_word(0);
                words.iter().fold(start, |sum, &word| sum.with_word(word as _))
            }
            Kind::Name(name) => tag(3).with(name.fingerprint()),
            Kind::Node(name, args) => {
                args.iter().fold(name.fingerprint(), |sum, arg| sum.with(arg.0.fingerprint))
            }
            Kind::Nil => tag(4),
            Kind::Cons(head, tail) => tag(5).with(head.0.fingerprint).with(tail.0.fingerprint),
            Kind::Map(map) => tag(6).with(map.fingerprint()),
            Kind::Meta(name) => tag(7).with(name.fingerprint()),
            Kind::Variable(variable) => {
                let sort = u64::from(variable.sort) << 1 | u64::from(variable.is_list);
                tag(8).with_word(sort << 32 | u64::from(variable.index))
            }
        }
    }

    fn size(&self) -> u32 {
        match self {
            Kind::Int(value) => {
                1 + value.as_sign_words().1.len().saturating_sub(1).saturating_mul(4) as u32
            }
            Kind::Node(_, args) => args.iter().fold(1, |sum, arg| sum.saturating_add(arg.0.size)),
            Kind::Cons(head, tail) => head.0.size.saturating_add(tail.0.size),
            Kind::Map(map) => map.size(),
            Kind::Name(_) | Kind::Nil | Kind::Meta(_) | Kind::Variable(_) => 1,
        }
    }

    /// Whether there is a variable of a search in it, and whether there is an unknown.
    fn gaps(&self) -> (bool, bool) {
        let add = |(open, unknown): (bool, bool), term: &Term| {
            (open | term.0.is_open, unknown | term.0.has_unknown)
        };
        match self {
            Kind::Node(_, args) => args.iter().fold((false, false), add),
            Kind::Cons(head, tail) => add(add((false, false), head), tail),
            Kind::Map(map) => map.gaps(),
            Kind::Meta(_) => (false, true),
            Kind::Variable(_) => (true, false),
            Kind::Int(_) | Kind::Name(_) | Kind::Nil => (false, false),
        }
    }

    /// About how much memory a node of this kind takes, without its children.
    fn bytes(&self) -> isize {
        let extra = match self {
            Kind::Int(value) => size_of_val(value.as_sign_words().1),
            Kind::Node(_, args) => size_of_val(&**args) + 16,
            _ => 0,
        };
        (size_of::<Node>() + 32 + extra) as isize
    }
}

impl Term {
    pub fn new(kind: Kind, span: Span) -> Term {
        count_bytes(kind.bytes());
        let fingerprint = kind.fingerprint();
        let size = kind.size();
        let (is_open, has_unknown) = kind.gaps();
        Term(Arc::new(Node {
            kind,
            span,
            fingerprint,
            size,
            is_open,
            has_unknown,
            memo: AtomicU64::new(0),
        }))
    }

    pub fn int(value: impl Into<IBig>) -> Term {
        Term::new(Kind::Int(value.into()), Span::NONE)
    }

    pub fn name(text: &str) -> Term {
        Term::new(Kind::Name(Name::new(text)), Span::NONE)
    }

    pub fn meta(text: &str) -> Term {
        Term::new(Kind::Meta(Name::new(text)), Span::NONE)
    }

    pub fn node(constructor: &str, args: impl IntoIterator<Item = Term>) -> Term {
        Term::new(Kind::Node(Name::new(constructor), args.into_iter().collect()), Span::NONE)
    }

    pub fn map(map: Map) -> Term {
        Term::new(Kind::Map(map), Span::NONE)
    }

    pub fn list(items: impl IntoIterator<Item = Term, IntoIter: DoubleEndedIterator>) -> Term {
        Term::new(Kind::Nil, Span::NONE).prepend(items)
    }

    /// This list with `items` in front of it.
    pub fn prepend(
        self,
        items: impl IntoIterator<Item = Term, IntoIter: DoubleEndedIterator>,
    ) -> Term {
        items.into_iter().rfold(self, |tail, head| {
            let span = head.span().to(tail.span());
            Term::new(Kind::Cons(head, tail), span)
        })
    }

    /// An equal term with another span, and an identity of its own.
    pub fn at(&self, span: Span) -> Term {
        Term::new(self.kind().clone(), span)
    }

    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    pub fn span(&self) -> Span {
        self.0.span
    }

    /// How many nodes the term has when nothing is shared, up to `u32::MAX`.
    pub fn size(&self) -> usize {
        self.0.size as usize
    }

    /// Whether it holds a [`Kind::Variable`].
    pub fn is_open(&self) -> bool {
        self.0.is_open
    }

    /// Whether it holds a [`Kind::Meta`], or a map of which not all is known.
    pub fn has_unknown(&self) -> bool {
        self.0.has_unknown
    }

    /// Whether all of it is known.
    pub fn is_definite(&self) -> bool {
        !(self.0.is_open | self.0.has_unknown)
    }

    pub fn as_variable(&self) -> Option<SearchVariable> {
        match self.kind() {
            Kind::Variable(variable) => Some(*variable),
            _ => None,
        }
    }

    /// The same node, list cell or map, at the same place, with each of its own parts changed.
    pub fn map_parts(&self, mut change: impl FnMut(&Term) -> Term) -> Term {
        let mut change = |part: &Term| deep(|| change(part));
        let kind = match self.kind() {
            Kind::Node(name, args) => Kind::Node(name.clone(), args.iter().map(change).collect()),
            Kind::Cons(head, tail) => Kind::Cons(change(head), change(tail)),
            Kind::Map(map) => {
                let add = |new: Map, (key, value)| new.with(&change(key), &change(value));
                Kind::Map(map.entries().into_iter().fold(map.emptied(), add))
            }
            _ => return self.clone(),
        };
        Term::new(kind, self.span())
    }

    /// What [`Term::map_parts`] changes.
    pub fn own_parts(&self) -> Vec<&Term> {
        match self.kind() {
            Kind::Cons(head, tail) => vec![head, tail],
            Kind::Map(map) => {
                map.entries().into_iter().flat_map(|(key, value)| [key, value]).collect()
            }
            _ => self.args().iter().collect(),
        }
    }

    /// The constructor's name, or `""` for what is not a [`Kind::Node`].
    pub fn constructor(&self) -> &str {
        match self.kind() {
            Kind::Node(name, _) => name,
            _ => "",
        }
    }

    /// The constructor's arguments, or none for what is not a [`Kind::Node`].
    pub fn args(&self) -> &[Term] {
        match self.kind() {
            Kind::Node(_, args) => args,
            _ => &[],
        }
    }

    /// The constructor and its arguments, to match on: `("Plus", [left, right])`.
    pub fn parts(&self) -> (&str, &[Term]) {
        (self.constructor(), self.args())
    }

    pub fn as_int(&self) -> Option<&IBig> {
        match self.kind() {
            Kind::Int(value) => Some(value),
            _ => None,
        }
    }

    pub fn as_name(&self) -> Option<&Name> {
        match self.kind() {
            Kind::Name(name) => Some(name),
            _ => None,
        }
    }

    pub fn as_meta(&self) -> Option<&Name> {
        match self.kind() {
            Kind::Meta(name) => Some(name),
            _ => None,
        }
    }

    pub fn as_map(&self) -> Option<&Map> {
        match self.kind() {
            Kind::Map(map) => Some(map),
            _ => None,
        }
    }

    pub fn is_list(&self) -> bool {
        matches!(self.kind(), Kind::Nil | Kind::Cons(..))
    }

    /// The elements of a list, or none for what is not one.
    pub fn items(&self) -> impl Iterator<Item = &Term> {
        let mut rest = self;
        std::iter::from_fn(move || match rest.kind() {
            Kind::Cons(head, tail) => {
                rest = tail;
                Some(head)
            }
            _ => None,
        })
    }

    /// A node's arguments, or a list's elements.
    pub fn children(&self) -> impl Iterator<Item = &Term> {
        self.args().iter().chain(self.items())
    }

    /// The same node or list, at the same place, with other children.
    pub fn with_children(&self, children: Vec<Term>) -> Term {
        match self.kind() {
            Kind::Node(name, _) => {
                Term::new(Kind::Node(name.clone(), children.into()), self.span())
            }
            Kind::Nil | Kind::Cons(..) => Term::list(children),
            _ => self.clone(),
        }
    }

    /// This term and all below it, parents first, left to right. Maps are leaves.
    pub fn walk(&self) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let term = pending.pop()?;
            let start = pending.len();
            pending.extend(term.children());
            pending[start..].reverse();
            Some(term)
        })
    }

    /// Whether the two are one allocation, and not just equal.
    pub fn is(&self, other: &Term) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// A number for [`Term::remember`] that nobody else has.
    pub fn new_asker() -> u32 {
        static NEXT: AtomicU32 = AtomicU32::new(1);
        NEXT.fetch_add(1, Ordering::Relaxed)
    }

    /// The answer to one of an asker's numbered questions about this term, kept until another asker comes.
    pub fn remember(&self, asker: u32, question: usize, answer: impl FnOnce() -> bool) -> bool {
        if question >= 16 {
            return answer();
        }
        let owner = u64::from(asker) << 32;
        let load =
            || Some(self.0.memo.load(Ordering::Relaxed)).filter(|memo| memo >> 32 << 32 == owner);
        match load().map_or(0, |memo| memo >> (2 * question) & 0b11) {
            0 => {
                let answer = answer();
                let bits = (0b10 | u64::from(answer)) << (2 * question);
                self.0.memo.store(load().unwrap_or(owner) | bits, Ordering::Relaxed);
                answer
            }
            bits => bits & 1 == 1,
        }
    }

    /// A number that equal terms share, and that keeps no term alive.
    pub fn digest(&self) -> u128 {
        u128::from(self.0.fingerprint.0) << 64 | u128::from(self.0.fingerprint.1)
    }

    /// An equal term with no places in it.
    pub fn unplaced(&self) -> Term {
        self.with_children(deep(|| self.children().map(Term::unplaced).collect())).at(Span::NONE)
    }

    /// The bytes of terms that this thread has made, less those that it has dropped.
    pub fn live_bytes() -> isize {
        LIVE_BYTES.get()
    }

    pub(super) fn fingerprint(&self) -> Fingerprint {
        self.0.fingerprint
    }
}

impl Node {
    /// Leaves this node an empty list, and hands over its children.
    fn take_children(&mut self, children: &mut Vec<Term>) {
        count_bytes(Kind::Nil.bytes() - self.kind.bytes());
        self.size = 1;
        match std::mem::replace(&mut self.kind, Kind::Nil) {
            Kind::Node(_, args) => children.extend(args),
            Kind::Cons(head, tail) => children.extend([tail, head]),
            other => deep(|| drop(other)),
        }
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        // A small term is shallow. A large one is taken apart in a loop, as recursion would cost more than it frees.
        if self.size > 64 {
            let mut pending = Vec::new();
            self.take_children(&mut pending);
            while let Some(mut term) = pending.pop() {
                if let Some(node) = Arc::get_mut(&mut term.0).filter(|node| node.size > 64) {
                    node.take_children(&mut pending);
                }
            }
        }
        count_bytes(-self.kind.bytes());
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        self.0.fingerprint == other.0.fingerprint
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.fingerprint.0);
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        deep(|| match self.kind() {
            Kind::Int(value) => write!(f, "{value}"),
            Kind::Name(name) => write!(f, "{name:?}"),
            Kind::Meta(name) => f.write_str(name),
            Kind::Variable(variable) => write!(f, "?{}", variable.index),
            Kind::Node(name, args) => {
                args.iter().fold(&mut f.debug_tuple(name), |f, arg| f.field(arg)).finish()
            }
            Kind::Nil | Kind::Cons(..) => f.debug_list().entries(self.items()).finish(),
            Kind::Map(map) => f.debug_map().entries(map.entries()).finish(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equality_sees_structure_and_not_places() {
        let pair = |a: i32, b: i32| Term::node("Pair", [Term::int(a), Term::int(b)]);
        assert_eq!(pair(1, 2), pair(1, 2).at(Span::new(3, 9)));
        assert_ne!(pair(1, 2), pair(2, 1));
        assert_ne!(pair(1, 2), pair(-1, 2));
        assert_ne!(Term::name("x"), Term::meta("x"));
        assert_ne!(Term::name("x"), Term::node("x", []));
    }

    #[test]
    fn a_deep_term_is_walked_and_dropped_and_its_memory_returns() {
        let before = Term::live_bytes();
        let deep = (0..300_000).fold(Term::int(0), |inner, _| Term::node("Succ", [inner]));
        assert_eq!(deep.walk().count(), 300_001);
        drop(deep);
        assert_eq!(Term::live_bytes(), before);
    }
}
