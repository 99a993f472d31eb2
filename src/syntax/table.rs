//! A grammar compiled for the parser: plain rules with no empty right side, and their lookaheads.
//!
//! Precedence needs no chain of sorts, since each slot names the loosest level that it takes.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::bits::Bits;
use super::lexicon::{Lexicon, kind};
use super::range::RANGE;
use super::{
    Grammar, Mode, Part, Production, Separator, Slot, SortId, Symbol, Term, UnknownNames, cost,
    level,
};
use crate::source::Span;

pub struct Table {
    pub lexicon: Lexicon,
    pub rules: Vec<TableRule>,
    /// Each place in each rule. A rule's dots are consecutive.
    pub dots: Vec<Dot>,
    pub slots: Vec<SlotFacts>,
    /// For each kind of token, the rules that start with it.
    pub starting_with: Vec<Vec<usize>>,
    /// For each sort that a whole text can be, the rule that reads one.
    pub goals: FxHashMap<SortId, usize>,
    /// For each open production, the tokens that its last operand would take.
    greedy: FxHashMap<usize, Bits>,
    slot_ids: FxHashMap<Slot, usize>,
    /// For each sort that stands for a list, the sort of its elements. Lists are numbered after the grammar's sorts.
    pub elements: FxHashMap<SortId, SortId>,
    /// For each sort that can be written as nothing, the term that this means.
    pub empties: FxHashMap<SortId, Term>,
    /// The rules that are one slot and nothing else: their sort, and the slot's.
    injections: Vec<(SortId, SortId)>,
}

pub struct TableRule {
    pub sort: SortId,
    pub level: u8,
    pub right: Vec<Next>,
    pub action: Action,
    pub first_dot: usize,
    /// The rules that start with a slot that this one fits.
    pub parents: Vec<usize>,
    /// Of two readings, the cheaper is taken.
    pub cost: u64,
    /// The names that it can start with, if it reads an unknown.
    pub unknown: Option<Box<UnknownNames>>,
}

impl TableRule {
    pub fn is_fallback(&self) -> bool {
        self.cost >= cost::FALLBACK
    }
}

#[derive(Clone)]
pub enum Next {
    /// A keyword or symbol: the kinds of its spellings, the usual one first.
    ///
    /// A word that is not reserved has the kind of names, and takes only the name that is spelled like it.
    Token(Bits, usize),
    /// A name, a number or a stand-in, which gives a child.
    Leaf(usize),
    Slot(usize),
}

#[derive(Clone)]
pub enum Action {
    /// Builds a production's tree. `present` tells, for each of its children, whether the rule has it.
    Build {
        production: usize,
        present: Vec<bool>,
    },
    /// Makes a list, last element first, out of elements, or out of such a list and one more.
    List {
        extends: bool,
    },
    /// Like `List`, where the last element has a range.
    Family {
        extends: bool,
    },
    Goal,
}

pub struct Dot {
    pub rule: usize,
    pub at: usize,
    /// The tokens that can come next. An item is not even made unless one of them does.
    pub lookahead: Bits,
}

pub struct SlotFacts {
    pub slot: Slot,
    pub first: Bits,
    /// The rules that can start where this slot is awaited.
    pub predicts: Bits,
    fitting: Vec<usize>,
}

const GOAL: SortId = SortId::MAX;
/// Each child that may be empty doubles a production's rules. Past this many, it must be written.
const MAX_VARIANTS: usize = 64;

impl Table {
    pub fn new(grammar: &Grammar, mode: Mode) -> Table {
        let mut table = Table {
            lexicon: Lexicon::new(&grammar.lexical, mode),
            rules: Vec::new(),
            dots: Vec::new(),
            slots: Vec::new(),
            starting_with: Vec::new(),
            goals: FxHashMap::default(),
            greedy: FxHashMap::default(),
            slot_ids: FxHashMap::default(),
            elements: FxHashMap::default(),
            empties: empties(grammar, mode),
            injections: Vec::new(),
        };
        let used = used_sorts(grammar, mode);
        // Fallbacks come last, so that they know which tokens the language has.
        for fallback in [false, true] {
            for (at, production) in grammar.productions.iter().enumerate() {
                if production.is_fallback() == fallback
                    && production.scope.includes(mode)
                    && used.contains(production.sort)
                {
                    table.add_production(grammar, at, production);
                }
            }
        }
        let lists = grammar.sorts.len()..grammar.sorts.len() + table.elements.len();
        for sort in used.members().chain(lists.filter(|_| mode == Mode::Program)) {
            let whole = table.slot(Slot { sort, level: 0 });
            table.goals.insert(sort, table.rules.len());
            table.add_rule(GOAL, 0, vec![whole], Action::Goal, 0);
        }
        for mistake in grammar.mistakes.iter().filter(|_| mode == Mode::Program) {
            if !table.lexicon.is_keyword_shaped(&mistake.written) {
                table.lexicon.add_spelling(&mistake.written);
            }
        }
        table.admit_twins();
        table.find_firsts();
        table.find_greedy(grammar);
        table.find_lookaheads();
        table
    }

