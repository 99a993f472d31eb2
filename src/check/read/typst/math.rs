//! Typst's mathematics.

use super::TypstReader;
use super::code::{TypstArguments, TypstValue};
use super::functions::is_function;
use crate::check::read::formula::GAP;
use crate::check::read::page::{self, Typeset, flat, mark};
use crate::source::{Diagnostic, Span};

/// A longer one comes before its start.
#[rustfmt::skip]
const SHORTHANDS: [(&str, char); 10] = [
    ("|->", '↦'), ("->>", '↠'), ("-->", '→'), ("~~>", '⇝'), ("==>", '⟹'), ("...", '…'),
    ("->", '→'), ("~>", '⇝'), ("=>", '⇒'), ("!=", '≠'),
];

/// What an operator takes of a group: all but the round brackets that only hold it together.
fn ungrouped(atom: &[Typeset]) -> &[Typeset] {
    match atom {
        [Typeset::Sign(('(', _)), inside @ .., Typeset::Sign((')', _))] => inside,
        _ => atom,
    }
}

impl TypstReader<'_, '_> {
    /// Reads up to a dollar sign or one of some closers, which is not taken.
    pub(super) fn math(&mut self, closers: &str) -> Result<Vec<Typeset>, Diagnostic> {
        let mut out = Vec::new();
        let mut last_atom = 0;
        while let Some(c) = self.peek().filter(|&c| c != '$' && !closers.contains(c)) {
            if self.skip_comment() {
                continue;
            }
            if !(c.is_whitespace() || "_^/".contains(c)) {
                last_atom = out.len();
                out.extend(self.atom()?);
                continue;
            }

            let Some((c, at)) = self.take()? else { break };
            if c.is_whitespace() {
                mark(&mut out, ' ', at);
                continue;
            }
            self.take_while(char::is_whitespace);
            let is_closed = self.peek().is_none_or(|c| c == '$' || closers.contains(c));
            let operand = if is_closed { Vec::new() } else { self.atom()? };
            if c == '/' {
                let over = out.split_off(last_atom.min(out.len()));
                self.reading.spend(over.len(), at)?;
                divide(over, operand, at, &mut out)?;
            } else {
                page::attach(&mut out, c == '_', &flat(ungrouped(&operand)), at);
            }
        }
        Ok(out)
    }

    fn atom(&mut self) -> Result<Vec<Typeset>, Diagnostic> {
        let from = self.cursor.at;
        let mut out = Vec::new();
        if let Some((_, symbol)) = SHORTHANDS.iter().find(|(written, _)| self.eat(written)) {
            mark(&mut out, *symbol, self.since(from));
            return Ok(out);
        }
        if self.rest().chars().take(2).filter(|c| c.is_alphabetic()).count() == 2 {
            return self.nested(Self::named_atom);
        }

        let Some((c, at)) = self.take()? else { return Ok(out) };
        match c {
            '"' => page::in_font(&mut out, self.string()?, at),
            '#' => out = self.embedded()?,
            '\\' => self.escape(at, &mut out)?,
            '&' => mark(&mut out, GAP, at),
            '(' => {
                mark(&mut out, c, at);
                out.extend(self.nested(|reader| reader.math(")"))?);
                if self.eat(")") {
                    mark(&mut out, ')', self.since(self.cursor.at - 1));
                }
            }
            _ if c.is_ascii_digit() => {
                mark(&mut out, c, at);
                let digits = self.take_while(|c| c.is_ascii_digit());
                page::write(&mut out, &digits, self.since(from));
            }
            _ => mark(&mut out, c, at),
        }
        Ok(out)
    }

    /// A symbol, a variable or a call.
    fn named_atom(&mut self) -> Result<Vec<Typeset>, Diagnostic> {
        let from = self.cursor.at;
        let name = self.path(char::is_alphanumeric);
        let at = self.since(from);
        let mut value = self.look_up(&name, at)?;
        let is_called = match &value {
            TypstValue::Function(..) => true,
            TypstValue::BuiltIn(name, _) => is_function(name),
            _ => false,
        };
        if is_called && self.eat("(") {
            let arguments = self.math_arguments()?;
            value = self.apply(value, arguments, at)?;
        }
        Ok(value.shown(at))
    }

    fn math_arguments(&mut self) -> Result<TypstArguments, Diagnostic> {
        let mut arguments = TypstArguments::new();
        loop {
            self.take_while(char::is_whitespace);
            if self.eat(")") {
                return Ok(arguments);
            }
            let key = self.key();
            arguments.push((key, TypstValue::Content(self.math(",)")?)));
            if !self.eat(",") {
                self.eat(")");
                return Ok(arguments);
            }
        }
    }
}

fn divide(
    mut over: Vec<Typeset>,
    under: Vec<Typeset>,
    at: Span,
    out: &mut Vec<Typeset>,
) -> Result<(), Diagnostic> {
    while over.pop_if(|last| matches!(last, Typeset::Sign((' ', _)))).is_some() {}
    match page::inference(ungrouped(&over), ungrouped(&under))? {
        Some(tree) => out.push(tree.into()),
        None => {
            out.extend(over);
            page::write(out, " / ", at);
            out.extend(under);
        }
    }
    Ok(())
}
