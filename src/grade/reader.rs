//! Reads answers and errors in paso's format or a course's, among whatever else an interpreter prints.

use std::ops::Range;

use super::tokens::{OutputToken, OutputTokenKind, PROMPT_ENDS, may_start, tokens};
use super::{data, state};
use crate::course::AnswerForm;
use crate::run::Language;

/// How many of the last lines, and of the prompts in each, are tried as the start of an answer that needs parsing.
const TRIED: usize = 12;

/// Words that name the same kind of error in any language.
const PHRASES: &[(&str, &[&str])] = &[
    (
        "div-by-zero",
        &["by zero", "por cero", "entre cero", "zerodivision", "divbyzero", "division_by_zero"],
    ),
    (
        "unbound",
        &[
            "unbound",
            "undefined variable",
            "free variable",
            "variable libre",
            "no definida",
            "no ligada",
        ],
    ),
    (
        "syntax",
        &["syntax error", "syntaxerror", "parse error", "error de sintaxis", "error sintáctico"],
    ),
];

/// Words that say that there was an error, and not which.
const MARKS: [&str; 8] =
    ["error", "exception", "excepción", "excepcion", "traceback", "panicked", "failure", "fatal"];

/// A value, or one variable of a state.
#[derive(Clone, Debug)]
pub struct Reading {
    /// The same for every way to write it.
    pub text: String,
    pub lines: Range<usize>,
}

#[derive(Clone)]
pub struct AnswerReader {
    language: Language,
    form: Option<AnswerForm>,
}

impl AnswerReader {
    pub fn new(language: &Language) -> AnswerReader {
        let has_state =
            language.definition().semantics().is_ok_and(|rules| rules.answers_with_state());
        let form = language.assignment().map(|assignment| assignment.answers);
        AnswerReader {
            language: language.clone(),
            form: has_state.then_some(AnswerForm::State).or(form),
        }
    }

    /// Whether all that is found is one answer, and not several values of which the last count.
    pub fn reads_a_state(&self) -> bool {
        matches!(self.form, Some(AnswerForm::State))
    }

    pub fn answers(&self, text: &str) -> Vec<Reading> {
        match self.form {
            Some(AnswerForm::State) => state::read(&tokens(text)),
            Some(AnswerForm::Data(wrappers)) => data::read(&tokens(text), wrappers),
            Some(AnswerForm::Line(read)) => {
                let lines: Vec<&str> = text.lines().collect();
                let found = |at: usize| {
                    let text = after_prompts(lines[at])
                        .find_map(|rest| read(self.language.grammar(), rest))?;
                    Some(Reading { text, lines: at..at + 1 })
                };
                (0..lines.len()).rev().take(TRIED).find_map(found).into_iter().collect()
            }
            None => Vec::new(),
        }
    }

    fn error_words(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let own = self.language.assignment().map_or(&[][..], |assignment| assignment.error_words);
        let common = PHRASES
            .iter()
            .flat_map(|(code, phrases)| phrases.iter().map(move |phrase| (*phrase, *code)));
        own.iter().copied().chain(common)
    }

    /// The codes that an error's text may mean. With none, it could be any error.
    pub fn error_codes(&self, text: &str) -> Vec<String> {
        if let Some((code, _)) =
            text.split_once("error[").and_then(|(_, rest)| rest.split_once(']'))
        {
            return vec![code.to_string()];
        }
        let text = text.to_lowercase();
        let named = self.error_words().filter(|(words, _)| text.contains(&words.to_lowercase()));
        named.map(|(_, code)| code.to_string()).collect()
    }

    /// The number of the last line that reports an error.
    pub fn error_line(&self, text: &str) -> Option<usize> {
        let lines: Vec<&str> = text.lines().collect();
        lines.iter().rposition(|line| {
            let tokens = tokens(line);
            // A variable or a field may be called `error`.
            let is_said = |at: &usize| {
                tokens[*at].kind != OutputTokenKind::Text
                    && tokens.get(at + 1).is_none_or(|next| !next.is("="))
            };
            let said: Vec<&str> =
                (0..tokens.len()).filter(is_said).map(|at| tokens[at].text.as_str()).collect();
            said.iter().any(|word| is_mark(word)) || !self.error_codes(&said.join(" ")).is_empty()
        })
    }
}

fn is_mark(word: &str) -> bool {
    word == "Left"
        || word.ends_with("Error")
        || word.ends_with("Exception")
        || MARKS.contains(&&*word.to_lowercase())
}

/// A line, and then what is left of it after each thing that could be a prompt.
fn after_prompts(line: &str) -> impl Iterator<Item = &str> {
    let is_after_prompt = |at: &usize| PROMPT_ENDS.iter().any(|end| line[..*at].ends_with(end));
    let starts = line.char_indices().map(|(at, _)| at).filter(is_after_prompt);
    [0].into_iter().chain(starts).take(TRIED).map(|at| &line[at..])
}

/// Whether each expected line ends a line of the output, token for token. It serves any language's values.
pub fn has_lines(output: &str, expected: &str) -> bool {
    let printed: Vec<Vec<OutputToken>> = output.lines().map(tokens).collect();
    expected.lines().map(tokens).all(|wanted| {
        printed.iter().any(|line| {
            let Some(start) = line.len().checked_sub(wanted.len()) else { return false };
            may_start(line, start)
                && line[start..].iter().zip(&wanted).all(|(a, b)| a.text == b.text)
        })
    })
}
