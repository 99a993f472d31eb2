//! What Typst's own functions show, and curryst's, and those that paso writes.

use super::TypstReader;
use super::code::{TypstArguments, TypstValue};
use crate::check::read::formula::{Formula, GAP, ROW, SECTION};
use crate::check::read::page::{self, Sketch, Typeset, flat, mark, premises};
use crate::source::{Diagnostic, Span};

/// Functions that only change how their argument looks.
const FONTS: &str = "bold upright italic sans serif mono cal bb frak op text underline lr mid \
    display inline script sscript limits scripts stretch strong emph smallcaps raw highlight \
    paso-k paso-r paso-p paso-n paso-e paso-s paso-m";

fn is_font(name: &str) -> bool {
    FONTS.split(' ').any(|font| font == name)
}

/// Whether round brackets after a name in mathematics hold its arguments.
pub fn is_function(name: &str) -> bool {
    let others = "frac overline underbrace overbrace attach rule prooftree cases mat vec";
    is_font(name) || others.split(' ').any(|other| other == name)
}

fn joined(parts: impl IntoIterator<Item = Vec<Typeset>>, joint: char, at: Span) -> Vec<Typeset> {
    let mut out = Vec::new();
    for (number, part) in parts.into_iter().enumerate() {
        out.extend((number > 0).then_some(Typeset::Sign((joint, at))));
        out.extend(part);
    }
    out
}

impl TypstReader<'_, '_> {
    pub(super) fn built_in(
        &mut self,
        name: &str,
        arguments: TypstArguments,
        at: Span,
    ) -> Result<Vec<Typeset>, Diagnostic> {
        let mut named = Vec::new();
        let mut parts = Vec::new();
        for (key, value) in arguments {
            match key {
                Some(key) => named.push((key, flat(&value.shown(at)))),
                // A colour, a length or an alignment shows nothing.
                None if matches!(value, TypstValue::BuiltIn(..))
                    && matches!(name, "text" | "align" | "scale" | "place") => {}
                None => parts.push(value.shown(at)),
            }
        }
        let option = |key: &str| named.iter().rfind(|it| it.0 == key).map(|it| it.1.clone());

        let mut out = Vec::new();
        match (name, &mut parts[..]) {
            ("rule", [_, ..]) => {
                let is_last = self.has_conclusion_last || parts[0].iter().any(is_tree);
                let conclusion = flat(&parts.remove(if is_last { parts.len() - 1 } else { 0 }));
                let name = option("name").or_else(|| option("label")).unwrap_or_default();
                let premise = |part: Vec<Typeset>| match part.iter().any(is_tree) {
                    true => premises(part),
                    false => vec![Sketch::leaf(flat(&part))],
                };
                let over = parts.into_iter().flat_map(premise).collect();
                out.push(Sketch::new(conclusion, name, over)?.into());
            }
            ("paso-rule", [name, over, lines @ ..]) => {
                let conclusion = flat(&joined(lines.to_vec(), ' ', at));
                let over = premises(std::mem::take(over));
                out.push(Sketch::new(conclusion, flat(name), over)?.into());
            }
            ("paso-leaf", _) => out = page::stacked(&flat(&joined(parts, ROW, at))),
            ("paso-v", _) => out = parts.concat(),
            ("paso-at", [_, cell]) => out = joined([Vec::new(), std::mem::take(cell)], GAP, at),
            ("paso" | "class", [_, body]) => out = std::mem::take(body),
            ("paso-heading" | "heading", _) => {
                page::write(&mut out, &String::from_iter([ROW, SECTION]), at);
                out.extend(parts.concat());
            }
            ("frac", [over, under]) => page::fraction(&mut out, over, under, at)?,
            ("overline", _) => page::fraction(&mut out, &[], &joined(parts, ',', at), at)?,
            ("underbrace" | "overbrace", [term, name @ ..]) => {
                let name: Formula = flat(&name.concat());
                page::braced(&mut out, std::mem::take(term), &name, at);
            }
            ("attach", [base]) => {
                out.append(base);
                for (key, script) in &named {
                    page::attach(&mut out, key.starts_with('b'), script, at);
                }
            }
            ("h", _) => mark(&mut out, GAP, at),
            ("v" | "linebreak" | "pagebreak", _) => mark(&mut out, ROW, at),
            ("footnote" | "image" | "rgb" | "luma", _) => {}
            _ if is_font(name) => page::in_font(&mut out, joined(parts, ',', at), at),
            _ => out = joined(parts, ROW, at),
        }
        Ok(out)
    }
}

fn is_tree(piece: &Typeset) -> bool {
    matches!(piece, Typeset::Tree(_))
}
