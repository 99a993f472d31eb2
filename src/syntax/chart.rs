//! Earley's recogniser, with one token of lookahead.

use rustc_hash::FxHashMap;

use super::lexer::Token;
use super::lexicon::kind;
use super::table::{Next, Table};
use super::{Term, UnknownNames, Words};

pub const NONE: u32 = u32::MAX;

/// A rule read up to a dot, from the token `origin`.
#[derive(Clone, Copy)]
pub struct EarleyItem {
    pub dot: u32,
    pub origin: u32,
    pub way: Way,
}

/// How an item came about: the item before its dot moved, and the finished item that moved it, if any.
#[derive(Clone, Copy)]
pub struct Way {
    pub before: u32,
    pub child: u32,
}

pub enum Recognition {
    /// The item that is the whole text.
    Accepted(u32),
    /// The first token that no reading can take.
    Rejected(usize),
    /// The grammar is so ambiguous that reading on would take more than linear time.
    Exhausted(usize),
}

pub struct Chart<'a> {
    pub table: &'a Table,
    pub words: &'a dyn Words,
    pub tokens: Vec<Token>,
    pub items: Vec<EarleyItem>,
    /// The further ways of items that have several.
    pub other_ways: FxHashMap<u32, Vec<Way>>,
    goal: usize,
    /// Where the set before each token starts in `items`.
    sets: Vec<u32>,
    /// The rules that may start at each set, `width` words of bits to a set. They are never stored as items.
    predicted: Vec<u64>,
    width: usize,
    /// Finds the items of the newest set, once it is too large to search.
    index: FxHashMap<(u32, u32), u32>,
    fuel: isize,
}

const SMALL_SET: usize = 24;
const MAX_WAYS: usize = 16;

