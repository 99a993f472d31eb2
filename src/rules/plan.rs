//! Chooses how each rule is run: compiled, by unification, or in a search.

use std::sync::OnceLock;

use super::compile::{self, RuleCompiler, Unfit};
use super::modes::{self, asked, metavariables, side};
use super::pattern::{Ending, Pattern, Plan, Premise, Range, Rule, Variable};
use super::scopes::Scopes;
use super::signature::Judgement;
use super::{RuleKind, Signature, WrittenRule, form};
use crate::source::{Code, Diagnostic};
use crate::syntax::{Grammar, Name, Term};

/// The judgements that a run is made of. Their rules are tried in order, whatever their premises need.
const RUN_JUDGEMENTS: [&str; 3] = ["step", "eval", "desugar"];

/// Whether it is settled which of a judgement's parts are its outputs.
pub fn has_direction(judgement: &Judgement) -> bool {
    judgement.has_arrow || RUN_JUDGEMENTS.contains(&&*judgement.name)
}

/// A rule, and the error for a metavariable in it that nothing determines and that is most likely a slip.
pub type Planned = (Rule, Option<Diagnostic>);

pub fn plan(
    grammar: &Grammar,
    signature: &Signature,
    scopes: &Scopes,
    written: &WrittenRule,
) -> Result<Planned, Diagnostic> {
    let (mut rule, slip) = plan_as_written(grammar, signature, written)?;
    let conventions = variable_convention(grammar, signature, scopes, &rule);
    if !conventions.is_empty() {
        let plan = if rule.plan == Plan::Guessing { Plan::Guessing } else { Plan::Directed };
        rule = uncompiled(written, rule.judgement, plan);
        rule.lines.extend(conventions);
    }
    Ok((rule, slip))
}

/// The side conditions that books leave unsaid: the `X` of `ΛX. t` is not free in the context that `t` is typed in.
///
/// A variable of the subject's own sort needs none. Its new binding hides the old, which nothing else mentions.
fn variable_convention(
    grammar: &Grammar,
    signature: &Signature,
    scopes: &Scopes,
    rule: &Rule,
) -> Vec<Term> {
    let shape = &signature.judgements[rule.judgement];
    let (_, inputs, _) = rule.written.head();
    let mut conditions = Vec::new();
    let Some(subject) = inputs.get(shape.subject).filter(|_| !scopes.is_empty()) else {
        return conditions;
    };
    for (node, scope) in
        subject.walk().flat_map(|node| scopes.of(node).iter().map(move |it| (node, it)))
    {
        let name = &node.args()[scope.names];
        let is_own = |kind: &Name| scopes.sort_of(kind) == Some(shape.inputs[shape.subject]);
        if name.as_meta().is_none() || scope.variables.iter().any(is_own) {
            continue;
        }
        for (context, &sort) in inputs.iter().zip(&shape.inputs) {
            let goes_under = |premise: &Term| {
                let has =
                    |part: &Term| side(premise, 0).iter().flat_map(Term::walk).any(|it| it == part);
                has(context) && scope.bodies.iter().any(|&at| has(&node.args()[at]))
            };
            if signature.empty(grammar, sort).is_some()
                && rule.lines.iter().filter_map(asked).any(goes_under)
            {
                conditions.push(Term::node(form::NOT_FREE_IN, [name.clone(), context.clone()]));
            }
        }
    }
    conditions
}

fn plan_as_written(
    grammar: &Grammar,
    signature: &Signature,
    written: &WrittenRule,
) -> Result<Planned, Diagnostic> {
    written.terms().try_for_each(compile::check_line)?;
    let compiler = || RuleCompiler::new(grammar, signature);
    let judgement = compiler().judgement(written.head().0)?;
    let shape = &signature.judgements[judgement];
    let must_run = written.kind != RuleKind::Inference || RUN_JUDGEMENTS.contains(&&*shape.name);
    let compiled = |lines: Vec<Term>| {
        compiler().rule(written, modes::with_guards_first(written, lines, shape.subject))
    };

    let undetermined = match compiled(written.premises.clone()) {
        Ok(rule) => return Ok((without_loop(rule, must_run)?, None)),
        Err(Unfit::Mistake(error)) => return Err(error),
        Err(Unfit::Undetermined(error)) => Some(error),
        Err(Unfit::TakesUnification) => None,
    };
    let (order, flow) = modes::schedule(written);
    let (_, inputs, outputs) = written.head();
    let at = written.failure.iter().filter_map(|failure| failure.at.as_ref());
    if order.len() == written.premises.len()
        && inputs.iter().chain(outputs).chain(at).all(|part| flow.knows(part))
    {
        let judgements =
            |lines: &[Term]| lines.iter().filter_map(asked).cloned().collect::<Vec<_>>();
        let keeps_order = judgements(&order) == judgements(&written.premises);
        let rule = compiled(order).ok().filter(|_| keeps_order);
        let rule = rule.unwrap_or_else(|| uncompiled(written, judgement, Plan::Directed));
        return Ok((without_loop(rule, must_run)?, None));
    }

    let uses = || written.terms().flat_map(Term::walk).filter(|it| it.as_meta().is_some());
    let is_lone =
        |term: &&Term| !flow.knows(term) && uses().filter(|other| other == term).count() == 1;
    let lone = uses().find(is_lone).filter(|_| must_run || shape.has_arrow);
    // An axiom such as `Γ ⊢ [] : T list` holds whatever that part of its output is.
    let is_any = |lone: &Term| !must_run && written.premises.is_empty() && !outputs.contains(lone);
    // So does `Γ ⊢ raise t : T`. A mistyped type would leave a premise's own unused.
    let is_unused =
        |it: &Term| it.as_meta().is_some() && uses().filter(|own| *own == it).count() == 1;
    let has_any_type = |lone: &Term| {
        &*shape.name == "typing"
            && outputs.contains(lone)
            && !written.premises.iter().flat_map(Term::walk).any(is_unused)
    };
    let slip = lone.filter(|lone| !is_any(lone) && !has_any_type(lone)).map(|lone| {
        undetermined
            .clone()
            .filter(|it| it.span == lone.span())
            .unwrap_or_else(|| compile::unbound(lone))
    });
    match slip.clone().or(undetermined) {
        Some(error) if written.kind != RuleKind::Inference => Err(error),
        _ => Ok((uncompiled(written, judgement, Plan::Guessing), slip)),
    }
}

