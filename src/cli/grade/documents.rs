//! Writes reports and feedback to files.

use std::fs::{self, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use rust_xlsxwriter::{Format, Workbook, XlsxError};

use super::{class, usage};
use crate::cli::generate::unwritable;
use crate::grade::{MarkCell, Report, ReportFormat};
use crate::source::{Diagnostic, Locale};

/// The most characters that a workbook's cell is given.
const MAX_CELL: usize = 10_000;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum ReportFormatName {
    #[value(alias = "table")]
    Text,
    Csv,
    Json,
    #[value(alias = "xml")]
    Junit,
    Xlsx,
    Gradescope,
    Vpl,
}

impl ReportFormatName {
    /// Nothing for a workbook, which is not text.
    pub fn as_text(self) -> Option<ReportFormat> {
        Some(match self {
            ReportFormatName::Text => ReportFormat::Text,
            ReportFormatName::Csv => ReportFormat::Csv,
            ReportFormatName::Json => ReportFormat::Json,
            ReportFormatName::Junit => ReportFormat::Junit,
            ReportFormatName::Gradescope => ReportFormat::Gradescope,
            ReportFormatName::Vpl => ReportFormat::Vpl,
            ReportFormatName::Xlsx => return None,
        })
    }

    /// Whether it is for a platform that runs paso once for each submission.
    pub fn is_for_platform(self) -> bool {
        matches!(self, ReportFormatName::Gradescope | ReportFormatName::Vpl)
    }
}

/// Where the results go, besides standard output.
pub struct GradeOutputs<'a> {
    pub paths: &'a [PathBuf],
    /// Without one, each file's extension says which.
    pub format: Option<ReportFormatName>,
    pub feedback: Option<&'a Path>,
}

impl GradeOutputs<'_> {
    /// A path that can't be written is better found now than after the work.
    pub fn prepare(&self, is_class: bool) -> Result<(), Diagnostic> {
        if self.format == Some(ReportFormatName::Xlsx) && self.paths.is_empty() {
            return Err(usage(msg!("grade-xlsx-needs-out")));
        }
        if is_class && self.format.is_some_and(ReportFormatName::is_for_platform) {
            return Err(usage(msg!("grade-one-submission")));
        }
        for path in self.paths {
            OpenOptions::new()
                .append(true)
                .create(true)
                .open(path)
                .map_err(|error| unwritable(path, &error))?;
        }
        self.feedback.iter().try_for_each(|folder| {
            fs::create_dir_all(folder).map_err(|error| unwritable(folder, &error))
        })
    }

    pub fn save(&self, report: &Report, locale: Locale) -> Result<(), Diagnostic> {
        for path in self.paths {
            let by_extension =
                || ReportFormatName::from_str(path.extension()?.to_str()?, true).ok();
            let bytes =
                match self.format.or_else(by_extension).unwrap_or(ReportFormatName::Text).as_text()
                {
                    Some(format) => Ok(report.render(format, locale).into_bytes()),
                    None => workbook(report, locale).map_err(io::Error::other),
                };
            bytes
                .and_then(|bytes| class::save(path, &bytes))
                .map_err(|error| unwritable(path, &error))?;
        }
        Ok(())
    }

    /// Writes one student's feedback, if any was asked for and the grading was finished.
    pub fn save_feedback(
        &self,
        report: &Report,
        at: usize,
        name: &str,
        locale: Locale,
    ) -> Result<(), Diagnostic> {
        let marks = &report.submissions[at];
        let Some(folder) = self.feedback.filter(|_| marks.score().is_some()) else { return Ok(()) };
        let path = folder.join(format!("{name}.txt"));
        class::save(&path, report.feedback(marks, locale).as_bytes())
            .map_err(|error| unwritable(&path, &error))
    }
}

/// Each text is stored as a string, so none is ever a formula.
fn workbook(report: &Report, locale: Locale) -> Result<Vec<u8>, XlsxError> {
    let mut book = Workbook::new();
    for table in report.sheets(locale) {
        let sheet = book.add_worksheet().set_name(&table.name)?;
        sheet.set_row_format(0, &Format::new().set_bold())?.set_freeze_panes(1, 1)?;
        for (cells, row) in table.rows.iter().zip(0..) {
            for (cell, column) in cells.iter().zip(0..) {
                match cell {
                    MarkCell::Text(text) => sheet.write_string(
                        row,
                        column,
                        text.chars().take(MAX_CELL).collect::<String>(),
                    )?,
                    MarkCell::Number(number) => sheet.write_number(row, column, *number)?,
                    MarkCell::Blank => continue,
                };
            }
        }
        sheet.set_autofit_max_width(500).autofit();
    }
    book.save_to_buffer()
}
