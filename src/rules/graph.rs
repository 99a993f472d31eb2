//! The reduction graph: every configuration that a program can reach, and every step between two of them.

use std::collections::VecDeque;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::pattern::Plan;
use super::relation::store::instantiate;
use super::relation::{Theorem, digest};
use super::search::{Findings, Search, TreeBuilder};
use super::solver::Solver;
use super::{Goal, Rule, Semantics, Transition, TransitionKind};
use crate::source::{Budget, Diagnostic};
use crate::syntax::Term;

/// About how much memory a vertex and an edge take, besides their terms and rules.
const VERTEX_BYTES: usize = 200;
const EDGE_BYTES: usize = 150;

pub struct ReductionGraph {
    pub transition: Transition,
    /// The start, and then the others by how few steps reach them.
    pub vertices: Vec<Vertex>,
    /// In the order of the vertices that they leave.
    pub edges: Vec<GraphEdge>,
    /// What stopped the search, if not the number of vertices.
    pub limit: Option<Diagnostic>,
}

pub struct Vertex {
    pub content: VertexContent,
    pub status: VertexStatus,
    /// Which of the graph's edges leave it.
    pub edges: Range<usize>,
}

pub enum VertexContent {
    /// It is spelled as it was first reached, whatever its bound names were later.
    Configuration(Vec<Term>),
    /// The outputs of a big step.
    Result(Vec<Term>),
    Error(Arc<Diagnostic>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VertexStatus {
    /// It has steps, and all of them are in the graph.
    Steps,
    /// A run ends well here.
    Normal,
    /// It has no step, and is none of the language's final configurations.
    Stuck,
    Error,
    /// It may have steps that are not in the graph.
    Frontier,
}

pub struct GraphEdge {
    pub from: usize,
    pub to: usize,
    /// What is written on a labelled arrow.
    pub label: Vec<Term>,
    /// The rules that lead to the redex, and last the one that does the work.
    pub rules: Vec<Arc<Rule>>,
}

/// Vertices that can all reach one another.
pub struct GraphCycle {
    pub members: Vec<usize>,
    /// A shortest way from the first member back to it, with that member at both ends.
    pub path: Vec<usize>,
}

impl Semantics {
    /// The graph from a configuration, with at most `most` vertices.
    pub fn graph(
        &self,
        transition: Transition,
        start: Vec<Term>,
        most: usize,
        budget: &Budget,
    ) -> ReductionGraph {
        let mut solver = Solver::new(self, budget);
        // A rule such as `E[t] → E[t']` derives one step in many ways, which tell a reader nothing.
        let rules = &self.by_judgement[transition.judgement];
        let tells_redexes_apart = transition.kind != TransitionKind::Big
            && rules.iter().all(|rule| rule.plan == Plan::Compiled);
        let search = match tells_redexes_apart {
            true => Search::exhaustive(&mut solver),
            false => Search::new(&mut solver),
        };
        let graph =
            ReductionGraph { transition, vertices: Vec::new(), edges: Vec::new(), limit: None };
        let mut explorer =
            Explorer { semantics: self, search, graph, known: FxHashMap::default(), most };

        explorer.vertex(VertexContent::Configuration(start));
        let mut at = 0;
        while at < explorer.graph.vertices.len() && explorer.graph.limit.is_none() {
            explorer.expand(at);
            at += 1;
        }
        explorer.graph
    }
}

struct Explorer<'s, 'a> {
    semantics: &'a Semantics,
    search: Search<'s, 'a>,
    graph: ReductionGraph,
    /// Each vertex by its key, and by the digest of each spelling of it that was met.
    known: FxHashMap<u128, usize>,
    most: usize,
}

impl Explorer<'_, '_> {
    /// The vertex with some content, which is added if it is new and there is room.
    fn vertex(&mut self, content: VertexContent) -> Option<usize> {
        let semantics = self.semantics;
        let spelling = match &content {
            VertexContent::Configuration(terms) => digest(0, terms),
            VertexContent::Result(terms) => digest(1, terms),
            VertexContent::Error(error) => {
                Term::name(&format!("{:?}", (error.code.as_str(), &error.message))).digest()
            }
        };
        if let Some(&at) = self.known.get(&spelling) {
            return Some(at);
        }

        let (key, status) = match &content {
            VertexContent::Configuration(terms) => {
                (semantics.configuration_key(terms), VertexStatus::Frontier)
            }
            VertexContent::Result(terms) => {
                (!semantics.configuration_key(terms), VertexStatus::Normal)
            }
            VertexContent::Error(_) => (spelling, VertexStatus::Error),
        };
        let count = self.graph.vertices.len();
        let at = self.known.get(&key).copied().or((count < self.most).then_some(count))?;
        self.known.extend([(key, at), (spelling, at)]);
        if at == count {
            self.graph.vertices.push(Vertex { content, status, edges: 0..0 });
            self.search.solver.held_bytes += VERTEX_BYTES;
        }
        Some(at)
    }

    /// Adds the steps from a vertex, and settles its status.
    fn expand(&mut self, from: usize) {
        let VertexContent::Configuration(inputs) = &self.graph.vertices[from].content else {
            return;
        };
        let goal = Goal { judgement: self.graph.transition.judgement, inputs: inputs.clone() };
        let Findings { theorems, limit } = self.steps(&goal);

        let first = self.graph.edges.len();
        let mut is_whole = limit.is_none();
        let mut seen = FxHashSet::with_capacity_and_hasher(theorems.len(), FxBuildHasher);
        for theorem in &theorems {
            match self.edge(from, &goal, theorem) {
                Some(edge) if seen.insert(edge.key()) => {
                    self.search.solver.held_bytes += EDGE_BYTES + size_of_val(&edge.rules[..]);
                    self.graph.edges.push(edge);
                }
                Some(_) => {}
                None => is_whole = false,
            }
        }

        let status = match () {
            _ if !is_whole => VertexStatus::Frontier,
            _ if !theorems.is_empty() => VertexStatus::Steps,
            _ if self.ends_well(&goal.inputs) => VertexStatus::Normal,
            _ => VertexStatus::Stuck,
        };
        let vertex = &mut self.graph.vertices[from];
        vertex.status = status;
        vertex.edges = first..self.graph.edges.len();
        self.graph.limit = limit;
    }

    /// The steps of a configuration. One that hangs on an unknown is neither taken nor ruled out.
    fn steps(&mut self, goal: &Goal) -> Findings {
        let mut findings = self.search.endings(goal);
        let solver = &mut *self.search.solver;
        if solver.obligations > 0 {
            findings.theorems.clear();
        }
        if findings.limit.is_none() && solver.doubts + solver.obligations > 0 {
            findings.limit = Some(solver.depends_on_unknown());
        }
        findings
    }

    fn ends_well(&self, configuration: &[Term]) -> bool {
        match self.graph.transition.kind {
            TransitionKind::Small => {
                self.semantics.finals.is_empty() || self.semantics.is_final(configuration)
            }
            TransitionKind::Labelled => true,
            TransitionKind::Big => false,
        }
    }

    /// The edge for a step, unless there is no room for where it leads.
    fn edge(&mut self, from: usize, goal: &Goal, step: &Rc<Theorem>) -> Option<GraphEdge> {
        let mut next = step.parts[goal.inputs.len()..].to_vec();
        if step.shared > 0 {
            let values = TreeBuilder::new(self.semantics, &goal.inputs).values(step, Vec::new());
            next = next.iter().map(|output| instantiate(output, &values)).collect();
        }
        let transition = &self.graph.transition;
        let label = next.drain(..transition.label_parts().min(next.len())).collect();
        let content = match &step.error {
            Some(error) => VertexContent::Error(error.clone()),
            None if transition.kind == TransitionKind::Big => VertexContent::Result(next),
            None => {
                next.splice(0..0, goal.inputs[..goal.inputs.len() - next.len()].iter().cloned());
                VertexContent::Configuration(next)
            }
        };
        Some(GraphEdge { from, to: self.vertex(content)?, label, rules: self.rules(step) })
    }

    /// The rules of a step, for as long as each hands the work to one premise that is a step too.
    fn rules(&self, step: &Theorem) -> Vec<Arc<Rule>> {
        let transition = &self.graph.transition;
        let is_step = |rule: &Rule| {
            let shape = &self.semantics.signature().judgements[rule.judgement];
            let reduces = shape.input_side == shape.output_side && shape.name != "eval";
            transition.kind != TransitionKind::Big
                && (rule.judgement == transition.judgement || reduces && shape.has_arrow)
        };

        let mut rules = Vec::new();
        let mut next = step.inference();
        while let Some(inference) = next {
            rules.extend(inference.rule.clone());
            let premises = inference.premises.iter().map(|(premise, _)| premise);
            let mut steps = premises.filter(|premise| {
                let rule = premise.inference().and_then(|it| it.rule.as_deref());
                inference.rule.is_none() || rule.is_some_and(is_step)
            });
            next = steps.next().filter(|_| steps.next().is_none()).and_then(|it| it.inference());
        }
        rules
    }
}

impl GraphEdge {
    /// What two edges from one vertex share if a reader could not tell them apart.
    fn key(&self) -> u128 {
        let mix = |sum: u128, rule: &Arc<Rule>| {
            sum.rotate_left(29).wrapping_mul(0x9e37_79b9_7f4a_7c15)
                ^ Arc::as_ptr(rule).addr() as u128
        };
        self.rules.iter().fold(digest(self.to as u128 + 1, &self.label), mix)
    }
}

impl ReductionGraph {
    pub fn edges_from(&self, vertex: usize) -> &[GraphEdge] {
        &self.edges[self.vertices[vertex].edges.clone()]
    }

    pub fn with_status(&self, status: VertexStatus) -> Vec<usize> {
        (0..self.vertices.len()).filter(|&at| self.vertices[at].status == status).collect()
    }

    pub fn is_complete(&self) -> bool {
        self.vertices.iter().all(|vertex| vertex.status != VertexStatus::Frontier)
    }

    /// The strongly connected components that a run can stay in for ever, by Kosaraju's two passes.
    pub fn cycles(&self) -> Vec<GraphCycle> {
        let mut sources = vec![Vec::new(); self.vertices.len()];
        self.edges.iter().for_each(|edge| sources[edge.to].push(edge.from));

        let mut is_placed = vec![false; self.vertices.len()];
        let mut cycles = Vec::new();
        for root in self.finishing_order().into_iter().rev() {
            let mut members = Vec::new();
            let mut pending = vec![root];
            while let Some(vertex) = pending.pop() {
                if !std::mem::replace(&mut is_placed[vertex], true) {
                    members.push(vertex);
                    pending.extend(&sources[vertex]);
                }
            }
            members.sort_unstable();
            cycles.extend(self.way_round(&members).map(|path| GraphCycle { members, path }));
        }
        cycles.sort_by_key(|cycle| cycle.members[0]);
        cycles
    }

    /// The vertices in the order in which a walk from the start, deepest first, is done with them.
    fn finishing_order(&self) -> Vec<usize> {
        let mut is_seen = vec![false; self.vertices.len()];
        let mut order = Vec::new();
        let mut open = vec![(0, self.edges_from(0).iter())];
        is_seen[0] = true;
        while let Some((vertex, edges)) = open.last_mut() {
            match edges.find(|edge| !std::mem::replace(&mut is_seen[edge.to], true)) {
                Some(edge) => open.push((edge.to, self.edges_from(edge.to).iter())),
                None => {
                    order.push(*vertex);
                    open.pop();
                }
            }
        }
        order
    }

    /// A shortest way from the first of some sorted vertices back to it, through those alone.
    fn way_round(&self, members: &[usize]) -> Option<Vec<usize>> {
        let first = *members.first()?;
        let mut came_from = FxHashMap::default();
        let mut pending = VecDeque::from([first]);
        while !came_from.contains_key(&first) {
            for edge in self.edges_from(pending.pop_front()?) {
                if members.binary_search(&edge.to).is_ok() && !came_from.contains_key(&edge.to) {
                    came_from.insert(edge.to, edge.from);
                    pending.push_back(edge.to);
                }
            }
        }

        let mut path = vec![first, came_from[&first]];
        while let Some(&last) = path.last().filter(|&&last| last != first) {
            path.push(came_from[&last]);
        }
        path.reverse();
        Some(path)
    }
}
