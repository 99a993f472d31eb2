//! A question's fields, and the language, program and state that they name.

use dashu_int::IBig;
use serde_json::Value;

use super::places::EditorText;
use crate::render::{Format, RenderOptions, Start};
use crate::run::parse_variable;
use crate::run::{Language, Program};
use crate::source::{Budget, Code, Diagnostic, Locale, Source};

const TEXT_FIELDS: [&str; 8] =
    ["language", "definition", "program", "state", "derivation", "against", "of", "format"];
const NUMBER_FIELDS: [&str; 4] = ["item", "step", "from", "count"];

const FORMATS: [(&str, Format); 5] = [
    ("json", Format::Json),
    ("latex", Format::Latex),
    ("typst", Format::Typst),
    ("html", Format::Html),
    ("outline", Format::Outline),
];

pub struct Request<'a> {
    fields: &'a Value,
    pub locale: Locale,
    pub budget: &'a Budget,
    pub format: Format,
    pub program: EditorText,
    pub definition: EditorText,
    pub derivation: EditorText,
}

pub fn bad_field(name: &str) -> Diagnostic {
    Diagnostic::error(Code::USAGE, msg!("serve-bad-field", name = name))
}

impl<'a> Request<'a> {
    pub fn new(
        fields: &'a Value,
        locale: Locale,
        budget: &'a Budget,
    ) -> Result<Request<'a>, Diagnostic> {
        let object = fields
            .as_object()
            .ok_or_else(|| Diagnostic::error(Code::USAGE, msg!("serve-not-json")))?;
        let fits = |name: &str, value: &Value| match value {
            Value::String(_) => TEXT_FIELDS.contains(&name),
            _ => NUMBER_FIELDS.contains(&name) && value.is_u64(),
        };
        if let Some((name, _)) = object.iter().find(|(name, value)| !fits(name, value)) {
            return Err(bad_field(name));
        }
        let format =
            FORMATS.iter().find(|(name, _)| *name == fields["format"].as_str().unwrap_or("json"));
        let &(_, format) = format.ok_or_else(|| bad_field("format"))?;
        let [program, definition, derivation] = ["program", "definition", "derivation"]
            .map(|name| EditorText::new(name, fields[name].as_str().unwrap_or_default()));
        Ok(Request { fields, locale, budget, format, program, definition, derivation })
    }

    /// A field of text, unless it is missing or blank.
    pub fn text(&self, name: &str) -> Option<&'a str> {
        self.fields[name].as_str().filter(|text| !text.trim().is_empty())
    }

    pub fn number(&self, name: &str) -> Option<u64> {
        self.fields[name].as_u64()
    }

    /// A built-in language, or else the request's own definition. Neither can name a file.
    pub fn language(&self) -> Result<Language, Diagnostic> {
        match self.text("language") {
            Some(name) => Language::named(name, self.program.source.text()),
            None => self.own_language(),
        }
    }

    pub fn own_language(&self) -> Result<Language, Diagnostic> {
        Language::load_alone(&self.definition.source)
    }

    pub fn whole_program(&self) -> Result<Program, Diagnostic> {
        self.language()?.parse(&self.program.source)
    }

    /// The program with only the item that is asked about, or its last if an edit has taken that one away.
    pub fn one_item(&self) -> Result<Program, Diagnostic> {
        let mut program = self.whole_program()?;
        let at = self.number("item").unwrap_or(0).min(program.items.len() as u64 - 1);
        program.items = vec![program.items.swap_remove(at as usize)];
        Ok(program)
    }

    /// The first values of variables, written as for `--set`.
    pub fn variables(&self, language: &Language) -> Result<Vec<(String, IBig)>, Diagnostic> {
        let Some(text) = self.text("state") else { return Ok(Vec::new()) };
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
    pub fn start(&self, language: &Language) -> Result<Start, Diagnostic> {
        match self.text("state").filter(|text| !text.contains('=')) {
            Some(text) => Ok(Start { state: Some(Source::new("state", text)), set: Vec::new() }),
            None => Ok(Start { state: None, set: self.variables(language)? }),
        }
    }

    /// How to write a document of at most so many steps or nodes.
    pub fn options(&self, language: &Language, max_steps: usize) -> RenderOptions {
        let language_name = Some(language.id().to_string());
        RenderOptions {
            format: self.format,
            locale: self.locale,
            max_steps,
            language_name,
            ..RenderOptions::default()
        }
    }
}
