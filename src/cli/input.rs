//! Where a verb's program, language and first state come from.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use dashu_int::IBig;

use super::help;
use super::limits::LimitFlags;
use crate::run::parse_variable;
use crate::run::{Language, Program};
use crate::source::{Code, Diagnostic, Source};
use crate::terminal::console::Console;
use crate::terminal::files::{is_definition, language, read_file, read_standard_input};
use crate::terminal::watch::Watch;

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
                Err(Diagnostic::error(Code::USAGE, msg!("cli-no-program"))
                    .hint(msg!("cli-no-program-hint")))
            }
            _ => read_standard_input(),
        }
    }

    /// The language that `--lang` names, or else the one that the source is in.
    pub fn language(&self, source: &Source) -> Result<Language, Diagnostic> {
        match &self.lang {
            Some(name) => language(name, source.text()),
            None if is_definition(source.name()) => Err(Diagnostic::error(
                Code::USAGE,
                msg!("cli-definition-as-program", name = source.name()),
            )
            .hint(msg!("cli-definition-as-program-hint", name = source.name()))),
            None => Language::detect(source),
        }
    }

    /// The parsed program, once its warnings have been shown.
    pub fn program(&self, console: &Console) -> Result<Program, Diagnostic> {
        self.parse(&self.source()?, console)
    }

    /// Like [`Input::program`], with the limits' clock running from when the text has been read.
    pub fn watched(
        &self,
        limits: &LimitFlags,
        console: &Console,
    ) -> Result<(Program, Watch), Diagnostic> {
        let source = self.source()?;
        let watch = limits.watch(console);
        Ok((self.parse(&source, console)?, watch))
    }

    fn parse(&self, source: &Source, console: &Console) -> Result<Program, Diagnostic> {
        let language = self.language(source)?;
        if !language.is_builtin() {
            language
                .definition()
                .semantics()?
                .run_warnings()
                .iter()
                .for_each(|warning| console.report(warning));
        }
        let program = language.parse(source)?;
        program.warnings.iter().for_each(|warning| console.report(warning));
        Ok(program)
    }
}

// `--set NAME=VALUE`.
#[derive(Args)]
pub struct StateFlags {
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment, value_delimiter = ',')]
    #[arg(help = help(msg!("cli-set")))]
    pub set: Vec<(String, IBig)>,
}

impl StateFlags {
    /// The variables and their first values, if the language can have any.
    pub fn of(&self, language: &Language) -> Result<&[(String, IBig)], Diagnostic> {
        if self.set.is_empty() || language.may_have_state() {
            return Ok(&self.set);
        }
        Err(Diagnostic::error(
            Code::USAGE,
            msg!("cli-no-state", flag = "--set", id = language.id()),
        ))
    }
}

fn assignment(text: &str) -> Result<(String, IBig), String> {
    parse_variable(text).ok_or_else(|| help(msg!("cli-set-hint")))
}
