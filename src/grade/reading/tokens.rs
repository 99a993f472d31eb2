//! An interpreter's output as tokens, so that its spacing and colours don't matter.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutputTokenKind {
    /// With `-` for any minus sign, and with no fraction if that is zero.
    Number,
    Word,
    /// What stood between quotes.
    Text,
    Symbol,
}

#[derive(Clone, Debug)]
pub struct OutputToken {
    pub kind: OutputTokenKind,
    pub text: String,
    /// From 0.
    pub line: usize,
    /// Its bytes in the whole text.
    pub range: Range<usize>,
}

impl OutputToken {
    pub fn is(&self, symbol: &str) -> bool {
        self.kind == OutputTokenKind::Symbol && self.text == symbol
    }

    pub fn is_word(&self) -> bool {
        self.kind == OutputTokenKind::Word
    }

    pub fn is_number(&self) -> bool {
        self.kind == OutputTokenKind::Number
    }

    pub fn is_parenthesis(&self) -> bool {
        self.is("(") || self.is(")")
    }

    /// How it changes the depth of brackets.
    pub fn nesting(&self) -> isize {
        match (self.kind, self.text.as_str()) {
            (OutputTokenKind::Symbol, "(" | "[" | "{" | "⟨") => 1,
            (OutputTokenKind::Symbol, ")" | "]" | "}" | "⟩") => -1,
            _ => 0,
        }
    }
}

/// Text without a terminal's escape codes and control characters, and with `\n` line ends.
pub fn plain(text: &str) -> String {
    let mut out = String::new();
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        match c {
            '\x1b' if chars.next_if_eq(&'[').is_some() => {
                _ = chars.find(|c| c.is_ascii_alphabetic())
            }
            '\r' if chars.peek() != Some(&'\n') => out.push('\n'),
            '\n' => out.push(c),
            '\t' => out.push(' '),
            '\u{feff}' | '\u{fffe}' | '\u{ffff}' => {}
            _ => out.extend(Some(c).filter(|c| !c.is_control())),
        }
    }
    out
}

pub fn tokens(text: &str) -> Vec<OutputToken> {
    let mut tokens = Vec::new();
    let mut end = 0;
    for (line, whole) in text.split_inclusive('\n').enumerate() {
        end += whole.len();
        let mut rest = whole.trim_start();
        while let Some((kind, text, length)) = next(rest) {
            let start = end - rest.len();
            tokens.push(OutputToken { kind, text, line, range: start..start + length });
            rest = rest[length..].trim_start();
        }
    }
    tokens
}

/// The words of a text, those between quotes too.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    let pieces = text.split(|c: char| !c.is_alphanumeric() && c != '_');
    pieces.filter(|piece| piece.starts_with(char::is_alphabetic))
}

/// The first token's kind, text and length.
fn next(text: &str) -> Option<(OutputTokenKind, String, usize)> {
    let first = text.chars().next()?;
    let after = &text[first.len_utf8()..];
    let (kind, length) = match first {
        '-' | '~' | '−' if after.starts_with(|c: char| c.is_ascii_digit()) => {
            let (digits, length) = number(after);
            let sign = if digits == "0" { "" } else { "-" };
            return Some((
                OutputTokenKind::Number,
                format!("{sign}{digits}"),
                first.len_utf8() + length,
            ));
        }
        '0'..='9' => {
            let (digits, length) = number(text);
            return Some((OutputTokenKind::Number, digits, length));
        }
        '"' | '\'' if let Some((inside, _)) = after.split_once(first) => {
            return Some((OutputTokenKind::Text, unescape(inside), inside.len() + 2));
        }
        _ if first.is_alphabetic()
            || first == '_'
            || (first == '#' && after.starts_with(char::is_alphabetic)) =>
        {
            (
                OutputTokenKind::Word,
                first.len_utf8() + run(after, |c| c.is_alphanumeric() || "_'".contains(c)),
            )
        }
        _ if text.starts_with("...") => (OutputTokenKind::Symbol, 3),
        _ if [":=", "->", "=>"].iter().any(|symbol| text.starts_with(symbol)) => {
            (OutputTokenKind::Symbol, 2)
        }
        _ => (OutputTokenKind::Symbol, first.len_utf8()),
    };
    Some((kind, text[..length].to_string(), length))
}

fn run(text: &str, holds: fn(char) -> bool) -> usize {
    text.find(|c| !holds(c)).unwrap_or(text.len())
}

/// A number and its length. Some interpreters compute in floating point, so `4.0` and `4.0e7` are integers.
fn number(text: &str) -> (String, usize) {
    let digits = |from: usize| from + run(&text[from..], |c| c.is_ascii_digit());
    let part = |at: usize, marks: &[&str]| {
        let mark = marks.iter().find(|mark| text[at..].starts_with(*mark));
        mark.map(|mark| at + mark.len()).filter(|&from| digits(from) > from).map(digits)
    };
    let whole = digits(0);
    let Some(fraction) = part(whole, &["."]) else { return (text[..whole].to_string(), whole) };

    let length = part(fraction, &["e+", "e-", "e", "E"]).unwrap_or(fraction);
    if length == fraction && text[whole + 1..length].bytes().all(|digit| digit == b'0') {
        return (text[..whole].to_string(), length);
    }
    let integer = text[..length].parse::<f64>().ok().filter(|value| value.fract() == 0.0);
    (integer.map_or(text[..length].to_string(), |value| format!("{value:.0}")), length)
}

/// Undoes the escapes with which Haskell and ML write line ends and letters outside ASCII.
fn unescape(text: &str) -> String {
    let text = text.replace("\\n", " ");
    let mut parts = text.split('\\');
    let start = parts.next().unwrap_or("").to_string();
    parts.fold(start, |mut out, part| {
        let (code, rest) = part.split_at(run(part, |c| c.is_ascii_digit()));
        out.extend(code.parse().ok().and_then(char::from_u32));
        out + if code.is_empty() { rest.trim_start_matches('&') } else { rest }
    })
}
