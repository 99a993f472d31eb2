//! The answer to each question, from the same library calls as the command line's verbs.

mod documents;
mod marking;
mod places;
mod problems;
mod program;
mod reading;
mod request;
mod steps;

use serde_json::{Value, json};

use self::problems::for_a_page;
use self::request::Request;
use super::limits::MAX_ANSWER_BYTES;
use crate::source::{Budget, Code, Diagnostic, Locale};

type Answer = Result<Value, Diagnostic>;

/// One of the routes under `/api/` that a worker answers.
#[derive(Clone, Copy)]
pub struct Verb {
    pub name: &'static str,
    answer: fn(&Request) -> Answer,
}

const VERBS: [Verb; 11] = [
    Verb { name: "read", answer: reading::read },
    Verb { name: "define", answer: reading::define },
    Verb { name: "run", answer: program::run },
    Verb { name: "parse", answer: program::parse },
    Verb { name: "desugar", answer: program::desugar },
    Verb { name: "compile", answer: program::compile },
    Verb { name: "step", answer: steps::step },
    Verb { name: "frames", answer: steps::frames },
    Verb { name: "derive", answer: documents::derive },
    Verb { name: "rules", answer: documents::rules },
    Verb { name: "check", answer: marking::check },
];

impl Verb {
    pub fn named(name: &str) -> Option<Verb> {
        VERBS.into_iter().find(|verb| verb.name == name)
    }

    /// What is wrong with a program is an answer too. It is an error only if the fields make no sense.
    pub fn answer(self, fields: &Value, locale: Locale, budget: &Budget) -> Answer {
        let request = Request::new(fields, locale, budget)?;
        Ok((self.answer)(&request).unwrap_or_else(|error| json!({"error": request.problem(error)})))
    }
}

/// The JSON for an error that has no place.
pub fn refusal(error: Diagnostic, locale: Locale) -> String {
    json!({"error": for_a_page(error).to_json(locale)}).to_string()
}

pub fn too_long() -> Diagnostic {
    Diagnostic::error(Code::LIMIT, msg!("serve-answer-too-long", mebibytes = MAX_ANSWER_BYTES >> 20))
        .hint(msg!("serve-command-line-hint"))
}
