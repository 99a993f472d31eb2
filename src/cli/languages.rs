//! `paso languages`

use std::io::Write;

use clap::Args;
use serde::Serialize;

use super::help;
use super::parse::ParseFormat;
use crate::render::write_json;
use crate::run::Language;
use crate::terminal::console::{Console, VerbResult};

#[derive(Args)]
pub struct LanguagesArgs {
    #[arg(long, value_name = "FORMAT", default_value = "text", help = help(msg!("cli-languages-format")))]
    format: ParseFormat,
}

#[derive(Serialize)]
struct LanguageJson {
    id: String,
    extensions: Vec<String>,
    title: String,
}

impl LanguagesArgs {
    pub fn execute(self, console: &Console) -> VerbResult {
        let title = |language: &Language| console.say(language.definition().title());
        if self.format == ParseFormat::Json {
            let describe = |language: Language| LanguageJson {
                id: language.id().to_string(),
                extensions: language.extensions().iter().map(ToString::to_string).collect(),
                title: title(&language),
            };
            let languages: Vec<LanguageJson> = Language::all().map(describe).collect();
            return Ok(write_json(&mut console.out(), &languages)?);
        }
        for language in Language::all() {
            let extensions = format!(".{}", language.extensions().join(" ."));
            writeln!(console.out(), "{:11}{extensions:13}{}", language.id(), title(&language))?;
        }
        Ok(())
    }
}
