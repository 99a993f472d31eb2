//! Finds where a report gives a name to a term: in its prose, beside a tree, or under a brace.

use std::ops::Range;

use super::{chains, labels};
use crate::check::read::formula::{self, BRACED, EDGE, Formula, GAP, Sign, plain, text, trim};

const BACKWARD_WORDS: [&str; 5] = ["where", "donde", "siendo", "dónde", "whence"];
const FORWARD_WORDS: [&str; 6] = ["let", "sea", "sean", "llamamos", "definimos", "tomamos"];
/// After these comes a program, in which `=` defines nothing.
const PROGRAM_WORDS: [&str; 7] = ["if", "then", "else", "while", "do", "repeat", "until"];
const MAX_NAME: usize = 24;
/// How long a definition of several rows may get.
const MAX_WRAPPED: usize = 4000;

/// Which trees a definition is for, as far as its words say.
#[derive(Clone, Copy, PartialEq, Default)]
pub enum Facing {
    Backward,
    Forward,
    #[default]
    Unsaid,
}

pub struct NamedTerm {
    pub name: Formula,
    pub term: Formula,
}

pub fn facing(line: &[Sign]) -> Option<Facing> {
    let of_word = |word: Range<usize>| {
        let word = text(&line[word]).to_lowercase();
        let backward = BACKWARD_WORDS.contains(&&*word).then_some(Facing::Backward);
        backward.or(FORWARD_WORDS.contains(&&*word).then_some(Facing::Forward))
    };
    formula::words(line).filter_map(of_word).last()
}

/// The length of the name, and where the term starts, if a text starts with `name =`.
pub fn head(signs: &[Sign]) -> Option<(usize, usize)> {
    signs.first().filter(|sign| sign.0.is_alphabetic())?;
    let in_name = |sign: &&Sign| formula::is_in_word(sign.0) || sign.0 == formula::FONT;
    let length = signs.iter().take(MAX_NAME).take_while(in_name).count();
    let at = length + signs[length..].iter().take_while(|sign| formula::is_space(sign.0)).count();

    // `x := 1` is a command.
    let is_variable = signs[..length].iter().all(|sign| sign.0.is_ascii_lowercase());
    let joints = ["=", "≡", "≝", "≜", ":=", "≔"];
    let joints = &joints[..if is_variable { 4 } else { 6 }];
    let joint = joints.iter().find(|joint| formula::starts_with(&signs[at..], joint))?;
    let after = at + joint.chars().count();
    (length > 0 && !matches!(signs.get(after)?.0, '=' | '>')).then_some((length, after))
}

/// The length of the term that a text starts with.
fn term_length(signs: &[Sign], is_in_math: bool) -> usize {
    let start = signs.iter().take_while(|sign| formula::is_space(sign.0)).count();
    let is_bracketed = signs.get(start).is_some_and(|sign| "[{⟨".contains(sign.0));
    let mut depth = 0;
    for (at, &(c, _)) in signs.iter().enumerate().skip(start) {
        let rest = &signs[at + 1..];
        let next = &rest[rest.iter().take_while(|sign| formula::is_space(sign.0)).count()..];
        depth += formula::nesting(c);
        if depth > 0 {
            continue;
        }
        let is_joined = [" y ", " and ", " e "].iter().any(|word| {
            formula::starts_with(&signs[at..], word)
                && head(trim(&signs[at + word.len()..])).is_some()
        });
        let starts_sentence = next.len() < rest.len()
            && next.first().is_some_and(|sign| sign.0.is_uppercase())
            && next.get(1).is_some_and(|sign| sign.0.is_lowercase());
        let is_over = match c {
            EDGE => is_in_math,
            ',' | GAP => head(next).is_some() || (c == GAP && facing(next).is_some()),
            '.' => starts_sentence && !is_in_math,
            _ => depth < 0 || is_joined,
        };
        if is_over {
            return at;
        }
        let goes_on = next.first().is_some_and(|sign| !sign.0.is_alphabetic() && sign.0 != '=');
        if is_bracketed && formula::nesting(c) < 0 && !goes_on {
            return at + 1;
        }
    }
    signs.len()
}

