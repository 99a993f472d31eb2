//! The result of a run, ready to print.

use std::fmt;

use serde::{Serialize, Serializer};

/// How results are spelt.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    #[default]
    Paso,
    /// As the course's own interpreter prints them: always an [`Answer::Value`] of one line.
    Course,
}

/// What a program gave. It is the same under every engine, and its `Display` is what `paso run` prints.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// Each variable and its value, in order of first assignment.
    State(Vec<(String, String)>),
    /// A value, and its type if the language has types.
    Value { value: String, ty: Option<String> },
}

impl Answer {
    pub fn line(value: String) -> Answer {
        Answer::Value { value, ty: None }
    }
}

/// The fields `state`, or `value` and `type`. Integers are strings, since they have no bound.
#[derive(Debug, Serialize)]
#[serde(untagged)]
pub enum AnswerJson {
    State {
        #[serde(serialize_with = "as_object")]
        state: Vec<(String, String)>,
    },
    Value {
        value: String,
        #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
        ty: Option<String>,
    },
}

impl From<Answer> for AnswerJson {
    fn from(answer: Answer) -> AnswerJson {
        match answer {
            Answer::State(state) => AnswerJson::State { state },
            Answer::Value { value, ty } => AnswerJson::Value { value, ty },
        }
    }
}

fn as_object<S: Serializer>(state: &[(String, String)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(state.iter().map(|(name, value)| (name, value)))
}

/// Each line ends in a line end, so an empty state is no text at all.
impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Answer::State(state) => {
                state.iter().try_for_each(|(name, value)| writeln!(f, "{name} = {value}"))
            }
            Answer::Value { value, ty: None } => writeln!(f, "{value}"),
            Answer::Value { value, ty: Some(ty) } => writeln!(f, "{value} : {ty}"),
        }
    }
}
