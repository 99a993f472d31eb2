//! `paso parse`

use std::io::Write;

use clap::{Args, ValueEnum};
use serde_json::json;

use super::help;
use super::input::Input;
use super::limits::LimitFlags;
use super::transcript::json_refusal;
use crate::course::{BoundedText, Item};
use crate::run::Program;
use crate::source::{Budget, Diagnostic};
use crate::terminal::console::{Console, VerbResult};

#[derive(Args)]
pub struct ParseArgs {
    #[command(flatten)]
    input: Input,
    #[arg(long, value_name = "FORMAT", default_value = "text", help = help(msg!("cli-parse-format")))]
    format: ParseFormat,
    #[command(flatten)]
    limits: LimitFlags,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum ParseFormat {
    Text,
    Json,
}

impl ParseArgs {
    pub fn execute(self, console: &Console) -> VerbResult {
        let (program, watch) = match self.input.watched(&self.limits, console) {
            Err(error) if self.format == ParseFormat::Json => return json_refusal(console, error),
            read => read?,
        };
        let mut out = console.out();
        if self.format == ParseFormat::Json {
            return match json_of(&program, &watch.budget) {
                Ok(text) => Ok(writeln!(out, "{text}")?),
                Err(error) => json_refusal(console, error),
            };
        }
        for Item { name, term } in &program.items {
            let tree = BoundedText::new(program.language.grammar(), &watch.budget)
                .filled(|page| page.tree(term))?;
            match name {
                Some(name) => writeln!(out, "val {name} = {tree}")?,
                None => writeln!(out, "{tree}")?,
            }
        }
        Ok(())
    }
}

fn json_of(program: &Program, budget: &Budget) -> Result<String, Diagnostic> {
    BoundedText::new(program.language.grammar(), budget).filled(|page| {
        page.push(&format!(r#"{{"language":{},"trees":["#, json!(program.language.id())))?;
        for (at, item) in program.items.iter().enumerate() {
            page.push(if at > 0 { "," } else { "" })?;
            page.json(&item.term)?;
        }
        page.push("]}")
    })
}