    fn slot(&mut self, slot: Slot) -> Next {
        Next::Slot(*self.slot_ids.entry(slot).or_insert_with(|| {
            self.slots.push(SlotFacts {
                slot,
                first: Bits::default(),
                predicts: Bits::default(),
                fitting: vec![],
            });
            self.slots.len() - 1
        }))
    }

    fn token(&mut self, text: &str, other: Option<&str>) -> Next {
        let mut kinds = self.lexicon.add(text);
        if let Some(other) = other {
            kinds.absorb(&self.lexicon.add(other));
        }
        Next::Token(kinds, self.lexicon.kind_of(text).unwrap_or(kind::UNKNOWN))
    }

    fn add_rule(&mut self, sort: SortId, level: u8, right: Vec<Next>, action: Action, cost: u64) {
        let rule = self.rules.len();
        let first_dot = self.dots.len();
        self.dots.extend((0..=right.len()).map(|at| Dot { rule, at, lookahead: Bits::default() }));
        self.rules.push(TableRule {
            sort,
            level,
            right,
            action,
            first_dot,
            parents: Vec::new(),
            cost,
            unknown: None,
        });
    }

    fn token_of(&mut self, grammar: &Grammar, production: &Production, text: &str) -> Next {
        if production.is_fallback() && self.lexicon.mode == Mode::Judgement {
            if self.lexicon.is_keyword_shaped(text) && self.lexicon.kind_of(text).is_none() {
                return Next::Token(Bits::of([kind::NAME]), self.lexicon.add_unreserved(text));
            }
            let kinds = self.lexicon.add_sparingly(text);
            return Next::Token(kinds, self.lexicon.kind_of(text).unwrap_or(kind::UNKNOWN));
        }
        let is_free = || !grammar.has_token("\\") && !self.lexicon.starts_name('\\');
        let typed = (text == "λ" && is_free()).then_some("\\");
        self.token(text, typed)
    }

    /// Notes that a term of sort `outer` may be just one of sort `inner`, unless that would be circular.
    fn admit_injection(&mut self, outer: SortId, inner: SortId) -> bool {
        let mut reached = vec![inner];
        let mut next = 0;
        while let Some(&sort) = reached.get(next) {
            for &(_, found) in self.injections.iter().filter(|(from, _)| *from == sort) {
                reached.extend((!reached.contains(&found)).then_some(found));
            }
            next += 1;
        }
        let is_sound = !reached.contains(&outer);
        self.injections.extend(is_sound.then_some((outer, inner)));
        is_sound
    }

    /// Adds a rule for each way to take or leave the production's optional parts.
    fn add_production(&mut self, grammar: &Grammar, at: usize, production: &Production) {
        let mut variants: Vec<(Vec<Next>, Vec<bool>)> = vec![Default::default()];
        for (position, symbol) in production.symbols.iter().enumerate() {
            let mut ways: Vec<Vec<Next>> = match &symbol.part {
                Part::Token { .. } => vec![vec![self.token_of(grammar, production, &symbol.text)]],
                Part::Child(slot) => vec![vec![self.slot(*slot)]],
                Part::List { slot, separator, at_least } => {
                    self.add_list(grammar, *slot, separator, *at_least)
                }
                Part::Name | Part::Unknown(_) => vec![vec![Next::Leaf(kind::NAME)]],
                Part::Text => vec![vec![Next::Leaf(kind::STRING)]],
                Part::Number => vec![vec![Next::Leaf(kind::NUMBER)]],
                Part::Stand => vec![vec![Next::Leaf(kind::STAND)]],
            };
            let may_be_empty = production.omits
                && variants.len() < MAX_VARIANTS
                && empty_child(&self.empties, symbol).is_some();
            ways.extend((symbol.is_optional() || may_be_empty).then(Vec::new));
            let is_sign = symbol.text.chars().eq(grammar.lexical.negative);
            self.lexicon.sign_is_infix |= is_sign
                && position == 1
                && production.symbols[0].is_child()
                && production.sort != Grammar::NUMBERS;
            add_ways(&mut variants, &ways, symbol.is_child());
        }
        for (right, present) in variants.into_iter().filter(|(right, _)| !right.is_empty()) {
            if let [Next::Token(kinds, _)] = &right[..]
                && production.constructs
                && grammar.lexical.is_verbatim
            {
                self.lexicon.constants.absorb(kinds);
            }
            if let [Next::Slot(only)] = right[..]
                && !self.admit_injection(production.sort, self.slots[only].slot.sort)
            {
                continue;
            }

            // In a rule, `n = m` compares numbers, and not the expressions that they also are.
            let injects =
                self.lexicon.mode != Mode::Program && matches!(right[..], [Next::Slot(_)]);
            // A constant that is not reserved would otherwise always be read as a variable.
            let is_constant =
                matches!(&right[..], [Next::Token(kinds, _)] if kinds.contains(kind::NAME));
            let cost = u64::from(injects)
                + cost::AVOIDED * u64::from(production.avoided)
                + if is_constant { 0 } else { production.cost };
            let action = Action::Build { production: at, present };
            self.add_rule(production.sort, production.level, right, action, cost);
            if let (Part::Unknown(names), Some(rule)) =
                (&production.symbols[0].part, self.rules.last_mut())
            {
                rule.unknown = Some(Box::new(names.clone()));
            }
        }
    }

