//! The variables that a program starts with.

use dashu_int::IBig;

use crate::source::Source;
use crate::syntax::{Map, Term};

/// Reads one `NAME=VALUE`.
pub fn parse_variable(text: &str) -> Option<(String, IBig)> {
    let text = Source::new("", &text.replace('−', "-").replace('’', "'"));
    text.text().split_once('=').and_then(|(name, value)| {
        let name = name.trim_end_matches(':').trim();
        let is_name = name.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && name.chars().all(|c| c.is_alphanumeric() || "_'".contains(c));
        let is_number = value.ends_with(|c: char| c.is_ascii_digit());
        Some((name.to_string(), value.trim().parse().ok().filter(|_| is_name && is_number)?))
    })
}

/// A first state as the rules take it.
pub fn state_map(state: &[(String, IBig)]) -> Map {
    state.iter().fold(Map::default(), |map, (name, value)| {
        map.with(&Term::name(name), &Term::int(value.clone()))
    })
}
