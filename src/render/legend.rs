//! Names for long terms, and what each stands for.
//!
//! A definition holds no large term twice, so a legend grows with a term's size in memory and not on paper.

use std::cell::RefCell;
use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::line::{Line, SYMBOL, Style};
use super::names::FreshNames;
use super::{Format, RenderOptions};
use crate::rules::{Semantics, form};
use crate::source::{MAX_SOURCE_BYTES, deep};
use crate::syntax::map_syntax::WITH;
use crate::syntax::{Class, Grammar, Kind, Map, Printed, Printer, SortId, SortKind, Term, ascii};

/// A map of more nodes than this has a name wherever names are used: about four variables.
const LARGE_MAP: usize = 9;
/// A term of more nodes than this is not written twice in a definition.
const LARGE_TERM: usize = 24;
/// Where a definition is cut, and how many of them one line may bring. Outlines have neither limit.
const DEFINITION_BYTES: usize = 2000;
const DEFINITIONS_PER_LINE: usize = 200;
/// How many names are kept for use again, so that an endless trace stays in constant memory.
const REMEMBERED: usize = 100_000;
/// How many of the latest maps a new one is compared with, to be written as a change to one.
const RECENT_MAPS: usize = 8;
/// The constructor of [`stand_in`].
const NAMED: &str = "$named";

/// A term, as one of a sort.
pub type Key = (u128, SortId);
/// Prints something with a printer that it is given.
pub type Show<'a> = &'a dyn Fn(&Printer) -> Printed;
/// Says which terms to put a name for.
pub type Hide<'a> = &'a dyn Fn(&Term, Key) -> bool;

#[derive(Clone)]
pub struct LegendEntry {
    pub name: String,
    pub line: Line,
}

/// A line whose hidden terms may have no names yet.
pub struct Draft {
    pub line: Line,
    pub cut: bool,
    /// For each abbreviation in the line, in order, its term if it still needs a name.
    pub unnamed: Vec<Option<(Term, SortId)>>,
}

pub struct Legend<'a> {
    pub semantics: &'a Semantics,
    pub options: &'a RenderOptions,
    pub names: FreshNames,
    known: FxHashMap<Key, String>,
    /// The definitions not yet taken, each with the term that it writes out.
    definitions: Vec<(LegendEntry, Term, SortId)>,
    recent_maps: VecDeque<(Map, SortId, String)>,
    /// How many more definitions the current line may bring.
    fuel: usize,
    /// How many more bytes of definitions an outline may have, or 0 once it had to be cut.
    pub bytes_left: usize,
}

/// A term that prints as a name.
pub fn stand_in(name: &str) -> Term {
    Term::node(NAMED, [Term::meta(name)])
}

pub fn is_large_map(term: &Term) -> bool {
    term.as_map().is_some() && term.size() > LARGE_MAP
}

/// Moves each definition before the first that uses it.
fn in_order_of_use(definitions: Vec<LegendEntry>) -> Vec<LegendEntry> {
    fn place(name: &str, waiting: &mut FxHashMap<String, Line>, placed: &mut Vec<LegendEntry>) {
        let Some((name, line)) = waiting.remove_entry(name) else { return };
        let used = line.0.iter().filter(|token| token.style == Style::Code(Class::Abbreviation));
        used.for_each(|token| deep(|| place(&token.text, waiting, placed)));
        placed.push(LegendEntry { name, line });
    }
    let names: Vec<String> = definitions.iter().map(|definition| definition.name.clone()).collect();
    let mut waiting =
        definitions.into_iter().map(|LegendEntry { name, line }| (name, line)).collect();
    let mut placed = Vec::new();
    names.iter().for_each(|name| place(name, &mut waiting, &mut placed));
    placed
}

