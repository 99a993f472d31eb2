//! Works out whether a rule's inputs determine the rest of it, and in which order its premises can be taken.

use rustc_hash::FxHashSet;

use super::{RuleKind, WrittenRule, form};
use crate::syntax::map_syntax::WITH;
use crate::syntax::{Name, Term};

pub type NameSet<'t> = FxHashSet<&'t Name>;

/// The terms on one side of a judgement, or none if that side is left open.
pub fn side(judgement: &Term, which: usize) -> &[Term] {
    judgement.args().get(which).map_or(&[], Term::args)
}

pub fn metavariables(term: &Term) -> impl Iterator<Item = &Name> {
    term.walk().filter_map(Term::as_meta)
}

/// The judgement in a premise that is one, that expects an error, or that holds for each index.
pub fn asked(line: &Term) -> Option<&Term> {
    match line.parts() {
        (form::FAILING | form::EACH, [inner, ..]) => asked(inner),
        (constructor, _) => constructor.starts_with(form::JUDGEMENT).then_some(line),
    }
}

/// Whether a node must be computed from its arguments, and can't be taken apart.
fn is_computed(term: &Term) -> bool {
    term.constructor().starts_with('$')
        && ![form::PLUG, form::EACH, form::CONCATENATE, WITH].contains(&term.constructor())
}

/// The metavariables that matching a pattern gives a value.
fn given_by<'t>(pattern: &'t Term, given: &mut NameSet<'t>) {
    given.extend(pattern.as_meta());
    if !is_computed(pattern) {
        pattern.children().for_each(|part| given_by(part, given));
    }
}

/// The letter after the `_` of an indexed metavariable.
pub fn index_of(name: &str) -> Option<char> {
    name.trim_end_matches('\'').chars().next_back().filter(|_| form::is_indexed(name))
}

impl WrittenRule {
    /// The judgement or the call that it concludes, with its inputs and its outputs.
    pub fn head(&self) -> (&Term, &[Term], &[Term]) {
        let conclusion = &self.conclusion;
        match (self.kind, conclusion.parts()) {
            (RuleKind::Clause, (form::EQUAL, [call, result])) => {
                (call, call.args(), std::slice::from_ref(result))
            }
            (RuleKind::Clause, (_, arguments)) => (conclusion, arguments, &[]),
            (RuleKind::Sugar, (_, parts @ [_, _])) => (conclusion, &parts[..1], &parts[1..]),
            _ => (conclusion, side(conclusion, 0), side(conclusion, 1)),
        }
    }

    /// The metavariables that mean "some term" inside a negation, as `v1` does in `v ≠ (v1, v2)`.
    pub fn local_metavariables(&self) -> NameSet<'_> {
        fn outside<'t>(term: &'t Term, found: &mut NameSet<'t>) {
            match term.parts() {
                (form::NOT | form::OR | form::HOLDS | form::FOR_ALL | form::FAILING, _)
                    if asked(term).is_none() => {}
                (form::FAILING, [question, ..]) => outside(question, found),
                (form::UNEQUAL, sides) => found.extend(sides.iter().filter_map(Term::as_meta)),
                (form::NOT_MEMBER, [item, all]) => {
                    found.extend(item.as_meta().into_iter().chain(metavariables(all)))
                }
                _ => {
                    found.extend(term.as_meta());
                    term.children().for_each(|part| outside(part, found));
                }
            }
        }
        let mut elsewhere = NameSet::default();
        self.terms().for_each(|line| outside(line, &mut elsewhere));
        self.terms().flat_map(metavariables).filter(|name| !elsewhere.contains(name)).collect()
    }

    /// Each metavariable that picks one member of a family, as `v_j` does of `v_i`, with that family.
    pub fn picks(&self) -> Vec<(&Name, &Name)> {
        let nodes = || self.terms().flat_map(Term::walk);
        let is_each = |term: &Term| term.constructor() == form::EACH;
        let families: Vec<&Name> =
            nodes().filter(|it| is_each(it)).flat_map(metavariables).collect();
        // An index that has an element of its own in a list, between two families, picks nothing.
        let lists = nodes().filter(|list| list.items().any(is_each));
        let placed: Vec<char> =
            lists.flat_map(metavariables).filter_map(|name| index_of(name)).collect();

        let stem = |name: &Name| name.replace(['i', 'j', 'k'], "");
        let mut picks = Vec::new();
        for name in self.terms().flat_map(metavariables) {
            let is_free = index_of(name).is_some_and(|index| !placed.contains(&index));
            let is_its = |family: &&&Name| {
                form::is_indexed(family)
                    && stem(family) == stem(name)
                    && family.split('_').next() == name.split('_').next()
            };
            if let Some(&family) = families.iter().find(is_its)
                && is_free
                && !families.contains(&name)
                && !picks.contains(&(name, family))
            {
                picks.push((name, family));
            }
        }
        picks
    }

    /// The metavariables that a match or an equation can give a value. Any others are made up, if at all.
    pub fn matched_metavariables(&self) -> NameSet<'_> {
        let mut given = NameSet::default();
        self.head().1.iter().for_each(|input| given_by(input, &mut given));
        for line in self.premises.iter().flat_map(Term::walk) {
            let patterns = match line.parts() {
                (form::EQUAL | form::PERMUTATION, sides) => sides,
                (form::MEMBER, parts) => &parts[..1],
                _ => asked(line).map_or(&[][..], |judgement| side(judgement, 1)),
            };
            patterns.iter().for_each(|pattern| given_by(pattern, &mut given));
        }
        given
    }
}

