//! Typst's code, as far as macros go: `let`, calls, content and arrays. The rest is passed over.

use std::rc::Rc;

use super::{TypstCursor, TypstReader};
use crate::check::read::files::COPY_COST;
use crate::check::read::formula::{self, GAP};
use crate::check::read::page::{self, Typeset};
use crate::source::{Diagnostic, Span};
use crate::syntax::symbols::from_typst;

/// Each argument, with its name if it has one.
pub type TypstArguments = Vec<(Option<String>, TypstValue)>;

#[derive(Clone)]
pub enum TypstValue {
    Content(Vec<Typeset>),
    Array(Vec<TypstValue>),
    /// One of the document's, with the arguments that `with` gave it.
    Function(Rc<TypstFunction>, TypstArguments),
    /// A name that the document does not bind, likewise.
    BuiltIn(String, TypstArguments),
}

pub struct TypstFunction {
    /// Each name, with its default. That of the one that takes all the rest starts with two dots.
    parameters: Vec<(String, Option<TypstValue>)>,
    body: TypstCursor,
    /// How much of the scope was bound before it.
    bound: usize,
}

impl TypstValue {
    pub const NOTHING: TypstValue = TypstValue::Content(Vec::new());

    pub fn shown(self, at: Span) -> Vec<Typeset> {
        let mut out = Vec::new();
        match self {
            TypstValue::Content(pieces) => return pieces,
            TypstValue::Array(items) => {
                for item in items {
                    out.extend(item.shown(at));
                    page::mark(&mut out, GAP, at);
                }
            }
            TypstValue::Function(..) => {}
            TypstValue::BuiltIn(name, _) => match name.as_str() {
                "quad" | "wide" | "space.quad" => page::mark(&mut out, GAP, at),
                "thin" | "med" | "thick" | "none" | "auto" => page::mark(&mut out, ' ', at),
                _ if name.starts_with("space") => page::mark(&mut out, ' ', at),
                _ if let Some(symbol) = from_typst(&name) => page::mark(&mut out, symbol, at),
                _ => page::write(&mut out, &name, at),
            },
        }
        out
    }

    fn move_to(&mut self, at: Span) {
        match self {
            TypstValue::Content(pieces) => {
                for piece in pieces {
                    if let Typeset::Sign(sign) = piece {
                        sign.1 = at;
                    }
                }
            }
            TypstValue::Array(items) => items.iter_mut().for_each(|item| item.move_to(at)),
            TypstValue::Function(_, given) | TypstValue::BuiltIn(_, given) => {
                given.iter_mut().for_each(|(_, value)| value.move_to(at))
            }
        }
    }

    /// What a copy costs. Each level of nesting doubles it, so no value can get deep.
    fn size(&self) -> usize {
        let piece = |piece: &Typeset| match piece {
            Typeset::Sign(_) => 1,
            Typeset::Tree(tree) => tree.size(),
            Typeset::Verbatim(text) => text.len(),
        };
        let inside = |items: &mut dyn Iterator<Item = &TypstValue>| {
            items.fold(0, |sum: usize, item| sum.saturating_add(item.size())).saturating_mul(2)
        };
        let size = match self {
            TypstValue::Content(pieces) => pieces.iter().map(piece).sum(),
            TypstValue::Array(items) => inside(&mut items.iter()),
            TypstValue::Function(_, given) | TypstValue::BuiltIn(_, given) => {
                inside(&mut given.iter().map(|(_, value)| value))
            }
        };
        size.saturating_add(1)
    }
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '-'
}

impl TypstReader<'_, '_> {
    /// What follows `#`.
    pub(super) fn embedded(&mut self) -> Result<Vec<Typeset>, Diagnostic> {
        let from = self.cursor.at;
        let value = self.nested(Self::primary)?;
        self.eat(";");
        Ok(value.shown(self.since(from)))
    }

    fn skip_blanks(&mut self) {
        while !self.take_while(char::is_whitespace).is_empty() || self.skip_comment() {}
    }

    /// Passes over code up to the end of its line, or to a bracket that it did not open.
    fn skip_statement(&mut self, is_argument: bool) -> Result<(), Diagnostic> {
        let mut depth = 0usize;
        let mut is_math = false;
        while let Some(c) = self.peek() {
            let is_end = matches!(c, '\n' | ';' | ')' | ']' | '}') || (is_argument && c == ',');
            if depth == 0 && !is_math && is_end {
                break;
            }
            if self.skip_comment() {
                continue;
            }
            self.take()?;
            match c {
                '"' => drop(self.string()?),
                '\\' => drop(self.take()?),
                '$' => is_math = !is_math,
                _ if !is_math => depth = depth.saturating_add_signed(formula::nesting(c)),
                _ => {}
            }
        }
        Ok(())
    }

