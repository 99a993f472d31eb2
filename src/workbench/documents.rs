//! Derivations and rule sheets, as the page's JSON or as documents to take away.

use std::io::{self, Write};

use serde::Serialize;

use super::places::{EditorText, Ranged};
use super::problems::{Problem, for_a_page};
use super::request::Request;
use super::{MAX_ANSWER_BYTES, too_long};
use crate::render::{self, ForestJson, Format, NodeJson, Proof, RenderOptions, SheetJson, Written};
use crate::run::Language;
use crate::source::{Code, Diagnostic};

/// How many nodes of a tree the page gets.
pub const MAX_NODES: usize = 10_000;

/// About how long a judgement of a tree on the page may be before its parts get names.
const COLUMNS: usize = 64;

/// The trees of `paso derive`, with each node's range in an editor.
pub type RangedForest = ForestJson<Vec<Ranged<NodeJson>>>;

#[derive(Debug, Serialize)]
pub struct Derived {
    pub forest: RangedForest,
    /// Why the judgement does not hold.
    pub problem: Option<Problem>,
}

/// Bytes that refuse to grow past the largest answer.
#[derive(Default)]
pub struct Bounded(pub Vec<u8>);

impl Write for Bounded {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() + bytes.len() > MAX_ANSWER_BYTES {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// What a writer wrote. If it wrote nothing, its first diagnostic says why.
pub fn written(write: impl FnOnce(&mut dyn Write) -> Written) -> Result<String, Diagnostic> {
    let mut out = Bounded::default();
    let said = write(&mut out).map_err(|_| too_long())?;
    match said.into_iter().next_back().filter(|_| out.0.is_empty()) {
        Some(error) => Err(error),
        None => Ok(String::from_utf8_lossy(&out.0).into_owned()),
    }
}

impl Request<'_> {
    pub fn derive(&self) -> Result<Derived, Diagnostic> {
        let (language, proofs) = self.prove()?;
        // The tree itself shows where it was cut.
        let fault =
            proofs.iter().filter_map(|it| it.fault.clone()).find(|it| it.code != Code::LIMIT);
        Ok(Derived {
            forest: self.forest(&language, &self.program, &proofs)?,
            problem: fault.map(|fault| self.problem(fault)),
        })
    }

    pub fn derivation_document(&self) -> Result<String, Diagnostic> {
        let (language, proofs) = self.prove()?;
        self.trees_document(&language, &self.program, &proofs)
    }

    pub fn rules(&self) -> Result<SheetJson, Diagnostic> {
        let language = self.language()?;
        render::sheet_json(&language, &self.options(&language, 0))
    }

    pub fn rules_document(&self) -> Result<String, Diagnostic> {
        let language = self.language()?;
        written(|out| render::write_rules(out, &language, &self.options(&language, 0)))
    }

    fn prove(&self) -> Result<(Language, Vec<Proof>), Diagnostic> {
        let program = self.one_item()?;
        let question = self.query.question()?;
        let start = self.start(&program.language)?;
        let options = self.options(&program.language, MAX_NODES);

        let item = &program.items[0];
        let mut proofs = render::prove(&program, item, (question, &start), &options, self.budget)?;
        proofs.iter_mut().for_each(|proof| proof.fault = proof.fault.take().map(for_a_page));
        Ok((program.language, proofs))
    }

    /// Trees whose places are in `text`, as data.
    pub(super) fn forest(
        &self,
        language: &Language,
        text: &EditorText,
        proofs: &[Proof],
    ) -> Result<RangedForest, Diagnostic> {
        let options = RenderOptions {
            format: Format::Json,
            width: Some(COLUMNS),
            ..self.options(language, MAX_NODES)
        };
        let ranged = |node: NodeJson| Ranged { range: text.range_of(node.place), item: node };
        render::forest(language, &text.source, proofs, &options, self.budget, ranged)
    }

    /// Trees whose places are in `text`, as a document.
    pub(super) fn trees_document(
        &self,
        language: &Language,
        text: &EditorText,
        proofs: &[Proof],
    ) -> Result<String, Diagnostic> {
        let options = self.options(language, MAX_NODES);
        written(|out| {
            render::write_derivations(out, language, &text.source, proofs, &options, self.budget)
        })
    }
}
