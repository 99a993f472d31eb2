//! The tasks that can be done in several ways, all of which are known.

use rustc_hash::FxHashSet;

use super::Application;
use super::conditions::{has_length, mentions};
use super::labels::subterms;
use super::store::variables_of;
use super::task::{self, *};
use crate::rules::collection::{self, extended, is_shaped, spine};
use crate::rules::pattern::Range;
use crate::rules::solver::{Solver, Stop};
use crate::rules::substitute::fresh_name;
use crate::rules::{Semantics, form};
use crate::source::deep;
use crate::syntax::map_syntax::WITH;
use crate::syntax::{Grammar, Name, Production, SortKind, Term};

/// Each way is the tasks that then take the place of the one.
pub type Ways = Vec<Vec<Term>>;

/// A set with more items than this is not split in every way.
const MAX_SPLIT: usize = 16;

impl Application<'_> {
    pub(super) fn choices(
        &mut self,
        task: &Term,
        solver: &mut Solver,
    ) -> Result<Option<Ways>, Stop> {
        if matches!(task.constructor(), REPEAT | NEVER | TRUTH | ALWAYS | IN_SUBSET) {
            return Ok(None);
        }
        let parts = self.store.resolve_all(task.args());
        let ways = match (task.constructor(), &parts[..]) {
            (EITHER, both) => both.iter().map(|tasks| tasks.items().cloned().collect()).collect(),
            (APPEND, [whole, front, back]) if has_length(whole) => {
                solver.spend(whole.items().count().pow(2) / 8)?;
                splits(whole, front, back)
            }
            (PICK, [members, families, place @ ..]) if families.items().all(has_length) => {
                picks(members, families, place.first())
            }
            (DECOMPOSE, [whole, context, part, subset]) if !whole.is_open() => {
                let mut found = Vec::new();
                self.decompose(
                    whole,
                    part,
                    task::number(subset),
                    &mut Vec::new(),
                    &mut found,
                    solver,
                )?;
                found
                    .iter()
                    .map(|(own, inner)| vec![unify(context, own), unify(part, inner)])
                    .collect()
            }
            (form::MEMBER, [item, all]) if is_shaped(all) => {
                solver.is_whole(all);
                visible(self.semantics, all).iter().map(|own| vec![unify(item, own)]).collect()
            }
            (form::IN_DOMAIN, [key, map]) if is_shaped(map) => {
                solver.is_whole(map);
                let entries = visible(self.semantics, map);
                entries
                    .iter()
                    .filter_map(collection::as_entry)
                    .map(|it| vec![unify(key, it.0)])
                    .collect()
            }
            (form::PERMUTATION, [a, b]) => return Ok(self.permutations(a, b)),
            (task::FRESH | NEW_KEY, [key, stem, avoided])
                if task.constructor() == task::FRESH || is_shaped(avoided) =>
            {
                self.new_names(task, key, stem, avoided)
            }
            (IS, [result, operation]) if result.as_variable().is_none() && is_shaped(result) => {
                return Ok(taken_apart(result, operation));
            }
            _ => return Ok(None),
        };
        Ok(Some(ways))
    }

    /// Each context of a subset with a part that may be `wanted` in its hole, outermost and leftmost first.
    fn decompose<'t>(
        &mut self,
        term: &'t Term,
        wanted: &Term,
        subset: usize,
        path: &mut Vec<(&'t Term, usize)>,
        found: &mut Vec<(Term, Term)>,
        solver: &mut Solver,
    ) -> Result<(), Stop> {
        solver.spend(1)?;
        let start = self.store.checkpoint();
        let doubts = solver.doubts;
        let fits = !term.constructor().is_empty() && self.store.unify(wanted, term, solver)?;
        self.store.go_back(start);
        if fits || solver.doubts > doubts {
            solver.spend(path.len())?;
            let context = path.iter().rfold(Term::node(form::HOLE, []), |inner, (outer, at)| {
                let mut parts: Vec<Term> = outer.children().cloned().collect();
                parts[*at] = inner;
                outer.with_children(parts)
            });
            match self.semantics.is_in(Range::Subset(subset), &context) {
                true => found.push((context, term.clone())),
                false => solver.doubts = doubts,
            }
        }

        for (at, part) in term.children().enumerate() {
            if term.is_list() || self.semantics.may_hold_hole(term, at) {
                path.push((term, at));
                deep(|| self.decompose(part, wanted, subset, path, found, solver))?;
                path.pop();
            }
        }
        Ok(())
    }

    /// Takes the first item of a list whose length is known from each place in the other.
    fn permutations(&mut self, a: &Term, b: &Term) -> Option<Ways> {
        for (known, other) in [(a, b), (b, a)] {
            if let Some(list) = known.args().iter().find(|part| part.is_list()) {
                let own = self.store.fresh(self.semantics.signature().program, true);
                let change = |part: &Term| if part.is(list) { own.clone() } else { part.clone() };
                let rest = Term::node(form::PERMUTATION, [list.clone(), own.clone()]);
                return Some(vec![vec![unify(other, &known.map_parts(change)), rest]]);
            }
            if known.is_list() && has_length(known) {
                let items = spine(known).1;
                if items.is_empty() {
                    return Some(vec![vec![unify(other, known)]]);
                }
                let rest = self.store.fresh(self.semantics.signature().program, true);
                let first = |at: usize| {
                    let others = Term::list([&items[..at], &items[at + 1..]].concat());
                    let chosen = unify(other, &rest.clone().prepend([items[at].clone()]));
                    vec![chosen, Term::node(form::PERMUTATION, [others, rest.clone()])]
                };
                return Some((0..items.len()).map(first).collect());
            }
        }
        None
    }

    /// A name that only the question's outputs have may be the one that is meant. Any other does as well as the next.
    fn new_names(&mut self, task: &Term, key: &Term, stem: &Term, avoided: &Term) -> Ways {
        let grammar = self.semantics.grammar();
        let Some(open) = variables_of([key]).into_iter().next() else { return Vec::new() };
        let question = self.question.unwrap_or(self.goal);
        let asked =
            Term::list(self.store.resolve_all(&self.goal.parts)).prepend(question.parts.to_vec());
        let inputs = Term::list(question.inputs(self.semantics).to_vec());
        let is_new = |term: &Term| !mentions(avoided, term) && !mentions(&inputs, term);

        let values = match open.as_variable().map(|it| usize::from(it.sort)) {
            Some(sort) if grammar.sorts[sort].kind == SortKind::Name => {
                let mut names = subterms(&question.parts);
                names.retain(|it| it.as_name().is_some() && is_new(it));
                let stem = stem.as_name().map_or("x", |name| name.as_str());
                let plain = Some(Term::name(stem)).filter(|it| is_new(it) && !mentions(&asked, it));
                names.push(plain.unwrap_or_else(|| fresh_name(grammar, stem, [avoided, &asked])));
                names
            }
            Some(Grammar::NUMBERS) => {
                let keys = spine(avoided).1;
                let keys =
                    Term::list(keys.iter().filter_map(collection::as_entry).map(|it| it.0.clone()));
                let mut numbers: Vec<Term> =
                    (0..).map(Term::int).find(|it| !mentions(&keys, it)).into_iter().collect();
                let written = subterms(&question.parts[question.inputs(self.semantics).len()..]);
                let others =
                    written.into_iter().filter(|it| it.as_int().is_some() && !mentions(&keys, it));
                numbers.extend(others.filter(|it| *it != numbers[0]).collect::<Vec<_>>());
                numbers
            }
            _ => {
                let is_flat = |shape: &Term| {
                    let is_leaf = |it: &Term| {
                        it.as_variable().is_some_and(|it| {
                            matches!(
                                grammar.sorts[usize::from(it.sort)].kind,
                                SortKind::Name | SortKind::Number
                            )
                        })
                    };
                    variables_of([shape]).iter().all(is_leaf)
                };
                self.shapes(&open).into_iter().filter(is_flat).collect()
            }
        };
        values.iter().map(|value| vec![unify(&open, value), task.clone()]).collect()
    }
}