fn uncompiled(written: &WrittenRule, judgement: usize, plan: Plan) -> Rule {
    let mut variables: Vec<Name> = Vec::new();
    for name in written.terms().flat_map(metavariables) {
        variables.extend((!variables.contains(name)).then(|| name.clone()));
    }
    let root = |input: &Term| match input.constructor() {
        name if name.is_empty() || name.starts_with('$') || name == form::AMONG => {
            Pattern::Variable(Variable { index: usize::MAX, range: Range::Any })
        }
        name => Pattern::Node(Name::new(name), Vec::new()),
    };
    Rule {
        written: written.clone(),
        judgement,
        plan,
        lines: written.premises.clone(),
        inputs: written.head().1.iter().map(root).collect(),
        premises: Vec::new(),
        ending: match &written.failure {
            Some(failure) => Ending::Error(Some(failure.code.clone())),
            None => Ending::Outputs(Vec::new()),
        },
        splits: false,
        clause: OnceLock::new(),
        variables,
        ends_in_tail: false,
        is_congruence: false,
        is_fallback: false,
    }
}

/// A rule whose first premise asks just what it is to answer, as subsumption does, takes a search.
fn without_loop(rule: Rule, must_run: bool) -> Result<Rule, Diagnostic> {
    let (head, inputs, _) = rule.written.head();
    let keeps = matches!(rule.premises.first(), Some(Premise::Judgement(it)) if it.keeps != 0);
    let looping = rule.lines.first().filter(|first| {
        asked(first)
            .is_some_and(|it| it.constructor() == head.constructor() && side(it, 0) == inputs)
            && !keeps
            && rule.written.joint.is_none()
    });
    match looping {
        None => Ok(rule),
        Some(first) if must_run => {
            Err(Diagnostic::error(Code::DEFINITION, msg!("rules-loops", rule = rule.name()))
                .at(first.span())
                .labelled(msg!("rules-loops-label"))
                .hint(msg!("rules-loops-hint")))
        }
        Some(_) => Ok(uncompiled(&rule.written, rule.judgement, Plan::Guessing)),
    }
}

/// Finds the axioms that only stand in for the one before them. They are no second way to step.
pub fn mark_fallbacks(rules: &mut [Rule]) {
    let kept = |premise: &Premise| match premise {
        Premise::Judgement(needed) if needed.keeps != 0 => Some(needed.judgement),
        _ => None,
    };
    let keeping: Vec<usize> =
        rules.iter().flat_map(|rule| &rule.premises).filter_map(kept).collect();
    for at in 1..rules.len() {
        let [first, second] = [&rules[at - 1], &rules[at]];
        rules[at].is_fallback = keeping.contains(&second.judgement)
            && (first.name(), first.judgement, &first.inputs)
                == (second.name(), second.judgement, &second.inputs)
            && [first, second]
                .iter()
                .all(|rule| rule.plan == Plan::Compiled && rule.lines.is_empty());
    }
}

/// The judgements and functions that a rule's premises and terms use.
pub fn callees<'r>(rule: &'r Rule, signature: &'r Signature) -> impl Iterator<Item = usize> {
    let (_, _, outputs) = rule.written.head();
    let nodes = rule.lines.iter().chain(outputs).flat_map(Term::walk);
    nodes.filter(|it| it.constructor().starts_with('$')).filter_map(|it| signature.of_term(it))
}

/// Tells which judgements take a search, and takes the patterns from each rule that asks one of those.
pub fn spread_guessing(signature: &Signature, rules: &mut [Rule]) -> Vec<bool> {
    let mut guesses = vec![false; signature.judgements.len()];
    rules.iter().for_each(|rule| guesses[rule.judgement] |= rule.plan == Plan::Guessing);
    let mut has_spread = guesses.contains(&true);
    while std::mem::take(&mut has_spread) {
        for rule in rules.iter_mut().filter(|rule| rule.written.joint.is_none()) {
            if !callees(rule, signature).any(|callee| guesses[callee]) {
                continue;
            }
            if rule.plan == Plan::Compiled {
                *rule = uncompiled(&rule.written, rule.judgement, Plan::Directed);
            }
            let name = &*signature.judgements[rule.judgement].name;
            if rule.written.kind == RuleKind::Inference && !RUN_JUDGEMENTS.contains(&name) {
                has_spread |= !std::mem::replace(&mut guesses[rule.judgement], true);
            }
        }
    }
    guesses
}

/// For each judgement, a bit for each that its derivations may use.
pub fn uses(signature: &Signature, rules: &[std::sync::Arc<Rule>]) -> Vec<u128> {
    let mut uses = vec![0u128; signature.judgements.len()];
    for rule in rules {
        callees(rule, signature).for_each(|callee| uses[rule.judgement] |= 1 << callee);
    }
    for through in 0..uses.len() {
        let onward = uses[through];
        uses.iter_mut().filter(|it| **it >> through & 1 == 1).for_each(|it| *it |= onward);
    }
    uses
}
