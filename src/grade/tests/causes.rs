//! One fault is one cause, with a title that a student can act on.

use super::{
    builtin, defined, exam, exam_with, fails, grade, learned, output, prints, run, run_text, titles,
};
use crate::course::Notation;
use crate::generate::Settings;
use crate::grade::report::CauseKind;
use crate::grade::{Origin, Output, Rubric, Termination};
use crate::source::Source;

fn has_error(done: &Output, code: &str) -> bool {
    done.stderr.starts_with(&format!("error[{code}]"))
}

#[test]
fn two_unknown_bugs_are_two_causes_on_any_seed() {
    let wrong = defined(
        "paso 1\nlanguage wrong\nextends lis-unr18\n\
         rule TIMES\n  ⟨e0, σ⟩ ⇓ n0\n  ⟨e1, σ⟩ ⇓ n1\n  ───\n  ⟨e0 * e1, σ⟩ ⇓ n0 + n1\n\
         rule LT\n  ⟨e0, σ⟩ ⇓ n0\n  ⟨e1, σ⟩ ⇓ n1\n  ───\n  ⟨e0 < e1, σ⟩ ⇓ holds(n0 ≤ n1)\n",
    );
    for seed in 1..=2 {
        let marks = grade(&exam(&builtin("lis-unr18"), seed, 25), |source| {
            run(&wrong, Notation::Course, source)
        });
        assert_eq!(
            titles(&marks),
            ["`*` gives a wrong result", "`<` gives `true` for equal numbers"]
        );
        let rules: Vec<_> = marks.causes.iter().map(|cause| cause.rule.as_deref()).collect();
        assert_eq!(rules, [Some("TIMES"), Some("LT")]);
        assert_eq!(
            marks.causes.iter().map(|cause| cause.count).sum::<usize>(),
            marks.cases.len() - marks.agreed()
        );
    }
}

#[test]
fn a_missing_construct_is_one_cause_and_is_then_left_out() {
    let language = builtin("minilisp");
    let exam = exam(&language, 1, 30);
    let marks = grade(&exam, |source| match source.text() {
        text if text.contains("(fst") || text.contains("(snd") => fails("main: Parse error"),
        text => run_text(&language, text),
    });
    assert_eq!(titles(&marks), ["`fst` is not implemented, like `snd`"]);
    assert_eq!((marks.causes[0].kind, &*marks.causes[0].construct), (CauseKind::Missing, "pair"));
    let mut wrong = marks.cases.iter().filter(|case| case.disagreement.is_some());
    assert!(wrong.all(|case| matches!(case.origin, Origin::Question(_))));
}

#[test]
fn a_construct_that_only_some_years_have_is_missed_only_if_it_is_asked_for() {
    let language = builtin("lis-unr");
    let student = |source: &Source| match source.text() {
        text if text.contains('?') => fails("unexpected '?'"),
        text => run_text(&language, text),
    };
    let marks = grade(&exam(&language, 1, 20), student);
    assert_eq!((titles(&marks).len(), marks.score()), (0, Some(100.0)));
    assert!(learned(&marks).contains("it lacks `? :`"), "{}", learned(&marks));

    let settings = Settings { with: vec!["ternary".into(), "trace".into()], ..Settings::default() };
    let marks = grade(&exam_with(&language, &settings, Rubric::default(), 1, 5), student);
    assert_eq!(titles(&marks), ["`? :` is not implemented", "The trace is not implemented"]);
}

#[test]
fn a_mishandled_error_is_one_cause_wherever_it_happens() {
    let language = builtin("minilisp");
    let marks = grade(&exam(&language, 1, 30), |source| match run_text(&language, source.text()) {
        done if has_error(&done, "type") => output("", "", Termination::Timeout),
        done if has_error(&done, "unbound") => {
            fails("main: Env.hs:3:1-9: Non-exhaustive patterns in function f")
        }
        done if has_error(&done, "domain") && source.text().contains("sqrt") => {
            output("", "", Termination::Flood)
        }
        done => done,
    });
    let found: Vec<_> = marks.causes.iter().map(|cause| (cause.kind, &*cause.program)).collect();
    assert_eq!(
        found,
        [(CauseKind::Crash, "u"), (CauseKind::Flood, "(sqrt -4)"), (CauseKind::Hang, "(+ 1 #t)")]
    );
    assert!(
        marks.causes.iter().all(|cause| cause.misreading.is_none() && cause.construct == "errors")
    );
}

#[test]
fn a_fault_that_no_question_shows_is_shrunk_and_stays_free_of_errors() {
    let language = builtin("minilisp");
    let marks = grade(&exam(&language, 1, 60), |source| match source.text() {
        text if text.contains("(sub1 (+") => output("", "", Termination::Crash(11)),
        text => run_text(&language, text),
    });
    assert_eq!(titles(&marks), ["`sub1` crashes the interpreter in some programs"]);
    assert_eq!(marks.causes[0].program, "(sub1 (+ 0 0))");
}

