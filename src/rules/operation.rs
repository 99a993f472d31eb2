//! What rules compute: arithmetic, maps and contexts, strings, substitution and calls.

use super::arithmetic::{Arithmetic, Comparison};
use super::solver::{Solver, Stop};
use super::substitute::{name_of, use_of};
use super::unknowns::{is_unknown, normal_form, unknown_value, with_entry};
use super::{Signature, collection, form};
use crate::source::{Code, Diagnostic};
use crate::syntax::map_syntax::{EMPTY, WITH};
use crate::syntax::{Map, Name, Term};

#[derive(Clone, PartialEq)]
pub enum Operation {
    Arithmetic(Arithmetic),
    EmptyMap,
    With,
    LookUp,
    Override,
    Common,
    /// A set with one more item.
    Among,
    Concatenate,
    Length,
    Library,
    /// With the constructor of variables.
    Substitute(Name),
    Call(usize),
}

impl Operation {
    /// The operation at the root of a term of a rule.
    pub fn of(term: &Term, signature: &Signature) -> Option<Operation> {
        Some(match term.constructor() {
            EMPTY => Operation::EmptyMap,
            WITH => Operation::With,
            form::LOOK_UP => Operation::LookUp,
            form::OVERRIDE => Operation::Override,
            form::COMMON => Operation::Common,
            form::AMONG => Operation::Among,
            form::CONCATENATE => Operation::Concatenate,
            form::LENGTH => Operation::Length,
            form::LIBRARY => Operation::Library,
            other if let Some(variable) = other.strip_prefix(form::SUBSTITUTE) => {
                Operation::Substitute(Name::new(variable))
            }
            other if let Some(arithmetic) = Arithmetic::of(other) => {
                Operation::Arithmetic(arithmetic)
            }
            other if other.starts_with(form::CALL) => Operation::Call(signature.of_term(term)?),
            _ => return None,
        })
    }
}

fn text(string: &Term) -> Option<&str> {
    match string.parts() {
        (form::STRING, [text]) => text.as_name().map(Name::as_str),
        _ => None,
    }
}

