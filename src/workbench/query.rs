//! The fields of a question.

use serde::{Deserialize, Serialize};

use crate::render::{Format, Question};
use crate::rules::Role;
use crate::source::{Code, Diagnostic};

/// All that a question can say. Each topic reads the fields that it needs, and a blank text is as good as none.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct RequestFields {
    /// The id of a built-in language. Without it, the language is `definition`.
    pub language: String,
    pub definition: String,
    pub program: String,
    /// The first values of variables: `x = 1, y = 2`, or `[σ|x:1]`.
    pub state: String,
    pub derivation: String,
    /// The judgement that `derivation` must prove.
    pub against: String,
    pub of: DerivationChoice,
    pub format: AnswerFormat,
    /// Which of the text's programs, from 0.
    pub item: u64,
    /// Which step to derive, from 1.
    pub step: u64,
    /// The first frame, from 1, and how many.
    pub from: u64,
    pub count: u64,
}

/// Whether the answer is data, or the text of a document.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum AnswerFormat {
    #[default]
    Json,
    Latex,
    Typst,
    Html,
    Outline,
}

impl From<AnswerFormat> for Format {
    fn from(format: AnswerFormat) -> Format {
        match format {
            AnswerFormat::Json => Format::Json,
            AnswerFormat::Latex => Format::Latex,
            AnswerFormat::Typst => Format::Typst,
            AnswerFormat::Html => Format::Html,
            AnswerFormat::Outline => Format::Outline,
        }
    }
}

/// What a derivation can be of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum DerivationKind {
    Typing,
    Eval,
    Run,
    Step,
    Desugar,
}

impl DerivationKind {
    pub const ALL: [DerivationKind; 5] = [
        DerivationKind::Typing,
        DerivationKind::Eval,
        DerivationKind::Run,
        DerivationKind::Step,
        DerivationKind::Desugar,
    ];

    /// The judgement that it needs.
    pub fn role(self) -> Role {
        match self {
            DerivationKind::Typing => Role::Typing,
            DerivationKind::Eval => Role::Eval,
            DerivationKind::Run => Role::Run,
            DerivationKind::Step => Role::Step,
            DerivationKind::Desugar => Role::Desugar,
        }
    }
}

/// Which derivation is asked for.
#[derive(Clone, Debug, Deserialize)]
#[serde(untagged)]
pub enum DerivationChoice {
    Kind(DerivationKind),
    /// Blank for the language's usual one. Anything else is an error, but only in a question that derives.
    Other(String),
}

impl Default for DerivationChoice {
    fn default() -> DerivationChoice {
        DerivationChoice::Other(String::new())
    }
}

impl RequestFields {
    pub(super) fn question(&self) -> Result<Question, Diagnostic> {
        Ok(match &self.of {
            DerivationChoice::Kind(DerivationKind::Typing) => Question::Typing,
            DerivationChoice::Kind(DerivationKind::Eval) => Question::BigStep,
            DerivationChoice::Kind(DerivationKind::Run) => Question::Run,
            DerivationChoice::Kind(DerivationKind::Step) => Question::Step(self.step.max(1)),
            DerivationChoice::Kind(DerivationKind::Desugar) => Question::Desugaring,
            DerivationChoice::Other(text) if given(text).is_none() => Question::Usual,
            DerivationChoice::Other(_) => return Err(bad_field("of")),
        })
    }
}

/// A field of text, unless it is blank.
pub fn given(text: &str) -> Option<&str> {
    (!text.trim().is_empty()).then_some(text)
}

pub fn bad_field(name: &str) -> Diagnostic {
    Diagnostic::error(Code::USAGE, msg!("serve-bad-field", name = name))
}
