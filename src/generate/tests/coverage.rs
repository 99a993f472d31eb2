//! Each rule of each language fires.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{for_each_language, whole};
use crate::generate::{Generator, Trial};
use crate::rules::{Goal, Outcome, Role, RuleKind};
use crate::run::Language;
use crate::source::{Limits, Source};
use crate::syntax::Map;

/// Programs for the rules that a random one seldom reaches, by language.
const RARE: &str = include_str!("rare.txt");

pub fn rare(language: &Language) -> impl Iterator<Item = &'static str> {
    RARE.lines().filter_map(move |line| line.strip_prefix(language.id())?.strip_prefix(": "))
}

for_each_language!(each_rule_fires);
fn each_rule_fires(language: &Language) {
    let semantics = language.definition().semantics().unwrap();
    let budget = Limits::default().start();
    let generator = Generator::new(language, &whole()).unwrap();
    let generated = (1..=120).map(|number| generator.program(1, number).unwrap().program);
    let written = rare(language).map(|text| language.parse(&Source::new("", text)).unwrap());
    let mut fired = FxHashSet::default();
    for (program, number) in generated.chain(written).zip(0..) {
        let term = &program.items[0].term;
        fired.extend(Trial::of(semantics, term, 100_000).unwrap().rules.iter().map(Arc::as_ptr));
        // A trial takes small steps where it can, and does not join them.
        let Ok((core, _)) = semantics.desugar(term, &budget) else { continue };
        for role in
            [Role::Eval, Role::Run].into_iter().filter(|&role| role == Role::Eval || number < 5)
        {
            let Ok(goal) = semantics.goal(role, &core, &Map::default()) else { continue };
            let derivation = semantics.derive(goal, &budget, 100_000).unwrap();
            // Only a run that is over already is joined by reflexivity.
            let over = derivation
                .outputs()
                .filter(|_| role == Role::Run)
                .map(|last| Goal { judgement: derivation.goal.judgement, inputs: last.to_vec() });
            let over = over.map(|goal| semantics.derive(goal, &budget, 1).unwrap());
            let nodes = derivation
                .nodes()
                .chain(over.iter().flat_map(|over| over.nodes()))
                .filter(|(_, node)| matches!(node.outcome, Outcome::Holds(_) | Outcome::Fails(_)));
            fired.extend(nodes.filter_map(|(_, node)| node.rule.as_ref().map(Arc::as_ptr)));
        }
    }
    let inferences =
        semantics.rules().iter().filter(|rule| rule.written.kind == RuleKind::Inference);
    let idle = inferences.filter(|rule| !fired.contains(&Arc::as_ptr(rule)));
    let describe = |rule: &Arc<crate::rules::Rule>| {
        format!(
            "{}: {}",
            rule.name(),
            semantics.print_line(&language.grammar().printer(200), &rule.written.last_line())
        )
    };
    let idle: Vec<String> = idle.map(describe).collect();
    assert!(idle.is_empty(), "{idle:#?}");
}
