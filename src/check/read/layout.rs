//! What a derivation file has around its judgements: indentation, comments and rules' names.

use rustc_hash::FxHashMap;

use crate::check::DERIVATION;
use crate::rules::Semantics;
use crate::source::characters::{appearance, hidden_difference, is_blank, is_invisible};
use crate::source::{Diagnostic, Source, Span, is_fence, nearest};
use crate::syntax::Lexical;
use crate::syntax::typography::{plain, plain_word};

const TAB_WIDTH: usize = 4;
/// How many `by` of one line are tried as the start of a rule's name.
const MAX_SPLITS: usize = 8;
/// How far from the end of its line a `by` is looked for, in words.
const MAX_NAME_WORDS: usize = 50;
pub const LANGUAGE_WORDS: [&str; 2] = ["language", "lenguaje"];

/// The white space before a place on its line, or before the first word of that line.
fn margin(source: &Source, place: Span) -> &str {
    let text = source.text();
    let start = text[..place.start as usize].rfind('\n').map_or(0, |at| at + 1);
    let before = &text[start..place.start as usize];
    &before[..before.len() - before.trim_start_matches(is_blank).len()]
}

/// Whether a place has only white space before it on its line.
pub fn is_indented_only(source: &Source, place: Span) -> bool {
    let before = &source.text()[..place.start as usize];
    before.trim_end_matches(|c| c != '\n' && is_blank(c)).ends_with('\n')
}

/// How many columns the line of a place is indented by.
pub fn indentation(source: &Source, place: Span) -> usize {
    margin(source, place).chars().fold(0, |column, c| match c {
        '\t' => (column / TAB_WIDTH + 1) * TAB_WIDTH,
        _ if is_invisible(c) => column,
        _ => column + 1,
    })
}

/// Each line's content, without `#` comments, blank lines and Markdown's fences.
fn contents(source: &Source) -> impl Iterator<Item = Span> {
    let lines = source.lines().map(|line| source.trim(source.before_comment(line)));
    lines.filter(|&line| line.start < line.end && !is_fence(source.slice(line)))
}

/// Each line's content, without the lines and the starts of lines that are the language's comments.
pub fn uncommented<'a>(source: &'a Source, lexical: &'a Lexical) -> impl Iterator<Item = Span> {
    let mut comment_end = 0;
    contents(source).filter_map(move |line| {
        loop {
            let start = line.start.max(comment_end);
            let rest = source.trim(Span { start, end: line.end.max(start) });
            let text = source.slice(rest);
            if text.is_empty() || starts_line_comment(text, lexical) {
                return None;
            }
            match block_comment(&source.text()[rest.start as usize..], lexical) {
                Some(Ok(length)) => comment_end = rest.start + length as u32,
                Some(Err(Unclosed)) => {
                    // The parser reports it, and the rest of the file is inside it.
                    comment_end = source.all().end;
                    return Some(rest);
                }
                None => return Some(rest),
            }
        }
    })
}

pub fn starts_line_comment(text: &str, lexical: &Lexical) -> bool {
    let is_arrow = text.starts_with("-->") || text.starts_with("~~>");
    !is_arrow && lexical.line_comments.iter().any(|opener| text.starts_with(opener))
}

pub struct Unclosed;

/// The length of the block comment that a text starts with, if it starts with one.
pub fn block_comment(text: &str, lexical: &Lexical) -> Option<Result<usize, Unclosed>> {
    let (opener, closer) =
        lexical.block_comments.iter().find(|(opener, _)| text.starts_with(opener))?;
    let mut rest = &text[opener.len()..];
    let mut depth = 1;
    while depth > 0 {
        if let Some(after) = rest.strip_prefix(closer) {
            rest = after;
            depth -= 1;
        } else if let Some(after) = rest.strip_prefix(opener) {
            rest = after;
            depth += 1;
        } else if let Some(c) = rest.chars().next() {
            rest = &rest[c.len_utf8()..];
        } else {
            return Some(Err(Unclosed));
        }
    }
    Some(Ok(text.len() - rest.len()))
}

/// Whether a line starts as comments do in some well-known language.
pub fn looks_like_comment(text: &str) -> bool {
    let is_arrow = text.starts_with("-->");
    !is_arrow && ["//", "--", "/*", "(*", ";", "%", "#"].iter().any(|mark| text.starts_with(mark))
}

/// The rest of a line that starts with one of some words, in any case.
pub fn after(source: &Source, line: Span, words: &[&str]) -> Option<Span> {
    let (first, _) = source.slice(line).split_once(char::is_whitespace)?;
    let is_one = |word: &str| {
        words.iter().any(|wanted| word.trim_end_matches(':').eq_ignore_ascii_case(wanted))
    };
    (is_one(first) || (!first.is_ascii() && is_one(&plain_word(first))))
        .then(|| source.trim(Span { start: line.start + first.len() as u32, ..line }))
}

/// The language that a derivation file names, and where it does.
pub fn language_line(source: &Source) -> Option<(&str, Span)> {
    // Comments may come first, and which lines are comments depends on the language.
    let named = contents(source).enumerate().find_map(|(number, line)| {
        let rest = after(source, line, &LANGUAGE_WORDS)?;
        let name = source.slice(rest);
        let first = name.split_whitespace().next()?;
        let following = name[first.len()..].trim_start();
        if following.is_empty() || looks_like_comment(following) {
            Some(Span { end: rest.start + first.len() as u32, ..rest })
        } else {
            (number < 2 || name.contains(".paso")).then_some(rest)
        }
    })?;
    Some((source.slice(named).trim_matches(['"', '“', '”']), named))
}

