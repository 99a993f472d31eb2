//! Joins the parts of a tree to the places that cite them.

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::labels;
use super::survey::Exhibit;
use super::transcript::MadeOutline;
use crate::check::read::files::{MAX_DEPTH, too_deep};
use crate::check::read::formula::{self, Sign, text};
use crate::check::read::page::Sketch;
use crate::rules::Semantics;
use crate::source::{Diagnostic, deep};

/// Whether a premise is only a name, such as `A` or `(1)`.
pub fn is_citation(signs: &[Sign]) -> bool {
    let is_inside = |c: char| formula::is_in_word(c) || " ()[]*.:-†".contains(c);
    signs.iter().all(|sign| is_inside(sign.0)) && formula::words(signs).count() <= 3
}

pub fn are_dots(signs: &[Sign]) -> bool {
    signs.iter().all(|sign| "⋮…. ".contains(sign.0))
}

fn is_dots(node: &Sketch) -> bool {
    node.premises.is_empty() && are_dots(&node.conclusion)
}

fn key(signs: &[Sign]) -> String {
    let text = text(signs).to_lowercase();
    text.nfd().filter(|&c| c.is_alphanumeric() || "*†'".contains(c)).collect()
}

fn last_word(signs: &[Sign]) -> &[Sign] {
    formula::words(signs).last().map_or(signs, |word| &signs[word])
}

fn unspaced(signs: &[Sign]) -> String {
    text(signs).replace(' ', "").replace('⟨', "<").replace('⟩', ">")
}

/// Writes a report's trees as one outline, with each part where it is cited.
pub struct PartJoiner<'a> {
    semantics: &'a Semantics,
    trees: &'a [&'a Exhibit],
    /// The trees that a name may mean, each with how doubtful that is.
    by_name: FxHashMap<String, Vec<(usize, usize)>>,
    by_conclusion: FxHashMap<String, Vec<usize>>,
    /// The trees that are being written, of which none can be a part of itself.
    open: Vec<usize>,
    is_written: Vec<bool>,
    pub is_part: Vec<bool>,
}

/// What a node stands for.
enum Cited {
    /// A part whose conclusion it is, which takes its place.
    Part(usize),
    /// A part whose conclusion is written differently, so that the checker must compare them.
    Lemma(usize),
}

impl<'a> PartJoiner<'a> {
    pub fn new(semantics: &'a Semantics, trees: &'a [&'a Exhibit]) -> Self {
        let mut by_name: FxHashMap<String, Vec<_>> = FxHashMap::default();
        let mut by_conclusion: FxHashMap<String, Vec<_>> = FxHashMap::default();
        for (at, Exhibit { sketch, heading, tag, .. }) in trees.iter().enumerate() {
            let own = Some(&sketch.name[..]).filter(|name| !labels::is_rule(semantics, name));
            let is_short = |word: &&[Sign]| word.len() <= 3 && !word[0].0.is_lowercase();
            let words = formula::words(heading).map(|word| &heading[word]).filter(is_short);
            let names = [(0, &tag[..]), (0, heading), (1, own.unwrap_or(&[]))];
            let names = names.into_iter().chain([(2, last_word(heading))]);
            for (doubt, name) in names.chain(words.map(|word| (3, word))) {
                by_name.entry(key(name)).or_default().push((doubt, at));
            }
            by_conclusion.entry(unspaced(&sketch.conclusion)).or_default().push(at);
        }
        by_name.remove("");

        let none = vec![false; trees.len()];
        let open = Vec::new();
        PartJoiner {
            semantics,
            trees,
            by_name,
            by_conclusion,
            open,
            is_written: none.clone(),
            is_part: none,
        }
    }

    fn named(&self, name: &[Sign], from: usize) -> Option<usize> {
        [name, last_word(name)].into_iter().find_map(|name| {
            let all = self.by_name.get(&key(name))?.iter().filter(|(_, at)| *at != from);
            let rank = |&&(doubt, at): &&(usize, usize)| {
                (self.trees[at].section != self.trees[from].section, doubt, at.abs_diff(from))
            };
            all.min_by_key(rank).map(|(_, at)| *at)
        })
    }

    /// A node's judgement and name. A premise with no bar may have a part's name in brackets after it.
    fn split<'n>(&self, node: &'n Sketch, from: usize) -> (&'n [Sign], &'n [Sign]) {
        let is_name = |(before, name): &(&[Sign], &[Sign])| {
            let is_part = || is_citation(name) && self.named(name, from).is_some();
            node.height == 0
                && (formula::is_judgement(before) || !is_citation(before))
                && !formula::is_cut_short(before)
                && !text(name).contains(' ')
                && is_part()
        };
        let split = labels::bracketed_end(&node.conclusion).filter(is_name);
        split.unwrap_or((&node.conclusion, &node.name))
    }

