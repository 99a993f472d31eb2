//! What is allowed in a definition, but is most likely not what its writer meant.

use super::form;
use super::pattern::{Ending, Pattern, Plan, Rule};

use crate::source::{Code, Diagnostic};
use crate::syntax::{Grammar, Term};

/// `has_order` tells the rules that a run tries in order. Any others may overlap as they please.
pub fn all(
    grammar: &Grammar,
    rules: &[Rule],
    has_order: impl Fn(&Rule) -> bool,
) -> Vec<Diagnostic> {
    let mut warnings = rivals(rules, has_order);
    warnings.extend(rules.iter().filter_map(|rule| undeclared_binder(grammar, rule)));
    warnings
}

/// Warns of a rule that substitutes for a construct's name in that construct's part, where no `@binds` says that it binds.
fn undeclared_binder(grammar: &Grammar, rule: &Rule) -> Option<Diagnostic> {
    let binds = |node: &Term| {
        let is_own = |name: Option<&str>| name == Some(node.constructor());
        grammar.productions.iter().any(|own| {
            !own.binders.is_empty() && is_own(own.constructor().map(|name| name.as_str()))
        })
    };
    let inputs = rule.written.conclusion.args().first()?;
    let mut substitutions = rule
        .written
        .terms()
        .flat_map(Term::walk)
        .filter(|term| term.constructor().starts_with(form::SUBSTITUTE));
    substitutions.find_map(|substitution| {
        let [body, name, _] = substitution.args() else { return None };
        let has_both = |node: &&Term| {
            node.args().contains(body)
                && node.args().contains(name)
                && !node.constructor().starts_with('$')
        };
        let node = inputs.walk().find(has_both).filter(|node| !binds(node))?;
        let message = msg!(
            "rules-no-binder",
            constructor = node.constructor(),
            name = name.as_meta()?.as_str()
        );
        let warning = Diagnostic::warning(Code::DEFINITION, message)
            .at(substitution.span())
            .hint(msg!("rules-no-binder-hint"));
        Some(rule.written.place.locate(warning))
    })
}

/// Warns of two rules in one file that apply to just the same terms, so that the second never fires.
fn rivals(rules: &[Rule], has_order: impl Fn(&Rule) -> bool) -> Vec<Diagnostic> {
    let shadows = |first: &Rule, second: &Rule| {
        let always_ends = |rule: &Rule| match &rule.ending {
            Ending::Outputs(outputs) => !outputs.iter().any(may_be_undefined),
            Ending::Error(_) => true,
        };
        first.judgement == second.judgement
            && (first.plan, second.plan) == (Plan::Compiled, Plan::Compiled)
            && has_order(first)
            && first.inputs == second.inputs
            && first.name() != second.name()
            && first.written.joint.is_none()
            && second.premises.starts_with(&first.premises)
            && always_ends(first)
            && first.written.place.source.name() == second.written.place.source.name()
    };
    let warning = |(at, second): (usize, &Rule)| {
        let first = rules[..at].iter().find(|first| shadows(first, second))?;
        let warning = Diagnostic::warning(
            Code::DEFINITION,
            msg!("rules-ambiguous", first = first.name(), second = second.name()),
        )
        .labelled(msg!("rules-never-fires"))
        .also(first.written.place.span, msg!("rules-tried-first"))
        .hint(msg!("rules-ambiguous-hint"));
        Some(second.written.place.locate(warning))
    };
    rules.iter().enumerate().filter_map(warning).collect()
}

fn may_be_undefined(pattern: &Pattern) -> bool {
    use super::pattern::Operation::{EmptyMap, Substitute, With};
    match pattern {
        Pattern::Computed(EmptyMap | With | Substitute(_), parts) | Pattern::Node(_, parts) => {
            parts.iter().any(may_be_undefined)
        }
        Pattern::Computed(..) => true,
        _ => false,
    }
}
