//! Finds a final state in an interpreter's output, and the trace of its assignments.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::content::Content;
use super::style::Sighting;
use super::tokens::{OutputToken, OutputTokenKind, tokens};

/// The most tokens between a name and its value.
const MAX_BETWEEN: usize = 3;

/// The names that a program has. Only they can be its variables.
pub type ProgramNames<'a> = FxHashSet<&'a str>;

#[derive(Clone, Debug, PartialEq)]
pub struct StateLayout {
    /// The tokens between a name and its value, but for parentheses.
    between: Vec<String>,
    region: StateRegion,
    /// Of two entries for a name, the first is the newer.
    is_newest_first: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum StateRegion {
    Everywhere,
    LastLines,
    LastLine,
    FirstLine,
}

/// How each assignment is listed, as in `Let x 1`.
#[derive(Clone, Debug)]
pub struct TraceLayout {
    word: String,
    between: Vec<String>,
}

struct StateEntry {
    /// The token before the name.
    lead: String,
    name: String,
    between: Vec<String>,
    value: String,
    line: usize,
    range: Range<usize>,
}

impl Default for StateLayout {
    fn default() -> StateLayout {
        StateLayout {
            between: vec!["=".into()],
            region: StateRegion::Everywhere,
            is_newest_first: false,
        }
    }
}

impl StateLayout {
    /// The layouts that might read some outputs, each given with the state that it should hold.
    pub fn candidates(known: &[(&str, &BTreeMap<String, String>)]) -> Vec<StateLayout> {
        let mut separators = vec![StateLayout::default().between];
        for (body, state) in known {
            let found = entries(body, &state.keys().map(String::as_str).collect());
            for entry in found.into_iter().rev().filter(|entry| state[&entry.name] == entry.value) {
                separators.extend((!separators.contains(&entry.between)).then_some(entry.between));
            }
        }
        separators.truncate(8);

        let regions = [
            StateRegion::Everywhere,
            StateRegion::LastLines,
            StateRegion::LastLine,
            StateRegion::FirstLine,
        ];
        let mut layouts = Vec::new();
        for between in separators {
            for (region, is_newest_first) in
                regions.into_iter().flat_map(|own| [(own, false), (own, true)])
            {
                layouts.push(StateLayout { between: between.clone(), region, is_newest_first });
            }
        }
        layouts
    }

    /// How many entries it takes in. A trace has more than a state.
    pub fn count(&self, body: &str, names: &ProgramNames) -> usize {
        self.entries(body, names).len()
    }

    pub fn read(&self, body: &str, names: &ProgramNames) -> Option<Sighting> {
        let mut entries = self.entries(body, names);
        let start = body[..entries.first()?.range.start].rfind('\n').map_or(0, |at| at + 1);
        let last = entries.last()?.range.end;
        let end = body[last..].find('\n').map_or(body.len(), |at| last + at);
        if self.is_newest_first {
            entries.reverse();
        }
        let state = entries.into_iter().map(|entry| (entry.name, entry.value)).collect();
        Some(Sighting { content: Content::State(state), range: start..end, is_cut: false })
    }

    fn entries(&self, body: &str, names: &ProgramNames) -> Vec<StateEntry> {
        let mut found = entries(body, names);
        found.retain(|entry| entry.between == self.between);
        let (Some(first), Some(last)) = (found.first(), found.last()) else { return found };
        let lines = match self.region {
            StateRegion::Everywhere => first.line..=last.line,
            StateRegion::LastLine => last.line..=last.line,
            StateRegion::FirstLine => first.line..=first.line,
            StateRegion::LastLines => {
                let gap = found.windows(2).rfind(|pair| pair[1].line > pair[0].line + 1);
                gap.map_or(first.line, |pair| pair[1].line)..=last.line
            }
        };
        found.retain(|entry| lines.contains(&entry.line));
        found
    }
}

impl TraceLayout {
    /// Looks for a run's assignments apart from its state.
    ///
    /// In the course's own words one will do, so that a faulty trace is still seen to be one.
    /// In any others it takes them all, one of them replaced later, which no state would show.
    pub fn learn(
        body: &str,
        names: &ProgramNames,
        made: &[(String, String)],
        state: &StateLayout,
    ) -> Option<TraceLayout> {
        let (name, value) = made.first()?;
        let is_replaced = made[1..].iter().any(|(own, _)| own == name);
        let is_trace = |layout: &TraceLayout| {
            let is_course = layout.word == "Let" && layout.between != state.between;
            let is_whole = is_replaced && layout.read(body, names).len() == made.len();
            let is_tree = layout.between.iter().any(|token| token.starts_with(char::is_alphabetic));
            layout.word.starts_with(char::is_alphabetic) && !is_tree && (is_course || is_whole)
        };
        let first = entries(body, names)
            .into_iter()
            .filter(|entry| entry.name == *name && entry.value == *value);
        first.map(|entry| TraceLayout { word: entry.lead, between: entry.between }).find(is_trace)
    }

    pub fn read(&self, body: &str, names: &ProgramNames) -> Vec<(String, String)> {
        let found = entries(body, names).into_iter();
        let own = found.filter(|entry| entry.lead == self.word && entry.between == self.between);
        own.map(|entry| (entry.name, entry.value)).collect()
    }
}

/// Each of the names that a number soon follows on its line.
fn entries(body: &str, names: &ProgramNames) -> Vec<StateEntry> {
    let tokens = unquoted(body);
    let is_name = |token: &OutputToken| token.is_word() && names.contains(token.text.as_str());
    let entry = |at: usize| {
        let name = Some(&tokens[at]).filter(|token| is_name(token))?;
        let next = tokens[at + 1..].iter().take(MAX_BETWEEN + 1);
        let next = next.take_while(|token| token.line == name.line && !is_name(token));
        let (length, value) = next.enumerate().find(|(_, token)| token.is_number())?;
        Some(StateEntry {
            lead: at.checked_sub(1).map_or(String::new(), |before| tokens[before].text.clone()),
            name: name.text.clone(),
            between: tokens[at + 1..][..length].iter().map(|token| token.text.clone()).collect(),
            value: value.text.clone(),
            line: name.line,
            range: name.range.start..value.range.end,
        })
    };
    (0..tokens.len()).filter_map(entry).collect()
}

/// The tokens, with those between quotes among them, and with no parentheses.
fn unquoted(body: &str) -> Vec<OutputToken> {
    let mut all = Vec::new();
    for token in tokens(body) {
        if token.kind == OutputTokenKind::Text {
            let placed =
                |inner| OutputToken { line: token.line, range: token.range.clone(), ..inner };
            all.extend(tokens(&token.text).into_iter().map(placed));
        } else {
            all.push(token);
        }
    }
    all.retain(|token| !token.is_parenthesis());
    all
}
