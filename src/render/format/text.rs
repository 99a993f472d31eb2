//! Text for a terminal.

use super::{PlacedLine, Setter, markup, visible};
use crate::render::RenderOptions;
use crate::render::document::GUTTER;
use crate::render::figure::{BETWEEN, Figure};
use crate::render::line::{HANG, Line, Measure, SYMBOL, Style};
use crate::syntax::Class;

pub struct PlainText<'a>(pub &'a RenderOptions);

impl PlainText<'_> {
    fn line(&self, line: &Line) -> String {
        let run = |text: &str, style| {
            let text: String = text.chars().map(visible).collect();
            // Each ending undoes only its own code, so that a mark around it goes on.
            let (on, off) = match style {
                Style::Code(Class::Keyword) => (1, 22),
                Style::Code(Class::Abbreviation) | Style::Part(_) => (35, 39),
                Style::Code(Class::Meta) => (3, 23),
                Style::Code(Class::Error) => (31, 39),
                Style::Rule => (36, 39),
                Style::Note => (2, 22),
                Style::Code(_) => return text,
            };
            if self.0.colour { format!("\x1b[{on}m{text}\x1b[{off}m") } else { text }
        };
        markup(
            line,
            " ",
            run,
            |text| if self.0.colour { format!("\x1b[7m{text}\x1b[27m") } else { text },
        )
    }

    fn cells(&self, cells: &[PlacedLine]) -> String {
        let mut out = String::new();
        let mut column = 0;
        for (start, line) in cells.iter().filter(|(_, line)| !line.0.is_empty()) {
            out += &" ".repeat(start.saturating_sub(column));
            out += &self.line(line);
            column = column.max(*start) + Measure::Screen.line(line);
        }
        out.truncate(out.trim_end().len());
        out + "\n"
    }

    /// Adds a figure to the rows, which are counted from the bottom.
    fn draw(&self, figure: &Figure, left: usize, bottom: usize, rows: &mut [Vec<PlacedLine>]) {
        for (at, (line, &hangs)) in figure.lines.iter().zip(&figure.hanging).rev().enumerate() {
            rows[bottom + at]
                .push((left + figure.text_start + HANG * usize::from(hangs), line.clone()));
        }
        let Some(bar) = &figure.bar else { return };
        let row = bottom + figure.lines.len();
        let drawn = Line::of(&self.0.spell("─", "-").repeat(bar.width), SYMBOL);
        rows[row].push((left + bar.start, drawn.then(bar.label.clone())));
        let mut left = left + bar.premises_start;
        for premise in &bar.premises {
            self.draw(premise, left, row + 1, rows);
            left += premise.width + BETWEEN;
        }
    }
}

/// Carets for the marked part of a cell.
fn carets((start, line): &PlacedLine) -> Option<PlacedLine> {
    let (first, last) =
        line.0.iter().position(|t| t.marked).zip(line.0.iter().rposition(|t| t.marked))?;
    let width = |count: usize| Measure::Screen.line(&Line(line.0[..count].to_vec()));
    let from = width(first) + usize::from(line.0[first].space);
    Some((start + from, Line::of(&"^".repeat(width(last + 1) - from), SYMBOL)))
}

impl Setter for PlainText<'_> {
    fn open(&self, _: &str) -> String {
        String::new()
    }

    fn close(&self) -> &'static str {
        ""
    }

    fn gap(&self) -> &'static str {
        "\n"
    }

    fn heading(&self, lines: &[Line]) -> String {
        let bold =
            |line: &Line| self.line(&Line::of(&line.text(), Style::Code(Class::Keyword))) + "\n";
        lines.iter().map(bold).collect::<String>()
            + &self.0.spell("═", "=").repeat(Measure::Screen.widest(lines))
            + "\n"
    }

    fn row(&self, cells: &[PlacedLine]) -> String {
        let under: Vec<PlacedLine> =
            cells.iter().filter(|_| !self.0.colour).filter_map(carets).collect();
        self.cells(cells) + &if under.is_empty() { String::new() } else { self.cells(&under) }
    }

    fn figures(&self, name: Option<&str>, figures: &[Figure]) -> String {
        let mut rows =
            vec![Vec::new(); figures.iter().map(|figure| figure.height).max().unwrap_or(0)];
        let mut left = 0;
        for figure in figures {
            self.draw(figure, left, 0, &mut rows);
            left += figure.width + GUTTER;
        }
        rows.extend(name.map(|name| vec![(0, Line::of(name, Style::Part(0)))]));
        rows.iter().rev().map(|row| self.cells(row)).collect()
    }

    fn is_terminal(&self) -> bool {
        true
    }
}
