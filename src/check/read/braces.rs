//! Reads a derivation in braces, as CoPL has them: `JUDGEMENT by RULE { PREMISE; PREMISE }`.
//!
//! Layout means nothing here. It only helps to guess which brace is the one that lacks its partner.

use std::rc::Rc;

use super::abbreviations::{Abbreviations, GivenName};
use super::layout::{indentation, is_indented_only};
use super::outline::{Said, WrittenLine};
use super::uncommented::{Uncommented, pieces};
use crate::rules::Semantics;
use crate::rules::claim::ClaimReader;
use crate::source::{Code, Diagnostic, Message, Source, Span};
use crate::syntax::Words;

/// How many bytes after a `by` are searched for the brace that ends a rule's name.
const MAX_NAME: usize = 400;

fn syntax(span: Span, message: Message) -> Diagnostic {
    Diagnostic::error(Code::SYNTAX, message).at(span)
}

fn from(source: &Source, start: u32) -> Span {
    Span { start, ..source.all() }
}

fn is_rule(semantics: &Semantics, name: &str) -> bool {
    semantics.rules().iter().any(|rule| rule.written.is_called(name))
}

/// The rule's name and the brace after it, if those follow a `by`.
fn opening(semantics: &Semantics, source: &Source, by: Span) -> Option<(Span, Span)> {
    let (start, _) = pieces(source, from(source, by.end)).next()?;
    let rest = source.slice(from(source, start.start));
    let length = rest.bytes().take(MAX_NAME).position(|byte| byte == b'{')?;
    let brace = start.start as usize + length;
    let name = source.trim(Span::new(start.start as usize, brace));

    let text = source.slice(name);
    let is_word = !text.is_empty() && !text.contains(|c: char| c.is_whitespace() || c == '}');
    (is_word || is_rule(semantics, text)).then_some((name, Span::new(brace, brace + 1)))
}

/// Whether a file is in this format. In an outline, a brace may start the line under a rule's name.
pub fn is_meant(reader: &mut ClaimReader, source: &Source) -> bool {
    if !source.text().contains(['{', '}', '?']) {
        return false;
    }
    let semantics = reader.semantics;
    let text = Uncommented::new(semantics.grammar(), source).text;
    let mut joints = pieces(&text, text.all()).filter(|(_, piece)| *piece == "by").peekable();
    if joints.peek().is_none() {
        return is_lone_leaf(reader, &text);
    }

    joints.any(|(by, _)| {
        let Some((name, brace)) = opening(semantics, &text, by) else {
            let line = text.slice(from(&text, by.end)).bytes().take(MAX_NAME);
            let has_brace = line.take_while(|&it| it != b'\n').any(|it| matches!(it, b'{' | b'}'));
            return has_brace && semantics.grammar().lexical.is_verbatim;
        };
        let mut after = pieces(&text, from(&text, brace.end));
        let next = after.next();
        let is_axiom = next.is_some_and(|(_, piece)| piece == "}")
            && after.next().is_none_or(|(_, piece)| matches!(piece, ";" | "}"));
        let is_apart = |a: Span, b: Span| text.slice(a.to(b)).contains('\n');
        let ends_line = next.is_none_or(|(next, _)| is_apart(brace, next));
        is_axiom || ((ends_line || !is_apart(name, brace)) && is_rule(semantics, text.slice(name)))
    })
}

/// Whether all that a file has is `JUDGEMENT ?`, where the judgement is whole without the `?`.
fn is_lone_leaf(reader: &mut ClaimReader, text: &Source) -> bool {
    let written = text.text().trim_end().trim_end_matches(';').trim_end();
    let Some(before) = written.strip_suffix('?') else { return false };
    let mut reads = |text_end| reader.claim(text, Span::new(0, text_end), &(), "").is_ok();
    !reads(written.len()) && reads(before.len())
}

/// The lines of a file, and the errors of those that can't be read.
///
/// Where the braces don't make a tree, there are no lines: any verdict on them would be a guess.
pub fn read(
    reader: &mut ClaimReader,
    source: &Source,
) -> Result<(Vec<WrittenLine>, Vec<Diagnostic>), Diagnostic> {
    let grammar = reader.semantics.grammar();
    let Uncommented { text, unclosed } = Uncommented::new(grammar, source);
    if let Some(error) = unclosed {
        return Ok((Vec::new(), vec![error]));
    }

    let (named, rest) = definitions(&text);
    let named: Vec<_> =
        named.into_iter().map(|(name, text)| GivenName { name, text, from: 0 }).collect();
    let (words, errors) = Abbreviations::new(reader.semantics, &text, &named);
    let mut trees = BraceReader {
        reader,
        text: &text,
        words: &words,
        rest,
        lines: Vec::new(),
        errors,
        open: Vec::new(),
        suspect: None,
    };
    let ended = trees.all();
    let BraceReader { reader, mut lines, mut errors, .. } = trees;
    reader.budget.check()?;
    errors.extend(ended.clone().err());
    errors.iter_mut().for_each(|error| error.source = Some(source.clone()));
    if let Some(limit) = errors.iter().find(|error| error.code == Code::LIMIT) {
        return Err(limit.clone());
    }

    if ended.is_err() {
        errors.truncate(1);
        lines.clear();
    }
    lines.iter_mut().for_each(|line| line.has_own_hole = !words.any_broken());
    Ok((lines, errors))
}

/// The name and the text of each `def $name = TERM;` that a file starts with, and the rest of the file.
fn definitions(text: &Source) -> (Vec<(Span, Span)>, Span) {
    let definition = |rest: Span| {
        let mut ahead = pieces(text, rest);
        let [(_, "def"), (name, _), (equals, "=")] = [ahead.next()?, ahead.next()?, ahead.next()?]
        else {
            return None;
        };
        let (end, _) = ahead.find(|(_, piece)| *piece == ";")?;
        Some((name, text.trim(Span { start: equals.end, end: end.start }), end))
    };

    let mut named = Vec::new();
    let mut rest = text.all();
    while let Some((name, term, end)) = definition(rest) {
        named.push((name, term));
        rest.start = end.end;
    }
    (named, rest)
}

