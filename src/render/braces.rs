//! Derivations in braces, as CoPL has them: `JUDGEMENT by RULE { PREMISE; PREMISE }`.

use super::Proof;
use super::outline::is_open;
use super::tree::Tree;
use crate::rules::{Derivation, Semantics};
use crate::source::{Budget, Code, Diagnostic, MAX_SOURCE_BYTES};
use crate::syntax::{Printer, ascii};

/// Deeper lines are indented no further, or the text would grow as the square of a run.
const MAX_INDENTED: usize = 40;

pub fn text(
    semantics: &Semantics,
    (proofs, trees): (&[Proof], &[Tree]),
    budget: &Budget,
) -> Result<String, Diagnostic> {
    if proofs.iter().any(|proof| !proof.assumptions.is_empty()) {
        return Err(Diagnostic::error(Code::USAGE, msg!("render-braces-cases"))
            .hint(msg!("render-no-outline-hint").not_on_page()));
    }
    let mut text = String::new();
    trees.iter().try_for_each(|tree| write_tree(&mut text, semantics, tree, budget))?;
    Ok(text)
}

fn write_tree(
    text: &mut String,
    semantics: &Semantics,
    tree: &Tree,
    budget: &Budget,
) -> Result<(), Diagnostic> {
    // Each node comes twice: for its own line, and for the brace after its premises.
    let mut pending = vec![(0, false)];
    while let Some((at, is_done)) = pending.pop() {
        budget.check()?;
        let node = &tree.0[at];
        *text += &"  ".repeat(node.depth.min(MAX_INDENTED));
        if !is_done {
            *text += &judgement(semantics, node.derivation);
        }

        let rule = node.derivation.rule.as_ref().filter(|_| !is_open(node));
        match rule.map(|rule| ascii(rule.name())) {
            _ if is_done => text.push('}'),
            None => *text += " ?",
            Some(rule) if node.premises.is_empty() => *text += &format!(" by {rule} {{}}"),
            Some(rule) => {
                *text += &format!(" by {rule} {{");
                pending.push((at, true));
                pending.extend(node.premises.iter().rev().map(|&premise| (premise, false)));
            }
        }
        *text += if text.ends_with('{') || at == 0 { "\n" } else { ";\n" };

        if text.len() > MAX_SOURCE_BYTES {
            let message = msg!("render-braces-too-long", mebibytes = MAX_SOURCE_BYTES >> 20);
            return Err(Diagnostic::error(Code::LIMIT, message)
                .hint(msg!("render-outline-too-long-hint").not_on_page()));
        }
    }
    Ok(())
}

/// A node's judgement in ASCII. CoPL takes a run of symbols for one token, so two are never left touching.
fn judgement(semantics: &Semantics, node: &Derivation) -> String {
    let printer = Printer { ascii: true, ..semantics.grammar().printer(MAX_SOURCE_BYTES) };
    let mut printed = semantics.print_line(&printer, &semantics.line(&node.goal, &node.outcome));
    let is_symbol = |c: char| "!#$%&*+-./:<=>@^|~".contains(c);
    for at in 1..printed.pieces.len() {
        let touches = printed.pieces[at - 1].text.ends_with(is_symbol)
            && printed.pieces[at].text.starts_with(is_symbol);
        printed.pieces[at].space |= touches && semantics.grammar().lexical.is_verbatim;
    }
    printed.to_string()
}
