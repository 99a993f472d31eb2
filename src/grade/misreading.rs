//! Explains an interpreter's answers by a known misreading of the language.

use std::sync::OnceLock;

use super::case::{Case, Expected, short_run};
use super::reader::Reader;
use super::reply::Reply;
use crate::languages::generate::Trial;
use crate::languages::{Language, Misreading};
use crate::source::{Diagnostic, Source};

/// How many times the work of the right reading a wrong one may take, before it counts as endless.
const PATIENCE: usize = 10;

/// A misreading, ready to run.
pub struct Suspect {
    pub known: &'static Misreading,
    pub language: Language,
    /// What it gives for each case of the exam, which all submissions share.
    predictions: Vec<OnceLock<Option<Expected>>>,
}

impl Suspect {
    pub fn load(known: &'static Misreading, cases: usize) -> Result<Suspect, Diagnostic> {
        let language = Language::load_alone(&Source::new(&format!("{}.paso", known.id), known.definition))?;
        language.definition().semantics()?;
        Ok(Suspect { known, language, predictions: vec![OnceLock::new(); cases] })
    }

    /// Whether it gives this reply to the case with an index, if it has anything to say of that case.
    pub fn gives(&self, index: usize, case: &Case, reply: &Reply, reader: &Reader) -> Option<bool> {
        let predicted = self.predictions[index].get_or_init(|| predict(&self.language, case, reader));
        predicted.as_ref().map(|predicted| reply.agrees_with(predicted))
    }
}

/// What a case gives in another language, unless it is no program of that language or too long a one.
pub fn predict(language: &Language, case: &Case, reader: &Reader) -> Option<Expected> {
    let max_work = PATIENCE * case.trial.as_ref()?.work + 1000;
    let (program, semantics) = (language.parse(&case.source).ok()?, language.definition().semantics().ok()?);
    if program.items.iter().any(|item| Trial::of(semantics, &item.term, max_work).is_none()) {
        return Some(Expected::Endless);
    }
    Expected::of(&program, reader, &short_run()).ok()
}
