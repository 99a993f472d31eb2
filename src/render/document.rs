//! A page of headings, rows and figures, in any of the formats that people read.

use std::io::{self, Write};

use super::RenderOptions;
use super::figure::{Figure, NamedFigure};
use super::format::{self, PlacedLine, Setter};
use super::legend::LegendEntry;
use super::line::{HANG, Line, SYMBOL, Style};
use crate::source::{Diagnostic, Message};
use crate::syntax::Class;

/// The columns between two figures that share a row.
pub const GUTTER: usize = 5;

pub struct Document<'a> {
    out: &'a mut dyn Write,
    setter: Box<dyn Setter + 'a>,
    pub options: &'a RenderOptions,
    /// What begins the document, until there is something to put in it.
    opening: Option<String>,
    gap_is_due: bool,
}

impl<'a> Document<'a> {
    pub fn new(out: &'a mut dyn Write, title: &str, options: &'a RenderOptions) -> Document<'a> {
        let setter = format::setter(options);
        Document { out, opening: Some(setter.open(title)), setter, options, gap_is_due: false }
    }

    pub fn close(self) -> io::Result<()> {
        if self.opening.is_none() {
            self.out.write_all(self.setter.close().as_bytes())
        } else {
            Ok(())
        }
    }

    fn put(&mut self, text: &str) -> io::Result<()> {
        let gap = if std::mem::take(&mut self.gap_is_due) { self.setter.gap() } else { "" };
        write!(self.out, "{}{text}", self.opening.take().as_deref().unwrap_or(gap))
    }

    /// Adds markup of the document's own format, in which a user's text must already be escaped.
    pub fn embed(&mut self, markup: &str) -> io::Result<()> {
        self.put(markup)
    }

    /// Leaves some space before whatever comes next.
    pub fn gap(&mut self) {
        self.gap_is_due = true;
    }

    pub fn words(&self, message: &Message) -> Line {
        Line::words(&message.say(self.options.locale), Style::Note)
    }

    pub fn heading(&mut self, message: &Message) -> io::Result<()> {
        self.gap();
        let lines =
            self.options.measure().wrap(self.words(message), self.options.columns() * 4 / 5);
        self.put(&self.setter.heading(&lines))
    }

    /// One row, whose cells must fit.
    pub fn row(&mut self, cells: &[PlacedLine]) -> io::Result<()> {
        self.put(&self.setter.row(cells))
    }

    /// A line from a column on, broken to fit, with `lead` before it.
    pub fn paragraph(
        &mut self,
        mut lead: Vec<PlacedLine>,
        column: usize,
        line: Line,
    ) -> io::Result<()> {
        let measure = self.options.measure();
        let width = self.options.columns();
        let mut column = column;
        if column > width / 2 && measure.line(&line) + column > width {
            for (start, line) in std::mem::take(&mut lead) {
                self.paragraph(Vec::new(), start.min(width / 2), line)?;
            }
            column = width / 2;
        }
        for (at, line) in measure.wrap(line, width - column).into_iter().enumerate() {
            lead.push((column + if at > 0 { HANG } else { 0 }, line));
            self.row(&std::mem::take(&mut lead))?;
        }
        Ok(())
    }

    pub fn note(&mut self, column: usize, message: &Message) -> io::Result<()> {
        self.paragraph(Vec::new(), column, self.words(message))
    }

    /// Says why something went wrong, in a document that is read far from standard error.
    pub fn remark(&mut self, error: &Diagnostic) -> io::Result<()> {
        if self.setter.is_terminal() || self.opening.is_some() {
            return Ok(());
        }
        self.gap();
        let code = Line::of(&format!("error[{}]:", error.code.as_str()), Style::Code(Class::Error));
        let text = error.message.say(self.options.locale);
        let styles = [Style::Note, Style::Code(Class::Name)].into_iter().cycle();
        let mut line = code;
        let mut space = true;
        for (stretch, style) in
            text.split('`').zip(styles).filter(|(stretch, _)| !stretch.is_empty())
        {
            let mut words = Line::words(stretch, style).0;
            words
                .iter_mut()
                .take(1)
                .for_each(|first| first.space = space || stretch.starts_with(' '));
            line.0.append(&mut words);
            space = stretch.ends_with(' ');
        }
        self.paragraph(Vec::new(), 0, line)
    }

    /// `where`, and what each name stands for.
    pub fn legend(&mut self, column: usize, definitions: Vec<LegendEntry>) -> io::Result<()> {
        let measure = self.options.measure();
        let mut lead = Some(self.words(&msg!("render-where")));
        let start = column + lead.as_ref().map_or(0, |lead| measure.line(lead)) + 1;
        let name =
            |definition: &LegendEntry| Line::of(&definition.name, Style::Code(Class::Abbreviation));
        let equals =
            start + definitions.iter().map(|one| measure.line(&name(one))).max().unwrap_or(0) + 1;
        for definition in definitions {
            let mut cells: Vec<PlacedLine> =
                lead.take().map(|lead| (column, lead)).into_iter().collect();
            if equals + 2 > self.options.columns() / 2 {
                self.paragraph(
                    cells,
                    start,
                    name(&definition).with("=", SYMBOL).then(definition.line),
                )?;
            } else {
                cells.extend([(start, name(&definition)), (equals, Line::of("=", SYMBOL))]);
                self.paragraph(cells, equals + 2, definition.line)?;
            }
        }
        Ok(())
    }

    pub fn parts(&mut self, parts: Vec<NamedFigure>) -> io::Result<()> {
        for NamedFigure { name, figure } in parts {
            self.put(&self.setter.figures(name.as_deref(), &[figure]))?;
            self.gap();
        }
        Ok(())
    }

    /// Figures side by side, as many to a row as fit.
    pub fn gallery(&mut self, figures: Vec<Figure>) -> io::Result<()> {
        let mut rest = &figures[..];
        while !rest.is_empty() {
            let ends = rest.iter().scan(0, |used, figure| {
                *used += figure.width + GUTTER;
                Some(*used - GUTTER)
            });
            let count = ends.take_while(|&end| end <= self.options.columns()).count().max(1);
            self.gap();
            self.put(&self.setter.figures(None, &rest[..count]))?;
            rest = &rest[count..];
        }
        Ok(())
    }

    /// Whether a reader can open and close parts of the document.
    pub fn can_fold(&self) -> bool {
        self.setter.fold(false).is_some()
    }

    /// Starts a fold, where there are any, with the rows that stay in view.
    pub fn fold(
        &mut self,
        is_open: bool,
        summary: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> io::Result<()> {
        let [start, middle, _] = self.setter.fold(is_open).unwrap_or_default();
        self.put(start)?;
        summary(self)?;
        self.put(middle)
    }

    pub fn end_fold(&mut self) -> io::Result<()> {
        self.gap_is_due = false;
        self.put(self.setter.fold(false).unwrap_or_default()[2])
    }
}
