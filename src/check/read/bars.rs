//! Reads plain text, in which trees are drawn with bars or written as outlines.

use std::ops::Range;

use super::formula::{self, Formula, GAP, ROW, Sign, is_judgement, trim};
use super::page::{Passage, Sketch};
use crate::source::{Diagnostic, Span};

const STROKES: [char; 9] = ['-', '_', '─', '—', '–', '━', '―', '‾', '¯'];
const SHORTEST_BAR: usize = 3;
const TAB_STOP: usize = 8;
/// How far from its bar a name of one word may be.
const NAME_REACH: usize = 6;
/// A row with more stretches than this is no part of a tree.
const MAX_STRETCHES: usize = 200;

struct DrawnBar {
    columns: Range<usize>,
    name: Formula,
    premises: Vec<Sketch>,
}

/// A judgement, or some other text, that a bar under it may take as a premise.
struct Stretch {
    columns: Range<usize>,
    tree: Sketch,
    /// The premises that are stacked on it.
    over: Vec<Sketch>,
}

/// A line with a sign in each column.
fn in_columns(line: &[Sign]) -> Formula {
    let mut row = Formula::new();
    for &(c, span) in line {
        match c {
            '\t' => row.resize((row.len() / TAB_STOP + 1) * TAB_STOP, (' ', span)),
            _ => row.push((if c.is_control() { ' ' } else { c }, span)),
        }
    }
    row
}

fn bar_at(row: &[Sign], at: usize) -> Option<usize> {
    let length = row[at..].iter().take_while(|sign| STROKES.contains(&sign.0)).count();
    let is_arrow = row.get(at + length).is_some_and(|sign| sign.0 == '>');
    (length >= SHORTEST_BAR && !is_arrow).then_some(at + length)
}

/// The bars of a row, and the columns of the texts that are not their names.
fn split(row: &[Sign]) -> (Vec<DrawnBar>, Vec<Range<usize>>) {
    let is_blank = |at: usize| row.get(at).is_none_or(|sign| sign.0 == ' ');
    let mut bars: Vec<DrawnBar> = Vec::new();
    let mut texts = Vec::new();
    let mut at = 0;
    while at < row.len() {
        let start = at;
        if is_blank(at) {
            at += 1;
        } else if let Some(end) = bar_at(row, at) {
            bars.push(DrawnBar { columns: at..end, name: Formula::new(), premises: Vec::new() });
            at = end;
        } else {
            while !(is_blank(at) && (is_blank(at + 1) || bar_at(row, at + 1).is_some())) {
                at += 1;
            }
            let reach = if (start..at).any(is_blank) { 1 } else { NAME_REACH };
            match bars.last_mut() {
                Some(bar) if bar.name.is_empty() && start - bar.columns.end <= reach => {
                    bar.name = row[start..at].to_vec()
                }
                _ => texts.push(start..at),
            }
        }
    }
    if bars.len() + texts.len() > MAX_STRETCHES {
        return (Vec::new(), std::iter::once(0..row.len()).collect());
    }
    (bars, texts)
}

/// How many columns two stretches share, or less than none by how far apart they are.
fn overlap(a: &Range<usize>, b: &Range<usize>) -> isize {
    a.end.min(b.end) as isize - a.start.max(b.start) as isize
}

fn nearest(bars: &[DrawnBar], columns: &Range<usize>) -> Option<usize> {
    (0..bars.len()).max_by_key(|&at| overlap(&bars[at].columns, columns))
}

impl Stretch {
    fn is_formula(&self) -> bool {
        let text = &self.tree.conclusion;
        let has_name =
            text.last().is_some_and(|sign| sign.0 == ')') && formula::words(text).count() > 4;
        has_name || is_judgement(text) || text.iter().any(|sign| "=≠∈∉<>≤≥⟨".contains(sign.0))
    }

    /// Whether it is the name of a part or a sentence, and so no premise of the bar under it.
    fn is_heading(&self) -> bool {
        let text = &self.tree.conclusion;
        let is_set_off = text.last().is_some_and(|sign| ":.)".contains(sign.0));
        self.tree.height == 0
            && !self.is_formula()
            && (text.last().is_some_and(|sign| sign.0 == ':')
                || (self.columns.start == 0 && (is_set_off || formula::words(text).count() > 1)))
    }

