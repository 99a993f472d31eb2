//! Progress and preservation for the typed λ-calculus.

use super::{builtin, count, defined, samples, whole};
use crate::rules::Role;
use crate::run::Language;
use crate::source::Limits;
use crate::syntax::Map;

/// The first generated program that has a type, and then gets stuck or changes its type.
fn counterexample(language: &Language, count: u64) -> Option<String> {
    let semantics = language.definition().semantics().unwrap();
    let budget = Limits::default().start();
    samples(&builtin("lambda"), &whole(), count).find_map(|sample| {
        let ty = semantics.type_of(sample.term(), &budget).ok()?;
        let mut stepper = semantics
            .steps(semantics.goal(Role::Step, sample.term(), &Map::default()).unwrap(), &budget);
        while let Some(step) = stepper.step(usize::MAX).unwrap() {
            let Some([next]) = step.derivation.outputs() else {
                return Some(format!("no progress at step {} of {}", step.number, sample.text()));
            };
            if semantics.type_of(next, &budget).ok().as_ref() != Some(&ty) {
                return Some(format!(
                    "no preservation at step {} of {}",
                    step.number,
                    sample.text()
                ));
            }
        }
        None
    })
}

#[test]
fn a_well_typed_term_is_a_value_or_steps_and_keeps_its_type() {
    assert_eq!(counterexample(&builtin("lambda"), count(300)), None);
}

#[test]
fn unsound_rules_fail_that_test() {
    let broken = |rules: &str| {
        counterexample(&defined(&format!("paso 1\nlanguage l\nextends lambda\n{rules}")), 300)
    };
    assert!(broken("remove rule E-PredZero").unwrap().starts_with("no progress"));
    assert!(broken("rule E-IsZeroZero\n  iszero(0) → 0").unwrap().starts_with("no preservation"));
}
