//! What an entry comes to: its result, or a view of it.

use std::io::Write;

use super::command::EntryView;
use super::worker::JobContext;
use crate::course::BoundedText;
use crate::render::{self, Question, RenderOptions, Selection, Start};
use crate::rules::{JudgementKind, Role};
use crate::run::Program;
use crate::session::{Entry, Session};
use crate::source::{Budget, Code, Diagnostic, MAX_SOURCE_BYTES, Source};
use crate::syntax::{Grammar, SortId, SortKind, Term};
use crate::terminal::console::VerbResult;

pub fn run(session: &mut Session, source: &Source, mut context: &JobContext) -> VerbResult {
    let entry = session.language().read_entry(source)?;
    entry.warnings().iter().for_each(|warning| context.report(warning));
    let mut written = Ok(());
    session.run(&entry, &context.budget, &mut |reply| match reply {
        Ok(lines) if written.is_ok() => written = context.write_all(lines.as_bytes()),
        Ok(_) => {}
        Err(error) => context.report(&error),
    });
    Ok(written?)
}

/// Shows a view, which leaves the session as it is.
pub fn show(
    view: EntryView,
    session: &Session,
    source: &Source,
    options: &RenderOptions,
    mut context: &JobContext,
) -> VerbResult {
    let language = session.language();
    let budget = &context.budget;
    let entry = match language.read_entry(source) {
        // It may be a judgement, which has a state of its own.
        Err(error) if view == EntryView::Derivation => {
            let asked = (Question::Usual, &Start::default());
            let said = render::derive_read(
                &mut context,
                language,
                (source, Err(error)),
                asked,
                options,
                budget,
            )?;
            said.iter().for_each(|diagnostic| context.report(diagnostic));
            return Ok(());
        }
        read => read?,
    };
    let program = session.in_scope(&entry);
    let start = start(session)?;
    let said = match view {
        EntryView::Steps if entry.expression_sort().is_none() => {
            let selection = Selection { start, from: 1, ..Selection::default() };
            render::write_steps(&mut context, &program, &selection, options, budget)?
        }
        // An expression of a language of commands takes no steps of its own.
        EntryView::Steps | EntryView::Derivation => {
            let asked = (question(session, &entry)?, &start);
            render::derive_read(
                &mut context,
                language,
                (source, Ok(program)),
                asked,
                options,
                budget,
            )?
        }
        EntryView::Tree => write(context, trees(&entry, program.language.grammar(), budget))?,
        EntryView::Type => write(context, types(&program, budget))?,
        EntryView::Desugared => write(
            context,
            render::desugared(&program, options.width.unwrap_or(usize::MAX), budget),
        )?,
    };
    said.into_iter().for_each(|diagnostic| context.report(&session.locate(diagnostic, &entry)));
    Ok(())
}

fn write(mut context: &JobContext, text: Result<String, Diagnostic>) -> render::Written {
    match text {
        Ok(text) => context.write_all(text.as_bytes()).map(|()| Vec::new()),
        Err(error) => Ok(vec![error]),
    }
}

/// The session's state, as the command line would give it.
fn start(session: &Session) -> Result<Start, Diagnostic> {
    let semantics = session.language().definition().semantics()?;
    let state = session.state();
    let grammar = semantics.grammar();
    let is_map = |sort: &SortId| matches!(grammar.sorts[*sort].kind, SortKind::Map { .. });
    let sort = semantics
        .signature()
        .judgements
        .iter()
        .flat_map(|judgement| judgement.inputs.clone())
        .find(is_map);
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
        judgement.kind == JudgementKind::Declared
            && judgement.inputs.get(judgement.subject) == Some(&sort)
    });
    let what = semantics.grammar().sorts[sort].description.clone();
    found
        .map(Question::Judgement)
        .ok_or_else(|| Diagnostic::error(Code::USAGE, msg!("repl-no-judgement", what = what)))
}

/// The syntax tree of each part of an entry, as it was typed.
fn trees(entry: &Entry, grammar: &Grammar, budget: &Budget) -> Result<String, Diagnostic> {
    BoundedText::new(grammar, budget).filled(|page| {
        for item in entry.items() {
            if let Some(name) = &item.name {
                page.push(&format!("{name} = "))?;
            }
            page.tree(&item.term)?;
            page.push("\n")?;
        }
        Ok(())
    })
}

fn types(program: &Program, budget: &Budget) -> Result<String, Diagnostic> {
    let semantics = program.language.definition().semantics()?;
    if semantics.judgement(Role::Typing).is_none() {
        let error =
            Diagnostic::error(Code::USAGE, msg!("repl-no-types", id = program.language.id()));
        return Err(error.hint(msg!("repl-no-types-hint")));
    }
    BoundedText::new(semantics.grammar(), budget).filled(|page| {
        for item in &program.items {
            let typing = semantics
                .desugar(&item.term, budget)
                .and_then(|(core, _)| semantics.type_of(&core, budget));
            if let Some((ty, sort)) = typing.map_err(|error| program.explain(item, error))? {
                page.term_of(&ty, sort)?;
                page.push("\n")?;
            }
        }
        Ok(())
    })
}
