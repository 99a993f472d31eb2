//! What paper has for each character, and how wide that is.

use unicode_normalization::UnicodeNormalization;

use crate::render::line::Style;
use crate::syntax::Class;

/// Symbols that are set as mathematics: their LaTeX, and their width in tenths of a typewriter letter.
#[rustfmt::skip]
const SYMBOLS: &[(char, &str, usize)] = &[
    ('⟨', r"\langle", 10), ('⟩', r"\rangle", 10), ('⇓', r"\Downarrow", 12), ('↓', r"\downarrow", 10),
    ('⇒', r"\Rightarrow", 20), ('⇝', r"\rightsquigarrow", 20), ('→', r"\rightarrow", 20), ('←', r"\leftarrow", 20),
    ('↦', r"\mapsto", 20), ('⟶', r"\longrightarrow", 32), ('⟹', r"\Longrightarrow", 32), ('▷', r"\triangleright", 10),
    ('↝', r"\rightsquigarrow", 20), ('↑', r"\uparrow", 10), ('⇑', r"\Uparrow", 12), ('↔', r"\leftrightarrow", 20),
    ('⊢', r"\vdash", 12), ('⊨', r"\vDash", 12), ('·', r"\cdot", 10), ('≈', r"\approx", 15), ('≡', r"\equiv", 15),
    ('⊥', r"\bot", 15), ('⊤', r"\top", 15), ('⊕', r"\oplus", 15), ('⊗', r"\otimes", 15), ('⊙', r"\odot", 15),
    ('≤', r"\leq", 15), ('≥', r"\geq", 15), ('≠', r"\neq", 15), ('∈', r"\in", 13), ('∉', r"\notin", 13),
    ('∧', r"\wedge", 13), ('∨', r"\vee", 13), ('¬', r"\neg", 13), ('∅', r"\emptyset", 10), ('×', r"\times", 15),
    ('∪', r"\cup", 13), ('∩', r"\cap", 13), ('⊆', r"\subseteq", 15), ('⊂', r"\subset", 15), ('∘', r"\circ", 10),
    ('∀', r"\forall", 11), ('∃', r"\exists", 11), ('∞', r"\infty", 20), ('…', r"\ldots", 26), ('⁻', r"{}^-", 13),
    ('‖', r"\|", 10), ('∥', r"\parallel", 10), ('□', r"\square", 15), ('•', r"\bullet", 10), ('÷', r"\div", 15),
    ('α', r"\alpha", 13), ('β', r"\beta", 13), ('γ', r"\gamma", 13), ('δ', r"\delta", 10), ('ε', r"\varepsilon", 10),
    ('ζ', r"\zeta", 10), ('η', r"\eta", 11), ('θ', r"\theta", 10), ('ι', r"\iota", 10), ('κ', r"\kappa", 12),
    ('λ', r"\lambda", 12), ('μ', r"\mu", 12), ('ν', r"\nu", 11), ('ξ', r"\xi", 10), ('ο', "o", 10), ('π', r"\pi", 12),
    ('ρ', r"\rho", 10), ('ς', r"\varsigma", 10), ('σ', r"\sigma", 12), ('τ', r"\tau", 11), ('υ', r"\upsilon", 11),
    ('φ', r"\varphi", 13), ('χ', r"\chi", 13), ('ψ', r"\psi", 14), ('ω', r"\omega", 13),
    ('Γ', r"\Gamma", 13), ('Δ', r"\Delta", 16), ('Θ', r"\Theta", 16), ('Λ', r"\Lambda", 14), ('Ξ', r"\Xi", 14),
    ('Π', r"\Pi", 15), ('Σ', r"\Sigma", 15), ('Υ', r"\Upsilon", 16), ('Φ', r"\Phi", 15), ('Ψ', r"\Psi", 16),
    ('Ω', r"\Omega", 15),
    ('₀', "{}_0", 10), ('₁', "{}_1", 10), ('₂', "{}_2", 10), ('₃', "{}_3", 10), ('₄', "{}_4", 10),
    ('₅', "{}_5", 10), ('₆', "{}_6", 10), ('₇', "{}_7", 10), ('₈', "{}_8", 10), ('₉', "{}_9", 10),
];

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
    SYMBOLS.iter().find(|(own, ..)| *own == c).map(|(_, latex, _)| *latex)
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
        _ => match SYMBOLS.iter().find(|(own, ..)| *own == c) {
            Some((.., tenths)) => *tenths,
            None if letter(c).is_none() => UNKNOWN_TENTHS,
            None => wide,
        },
    }
}