    /// Adds a left-recursive sort for a list, and gives the ways to write the list.
    fn add_list(
        &mut self,
        grammar: &Grammar,
        slot: Slot,
        separator: &Option<Separator>,
        at_least: usize,
    ) -> Vec<Vec<Next>> {
        let sort = grammar.sorts.len() + self.elements.len();
        self.elements.insert(sort, slot.sort);
        if at_least < 2 {
            self.injections.push((sort, slot.sort));
        }
        let list = self.slot(Slot { sort, level: 0 });
        let element = self.slot(slot);
        let mark: Vec<Next> = separator
            .iter()
            .map(|separator| self.token(&separator.text, separator.other))
            .collect();
        let optional = separator.as_ref().is_some_and(|separator| separator.optional);
        let gaps: Vec<&[Next]> =
            [&mark[..]].into_iter().chain(optional.then_some(&[][..])).collect();
        let joined = |first: &Next, gap: &[Next]| {
            [std::slice::from_ref(first), gap, std::slice::from_ref(&element)].concat()
        };
        if at_least < 2 {
            self.add_rule(
                sort,
                level::ATOM,
                vec![element.clone()],
                Action::List { extends: false },
                0,
            );
        }
        for gap in gaps {
            if at_least >= 2 {
                self.add_rule(
                    sort,
                    level::ATOM,
                    joined(&element, gap),
                    Action::List { extends: false },
                    0,
                );
            }
            self.add_rule(sort, level::ATOM, joined(&list, gap), Action::List { extends: true }, 0);
        }
        if grammar.lexical.has_ranges && self.lexicon.mode == Mode::Rule {
            let range = self.token(RANGE, None);
            let first = vec![element.clone(), range.clone()];
            let later = [joined(&list, &mark), vec![range]].concat();
            self.add_rule(sort, level::ATOM, first, Action::Family { extends: false }, 0);
            self.add_rule(sort, level::ATOM, later, Action::Family { extends: true }, 0);
        }
        let trailing = optional.then(|| [std::slice::from_ref(&list), &mark].concat());
        [vec![list]].into_iter().chain(trailing).collect()
    }

    /// Lets `×` stand for `*` and the other way round, except in a sort that has both.
    fn admit_twins(&mut self) {
        for &(own, twin) in self.lexicon.twins() {
            let is_twin = |next: &Next| matches!(next, Next::Token(_, usual) if *usual == twin);
            let with_twin = self.rules.iter().filter(|rule| rule.right.iter().any(is_twin));
            let distinct = Bits::of(with_twin.map(|rule| rule.sort));

            let others = self
                .rules
                .iter_mut()
                .filter(|rule| rule.sort != GOAL && !distinct.contains(rule.sort));
            for next in others.flat_map(|rule| &mut rule.right) {
                match next {
                    Next::Token(kinds, _) if kinds.contains(own) => kinds.insert(twin),
                    _ => {}
                }
            }
        }
    }

    pub fn fits(&self, rule: usize, slot: usize) -> bool {
        let rule = &self.rules[rule];
        let slot = self.slots[slot].slot;
        rule.sort == slot.sort && rule.level >= slot.level
    }

