//! Goes through a report once, and collects its trees, its chains and its definitions.

use super::chains::{self, ChainRows};
use super::definitions::{self, Facing, NamedTerm};
use super::names::NameBook;
use super::{labels, parts};
use crate::check::read::formula::{self, EDGE, Formula, GAP, SECTION, Sign, plain, text, trim};
use crate::check::read::page::{Passage, Sketch};
use crate::rules::Semantics;
use crate::source::Span;

/// How paso heads the derivation of one case.
const CASE_WORDS: [&str; 2] = ["Assuming ", "Suponiendo "];

#[derive(Clone, Copy, PartialEq)]
pub enum ExhibitKind {
    Tree,
    Chain,
    /// One row with arrows in it, which may as well be a type or a function's signature.
    Row,
}

/// A tree, or a chain as its first term with its links for premises.
pub struct Exhibit {
    pub kind: ExhibitKind,
    pub sketch: Sketch,
    pub section: usize,
    /// The line before it, and the tag after it, either of which may name it.
    pub heading: Formula,
    pub tag: Formula,
    pub assumed: Vec<Formula>,
}

pub struct Survey<'a> {
    semantics: &'a Semantics,
    pub exhibits: Vec<Exhibit>,
    pub names: NameBook,
    section: usize,
    facing: Facing,
    chain: ChainRows,
    last_line: Formula,
    assumed: Vec<Formula>,
}

/// Whether a text with no mathematics set apart in it is a sentence.
fn is_sentence(line: &[Sign]) -> bool {
    let line = text(&plain(&line[..line.len().min(60)]));
    let is_word =
        |word: &&str| word.trim_end_matches([',', ':', '.']).chars().all(char::is_alphabetic);
    let first = line.split(' ').next().filter(is_word);
    first.is_some_and(|word| word.starts_with(char::is_uppercase) && word.chars().count() > 1)
        || (line.ends_with(':') && line.split(' ').all(|word| is_word(&word)))
}

/// A row with a gap wherever words follow its mathematics, since those may be a remark.
fn with_remark_apart(line: &[Sign]) -> Formula {
    let mut row = line.to_vec();
    let edges = (0..line.len()).filter(|&at| line[at].0 == EDGE);
    for at in edges.skip(1).step_by(2) {
        let mut after = line[at + 1..].iter().map(|sign| sign.0).filter(|&c| c != formula::FONT);
        if after.next().is_some_and(|c| " ,.".contains(c))
            && after.find(|&c| c != ' ').is_some_and(|c| c.is_alphabetic() || "([".contains(c))
        {
            row[at].0 = GAP;
        }
    }
    row
}

