//! Marks each derivation of a report in one language, and lists what was found.

use rustc_hash::FxHashSet;

use super::names::NameBook;
use super::parts::PartJoiner;
use super::survey::{Exhibit, ExhibitKind, Survey};
use super::transcript::MadeOutline;
use super::{labels, stated};
use crate::check::Marking;
use crate::check::read::formula::{self, Sign};
use crate::check::read::page::Passage;
use crate::rules::Semantics;
use crate::source::{Budget, Code, Diagnostic, Source, Span};

/// What a line of the summary says.
pub enum SummaryEntry {
    Tree { lines: usize },
    Part,
    Chain { steps: usize },
    Abbreviation(String),
    Stated,
    Foreign,
}

pub struct ReportMarker<'a> {
    semantics: &'a Semantics,
    budget: &'a Budget,
    names: NameBook,
    /// The definitions that the marked derivations use.
    used: FxHashSet<usize>,
    /// Each outline that was marked, and how.
    pub marked: Vec<(MadeOutline, Marking)>,
    pub sightings: Vec<(Span, SummaryEntry)>,
}

fn unread(marking: &Marking) -> usize {
    marking.errors().filter(|error| error.code == Code::SYNTAX).count()
}

fn place(exhibit: &Exhibit) -> Span {
    let mut places = exhibit.sketch.nodes().map(|node| formula::place(&node.conclusion));
    places.find(|place| !place.is_none()).unwrap_or(Span::NONE)
}

impl<'a> ReportMarker<'a> {
    pub fn mark(
        semantics: &'a Semantics,
        passages: &[Passage],
        budget: &'a Budget,
    ) -> Result<Self, Diagnostic> {
        let Survey { mut exhibits, mut names, .. } = Survey::of(semantics, passages);
        exhibits.iter().for_each(|exhibit| names.note_variables(exhibit));
        let mut marker = ReportMarker {
            semantics,
            budget,
            names,
            used: FxHashSet::default(),
            marked: Vec::new(),
            sightings: Vec::new(),
        };

        let mut trees = Vec::new();
        let mut needed = Vec::new();
        for (number, exhibit) in exhibits.iter_mut().enumerate() {
            budget.check()?;
            let uses = marker.names.resolve(number, exhibit);
            let term = |&at: &usize| &marker.names.entries[at].term[..];
            let terms: Vec<&[Sign]> = uses.iter().map(term).collect();
            let is_general = stated::is_general(semantics, exhibit, &terms);
            if exhibit.kind != ExhibitKind::Tree {
                marker.chain(exhibit, &uses, is_general)?;
            } else if marker.is_derivation(exhibit, &uses, is_general)? {
                trees.push(&*exhibit);
                needed.extend(uses);
            }
        }

        // Steps with no premises, one after another, would be read as a chain.
        let are_leaves = trees.iter().all(|tree| tree.sketch.premises.is_empty());
        for group in trees.chunks(if are_leaves { 1 } else { trees.len() }) {
            marker.trees(group, &needed)?;
        }
        for &at in &marker.used {
            let name = &marker.names.entries[at].name;
            let sighting = SummaryEntry::Abbreviation(formula::text(name));
            marker.sightings.push((formula::place(name), sighting));
        }
        Ok(marker)
    }

    /// An outline that starts with some definitions.
    fn transcript(&self, uses: &[usize]) -> MadeOutline {
        let mut uses = uses.to_vec();
        uses.sort_unstable();
        uses.dedup();

        let mut out = MadeOutline::new(self.semantics);
        for at in uses {
            let entry = &self.names.entries[at];
            out.define(&self.names.own_name(at, &entry.name), &entry.term);
        }
        out
    }