impl Solver<'_> {
    /// An operation's result. It has none where it is undefined, or depends on an unknown.
    pub fn operate(&mut self, operation: &Operation, operands: Vec<Term>) -> Result<Term, Stop> {
        let result = match (operation, &operands[..]) {
            (Operation::Call(function), _) => return self.call(*function, operands),
            (Operation::Arithmetic(arithmetic), _) => self.calculate(*arithmetic, &operands)?,
            (Operation::EmptyMap, _) => Some(Term::map(Map::default())),
            (Operation::With, [map, entries]) => self.with_entries(map, entries)?,
            (Operation::LookUp, [map, key]) => self.look_up(map, key),
            (Operation::Override, [old, new]) if self.is_whole(new) => {
                let entries = old.as_map().zip(new.as_map()).map(|(old, new)| (old, new.entries()));
                entries.map(|(old, entries)| {
                    let add = |map: Map, (key, value)| with_entry(&map, key, value);
                    Term::map(entries.into_iter().fold(old.clone(), add))
                })
            }
            (Operation::Common, [left, right]) => collection::common_key(left, right),
            (Operation::Among, [set, item]) => Some(self.among(set, item)),
            (Operation::Concatenate, [left, right]) => self.concatenate(left, right)?,
            (Operation::Length, [string]) if let Some(text) = text(string) => {
                Some(Term::int(text.chars().count()))
            }
            (Operation::Length, [items]) if self.is_whole(items) => {
                Some(Term::int(collection::spine(items).1.len()))
            }
            (Operation::Library, [name]) => self.semantics.book().library.get(name).cloned(),
            (Operation::Substitute(variable), [term, name, replacement]) => {
                self.substitute(term, &use_of(variable, name), replacement)?
            }
            _ => None,
        };
        result.ok_or(Stop::Undefined)
    }

    fn calculate(
        &mut self,
        operation: Arithmetic,
        operands: &[Term],
    ) -> Result<Option<Term>, Stop> {
        if let Some(numbers) = operands.iter().map(Term::as_int).collect::<Option<Vec<_>>>() {
            self.spend(operation.cost(&numbers))?;
            let result = operation.apply(&numbers, self.budget)?.map(Term::int);
            self.spend(result.as_ref().map_or(0, Term::size))?;
            return Ok(result);
        }
        if !operands.iter().all(|operand| operand.as_int().is_some() || is_unknown(operand)) {
            return Ok(None);
        }

        let zero = Term::int(0);
        let is_defined = match (operation, operands) {
            (Arithmetic::Divide | Arithmetic::Remainder, [_, divisor]) => {
                self.decide(form::UNEQUAL, divisor, &zero)
            }
            (Arithmetic::Power, [_, natural]) | (Arithmetic::Root, [natural]) => {
                self.decide(form::AT_LEAST, natural, &zero)
            }
            _ => Some(true),
        };
        if is_defined != Some(true) {
            return Ok(None);
        }
        let written = Term::node(operation.constructor(), operands.iter().cloned());
        self.spend(16 * written.size())?;
        Ok(Some(normal_form(&written).ok_or_else(too_large)?))
    }

    /// Whether a comparison holds, unless it is not of integers or depends on an unknown.
    pub(super) fn compare(&mut self, comparison: Comparison, a: &Term, b: &Term) -> Option<bool> {
        match (a.as_int(), b.as_int()) {
            (Some(a), Some(b)) => Some(comparison.holds(a, b)),
            _ => self.decide(comparison.constructor(), a, b),
        }
    }

    /// Whether two maps have no key in common, unless that depends on an unknown.
    pub(super) fn are_disjoint(&mut self, a: &Term, b: &Term) -> Option<bool> {
        let is_empty =
            |map: &Term| !collection::is_partial(map) && collection::spine(map).1.is_empty();
        match collection::common_key(a, b) {
            Some(_) => Some(false),
            None => (is_empty(a) || is_empty(b) || (self.is_whole(a) && self.is_whole(b)))
                .then_some(true),
        }
    }

    /// Whether all of a collection's items show. If not, that is a doubt.
    pub(super) fn is_whole(&mut self, items: &Term) -> bool {
        let is_partial = collection::is_partial(items);
        if is_partial {
            let empty =
                items.as_map().map_or_else(collection::nothing, |_| Term::map(Map::default()));
            self.doubt(Term::node(form::EQUAL, [items.clone(), empty]));
        }
        !is_partial
    }

    fn with_entries(&mut self, map: &Term, entries: &Term) -> Result<Option<Term>, Stop> {
        let mut entries = entries.items().filter_map(collection::as_entry);
        let Some(mut map) = map.as_map().cloned() else {
            let update = |context: Term, (key, value)| collection::updated(&context, key, value);
            return Ok(entries.try_fold(map.clone(), update));
        };
        for (key, value) in entries {
            if self.may_alias(&map, key) {
                return Ok(None);
            }
            self.trace.as_mut().map_or(Ok(()), |trace| trace(key, value))?;
            map = with_entry(&map, key, value);
        }
        Ok(Some(Term::map(map)))
    }

    /// Whether a key is an unknown, such as an array's index, that may be any of a map's. That is a doubt.
    fn may_alias(&mut self, map: &Map, key: &Term) -> bool {
        let is_unknown = key.has_unknown();
        if is_unknown {
            self.doubt(Term::node(form::IN_DOMAIN, [key.clone(), Term::map(map.clone())]));
        }
        is_unknown
    }

    fn look_up(&mut self, map: &Term, key: &Term) -> Option<Term> {
        if map.as_map().is_some_and(|map| !map.is_empty() && self.may_alias(map, key)) {
            return None;
        }
        let found = collection::get(map, key).cloned();
        found.or_else(|| unknown_value(map.as_map()?, key)).or_else(|| {
            // It may be in the part of a context that is unknown, which is a doubt.
            self.has_key(map, key);
            None
        })
    }

    fn among(&self, set: &Term, item: &Term) -> Term {
        match collection::spine(set).1.iter().any(|own| self.semantics.same(own, item)) {
            true => set.clone(),
            false => Term::node(form::AMONG, [set.clone(), item.clone()]),
        }
    }

    fn concatenate(&mut self, left: &Term, right: &Term) -> Result<Option<Term>, Stop> {
        if let Some((left, right)) = text(left).zip(text(right)) {
            // Names are not counted with the terms, so a string is held to the limit here.
            if 4 * (left.len() + right.len()) > self.budget.limits.max_memory {
                return Err(self.budget.out_of_memory().into());
            }
            self.spend((left.len() + right.len()) / 64)?;
            return Ok(Some(Term::node(form::STRING, [Term::name(&format!("{left}{right}"))])));
        }
        if right.as_map().is_some() {
            return self.operate(&Operation::Override, vec![left.clone(), right.clone()]).map(Some);
        }
        if !self.is_whole(right) || (is_unknown(left) && text(right).is_some()) {
            return Ok(None);
        }

        let (_, items) = collection::spine(right);
        self.spend(items.len())?;
        Ok(Some(match right.constructor() {
            form::AMONG => items.iter().fold(left.clone(), |set, item| self.among(&set, item)),
            _ if right.is_list() => right.clone().prepend(collection::spine(left).1),
            _ => collection::extended(left, form::THEN, items),
        }))
    }

    fn substitute(
        &mut self,
        term: &Term,
        variable: &Term,
        replacement: &Term,
    ) -> Result<Option<Term>, Stop> {
        let semantics = self.semantics;
        if let Some(hidden) = self.hides_variables(term, variable) {
            self.doubt(Term::node(form::FREE_IN, [name_of(variable).clone(), hidden]));
            return Ok(None);
        }
        let mut renamer = semantics.renamer();
        let result = renamer.substitute(term, variable, &semantics.shortened(replacement));
        self.spend(renamer.work)?;
        Ok(Some(result))
    }

    /// An unknown part of a term in which a variable could be.
    pub(super) fn hides_variables(&self, term: &Term, variable: &Term) -> Option<Term> {
        let semantics = self.semantics;
        let own = semantics.scopes.sort_of(&Name::new(variable.constructor()))?;
        let mut pending = vec![term];
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(part) = pending.pop() {
            let sort = part.as_meta().and_then(|name| semantics.grammar().metavariable(name));
            if (part.is(term) && part.as_meta().is_some())
                || sort.is_some_and(|(sort, _)| semantics.may_hold(sort, own))
            {
                return Some(part.clone());
            }
            pending.extend(part.children().filter(|it| it.has_unknown() && seen.insert(*it)));
        }
        None
    }
}

fn too_large() -> Diagnostic {
    Diagnostic::error(Code::LIMIT, msg!("rules-polynomial-too-large"))
}
