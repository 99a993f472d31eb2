//! A graph with its terms printed, which is what each of its documents is made from.

use crate::render::fitting::Room;
use crate::render::legend::{Legend, LegendEntry};
use crate::render::line::{Line, SYMBOL, Style, spelled};
use crate::render::names::FreshNames;
use crate::render::{Format, RenderOptions};
use crate::rules::graph::{
    GraphCycle, GraphEdge, ReductionGraph, Vertex, VertexContent, VertexStatus,
};
use crate::rules::{Semantics, TransitionKind, form};
use crate::source::{Diagnostic, Message};
use crate::syntax::{Class, Printer, Term};

/// The columns that a listing keeps for a vertex's number.
pub const NUMBER_COLUMNS: usize = 7;
/// How wide a term may be in JSON before it is abbreviated.
const JSON_COLUMNS: usize = 2000;
/// How wide a vertex is drawn.
const DRAWN_COLUMNS: usize = 44;
/// Where each part of a label is cut.
const LABEL_BYTES: usize = 200;

pub struct GraphView<'a> {
    pub semantics: &'a Semantics,
    pub graph: &'a ReductionGraph,
    pub options: &'a RenderOptions,
    pub title: Option<&'a Message>,
    /// Why the graph is not all there.
    pub limit: Option<&'a Diagnostic>,
    /// One for each vertex, which is empty if it is not shown.
    pub lines: Vec<Line>,
    pub abbreviations: Vec<LegendEntry>,
    pub cycles: Vec<GraphCycle>,
}

impl<'a> GraphView<'a> {
    pub fn new(
        semantics: &'a Semantics,
        graph: &'a ReductionGraph,
        (title, limit): (&'a Option<Message>, &'a Option<Diagnostic>),
        options: &'a RenderOptions,
    ) -> GraphView<'a> {
        let start = match &graph.vertices[0].content {
            VertexContent::Configuration(terms) => &terms[..],
            _ => &[],
        };
        let mut legend = Legend::new(semantics, options, FreshNames::avoiding(semantics, start));
        let aim = options.room(match options.format {
            Format::Json if options.width.is_none() => JSON_COLUMNS,
            _ => 2 * (options.columns() - NUMBER_COLUMNS),
        });
        let room = Room { aim, most: 2 * aim };

        let judgement = graph.transition.judgement;
        let results = semantics.signature().judgements[judgement].output_side;
        let line = |vertex: &Vertex| match &vertex.content {
            _ if options.summary
                && matches!(vertex.status, VertexStatus::Steps | VertexStatus::Frontier) =>
            {
                Line::default()
            }
            VertexContent::Configuration(terms) => {
                legend.configuration(judgement, terms, None, room)
            }
            VertexContent::Result(terms) => {
                legend.term(&Term::node(form::SIDE, terms.iter().cloned()), results, room)
            }
            VertexContent::Error(error) => {
                Line::words(&format!("error {}", error.code.as_str()), Style::Code(Class::Error))
            }
        };
        GraphView {
            semantics,
            graph,
            options,
            title: title.as_ref(),
            limit: limit.as_ref(),
            lines: graph.vertices.iter().map(line).collect(),
            abbreviations: legend.take(),
            cycles: graph.cycles(),
        }
    }

    pub fn say(&self, message: &Message) -> String {
        message.say(self.options.locale)
    }

    pub fn is_labelled(&self) -> bool {
        self.graph.transition.kind == TransitionKind::Labelled
    }

    /// A vertex's term, broken to fit in a box.
    pub fn boxed(&self, vertex: usize) -> Vec<String> {
        let lines = self.options.measure().wrap(self.lines[vertex].clone(), DRAWN_COLUMNS);
        lines.iter().map(Line::text).collect()
    }

    /// What is written on an edge's arrow, which is nothing unless the language labels its steps.
    pub fn label(&self, edge: &GraphEdge) -> Line {
        let printer =
            Printer { ascii: self.options.ascii, ..self.semantics.grammar().printer(LABEL_BYTES) };
        let mut parts = edge.label.iter();
        let mut label = Line::default();
        for symbol in self.graph.transition.label.iter().filter(|_| !edge.label.is_empty()) {
            let start = label.0.len();
            label = match symbol.slot().and_then(|slot| Some((parts.next()?, slot.sort))) {
                Some((part, sort)) => label.then(printer.print(part, sort).into()),
                None => label.with(&spelled(&symbol.text, self.options), SYMBOL),
            };
            label.0.iter_mut().skip(start).take(1).for_each(|first| first.space &= !symbol.glued);
        }
        label
    }

    /// The rule that does an edge's work.
    pub fn rule(&self, edge: &GraphEdge) -> String {
        spelled(edge.rules.last().map_or("", |rule| rule.name()), self.options)
    }

    /// What a picture has beside an edge.
    pub fn caption(&self, edge: &GraphEdge) -> String {
        if edge.label.is_empty() { self.rule(edge) } else { self.label(edge).text() }
    }

    /// The words for a vertex at which runs end, or at which the graph does.
    pub fn status(&self, vertex: usize) -> Option<Message> {
        let vertex = &self.graph.vertices[vertex];
        Some(match (vertex.status, &vertex.content) {
            (_, VertexContent::Error(error)) => error.message.clone(),
            (_, VertexContent::Result(_)) => msg!("render-graph-result"),
            (VertexStatus::Normal, _) if self.is_labelled() => msg!("render-graph-halted"),
            (VertexStatus::Normal, _) => msg!("render-graph-normal"),
            (VertexStatus::Stuck, _) => msg!("render-graph-stuck"),
            (VertexStatus::Frontier, _) => msg!("render-graph-frontier"),
            (VertexStatus::Steps | VertexStatus::Error, _) => return None,
        })
    }

    /// For each vertex, which of the cycles it is in.
    pub fn cycle_of_each(&self) -> Vec<Option<usize>> {
        let mut cycles = vec![None; self.lines.len()];
        for (number, cycle) in self.cycles.iter().enumerate() {
            cycle.members.iter().for_each(|&member| cycles[member] = Some(number));
        }
        cycles
    }
}
