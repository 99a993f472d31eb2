//! Instances of patterns: taking a term apart by one, and putting a term together from one.

use dashu_int::IBig;

use super::Semantics;
use super::pattern::{Bindings, Condition, Element, Operation, Pattern, Range, Variable};
use super::semantics::PatternSet;
use super::solver::{Solver, Stop};
use super::substitute::{fresh_name, substitute};
use crate::source::{Span, deep};
use crate::syntax::{Kind, Map, Term};

/// Computes a pattern's term, or says that it has none.
type Compute<'a> = dyn FnMut(&Pattern, &Bindings) -> Option<Term> + 'a;

impl Semantics {
    /// Whether a configuration is one at which a run ends well. Such a one never steps.
    pub fn is_final(&self, configuration: &[Term]) -> bool {
        self.finals.iter().any(|form| self.has_form(form, configuration))
    }

    fn has_form(&self, form: &PatternSet, terms: &[Term]) -> bool {
        // The only computed term that a form may have is the empty map.
        let empty = &mut |_: &Pattern, _: &Bindings| Some(Term::map(Map::default()));
        let subject = form.patterns.iter().zip(terms);
        subject.clone().all(|(pattern, term)| self.may_match(pattern, term)) && {
            let mut bindings = vec![None; form.variables];
            subject.clone().all(|(pattern, term)| self.matches(pattern, term, &mut bindings, empty))
        }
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

    fn is_in(&self, range: Range, term: &Term) -> bool {
        match range {
            Range::Any => true,
            Range::Name => term.as_name().is_some(),
            Range::Number => term.as_int().is_some(),
            Range::Map => term.as_map().is_some(),
            Range::Subset(subset) => term.remember(self.asker, subset, || {
                deep(|| {
                    self.values[subset]
                        .iter()
                        .any(|form| self.has_form(form, std::slice::from_ref(term)))
                })
            }),
        }
    }

    /// The number that a numeral, or a tower of successors on one, stands for.
    pub fn numeral(&self, mut term: &Term) -> Option<IBig> {
        let (numeral, successor) = self.grammar().numerals.as_ref()?;
        for height in 0usize.. {
            match term.kind() {
                Kind::Node(name, args) if name == successor => term = args.first()?,
                Kind::Node(name, args) if name == numeral => {
                    return Some(args.first()?.as_int()? + height);
                }
                _ => break,
            }
        }
        None
    }

    /// Whether two terms are equal, taking a numeral as short for its successors.
    pub fn same(&self, a: &Term, b: &Term) -> bool {
        if a == b || self.grammar().numerals.is_none() {
            return a == b;
        }
        match (a.kind(), b.kind()) {
            (Kind::Node(name, _), Kind::Node(other, _)) if name != other => {
                self.numeral(a).is_some_and(|a| Some(a) == self.numeral(b))
            }
            (Kind::Node(..), Kind::Node(..)) | (Kind::Cons(..), Kind::Cons(..)) => {
                a.children().count() == b.children().count()
                    && a.children().zip(b.children()).all(|(a, b)| deep(|| self.same(a, b)))
            }
            _ => false,
        }
    }

    /// A tower of successors as one numeral, and any other term as it is.
    pub fn shortened(&self, term: &Term) -> Term {
        match (&self.grammar().numerals, self.numeral(term)) {
            (Some((numeral, _)), Some(value)) => {
                Term::new(Kind::Node(numeral.clone(), [Term::int(value)].into()), term.span())
            }
            _ => term.clone(),
        }
    }

    /// A numeral as a successor, or a tower of successors as a numeral: the argument that `constructor` would have.
    fn numeral_argument(&self, constructor: &str, term: &Term) -> Option<Term> {
        let (numeral, successor) = self.grammar().numerals.as_ref()?;
        if constructor == numeral.as_str() {
            return self.numeral(term).map(Term::int);
        }
        let value = (constructor == successor.as_str())
            .then(|| self.numeral(term))?
            .filter(|value| *value > IBig::ZERO)?;
        Some(Term::new(Kind::Node(numeral.clone(), [Term::int(value - 1)].into()), term.span()))
    }

    fn matches(
        &self,
        pattern: &Pattern,
        term: &Term,
        bindings: &mut Bindings,
        compute: &mut Compute,
    ) -> bool {
        match (pattern, term.kind()) {
            (Pattern::Variable(variable), _) => {
                self.is_in(variable.range, term) && self.bind(*variable, term, bindings)
            }
            (Pattern::Leaf(leaf), _) => leaf == term,
            (Pattern::Node(name, parts), Kind::Node(found, args)) if name == found => {
                parts.len() == args.len()
                    && parts
                        .iter()
                        .zip(args)
                        .all(|(part, arg)| self.matches(part, arg, bindings, compute))
            }
            (Pattern::Node(name, parts), _) => {
                let argument = self.numeral_argument(name, term);
                argument.zip(parts.first()).is_some_and(|(argument, part)| {
                    self.matches(part, &argument, bindings, compute)
                })
            }
            (Pattern::List(elements), _) => {
                term.is_list() && self.matches_list(elements, term, bindings, compute)
            }
            (Pattern::Computed(..) | Pattern::Holds(_), _) => {
                compute(pattern, bindings).is_some_and(|value| self.same(&value, term))
            }
        }
    }

    fn bind(&self, variable: Variable, term: &Term, bindings: &mut Bindings) -> bool {
        self.same(bindings[variable.index].get_or_insert_with(|| term.clone()), term)
    }

    /// A sequence that is not last takes the longest run that lets the rest match.
    fn matches_list(
        &self,
        elements: &[Element],
        list: &Term,
        bindings: &mut Bindings,
        compute: &mut Compute,
    ) -> bool {
        match (elements, list.kind()) {
            ([], kind) => matches!(kind, Kind::Nil),
            ([Element::One(first), rest @ ..], Kind::Cons(head, tail)) => {
                self.matches(first, head, bindings, compute)
                    && self.matches_list(rest, tail, bindings, compute)
            }
            ([Element::One(_), ..], _) => false,
            ([Element::Many(last)], _) => {
                let fits = !matches!(last.range, Range::Subset(_))
                    || list.items().all(|item| self.is_in(last.range, item));
                fits && self.bind(*last, list, bindings)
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
                    self.matches_list(rest, tail, &mut tried, compute)
                        && self.bind(*run, &taken(), &mut tried)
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
        let mut stop = Stop::Undefined;
        let compute = &mut |pattern: &Pattern, bindings: &Bindings| {
            self.build(pattern, bindings, Span::NONE).map_err(|why| stop = why).ok()
        };
        if patterns
            .iter()
            .zip(terms)
            .all(|(pattern, term)| semantics.matches(pattern, term, bindings, compute))
        {
            Ok(())
        } else {
            Err(stop)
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
                        Element::One(one) => items.push(self.build(one, bindings, span)?),
                        Element::Many(run) => items.extend(bound(run)?.items().cloned()),
                    }
                }
                Ok(tail.prepend(items))
            }
            Pattern::Computed(operation, parts) => {
                let operands = self.build_all(parts, bindings, span)?;
                self.operate(operation, operands)?.ok_or(Stop::Undefined)
            }
            Pattern::Holds(condition) => {
                let holds = self.test(condition, &mut bindings.clone())?;
                let booleans = self.semantics.book().booleans.as_ref().ok_or(Stop::Undefined)?;
                Ok(booleans[usize::from(!holds)].clone())
            }
        }
    }

