//! Grading, with interpreters that run in this process.

mod misreadings;
mod reading;
mod reports;

use std::time::Duration;

use super::reply::Conduct;
use super::{Exam, Interpreter, Marks, Output, Status, Termination};
use crate::course::Notation;
use crate::generate::tests::{builtin, count, defined, for_each_language, seed};
use crate::generate::{Generator, Settings, Trial};
use crate::run::{Language, RunOptions};
use crate::source::{Diagnostic, Limits, Locale, Source};

impl<F: FnMut(&Source) -> Output> Interpreter for F {
    fn run(&mut self, program: &Source, _: Option<Duration>) -> Result<Output, Diagnostic> {
        Ok(self(program))
    }
}

fn output(stdout: &str, stderr: &str, ending: Termination) -> Output {
    Output { stdout: stdout.into(), stderr: stderr.into(), ending, elapsed: Duration::ZERO }
}

/// What `paso run` would print.
fn run(language: &Language, notation: Notation, source: &Source) -> Output {
    let failed = |error: Diagnostic| match language
        .course_error(&error)
        .filter(|_| notation == Notation::Course)
    {
        Some(words) => output(&words, "", Termination::Exit(0)),
        None => output("", &error.render(Locale::English, false), Termination::Exit(1)),
    };
    let program = match language.parse(source) {
        Ok(program) => program,
        Err(error) => return failed(error),
    };
    let rules = language.definition().semantics().unwrap();
    if !language.is_builtin()
        && program.items.iter().any(|item| Trial::of(rules, &item.term, 5000).is_none())
    {
        return output("", "", Termination::Timeout);
    }
    let budget = Limits::default().start();
    let answers = program.run(&budget, RunOptions { notation, ..RunOptions::default() });
    let text = answers.map(|(_, answer)| Ok(answer?.to_string())).collect::<Result<String, _>>();
    text.map_or_else(failed, |text| output(&text, "", Termination::Exit(0)))
}

fn exam(language: &Language, seed: u64, count: u64) -> Exam {
    let mut exam =
        Exam::new(Generator::new(language, &Settings::default()).unwrap(), Duration::MAX);
    (1..=count).for_each(|number| exam.add_generated(seed, number).unwrap());
    exam
}

fn grade(exam: &Exam, mut interpreter: impl FnMut(&Source) -> Output) -> Marks {
    exam.grade("student", &mut interpreter, &|| ())
}

for_each_language!(paso_agrees_with_itself);
fn paso_agrees_with_itself(language: &Language) {
    let exam = exam(language, seed(), count(60));
    for notation in [Notation::Paso, Notation::Course] {
        let marks = grade(&exam, |source| run(language, notation, source));
        assert!(matches!(marks.status, Status::Agrees), "{:?} {:?}", marks.status, marks.causes);
        assert_eq!(marks.agreed() as u64, count(60));
    }
}

#[test]
fn two_unknown_bugs_are_two_causes_each_with_its_rule() {
    let wrong = defined(
        "paso 1\nlanguage wrong\nextends lis-unr18\n\
         rule TIMES\n  ⟨e0, σ⟩ ⇓ n0\n  ⟨e1, σ⟩ ⇓ n1\n  ───\n  ⟨e0 * e1, σ⟩ ⇓ n0 + n1\n\
         rule LT\n  ⟨e0, σ⟩ ⇓ n0\n  ⟨e1, σ⟩ ⇓ n1\n  ───\n  ⟨e0 < e1, σ⟩ ⇓ holds(n0 ≤ n1)\n",
    );
    let marks =
        grade(&exam(&builtin("lis-unr18"), 1, 60), |source| run(&wrong, Notation::Course, source));
    let mut rules: Vec<_> = marks
        .causes
        .iter()
        .map(|cause| (cause.rule.as_deref(), cause.misreading.is_some()))
        .collect();
    rules.sort();
    assert_eq!(rules, [(Some("LT"), false), (Some("TIMES"), false)], "{:#?}", marks.causes);
    assert_eq!(marks.causes.iter().map(|cause| cause.count).sum::<usize>(), 60 - marks.agreed());
    assert!(marks.causes.iter().all(|cause| cause.program.len() < 50), "{:#?}", marks.causes);
}

