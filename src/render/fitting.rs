//! Chooses what to abbreviate, so that a judgement or a configuration is short and still shows what matters.

use rustc_hash::{FxHashMap, FxHashSet};

use super::legend::{Draft, Key, Legend, Show, is_large_map, stand_in};
use super::line::{Line, SYMBOL};
use crate::rules::{Derivation, JudgementKind, Neighbourhood, form};
use crate::syntax::{Printer, SortId, Term};

/// A term that is no wider than this gains nothing by a name.
const SHORT: usize = 11;
/// A state of two or three variables is easier to read than to look up.
const SHORT_MAP: usize = 18;
/// About how wide a name is.
const NAME: usize = 3;
/// No notation gets more nodes of a term than this into a column.
const NODES_PER_COLUMN: usize = 4;
/// How many of the terms around a redex are shown at most.
const SURROUNDINGS: usize = 64;
/// Stands for a term that is printed apart. No name is spelled like it.
const GAP: &str = "0gap";

/// How much a line may take.
#[derive(Clone, Copy)]
pub struct Room {
    /// Terms are abbreviated to stay within this.
    pub aim: usize,
    /// What must be seen may take up to this.
    pub most: usize,
}

impl Room {
    /// A part of a term that is at least this large is shown just as the whole term would be.
    pub fn neighbourhood(self) -> Neighbourhood {
        Neighbourhood { levels: SURROUNDINGS, nodes: NODES_PER_COLUMN * self.aim }
    }
}

