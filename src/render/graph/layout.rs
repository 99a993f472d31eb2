//! Places boxes in layers, and routes the arrows between them.

use dagre::graph::{Graph, GraphOptions};
use dagre::layout::types::LabelPos;
use dagre::{EdgeLabel, LayoutOptions, NodeLabel};

/// A place, or a width and a height, in pixels.
pub type Pixels = [f64; 2];

/// How far a loop reaches from the right side of its box.
pub const LOOP_REACH: f64 = 28.0;
const MARGIN: f64 = 12.0;

/// An arrow to route. No two have the same ends.
pub struct Connector {
    pub from: usize,
    pub to: usize,
    pub caption_size: Pixels,
}

pub struct RoutedArrow {
    /// From the side of one box to the side of the other.
    pub points: Vec<Pixels>,
    pub caption_centre: Pixels,
}

pub struct GraphLayout {
    pub size: Pixels,
    pub centres: Vec<Pixels>,
    pub routes: Vec<RoutedArrow>,
}

pub fn place(boxes: &[Pixels], connectors: &[Connector]) -> GraphLayout {
    let graph = laid_out(boxes, connectors);
    let centre = |at: usize| {
        let node = graph.node(&at.to_string());
        node.and_then(|node| Some([node.x?, node.y?])).unwrap_or_default()
    };
    let centres: Vec<Pixels> = (0..boxes.len()).map(centre).collect();

    let route = |connector: &Connector| {
        let Connector { from, to, caption_size } = *connector;
        match graph.edge(&from.to_string(), &to.to_string(), None).filter(|_| from != to) {
            Some(edge) => RoutedArrow {
                points: edge.points.iter().map(|point| [point.x, point.y]).collect(),
                caption_centre: [edge.x, edge.y].map(Option::unwrap_or_default),
            },
            None => looped(centres[from], boxes[from], caption_size),
        }
    };
    let routes: Vec<RoutedArrow> = connectors.iter().map(route).collect();

    let captions =
        routes.iter().zip(connectors).map(|(it, own)| (&it.caption_centre, &own.caption_size));
    let bends = routes.iter().flat_map(|route| &route.points).map(|point| (point, &[0.0; 2]));
    let parts = centres.iter().zip(boxes).chain(captions).chain(bends);
    let size = parts.fold([0.0; 2], |most: Pixels, (centre, size)| {
        [0, 1].map(|axis| most[axis].max(centre[axis] + size[axis] / 2.0 + MARGIN))
    });
    GraphLayout { size, centres, routes }
}

fn laid_out(boxes: &[Pixels], connectors: &[Connector]) -> Graph<NodeLabel, EdgeLabel> {
    let mut graph =
        Graph::with_options(GraphOptions { directed: true, multigraph: true, compound: true });
    for (at, &[width, height]) in boxes.iter().enumerate() {
        graph.set_node(at.to_string(), Some(NodeLabel { width, height, ..NodeLabel::default() }));
    }
    for &Connector { from, to, caption_size: [width, height] } in connectors {
        let width = if from == to { width + LOOP_REACH } else { width };
        let label = EdgeLabel { width, height, labelpos: LabelPos::Center, ..EdgeLabel::default() };
        graph.set_edge(from.to_string(), to.to_string(), Some(label), None);
    }

    let options = LayoutOptions {
        nodesep: 24.0,
        edgesep: 14.0,
        ranksep: 44.0,
        marginx: MARGIN,
        marginy: MARGIN,
        ..LayoutOptions::default()
    };
    dagre::layout(&mut graph, Some(options));
    graph
}

/// An arrow from a box to itself, in the room that the layout keeps at its right.
fn looped([x, y]: Pixels, [width, _]: Pixels, [caption, _]: Pixels) -> RoutedArrow {
    let side = x + width / 2.0;
    let far = side + LOOP_REACH;
    RoutedArrow {
        points: vec![[side, y - 6.0], [far, y - 18.0], [far, y + 18.0], [side, y + 6.0]],
        caption_centre: [far + 3.0 + caption / 2.0, y],
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn boxes_stay_apart_and_arrows_meet_them_whatever_the_cycles() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in (1..12).cycle().take(150) {
            let boxes: Vec<Pixels> =
                (0..count).map(|_| [random.u8(30..).into(), random.u8(25..70).into()]).collect();
            let mut ends: BTreeSet<_> = (1..count).map(|to| (random.usize(..to), to)).collect();
            ends.extend((0..count).map(|_| (random.usize(..count), random.usize(..count))));
            let connector = |&(from, to)| Connector { from, to, caption_size: [40.0, 14.0] };
            let placed = place(&boxes, &ends.iter().map(connector).collect::<Vec<_>>());

            let gap = |point: Pixels, at: usize, axis: usize| {
                (point[axis] - placed.centres[at][axis]).abs() - boxes[at][axis] / 2.0
            };
            for (a, b) in (0..count).flat_map(|a| (0..a).map(move |b| (a, b))) {
                let is_apart = |axis: usize| gap(placed.centres[a], b, axis) > boxes[a][axis] / 2.0;
                assert!(is_apart(0) || is_apart(1), "{ends:?}");
            }
            for (&(from, to), route) in ends.iter().zip(&placed.routes) {
                let touches = |point, at| gap(point, at, 0).max(gap(point, at, 1)).abs() < 1.0;
                let last = route.points[route.points.len() - 1];
                assert!(touches(route.points[0], from) && touches(last, to), "{ends:?}");
            }
        }
    }
}