struct BraceReader<'a, 'r> {
    reader: &'a mut ClaimReader<'r>,
    text: &'a Source,
    words: &'a dyn Words,
    rest: Span,
    lines: Vec<WrittenLine>,
    errors: Vec<Diagnostic>,
    /// The lines whose premises are being read, each with its brace.
    open: Vec<(usize, Span)>,
    /// The first opening brace whose premises end elsewhere than their indentation says.
    suspect: Option<Span>,
}

impl<'a> BraceReader<'a, '_> {
    fn peek(&self) -> Option<(Span, &'a str)> {
        pieces(self.text, self.rest).next()
    }

    fn all(&mut self) -> Result<(), Diagnostic> {
        while let Some((span, piece)) = self.peek() {
            self.reader.budget.check()?;
            match piece {
                "}" => self.close(span)?,
                ";" => return Err(syntax(span, msg!("braces-spare-semicolon"))),
                _ => self.node(span)?,
            }
        }
        match self.open.last() {
            Some(&(_, brace)) => {
                Err(syntax(self.suspect.unwrap_or(brace), msg!("syntax-unclosed", opener = "{"))
                    .hint(msg!("syntax-close-it", closer = "}")))
            }
            None => Ok(()),
        }
    }

    fn close(&mut self, brace: Span) -> Result<(), Diagnostic> {
        if self.open.is_empty() {
            let error = syntax(brace, msg!("braces-spare-brace"));
            let early = |error: Diagnostic, opener| error.also(opener, msg!("braces-closed-early"));
            return Err(self.suspect.into_iter().fold(error, early));
        }
        self.compare_layout(brace, |own, outer| own != outer);
        self.open.pop();
        self.end_tree(brace);
        Ok(())
    }

    /// Notes the open brace as the suspect, if something that starts a line is indented oddly for its place.
    fn compare_layout(&mut self, place: Span, is_odd: fn(usize, usize) -> bool) {
        let Some(&(line, brace)) = self.open.last().filter(|_| self.suspect.is_none()) else {
            return;
        };
        let columns = |place| indentation(self.text, place);
        if is_indented_only(self.text, place)
            && is_odd(columns(place), columns(self.lines[line].judgement))
        {
            self.suspect = Some(brace);
        }
    }

    /// Goes past the last piece of a tree, and the `;` after it.
    fn end_tree(&mut self, last: Span) {
        self.rest.start = last.end;
        match self.peek() {
            Some((semicolon, ";")) => self.rest.start = semicolon.end,
            Some((_, piece)) if piece != "}" && !self.open.is_empty() => {
                self.errors.push(syntax(last, msg!("braces-no-semicolon")))
            }
            _ => {}
        }
    }

    /// Reads a judgement, with its rule and its opening brace or with its `?`.
    fn node(&mut self, first: Span) -> Result<(), Diagnostic> {
        self.compare_layout(first, |own, outer| own <= outer);
        let text = self.text;
        let up_to = |end: Span| text.trim(Span { start: first.start, end: end.start });
        let mut ahead = pieces(text, self.rest).peekable();
        let mut depth = 0usize;
        while let Some((span, piece)) = ahead.next() {
            let next = ahead.peek().map(|(_, piece)| *piece);
            match piece {
                "{" => depth += 1,
                "}" if depth == 0 => return Err(self.lacks_rule(up_to(span))),
                "}" => depth -= 1,
                "?" if depth == 0 && matches!(next, None | Some(";" | "}")) => {
                    self.push(if span == first { span } else { up_to(span) }, span);
                    self.end_tree(span);
                    return Ok(());
                }
                "by" => {
                    if let Some((name, brace)) = opening(self.reader.semantics, text, span) {
                        self.push(up_to(span), name);
                        self.open.push((self.lines.len() - 1, brace));
                        self.rest.start = brace.end;
                        return Ok(());
                    }
                    // In other languages than CoPL's, the word may be a name or a keyword.
                    let is_reserved = self.reader.semantics.grammar().lexical.is_verbatim;
                    if is_reserved || next.is_some_and(|next| next.starts_with(char::is_uppercase))
                    {
                        return Err(
                            syntax(span, msg!("braces-after-by")).hint(msg!("braces-form-hint"))
                        );
                    }
                }
                _ => {}
            }
        }
        Err(self.lacks_rule(text.trim(self.rest)))
    }

    fn lacks_rule(&self, judgement: Span) -> Diagnostic {
        syntax(judgement, msg!("braces-no-rule")).hint(msg!("braces-form-hint"))
    }

    fn push(&mut self, judgement: Span, rule: Span) {
        let name = self.text.slice(rule);
        let said = if judgement == rule {
            Said::Hole
        } else {
            let claim = self.reader.claim(self.text, judgement, self.words, name);
            claim.map(Said::Claim).unwrap_or_else(|error| {
                self.errors.push(error);
                Said::Unreadable
            })
        };

        let at = self.lines.len();
        let parent = self.open.last().map(|&(parent, _)| parent);
        parent.into_iter().for_each(|parent| self.lines[parent].premises.push(at));
        self.lines.push(WrittenLine {
            judgement,
            rule: Some(rule),
            said,
            parent,
            root: self.open.first().map_or(at, |&(root, _)| root),
            premises: Vec::new(),
            is_plain_step: false,
            continues: false,
            is_equation: false,
            has_own_hole: true,
            assumed: Rc::default(),
        });
    }
}
