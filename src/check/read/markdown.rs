//! Reads Markdown as LaTeX: its mathematics is that already, and its code blocks are verbatim.

use super::formula::{EDGE, ROW, SECTION, placed};
use super::latex::{self, TexToken, TexTokens};
use crate::source::Span;

/// The lengths of the opener of a code block, of its content, and of its closer.
fn fenced(rest: &str) -> Option<[usize; 3]> {
    let line = rest.split_inclusive('\n').next()?;
    let fence = ["```", "~~~"].into_iter().find(|fence| line.trim_start().starts_with(fence))?;
    let inside = || rest[line.len()..].split_inclusive('\n');
    let is_closer = |line: &&str| line.trim_start().starts_with(fence);
    let content = inside().take_while(|line| !is_closer(line)).map(str::len).sum();
    Some([line.len(), content, inside().find(is_closer).map_or(0, str::len)])
}

/// The length of the mathematics that a text starts with.
fn mathematics(rest: &str) -> Option<usize> {
    let until = |skipped: usize, closer: &str| {
        Some(rest[skipped..].find(closer).map_or(rest.len(), |at| skipped + at + closer.len()))
    };
    if let Some(name) = rest.strip_prefix(r"\begin{") {
        let name: String = name.chars().take_while(|c| c.is_alphabetic() || *c == '*').collect();
        return until(0, &format!(r"\end{{{name}}}"));
    }
    let pairs = [("$$", "$$"), (r"\[", r"\]"), (r"\(", r"\)")];
    if let Some((_, closer)) = pairs.iter().find(|(opener, _)| rest.starts_with(opener)) {
        return until(2, closer);
    }
    let length = rest.strip_prefix('$')?.find('$')? + 2;
    (!rest[..length].contains("\n\n")).then_some(length)
}

/// The length of a paragraph with no markup, which may hold a tree or a chain as plain text does.
fn plain_paragraph(rest: &str) -> Option<usize> {
    let is_plain = |line: &&str| {
        !line.trim().is_empty()
            && !line.contains(['$', '`'])
            && !line.starts_with(['#', '\\', '~'])
            && !line.contains("<!--")
    };
    Some(rest.split_inclusive('\n').take_while(is_plain).map(str::len).sum()).filter(|&sum| sum > 0)
}

pub fn tokens(text: &str) -> TexTokens {
    let mut out = TexTokens::new();
    let mut at = 0;
    while let Some(c) = text[at..].chars().next() {
        let rest = &text[at..];
        let starts_line = at == 0 || text[..at].ends_with('\n');
        let here = Span::new(at, at + c.len_utf8());
        let verbatim = |start: usize, length: usize| {
            (TexToken::Verbatim(placed(&text[start..start + length], start).into()), here)
        };
        if starts_line && let Some([opener, content, closer]) = fenced(rest) {
            let start = at + opener;
            if matches!(rest[..opener].trim().trim_matches(['`', '~']), "math" | "latex" | "tex") {
                out.push((TexToken::Command("[".into()), here));
                out.extend(latex::tokens(&text[start..start + content], start));
                out.push((TexToken::Command("]".into()), here));
            } else {
                out.push(verbatim(start, content));
            }
            at = start + content + closer;
        } else if starts_line && let Some(length) = plain_paragraph(rest) {
            out.push(verbatim(at, length));
            at += length;
        } else if let Some(length) = mathematics(rest) {
            out.extend(latex::tokens(&rest[..length], at));
            at += length;
        } else if rest.starts_with("<!--") {
            at += rest.find("-->").map_or(rest.len(), |end| end + 3);
        } else if rest.starts_with("**") || rest.starts_with(r"\$") {
            at += 2;
        } else {
            let sign = match c {
                '#' if starts_line => SECTION,
                '`' => EDGE,
                '\n' => ROW,
                _ if c.is_control() => ' ',
                _ => c,
            };
            out.push((TexToken::Literal(sign), here));
            at += c.len_utf8();
        }
    }
    out
}
