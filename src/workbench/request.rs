//! A question's fields, and the language, program and state that they name.

use dashu_int::IBig;

use super::places::EditorText;
use super::query::{RequestFields, given};
use crate::render::{RenderOptions, Start};
use crate::run::{Language, Program, parse_variable};
use crate::source::{Budget, Code, Diagnostic, Locale, Source};

/// A question that is ready to be answered, in a locale and within a budget.
pub struct Request<'a> {
    pub(super) query: &'a RequestFields,
    pub(super) locale: Locale,
    pub(super) budget: &'a Budget,
    pub(super) program: EditorText,
    pub(super) definition: EditorText,
    pub(super) derivation: EditorText,
}

impl<'a> Request<'a> {
    pub fn new(query: &'a RequestFields, locale: Locale, budget: &'a Budget) -> Request<'a> {
        Request {
            query,
            locale,
            budget,
            program: EditorText::new("program", &query.program),
            definition: EditorText::new("definition", &query.definition),
            derivation: EditorText::new("derivation", &query.derivation),
        }
    }

    /// A budget that starts now, and has one of so many parts of the question's time.
    pub(super) fn share_of_time(&self, parts: u32) -> Budget {
        let mut limits = self.budget.limits.clone();
        limits.timeout = limits.timeout.map(|timeout| timeout / parts);
        limits.start()
    }

    /// A built-in language, or else the request's own definition. Neither can name a file.
    pub(super) fn language(&self) -> Result<Language, Diagnostic> {
        match given(&self.query.language) {
            Some(name) => Language::named(name, self.program.source.text()),
            None => self.own_language(),
        }
    }

    pub(super) fn own_language(&self) -> Result<Language, Diagnostic> {
        Language::load_alone(&self.definition.source)
    }

    pub(super) fn whole_program(&self) -> Result<Program, Diagnostic> {
        self.language()?.parse(&self.program.source)
    }

    /// The program with only the item that is asked about, or its last if an edit has taken that one away.
    pub(super) fn one_item(&self) -> Result<Program, Diagnostic> {
        let mut program = self.whole_program()?;
        let at = self.query.item.min(program.items.len() as u64 - 1);
        program.items = vec![program.items.swap_remove(at as usize)];
        Ok(program)
    }

    /// The first values of variables, written as for `--set`.
    pub(super) fn variables(&self, language: &Language) -> Result<Vec<(String, IBig)>, Diagnostic> {
        let Some(text) = given(&self.query.state) else { return Ok(Vec::new()) };
        if !language.may_have_state() {
            return Err(Diagnostic::error(Code::USAGE, msg!("serve-no-state", id = language.id())));
        }
        let read = |part: &str| {
            parse_variable(part).ok_or_else(|| {
                Diagnostic::error(Code::USAGE, msg!("serve-bad-state", text = text))
                    .hint(msg!("serve-bad-state-hint"))
            })
        };
        text.split([',', ';']).map(str::trim).filter(|part| !part.is_empty()).map(read).collect()
    }

    /// The first state for the rules, which may also be written as a judgement has it: `[σ|x:0]`.
    pub(super) fn start(&self, language: &Language) -> Result<Start, Diagnostic> {
        match given(&self.query.state).filter(|text| !text.contains('=')) {
            Some(text) => Ok(Start { state: Some(Source::new("state", text)), set: Vec::new() }),
            None => Ok(Start { state: None, set: self.variables(language)? }),
        }
    }

    /// How to write a document of at most so many steps or nodes.
    pub(super) fn options(&self, language: &Language, max_steps: usize) -> RenderOptions {
        let language_name = Some(language.id().to_string());
        RenderOptions {
            format: self.query.format.into(),
            locale: self.locale,
            max_steps,
            language_name,
            ..RenderOptions::default()
        }
    }
}
