//! The marks of a class's derivations as a table, CSV, JSON or JUnit XML, and those of one file as JSON.

use std::io::{self, Write};

use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::check_class::Homework;
use super::output::FormatName;
use crate::check::{Mark, Marking};
use crate::render::write_json;
use crate::source::{Code, Diagnostic, DiagnosticJson, Locale, Source};

/// Finding a diagnostic's line takes a pass over the file, so a file of nothing but errors gets this many.
pub const MAX_REPORTED: usize = 500;

const HEADING: [&str; 9] = [
    "submission",
    "status",
    "language",
    "right",
    "wrong",
    "unfinished",
    "errors",
    "place",
    "summary",
];

#[derive(Serialize)]
struct FileMarksJson {
    #[serde(flatten)]
    trees: serde_json::Map<String, serde_json::Value>,
    is_right: bool,
    marks: Vec<LineMarkJson>,
    problems: Vec<DiagnosticJson>,
}

#[derive(Serialize)]
struct LineMarkJson {
    line: usize,
    mark: Mark,
}

#[derive(Serialize)]
struct ClassMarksJson<'a> {
    submissions: Vec<HomeworkJson<'a>>,
}

#[derive(Serialize)]
struct HomeworkJson<'a> {
    name: &'a str,
    status: &'static str,
    language: Option<&'a str>,
    right: usize,
    wrong: usize,
    unfinished: usize,
    problems: Vec<DiagnosticJson>,
}

/// Writes the JSON object of a file's `trees`, with its marks as further fields.
pub fn write_marks(
    out: &mut dyn Write,
    trees: &[u8],
    source: &Source,
    marking: &Marking,
    locale: Locale,
) -> io::Result<()> {
    let starts: Vec<u32> = source.lines().map(|line| line.start).collect();
    let marks = marking.lines.iter().map(|&(span, mark)| LineMarkJson {
        line: starts.partition_point(|&start| start <= span.start),
        mark,
    });
    let whole = FileMarksJson {
        trees: serde_json::from_slice(trees).unwrap_or_default(),
        is_right: marking.is_right(),
        marks: marks.collect(),
        problems: problems(&marking.diagnostics, locale),
    };
    write_json(out, &whole)
}

fn problems(diagnostics: &[Diagnostic], locale: Locale) -> Vec<DiagnosticJson> {
    diagnostics.iter().take(MAX_REPORTED).map(|it| it.to_json(locale)).collect()
}

pub fn write_class(
    out: &mut dyn Write,
    class: &[Homework],
    format: Option<FormatName>,
    locale: Locale,
) -> io::Result<()> {
    match format {
        Some(FormatName::Csv) => write_csv(out, class, locale),
        Some(FormatName::Junit) => write_junit(out, class, locale),
        Some(FormatName::Json) => {
            let submissions = class.iter().map(|homework| homework.to_json(locale)).collect();
            write_json(out, &ClassMarksJson { submissions })
        }
        _ => write_table(out, class, locale),
    }
}

impl Homework {
    fn count(&self, mark: Mark) -> usize {
        self.lines.iter().filter(|own| **own == mark).count()
    }

    /// The same in every locale. What paso could not read is not called wrong.
    fn status(&self) -> &'static str {
        let has = |code: Code| self.errors.iter().any(|error| error.code == code);
        match () {
            _ if self.errors.is_empty() => "right",
            _ if !self.lines.is_empty() && has(Code::fixed("derivation")) => "wrong",
            _ if self.lines.is_empty() || has(Code::SYNTAX) || has(Code::USAGE) => "unread",
            _ => "unfinished",
        }
    }

    /// The place and the words of the first error.
    fn first_error(&self, locale: Locale) -> [String; 2] {
        let Some(error) = self.errors.first().map(|it| it.to_json(locale)) else {
            return Default::default();
        };
        let place = error.place.map(|place| format!("{}:{}", place.file, place.extent.line));
        [place.unwrap_or_default(), error.message].map(|it| it.replace(char::is_control, " "))
    }

    fn to_json(&self, locale: Locale) -> HomeworkJson<'_> {
        HomeworkJson {
            name: &self.name,
            status: self.status(),
            language: self.language.as_deref(),
            right: self.count(Mark::Right),
            wrong: self.count(Mark::Wrong),
            unfinished: self.count(Mark::Unfinished),
            problems: problems(&self.errors, locale),
        }
    }
}

