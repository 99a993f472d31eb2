//! The course's own notation: abstract syntax trees written in ML, and built from named parts.

mod lexer;
mod sorts;

use rustc_hash::FxHashMap;

use self::lexer::{SmlLexer, SmlToken, unclosed};
use self::sorts::{CONSTRUCTORS, SmlSort, SortChecker, constructor, node, sort_of};
use crate::course::Item;
use crate::source::{Code, Diagnostic, MAX_NESTING, MAX_SOURCE_BYTES, Message, Source, Span, deep};
use crate::syntax::{Kind, Name, Term};

const KEYWORDS: [&str; 3] = ["val", "evalProg", "use"];

/// Each `evalProg` of a file or, if it has none, each binding that is an expression.
pub fn read(source: &Source) -> Result<Vec<Item>, Diagnostic> {
    if source.text().len() > MAX_SOURCE_BYTES {
        return Err(Diagnostic::file_too_large(source.name()));
    }
    let mut reader = SmlReader {
        source,
        lexer: SmlLexer::new(source.text()),
        token: SmlToken::End,
        span: Span::NONE,
        previous: Span::NONE,
        depth: 0,
        names: FxHashMap::default(),
        checker: SortChecker::default(),
        evaluated: Vec::new(),
        bound: Vec::new(),
    };
    reader.advance()?;
    while reader.token != SmlToken::End {
        reader.statement()?;
    }
    [reader.evaluated, reader.bound].into_iter().find(|items| !items.is_empty()).ok_or_else(|| {
        let message = match source.text().trim() {
            "" => msg!("syntax-empty", name = source.name()),
            _ => msg!("languages-sml-nothing", name = source.name()),
        };
        Diagnostic::error(Code::SYNTAX, message).hint(msg!("languages-sml-nothing-hint"))
    })
}

struct SmlReader<'a> {
    source: &'a Source,
    lexer: SmlLexer<'a>,
    token: SmlToken,
    span: Span,
    /// The place of the token before this one.
    previous: Span,
    depth: usize,
    names: FxHashMap<String, Term>,
    checker: SortChecker,
    evaluated: Vec<Item>,
    bound: Vec<Item>,
}

