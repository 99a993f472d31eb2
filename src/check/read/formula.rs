//! Plain text that remembers where each character was written.
//!
//! A few control characters keep what typesetting said and plain text cannot.

use std::ops::Range;

use crate::source::Span;

pub type Sign = (char, Span);
pub type Formula = Vec<Sign>;

/// A wide space, or the edge of a table's cell.
pub const GAP: char = '\t';
/// The end of a row or of a paragraph.
pub const ROW: char = '\n';
/// Where mathematics starts or ends inside a line of prose.
pub const EDGE: char = '\u{1}';
/// A change of font, which parts two words but nothing else.
pub const FONT: char = '\u{2}';
/// These enclose what stands over or under an arrow, or in a tag.
pub const LABEL: [char; 2] = ['\u{3}', '\u{4}'];
/// These come before a term with a brace under it, before the name that it is given, and after that.
pub const BRACED: [char; 3] = ['\u{5}', '\u{6}', '\u{7}'];
/// The start of a heading.
pub const SECTION: char = '\u{8}';

/// A longer spelling comes before its start.
const STEP_ARROWS: [&str; 12] =
    ["→→", "->>", "-->", "~~>", "->", "~>", "→", "⇝", "↝", "⟶", "↠", "⟿"];
const OTHER_ARROWS: [&str; 6] = ["⇓", "⇒", "⟹", "↓", "▷", "=>"];

pub fn placed(text: &str, start: usize) -> Formula {
    let sign = |(at, c): (usize, char)| (c, Span::new(start + at, start + at + c.len_utf8()));
    text.char_indices().map(sign).collect()
}

/// A text all of which stands for what is at one place.
pub fn spelled(text: &str, place: Span) -> Formula {
    text.chars().map(|c| (c, place)).collect()
}

pub fn text(signs: &[Sign]) -> String {
    signs.iter().map(|sign| sign.0).collect()
}

/// The least span that covers every sign.
pub fn place(signs: &[Sign]) -> Span {
    let spans = signs.iter().filter(|sign| !is_space(sign.0)).map(|sign| sign.1);
    let cover = |a: Span, b: Span| Span { start: a.start.min(b.start), end: a.end.max(b.end) };
    spans.filter(|span| !span.is_none()).reduce(cover).unwrap_or(Span::NONE)
}

pub fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, EDGE | FONT | SECTION)
}

pub fn trim_by(signs: &[Sign], is_spare: impl Fn(char) -> bool) -> &[Sign] {
    let start = signs.iter().position(|sign| !is_spare(sign.0)).unwrap_or(signs.len());
    let end = signs.iter().rposition(|sign| !is_spare(sign.0)).map_or(start, |last| last + 1);
    &signs[start..end]
}

pub fn trim(signs: &[Sign]) -> &[Sign] {
    trim_by(signs, is_space)
}

pub fn starts_with(signs: &[Sign], start: &str) -> bool {
    let mut signs = signs.iter();
    start.chars().all(|c| signs.next().is_some_and(|sign| sign.0 == c))
}

/// The text as the parser gets it: single spaces, and no control characters.
pub fn plain(signs: &[Sign]) -> Formula {
    let mut out = Formula::new();
    let mut font_changed = false;
    for &(c, span) in signs {
        let last = out.last().map_or(' ', |sign| sign.0);
        match c {
            FONT | EDGE => font_changed = true,
            _ if c.is_whitespace() => out.extend((last != ' ').then_some((' ', span))),
            _ if c.is_control() => {}
            _ => {
                if std::mem::take(&mut font_changed) && last.is_alphabetic() && c.is_alphabetic() {
                    out.push((' ', span));
                }
                out.push((c, span));
            }
        }
    }
    out.pop_if(|sign| sign.0 == ' ');
    out
}

/// Without the stop or the comma of the sentence that it is in.
pub fn unpunctuated(signs: &[Sign]) -> &[Sign] {
    let mut signs = trim(signs);
    if let [rest @ .., (before, _), ('.' | ',', _)] = signs
        && *before != '.'
    {
        signs = &signs[..=rest.len()];
    }
    trim(signs)
}

/// The text without its labels, and the labels with commas between them.
pub fn unlabelled(signs: &[Sign]) -> (Formula, Formula) {
    let mut bare = Formula::new();
    let mut labels = Formula::new();
    let mut depth = 0usize;
    for &sign in signs {
        if sign.0 == LABEL[0] {
            labels.extend((depth == 0 && !labels.is_empty()).then_some((',', sign.1)));
            depth += 1;
        } else if sign.0 == LABEL[1] {
            depth = depth.saturating_sub(1);
        } else if depth > 0 {
            labels.push(sign);
        } else {
            bare.push(sign);
        }
    }
    (bare, labels)
}

/// By how much a character changes the number of open brackets.
pub fn nesting(c: char) -> isize {
    match c {
        '(' | '[' | '{' | '⟨' | '〈' => 1,
        ')' | ']' | '}' | '⟩' | '〉' => -1,
        _ => 0,
    }
}

/// Whether more must follow: a bracket is open, or it ends in an arrow.
pub fn is_cut_short(signs: &[Sign]) -> bool {
    let last = trim(signs).last().map_or(' ', |sign| sign.0);
    signs.iter().map(|sign| nesting(sign.0)).sum::<isize>() > 0 || is_arrow(last) || last == '⊢'
}

pub fn is_arrow(c: char) -> bool {
    STEP_ARROWS.iter().chain(&OTHER_ARROWS).any(|arrow| arrow.chars().eq([c]))
}

/// The length of the step's arrow that a text starts with.
pub fn step_arrow(signs: &[Sign]) -> Option<usize> {
    STEP_ARROWS.iter().find(|arrow| starts_with(signs, arrow)).map(|arrow| arrow.chars().count())
}

/// Whether a text has a turnstile, or an arrow with something on either side.
pub fn is_judgement(signs: &[Sign]) -> bool {
    let text = text(trim_by(signs, |c| is_space(c) || c.is_control() || "()[]".contains(c)));
    let is_inside = |arrow: &&str| {
        text.match_indices(arrow).any(|(at, _)| at > 0 && at + arrow.len() < text.len())
    };
    text.contains('⊢')
        || text.contains("|-")
        || STEP_ARROWS.iter().chain(&OTHER_ARROWS).any(is_inside)
}

pub fn is_in_word(c: char) -> bool {
    (c.is_alphanumeric() && c != 'λ') || matches!(c, '_' | '\'' | '′' | '’')
}

pub fn words(signs: &[Sign]) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    signs.chunk_by(|a, b| is_in_word(a.0) == is_in_word(b.0)).filter_map(move |run| {
        end += run.len();
        is_in_word(run[0].0).then(|| end - run.len()..end)
    })
}
