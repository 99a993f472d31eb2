//! Reading the files that a user names, and standard input.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use crate::run::Language;
use crate::source::{Code, Diagnostic, MAX_SOURCE_BYTES, Message, Source};

pub fn is_definition(name: &str) -> bool {
    Language::is_definition_file(name)
}

/// The language that a `--lang` names: a definition file, or an id or extension. `text` decides among dialects.
pub fn language(name: &str, text: &str) -> Result<Language, Diagnostic> {
    if is_definition(name) {
        return Language::load(&read_file(Path::new(name))?, &mut read_file);
    }
    Language::named(name, text).map_err(|unknown| {
        let with_extension = format!("{name}.paso");
        if Path::new(&with_extension).is_file() {
            unknown.hint(msg!("did-you-mean", name = with_extension))
        } else if Path::new(name).is_file() {
            unknown.hint(msg!("languages-rename-hint", name = name))
        } else {
            unknown
        }
    })
}

/// A text file in any of the encodings that people save in. One past the size limit is not read to its end.
pub fn read_file(path: &Path) -> Result<Source, Diagnostic> {
    let name = path.to_string_lossy();
    let bytes =
        File::open(path).and_then(read_bounded).map_err(|error| unreadable(path, &error))?;
    Source::decode(&name, &bytes)
}

/// A file that a report includes. No link may lead out of the report's folder, or to a device.
pub fn read_beside(report: &Path, path: &Path) -> Result<Source, Diagnostic> {
    let real = |path: &Path| fs::canonicalize(path).map_err(|error| unreadable(path, &error));
    let folder = real(&Path::new(".").join(report.parent().unwrap_or(Path::new(""))))?;
    let file = real(path)?;
    if !(file.starts_with(folder) && file.is_file()) {
        let message = msg!("report-outside", name = &*path.to_string_lossy());
        return Err(Diagnostic::error(Code::USAGE, message));
    }
    read_file(path)
}

pub fn read_standard_input() -> Result<Source, Diagnostic> {
    let name = "<stdin>";
    let bytes = read_bounded(io::stdin()).map_err(|error| unreadable(Path::new(name), &error))?;
    Source::decode(name, &bytes)
}

/// Reads one byte past the limit, by which decoding knows that there was too much.
fn read_bounded(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The error for a path that can't be read.
pub fn unreadable(path: &Path, error: &io::Error) -> Diagnostic {
    let reason = match error.kind() {
        _ if path.is_dir() => msg!("cli-is-folder"),
        ErrorKind::NotFound => msg!("cli-not-found"),
        ErrorKind::PermissionDenied => msg!("cli-not-allowed"),
        _ => Message::plain(&error.to_string()),
    };
    let name = path.to_string_lossy();
    let unreadable =
        Diagnostic::error(Code::USAGE, msg!("cli-cannot-read", name = &*name, reason = reason));
    match error.kind() {
        ErrorKind::NotFound if name.starts_with(['(', '\\']) || name.contains(['=', '{']) => {
            unreadable.hint(msg!("cli-text-as-file"))
        }
        ErrorKind::NotFound => match near_file(path) {
            Some(near) => unreadable.hint(msg!("did-you-mean", name = &*near.to_string_lossy())),
            None => unreadable,
        },
        _ => unreadable,
    }
}

/// A file beside `path` that has nearly its name, or its name and one more extension.
fn near_file(path: &Path) -> Option<PathBuf> {
    let folder = path.parent()?;
    let name = path.file_name()?.to_str()?;
    let entries = fs::read_dir(Path::new(".").join(folder)).ok()?.take(10_000);
    let names: Vec<String> =
        entries.filter_map(|entry| entry.ok()?.file_name().into_string().ok()).collect();
    let names = || names.iter().map(String::as_str);
    let longer =
        names().filter(|other| other.rsplit_once('.').is_some_and(|(stem, _)| stem == name)).min();
    Some(folder.join(longer.or_else(|| crate::source::nearest(name, names()))?))
}
