//! A teacher's own programs.

use std::path::{Path, PathBuf};

use super::{class, usage};
use crate::grade::Exam;
use crate::source::{Code, Diagnostic, Limits, Severity};
use crate::terminal::console::Console;
use crate::terminal::files;

/// Adds the files that have one of the language's extensions, or all if it has none.
pub fn add_folder(
    exam: &mut Exam,
    folder: &Path,
    limits: &Limits,
    console: &Console,
) -> Result<(), Diagnostic> {
    let extensions = exam.language().extensions();
    let is_program = |path: &PathBuf| {
        let own = path.extension().unwrap_or_default();
        path.is_file()
            && own != "paso"
            && (extensions.is_empty()
                || extensions.iter().any(|known| own.eq_ignore_ascii_case(known)))
    };
    let paths: Vec<PathBuf> = class::entries(folder)?.into_iter().filter(is_program).collect();
    if paths.is_empty() {
        return Err(usage(msg!(
            "grade-empty-folder",
            folder = &*folder.to_string_lossy(),
            id = exam.language().id()
        )));
    }
    for path in paths {
        match add_file(exam, &path, limits, console) {
            Err(mut error) if error.code == Code::LIMIT => {
                error.severity = Severity::Warning;
                console
                    .report(&error.note(msg!("grade-left-out", name = &*path.to_string_lossy())));
            }
            added => added?,
        }
    }
    Ok(())
}

fn add_file(
    exam: &mut Exam,
    path: &Path,
    limits: &Limits,
    console: &Console,
) -> Result<(), Diagnostic> {
    let source = files::read_file(path)?;
    // It may be a test of the student's parser, but it is as likely a slip or another dialect.
    if let Some(mut error) =
        exam.language().parse(&source).err().filter(|error| error.code != Code::LIMIT)
    {
        error.severity = Severity::Warning;
        console.report(&error.note(msg!("grade-must-be-refused")));
    }
    exam.add_file(source, limits)
}
