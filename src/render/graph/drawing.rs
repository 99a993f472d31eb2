//! A graph as an SVG picture in a page.

use std::collections::BTreeMap;
use std::io;

use unicode_width::UnicodeWidthStr;

use super::layout::{self, Connector, Pixels, RoutedArrow};
use super::view::GraphView;
use crate::render::document::Document;
use crate::render::format::escaped;
use crate::rules::graph::{GraphEdge, VertexStatus};

/// A larger picture can't be read, so only the vertices nearest the start are drawn.
const MOST_BOXES: usize = 60;
const MOST_ARROWS: usize = 130;
/// How many captions an arrow lists, and how many lines of its term a box has.
const MOST_CAPTIONS: usize = 4;
const MOST_LINES: usize = 8;

/// The width and height of a letter in a box, and of one in small print, as drawing.css sets them.
const LETTER: Pixels = [8.5, 18.0];
const SMALL_LETTER: Pixels = [7.3, 15.0];
const PADDING: Pixels = [10.0, 5.0];
/// A picture shrinks to fit the window, but to no less than this.
const LEAST_SCALE: f64 = 0.7;
/// A picture that would be wider than this has only numbers in its boxes.
const WIDEST: f64 = 2200.0;
/// How far from a corner an arrow starts to bend. Its caption may be at that corner.
const ROUNDING: f64 = 18.0;

struct DrawnBox {
    /// What a reader sees who points at it.
    tip: String,
    lines: Vec<String>,
    /// Its number, and what kind of end it is.
    footer: String,
    class: &'static str,
}

/// The edges between each two vertices, which share an arrow.
type Bundles<'g> = BTreeMap<(usize, usize), Vec<&'g GraphEdge>>;

pub fn write(document: &mut Document, view: &GraphView) -> io::Result<()> {
    let (count, bundles) = drawn_part(view);
    if count < view.lines.len() {
        document.note(0, &msg!("render-graph-drawn-part", count = count))?;
    }
    let mut boxes: Vec<DrawnBox> = (0..count).map(|at| drawn_box(view, at, count)).collect();
    let captions: Vec<Vec<String>> = bundles.values().map(|it| captions(view, it)).collect();

    let connector = |(&(from, to), lines): (_, &Vec<String>)| Connector {
        from,
        to,
        caption_size: extent(lines, SMALL_LETTER),
    };
    let connectors: Vec<Connector> = bundles.keys().zip(&captions).map(connector).collect();
    let place = |boxes: &[DrawnBox]| {
        layout::place(&boxes.iter().map(DrawnBox::size).collect::<Vec<_>>(), &connectors)
    };
    let mut placed = place(&boxes);
    if placed.size[0] > WIDEST {
        document.note(0, &msg!("render-graph-numbers-only"))?;
        for (own, number) in boxes.iter_mut().zip(1..) {
            own.lines.clear();
            own.footer = format!("#{number}");
        }
        placed = place(&boxes);
    }

    let mut svg = opening(view, placed.size);
    let cycles = view.cycle_of_each();
    for (((&(from, to), edges), route), lines) in bundles.iter().zip(&placed.routes).zip(&captions)
    {
        let is_in_cycle = cycles[from].is_some() && cycles[from] == cycles[to];
        svg += &arrow(route, lines, &explanation(edges), is_in_cycle);
    }
    for (own, &centre) in boxes.iter().zip(&placed.centres) {
        svg += &own.svg(centre);
    }
    document.embed(&(svg + "</svg></div>\n"))
}

/// How many of the first vertices are drawn, and the edges among them.
fn drawn_part<'g>(view: &GraphView<'g>) -> (usize, Bundles<'g>) {
    let mut count = view.lines.len().min(MOST_BOXES);
    let mut bundles = Bundles::new();
    for edge in view.graph.edges.iter().filter(|edge| edge.from.max(edge.to) < count) {
        bundles.entry((edge.from, edge.to)).or_default().push(edge);
    }
    while bundles.len() > MOST_ARROWS {
        count -= 1;
        bundles.retain(|&(from, to), _| from.max(to) < count);
    }
    (count, bundles)
}

fn drawn_box(view: &GraphView, at: usize, count: usize) -> DrawnBox {
    let goes_on = view.graph.edges_from(at).iter().any(|edge| edge.to >= count);
    let (class, status) = match view.graph.vertices[at].status {
        VertexStatus::Steps if goes_on => ("frontier", Some(msg!("render-graph-not-drawn"))),
        VertexStatus::Steps if at == 0 => ("start", Some(msg!("render-graph-start"))),
        VertexStatus::Steps => ("", None),
        VertexStatus::Normal => ("normal", view.status(at)),
        VertexStatus::Stuck => ("wrong", view.status(at)),
        VertexStatus::Error => ("wrong", None),
        VertexStatus::Frontier => ("frontier", view.status(at)),
    };
    let status = status.map(|status| format!(" {}", view.say(&status))).unwrap_or_default();
    DrawnBox {
        tip: format!("{}  #{}{status}", view.lines[at].text(), at + 1),
        lines: cut(view.boxed(at), MOST_LINES),
        footer: format!("#{}{status}", at + 1),
        class,
    }
}

