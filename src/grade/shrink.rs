//! Makes a program smaller for as long as something stays true of it. It knows only the grammar.

use dashu_base::{BitTest, Signed, UnsignedAbs};
use dashu_int::IBig;
use rustc_hash::FxHashSet;

use crate::generate::{Shapes, replace};
use crate::syntax::{Kind, Term};

/// How many of the program's other parts are tried in one place.
const BORROWED: usize = 50;

/// The verdict on a candidate.
pub enum Tried {
    Keep,
    Reject,
    /// There is no time for more.
    Stop,
}

/// The smallest term found that `test` keeps. No term is tested twice.
pub fn shrink(term: &Term, shapes: &Shapes, test: &mut dyn FnMut(&Term) -> Tried) -> Term {
    let mut shrinker = Shrinker { best: term.clone(), shapes, test, tried: FxHashSet::default() };
    // The thorough pass costs the square of the size, so it waits until the quick one is stuck.
    while shrinker.pass(false).and_then(|shrank| Some(shrank || shrinker.pass(true)?)) == Some(true)
    {
    }
    shrinker.best
}

/// The order that shrinking goes down. A name weighs more than a constant, since it needs a binding.
pub fn weight(term: &Term) -> (usize, usize) {
    term.walk().fold((0, 0), |(nodes, digits), node| match node.kind() {
        Kind::Name(_) => (nodes + 3, digits),
        Kind::Int(number) => {
            let small = u8::try_from(number.unsigned_abs()).unwrap_or(u8::MAX);
            (
                nodes + 1,
                digits
                    + 2 * (number.bit_len() + usize::from(small))
                    + usize::from(number.is_negative()),
            )
        }
        _ => (nodes + 1, digits),
    })
}

struct Shrinker<'a> {
    best: Term,
    shapes: &'a Shapes,
    test: &'a mut dyn FnMut(&Term) -> Tried,
    tried: FxHashSet<u128>,
}

impl Shrinker<'_> {
    /// Tries each place, outermost first. Says whether anything shrank, unless it was told to stop.
    fn pass(&mut self, thorough: bool) -> Option<bool> {
        let before = self.best.clone();
        let mut position = 0;
        while let Some(node) = { self.best.walk().nth(position).cloned() } {
            let mut options =
                if thorough { self.far_options(&node) } else { self.near_options(&node) };
            let own = weight(&node);
            options.retain(|option| weight(option) < own);
            options.sort_by_cached_key(weight);
            options.dedup();
            options.truncate(if thorough { BORROWED } else { usize::MAX });
            position += usize::from(!self.try_each(position, options)?);
        }
        Some(self.best != before)
    }

    fn try_each(&mut self, position: usize, options: Vec<Term>) -> Option<bool> {
        for option in options {
            let candidate = replace(&self.best, position, option);
            if !self.tried.insert(candidate.digest()) {
                continue;
            }
            match (self.test)(&candidate) {
                Tried::Keep => {
                    self.best = candidate;
                    return Some(true);
                }
                Tried::Reject => {}
                Tried::Stop => return None,
            }
        }
        Some(false)
    }

    /// A smaller number, a shorter list, a constant, or one of the nearest parts of the same sort.
    fn near_options(&self, node: &Term) -> Vec<Term> {
        if let Some(number) = node.as_int() {
            let near = [number / 16, number / 2, number - number.signum(), -number];
            let small = [0, 1, 2, 3, -1, -2].map(IBig::from);
            let is_written_alike = |other: &IBig| number.is_negative() || !other.is_negative();
            // Counting down by one would take for ever from a large number.
            let is_quick =
                |other: &IBig| number.bit_len() < 8 || *other != number - number.signum();
            return small
                .into_iter()
                .chain(near)
                .filter(is_written_alike)
                .filter(is_quick)
                .map(Term::int)
                .collect();
        }
        if node.is_list() {
            return shorter_lists(node);
        }
        let Some(sort) = self.shapes.sort_of(node) else { return Vec::new() };
        let mut options = self.shapes.leaves(sort);
        let mut pending = node.children().collect::<Vec<_>>();
        while let Some(part) = pending.pop() {
            match self.shapes.sort_of(part) == Some(sort) {
                true => options.push(part.clone()),
                false => pending.extend(part.children()),
            }
        }
        options
    }

    /// What is needed when the culprit can't stand alone: any part of the program, or a part of this one without a binding.
    fn far_options(&self, node: &Term) -> Vec<Term> {
        if node.is_list() {
            return spliced_lists(node, self.shapes);
        }
        let Some(sort) = self.shapes.sort_of(node) else { return Vec::new() };
        let alike = || self.best.walk().filter(|part| self.shapes.sort_of(part) == Some(sort));
        let mut options: Vec<Term> = alike().cloned().collect();
        if node.size() <= BORROWED {
            options.extend(inlinings(node, self.shapes));
            options.extend(
                alike().take(BORROWED).flat_map(|frame| framings(frame, node, self.shapes)),
            );
        }
        options
    }
}

