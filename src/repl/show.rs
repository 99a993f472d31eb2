//! What an entry comes to: its result, or a view of it.

use std::io::Write;

use super::command::View;
use super::worker::Desk;
use crate::cli::console::Outcome;
use crate::languages::{Entry, Page, Program, Session};
use crate::render::{self, Options, Question, Selection, Start};
use crate::rules::{JudgementKind, Role};
use crate::source::{Budget, Code, Diagnostic, MAX_SOURCE_BYTES, Source};
use crate::syntax::{SortId, SortKind, Term};

pub fn run(session: &mut Session, source: &Source, mut desk: &Desk) -> Outcome {
    let entry = session.language().read_entry(source)?;
    entry.warnings().iter().for_each(|warning| desk.report(warning));
    let mut written = Ok(());
    session.run(&entry, &desk.budget, &mut |reply| match reply {
        Ok(lines) if written.is_ok() => written = desk.write_all(lines.as_bytes()),
        Ok(_) => {}
        Err(error) => desk.report(&error),
    });
    Ok(written?)
}

/// Shows a view, which leaves the session as it is.
pub fn show(view: View, session: &Session, source: &Source, options: &Options, mut desk: &Desk) -> Outcome {
    let (language, budget) = (session.language(), &desk.budget);
    let entry = match language.read_entry(source) {
        // It may be a judgement, which has a state of its own.
        Err(error) if view == View::Derivation => {
            let asked = (Question::Usual, &Start::default());
            let said =
                render::derive_read(&mut desk, language, (source, Err(error)), asked, options, budget)?;
            said.iter().for_each(|diagnostic| desk.report(diagnostic));
            return Ok(());
        }
        read => read?,
    };
    let (program, start) = (session.in_scope(&entry), start(session)?);
    let said = match view {
        View::Steps if entry.expression_sort().is_none() => {
            let selection = Selection { start, from: 1, ..Selection::default() };
            render::write_steps(&mut desk, &program, &selection, options, budget)?
        }
        // An expression of a language of commands takes no steps of its own.
        View::Steps | View::Derivation => {
            let asked = (question(session, &entry)?, &start);
            render::derive_read(&mut desk, language, (source, Ok(program)), asked, options, budget)?
        }
        View::Type => write(desk, types(&program, budget))?,
        View::Desugared => {
            write(desk, render::desugared(&program, options.width.unwrap_or(usize::MAX), budget))?
        }
    };
    said.into_iter().for_each(|diagnostic| desk.report(&session.locate(diagnostic, &entry)));
    Ok(())
}

fn write(mut desk: &Desk, text: Result<String, Diagnostic>) -> render::Written {
    match text {
        Ok(text) => desk.write_all(text.as_bytes()).map(|()| Vec::new()),
        Err(error) => Ok(vec![error]),
    }
}

/// The session's state, as the command line would give it.
fn start(session: &Session) -> Result<Start, Diagnostic> {
    let (semantics, state) = (session.language().definition().semantics()?, session.state());
    let grammar = semantics.grammar();
    let is_map = |sort: &SortId| matches!(grammar.sorts[*sort].kind, SortKind::Map { .. });
    let sort =
        semantics.signature().judgements.iter().flat_map(|judgement| judgement.inputs.clone()).find(is_map);
    Ok(match sort {
        Some(sort) if !state.is_empty() => {
            let printed = grammar.printer(MAX_SOURCE_BYTES).print(&Term::map(state.clone()), sort);
            Start { state: Some(Source::new(":state", &printed.to_string())), ..Start::default() }
        }
        _ => Start::default(),
    })
}

/// What to derive of an entry: for an expression, the first judgement that is about its sort.
fn question(session: &Session, entry: &Entry) -> Result<Question, Diagnostic> {
    let Some(sort) = entry.expression_sort() else { return Ok(Question::Usual) };
    let semantics = session.language().definition().semantics()?;
    let found = semantics.signature().judgements.iter().position(|judgement| {
        judgement.kind == JudgementKind::Declared && judgement.inputs.get(judgement.subject) == Some(&sort)
    });
    let what = semantics.grammar().sorts[sort].description.clone();
    found
        .map(Question::Judgement)
        .ok_or_else(|| Diagnostic::error(Code::USAGE, msg!("repl-no-judgement", what = what)))
}

fn types(program: &Program, budget: &Budget) -> Result<String, Diagnostic> {
    let semantics = program.language.definition().semantics()?;
    if semantics.judgement(Role::Typing).is_none() {
        let error = Diagnostic::error(Code::USAGE, msg!("repl-no-types", id = program.language.id()));
        return Err(error.hint(msg!("repl-no-types-hint")));
    }
    Page::new(semantics.grammar(), budget).filled(|page| {
        for item in &program.items {
            let typing =
                semantics.desugar(&item.term, budget).and_then(|(core, _)| semantics.type_of(&core, budget));
            if let Some((ty, sort)) = typing.map_err(|error| program.explain(item, error))? {
                page.term_of(&ty, sort)?;
                page.push("\n")?;
            }
        }
        Ok(())
    })
}