fn cut(mut lines: Vec<String>, most: usize) -> Vec<String> {
    if lines.len() > most {
        lines.splice(most - 1.., ["…".to_string()]);
    }
    lines
}

/// Each different caption of some edges, with a count if several have it.
fn captions(view: &GraphView, edges: &[&GraphEdge]) -> Vec<String> {
    let mut all: Vec<String> = edges.iter().map(|edge| view.caption(edge)).collect();
    all.sort();
    let counted = all.chunk_by(|a, b| a == b).map(|same| match same.len() {
        1 => same[0].clone(),
        count => format!("{} ×{count}", same[0]),
    });
    cut(counted.collect(), MOST_CAPTIONS)
}

/// All the rules of some edges, for a reader who points at their arrow.
fn explanation(edges: &[&GraphEdge]) -> String {
    let rules =
        |edge: &&GraphEdge| edge.rules.iter().map(|rule| rule.name()).collect::<Vec<_>>().join(" ");
    cut(edges.iter().map(rules).collect(), MOST_CAPTIONS).join("; ")
}

fn extent(lines: &[String], [width, height]: Pixels) -> Pixels {
    let columns = lines.iter().map(|line| line.width()).max().unwrap_or(0);
    [columns as f64 * width, lines.len() as f64 * height]
}

fn opening(view: &GraphView, [width, height]: Pixels) -> String {
    let head = |class: &str| {
        format!(
            "<marker id=\"head-{class}\" class=\"{class}\" viewBox=\"0 0 10 10\" refX=\"10\" refY=\"5\" \
             markerUnits=\"userSpaceOnUse\" markerWidth=\"10\" markerHeight=\"10\" orient=\"auto\">\
             <path d=\"M0 1L10 5L0 9z\"/></marker>"
        )
    };
    format!(
        "<div class=\"graph\"><svg role=\"img\" aria-label=\"{}\" viewBox=\"0 0 {width:.0} {height:.0}\" \
         style=\"max-width:{width:.0}px;min-width:{:.0}px\">\n<style>\n{}</style>\n<defs>{}{}</defs>\n",
        escaped(&view.say(&msg!("render-graph-picture"))),
        width * LEAST_SCALE,
        include_str!("drawing.css"),
        head("onward"),
        head("cycle"),
    )
}

/// Centred lines, from a top edge down.
fn text(lines: &[String], [x, top]: Pixels, height: f64, class: &str) -> String {
    let line = |(at, line): (usize, &String)| {
        let y = top + (at as f64 + 0.5) * height;
        format!("<text class=\"{class}\" x=\"{x:.1}\" y=\"{y:.1}\">{}</text>", escaped(line))
    };
    lines.iter().enumerate().map(line).collect()
}

/// A line through some points, with its corners rounded.
fn curve(points: &[Pixels]) -> String {
    let at = |[x, y]: Pixels| format!("{x:.1} {y:.1}");
    let near = |corner: Pixels, other: Pixels| {
        let length = (other[0] - corner[0]).hypot(other[1] - corner[1]);
        let share = (ROUNDING / length).min(0.5);
        at([0, 1].map(|axis| corner[axis] + share * (other[axis] - corner[axis])))
    };
    let (Some(&first), Some(&last)) = (points.first(), points.last()) else { return String::new() };
    let corners = points.windows(3).map(|three| {
        format!("L{}Q{} {}", near(three[1], three[0]), at(three[1]), near(three[1], three[2]))
    });
    format!("M{}{}L{}", at(first), corners.collect::<String>(), at(last))
}

fn arrow(route: &RoutedArrow, captions: &[String], rules: &str, is_in_cycle: bool) -> String {
    let class = if is_in_cycle { "cycle" } else { "onward" };
    let [x, y] = route.caption_centre;
    let top = y - extent(captions, SMALL_LETTER)[1] / 2.0;
    format!(
        "<g class=\"edge {class}\"><title>{}</title><path d=\"{}\" marker-end=\"url(#head-{class})\"/>{}</g>\n",
        escaped(rules),
        curve(&route.points),
        text(captions, [x, top], SMALL_LETTER[1], "small"),
    )
}

impl DrawnBox {
    fn size(&self) -> Pixels {
        let [width, height] = extent(&self.lines, LETTER);
        let footer = extent(std::slice::from_ref(&self.footer), SMALL_LETTER);
        [width.max(footer[0]) + 2.0 * PADDING[0], height + footer[1] + 2.0 * PADDING[1]]
    }

    fn svg(&self, [x, y]: Pixels) -> String {
        let [width, height] = self.size();
        let top = y - height / 2.0;
        let footer_top = top + PADDING[1] + extent(&self.lines, LETTER)[1];
        format!(
            "<g class=\"vertex {}\"><title>{}</title><rect x=\"{:.1}\" y=\"{top:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" rx=\"7\"/>{}{}</g>\n",
            self.class,
            escaped(&self.tip),
            x - width / 2.0,
            text(&self.lines, [x, top + PADDING[1]], LETTER[1], "term"),
            text(std::slice::from_ref(&self.footer), [x, footer_top], SMALL_LETTER[1], "small"),
        )
    }
}
