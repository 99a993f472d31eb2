//! Cuts LaTeX into tokens, and takes a command's arguments from them.

use std::rc::Rc;

use crate::check::read::formula::{ROW, Sign, placed};
use crate::source::Span;

const VERBATIM: [&str; 7] =
    ["verbatim", "verbatim*", "Verbatim", "BVerbatim", "lstlisting", "minted", "comment"];

#[derive(Clone, PartialEq)]
pub enum TexToken {
    Command(Rc<str>),
    Sign(char),
    /// A character with no meaning to TeX.
    Literal(char),
    Verbatim(Rc<[Sign]>),
}

pub type TexTokens = Vec<(TexToken, Span)>;

/// The tokens of a text whose first place is `start`.
pub fn tokens(text: &str, start: usize) -> TexTokens {
    let mut out = TexTokens::new();
    let mut at = 0;
    while let Some(c) = text[at..].chars().next() {
        let rest = &text[at..];
        let (token, length) = match c {
            '%' => (None, comment(rest)),
            '\\' => command(rest, start + at, &mut out),
            _ if c.is_whitespace() => {
                let length = rest.len() - rest.trim_start().len();
                let is_paragraph = rest[..length].matches('\n').count() > 1;
                let space = TexToken::Sign(if is_paragraph { ROW } else { ' ' });
                (Some(space), length)
            }
            _ => ((!c.is_control()).then_some(TexToken::Sign(c)), c.len_utf8()),
        };
        out.extend(token.map(|token| (token, Span::new(start + at, start + at + length))));
        at += length;
    }
    out
}

/// A comment takes its line's end and the next line's margin, unless that line is empty.
fn comment(rest: &str) -> usize {
    let Some(end) = rest.find('\n') else { return rest.len() };
    let next = rest[end + 1..].trim_start_matches([' ', '\t']);
    if next.starts_with('\n') { end } else { rest.len() - next.len() }
}

fn command(rest: &str, start: usize, out: &mut TexTokens) -> (Option<TexToken>, usize) {
    let letters = rest[1..].bytes().take_while(u8::is_ascii_alphabetic).count();
    let length = 1 + letters.max(rest[1..].chars().next().map_or(0, char::len_utf8));
    let name = &rest[1..length];
    let after = &rest[length..];

    if name == "begin"
        && let Some(kind) = VERBATIM.iter().find(|kind| {
            let named = after.strip_prefix('{').and_then(|it| it.strip_prefix(**kind));
            named.is_some_and(|it| it.starts_with('}'))
        })
    {
        let closer = format!(r"\end{{{kind}}}");
        let end = rest.find(&closer).unwrap_or(rest.len());
        let first = rest[..end].find('\n').map_or(end, |at| at + 1);
        let block = || TexToken::Verbatim(placed(&rest[first..end], start + first).into());
        return ((*kind != "comment").then(block), (end + closer.len()).min(rest.len()));
    }
    if matches!(name, "verb" | "lstinline")
        && let Some(opener) = after.chars().next().filter(|c| c.is_ascii_punctuation())
    {
        let closer = if opener == '{' { '}' } else { opener };
        let end = after[1..].find([closer, '\n']).unwrap_or(after.len() - 1);
        let signs = placed(&after[1..end + 1], start + length + 1);
        let signs = signs.into_iter().filter(|sign| !sign.0.is_control());
        out.extend(signs.map(|(c, span)| (TexToken::Literal(c), span)));
        return (None, (length + end + 2).min(rest.len()));
    }
    (Some(TexToken::Command(name.into())), length)
}

/// The characters of some tokens, for a name or a number.
pub fn spelling(tokens: &[(TexToken, Span)]) -> String {
    let sign = |(token, _): &(TexToken, Span)| match token {
        TexToken::Sign(c) => Some(*c),
        _ => None,
    };
    tokens.iter().filter_map(sign).collect::<String>().trim().to_string()
}

/// The tokens that are still to be read, the next one last.
pub struct TexInput {
    pub waiting: TexTokens,
    /// How many were taken since the reader last paid for them.
    pub taken: usize,
}

impl TexInput {
    pub fn new(mut tokens: TexTokens) -> TexInput {
        tokens.reverse();
        TexInput { waiting: tokens, taken: 0 }
    }

    pub fn take(&mut self) -> Option<(TexToken, Span)> {
        self.taken += 1;
        self.waiting.pop()
    }

    pub fn put_back(&mut self, tokens: TexTokens) {
        self.waiting.extend(tokens.into_iter().rev());
    }

    /// The next token that is not a space, and how many there are up to it.
    fn ahead(&self) -> Option<(usize, &TexToken)> {
        let tokens = self.waiting.iter().rev().map(|(token, _)| token).take(8);
        tokens.enumerate().find(|(_, token)| **token != TexToken::Sign(' '))
    }

    pub fn peek(&self) -> Option<&TexToken> {
        self.ahead().map(|(_, token)| token)
    }

    /// Takes a character, and the spaces before it, if it is next.
    pub fn eat(&mut self, c: char) -> bool {
        let found = self.ahead().filter(|(_, token)| **token == TexToken::Sign(c));
        let Some((spaces, _)) = found else { return false };
        self.waiting.truncate(self.waiting.len() - spaces - 1);
        true
    }

    /// The tokens before the next `end` that is outside braces, which is taken too.
    pub fn until(&mut self, end: &TexToken) -> TexTokens {
        let mut found = TexTokens::new();
        let mut depth = 0usize;
        while let Some(token) = self.take() {
            match token.0 {
                _ if depth == 0 && token.0 == *end => break,
                TexToken::Sign('{') => depth += 1,
                TexToken::Sign('}') => depth = depth.saturating_sub(1),
                _ => {}
            }
            found.push(token);
        }
        found
    }

    pub fn argument(&mut self) -> TexTokens {
        while self.waiting.pop_if(|last| matches!(last.0, TexToken::Sign(' ' | ROW))).is_some() {}
        if self.eat('{') {
            return self.until(&TexToken::Sign('}'));
        }
        self.take().into_iter().collect()
    }

    pub fn optional(&mut self) -> Option<TexTokens> {
        self.eat('[').then(|| self.until(&TexToken::Sign(']')))
    }

    /// Passes over a star, the optional arguments and so many others.
    pub fn skip(&mut self, arguments: usize) {
        self.eat('*');
        while self.optional().is_some() {}
        for _ in 0..arguments {
            self.argument();
        }
    }

    /// Passes over a length such as `-3pt`, in brackets or not. Anything else in brackets stays.
    pub fn skip_length(&mut self, is_bracketed: bool) {
        let next: String = spelling(&self.waiting[self.waiting.len().saturating_sub(12)..]);
        let next: String = next.chars().rev().collect();
        let Some(number) = next.strip_prefix(if is_bracketed { "[" } else { "" }) else { return };
        let unit = number.trim_start_matches(|c: char| c.is_ascii_digit() || "-=. ".contains(c));
        let units = ["pt", "em", "ex", "mm", "cm", "mu", "in"];
        if unit.len() < number.len() && units.iter().any(|own| unit.starts_with(own)) {
            self.waiting.pop_if(|last| last.0 == TexToken::Sign(' '));
            let length = next.len() - unit.len() + 2 + usize::from(is_bracketed);
            self.waiting.truncate(self.waiting.len().saturating_sub(length));
        }
    }
}
