//! Lays out inference trees, and splits one that is too wide or too tall into named parts.

use super::RenderOptions;
use super::line::{HANG, Line, Measure, Style};
use super::tree::{Tree, TreeNode};

/// The columns between two premises.
pub const BETWEEN: usize = 3;
/// The most rows of text, bars included, that a figure grows to. It then fits a page.
const TALLEST: usize = 44;

/// Lines of text, under a bar if they are a conclusion. Places are columns from the figure's left edge.
#[derive(Default)]
pub struct Figure {
    pub lines: Vec<Line>,
    /// Where the lines that continue a broken one are, which are indented.
    pub hanging: Vec<bool>,
    pub bar: Option<Bar>,
    pub width: usize,
    pub height: usize,
    pub text_start: usize,
    text_width: usize,
}

pub struct Bar {
    pub label: Line,
    pub premises: Vec<Figure>,
    pub premises_start: usize,
    pub start: usize,
    pub width: usize,
}

/// A figure, and the name by which another refers to it.
pub struct NamedFigure {
    pub name: Option<String>,
    pub figure: Figure,
}

#[derive(Clone, Copy)]
pub struct FigureLayout {
    width: usize,
    measure: Measure,
}

impl FigureLayout {
    pub fn new(options: &RenderOptions) -> FigureLayout {
        FigureLayout { width: options.columns(), measure: options.measure() }
    }

    /// Lines one above another, each broken to fit.
    fn text(self, lines: impl IntoIterator<Item = Line>, room: usize) -> Figure {
        let broken = lines
            .into_iter()
            .flat_map(|line| self.measure.wrap(line, room).into_iter().enumerate());
        let (hanging, lines): (Vec<bool>, Vec<Line>) =
            broken.map(|(at, line)| (at > 0, line)).unzip();
        let widths = lines
            .iter()
            .zip(&hanging)
            .map(|(line, &hangs)| self.measure.line(line) + HANG * usize::from(hangs));
        let width = widths.max().unwrap_or(0);
        Figure {
            height: lines.len(),
            lines,
            hanging,
            bar: None,
            width,
            text_start: 0,
            text_width: width,
        }
    }

    /// A rule's name, cut if it would leave no room for its bar.
    fn label(self, text: &str) -> Line {
        let whole = Line::of(text, Style::Rule).0.remove(0);
        Line(self.measure.split(whole, self.width / 2).into_iter().take(1).collect())
    }

    /// The room for what is above and below a bar.
    fn room(self, label: &Line) -> usize {
        self.width - self.measure.line(label) - 1
    }

    /// Puts premises over a conclusion. The bar spans their conclusions, and not their whole trees.
    fn infer(self, premises: Vec<Figure>, label: Line, conclusion: Figure) -> Figure {
        let row = (premises.iter().map(|premise| premise.width + BETWEEN).sum::<usize>())
            .saturating_sub(BETWEEN);
        let left = premises.first().map_or(0, |first| first.text_start);
        let right =
            premises.last().map_or(0, |last| last.width - last.text_start - last.text_width);
        let span = row - left - right;
        let width = span.max(conclusion.text_width);
        let overhang = (width - span) / 2;
        let premises_start = overhang.saturating_sub(left);
        let start = left.saturating_sub(overhang);
        Figure {
            width: (premises_start + row).max(start + width + 1 + self.measure.line(&label)),
            height: premises.iter().map(|premise| premise.height).max().unwrap_or(0)
                + 1
                + conclusion.lines.len(),
            text_start: start + (width - conclusion.text_width) / 2,
            bar: Some(Bar { label, premises, premises_start, start, width }),
            ..conclusion
        }
    }

    /// A rule with its premises side by side, or else one above another.
    pub fn rule(self, name: &str, premises: Vec<Line>, conclusion: Line) -> Figure {
        let label = self.label(name);
        let room = self.room(&label);
        let row: usize = premises.iter().map(|premise| self.measure.line(premise) + BETWEEN).sum();
        let premises = match row <= room + BETWEEN {
            true => premises.into_iter().map(|premise| self.text([premise], room)).collect(),
            false => vec![self.text(premises, room)],
        };
        self.infer(premises, label, self.text([conclusion], room))
    }
}

/// Splits trees into parts, which it numbers through a whole document.
pub struct Splitter<'a> {
    layout: FigureLayout,
    options: &'a RenderOptions,
    stem: String,
    named: usize,
    /// The parts of the current tree, in the order in which they were split off.
    parts: Vec<Option<Figure>>,
    /// As wide as any of their names.
    blank_name: String,
}

