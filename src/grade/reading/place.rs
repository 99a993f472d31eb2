//! Where a value stands among all else that an interpreter prints.

use std::ops::Range;

use super::tokens::{OutputToken, tokens};

/// How many things that look like values may follow the answer.
const MAX_AFTER: usize = 3;
/// The most tokens in a label.
const MAX_LABEL: usize = 12;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct AnswerPlace {
    /// What stands before it on its line, such as a prompt or `val it =`.
    pub label: String,
    /// The token that ends it, such as the `:` before ML's type.
    ender: Option<String>,
    /// A more indented line does not go on with it.
    is_one_line: bool,
    position: AnswerPosition,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum AnswerPosition {
    #[default]
    Last,
    /// So many others follow it.
    Before(usize),
    First,
}

impl AnswerPlace {
    /// The places that would explain where some numbers were found, the likeliest first.
    ///
    /// Each sighting is the text before a number on its line, and the text after it.
    pub fn candidates(sightings: &[(&str, &str)]) -> Vec<AnswerPlace> {
        let mut enders = vec![None];
        for (_, after) in sightings {
            let ender = tokens(after).into_iter().find(|token| token.nesting() >= 0);
            let ender = ender.map(|token| token.text);
            enders.extend((!enders.contains(&ender)).then_some(ender));
        }
        let positions = [AnswerPosition::Last, AnswerPosition::First];
        let positions = positions.into_iter().chain((1..=MAX_AFTER).map(AnswerPosition::Before));

        let labels = labels(sightings);
        let mut places = Vec::new();
        for position in positions {
            for label in &labels {
                for (ender, is_one_line) in
                    enders.iter().flat_map(|own| [(own, false), (own, true)])
                {
                    places.push(AnswerPlace {
                        label: label.clone(),
                        ender: ender.clone(),
                        is_one_line,
                        position,
                    });
                }
            }
        }
        places
    }

    /// The tokens of each of the `count` values of an answer. There are fewer if some are not there.
    pub fn find(&self, body: &str, tokens: &[OutputToken], count: usize) -> Vec<Range<usize>> {
        let mut all = self.extents(body, tokens);
        let kept = match self.position {
            AnswerPosition::Last => all.len(),
            AnswerPosition::Before(others) => all.len().saturating_sub(others),
            AnswerPosition::First => count,
        };
        all.truncate(kept);
        all.split_off(all.len().saturating_sub(count))
    }

    fn extents(&self, body: &str, tokens: &[OutputToken]) -> Vec<Range<usize>> {
        let indents: Vec<usize> =
            body.lines().map(|line| line.len() - line.trim_start().len()).collect();
        let mut extents = Vec::new();
        let mut start = 0;
        let mut read = 0;
        for (number, line) in body.split_inclusive('\n').enumerate() {
            if let Some(at) = line.find(&self.label).filter(|_| start >= read) {
                let first = tokens
                    .partition_point(|token| token.range.start < start + at + self.label.len());
                let length = self.length(&tokens[first..], number, &indents);
                if length > 0 {
                    extents.push(first..first + length);
                    read = tokens[first + length - 1].range.end;
                }
            }
            start += line.len();
        }
        extents
    }

    /// How many of the tokens make the value that starts on a line.
    fn length(&self, tokens: &[OutputToken], line: usize, indents: &[usize]) -> usize {
        let mut depth = 0;
        let mut last_line = line;
        let ends = |(at, token): (usize, &OutputToken)| {
            let goes_on = token.line == last_line + 1
                && !self.is_one_line
                && indents[token.line] > indents[line];
            let is_apart = token.line != last_line && !goes_on;
            let is_ender = at > 0 && self.ender.as_ref() == Some(&token.text);
            let is_over = depth == 0 && (is_apart || is_ender || token.nesting() < 0);
            depth += token.nesting();
            last_line = token.line;
            is_over
        };
        tokens.iter().enumerate().position(ends).unwrap_or(tokens.len())
    }
}

/// Each start of what two sightings have in common before their numbers.
///
/// One that ends in a word or a bracket comes last, since that may be the number's own wrapping.
fn labels(sightings: &[(&str, &str)]) -> Vec<String> {
    let mut labels = vec![(1, String::new())];
    for (at, (before, _)) in sightings.iter().enumerate() {
        let own = tokens(before);
        let other = tokens(sightings[(at + 1) % sightings.len()].0);
        let pairs = own.iter().rev().zip(other.iter().rev());
        let shared = pairs.take_while(|(a, b)| a.text == b.text).count().min(MAX_LABEL);
        let shared = &own[own.len() - shared..];
        for last in shared.iter().rev() {
            let rank = if last.is_word() || last.nesting() > 0 { 2 } else { 0 };
            let label = (rank, before[shared[0].range.start..last.range.end].to_string());
            labels.extend((!labels.contains(&label)).then_some(label));
        }
    }
    labels.sort_by_key(|(rank, _)| *rank);
    labels.into_iter().map(|(_, label)| label).collect()
}
