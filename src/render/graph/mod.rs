//! Reduction graphs as documents: a listing, a drawing, DOT and JSON.

mod dot;
mod drawing;
mod json;
mod layout;
mod listing;
mod view;

use std::io::{self, BufWriter, Write};

use self::view::GraphView;
use super::document::Document;
use super::request::is_fatal;
use super::titles::title;
use super::{Format, RenderOptions, Start, Written, write_json};
use crate::course::Item;
use crate::rules::graph::ReductionGraph;
use crate::rules::{Semantics, Transition};
use crate::run::{Language, Program};
use crate::source::{Budget, Code, Diagnostic, Message, Source};
use crate::syntax::Term;

/// Where one graph starts.
struct GraphRoot {
    title: Option<Message>,
    start: Result<(Transition, Vec<Term>), Diagnostic>,
}

/// Writes the graph of each program in `source`, or of the configuration that it is.
pub fn write_graphs(
    out: &mut dyn Write,
    language: &Language,
    (source, start): (&Source, &Start),
    options: &RenderOptions,
    budget: &Budget,
) -> Written {
    let semantics = match language.definition().semantics() {
        Ok(semantics) => semantics,
        Err(error) => return Ok(vec![error]),
    };
    let Some(transition) = semantics.usual_transition() else {
        let error = Diagnostic::error(Code::USAGE, msg!("render-no-graph"));
        return Ok(vec![error.hint(msg!("render-no-graph-hint"))]);
    };
    let (roots, mut said) = match language.parse(source) {
        Ok(program) => (roots(&program, semantics, &transition, start, budget), program.warnings),
        Err(error) => {
            let start = configuration(semantics, &transition, (source, start), error, budget);
            (vec![GraphRoot { title: None, start }], Vec::new())
        }
    };

    let mut out = BufWriter::new(out);
    let mut each_graph = |write: &mut dyn FnMut(&GraphView) -> io::Result<()>| {
        for GraphRoot { title, start } in &roots {
            match start.clone() {
                Ok((transition, inputs)) => {
                    let graph = semantics.graph(transition, inputs, options.most_shown(), budget);
                    let limit = limit(&graph).map(|error| error.within(source));
                    write(&GraphView::new(semantics, &graph, (title, &limit), options))?;
                    said.extend(limit);
                }
                Err(error) => said.push(error),
            }
            if said.last().is_some_and(|error| is_fatal(error, budget)) {
                break;
            }
        }
        io::Result::Ok(())
    };
    match options.format {
        Format::Json => each_graph(&mut |view| write_json(&mut out, &json::graph(view)))?,
        Format::Dot => each_graph(&mut |view| dot::write(&mut out, view))?,
        _ => {
            let mut document = Document::new(&mut out, source.name(), options);
            each_graph(&mut |view| listing::write(&mut document, view))?;
            document.close()?;
        }
    }
    out.flush().map(|()| said)
}

fn roots(
    program: &Program,
    semantics: &Semantics,
    transition: &Transition,
    start: &Start,
    budget: &Budget,
) -> Vec<GraphRoot> {
    let root = |(at, item): (usize, &Item)| {
        let goal = start.goal_of(semantics, transition.judgement, &item.term, budget);
        let start = goal.map(|goal| (transition.clone(), goal.inputs));
        GraphRoot {
            title: title(program, at),
            start: start.map_err(|it| program.explain(item, it)),
        }
    };
    program.items.iter().enumerate().map(root).collect()
}

/// Reads a text that is no program. If it is no configuration either, the reading that got further says why.
fn configuration(
    semantics: &Semantics,
    transition: &Transition,
    (source, start): (&Source, &Start),
    as_program: Diagnostic,
    budget: &Budget,
) -> Result<(Transition, Vec<Term>), Diagnostic> {
    if as_program.code != Code::SYNTAX {
        return Err(as_program);
    }
    match semantics.read_start(transition, source, budget) {
        Ok(_) if start.state.is_some() || !start.set.is_empty() => {
            Err(Diagnostic::error(Code::USAGE, msg!("render-state-in-configuration")))
        }
        Err(error) if error.code == Code::SYNTAX && error.span.start <= as_program.span.start => {
            Err(as_program)
        }
        other => other.map_err(|error| error.within(source)),
    }
}

/// Why a graph is not all there.
fn limit(graph: &ReductionGraph) -> Option<Diagnostic> {
    let too_large = || {
        Diagnostic::error(Code::LIMIT, msg!("render-graph-too-large", count = graph.vertices.len()))
            .hint(msg!("render-more-hint").or_on_page(msg!("serve-command-line-hint")))
    };
    graph.limit.clone().or_else(|| (!graph.is_complete()).then(too_large))
}
