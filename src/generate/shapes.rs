//! What a grammar alone says of a language's programs: the sort of each node, and how to make one.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::course::Dice;
use crate::definition::Definition;
use crate::source::{Span, deep};
use crate::syntax::{Grammar, Mode, Name, Part, Production, SortId, Symbol, Term};

/// Few, so that a name that is used has often been bound or set.
const NAMES: [&str; 3] = ["x", "y", "z"];

pub struct Shapes {
    definition: Arc<Definition>,
    /// The productions that programs are written with, and the height of the lowest term that each makes.
    usable: Vec<(usize, usize)>,
    sorts: FxHashMap<Name, SortId>,
}

impl Shapes {
    pub fn new(definition: &Arc<Definition>) -> Shapes {
        let grammar = definition.grammar();
        let mut shapes =
            Shapes { definition: definition.clone(), usable: vec![], sorts: FxHashMap::default() };
        let mut waiting = reachable(grammar);
        for height in 1.. {
            let is_made =
                |sort| sort <= Grammar::NUMBERS || shapes.productions(sort).next().is_some();
            let is_ready = |at: &mut usize| needed_sorts(&grammar.productions[*at]).all(is_made);
            let ready: Vec<usize> = waiting.extract_if(.., is_ready).collect();
            if ready.is_empty() {
                break;
            }
            shapes.usable.extend(ready.into_iter().map(|at| (at, height)));
        }
        for production in shapes.usable.iter().map(|(at, _)| &grammar.productions[*at]) {
            if let Some(constructor) = production.constructor().filter(|name| name.as_str() != "()")
            {
                shapes.sorts.entry(constructor.clone()).or_insert(production.sort);
            }
        }
        shapes
    }

    /// The usable productions of a sort with their heights, the lowest first.
    fn productions(&self, sort: SortId) -> impl Iterator<Item = (&Production, usize)> {
        let all = &self.definition.grammar().productions;
        self.usable
            .iter()
            .map(|&(at, height)| (&all[at], height))
            .filter(move |(own, _)| own.sort == sort)
    }

    /// The productions whose constructor the `base` grammar lacks in programs, or has with other children.
    pub fn added_to(&self, base: Option<&Shapes>) -> Vec<&Production> {
        let is_inherited = |own: &Production| {
            let is_alike = |old: &Production| {
                old.constructor() == own.constructor()
                    && old.children().count() == own.children().count()
            };
            base.is_some_and(|base| base.all().any(is_alike))
        };
        self.all()
            .filter(|own| {
                own.constructor().is_some_and(|name| name.as_str() != "()") && !is_inherited(own)
            })
            .collect()
    }

    fn all(&self) -> impl Iterator<Item = &Production> {
        self.usable.iter().map(|(at, _)| &self.definition.grammar().productions[*at])
    }

    /// The sort of a node. Lists, tuples, names and numbers have none.
    pub fn sort_of(&self, term: &Term) -> Option<SortId> {
        match term.kind() {
            crate::syntax::Kind::Node(constructor, _) => self.sorts.get(constructor).copied(),
            _ => None,
        }
    }

    /// The constants of a sort, such as `0`, `true` and `skip`.
    pub fn leaves(&self, sort: SortId) -> Vec<Term> {
        self.leaves_below(sort, usize::MAX)
    }

    fn leaves_below(&self, sort: SortId, ceiling: usize) -> Vec<Term> {
        if sort == Grammar::NUMBERS {
            let negative = self.definition.grammar().lexical.negative.map(|_| -1);
            return [0, 1, 2].into_iter().chain(negative).map(Term::int).collect();
        }
        let make = |(production, height): (&Production, usize)| {
            let build = |children: &[Term]| production.template.build(children, Span::NONE);
            match production.children().map(|symbol| &symbol.part).collect::<Vec<_>>()[..] {
                [] => vec![build(&[])],
                [Part::Child(slot)] if slot.sort != sort => self
                    .leaves_below(slot.sort, height)
                    .into_iter()
                    .map(|leaf| build(&[leaf]))
                    .collect(),
                [Part::List { at_least: 0, .. }] => vec![build(&[Term::list([])])],
                _ => Vec::new(),
            }
        };
        self.productions(sort).filter(|(_, height)| *height < ceiling).flat_map(make).collect()
    }

    /// A random term of a sort and of about a size.
    pub fn random(&self, sort: SortId, size: usize, dice: &mut Dice) -> Option<Term> {
        match sort {
            Grammar::NAMES => {
                return Some(Term::name(if dice.chance(50) { NAMES[0] } else { dice.pick(NAMES) }));
            }
            Grammar::NUMBERS => return Some(Term::int(dice.natural())),
            _ => {}
        }
        let is_allowed = |own: &Production| {
            own.constructor().is_none_or(|name| dice.allows(&name.to_lowercase()))
        };
        let choices: Vec<_> = self.productions(sort).filter(|(own, _)| is_allowed(own)).collect();
        let lowest = self.productions(sort).next()?.1;
        let suits = |(_, height): &&(&Production, usize)| (*height == lowest) == (size <= 2);
        let suited: Vec<_> = choices.iter().filter(suits).copied().collect();
        // Only the lowest productions are sure to end.
        let (production, _) =
            dice.any(&suited).or_else(|| dice.any(&choices).filter(|_| size > 2))?;
        deep(|| {
            self.fill(production, size, dice, &mut |sort, size, dice| self.random(sort, size, dice))
        })
    }

