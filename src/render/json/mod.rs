//! The JSON of steps, derivations and rule sheets. Nothing in it nests with the depth of a tree.

mod forest;
mod frames;
mod places;
mod sheet;

use std::io::{self, Write};

use serde::Serialize;

pub use self::forest::{ForestJson, NodeJson};
pub(super) use self::forest::{forest, write_forest};
pub(super) use self::frames::Frames;
pub use self::frames::StepJson;
pub use self::sheet::SheetJson;
pub(super) use self::sheet::sheet;
use super::RenderOptions;
use super::legend::Legend;
use super::line::{Line, Style, StyledToken, spelled};
use super::sheet::{written_line, written_premises};
use crate::rules::{Outcome, Semantics, WrittenRule};
use crate::syntax::Class;

/// What a token is, for colouring it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum TokenClass {
    Keyword,
    Symbol,
    Name,
    Number,
    Meta,
    Abbreviation,
    Error,
    /// Only in highlighted source.
    Comment,
    /// Words that are no part of the language.
    Note,
}

impl From<Class> for TokenClass {
    fn from(class: Class) -> TokenClass {
        match class {
            Class::Keyword => TokenClass::Keyword,
            Class::Symbol => TokenClass::Symbol,
            Class::Name => TokenClass::Name,
            Class::Number => TokenClass::Number,
            Class::Meta => TokenClass::Meta,
            Class::Abbreviation => TokenClass::Abbreviation,
            Class::Error => TokenClass::Error,
            Class::Comment => TokenClass::Comment,
        }
    }
}

/// A token's class, and its text with the space before it.
#[derive(Debug, Serialize)]
pub struct TokenJson(pub TokenClass, pub String);

impl From<&StyledToken> for TokenJson {
    fn from(token: &StyledToken) -> TokenJson {
        let class = match token.style {
            Style::Code(Class::Comment) | Style::Rule | Style::Part(_) | Style::Note => {
                TokenClass::Note
            }
            Style::Code(class) => class.into(),
        };
        TokenJson(class, format!("{}{}", if token.space { " " } else { "" }, token.text))
    }
}

#[derive(Debug, Serialize)]
pub struct LineJson {
    pub text: String,
    pub tokens: Vec<TokenJson>,
    /// The first token that is marked, and the one after the last.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub marked: Option<[usize; 2]>,
}

impl From<&Line> for LineJson {
    fn from(line: &Line) -> LineJson {
        let first = line.0.iter().position(|token| token.marked);
        let last = line.0.iter().rposition(|token| token.marked);
        LineJson {
            text: line.text(),
            tokens: line.0.iter().map(TokenJson::from).collect(),
            marked: first.zip(last).map(|(first, last)| [first, last + 1]),
        }
    }
}

fn lines(lines: &[Line]) -> Vec<LineJson> {
    lines.iter().map(LineJson::from).collect()
}

/// A rule as its definition has it.
#[derive(Debug, Serialize)]
pub struct RuleJson {
    pub name: String,
    pub premises: Vec<LineJson>,
    pub conclusion: LineJson,
}

impl RuleJson {
    fn new(semantics: &Semantics, rule: &WrittenRule, options: &RenderOptions) -> RuleJson {
        RuleJson {
            name: spelled(&rule.name, options),
            premises: lines(&written_premises(semantics, rule, options)),
            conclusion: LineJson::from(&written_line(semantics, &rule.last_line(), options)),
        }
    }
}

/// An abbreviation, or an entry of a language's library.
#[derive(Debug, Serialize)]
pub struct NamedTermJson {
    pub name: String,
    pub term: LineJson,
}

/// The abbreviations that were made since the last call.
fn abbreviations(legend: &mut Legend) -> Vec<NamedTermJson> {
    let made = legend.take().into_iter();
    made.map(|own| NamedTermJson { term: LineJson::from(&own.line), name: own.name }).collect()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum OutcomeJson {
    Holds,
    Fails,
    Stuck,
    Cut,
}

impl From<&Outcome> for OutcomeJson {
    fn from(outcome: &Outcome) -> OutcomeJson {
        match outcome {
            Outcome::Holds(_) => OutcomeJson::Holds,
            Outcome::Fails(_) => OutcomeJson::Fails,
            Outcome::Stuck | Outcome::Unproved(..) => OutcomeJson::Stuck,
            Outcome::Cut => OutcomeJson::Cut,
        }
    }
}

/// Writes a value on a line of its own. JSON comes in tiny pieces, so they are gathered first.
pub fn write_json(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    let mut out = io::BufWriter::new(out);
    serde_json::to_writer(&mut out, value)?;
    out.write_all(b"\n")?;
    out.into_inner().map(drop).map_err(|error| error.into_error())
}
