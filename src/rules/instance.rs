//! Instances of patterns: taking a term apart by one, and putting a term together from one.

use super::pattern::{Bindings, Condition, Element, Pattern, Range, Variable};
use super::semantics::PatternSet;
use super::solver::{Solver, Stop};
use super::substitute::fresh_name;
use super::unknowns::is_unknown;
use super::{Semantics, form};
use crate::source::{Span, deep};
use crate::syntax::{Kind, Map, Term};

/// What matching needs besides the terms.
trait Matcher {
    /// Computes a pattern's term, or says that it has none.
    fn compute(&mut self, pattern: &Pattern, bindings: &Bindings) -> Option<Term>;

    /// Whether two terms that look different, of which one has an unknown, are equal after all.
    fn equal(&mut self, _: &Term, _: &Term) -> bool {
        false
    }

    /// Told of a term with an unknown that did not match a pattern.
    fn missed(&mut self, _: &Pattern, _: &Term) {}
}

/// Matches the forms of `values` and `final`.
struct FormMatcher;

impl Matcher for FormMatcher {
    fn compute(&mut self, _: &Pattern, _: &Bindings) -> Option<Term> {
        // The only computed term that a form may have is the empty map.
        Some(Term::map(Map::default()))
    }
}

struct RuleMatcher<'s, 'a> {
    solver: &'s mut Solver<'a>,
    stop: Stop,
}

impl Matcher for RuleMatcher<'_, '_> {
    fn compute(&mut self, pattern: &Pattern, bindings: &Bindings) -> Option<Term> {
        self.solver.build(pattern, bindings, Span::NONE).map_err(|why| self.stop = why).ok()
    }

    fn equal(&mut self, a: &Term, b: &Term) -> bool {
        self.solver.equal(a, b)
    }

    fn missed(&mut self, pattern: &Pattern, term: &Term) {
        match pattern {
            Pattern::Variable(variable) => self.solver.doubt_range(variable.range, term),
            Pattern::Node(name, parts) if is_unknown(term) => {
                let shape = Term::node(name, parts.iter().map(|_| Term::meta("?")));
                self.solver.doubt(Term::node(form::EQUAL, [term.clone(), shape]));
            }
            _ => {}
        }
    }
}

impl Semantics {
    /// Whether a configuration is one at which a run ends well. Such a one never steps.
    pub fn is_final(&self, configuration: &[Term]) -> bool {
        self.finals.iter().any(|form| self.has_form(form, configuration))
    }

    fn has_form(&self, form: &PatternSet, terms: &[Term]) -> bool {
        let subject = form.patterns.iter().zip(terms);
        subject.clone().all(|(pattern, term)| self.may_match(pattern, term)) && {
            let mut bindings = vec![None; form.variables];
            subject
                .clone()
                .all(|(pattern, term)| self.matches(pattern, term, &mut bindings, &mut FormMatcher))
        }
    }

    /// Whether a term has an unknown outside its maps. Most have theirs in an environment.
    fn has_unknown_part(&self, term: &Term) -> bool {
        let inside = || term.children().any(|part| deep(|| self.has_unknown_part(part)));
        // The subsets' own questions come first.
        term.has_unknown()
            && (term.as_meta().is_some() || term.remember(self.asker, self.values.len(), inside))
    }

    /// A quick test on the constructor alone.
    fn may_match(&self, pattern: &Pattern, term: &Term) -> bool {
        match (pattern, term.kind()) {
            (Pattern::Node(name, _), Kind::Node(found, _)) => {
                name == found || self.is_numeric(name)
            }
            (Pattern::Node(..), _) => false,
            _ => true,
        }
    }

    pub(super) fn is_in(&self, range: Range, term: &Term) -> bool {
        match range {
            Range::Any => true,
            Range::Name => term.as_name().is_some(),
            Range::Number => term.as_int().is_some() || is_unknown(term),
            Range::Map => term.as_map().is_some(),
            Range::Present => !term.constructor().starts_with(form::OTHER_FORM),
            Range::Absent => term.constructor().starts_with(form::OTHER_FORM),
            // An unknown that is named like the subset's members is one.
            Range::Subset(subset)
                if let Some(name) = term.as_meta()
                    && self.grammar().metavariable(name).is_some_and(|it| it.1 == Some(subset)) =>
            {
                true
            }
            Range::Subset(subset) => term.remember(self.asker, subset, || {
                deep(|| {
                    self.values[subset]
                        .iter()
                        .any(|form| self.has_form(form, std::slice::from_ref(term)))
                })
            }),
        }
    }