/// A list without one half, and without each item.
fn shorter_lists(list: &Term) -> Vec<Term> {
    let items: Vec<Term> = list.items().cloned().collect();
    let without = |start: usize, end: usize| Term::list([&items[..start], &items[end..]].concat());
    let halves = [without(0, items.len() / 2), without(items.len() / 2, items.len())];
    (0..items.len()).map(|at| without(at, at + 1)).chain(halves).collect()
}

/// A list with one item replaced by the items of a list inside it, as a block takes the place of its `if`.
fn spliced_lists(list: &Term, shapes: &Shapes) -> Vec<Term> {
    let items: Vec<Term> = list.items().cloned().collect();
    let splice = |at: usize| {
        let is_alike = |inner: &&Term| {
            inner
                .items()
                .next()
                .is_some_and(|first| shapes.sort_of(first) == shapes.sort_of(&items[at]))
        };
        let spliced = |inner: &Term| {
            Term::list(
                [&items[..at], &inner.items().cloned().collect::<Vec<_>>(), &items[at + 1..]]
                    .concat(),
            )
        };
        items[at].walk().filter(is_alike).map(spliced).collect::<Vec<_>>()
    };
    (0..items.len()).flat_map(splice).collect()
}

/// A frame with its last child replaced by each part of a node, which takes an expression from a guard to an assignment.
fn framings(frame: &Term, node: &Term, shapes: &Shapes) -> Vec<Term> {
    let Some((last, others)) = frame.args().split_last() else { return Vec::new() };
    let sort = shapes.sort_of(last).filter(|&sort| Some(sort) != shapes.sort_of(frame));
    let parts = node
        .walk()
        .filter(|part| sort.is_some() && shapes.sort_of(part) == sort && part.size() > 2);
    parts.map(|part| frame.with_children([others, std::slice::from_ref(part)].concat())).collect()
}

/// A node's parts of its own sort, with each variable in them replaced by another of its parts.
///
/// That removes a binding and its uses at once, where neither could go alone.
fn inlinings(node: &Term, shapes: &Shapes) -> Vec<Term> {
    let sort = shapes.sort_of(node);
    let is_variable = |term: &&Term| matches!(term.args(), [name] if name.as_name().is_some());
    let mut options = Vec::new();
    for part in node.walk().skip(1).filter(|part| shapes.sort_of(part) == sort && part.size() > 3) {
        for variable in part.walk().filter(is_variable) {
            let values =
                node.walk().filter(|value| shapes.sort_of(value) == shapes.sort_of(variable));
            let values = values.filter(|value| {
                part.walk().all(|inside| !inside.is(value)) && value.size() < part.size()
            });
            options.extend(values.map(|value| substitute(part, variable, value)));
        }
    }
    options
}

/// Its terms are small, so the recursion is shallow.
fn substitute(term: &Term, variable: &Term, value: &Term) -> Term {
    if term == variable {
        return value.clone();
    }
    term.with_children(term.children().map(|child| substitute(child, variable, value)).collect())
}
