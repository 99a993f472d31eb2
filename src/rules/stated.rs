//! Works out what a derivation states and leaves undone: a side condition, or a result such as `3 < 5`.

use super::arithmetic::Comparison;
use super::claim::ClaimReader;
use super::solver::Solver;
use super::unknowns::{Assumptions, Fact};
use super::{Goal, collection, form};
use crate::source::{Source, Span, deep};
use crate::syntax::{Map, Mode, Symbol, Term, Words};

/// How large the derivation of a result's value may be.
const MAX_NODES: usize = 200;

impl ClaimReader<'_> {
    /// Whether a side condition holds, if a text is one and that does not depend on an unknown.
    pub fn condition(
        &mut self,
        source: &Source,
        span: Span,
        words: &dyn Words,
        assumed: &[Fact],
    ) -> Option<bool> {
        let semantics = self.semantics;
        let read = |sort| semantics.grammar().try_part(source, span, Mode::Judgement, sort, words);
        let mut solver = Solver::new(semantics, self.budget);
        solver.assumptions = Assumptions::given(assumed.to_vec());
        if let Some(written) = read(semantics.signature().condition_sort) {
            return self.holds(&written, &mut solver);
        }

        // As in `3 < 5 = true`.
        let worked = read(semantics.signature().booleans?)?;
        let (form::WORKED, [test, result]) = worked.parts() else { return None };
        let truth = semantics.book().booleans.as_ref()?.iter().position(|own| own == result)? == 0;
        Some(self.holds(test, &mut solver)? == truth)
    }

    fn holds(&mut self, written: &Term, solver: &mut Solver) -> Option<bool> {
        let mut inner = |part| deep(|| self.holds(part, solver));
        let (test, left, right) = match written.parts() {
            (form::NOT, [only]) => return Some(!inner(only)?),
            (form::AND, [left, right]) => return Some(inner(left)? && inner(right)?),
            (form::OR, [left, right]) => return Some(inner(left)? || inner(right)?),
            (test, [left, right]) => (test, self.meaning(left).ok()?, self.meaning(right).ok()?),
            _ => return None,
        };
        if [&left, &right].iter().any(|side| self.semantics.has_hole(side)) {
            return None;
        }

        let mut equal = |a: &Term, b: &Term| {
            let doubts = solver.doubts;
            let is_equal = solver.equal(a, b);
            (is_equal || solver.doubts == doubts).then_some(is_equal)
        };
        match (test, left.args()) {
            (form::EQUAL, _) => equal(&left, &right),
            (form::UNEQUAL, _) => Some(!equal(&left, &right)?),
            (form::IN_DOMAIN, _) => solver.has_key(&right, &left),
            (form::NOT_IN_DOMAIN, _) => Some(!solver.has_key(&right, &left)?),
            (form::MEMBER, [key, value]) => match collection::get(&right, key) {
                Some(found) => equal(found, value),
                None => solver.has_key(&right, key).filter(|has_it| !has_it),
            },
            _ => solver.compare(Comparison::of(test)?, &left, &right),
        }
    }

    /// The outputs of a judgement that gives a truth value, with a test such as `3 < 5` replaced by its value.
    pub(super) fn with_truth_value(&self, goal: &Goal, mut outputs: Vec<Term>) -> Vec<Term> {
        let Some(at) = self.truth_output(goal.judgement) else { return outputs };
        let Some(test) = outputs.get(at).filter(|it| it.size() > 1 && it.is_definite()) else {
            return outputs;
        };

        // With the maps empty, a test that still has a variable in it gets no value.
        let emptied =
            |input: &Term| input.as_map().map_or(input.clone(), |_| Term::map(Map::default()));
        let mut inputs: Vec<Term> = goal.inputs.iter().map(emptied).collect();
        inputs[self.semantics.signature().judgements[goal.judgement].subject] = test.clone();
        let asked = Goal { judgement: goal.judgement, inputs };
        let found = Solver::new(self.semantics, self.budget).tree(asked, MAX_NODES);
        if let Some(value) = found.ok().and_then(|tree| tree.outputs()?.get(at).cloned()) {
            outputs[at] = value.at(outputs[at].span());
        }
        outputs
    }

    /// The output that can only be true or false, in a judgement about terms of that same sort.
    fn truth_output(&self, judgement: usize) -> Option<usize> {
        let semantics = self.semantics;
        let shape = &semantics.signature().judgements[judgement];
        let sort = semantics.signature().booleans?;
        let is_truth = |symbol: &Symbol| match semantics.grammar().metavariable(&symbol.text) {
            Some((own, Some(subset))) => own == sort && semantics.values[subset].len() == 2,
            _ => false,
        };
        let parts = shape.forms.first()?.iter().filter(|symbol| symbol.is_child());
        let at = parts.skip(shape.inputs.len()).position(is_truth)?;
        (shape.inputs.get(shape.subject) == Some(&sort) && !semantics.grammar().lexical.is_verbatim)
            .then_some(at)
    }
}
