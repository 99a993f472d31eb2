//! What an editor needs as one types: colours, and the errors that take no run to find.

use serde_json::{Value, json};

use super::JsonResult;
use super::documents::KINDS;
use super::request::Request;
use crate::definition;
use crate::rules::{Role, Semantics};
use crate::run::{Language, Program};
use crate::source::Diagnostic;
use crate::syntax::Mode;

pub fn read(request: &Request) -> JsonResult {
    let language = request.language()?;
    let source = &request.program.source;
    let semantics = language.definition().semantics()?;
    let tokens = request.program.tokens(language.grammar().highlight(source, Mode::Program));
    let mut answer = json!({"language": describe(request, &language, semantics), "tokens": tokens});
    answer["problems"] = match language.parse(source) {
        _ if request.text("program").is_none() => json!([]),
        Ok(program) => {
            answer["items"] = program.items.iter().map(|item| json!(item.name)).collect();
            let ill_typed = type_error(request, &program, semantics);
            request.problems(program.warnings.into_iter().chain(ill_typed))
        }
        Err(error) => request.problems([error]),
    };
    Ok(answer)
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

pub fn define(request: &Request) -> JsonResult {
    let tokens = request.definition.tokens(definition::highlight(&request.definition.source));
    let read = request.own_language().and_then(|language| {
        let semantics = language.definition().semantics()?;
        Ok((describe(request, &language, semantics), semantics.warnings().to_vec()))
    });
    Ok(match read {
        Ok((language, warnings)) => {
            json!({"language": language, "tokens": tokens, "problems": request.problems(warnings)})
        }
        Err(error) => json!({"tokens": tokens, "problems": request.problems([error])}),
    })
}

fn describe(request: &Request, language: &Language, semantics: &Semantics) -> Value {
    let mut kinds: Vec<_> =
        KINDS.iter().filter(|(_, role, _)| semantics.judgement(*role).is_some()).collect();
    kinds.sort_by_key(|(_, role, _)| Some(*role) != semantics.usual_role());
    json!({
        "id": language.id(),
        "title": language.definition().title().say(request.locale),
        "has_state": language.may_have_state() && semantics.answers_with_state(),
        "derives": kinds.iter().map(|(name, ..)| *name).collect::<Vec<_>>(),
    })
}
