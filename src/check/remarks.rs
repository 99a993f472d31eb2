//! What to tell a student about a slip: what the rule needs, what was found, and which rule does apply.

use super::trial::{RuleAttempt, Slip};
use super::{Checker, wrong};
use crate::rules::claim::{Claim, Claimed};
use crate::rules::derivation::fill;
use crate::rules::pattern::Plan;
use crate::rules::{Goal, Outcome, RuleKind};
use crate::source::{Diagnostic, Span};

impl Checker<'_> {
    pub(super) fn quote(&self, goal: &Goal, outcome: &Outcome) -> String {
        self.semantics.quote(&self.semantics.line(goal, outcome))
    }

    /// Only the right side of a judgement.
    pub(super) fn quote_ending(&self, judgement: usize, ending: &Claimed) -> String {
        match ending {
            Claimed::Outputs(outputs) => self
                .semantics
                .print_outputs(&self.semantics.grammar().printer(200), judgement, outputs)
                .to_string(),
            Claimed::Error(Some(code)) => format!("error {}", code.as_str()),
            Claimed::Error(None) => "error".to_string(),
        }
    }

    pub(super) fn with_difference(
        &self,
        error: Diagnostic,
        needed: &Claimed,
        found: &Claimed,
    ) -> Diagnostic {
        match (needed, found) {
            // For a lone number or name, the message has said it all.
            (Claimed::Outputs(needed), Claimed::Outputs(found))
                if needed.len() > 1 || needed.iter().any(|it| it.size() > 2) =>
            {
                self.difference(needed, found).into_iter().fold(error, Diagnostic::labelled)
            }
            _ => error,
        }
    }

    pub(super) fn no_rule(&self, span: Span, goal: &Goal) -> Diagnostic {
        wrong(span, self.semantics.no_rule(goal).message.clone())
    }

    /// Adds which rule does apply to a goal, unless it is the one that was tried.
    fn with_right_rule(
        &self,
        error: Diagnostic,
        goal: &Goal,
        tried: &str,
    ) -> Result<Diagnostic, Diagnostic> {
        let Some(truth) = self.truth(goal)?.filter(|_| !self.is_closure(goal)) else {
            return Ok(error);
        };
        Ok(match (&truth.outcome, &truth.rule) {
            (Outcome::Stuck | Outcome::Unproved(..), _) | (_, None) => {
                error.hint(msg!("check-none-applies"))
            }
            (_, Some(rule)) if rule.written.is_called(tried) => error,
            (_, Some(rule)) => error.hint(msg!("check-applies", rule = rule.name())),
        })
    }

    pub(super) fn unknown_rule(&self, span: Span, goal: &Goal) -> Result<Diagnostic, Diagnostic> {
        let name = self.source.slice(span);
        let rules = || {
            self.semantics.rules().iter().filter(|rule| rule.written.kind == RuleKind::Inference)
        };
        let error = match rules().find(|rule| rule.written.is_called(name)) {
            Some(rule) => wrong(span, msg!("check-form", rule = rule.name())).note(msg!(
                "check-concludes",
                rule = rule.name(),
                conclusion = self.semantics.quote(&rule.written.last_line())
            )),
            None => wrong(span, msg!("check-unknown-rule", name = name))
                .suggest(name, rules().map(|rule| rule.name())),
        };
        self.with_right_rule(error.about(name), goal, name)
    }

    pub(super) fn explain(
        &self,
        at: usize,
        trial: &RuleAttempt,
        slip: &Slip,
    ) -> Result<Diagnostic, Diagnostic> {
        let line = &self.lines[at];
        let rule = trial.rule.name();
        let Some(Claim { goal, ending }) = line.claim() else {
            return Ok(wrong(line.judgement, msg!("check-form", rule = rule)));
        };
        let written = &trial.rule.written;
        let here = line.judgement;
        let filled = |line| self.semantics.quote(&fill(line, &trial.rule, &trial.bindings));
        let awaited = || trial.rule.lines.get(trial.reached).map(filled).unwrap_or_default();
        let where_premises_go =
            if self.has_braces { msg!("braces-missing-hint") } else { msg!("check-missing-hint") };
        let error = match slip {
            Slip::Form => {
                wrong(line.rule.unwrap_or(here), msg!("check-form", rule = rule)).note(msg!(
                    "check-concludes",
                    rule = rule,
                    conclusion = self.semantics.quote(&written.last_line())
                ))
            }
            Slip::Condition if written.says_otherwise() => {
                wrong(here, msg!("check-otherwise", rule = rule))
            }
            Slip::Condition => {
                wrong(here, msg!("check-condition", rule = rule, condition = awaited()))
            }
            Slip::Undefined => wrong(
                here,
                msg!("check-undefined", rule = rule, conclusion = filled(&written.conclusion)),
            ),
            Slip::Conclusion => {
                let conclusion =
                    self.semantics.quote_conclusion(&trial.rule, &trial.bindings, self.budget);
                wrong(here, msg!("check-conclusion", rule = rule, conclusion = conclusion))
            }
            Slip::Missing(_) if trial.rule.plan != Plan::Compiled => {
                wrong(here, msg!("check-missing", rule = rule, premise = awaited()))
                    .hint(where_premises_go)
            }
            Slip::Missing(needed) => wrong(
                here,
                msg!("check-missing", rule = rule, premise = self.quote(needed, &Outcome::Stuck)),
            )
            .hint(where_premises_go),
            Slip::Extra(extra) => wrong(here, msg!("check-extra", rule = rule))
                .also(self.lines[*extra].judgement, msg!("check-extra-here")),
            Slip::Outputs(premise) => {
                wrong(here, msg!("check-outputs", rule = rule, premise = awaited()))
                    .also(self.lines[*premise].judgement, msg!("check-found-here"))
            }
            Slip::Premise { line: premise, needed, is_odd_one } => {
                // The line above vouches for this one's inputs. Nothing does for a root, which may be what slipped.
                let is_to_blame = *is_odd_one || line.parent.is_some();
                self.wrong_premise(at, *premise, needed, rule, is_to_blame)
            }
            Slip::Result(result) => {
                let [needed, found] =
                    [result, ending].map(|ending| self.quote_ending(goal.judgement, ending));
                return Ok(self.with_difference(
                    wrong(here, msg!("check-result", rule = rule, needed = needed, found = found)),
                    result,
                    ending,
                ));
            }
        };
        self.with_right_rule(trial.note.iter().cloned().fold(error, Diagnostic::note), goal, rule)
    }

    fn wrong_premise(
        &self,
        at: usize,
        premise: usize,
        needed: &Goal,
        rule: &str,
        is_to_blame: bool,
    ) -> Diagnostic {
        let conclusion = &self.lines[at];
        let written = &self.lines[premise];
        let found = written.claim().filter(|claim| claim.goal.judgement == needed.judgement);
        let difference =
            found.and_then(|found| self.difference(&needed.inputs, &found.goal.inputs));
        let difference = difference.unwrap_or_else(|| msg!("check-found-here"));
        let message =
            msg!("check-premise", rule = rule, premise = self.quote(needed, &Outcome::Stuck));
        match is_to_blame {
            true => wrong(written.judgement, message)
                .labelled(difference)
                .also(conclusion.span(), msg!("check-premise-of")),
            false => wrong(conclusion.judgement, message).also(written.judgement, difference),
        }
    }
}