    /// A production's term, with the children that `child` gives for each sort and size.
    fn fill(
        &self,
        production: &Production,
        size: usize,
        dice: &mut Dice,
        child: &mut Child,
    ) -> Option<Term> {
        let is_tree =
            |symbol: &&Symbol| symbol.slot().is_some_and(|slot| slot.sort > Grammar::NUMBERS);
        let share = size.saturating_sub(1) / production.children().filter(is_tree).count().max(1);
        let mut make = |symbol: &Symbol| match symbol.part {
            Part::Child(slot) => child(slot.sort, dice.between(share / 2, share), dice),
            Part::List { slot, at_least, .. } => {
                let count = at_least + if share > 2 { dice.between(0, 2) } else { 0 };
                let items = (0..count).map(|_| child(slot.sort, share / count, dice));
                items.collect::<Option<Vec<_>>>().map(Term::list)
            }
            Part::Text => Some(Term::name(dice.pick(NAMES))),
            _ => None,
        };
        let children = production.children().map(&mut make).collect::<Option<Vec<_>>>()?;
        Some(production.template.build(&children, Span::NONE))
    }

    /// A program with one of its nodes replaced by a use of `production`, one of those `added`.
    pub fn graft(
        &self,
        program: &Term,
        production: &Production,
        added: &[&Production],
        dice: &mut Dice,
    ) -> Option<Term> {
        let nodes: Vec<&Term> = program.walk().collect();
        let sort_of =
            |term: &Term| term.as_name().map(|_| Grammar::NAMES).or_else(|| self.sort_of(term));
        let places = |sort| {
            (0..nodes.len()).filter(|&at| sort_of(nodes[at]) == Some(sort)).collect::<Vec<_>>()
        };
        let place = dice.any(&places(production.sort))?;
        // The replaced node fits where it was, and the program's other small parts are often in scope there.
        let mut old = |sort, size, dice: &mut Dice| match dice.between(1, 10) {
            1..=5 if sort == production.sort => Some(nodes[place].clone()),
            1..=8
                if let Some(at) = dice.any(&places(sort)).filter(|&at| nodes[at].size() <= 12) =>
            {
                Some(nodes[at].clone())
            }
            _ => self.random(sort, size, dice),
        };
        // A form that takes a value apart needs another new form in it, the one that builds the value.
        let mut child = |sort, size, dice: &mut Dice| match dice.any(added) {
            Some(inner) if inner.sort == sort && dice.chance(40) => {
                self.fill(inner, size, dice, &mut old)
            }
            _ => old(sort, size, dice),
        };
        Some(replace(program, place, self.fill(production, 12, dice, &mut child)?))
    }
}

type Child<'a> = dyn FnMut(SortId, usize, &mut Dice) -> Option<Term> + 'a;

/// The sorts that a production can't do without.
fn needed_sorts(production: &Production) -> impl Iterator<Item = SortId> {
    production
        .children()
        .filter(|symbol| !symbol.is_optional())
        .filter_map(|symbol| Some(symbol.slot()?.sort))
}

/// The productions that the printer writes a program with.
fn reachable(grammar: &Grammar) -> Vec<usize> {
    let mut sorts = vec![grammar.start];
    let mut found = Vec::new();
    let mut next = 0;
    while let Some(&sort) = sorts.get(next) {
        next += 1;
        for (at, own) in grammar.productions.iter().enumerate() {
            let is_written = own.printed && !own.groups && own.scope.includes(Mode::Program);
            if own.sort == sort && sort > Grammar::NUMBERS && is_written {
                found.push(at);
                for slot in own.children().filter_map(Symbol::slot) {
                    sorts.extend((!sorts.contains(&slot.sort)).then_some(slot.sort));
                }
            }
        }
    }
    found
}

/// A term with `new` in place of the node that [`Term::walk`] gives at a position.
pub fn replace(term: &Term, position: usize, new: Term) -> Term {
    fn visit(term: &Term, left: &mut usize, new: &Term) -> Option<Term> {
        if *left == 0 {
            return Some(new.clone());
        }
        *left -= 1;
        let mut below = term.children().enumerate();
        let (at, changed) =
            below.find_map(|(at, child)| Some((at, deep(|| visit(child, left, new))?)))?;
        let mut children: Vec<Term> = term.children().cloned().collect();
        children[at] = changed;
        Some(term.with_children(children))
    }
    visit(term, &mut { position }, &new).unwrap_or_else(|| term.clone())
}