    /// Whether a text under it is the rest of it.
    fn goes_on_in(&self, row: &[Sign], columns: &Range<usize>) -> bool {
        let first = row[columns.start].0;
        overlap(&self.columns, columns) > 0
            && !self.is_heading()
            && (columns.start == self.columns.start + 2
                || formula::is_cut_short(&self.tree.conclusion)
                || (self.tree.height > 0 && (formula::is_arrow(first) || first == ':')))
    }

    fn extend(&mut self, row: &[Sign], columns: Range<usize>) {
        self.tree.conclusion.push((' ', Span::NONE));
        self.columns.end = self.columns.end.max(columns.end);
        self.tree.conclusion.extend(&row[columns]);
    }

    fn trees(self) -> impl Iterator<Item = Sketch> {
        self.over.into_iter().chain([self.tree])
    }
}

/// The stretches of a row: the conclusions of the bars above it, and the texts that are under none.
fn stretches(
    row: &[Sign],
    texts: Vec<Range<usize>>,
    mut bars: Vec<DrawnBar>,
    above: &mut Vec<Stretch>,
) -> Result<Vec<Stretch>, Diagnostic> {
    let mut found: Vec<Stretch> = Vec::new();
    let mut last_bar = None;
    for columns in texts {
        let bar = nearest(&bars, &columns).filter(|&at| overlap(&bars[at].columns, &columns) > 0);
        let text = row[columns.clone()].to_vec();
        let is_rest = |last: &&mut Stretch| {
            (bar.is_some() && bar == last_bar)
                || formula::is_cut_short(&last.tree.conclusion)
                || formula::is_arrow(text[0].0)
        };
        if let Some(last) = found.last_mut().filter(is_rest) {
            last.extend(row, columns);
            continue;
        }

        last_bar = bar;
        if let Some(bar) = bar.map(|at| &mut bars[at]) {
            let name = std::mem::take(&mut bar.name);
            let tree = Sketch::new(text, name, std::mem::take(&mut bar.premises))?;
            found.push(Stretch { columns, tree, over: Vec::new() });
        } else if let Some(at) = above.iter().position(|it| it.goes_on_in(row, &columns)) {
            let mut start = above.remove(at);
            start.extend(row, columns);
            found.push(start);
        } else {
            let is_stacked = |it: &Stretch| {
                it.tree.height == 0 && it.is_formula() && overlap(&it.columns, &columns) > 0
            };
            let over = above.iter().position(is_stacked).map(|at| above.remove(at));
            let over = over.into_iter().flat_map(Stretch::trees).collect();
            found.push(Stretch { columns, tree: Sketch::leaf(text), over });
        }
    }
    // What is over a bar with nothing under it must not be lost.
    let stranded = bars.into_iter().flat_map(|bar| bar.premises);
    above.extend(stranded.map(|tree| Stretch { columns: 0..0, tree, over: Vec::new() }));
    Ok(found)
}

/// The trees and the other texts of some rows with no empty one among them.
fn drawing(rows: &[Formula]) -> Result<Vec<Passage>, Diagnostic> {
    let mut done = Vec::new();
    let mut bars_above = Vec::new();
    let mut above: Vec<Stretch> = Vec::new();
    for row in rows.iter().chain([&Formula::new()]) {
        let (mut bars, texts) = split(row);
        let own = stretches(row, texts, bars_above, &mut above)?;
        for stretch in std::mem::replace(&mut above, own) {
            match nearest(&bars, &stretch.columns).filter(|_| !stretch.is_heading()) {
                Some(at) => bars[at].premises.extend(stretch.trees()),
                None => done.extend(stretch.trees()),
            }
        }
        bars_above = bars;
    }

    let passage = |tree: Sketch| match tree.height {
        0 => Passage::Line(tree.conclusion),
        _ => Passage::Tree(tree),
    };
    Ok(done.into_iter().map(passage).collect())
}

