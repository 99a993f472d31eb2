//! Puts into words why a derivation failed, is stuck, or can't end.

use std::sync::Arc;

use super::claim::ClaimReader;
use super::derivation::fill;
use super::modes::asked;
use super::pattern::{Bindings, Rule};
use super::{Derivation, Goal, JudgementKind, Outcome, Role, Semantics, form};
use crate::source::{Budget, Code, Diagnostic, Message, Span};
use crate::syntax::Term;

/// How much of a term a message quotes.
const QUOTED_BYTES: usize = 120;

impl Semantics {
    /// A line of a rule or a derivation, cut to fit a message.
    pub fn quote(&self, line: &Term) -> String {
        let mut printer = self.grammar().printer(2 * QUOTED_BYTES);
        printer.ascii = self.grammar().lexical.is_verbatim;
        self.print_line(&printer, line).to_string()
    }

    /// A rule's conclusion for some bindings, with what can be computed done.
    pub fn quote_conclusion(&self, rule: &Rule, bindings: &Bindings, budget: &Budget) -> String {
        let filled = fill(&rule.written.conclusion, rule, bindings);
        let mut reader = ClaimReader::new(self, budget);
        let is_bound = |part: &Term| {
            let mut names = part.walk().filter_map(Term::as_meta);
            names.all(|name| rule.variable(name).is_none_or(|at| bindings[at].is_some()))
        };
        let mut part = |part: &Term| {
            let computed = is_bound(part).then(|| reader.meaning(part).ok()).flatten();
            computed.filter(|it| !self.has_hole(it)).unwrap_or_else(|| part.clone())
        };
        self.quote(&filled.map_parts(|side| side.map_parts(&mut part)))
    }

    fn quote_goal(&self, goal: &Goal) -> String {
        let judgement = &self.signature().judgements[goal.judgement];
        let printer = self.grammar().printer(QUOTED_BYTES);
        match judgement.kind {
            JudgementKind::Function => printer
                .print(
                    &Term::node(&judgement.constructor, goal.inputs.clone()),
                    judgement.output_side,
                )
                .to_string(),
            JudgementKind::Sugar => {
                printer.print(&goal.inputs[0], judgement.input_side).to_string()
            }
            _ => self.print_inputs(&printer, goal.judgement, &goal.inputs).to_string(),
        }
    }

    fn place(&self, goal: &Goal) -> Span {
        self.subject(goal).map_or(Span::NONE, Term::span)
    }

    /// The error that a rule ends in.
    pub fn failure(&self, rule: &Rule, goal: &Goal, bindings: &Bindings) -> Diagnostic {
        let bound = |name: &str| bindings[rule.variable(name)?].as_ref();
        let Some(failure) = &rule.written.failure else { return self.no_rule(goal) };
        let culprit =
            failure.at.as_ref().and_then(|at| bound(at.as_meta()?)).or(self.subject(goal));
        let name = culprit
            .into_iter()
            .flat_map(|culprit| culprit.walk().take(100))
            .find_map(Term::as_name);
        let filled =
            |message: &Message| message.rewritten(|text| self.interpolate(text, rule, bindings));
        let mut error = match (&failure.say, name) {
            (Some(say), _) => Diagnostic::error(failure.code.clone(), filled(say)),
            (None, Some(name)) if failure.code == Code::UNBOUND => {
                let known =
                    goal.inputs.iter().filter_map(Term::as_map).flat_map(|map| map.entries());
                let known =
                    known.chain(self.book().library.entries()).filter_map(|(key, _)| key.as_name());
                self.grammar().explain_unbound(
                    name,
                    Diagnostic::unbound(name).suggest(name, known.map(|name| name.as_str())),
                )
            }
            (None, Some(name)) if failure.code == Code::NO_FIELD => {
                Diagnostic::error(Code::NO_FIELD, msg!("rules-no-field", name = name.as_str()))
                    .about(name)
            }
            _ if failure.code == Code::DIV_BY_ZERO => {
                Diagnostic::error(Code::DIV_BY_ZERO, msg!("rules-div-by-zero"))
            }
            _ => Diagnostic::error(
                failure.code.clone(),
                msg!("rules-fails", term = self.quote_goal(goal)),
            ),
        };
        error.hints.extend(failure.hints.iter().map(filled));
        error
            .at(culprit.map_or(Span::NONE, Term::span).or(self.place(goal)))
            .note(msg!("rules-by-rule", rule = rule.name()))
    }

    /// Puts terms for the `{v}`s in a rule's words.
    fn interpolate(&self, text: &str, rule: &Rule, bindings: &Bindings) -> String {
        let mut parts = text.split('{');
        let start = parts.next().unwrap_or("").to_string();
        parts.fold(start, |out, part| {
            let shown = part.split_once('}').and_then(|(name, rest)| {
                let (term, (sort, _)) = bindings[rule.variable(name)?]
                    .as_ref()
                    .zip(self.grammar().metavariable(name))?;
                let printed = || self.grammar().printer(QUOTED_BYTES).print(term, sort).to_string();
                Some(term.as_name().map_or_else(printed, |name| name.to_string()) + rest)
            });
            out + &shown.unwrap_or_else(|| format!("{{{part}"))
        })
    }

