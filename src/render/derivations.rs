//! Derivation trees as a document.

use std::io::Write;
use std::sync::Arc;

use super::document::Document;
use super::figure::Splitter;
use super::tree::{Tree, print_all, too_many_nodes};
use super::{Format, Halt, Options, Written, error_of, json, outline};
use crate::languages::Language;
use crate::rules::Derivation;
use crate::source::{Budget, Diagnostic, Message, Source};

/// A tree to show.
pub struct Proof {
    pub root: Arc<Derivation>,
    pub title: Option<Message>,
    /// Why it does not hold, or is not whole.
    pub fault: Option<Diagnostic>,
}

impl From<Arc<Derivation>> for Proof {
    fn from(root: Arc<Derivation>) -> Proof {
        Proof { root, title: None, fault: None }
    }
}

/// Writes trees whose places are in `source`, with one legend for all. Their faults are among what it gives.
pub fn write_derivations(
    out: &mut dyn Write,
    language: &Language,
    source: &Source,
    proofs: &[Proof],
    options: &Options,
    budget: &Budget,
) -> Written {
    let mut errors: Vec<Diagnostic> = proofs.iter().filter_map(|proof| proof.fault.clone()).collect();
    let mut write = || -> Result<(), Halt> {
        let semantics = language.definition().semantics()?;
        let trees = proofs.iter().map(|proof| Tree::new(&proof.root, options.most_shown(), budget));
        let mut trees = trees.collect::<Result<Vec<_>, _>>()?;
        if trees.iter().zip(proofs).any(|(tree, proof)| tree.is_elided() && proof.root.outputs().is_some()) {
            errors.push(too_many_nodes(options));
        }
        let mut legend = print_all(&mut trees, semantics, options, budget)?;
        match options.format {
            Format::Json => {
                return Ok(json::derivations(out, language, source, proofs, &trees, &mut legend)?);
            }
            Format::Outline => {
                return Ok(out.write_all(outline::text(language, &trees, &mut legend)?.as_bytes())?);
            }
            _ => {}
        }
        let mut document = Document::new(out, source.name(), options);
        let mut splitter = Splitter::new(options, legend.names.stem("D"));
        for (proof, tree) in proofs.iter().zip(&trees) {
            proof.title.iter().try_for_each(|title| document.heading(title))?;
            document.parts(splitter.split(tree))?;
        }
        document.legend(0, legend.take())?;
        errors.iter().try_for_each(|error| document.remark(error))?;
        Ok(document.close()?)
    };
    let ended = error_of(write())?;
    Ok(errors.into_iter().chain(ended).collect())
}