impl SmlReader<'_> {
    fn advance(&mut self) -> Result<(), Diagnostic> {
        self.previous = self.span;
        (self.token, self.span) = self.lexer.next_token()?;
        Ok(())
    }

    fn skip(&mut self, symbol: char) -> Result<bool, Diagnostic> {
        if self.token == SmlToken::Symbol(symbol) {
            self.advance().map(|()| true)
        } else {
            Ok(false)
        }
    }

    fn is_word(&self, word: &str) -> bool {
        matches!(&self.token, SmlToken::Word(own) if own == word)
    }

    fn statement(&mut self) -> Result<(), Diagnostic> {
        if self.skip(';')? {
            return Ok(());
        } else if self.is_word("use") {
            self.advance()?;
            return self.atom().map(drop);
        }
        // As in ML, what is not named is called `it`.
        let name = if self.is_word("val") { self.binding_name()? } else { "it".to_string() };
        if self.is_word("evalProg") {
            let span = self.span;
            self.advance()?;
            let term = self.term()?;
            self.checker.check(&term, SmlSort::Expression, "evalProg", span.to(self.previous))?;
            self.evaluated.push(Item { name: None, term });
            return Ok(());
        }
        let term = self.term()?;
        if sort_of(&term) == Some(SmlSort::Expression) {
            self.bound.push(Item { name: Some(name.clone()), term: term.clone() });
        }
        self.names.insert(name, term);
        Ok(())
    }

    /// Reads `val name =`.
    fn binding_name(&mut self) -> Result<String, Diagnostic> {
        self.advance()?;
        let name = match &self.token {
            SmlToken::Word(word) if constructor(word).is_none() && !KEYWORDS.contains(&&**word) => {
                word.clone()
            }
            SmlToken::Symbol('_') => "_".to_string(),
            _ => return Err(self.unexpected(msg!("languages-sml-a-name"))),
        };
        self.advance()?;
        if self.skip('=')? { Ok(name) } else { Err(self.unexpected(Message::code("="))) }
    }

    /// A constructor with its argument, a negative number, or an atom.
    fn term(&mut self) -> Result<Term, Diagnostic> {
        let start = self.span;
        let applied = match &self.token {
            SmlToken::Word(word) => constructor(word).filter(|(_, _, takes)| !takes.is_empty()),
            _ => None,
        };
        let Some(applied) = applied else { return self.atom() };
        self.advance()?;
        let argument = self.atom()?;
        self.checker.apply(applied, argument, start.to(self.previous))
    }

    fn atom(&mut self) -> Result<Term, Diagnostic> {
        let span = self.span;
        let term = match &self.token {
            SmlToken::Symbol('(') => return self.enclosed('(', ')'),
            SmlToken::Symbol('[') => return self.enclosed('[', ']'),
            SmlToken::Symbol('~') => return self.negative(),
            SmlToken::Number(number) => Term::new(Kind::Int(number.clone()), span),
            SmlToken::Text(text) => Term::new(Kind::Name(Name::new(text)), span),
            SmlToken::Word(word) if !KEYWORDS.contains(&&**word) => self.named(word)?,
            SmlToken::Symbol('-') => {
                return Err(self
                    .unexpected(msg!("languages-sml-a-tree"))
                    .hint(msg!("languages-sml-minus-hint")));
            }
            SmlToken::Symbol('+' | '*' | '/' | '<' | '>' | '=' | '{') => {
                return Err(self
                    .unexpected(msg!("languages-sml-a-tree"))
                    .hint(msg!("languages-sml-unknown-hint")));
            }
            _ => return Err(self.unexpected(msg!("languages-sml-a-tree"))),
        };
        self.advance()?;
        Ok(term)
    }

    fn negative(&mut self) -> Result<Term, Diagnostic> {
        let start = self.span;
        self.advance()?;
        let is_number =
            matches!(self.token, SmlToken::Number(_) | SmlToken::Symbol('(') | SmlToken::Word(_));
        let operand = if is_number {
            self.atom()?
        } else {
            return Err(self.unexpected(msg!("languages-sml-integer")));
        };
        let span = start.to(self.previous);
        self.checker.check(&operand, SmlSort::Integer, "~", span)?;
        Ok(Term::new(Kind::Int(-operand.as_int().cloned().unwrap_or_default()), span))
    }

    fn named(&self, word: &str) -> Result<Term, Diagnostic> {
        match (constructor(word), self.names.get(word)) {
            (Some((_, _, [])), _) => Ok(node(word, Vec::new(), self.span)),
            (Some(_), _) => {
                let error = Diagnostic::error(
                    Code::SYNTAX,
                    msg!("languages-sml-bare-constructor", name = word),
                );
                Err(error
                    .at(self.span)
                    .hint(msg!("languages-sml-bare-constructor-hint", name = word)))
            }
            (None, Some(term)) => Ok(term.clone()),
            (None, None) => {
                let known = self
                    .names
                    .keys()
                    .map(String::as_str)
                    .chain(CONSTRUCTORS.iter().map(|&(name, ..)| name));
                let error =
                    Diagnostic::error(Code::UNBOUND, msg!("languages-sml-unknown", word = word));
                let error = error.at(self.span).suggest(word, known.chain(KEYWORDS));
                Err(if error.hints.is_empty() {
                    error.hint(msg!("languages-sml-unknown-hint"))
                } else {
                    error
                })
            }
        }
    }

    /// A list, a tuple, or one term in parentheses.
    fn enclosed(&mut self, opener: char, closer: char) -> Result<Term, Diagnostic> {
        let start = self.span;
        if self.depth == MAX_NESTING {
            return Err(Diagnostic::nested_too_deeply().at(start));
        }
        self.depth += 1;
        self.advance()?;
        let mut parts = Vec::new();
        while !(parts.is_empty() && opener == '[' && self.token == SmlToken::Symbol(closer)) {
            parts.push(deep(|| self.term())?);
            if !self.skip(',')? {
                break;
            }
        }
        if !self.skip(closer)? {
            return Err(self.not_closed(opener, closer, start));
        }
        self.depth -= 1;
        let span = start.to(self.previous);
        Ok(match opener {
            '[' => Term::list(parts).at(span),
            _ if parts.len() == 1 => parts.remove(0),
            _ => node("()", parts, span),
        })
    }

    fn not_closed(&self, opener: char, closer: char, start: Span) -> Diagnostic {
        let opener = opener.to_string();
        let closer = closer.to_string();
        if matches!(self.token, SmlToken::End | SmlToken::Symbol(';'))
            || KEYWORDS.iter().any(|word| self.is_word(word))
        {
            return unclosed(&opener, &closer, start);
        }
        let expected = Message::OneOf(vec![Message::code(","), Message::code(&closer)]);
        self.unexpected(expected).also(start, msg!("languages-sml-opened-here"))
    }

    fn unexpected(&self, expected: Message) -> Diagnostic {
        if self.token == SmlToken::End {
            let message = msg!("languages-sml-ends-early", expected = expected);
            return Diagnostic::error(Code::SYNTAX, message).at(self.previous);
        }
        let found: String = self.source.slice(self.span).chars().take(40).collect();
        let message = msg!("languages-sml-unexpected", expected = expected, found = found);
        Diagnostic::error(Code::SYNTAX, message).at(self.span)
    }
}
