//! `paso languages`

use std::io::Write;

use clap::Args;
use serde_json::{Value, json};

use super::help;
use super::parse::ParseFormat;
use crate::run::Language;
use crate::terminal::console::{Console, VerbResult};

#[derive(Args)]
pub struct LanguagesArgs {
    #[arg(long, value_name = "FORMAT", default_value = "text", help = help(msg!("cli-languages-format")))]
    format: ParseFormat,
}

impl LanguagesArgs {
    pub fn execute(self, console: &Console) -> VerbResult {
        let title = |language: &Language| console.say(language.definition().title());
        if self.format == ParseFormat::Json {
            let describe = |language: Language| json!({"id": language.id(), "extensions": language.extensions(), "title": title(&language)});
            return Ok(writeln!(
                console.out(),
                "{}",
                Language::all().map(describe).collect::<Value>()
            )?);
        }
        for language in Language::all() {
            let extensions = format!(".{}", language.extensions().join(" ."));
            writeln!(console.out(), "{:11}{extensions:13}{}", language.id(), title(&language))?;
        }
        Ok(())
    }
}
