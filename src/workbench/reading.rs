//! What an editor needs as one types: colours, and the errors that take no run to find.

use serde::Serialize;

use super::places::ColouredRange;
use super::problems::Problem;
use super::query::{DerivationKind, given};
use super::request::Request;
use crate::definition;
use crate::rules::{Role, Semantics};
use crate::run::{Language, Program};
use crate::source::Diagnostic;
use crate::syntax::Mode;

/// What reading a program or a definition finds.
#[derive(Debug, Serialize)]
pub struct TextSummary {
    /// Nothing for a definition that has an error.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub language: Option<LanguageSummary>,
    pub tokens: Vec<ColouredRange>,
    /// The name of each of the text's programs, if it can be parsed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub items: Option<Vec<Option<String>>>,
    pub problems: Vec<Problem>,
}

#[derive(Debug, Serialize)]
pub struct LanguageSummary {
    pub id: String,
    pub title: String,
    pub has_state: bool,
    /// The usual one first.
    pub derives: Vec<DerivationKind>,
}

impl Request<'_> {
    pub fn read(&self) -> Result<TextSummary, Diagnostic> {
        let language = self.language()?;
        let source = &self.program.source;
        let semantics = language.definition().semantics()?;
        let mut reading = TextSummary {
            language: Some(self.summary(&language, semantics)),
            tokens: self.program.tokens(language.grammar().highlight(source, Mode::Program)),
            items: None,
            problems: Vec::new(),
        };

        match given(&self.query.program).map(|_| language.parse(source)) {
            None => {}
            Some(Ok(program)) => {
                reading.items = Some(program.items.iter().map(|item| item.name.clone()).collect());
                let ill_typed = type_error(self, &program, semantics);
                reading.problems = self.problems(program.warnings.into_iter().chain(ill_typed));
            }
            Some(Err(error)) => reading.problems = self.problems([error]),
        }
        Ok(reading)
    }

    pub fn define(&self) -> TextSummary {
        let tokens = self.definition.tokens(definition::highlight(&self.definition.source));
        let read = self.own_language().and_then(|language| {
            let semantics = language.definition().semantics()?;
            Ok((Some(self.summary(&language, semantics)), semantics.run_problems()))
        });
        let (language, said) = read.unwrap_or_else(|error| (None, vec![error]));
        TextSummary { language, tokens, items: None, problems: self.problems(said) }
    }

    fn summary(&self, language: &Language, semantics: &Semantics) -> LanguageSummary {
        let mut derives = DerivationKind::ALL.to_vec();
        derives.retain(|kind| semantics.judgement(kind.role()).is_some());
        derives.sort_by_key(|kind| Some(kind.role()) != semantics.usual_role());
        LanguageSummary {
            id: language.id().to_string(),
            title: language.definition().title().say(self.locale),
            has_state: language.may_have_state() && semantics.answers_with_state(),
            derives,
        }
    }
}

/// The first type error, in the words that a run would give it.
fn type_error(request: &Request, program: &Program, semantics: &Semantics) -> Option<Diagnostic> {
    semantics.judgement(Role::Typing)?;
    program.items.iter().find_map(|item| {
        if program.language.is_lowered() {
            return program.compile(item, request.budget).err();
        }
        let core = semantics.desugar(&item.term, request.budget);
        let error = core.and_then(|(core, _)| semantics.type_of(&core, request.budget)).err()?;
        Some(program.explain(item, error))
    })
}
