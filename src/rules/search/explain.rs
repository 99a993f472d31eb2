//! Shows how far a search got, when there is no derivation.

use std::sync::Arc;

use super::{OpenSubgoal, Search, TreeBuilder};
use crate::rules::derivation::fill;
use crate::rules::pattern::Pattern;
use crate::rules::relation::store::{instantiate, variables_of};
use crate::rules::relation::{Application, Shortfall, Subgoal, is_bound, with_holes};
use crate::rules::solver::Stop;
use crate::rules::{Derivation, Goal, Outcome, Role, Rule, form};
use crate::source::{Code, Diagnostic, Message, Span, deep};
use crate::syntax::Term;

/// How many premises deep a failure is followed.
const MAX_DEPTH: usize = 200;

struct Explainer<'a> {
    builder: TreeBuilder<'a>,
    /// The subgoals from the question to here.
    path: Vec<u128>,
    /// What to say of the innermost failure, and its place.
    notes: Vec<Message>,
    place: Span,
}

impl Search<'_, '_> {
    /// The tree of the attempt that came closest to proving a question that [`Search::find`] has refuted.
    pub fn explain(&mut self, question: &Subgoal) -> Derivation {
        let semantics = self.solver.semantics;
        let builder = TreeBuilder::new(semantics, &question.parts);
        let mut explainer =
            Explainer { builder, path: Vec::new(), notes: Vec::new(), place: Span::NONE };
        let doubts = self.solver.doubts;
        let shown: Vec<Term> = question.parts.iter().map(with_holes).collect();
        let explained =
            self.within_limit(|search| search.attempt(question, &shown, &mut explainer));
        let mut root =
            explained.ok().flatten().unwrap_or_else(|| self.unproved(question, shown.clone()));

        let asked = self.quote(question, shown);
        let is_typing = Some(question.judgement) == semantics.judgement(Role::Typing);
        let code = if is_typing { Code::TYPE } else { Code::STUCK };
        let mut error = Diagnostic::error(code, msg!("rules-no-derivation", judgement = asked));
        explainer.notes.retain(|note| *note != error.message);
        error.notes = explainer.notes;
        if self.solver.doubts > doubts {
            error.notes.extend(self.solver.doubt_note());
        }
        if let Outcome::Unproved(_, reason) = &mut root.outcome {
            *reason = Some(Arc::new(error.at(explainer.place)));
        }
        root
    }

    fn unproved(&self, goal: &Subgoal, mut inputs: Vec<Term>) -> Derivation {
        let shape = &self.solver.semantics.signature().judgements[goal.judgement];
        let mut outputs = inputs.split_off(shape.inputs.len());
        outputs.resize(shape.outputs.len(), Term::meta("?"));
        Derivation::leaf(
            Goal { judgement: goal.judgement, inputs },
            Outcome::Unproved(outputs, None),
        )
    }

    fn quote(&self, goal: &Subgoal, parts: Vec<Term>) -> String {
        let semantics = self.solver.semantics;
        let leaf = self.unproved(goal, parts);
        let line = semantics.line(&leaf.goal, &leaf.outcome);
        let failing = |code: &Option<Code>| {
            form::failing(line.with_children(line.args()[..1].to_vec()), code.as_ref())
        };
        semantics.quote(&goal.fails.as_ref().map_or_else(|| line.clone(), failing))
    }

    /// The node for a subgoal that does not hold, whose parts are shown as `shown`.
    fn attempt(
        &mut self,
        goal: &Subgoal,
        shown: &[Term],
        explainer: &mut Explainer,
    ) -> Result<Derivation, Stop> {
        let semantics = self.solver.semantics;
        let (goal, _) = goal.numbered();
        let subject = semantics.signature().judgements[goal.judgement].subject;
        explainer.place =
            goal.parts.get(subject).map_or(Span::NONE, Term::span).or(explainer.place);
        explainer.path.push(goal.digest());
        let closest =
            self.closest(&goal, &explainer.path)?.filter(|_| explainer.path.len() < MAX_DEPTH);
        let Some((rule, Shortfall { partial, task, .. })) = closest else {
            let judgement = self.quote(&goal, shown.to_vec());
            let note = match self.is_of_preorder(&goal) {
                true => msg!("rules-no-derivation", judgement = judgement),
                false => msg!("rules-no-rule-concludes", judgement = judgement),
            };
            explainer.notes = [note].into_iter().chain(self.instead(&goal, explainer)).collect();
            return Ok(self.unproved(&goal, shown.to_vec()));
        };

        let mut given = vec![None; partial.variables.len()];
        partial
            .parts
            .iter()
            .zip(shown)
            .for_each(|(part, shown)| take_names(part, shown, &mut given));
        let values = explainer.builder.values(&partial, given);
        let failed = partial.pending.first().map(|task| instantiate(task, &values));
        let premise = partial.pending.first().and_then(Subgoal::of_task);
        let shown_premise = failed.as_ref().and_then(Subgoal::of_task);
        let above = premise.zip(shown_premise).map(|(premise, shown)| {
            deep(|| self.attempt(&premise, &shown.parts, explainer)).map(Arc::new)
        });
        let above = above.transpose()?;

        // A premise that was put off has its place further up the tree.
        let late = failed.filter(is_bound).zip(above.clone());
        explainer.builder.late.extend(late.clone());
        let mut node = explainer.builder.node(&partial, &values);
        let parts = partial.parts.iter().map(|part| instantiate(part, &values)).collect();
        node.outcome = self.unproved(&goal, parts).outcome.clone();
        let line = task.line(&rule);
        node.reached = line.unwrap_or(0);

        if let Some(above) = above {
            node.premises.extend(late.is_none().then_some(above));
            return Ok(node);
        }
        let note = match line {
            Some(line) => {
                let needs = semantics.quote(&fill(&rule.lines[line], &rule, &node.bindings));
                msg!("rules-needs", rule = rule.name(), needs = needs)
            }
            None => {
                let conclusion =
                    semantics.quote_conclusion(&rule, &node.bindings, self.solver.budget);
                msg!("rules-concludes-other", rule = rule.name(), conclusion = conclusion)
            }
        };
        let refuted = self.solver.take_counterexample();
        explainer.notes =
            [note].into_iter().chain(refuted).chain(self.instead(&goal, explainer)).collect();
        Ok(node)
    }