impl<'a> Legend<'a> {
    pub fn new(
        semantics: &'a Semantics,
        options: &'a RenderOptions,
        names: FreshNames,
    ) -> Legend<'a> {
        Legend {
            semantics,
            options,
            names,
            known: FxHashMap::default(),
            definitions: Vec::new(),
            recent_maps: VecDeque::new(),
            fuel: 0,
            bytes_left: MAX_SOURCE_BYTES,
        }
    }

    /// An empty legend with other names, for a part of a document that may be out of view.
    pub fn branch(&self) -> Legend<'a> {
        Legend::new(self.semantics, self.options, self.names.clone())
    }

    pub fn knows(&self, key: Key) -> bool {
        self.known.contains_key(&key)
    }

    pub fn is_outline(&self) -> bool {
        self.options.format == Format::Outline
    }

    /// The definitions made since the last call, each after those that it uses.
    pub fn take(&mut self) -> Vec<LegendEntry> {
        let mut definitions = std::mem::take(&mut self.definitions);
        // A name that was given later may shorten an earlier definition.
        for (definition, written, sort) in definitions.iter_mut().rev().skip(1) {
            let show = |printer: &Printer| printer.print(written, *sort);
            let draft = self.draft(&show, self.definition_bytes(), &|term, key| {
                !term.is(written) && self.knows(key)
            });
            if !draft.cut {
                definition.line = draft.line;
            }
        }
        if self.known.len() > REMEMBERED {
            self.known.clear();
        }
        in_order_of_use(definitions.into_iter().map(|(definition, ..)| definition).collect())
    }

    fn definition_bytes(&self) -> usize {
        if self.is_outline() {
            MAX_SOURCE_BYTES
        } else {
            self.options.room(0).max(DEFINITION_BYTES)
        }
    }

    /// The sort to name a term as, unless it is only a piece of notation, for which a name could be misread.
    fn sort_to_name(&self, term: &Term, sort: SortId) -> Option<SortId> {
        let grammar = self.semantics.grammar();
        let is_map = |sort: &SortId| matches!(grammar.sorts[*sort].kind, SortKind::Map { .. });
        match (term.kind(), grammar.sorts[sort].kind) {
            (Kind::Map(_), SortKind::Map { .. }) => Some(sort),
            (Kind::Map(_), SortKind::Name) => (0..grammar.sorts.len()).find(is_map),
            (Kind::Int(_), _) => Some(Grammar::NUMBERS),
            (Kind::Node(name, _), _) if name.starts_with(['$', '(']) => None,
            (Kind::Node(..), SortKind::Tree) if !grammar.sorts[sort].metavariables.is_empty() => {
                Some(sort)
            }
            // The two sides of a condition are printed as names, whatever they are.
            (Kind::Node(name, _), SortKind::Name) => {
                let mut productions =
                    grammar.productions.iter().filter(|production| production.printed);
                productions
                    .find(|production| production.constructor() == Some(name))
                    .map(|found| found.sort)
            }
            _ => None,
        }
    }

    /// Prints up to `limit` bytes, and gives no new names.
    pub fn draft(&self, show: Show, limit: usize, hide: Hide) -> Draft {
        let unnamed = RefCell::new(Vec::new());
        let abbreviate = |term: &Term, sort: SortId| {
            if let (NAMED, [name]) = term.parts() {
                unnamed.borrow_mut().push(None);
                return name.as_meta().map(|name| name.to_string());
            }
            let key = (term.digest(), self.sort_to_name(term, sort)?);
            let known = hide(term, key).then(|| self.known.get(&key))?;
            unnamed.borrow_mut().push(known.is_none().then(|| (term.clone(), key.1)));
            Some(known.map_or("t00", String::as_str).to_string())
        };
        let printer = self.semantics.grammar().printer(limit);
        let printed =
            show(&Printer { ascii: self.options.ascii, abbreviate: Some(&abbreviate), ..printer });
        Draft { cut: printed.cut, line: printed.into(), unnamed: unnamed.into_inner() }
    }

    /// A draft with a name for each of its hidden terms.
    pub fn settle(&mut self, draft: Draft) -> Line {
        self.refuel();
        self.fill(draft)
    }

    /// A stand-in for a term, or for a whole side of a judgement.
    pub fn stand_in_for(&mut self, term: &Term, sort: SortId) -> Term {
        self.refuel();
        stand_in(&self.name(term, sort).unwrap_or_default())
    }

    fn refuel(&mut self) {
        self.fuel = if self.is_outline() { usize::MAX } else { DEFINITIONS_PER_LINE };
    }

    fn fill(&mut self, mut draft: Draft) -> Line {
        if draft.cut && self.is_outline() {
            self.bytes_left = 0;
        }
        let tokens =
            draft.line.0.iter_mut().filter(|token| token.style == Style::Code(Class::Abbreviation));
        for (token, unnamed) in tokens.zip(draft.unnamed) {
            let Some((term, sort)) = unnamed else { continue };
            match deep(|| self.name(&term, sort)) {
                Some(name) => token.text = name,
                None => {
                    (token.text, token.style) = (self.options.spell("…", "...").to_string(), SYMBOL)
                }
            }
        }
        draft.line
    }

    fn name(&mut self, term: &Term, sort: SortId) -> Option<String> {
        let key = (term.digest(), sort);
        if let Some(name) = self.known.get(&key) {
            return Some(name.clone());
        }
        self.fuel = self.fuel.checked_sub(1).filter(|_| self.bytes_left > 0)?;
        let (written, draft) = self.definition(term, sort);
        if self.is_outline() {
            self.bytes_left = self.bytes_left.saturating_sub(draft.line.text().len());
        }
        let line = self.fill(draft);
        let metavariable = self.semantics.grammar().sorts[sort].metavariables.first();
        let name = self
            .names
            .fresh(metavariable.filter(|_| term.constructor() != form::SIDE).map_or("t", |m| m));
        let name = if self.options.ascii { ascii(&name) } else { name };
        if let Some(map) = term.as_map() {
            self.recent_maps.truncate(RECENT_MAPS - 1);
            self.recent_maps.push_front((map.clone(), sort, name.clone()));
        }
        self.known.insert(key, name.clone());
        self.definitions.push((LegendEntry { name: name.clone(), line }, written, sort));
        Some(name)
    }

    /// The term to write out for a name, and its text.
    fn definition(&self, term: &Term, sort: SortId) -> (Term, Draft) {
        let whole = self.without_repeats(term, sort);
        let is_long =
            whole.cut || self.options.measure().line(&whole.line) > self.options.columns() * 3 / 4;
        match term
            .as_map()
            .filter(|_| is_long && is_large_map(term))
            .and_then(|map| self.as_change(map, sort))
        {
            Some(change) => (change.clone(), self.without_repeats(&change, sort)),
            None => (term.clone(), whole),
        }
    }

    fn without_repeats(&self, root: &Term, sort: SortId) -> Draft {
        let limit = self.definition_bytes();
        let show = |printer: &Printer| printer.print(root, sort);
        let is_named = |term: &Term, key| self.knows(key) || is_large_map(term);
        let seen = RefCell::new(FxHashSet::default());
        let repeated = RefCell::new(FxHashSet::default());
        let is_repeat = |term: &Term, key| {
            let again = term.size() > LARGE_TERM && !seen.borrow_mut().insert(key);
            repeated.borrow_mut().extend(again.then_some(key));
            again
        };
        let first = self.draft(&show, limit, &|term, key| {
            !term.is(root) && (is_named(term, key) || is_repeat(term, key))
        });
        let repeated = repeated.into_inner();
        if repeated.is_empty() {
            return first;
        }
        self.draft(&show, limit, &|term, key| {
            !term.is(root) && (is_named(term, key) || repeated.contains(&key))
        })
    }

    /// A map as a recent one with a few entries more, such as `[σ1|x:2]`.
    fn as_change(&self, map: &Map, sort: SortId) -> Option<Term> {
        let entries = map.entries();
        let change = |(base, _, name): &(Map, SortId, String)| {
            let changed: Vec<_> =
                entries.iter().filter(|(key, value)| base.get(key) != Some(value)).collect();
            let added = changed.iter().filter(|(key, _)| base.get(key).is_none()).count();
            let is_near = changed.len() * 2 <= entries.len() && !changed.is_empty();
            (is_near && base.entries().len() + added == entries.len())
                .then(|| (name.clone(), changed))
        };
        let bases = self
            .recent_maps
            .iter()
            .filter(|(base, own, _)| *own == sort && base.base() == map.base());
        let mut changes = bases.filter_map(change);
        let latest = changes.next()?;
        let (name, changed) = match latest.1.len() {
            1 => latest,
            _ => [latest].into_iter().chain(changes).min_by_key(|(_, changed)| changed.len())?,
        };
        let changed =
            changed.into_iter().map(|&(key, value)| Term::node("()", [key.clone(), value.clone()]));
        Some(Term::node(WITH, [stand_in(&name), Term::list(changed)]))
    }
}
