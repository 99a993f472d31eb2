//! `paso rules`

use std::path::PathBuf;

use clap::{Args, ValueHint};

use super::help;
use super::output::{OutputFlags, conclude};
use crate::render::write_rules;
use crate::run::Language;
use crate::source::Diagnostic;
use crate::terminal::console::{Console, VerbResult};
use crate::terminal::files::{language, read_file};

#[derive(Args)]
pub struct RulesArgs {
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath, help = help(msg!("render-flag-rules-file")))]
    file: Option<PathBuf>,
    #[arg(short, long, value_name = "LANGUAGE", required_unless_present = "file")]
    #[arg(help = help(msg!("render-flag-lang")))]
    lang: Option<String>,
    #[command(flatten)]
    output: OutputFlags,
}

impl RulesArgs {
    fn language(&self) -> Result<Language, Diagnostic> {
        let path = self.file.clone().unwrap_or_default();
        let is_program =
            path.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("paso"));
        match &self.lang {
            Some(name) => language(name, ""),
            None if is_program => Language::detect(&read_file(&path)?),
            None => language(&path.to_string_lossy(), ""),
        }
    }

    pub fn execute(self, console: &Console) -> VerbResult {
        let options = self.output.options_but_outline(console)?;
        conclude(&write_rules(&mut console.out(), &self.language()?, &options)?, console)
    }
}
