//! Which dialect a `.lis` file is in.

use super::Dialect;
use crate::source::nearest;
use crate::syntax::typography::{is_dash, is_invisible, plain, plain_letter};

/// The dialect that most of the text's tokens speak for. In a tie, the first to speak wins.
pub fn detect(text: &str) -> Dialect {
    let unstyled: Option<String> =
        (!text.is_ascii()).then(|| text.chars().map(plain_letter).collect());
    let text = unstyled.as_deref().unwrap_or(text);

    // A slip in the first word is best explained by the dialect that has the word.
    let is_program = |word: &str| word == "program" || nearest(word, ["program"]).is_some();
    let mut opening = Tokens { rest: text, dash_comments: true };
    if opening.next().is_some_and(is_program) && opening.next() == Some("{") {
        return Dialect::Unlp;
    }
    let mut tokens = Tokens { rest: text, dash_comments: false }.peekable();
    let mut lead = 0;
    let mut first = None;
    let mut only_fits_old = false;
    let mut starts_command = true;
    while let Some(token) = tokens.next() {
        let is_name = token.starts_with(is_letter) && !matches!(token, "if" | "while" | "repeat");
        let vote = match token {
            _ if starts_command && is_name && tokens.next_if_eq(&"=").is_some() => {
                Some(Dialect::Unr)
            }
            ":=" | "≔" | "then" | "do" => Some(Dialect::Unr18),
            "{" | "==" => Some(Dialect::Unr),
            _ => None,
        };
        lead += vote.map_or(0, |dialect| if dialect == Dialect::Unr { 1 } else { -1 });
        first = first.or(vote);
        only_fits_old |= matches!(token, "=" | "~" | "&" | "|");
        starts_command = matches!(token, ";" | "{" | "then" | "else" | "do" | "repeat")
            || (starts_command && token == "(");
    }
    match lead {
        1.. => Dialect::Unr,
        0 => first.unwrap_or(if only_fits_old { Dialect::Unr18 } else { Dialect::Unr }),
        _ => Dialect::Unr18,
    }
}

fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || plain(c) == '\''
}

/// Words and symbols, without comments. It reads any text, since the dialect decides what is an error.
struct Tokens<'a> {
    rest: &'a str,
    dash_comments: bool,
}

impl Tokens<'_> {
    fn starts_with(&self, symbol: &str) -> bool {
        self.rest.chars().map(plain).take(symbol.len()).eq(symbol.chars())
    }

    fn advance(&mut self, characters: usize) {
        let mut rest = self.rest.chars();
        rest.nth(characters - 1);
        self.rest = rest.as_str();
    }

    fn skip_block_comment(&mut self) {
        let mut depth = 0;
        while !self.rest.is_empty() {
            let change = i32::from(self.starts_with("/*")) - i32::from(self.starts_with("*/"));
            self.advance(if change == 0 { 1 } else { 2 });
            depth += change;
            if depth == 0 {
                break;
            }
        }
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        loop {
            self.rest =
                self.rest.trim_start_matches(|c: char| c.is_whitespace() || is_invisible(c));
            let dashes =
                self.dash_comments && (self.starts_with("--") || self.rest.starts_with(is_dash));
            if dashes || self.starts_with("//") {
                self.rest = self.rest.split_once('\n').map_or("", |(_, rest)| rest);
            } else if self.starts_with("/*") {
                self.skip_block_comment();
            } else {
                break;
            }
        }
        let first = self.rest.chars().next()?;
        let length = match self.rest.get(..2) {
            _ if is_letter(first) => self.rest.find(|c| !is_letter(c)).unwrap_or(self.rest.len()),
            Some(":=" | "==" | "!=" | "<=" | ">=" | "&&" | "||") => 2,
            _ => first.len_utf8(),
        };
        let (token, rest) = self.rest.split_at(length);
        self.rest = rest;
        Some(token)
    }
}

#[cfg(test)]
mod tests {
    use super::Dialect::*;
    use super::*;

    #[test]
    fn tokens_decide_and_comments_do_not() {
        for (text, dialect) in [
            ("-- x = 1\nprogram\n-- here\n{ x := 1 }", Unlp),
            ("– pasted\nprogram{}", Unlp),
            ("program = 1", Unr),
            ("program := 1", Unr18),
            ("// x := 1; y := 2\n/* then /* do */ := */ x = 1", Unr),
            ("/* { == } */ // x = 1\nx := 1", Unr18),
            ("if x = 1 then skip end", Unr18),
            ("(x = 1; y = 2)", Unr),
            ("do = 1; then = 2", Unr),
            ("repeat skip until 1 = 1 end", Unr18),
            ("repeat skip until 1 != 2 && true", Unr),
            ("", Unr),
        ] {
            assert_eq!(detect(text), dialect, "{text}");
        }
    }

    #[test]
    fn one_stray_token_does_not_change_the_dialect() {
        assert_eq!(detect("x = 1; y := 2; z := 3"), Unr18);
        assert_eq!(detect("x := 1; y = 2; z = 3"), Unr);
        assert_eq!(detect("x := 1; y = 2"), Unr18);
        assert_eq!(detect("if x == 1 then y := 1 end"), Unr18);
        assert_eq!(detect("x = 1; while x > 0 do x = x - 1 }"), Unr);
    }
}
