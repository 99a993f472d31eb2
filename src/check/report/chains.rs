//! Gathers the rows of a chain of steps, and cuts it at its arrows.

use super::{definitions, labels};
use crate::check::read::formula::{self, Formula, LABEL, ROW, Sign, plain, trim};
use crate::check::read::page::Sketch;
use crate::rules::Semantics;
use crate::source::Span;

/// The rows so far, with what is at the end of each as a label.
#[derive(Default)]
pub struct ChainRows {
    text: Formula,
    /// The last row needs another to finish it.
    is_cut_short: bool,
    /// How many rows start with an arrow or follow one.
    pub later_rows: usize,
    /// It starts in the middle of a sentence.
    pub is_inline: bool,
}

fn is_equals(signs: &[Sign]) -> bool {
    signs.first().is_some_and(|sign| matches!(sign.0, '=' | '≡'))
        && signs.get(1).is_none_or(|sign| !matches!(sign.0, '=' | '>'))
}

pub fn starts_link(row: &[Sign]) -> bool {
    formula::step_arrow(trim(row)).is_some() || is_equals(trim(row))
}

/// Where each link starts: at an arrow outside brackets and types, or at the `=` of a substitution.
pub fn joints(text: &[Sign]) -> Vec<usize> {
    let mut found = Vec::new();
    let mut depth = 0;
    let mut is_in_type = false;
    let mut last = ' ';
    let mut at = 0;
    while let Some(&(c, _)) = text.get(at) {
        let rest = &text[at..];
        let arrow = formula::step_arrow(rest);
        if last == ROW && (arrow.is_some() || is_equals(rest)) {
            found.push(at);
            depth = 0;
            is_in_type = false;
        } else if depth == 0 && !is_in_type {
            let is_renaming = rest.get(1).is_some_and(|sign| sign.0 == 'α');
            let is_joint = arrow.is_some() || (is_equals(rest) && (last == '}' || is_renaming));
            found.extend(is_joint.then_some(at));
        }

        depth += formula::nesting(c) + isize::from(c == LABEL[0]) - isize::from(c == LABEL[1]);
        is_in_type = depth == 0 && (matches!(c, 'λ' | '\\') || (is_in_type && c != '.'));
        last = if c == ROW || !formula::is_space(c) { c } else { last };
        at += arrow.unwrap_or(1);
    }
    found
}

impl ChainRows {
    pub fn is_continued_by(&self, row: &[Sign]) -> bool {
        !self.text.is_empty() && (starts_link(row) || self.is_cut_short || labels::goes_on(row))
    }

    pub fn push(&mut self, semantics: &Semantics, row: &[Sign]) {
        let (row, names) = labels::split_row(semantics, row);
        let (bare, _) = formula::unlabelled(row);
        self.later_rows += usize::from(!self.text.is_empty());
        let start = self.text.iter().rposition(|sign| sign.0 == ROW).filter(|_| self.is_cut_short);
        let (before, _) = formula::unlabelled(start.map_or(&[], |at| &self.text[at..]));
        self.is_cut_short = formula::is_cut_short(&[before, bare].concat());

        self.text.push((ROW, Span::NONE));
        self.text.extend(row);
        self.label(names);
    }

    /// Adds names to the last step.
    pub fn label(&mut self, names: &[Sign]) {
        if !names.is_empty() && !self.text.is_empty() {
            self.text.push((LABEL[0], Span::NONE));
            self.text.extend(names);
            self.text.push((LABEL[1], Span::NONE));
        }
    }

    /// The first term, with each link as a premise, if there is a step among them.
    pub fn finish(&self, semantics: &Semantics) -> Option<Sketch> {
        let cuts = [vec![0], joints(&self.text), vec![self.text.len()]].concat();
        let link = |pair: &[usize]| {
            let (term, names) = formula::unlabelled(&self.text[pair[0]..pair[1]]);
            let name = labels::of_step(semantics, &names);
            Sketch { name, ..Sketch::leaf(plain(formula::unpunctuated(&term))) }
        };
        let mut links: Vec<Sketch> = cuts.windows(2).map(link).collect();

        // With a name beside the first term and none beside the last, each is that of the next step.
        if !links[0].name.is_empty() && links.last()?.name.is_empty() {
            let mut name = Formula::new();
            links.iter_mut().for_each(|link| std::mem::swap(&mut link.name, &mut name));
        }
        // An arrow that ends a row may be written again at the start of the next.
        let is_bare =
            |it: &Sketch| formula::step_arrow(&it.conclusion) == Some(it.conclusion.len());
        links.dedup_by(|next, last| {
            let is_repeated = is_bare(last);
            if is_repeated {
                last.conclusion = std::mem::take(&mut next.conclusion);
                last.name = if last.name.is_empty() { &next.name } else { &last.name }.clone();
            }
            is_repeated
        });

        let first = links.remove(0).conclusion;
        let start = definitions::head(&first).map_or(&first[..], |(_, after)| &first[after..]);
        let is_other =
            start.iter().any(|sign| "⊢⇓".contains(sign.0)) || formula::text(start).contains("::=");
        let has_step = links.iter().any(|link| formula::step_arrow(&link.conclusion).is_some());
        (has_step && !is_other).then(|| Sketch { premises: links, ..Sketch::leaf(plain(start)) })
    }
}
