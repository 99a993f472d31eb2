//! One HTML file that needs nothing else. Its folds work without a script.

use super::{PlacedLine, Setter, decorated, markup, spans, visible};
use crate::render::RenderOptions;
use crate::render::figure::Figure;
use crate::render::line::{Line, Style};
use crate::syntax::Class;

pub struct Html<'a>(pub &'a RenderOptions);

pub fn escaped(text: &str) -> String {
    let text: String = text.chars().map(visible).collect();
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Typewriter fonts squeeze an arrow until it is hard to tell from another.
fn code(text: &str) -> String {
    let set = |c: char| {
        if ('←'..='⇿').contains(&c) {
            format!("<span class=\"arrow\">{c}</span>")
        } else {
            c.to_string()
        }
    };
    escaped(text).chars().map(set).collect()
}

fn anchor(part: &str) -> String {
    part.chars().filter(|c| c.is_alphanumeric()).collect()
}

fn line(line: &Line) -> String {
    let run = |text: &str, style| {
        let class = match style {
            Style::Code(Class::Meta | Class::Abbreviation) => {
                let (stem, subscript, primes, is_sequence) = decorated(text);
                let subscript = if subscript.is_empty() {
                    String::new()
                } else {
                    format!("<sub>{}</sub>", escaped(subscript))
                };
                let after = "′".repeat(primes) + if is_sequence { "…" } else { "" };
                return format!("<var>{}{subscript}{after}</var>", escaped(stem));
            }
            Style::Code(Class::Keyword) => return format!("<b>{}</b>", escaped(text)),
            Style::Part(_) => {
                return format!("<a href=\"#{}\">{}</a>", anchor(text), escaped(text));
            }
            Style::Code(Class::Error) => "error",
            Style::Code(_) => return code(text),
            Style::Rule => "rule",
            Style::Note => "note",
        };
        format!("<span class=\"{class}\">{}</span>", escaped(text))
    };
    markup(line, " ", run, |text| format!("<mark>{text}</mark>"))
}

/// A figure at the columns of its layout, which folding does not change.
fn figure(figure: &Figure) -> String {
    let lines = figure.lines.iter().zip(&figure.hanging);
    let lines: Vec<_> =
        lines.map(|(own, &hangs)| if hangs { "  " } else { "" }.to_string() + &line(own)).collect();
    let text = lines.join("\n");
    let width = figure.width;
    let Some(bar) = &figure.bar else {
        return format!("<div class=\"text\" style=\"width:{width}ch\">{text}</div>");
    };
    let premises: String = bar.premises.iter().map(self::figure).collect();
    let label = line(&bar.label);
    let name = match premises.is_empty() {
        true => format!("<span class=\"name\">{label}</span>"),
        false => format!("<label class=\"name\"><input type=\"checkbox\">{label}</label>"),
    };
    format!(
        "<div class=\"node\" style=\"width:{width}ch\"><div class=\"premises\" style=\"margin-left:{}ch\">{premises}</div>\
         <div class=\"bar\" style=\"margin-left:{}ch;width:{}ch\">{name}<div class=\"text\">{text}</div></div></div>\n",
        bar.premises_start, bar.start, bar.width
    )
}

impl Setter for Html<'_> {
    fn open(&self, title: &str) -> String {
        format!(
            "<!DOCTYPE html>\n<html lang=\"{}\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
             <title>{}</title>\n<style>\n{}</style>\n</head>\n<body>\n",
            self.0.locale.tag(),
            escaped(title),
            include_str!("page.css")
        )
    }

    fn close(&self) -> &'static str {
        "</body>\n</html>\n"
    }

    fn gap(&self) -> &'static str {
        "<div class=\"gap\"></div>\n"
    }

    fn heading(&self, lines: &[Line]) -> String {
        format!(
            "<h2>{}</h2>\n",
            escaped(&lines.iter().map(Line::text).collect::<Vec<_>>().join(" "))
        )
    }

    fn row(&self, cells: &[PlacedLine]) -> String {
        let cell = |(columns, own): (Option<usize>, &Line)| match columns {
            Some(columns) if own.0.is_empty() => " ".repeat(columns),
            Some(columns) => {
                format!("<span class=\"cell\" style=\"min-width:{columns}ch\">{}</span>", line(own))
            }
            None => line(own),
        };
        format!("<div class=\"row\">{}</div>\n", spans(cells).map(cell).collect::<String>())
    }

    fn figures(&self, name: Option<&str>, figures: &[Figure]) -> String {
        let name = name.map(|name| {
            format!(
                "<div class=\"part\" id=\"{0}\"><a href=\"#{0}\">{1}</a></div>\n",
                anchor(name),
                escaped(name)
            )
        });
        format!(
            "{}<div class=\"figures\">\n{}</div>\n",
            name.unwrap_or_default(),
            figures.iter().map(figure).collect::<String>()
        )
    }

    fn fold(&self, is_open: bool) -> Option<[&'static str; 3]> {
        Some([
            if is_open { "<details open><summary>" } else { "<details><summary>" },
            "</summary>\n",
            "</details>\n",
        ])
    }
}