/// Splits `JUDGEMENT by RULE`, and drops a comment of the language's after it.
pub fn split_rule(
    semantics: &Semantics,
    lexical: &Lexical,
    source: &Source,
    line: Span,
) -> (Span, Option<Span>) {
    let is_known = |name: Span| {
        semantics.rules().iter().any(|rule| rule.written.is_called(source.slice(name)))
    };
    let bare = before_own_comment(source, line, lexical);
    let bare_splits = splits(source, bare);
    let last = bare_splits.first().copied();
    let is_usual = |&(_, name): &(Span, Span)| is_usual_name(source.slice(name));
    if bare == line && bare_splits.len() == 1 && last.as_ref().is_some_and(is_usual) {
        return last.map_or((line, None), |(judgement, name)| (judgement, Some(name)));
    }

    // A definition may put anything in a name, even `by` or what starts a comment.
    let whole_splits = if bare == line { Vec::new() } else { splits(source, line) };
    let known = bare_splits.iter().rev().chain(&whole_splits).find(|(_, name)| is_known(*name));
    let is_misspelt = |&(_, name): &(Span, Span)| {
        nearest(source.slice(name), semantics.rules().iter().map(|rule| rule.name())).is_some()
    };
    let split = known.copied().or(last.filter(|last| is_usual(last) || is_misspelt(last)));
    split.map_or((bare, None), |(judgement, name)| (judgement, Some(name)))
}

/// The ways to cut a line at a `by`, the last first.
fn splits(source: &Source, line: Span) -> Vec<(Span, Span)> {
    let spaces = source.slice(line).rmatch_indices(char::is_whitespace).take(MAX_NAME_WORDS);
    let mut splits: Vec<_> = spaces
        .filter_map(|(at, _)| {
            let rest = source.trim(Span { start: line.start + at as u32, ..line });
            let name = after(source, rest, &["by", "por"])?;
            Some((source.trim(Span { end: rest.start, ..line }), name))
        })
        .collect();
    splits.dedup();
    splits.truncate(MAX_SPLITS);
    splits
}

/// Whether a text has only what rules' names mostly have, and perhaps a full stop after that.
fn is_usual_name(text: &str) -> bool {
    let in_names = |c: char| c.is_alphanumeric() || is_blank(c) || "-_'+,?()[]".contains(plain(c));
    text.strip_suffix('.').unwrap_or(text).chars().all(in_names)
}

/// A line up to a comment of the language's that follows a space and takes the rest of the line.
fn before_own_comment(source: &Source, line: Span, lexical: &Lexical) -> Span {
    let text = source.slice(line);
    let follows_space = |at: &usize| text[..*at].ends_with(char::is_whitespace);
    let to_line_end = lexical.line_comments.iter().filter_map(|opener| {
        let starts = text.match_indices(opener.as_str()).map(|(at, _)| at);
        starts.filter(follows_space).find(|&at| starts_line_comment(&text[at..], lexical))
    });
    let blocks = lexical.block_comments.iter().filter_map(|(opener, closer)| {
        let at = text.strip_suffix(closer)?.rfind(opener)?;
        let is_whole =
            matches!(block_comment(&text[at..], lexical)?, Ok(length) if at + length == text.len());
        Some(at).filter(|at| is_whole && follows_space(at))
    });
    let start = to_line_end.chain(blocks).min();
    start.map_or(line, |at| source.trim(Span { end: line.start + at as u32, ..line }))
}

/// Warnings of what an editor does not show: tabs among spaces, and names that only look the same.
pub fn warnings(source: &Source, judgements: &[Span]) -> Vec<Diagnostic> {
    let indented_with = |c| judgements.iter().find(|&&line| margin(source, line).contains(c));
    let tabs = indented_with('\t').filter(|_| indented_with(' ').is_some()).map(|&line| {
        Diagnostic::warning(DERIVATION, msg!("outline-tabs"))
            .at(line)
            .hint(msg!("outline-tabs-hint", columns = TAB_WIDTH))
    });
    tabs.into_iter().chain(look_alike(source, judgements)).collect()
}

/// A warning at the first name with a Cyrillic or Greek letter where another has the Latin one.
fn look_alike(source: &Source, judgements: &[Span]) -> Option<Diagnostic> {
    let words = || {
        judgements.iter().flat_map(|&line| {
            let words = source.slice(line).split(|c: char| !c.is_alphanumeric());
            words.filter(|word| !word.is_empty()).map(move |word| (word, line))
        })
    };
    if source.text().is_ascii() {
        return None;
    }

    let mut foreign = FxHashMap::default();
    let is_greek_or_cyrillic = |c| ('\u{370}'..='\u{52f}').contains(&c);
    for (word, line) in words().filter(|(word, _)| word.contains(is_greek_or_cyrillic)) {
        foreign.entry(word).or_insert(line);
    }
    let disguised: FxHashMap<String, (&str, Span)> = foreign
        .into_iter()
        .map(|(word, line)| (appearance(word).collect::<String>(), (word, line)))
        .filter(|(looks, _)| looks.is_ascii())
        .collect();
    if disguised.is_empty() {
        return None;
    }

    let (latin, &(word, line)) =
        words().find_map(|(word, _)| Some((word, disguised.get(word)?)))?;
    let start = line.start as usize + source.slice(line).find(word)?;
    let warning = Diagnostic::warning(DERIVATION, msg!("outline-look-alike"));
    Some(warning.at(Span::new(start, start + word.len())).hint(hidden_difference(word, latin)?))
}
