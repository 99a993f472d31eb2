//! Lines of styled tokens: how wide they are, and where they break.

use unicode_width::UnicodeWidthChar;

use super::RenderOptions;
use super::format::glyphs;
use crate::syntax::{Class, Printed, ascii};

/// How far the later lines of a broken one are indented.
pub const HANG: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Code(Class),
    /// The name of a rule.
    Rule,
    /// The name of the part of a split tree that has this index.
    Part(usize),
    /// Words that are no part of the language.
    Note,
}

pub const SYMBOL: Style = Style::Code(Class::Symbol);

#[derive(Clone, Debug, PartialEq)]
pub struct StyledToken {
    pub text: String,
    pub style: Style,
    /// A space goes before it.
    pub space: bool,
    /// Lines break at shallow spaces first.
    pub depth: usize,
    pub marked: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Line(pub Vec<StyledToken>);

impl From<Printed> for Line {
    fn from(printed: Printed) -> Line {
        let tokens = printed.pieces.into_iter().map(|piece| StyledToken {
            text: piece.text,
            style: Style::Code(piece.class),
            space: piece.space,
            depth: piece.depth,
            marked: piece.marked,
        });
        Line(tokens.collect())
    }
}

impl Line {
    pub fn of(text: &str, style: Style) -> Line {
        Line::default().with(text, style)
    }

    /// A token for each word of a text.
    pub fn words(text: &str, style: Style) -> Line {
        text.split_whitespace().fold(Line::default(), |line, word| line.with(word, style))
    }

    /// This line, a space, and one more token.
    pub fn with(mut self, text: &str, style: Style) -> Line {
        let space = !self.0.is_empty();
        self.0.push(StyledToken { text: text.to_string(), style, space, depth: 0, marked: false });
        self
    }

    /// This line, a space, and another.
    pub fn then(mut self, mut other: Line) -> Line {
        if let Some(first) = other.0.first_mut() {
            first.space = !self.0.is_empty();
        }
        self.0.append(&mut other.0);
        self
    }

    pub fn text(&self) -> String {
        self.0.iter().flat_map(|token| [if token.space { " " } else { "" }, &token.text]).collect()
    }

    /// The longest stretches that are all marked or all not, each with whether a space goes before it.
    pub fn stretches(&self) -> impl Iterator<Item = (bool, &[StyledToken])> {
        self.0.chunk_by(|a, b| a.marked == b.marked).map(|stretch| (stretch[0].space, stretch))
    }
}

/// A symbol or a name of the language, in ASCII if that is asked for.
pub fn spelled(text: &str, options: &RenderOptions) -> String {
    if options.ascii { ascii(text) } else { text.to_string() }
}

/// How many columns text takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Screen,
    /// In typewriter letters, with room for mathematical symbols and proportional type.
    Paper,
}

impl Measure {
    fn tenths(self, c: char, style: Style) -> usize {
        match self {
            Measure::Screen => 10 * c.width().unwrap_or(1),
            Measure::Paper => glyphs::tenths(c, style),
        }
    }

    /// The width of a token without its space, in tenths of a column.
    fn exactly(self, token: &StyledToken) -> usize {
        token.text.chars().map(|c| self.tenths(c, token.style)).sum()
    }

    pub fn line(self, line: &Line) -> usize {
        line.0
            .iter()
            .map(|token| self.exactly(token) + 10 * usize::from(token.space))
            .sum::<usize>()
            .div_ceil(10)
    }

    pub fn widest(self, lines: &[Line]) -> usize {
        lines.iter().map(|line| self.line(line)).max().unwrap_or(0)
    }

    /// Breaks a line so that it fits `width` when all but its first are indented by [`HANG`].
    pub fn wrap(self, line: Line, width: usize) -> Vec<Line> {
        if self.line(&line) <= width {
            return vec![line];
        }
        let narrow = width.saturating_sub(HANG);
        self.wrap_between(
            Line(line.0.into_iter().flat_map(|token| self.split(token, narrow)).collect()),
            width,
        )
    }

    /// Like [`Measure::wrap`], but a token that is too long stays whole.
    pub fn wrap_between(self, line: Line, width: usize) -> Vec<Line> {
        let mut lines = Vec::new();
        let mut rest = &line.0[..];
        while !rest.is_empty() {
            let room = if lines.is_empty() { width } else { width.saturating_sub(HANG) };
            let (taken, left) = rest.split_at(self.best_break(rest, room));
            let mut taken = taken.to_vec();
            taken[0].space = false;
            lines.push(Line(taken));
            rest = left;
        }
        lines
    }

    /// How many tokens go on a line: up to the shallowest space in its last third, if it has one there.
    fn best_break(self, tokens: &[StyledToken], room: usize) -> usize {
        let mut used = self.exactly(&tokens[0]);
        let mut best = None;
        let room = 10 * room;
        for (at, token) in tokens.iter().enumerate().skip(1) {
            let is_early = used * 3 < room * 2;
            let cost =
                (used * 3 < room, !token.space, is_early, if is_early { 0 } else { token.depth });
            if best.is_none_or(|(least, _)| cost <= least) {
                best = Some((cost, at));
            }
            used += self.exactly(token) + 10 * usize::from(token.space);
            if used > room {
                return best.map_or(at, |(_, at)| at);
            }
        }
        tokens.len()
    }

    /// A token in pieces no wider than `width`.
    pub fn split(self, token: StyledToken, width: usize) -> Vec<StyledToken> {
        let blank = |space| StyledToken { text: String::new(), space, ..token };
        let mut pieces = Vec::new();
        let mut piece = blank(token.space);
        let mut used = 0;
        for c in token.text.chars() {
            let tenths = self.tenths(c, token.style);
            if used > 0 && used + tenths > 10 * width {
                pieces.push(std::mem::replace(&mut piece, blank(false)));
                used = 0;
            }
            piece.text.push(c);
            used += tenths;
        }
        pieces.push(piece);
        pieces
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wrapped(line: Line, width: usize) -> Vec<String> {
        Measure::Screen.wrap(line, width).iter().map(Line::text).collect()
    }

    #[test]
    fn a_line_breaks_at_its_shallowest_late_space() {
        let mut line = Line::words("aa bb cc dd ee ff", Style::Note);
        line.0.iter_mut().zip([0, 0, 5, 1, 5, 5]).for_each(|(token, depth)| token.depth = depth);
        assert_eq!(wrapped(line, 12), ["aa bb cc", "dd ee ff"]);
    }

    #[test]
    fn a_long_token_is_split_by_the_width_of_its_letters() {
        assert_eq!(wrapped(Line::of("変数変数変", Style::Note), 6), ["変数", "変数", "変"]);
    }
}
