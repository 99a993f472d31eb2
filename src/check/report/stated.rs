//! Tells a rule that is only stated, or a case of a proof, from a derivation.

use rustc_hash::FxHashSet;

use super::parts;
use super::survey::{Exhibit, ExhibitKind};
use crate::check::read::formula::{self, Sign, text};
use crate::rules::Semantics;
use crate::syntax::SortKind;

/// Letters that stand for any term in reports, whatever the language's own rules use.
const USUAL: [&str; 6] = ["e", "b", "c", "n", "v", "t"];
/// How many signs on each side of a word tell what it is.
const CONTEXT: usize = 12;

/// The words of a text that are bound, assigned or looked up, and so are a program's variables.
pub fn variables(signs: &[Sign]) -> Vec<String> {
    let is_variable = |word: &std::ops::Range<usize>| {
        let before = text(&signs[word.start.saturating_sub(CONTEXT)..word.start]);
        let after = text(&signs[word.end..signs.len().min(word.end + CONTEXT)]);
        let before = before.trim_end();
        let after = after.trim_start();
        let is_key = after.starts_with(':')
            && (before.is_empty() || before.ends_with(['[', '|', ',', '{', '(', '∧']));
        let is_set = [":=", "≔", "↦", "++", "∈"].iter().any(|sign| after.starts_with(sign));
        let binders = ["λ", "\\", "σ", "σ(", "Id(", "Lambda(", "Fun(", "Closure(", "lambda ("];
        is_key || is_set || binders.iter().any(|binder| before.ends_with(binder))
    };
    formula::words(signs).filter(is_variable).map(|word| text(&signs[word])).collect()
}

/// Whether a text gives some variable a number.
pub fn has_state(signs: &[Sign]) -> bool {
    let text = text(signs).replace([' ', '-'], "");
    let mut values = text.split([':', '↦']).skip(1);
    values.any(|value| value.starts_with(|c: char| c.is_ascii_digit()))
}

/// Whether a judgement has neither a numeral nor a context, nor any abbreviation that may hide one.
pub fn is_bare(signs: &[Sign]) -> bool {
    let is_particular = |word: std::ops::Range<usize>| {
        signs[word.start].0.is_ascii_digit() || signs[word.end - 1].1.is_none()
    };
    !signs.iter().any(|sign| "⊢λ".contains(sign.0)) && !formula::words(signs).any(is_particular)
}

/// Whether an exhibit is about any terms at all, and not about some. `terms` are its abbreviations'.
pub fn is_general(semantics: &Semantics, exhibit: &Exhibit, terms: &[&[Sign]]) -> bool {
    let grammar = semantics.grammar();
    let sorts = grammar.sorts.iter();
    let sorts = sorts.filter(|sort| matches!(sort.kind, SortKind::Tree | SortKind::Number));
    let letters = sorts.flat_map(|sort| &sort.metavariables);
    let letters = letters.chain(grammar.subsets.iter().flat_map(|subset| &subset.metavariables));
    let letters: FxHashSet<&str> = letters.map(String::as_str).chain(USUAL).collect();

    let is_tree = exhibit.kind == ExhibitKind::Tree;
    let lines = exhibit.sketch.nodes().map(|node| &node.conclusion[..]);
    let lines: Vec<&[Sign]> = lines.filter(|line| !(is_tree && parts::is_citation(line))).collect();
    let all = || lines.iter().chain(terms);
    let variables: FxHashSet<String> = all().flat_map(|line| variables(line)).collect();
    let metavariables = |line: &[Sign]| -> Vec<String> {
        // An abbreviation's own name ends in signs that have no place.
        let words = formula::words(line).filter(|word| !line[word.end - 1].1.is_none());
        // Nor is the `t` of `#t` a word.
        let words = words.filter(|word| line[..word.start].last().is_none_or(|it| it.0 != '#'));
        let is_meta = |word: &String| {
            let stem = word.trim_end_matches(|c: char| c.is_numeric() || "_'′’".contains(c));
            letters.contains(stem) && !variables.contains(word) && !grammar.has_token(word)
        };
        words.map(|word| text(&line[word])).filter(is_meta).collect()
    };

    let general = lines.iter().filter(|line| !metavariables(line).is_empty()).count();
    let is_small = exhibit.sketch.height == 1;
    let distinct: FxHashSet<String> = lines.iter().flat_map(|it| metavariables(it)).collect();
    let has_prime = distinct.iter().any(|it| it.ends_with('\''));
    // A rule may happen to use a name, such as σ', that the report gives to a state elsewhere.
    let terms = if is_small && distinct.len() > 1 { &[] } else { terms };
    let is_concrete = lines.iter().chain(terms).any(|line| has_state(line)) && !has_prime;
    let is_lookup = is_small
        && lines.iter().any(|line| text(line).ends_with("∈ Γ") || text(line).starts_with("Γ("));
    let is_any_context = lines.first().is_some_and(|line| text(line).starts_with("Γ ⊢"));
    (is_lookup && is_any_context)
        || (general > 0 && !is_concrete && (is_small || 4 * general >= 3 * lines.len()))
}
