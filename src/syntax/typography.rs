//! The many spellings of one symbol: what PDFs and word processors make of ASCII, and ASCII for
//! what the blackboard has.

use unicode_normalization::UnicodeNormalization;

pub use crate::source::characters::is_invisible;

/// The ASCII character that a typographic one stands for, wherever it is.
pub fn plain(c: char) -> char {
    if c.is_ascii() {
        return c;
    }
    match c {
        '−' | '‐' | '‑' | '‒' | '–' | '—' | '―' => '-',
        '×' | '∗' | '⋆' => '*',
        '÷' | '∕' | '⁄' => '/',
        '’' | '‘' | '′' | '´' | 'ʼ' => '\'',
        '∼' | '˜' => '~',
        '∣' | '│' => '|',
        '∖' => '\\',
        '∶' => ':',
        '\u{37e}' => ';',
        '！'..='～' => char::from_u32(c as u32 - 0xfee0).unwrap_or(c),
        c => c,
    }
}

/// Whether a word processor makes this character out of `-` and out of `--` alike.
pub fn is_dash(c: char) -> bool {
    matches!(c, '–' | '—' | '―')
}

/// The letter under a mathematical italic, bold, sans-serif or typewriter one, as PDFs have them.
///
/// Script, Fraktur and double-struck letters stay, since `𝔹` is meant to differ from `B`.
pub fn plain_letter(c: char) -> char {
    match c {
        'ℎ' | '\u{1d400}'..='\u{1d49b}' | '\u{1d5a0}'..='\u{1d7d7}' | '\u{1d7e2}'..='\u{1d7ff}' => {
            c.nfkc().next().unwrap_or(c)
        }
        c => c,
    }
}

/// A word without typography, but for the style of its letters.
pub fn styled_word(written: &str) -> String {
    let mut word = String::new();
    for c in written.chars().filter(|&c| !is_invisible(c)) {
        match ligature(c) {
            Some(letters) => word += letters,
            None => word.push(plain(c)),
        }
    }
    word
}

/// A word without any typography.
pub fn plain_word(written: &str) -> String {
    styled_word(written).chars().map(plain_letter).collect()
}

pub fn ligature(c: char) -> Option<&'static str> {
    ["ff", "fi", "fl", "ffi", "ffl", "st", "st"].get((c as usize).checked_sub(0xfb00)?).copied()
}

/// Tokens of programs, with the one character that a typeset page has for each.
const TYPESET: &[(&str, &str)] = &[
    ("<=", "≤"),
    ("<=", "⩽"),
    (">=", "≥"),
    (">=", "⩾"),
    ("!=", "≠"),
    ("/=", "≠"),
    ("<>", "≠"),
    ("->", "→"),
    ("=>", "⇒"),
    (":=", "≔"),
    ("~", "¬"),
    ("!", "¬"),
    ("&", "∧"),
    ("&&", "∧"),
    ("|", "∨"),
    ("||", "∨"),
    ("||", "‖"),
];

/// The symbols of judgements and rules, each with its other spellings. The first is ASCII.
const BLACKBOARD: &[(&str, &[&str])] = &[
    ("⟨", &["<", "〈", "‹"]),
    ("⟩", &[">", "〉", "›"]),
    ("⇓", &["==>", "⟹"]),
    ("⇒", &["=>", "==>", "⟹"]),
    ("⇝", &["~>", "->", "→", "↝", "⟶"]),
    ("→", &["->", "~>", "⇝", "⟶"]),
    ("⇐", &["<=", "<==", "⟸"]),
    ("⊢", &["|-"]),
    ("↦", &["|->", "->", "→"]),
    ("·", &["."]),
    ("≈", &["~="]),
    ("⊥", &["_|_"]),
    ("⊕", &["<+>"]),
    ("≤", &["<="]),
    ("≥", &[">="]),
    ("≠", &["!=", "/=", "<>"]),
    ("∈", &["in"]),
    ("∉", &["notin"]),
    ("∧", &["and", "/\\"]),
    ("∨", &["or", "\\/"]),
    ("¬", &["not"]),
    ("∅", &["{}"]),
];

const GREEK: &[(char, &str)] = &[
    ('α', "alpha"),
    ('β', "beta"),
    ('γ', "gamma"),
    ('δ', "delta"),
    ('ε', "eps"),
    ('μ', "mu"),
    ('λ', "lambda"),
    ('ρ', "rho"),
    ('σ', "sigma"),
    ('τ', "tau"),
    ('Γ', "Gamma"),
    ('Δ', "Delta"),
    ('Σ', "Sigma"),
];

/// Every way to write a token.
pub fn spellings(token: &str) -> impl Iterator<Item = &str> {
    let typeset = TYPESET.iter().filter(move |(ascii, _)| *ascii == token).map(|(_, other)| *other);
    // `{}` is two tokens in many languages, so the empty map is `[]` in ASCII instead.
    let others = BLACKBOARD.iter().filter(move |(symbol, _)| *symbol == token && token != "∅");
    std::iter::once(token)
        .chain(typeset)
        .chain(others.flat_map(|(_, others)| others.iter().copied()))
}

/// A token, name or rule name with ASCII for its blackboard symbols and Greek letters.
pub fn ascii(text: &str) -> String {
    if let Some((symbol, others)) = BLACKBOARD.iter().find(|(symbol, _)| *symbol == text) {
        return if *symbol == "∅" { "[]" } else { others[0] }.to_string();
    }
    let mut out = String::new();
    for c in text.chars() {
        match (c, GREEK.iter().find(|(letter, _)| *letter == c)) {
            (_, Some((_, name))) => out += name,
            ('₀'..='₉', _) => out.extend(char::from_digit(c as u32 - '₀' as u32, 10)),
            ('…', _) => out += "...",
            ('—', _) => out.push('-'),
            ('□', _) => out += "[]",
            _ => out.push(c),
        }
    }
    out
}

/// The blackboard symbol for an ASCII token in the form of a judgement.
pub fn unicode(token: &str) -> &str {
    let structural = |symbol: &str| is_arrow(symbol) || "⟨⟩⊢".contains(symbol);
    let found = BLACKBOARD.iter().find(|(symbol, others)| others[0] == token && structural(symbol));
    found.map_or(token, |(symbol, _)| symbol)
}

/// Whether a token can stand between a judgement's inputs and its outputs.
pub fn is_arrow(token: &str) -> bool {
    matches!(token, "⇓" | "⇒" | "⇝" | "→" | "↦" | "⟶" | "⟹" | "↓" | "▷" | ":")
}

/// What to type instead of a character that no language reads.
pub fn replacement(c: char) -> Option<&'static str> {
    match c {
        '“' | '”' | '„' | '«' | '»' => Some("\""),
        '·' | '⋅' | '•' => Some("*"),
        '…' => Some("..."),
        '←' => Some(":="),
        _ => TYPESET.iter().find(|(_, typeset)| typeset.starts_with(c)).map(|(ascii, _)| *ascii),
    }
}

pub fn greek_letter(name: &str) -> Option<char> {
    GREEK.iter().find(|(_, spelled)| *spelled == name).map(|(letter, _)| *letter)
}

/// The name of a metavariable or a symbolic map, which is one name as `sigma0`, `σ0` and `σ₀`.
pub fn greek(name: &str) -> super::Name {
    let name = ascii(name).replacen("epsilon", "eps", 1);
    let stem = name.trim_end_matches(|c: char| !c.is_alphabetic());
    match greek_letter(stem) {
        Some(letter) => super::Name::new(&format!("{letter}{}", &name[stem.len()..])),
        None => super::Name::new(&name),
    }
}
