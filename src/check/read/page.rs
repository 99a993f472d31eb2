//! What a document comes to once its markup is gone: lines of text, and trees among them.

use super::bars;
use super::files::{MAX_DEPTH, too_deep};
use super::formula::{
    self, BRACED, EDGE, FONT, Formula, GAP, LABEL, ROW, Sign, is_judgement, trim,
};
use crate::source::{Diagnostic, Span};

/// A tree as it is drawn, before anything in it is parsed.
#[derive(Clone, Default)]
pub struct Sketch {
    pub conclusion: Formula,
    pub name: Formula,
    pub premises: Vec<Sketch>,
    /// The number of bars on its longest branch.
    pub height: usize,
}

#[derive(Clone)]
pub enum Typeset {
    Sign(Sign),
    Tree(Box<Sketch>),
    /// Text that is shown as it was typed.
    Verbatim(Formula),
}

pub enum Passage {
    Line(Formula),
    Tree(Sketch),
}

impl Sketch {
    pub fn leaf(conclusion: Formula) -> Sketch {
        Sketch { conclusion, ..Sketch::default() }
    }

    pub fn new(
        conclusion: Formula,
        name: Formula,
        mut premises: Vec<Sketch>,
    ) -> Result<Sketch, Diagnostic> {
        premises.retain(|it| !trim(&it.conclusion).is_empty() || !it.premises.is_empty());
        let height = 1 + premises.iter().map(|premise| premise.height).max().unwrap_or(0);
        if height > MAX_DEPTH {
            return Err(too_deep(formula::place(&conclusion)));
        }
        Ok(Sketch { conclusion, name, premises, height })
    }

    /// This tree and all those above it, each before its premises.
    pub fn nodes(&self) -> impl Iterator<Item = &Sketch> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || {
            let node = waiting.pop()?;
            waiting.extend(node.premises.iter().rev());
            Some(node)
        })
    }

    /// Changes each node, before its premises.
    pub fn change(&mut self, mut change: impl FnMut(&mut Sketch)) {
        let mut waiting = vec![self];
        while let Some(node) = waiting.pop() {
            change(node);
            waiting.extend(node.premises.iter_mut().rev());
        }
    }

    pub fn size(&self) -> usize {
        self.nodes().map(|node| 1 + node.conclusion.len() + node.name.len()).sum()
    }
}

impl From<Sketch> for Typeset {
    fn from(tree: Sketch) -> Typeset {
        Typeset::Tree(Box::new(tree))
    }
}

pub fn write(out: &mut Vec<Typeset>, text: &str, at: Span) {
    out.extend(text.chars().map(|c| Typeset::Sign((c, at))));
}

pub fn mark(out: &mut Vec<Typeset>, c: char, at: Span) {
    out.push(Typeset::Sign((c, at)));
}

fn append(out: &mut Vec<Typeset>, signs: &[Sign]) {
    out.extend(signs.iter().copied().map(Typeset::Sign));
}

/// The text alone, for a place where no tree can be.
pub fn flat(pieces: &[Typeset]) -> Formula {
    let mut out = Formula::new();
    for piece in pieces {
        match piece {
            Typeset::Sign(sign) => out.push(*sign),
            Typeset::Tree(tree) => out.extend(&tree.conclusion),
            Typeset::Verbatim(signs) => out.extend(signs),
        }
    }
    out
}

/// Adds text in a font of its own. A single letter is more likely part of a word than a word.
pub fn in_font(out: &mut Vec<Typeset>, content: Vec<Typeset>, at: Span) {
    let is_word = content.len() > 1;
    out.extend(is_word.then_some(Typeset::Sign((FONT, at))));
    out.extend(content);
    out.extend(is_word.then_some(Typeset::Sign((FONT, at))));
}

pub fn label(out: &mut Vec<Typeset>, label: &[Sign], at: Span) {
    mark(out, LABEL[0], at);
    append(out, label);
    mark(out, LABEL[1], at);
}