    pub fn no_rule(&self, goal: &Goal) -> Diagnostic {
        Diagnostic::error(Code::STUCK, msg!("rules-no-rule", term = self.quote_goal(goal)))
            .at(self.place(goal))
    }

    /// Why a derivation does not hold: its error, or the reason that it is stuck.
    pub fn fault(&self, derivation: &Derivation) -> Option<Diagnostic> {
        match &derivation.outcome {
            Outcome::Holds(_) | Outcome::Cut => None,
            Outcome::Fails(error) => Some(Diagnostic::clone(error)),
            Outcome::Unproved(_, Some(reason)) => Some(Diagnostic::clone(reason)),
            Outcome::Stuck | Outcome::Unproved(..) => Some(self.stuck(derivation)),
        }
    }

    /// An error for each side condition of a derivation that is left for its reader to prove.
    pub fn obligations(&self, derivation: &Derivation) -> Vec<Diagnostic> {
        let mut seen = rustc_hash::FxHashSet::default();
        let mut pending = vec![derivation];
        let mut owed = Vec::new();
        while let Some(node) = pending.pop() {
            owed.extend((!node.owed.is_empty()).then(|| self.obligation(node)));
            pending.extend(
                node.premises
                    .iter()
                    .rev()
                    .filter(|it| seen.insert(Arc::as_ptr(it)))
                    .map(|it| &**it),
            );
        }
        owed
    }

    pub fn obligation(&self, node: &Derivation) -> Diagnostic {
        let mut conditions = node.owed_conditions();
        if conditions.is_empty() {
            // It is a condition further up, which had to wait for a value from here.
            let above = node.nodes().take(1000).flat_map(|(_, above)| above.conditions());
            conditions.extend(above.filter(|it| {
                it.walk().any(|it| it.constructor() == form::FOR_ALL || form::called(it).is_some())
            }));
        }
        let quoted: Vec<String> = conditions.iter().map(|it| self.quote(it)).collect();
        let line = self.quote(&self.line(&node.goal, &node.outcome));
        Diagnostic::error(
            Code::OBLIGATION,
            msg!("rules-obligation", conditions = quoted.join("; ")),
        )
        .note(msg!("rules-obligation-of", judgement = line))
        .note(msg!("rules-obligation-note"))
    }

    fn stuck(&self, mut node: &Derivation) -> Diagnostic {
        // That a value doesn't step is no fault of the value, but of the term around it.
        let is_to_blame = |premise: &&Arc<Derivation>| {
            premise.outcome.is_stuck()
                && !(Some(premise.goal.judgement) == self.step
                    && self.is_final(&premise.goal.inputs))
        };
        while let Some(premise) = node.premises.last().filter(is_to_blame) {
            node = premise;
        }
        if let Outcome::Unproved(_, Some(reason)) = &node.outcome {
            return Diagnostic::clone(reason);
        }
        let mut error = self.no_rule(&node.goal);
        if Some(node.goal.judgement) == self.judgement(Role::Typing) {
            error.code = Code::TYPE;
        }
        let Some(rule) = &node.rule else {
            let judgement = &self.signature().judgements[node.goal.judgement].name;
            return error.hint(msg!("rules-no-rule-hint", judgement = judgement));
        };
        let needs = |line: &Term| self.quote(&fill(line, rule, &node.bindings));
        let found = node.premises.last().filter(|premise| premise.outputs().is_some());
        error.note(match (rule.lines.get(node.reached), found) {
            (Some(line), Some(found)) if asked(line).is_some() => {
                let found = self.quote(&self.line(&found.goal, &found.outcome));
                msg!("rules-needs-but", rule = rule.name(), needs = needs(line), found = found)
            }
            (Some(line), _) => {
                msg!("rules-needs", rule = rule.name(), needs = needs(line))
            }
            (None, _) => msg!(
                "rules-undefined-result",
                rule = rule.name(),
                result = needs(&rule.written.conclusion)
            ),
        })
    }

    /// The error for a goal that is a premise of its own derivation.
    pub fn endless(&self, goal: &Goal, rule: Option<&Arc<Rule>>) -> Diagnostic {
        let error =
            Diagnostic::error(Code::LIMIT, msg!("rules-endless", term = self.quote_goal(goal)))
                .at(self.place(goal));
        let by = |rule: &Arc<Rule>| {
            msg!("rules-endless-by", rule = rule.name(), place = rule.written.place.describe())
        };
        rule.map(by).into_iter().fold(error, Diagnostic::note).hint(msg!("rules-endless-hint"))
    }
}
