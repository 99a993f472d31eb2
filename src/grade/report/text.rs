//! A report for a terminal: for a class a table, and for each interpreter its causes.

use unicode_width::UnicodeWidthStr;

use super::{Cause, Marks, Report, Status, rounded};
use crate::grade::reading::plain;
use crate::grade::score::ConstructMark;
use crate::source::{Locale, Message};

/// How many of a class's commonest faults are shown.
const COMMONEST: usize = 10;

pub fn render(report: &Report, locale: Locale) -> String {
    if !report.is_class {
        return report
            .submissions
            .iter()
            .map(|marks| account(report, marks, report.is_marked, locale))
            .collect();
    }
    let mut parts = vec![table(report, locale)];
    parts.extend(commonest(report, locale));
    for marks in report.submissions.iter().filter(|marks| !matches!(marks.status, Status::Agrees)) {
        parts.push(format!("{}: {}", marks.name, account(report, marks, false, locale)));
    }
    parts.join("\n")
}

pub fn feedback(report: &Report, marks: &Marks, locale: Locale) -> String {
    plain(&account(report, marks, true, locale))
}

/// All that is said of one interpreter.
fn account(report: &Report, marks: &Marks, has_mark: bool, locale: Locale) -> String {
    let mut parts =
        vec![problem(marks, locale).unwrap_or_else(|| headline(report, marks).say(locale) + "\n")];
    for (cause, number) in marks.causes.iter().zip(1..) {
        parts.push(format!("{number}. {}", cause_text(cause, report.seed, locale)));
    }
    if marks.unexplained() > 0 && matches!(marks.status, Status::Disagrees) {
        parts.push(msg!("grade-not-shrunk", count = marks.unexplained()).say(locale) + "\n");
    }
    parts.extend(learned(marks, locale));
    if has_mark && marks.score().is_some() {
        parts.push(format!("{}\n{}", mark_line(marks, locale), constructs(marks, locale)));
    }
    parts.join("\n")
}

/// Why a submission could not be asked anything, if so.
pub fn problem(marks: &Marks, locale: Locale) -> Option<String> {
    match &marks.status {
        Status::Unusable(error) => Some(error.render(locale, false)),
        Status::Unbuilt(error, log) => {
            let lines = log.lines().map(|line| format!("   {line}\n"));
            Some(error.render(locale, false) + &lines.collect::<String>())
        }
        _ => None,
    }
}

pub fn cause_text(cause: &Cause, seed: u64, locale: Locale) -> String {
    let title = msg!("grade-cause", title = cause.title(locale), count = cause.count).say(locale);
    format!("{title}\n{}", details(cause, seed, locale, "   "))
}

pub fn mark_line(marks: &Marks, locale: Locale) -> String {
    let mark = |score: f64| {
        msg!("grade-mark-of", mark = score.to_string(), most = marks.out_of.to_string())
    };
    marks.score().map_or(msg!("grade-unfinished"), mark).say(locale)
}

fn constructs(marks: &Marks, locale: Locale) -> String {
    let row = |mark: &ConstructMark| {
        let (share, earned) = mark.points(&marks.constructs, marks.out_of);
        let standing = msg!("grade-standing", standing = mark.standing.code()).say(locale);
        vec![
            format!("   {}", mark.name),
            format!("{}/{}", rounded(earned), rounded(share)),
            standing,
        ]
    };
    let was_asked = matches!(marks.status, Status::Agrees | Status::Disagrees);
    columns(&marks.constructs.iter().filter(|_| was_asked).map(row).collect::<Vec<_>>())
}

/// The faults that more than one submission has.
fn commonest(report: &Report, locale: Locale) -> Option<String> {
    let shared =
        report.common_faults().into_iter().filter(|fault| fault.names.len() > 1).take(COMMONEST);
    let rows: Vec<_> = shared
        .map(|fault| vec![format!("   {}", fault.names.len()), fault.cause.title(locale)])
        .collect();
    (!rows.is_empty())
        .then(|| format!("{}\n{}", msg!("grade-commonest").say(locale), columns(&rows)))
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
    let row = |name: &str, mark: String, agreed: String, found: String| {
        [name.to_string()]
            .into_iter()
            .chain(report.is_marked.then_some(mark))
            .chain([agreed, found])
            .collect()
    };
    let [name, mark, agreed, found] =
        [msg!("grade-submission"), msg!("grade-mark"), msg!("grade-agreed"), msg!("grade-found")]
            .map(|word| word.say(locale));
    let mut rows: Vec<Vec<String>> = vec![row(&name, mark, agreed, found)];

    for marks in &report.submissions {
        let found: Vec<String> = match marks.status {
            Status::Agrees => vec![msg!("grade-all-agree").say(locale)],
            Status::Unusable(_) | Status::Unbuilt(..) => vec![marks.summary(locale)],
            Status::Interrupted => vec![msg!("grade-unfinished").say(locale)],
            Status::Disagrees => marks.causes.iter().map(|cause| cause.title(locale)).collect(),
        };
        let mut found = found.into_iter();
        let mark = marks.score().map_or(String::new(), |score| score.to_string());
        let agreed = format!("{}/{}", marks.agreed(), marks.programs);
        rows.push(row(&marks.name, mark, agreed, found.next().unwrap_or_default()));
        rows.extend(found.map(|title| row("", String::new(), String::new(), title)));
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
