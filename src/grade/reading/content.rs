//! What an answer says, apart from how it is printed.

use std::collections::BTreeMap;

use super::tokens::{OutputTokenKind, tokens};
use crate::course::AnswerForm;
use crate::run::Language;

#[derive(Clone, Debug, PartialEq)]
pub enum Content {
    State(BTreeMap<String, String>),
    /// A value for each item of the program.
    Data(Vec<Datum>),
    /// Each part is in one spelling, if it could be read.
    Typed {
        term: Option<String>,
        ty: Option<String>,
        is_function: bool,
    },
}

/// A value as its numbers and booleans in order. Interpreters agree on those, and on little else.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Datum {
    pub leaves: Vec<String>,
    /// It has parts, or is an empty list or record.
    pub is_compound: bool,
    /// What it is made of. This is known only of paso's own.
    pub kinds: Vec<PrintedKind>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PrintedKind {
    Boolean,
    Pair,
    List,
    Record,
    Function,
    Type,
}

impl Content {
    /// Reads paso's own answer, unless it has a kind of value that only a definition file knows.
    pub fn of(language: &Language, text: &str) -> Option<Content> {
        match form(language)? {
            AnswerForm::State => {
                let entry = |line: &str| {
                    let (name, value) = line.split_once(" = ")?;
                    matches!(&tokens(value)[..], [only] if only.is_number())
                        .then(|| (name.to_string(), value.to_string()))
                };
                text.lines().map(entry).collect::<Option<_>>().map(Content::State)
            }
            AnswerForm::Data => text.lines().map(datum).collect::<Option<_>>().map(Content::Data),
            AnswerForm::Typed { term, ty } => {
                let (value, written) = text.trim().rsplit_once(':')?;
                Some(Content::Typed {
                    term: Some(term(language.grammar(), value)?),
                    ty: Some(ty(language.grammar(), written)?),
                    is_function: value.contains(':'),
                })
            }
        }
    }

    /// Equal for answers that are printed on one pattern: what they are made of, and whether they are empty.
    pub fn outline(&self) -> (Vec<PrintedKind>, bool) {
        match self {
            Content::State(state) => (Vec::new(), state.is_empty()),
            Content::Data(data) => data
                .last()
                .map(|own| (own.kinds.clone(), own.leaves.is_empty()))
                .unwrap_or_default(),
            Content::Typed { is_function: true, .. } => (vec![PrintedKind::Function], false),
            Content::Typed { term, .. } => {
                (Vec::new(), term.iter().any(|own| own.contains(char::is_numeric)))
            }
        }
    }

    pub fn has(&self, kind: PrintedKind) -> bool {
        match self {
            Content::State(_) => false,
            Content::Data(data) => data.iter().any(|datum| datum.kinds.contains(&kind)),
            Content::Typed { is_function, .. } => kind == PrintedKind::Function && *is_function,
        }
    }
}

/// The shape of a language's answers, if more is known of it than its tokens.
pub fn form(language: &Language) -> Option<AnswerForm> {
    let has_state = language.definition().semantics().is_ok_and(|rules| rules.answers_with_state());
    has_state.then_some(AnswerForm::State).or(language.assignment().map(|own| own.answers))
}

fn datum(line: &str) -> Option<Datum> {
    let tokens = tokens(&line.replace("#<procedure>", "fn"));
    let mut datum = Datum::default();
    for (at, token) in tokens.iter().enumerate() {
        let is_name = tokens.get(at + 1).is_some_and(|next| next.is("="));
        let (leaf, kind) = match (token.kind, token.text.as_str()) {
            (OutputTokenKind::Number, number) => (Some(number), None),
            (OutputTokenKind::Word, _) if is_name => continue,
            (_, "#t" | "true") => (Some("true"), Some(PrintedKind::Boolean)),
            (_, "#f" | "false") => (Some("false"), Some(PrintedKind::Boolean)),
            (_, "fn") => (None, Some(PrintedKind::Function)),
            (_, "(") => (None, Some(PrintedKind::Pair)),
            (_, "[") => (None, Some(PrintedKind::List)),
            (_, "{") => (None, Some(PrintedKind::Record)),
            (_, ")" | "]" | "}" | "," | "=") => continue,
            _ => return None,
        };
        datum.leaves.extend(leaf.map(String::from));
        datum.kinds.extend(kind.filter(|kind| !datum.kinds.contains(kind)));
        datum.is_compound |= token.nesting() > 0;
    }
    Some(datum)
}

impl PrintedKind {
    /// Its variant in the catalogues.
    pub fn code(self) -> &'static str {
        match self {
            PrintedKind::Boolean => "boolean",
            PrintedKind::Pair => "pair",
            PrintedKind::List => "list",
            PrintedKind::Record => "record",
            PrintedKind::Function => "function",
            PrintedKind::Type => "type",
        }
    }
}
