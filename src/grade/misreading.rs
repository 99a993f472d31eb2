//! Explains an interpreter's answers by a known misreading of the language.

use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::case::{Case, Expected, short_run};
use crate::course::Misreading;
use crate::generate::Trial;
use crate::run::Language;
use crate::source::{Diagnostic, Source};

/// How many times the work of the right reading a wrong one may take, before it counts as endless.
const PATIENCE: usize = 10;

/// A misreading, ready to run.
pub struct Suspect {
    pub known: &'static Misreading,
    pub language: Language,
}

/// What each misreading gives for one case, by its id. All submissions share the work.
pub type Predictions = Mutex<FxHashMap<&'static str, Option<Expected>>>;

impl Suspect {
    pub fn load(known: &'static Misreading) -> Result<Suspect, Diagnostic> {
        let language =
            Language::load_alone(&Source::new(&format!("{}.paso", known.id), known.definition))?;
        Ok(Suspect { known, language })
    }

    /// What it gives for a case, if it has anything to say of that case.
    pub fn prediction(&self, case: &Case) -> Option<Expected> {
        let mut known = case.predictions.lock().unwrap_or_else(PoisonError::into_inner);
        known.entry(self.known.id).or_insert_with(|| predict(&self.language, case)).clone()
    }
}

/// What a case gives in another language, unless it is no program of that language.
pub fn predict(language: &Language, case: &Case) -> Option<Expected> {
    let max_work = PATIENCE * case.trial.as_ref()?.work + 1000;
    let program = language.parse(&case.source).ok()?;
    let semantics = language.definition().semantics().ok()?;
    if program.items.iter().any(|item| Trial::of(semantics, &item.term, max_work).is_none()) {
        return Some(Expected::Endless);
    }
    Expected::of(&program, &short_run()).ok()
}
