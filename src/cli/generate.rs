//! `paso gen`, and the flags by which it and `paso grade` choose programs.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use super::help;
use crate::generate::{Generator, Settings};
use crate::run::Language;
use crate::source::{Code, Diagnostic};
use crate::terminal::console::{Console, VerbResult};
use crate::terminal::files;

/// The largest `--size`. Past it, hardly any draft runs without an error or a huge number.
const MAX_SIZE: usize = 1000;

// Which programs to generate. A doc comment here would become the help of each verb.
#[derive(Args)]
pub struct Programs {
    #[arg(short, long, value_name = "LANGUAGE", help = help(msg!("gen-lang")))]
    pub lang: String,
    #[arg(long, value_name = "SEED", default_value = "1", help = help(msg!("gen-seed")))]
    pub seed: u64,
    #[arg(long, value_name = "SIZE", default_value = "30", value_parser = size, help = help(msg!("gen-size")))]
    size: usize,
    #[arg(long, value_name = "CONSTRUCT", value_delimiter = ',', help = help(msg!("gen-without")))]
    without: Vec<String>,
    #[arg(long, value_name = "CONSTRUCT", value_delimiter = ',', help = help(msg!("gen-with")))]
    with: Vec<String>,
    #[arg(long, help = help(msg!("gen-whole")))]
    whole: bool,
    #[arg(long, help = help(msg!("gen-concrete")))]
    concrete: bool,
}

impl Programs {
    fn generator(&self) -> Result<Generator, Diagnostic> {
        Generator::new(&self.language()?, &self.settings())
    }

    pub fn language(&self) -> Result<Language, Diagnostic> {
        // With no text to tell dialects apart, their common extension would mean an arbitrary one.
        let sharing: Vec<_> = Language::sharing(&self.lang).collect();
        if sharing.len() > 1 {
            return Err(Diagnostic::error(
                Code::USAGE,
                msg!("gen-which-dialect", name = &self.lang, ids = sharing.join(", ")),
            ));
        }
        files::language(&self.lang, "")
    }

    pub fn settings(&self) -> Settings {
        let Programs { size, whole, concrete, .. } = *self;
        Settings { size, whole, concrete, with: self.with.clone(), without: self.without.clone() }
    }
}

fn size(text: &str) -> Result<usize, String> {
    let size = text.parse().ok().filter(|size| (1..=MAX_SIZE).contains(size));
    size.ok_or_else(|| help(msg!("gen-size-hint", most = MAX_SIZE)))
}

#[derive(Args)]
pub struct GenArgs {
    #[command(flatten)]
    programs: Programs,
    #[arg(long, value_name = "COUNT", default_value = "1", help = help(msg!("gen-count")))]
    count: u64,
    #[arg(long, value_name = "N", default_value = "1", help = help(msg!("gen-first")))]
    first: u64,
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, help = help(msg!("gen-out")))]
    out: Option<PathBuf>,
    #[arg(long, help = help(msg!("gen-constructs")))]
    constructs: bool,
}

impl GenArgs {
    pub fn execute(self, console: &Console) -> VerbResult {
        let generator = self.programs.generator()?;
        let seed = self.programs.seed;
        if self.constructs {
            return list_constructs(&generator, console);
        }
        for number in self.first..self.first.saturating_add(self.count) {
            let line = format!("{}\n", generator.program(seed, number)?.text());
            match &self.out {
                Some(folder) => {
                    save(folder, &format!("{seed}-{number:04}.{}", generator.extension()), &line)?
                }
                None => console.out().write_all(line.as_bytes())?,
            }
        }
        if let Some(folder) = &self.out {
            let done = msg!("gen-written", count = self.count, folder = &*folder.to_string_lossy());
            console.tell(&(console.say(&done) + "\n"));
        }
        Ok(())
    }
}

fn list_constructs(generator: &Generator, console: &Console) -> VerbResult {
    let names = |wanted: bool| {
        let names = generator
            .constructs()
            .filter(|(_, is_in)| *is_in == wanted)
            .map(|(construct, _)| &*construct.name);
        Some(names.collect::<Vec<_>>().join(", ")).filter(|names| !names.is_empty())
    };
    let lines = [
        names(true).map(|names| msg!("gen-constructs-in", names = names)),
        names(false).map(|names| msg!("gen-constructs-out", names = names)),
    ];
    Ok(lines
        .iter()
        .flatten()
        .try_for_each(|line| writeln!(console.out(), "{}", console.say(line)))?)
}

/// Writes a program's file, but never over another program, which may be a teacher's own.
fn save(folder: &Path, name: &str, text: &str) -> Result<(), Diagnostic> {
    let path = folder.join(name);
    if fs::read(&path).is_ok_and(|old| old != text.as_bytes()) {
        return Err(Diagnostic::error(
            Code::USAGE,
            msg!("gen-file-exists", name = &*path.to_string_lossy()),
        )
        .hint(msg!("gen-file-exists-hint")));
    }
    fs::create_dir_all(folder)
        .and_then(|()| fs::write(&path, text))
        .map_err(|error| unwritable(&path, &error))
}

pub fn unwritable(path: &Path, error: &io::Error) -> Diagnostic {
    Diagnostic::error(
        Code::USAGE,
        msg!("gen-cannot-write", name = &*path.to_string_lossy(), reason = error.to_string()),
    )
}