impl<'a> Splitter<'a> {
    pub fn new(options: &'a RenderOptions, stem: String) -> Splitter<'a> {
        let layout = FigureLayout::new(options);
        Splitter { layout, options, stem, named: 0, parts: Vec::new(), blank_name: String::new() }
    }

    /// The figure of the root and then its parts, or, as suits a run that is read in order, the parts first.
    pub fn split(&mut self, tree: &Tree, parts_first: bool) -> Vec<NamedFigure> {
        self.blank_name = format!("({}{})", self.stem, self.named + tree.0.len());
        let mut figures: Vec<Figure> = Vec::new();
        for at in tree.bottom_up() {
            let premises = figures.split_off(figures.len() - tree.0[at].premises.len());
            figures.push(self.figure(tree, &tree.0[at], premises));
        }
        let root = self.parts.len();
        let mut pending = vec![(root, figures.remove(0))];
        let mut ordered = Vec::new();
        while let Some((index, mut figure)) = pending.pop() {
            let first = pending.len();
            figure.each_reference(&mut |at, _| {
                pending.extend(self.parts[at].take().map(|part| (at, part)))
            });
            if !parts_first {
                pending[first..].reverse();
            }
            ordered.push((index, figure));
        }
        self.parts.clear();
        if parts_first {
            ordered.reverse();
        }
        let mut names = vec![None; root + 1];
        // A root that comes first needs no name to set it apart.
        for (index, _) in ordered.iter().skip(usize::from(ordered[0].0 == root)) {
            self.named += 1;
            names[*index] = Some(format!("({}{})", self.stem, self.named));
        }
        let mut uncited = names.clone();
        let name = |(index, mut figure): (usize, Figure)| {
            // A name that was broken over two lines goes whole on the first.
            figure.each_reference(&mut |at, text| *text = uncited[at].take().unwrap_or_default());
            NamedFigure { name: names[index].take(), figure }
        };
        ordered.into_iter().map(name).collect()
    }

    fn figure(&mut self, tree: &Tree, node: &TreeNode, mut premises: Vec<Figure>) -> Figure {
        let layout = self.layout;
        let label = layout.label(&node.label(self.options));
        let room = layout.room(&label);
        let conclusion = || layout.text([node.conclusion.clone()], room);
        premises
            .extend(node.conditions.iter().map(|condition| layout.text([condition.clone()], room)));
        // Each premise as one line: its conclusion, and the name of its part or of its axiom.
        let mut cited: Vec<Option<Line>> = vec![None; node.premises.len()];
        loop {
            let mut figure = layout.infer(premises, label.clone(), conclusion());
            if figure.width <= layout.width && figure.height <= TALLEST {
                return figure;
            }
            premises = figure.bar.take().map_or_else(Vec::new, |bar| bar.premises);
            let size = |at: &usize| {
                if figure.height > TALLEST { premises[*at].height } else { premises[*at].width }
            };
            let is_tree =
                |at: &usize| premises[*at].bar.as_ref().is_some_and(|bar| !bar.premises.is_empty());
            let Some(largest) = (0..cited.len()).filter(is_tree).max_by_key(size) else { break };
            let line = tree.0[node.premises[largest]].conclusion.clone();
            let line = line.with(&self.blank_name, Style::Part(self.parts.len()));
            let part = std::mem::replace(&mut premises[largest], layout.text([line.clone()], room));
            self.parts.push(Some(part));
            cited[largest] = Some(line);
        }
        let axiom = |at: usize| {
            tree.0[at]
                .conclusion
                .clone()
                .with(&format!("({})", tree.0[at].label(self.options)), Style::Rule)
        };
        let lines = cited
            .into_iter()
            .zip(&node.premises)
            .map(|(line, &at)| line.unwrap_or_else(|| axiom(at)));
        let stack = layout.text(lines.chain(node.conditions.iter().cloned()), room);
        layout.infer(
            if stack.lines.is_empty() { Vec::new() } else { vec![stack] },
            label,
            conclusion(),
        )
    }
}

impl Figure {
    /// Visits the index and the name of each part that this refers to, from left to right.
    fn each_reference(&mut self, visit: &mut dyn FnMut(usize, &mut String)) {
        for token in self.lines.iter_mut().flat_map(|line| &mut line.0) {
            if let Style::Part(index) = token.style {
                visit(index, &mut token.text);
            }
        }
        self.bar
            .iter_mut()
            .flat_map(|bar| &mut bar.premises)
            .for_each(|premise| premise.each_reference(visit));
    }
}
