//! A graph in Graphviz's DOT language.

use std::io::{self, Write};

use super::view::GraphView;
use crate::render::format::visible;
use crate::rules::graph::VertexStatus;

/// Graphviz refuses a string of more than 16 KiB, so longer ones are joined with `+`.
const PIECE_CHARACTERS: usize = 2000;

/// Lines as one string, in which nothing that a user wrote is an escape or an entity.
fn quoted(lines: &[String], line_end: &str) -> String {
    let mut out = String::from('"');
    let characters = lines.iter().flat_map(|line| line.chars().map(Some).chain([None]));
    for (character, count) in characters.zip(1..) {
        match character.map(visible) {
            None if lines.len() == 1 => {}
            None => out += line_end,
            Some('&') => out += "&amp;",
            Some(c @ ('"' | '\\')) => out.extend(['\\', c]),
            Some(c) => out.push(c),
        }
        if count % PIECE_CHARACTERS == 0 {
            out += "\" + \"";
        }
    }
    out + "\""
}

pub fn write(out: &mut dyn Write, view: &GraphView) -> io::Result<()> {
    writeln!(out, "digraph {{")?;
    writeln!(out, "  node [shape=box, style=rounded, fontname=monospace];")?;
    writeln!(out, "  edge [fontname=monospace, fontsize=11];")?;
    let names = view.abbreviations.iter().map(|it| format!("{} = {}", it.name, it.line.text()));
    let notes = view.title.into_iter().chain(view.limit.map(|limit| &limit.message));
    let caption: Vec<String> = notes.map(|note| view.say(note)).chain(names).collect();
    if !caption.is_empty() {
        writeln!(out, "  graph [fontname=monospace, label={}];", quoted(&caption, "\\l"))?;
    }

    for (at, vertex) in view.graph.vertices.iter().enumerate() {
        let mut lines = view.boxed(at);
        lines.extend(view.status(at).map(|status| format!("({})", view.say(&status))));
        let look = match vertex.status {
            VertexStatus::Steps => "",
            VertexStatus::Normal => ", peripheries=2",
            VertexStatus::Stuck | VertexStatus::Error => ", color=red",
            VertexStatus::Frontier => ", style=\"rounded,dashed\"",
        };
        let start = if at == 0 { ", penwidth=2" } else { "" };
        writeln!(out, "  {} [label={}{look}{start}];", at + 1, quoted(&lines, "\\n"))?;
    }
    for edge in &view.graph.edges {
        let label = quoted(&[view.caption(edge)], "");
        writeln!(out, "  {} -> {} [label={label}];", edge.from + 1, edge.to + 1)?;
    }
    writeln!(out, "}}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_never_an_escape_or_an_entity() {
        assert_eq!(quoted(&[r#"\N "a" &lt;"#.to_string()], ""), r#""\\N \"a\" &amp;lt;""#);
        assert_eq!(
            quoted(&["a\\".to_string(), "\n".to_string()], "\\l"),
            "\"a\\\\\\l\u{fffd}\\l\""
        );
    }
}
