//! A graph as JSON. Nodes are numbered from 1, as in a listing.

use serde::Serialize;

use super::view::GraphView;
use crate::render::json::{LineJson, NamedTermJson};
use crate::render::line::spelled;
use crate::rules::graph::{GraphEdge, VertexContent, VertexStatus};

#[derive(Debug, Serialize)]
pub struct GraphJson {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
    pub complete: bool,
    pub nodes: Vec<VertexJson>,
    pub edges: Vec<EdgeJson>,
    pub normal_forms: Vec<usize>,
    pub stuck: Vec<usize>,
    pub errors: Vec<usize>,
    pub frontier: Vec<usize>,
    pub cycles: Vec<CycleJson>,
    pub abbreviations: Vec<NamedTermJson>,
}

#[derive(Debug, Serialize)]
pub struct VertexJson {
    pub id: usize,
    pub term: LineJson,
    pub status: VertexStatusJson,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<VertexErrorJson>,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum VertexStatusJson {
    Steps,
    Normal,
    Stuck,
    Error,
    Frontier,
}

#[derive(Debug, Serialize)]
pub struct VertexErrorJson {
    pub code: String,
    pub message: String,
}

#[derive(Debug, Serialize)]
pub struct EdgeJson {
    pub from: usize,
    pub to: usize,
    /// The last of `rules`, which does the work.
    pub rule: String,
    pub rules: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
}

#[derive(Debug, Serialize)]
pub struct CycleJson {
    pub nodes: Vec<usize>,
    pub path: Vec<usize>,
}

fn ids(vertices: &[usize]) -> Vec<usize> {
    vertices.iter().map(|vertex| vertex + 1).collect()
}

pub fn graph(view: &GraphView) -> GraphJson {
    let graph = view.graph;
    let cycles =
        view.cycles.iter().map(|it| CycleJson { nodes: ids(&it.members), path: ids(&it.path) });
    let abbreviations = view.abbreviations.iter();
    GraphJson {
        title: view.title.map(|title| view.say(title)),
        complete: graph.is_complete(),
        nodes: (0..graph.vertices.len()).map(|at| vertex(view, at)).collect(),
        edges: graph.edges.iter().map(|own| edge(view, own)).collect(),
        normal_forms: ids(&graph.with_status(VertexStatus::Normal)),
        stuck: ids(&graph.with_status(VertexStatus::Stuck)),
        errors: ids(&graph.with_status(VertexStatus::Error)),
        frontier: ids(&graph.with_status(VertexStatus::Frontier)),
        cycles: cycles.collect(),
        abbreviations: abbreviations
            .map(|own| NamedTermJson { name: own.name.clone(), term: LineJson::from(&own.line) })
            .collect(),
    }
}

fn vertex(view: &GraphView, at: usize) -> VertexJson {
    let vertex = &view.graph.vertices[at];
    let status = match vertex.status {
        VertexStatus::Steps => VertexStatusJson::Steps,
        VertexStatus::Normal => VertexStatusJson::Normal,
        VertexStatus::Stuck => VertexStatusJson::Stuck,
        VertexStatus::Error => VertexStatusJson::Error,
        VertexStatus::Frontier => VertexStatusJson::Frontier,
    };
    let error = match &vertex.content {
        VertexContent::Error(error) => Some(VertexErrorJson {
            code: error.code.as_str().to_string(),
            message: view.say(&error.message),
        }),
        _ => None,
    };
    VertexJson { id: at + 1, term: LineJson::from(&view.lines[at]), status, error }
}

fn edge(view: &GraphView, edge: &GraphEdge) -> EdgeJson {
    EdgeJson {
        from: edge.from + 1,
        to: edge.to + 1,
        rule: view.rule(edge),
        rules: edge.rules.iter().map(|rule| spelled(rule.name(), view.options)).collect(),
        label: (!edge.label.is_empty()).then(|| view.label(edge).text()),
    }
}