fn write_table(out: &mut dyn Write, class: &[Homework], locale: Locale) -> io::Result<()> {
    let row = |homework: &Homework| {
        let [place, summary] = homework.first_error(locale);
        [
            homework.name.clone(),
            msg!("check-class-status", status = homework.status()).say(locale),
            format!("{}/{}", homework.count(Mark::Right), homework.lines.len()),
            if place.is_empty() { summary } else { format!("{place}: {summary}") },
        ]
    };
    let heading = [
        msg!("check-class-submission"),
        msg!("check-class-verdict"),
        msg!("check-class-lines"),
        msg!("check-class-first-error"),
    ];
    let rows: Vec<_> =
        [heading.map(|it| it.say(locale))].into_iter().chain(class.iter().map(row)).collect();

    let widths = [0, 1, 2, 3].map(|at| rows.iter().map(|row| row[at].width()).max().unwrap_or(0));
    let pad =
        |(cell, width): (&String, usize)| cell.clone() + &" ".repeat(width + 2 - cell.width());
    rows.iter().try_for_each(|row| {
        writeln!(out, "{}", row.iter().zip(widths).map(pad).collect::<String>().trim_end())
    })
}

fn write_csv(out: &mut dyn Write, class: &[Homework], locale: Locale) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    writer.write_record(HEADING)?;
    for homework in class {
        let language = homework.language.clone().unwrap_or_default();
        let marks = [Mark::Right, Mark::Wrong, Mark::Unfinished].map(|mark| homework.count(mark));
        let counts = marks.into_iter().chain([homework.errors.len()]).map(|it| it.to_string());
        let start = [homework.name.clone(), homework.status().to_string(), language];
        let cells = start.into_iter().chain(counts).chain(homework.first_error(locale));
        writer.write_record(cells.map(|cell| as_text(&cell)))?;
    }
    writer.flush()
}

/// A cell that no spreadsheet takes for a formula, even one that splits cells at semicolons.
fn as_text(cell: &str) -> String {
    let is_formula =
        |part: &str| part.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']);
    let guarded = |part: &str| format!("{}{part}", if is_formula(part) { "'" } else { "" });
    cell.split_inclusive(';').map(guarded).collect()
}

fn write_junit(out: &mut dyn Write, class: &[Homework], locale: Locale) -> io::Result<()> {
    writeln!(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>")?;
    for homework in class {
        let name = escape(&homework.name);
        let failures = usize::from(!homework.errors.is_empty());
        writeln!(
            out,
            "  <testsuite name=\"{name}\" tests=\"1\" failures=\"{failures}\" errors=\"0\">"
        )?;
        write!(out, "    <testcase classname=\"{name}\" name=\"{name}\">")?;
        if failures > 0 {
            let [_, summary] = homework.first_error(locale);
            let errors = homework.errors.iter().take(MAX_REPORTED);
            let body: String = errors.map(|error| error.render(locale, false)).collect();
            write!(out, "<failure message=\"{}\">{}</failure>", escape(&summary), escape(&body))?;
        }
        writeln!(out, "</testcase>\n  </testsuite>")?;
    }
    writeln!(out, "</testsuites>")
}

/// Text for an attribute or an element, without the characters that XML can't hold at all.
fn escape(text: &str) -> String {
    text.replace(
        |c: char| (c.is_control() && c != '\n') || matches!(c, '\u{fffe}' | '\u{ffff}'),
        " ",
    )
    .replace('&', "&amp;")
    .replace('<', "&lt;")
    .replace('>', "&gt;")
    .replace('"', "&quot;")
}