/// The longest front comes first, as it does in the solver.
fn splits(whole: &Term, front: &Term, back: &Term) -> Ways {
    let items = spine(whole).1;
    let fixed = back.items().count();
    let longest = items.len().checked_sub(fixed);
    let shortest = if has_length(back) { longest.unwrap_or(0) } else { 0 };
    let split = |at: usize| {
        let [before, after] = [&items[..at], &items[at..]].map(|part| Term::list(part.to_vec()));
        vec![unify(back, &after), unify(front, &before)]
    };
    longest.map_or(Vec::new(), |longest| (shortest..=longest).rev().map(split).collect())
}

fn picks(members: &Term, families: &Term, place: Option<&Term>) -> Ways {
    let families: Vec<Vec<Term>> = families.items().map(|family| spine(family).1).collect();
    let at = |index: usize| {
        let picked = members.items().zip(&families).map(|(it, all)| unify(it, &all[index]));
        picked.chain(place.map(|place| unify(place, &Term::int(index + 1)))).collect()
    };
    (0..families.iter().map(Vec::len).min().unwrap_or(0)).map(at).collect()
}

/// The items of a collection, but for the bindings of a context that a later one hides.
fn visible(semantics: &Semantics, all: &Term) -> Vec<Term> {
    let mut items = spine(all).1;
    if all.constructor() == form::THEN {
        let mut seen = FxHashSet::default();
        items.reverse();
        items.retain(|item| {
            !is_binding(semantics, item)
                || seen.insert((Name::new(item.constructor()), item.args()[0].clone()))
        });
        items.reverse();
    }
    items
}

