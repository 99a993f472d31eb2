//! Tells from a file's content what it is written in, and reads it so.

use super::files::ReportReading;
use super::formula::{self, placed};
use super::page::{self, Passage, Typeset};
use super::{bars, latex, markdown, typst};
use crate::source::{Diagnostic, Source, is_fence};

#[rustfmt::skip]
const LATEX_DOCUMENT: [&str; 5] =
    [r"\documentclass", r"\begin{document}", r"\usepackage{", r"\section{", r"\section*{"];
#[rustfmt::skip]
const LATEX: [&str; 17] = [
    r"\begin{", r"\frac{", r"\dfrac{", r"\cfrac{", r"\infer[", r"\infer{", r"\inferrule", r"\inference[",
    r"\AxiomC{", r"\input{", r"\include{", r"\newcommand", r"\def\", r"\pasorule{", r"\langle ",
    r"\vdash ", r"\rightarrow ",
];
const TYPST: [&str; 8] =
    ["#let ", "#import \"", "#include \"", "#set ", "#show ", "#show:", "#prooftree(", "#paso("];

#[derive(Clone, Copy)]
pub enum Carrier {
    Latex,
    Typst,
    Markdown,
    Text,
}

fn is_comment(line: &str) -> bool {
    line.starts_with('#') && line.trim_start_matches('#').chars().next().is_none_or(|c| c == ' ')
}

/// Whether a line names its rule as outlines and braces do.
fn names_rule(line: &str) -> bool {
    let last = || line.split_whitespace().rev().take(4);
    (last().any(|word| word == "by") && !line.ends_with(['.', ':']))
        || (line.contains(" by ") && line.contains('{'))
        || (line.contains(" por ") && bars::named(&placed(line, 0)).is_some())
}

fn starts_step(line: &str) -> bool {
    formula::step_arrow(&placed(line, 0)).is_some()
}

/// Whether a line starts as a sentence or a title does.
fn is_prose(line: &str) -> bool {
    let first = line.split([' ', ':', ',']).next().unwrap_or("");
    first.chars().count() > 1
        && first.starts_with(char::is_uppercase)
        && first.chars().all(char::is_alphabetic)
        && !formula::is_judgement(&placed(line, 0))
        && !line.contains('=')
}

/// Whether a step ends in the names of its rules, in brackets.
fn has_bracketed_names(line: &str) -> bool {
    let names = line.strip_suffix(')').and_then(|line| line.rsplit_once("  ("));
    names.is_some_and(|(_, names)| {
        names.starts_with(['β', 'μ', 'µ', 'ν'])
            || (names.starts_with(char::is_uppercase)
                && names.contains('-')
                && !names.contains('>'))
    })
}

/// Whether a chain has what an outline may not: a title, or names in brackets.
fn is_loose_chain(lines: &[&str]) -> bool {
    let has_title = lines.windows(2).any(|pair| is_prose(pair[0]) && !starts_step(pair[1]));
    lines.iter().any(|line| starts_step(line) && (has_title || has_bracketed_names(line)))
}

impl Carrier {
    /// The carrier of a report, or none for an outline or a derivation in braces.
    pub fn of(source: &Source) -> Option<Carrier> {
        let all = || source.text().lines().map(str::trim);
        let lines: Vec<&str> = all().filter(|it| !it.is_empty() && !is_comment(it)).collect();
        let mut is_fenced = false;
        let mut outside = lines.clone();
        outside.retain(|line| {
            is_fenced ^= is_fence(line);
            !is_fenced && !is_fence(line)
        });
        let has = |marks: &[&str]| {
            let mut own =
                outside.iter().filter(|it| !it.starts_with("--") && !it.starts_with("//"));
            own.any(|line| marks.iter().any(|mark| line.contains(mark)))
        };
        let has_fences = outside.len() < lines.len();
        let looks_like_markdown =
            has_fences || all().any(|line| is_comment(line) || line.starts_with("**"));
        let named = lines.iter().filter(|line| names_rule(line)).count();
        let has_math =
            named == 0 && outside.iter().map(|line| line.matches('$').count()).sum::<usize>() > 1;

        if outside.iter().any(|line| TYPST.iter().any(|mark| line.starts_with(mark))) {
            Some(Carrier::Typst)
        } else if has(&LATEX_DOCUMENT) {
            Some(Carrier::Latex)
        } else if has(&LATEX) || (has_math && has(&[r"\to", r"\text", r"\math", r"\lambda", r"\["]))
        {
            Some(if looks_like_markdown { Carrier::Markdown } else { Carrier::Latex })
        } else if has_math {
            Some(if all().any(is_comment) { Carrier::Markdown } else { Carrier::Typst })
        } else if has_fences && outside.iter().any(|line| is_prose(line)) {
            Some(Carrier::Markdown)
        } else if bars::count(&placed(source.text(), 0)) > named
            || (named == 0 && is_loose_chain(&lines))
        {
            Some(if has_fences { Carrier::Markdown } else { Carrier::Text })
        } else {
            None
        }
    }

    pub fn read(
        self,
        source: &Source,
        reading: &mut ReportReading,
    ) -> Result<Vec<Passage>, Diagnostic> {
        page::passages(match self {
            Carrier::Latex => latex::read(latex::tokens(source.text(), 0), reading)?,
            Carrier::Markdown => latex::read(markdown::tokens(source.text()), reading)?,
            Carrier::Typst => typst::read(source, reading)?,
            Carrier::Text => vec![Typeset::Verbatim(placed(source.text(), 0))],
        })
    }
}
