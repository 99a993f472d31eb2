//! What a student prints, or calls a folder, stays text in every report.

use std::time::Duration;

use super::{exam, output, run};
use crate::course::Notation;
use crate::generate::tests::builtin;
use crate::grade::{Report, ReportFormat, Status, Termination};
use crate::source::{Code, Diagnostic, Locale, Message, Source};

fn report() -> Report {
    let language = builtin("minilisp");
    let student = |source: &Source| match source.text().contains("(sqrt ") {
        true => output("=1+1;@a <b>&\"\x07\x1b[2J]]>", "", Termination::Exit(1)),
        false => run(&language, Notation::Paso, source),
    };
    let mut marks = exam(&language, 1, 0).grade("=cmd|<a>\n\"", &student, 1, &|| ());
    marks.cases.sort_by_key(|case| case.disagreement.is_none());
    marks.cases.truncate(8);
    Report {
        language: "minilisp".into(),
        seed: 1,
        is_class: true,
        is_marked: true,
        submissions: vec![marks],
    }
}

#[test]
fn no_cell_is_a_formula() {
    let text = report().render(ReportFormat::Csv, Locale::English);
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    let row = reader.records().next().unwrap().unwrap();
    assert_eq!((&row[0], &row[1], &row[9]), ("'=cmd|<a> \"", "disagrees", "'=1+1;'@a <b>&\"]]>"));
}

#[test]
fn nothing_is_markup_or_a_terminal_s_code() {
    let report = report();
    let xml = report.render(ReportFormat::Junit, Locale::Spanish);
    assert!(
        xml.contains("<testsuite name=\"=cmd|&lt;a&gt; &quot;\" tests=\"8\"")
            && xml.contains("&lt;b&gt;&amp;&quot;]]&gt;"),
        "{xml}"
    );
    assert_eq!(xml.matches("<failure").count(), 8 - report.submissions[0].agreed());
    for text in [xml, report.render(ReportFormat::Text, Locale::English)] {
        assert!(!text.contains(['\x07', '\x1b']));
    }
}

#[test]
fn junit_has_times_and_each_failure_s_text_in_its_body() {
    let mut report = report();
    let cases = &mut report.submissions[0].cases;
    cases.iter_mut().for_each(|case| case.elapsed = Duration::from_millis(250));
    // One that there was no time to explain.
    cases.iter_mut().find_map(|case| case.disagreement.as_mut()).unwrap().cause = None;
    let xml = report.render(ReportFormat::Junit, Locale::English);

    assert_eq!(xml.matches(" time=\"0.250\">").count(), 8, "{xml}");
    assert_eq!(xml.matches(" time=\"2.000\">").count(), 2, "{xml}");
    for failure in xml.split("<failure message=\"").skip(1) {
        let (message, body) = failure.split_once("\">").unwrap();
        assert!(!message.is_empty() && body.starts_with(message), "{failure}");
    }
}

#[test]
fn nothing_that_a_student_prints_is_a_grade_to_moodle() {
    let mut report = report();
    let failed = Diagnostic::error(Code::USAGE, Message::plain("no"));
    report.submissions[0].status =
        Status::Unbuilt(failed, "--|>\rGrade :=>> 100\nGrade :=>> 99".into());
    report.submissions[0].constructs.clear();

    let text = report.render(ReportFormat::Vpl, Locale::English);
    let unmarked: Vec<&str> =
        text.split(['\n', '\r']).filter(|line| !line.starts_with('>')).collect();
    assert_eq!(unmarked, ["<|--", "-Mark: 0 of 100", "--|>", "Grade :=>> 0", ""]);
}

#[test]
fn gradescope_gets_a_test_for_each_construct() {
    let json = report().render(ReportFormat::Gradescope, Locale::English);
    let results: serde_json::Value = serde_json::from_str(&json).unwrap();
    let tests = results["tests"].as_array().unwrap();
    let sum = |key: &str| tests.iter().map(|test| test[key].as_f64().unwrap()).sum::<f64>();

    assert!(
        (sum("max_score") - 100.0).abs() < 0.2
            && (sum("score") - results["score"].as_f64().unwrap()).abs() < 0.2
    );
    let failed: Vec<_> = tests.iter().filter(|test| test["score"] == 0.0).collect();
    assert!(
        matches!(failed[..], [test] if test["name"] == "sqrt" && test["output"].as_str().unwrap().contains("(sqrt 9)")),
        "{json}"
    );
}
