//! Reads the concrete syntax of a production or of a judgement's form: `if b then c else c end`.

use super::blocks::{Cursor, mistake};
use super::production::ATTRIBUTES;
use crate::source::{Diagnostic, Span};
use crate::syntax::{Grammar, Part, Separator, Slot, Symbol, level};

/// Each optional part doubles the parser's rules.
const MAX_OPTIONAL: usize = 6;

/// A symbol, and whether `@N` gave its level.
pub struct WrittenSymbol {
    pub symbol: Symbol,
    pub has_level: bool,
}

/// Reads symbols up to the line's end, to `means`, or to an attribute.
pub fn read(grammar: &Grammar, cursor: &mut Cursor) -> Result<Vec<WrittenSymbol>, Diagnostic> {
    let whole = cursor.rest;
    let mut written = Vec::new();
    let mut previous_end = None;
    while !cursor.is_done() {
        let glued = previous_end == Some(cursor.rest.start);
        let text = cursor.text();
        if !glued
            && (is_attribute(grammar, text) || text.split_whitespace().next() == Some("means"))
        {
            break;
        }
        let start = cursor.rest.start;
        if !(glued && modify(cursor, &mut written)?) {
            written
                .push(WrittenSymbol { symbol: symbol(grammar, cursor, glued)?, has_level: false });
        }
        previous_end = Some(cursor.source.trim(Span { start, end: cursor.rest.start }).end);
    }
    if written.iter().filter(|written| written.symbol.is_optional()).count() > MAX_OPTIONAL {
        return Err(mistake(whole, msg!("definition-too-optional", most = MAX_OPTIONAL)));
    }
    Ok(written)
}

/// Like [`read`], where something must always be written.
pub fn read_some(grammar: &Grammar, cursor: &mut Cursor) -> Result<Vec<WrittenSymbol>, Diagnostic> {
    let whole = cursor.rest;
    let written = read(grammar, cursor)?;
    if written.iter().all(|written| written.symbol.is_optional()) {
        return Err(mistake(whole, msg!("definition-empty-production")));
    }
    Ok(written)
}

fn stands_alone(c: char) -> bool {
    "()[]{}⟨⟩⟦⟧,;".contains(c)
}

fn in_word(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\'')
}

fn first_word(text: &str) -> &str {
    text.split(|c| !in_word(c)).next().unwrap_or("")
}

/// Whether a text starts with `@left` or the like, and not with the token `@` and a metavariable.
fn is_attribute(grammar: &Grammar, text: &str) -> bool {
    let Some(word) = text.strip_prefix('@').map(first_word) else { return false };
    word.starts_with(char::is_alphabetic)
        && (grammar.metavariable(word).is_none()
            || ATTRIBUTES.iter().any(|known| known[1..] == *word))
}

/// The length of a token that has letters among its symbols, if a text starts with one: `-d->`, `A⟦` or the `λ` of `λx`.
fn lettered_token(grammar: &Grammar, text: &str) -> Option<usize> {
    let is_free = |word: &str| !word.is_empty() && grammar.metavariable(word).is_none();
    let first = text.chars().next()?;
    if matches!(first, '-' | '—' | '=' | '~') {
        let arrow = text.split_whitespace().next()?;
        let label = arrow.strip_suffix(['>', '→'])?.trim_matches(['-', '—', '=', '~']);
        let is_letter = label.parse().is_ok_and(char::is_alphabetic);
        return (is_letter && is_free(label)).then_some(arrow.len());
    }
    if !first.is_alphabetic() || text.is_ascii() {
        return None;
    }

    let word = first_word(text);
    if text[word.len()..].starts_with('⟦') {
        return is_free(word).then(|| word.len() + '⟦'.len_utf8());
    }
    let (letter, rest) = word.split_at(first.len_utf8());
    let is_binder = !first.is_ascii()
        && is_free(word)
        && is_free(letter)
        && grammar.metavariable(rest).is_some();
    is_binder.then_some(letter.len())
}

