//! What generated programs promise, and the properties that they test.
//!
//! `PASO_PROGRAMS` sets how many programs each property sees in each language, and `PASO_SEED` their seed.

mod agreement;
mod coverage;
mod printing;
mod relations;
mod safety;

use super::{Generator, SMALL_BITS, Sample, Settings};
use crate::run::{Language, RunOptions};
use crate::source::{Code, Limits, Source};

#[allow(clippy::disallowed_methods)]
fn setting(name: &str, usual: u64) -> u64 {
    std::env::var(name).map_or(usual, |value| value.parse().expect("a number"))
}

pub fn count(usual: u64) -> u64 {
    setting("PASO_PROGRAMS", usual)
}

pub fn seed() -> u64 {
    setting("PASO_SEED", 1)
}

pub fn builtin(id: &str) -> Language {
    Language::builtin(id).unwrap()
}

pub fn defined(text: &str) -> Language {
    Language::load_alone(&Source::new("test.paso", text)).unwrap()
}

fn whole() -> Settings {
    Settings { whole: true, concrete: true, ..Settings::default() }
}

fn samples(
    language: &Language,
    settings: &Settings,
    count: u64,
) -> impl Iterator<Item = Sample> + use<> {
    let generator = Generator::new(language, settings).unwrap();
    (1..=count).map(move |number| generator.program(seed(), number).unwrap())
}

/// A test for each built-in language, so that they run side by side.
macro_rules! for_each_language {
    ($property:ident) => {
        mod $property {
            $crate::generate::tests::for_each_language!($property:
                unlp "lis-unlp", unr18 "lis-unr18", unr "lis-unr", lambda "lambda", minilisp "minilisp", fun "fun");
        }
    };
    ($property:ident: $($name:ident $id:literal),*) => {
        $(#[test]
        fn $name() {
            super::$property(&$crate::generate::tests::builtin($id));
        })*
    };
}
pub(crate) use for_each_language;

for_each_language!(programs_mostly_succeed_and_reach_every_construct_and_error);
fn programs_mostly_succeed_and_reach_every_construct_and_error(language: &Language) {
    let generator = Generator::new(language, &Settings::default()).unwrap();
    let samples: Vec<Sample> =
        (1..=250).map(|number| generator.program(1, number).unwrap()).collect();
    for (construct, is_wanted) in generator.constructs() {
        let is_used = match &*construct.name {
            "errors" => samples.iter().any(|sample| sample.trial.error.is_some()),
            "big-numbers" => samples.iter().any(|sample| sample.trial.bits > SMALL_BITS),
            "case" => samples.iter().any(|sample| sample.text().contains("case {")),
            _ => samples.iter().any(|sample| construct.is_used_in(sample.term())),
        };
        assert_eq!(is_used, is_wanted, "{}", construct.name);
    }
    let errors: Vec<&Code> =
        samples.iter().filter_map(|sample| sample.trial.error.as_ref()).collect();
    assert!(errors.len() * 4 < samples.len(), "{} fail", errors.len());
    for rule in language.definition().semantics().unwrap().rules() {
        assert!(
            rule.written.failure.iter().all(|failure| errors.contains(&&failure.code)),
            "{}",
            rule.name()
        );
    }
}

for_each_language!(any_construct_can_be_left_out);
fn any_construct_can_be_left_out(language: &Language) {
    for (construct, _) in Generator::new(language, &whole()).unwrap().constructs() {
        let settings =
            Settings { without: vec![construct.name.to_uppercase()], size: 15, ..whole() };
        for sample in samples(language, &settings, 4) {
            assert!(
                !construct.is_used_in(sample.term()),
                "{} in {}",
                construct.name,
                sample.text()
            );
        }
    }
    let settings = Settings { without: vec!["errors".into()], ..Settings::default() };
    for sample in samples(language, &settings, 30) {
        let budget = Limits::default().start();
        assert!(
            sample.program.run(&budget, RunOptions::default()).all(|(_, answer)| answer.is_ok()),
            "{}",
            sample.text()
        );
    }
}

#[test]
fn a_number_too_large_on_the_way_to_a_small_result_is_refused() {
    let generator = Generator::new(&builtin("minilisp"), &Settings::default()).unwrap();
    let admits = |text: &str| {
        let program = generator.language().parse(&Source::new("", text)).unwrap();
        generator.admit(&program.items[0].term, generator.max_work()).is_some()
    };
    assert!(admits("(/ (expt 2 60) (expt 2 60))"));
    assert!(!admits("(/ (expt 2 61) (expt 2 61))"));
    assert!(!admits("(letrec (f (lambda (n) (f (+ n 1)))) (f 0))"));
}

#[test]
fn an_extension_s_programs_use_what_it_adds_and_not_what_it_removes() {
    let language = defined(
        "paso 1\nlanguage twice\nextends lis-unr18\nremove syntax Repeat\nsyntax c\n  Twice twice c end\n\
         rule TWICE\n  ⟨twice c end, σ⟩ ⇝ ⟨c; c, σ⟩\n",
    );
    let texts: Vec<String> =
        samples(&language, &Settings::default(), 20).map(|sample| sample.text().into()).collect();
    assert!(texts.iter().filter(|text| text.contains("twice")).count() > 10, "{texts:#?}");
    assert!(texts.iter().all(|text| !text.contains("repeat")), "{texts:#?}");
    let without = Settings { without: vec!["twice".into()], ..Settings::default() };
    assert!(samples(&language, &without, 10).all(|sample| !sample.text().contains("twice")));
}

#[test]
fn a_typed_extension_and_a_language_from_nothing_reach_all_their_productions() {
    let texts = [
        include_str!("../../../examples/definitions/lambda-plus.paso"),
        include_str!("../../../examples/definitions/calc.paso"),
    ];
    for language in texts.map(defined) {
        let samples: Vec<Sample> = samples(&language, &Settings::default(), 60).collect();
        let good = || samples.iter().filter(|sample| sample.trial.error.is_none());
        assert!(good().count() > 40);
        for (construct, _) in Generator::new(&language, &whole()).unwrap().constructs() {
            let is_abstract = ["errors", "big-numbers"].contains(&&*construct.name);
            assert!(
                is_abstract || good().any(|sample| construct.is_used_in(sample.term())),
                "{}",
                construct.name
            );
        }
    }
}