#[test]
fn a_hang_a_crash_and_a_flood_are_shrunk_like_any_disagreement() {
    let language = builtin("minilisp");
    let marks = grade(&exam(&language, 1, 40), |source| match source.text() {
        text if text.contains("(sub1") => output("", "", Termination::Timeout),
        text if text.contains("(snd") => output("", "", Termination::Crash(11)),
        text if text.contains("(add1") => output("", "", Termination::Flood),
        _ => run(&language, Notation::Paso, source),
    });
    for (conduct, word) in
        [(Conduct::Hang, "(sub1"), (Conduct::Crash, "(snd"), (Conduct::Flood, "(add1")]
    {
        let is_it = |cause: &&super::report::Cause| {
            cause.conduct == conduct && cause.program.starts_with(word)
        };
        assert!(
            marks.causes.iter().find(is_it).is_some_and(|cause| cause.program.len() < 14),
            "{:#?}",
            marks.causes
        );
    }
}

#[test]
fn an_interpreter_that_never_answers_is_given_up_on_once() {
    let exam = exam(&builtin("lambda"), 1, 60);
    for (ending, most) in
        [(Termination::Exit(0), 45), (Termination::Exit(2), 45), (Termination::Timeout, 8)]
    {
        let mut runs = 0;
        let marks = grade(&exam, |_| {
            runs += 1;
            output("usage: clambda FILE", "", ending)
        });
        assert!(
            matches!(marks.status, Status::Unusable(_)) && marks.causes.is_empty() && runs <= most,
            "{runs}"
        );
    }
}

#[test]
fn a_language_from_nothing_is_graded_and_shrunk() {
    let language = defined(include_str!("../../../examples/definitions/calc.paso"));
    let exam = exam(&language, 1, 30);
    assert!(matches!(
        grade(&exam, |source| run(&language, Notation::Paso, source)).status,
        Status::Agrees
    ));
    let confused = |source: &Source| {
        run(&language, Notation::Paso, &Source::new("", &source.text().replace('*', "+")))
    };
    let marks = grade(&exam, confused);
    assert!(
        marks.causes.iter().any(|cause| cause.program.len() == "0 * 1".len()),
        "{:#?}",
        marks.causes
    );
}

#[test]
fn a_misreading_is_not_blamed_for_what_an_extension_changed() {
    let by_name = defined(include_str!("../../../examples/definitions/lambda-by-name.paso"));
    let marks =
        grade(&exam(&by_name, 1, 100), |source| run(&builtin("lambda"), Notation::Paso, source));
    assert!(
        !marks.causes.is_empty() && marks.causes.iter().all(|cause| cause.misreading.is_none()),
        "{:#?}",
        marks.causes
    );
}

#[test]
fn a_teacher_s_programs_may_have_several_results_or_no_parse() {
    let language = builtin("minilisp");
    let wrong =
        defined(include_str!("../../languages/minilisp/misreadings/division-toward-zero.paso"));
    let mut exam = exam(&language, 1, 0);
    for text in [
        "(+ 1 2) [1, 2]\n(length (map (lambda (x) x) [1]))",
        "(+ 1",
        "5\n(head (map (lambda (x) (/ x 2)) [-7]))",
    ] {
        exam.add_file(Source::new("own.mlisp", text), &Limits::default()).unwrap();
    }
    let marks = grade(&exam, |source| run(&wrong, Notation::Course, source));
    let [cause] = &marks.causes[..] else { panic!("{:#?}", marks.causes) };
    assert_eq!((marks.agreed(), cause.misreading.as_ref().unwrap().0), (2, "division-toward-zero"));
    assert_eq!(cause.program, "(/ -1 2)");
}
