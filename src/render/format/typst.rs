//! Typst. All text is in strings, so none of it is read as markup.

use super::{PlacedLine, Setter, decorated, glyphs, markup, spans, visible};
use crate::render::RenderOptions;
use crate::render::figure::Figure;
use crate::render::line::{Line, Style};
use crate::syntax::Class;

const PAGE: &str = "#set page(paper: \"a4\", margin: 18mm, numbering: \"1\")\n";

pub struct Typst<'a>(pub &'a RenderOptions);

fn string(text: &str) -> String {
    format!(
        "\"{}\"",
        text.chars().map(visible).collect::<String>().replace('\\', r"\\").replace('"', "\\\"")
    )
}

/// Text in typewriter letters, but for its mathematical symbols.
fn code(text: &str) -> String {
    let is_symbol =
        |c: &char| !c.is_alphanumeric() && !c.is_ascii() && glyphs::symbol(*c).is_some();
    let set = |run: &[char]| {
        let text = string(&run.iter().collect::<String>());
        if is_symbol(&run[0]) { format!("#paso-s({text})") } else { format!("#{text}") }
    };
    text.chars()
        .collect::<Vec<_>>()
        .chunk_by(|a, b| is_symbol(a) == is_symbol(b))
        .map(set)
        .collect()
}

fn line(line: &Line) -> String {
    let run = |text: &str, style| {
        let function = match style {
            Style::Code(Class::Meta | Class::Abbreviation) => {
                let (stem, subscript, primes, is_sequence) = decorated(text);
                let after = "′".repeat(primes) + if is_sequence { "…" } else { "" };
                return format!(
                    "#paso-v({}, {}, {})",
                    string(stem),
                    string(subscript),
                    string(&after)
                );
            }
            Style::Code(Class::Keyword) => 'k',
            Style::Code(Class::Error) => 'e',
            Style::Code(_) => return code(text),
            Style::Rule => 'r',
            Style::Part(_) => 'p',
            Style::Note => 'n',
        };
        format!("#paso-{function}({})", string(text))
    };
    markup(line, "~", run, |text| format!("#paso-m[{text}]"))
}

fn figure(figure: &Figure, depth: usize) -> String {
    let lines = figure.lines.iter().zip(&figure.hanging);
    let lines: Vec<_> = lines
        .map(|(own, &hangs)| format!("[{}{}]", if hangs { "~~" } else { "" }, line(own)))
        .collect();
    let text = lines.join(", ");
    let indent = "  ".repeat(depth);
    let Some(bar) = &figure.bar else { return format!("{indent}paso-leaf({text}),\n") };
    let premises: String =
        bar.premises.iter().map(|premise| self::figure(premise, depth + 1)).collect();
    let premises = if premises.is_empty() { premises } else { format!("\n{premises}{indent}") };
    format!("{indent}paso-rule([{}], ({premises}), {text}),\n", line(&bar.label))
}

impl Setter for Typst<'_> {
    fn open(&self, _: &str) -> String {
        let page = if self.0.standalone { PAGE } else { "" };
        format!("{page}{}#paso({})[\n", include_str!("macros.typ"), self.0.columns())
    }

    fn close(&self) -> &'static str {
        "]\n"
    }

    fn gap(&self) -> &'static str {
        "#paso-gap\n"
    }

    fn heading(&self, lines: &[Line]) -> String {
        lines.iter().map(|line| format!("#paso-heading({})\n", string(&line.text()))).collect()
    }

    fn row(&self, cells: &[PlacedLine]) -> String {
        let cell = |(columns, own): (Option<usize>, &Line)| match columns {
            Some(columns) => format!("#paso-at({columns})[{}]", line(own)),
            None => line(own),
        };
        format!("#paso-row[{}]\n", spans(cells).map(cell).collect::<String>())
    }

    fn figures(&self, name: Option<&str>, figures: &[Figure]) -> String {
        let name = name
            .map(|name| format!("#paso-row(sticky: true, paso-p({}))\n", string(name)))
            .unwrap_or_default();
        format!(
            "{name}#paso-figures(() => (\n{}))\n",
            figures.iter().map(|one| figure(one, 1)).collect::<String>()
        )
    }
}
