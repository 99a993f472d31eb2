//! Each known misreading is caught and named, as one cause.

use super::{exam, grade, run};
use crate::course::Notation;
use crate::generate::tests::{count, defined, for_each_language, seed};
use crate::grade::Origin;
use crate::run::Language;

#[test]
fn there_are_misreadings_of_every_language_and_each_names_a_rule_of_it() {
    let mut total = 0;
    for language in Language::all() {
        let Some(assignment) = language.assignment() else { continue };
        let rules = language.definition().semantics().unwrap().rules();
        for misreading in assignment.misreadings {
            assert!(rules.iter().any(|rule| rule.name() == misreading.rule), "{}", misreading.id);
            assert_eq!(defined(misreading.definition).ancestor(), Some(language.id()));
        }
        total += assignment.misreadings.len();
    }
    assert!(total >= 45);
}

// A question shows each, so the seed plays no part in catching it.
for_each_language!(each_is_the_one_cause);
fn each_is_the_one_cause(language: &Language) {
    let exam = exam(language, seed(), count(8));
    let mut faults = Vec::new();
    for misreading in language.assignment().unwrap().misreadings {
        let student = defined(misreading.definition);
        let marks = grade(&exam, |source| run(&student, Notation::Course, source));
        let is_right = matches!(&marks.causes[..], [cause] if cause.misreading == Some(misreading.id)
            && cause.program.chars().count() <= 100
            && cause.count == marks.cases.len() - marks.agreed()
            && matches!(cause.origin, Origin::Question(_)));
        faults.extend(
            (!is_right)
                .then(|| format!("{}: {:?} {:?}", misreading.id, marks.status, marks.causes)),
        );
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
