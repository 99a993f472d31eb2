//! What paper has for each character, and how wide that is.

use unicode_normalization::UnicodeNormalization;

use crate::render::line::Style;
use crate::syntax::Class;
use crate::syntax::symbols::typeset;

/// Letters that every text font of LaTeX has.
#[rustfmt::skip]
const LETTERS: &[(char, &str)] = &[
    ('ß', "ss"), ('æ', "ae"), ('Æ', "AE"), ('œ', "oe"), ('Œ', "OE"), ('ø', "o"), ('Ø', "O"), ('ł', "l"), ('Ł', "L"),
    ('ı', "i"), ('¿', "textquestiondown"), ('¡', "textexclamdown"), ('ª', "textordfeminine"), ('º', "textordmasculine"),
];

/// Combining marks, and the accents that set them.
#[rustfmt::skip]
const ACCENTS: &[(char, char)] = &[
    ('\u{300}', '`'), ('\u{301}', '\''), ('\u{302}', '^'), ('\u{303}', '~'), ('\u{304}', '='), ('\u{306}', 'u'),
    ('\u{307}', '.'), ('\u{308}', '"'), ('\u{30a}', 'r'), ('\u{30b}', 'H'), ('\u{30c}', 'v'), ('\u{327}', 'c'),
];

/// The width of a character that pdfLaTeX has no font for, and shows by its number.
const UNKNOWN_TENTHS: usize = 40;

/// The LaTeX of a mathematical symbol.
pub fn symbol(c: char) -> Option<&'static str> {
    typeset(c).map(|(latex, _)| latex)
}

/// The LaTeX of a Latin letter that is not ASCII.
pub fn letter(c: char) -> Option<String> {
    if let Some((_, name)) = LETTERS.iter().find(|(own, _)| *own == c) {
        return Some(format!("\\{name}{{}}"));
    }
    let [base, mark] = c.nfd().collect::<Vec<_>>()[..] else { return None };
    let (_, accent) = ACCENTS.iter().find(|(own, _)| *own == mark)?;
    base.is_ascii_alphabetic().then(|| format!("\\{accent}{{{base}}}"))
}

/// The room that a character is given, in tenths of a typewriter letter.
pub fn tenths(c: char, style: Style) -> usize {
    // The widths of `M` and `W`, of other capitals and `m` and `w`, of other letters, and of all else.
    let [widest, wide, plain, narrow] = match style {
        Style::Code(Class::Meta | Class::Abbreviation) => [21, 17, 11, 8],
        Style::Code(_) => [10; 4],
        Style::Rule | Style::Part(_) => [16, 12, 9, 8],
        Style::Note => [20, 16, 10, 10],
    };
    match c {
        'M' | 'W' => widest,
        'A'..='Z' | 'm' | 'w' => wide,
        'a'..='z' => plain,
        ' '..='~' => narrow,
        _ => match typeset(c) {
            Some((_, tenths)) => tenths,
            None if letter(c).is_none() => UNKNOWN_TENTHS,
            None => wide,
        },
    }
}
