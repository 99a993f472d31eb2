//! How each format sets rows and figures. What a user wrote is always escaped here, and nowhere else.

pub mod glyphs;
mod html;
mod latex;
mod text;
mod typst;

pub use self::html::escaped;
use super::figure::Figure;
use super::line::{Line, Style, StyledToken};
use super::{Format, RenderOptions};
use crate::syntax::Class;

/// A line, and the column at which it starts.
pub type PlacedLine = (usize, Line);

pub trait Setter {
    fn open(&self, title: &str) -> String;
    fn close(&self) -> &'static str;
    fn gap(&self) -> &'static str;
    fn heading(&self, lines: &[Line]) -> String;
    /// Cells from left to right.
    fn row(&self, cells: &[PlacedLine]) -> String;
    /// Figures side by side, under a name if they are a part of a tree.
    fn figures(&self, name: Option<&str>, figures: &[Figure]) -> String;

    /// What goes before a fold's summary, between that and its body, and after both.
    fn fold(&self, _is_open: bool) -> Option<[&'static str; 3]> {
        None
    }

    /// Whether its reader sees standard error too.
    fn is_terminal(&self) -> bool {
        false
    }
}

pub fn setter(options: &RenderOptions) -> Box<dyn Setter + '_> {
    match options.format {
        Format::Latex => Box::new(latex::Latex(options)),
        Format::Typst => Box::new(typst::Typst(options)),
        Format::Html => Box::new(html::Html(options)),
        Format::Text | Format::Dot | Format::Json | Format::Outline | Format::Braces => {
            Box::new(text::PlainText(options))
        }
    }
}

/// Each cell with the columns up to the next, if there is one, after an empty cell for the margin.
fn spans(cells: &[PlacedLine]) -> impl Iterator<Item = (Option<usize>, &Line)> {
    static NOTHING: Line = Line(Vec::new());
    let margin =
        cells.first().filter(|(start, _)| *start > 0).map(|(start, _)| (Some(*start), &NOTHING));
    let own = cells.iter().enumerate().map(|(at, (start, line))| {
        (cells.get(at + 1).map(|(next, _)| next.saturating_sub(*start)), line)
    });
    margin.into_iter().chain(own)
}

/// A line in markup, where `run` sets text of one style and `mark` what is marked.
fn markup(
    line: &Line,
    space: &str,
    run: impl Fn(&str, Style) -> String,
    mark: impl Fn(String) -> String,
) -> String {
    let look = |token: &StyledToken| match token.style {
        Style::Code(Class::Symbol | Class::Name | Class::Number) => Style::Code(Class::Name),
        style => style,
    };
    let is_alone = |token: &StyledToken| {
        matches!(token.style, Style::Code(Class::Meta | Class::Abbreviation) | Style::Part(_))
    };
    let mut out = String::new();
    for (spaced, stretch) in line.stretches() {
        let mut set = String::new();
        for (at, tokens) in stretch.chunk_by(|a, b| look(a) == look(b) && !is_alone(a)).enumerate()
        {
            set += if at > 0 && tokens[0].space { space } else { "" };
            let words =
                tokens.iter().flat_map(|token| [if token.space { " " } else { "" }, &token.text]);
            set += &run(&words.skip(1).collect::<String>(), look(&tokens[0]));
        }
        out += if spaced { space } else { "" };
        out += &if stretch[0].marked { mark(set) } else { set };
    }
    out
}

/// A metavariable or an abbreviation as its letters, its subscript, its primes, and whether it is a sequence.
fn decorated(name: &str) -> (&str, &str, usize, bool) {
    let bare = name.trim_end_matches("...");
    let unprimed = bare.trim_end_matches('\'');
    let digits =
        || unprimed.split_at(unprimed.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let (stem, subscript) =
        unprimed.split_once('_').filter(|(_, after)| !after.is_empty()).unwrap_or_else(digits);
    (stem, subscript, bare.len() - unprimed.len(), bare.len() < name.len())
}

/// A character that is safe to show: a control could move a terminal's cursor.
pub fn visible(c: char) -> char {
    if c.is_control() { char::REPLACEMENT_CHARACTER } else { c }
}
