//! One submission's results for a platform that runs the grading itself.

use serde::Serialize;

use super::text::{cause_text, mark_line, problem};
use super::{Marks, Report, rounded};
use crate::grade::score::{ConstructMark, ConstructStanding};
use crate::source::Locale;

/// Gradescope's `results.json`.
#[derive(Serialize)]
struct GradescopeResults {
    score: f64,
    output: String,
    tests: Vec<GradescopeTest>,
}

#[derive(Serialize)]
struct GradescopeTest {
    name: String,
    score: f64,
    max_score: f64,
    output: String,
}

/// A test for each construct that counts. Its causes are its output.
pub fn gradescope(report: &Report, marks: &Marks, locale: Locale) -> String {
    let test = |mark: &ConstructMark| {
        let (share, earned) = mark.points(&marks.constructs, marks.out_of);
        let causes = marks.causes.iter().filter(|cause| cause.construct == mark.name);
        let mut output: Vec<String> =
            causes.map(|cause| cause_text(cause, report.seed, locale)).collect();
        if mark.standing == ConstructStanding::Blocked {
            output.push(msg!("grade-standing", standing = mark.standing.code()).say(locale));
        }
        GradescopeTest {
            name: mark.name.clone(),
            score: rounded(earned),
            max_score: rounded(share),
            output: output.join("\n"),
        }
    };
    let counted =
        marks.constructs.iter().filter(|mark| mark.standing != ConstructStanding::Unasked);
    let results = GradescopeResults {
        score: marks.score().unwrap_or(0.0),
        output: problem(marks, locale).unwrap_or_else(|| report.feedback(marks, locale)),
        tests: counted.map(test).collect(),
    };
    serde_json::to_string_pretty(&results).expect("a report has only text for keys") + "\n"
}

/// Moodle VPL's comment block, and its grade.
///
/// Each line of the feedback is marked as preformatted, so nothing that a student prints starts a line.
pub fn vpl(report: &Report, marks: &Marks, locale: Locale) -> String {
    let lines: String =
        report.feedback(marks, locale).lines().map(|line| format!(">{line}\n")).collect();
    let grade = marks.score().map_or(String::new(), |score| format!("Grade :=>> {score}\n"));
    format!("<|--\n-{}\n{lines}--|>\n{grade}", mark_line(marks, locale))
}