/// What is known so far on the way through a rule.
#[derive(Clone)]
pub struct Flow<'t> {
    known: NameSet<'t>,
    picks: Vec<(&'t Name, &'t Name)>,
    matched: NameSet<'t>,
}

impl<'t> Flow<'t> {
    /// At the start, when the conclusion's inputs have been matched.
    pub fn new(written: &'t WrittenRule) -> Flow<'t> {
        let mut known = written.local_metavariables();
        written.head().1.iter().for_each(|input| given_by(input, &mut known));
        Flow { known, picks: written.picks(), matched: written.matched_metavariables() }
    }

    pub fn knows_name(&self, name: &Name) -> bool {
        self.known.contains(name)
            || self.picks.iter().any(|(pick, family)| *pick == name && self.known.contains(family))
    }

    pub fn knows(&self, term: &Term) -> bool {
        metavariables(term).all(|name| self.knows_name(name))
    }

    /// Takes a premise if what it needs is known, and learns what it gives.
    pub fn take(&mut self, line: &'t Term) -> bool {
        let mut after = self.clone();
        let is_ready = after.learn(line);
        if is_ready {
            *self = after;
        }
        is_ready
    }

    fn matching(&mut self, patterns: &'t [Term]) -> bool {
        patterns.iter().for_each(|pattern| given_by(pattern, &mut self.known));
        patterns.iter().all(|pattern| self.knows(pattern))
    }

    fn learn(&mut self, line: &'t Term) -> bool {
        match line.parts() {
            (form::FAILING | form::EACH, [inner, ..]) => self.learn(inner),
            (form::AND, [a, b]) => {
                let first = self.take(a);
                self.take(b) && (first || self.take(a))
            }
            (form::EQUAL | form::PERMUTATION, sides @ [a, b]) => {
                (self.knows(a) || self.knows(b)) && self.matching(sides)
            }
            (form::MEMBER, parts @ [_, all]) => self.knows(all) && self.matching(parts),
            (form::FRESH, name) => self.matching(name),
            (form::NOT_IN_DOMAIN, parts @ [key, map]) => {
                let can_make = |name| self.knows_name(name) || !self.matched.contains(name);
                self.knows(map) && metavariables(key).all(can_make) && self.matching(parts)
            }
            _ if asked(line).is_some() => {
                side(line, 0).iter().all(|input| self.knows(input)) && self.matching(side(line, 1))
            }
            _ => self.knows(line),
        }
    }
}

/// The premises that can be taken, in an order as near to the written one as may be, and what is then known.
pub fn schedule(written: &WrittenRule) -> (Vec<Term>, Flow<'_>) {
    let mut flow = Flow::new(written);
    let mut waiting: Vec<&Term> = written.premises.iter().collect();
    let mut order = Vec::new();
    while let Some(at) = waiting.iter().position(|line| flow.take(line)) {
        order.push(waiting.remove(at).clone());
    }
    (order, flow)
}

/// Moves a test above a premise that it keeps from recurring for ever, as `n > 0` above `fact m ⇓ n1`.
///
/// A premise about a part of the conclusion stays first, since its error must come before the test.
pub fn with_guards_first(written: &WrittenRule, mut lines: Vec<Term>, subject: usize) -> Vec<Term> {
    let (head, inputs, _) = written.head();
    let mut parts = NameSet::default();
    inputs.iter().for_each(|input| given_by(input, &mut parts));
    let recurs = |line: &Term| {
        let is_part = |term: &Term| term.as_meta().is_some_and(|name| parts.contains(name));
        line.constructor() == head.constructor() && !side(line, 0).get(subject).is_some_and(is_part)
    };

    for at in 1..lines.len() {
        let is_test = asked(&lines[at]).is_none()
            && ![form::FRESH, form::OTHERWISE].contains(&lines[at].constructor());
        let mut to = at;
        while is_test && to > 0 && recurs(&lines[to - 1]) {
            let before: NameSet = lines[..to - 1].iter().flat_map(metavariables).collect();
            if !metavariables(&lines[to]).all(|name| parts.contains(name) || before.contains(name))
            {
                break;
            }
            lines.swap(to - 1, to);
            to -= 1;
        }
    }
    lines
}
