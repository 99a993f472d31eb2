//! Finds a final state in an interpreter's output.

use super::reader::Reading;
use super::tokens::{OutputToken, OutputTokenKind, starts_line};

const SEPARATORS: [&str; 7] = ["=", ":", ":=", "->", "=>", "↦", "→"];

struct StateEntry<'a> {
    name: &'a OutputToken,
    separator: &'a str,
    value: &'a OutputToken,
}

/// The variables, sorted. They are the last entries that are written alike, so a banner is none of them.
pub fn read(tokens: &[OutputToken]) -> Vec<Reading> {
    let entries: Vec<StateEntry> = (0..tokens.len()).filter_map(|at| entry(tokens, at)).collect();
    let Some(last) = entries.last() else { return Vec::new() };
    let alike = entries.iter().rev().take_while(|entry| entry.separator == last.separator);
    let found = |entry: &StateEntry| Reading {
        text: format!("{} = {}", entry.name.text, entry.value.text),
        lines: entry.name.line..entry.value.line + 1,
    };
    let mut state: Vec<Reading> = alike.map(found).collect();
    state.sort_by(|a, b| a.text.cmp(&b.text));
    state
}

/// `x = 3`, `("x",3)` or `'x': 3`, standing apart from any other words.
fn entry(tokens: &[OutputToken], at: usize) -> Option<StateEntry<'_>> {
    let [name, separator, rest @ ..] = &tokens[at..] else { return None };
    let follows = |symbol: &str| at > 0 && tokens[at - 1].is(symbol);
    let is_separated =
        SEPARATORS.iter().any(|own| separator.is(own)) || (separator.is(",") && follows("("));
    let (value, end) = match rest {
        [open, value, close, ..] if open.is("(") && close.is(")") => (value, at + 5),
        [value, ..] => (value, at + 3),
        [] => return None,
    };
    let is_apart = (starts_line(tokens, at) || tokens[at - 1].kind == OutputTokenKind::Symbol)
        && (starts_line(tokens, end)
            || [",", ";", ")", "]", "}", "|"].iter().any(|own| tokens[end].is(own)));
    let is_entry = matches!(name.kind, OutputTokenKind::Word | OutputTokenKind::Text)
        && is_separated
        && value.kind == OutputTokenKind::Int;
    (is_entry && is_apart).then_some(StateEntry { name, separator: &separator.text, value })
}
