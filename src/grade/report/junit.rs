//! A report as JUnit XML: a suite for each submission, and a test for each program.

use std::time::Duration;

use super::text::details;
use super::{Disagreement, Marks, Report, Status};
use crate::grade::reading::plain;
use crate::source::Locale;

pub fn render(report: &Report, locale: Locale) -> String {
    let suites: String =
        report.submissions.iter().map(|marks| suite(report, marks, locale)).collect();
    let name = escape(&report.language);
    let time = seconds(report.submissions.iter().map(elapsed).sum());
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"{name}\" time=\"{time}\">\n{suites}</testsuites>\n"
    )
}

fn suite(report: &Report, marks: &Marks, locale: Locale) -> String {
    let class = escape(&marks.name);
    let test = |name: &str, elapsed: Duration, inside: String| {
        let name = escape(name);
        let time = seconds(elapsed);
        format!(
            "    <testcase classname=\"{class}\" name=\"{name}\" time=\"{time}\">{inside}</testcase>\n"
        )
    };

    let mut tests = Vec::new();
    for case in &marks.cases {
        let name = case.origin.described(report.seed).say(locale);
        let failure = case.disagreement.as_ref().map(|own| failure(report, marks, own, locale));
        tests.push(test(&name, case.elapsed, failure.unwrap_or_default()));
    }
    let error = error(&marks.status, locale);
    let errors = usize::from(error.is_some());
    tests.extend(error.map(|error| test(marks.status.code(), Duration::ZERO, error)));

    let failures = marks.cases.len() - marks.agreed();
    let counts = format!("tests=\"{}\" failures=\"{failures}\" errors=\"{errors}\"", tests.len());
    let time = seconds(elapsed(marks));
    format!(
        "  <testsuite name=\"{class}\" {counts} time=\"{time}\">\n{}  </testsuite>\n",
        tests.concat()
    )
}

fn failure(report: &Report, marks: &Marks, disagreement: &Disagreement, locale: Locale) -> String {
    let Disagreement { expected, answer, cause } = disagreement;
    let both = msg!("grade-both", expected = expected.clone(), answer = answer.clone()).say(locale);
    let Some(cause) = cause.map(|at| &marks.causes[at]) else {
        return problem("failure", &both, &both);
    };
    let title = cause.title(locale);
    let details = details(cause, report.seed, locale, "");
    problem("failure", &title, &format!("{title}\n{both}\n{details}"))
}

fn error(status: &Status, locale: Locale) -> Option<String> {
    match status {
        Status::Unusable(error) => {
            Some(problem("error", &error.message.say(locale), &error.render(locale, false)))
        }
        Status::Unbuilt(error, log) => Some(problem("error", &error.message.say(locale), log)),
        Status::Interrupted => {
            let message = msg!("grade-unfinished").say(locale);
            Some(problem("error", &message, &message))
        }
        Status::Agrees | Status::Disagrees => None,
    }
}

/// Some readers show only the attribute and others only the body, so the body repeats the message.
fn problem(tag: &str, message: &str, body: &str) -> String {
    format!("<{tag} message=\"{}\">{}</{tag}>", escape(message), escape(body))
}

fn elapsed(marks: &Marks) -> Duration {
    marks.cases.iter().map(|case| case.elapsed).sum()
}

fn seconds(time: Duration) -> String {
    format!("{:.3}", time.as_secs_f64())
}

/// Text for an attribute or an element, without the characters that XML can't hold at all.
fn escape(text: &str) -> String {
    plain(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
