//! From text to tokens.

use std::borrow::Cow;

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::explain::bracket;
use super::lexicon::{Lexicon, kind, starts_with};
use super::range::{RANGE, range_length};
use super::typography::{is_dash, is_invisible, plain, plain_word, styled_word};
use super::{Kind, Mode, Name, SortId, Term};
use crate::source::characters::describe;
use crate::source::{Code, Diagnostic, MAX_NESTING, Span};

#[derive(Clone)]
pub struct Token {
    pub kind: usize,
    pub span: Span,
    /// The name, number or stand-in that the token is.
    pub term: Option<Term>,
}

/// The words of a text that are not its language's own.
pub trait Words {
    /// Whether `word` stands for a whole term.
    fn stands(&self, _word: &str) -> bool {
        false
    }

    /// The term of this sort that a word, read as the [`Kind::Meta`] `word`, stands for.
    fn meaning(&self, _word: &Term, _sort: SortId) -> Option<Term> {
        None
    }

    /// The text to read in place of a character, as for the operator of a rule schema.
    fn expansion(&self, _placeholder: char) -> Option<&str> {
        None
    }

    /// Is told how a term was written, if that is not how it would be printed. See [`super::Spellings`].
    fn note_spelling(&self, _term: &Term, _spelling: String) {}
}

/// A text with no such words.
impl Words for () {}

/// The tokens of the part `span` of `text`, ending in one of kind `END`.
pub fn lex(
    lexicon: &Lexicon,
    words: &dyn Words,
    text: &str,
    span: Span,
) -> Result<Vec<Token>, Diagnostic> {
    let text = &text[..span.end as usize];
    let start = span.start as usize;
    let mut lexer = Lexer::new(lexicon, words, text, start, MAX_NESTING);
    lexer.run()?;
    let end = lexer.tokens.last().map_or(start, |token| token.span.end as usize);
    lexer.tokens.push(Token { kind: kind::END, span: Span::new(end, end), term: None });
    Ok(lexer.tokens)
}

/// The tokens of any text: what [`lex`] would refuse becomes a token of kind `UNKNOWN`, or a comment.
pub fn lex_leniently(lexicon: &Lexicon, words: &dyn Words, text: &str, span: Span) -> Vec<Token> {
    let text = &text[..span.end as usize];
    let mut lexer = Lexer::new(lexicon, words, text, span.start as usize, usize::MAX);
    while let Err(error) = lexer.run() {
        if lexer.at <= error.span.start as usize {
            lexer.push(kind::UNKNOWN, error.span.range().len(), None);
        }
    }
    lexer.tokens
}

struct Lexer<'a> {
    lexicon: &'a Lexicon,
    words: &'a dyn Words,
    text: &'a str,
    at: usize,
    tokens: Vec<Token>,
    /// So that all uses of a name share its text.
    names: FxHashMap<Cow<'a, str>, Name>,
    /// How many brackets are open, and how many may be.
    depth: usize,
    max_depth: usize,
}