    fn matches(
        &self,
        pattern: &Pattern,
        term: &Term,
        bindings: &mut Bindings,
        matcher: &mut dyn Matcher,
    ) -> bool {
        let missed = |matcher: &mut dyn Matcher| {
            if term.has_unknown() {
                matcher.missed(pattern, term);
            }
            false
        };
        match (pattern, term.kind()) {
            (Pattern::Variable(variable), _) if self.is_in(variable.range, term) => {
                self.bind(*variable, term, bindings, matcher)
            }
            (Pattern::Variable(_), _) => missed(matcher),
            (Pattern::Leaf(leaf), _) => leaf == term || self.agree(leaf, term, matcher),
            (Pattern::Node(name, parts), Kind::Node(found, args)) if name == found => {
                parts.len() == args.len()
                    && parts
                        .iter()
                        .zip(args)
                        .all(|(part, arg)| self.matches(part, arg, bindings, matcher))
            }
            (Pattern::Node(name, parts), _) => {
                match self.numeral_argument(name, term).zip(parts.first()) {
                    Some((argument, part)) => self.matches(part, &argument, bindings, matcher),
                    None => missed(matcher),
                }
            }
            (Pattern::List(elements), _) => {
                term.is_list() && self.matches_list(elements, term, bindings, matcher)
            }
            (Pattern::Computed(..) | Pattern::Holds(_), _) => matcher
                .compute(pattern, bindings)
                .is_some_and(|value| self.agree(&value, term, matcher)),
        }
    }

    fn agree(&self, a: &Term, b: &Term, matcher: &mut dyn Matcher) -> bool {
        self.same(a, b) || ((a.has_unknown() || b.has_unknown()) && matcher.equal(a, b))
    }

    fn bind(
        &self,
        variable: Variable,
        term: &Term,
        bindings: &mut Bindings,
        matcher: &mut dyn Matcher,
    ) -> bool {
        match &mut bindings[variable.index] {
            Some(bound) => self.agree(bound, term, matcher),
            free => {
                *free = Some(term.clone());
                true
            }
        }
    }

    /// A sequence that is not last takes the longest run that lets the rest match.
    fn matches_list(
        &self,
        elements: &[Element],
        list: &Term,
        bindings: &mut Bindings,
        matcher: &mut dyn Matcher,
    ) -> bool {
        match (elements, list.kind()) {
            ([], kind) => matches!(kind, Kind::Nil),
            ([Element::One(first), rest @ ..], Kind::Cons(head, tail)) => {
                self.matches(first, head, bindings, matcher)
                    && self.matches_list(rest, tail, bindings, matcher)
            }
            ([Element::One(_), ..], _) => false,
            ([Element::Each(each), rest @ ..], _) => {
                let mut list = list;
                loop {
                    if self.matches_list(rest, list, &mut bindings.clone(), matcher) {
                        return true;
                    }
                    match list.kind() {
                        Kind::Cons(head, tail)
                            if self.matches(each, head, &mut bindings.clone(), matcher) =>
                        {
                            list = tail
                        }
                        _ => return false,
                    }
                }
            }
            ([Element::Many(last)], _) => {
                let fits = !matches!(last.range, Range::Subset(_))
                    || list.items().all(|item| self.is_in(last.range, item));
                fits && self.bind(*last, list, bindings, matcher)
            }
            ([Element::Many(run), rest @ ..], _) => {
                let mut tails = vec![list];
                while let Kind::Cons(head, tail) = tails[tails.len() - 1].kind()
                    && self.is_in(run.range, head)
                {
                    tails.push(tail);
                }
                tails.into_iter().enumerate().rev().any(|(length, tail)| {
                    let mut tried = bindings.clone();
                    let taken =
                        || Term::list(list.items().take(length).cloned().collect::<Vec<_>>());
                    self.matches_list(rest, tail, &mut tried, matcher)
                        && self.bind(*run, &taken(), &mut tried, matcher)
                        && {
                            *bindings = tried;
                            true
                        }
                })
            }
        }
    }
}

