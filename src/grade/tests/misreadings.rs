//! Each known misreading is caught, named and shrunk to a line.

use super::{exam, grade, run};
use crate::course::Notation;
use crate::generate::tests::{defined, for_each_language};
use crate::grade::reply::Reply;
use crate::grade::report::Cause;
use crate::run::Language;

const SEEDS: u64 = 10;
const PROGRAMS: usize = 200;

#[test]
fn there_are_misreadings_of_every_language_and_each_names_a_rule_of_it() {
    let mut total = 0;
    for language in Language::all() {
        let known = language.assignment().unwrap().misreadings;
        let rules = language.definition().semantics().unwrap().rules();
        assert!(known.len() >= 4);
        for misreading in known {
            assert!(rules.iter().any(|rule| rule.name() == misreading.rule), "{}", misreading.id);
            assert_eq!(defined(misreading.definition).ancestor(), Some(language.id()));
        }
        total += known.len();
    }
    assert!(total >= 24);
}

for_each_language!(each_is_caught_on_each_seed);
fn each_is_caught_on_each_seed(language: &Language) {
    let known = language.assignment().unwrap().misreadings;
    let students: Vec<Language> =
        known.iter().map(|misreading| defined(misreading.definition)).collect();
    let mut single = exam(language, 0, 0);
    let mut faults = Vec::new();
    for seed in 1..=SEEDS {
        let mut all = exam(language, seed, 0);
        for (misreading, student) in known.iter().zip(&students) {
            let answer = |source: &_| run(student, Notation::Course, source);
            // Programs are generated only as far as the first that tells, and only that one is graded in full.
            let telling = (0..PROGRAMS).find(|&at| {
                if at == all.cases.len() {
                    all.add_generated(seed, at as u64 + 1).unwrap();
                }
                !Reply::read(&answer(&all.cases[at].source), &all.reader)
                    .agrees_with(&all.cases[at].expected)
            });
            let Some(telling) = telling else {
                faults.push(format!("{} is missed on seed {seed}", misreading.id));
                continue;
            };
            single.cases = vec![all.cases[telling].clone()];
            let mut cause = grade(&single, answer).causes.remove(0);
            if cause.program.chars().count() > 100 {
                cause = grade(&exam(language, seed, PROGRAMS as u64), answer).causes.remove(0);
            }
            // One program may fit two misreadings. A whole exam tells them apart, and is slow, so one seed shows that.
            let is_it = |cause: &Cause| {
                cause.misreading.as_ref().is_some_and(|(id, _)| *id == misreading.id)
            };
            let is_named = match seed {
                1 => {
                    is_it(&cause)
                        || grade(&exam(language, seed, 40), answer).causes.iter().any(is_it)
                }
                _ => cause.misreading.is_some(),
            };
            if !is_named || cause.program.chars().count() > 100 {
                faults.push(format!("{} on seed {seed}: {cause:?}", misreading.id));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
