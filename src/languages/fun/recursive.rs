//! `val rec`: the names are visible in each `fn` that stands where the pattern puts a name.
//!
//! Nothing can call those functions while the right side is evaluated. So the other parts are evaluated
//! first, then the pattern is matched against the known shape, and the functions are bound last.

use rustc_hash::{FxHashMap, FxHashSet};

use super::declare::{Mismatch, Step};
use super::explain::no_field;
use super::lower::{Binding, Lowering};
use crate::engine::{Binary, Expr, Var};
use crate::languages::module::name_of;
use crate::source::{Span, deep};
use crate::syntax::Term;

/// A part of the right side that the pattern reaches into.
pub enum Part<'a> {
    Function(Var),
    Pair([Binding; 2]),
    Record(Vec<(&'a str, Binding)>),
}

/// What is found in a right side.
struct Found<'a, 's> {
    functions: Vec<(Var, &'a Term)>,
    steps: &'s mut Vec<Step>,
}

impl<'a> Lowering<'a> {
    pub fn declare_recursive(&mut self, pattern: &'a Term, value: &'a Term, steps: &mut Vec<Step>) {
        let mut found = Found { functions: Vec::new(), steps };
        let subject = self.tie(pattern, value, &mut found);
        let Found { functions, steps } = found;
        let whole = if let Binding::Variable(variable) = subject { Some(variable) } else { None };
        self.pattern(pattern, subject, Mismatch::Error(pattern.span(), whole), steps);
        if !functions.is_empty() {
            let lower = |(variable, function)| (variable, self.function(function));
            steps.push(Step::Functions(functions.into_iter().map(lower).collect()));
        }
    }

    fn tie(&mut self, pattern: &'a Term, value: &'a Term, found: &mut Found<'a, '_>) -> Binding {
        deep(|| match (pattern.parts(), value.parts()) {
            (("IdPat" | "ComoPat", [name, ..]), ("AbsExp", _)) => self.tie_function(name, value, found),
            (("ComoPat", [_, inner]), _) => self.tie(inner, value, found),
            (("ParPat", [left, right]), ("ParExp", [first, second])) => {
                let halves = [self.tie(left, first, found), self.tie(right, second, found)];
                self.built(Part::Pair(halves))
            }
            (("RegPat", [names]), ("RegExp", [fields])) => {
                let mut wanted: FxHashSet<&str> = names.items().map(name_of).collect();
                let tie_field = |field: &'a Term| {
                    let (name, value) = (&field.args()[0], &field.args()[1]);
                    // Only the first field of a name is the one that the pattern takes.
                    match wanted.remove(name_of(name)) && value.constructor() == "AbsExp" {
                        true => (name_of(name), self.tie_function(name, value, found)),
                        false => (name_of(name), self.evaluate(field, value, found)),
                    }
                };
                let fields = fields.items().map(tie_field).collect();
                self.built(Part::Record(fields))
            }
            _ => self.evaluate(pattern, value, found),
        })
    }

    fn tie_function(&mut self, name: &Term, function: &'a Term, found: &mut Found<'a, '_>) -> Binding {
        let variable = self.code.variable(name_of(name));
        found.functions.push((variable, function));
        self.built(Part::Function(variable))
    }

    fn evaluate(&mut self, pattern: &Term, value: &'a Term, found: &mut Found) -> Binding {
        let (variable, value) = (self.variable_for(pattern), self.expression(value));
        found.steps.push(Step::Bind(variable, value));
        Binding::Variable(variable)
    }

    fn built(&mut self, part: Part<'a>) -> Binding {
        self.parts.push(part);
        Binding::Built(self.parts.len() - 1)
    }

    fn part(&self, binding: Binding) -> Option<&Part<'a>> {
        if let Binding::Built(at) = binding { Some(&self.parts[at]) } else { None }
    }

    pub fn known_pair(&self, subject: Binding) -> Option<[Binding; 2]> {
        if let Part::Pair(halves) = self.part(subject)? { Some(*halves) } else { None }
    }

    /// The fields that a pattern takes from a record of known shape.
    pub fn known_record(
        &mut self,
        subject: Binding,
        names: &'a Term,
        steps: &mut Vec<Step>,
    ) -> Option<Vec<(&'a str, Binding)>> {
        let Part::Record(fields) = self.part(subject)? else { return None };
        let fields: FxHashMap<&str, Binding> = fields.iter().rev().copied().collect();
        let take = |name: &'a Term| match fields.get(name_of(name)) {
            Some(&binding) => (name_of(name), binding),
            None => {
                (name_of(name), Binding::Variable(self.fail(no_field(name_of(name), name.span()), steps)))
            }
        };
        Some(names.items().map(take).collect())
    }

    pub fn value_of(&mut self, binding: Binding) -> Expr {
        let at = match binding {
            Binding::Variable(variable) => return self.code.var(variable),
            Binding::Built(at) => at,
        };
        deep(|| match &self.parts[at] {
            &Part::Function(variable) => self.code.var(variable),
            &Part::Pair(halves) => {
                let [first, second] = halves.map(|half| self.value_of(half));
                self.code.binary(Binary::Pair, first, second, Span::NONE)
            }
            Part::Record(fields) => {
                let fields: Vec<_> =
                    fields.clone().into_iter().map(|(name, field)| (name, self.value_of(field))).collect();
                self.code.record(fields)
            }
        })
    }
}