    fn operate(
        &mut self,
        operation: &Operation,
        operands: Vec<Term>,
    ) -> Result<Option<Term>, Stop> {
        let maps = || operands[0].as_map().zip(operands[1].as_map());
        Ok(match operation {
            Operation::Call(function) => Some(self.call(*function, operands)?),
            Operation::Arithmetic(arithmetic) => {
                let numbers = operands
                    .iter()
                    .map(Term::as_int)
                    .collect::<Option<Vec<_>>>()
                    .ok_or(Stop::Undefined)?;
                self.spend(arithmetic.cost(&numbers))?;
                let result = arithmetic.apply(&numbers, self.budget)?.map(Term::int);
                self.spend(result.as_ref().map_or(0, Term::size))?;
                result
            }
            Operation::EmptyMap => Some(Term::map(Map::default())),
            Operation::With => {
                let mut map = operands[0].as_map().ok_or(Stop::Undefined)?.clone();
                for entry in operands[1].items() {
                    let [key, value] = entry.args() else { return Ok(None) };
                    self.trace.as_mut().map_or(Ok(()), |trace| trace(key, value))?;
                    map = map.with(key, value);
                }
                Some(Term::map(map))
            }
            Operation::LookUp => {
                operands[0].as_map().and_then(|map| map.get(&operands[1])).cloned()
            }
            Operation::Override => maps().map(|(old, new)| {
                Term::map(
                    new.entries()
                        .into_iter()
                        .fold(old.clone(), |map, (key, value)| map.with(key, value)),
                )
            }),
            Operation::Common => maps().and_then(|(left, right)| common_key(left, right)),
            Operation::Library => self.semantics.book().library.get(&operands[0]).cloned(),
            Operation::Substitute(variable) => {
                let replacement = self.semantics.shortened(&operands[2]);
                let (result, work) = substitute(
                    self.semantics.grammar(),
                    variable,
                    &operands[0],
                    &operands[1],
                    &replacement,
                );
                self.spend(work)?;
                Some(result)
            }
        })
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
                pair(a, b).map(|(a, b)| Some(comparison.holds(a.as_int()?, b.as_int()?)))?
            }
            Condition::InDomain(key, map) => {
                pair(key, map).map(|(key, map)| Some(map.as_map()?.get(&key).is_some()))?
            }
            Condition::Disjoint(a, b) => {
                pair(a, b).map(|(a, b)| Some(common_key(a.as_map()?, b.as_map()?).is_none()))?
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
            Condition::Not(inner) => Some(!self.test(inner, &mut bindings.clone())?),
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

fn common_key(left: &Map, right: &Map) -> Option<Term> {
    left.entries().into_iter().map(|(key, _)| key).find(|key| right.get(key).is_some()).cloned()
}
