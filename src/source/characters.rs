//! Characters that can't be seen, and letters that can't be told apart.

use unicode_normalization::UnicodeNormalization;

use super::Message;

/// Cyrillic and Greek letters that most fonts draw just as the Latin ones below.
const FOREIGN: &str = "аеорсухіјѕԁһАВЕКМНОРСТХУІЈЅοΑΒΕΖΗΙΚΜΝΟΡΤΥΧ";
const LATIN: &str = "aeopcyxijsdhABEKMHOPCTXYIJSoABEZHIKMNOPTYX";

/// Whether a character takes no room: a soft hyphen, a joiner, a mark of direction or of style.
pub fn is_invisible(c: char) -> bool {
    matches!(
        c,
        '\u{ad}'
            | '\u{200b}'..='\u{200f}'
            | '\u{202a}'..='\u{202c}'
            | '\u{2060}'
            | '\u{2066}'..='\u{2069}'
            | '\u{fe00}'..='\u{fe0f}'
            | '\u{feff}'
    )
}

#[inline]
pub fn is_blank(c: char) -> bool {
    c == ' ' || (!c.is_ascii_graphic() && (c.is_whitespace() || is_invisible(c)))
}

/// A character for a message, with its number if it could be taken for another or can't be seen.
pub fn describe(c: char) -> String {
    match c {
        '!'..='~' => format!("`{c}`"),
        _ if c.is_control() => format!("U+{:04X}", c as u32),
        _ => format!("`{c}` (U+{:04X})", c as u32),
    }
}

/// What a name looks like. Names that look alike have the same.
pub fn appearance(name: &str) -> impl Iterator<Item = char> {
    let latin = |c: char| FOREIGN.chars().zip(LATIN.chars()).find(|(foreign, _)| *foreign == c);
    name.nfkc().map(move |c| if c.is_ascii() { c } else { latin(c).map_or(c, |(_, latin)| latin) })
}

/// How two names differ, if they do and yet look alike.
pub fn hidden_difference(name: &str, other: &str) -> Option<Message> {
    if (name.is_ascii() && other.is_ascii()) || !appearance(name).eq(appearance(other)) {
        return None;
    }

    let (found, wanted) = name.chars().zip(other.chars()).find(|(a, b)| a != b)?;
    let numbered = |c: char| format!("`{c}` (U+{:04X})", c as u32);
    Some(msg!(
        "source-look-alike",
        other = other,
        found = numbered(found),
        wanted = numbered(wanted)
    ))
}
