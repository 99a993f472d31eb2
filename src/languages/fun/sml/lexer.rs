//! The tokens of the course's notation, which is a little of Standard ML.

use dashu_int::IBig;

use crate::source::{Code, Diagnostic, Message, Span};
use crate::syntax::typography::{is_invisible, ligature, plain, plain_letter};

#[derive(Clone, Debug, PartialEq)]
pub enum SmlToken {
    Word(String),
    Text(String),
    Number(IBig),
    Symbol(char),
    End,
}

pub struct SmlLexer<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> SmlLexer<'a> {
    pub fn new(text: &'a str) -> SmlLexer<'a> {
        SmlLexer { text, at: 0 }
    }

    pub fn next_token(&mut self) -> Result<(SmlToken, Span), Diagnostic> {
        self.skip_blanks()?;
        let start = self.at;
        let token = match self.peek() {
            None => SmlToken::End,
            Some('0'..='9') => {
                let digits = self.take_while(|c| c.is_ascii_digit());
                SmlToken::Number(digits.parse().unwrap_or_default())
            }
            Some(c) if c.is_alphabetic() => {
                SmlToken::Word(self.take_while(|c| c.is_alphanumeric() || "_'".contains(c)))
            }
            Some(c) if is_quote(c) => self.string()?,
            Some(c) => {
                self.advance();
                SmlToken::Symbol(c)
            }
        };
        Ok((token, Span::new(start, self.at)))
    }

    fn peek(&self) -> Option<char> {
        self.text[self.at..].chars().next().map(plain).map(plain_letter)
    }

    fn advance(&mut self) {
        self.at += self.text[self.at..].chars().next().map_or(0, char::len_utf8);
    }

    /// Passes over `symbol` if it comes next.
    fn skip(&mut self, symbol: &str) -> bool {
        let found = self.text[self.at..].chars().map(plain).take(symbol.len()).eq(symbol.chars());
        (0..if found { symbol.len() } else { 0 }).for_each(|_| self.advance());
        found
    }

    /// The next characters that pass the test, as they were meant before any typesetting.
    fn take_while(&mut self, test: impl Fn(char) -> bool) -> String {
        let mut taken = String::new();
        while let Some(c) = self.peek().filter(|&c| test(c)) {
            match (c, ligature(c)) {
                (_, Some(letters)) => taken += letters,
                ('≤', _) => taken += "<=",
                ('≥', _) => taken += ">=",
                ('≠', _) => taken += "<>",
                _ => taken.push(c),
            }
            self.advance();
        }
        taken
    }

    fn skip_blanks(&mut self) -> Result<(), Diagnostic> {
        let mut depth = 0usize;
        let mut opener = Span::NONE;
        while let Some(c) = self.peek() {
            let start = self.at;
            if self.skip("(*") {
                opener = if depth == 0 { Span::new(start, self.at) } else { opener };
                depth += 1;
            } else if depth > 0 && self.skip("*)") {
                depth -= 1;
            } else if depth > 0 || c.is_whitespace() || is_invisible(c) {
                self.advance();
            } else {
                break;
            }
        }
        if depth > 0 { Err(unclosed("(*", "*)", opener)) } else { Ok(()) }
    }

    fn string(&mut self) -> Result<SmlToken, Diagnostic> {
        let start = self.at;
        self.advance();
        let opener = Span::new(start, self.at);
        let mut text = String::new();
        loop {
            text += &self.take_while(|c| !is_quote(c) && c != '\\' && c != '\n');
            let stop = self.peek();
            self.advance();
            match (stop, self.peek()) {
                (Some('\\'), Some(escaped)) => {
                    text.push(if escaped == 'n' { '\n' } else { escaped })
                }
                (Some(c), _) if is_quote(c) => return Ok(SmlToken::Text(text)),
                _ => return Err(unclosed("\"", "\"", opener)),
            }
            self.advance();
        }
    }
}

fn is_quote(c: char) -> bool {
    matches!(c, '"' | '“' | '”')
}

pub fn unclosed(opener: &str, closer: &str, span: Span) -> Diagnostic {
    Diagnostic::error(Code::SYNTAX, msg!("languages-sml-unclosed", opener = Message::code(opener)))
        .at(span)
        .hint(msg!("languages-sml-unclosed-hint", closer = Message::code(closer)))
}
