//! Tells which definition each use of a name means, since a report may give a name again.

use rustc_hash::{FxHashMap, FxHashSet};

use super::definitions::{self, Facing, NamedTerm};
use super::survey::{Exhibit, ExhibitKind};
use super::{parts, stated};
use crate::check::read::formula::{self, Formula, Sign, text};
use crate::source::Span;
use crate::syntax::{Name, greek};

pub struct NameEntry {
    pub name: Formula,
    pub term: Formula,
    /// The definitions that its term uses, once it has been resolved.
    uses: Option<Vec<usize>>,
    /// Twice the number of exhibits before it, and one more if it is inside the next.
    position: usize,
    section: usize,
    facing: Facing,
}

#[derive(Default)]
pub struct NameBook {
    pub entries: Vec<NameEntry>,
    by_name: FxHashMap<Name, Vec<usize>>,
    /// The programs' own variables. `x = 1` in the prose does not abbreviate one.
    variables: FxHashSet<String>,
}

fn key(name: &[Sign]) -> Name {
    greek(&text(name).replace('_', "").replace(['′', '’'], "'"))
}

impl NameBook {
    pub fn add(
        &mut self,
        NamedTerm { name, term }: NamedTerm,
        exhibits: usize,
        is_inside: bool,
        section: usize,
        facing: Facing,
    ) {
        let is_plain = name.iter().all(|sign| sign.0.is_ascii_lowercase());
        if is_plain && term.iter().all(|sign| sign.0.is_ascii_digit() || sign.0 == '-') {
            return;
        }
        self.variables.extend(stated::variables(&term));
        self.by_name.entry(key(&name)).or_default().push(self.entries.len());
        let position = 2 * exhibits + usize::from(is_inside);
        self.entries.push(NameEntry { name, term, uses: None, position, section, facing });
    }

    pub fn note_variables(&mut self, exhibit: &Exhibit) {
        let nodes = exhibit.sketch.nodes();
        self.variables.extend(nodes.flat_map(|node| stated::variables(&node.conclusion)));
    }

    /// The definition that a word means at a position.
    fn choose(&mut self, word: &[Sign], position: usize, section: usize) -> Option<usize> {
        if word[0].0.is_ascii_lowercase() && self.variables.contains(&text(word)) {
            return None;
        }
        let all = self.by_name.get(&key(word))?;
        let split = all.partition_point(|&at| self.entries[at].position <= position);
        let before = split.checked_sub(1).map(|at| all[at]);
        let Some(&after) = all.get(split) else { return before };

        let later = &self.entries[after];
        let is_near = later.section == section;
        let is_for_this = match before.map(|at| &self.entries[at]) {
            // A letter alone, such as σ, is most likely an unknown until it is defined.
            None => is_near || word.len() > 1,
            Some(earlier) if earlier.position == position || !is_near => false,
            Some(_) if later.position % 2 == 1 || later.facing == Facing::Forward => false,
            Some(earlier) => {
                earlier.facing == Facing::Backward
                    || earlier.section != section
                    || (later.facing == Facing::Backward && later.position == position + 1)
            }
        };
        if is_for_this && later.facing == Facing::Unsaid {
            self.entries[after].facing = Facing::Backward;
        }
        if is_for_this { Some(after) } else { before }
    }

    /// The name that an entry has in the outline, where no two may be the same.
    pub fn own_name(&self, at: usize, written: &[Sign]) -> Formula {
        let letters = self.entries[at].name.iter().filter(|sign| sign.0.is_alphabetic());
        let mut name = formula::spelled(
            &text(&letters.copied().collect::<Formula>()),
            formula::place(written),
        );
        name.extend(formula::spelled(&format!("90{at}"), Span::NONE));
        name
    }

    /// Puts each abbreviation's own name in a text, and adds its entry to `uses`.
    fn rename(
        &mut self,
        signs: &[Sign],
        (position, section): (usize, usize),
        kept: &[Name],
        uses: &mut Vec<usize>,
    ) -> Formula {
        let mut out = Formula::new();
        let mut copied = 0;
        for range in formula::words(signs) {
            let word = &signs[range.clone()];
            if (kept.is_empty() || !kept.contains(&key(word)))
                && let Some(at) = self.choose(word, position, section)
            {
                out.extend(&signs[copied..range.start]);
                out.extend(self.own_name(at, word));
                copied = range.end;
                uses.push(at);
            }
        }
        out.extend(&signs[copied..]);
        out
    }

    /// Resolves the names in an exhibit, and gives every entry that it needs, directly or not.
    pub fn resolve(&mut self, number: usize, exhibit: &mut Exhibit) -> Vec<usize> {
        // In `Γ = … ⊢` a tree gives a name itself, which the outline's reader takes.
        let own =
            |signs: &[Sign]| definitions::head(signs).map(|(length, _)| key(&signs[..length]));
        let kept: Vec<Name> = exhibit.sketch.nodes().filter_map(|it| own(&it.conclusion)).collect();
        let place = (2 * number + 1, exhibit.section);
        let mut waiting = Vec::new();
        exhibit.sketch.change(|node| {
            if exhibit.kind != ExhibitKind::Tree || !parts::is_citation(&node.conclusion) {
                node.conclusion = self.rename(&node.conclusion, place, &kept, &mut waiting);
            }
        });

        let mut needed = FxHashSet::default();
        while let Some(at) = waiting.pop() {
            if !needed.insert(at) {
                continue;
            }
            if self.entries[at].uses.is_none() {
                let NameEntry { position, section, .. } = self.entries[at];
                let term = std::mem::take(&mut self.entries[at].term);
                let mut uses = Vec::new();
                self.entries[at].term = self.rename(&term, (position, section), &[], &mut uses);
                self.entries[at].uses = Some(uses);
            }
            waiting.extend(self.entries[at].uses.iter().flatten());
        }
        needed.into_iter().collect()
    }
}
