//! `paso languages`

use std::io::Write;

use clap::Args;
use serde::Serialize;

use super::help;
use super::parse::ParseFormat;
use crate::languages::textbook::{BOOKS, Textbook};
use crate::render::write_json;
use crate::run::Language;
use crate::terminal::console::{Console, VerbResult};

#[derive(Args)]
pub struct LanguagesArgs {
    #[arg(long, value_name = "FORMAT", default_value = "text", help = help(msg!("cli-languages-format")))]
    format: ParseFormat,
    #[arg(long, help = help(msg!("cli-languages-all")))]
    all: bool,
}

#[derive(Serialize)]
struct LanguageJson {
    id: String,
    extensions: Vec<String>,
    title: String,
    /// The folder under `textbook/` that it comes from.
    #[serde(skip_serializing_if = "Option::is_none")]
    book: Option<&'static str>,
}

impl LanguagesArgs {
    pub fn execute(self, console: &Console) -> VerbResult {
        let books: &[Textbook] = if self.all { &BOOKS } else { &[] };
        if self.format == ParseFormat::Json {
            let courses = Language::all().map(|language| describe(&language, None, console));
            let systems = books.iter().flat_map(|book| systems(book, console));
            let languages: Vec<LanguageJson> = courses.chain(systems).collect();
            return Ok(write_json(&mut console.out(), &languages)?);
        }

        for language in Language::all() {
            let LanguageJson { id, extensions, title, .. } = describe(&language, None, console);
            let extensions = format!(".{}", extensions.join(" ."));
            writeln!(console.out(), "{id:11}{extensions:13}{title}")?;
        }
        for book in books {
            writeln!(console.out(), "\n{}", console.say(&book.title()))?;
            for LanguageJson { id, title, .. } in systems(book, console) {
                writeln!(console.out(), "{id:23} {title}")?;
            }
        }
        Ok(())
    }
}

fn systems(book: &Textbook, console: &Console) -> Vec<LanguageJson> {
    let languages = book.systems.iter().filter_map(|system| Language::builtin(system.id));
    languages.map(|language| describe(&language, Some(book.id), console)).collect()
}

fn describe(language: &Language, book: Option<&'static str>, console: &Console) -> LanguageJson {
    LanguageJson {
        id: language.id().to_string(),
        extensions: language.extensions().iter().map(ToString::to_string).collect(),
        title: console.say(language.definition().title()),
        book,
    }
}
