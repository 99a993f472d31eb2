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
use crate::source::{Budget, Code, Diagnostic, Locale};

pub const MAX_ANSWER_BYTES: usize = 16 << 20;

type JsonResult = Result<Value, Diagnostic>;

/// One of the routes under `/api/` that a worker answers.
#[derive(Clone, Copy)]
pub struct Topic {
    pub name: &'static str,
    answer: fn(&Request) -> JsonResult,
}

const VERBS: [Topic; 11] = [
    Topic { name: "read", answer: reading::read },
    Topic { name: "define", answer: reading::define },
    Topic { name: "run", answer: program::run },
    Topic { name: "parse", answer: program::parse },
    Topic { name: "desugar", answer: program::desugar },
    Topic { name: "compile", answer: program::compile },
    Topic { name: "step", answer: steps::step },
    Topic { name: "frames", answer: steps::frames },
    Topic { name: "derive", answer: documents::derive },
    Topic { name: "rules", answer: documents::rules },
    Topic { name: "check", answer: marking::check },
];

impl Topic {
    pub fn named(name: &str) -> Option<Topic> {
        VERBS.into_iter().find(|verb| verb.name == name)
    }

    /// What is wrong with a program is an answer too. It is an error only if the fields make no sense.
    pub fn answer(self, fields: &Value, locale: Locale, budget: &Budget) -> JsonResult {
        let request = Request::new(fields, locale, budget)?;
        Ok((self.answer)(&request).unwrap_or_else(|error| json!({"error": request.problem(error)})))
    }
}

/// The JSON for an error that has no place.
pub fn refusal(error: Diagnostic, locale: Locale) -> String {
    json!({"error": for_a_page(error).to_json(locale)}).to_string()
}

pub fn too_long() -> Diagnostic {
    Diagnostic::error(
        Code::LIMIT,
        msg!("serve-answer-too-long", mebibytes = MAX_ANSWER_BYTES >> 20),
    )
    .hint(msg!("serve-command-line-hint"))
}
