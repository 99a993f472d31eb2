//! Derivations as the file that `paso check` reads.

use super::legend::Legend;
use super::tree::{Tree, TreeNode};
use super::{Proof, RenderOptions};
use crate::rules::Outcome;
use crate::run::Language;
use crate::source::{Code, Diagnostic, MAX_SOURCE_BYTES};

/// How many levels a tree may have before it is split. Indentation would else grow as the square of a run.
const MAX_LEVELS: usize = 32;

pub fn text(
    language: &Language,
    (proofs, trees): (&[Proof], &[Tree]),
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
    let mut writer =
        OutlineWriter { text, options, parts: 0, is_legend_full: legend.bytes_left == 0 };
    for (proof, tree) in proofs.iter().zip(trees) {
        writer
            .text
            .extend(proof.assumptions.iter().map(|condition| format!("assume {condition}\n")));
        writer.tree(tree)?;
    }
    Ok(writer.text)
}

struct OutlineWriter<'a> {
    text: String,
    options: &'a RenderOptions,
    /// How many parts the document has so far.
    parts: usize,
    is_legend_full: bool,
}

/// How one node is written.
#[derive(Clone, Copy, Default)]
struct Placement {
    /// The number of the part that it is the root of.
    part: Option<usize>,
    /// It is above an unfinished node, which has no premises to be checked, so it is kept as a comment.
    is_comment: bool,
}

pub fn is_open(node: &TreeNode) -> bool {
    node.is_elided
        || matches!(node.derivation.outcome, Outcome::Stuck | Outcome::Unproved(..) | Outcome::Cut)
}

impl OutlineWriter<'_> {
    /// Writes each part before the line that uses it, where `check` takes it as proved.
    fn tree(&mut self, tree: &Tree) -> Result<(), Diagnostic> {
        let mut placements = vec![Placement::default(); tree.0.len()];
        for (at, node) in tree.0.iter().enumerate() {
            let is_comment = placements[at].is_comment || is_open(node);
            node.premises.iter().for_each(|&premise| placements[premise].is_comment = is_comment);
        }

        // The levels of each node's tree, once its parts are taken out.
        let mut levels = vec![0; tree.0.len()];
        for at in tree.bottom_up() {
            levels[at] =
                1 + tree.0[at].premises.iter().map(|&premise| levels[premise]).max().unwrap_or(0);
            if levels[at] == MAX_LEVELS && at > 0 {
                self.parts += 1;
                let title = msg!("render-outline-part", number = self.parts.to_string());
                self.text += &format!("# {}\n", title.say(self.options.locale));
                self.part(tree, at, &placements)?;
                self.text.push('\n');
                placements[at].part = Some(self.parts);
                levels[at] = 1;
            }
        }
        self.part(tree, 0, &placements)
    }

    /// Writes the tree of one node, down to the parts that are already written.
    fn part(
        &mut self,
        tree: &Tree,
        root: usize,
        placements: &[Placement],
    ) -> Result<(), Diagnostic> {
        // Each node comes with its depth in this part, and the depth at which a comment's `#` goes.
        let mut pending = vec![(root, 0, 0)];
        while let Some((at, depth, margin)) = pending.pop() {
            let node = &tree.0[at];
            let placement = placements[at];
            self.line(node, placement, depth, margin)?;
            if placement.part.is_none() {
                let margin = if placement.is_comment { margin } else { depth + 1 };
                pending.extend(
                    node.premises.iter().rev().map(|&premise| (premise, depth + 1, margin)),
                );
            }
        }
        Ok(())
    }

    fn line(
        &mut self,
        node: &TreeNode,
        placement: Placement,
        depth: usize,
        margin: usize,
    ) -> Result<(), Diagnostic> {
        let outer = "  ".repeat(margin);
        let comment = if placement.is_comment { "# " } else { "" };
        let inner = "  ".repeat(depth - margin);
        let rule = node.rule(self.options).filter(|_| !is_open(node));
        let rule = rule.as_deref().unwrap_or("?");
        self.text += &format!("{outer}{comment}{inner}{}   by {rule}", node.conclusion.text());
        if let Some(part) = placement.part {
            let reference = msg!("render-outline-see-part", number = part.to_string());
            self.text += &format!("   # {}", reference.say(self.options.locale));
        }
        self.text.push('\n');

        if self.text.len() > MAX_SOURCE_BYTES || self.is_legend_full {
            let message = msg!("render-outline-too-long", mebibytes = MAX_SOURCE_BYTES >> 20);
            return Err(Diagnostic::error(Code::LIMIT, message)
                .hint(msg!("render-outline-too-long-hint").not_on_page()));
        }
        Ok(())
    }
}