    /// A name with its fields, such as `arrow.r`.
    pub(super) fn path(&mut self, is_inside: fn(char) -> bool) -> String {
        let mut path = self.take_while(is_inside);
        while self.rest().strip_prefix('.').is_some_and(|it| it.starts_with(char::is_alphabetic)) {
            self.eat(".");
            path = path + "." + &self.take_while(is_inside);
        }
        path
    }

    /// Takes the `name:` of an argument.
    pub(super) fn key(&mut self) -> Option<String> {
        let name: String = self.rest().chars().take_while(|&c| is_in_name(c)).collect();
        let after = self.rest()[name.len()..].strip_prefix(':')?;
        if name.is_empty() || after.starts_with('=') {
            return None;
        }
        self.cursor.at += name.len() + 1;
        Some(name)
    }

    pub(super) fn look_up(&mut self, name: &str, at: Span) -> Result<TypstValue, Diagnostic> {
        let name =
            ["sym.", "math.", "curryst."].iter().fold(name, |it, by| it.trim_start_matches(by));
        self.reading.spend(self.scope.len() / 8, at)?;
        let Some(index) = self.scope.iter().rposition(|(own, _)| own == name) else {
            return Ok(TypstValue::BuiltIn(name.to_string(), Vec::new()));
        };
        let value = &self.scope[index].1;
        self.reading.spend(COPY_COST.saturating_mul(value.size()), at)?;

        // A formula with a name is placed where it is used. An argument and a tree keep their places.
        let mut value = value.clone();
        if index < self.arguments_from {
            value.move_to(at);
        }
        Ok(value)
    }

    /// Values with operators between them, of which only `+` means anything here.
    fn expression(&mut self) -> Result<TypstValue, Diagnostic> {
        self.skip_blanks();
        let from = self.cursor.at;
        let mut value = self.nested(Self::primary)?;
        loop {
            self.take_while(|c| c == ' ');
            if self.eat("=>") {
                // What takes a function here only lays out what it gives.
                return self.nested(Self::expression);
            } else if !self.eat("+") {
                return Ok(value);
            }
            self.skip_blanks();
            let mut joined = value.shown(self.since(from));
            joined.extend(self.nested(Self::primary)?.shown(self.since(from)));
            value = TypstValue::Content(joined);
        }
    }

    fn primary(&mut self) -> Result<TypstValue, Diagnostic> {
        let from = self.cursor.at;
        if self.eat("\"") {
            return self.string().map(TypstValue::Content);
        } else if self.eat("$") {
            return self.dollars().map(TypstValue::Content);
        } else if self.eat("[") {
            return self.markup(true).map(TypstValue::Content);
        } else if self.eat("{") {
            return self.block();
        } else if self.eat("(") {
            let mut items: Vec<_> = self.arguments()?.into_iter().map(|(_, item)| item).collect();
            return Ok(if items.len() == 1 { items.remove(0) } else { TypstValue::Array(items) });
        }

        let name = self.path(is_in_name);
        let at = self.since(from);
        match name.as_str() {
            "let" => self.binding()?,
            "import" | "include" => return self.import(at),
            "set" | "show" => self.skip_statement(false)?,
            "context" => return self.expression(),
            "" => {}
            _ => return self.call(&name, at),
        }
        Ok(TypstValue::NOTHING)
    }

    fn call(&mut self, name: &str, at: Span) -> Result<TypstValue, Diagnostic> {
        let stem = name.strip_suffix(".with").or(name.strip_suffix(".pos"));
        let mut value = self.look_up(stem.unwrap_or(name), at)?;
        if !matches!(self.peek(), Some('(' | '[')) || matches!(value, TypstValue::Content(_)) {
            return Ok(value);
        }

        let mut arguments = if self.eat("(") { self.arguments()? } else { Vec::new() };
        while self.eat("[") {
            arguments.push((None, TypstValue::Content(self.markup(true)?)));
        }
        if stem.is_none() {
            return self.apply(value, arguments, at);
        }
        if let TypstValue::Function(_, given) | TypstValue::BuiltIn(_, given) = &mut value {
            given.extend(arguments);
        }
        Ok(value)
    }

    /// What is between round brackets, after the first.
    fn arguments(&mut self) -> Result<TypstArguments, Diagnostic> {
        let mut arguments = TypstArguments::new();
        loop {
            self.skip_blanks();
            if self.eat(")") || self.peek().is_none() {
                return Ok(arguments);
            }
            let is_spread = self.eat("..");
            let key = self.key();
            match self.expression()? {
                TypstValue::Array(items) if is_spread => {
                    arguments.extend(items.into_iter().map(|item| (None, item)))
                }
                value => arguments.push((key, value)),
            }
            self.skip_statement(true)?;
            self.skip_blanks();
            if matches!(self.peek(), Some(',' | ';' | ']' | '}')) {
                self.take()?;
            }
        }
    }