impl<'a> Lexer<'a> {
    fn new(
        lexicon: &'a Lexicon,
        words: &'a dyn Words,
        text: &'a str,
        at: usize,
        max_depth: usize,
    ) -> Self {
        let names = FxHashMap::default();
        Lexer { lexicon, words, text, at, tokens: Vec::new(), names, depth: 0, max_depth }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn span(&self, length: usize) -> Span {
        Span::new(self.at, self.at + length)
    }

    fn push(&mut self, kind: usize, length: usize, term: Option<Kind>) {
        let span = self.span(length);
        self.tokens.push(Token { kind, span, term: term.map(|term| Term::new(term, span)) });
        self.at += length;
    }

    fn run(&mut self) -> Result<(), Diagnostic> {
        while let Some(c) = self.rest().chars().next() {
            if c.is_whitespace() || is_invisible(c) {
                self.at += c.len_utf8();
            } else if let Some(expansion) = self.words.expansion(c) {
                self.expand(c, expansion)?;
            } else if !self.comment(c)? {
                self.token(c)?;
            }
        }
        Ok(())
    }

    fn expand(&mut self, placeholder: char, expansion: &'a str) -> Result<(), Diagnostic> {
        let span = self.span(placeholder.len_utf8());
        let first = self.tokens.len();
        let tokens = std::mem::take(&mut self.tokens);
        let mut inner = Lexer {
            words: &(),
            text: expansion,
            at: 0,
            tokens,
            names: FxHashMap::default(),
            ..*self
        };
        inner.run().map_err(|error| error.at(span))?;
        self.tokens = inner.tokens;
        self.tokens[first..].iter_mut().for_each(|token| token.span = span);
        self.at = span.end as usize;
        Ok(())
    }

    /// Skips a comment, if one starts here.
    fn comment(&mut self, first: char) -> Result<bool, Diagnostic> {
        let rest = self.rest();
        let lexical = &self.lexicon.lexical;
        if (is_dash(first) && self.dash_is_comment(first)?)
            || lexical.line_comments.iter().any(|opener| self.opens_comment(opener).is_some())
        {
            self.at += rest.find('\n').unwrap_or(rest.len());
            return Ok(true);
        }
        for (opener, closer) in &lexical.block_comments {
            if let Some(length) = self.opens_comment(opener) {
                let place = self.span(length);
                self.block_comment(opener, closer).ok_or_else(|| {
                    Diagnostic::error(Code::SYNTAX, msg!("syntax-unclosed-comment"))
                        .in_open_comment()
                        .at(place)
                        .hint(msg!("syntax-close-it", closer = closer))
                })?;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The length of a comment's opener, if it is here and is not the start of something else.
    fn opens_comment(&self, opener: &str) -> Option<usize> {
        let rest = self.rest();
        let length = starts_with(rest, opener)?;
        // A language may have `//` as an operator, and extend one that has it as a comment.
        let is_symbol =
            opener.len() > 1 && self.lexicon.symbols_at(rest).any(|(_, symbol)| symbol >= length);
        let is_arrow = self.lexicon.mode == Mode::Judgement
            && (rest.starts_with("-->") || rest.starts_with("~~>"));
        (!is_symbol && !is_arrow).then_some(length)
    }

    fn block_comment(&mut self, opener: &str, closer: &str) -> Option<()> {
        let mut depth = 0;
        loop {
            if let Some(length) = starts_with(self.rest(), closer).filter(|_| depth > 0) {
                (self.at, depth) = (self.at + length, depth - 1);
                if depth == 0 {
                    return Some(());
                }
            } else if let Some(length) = starts_with(self.rest(), opener) {
                (self.at, depth) = (self.at + length, depth + 1);
            } else {
                self.at += self.rest().chars().next()?.len_utf8();
            }
        }
    }

    /// A word processor turns both `-` and `--` into a dash. Where either could be meant, it is refused.
    fn dash_is_comment(&self, dash: char) -> Result<bool, Diagnostic> {
        let lexical = &self.lexicon.lexical;
        let has = |tokens: &[String]| tokens.iter().any(|token| token == "--");
        if starts_with(self.rest(), "--").is_some() {
            return Ok(false);
        }
        if has(&lexical.line_comments) {
            // As in `–>`.
            if self.lexicon.symbols_at(self.rest()).any(|(_, length)| length > dash.len_utf8()) {
                return Ok(false);
            }
            // As in `P \ {a} —b→ Q`.
            let touches = !self.rest()[dash.len_utf8()..].starts_with(char::is_whitespace);
            if touches && self.lexicon.mode != Mode::Program && !self.tokens.is_empty() {
                return Ok(false);
            }
            let starts_statement = self.tokens.last().is_none_or(|token| {
                matches!(self.lexicon.spelling(token.kind), ";" | "{" | "}")
                    || self.text[token.span.end as usize..self.at].contains('\n')
            });
            if starts_statement {
                return Ok(true);
            }
            if self.lexicon.mode != Mode::Program {
                return Ok(false);
            }
        } else if !(has(&lexical.postfix) && self.follows_name()) {
            return Ok(false);
        }
        Err(Diagnostic::error(Code::SYNTAX, msg!("syntax-dash", character = describe(dash)))
            .at(self.span(dash.len_utf8()))
            .hint(msg!("syntax-dash-hint")))
    }

    fn follows_name(&self) -> bool {
        self.tokens.last().is_some_and(|token| matches!(token.kind, kind::NAME | kind::STAND))
    }

    fn token(&mut self, first: char) -> Result<(), Diagnostic> {
        if let Some(sign) = self.sign(first) {
            return self.number(sign);
        }
        if let Some((kind, length)) = self.range(first) {
            self.push(kind, length, Some(Kind::Name(Name::new(&self.rest()[..length]))));
        } else if first == '"' && self.lexicon.lexical.strings.is_some() {
            self.string()?;
        } else if let Some((kind, length)) = self.symbol() {
            self.nest(kind, length)?;
            self.push(kind, length, None);
        } else if self.lexicon.starts_name(first) {
            self.word();
        } else if self.lexicon.mode != Mode::Program
            && let Some((name, length)) = quoted(self.rest())
        {
            self.push(kind::NAME, length, Some(Kind::Name(name)));
        } else {
            self.push(kind::UNKNOWN, first.len_utf8(), None);
        }
        Ok(())
    }

    fn range(&self, first: char) -> Option<(usize, usize)> {
        (first == '^').then(|| self.lexicon.kind_of(RANGE).zip(range_length(self.rest())))?
    }

    fn string(&mut self) -> Result<(), Diagnostic> {
        let one_line =
            quoted(self.rest()).filter(|(_, length)| !self.rest()[..*length].contains('\n'));
        let Some((text, length)) = one_line else {
            let line = self.rest().find('\n').unwrap_or(self.rest().len());
            return Err(Diagnostic::error(Code::SYNTAX, msg!("syntax-unclosed", opener = "\""))
                .at(self.span(line))
                .hint(msg!("syntax-close-it", closer = "\"")));
        };
        self.push(kind::STRING, length, Some(Kind::Name(text)));
        Ok(())
    }

    /// Refuses brackets that nest too deeply, before the rest of the text costs anything.
    fn nest(&mut self, kind: usize, length: usize) -> Result<(), Diagnostic> {
        match bracket(self.lexicon.spelling(kind)) {
            Some((_, true)) if self.depth == self.max_depth => {
                return Err(Diagnostic::nested_too_deeply().at(self.span(length)));
            }
            Some((_, true)) => self.depth += 1,
            Some((_, false)) => self.depth = self.depth.saturating_sub(1),
            None => {}
        }
        Ok(())
    }

    fn symbol(&self) -> Option<(usize, usize)> {
        let rest = self.rest();
        self.lexicon.symbols_at(rest).find(|&(kind, _)| {
            let spelling = self.lexicon.spelling(kind);
            let postfix = self.lexicon.lexical.postfix.iter().any(|token| token == spelling);
            // In `<e, s>==>1` the bracket closes before the arrow starts.
            let cuts_arrow =
                spelling == ">=" && (rest.starts_with(">==>") || rest.starts_with(">=>"));
            !cuts_arrow && (!postfix || self.follows_name())
        })
    }

    /// The length of the sign of a number that starts here: 0 if it has none.
    fn sign(&self, first: char) -> Option<usize> {
        if first.is_ascii_digit() {
            return Some(0);
        }
        let after_operand = self.tokens.last().is_some_and(|token| {
            token.term.is_some()
                || matches!(self.lexicon.spelling(token.kind), ")" | "]" | "_")
                || self.lexicon.constants.contains(token.kind)
        });
        let signs = (Some(plain(first)) == self.lexicon.lexical.negative
            && !(self.lexicon.sign_is_infix && after_operand))
            || (first == '⁻' && self.lexicon.mode != Mode::Program);
        let mut length = first.len_utf8();
        if signs && self.lexicon.lexical.is_verbatim && self.lexicon.mode != Mode::Rule {
            length = self.rest().len() - self.rest()[length..].trim_start().len();
        }
        (signs && self.rest()[length..].starts_with(|c: char| c.is_ascii_digit())).then_some(length)
    }

    fn number(&mut self, sign: usize) -> Result<(), Diagnostic> {
        let digits = &self.rest()[sign..];
        let (digits, after) =
            digits.split_at(digits.find(|c: char| !c.is_ascii_digit()).unwrap_or(digits.len()));
        if after.starts_with(char::is_alphabetic) {
            let (word, length) = self.read_word(after);
            if self.lexicon.kind_of(&word).is_none() {
                let span = self.span(sign + digits.len() + length);
                return Err(Diagnostic::error(Code::SYNTAX, msg!("syntax-digit-first"))
                    .at(span)
                    .hint(msg!("syntax-digit-first-hint")));
            }
        }
        if let Some(keyword) = self.lexicon.kind_of(digits).filter(|_| sign == 0) {
            self.push(keyword, digits.len(), None);
            return Ok(());
        }
        let value: IBig = digits.parse().unwrap_or_default();
        self.push(
            kind::NUMBER,
            sign + digits.len(),
            Some(Kind::Int(if sign > 0 { -value } else { value })),
        );
        Ok(())
    }

    /// The word at the start of `text` without typography, and its length there.
    fn read_word(&self, text: &'a str) -> (Cow<'a, str>, usize) {
        let inside = |&(at, c): &(usize, char)| {
            at == 0 || self.lexicon.continues_name(plain(c)) || is_invisible(c)
        };
        let length =
            text.char_indices().find(|found| !inside(found)).map_or(text.len(), |(at, _)| at);
        let written = &text[..length];
        if written.is_ascii() {
            return (Cow::Borrowed(written), length);
        }

        // A definition may give a styled word, such as `𝐯`, a meaning of its own.
        let mut styled = styled_word(written);
        if self.lexicon.mode == Mode::Rule && self.lexicon.lexical.has_ranges {
            styled = styled.replace('ᵢ', "_i").replace('ⱼ', "_j").replace('ₖ', "_k");
        }
        let is_own = self.lexicon.kind_of(&styled).is_some() || self.words.stands(&styled);
        (Cow::Owned(if is_own { styled } else { plain_word(&styled) }), length)
    }

    fn word(&mut self) {
        let (word, length) = self.read_word(self.rest());
        if let Some(kind) = self.lexicon.kind_of(&word) {
            self.push(kind, length, None);
        } else if self.words.stands(&word) {
            let dots =
                ["...", "…"].into_iter().find(|dots| self.rest()[length..].starts_with(dots));
            let name =
                Name::new(&if dots.is_some() { format!("{word}...") } else { word.into_owned() });
            self.push(kind::STAND, length + dots.map_or(0, str::len), Some(Kind::Meta(name)));
        } else if self.lexicon.mode == Mode::Rule {
            // A rule quotes a particular name, so that a mistyped metavariable is caught.
            self.push(kind::UNKNOWN, length, None);
        } else {
            let name = self.names.entry(word).or_insert_with_key(|word| Name::new(word)).clone();
            self.push(kind::NAME, length, Some(Kind::Name(name)));
        }
    }
}

/// The name or string in double quotes that a text starts with, and its length there.
fn quoted(text: &str) -> Option<(Name, usize)> {
    let mut name = String::new();
    let mut chars = text.strip_prefix('"')?.char_indices();
    loop {
        match chars.next()? {
            (at, '"') => return Some((Name::new(&name), at + 2)),
            (_, '\\') => name.push(chars.next().map(|(_, c)| if c == 'n' { '\n' } else { c })?),
            (_, c) => name.push(c),
        }
    }
}
