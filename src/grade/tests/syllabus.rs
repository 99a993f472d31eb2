//! The `.questions` files say nothing that the language or the catalogues lack.

use super::exam_with;
use crate::generate::Settings;
use crate::generate::tests::for_each_language;
use crate::grade::Rubric;
use crate::grade::syllabus::TopicSubject;
use crate::run::Language;

const CATALOGUES: [&str; 2] =
    [include_str!("../../../locales/en/grade.ftl"), include_str!("../../../locales/es/grade.ftl")];

fn has_variant(key: &str, variant: &str) -> bool {
    CATALOGUES.iter().all(|catalogue| {
        let (_, rest) = catalogue.split_once(&format!("\n{key} =")).unwrap();
        rest.split_once("\n    }").unwrap().0.contains(&format!("[{variant}]"))
    })
}

for_each_language!(every_line_is_understood);
fn every_line_is_understood(language: &Language) {
    let whole = Settings { whole: true, ..Settings::default() };
    let exam = exam_with(language, &whole, Rubric::default(), 1, 0);
    let syllabus = &exam.syllabus;
    assert_eq!(syllabus.skipped, [""; 0]);
    assert_eq!(exam.habits.len(), language.assignment().unwrap().habits.len());

    let terms: Vec<_> = syllabus
        .questions
        .iter()
        .flat_map(|own| own.case.terms())
        .flat_map(|term| term.walk())
        .collect();
    for topic in &syllabus.topics {
        for name in [&topic.uses, &topic.affects].iter().flat_map(|reach| reach.constructors()) {
            assert!(terms.iter().any(|term| term.constructor() == name), "{name}");
        }
        if let TopicSubject::Noun(noun) = topic.subject {
            assert!(has_variant("grade-noun", noun), "{noun}");
        }
    }
    for circumstance in syllabus.questions.iter().filter_map(|question| question.circumstance) {
        assert!(has_variant("grade-circumstance", circumstance), "{circumstance}");
    }
}