    fn cited(&self, node: &Sketch, from: usize) -> Option<Cited> {
        let (judgement, name) = self.split(node, from);
        if is_citation(judgement) && node.premises.iter().all(is_dots) {
            return self.named(judgement, from).map(Cited::Part);
        }
        let mut over = node.premises.iter().filter(|premise| !is_dots(premise));
        let name = match (over.next(), over.next()) {
            (None, _) if !labels::is_rule(self.semantics, name) => name,
            (Some(only), None) if name.is_empty() && is_citation(&only.conclusion) => {
                &only.conclusion
            }
            _ => return None,
        };

        let same = self.by_conclusion.get(&unspaced(judgement)).map_or(&[][..], |same| same);
        let is_usable = |at: &usize| *at != from && same_case(self.trees[*at], self.trees[from]);
        match self.named(name, from) {
            Some(at) if same.contains(&at) && is_usable(&at) => Some(Cited::Part(at)),
            named => {
                let nearest =
                    same.iter().copied().filter(is_usable).min_by_key(|at| at.abs_diff(from));
                let lemma = named.filter(|_| node.premises.iter().all(is_dots));
                nearest.map(Cited::Part).or(lemma.map(Cited::Lemma))
            }
        }
    }

    fn citations(&self, at: usize) -> Vec<Cited> {
        self.trees[at].sketch.nodes().skip(1).filter_map(|node| self.cited(node, at)).collect()
    }

    pub fn write(&mut self, out: &mut MadeOutline) -> Result<(), Diagnostic> {
        let mut lemmas = Vec::new();
        for cited in (0..self.trees.len()).flat_map(|at| self.citations(at)).collect::<Vec<_>>() {
            match cited {
                Cited::Part(at) => self.is_part[at] = true,
                Cited::Lemma(at) => lemmas.push(at),
            }
        }

        // What is assumed cannot be taken back, so the trees that assume nothing come first.
        let mut roots: Vec<usize> = (0..self.trees.len()).filter(|&at| !self.is_part[at]).collect();
        roots.sort_by_key(|&at| !self.trees[at].assumed.is_empty());
        let mut is_root = vec![false; self.trees.len()];
        for at in lemmas.into_iter().chain(roots) {
            if !std::mem::replace(&mut is_root[at], true) {
                self.root(at, out)?;
            }
        }
        // Parts that only cite each other are marked all the same.
        for at in 0..self.trees.len() {
            if !self.is_written[at] {
                self.is_part[at] = false;
                self.root(at, out)?;
            }
        }
        Ok(())
    }

    fn root(&mut self, at: usize, out: &mut MadeOutline) -> Result<(), Diagnostic> {
        self.trees[at].assumed.iter().for_each(|condition| out.assume(condition));
        self.part(at, 0, out)
    }

    fn part(&mut self, at: usize, depth: usize, out: &mut MadeOutline) -> Result<(), Diagnostic> {
        self.is_written[at] = true;
        self.open.push(at);
        self.lines(&self.trees[at].sketch, at, depth, out)?;
        self.open.pop();
        Ok(())
    }

    fn lines(
        &mut self,
        node: &Sketch,
        from: usize,
        depth: usize,
        out: &mut MadeOutline,
    ) -> Result<(), Diagnostic> {
        let place = formula::place(&node.conclusion);
        if depth > MAX_DEPTH {
            return Err(too_deep(place));
        }
        let (judgement, name) = self.split(node, from);
        out.line(depth, judgement, name)?;

        for premise in &node.premises {
            match self.cited(premise, from) {
                Some(Cited::Part(at)) if !self.open.contains(&at) => {
                    deep(|| self.part(at, depth + 1, out))?
                }
                Some(Cited::Lemma(_)) => out.line(depth + 1, self.split(premise, from).0, &[])?,
                _ if is_dots(premise) => {
                    let hole = formula::spelled("?", formula::place(&premise.conclusion));
                    out.line(depth + 1, &hole, &[])?
                }
                _ => deep(|| self.lines(premise, from, depth + 1, out))?,
            }
        }
        Ok(())
    }
}

fn same_case(part: &Exhibit, whole: &Exhibit) -> bool {
    part.assumed.is_empty() || part.section == whole.section
}