/// Whether a name after this text starts a phrase, and is not in the middle of a formula.
fn may_follow(before: &[Sign]) -> bool {
    let spaces = before.iter().rev().take_while(|sign| formula::is_space(sign.0)).count();
    let (before, spaces) = before.split_at(before.len() - spaces);
    let letters = before.iter().rev().take_while(|sign| sign.0.is_alphabetic()).count();
    let word = text(&before[before.len() - letters..]);
    spaces.iter().any(|sign| matches!(sign.0, EDGE | GAP))
        || before.last().is_none_or(|sign| ",:.(-•*".contains(sign.0))
        || ((letters > 1 || word == "y") && !PROGRAM_WORDS.contains(&&*word))
}

/// The definitions in a line of prose or of mathematics.
pub fn in_line(line: &[Sign]) -> Vec<NamedTerm> {
    let (line, _) = formula::unlabelled(line);
    let mut found = Vec::new();
    let mut is_in_math = false;
    let mut depth = 0;
    let mut at = 0;
    while let Some(&(c, _)) = line.get(at) {
        let starts_word = at == 0 || !formula::is_in_word(line[at - 1].0);
        let named = head(&line[at..]).filter(|_| starts_word && depth <= 0);
        let Some((length, after)) = named.filter(|_| may_follow(&line[..at])) else {
            is_in_math ^= c == EDGE;
            depth =
                if c == EDGE { 0 } else { depth + if c == '(' { 0 } else { formula::nesting(c) } };
            depth = depth.max(0);
            at += 1;
            continue;
        };

        let crosses = |part: &[Sign]| part.iter().filter(|sign| sign.0 == EDGE).count() % 2 == 1;
        is_in_math ^= crosses(&line[at..at + after]);
        let rest = &line[at + after..];
        let margin = rest.iter().take_while(|sign| formula::is_space(sign.0)).count();
        let term = &rest[..term_length(rest, is_in_math ^ crosses(&rest[..margin]))];
        is_in_math ^= crosses(term);
        found.extend(named_term(&line[at..at + length], term));
        at += after + term.len();
    }
    found
}

/// Whether a row is the rest of a definition that the row before it starts.
pub fn goes_on(line: &[Sign], next: &[Sign]) -> bool {
    let is_hanging = next.first().is_some_and(|sign| sign.0 == GAP)
        && !trim(next).iter().any(|sign| sign.0 == GAP)
        && text(line).contains("\t=");
    (is_hanging || formula::is_cut_short(line) || labels::goes_on(next))
        && line.len() < MAX_WRAPPED
        && !chains::starts_link(next)
        && !in_line(line).is_empty()
        && (is_hanging || chains::joints(line).is_empty())
}

fn named_term(name: &[Sign], term: &[Sign]) -> Option<NamedTerm> {
    let name = plain(name);
    let term = plain(formula::unpunctuated(&formula::unlabelled(term).0));
    // `M = a → b` names the start of a chain, and `T = Nat → Nat` a whole type.
    let has_term = term.iter().any(|sign| "λ⟨".contains(sign.0));
    let end = chains::joints(&term).first().copied().filter(|_| has_term).unwrap_or(term.len());
    let term = trim(&term[..end]).to_vec();

    let is_name =
        name.first()?.0.is_alphabetic() && name.iter().all(|it| formula::is_in_word(it.0));
    let is_circular = formula::words(&term).any(|word| text(&term[word]) == text(&name));
    let is_judgement = term.iter().any(|sign| "⊢⇓".contains(sign.0)) || text(&term).contains("|-");
    (is_name && !term.is_empty() && !is_circular && !is_judgement)
        .then_some(NamedTerm { name, term })
}

/// Takes the names that are under braces out of a text.
pub fn take_braced(signs: &mut Formula) -> Vec<NamedTerm> {
    let mut found = Vec::new();
    let mut kept = Formula::new();
    let mut marks = Vec::new();
    for &sign in signs.iter() {
        if sign.0 == BRACED[2] {
            let name = kept.split_off(marks.pop().unwrap_or(kept.len()));
            let start = marks.pop().unwrap_or(kept.len());
            let name = formula::trim_by(&name, |c| formula::is_space(c) || "=:".contains(c));
            found.extend((!name.is_empty()).then(|| named_term(name, &kept[start..])).flatten());
        } else if BRACED.contains(&sign.0) {
            marks.push(kept.len());
        } else {
            kept.push(sign);
        }
    }
    *signs = kept;
    found
}
