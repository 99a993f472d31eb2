//! Finds integers, booleans, pairs, lists and records in an interpreter's output, plain or in a course's constructors.

use super::reader::Reading;
use super::tokens::{OutputToken, OutputTokenKind, may_start, starts_line};
use crate::course::Wrapper;
use crate::source::deep;

/// How many times over the tokens may be read, so that no output takes quadratic time.
const PASSES: usize = 8;

/// A value in prefix notation, as pieces, so that no nesting of it needs recursion or copying.
type Pieces = Vec<String>;

struct DataParser<'a> {
    tokens: &'a [OutputToken],
    wrappers: &'a [(&'a str, Wrapper)],
    at: usize,
    work: usize,
    out: Pieces,
}

/// Each value that stands alone, after any prompt and before any type, in order.
pub fn read(tokens: &[OutputToken], wrappers: &[(&str, Wrapper)]) -> Vec<Reading> {
    let mut parser =
        DataParser { tokens, wrappers, at: 0, work: PASSES * tokens.len(), out: Vec::new() };
    let mut found = Vec::new();
    let mut start = 0;
    while start < tokens.len() {
        (parser.at, parser.out) = (start, Vec::new());
        if may_start(tokens, start) && parser.value().is_some() && parser.is_at_end() {
            let lines = tokens[start].line..tokens[parser.at - 1].line + 1;
            parser.out.retain(|piece| !piece.is_empty());
            found.push(Reading { text: parser.out.join(" "), lines });
            start = parser.at;
        } else {
            start += 1;
        }
    }
    found
}

impl<'a> DataParser<'a> {
    fn is_at_end(&self) -> bool {
        starts_line(self.tokens, self.at)
            || matches!(&self.tokens[self.at..], [colon, ty, ..] if colon.is(":") && ty.kind == OutputTokenKind::Word)
    }

    fn next(&mut self) -> Option<&'a OutputToken> {
        self.work = self.work.checked_sub(1)?;
        self.at += 1;
        self.tokens.get(self.at - 1)
    }

    fn eat(&mut self, symbol: &str) -> bool {
        let is_there = self.tokens.get(self.at).is_some_and(|token| token.is(symbol));
        self.at += usize::from(is_there);
        is_there
    }

    fn need(&mut self, symbol: &str) -> Option<()> {
        self.eat(symbol).then_some(())
    }

    fn say(&mut self, piece: &str) -> Option<()> {
        self.out.push(piece.to_string());
        Some(())
    }

    fn value(&mut self) -> Option<()> {
        let token = self.next()?;
        deep(|| match (token.kind, token.text.as_str()) {
            (OutputTokenKind::Int, number) => self.say(number),
            (OutputTokenKind::Word, "#t" | "true" | "True") => self.say("true"),
            (OutputTokenKind::Word, "#f" | "false" | "False") => self.say("false"),
            (OutputTokenKind::Word, word) if word == "fn" || word.starts_with("#<") => {
                self.say("fn")
            }
            (OutputTokenKind::Word, "Right" | "Just") => self.value(),
            (OutputTokenKind::Word, word) => {
                self.wrapped(self.wrappers.iter().find(|(name, _)| *name == word)?.1)
            }
            (OutputTokenKind::Symbol, "(") => self.parenthesised(),
            (OutputTokenKind::Symbol, "[") => self.items("]", "cons", Self::value),
            (OutputTokenKind::Symbol, "{") => {
                self.say("record").and_then(|()| self.items("}", "field", |own| own.field("=")))
            }
            _ => None,
        })
    }

    /// What follows `(`: a value, or a pair.
    fn parenthesised(&mut self) -> Option<()> {
        let mark = self.out.len();
        self.say("")?;
        self.value()?;
        if self.eat(",") || self.eat(".") {
            self.out[mark] = "pair".to_string();
            self.value()?;
        }
        self.need(")")
    }

    /// Items up to a closer, with or without commas, as a chain of links.
    fn items(
        &mut self,
        closer: &str,
        link: &str,
        item: impl Fn(&mut Self) -> Option<()>,
    ) -> Option<()> {
        while !self.eat(closer) {
            self.say(link)?;
            item(self)?;
            self.eat(",");
        }
        self.say("nil")
    }

    fn field(&mut self, separator: &str) -> Option<()> {
        let name = self
            .next()
            .filter(|name| matches!(name.kind, OutputTokenKind::Word | OutputTokenKind::Text))?;
        self.say(&format!("{:?}", name.text))?;
        self.need(separator)?;
        self.value()
    }

    /// The arguments of one of the course's constructors.
    fn wrapped(&mut self, wrapper: Wrapper) -> Option<()> {
        match wrapper {
            Wrapper::Plain => self.value(),
            Wrapper::Nil => self.say("nil"),
            Wrapper::Pair => self.two("pair"),
            Wrapper::Cons => self.two("cons"),
            Wrapper::Record => {
                self.say("record")?;
                self.need("[")?;
                self.items("]", "field", |own| {
                    own.need("(").and_then(|()| own.field(",")).and_then(|()| own.need(")"))
                })
            }
            Wrapper::Function => self.skip_arguments().and_then(|()| self.say("fn")),
        }
    }

    /// Two arguments: one after the other as in Haskell, or in a tuple as in ML.
    fn two(&mut self, link: &str) -> Option<()> {
        self.say(link)?;
        let is_open = self.eat("(");
        self.value()?;
        if is_open && self.eat(",") {
            return self.value().and_then(|()| self.need(")"));
        }
        (!is_open || self.eat(")")).then_some(())?;
        self.value()
    }

    /// Passes over a closure's code and environment.
    fn skip_arguments(&mut self) -> Option<()> {
        let mut depth = 0;
        while let Some(token) = self.tokens.get(self.at) {
            let is_any = |symbols: &[&str]| symbols.iter().any(|symbol| token.is(symbol));
            if depth == 0
                && (starts_line(self.tokens, self.at) || is_any(&[",", ":", ")", "]", "}"]))
            {
                break;
            }
            depth += i32::from(is_any(&["(", "[", "{"])) - i32::from(is_any(&[")", "]", "}"]));
            self.next()?;
        }
        Some(())
    }
}
