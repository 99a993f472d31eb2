//! Grading, with interpreters that run in this process.

mod causes;
mod habits;
mod misreadings;
mod reading;
mod reports;
mod syllabus;

use std::time::Duration;

use super::{Exam, Feeding, Interpreter, Marks, Output, Rubric, Status, Termination};
use crate::course::Notation;
use crate::generate::tests::{builtin, count, defined, for_each_language, seed};
use crate::generate::{Settings, Trial};
use crate::run::{Language, RunOptions};
use crate::source::{Diagnostic, Limits, Locale, Source};

/// An interpreter that is given a program's file.
impl<F: Fn(&Source) -> Output + Sync> Interpreter for F {
    fn run(
        &self,
        program: &Source,
        _: &Feeding,
        _: Option<Duration>,
    ) -> Result<Output, Diagnostic> {
        Ok(self(program))
    }

    fn feeding(&self) -> Feeding {
        Feeding::of("")
    }
}

fn output(stdout: &str, stderr: &str, ending: Termination) -> Output {
    let elapsed = Duration::ZERO;
    Output { stdout: stdout.into(), stderr: stderr.into(), ending, elapsed, busy: elapsed }
}

fn prints(stdout: &str) -> Output {
    output(stdout, "", Termination::Exit(0))
}

fn fails(stderr: &str) -> Output {
    output("", stderr, Termination::Exit(1))
}

/// What `paso run` would print.
fn run(language: &Language, notation: Notation, source: &Source) -> Output {
    let failed = |error: Diagnostic| match language
        .course_error(&error)
        .filter(|_| notation == Notation::Course)
    {
        Some(words) => prints(&words),
        None => fails(&error.render(Locale::English, false)),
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
    text.map_or_else(failed, |text| prints(&text))
}

/// The same for a program's text.
fn run_text(language: &Language, text: &str) -> Output {
    run(language, Notation::Paso, &Source::new("", text))
}

fn exam(language: &Language, seed: u64, count: u64) -> Exam {
    exam_with(language, &Settings::default(), Rubric::default(), seed, count)
}

fn exam_with(
    language: &Language,
    settings: &Settings,
    rubric: Rubric,
    seed: u64,
    count: u64,
) -> Exam {
    let mut exam = Exam::new(language, settings, rubric, Duration::MAX).unwrap();
    (1..=count).for_each(|number| exam.add_generated(seed, number).unwrap());
    exam
}

fn grade(exam: &Exam, interpreter: impl Fn(&Source) -> Output + Sync) -> Marks {
    exam.grade("student", &interpreter, 1, &|| ())
}

fn titles(marks: &Marks) -> Vec<String> {
    assert!(!matches!(marks.status, Status::Unusable(_)), "{:?}", marks.status);
    marks.causes.iter().map(|cause| cause.title(Locale::English)).collect()
}

fn learned(marks: &Marks) -> String {
    marks.findings.iter().map(|finding| finding.text.say(Locale::English) + "\n").collect()
}

/// It has no cause, and no program was left out.
#[track_caller]
fn assert_clean(exam: &Exam, marks: &Marks) {
    assert!(matches!(marks.status, Status::Agrees), "{:?} {:#?}", marks.status, marks.causes);
    let traced = exam
        .syllabus
        .questions
        .iter()
        .filter(|own| exam.syllabus.topics[own.topic].construct == "trace");
    assert!(marks.agreed() >= exam.size() - traced.count(), "{}", learned(marks));
    assert_eq!(marks.score(), Some(100.0));
}

for_each_language!(paso_agrees_with_itself);
fn paso_agrees_with_itself(language: &Language) {
    let exam = exam(language, seed(), count(40));
    for notation in [Notation::Paso, Notation::Course] {
        assert_clean(
            &exam,
            &exam.grade("paso", &|source: &Source| run(language, notation, source), 2, &|| ()),
        );
    }
}

#[test]
fn an_interpreter_that_never_answers_is_given_up_on_with_what_it_printed() {
    for id in ["lambda", "lis-unr18", "minilisp"] {
        let exam = exam(&builtin(id), 1, 1);
        for ending in [Termination::Exit(0), Termination::Exit(2), Termination::Timeout] {
            let marks = grade(&exam, |_| output("hello", "", ending));
            let Status::Unusable(error) = &marks.status else { panic!("{:?}", marks.status) };
            assert!(error.render(Locale::English, false).contains("it printed: hello"));
            assert_eq!((marks.agreed(), marks.score()), (0, Some(0.0)));
        }
        assert!(matches!(grade(&exam, |source| prints(source.text())).status, Status::Unusable(_)));
    }
}

#[test]
fn a_language_from_nothing_is_graded_and_shrunk() {
    let language = defined(include_str!("../../../examples/definitions/calc.paso"));
    let exam = exam(&language, 1, 30);
    assert_clean(&exam, &grade(&exam, |source| run_text(&language, source.text())));

    let marks = grade(&exam, |source| run_text(&language, &source.text().replace('*', "+")));
    assert_eq!(titles(&marks), ["`*` gives a wrong result in some programs"]);
    assert_eq!(marks.causes[0].program.len(), "0 * 1".len());
}

#[test]
fn a_misreading_is_not_blamed_for_what_an_extension_changed() {
    let by_name = defined(include_str!("../../../examples/definitions/lambda-by-name.paso"));
    let marks = grade(&exam(&by_name, 1, 20), |source| run_text(&builtin("lambda"), source.text()));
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
    exam.drop_questions();
    for text in [
        "(+ 1 2) [1, 2]\n(length (map (lambda (x) x) [1]))",
        "(+ 1",
        "5\n(head (map (lambda (x) (/ x 2)) [-7]))",
    ] {
        exam.add_file(Source::new("own.mlisp", text), &Limits::default()).unwrap();
    }
    let marks = grade(&exam, |source| run(&wrong, Notation::Course, source));
    let [cause] = &marks.causes[..] else { panic!("{:#?}", marks.causes) };
    assert_eq!((marks.agreed(), cause.misreading), (2, Some("division-toward-zero")));
    assert_eq!((&*cause.program, &*cause.construct), ("(/ -1 2)", "division"));
}
