//! `paso parse`

use std::io::Write;

use clap::{Args, ValueEnum};
use serde::{Serialize, Serializer};

use super::help;
use super::input::Input;
use super::limits::LimitFlags;
use super::transcript::json_refusal;
use crate::course::{BoundedText, Item};
use crate::run::Program;
use crate::source::{Budget, Diagnostic, deep};
use crate::syntax::{Kind, Term};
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

#[derive(Serialize)]
struct ParseJson<'a> {
    language: &'a str,
    trees: Vec<TermJson<'a>>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum TermJson<'a> {
    /// As a string, since it has no bound.
    Integer {
        integer: String,
    },
    Name {
        name: &'a str,
    },
    Node {
        constructor: &'a str,
        #[serde(serialize_with = "children")]
        arguments: &'a Term,
    },
    List(#[serde(serialize_with = "children")] &'a Term),
}

impl<'a> From<&'a Term> for TermJson<'a> {
    fn from(term: &'a Term) -> TermJson<'a> {
        match term.kind() {
            Kind::Int(value) => TermJson::Integer { integer: value.to_string() },
            Kind::Name(name) | Kind::Meta(name) => TermJson::Name { name: name.as_str() },
            Kind::Node(name, _) => TermJson::Node { constructor: name.as_str(), arguments: term },
            Kind::Nil | Kind::Cons(..) | Kind::Map(_) | Kind::Variable(_) => TermJson::List(term),
        }
    }
}

/// Each child is made only as it is written, so no deep value is ever built or dropped.
fn children<S: Serializer>(term: &&Term, serializer: S) -> Result<S::Ok, S::Error> {
    deep(|| serializer.collect_seq(term.children().map(TermJson::from)))
}

fn json_of(program: &Program, budget: &Budget) -> Result<String, Diagnostic> {
    let trees = program.items.iter().map(|item| TermJson::from(&item.term)).collect();
    let json = ParseJson { language: program.language.id(), trees };
    BoundedText::new(program.language.grammar(), budget).filled(|text| text.json(&json))
}