    fn is_of_preorder(&self, goal: &Subgoal) -> bool {
        self.preorders.is_some_and(|all| all.ends(goal).is_some())
    }

    /// The rule that gets furthest, where one that is about the goal's own constructor beats any other.
    fn closest(
        &mut self,
        goal: &Subgoal,
        path: &[u128],
    ) -> Result<Option<(Arc<Rule>, Shortfall)>, Stop> {
        let semantics = self.solver.semantics;
        let subject = semantics.signature().judgements[goal.judgement].subject;
        let variables = variables_of(&goal.parts).len();
        let question = self.question.clone();
        let mut attempts = Vec::new();
        for rule in semantics.rules_for(goal.judgement, goal.inputs(semantics)) {
            // No one link of a chain is to blame.
            if self.preorders.is_some_and(|all| all.is_transitive(rule)) {
                continue;
            }
            let table = self.tables.len();
            self.tables.push(Default::default());
            self.enter(OpenSubgoal {
                table,
                goal: None,
                is_closed: false,
                was_cut: false,
                leans_on: None,
            });
            let mut application = Application::new(semantics, Some(rule), goal, variables);
            (application.explains, application.question) = (true, question.as_deref());
            application.preorders = self.preorders;
            let depth = self.depth;
            application.apply(self, depth)?;
            self.leave();

            let goes_back = |it: &Shortfall| {
                let premise = it.partial.pending.first().and_then(Subgoal::of_task);
                premise.is_some_and(|premise| path.contains(&premise.numbered().0.digest()))
            };
            let has_premise =
                |it: &Shortfall| it.partial.pending.iter().any(|it| Subgoal::of_task(it).is_some());
            let is_of_interest = |it: &Shortfall| {
                it.has_matched()
                    && !goes_back(it)
                    && (has_premise(it) || !self.is_of_preorder(goal))
            };
            attempts
                .extend(application.shortfall.filter(is_of_interest).map(|it| (rule.clone(), it)));
        }
        let rank = |(rule, shortfall): &(Arc<Rule>, Shortfall)| {
            // Subsumption gets past its first premise if the subject has a type, but not this one.
            let has_other_type = shortfall.progress.0 > 0
                && self.preorders.is_some_and(|all| all.is_subsumption(rule));
            let is_specific = matches!(rule.inputs.get(subject), Some(Pattern::Node(..)));
            (has_other_type, is_specific, shortfall.progress)
        };
        Ok(attempts.into_iter().rev().max_by_key(rank))
    }

    /// What does hold of a goal's inputs, if its outputs were given.
    fn instead(&mut self, goal: &Subgoal, explainer: &mut Explainer) -> Option<Message> {
        let semantics = self.solver.semantics;
        let open = goal.with_open_outputs(semantics);
        if open.digest() == goal.digest() || semantics.guesses[goal.judgement] {
            return None;
        }
        let found =
            self.solver.derive(goal.goal(semantics)?).ok().filter(|it| !it.outcome.is_stuck())?;
        explainer.place =
            semantics.subject(&found.goal).map_or(Span::NONE, Term::span).or(explainer.place);
        Some(msg!(
            "rules-holds-instead",
            found = semantics.quote(&semantics.line(&found.goal, &found.outcome))
        ))
    }
}

/// Gives each variable of a part the name that it is already shown with.
fn take_names(part: &Term, shown: &Term, given: &mut [Option<Term>]) {
    if let Some(variable) = part.as_variable() {
        given[variable.index as usize].get_or_insert_with(|| shown.clone());
    } else if part.is_open() && part.size() < 10_000 && part.constructor() == shown.constructor() {
        let pairs = part.own_parts().into_iter().zip(shown.own_parts());
        pairs.for_each(|(part, shown)| deep(|| take_names(part, shown, given)));
    }
}
