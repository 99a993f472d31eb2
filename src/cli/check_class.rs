//! `paso check --class`: finds what each student handed in, and marks it.

use std::fs;
use std::path::{Path, PathBuf};

use super::check::{CheckArgs, MarkedFile};
use crate::check::Mark;
use crate::source::{Code, Diagnostic};
use crate::terminal::console::Console;
use crate::terminal::files::{read_file, unreadable};

/// The files of a student's folder that may hold derivations.
const EXTENSIONS: [&str; 4] = ["tex", "typ", "md", "txt"];
/// How many of the entries under one student's folder are looked at.
const MAX_ENTRIES: usize = 2000;

/// What one student handed in.
pub struct Homework {
    pub name: String,
    pub language: Option<String>,
    pub lines: Vec<Mark>,
    pub errors: Vec<Diagnostic>,
}

/// Marks each file or folder in `folder`. It is an error only if that can't be read, or on Ctrl-C.
pub fn mark_all(
    arguments: &CheckArgs,
    folder: &Path,
    console: &Console,
) -> Result<Vec<Homework>, Diagnostic> {
    let mut class = Vec::new();
    for path in entries(folder)? {
        let homework = mark(arguments, &path, console);
        if let Some(error) = homework.errors.iter().find(|it| it.code == Code::INTERRUPTED) {
            return Err(error.clone());
        }
        class.push(homework);
    }

    if class.is_empty() {
        let message = msg!("check-class-empty", name = &*folder.to_string_lossy());
        return Err(Diagnostic::error(Code::USAGE, message));
    }
    Ok(class)
}

fn mark(arguments: &CheckArgs, top: &Path, console: &Console) -> Homework {
    let mark_file = |path: &PathBuf| {
        let source = read_file(path).map_err(crate::check::what_to_hand_in)?;
        arguments.mark(&source, &arguments.limits.watch(console).budget)
    };
    let mut paths = documents(top);
    prefer(&mut paths, |path| !is_prose(path));
    let mut files: Vec<_> = paths.iter().map(|path| (path, mark_file(path))).collect();

    // A file that another includes is marked there, and notes with no derivation are no part of the answer.
    let included = files.iter().flat_map(|(_, file)| file).flat_map(|file| &file.included);
    let included: Vec<PathBuf> = included.flat_map(fs::canonicalize).collect();
    prefer(&mut files, |(path, _)| !fs::canonicalize(path).is_ok_and(|it| included.contains(&it)));
    prefer(&mut files, |(_, file)| match file {
        Ok(file) => !file.marking.lines.is_empty(),
        Err(error) => error.code != Code::fixed("derivation"),
    });

    let mut homework =
        Homework { name: name(top), language: None, lines: Vec::new(), errors: Vec::new() };
    if files.is_empty() {
        homework.errors.push(Diagnostic::error(Code::USAGE, msg!("check-class-no-file")));
    }
    for (_, file) in files {
        match file {
            Ok(MarkedFile { language, marking, .. }) => {
                homework.language = Some(language.id().to_string());
                homework.lines.extend(marking.lines.iter().map(|(_, mark)| *mark));
                homework.errors.extend(marking.errors().cloned());
            }
            Err(error) => homework.errors.push(error),
        }
    }
    homework
}

/// Whether a file has none of the signs that a judgement or a formula would, like most READMEs.
fn is_prose(path: &Path) -> bool {
    let is_sign =
        |c: char| "<>|\\${⊢⟨".contains(c) || ('←'..='⇿').contains(&c) || ('⟵'..='⟿').contains(&c);
    let has_rule =
        |text: &str| text.lines().any(|line| line.contains("  by ") || line.contains("---"));
    read_file(path).is_ok_and(|source| !source.text().contains(is_sign) && !has_rule(source.text()))
}

/// Keeps the items that pass a test, unless none does.
fn prefer<T>(items: &mut Vec<T>, test: impl Fn(&T) -> bool) {
    if items.iter().any(&test) {
        items.retain(test);
    }
}

/// A student's one file, or the documents in their folder. A link is not followed, since it may lead out.
fn documents(top: &Path) -> Vec<PathBuf> {
    let mut found = vec![top.to_path_buf()];
    let mut next = 0;
    while next < found.len() && found.len() < MAX_ENTRIES {
        if found[next].is_dir() && !found[next].is_symlink() {
            found.extend(entries(&found[next]).unwrap_or_default());
        }
        next += 1;
    }

    let is_document = |path: &Path| {
        path.extension().is_some_and(|own| EXTENSIONS.iter().any(|it| own.eq_ignore_ascii_case(it)))
    };
    found.retain(|path| path.is_file() && !path.is_symlink() && (path == top || is_document(path)));
    found
}

/// The entries of a folder in order, but for hidden ones and the litter of archives.
fn entries(folder: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let read = fs::read_dir(folder).map_err(|error| unreadable(folder, &error))?;
    let mut paths: Vec<PathBuf> = read.flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| !name(path).starts_with('.') && name(path) != "__MACOSX");
    paths.sort();
    Ok(paths)
}

fn name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().replace(char::is_control, " ")
}
