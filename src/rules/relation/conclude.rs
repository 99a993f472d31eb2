//! From a way through a rule to the theorem that it proves.

use std::sync::Arc;

use super::bounds::{self, is_bound};
use super::store::Numbering;
use super::{
    Agenda, Application, Inference, ProvedPremise, RuleTask, Support, Theorem, task, with_holes,
};
use crate::rules::{Goal, form};
use crate::source::Diagnostic;
use crate::syntax::Term;

impl Application<'_> {
    /// The theorem that a way through the rule proves.
    pub fn theorem(&self, agenda: &Agenda) -> Theorem {
        self.inferred(agenda, &agenda.tasks)
    }

    pub(super) fn inferred(&self, agenda: &Agenda, pending: &[RuleTask]) -> Theorem {
        let mut numbering = Numbering::default();
        let parts = numbering.of_all(&self.store.resolve_all(&self.goal.parts));
        let in_parts = numbering.old.len();
        let has_failed = !std::ptr::eq(pending, &agenda.tasks[..])
            && !pending.iter().any(|it| task::is_premise(&it.term));
        let mut pending: Vec<Term> =
            pending.iter().map(|it| self.store.resolve(&it.term)).collect();
        // The same bounds in another order are no new answer.
        pending.sort_by_cached_key(|task| is_bound(task).then(|| bounds::rank(task, &numbering)));
        let pending = numbering.of_all(&pending);
        let shared = numbering.new.len();
        let mut proved: Vec<&ProvedPremise> =
            agenda.proved.iter().filter(|it| it.late.is_none()).collect();
        proved.sort_by_key(|premise| premise.place);
        let mut premise = |it: &ProvedPremise| {
            (it.theorem.clone(), numbering.of_all(&self.store.resolve_all(&it.values)))
        };
        let premises: Vec<_> = proved.into_iter().map(&mut premise).collect();
        let late = agenda.proved.iter().rev().filter_map(|it| {
            let task = numbering.of(&self.store.resolve(it.late.as_ref()?));
            Some((task, it.theorem.clone(), numbering.of_all(&self.store.resolve_all(&it.values))))
        });
        let late = late.collect();

        let named = self
            .rule
            .map_or(&[][..], |rule| &self.semantics.clause(rule).variables[..rule.variables.len()]);
        let binding = |value: Term| {
            // One that only a failed side condition has is shown by the rule's own name for it.
            let place = numbering.old.iter().position(|own| *own == value);
            let is_idle = value.as_variable().is_some()
                && place.is_none_or(|at| has_failed && (in_parts..shared).contains(&at));
            (!is_idle).then(|| numbering.of(&value))
        };
        let bindings: Vec<_> = self.store.resolve_all(named).into_iter().map(binding).collect();
        let error = self.goal.fails.as_ref().and_then(|_| self.error(agenda, &parts, &bindings));
        let rule = self.rule.cloned();
        let reached = match self.passed_on(agenda) {
            Some(failed) => (failed.place.0 as usize / 2).saturating_sub(1),
            None => self.rule.map_or(0, |rule| rule.lines.len()),
        };
        let inference = Inference { rule, bindings, premises, late, reached, owed: agenda.owed };
        Theorem {
            parts,
            pending,
            variables: numbering.new,
            shared,
            cost: agenda.cost,
            error,
            support: Support::Inferred(inference),
        }
    }

    /// A premise that ended in an error which the rule did not expect.
    fn passed_on<'g>(&self, agenda: &'g Agenda) -> Option<&'g ProvedPremise> {
        let is_expected = |premise: &ProvedPremise| {
            let line = (premise.place.0 as usize / 2).checked_sub(1);
            let line = self.rule.zip(line).and_then(|(rule, line)| rule.lines.get(line));
            line.is_some_and(|line| line.constructor() == form::FAILING)
        };
        agenda.proved.iter().find(|it| it.theorem.error.is_some() && !is_expected(it))
    }

    fn error(
        &self,
        agenda: &Agenda,
        parts: &[Term],
        bindings: &[Option<Term>],
    ) -> Option<Arc<Diagnostic>> {
        if let Some(failed) = self.passed_on(agenda) {
            return failed.theorem.error.clone();
        }
        let goal =
            Goal { judgement: self.goal.judgement, inputs: parts.iter().map(with_holes).collect() };
        let bindings = bindings.iter().map(|it| it.as_ref().map(with_holes)).collect();
        Some(Arc::new(self.semantics.failure(self.rule?, &goal, &bindings)))
    }
}
