//! LaTeX that pdflatex compiles with stock packages. It is all ASCII.

use super::{PlacedLine, Setter, decorated, glyphs, markup, spans};
use crate::render::RenderOptions;
use crate::render::figure::Figure;
use crate::render::line::{Line, Style};
use crate::syntax::Class;

const PREAMBLE: &str = r"\documentclass[a4paper]{article}
\usepackage[T1]{fontenc}
\usepackage{lmodern,amssymb,graphicx,xcolor}
\usepackage[margin=18mm]{geometry}
";

pub struct Latex<'a>(pub &'a RenderOptions);

fn escaped(text: &str) -> String {
    let mut out = String::new();
    let mut previous = ' ';
    for c in text.chars() {
        match c {
            ' ' if previous == ' ' => out += r"\ ",
            '\'' => out += r"\textquotesingle{}",
            '`' => out += r"\textasciigrave{}",
            // Two of these make a ligature.
            '-' | ',' if previous == c => out += &format!("{{\\kern0pt}}{c}"),
            '<' | '>' if previous == c => out += &format!("{{\\kern0pt}}\\symbol{{{}}}", c as u32),
            // Some are special to TeX, and the others to babel.
            '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '"' | '<' | '>' => {
                out += &format!("\\symbol{{{}}}", c as u32)
            }
            ' '..='~' => out.push(c),
            _ => {
                let symbol = glyphs::symbol(c).map(|symbol| format!("\\({symbol}\\)"));
                out += &symbol
                    .or_else(|| glyphs::letter(c))
                    .unwrap_or_else(|| format!("\\pasoU{{{:04X}}}", c as u32))
            }
        }
        previous = c;
    }
    out
}

/// A metavariable, with its number as a subscript.
fn variable(name: &str) -> String {
    let (stem, subscript, primes, is_sequence) = decorated(name);
    let letters = |text: &str| match text.chars().collect::<Vec<_>>()[..] {
        [c] if let Some(symbol) = glyphs::symbol(c) => format!("{{{symbol}}}"),
        [c] if c.is_ascii_alphabetic() => text.to_string(),
        _ if text.chars().all(|c| c.is_ascii_digit() || c == '?') => format!("{{{text}}}"),
        _ => format!("\\mbox{{\\rmfamily\\itshape {}}}", escaped(text)),
    };
    let subscript =
        if subscript.is_empty() { String::new() } else { format!("_{{{}}}", letters(subscript)) };
    format!(
        "\\({}{subscript}{}{}\\)",
        letters(stem),
        "'".repeat(primes),
        if is_sequence { r"{\ldots}" } else { "" }
    )
}

fn line(line: &Line) -> String {
    let run = |text: &str, style| {
        let command = match style {
            Style::Code(Class::Meta | Class::Abbreviation) => return variable(text),
            Style::Code(Class::Keyword) => 'K',
            Style::Code(Class::Error) => 'E',
            Style::Code(_) => return escaped(text),
            Style::Rule => 'R',
            Style::Part(_) => 'P',
            Style::Note => 'N',
        };
        format!("\\paso{command}{{{}}}", escaped(text))
    };
    markup(line, r"\ ", run, |text| format!("\\pasoM{{{text}}}"))
}

fn figure(figure: &Figure, depth: usize) -> String {
    let lines = figure.lines.iter().zip(&figure.hanging);
    let lines: Vec<_> = lines
        .map(|(own, &hangs)| if hangs { r"\ \ " } else { "" }.to_string() + &line(own))
        .collect();
    let text = lines.join(r"\cr ");
    let indent = "  ".repeat(depth);
    let Some(bar) = &figure.bar else { return format!("{indent}\\pasoleaf{{{text}}}%\n") };
    let premises: String =
        bar.premises.iter().map(|premise| self::figure(premise, depth + 1)).collect();
    let premises = if premises.is_empty() { premises } else { format!("%\n{premises}{indent}") };
    format!("{indent}\\pasorule{{{}}}{{{premises}}}{{{text}}}%\n", line(&bar.label))
}

impl Setter for Latex<'_> {
    fn open(&self, _: &str) -> String {
        let (before, after) =
            if self.0.standalone { (PREAMBLE, "\\begin{document}\n") } else { ("", "") };
        format!(
            "{before}{}{after}\\pasobegin{{{}}}\n",
            include_str!("macros.tex"),
            self.0.columns()
        )
    }

    fn close(&self) -> &'static str {
        if self.0.standalone { "\\pasoend\n\\end{document}\n" } else { "\\pasoend\n" }
    }

    fn gap(&self) -> &'static str {
        "\\pasogap\n"
    }

    fn heading(&self, lines: &[Line]) -> String {
        lines.iter().map(|line| format!("\\pasoheading{{{}}}\n", escaped(&line.text()))).collect()
    }

    fn row(&self, cells: &[PlacedLine]) -> String {
        let cell = |(columns, own): (Option<usize>, &Line)| match columns {
            Some(columns) => format!("\\pasoat{{{columns}}}{{{}}}", line(own)),
            None => line(own),
        };
        format!("\\pasorow{{{}}}\n", spans(cells).map(cell).collect::<String>())
    }

    fn figures(&self, name: Option<&str>, figures: &[Figure]) -> String {
        let name = name
            .map(|name| format!("\\pasoname{{\\pasoP{{{}}}}}\n", escaped(name)))
            .unwrap_or_default();
        let figures: Vec<String> = figures.iter().map(|one| figure(one, 1)).collect();
        format!("{name}\\pasofigures{{%\n{}}}\n", figures.join("  \\pasoand\n"))
    }
}
