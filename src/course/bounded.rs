//! Text with a bound, since a small value can have a huge printed form.

use std::io;

use dashu_base::BitTest;
use dashu_int::IBig;
use serde::Serialize;

use crate::source::{Budget, Code, Diagnostic, Message};
use crate::syntax::{Grammar, Kind, SortId, Term};

/// The part of the memory limit that one result's text may take.
const SHARE_OF_MEMORY: usize = 32;

/// The part of that share which a term's text may take, since the grammar's printer needs far more room.
const TERM_SHARE: usize = 4;

/// The text that is allowed however little memory there is.
const LEAST_LIMIT: usize = 1 << 20;

/// How many bytes of a value an error message quotes.
const QUOTED_BYTES: usize = 60;

/// Text being written, which fails with a `limit` error when it grows too long or the time is up.
pub struct BoundedText<'a> {
    grammar: &'a Grammar,
    budget: &'a Budget,
    text: String,
    limit: usize,
    writes: usize,
}

impl<'a> BoundedText<'a> {
    pub fn new(grammar: &'a Grammar, budget: &'a Budget) -> BoundedText<'a> {
        let limit = (budget.limits.max_memory / SHARE_OF_MEMORY).max(LEAST_LIMIT);
        BoundedText { grammar, budget, text: String::new(), limit, writes: 0 }
    }

    /// The text that `write` gives.
    pub fn filled(
        mut self,
        write: impl FnOnce(&mut BoundedText) -> Result<(), Diagnostic>,
    ) -> Result<String, Diagnostic> {
        write(&mut self)?;
        Ok(self.text)
    }

    /// The start of the text that `write` gives, short enough for a message.
    pub fn quoted(self, write: impl FnOnce(&mut BoundedText) -> Result<(), Diagnostic>) -> String {
        self.cut_at(QUOTED_BYTES, write)
    }

    /// The text that `write` gives, with `…` for what is past `limit` bytes.
    pub fn cut_at(
        mut self,
        limit: usize,
        write: impl FnOnce(&mut BoundedText) -> Result<(), Diagnostic>,
    ) -> String {
        self.limit = limit;
        match write(&mut self) {
            Ok(()) => self.text,
            Err(_) => self.text + "…",
        }
    }

    /// Fails unless `bytes` more would fit.
    pub fn expect(&self, bytes: usize) -> Result<(), Diagnostic> {
        if bytes <= self.limit - self.text.len() { Ok(()) } else { Err(too_long(self.limit)) }
    }

    pub fn push(&mut self, text: &str) -> Result<(), Diagnostic> {
        self.expect(text.len())?;
        self.text.push_str(text);
        self.writes += 1;
        if self.writes.is_multiple_of(1 << 12) { self.budget.check() } else { Ok(()) }
    }

    /// Writes an integer, with `minus` for its sign.
    pub fn int(&mut self, value: &IBig, minus: &str) -> Result<(), Diagnostic> {
        // Finding the digits of a huge number takes long, so first see whether they could fit.
        self.expect(value.bit_len() / 10 * 3)?;
        let digits = value.to_string();
        match digits.strip_prefix('-') {
            Some(digits) => self.push(minus).and_then(|()| self.push(digits)),
            None => self.push(&digits),
        }
    }

    /// Writes a key or a value of a state.
    pub fn entry(&mut self, term: &Term) -> Result<(), Diagnostic> {
        match term.kind() {
            Kind::Name(name) => self.push(name),
            Kind::Int(value) => self.int(value, "-"),
            _ => self.term(term),
        }
    }

    /// Writes a term in concrete syntax.
    pub fn term(&mut self, term: &Term) -> Result<(), Diagnostic> {
        self.term_of(term, self.grammar.start)
    }

    /// Writes a term in the concrete syntax of a sort.
    pub fn term_of(&mut self, term: &Term, sort: SortId) -> Result<(), Diagnostic> {
        let room = (self.limit / TERM_SHARE).max(LEAST_LIMIT).min(self.limit);
        // Half of the nodes at least take a byte, so a term that shares its parts is refused at once.
        if term.size() / 2 > room.max(LEAST_LIMIT) {
            return Err(too_long(room));
        }
        let printed = self.grammar.printer(room).print(term, sort);
        if printed.cut { Err(too_long(room)) } else { self.push(&printed.to_string()) }
    }

    /// Writes a term's abstract syntax.
    pub fn tree(&mut self, term: &Term) -> Result<(), Diagnostic> {
        let text = self.grammar.tree(term, self.limit);
        if text.ends_with('…') { Err(too_long(self.limit)) } else { self.push(&text) }
    }

    pub fn json(&mut self, value: &impl Serialize) -> Result<(), Diagnostic> {
        let mut writer = JsonWriter { text: self, refusal: None };
        let written = serde_json::to_writer(&mut writer, value);
        written.map_err(|error| {
            let internal = || Diagnostic::error(Code::INTERNAL, Message::plain(&error.to_string()));
            writer.refusal.unwrap_or_else(internal)
        })
    }
}

/// Passes JSON on to a bounded text, and keeps the error that an [`io::Error`] can't carry.
struct JsonWriter<'t, 'a> {
    text: &'t mut BoundedText<'a>,
    refusal: Option<Diagnostic>,
}

impl io::Write for JsonWriter<'_, '_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // `serde_json` writes whole characters, so nothing is lost.
        self.refusal = self.text.push(&String::from_utf8_lossy(bytes)).err();
        if self.refusal.is_some() { Err(io::ErrorKind::Other.into()) } else { Ok(bytes.len()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn too_long(limit: usize) -> Diagnostic {
    let message = msg!("languages-too-long-to-print", mebibytes = limit >> 20);
    Diagnostic::error(Code::LIMIT, message)
        .hint(msg!("languages-too-long-to-print-hint").or_on_page(msg!("serve-command-line-hint")))
}
