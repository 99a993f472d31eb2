//! Where a verb's program, language and first state come from.

use std::fs::{self, File};
use std::io::{self, ErrorKind, IsTerminal, Read};
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use dashu_int::IBig;

use super::console::Console;
use super::help;
use super::limits::{LimitFlags, Watch};
use crate::languages::{Language, Program};
use crate::source::{Code, Diagnostic, MAX_SOURCE_BYTES, Message, Source};

// `FILE`, `-` or `-e TEXT`, and `--lang`. A doc comment here would become the help of each verb.
#[derive(Args)]
pub struct Input {
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath, help = help(msg!("cli-file")))]
    pub file: Option<PathBuf>,
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true, conflicts_with = "file")]
    #[arg(help = help(msg!("cli-text")))]
    pub text: Option<String>,
    #[arg(short, long, value_name = "LANGUAGE", help = help(msg!("cli-lang")))]
    pub lang: Option<String>,
}

impl Input {
    /// The text. With no `FILE` and no `-e`, that is standard input, unless it is a terminal.
    pub fn source(&self) -> Result<Source, Diagnostic> {
        match (&self.text, &self.file) {
            (Some(text), _) => Ok(Source::new("<text>", text)),
            (_, Some(path)) if path != Path::new("-") => read_file(path),
            (_, None) if io::stdin().is_terminal() || self.lang.is_none() => {
                Err(Diagnostic::error(Code::USAGE, msg!("cli-no-program")).hint(msg!("cli-no-program-hint")))
            }
            _ => read_standard_input(),
        }
    }

    /// The language that `--lang` names, or else the one that the source is in.
    pub fn language(&self, source: &Source) -> Result<Language, Diagnostic> {
        match &self.lang {
            Some(name) => language(name, source.text()),
            None if is_definition(source.name()) => {
                Err(Diagnostic::error(Code::USAGE, msg!("cli-definition-as-program", name = source.name()))
                    .hint(msg!("cli-definition-as-program-hint", name = source.name())))
            }
            None => Language::detect(source),
        }
    }

    /// The parsed program, once its warnings have been shown.
    pub fn program(&self, console: &Console) -> Result<Program, Diagnostic> {
        self.parse(&self.source()?, console)
    }

    /// Like [`Input::program`], with the limits' clock running from when the text has been read.
    pub fn watched(&self, limits: &LimitFlags, console: &Console) -> Result<(Program, Watch), Diagnostic> {
        let source = self.source()?;
        let watch = limits.watch(console);
        Ok((self.parse(&source, console)?, watch))
    }

    fn parse(&self, source: &Source, console: &Console) -> Result<Program, Diagnostic> {
        let language = self.language(source)?;
        if !language.is_builtin() {
            language.definition().semantics()?.warnings().iter().for_each(|warning| console.report(warning));
        }
        let program = language.parse(source)?;
        program.warnings.iter().for_each(|warning| console.report(warning));
        Ok(program)
    }
}

// `--set NAME=VALUE`.
#[derive(Args)]
pub struct State {
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment, value_delimiter = ',')]
    #[arg(help = help(msg!("cli-set")))]
    pub set: Vec<(String, IBig)>,
}

impl State {
    /// The variables and their first values, if the language can have any.
    pub fn of(&self, language: &Language) -> Result<&[(String, IBig)], Diagnostic> {
        if self.set.is_empty() || language.may_have_state() {
            return Ok(&self.set);
        }
        Err(Diagnostic::error(Code::USAGE, msg!("cli-no-state", flag = "--set", id = language.id())))
    }
}

/// One `NAME=VALUE`.
pub fn assignment(text: &str) -> Result<(String, IBig), String> {
    let text = Source::new("", &text.replace('−', "-").replace('’', "'"));
    let parsed = text.text().split_once('=').and_then(|(name, value)| {
        let name = name.trim_end_matches(':').trim();
        let is_name = name.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && name.chars().all(|c| c.is_alphanumeric() || "_'".contains(c));
        let is_number = value.ends_with(|c: char| c.is_ascii_digit());
        Some((name.to_string(), value.trim().parse().ok().filter(|_| is_name && is_number)?))
    });
    parsed.ok_or_else(|| help(msg!("cli-set-hint")))
}

pub fn is_definition(name: &str) -> bool {
    name.to_ascii_lowercase().ends_with(".paso")
}

/// The language that a `--lang` names: a definition file, or an id or extension. `text` decides among dialects.
pub fn language(name: &str, text: &str) -> Result<Language, Diagnostic> {
    if is_definition(name) {
        return Language::load(&read_file(Path::new(name))?, &mut read_file);
    }
    Language::named(name, text)
}

/// A text file in any of the encodings that people save in. One past the size limit is not read to its end.
pub fn read_file(path: &Path) -> Result<Source, Diagnostic> {
    let name = path.to_string_lossy();
    let bytes = File::open(path).and_then(read_bounded).map_err(|error| unreadable(path, &error))?;
    Source::decode(&name, &bytes)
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
    let unreadable = Diagnostic::error(Code::USAGE, msg!("cli-cannot-read", name = &*name, reason = reason));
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
    let (folder, name) = (path.parent()?, path.file_name()?.to_str()?);
    let entries = fs::read_dir(Path::new(".").join(folder)).ok()?.take(10_000);
    let names: Vec<String> = entries.filter_map(|entry| entry.ok()?.file_name().into_string().ok()).collect();
    let names = || names.iter().map(String::as_str);
    let longer = names().filter(|other| other.rsplit_once('.').is_some_and(|(stem, _)| stem == name)).min();
    Some(folder.join(longer.or_else(|| crate::source::nearest(name, names()))?))
}