/// Whether an item gives a name something, as `x:T` and `X <: T` do. A formula among hypotheses does not.
fn is_binding(semantics: &Semantics, item: &Term) -> bool {
    let is_judged = |sort: usize| {
        semantics
            .signature()
            .judgements
            .iter()
            .any(|it| it.inputs.contains(&sort) || it.outputs.contains(&sort))
    };
    let builds =
        |it: &&Production| it.constructor().is_some_and(|name| name.as_str() == item.constructor());
    match item.args() {
        _ if collection::as_entry(item).is_some() => true,
        [name, _, ..] if name.as_name().is_some() => semantics
            .grammar()
            .productions
            .iter()
            .find(builds)
            .is_some_and(|it| !is_judged(it.sort)),
        _ => false,
    }
}

/// The ways in which a known map, set or context is what an operation gives, as in the pattern `Γ, x:T`.
fn taken_apart(result: &Term, operation: &Term) -> Option<Ways> {
    let (base, items) = spine(result);
    let joint = result.constructor();
    let rebuilt = |items: Vec<Term>| match result.as_map() {
        Some(map) => {
            let entries = items.iter().filter_map(collection::as_entry);
            Term::map(entries.fold(map.emptied(), |map, (key, value)| map.with(key, value)))
        }
        None => extended(base, joint, items),
    };
    let without = |at: usize| rebuilt([&items[..at], &items[at + 1..]].concat());
    // What is added may have been there before.
    let one_of = |rest: &Term, item: &Term| {
        let way = |at: usize, before: &Term| vec![unify(item, &items[at]), unify(rest, before)];
        let fewer = (0..items.len()).rev().map(|at| way(at, &without(at)));
        fewer.chain((0..items.len()).rev().map(|at| way(at, result))).collect()
    };

    Some(match operation.parts() {
        (form::AMONG, [rest, item]) => one_of(rest, item),
        (WITH, [map, entries]) if result.as_map().is_some() => match &spine(entries).1[..] {
            [entry] if map.as_variable().is_some() => one_of(map, entry),
            [entry] => {
                let (key, _) = collection::as_entry(entry).filter(|it| it.0.is_open())?;
                let again = Term::node(IS, [result.clone(), operation.clone()]);
                let keys = items.iter().filter_map(collection::as_entry).map(|it| it.0);
                keys.map(|own| vec![unify(key, own), again.clone()]).collect::<Ways>()
            }
            _ => return None,
        },
        (form::CONCATENATE, [left, right]) if joint == form::AMONG && items.len() <= MAX_SPLIT => {
            let part = |mask: usize| {
                let chosen = items.iter().enumerate().filter(|(at, _)| mask >> at & 1 == 1);
                chosen.map(|(_, item)| item.clone()).collect::<Vec<_>>()
            };
            let way = |mask: usize| {
                let back = extended(&collection::nothing(), joint, part(mask));
                vec![unify(right, &back), unify(left, &rebuilt(part(!mask)))]
            };
            (0..1usize << items.len()).map(way).collect()
        }
        (form::CONCATENATE, [left, right]) if matches!(joint, form::THEN | form::NOTHING) => {
            let way = |at: usize| {
                let back = extended(&collection::nothing(), joint, items[at..].to_vec());
                vec![unify(right, &back), unify(left, &rebuilt(items[..at].to_vec()))]
            };
            (0..=items.len()).rev().map(way).collect()
        }
        _ => return None,
    })
}
