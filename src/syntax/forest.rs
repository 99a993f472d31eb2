//! From a finished chart to the one term that it means, or to an ambiguity.

use rustc_hash::FxHashMap;

use super::chart::{Chart, NONE, Way};
use super::lexicon::kind;
use super::table::{Action, Next, TableRule, empty_child};
use super::{EACH, Grammar, Kind, Part, Template, Term, greek};
use crate::source::{Code, Diagnostic, MAX_NESTING, Span, deep};

pub struct Forest<'a> {
    grammar: &'a Grammar,
    chart: &'a Chart<'a>,
    /// Kept only when some item has several ways, since only then is one visited twice.
    costs: FxHashMap<u32, u64>,
    built: FxHashMap<u32, Term>,
    /// The first child of the item being built, which was built just before it.
    ready: Option<(u32, Term)>,
}

impl<'a> Forest<'a> {
    pub fn new(grammar: &'a Grammar, chart: &'a Chart<'a>) -> Forest<'a> {
        Forest {
            grammar,
            chart,
            costs: FxHashMap::default(),
            built: FxHashMap::default(),
            ready: None,
        }
    }

    fn rule(&self, item: u32) -> &'a TableRule {
        let table = self.chart.table;
        &table.rules[table.dots[self.chart.items[item as usize].dot as usize].rule]
    }

    fn span(&self, item: u32, end: usize) -> Span {
        let tokens = &self.chart.tokens;
        tokens[self.chart.items[item as usize].origin as usize].span.to(tokens[end - 1].span)
    }

    /// The term of a finished item that ends before the token `end`, inside `depth` brackets and blocks.
    pub fn term(&mut self, item: u32, end: usize, depth: usize) -> Result<Term, Diagnostic> {
        if let Some((_, term)) = self.ready.take_if(|(ready, _)| *ready == item) {
            return Ok(term);
        }
        // A long sequence or list leans left, and recursing down it would take more memory than its term.
        let mut spine = Vec::new();
        let mut outer = (item, end);
        while let Some(inner) = self.only_first_child(outer) {
            spine.push(inner);
            outer = inner;
        }
        let earlier = self.ready.take();
        for (inner, end) in spine.into_iter().rev() {
            self.ready = Some((inner, self.node(inner, end, depth)?));
        }
        let term = self.node(item, end, depth);
        self.ready = earlier;
        term
    }

    /// The item of the same sort that an item starts with, and its end, if there is no other way to read it.
    fn only_first_child(&self, (item, mut end): (u32, usize)) -> Option<(u32, usize)> {
        let items = &self.chart.items;
        let mut at = item;
        while !self.chart.other_ways.contains_key(&at) && !self.built.contains_key(&at) {
            let Way { before, child } = items[at as usize].way;
            if before == NONE {
                return (child != NONE && self.rule(child).sort == self.rule(item).sort)
                    .then_some((child, end));
            }
            (at, end) = (
                before,
                if child == NONE { end - 1 } else { items[child as usize].origin as usize },
            );
        }
        None
    }

    fn node(&mut self, item: u32, end: usize, depth: usize) -> Result<Term, Diagnostic> {
        if let Some(term) = self.built.get(&item) {
            return Ok(term.clone());
        }
        let depth = depth + usize::from(encloses(self.rule(item)));
        if depth > MAX_NESTING {
            let opener = &self.chart.tokens[self.chart.items[item as usize].origin as usize];
            return Err(Diagnostic::nested_too_deeply().at(opener.span));
        }
        let mut rivals = Vec::new();
        let term = deep(|| self.reading(item, end, depth, None, &mut rivals))?;
        for rival in rivals {
            let other = deep(|| self.reading(item, end, depth, Some(rival), &mut Vec::new()))?;
            if other != term {
                return Err(self.ambiguity(item, end, [term, other]));
            }
        }
        if !self.chart.other_ways.is_empty() {
            self.built.insert(item, term.clone());
        }
        Ok(term)
    }

    /// One reading of an item: the cheapest, but for one `forced` way. Notes the ways that are as cheap.
    fn reading(
        &mut self,
        item: u32,
        end: usize,
        depth: usize,
        forced: Option<(u32, Way)>,
        rivals: &mut Vec<(u32, Way)>,
    ) -> Result<Term, Diagnostic> {
        let rule = self.rule(item);
        let mut at = item;
        let mut position = end;
        let mut children = Vec::new();
        for next in rule.right.iter().rev() {
            let way = forced
                .filter(|(forced, _)| *forced == at)
                .map_or_else(|| self.choose(at, rivals), |(_, way)| way);
            if let Next::Slot(_) = next {
                children.push(self.term(way.child, position, depth)?);
                position = self.chart.items[way.child as usize].origin as usize;
            } else {
                position -= 1;
                let term = self.chart.tokens[position].term.as_ref();
                match next {
                    Next::Leaf(kind::STAND) => children
                        .extend(term.and_then(|word| self.chart.words.meaning(word, rule.sort))),
                    Next::Leaf(_) => children.extend(term.cloned()),
                    // Of all keywords and symbols, only a range has a term.
                    _ if matches!(rule.action, Action::Family { .. }) => {
                        children.extend(term.cloned())
                    }
                    _ => {}
                }
            }
            at = way.before;
        }
        Ok(self.act(rule, children, self.span(item, end)))
    }

