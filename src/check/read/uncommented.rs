//! A file in braces with all but its trees blanked out, so that every place stays where it was.

use super::layout::{LANGUAGE_WORDS, after, block_comment, starts_line_comment};
use crate::source::characters::is_blank;
use crate::source::{Code, Diagnostic, Source, Span, is_fence};
use crate::syntax::{Grammar, Lexical};

/// Stands for the `$` of an abbreviation, and makes it a word that no name of CoPL's can be.
const DOLLAR: char = 'Q';

pub struct Uncommented {
    pub text: Source,
    /// The error for a comment that never ends.
    pub unclosed: Option<Diagnostic>,
}

/// The language's comments, and those of the format that are none of its tokens.
fn comments(grammar: &Grammar) -> Lexical {
    let mut lexical = grammar.lexical_in_judgements();
    lexical.line_comments.extend((!grammar.has_token("//")).then(|| "//".to_string()));
    // A `;` separates premises, whatever it is in the language.
    lexical.line_comments.retain(|opener| opener != ";");
    // In a Lisp, `(*` starts a product.
    if !grammar.has_prefix_operator("*") {
        lexical.block_comments.push(("(*".to_string(), "*)".to_string()));
    }
    lexical
}

/// Where the `paso 1` and `language` lines that a file starts with end.
fn header_end(source: &Source) -> usize {
    let lines = source.lines().map(|line| source.trim(source.before_comment(line)));
    let is_header = |line: &Span| {
        let value = after(source, *line, &LANGUAGE_WORDS).or(after(source, *line, &["paso"]));
        value
            .map(|value| source.slice(value))
            .is_some_and(|value| !value.contains(char::is_whitespace) || value.contains(".paso"))
    };
    let header = lines.filter(|line| line.start < line.end).take_while(is_header);
    header.last().map_or(0, |line| line.end as usize)
}

/// The length of the string in double quotes that a text starts with, if it ends on its line.
fn string_length(text: &str) -> Option<usize> {
    let mut chars = text.strip_prefix('"')?.char_indices().take_while(|(_, c)| *c != '\n');
    loop {
        match chars.next()? {
            (at, '"') => return Some(at + 2),
            (_, '\\') => _ = chars.next(),
            _ => {}
        }
    }
}

fn blank(text: &str) -> impl Iterator<Item = char> {
    text.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' })
}

impl Uncommented {
    pub fn new(grammar: &Grammar, source: &Source) -> Uncommented {
        let lexical = comments(grammar);
        // A `#` that stands alone starts a comment, as in an outline, unless it may be that of `# 1`.
        let has_hashes = !grammar.has_token("#");
        let has_dollars = lexical.is_verbatim && !grammar.has_token("$");
        let whole = source.text();
        let mut text: String = blank(&whole[..header_end(source)]).collect();
        let mut unclosed = None;
        while let Some(first) = whole[text.len()..].chars().next() {
            let (before, rest) = whole.split_at(text.len());
            let line = || &rest[..rest.find('\n').unwrap_or(rest.len())];
            let is_hash = has_hashes
                && first == '#'
                && before.chars().next_back().is_none_or(is_blank)
                && rest.trim_start_matches('#').chars().next().is_none_or(is_blank);
            let starts_line = before.is_empty() || before.ends_with('\n');

            if is_hash || starts_line_comment(rest, &lexical) || (starts_line && is_fence(line())) {
                text.extend(blank(line()));
            } else if let Some(comment) = block_comment(rest, &lexical) {
                unclosed = comment.is_err().then(|| unclosed_comment(before.len(), rest, &lexical));
                text.extend(blank(&rest[..comment.unwrap_or(rest.len())]));
            } else if let Some(length) = string_length(rest) {
                text += &rest[..length];
            } else {
                text.push(if first == '$' && has_dollars { DOLLAR } else { first });
            }
        }
        Uncommented { text: source.respelled(text), unclosed }
    }
}

fn unclosed_comment(at: usize, rest: &str, lexical: &Lexical) -> Diagnostic {
    let error = Diagnostic::error(Code::SYNTAX, msg!("syntax-unclosed-comment"));
    let marks = lexical.block_comments.iter().find(|(opener, _)| rest.starts_with(opener));
    marks.into_iter().fold(error, |error, (opener, closer)| {
        error.at(Span::new(at, at + opener.len())).hint(msg!("syntax-close-it", closer = closer))
    })
}

/// The words, the numbers, the strings and the other characters of a text.
pub fn pieces(source: &Source, span: Span) -> impl Iterator<Item = (Span, &str)> {
    let mut rest = source.slice(span);
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(is_blank);
        let first = rest.chars().next()?;
        let run = |goes_on: fn(char) -> bool| rest.find(|c| !goes_on(c)).unwrap_or(rest.len());
        let length = match first {
            '0'..='9' => run(|c| c.is_ascii_digit()),
            _ if first.is_alphabetic() || first == '_' => {
                run(|c| c.is_alphanumeric() || matches!(c, '_' | '\''))
            }
            _ => string_length(rest).unwrap_or(first.len_utf8()),
        };

        let start = span.end as usize - rest.len();
        let piece = &rest[..length];
        rest = &rest[length..];
        Some((Span::new(start, start + length), piece))
    })
}