    fn first_of(&self, next: &Next) -> Bits {
        match next {
            Next::Token(kinds, _) => kinds.clone(),
            Next::Leaf(kind) => Bits::of([*kind]),
            Next::Slot(slot) => self.slots[*slot].first.clone(),
        }
    }

    /// Works out what each slot can start with, as rules and as tokens.
    fn find_firsts(&mut self) {
        let mut by_sort: FxHashMap<SortId, Vec<usize>> = FxHashMap::default();
        for (at, rule) in self.rules.iter().enumerate() {
            by_sort.entry(rule.sort).or_default().push(at);
        }
        for slot in 0..self.slots.len() {
            let rules = by_sort.get(&self.slots[slot].slot.sort).into_iter().flatten().copied();
            self.slots[slot].fitting = rules.filter(|&rule| self.fits(rule, slot)).collect();
        }
        self.starting_with = vec![Vec::new(); self.lexicon.len()];
        for rule in 0..self.rules.len() {
            match &self.rules[rule].right[0] {
                &Next::Slot(slot) => {
                    self.slots[slot]
                        .fitting
                        .iter()
                        .for_each(|&child| self.rules[child].parents.push(rule));
                }
                token => self
                    .first_of(token)
                    .members()
                    .for_each(|kind| self.starting_with[kind].push(rule)),
            }
        }
        for slot in 0..self.slots.len() {
            (self.slots[slot].first, self.slots[slot].predicts) = self.starts(slot, true);
        }
    }

    /// The tokens and the rules that a slot can start with.
    fn starts(&self, slot: usize, with_fallbacks: bool) -> (Bits, Bits) {
        let mut first = Bits::default();
        let mut predicts = Bits::default();
        let mut seen = Bits::of([slot]);
        let mut pending = vec![slot];
        while let Some(inner) = pending.pop() {
            let fitting = self.slots[inner].fitting.iter();
            for &rule in fitting.filter(|&&rule| with_fallbacks || !self.rules[rule].is_fallback())
            {
                predicts.insert(rule);
                match &self.rules[rule].right[0] {
                    Next::Slot(next) if seen.contains(*next) => {}
                    Next::Slot(next) => {
                        seen.insert(*next);
                        pending.push(*next);
                    }
                    Next::Token(kinds, _) => _ = first.absorb(kinds),
                    Next::Leaf(kind) => first.insert(*kind),
                }
            }
        }
        (first, predicts)
    }

    /// Works out, for each open production, the tokens before which it must not end.
    fn find_greedy(&mut self, grammar: &Grammar) {
        for rule in &self.rules {
            let Action::Build { production, .. } = rule.action else { continue };
            if !grammar.productions[production].open {
                continue;
            }
            let mut tokens = Bits::default();
            let mut seen = Bits::default();
            let mut pending: Vec<&Next> = rule.right.last().into_iter().collect();
            while let Some(next) = pending.pop() {
                let &Next::Slot(slot) = next else { continue };
                if seen.contains(slot) {
                    continue;
                }
                seen.insert(slot);
                let fitting = self.slots[slot].fitting.iter().map(|&inner| &self.rules[inner]);
                for inner in fitting.filter(|inner| !inner.is_fallback()) {
                    if let [Next::Slot(first), second, ..] = &inner.right[..]
                        && self.slots[*first].slot.sort == inner.sort
                    {
                        tokens.absorb(&match second {
                            Next::Slot(second) => self.starts(*second, false).0,
                            token => self.first_of(token),
                        });
                    }
                    pending.extend(inner.right.last().filter(|_| inner.sort != rule.sort));
                }
            }
            self.greedy.entry(production).or_default().absorb(&tokens);
        }
    }

