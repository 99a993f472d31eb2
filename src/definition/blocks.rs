//! The shape of a definition file: blocks of lines, and the words and strings on a line.

use crate::source::{Code, Diagnostic, Message, Source, Span};

/// An unindented line, and the indented lines under it.
pub struct Block {
    /// The first word.
    pub keyword: Span,
    /// The rest of the first line.
    pub head: Span,
    pub body: Vec<Span>,
}

impl Block {
    pub fn first_line(&self) -> Span {
        self.keyword.to(self.head)
    }
}

/// A mistake in a definition.
pub fn mistake(span: Span, message: Message) -> Diagnostic {
    Diagnostic::error(Code::DEFINITION, message).at(span)
}

pub fn split(source: &Source) -> Result<Vec<Block>, Diagnostic> {
    let mut blocks: Vec<Block> = Vec::new();
    for line in source.lines() {
        let content = source.trim(without_comment(source, line));
        if content.start == content.end {
            continue;
        }
        let margin = source.slice(Span { end: content.start, ..line });
        let is_indented = margin.starts_with(' ') || margin.contains(char::is_whitespace);
        match blocks.last_mut() {
            Some(block) if is_indented => block.body.push(content),
            None if is_indented => {
                return Err(mistake(content, msg!("definition-indented")));
            }
            _ => {
                let mut cursor = Cursor::new(source, content);
                let keyword = cursor.word().unwrap_or(content);
                blocks.push(Block { keyword, head: cursor.rest, body: Vec::new() });
            }
        }
    }
    Ok(blocks)
}

/// A line up to its comment. `comment #` and `mistake # …` speak of the character itself.
pub fn without_comment(source: &Source, line: Span) -> Span {
    if !source.slice(line).contains('#') {
        return line;
    }
    let named =
        ["comment #", "mistake #"].into_iter().find(|start| source.slice(line).starts_with(start));
    line.to(source
        .before_comment(Span { start: line.start + named.map_or(0, str::len) as u32, ..line }))
}

/// The same text with comments blanked out, so that a term can span lines that have them.
pub fn blank_comments(source: &Source) -> Source {
    let blanked = source.lines().map(|line| {
        let kept = without_comment(source, line);
        source.slice(kept).to_string() + &" ".repeat((line.end - kept.end) as usize)
    });
    Source::new(source.name(), &blanked.collect::<Vec<_>>().join("\n"))
}

/// Reads a line from left to right.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub source: &'a Source,
    /// What is left, with no white space at its ends.
    pub rest: Span,
}

impl<'a> Cursor<'a> {
    pub fn new(source: &'a Source, span: Span) -> Cursor<'a> {
        Cursor { source, rest: source.trim(span) }
    }

    pub fn text(&self) -> &'a str {
        self.source.slice(self.rest)
    }

    pub fn is_done(&self) -> bool {
        self.rest.start == self.rest.end
    }

    /// Takes the next `length` bytes.
    pub fn take(&mut self, length: usize) -> Span {
        let taken = Span { start: self.rest.start, end: self.rest.start + length as u32 };
        let after = &self.text().as_bytes()[length..];
        let spaces = after.iter().position(|&byte| byte != b' ').unwrap_or(after.len());
        self.rest.start = taken.end + spaces as u32;

        // Every command reads a definition first, and plain spaces are much quicker to skip.
        if !after.get(spaces).is_none_or(u8::is_ascii_graphic) {
            self.rest = self.source.trim(self.rest);
        }
        taken
    }

    pub fn take_while(&mut self, keep: impl Fn(char) -> bool) -> Span {
        self.take(self.text().find(|c| !keep(c)).unwrap_or(self.text().len()))
    }

    /// Takes `prefix` if the rest starts with it.
    pub fn eat(&mut self, prefix: &str) -> bool {
        self.text().starts_with(prefix) && {
            self.take(prefix.len());
            true
        }
    }

    /// Takes all up to the next white space.
    pub fn word(&mut self) -> Option<Span> {
        let bytes = self.text().as_bytes();
        let plain = bytes.iter().position(|byte| !byte.is_ascii_graphic()).unwrap_or(bytes.len());
        (!self.is_done()).then(|| match bytes.get(plain) {
            None | Some(b' ') => self.take(plain),
            _ => self.take_while(|c| !c.is_whitespace()),
        })
    }

    /// Takes a word that must be there.
    pub fn need(&mut self, what: Message) -> Result<Span, Diagnostic> {
        self.word().ok_or_else(|| self.expected(what))
    }

    /// Takes exactly this word.
    pub fn need_keyword(&mut self, keyword: &str) -> Result<(), Diagnostic> {
        let error = self.expected(Message::code(keyword));
        self.word().filter(|word| self.source.slice(*word) == keyword).map(drop).ok_or(error)
    }

    /// Takes the words before the first string.
    pub fn words(&mut self) -> Vec<Span> {
        std::iter::from_fn(|| if self.at_string() { None } else { self.word() }).collect()
    }

    pub fn expected(&self, what: Message) -> Diagnostic {
        mistake({ *self }.word().unwrap_or(self.rest), msg!("definition-expected", what = what))
    }

    pub fn at_string(&self) -> bool {
        self.text().starts_with(['"', '“'])
    }

    /// Takes a string in double quotes, straight or curly, with `\"` and `\\` inside.
    pub fn string(&mut self) -> Result<Option<String>, Diagnostic> {
        if !self.at_string() {
            return Ok(None);
        }
        let closer = if self.text().starts_with('"') { '"' } else { '”' };
        let mut chars = self.text().char_indices().skip(1);
        let mut string = String::new();
        while let Some((at, c)) = chars.next() {
            match c {
                '\\' => string.extend(chars.next().map(|(_, escaped)| escaped)),
                _ if c == closer => {
                    self.take(at + c.len_utf8());
                    return Ok(Some(string));
                }
                _ => string.push(c),
            }
        }
        Err(mistake(self.rest, msg!("definition-unclosed-string")))
    }

    /// Takes words for users: one string, or an English and a Spanish one.
    pub fn message(&mut self) -> Result<Option<Message>, Diagnostic> {
        let Some(english) = self.string()? else { return Ok(None) };
        let spanish = self.string()?.unwrap_or_else(|| english.clone());
        Ok(Some(Message::Given { english: english.into(), spanish: spanish.into() }))
    }

    pub fn finish(&self) -> Result<(), Diagnostic> {
        if self.is_done() { Ok(()) } else { Err(self.expected(msg!("definition-line-end"))) }
    }
}