fn symbol(grammar: &Grammar, cursor: &mut Cursor, glued: bool) -> Result<Symbol, Diagnostic> {
    let token = |text: &str| Symbol {
        part: Part::Token { optional: false },
        glued,
        text: text.to_string(),
    };
    let place = cursor.rest;
    let text = cursor.text();
    if let Some(quoted) = cursor.string()? {
        if quoted.is_empty() || quoted.contains(char::is_whitespace) {
            return Err(mistake(place, msg!("definition-spaced-token")));
        }
        return Ok(token(&quoted));
    }
    if let Some(length) = lettered_token(grammar, text) {
        return Ok(token(cursor.source.slice(cursor.take(length))));
    }
    if !text.starts_with(char::is_alphanumeric) {
        let ends = |&(at, c): &(usize, char)| {
            let next = c.is_whitespace()
                || c.is_alphanumeric()
                || stands_alone(c)
                || matches!(c, '"' | '?' | '…');
            at > 0 && (next || text.starts_with(stands_alone) || text[at..].starts_with("..."))
        };
        let length = text.char_indices().find(ends).map_or(text.len(), |(at, _)| at);
        return Ok(token(cursor.source.slice(cursor.take(length))));
    }
    let span = cursor.take_while(in_word);
    let word = cursor.source.slice(span);
    match grammar.metavariable(word) {
        Some((sort, _)) => {
            // Arithmetic on numbers would clash with the language's own, so a production takes plain ones.
            let is_computed = sort == Grammar::NUMBERS || grammar.lexical.strings == Some(sort);
            let level = if is_computed { level::ATOM } else { 0 };
            Ok(Symbol { part: Part::Child(Slot { sort, level }), ..token(word) })
        }
        None if text[word.len()..].starts_with(['(', '[']) => Ok(token(word)),
        None if word.trim_end_matches(|c: char| c.is_numeric() || c == '\'').len() == 1 => {
            Err(unknown_metavariable(word, span)
                .hint(msg!("definition-quote-keyword", word = word)))
        }
        None => Ok(token(word)),
    }
}

pub fn unknown_metavariable(word: &str, span: Span) -> Diagnostic {
    mistake(span, msg!("definition-unknown-metavariable", word = word))
        .hint(msg!("definition-declare-metavariable"))
}

/// Applies a `?`, `@N` or `...` to the symbol before it, and tells whether there was one.
fn modify(cursor: &mut Cursor, written: &mut Vec<WrittenSymbol>) -> Result<bool, Diagnostic> {
    let place = { *cursor }.word().unwrap_or(cursor.rest);
    let text = cursor.text();
    if let Some(dots) = ["...", "…"].into_iter().find(|dots| text.starts_with(dots)) {
        let (at_least, suffix) = match text[dots.len()..].chars().next() {
            Some('?') => (0, 1),
            Some('2') => (2, 1),
            _ => (1, 0),
        };
        cursor.take(dots.len() + suffix);
        return make_list(written, at_least)
            .map(|()| true)
            .ok_or_else(|| mistake(place, msg!("definition-bad-list")));
    }
    let Some(last) = written.last_mut() else { return Ok(false) };
    match &mut last.symbol.part {
        Part::Token { optional } if cursor.eat("?") => *optional = true,
        Part::Child(_) if text.starts_with('?') => {
            return Err(mistake(place, msg!("definition-optional-child"))
                .hint(msg!("definition-optional-child-hint")));
        }
        Part::Child(slot) if cursor.eat("@") => {
            (slot.level, last.has_level) = (read_level(cursor)?, true)
        }
        _ => return Ok(false),
    }
    Ok(true)
}

fn make_list(written: &mut Vec<WrittenSymbol>, at_least: usize) -> Option<()> {
    let separator =
        written.pop_if(|last| !last.symbol.is_child()).map(|WrittenSymbol { symbol, .. }| {
            Separator {
                optional: symbol.is_optional(),
                glued: symbol.glued,
                text: symbol.text,
                other: None,
            }
        });
    let element = &mut written.last_mut()?.symbol;
    let Part::Child(slot) = element.part else { return None };
    element.part = Part::List { slot, separator, at_least };
    Some(())
}

pub fn read_level(cursor: &mut Cursor) -> Result<u8, Diagnostic> {
    let error = cursor.expected(msg!("definition-a-level"));
    let digits = cursor.take_while(|c| c.is_ascii_digit());
    cursor.source.slice(digits).parse().ok().filter(|&level| level < level::ATOM).ok_or(error)
}
