//! Derivations as lists of nodes.

use std::io::{self, Write};

use serde::{Serialize, Serializer};

use super::places::LineFinder;
use super::{LineJson, NamedTermJson, OutcomeJson, abbreviations, lines, write_json};
use crate::render::legend::Legend;
use crate::render::tree::{Tree, TreeNode};
use crate::render::{Proof, RenderOptions};
use crate::rules::Semantics;
use crate::run::Language;
use crate::source::{DiagnosticJson, Extent, Source};

/// Derivations that share a legend. `Nodes` is a list of one tree's nodes, the root first.
#[derive(Debug, Serialize)]
pub struct ForestJson<Nodes> {
    pub language: String,
    pub derivations: Vec<TreeJson<Nodes>>,
    pub legend: Vec<NamedTermJson>,
}

#[derive(Debug, Serialize)]
pub struct TreeJson<Nodes> {
    pub title: Option<String>,
    pub error: Option<DiagnosticJson>,
    pub nodes: Nodes,
}

#[derive(Debug, Serialize)]
pub struct NodeJson {
    pub rule: Option<String>,
    pub judgement: String,
    pub outcome: OutcomeJson,
    pub conclusion: LineJson,
    pub conditions: Vec<LineJson>,
    /// Their positions among the tree's nodes.
    pub premises: Vec<usize>,
    pub elided: bool,
    pub depth: usize,
    pub place: Option<Extent>,
}

/// A tree's nodes, each made only as it is written.
struct LazyNodes<'a> {
    tree: &'a Tree<'a>,
    semantics: &'a Semantics,
    options: &'a RenderOptions,
    places: &'a LineFinder<'a>,
}

impl LazyNodes<'_> {
    fn iter(&self) -> impl Iterator<Item = NodeJson> {
        self.tree.0.iter().map(|node| self.node(node))
    }

    fn node(&self, node: &TreeNode) -> NodeJson {
        let derivation = node.derivation;
        NodeJson {
            rule: node.rule(self.options),
            judgement: self.semantics.signature().judgements[derivation.goal.judgement]
                .name
                .to_string(),
            outcome: OutcomeJson::from(&derivation.outcome),
            conclusion: LineJson::from(&node.conclusion),
            conditions: lines(&node.conditions),
            premises: node.premises.clone(),
            elided: node.is_elided,
            depth: node.depth,
            place: self.places.of_node(self.semantics, derivation),
        }
    }
}

impl Serialize for LazyNodes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

fn assemble<'a, Nodes>(
    language: &Language,
    places: &'a LineFinder,
    (proofs, trees): (&[Proof], &'a [Tree]),
    mut legend: Legend<'a>,
    list: impl Fn(LazyNodes<'a>) -> Nodes,
) -> ForestJson<Nodes> {
    let semantics = legend.semantics;
    let options = legend.options;
    let derivations = proofs.iter().zip(trees).map(|(proof, tree)| TreeJson {
        title: proof.title.as_ref().map(|title| title.say(options.locale)),
        error: proof.fault.as_ref().map(|fault| fault.to_json(options.locale)),
        nodes: list(LazyNodes { tree, semantics, options, places }),
    });
    ForestJson {
        language: language.id().to_string(),
        derivations: derivations.collect(),
        legend: abbreviations(&mut legend),
    }
}

/// Printed trees, with what `keep` makes of each node.
pub fn forest<Node>(
    language: &Language,
    source: &Source,
    printed: (&[Proof], &[Tree]),
    legend: Legend,
    keep: impl Fn(NodeJson) -> Node,
) -> ForestJson<Vec<Node>> {
    let places = LineFinder::new(source);
    assemble(language, &places, printed, legend, |nodes| nodes.iter().map(&keep).collect())
}

/// Writes printed trees as one object, a node at a time.
pub fn write_forest(
    out: &mut dyn Write,
    language: &Language,
    source: &Source,
    printed: (&[Proof], &[Tree]),
    legend: Legend,
) -> io::Result<()> {
    let places = LineFinder::new(source);
    write_json(out, &assemble(language, &places, printed, legend, |nodes| nodes))
}
