//! The range of an indexed family, such as the `^ i∈1..n` of `{t_i ^ i∈1..n}`.

/// The token that every range is read as, and how one is printed if nobody wrote it.
pub const RANGE: &str = "^ i∈1..n";

/// The length of the range that a text starts with. It may be in braces or parentheses.
pub fn range_length(text: &str) -> Option<usize> {
    let rest = text.strip_prefix('^')?.trim_start();
    let bracketed = [('{', '}'), ('(', ')')].into_iter().find_map(|(opener, closer)| {
        after_bounds(rest.strip_prefix(opener)?.trim_start())?.trim_start().strip_prefix(closer)
    });
    bracketed.or_else(|| after_bounds(rest)).map(|rest| text.len() - rest.len())
}

/// What follows `i∈1..n`, if a text starts so.
pub fn after_bounds(text: &str) -> Option<&str> {
    let rest = after_any(text, &["i", "j", "k"])?.trim_start();
    let rest = after_bound(after_any(rest, &["∈", "in", "="])?.trim_start())?.trim_start();
    after_bound(after_any(rest, &["...", "..", "…"])?.trim_start())
}

/// The `1` and the `n` of a text that has `1..n` in it.
pub fn bounds(text: &str) -> Option<(&str, &str)> {
    let (before, after) = ["...", "..", "…"].into_iter().find_map(|dots| text.split_once(dots))?;
    let low = before.trim_end().rsplit(|c| !is_in_bound(c)).next()?;
    let high = after.trim_start().split(|c| !is_in_bound(c)).next()?;
    Some((low, high))
}

fn is_in_bound(c: char) -> bool {
    c.is_alphanumeric() || "+-−".contains(c)
}

fn after_any<'t>(text: &'t str, prefixes: &[&str]) -> Option<&'t str> {
    prefixes.iter().find_map(|prefix| text.strip_prefix(prefix))
}

fn after_bound(text: &str) -> Option<&str> {
    let rest = text.trim_start_matches(is_in_bound);
    (rest.len() < text.len()).then_some(rest)
}