impl Solver<'_> {
    /// Matches terms against patterns, binding their metavariables.
    pub fn match_all(
        &mut self,
        patterns: &[Pattern],
        terms: &[Term],
        bindings: &mut Bindings,
    ) -> Result<(), Stop> {
        let semantics = self.semantics;
        let mut matcher = RuleMatcher { solver: self, stop: Stop::Undefined };
        let mut pairs = patterns.iter().zip(terms);
        match pairs.all(|(pattern, term)| semantics.matches(pattern, term, bindings, &mut matcher))
        {
            true => Ok(()),
            false => Err(matcher.stop),
        }
    }

    /// Notes a doubt if a term that seems outside a subset could be in it, for all that is known.
    pub(super) fn doubt_range(&mut self, range: Range, term: &Term) {
        let Range::Subset(subset) = range else { return };
        let grammar = self.semantics.grammar();
        let subset = &grammar.subsets[subset];
        let is_of_its_sort = |part: &Term| {
            let sort = part.as_meta().and_then(|name| grammar.metavariable(name));
            sort.is_some_and(|(sort, _)| sort == subset.sort)
        };
        let may_be_one =
            || self.semantics.has_unknown_part(term) && term.walk().take(1000).any(is_of_its_sort);
        if is_unknown(term) || may_be_one() {
            let member = Term::meta(&subset.metavariables[0]);
            self.doubt(Term::node(form::EQUAL, [term.clone(), member]));
        }
    }

    pub fn build_all(
        &mut self,
        patterns: &[Pattern],
        bindings: &Bindings,
        span: Span,
    ) -> Result<Vec<Term>, Stop> {
        let mut terms = Vec::with_capacity(patterns.len());
        for pattern in patterns {
            terms.push(self.build(pattern, bindings, span)?);
        }
        Ok(terms)
    }

    /// A pattern's term. New nodes take the place `span`, so that a later error can point at the source.
    fn build(&mut self, pattern: &Pattern, bindings: &Bindings, span: Span) -> Result<Term, Stop> {
        let bound = |variable: &Variable| bindings[variable.index].clone().ok_or(Stop::Undefined);
        match pattern {
            Pattern::Variable(variable) => bound(variable),
            Pattern::Leaf(leaf) => Ok(leaf.clone()),
            Pattern::Node(name, parts) => Ok(Term::new(
                Kind::Node(name.clone(), self.build_all(parts, bindings, span)?.into()),
                span,
            )),
            Pattern::List(elements) => {
                let (elements, tail) = match &elements[..] {
                    [front @ .., Element::Many(last)] => (front, bound(last)?),
                    all => (all, Term::list([])),
                };
                let mut items = Vec::new();
                for element in elements {
                    match element {
                        Element::One(one) | Element::Each(one) => {
                            items.push(self.build(one, bindings, span)?)
                        }
                        Element::Many(run) => items.extend(bound(run)?.items().cloned()),
                    }
                }
                Ok(tail.prepend(items))
            }
            Pattern::Computed(operation, parts) => {
                let operands = self.build_all(parts, bindings, span)?;
                self.operate(operation, operands)
            }
            Pattern::Holds(condition) => {
                let holds = self.settle(condition, bindings)?;
                let booleans = self.semantics.book().booleans.as_ref().ok_or(Stop::Undefined)?;
                Ok(booleans[usize::from(!holds)].clone())
            }
        }
    }

    /// Like [`Solver::test`], where it matters that a condition surely fails.
    fn settle(&mut self, condition: &Condition, bindings: &Bindings) -> Result<bool, Stop> {
        let doubts = self.doubts;
        let holds = self.test(condition, &mut bindings.clone())?;
        if holds || self.doubts == doubts { Ok(holds) } else { Err(Stop::Undefined) }
    }

    /// Whether a side condition holds. One about something undefined neither holds nor fails to.
    pub fn test(&mut self, condition: &Condition, bindings: &mut Bindings) -> Result<bool, Stop> {
        let mut pair = |a, b| {
            Ok::<_, Stop>((
                self.build(a, bindings, Span::NONE)?,
                self.build(b, bindings, Span::NONE)?,
            ))
        };
        let answer = match condition {
            Condition::Compare(comparison, a, b) => {
                let (a, b) = pair(a, b)?;
                self.compare(*comparison, &a, &b)
            }
            Condition::InDomain(key, map) => {
                let (key, map) = pair(key, map)?;
                self.has_key(&map, &key)
            }
            Condition::Disjoint(a, b) => {
                let (a, b) = pair(a, b)?;
                self.are_disjoint(&a, &b)
            }
            Condition::Matches { known, pattern } => {
                let known = self.build(known, bindings, Span::NONE)?;
                match self.match_all(std::slice::from_ref(pattern), &[known], bindings) {
                    Err(Stop::Undefined) => Some(false),
                    other => other.map(|()| Some(true))?,
                }
            }
            Condition::Fresh(index) => {
                let name = fresh_name(self.semantics.grammar(), "x", bindings.iter().flatten());
                bindings[*index] = Some(name);
                Some(true)
            }
            Condition::Otherwise => Some(true),
            Condition::Not(inner) => Some(!self.settle(inner, bindings)?),
            Condition::And(both) => {
                Some(self.test(&both[0], bindings)? && self.test(&both[1], bindings)?)
            }
            Condition::Or(both) => Some(
                self.test(&both[0], &mut bindings.clone())?
                    || self.test(&both[1], &mut bindings.clone())?,
            ),
        };
        answer.ok_or(Stop::Undefined)
    }
}