    /// Applies a rule's action to its children, which come last first.
    fn act(&self, rule: &TableRule, mut children: Vec<Term>, span: Span) -> Term {
        let nil = || Term::new(Kind::Nil, Span::NONE);
        match &rule.action {
            Action::Goal => children.pop().unwrap_or_else(nil),
            Action::List { extends } => {
                let earlier = if *extends { children.pop() } else { None };
                earlier.unwrap_or_else(nil).prepend(children)
            }
            Action::Family { extends } => {
                let earlier = if *extends { children.pop() } else { None };
                let each = Term::node(EACH, children.pop()).at(span);
                if let Some(range) = children.first().and_then(Term::as_name) {
                    self.chart.words.note_spelling(&each, range.to_string());
                }
                earlier.unwrap_or_else(nil).prepend([each])
            }
            Action::Build { production, present } => {
                let production = &self.grammar.productions[*production];
                let in_order = production.children().zip(present).map(|(symbol, present)| {
                    let child = match present {
                        true => children.pop(),
                        false => empty_child(&self.chart.table.empties, symbol).cloned(),
                    };
                    let child = child.unwrap_or_else(nil);
                    match (&symbol.part, &production.template, child.kind()) {
                        (Part::List { .. }, ..) => reversed(&child),
                        (Part::Unknown(_), Template::Child(_), Kind::Name(name)) => {
                            Term::new(Kind::Meta(greek(name)), span)
                        }
                        _ => child,
                    }
                });
                let term = production.template.build(&in_order.collect::<Vec<_>>(), span);
                if production.cost > 0 && production.constructor().is_some() {
                    self.chart.words.note_spelling(&term, production.sketch());
                }
                term
            }
        }
    }

    fn choose(&mut self, item: u32, rivals: &mut Vec<(u32, Way)>) -> Way {
        let first = self.chart.items[item as usize].way;
        let Some(others) = self.chart.other_ways.get(&item) else { return first };
        let priced: Vec<(u64, Way)> =
            [first].iter().chain(others).map(|&way| (self.way_cost(item, way), way)).collect();
        let least = priced.iter().map(|(cost, _)| *cost).min();
        let mut cheapest =
            priced.into_iter().filter(|(cost, _)| Some(*cost) == least).map(|(_, way)| way);
        let chosen = cheapest.next().unwrap_or(first);
        rivals.extend(cheapest.map(|way| (item, way)));
        chosen
    }

    fn way_cost(&mut self, item: u32, way: Way) -> u64 {
        let mut own = 0;
        if way.child != NONE {
            let child = self.rule(way.child);
            let is_open = matches!(child.action, Action::Build { production, .. }
                if self.grammar.productions[production].open);
            // No lookahead keeps an open form from ending before a fallback, as in `λx. t{y := s}`.
            let cuts_short = is_open && way.before == NONE && self.rule(item).is_fallback();
            own = child.cost + u64::from(cuts_short);
        }
        own.saturating_add(self.cost(way.before)).saturating_add(self.cost(way.child))
    }

    fn cost(&mut self, item: u32) -> u64 {
        if item == NONE {
            return 0;
        }
        if let Some(&cost) = self.costs.get(&item) {
            return cost;
        }
        let chart = self.chart;
        let ways = [&chart.items[item as usize].way]
            .into_iter()
            .chain(chart.other_ways.get(&item).into_iter().flatten());
        let cost = deep(|| ways.map(|&way| self.way_cost(item, way)).min().unwrap_or(0));
        self.costs.insert(item, cost);
        cost
    }

    fn ambiguity(&self, item: u32, end: usize, readings: [Term; 2]) -> Diagnostic {
        let is_list = matches!(self.rule(item).action, Action::List { .. } | Action::Family { .. });
        let [one, other] = readings
            .map(|term| self.grammar.tree(&if is_list { reversed(&term) } else { term }, 300));
        Diagnostic::error(Code::SYNTAX, msg!("syntax-ambiguous"))
            .at(self.span(item, end))
            .note(msg!("syntax-one-reading", reading = one))
            .note(msg!("syntax-other-reading", reading = other))
            .hint(msg!("syntax-ambiguous-hint"))
    }
}

pub fn reversed(list: &Term) -> Term {
    let mut items: Vec<Term> = list.items().cloned().collect();
    items.reverse();
    Term::list(items)
}

/// Whether a rule is a bracket or a block: tokens at both ends, and a term between.
pub fn encloses(rule: &TableRule) -> bool {
    matches!(&rule.right[..], [Next::Token(..), inside @ .., Next::Token(..)]
        if inside.iter().any(|next| matches!(next, Next::Slot(_))))
}
