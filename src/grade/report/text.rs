//! A report for a terminal: for a class a table, and for each interpreter its causes.

use unicode_width::UnicodeWidthStr;

use super::{Cause, Marks, Report, Status};
use crate::grade::reading::plain;
use crate::source::{Locale, Message};

pub fn render(report: &Report, locale: Locale) -> String {
    let mut parts = Vec::new();
    if report.is_class {
        parts.push(table(report, locale));
    }
    for marks in report
        .submissions
        .iter()
        .filter(|marks| !(report.is_class && matches!(marks.status, Status::Agrees)))
    {
        let name = if report.is_class { format!("{}: ", marks.name) } else { String::new() };
        if let Status::Unusable(error) = &marks.status {
            parts.push(name + &error.render(locale, false));
            continue;
        }
        parts.push(format!("{name}{}\n", headline(report, marks).say(locale)));
        for (cause, number) in marks.causes.iter().zip(1..) {
            let title =
                msg!("grade-cause", title = cause.title(locale), count = cause.count).say(locale);
            parts
                .push(format!("{number}. {title}\n{}", details(cause, report.seed, locale, "   ")));
        }
        if marks.unexplained() > 0 && matches!(marks.status, Status::Disagrees) {
            parts.push(msg!("grade-not-shrunk", count = marks.unexplained()).say(locale) + "\n");
        }
        parts.extend(learned(marks, locale));
    }
    parts.join("\n")
}

/// What was learned of an interpreter, unless it is just like paso.
fn learned(marks: &Marks, locale: Locale) -> Option<String> {
    let mut rows = Vec::new();
    let mut last = None;
    for finding in &marks.findings {
        let label = msg!("grade-learned-kind", kind = finding.kind.code()).say(locale);
        let label = if last.replace(finding.kind) == Some(finding.kind) { "" } else { &label };
        rows.push(vec![format!("   {label}"), plain(&finding.text.say(locale))]);
    }
    let is_plain = marks.findings.iter().all(|finding| finding.is_usual);
    (!is_plain).then(|| format!("{}\n{}", msg!("grade-learned").say(locale), columns(&rows)))
}

fn headline(report: &Report, marks: &Marks) -> Message {
    let language = &report.language;
    let seed = report.seed.to_string();
    let score = msg!(
        "grade-score",
        agreed = marks.agreed(),
        run = marks.cases.len(),
        language = language,
        seed = seed
    );
    if matches!(marks.status, Status::Interrupted) {
        msg!("grade-score-so-far", score = score)
    } else {
        score
    }
}

/// A cause's program, answers, rule and origin, a line each.
pub fn details(cause: &Cause, seed: u64, locale: Locale, indent: &str) -> String {
    let one_line = |text: &str| Some(plain(text).replace('\n', " "));
    let rows = [
        (msg!("grade-program"), one_line(&cause.program)),
        (
            msg!("grade-input"),
            one_line(&cause.input)
                .filter(|_| cause.input != cause.program && !cause.input.contains('\n')),
        ),
        (msg!("grade-expected"), Some(cause.expected.say(locale))),
        (msg!("grade-answer"), Some(cause.answer.say(locale))),
        (msg!("grade-rule"), cause.rule.clone().filter(|_| cause.misreading.is_some())),
        (msg!("grade-from"), Some(cause.origin.described(seed).say(locale))),
    ];
    let rows = rows
        .into_iter()
        .filter_map(|(label, value)| Some(vec![format!("{indent}{}", label.say(locale)), value?]));
    columns(&rows.collect::<Vec<_>>())
}

fn table(report: &Report, locale: Locale) -> String {
    let heading = [msg!("grade-submission"), msg!("grade-agreed"), msg!("grade-found")]
        .map(|word| word.say(locale));
    let mut rows = vec![heading.to_vec()];
    for marks in &report.submissions {
        let mut found: Vec<String> = match marks.status {
            Status::Agrees => vec![msg!("grade-all-agree").say(locale)],
            Status::Unusable(_) => vec![marks.summary(locale)],
            Status::Interrupted => vec![msg!("grade-unfinished").say(locale)],
            Status::Disagrees => marks.causes.iter().map(|cause| cause.title(locale)).collect(),
        };
        let others = found.split_off(found.len().min(1));
        rows.push(
            [vec![marks.name.clone(), format!("{}/{}", marks.agreed(), marks.programs)], found]
                .concat(),
        );
        rows.extend(others.into_iter().map(|title| vec![String::new(), String::new(), title]));
    }
    columns(&rows)
}

fn columns(rows: &[Vec<String>]) -> String {
    let width = |at: usize| {
        rows.iter().filter_map(|row| row.get(at)).map(|cell| cell.width()).max().unwrap_or(0)
    };
    let line = |row: &Vec<String>| {
        let padded = row
            .iter()
            .enumerate()
            .map(|(at, cell)| format!("{cell}{}", " ".repeat(width(at) + 2 - cell.width())));
        format!("{}\n", padded.collect::<String>().trim_end())
    };
    rows.iter().map(line).collect()
}
