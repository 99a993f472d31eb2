//! A report as CSV: a row for each submission, with the smallest program of its first cause.

use super::{Marks, Report};
use crate::source::Locale;

const HEADING: [&str; 12] = [
    "submission",
    "status",
    "programs",
    "agreed",
    "causes",
    "misreadings",
    "summary",
    "program",
    "expected",
    "answer",
    "rule",
    "seed",
];

pub fn render(report: &Report, locale: Locale) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let rows = report.submissions.iter().map(|marks| row(marks, report.seed, locale).map(as_text));
    // Writing to memory can't fail.
    let _ = [HEADING.map(String::from)]
        .into_iter()
        .chain(rows)
        .try_for_each(|row| writer.write_record(row));
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

fn row(marks: &Marks, seed: u64, locale: Locale) -> [String; 12] {
    let misreadings: Vec<&str> = marks.causes.iter().filter_map(|cause| cause.misreading).collect();
    let first = marks.causes.first();
    [
        marks.name.clone(),
        marks.status.code().to_string(),
        marks.programs.to_string(),
        marks.agreed().to_string(),
        marks.causes.len().to_string(),
        misreadings.join(" "),
        marks.summary(locale),
        first.map(|cause| cause.program.clone()).unwrap_or_default(),
        first.map(|cause| cause.expected.say(locale)).unwrap_or_default(),
        first.map(|cause| cause.answer.say(locale)).unwrap_or_default(),
        first.and_then(|cause| cause.rule.clone()).unwrap_or_default(),
        seed.to_string(),
    ]
}

/// A cell that no spreadsheet takes for a formula, even one that splits cells at semicolons, as Spanish ones do.
fn as_text(cell: String) -> String {
    let guarded = |part: &str| match part
        .trim_start_matches([' ', '"', '\t'])
        .starts_with(['=', '+', '-', '@'])
    {
        true => format!("'{part}"),
        false => part.to_string(),
    };
    cell.split_inclusive([';', '\n']).map(guarded).collect()
}
