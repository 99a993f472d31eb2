//! Finds where a judgement's inputs end and its outputs start.

use std::ops::Range;

use crate::rules::JudgementForm;
use crate::syntax::{Symbol, is_arrow};

pub struct Division {
    /// The symbols between the two sides.
    arrow: Range<usize>,
    has_arrow: bool,
    pub is_labelled: bool,
}

impl Division {
    pub fn form(&self, name: &str, symbols: &[Symbol]) -> JudgementForm {
        JudgementForm {
            name: name.to_string(),
            inputs: symbols[..self.arrow.start].to_vec(),
            arrow: symbols[self.arrow.clone()].to_vec(),
            outputs: symbols[self.arrow.end..].to_vec(),
            other_outputs: Vec::new(),
            has_arrow: self.has_arrow,
        }
    }
}

fn is_word(symbol: &Symbol) -> bool {
    !symbol.is_child()
        && symbol.text.starts_with(char::is_alphabetic)
        && !symbol.text.ends_with('⟦')
}

/// Whether a token looks like an arrow, as `--->`, `-d->` and `↠` do.
fn is_long_arrow(token: &str) -> bool {
    ["->", "=>", "~>"].iter().any(|head| token.contains(head))
        || token.contains(|c| matches!(c, '←'..='⇿' | '⟰'..='⟿' | '⤀'..='⥿'))
}

/// The split at the last arrow, or else at the last word or symbol that has parts on both sides.
pub fn find(symbols: &[Symbol]) -> Division {
    let first = symbols.iter().position(Symbol::is_child).unwrap_or(0);
    let last = symbols.iter().rposition(Symbol::is_child).unwrap_or(0);
    let token = |end: usize, is_it: &dyn Fn(&Symbol) -> bool| {
        (first..end).rev().find(|&at| !symbols[at].is_child() && is_it(&symbols[at]))
    };

    let arrow = token(last, &|symbol| is_arrow(&symbol.text))
        .or_else(|| token(last, &|symbol| is_long_arrow(&symbol.text)));
    if let Some(arrow) = arrow {
        let shaft = shaft(symbols, arrow).filter(|&shaft| shaft > first);
        let at = shaft.unwrap_or(arrow);
        return Division { arrow: at..at + 1, has_arrow: true, is_labelled: shaft.is_some() };
    }

    // In `⟨c, σ⟩ → abort`, the arrow has no part after it.
    let bare =
        token(symbols.len() - 1, &|symbol| is_arrow(&symbol.text) || is_long_arrow(&symbol.text));
    if let Some(at) = bare {
        return Division { arrow: at..at + 1, has_arrow: true, is_labelled: false };
    }

    let guess = token(last, &is_word).or_else(|| token(last, &|_| true));
    let arrow = guess.map_or(symbols.len()..symbols.len(), |at| around(symbols, at));
    Division { arrow, has_arrow: false, is_labelled: false }
}

/// The split that makes a part the first output, if some part precedes it.
pub fn before(symbols: &[Symbol], part: usize) -> Option<Division> {
    let previous = symbols[..part].iter().rposition(Symbol::is_child)?;
    let word = (previous..part).rev().find(|&at| is_word(&symbols[at]));
    let arrow =
        if previous + 1 == part { part..part } else { around(symbols, word.unwrap_or(part - 1)) };
    Some(Division { arrow, has_arrow: true, is_labelled: false })
}

/// Where a labelled arrow such as `—a→` starts, given its head.
fn shaft(symbols: &[Symbol], head: usize) -> Option<usize> {
    let is_shaft =
        |symbol: &Symbol| !symbol.is_child() && symbol.text.starts_with(['-', '—', '–', '─', '=']);
    let start = (0..head).rev().find(|&at| is_shaft(&symbols[at]))?;
    let label = &symbols[start + 1..head];
    let is_attached = symbols[start + 1].glued && symbols[head].glued;
    let count = |brackets: &str| label.iter().filter(|own| brackets.contains(&own.text)).count();
    let is_arrow = symbols[head].text != ":" && count("([{⟨") == count(")]}⟩");
    (is_attached && is_arrow && label.iter().any(Symbol::is_child)).then_some(start)
}

/// What divides a judgement at a token: all of `is less than`, and nothing of a bracket, which stays with its part.
fn around(symbols: &[Symbol], at: usize) -> Range<usize> {
    match symbols[at].text.as_str() {
        "(" | "[" | "{" | "⟨" | "⟦" => {
            let is_divider =
                |symbol: &Symbol| !symbol.is_child() && !")]}⟩⟧".contains(&symbol.text);
            at - usize::from(is_divider(&symbols[at - 1]))..at
        }
        ")" | "]" | "}" | "⟩" | "⟧" => at + 1..at + 1,
        _ if is_word(&symbols[at]) => {
            at - symbols[..at].iter().rev().take_while(|symbol| is_word(symbol)).count()..at + 1
        }
        _ => at..at + 1,
    }
}