#[test]
fn a_misreading_is_not_named_if_one_answer_speaks_against_it() {
    let wrong =
        defined(include_str!("../../languages/minilisp/misreadings/division-toward-zero.paso"));
    let language = builtin("minilisp");
    let marks = grade(&exam(&language, 1, 0), |source| {
        run_text(if source.text().contains("/ -") { &wrong } else { &language }, source.text())
    });
    assert_eq!(titles(&marks), ["`/` gives a wrong result for a negative number"]);
}

#[test]
fn a_misreading_is_not_named_for_an_error_that_is_only_skipped() {
    let lazy = defined(include_str!("../../languages/lis/misreadings/unr18-short-circuit.paso"));
    let marks = grade(&exam(&builtin("lis-unr18"), 1, 5), |source| match source.text() {
        text if text.ends_with("; x := 2") && !text.starts_with("x := 1;") => prints("x = 2"),
        text => match run_text(&lazy, text) {
            done if has_error(&done, "unbound") => fails("Non-exhaustive patterns in function f"),
            done => done,
        },
    });
    let named: Vec<_> = marks.causes.iter().map(|cause| cause.misreading).collect();
    assert_eq!(named, [None, Some("unr18-short-circuit"), None], "{:?}", titles(&marks));
}

#[test]
fn a_wrong_answer_that_does_not_come_again_is_no_cause() {
    let language = builtin("lambda");
    let seen = std::sync::Mutex::new(Vec::new());
    let marks = grade(&exam(&language, 1, 5), |source| {
        let mut seen = seen.lock().unwrap();
        let is_first = !seen.contains(&source.text().to_string());
        seen.push(source.text().to_string());
        match is_first && source.text().contains("pred(pred(") {
            true => output("", "", Termination::Timeout),
            false => run_text(&language, source.text()),
        }
    });
    assert_eq!(titles(&marks), [""; 0]);
}

#[test]
fn an_interpreter_that_evaluates_nothing_has_one_fault() {
    let language = builtin("minilisp");
    let marks = grade(&exam(&language, 1, 10), |source| match source.text() {
        text if text.starts_with('(') => prints(&format!("Tree {}", text.len())),
        text => run_text(&language, text),
    });
    assert_eq!(titles(&marks).len(), 1, "{:?}", titles(&marks));
    assert!(marks.score().unwrap() < 50.0);
}

#[test]
fn a_trace_is_compared_if_one_is_printed() {
    let language = builtin("lis-unr18");
    let exam = exam(&language, 1, 5);
    let generator = &exam.generator;
    for (is_reversed, wanted) in [(false, &[][..]), (true, &["The trace is backwards"])] {
        let marks = grade(&exam, |source| {
            let done = run(&language, Notation::Course, source);
            let term = crate::grade::syllabus::parse(source.text(), generator);
            let case = term.and_then(|term| crate::grade::syllabus::any_case(&term, generator));
            let made = case.iter().flat_map(|case| case.assignments());
            let mut steps: Vec<String> =
                made.map(|(name, value)| format!("Let {name} {value}")).collect();
            if is_reversed {
                steps.reverse();
            }
            Output { stdout: format!("({},{steps:?})", done.stdout.trim()), ..done }
        });
        assert_eq!(titles(&marks), wanted);
        assert!(learned(&marks).contains("a trace"));
    }
}

#[test]
fn a_fault_costs_its_construct_s_weight_once() {
    let language = builtin("minilisp");
    let weights = [("plus", 1.0), ("add1", 2.0), ("let", 5.0), ("letrec", 2.0)];
    let rubric = Rubric {
        weights: weights.map(|(name, weight)| (name.into(), weight)).into(),
        out_of: 10.0,
    };
    let exam = exam_with(&language, &Settings::default(), rubric, 1, 10);
    let score = |student: &(dyn Fn(&str) -> Output + Sync)| {
        let marks = grade(&exam, |source| student(source.text()));
        (marks.causes.len(), marks.score().unwrap())
    };
    let without = |word: &str, text: &str| {
        if text.contains(word) { fails("parse error") } else { run_text(&language, text) }
    };

    assert_eq!(
        score(&|text| run_text(&language, &text.replace("(+", "(*").replace("(add1", "(* 1"))),
        (1, 9.0)
    );
    // No `letrec` can be tried without `lambda`, and `cond` is not required.
    assert_eq!(score(&|text| without("letrec", text)), (1, 8.0));
    assert_eq!(score(&|text| without("lambda", text)), (0, 10.0));
    assert_eq!(score(&|text| without("cond", text)), (0, 10.0));
}
