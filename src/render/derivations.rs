//! Derivation trees as a document.

use std::io::Write;
use std::sync::Arc;

use super::document::Document;
use super::figure::Splitter;
use super::titles::nested;
use super::tree::{Tree, print_all, too_many_nodes};
use super::{Format, Halt, RenderOptions, Written, braces, error_of, json, outline};
use crate::rules::{Derivation, Outcome, Role};
use crate::run::Language;
use crate::source::{Budget, Code, Diagnostic, Message, Severity, Source};

/// A tree to show.
pub struct Proof {
    pub root: Arc<Derivation>,
    pub title: Option<Message>,
    /// Why it does not hold, or is not whole.
    pub fault: Option<Diagnostic>,
    /// Its other obligations, or why more trees are not shown.
    pub other_faults: Vec<Diagnostic>,
    /// What it assumes of the unknowns.
    pub assumptions: Vec<String>,
    /// Someone wrote it, so each of its lines is shown.
    pub is_written: bool,
}

impl From<Arc<Derivation>> for Proof {
    fn from(root: Arc<Derivation>) -> Proof {
        Proof {
            root,
            title: None,
            fault: None,
            other_faults: Vec::new(),
            assumptions: Vec::new(),
            is_written: true,
        }
    }
}

impl Proof {
    /// The same proof, with `title` before its own.
    pub(super) fn under(self, title: Option<Message>) -> Proof {
        Proof { title: nested(title, self.title), ..self }
    }

    /// Programs read JSON and outlines, and need every node.
    fn tree(&self, options: &RenderOptions, budget: &Budget) -> Result<Tree<'_>, Diagnostic> {
        if self.is_written
            || options.full
            || matches!(options.format, Format::Json | Format::Outline | Format::Braces)
        {
            Tree::new(&self.root, options.most_shown(), budget)
        } else {
            Tree::folded(&self.root, options.most_shown(), budget)
        }
    }
}

/// Says that nodes are left out, unless the search was cut. A program's own error matters more.
fn elision(root: &Derivation, options: &RenderOptions) -> Option<Diagnostic> {
    let mut said = too_many_nodes(options);
    match root.outcome {
        Outcome::Cut => return None,
        Outcome::Holds(_) => {}
        Outcome::Fails(_) | Outcome::Stuck | Outcome::Unproved(..) => {
            said.severity = Severity::Warning
        }
    }
    Some(said)
}

/// Trees whose places are in `source` as data, with what `keep` makes of each node.
pub fn forest<Node>(
    language: &Language,
    source: &Source,
    proofs: &[Proof],
    options: &RenderOptions,
    budget: &Budget,
    keep: impl Fn(json::NodeJson) -> Node,
) -> Result<json::ForestJson<Vec<Node>>, Diagnostic> {
    let semantics = language.definition().semantics()?;
    let trees = proofs.iter().map(|proof| proof.tree(options, budget));
    let mut trees = trees.collect::<Result<Vec<_>, _>>()?;
    let legend = print_all(&mut trees, semantics, options, budget)?;
    Ok(json::forest(language, source, (proofs, &trees), legend, keep))
}

/// Writes trees whose places are in `source`, with one legend for all. Their faults are among what it gives.
pub fn write_derivations(
    out: &mut dyn Write,
    language: &Language,
    source: &Source,
    proofs: &[Proof],
    options: &RenderOptions,
    budget: &Budget,
) -> Written {
    let mut errors: Vec<Diagnostic> = proofs
        .iter()
        .flat_map(|proof| proof.fault.iter().chain(&proof.other_faults))
        .cloned()
        .collect();
    let mut write = || -> Result<(), Halt> {
        let semantics = language.definition().semantics()?;
        let trees = proofs.iter().map(|proof| proof.tree(options, budget));
        let mut trees = trees.collect::<Result<Vec<_>, _>>()?;
        let elided = trees.iter().zip(proofs).filter(|(tree, _)| tree.is_elided());
        errors.extend(elided.filter_map(|(_, proof)| elision(&proof.root, options)).take(1));
        if options.format == Format::Braces {
            return Ok(
                out.write_all(braces::text(semantics, (proofs, &trees), budget)?.as_bytes())?
            );
        }
        let mut legend = print_all(&mut trees, semantics, options, budget)?;
        match options.format {
            Format::Json => {
                return Ok(json::write_forest(out, language, source, (proofs, &trees), legend)?);
            }
            Format::Outline => {
                return Ok(out.write_all(
                    outline::text(language, (proofs, &trees), &mut legend)?.as_bytes(),
                )?);
            }
            _ => {}
        }
        let mut document = Document::new(out, source.name(), options);
        let mut splitter = Splitter::new(options, legend.names.stem("D"));
        for (proof, tree) in proofs.iter().zip(&trees) {
            proof.title.iter().try_for_each(|title| document.heading(title))?;
            let is_run = semantics.judgement(Role::Run) == Some(proof.root.goal.judgement);
            document.parts(splitter.split(tree, is_run))?;
        }
        document.legend(0, legend.take())?;
        errors.iter().try_for_each(|error| document.remark(error))?;
        Ok(document.close()?)
    };
    if let Some(ended) = error_of(write())? {
        // Nothing was shown, so there is no more to say of how much.
        errors.retain(|error| error.code != Code::LIMIT);
        errors.push(ended);
    }
    Ok(errors)
}
