//! A report as JUnit XML: a suite for each submission, and a test for each program.

use super::text::details;
use super::{Marks, Report, Status};
use crate::grade::tokens::plain;
use crate::source::Locale;

pub fn render(report: &Report, locale: Locale) -> String {
    let suites: String =
        report.submissions.iter().map(|marks| suite(report, marks, locale)).collect();
    let name = escape(&report.language);
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"{name}\">\n{suites}</testsuites>\n"
    )
}

fn suite(report: &Report, marks: &Marks, locale: Locale) -> String {
    let class = escape(&marks.name);
    let test = |name: &str, inside: String| {
        format!(
            "    <testcase classname=\"{class}\" name=\"{}\">{inside}</testcase>\n",
            escape(name)
        )
    };
    let problem = |tag: &str, message: String, body: &str| {
        format!("<{tag} message=\"{}\">{}</{tag}>", escape(&message), escape(body))
    };
    let mut tests = Vec::new();
    for (origin, disagreement) in &marks.cases {
        let failure = disagreement.as_ref().map(|disagreement| {
            let both = msg!(
                "grade-both",
                expected = disagreement.expected.clone(),
                answer = disagreement.answer.clone()
            );
            match disagreement.cause.map(|at| &marks.causes[at]) {
                Some(cause) => {
                    let body = format!(
                        "{}\n{}",
                        both.say(locale),
                        details(cause, report.seed, locale, "")
                    );
                    problem("failure", cause.title().say(locale), &body)
                }
                None => problem("failure", both.say(locale), ""),
            }
        });
        tests.push(test(&origin.described(report.seed).say(locale), failure.unwrap_or_default()));
    }
    let error = match &marks.status {
        Status::Unusable(error) => {
            Some(problem("error", error.message.say(locale), &error.render(locale, false)))
        }
        Status::Interrupted => Some(problem("error", msg!("grade-unfinished").say(locale), "")),
        Status::Agrees | Status::Disagrees => None,
    };
    let failures = marks.cases.len() - marks.agreed();
    let errors = usize::from(error.is_some());
    tests.extend(error.map(|error| test(marks.status.code(), error)));
    let counts = format!("tests=\"{}\" failures=\"{failures}\" errors=\"{errors}\"", tests.len());
    format!("  <testsuite name=\"{class}\" {counts}>\n{}  </testsuite>\n", tests.concat())
}

/// Text for an attribute or an element, without the characters that XML can't hold at all.
fn escape(text: &str) -> String {
    plain(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
