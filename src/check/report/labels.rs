//! Finds rules' names in what is written beside a bar or an arrow.

use crate::check::read::formula::{self, Formula, GAP, Sign, plain, text, trim, trim_by};
use crate::check::read::page::Sketch;
use crate::rules::Semantics;

/// Words that go on with a term, and so start no remark about it.
const INNER_WORDS: [&str; 4] = ["then", "else", "do", "until"];

pub fn is_rule(semantics: &Semantics, name: &[Sign]) -> bool {
    let name = text(name);
    !name.is_empty() && semantics.rules().iter().any(|rule| rule.written.is_called(&name))
}

pub fn goes_on(signs: &[Sign]) -> bool {
    let first = formula::words(signs).next().map(|word| text(&signs[word]));
    first.is_some_and(|word| INNER_WORDS.contains(&word.as_str()))
}

fn unbracketed(signs: &[Sign]) -> &[Sign] {
    trim_by(signs, |c| formula::is_space(c) || "()[]{}.,:;".contains(c))
}

fn is_in_unknown_name(sign: &Sign) -> bool {
    sign.0.is_alphanumeric() || "-_' ".contains(sign.0)
}

/// The one name in the label of a bar, which may have a remark or a side condition too.
pub fn of_bar(semantics: &Semantics, label: &[Sign]) -> Formula {
    let label = plain(label);
    let whole = unbracketed(&label);
    let parts = whole.split(|sign| ",;(".contains(sign.0));
    let words = whole.split(|sign| " ,;".contains(sign.0));
    let mut names = [&label[..], whole].into_iter().chain(parts.chain(words).map(unbracketed));
    match names.find(|name| is_rule(semantics, name)) {
        Some(name) => name.to_vec(),
        None if text(whole) == "?" => whole.to_vec(),
        None => plain(&whole.iter().copied().filter(is_in_unknown_name).collect::<Formula>()),
    }
}

/// The names in the label of a step, without the words of a remark.
pub fn of_step(semantics: &Semantics, label: &[Sign]) -> Formula {
    let looks_like_name = |word: &[Sign]| {
        word.iter().all(is_in_unknown_name)
            && word.first().is_some_and(|sign| sign.0.is_uppercase())
            && word[1..].iter().any(|sign| !sign.0.is_lowercase())
    };
    let mut names = Formula::new();
    for part in plain(label).split(|sign| ",;+/".contains(sign.0)).map(unbracketed) {
        let glued: Formula = part.iter().copied().filter(|sign| sign.0 != ' ').collect();
        let part = if is_rule(semantics, &glued) { &glued } else { part };
        for word in part.split(|sign| sign.0 == ' ').map(unbracketed) {
            if is_rule(semantics, word) || looks_like_name(word) {
                names.extend(
                    names.last().map(|last| [(',', last.1), (' ', last.1)]).into_iter().flatten(),
                );
                names.extend(word);
            }
        }
    }
    names
}

/// What comes before a space and a last pair of brackets, and what is in those.
pub fn bracketed_end(signs: &[Sign]) -> Option<(&[Sign], &[Sign])> {
    let (last, rest) = trim(signs).split_last()?;
    let opener = [(')', '('), (']', '[')].iter().find(|pair| pair.0 == last.0)?.1;
    let at = rest.iter().rposition(|sign| sign.0 == opener)?;
    formula::is_space(rest[..at].last()?.0).then(|| (trim(&rest[..at]), &rest[at + 1..]))
}

/// Names a node by what is in brackets after its conclusion, if that is a rule or is set well apart.
pub fn take_from_conclusion(semantics: &Semantics, node: &mut Sketch) {
    let whole = trim(&node.conclusion);
    let Some((judgement, name)) = bracketed_end(whole) else { return };
    let mut between = whole[judgement.len()..].iter().take_while(|it| formula::is_space(it.0));
    let is_tag = between.any(|sign| sign.0 == GAP) && formula::words(name).count() == 1;
    if !formula::is_cut_short(judgement) && (is_tag || is_rule(semantics, &plain(name))) {
        if node.name.is_empty() {
            node.name = name.to_vec();
        }
        node.conclusion = judgement.to_vec();
    }
}

/// A row of a chain, and the names or the remark at its end.
pub fn split_row<'a>(semantics: &Semantics, row: &'a [Sign]) -> (&'a [Sign], &'a [Sign]) {
    let row = trim(row);
    let is_term = |before: &[Sign]| {
        let (before, _) = formula::unlabelled(before);
        let before = trim_by(&before, |c| formula::is_space(c) || c == '*');
        let last = before.last().map_or('=', |sign| sign.0);
        let is_arrow = formula::step_arrow(before) == Some(before.len());
        !is_arrow && !formula::is_cut_short(before) && !"=≡α;:.".contains(last)
    };
    let is_remark = |after: &[Sign]| {
        let after = trim(after);
        formula::step_arrow(after).is_none()
            && after.first().is_some_and(|sign| !"=≡⟨".contains(sign.0))
            && !goes_on(after)
            && !formula::is_judgement(after)
    };
    let starts_remark = |at: &usize| {
        row[*at].0 == GAP
            || [" by ", " por "].iter().any(|it| formula::starts_with(&row[*at..], it))
    };
    let mut cuts = (0..row.len()).filter(starts_remark).take(20);
    if let Some(at) = cuts.find(|&at| is_term(&row[..at]) && is_remark(&row[at..])) {
        return row.split_at(at);
    }

    let are_rules = |(_, names): &(&[Sign], &[Sign])| {
        names.split(|sign| sign.0 == ',').all(|name| is_rule(semantics, &plain(name)))
    };
    bracketed_end(row).filter(are_rules).unwrap_or((row, &[]))
}
