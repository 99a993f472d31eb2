//! Reads entries that name a term, in a language whose programs can't: `let x = …` or `(define x …)`.

use crate::course::{Item, Naming};
use crate::run::Language;
use crate::source::{Code, Diagnostic, Source, Span};
use crate::syntax::{Class, Mode, SortId, Term};

/// The words that may come before `NAME =`.
const OPENERS: [&str; 4] = ["let", "def", "define", "val"];

/// The terms of an entry in order, each with any name that it is given. Nothing if none is named.
pub fn read(
    language: &Language,
    source: &Source,
    sort: SortId,
    naming: &dyn Naming,
) -> Option<Result<Vec<Item>, Diagnostic>> {
    let mut tokens = language.grammar().highlight(source, Mode::Program);
    tokens.retain(|(_, class)| *class != Class::Comment);
    let mut reader = NamingReader { language, source, sort, naming, tokens, at: 0 };

    let has_define = (0..reader.tokens.len()).any(|at| reader.is_define(at));
    let has_equation = (0..reader.tokens.len())
        .any(|at| reader.may_start_part(at) && reader.equation(at).is_some());
    // An extension may have a `let` or an `=` of its own.
    let names = has_define || (has_equation && language.parse(source).is_err());
    names.then(|| reader.items().map_err(|error| error.within(source)))
}

struct NamingReader<'a> {
    language: &'a Language,
    source: &'a Source,
    sort: SortId,
    naming: &'a dyn Naming,
    tokens: Vec<(Span, Class)>,
    at: usize,
}

impl NamingReader<'_> {
    fn items(&mut self) -> Result<Vec<Item>, Diagnostic> {
        let mut items = Vec::new();
        while self.at < self.tokens.len() {
            items.push(if self.is_define(self.at) {
                self.define()?
            } else if let Some((name, body)) = self.equation(self.at) {
                let name = self.text(name).to_string();
                self.at = body;
                Item { name: Some(name), term: self.lines()? }
            } else if self.naming.function().is_some() {
                Item { name: None, term: self.form()? }
            } else {
                Item { name: None, term: self.lines()? }
            });
            while self.text(self.at) == ";" {
                self.at += 1;
            }
        }
        Ok(items)
    }

    fn text(&self, at: usize) -> &str {
        self.tokens.get(at).map_or("", |(span, _)| self.source.slice(*span))
    }

    fn is_name(&self, at: usize) -> bool {
        matches!(self.tokens.get(at), Some((_, Class::Name)))
    }

    /// A token's place. Past the last it has no width, which says that the entry is unfinished.
    fn span(&self, at: usize) -> Span {
        let end = self.source.all().end;
        self.tokens.get(at).map_or(Span { start: end, end }, |(span, _)| *span)
    }

    fn is_define(&self, at: usize) -> bool {
        self.naming.function().is_some()
            && self.text(at) == "("
            && self.text(at + 1) == "define"
            && self.is_name(at + 1)
    }

    /// Where the name and the term are, if `let NAME =` or the like starts here.
    fn equation(&self, at: usize) -> Option<(usize, usize)> {
        let name = at + usize::from(OPENERS.contains(&self.text(at)) && self.is_name(at + 1));
        let term = match (self.text(name + 1), self.text(name + 2)) {
            ("=" | "≡" | "≝", _) => name + 2,
            (":", "=") => name + 3,
            _ => return None,
        };
        self.is_name(name).then_some((name, term))
    }

    /// Whether a token is first, follows a `;`, or starts a line with no indentation.
    fn may_start_part(&self, at: usize) -> bool {
        at == 0
            || self.text(at - 1) == ";"
            || self.source.text()[..self.span(at).start as usize].ends_with('\n')
    }

    /// `(define NAME TERM)` or `(define (NAME PARAMETER…) TERM)`.
    fn define(&mut self) -> Result<Item, Diagnostic> {
        let start = self.span(self.at).start;
        self.at += 2;
        let has_parameters = self.text(self.at) == "(";
        self.at += usize::from(has_parameters);
        let name = self.name()?;

        let mut parameters = Vec::new();
        while has_parameters && (parameters.is_empty() || self.text(self.at) != ")") {
            let span = self.span(self.at);
            parameters.push(Term::name(&self.name()?).at(span));
        }
        self.at += usize::from(has_parameters);

        if ["", ")"].contains(&self.text(self.at)) {
            return Err(self.bad_define());
        }
        let body = self.form()?;
        if self.text(self.at) != ")" {
            return Err(self.bad_define());
        }
        let whole = Span { start, end: self.span(self.at).end };
        self.at += 1;

        let term = match self.naming.function() {
            Some(function) if has_parameters => function(parameters, body).at(whole),
            _ => body,
        };
        Ok(Item { name: Some(name), term })
    }

    fn name(&mut self) -> Result<String, Diagnostic> {
        match self.tokens.get(self.at) {
            Some((_, Class::Name)) => self.at += 1,
            Some((span, Class::Keyword)) => {
                let message = msg!("repl-keyword-as-name", name = self.text(self.at));
                return Err(Diagnostic::error(Code::SYNTAX, message).at(*span));
            }
            _ => return Err(self.bad_define()),
        }
        Ok(self.text(self.at - 1).to_string())
    }

    fn bad_define(&self) -> Diagnostic {
        Diagnostic::error(Code::SYNTAX, msg!("repl-bad-define"))
            .at(self.span(self.at))
            .hint(msg!("repl-bad-define-hint"))
    }

    /// The positions, from here on, before which every bracket is closed.
    fn balanced_ends(&self) -> impl Iterator<Item = usize> {
        let mut depth = 0;
        (self.at + 1..self.tokens.len()).filter(move |&end| {
            match self.text(end - 1) {
                "(" | "[" => depth += 1,
                ")" | "]" => depth -= 1,
                _ => {}
            }
            depth <= 0
        })
    }

    /// One token, or all that is in one pair of brackets.
    fn form(&mut self) -> Result<Term, Diagnostic> {
        let end = self.balanced_ends().next().unwrap_or(self.tokens.len());
        let term = self.term_until(end);
        self.at = end;
        term
    }

    /// A term that goes on until it is whole and another part may start.
    fn lines(&mut self) -> Result<Term, Diagnostic> {
        if self.at == self.tokens.len() {
            let error = Diagnostic::error(Code::SYNTAX, msg!("repl-name-needs-term"));
            return Err(error.at(self.span(self.at)));
        }
        let ends = self
            .balanced_ends()
            .filter(|&end| self.text(end) == ";" || self.may_start_part(end))
            .chain([self.tokens.len()]);
        let is_cut_short = |read: &Result<Term, Diagnostic>| {
            read.as_ref().is_err_and(|error| error.span.range().is_empty())
        };
        let (end, term) = ends
            .map(|end| (end, self.term_until(end)))
            .find(|(end, read)| *end == self.tokens.len() || !is_cut_short(read))
            .expect("the last end is always taken");
        self.at = end;
        term
    }

    fn term_until(&self, end: usize) -> Result<Term, Diagnostic> {
        let span = Span { start: self.span(self.at).start, end: self.span(end - 1).end };
        self.language.grammar().parse_part(self.source, span, Mode::Program, self.sort, &())
    }
}
