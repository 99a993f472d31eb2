//! Derivations as the file that `paso check` reads.

use super::legend::Legend;
use super::tree::Tree;
use crate::rules::Outcome;
use crate::run::Language;
use crate::source::{Code, Diagnostic, MAX_SOURCE_BYTES};

pub fn text(
    language: &Language,
    trees: &[Tree],
    legend: &mut Legend,
) -> Result<String, Diagnostic> {
    let options = legend.options;
    let own =
        if language.is_builtin() { language.id() } else { language.definition().source().name() };
    let name = options.language_name.as_deref().unwrap_or(own);
    let quote = if name.contains(char::is_whitespace) { "\"" } else { "" };
    let mut text = format!("language {quote}{name}{quote}\n");
    for definition in legend.take() {
        text += &format!("let {} = {}\n", definition.name, definition.line.text());
    }
    for tree in trees {
        // An unfinished node has no premises to be checked, so what it got to is kept as comments.
        let mut unfinished: Option<usize> = None;
        for node in &tree.0 {
            let is_open =
                node.is_elided || matches!(node.derivation.outcome, Outcome::Stuck | Outcome::Cut);
            unfinished = unfinished.filter(|&depth| depth < node.depth);
            let margin = unfinished.map_or(0, |depth| depth + 1);
            let comment = if unfinished.is_some() { "# " } else { "" };
            let rule = node.rule(options).filter(|_| !is_open).unwrap_or_else(|| "?".to_string());
            let outer = "  ".repeat(margin);
            let inner = "  ".repeat(node.depth - margin);
            text += &format!("{outer}{comment}{inner}{}   by {rule}\n", node.conclusion.text());
            unfinished = unfinished.or(is_open.then_some(node.depth));
            if text.len() > MAX_SOURCE_BYTES || legend.bytes_left == 0 {
                let message = msg!("render-outline-too-long", mebibytes = MAX_SOURCE_BYTES >> 20);
                return Err(Diagnostic::error(Code::LIMIT, message)
                    .hint(msg!("render-outline-too-long-hint")));
            }
        }
    }
    Ok(text)
}
