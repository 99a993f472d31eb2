//! Reads Typst for what it shows: markup, mathematics, and as much code as macros are made of.

mod code;
mod functions;
mod math;

use self::code::TypstValue;
use super::files::ReportReading;
use super::formula::{EDGE, ROW, SECTION, placed};
use super::page::{Typeset, mark};
use crate::source::{Diagnostic, Source, Span, deep};

/// A place in one of the files.
#[derive(Clone)]
struct TypstCursor {
    source: Source,
    /// The first place of that file.
    start: usize,
    at: usize,
}

struct TypstReader<'a, 'r> {
    reading: &'a mut ReportReading<'r>,
    cursor: TypstCursor,
    /// What `let` and calls have bound, the latest last.
    scope: Vec<(String, TypstValue)>,
    /// From version 0.6, curryst takes a rule's conclusion after its premises.
    has_conclusion_last: bool,
    /// The call that is being expanded. What its body shows is placed there.
    call: Option<Span>,
    /// Where that call's arguments start in the scope.
    arguments_from: usize,
    is_in_math: bool,
}

pub fn read(source: &Source, reading: &mut ReportReading) -> Result<Vec<Typeset>, Diagnostic> {
    let mut reader = TypstReader {
        reading,
        cursor: TypstCursor { source: source.clone(), start: 0, at: 0 },
        scope: Vec::new(),
        has_conclusion_last: false,
        call: None,
        arguments_from: usize::MAX,
        is_in_math: false,
    };
    reader.markup(false)
}

impl TypstReader<'_, '_> {
    fn rest(&self) -> &str {
        &self.cursor.source.text()[self.cursor.at..]
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_next = self.rest().starts_with(text);
        self.cursor.at += if is_next { text.len() } else { 0 };
        is_next
    }

    /// The place of what was read since an offset.
    fn since(&self, from: usize) -> Span {
        let TypstCursor { start, at, .. } = self.cursor;
        self.call.unwrap_or(Span::new(start + from, start + at))
    }

    /// Takes a character, with a space for any that is blank or does not show.
    fn take(&mut self) -> Result<Option<(char, Span)>, Diagnostic> {
        let Some(c) = self.peek() else { return Ok(None) };
        self.cursor.at += c.len_utf8();
        let at = self.since(self.cursor.at - c.len_utf8());
        self.reading.spend(1, at)?;
        Ok(Some((if c.is_control() { ' ' } else { c }, at)))
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> String {
        let text: String = self.rest().chars().take_while(|&c| test(c)).collect();
        self.cursor.at += text.len();
        text
    }

    fn skip_comment(&mut self) -> bool {
        let rest = self.rest();
        let length = match rest.get(..2) {
            Some("//") => rest.find('\n'),
            Some("/*") => rest.find("*/").map(|end| end + 2),
            _ => return false,
        };
        self.cursor.at += length.unwrap_or(rest.len());
        true
    }

    /// Reads what is one level further in.
    fn nested<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        self.reading.descend(self.since(self.cursor.at))?;
        let read = deep(|| read(self))?;
        self.reading.ascend();
        Ok(read)
    }

    /// Reads to the end of the file, or to the bracket that closes a block of content.
    fn markup(&mut self, is_bracketed: bool) -> Result<Vec<Typeset>, Diagnostic> {
        let mut out = Vec::new();
        let mut depth = 0usize;
        loop {
            let before = &self.cursor.source.text()[..self.cursor.at];
            let starts_line = before.is_empty() || before.ends_with('\n');
            if !before.ends_with(':') && self.skip_comment() {
                continue;
            }
            let ends_line = self.peek() == Some('\n');
            let Some((c, at)) = self.take()? else { return Ok(out) };
            match c {
                ']' if is_bracketed && depth == 0 => return Ok(out),
                '[' | ']' => {
                    depth = if c == '[' { depth + 1 } else { depth.saturating_sub(1) };
                    mark(&mut out, c, at);
                }
                '$' => out.extend(self.equation(at)?),
                '#' => out.extend(self.embedded()?),
                '`' => self.raw(at, &mut out),
                '\\' => self.escape(at, &mut out)?,
                '=' if starts_line => mark(&mut out, SECTION, at),
                '*' => {}
                '~' => mark(&mut out, ' ', at),
                _ => mark(&mut out, if ends_line { ROW } else { c }, at),
            }
        }
    }

    /// What follows a backslash: a character as it is, or a new line.
    fn escape(&mut self, at: Span, out: &mut Vec<Typeset>) -> Result<(), Diagnostic> {
        let escaped = self.take()?.filter(|(c, _)| !c.is_whitespace());
        out.push(Typeset::Sign(escaped.unwrap_or((ROW, at))));
        Ok(())
    }

    fn raw(&mut self, at: Span, out: &mut Vec<Typeset>) {
        let is_block = self.eat("``");
        if is_block {
            self.take_while(char::is_alphanumeric);
        }
        let closer = if is_block { "```" } else { "`" };
        let length = self.rest().find(closer).unwrap_or(self.rest().len());
        let text = placed(&self.rest()[..length], self.cursor.start + self.cursor.at);
        self.cursor.at += length;
        self.eat(closer);

        if is_block {
            return out.push(Typeset::Verbatim(text));
        }
        mark(out, EDGE, at);
        out.extend(text.into_iter().filter(|sign| !sign.0.is_control()).map(Typeset::Sign));
        mark(out, EDGE, at);
    }

    /// Mathematics in markup, after its dollar sign.
    fn equation(&mut self, at: Span) -> Result<Vec<Typeset>, Diagnostic> {
        let edge = if self.peek().is_some_and(char::is_whitespace) { ROW } else { EDGE };
        let edge = (!self.is_in_math).then_some(Typeset::Sign((edge, at)));
        let inside = self.dollars()?;
        Ok(edge.clone().into_iter().chain(inside).chain(edge).collect())
    }

    fn dollars(&mut self) -> Result<Vec<Typeset>, Diagnostic> {
        let was_in_math = std::mem::replace(&mut self.is_in_math, true);
        let inside = self.math("")?;
        self.is_in_math = was_in_math;
        self.eat("$");
        Ok(inside)
    }

    /// The characters of a string, after its opening quote.
    fn string(&mut self) -> Result<Vec<Typeset>, Diagnostic> {
        let mut out = Vec::new();
        while let Some(sign) = self.take()?.filter(|sign| sign.0 != '"') {
            let sign = if sign.0 == '\\' { self.take()?.unwrap_or(sign) } else { sign };
            out.push(Typeset::Sign(sign));
        }
        Ok(out)
    }
}