/// Adds a term and the name that a brace gives it.
pub fn braced(out: &mut Vec<Typeset>, term: Vec<Typeset>, name: &[Sign], at: Span) {
    if term.iter().any(|piece| matches!(piece, Typeset::Tree(_))) {
        out.extend(term);
        return label(out, name, at);
    }
    mark(out, BRACED[0], at);
    out.extend(term);
    mark(out, BRACED[1], at);
    append(out, name);
    mark(out, BRACED[2], at);
}

/// Adds a subscript or a superscript, whose meaning depends on what it is attached to.
pub fn attach(out: &mut Vec<Typeset>, is_below: bool, script: &[Sign], at: Span) {
    while out.pop_if(|last| matches!(last, Typeset::Sign((' ' | FONT, _)))).is_some() {}
    let base = out.iter().rev().find_map(|piece| match piece {
        Typeset::Sign((c, _)) => (*c != EDGE).then_some(*c),
        _ => Some(' '),
    });
    let base = base.unwrap_or(' ');
    let script = formula::plain(script);
    let text = formula::text(&script);
    let is_on_arrow = formula::is_arrow(base) || base == LABEL[1] || base == '*';
    let is_count = text.chars().all(|c| c.is_ascii_digit());

    match text.as_str() {
        "" => {}
        "*" | "∗" => mark(out, '*', at),
        "α" if matches!(base, '=' | '≡') => write(out, "α ", at),
        "-" if !is_below => mark(out, '⁻', at),
        _ if is_on_arrow && !is_below && is_count => mark(out, '*', at),
        _ if is_on_arrow || matches!(base, '=' | '≡') => {
            label(out, &script, at);
            mark(out, FONT, at);
        }
        _ if base == ' ' || text.starts_with('\'') => append(out, &script),
        _ if is_below && (formula::is_in_word(base) || is_count) => {
            append(out, &script);
            mark(out, FONT, at);
        }
        _ => {
            mark(out, if is_below { '_' } else { '^' }, at);
            append(out, &script);
            mark(out, ' ', at);
        }
    }
}

/// Adds a fraction: a tree, a division, or with nothing over its bar just what is under it.
pub fn fraction(
    out: &mut Vec<Typeset>,
    over: &[Typeset],
    under: &[Typeset],
    at: Span,
) -> Result<(), Diagnostic> {
    if let Some(tree) = inference(over, under)? {
        out.push(tree.into());
    } else if trim(&flat(over)).is_empty() {
        out.extend_from_slice(under);
    } else {
        write(out, "((", at);
        out.extend_from_slice(over);
        write(out, ") / (", at);
        out.extend_from_slice(under);
        write(out, "))", at);
    }
    Ok(())
}

/// The tree that a bar makes of what is over and under it, unless that is a division or a numeral.
pub fn inference(over: &[Typeset], under: &[Typeset]) -> Result<Option<Sketch>, Diagnostic> {
    let has_tree = |pieces: &[Typeset]| pieces.iter().any(|it| matches!(it, Typeset::Tree(_)));
    if has_tree(under)
        && let Ok([mut lower]) = <[Sketch; 1]>::try_from(premises(under.to_vec()))
        && let [top] = &mut lower.premises[..]
        && top.height == 0
    {
        // Fractions that are nested in their denominators grow downwards.
        let top = Sketch::new(top.conclusion.clone(), Formula::new(), premises(over.to_vec()))?;
        return Sketch::new(lower.conclusion, lower.name, vec![top]).map(Some);
    }

    let conclusion = flat(under);
    let is_sentence = formula::words(&conclusion).filter(|word| word.len() > 1).count() > 1;
    if !(is_judgement(&conclusion) || has_tree(over) || is_sentence) {
        return Ok(None);
    }
    Sketch::new(conclusion, Formula::new(), premises(over.to_vec())).map(Some)
}