impl Legend<'_> {
    fn width(&self, draft: &Draft) -> usize {
        if draft.cut { usize::MAX / 4 } else { self.options.measure().line(&draft.line) }
    }

    /// A draft that stops soon after it is wider than `columns`.
    fn sketch(&self, show: Show, columns: usize, hide: &dyn Fn(&Term, Key) -> bool) -> Draft {
        self.draft(show, 4 * columns, hide)
    }

    /// The line with nothing abbreviated, if that fits.
    pub fn whole(&self, show: Show, columns: usize) -> Option<Line> {
        let draft = self.sketch(show, columns, &|term, _| term.size() > NODES_PER_COLUMN * columns);
        (draft.unnamed.is_empty() && self.width(&draft) <= columns).then_some(draft.line)
    }

    /// The line with the outermost form of each `open` term showing, unless that alone is too wide.
    fn fit(&mut self, show: Show, open: &[&Term], room: Room) -> Option<Line> {
        let open: FxHashSet<u128> = open.iter().map(|term| term.digest()).collect();
        let is_named = |term: &Term, key| {
            is_large_map(term)
                || (term.as_map().is_some() && self.knows(key))
                || is_vast(term, room.aim)
        };
        let plain =
            self.sketch(show, room.aim, &|term, key| !open.contains(&key.0) && is_named(term, key));
        if self.width(&plain) <= room.aim {
            return Some(self.settle(plain));
        }
        let bare = self.sketch(show, room.most, &|_, key| !open.contains(&key.0));
        if self.width(&bare) > room.most {
            return None;
        }
        let closed = self.longest(&bare, room.aim);
        let hide = |term: &Term, key: Key| {
            !open.contains(&key.0)
                && (closed.contains(&key) || self.knows(key) || is_large_map(term))
        };
        let draft = self.sketch(show, 4 * room.most, &hide);
        Some(self.settle(draft))
    }

    /// Those of a draft's hidden terms that there is no room for, once the shortest are put back.
    fn longest(&self, bare: &Draft, aim: usize) -> FxHashSet<Key> {
        let mut found: FxHashMap<Key, (usize, usize, usize)> = FxHashMap::default();
        for (term, sort) in bare.unnamed.iter().flatten().filter(|(term, _)| !is_large_map(term)) {
            let hide = |inner: &Term, key| self.knows(key) || is_large_map(inner);
            let width = || match is_vast(term, aim) {
                true => usize::MAX,
                false => {
                    self.width(&self.sketch(&|printer| printer.print(term, *sort), aim, &hide))
                }
            };
            let short = if term.as_map().is_some() { SHORT_MAP } else { SHORT };
            let found = found
                .entry((term.digest(), *sort))
                .or_insert_with(|| (width().min(aim + NAME + SHORT_MAP), short, 0));
            found.2 += 1;
        }
        let mut found: Vec<_> = found
            .into_iter()
            .map(|(key, (width, short, uses))| (width > short, width, key, uses))
            .collect();
        found.sort_unstable();
        let mut used = self.width(bare);
        let mut closed = FxHashSet::default();
        for (is_long, width, key, uses) in found {
            match (used + uses * width).saturating_sub(uses * NAME) {
                with_it if is_long && with_it > aim => _ = closed.insert(key),
                with_it => used = with_it,
            }
        }
        closed
    }

    /// The line with as many of the `open` terms showing as there is room for, the first ones first.
    fn fit_some(&mut self, show: Show, open: &[&Term], room: Room) -> Line {
        let fitted = (0..=open.len()).rev().find_map(|count| self.fit(show, &open[..count], room));
        fitted.unwrap_or_else(|| {
            // A long list that is no term of its own can have no name.
            let limit = if self.is_outline() { self.bytes_left } else { 4 * room.most };
            let draft = self.draft(show, limit, &|term, _| term.size() > 2);
            self.settle(draft)
        })
    }

    pub fn term(&mut self, term: &Term, sort: SortId, room: Room) -> Line {
        let show = |printer: &Printer| printer.print(term, sort);
        self.whole(&show, room.aim).unwrap_or_else(|| self.fit_some(&show, &[term], room))
    }

    pub fn condition(&mut self, condition: &Term, room: Room) -> Line {
        let semantics = self.semantics;
        self.fit_some(&|printer| semantics.print_line(printer, condition), &[], room)
    }

    /// A node's conclusion, showing the form that its rule is about.
    pub fn conclusion(&mut self, node: &Derivation, room: Room) -> Line {
        let semantics = self.semantics;
        let shape = &semantics.signature().judgements[node.goal.judgement];
        let mut line = semantics.line(&node.goal, &node.outcome);
        let mut open: Vec<&Term> = semantics.subject(&node.goal).into_iter().collect();
        if shape.kind == JudgementKind::Closure && !self.options.full {
            line = self.with_named_sides(&line, shape.input_side, shape.inputs[0]);
        } else if let (Some(outputs), [subject]) = (node.outputs(), &open[..])
            && shape.input_side == shape.output_side
        {
            open.extend(outputs.get(shape.subject).filter(|next| !subject.args().contains(next)));
        }
        self.fit_some(&|printer| semantics.print_line(printer, &line), &open, room)
    }

    /// A line of a run with a name for each configuration, as in `t1 ⇝* t4`.
    fn with_named_sides(&mut self, line: &Term, side: SortId, first: SortId) -> Term {
        let is_short =
            |legend: &Self, term: &Term| legend.whole(&|p| p.print(term, side), SHORT).is_some();
        match line.parts() {
            (form::SIDE, _) if is_short(self, line) => line.clone(),
            (form::SIDE, [only]) => line.with_children(vec![self.stand_in_for(only, first)]),
            (form::SIDE, _) => self.stand_in_for(line, side),
            (_, parts) => line.with_children(
                parts.iter().map(|part| self.with_named_sides(part, side, first)).collect(),
            ),
        }
    }

    /// A configuration of a run, with its redex marked if it is the start of `step`.
    pub fn configuration(
        &mut self,
        judgement: usize,
        inputs: &[Term],
        step: Option<&Derivation>,
        room: Room,
    ) -> Line {
        let semantics = self.semantics;
        let shape = &semantics.signature().judgements[judgement];
        let (marked, redex) = step.map(|step| semantics.redex(step)).unzip();
        let shown = marked.as_deref().unwrap_or(inputs);
        let marking = |printer: &Printer, term: &Term, sort| {
            Printer { mark: redex.as_ref(), ..*printer }.print(term, sort)
        };
        let all = Term::node(form::SIDE, shown.iter().cloned());
        let show = |printer: &Printer| marking(printer, &all, shape.input_side);
        if let Some(line) = self.whole(&show, room.aim) {
            return line;
        }
        let path = path_to_redex(&shown[shape.subject], &inputs[shape.subject]);
        let states = self.short_states(shown, &shape.inputs, room.aim * 2 / 3);
        let open = [&path[..], &states].concat();
        if let Some(line) =
            (path.len() <= SURROUNDINGS).then(|| self.fit(&show, &open, room)).flatten()
        {
            return line;
        }
        if path.len() == 1 {
            return self.fit_some(&show, &states, room);
        }

        // The redex is deep in a long term, of which only the part around it is shown.
        let mut around = shown.to_vec();
        around[shape.subject] = stand_in(GAP);
        let frame = self.fit_some(
            &|printer| semantics.print_inputs(printer, judgement, &around),
            &states,
            room,
        );
        let aim = room.aim.saturating_sub(self.options.measure().line(&frame)).max(room.aim / 2);
        let sort = shape.inputs[shape.subject];
        let room = Room { aim, most: aim };
        let counts = std::iter::successors(Some(SURROUNDINGS.min(path.len() - 1)), |count| {
            Some(count * 2 / 3)
        });
        let choices: Vec<_> = counts
            .take_while(|&count| count > 0)
            .map(|count| &path[path.len() - count..])
            .collect();
        // Less of the term is better than many names for parts that are far from the redex.
        let mut plain = choices.iter().filter(|near| near.len() > 2);
        let near =
            plain.find_map(|near| self.whole(&|printer| marking(printer, near[0], sort), aim));
        let near = near.or_else(|| {
            choices
                .iter()
                .find_map(|near| self.fit(&|printer| marking(printer, near[0], sort), near, room))
        });
        let near = near.unwrap_or_else(|| {
            self.fit_some(&|p| marking(p, path[path.len() - 1], sort), &[], room)
        });
        let dots = self.options.spell("…", "...");
        spliced(frame, Line::of(dots, SYMBOL).then(near).with(dots, SYMBOL))
    }

    /// The maps among some terms whose entries can all be shown.
    fn short_states<'t>(
        &self,
        terms: &'t [Term],
        sorts: &[SortId],
        columns: usize,
    ) -> Vec<&'t Term> {
        let is_short = |&(map, &sort): &(&Term, &SortId)| {
            let hide = |term: &Term, _| !term.is(map) && term.size() > 2;
            self.width(&self.sketch(&|printer| printer.print(map, sort), columns, &hide)) <= columns
        };
        terms
            .iter()
            .zip(sorts)
            .filter(|(term, _)| term.as_map().is_some())
            .filter(is_short)
            .map(|(map, _)| map)
            .collect()
    }
}

/// Whether a term is too large for a line even without its maps. Printing it to find out could cost its whole size.
fn is_vast(term: &Term, columns: usize) -> bool {
    let most = NODES_PER_COLUMN * columns;
    let mut found = vec![term];
    let mut next = 0;
    while let Some(outer) =
        found.get(next).copied().filter(|_| term.size() > most && found.len() <= most)
    {
        found.extend(outer.children().take(most));
        next += 1;
    }
    found.len() > most
}

/// The terms from `marked` down to its redex, which are those that it doesn't share with `plain`.
fn path_to_redex<'t>(marked: &'t Term, plain: &'t Term) -> Vec<&'t Term> {
    let inner = |&(marked, plain): &(&'t Term, &'t Term)| {
        marked.children().zip(plain.children()).find(|(marked, plain)| !marked.is(plain))
    };
    std::iter::successors(Some((marked, plain)), inner).map(|(marked, _)| marked).collect()
}

fn spliced(mut frame: Line, mut inner: Line) -> Line {
    if let Some(at) = frame.0.iter().position(|token| token.text == GAP) {
        inner.0[0].space = frame.0[at].space;
        frame.0.splice(at..=at, inner.0);
    }
    frame
}