impl<'a> Survey<'a> {
    pub fn of(semantics: &'a Semantics, passages: &[Passage]) -> Survey<'a> {
        let mut survey = Survey {
            semantics,
            exhibits: Vec::new(),
            names: NameBook::default(),
            section: 0,
            facing: Facing::Unsaid,
            chain: ChainRows::default(),
            last_line: Formula::new(),
            assumed: Vec::new(),
        };
        let mut passages = passages.iter().peekable();
        while let Some(passage) = passages.next() {
            match passage {
                Passage::Line(line) => {
                    let mut line = line.clone();
                    while let Some(Passage::Line(next)) = passages.peek()
                        && definitions::goes_on(&line, next)
                    {
                        line.push((' ', Span::NONE));
                        line.extend(trim(next));
                        passages.next();
                    }
                    survey.line(line);
                }
                Passage::Tree(tree) if tree.height == 0 => survey.line(tree.conclusion.clone()),
                Passage::Tree(tree) => survey.tree(tree.clone()),
            }
        }
        survey.close_chain();
        survey
    }

    fn define(&mut self, found: Vec<NamedTerm>, is_inside: bool) {
        for named in found {
            self.names.add(named, self.exhibits.len(), is_inside, self.section, self.facing);
        }
    }

    fn exhibit(&mut self, kind: ExhibitKind, sketch: Sketch, heading: Formula) {
        let assumed = self.assumed.clone();
        let tag = Formula::new();
        self.exhibits.push(Exhibit { kind, sketch, section: self.section, heading, tag, assumed });
        self.facing = Facing::Unsaid;
    }

    fn tree(&mut self, mut tree: Sketch) {
        self.close_chain();
        let mut found = Vec::new();
        tree.change(|node| {
            found.extend(definitions::take_braced(&mut node.conclusion));
            node.premises.retain(|premise| {
                let is_note = premise.height == 0
                    && !premise.conclusion.iter().any(|sign| "⊢⇓⇝".contains(sign.0));
                let own = if is_note { definitions::in_line(&premise.conclusion) } else { vec![] };
                let is_premise = own.is_empty();
                found.extend(own);
                is_premise
            });
            found.extend(definitions::in_line(&node.name));
            // Dots between a part's name and its conclusion only lead the eye.
            for premise in &mut node.premises {
                if parts::are_dots(trim(&premise.conclusion)) && premise.premises.len() == 1 {
                    *premise = premise.premises.remove(0);
                }
            }
            labels::take_from_conclusion(self.semantics, node);
            let (conclusion, _) = formula::unlabelled(&node.conclusion);
            node.conclusion = plain(formula::unpunctuated(&conclusion));
            node.name = labels::of_bar(self.semantics, &node.name);
        });
        self.define(found, true);

        let heading = std::mem::take(&mut self.last_line);
        self.exhibit(ExhibitKind::Tree, tree, plain(&heading));
    }

    fn line(&mut self, mut line: Formula) {
        let (bare, tag) = formula::unlabelled(&line);
        if formula::unpunctuated(&bare).is_empty() && !tag.is_empty() {
            self.chain.label(&tag);
            match self.exhibits.last_mut().filter(|_| self.last_line.is_empty()) {
                Some(last) if last.tag.is_empty() => last.tag = tag,
                _ => self.last_line.extend(tag),
            }
            return;
        }
        if self.start_section(&line) {
            self.last_line = line;
            return;
        }

        let mut found = definitions::take_braced(&mut line);
        if self.chain.is_continued_by(&line) && chains::starts_link(&line) {
            self.define(found, true);
        } else {
            found.extend(definitions::in_line(&line));
            if !found.is_empty() && self.chain.later_rows > 0 {
                self.close_chain();
            }
            self.facing = definitions::facing(&line).unwrap_or(self.facing);
            self.define(found, false);
        }
        self.rows(&line);
        if line.iter().any(|sign| sign.0.is_alphanumeric()) {
            self.last_line = line;
        }
    }

    /// Starts a section, if this is a heading. That of a case says what its trees assume.
    fn start_section(&mut self, line: &[Sign]) -> bool {
        let is_heading = line.iter().any(|sign| sign.0 == SECTION);
        let words = trim(line);
        let case = CASE_WORDS.iter().find(|word| formula::starts_with(words, word));
        let conditions = case.map(|word| &words[word.len()..]).filter(|rest| {
            rest.iter().any(|sign| "=<>≠≤≥".contains(sign.0))
                && !rest.iter().any(|sign| sign.0 == EDGE || ":.".contains(sign.0))
                && !formula::starts_with(rest, "que ")
                && !formula::starts_with(rest, "that ")
        });
        let is_exercise =
            ["Ejercicio", "Exercise"].iter().any(|it| formula::starts_with(words, it));
        if !is_heading && conditions.is_none() && !is_exercise {
            return false;
        }

        self.close_chain();
        self.section += 1;
        self.facing = Facing::Unsaid;
        let each = conditions.into_iter().flat_map(|all| all.split(|sign| sign.0 == ','));
        self.assumed = each.map(plain).collect();
        is_heading || conditions.is_some()
    }

    /// Gives the mathematics in a line to the chain that is being gathered.
    fn rows(&mut self, line: &[Sign]) {
        let parts: Vec<&[Sign]> = line.split(|sign| sign.0 == EDGE).collect();
        let is_wordy = |part: &&[Sign]| part.iter().any(|sign| sign.0.is_alphanumeric());
        if parts.len() == 1 || chains::starts_link(line) || !is_wordy(&parts[0]) {
            let is_prose = parts.len() > 3 && parts.iter().step_by(2).any(|it| is_sentence(it));
            if !is_prose && (parts.len() > 1 || !is_sentence(line)) {
                self.row(&with_remark_apart(line), false);
            }
            return;
        }

        for (number, part) in parts.iter().enumerate().skip(1).step_by(2) {
            let ends_line = !parts[number + 1..].iter().any(is_wordy);
            if ends_line || !chains::joints(part).is_empty() {
                self.row(part, true);
            }
        }
    }

    fn row(&mut self, row: &[Sign], is_inline: bool) {
        if !self.chain.is_continued_by(row) {
            self.close_chain();
            self.chain.is_inline = is_inline;
        }
        self.chain.push(self.semantics, row);
    }

    fn close_chain(&mut self) {
        let rows = std::mem::take(&mut self.chain);
        let Some(chain) = rows.finish(self.semantics) else { return };
        let is_named = chain.nodes().any(|link| !link.name.is_empty());
        // One step in a sentence, or the whole run in one, is a claim and not a derivation.
        if let [only] = &chain.premises[..]
            && !is_named
            && rows.later_rows == 0
            && (rows.is_inline || only.conclusion.iter().take(4).any(|it| "*↠".contains(it.0)))
        {
            return;
        }
        let kind =
            if rows.later_rows > 0 || is_named { ExhibitKind::Chain } else { ExhibitKind::Row };
        self.exhibit(kind, chain, Formula::new());
    }
}
