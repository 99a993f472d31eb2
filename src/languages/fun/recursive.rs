//! `val rec`: the names are visible in each `fn` that stands where the pattern puts a name.
//!
//! Nothing can call those functions while the right side is evaluated. So the other parts are evaluated
//! first, then the pattern is matched against the known shape, and the functions are bound last.

use rustc_hash::{FxHashMap, FxHashSet};

use super::declare::{Mismatch, Preparation};
use super::explain::no_field;
use super::lower::{FunLowering, Meaning};
use crate::course::name_of;
use crate::engine::{Binary, Expr, Var};
use crate::source::{Span, deep};
use crate::syntax::Term;

/// A part of the right side that the pattern reaches into.
pub enum ReachedPart<'a> {
    Function(Var),
    Pair([Meaning; 2]),
    Record(Vec<(&'a str, Meaning)>),
}

/// What is found in a right side.
struct RecursiveParts<'a, 's> {
    functions: Vec<(Var, &'a Term)>,
    steps: &'s mut Vec<Preparation>,
}

impl<'a> FunLowering<'a> {
    pub fn declare_recursive(
        &mut self,
        pattern: &'a Term,
        value: &'a Term,
        steps: &mut Vec<Preparation>,
    ) {
        let mut found = RecursiveParts { functions: Vec::new(), steps };
        let subject = self.tie(pattern, value, &mut found);
        let RecursiveParts { functions, steps } = found;
        let whole = if let Meaning::Variable(variable) = subject { Some(variable) } else { None };
        self.pattern(pattern, subject, Mismatch::Error(pattern.span(), whole), steps);
        if !functions.is_empty() {
            let lower = |(variable, function)| (variable, self.function(function));
            steps.push(Preparation::Functions(functions.into_iter().map(lower).collect()));
        }
    }

    fn tie(
        &mut self,
        pattern: &'a Term,
        value: &'a Term,
        found: &mut RecursiveParts<'a, '_>,
    ) -> Meaning {
        deep(|| match (pattern.parts(), value.parts()) {
            (("IdPat" | "ComoPat", [name, ..]), ("AbsExp", _)) => {
                self.tie_function(name, value, found)
            }
            (("ComoPat", [_, inner]), _) => self.tie(inner, value, found),
            (("ParPat", [left, right]), ("ParExp", [first, second])) => {
                let halves = [self.tie(left, first, found), self.tie(right, second, found)];
                self.built(ReachedPart::Pair(halves))
            }
            (("RegPat", [names]), ("RegExp", [fields])) => {
                let mut wanted: FxHashSet<&str> = names.items().map(name_of).collect();
                let tie_field = |field: &'a Term| {
                    let name = &field.args()[0];
                    let value = &field.args()[1];
                    // Only the first field of a name is the one that the pattern takes.
                    match wanted.remove(name_of(name)) && value.constructor() == "AbsExp" {
                        true => (name_of(name), self.tie_function(name, value, found)),
                        false => (name_of(name), self.evaluate(field, value, found)),
                    }
                };
                let fields = fields.items().map(tie_field).collect();
                self.built(ReachedPart::Record(fields))
            }
            _ => self.evaluate(pattern, value, found),
        })
    }

    fn tie_function(
        &mut self,
        name: &Term,
        function: &'a Term,
        found: &mut RecursiveParts<'a, '_>,
    ) -> Meaning {
        let variable = self.code.variable(name_of(name));
        found.functions.push((variable, function));
        self.built(ReachedPart::Function(variable))
    }

    fn evaluate(&mut self, pattern: &Term, value: &'a Term, found: &mut RecursiveParts) -> Meaning {
        let variable = self.variable_for(pattern);
        let value = self.expression(value);
        found.steps.push(Preparation::Bind(variable, value));
        Meaning::Variable(variable)
    }

    fn built(&mut self, part: ReachedPart<'a>) -> Meaning {
        self.parts.push(part);
        Meaning::Built(self.parts.len() - 1)
    }

    fn part(&self, binding: Meaning) -> Option<&ReachedPart<'a>> {
        if let Meaning::Built(at) = binding { Some(&self.parts[at]) } else { None }
    }

    pub fn known_pair(&self, subject: Meaning) -> Option<[Meaning; 2]> {
        if let ReachedPart::Pair(halves) = self.part(subject)? { Some(*halves) } else { None }
    }

    /// The fields that a pattern takes from a record of known shape.
    pub fn known_record(
        &mut self,
        subject: Meaning,
        names: &'a Term,
        steps: &mut Vec<Preparation>,
    ) -> Option<Vec<(&'a str, Meaning)>> {
        let ReachedPart::Record(fields) = self.part(subject)? else { return None };
        let fields: FxHashMap<&str, Meaning> = fields.iter().rev().copied().collect();
        let take = |name: &'a Term| match fields.get(name_of(name)) {
            Some(&binding) => (name_of(name), binding),
            None => (
                name_of(name),
                Meaning::Variable(self.fail(no_field(name_of(name), name.span()), steps)),
            ),
        };
        Some(names.items().map(take).collect())
    }

    pub fn value_of(&mut self, binding: Meaning) -> Expr {
        let at = match binding {
            Meaning::Variable(variable) => return self.code.var(variable),
            Meaning::Built(at) => at,
        };
        deep(|| match &self.parts[at] {
            &ReachedPart::Function(variable) => self.code.var(variable),
            &ReachedPart::Pair(halves) => {
                let [first, second] = halves.map(|half| self.value_of(half));
                self.code.binary(Binary::Pair, first, second, Span::NONE)
            }
            ReachedPart::Record(fields) => {
                let fields: Vec<_> = fields
                    .clone()
                    .into_iter()
                    .map(|(name, field)| (name, self.value_of(field)))
                    .collect();
                self.code.record(fields)
            }
        })
    }
}
