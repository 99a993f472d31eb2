//! An interpreter's output as tokens, so that its spacing and colours don't matter.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutputTokenKind {
    /// With `-` for any minus sign.
    Int,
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
}

/// The symbols that a prompt or a label ends in.
pub const PROMPT_ENDS: [&str; 7] = [">", "=", ":", "=>", "$", "⟹", "⇒"];

impl OutputToken {
    pub fn is(&self, symbol: &str) -> bool {
        self.kind == OutputTokenKind::Symbol && self.text == symbol
    }
}

/// Whether an answer may start at a token: at the start of its line, or after a prompt.
pub fn may_start(tokens: &[OutputToken], at: usize) -> bool {
    starts_line(tokens, at) || PROMPT_ENDS.iter().any(|end| tokens[at - 1].is(end))
}

/// Whether a token is the first of its line, or past the last.
pub fn starts_line(tokens: &[OutputToken], at: usize) -> bool {
    at == 0 || tokens.get(at).is_none_or(|token| token.line != tokens[at - 1].line)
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
    for (line, mut rest) in text.lines().enumerate() {
        while let Some((kind, text, after)) = next(rest.trim_start()) {
            tokens.push(OutputToken { kind, text, line });
            rest = after;
        }
    }
    tokens
}

fn next(text: &str) -> Option<(OutputTokenKind, String, &str)> {
    let first = text.chars().next()?;
    let after = &text[first.len_utf8()..];
    let run = |text: &str, holds: fn(char) -> bool| text.find(|c| !holds(c)).unwrap_or(text.len());
    let (kind, length) = match first {
        '-' | '~' | '−' if after.starts_with(|c: char| c.is_ascii_digit()) => {
            let (digits, rest) = after.split_at(run(after, |c| c.is_ascii_digit()));
            return Some((OutputTokenKind::Int, format!("-{digits}"), rest));
        }
        '"' | '\'' if let Some((inside, rest)) = after.split_once(first) => {
            return Some((OutputTokenKind::Text, unescape(inside), rest));
        }
        '0'..='9' => (OutputTokenKind::Int, run(text, |c| c.is_ascii_digit())),
        '#' if after.starts_with('<') => {
            (OutputTokenKind::Word, text.find('>').map_or(text.len(), |end| end + 1))
        }
        _ if first.is_alphabetic() || "_#".contains(first) => (
            OutputTokenKind::Word,
            first.len_utf8() + run(after, |c| c.is_alphanumeric() || "_'".contains(c)),
        ),
        _ if [":=", "->", "=>"].iter().any(|symbol| text.starts_with(symbol)) => {
            (OutputTokenKind::Symbol, 2)
        }
        _ => (OutputTokenKind::Symbol, first.len_utf8()),
    };
    Some((kind, text[..length].to_string(), &text[length..]))
}

/// Undoes the decimal escapes with which Haskell and ML write letters outside ASCII.
fn unescape(text: &str) -> String {
    let mut parts = text.split('\\');
    let start = parts.next().unwrap_or("").to_string();
    parts.fold(start, |mut out, part| {
        let (code, rest) =
            part.split_at(part.find(|c: char| !c.is_ascii_digit()).unwrap_or(part.len()));
        out.extend(code.parse().ok().and_then(char::from_u32));
        out + if code.is_empty() { rest.trim_start_matches('&') } else { rest }
    })
}
