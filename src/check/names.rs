//! What the name on a line counts for. Courses rename their rules, so one that paso does not know binds nothing.

use super::{Checker, DERIVATION, wrong};
use crate::rules::{Derivation, Rule, RuleKind};
use crate::source::{Diagnostic, Message, Span};

impl Checker<'_> {
    fn is_known(&self, name: &str) -> bool {
        let mut rules = self.semantics.rules().iter().map(|rule| &rule.written);
        rules.any(|rule| rule.kind == RuleKind::Inference && rule.is_called(name))
    }

    /// The name on a line, if only a rule of that name may justify it.
    pub(super) fn binding_name(&self, at: usize) -> Option<Span> {
        let named = self.lines[at].rule;
        named.filter(|&span| self.has_braces || self.is_known(self.source.slice(span)))
    }

    /// Gives paso's name for the rule that justifies a line, if the line does not.
    pub(super) fn naming_warning(&self, at: usize, rule: &Rule) -> Option<Diagnostic> {
        let line = &self.lines[at];
        if rule.written.joint.is_some() || self.binding_name(at).is_some() {
            return None;
        }
        Some(match line.rule {
            Some(span) => {
                let name = self.source.slice(span);
                let message = msg!("check-other-name", name = name, rule = rule.name());
                Diagnostic::warning(DERIVATION, message).at(span)
            }
            None => Diagnostic::warning(DERIVATION, msg!("check-unnamed"))
                .at(line.judgement)
                .hint(msg!("check-unnamed-hint", rule = rule.name())),
        })
    }

    /// A step may name any of the rules in its derivation, as in `Lookup-Hit + Add-Left`.
    ///
    /// Another rule's name is an error, and a name that is no rule's is a warning.
    pub(super) fn unused_rule(&self, named: Span, step: &Derivation) -> Option<Diagnostic> {
        let is_used = |name: &str| {
            step.nodes().any(|(_, node)| {
                node.rule.as_ref().is_some_and(|rule| rule.written.is_called(name))
            })
        };
        let pieces = self.source.slice(named).split([',', '+', ';']).map(str::trim);
        let names = pieces.flat_map(|piece| match self.is_known(piece) {
            true => vec![piece],
            false => piece.split([' ', '\t', '/']).collect(),
        });
        let unused: Vec<&str> = names
            .filter(|name| !matches!(*name, "" | "?" | "and" | "y") && !is_used(name))
            .collect();

        let remark = match unused.iter().find(|name| self.is_known(name)) {
            Some(&name) => wrong(named, msg!("check-rule-unused", name = name)).about(name),
            None => {
                let message = msg!("check-unknown-name", name = *unused.first()?);
                Diagnostic::warning(DERIVATION, message).at(named)
            }
        };
        Some(remark.note(rules_of(step)))
    }
}

pub(super) fn rules_of(step: &Derivation) -> Message {
    msg!("check-step-rules", rules = step.rule_names().take(12).collect::<Vec<_>>().join(" "))
}