    /// What is between braces, after the first.
    fn block(&mut self) -> Result<TypstValue, Diagnostic> {
        let bound = self.scope.len();
        let mut out = Vec::new();
        loop {
            self.skip_blanks();
            if self.eat("}") || self.peek().is_none() {
                self.scope.truncate(bound);
                return Ok(TypstValue::Content(out));
            }
            let from = self.cursor.at;
            out.extend(self.expression()?.shown(self.since(from)));
            self.skip_statement(false)?;
            if self.peek() != Some('}') {
                self.take()?;
            }
        }
    }

    /// What follows `let`.
    fn binding(&mut self) -> Result<(), Diagnostic> {
        self.skip_blanks();
        let name = self.take_while(is_in_name);
        // What paso writes is read by its meaning, and not by how it is drawn.
        if name.is_empty() || name == "paso" || name.starts_with("paso-") {
            return self.skip_statement(false);
        }

        let mut parameters = if self.eat("(") { Some(self.parameters()?) } else { None };
        self.skip_blanks();
        self.eat("=");
        self.skip_blanks();
        let line = self.rest().split(['\n', '$', '[', '"']).next().unwrap_or("");
        if parameters.is_none() && line.contains(") =>") && self.eat("(") {
            parameters = Some(self.parameters()?);
            self.skip_blanks();
            self.eat("=>");
        }
        let value = match parameters {
            Some(parameters) => {
                let body = self.cursor.clone();
                let function = TypstFunction { parameters, body, bound: self.scope.len() };
                TypstValue::Function(Rc::new(function), Vec::new())
            }
            None => self.expression()?,
        };
        self.scope.push((name, value));
        self.skip_statement(false)
    }

    fn parameters(&mut self) -> Result<Vec<(String, Option<TypstValue>)>, Diagnostic> {
        let mut parameters = Vec::new();
        loop {
            self.skip_blanks();
            let name = self.take_while(|c| is_in_name(c) || c == '.');
            let default = if self.eat(":") { Some(self.expression()?) } else { None };
            parameters.extend((!name.is_empty()).then_some((name, default)));
            self.skip_statement(true)?;
            self.skip_blanks();
            if self.take()?.is_none_or(|(c, _)| c != ',') {
                return Ok(parameters);
            }
        }
    }

    fn import(&mut self, at: Span) -> Result<TypstValue, Diagnostic> {
        let name = formula::text(&page::flat(&self.expression()?.shown(at)));
        self.skip_statement(false)?;
        if let Some((_, version)) = name.split_once("/curryst:") {
            let numbers: Vec<u32> = version.split('.').filter_map(|it| it.parse().ok()).collect();
            self.has_conclusion_last = numbers[..] >= [0, 6][..];
        }
        if name.starts_with('@') {
            return Ok(TypstValue::NOTHING);
        }

        let Some((source, start)) = self.reading.include(&name, at, true)? else {
            return Ok(TypstValue::NOTHING);
        };
        let outer = std::mem::replace(&mut self.cursor, TypstCursor { source, start, at: 0 });
        let content = self.markup(false)?;
        self.cursor = outer;
        Ok(TypstValue::Content(content))
    }

    pub(super) fn apply(
        &mut self,
        function: TypstValue,
        arguments: TypstArguments,
        at: Span,
    ) -> Result<TypstValue, Diagnostic> {
        let (function, mut given) = match function {
            TypstValue::Function(function, given) => (function, given),
            TypstValue::BuiltIn(name, mut given) => {
                given.extend(arguments);
                return self.built_in(&name, given, at).map(TypstValue::Content);
            }
            other => return Ok(other),
        };
        given.extend(arguments);

        // The body sees what was bound before it, so a function may wrap another of its own name.
        let bound = function.bound.min(self.scope.len());
        let later = self.scope.split_off(bound);
        self.reading.spend(later.len() + function.parameters.len() * (1 + given.len()), at)?;
        for (name, default) in &function.parameters {
            let value = bound_value(name, default, &mut given);
            self.scope.push((name.trim_start_matches('.').to_string(), value));
        }
        let cursor = std::mem::replace(&mut self.cursor, function.body.clone());
        let call = self.call.replace(at);
        let arguments_from = std::mem::replace(&mut self.arguments_from, bound);
        let value = self.expression()?;
        self.arguments_from = arguments_from;
        self.cursor = cursor;
        self.call = call;
        self.scope.truncate(bound);
        self.scope.extend(later);
        Ok(value)
    }
}

/// Takes a parameter's value from among the arguments.
fn bound_value(name: &str, default: &Option<TypstValue>, given: &mut TypstArguments) -> TypstValue {
    if name.starts_with("..") {
        let rest = given.extract_if(.., |(key, _)| key.is_none());
        return TypstValue::Array(rest.map(|(_, value)| value).collect());
    }
    let wanted = default.is_some().then_some(name);
    let found = given.iter().position(|(key, _)| key.as_deref() == wanted);
    found.map(|at| given.remove(at).1).or_else(|| default.clone()).unwrap_or(TypstValue::NOTHING)
}