    /// Whether a tree is to be marked. If not, it says why in the summary.
    fn is_derivation(
        &mut self,
        exhibit: &Exhibit,
        uses: &[usize],
        is_general: bool,
    ) -> Result<bool, Diagnostic> {
        let tree = &exhibit.sketch;
        let is_known = tree.nodes().any(|node| labels::is_rule(self.semantics, &node.name));
        let has_judgement = tree.nodes().any(|node| formula::is_judgement(&node.conclusion));
        // The rule of a construct that the report itself adds to the language.
        let may_be_new = tree.height == 1
            && (!tree.name.is_empty()
                || tree.nodes().all(|node| stated::is_bare(&node.conclusion)))
            && !uses.iter().any(|&at| stated::has_state(&self.names.entries[at].term))
            && !tree.nodes().any(|node| stated::has_state(&node.conclusion));

        let is_doubtful = !is_known && ((may_be_new && !is_general) || !has_judgement);
        let is_unread = is_doubtful && {
            let mut out = self.transcript(uses);
            out.line(0, &tree.conclusion, &[])?;
            unread(&out.mark(self.semantics, None, self.budget)?) > 0
        };
        if is_unread && !has_judgement {
            self.sightings
                .extend((tree.height > 1).then(|| (place(exhibit), SummaryEntry::Foreign)));
        } else if is_general || is_unread {
            self.sightings.push((place(exhibit), SummaryEntry::Stated));
        }
        Ok(!is_general && !is_unread)
    }

    fn trees(&mut self, trees: &[&Exhibit], uses: &[usize]) -> Result<(), Diagnostic> {
        let mut out = self.transcript(uses);
        let mut joiner = PartJoiner::new(self.semantics, trees);
        joiner.write(&mut out)?;
        for (tree, is_part) in trees.iter().zip(joiner.is_part) {
            let lines = tree.sketch.nodes().count();
            let sighting = if is_part { SummaryEntry::Part } else { SummaryEntry::Tree { lines } };
            self.sightings.push((place(tree), sighting));
        }

        let marking = out.mark(self.semantics, None, self.budget)?;
        self.marked.push((out, marking));
        self.used.extend(uses);
        Ok(())
    }

    fn chain(
        &mut self,
        exhibit: &Exhibit,
        uses: &[usize],
        is_general: bool,
    ) -> Result<(), Diagnostic> {
        let chain = &exhibit.sketch;
        let is_row = exhibit.kind == ExhibitKind::Row;
        if is_general {
            self.sightings.extend((!is_row).then(|| (place(exhibit), SummaryEntry::Stated)));
            return Ok(());
        }

        let mut out = self.transcript(uses);
        exhibit.assumed.iter().for_each(|condition| out.assume(condition));
        for link in chain.nodes().filter(|link| !link.conclusion.is_empty()) {
            out.line(0, &link.conclusion, &link.name)?;
        }
        let marking = out.mark(self.semantics, None, self.budget)?;

        // Arrows have many uses. Among terms that cannot be read, a name or a keyword shows a step.
        let steps = chain.premises.len();
        let is_named = chain.nodes().any(|link| !link.name.is_empty());
        let is_unread =
            unread(&marking) >= chain.nodes().filter(|it| !it.conclusion.is_empty()).count();
        if is_row && (is_unread || (steps == 1 && unread(&marking) > 0)) {
            return Ok(());
        } else if is_unread && !is_named && !self.has_own_words(&chain.conclusion) {
            self.sightings.push((place(exhibit), SummaryEntry::Foreign));
            return Ok(());
        }
        self.sightings.push((place(exhibit), SummaryEntry::Chain { steps }));
        self.marked.push((out, marking));
        self.used.extend(uses);
        Ok(())
    }

    fn has_own_words(&self, term: &[Sign]) -> bool {
        let is_keyword = |word| self.semantics.grammar().has_token(&formula::text(&term[word]));
        term.iter().any(|sign| "⟨λ".contains(sign.0)) || formula::words(term).any(is_keyword)
    }

    /// Makes sure that some derivation proves what was asked, or else gives the last one that error.
    pub fn hold_against(&mut self, against: &Source) -> Result<(), Diagnostic> {
        let mut last = None;
        for (transcript, marking) in &mut self.marked {
            let held = transcript.mark(self.semantics, Some(against), self.budget)?;
            if held.errors().count() == marking.errors().count() {
                return Ok(());
            }
            last = Some((marking, held));
        }
        if let Some((marking, held)) = last {
            *marking = held;
        }
        Ok(())
    }
}