impl<'a> Chart<'a> {
    pub fn new(
        table: &'a Table,
        words: &'a dyn Words,
        tokens: Vec<Token>,
        goal: usize,
    ) -> Chart<'a> {
        let width = table.rules.len().div_ceil(64);
        let mut chart = Chart {
            table,
            words,
            fuel: 400 * tokens.len() as isize + 20_000_000,
            tokens,
            items: Vec::new(),
            other_ways: FxHashMap::default(),
            goal,
            sets: Vec::new(),
            predicted: Vec::new(),
            width,
            index: FxHashMap::default(),
        };
        chart.restart();
        chart
    }

    fn restart(&mut self) {
        let start = EarleyItem {
            dot: self.table.rules[self.goal].first_dot as u32,
            origin: 0,
            way: Way { before: NONE, child: NONE },
        };
        (self.items, self.sets, self.predicted) = (vec![start], vec![0], Vec::new());
        self.predict();
    }

    /// Reads from the token `from`, keeping the work done before it, and stops short of the token `until`.
    pub fn run(&mut self, from: usize, until: usize) -> Recognition {
        let last = self.tokens.len() - 1;
        for at in from..=last.min(until) {
            self.fill(at, true);
            if self.fuel < 0 {
                return Recognition::Exhausted(at);
            }
            if at == last
                && let Some(whole) = self.whole()
            {
                return Recognition::Accepted(whole);
            }
            if at == last || !self.set(at).any(|item| self.takes(item, at)) {
                return Recognition::Rejected(self.first_fault(at));
            }
        }
        Recognition::Rejected(until)
    }

    /// A stand-in of the wrong sort passes the lookahead, and is found out only when nothing takes it.
    fn first_fault(&self, at: usize) -> usize {
        let untaken =
            at > 0 && self.tokens[at - 1].kind == kind::STAND && !self.stand_was_taken(at - 1);
        at - usize::from(untaken)
    }

    fn stand_was_taken(&self, at: usize) -> bool {
        self.table.starting_with[kind::STAND].iter().any(|&rule| self.may_start(rule, at))
    }

    fn takes(&self, item: u32, at: usize) -> bool {
        let dot = &self.table.dots[self.items[item as usize].dot as usize];
        dot.lookahead.contains(self.tokens[at].kind)
            && self.next(item).is_some_and(|next| !self.is_other_word(next, at))
    }

    /// Whether a word that is not reserved is awaited, and the token is some other name.
    fn is_other_word(&self, next: &Next, at: usize) -> bool {
        let token = &self.tokens[at];
        let name = || token.term.as_ref().and_then(Term::as_name).map(|name| name.as_str());
        token.kind == kind::NAME
            && matches!(next, Next::Token(_, word) if name() != Some(self.table.lexicon.spelling(*word)))
    }

    /// The item, in the newest set, that reads all the text so far as the goal.
    pub fn whole(&self) -> Option<u32> {
        let done = self.table.rules[self.goal].first_dot as u32 + 1;
        self.set(self.sets.len() - 1).find(|&item| self.items[item as usize].dot == done)
    }

    pub fn set(&self, at: usize) -> std::ops::Range<u32> {
        self.sets[at]..self.sets.get(at + 1).copied().unwrap_or(self.items.len() as u32)
    }

    /// What an item awaits, unless it is finished.
    pub fn next(&self, item: u32) -> Option<&'a Next> {
        let dot = &self.table.dots[self.items[item as usize].dot as usize];
        self.table.rules[dot.rule].right.get(dot.at)
    }

    /// Makes the set before token `at` anew. Without `look`, it also holds what that token rules out.
    pub fn fill(&mut self, at: usize, look: bool) {
        if at == 0 {
            return self.restart();
        }
        if let Some(&start) = self.sets.get(at) {
            self.items.truncate(start as usize);
            self.sets.truncate(at);
            self.predicted.truncate(at * self.width);
        }
        let before = self.set(at - 1);
        self.sets.push(self.items.len() as u32);
        if !self.index.is_empty() {
            self.index = FxHashMap::default();
        }
        let ahead = look.then(|| self.tokens[at].kind);
        self.scan(at - 1, before, ahead);
        let mut item = self.sets[at];
        while (item as usize) < self.items.len() && self.fuel >= 0 {
            if self.next(item).is_none() {
                self.complete(item, ahead);
            }
            item += 1;
        }
        self.predict();
    }

    fn scan(&mut self, at: usize, set: std::ops::Range<u32>, ahead: Option<usize>) {
        let table = self.table;
        let kind = self.tokens[at].kind;
        for item in set {
            if matches!(self.next(item), Some(Next::Token(..) | Next::Leaf(_)))
                && self.takes(item, at)
            {
                let EarleyItem { dot, origin, .. } = self.items[item as usize];
                self.add(dot + 1, origin, Way { before: item, child: NONE }, ahead);
            }
        }
        for &rule in &table.starting_with[kind] {
            if self.may_start(rule, at) {
                self.add(
                    table.rules[rule].first_dot as u32 + 1,
                    at as u32,
                    Way { before: NONE, child: NONE },
                    ahead,
                );
            }
        }
    }

    fn is_predicted(&self, rule: usize, at: usize) -> bool {
        self.predicted[at * self.width + rule / 64] >> (rule % 64) & 1 == 1
    }

    fn may_start(&self, rule: usize, at: usize) -> bool {
        let token = &self.tokens[at];
        let sort = self.table.rules[rule].sort;
        let name = || token.term.as_ref().and_then(Term::as_name);
        let admits = |names: &UnknownNames| name().is_some_and(|name| names.admits(name));
        self.is_predicted(rule, at)
            && !self.is_other_word(&self.table.rules[rule].right[0], at)
            && self.table.rules[rule].unknown.as_deref().is_none_or(admits)
            && (token.kind != kind::STAND
                || token.term.as_ref().is_some_and(|word| self.words.meaning(word, sort).is_some()))
    }

    fn complete(&mut self, child: u32, ahead: Option<usize>) {
        let table = self.table;
        let EarleyItem { dot, origin, .. } = self.items[child as usize];
        let rule = table.dots[dot as usize].rule;
        let waiting = self.set(origin as usize);
        self.fuel -= waiting.len() as isize;
        for item in waiting {
            if matches!(self.next(item), Some(&Next::Slot(slot)) if table.fits(rule, slot)) {
                let EarleyItem { dot, origin, .. } = self.items[item as usize];
                self.add(dot + 1, origin, Way { before: item, child }, ahead);
            }
        }
        for &parent in &table.rules[rule].parents {
            if self.is_predicted(parent, origin as usize) {
                self.add(
                    table.rules[parent].first_dot as u32 + 1,
                    origin,
                    Way { before: NONE, child },
                    ahead,
                );
            }
        }
    }

    fn predict(&mut self) {
        let start = self.predicted.len();
        self.predicted.resize(start + self.width, 0);
        for item in self.set(self.sets.len() - 1) {
            if let Some(&Next::Slot(slot)) = self.next(item) {
                let rules = self.table.slots[slot].predicts.words();
                self.predicted[start..]
                    .iter_mut()
                    .zip(rules)
                    .for_each(|(word, more)| *word |= more);
            }
        }
    }

    fn add(&mut self, dot: u32, origin: u32, way: Way, ahead: Option<usize>) {
        if ahead.is_some_and(|kind| !self.table.dots[dot as usize].lookahead.contains(kind)) {
            return;
        }
        self.fuel -= 8;
        let start = self.sets[self.sets.len() - 1];
        let new = self.items.len() as u32;
        let small = &self.items[start as usize..self.items.len().min(start as usize + SMALL_SET)];
        let found = small.iter().position(|item| item.dot == dot && item.origin == origin);
        let item = match found {
            Some(at) => start + at as u32,
            None if small.len() < SMALL_SET => new,
            None => *self.index.entry((dot, origin)).or_insert(new),
        };
        if item == new {
            self.items.push(EarleyItem { dot, origin, way });
        } else {
            let ways = self.other_ways.entry(item).or_default();
            ways.extend((ways.len() < MAX_WAYS).then_some(way));
        }
    }
}