/// Whether the first of two rows has a bar, and the second a judgement or the start of one.
fn is_inference(pair: &[Formula]) -> bool {
    let (bars, _) = split(&pair[0]);
    let is_named = bars.iter().any(|bar| !bar.name.is_empty());
    !bars.is_empty() && (is_named || is_judgement(&pair[1])) && named(&pair[1]).is_none()
}

/// The judgement and the name of a line that ends in `by RULE`.
pub fn named(row: &[Sign]) -> Option<(&[Sign], &[Sign])> {
    let row = trim(row);
    let last = row.iter().rposition(|sign| sign.0 == ' ')?;
    let before = trim(&row[..last]);
    let word = before.iter().rposition(|sign| sign.0 == ' ')?;
    let is_joint = matches!(formula::text(&before[word..]).as_str(), " by" | " por");
    (is_joint && is_judgement(&before[..word])).then(|| (&before[..word], &row[last + 1..]))
}

/// The trees of an outline, in which premises are indented under their conclusions.
fn outline(rows: &[Formula]) -> Result<Vec<Passage>, Diagnostic> {
    let mut later: Vec<(usize, Passage)> = Vec::new();
    for row in rows.iter().rev() {
        let indentation = row.iter().take_while(|sign| sign.0 == ' ').count();
        let Some((judgement, name)) = named(row).or(is_judgement(row).then_some((row, &[]))) else {
            later.push((indentation, Passage::Line(row.clone())));
            continue;
        };
        let mut premises = Vec::new();
        while let Some((_, premise)) = later.pop_if(|(own, _)| *own > indentation) {
            premises.push(match premise {
                Passage::Tree(tree) => tree,
                Passage::Line(text) => Sketch::leaf(text),
            });
        }
        let tree = Sketch::new(judgement.to_vec(), name.to_vec(), premises)?;
        later.push((indentation, Passage::Tree(tree)));
    }
    Ok(later.into_iter().rev().map(|(_, passage)| passage).collect())
}

/// A row in which each run of three spaces or more is a gap.
fn with_gaps(row: &[Sign]) -> Passage {
    let runs = trim(row).chunk_by(|a, b| a.0 == ' ' && b.0 == ' ');
    Passage::Line(runs.map(|run| if run.len() > 2 { (GAP, run[0].1) } else { run[0] }).collect())
}

/// The rows, with each that starts to the right of a definition's `=` joined to that definition.
fn unwrapped(rows: &[Formula]) -> Vec<Formula> {
    let mut joined: Vec<Formula> = Vec::new();
    for row in rows {
        let margin = row.iter().take_while(|sign| sign.0 == ' ').count();
        let is_rest = |last: &&mut Formula| {
            last.iter().take(margin).any(|sign| sign.0 == '=')
                && formula::step_arrow(trim(row)).is_none()
        };
        match joined.last_mut().filter(is_rest) {
            Some(last) => last.extend(&row[margin - 1..]),
            None => joined.push(row.clone()),
        }
    }
    joined
}

fn rows(text: &[Sign]) -> Vec<Formula> {
    text.split(|sign| sign.0 == ROW).map(in_columns).collect()
}

/// How many rows have bars with a conclusion under them.
pub fn count(text: &[Sign]) -> usize {
    // Hyphens may start a comment, but a line that is drawn with these is a bar whatever is under it.
    let is_sure =
        |pair: &[Formula]| is_judgement(&pair[1]) || formula::starts_with(trim(&pair[0]), "─");
    rows(text).windows(2).filter(|pair| is_inference(pair) && is_sure(pair)).count()
}

pub fn read(text: &[Sign]) -> Result<Vec<Passage>, Diagnostic> {
    let mut found = Vec::new();
    let is_break = |row: &Formula| trim(row).iter().all(|sign| matches!(sign.0, '=' | '═'));
    for rows in rows(text).split(is_break) {
        let is_chain = rows.iter().any(|row| formula::step_arrow(trim(row)).is_some());
        if rows.windows(2).any(is_inference) {
            found.extend(drawing(rows)?);
        } else if !is_chain && rows.iter().any(|row| named(row).is_some()) {
            found.extend(outline(rows)?);
        } else {
            found.extend(unwrapped(rows).iter().map(|row| with_gaps(row)));
        }
    }
    Ok(found)
}