    /// Works out what can follow each rule. Ending a rule only before such a token keeps right recursion linear.
    fn find_lookaheads(&mut self) {
        let mut after_slot = vec![Bits::default(); self.slots.len()];
        for rule in &self.rules {
            for (at, next) in rule.right.iter().enumerate() {
                let first = self.first_of(next);
                if let Some(Next::Slot(before)) =
                    at.checked_sub(1).map(|before| &rule.right[before])
                {
                    after_slot[*before].absorb(&first);
                }
                self.dots[rule.first_dot + at].lookahead = first;
            }
        }
        let greedy: Vec<_> = (0..self.rules.len()).map(|rule| self.greedy_of(rule)).collect();
        let start = |rule: &TableRule| Bits::of((rule.sort == GOAL).then_some(kind::END));
        let mut follow: Vec<Bits> = self.rules.iter().map(start).collect();
        for (rule, follow) in self.rules.iter().zip(&follow) {
            if let Some(Next::Slot(last)) = rule.right.last() {
                after_slot[*last].absorb(follow);
            }
        }

        // What can follow a slot can follow its rules, and so the slots that those end in.
        let mut is_stale = vec![true; self.slots.len()];
        let mut stale: VecDeque<usize> = (0..self.slots.len()).collect();
        while let Some(slot) = stale.pop_front() {
            is_stale[slot] = false;
            let after = after_slot[slot].clone();
            for &rule in &self.slots[slot].fitting {
                let grew = match greedy[rule] {
                    Some(taken) => follow[rule].absorb(&after.without(taken)),
                    None => follow[rule].absorb(&after),
                };
                if let Some(&Next::Slot(last)) = self.rules[rule].right.last()
                    && grew
                    && after_slot[last].absorb(&follow[rule])
                    && !std::mem::replace(&mut is_stale[last], true)
                {
                    stale.push_back(last);
                }
            }
        }
        for (rule, follow) in self.rules.iter().zip(follow) {
            self.dots[rule.first_dot + rule.right.len()].lookahead = follow;
        }
    }

    fn greedy_of(&self, rule: usize) -> Option<&Bits> {
        match &self.rules[rule].action {
            Action::Build { production, .. } => self.greedy.get(production),
            _ => None,
        }
    }

    /// Whether an open production would take in a token that follows it.
    pub fn takes_token(&self, production: usize, token: &str) -> bool {
        self.greedy
            .get(&production)
            .zip(self.lexicon.kind_of(token))
            .is_some_and(|(taken, kind)| taken.contains(kind))
    }

    /// Whether any open production would take in a token of this kind.
    pub fn any_takes(&self, kind: usize) -> bool {
        self.greedy.values().any(|taken| taken.contains(kind))
    }

    /// Whether an open production could take in the start of a term that follows it.
    pub fn takes_slot(&self, production: usize, slot: Slot) -> bool {
        let taken = self.greedy.get(&production).zip(self.slot_ids.get(&slot));
        taken.is_some_and(|(taken, &slot)| taken.meets(&self.slots[slot].first))
    }
}

/// Makes each variant of a rule go on in each of the ways to write one more symbol.
fn add_ways(variants: &mut Vec<(Vec<Next>, Vec<bool>)>, ways: &[Vec<Next>], is_child: bool) {
    if ways.len() > 1 {
        let copies = variants.drain(..).flat_map(|variant| vec![variant; ways.len()]);
        *variants = copies.collect();
    }
    for ((right, present), way) in variants.iter_mut().zip(ways.iter().cycle()) {
        right.extend_from_slice(way);
        present.extend(is_child.then_some(!way.is_empty()));
    }
}

/// What a child means where it is written as nothing.
pub fn empty_child<'t>(empties: &'t FxHashMap<SortId, Term>, symbol: &Symbol) -> Option<&'t Term> {
    match symbol.part {
        Part::Child(slot) => empties.get(&slot.sort),
        _ => None,
    }
}

/// The sorts that can be written as nothing, each with the term that this means.
fn empties(grammar: &Grammar, mode: Mode) -> FxHashMap<SortId, Term> {
    let mut empties = FxHashMap::default();
    loop {
        let vanishes =
            |symbol: &Symbol| symbol.is_optional() || empty_child(&empties, symbol).is_some();
        let found = grammar.productions.iter().find(|production| {
            production.omits
                && production.scope.includes(mode)
                && production.symbols.iter().all(vanishes)
                && !empties.contains_key(&production.sort)
        });
        let Some(production) = found else { return empties };

        let child =
            |symbol| empty_child(&empties, symbol).cloned().unwrap_or_else(|| Term::list([]));
        let children: Vec<Term> = production.children().map(child).collect();
        empties.insert(production.sort, production.template.build(&children, Span::NONE));
    }
}

/// All sorts, or for programs those that the start reaches, so that no other keyword is reserved.
fn used_sorts(grammar: &Grammar, mode: Mode) -> Bits {
    if mode != Mode::Program {
        return Bits::of(0..grammar.sorts.len());
    }
    let mut used = Bits::of([grammar.start]);
    let mut pending = vec![grammar.start];
    while let Some(sort) = pending.pop() {
        let productions =
            grammar.productions.iter().filter(|p| p.sort == sort && p.scope.includes(mode));
        for slot in productions
            .flat_map(|production| &production.symbols)
            .filter_map(|symbol| symbol.slot())
        {
            if !used.contains(slot.sort) {
                used.insert(slot.sort);
                pending.push(slot.sort);
            }
        }
    }
    used
}
