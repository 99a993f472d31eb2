//! A graph as rows: each vertex with its steps under it, and a summary.

use std::io;

use super::drawing;
use super::view::{GraphView, NUMBER_COLUMNS};
use crate::render::Format;
use crate::render::document::Document;
use crate::render::format::PlacedLine;
use crate::render::line::{Line, SYMBOL, Style, spelled};
use crate::rules::TransitionKind;
use crate::rules::graph::{GraphEdge, VertexStatus};
use crate::source::Message;
use crate::syntax::Symbol;

/// Where the rows under a vertex start.
const UNDER: usize = NUMBER_COLUMNS + 2;
/// How many vertices or cycles of one kind the summary shows.
const SUMMARISED: usize = 10;
/// How many rules of a step, and how many vertices of a cycle, are listed.
const LISTED: usize = 12;

/// A page starts with its summary. A terminal ends with it, where it stays in view.
pub fn write(document: &mut Document, view: &GraphView) -> io::Result<()> {
    view.title.into_iter().try_for_each(|title| document.heading(title))?;
    let is_page = view.options.format == Format::Html;
    if is_page {
        summary(document, view)?;
        view.limit.into_iter().try_for_each(|limit| document.remark(limit))?;
        document.gap();
        drawing::write(document, view)?;
        document.gap();
    }

    let by = document.words(&msg!("render-by"));
    for vertex in (0..view.lines.len()).filter(|_| !view.options.summary) {
        document.paragraph(number(vertex), NUMBER_COLUMNS, view.lines[vertex].clone())?;
        for edge in view.graph.edges_from(vertex) {
            document.paragraph(Vec::new(), UNDER, step(view, edge, &by))?;
        }
        view.status(vertex).iter().try_for_each(|status| document.note(UNDER, status))?;
    }
    document.gap();
    document.legend(0, view.abbreviations.clone())?;

    if !is_page {
        document.gap();
        summary(document, view)?;
        view.limit.into_iter().try_for_each(|limit| document.remark(limit))?;
    }
    Ok(())
}

/// A vertex's number, from 1, at the right of its columns.
fn number(vertex: usize) -> Vec<PlacedLine> {
    let text = format!("#{}", vertex + 1);
    vec![((NUMBER_COLUMNS - 1).saturating_sub(text.len()), Line::of(&text, Style::Note))]
}

fn tokens(view: &GraphView, symbols: &[Symbol]) -> Line {
    let text: String = symbols.iter().map(|symbol| symbol.text.as_str()).collect();
    Line::of(&spelled(&text, view.options), SYMBOL)
}

/// `→ #3 by App-L Beta`, or `—a→ #3 by Act`.
fn step(view: &GraphView, edge: &GraphEdge, by: &Line) -> Line {
    let transition = &view.graph.transition;
    let mut line = tokens(view, &transition.head);
    if !edge.label.is_empty() {
        let shaft = &view.semantics.signature().judgements[transition.judgement].arrow;
        let mut label = view.label(edge);
        label.0.append(&mut line.0);
        line = tokens(view, shaft);
        line.0.append(&mut label.0);
    }
    line = line.with(&format!("#{}", edge.to + 1), Style::Note).then(by.clone());

    let names = edge.rules.chunk_by(|a, b| a.name() == b.name()).flat_map(|run| {
        let name = spelled(run[0].name(), view.options);
        match run.len() {
            count @ 3.. => {
                std::iter::repeat_n(format!("{name}{}{count}", view.options.spell("×", "*")), 1)
            }
            count => std::iter::repeat_n(name, count),
        }
    });
    shortened(view, names.collect()).iter().fold(line, |line, name| line.with(name, Style::Rule))
}

/// Some words, without the middle ones if they are many.
fn shortened(view: &GraphView, mut words: Vec<String>) -> Vec<String> {
    if words.len() > LISTED {
        let dots = view.options.spell("…", "...").to_string();
        words.splice(LISTED / 2..words.len() - LISTED / 2, [dots]);
    }
    words
}

fn summary(document: &mut Document, view: &GraphView) -> io::Result<()> {
    let graph = view.graph;
    let nodes = graph.vertices.len();
    let edges = graph.edges.len();
    let size = match view.is_labelled() {
        true => msg!("render-graph-states", nodes = nodes, edges = edges),
        false => msg!("render-graph-size", nodes = nodes, edges = edges),
    };
    document.note(0, &size)?;

    let normal = graph.with_status(VertexStatus::Normal);
    let heading = match graph.transition.kind {
        TransitionKind::Small => msg!("render-graph-normal-forms", count = normal.len()),
        TransitionKind::Labelled => msg!("render-graph-halted-states", count = normal.len()),
        TransitionKind::Big => msg!("render-graph-results", count = normal.len()),
    };
    if normal.is_empty() && graph.is_complete() && graph.transition.kind == TransitionKind::Small {
        document.note(0, &msg!("render-graph-no-normal-form"))?;
    }
    group(document, view, heading, &normal)?;
    let stuck = graph.with_status(VertexStatus::Stuck);
    group(document, view, msg!("render-graph-stuck-terms", count = stuck.len()), &stuck)?;
    let errors = graph.with_status(VertexStatus::Error);
    group(document, view, msg!("render-graph-errors", count = errors.len()), &errors)?;
    cycles(document, view)?;

    let frontier = graph.with_status(VertexStatus::Frontier);
    if !frontier.is_empty() {
        let numbers = frontier.iter().map(|vertex| format!("#{}", vertex + 1)).collect();
        let nodes = shortened(view, numbers).join(" ");
        document
            .note(0, &msg!("render-graph-unexplored", count = frontier.len(), nodes = nodes))?;
    }
    Ok(())
}

/// The first few of some vertices under a heading, if there are any.
fn group(
    document: &mut Document,
    view: &GraphView,
    heading: Message,
    vertices: &[usize],
) -> io::Result<()> {
    if !vertices.is_empty() {
        document.note(0, &heading)?;
    }
    for &vertex in vertices.iter().take(SUMMARISED) {
        let mut line = view.lines[vertex].clone();
        if view.graph.vertices[vertex].status == VertexStatus::Error {
            line = view.status(vertex).iter().fold(line, |line, why| {
                line.then(Line::words(&format!("({})", view.say(why)), Style::Note))
            });
        }
        document.paragraph(number(vertex), NUMBER_COLUMNS, line)?;
    }
    the_rest(document, vertices.len())
}

fn cycles(document: &mut Document, view: &GraphView) -> io::Result<()> {
    if !view.cycles.is_empty() {
        document.note(0, &msg!("render-graph-cycles", count = view.cycles.len()))?;
    }
    let arrow = format!(" {} ", tokens(view, &view.graph.transition.head).text());
    for cycle in view.cycles.iter().take(SUMMARISED) {
        let numbers = cycle.path.iter().map(|vertex| format!("#{}", vertex + 1)).collect();
        let mut line = Line::words(&shortened(view, numbers).join(&arrow), SYMBOL);
        if cycle.members.len() >= cycle.path.len() {
            let among = msg!("render-graph-among", count = cycle.members.len());
            line = line.then(document.words(&among));
        }
        document.paragraph(Vec::new(), NUMBER_COLUMNS - 3, line)?;
    }
    the_rest(document, view.cycles.len())
}

fn the_rest(document: &mut Document, count: usize) -> io::Result<()> {
    match count.saturating_sub(SUMMARISED) {
        0 => Ok(()),
        more => document.note(NUMBER_COLUMNS, &msg!("render-graph-more", count = more)),
    }
}