/// Gives a tree with no name the text that follows it, if that could be one.
fn takes_name(tree: &mut Sketch, text: &[Sign]) -> bool {
    let is_name = tree.height > 0
        && tree.name.is_empty()
        && !is_judgement(text)
        && !text.iter().any(|sign| "=≠∈<>≤≥".contains(sign.0))
        && text.iter().any(|sign| sign.0.is_alphanumeric())
        && formula::words(text).count() <= 4;
    if is_name {
        tree.name = text.to_vec();
    }
    is_name
}

/// The premises that stand side by side over a bar.
pub fn premises(pieces: Vec<Typeset>) -> Vec<Sketch> {
    fn close(found: &mut Vec<Sketch>, text: &mut Formula) {
        let written = std::mem::take(text);
        let own = formula::trim_by(&written, |c| formula::is_space(c) || c == ',');
        let Some(&(first, _)) = own.first() else { return };
        if let Some(last) = found.last_mut() {
            let goes_on = formula::is_arrow(first) || first == ':';
            if last.height == 0 && (goes_on || formula::is_cut_short(&last.conclusion)) {
                last.conclusion.push((' ', Span::NONE));
                return last.conclusion.extend(written);
            } else if takes_name(last, own) {
                return;
            }
        }
        found.push(Sketch::leaf(own.to_vec()));
    }

    let mut found = Vec::new();
    let mut text = Formula::new();
    for piece in pieces {
        match piece {
            Typeset::Sign((GAP | ROW, _)) => close(&mut found, &mut text),
            Typeset::Sign(sign) => text.push(sign),
            Typeset::Verbatim(signs) => text.extend(signs),
            Typeset::Tree(tree) => {
                close(&mut found, &mut text);
                found.push(*tree);
            }
        }
    }
    close(&mut found, &mut text);
    found
}

/// The premises that paso stacks one over another. A row that is indented is the rest of one.
pub fn stacked(rows: &[Sign]) -> Vec<Typeset> {
    let mut found: Vec<Formula> = Vec::new();
    for row in rows.split(|sign| sign.0 == ROW) {
        match found.last_mut().filter(|_| formula::starts_with(row, "  ")) {
            Some(last) => last.extend(row),
            None => found.push(row.to_vec()),
        }
    }
    found.into_iter().map(|premise| Sketch::leaf(premise).into()).collect()
}

/// Cuts a whole document into its lines and trees.
pub fn passages(pieces: Vec<Typeset>) -> Result<Vec<Passage>, Diagnostic> {
    fn close(found: &mut Vec<Passage>, line: &mut Formula, follows_tree: bool) {
        let mut line = std::mem::take(line);
        if follows_tree && let Some(Passage::Tree(tree)) = found.last_mut() {
            let start = line.iter().take_while(|sign| matches!(sign.0, ' ' | GAP)).count();
            let is_arrow = line.get(start).is_some_and(|sign| formula::is_arrow(sign.0));
            let ends =
                |sign: &&Sign| matches!(sign.0, GAP | EDGE) || (sign.0 == LABEL[0] && !is_arrow);
            let end = start + line[start..].iter().take_while(|sign| !ends(sign)).count();
            if takes_name(tree, &line[start..end]) {
                line.drain(..end);
            }
            // The edge that closes the tree's own formula opens nothing.
            if line.iter().filter(|sign| sign.0 == EDGE).count() % 2 == 1 {
                line.insert(0, (EDGE, Span::NONE));
            }
        }
        if !trim(&line).is_empty() {
            found.push(Passage::Line(line));
        }
    }

    let mut found = Vec::new();
    let mut line = Formula::new();
    let mut follows_tree = false;
    for piece in pieces {
        if let Typeset::Sign(sign) = piece
            && sign.0 != ROW
        {
            line.push(sign);
            continue;
        }
        close(&mut found, &mut line, follows_tree);
        follows_tree = matches!(piece, Typeset::Tree(_));
        match piece {
            Typeset::Tree(tree) => found.push(Passage::Tree(*tree)),
            Typeset::Verbatim(text) => found.extend(bars::read(&text)?),
            Typeset::Sign(_) => {}
        }
    }
    close(&mut found, &mut line, follows_tree);
    Ok(found)
}
