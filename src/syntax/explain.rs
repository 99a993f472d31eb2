//! Says why a text was rejected: what was expected, what is unclosed, and which small repair would do.

use super::chart::{Chart, Recognition};
use super::forest::encloses;
use super::lexer::Token;
use super::lexicon::kind;
use super::table::{Action, Next};
use super::typography::{ascii, plain_word, replacement};
use super::{Grammar, Mistake, Mode};
use crate::source::characters::{describe, hidden_difference};
use crate::source::{Code, Diagnostic, Message, Source, Span, nearest};

/// How many tokens before the error a mistake is looked for.
const REACH: usize = 16;

/// What people put between the thousands of a number, besides the point that may be a decimal one.
const DIGIT_SEPARATORS: [char; 6] = ['_', ',', '\'', '’', ' ', '\u{2009}'];

/// The closer of a bracket's pair, and whether the bracket opens.
pub fn bracket(spelling: &str) -> Option<(&'static str, bool)> {
    Some(match spelling {
        "(" => (")", true),
        ")" => (")", false),
        "[" => ("]", true),
        "]" => ("]", false),
        "{" => ("}", true),
        "}" => ("}", false),
        "⟨" => ("⟩", true),
        "⟩" => ("⟩", false),
        _ => return None,
    })
}

pub fn explain(grammar: &Grammar, source: &Source, chart: &mut Chart, at: usize) -> Diagnostic {
    chart.fill(at, false);
    let mut failure = Rejection { grammar, source, chart, at };
    if let Some(span) = failure.grouped_digits() {
        let written = failure.excerpt(span);
        let digits = written.replace(DIGIT_SEPARATORS, "");
        return Diagnostic::error(Code::SYNTAX, msg!("syntax-grouped-digits")).at(span).hint(msg!(
            "syntax-write-instead",
            meant = digits,
            written = written
        ));
    }
    if let Some(span) = failure.decimal() {
        return Diagnostic::error(
            Code::SYNTAX,
            msg!("syntax-decimal", number = failure.excerpt(span)),
        )
        .at(span)
        .hint(msg!("syntax-decimal-hint"));
    }
    let error =
        failure.unclosed().or_else(|| failure.wrong_sort()).unwrap_or_else(|| failure.unexpected());
    if failure.chart.table.lexicon.mode == Mode::Rule { error } else { failure.advise(error) }
}

struct Rejection<'a, 'c> {
    grammar: &'a Grammar,
    source: &'a Source,
    chart: &'a mut Chart<'c>,
    /// The token that was rejected.
    at: usize,
}

impl<'a, 'c> Rejection<'a, 'c> {
    fn token(&self) -> &Token {
        &self.chart.tokens[self.at]
    }

    fn spelling(&self, at: usize) -> &'a str {
        self.source.slice(self.chart.tokens[at].span)
    }

    fn excerpt(&self, span: Span) -> String {
        let text = self.source.slice(span);
        text.char_indices()
            .nth(40)
            .map_or(text.to_string(), |(cut, _)| format!("{}…", &text[..cut]))
    }

    /// The span of a number such as `2_500` or `1,000`, if it was rejected at its first separator.
    fn grouped_digits(&self) -> Option<Span> {
        let first = &self.chart.tokens[self.at.checked_sub(1)?];
        let line = self.source.slice(first.span.to(self.chart.tokens.last()?.span));
        let mut rest =
            line.get(first.span.range().len()..).filter(|_| first.kind == kind::NUMBER)?;
        while let Some(group) = rest.strip_prefix(DIGIT_SEPARATORS) {
            let after = group.trim_start_matches(|c: char| c.is_ascii_digit());
            match group.len() - after.len() {
                3 => rest = after,
                1.. if rest.starts_with('_') => rest = after,
                _ => break,
            }
        }

        let end = first.span.start + (line.len() - rest.len()) as u32;
        (end > first.span.end).then_some(Span { end, ..first.span })
    }

    /// The span of a number with a decimal point or comma, if that is what was rejected.
    fn decimal(&self) -> Option<Span> {
        let tokens = &self.chart.tokens;
        (self.at.saturating_sub(2)..self.at).find_map(|first| {
            let [whole, point, fraction] = tokens.get(first..first + 3)? else { return None };
            let touching =
                whole.span.end == point.span.start && point.span.end == fraction.span.start;
            let numbers = whole.kind == kind::NUMBER && fraction.kind == kind::NUMBER;
            let mark = self.spelling(first + 1);
            (touching && numbers && (mark == "." || (mark == "," && point.kind == kind::UNKNOWN)))
                .then(|| whole.span.to(fraction.span))
        })
    }

    /// The unfinished items before the error. Fallbacks count only if nothing else could go on.
    fn awaiting(&self) -> Vec<u32> {
        let table = self.chart.table;
        let is_fallback = |item: &u32| {
            table.rules[table.dots[self.chart.items[*item as usize].dot as usize].rule]
                .is_fallback()
        };
        let unfinished = self.chart.set(self.at).filter(|&item| self.chart.next(item).is_some());
        let (fallbacks, own): (Vec<u32>, Vec<u32>) = unfinished.partition(is_fallback);
        if own.is_empty() && self.chart.whole().is_none() { fallbacks } else { own }
    }

    /// What could have come instead, in a few words.
    fn expected(&self) -> Message {
        let table = self.chart.table;
        let mut terms = Vec::new();
        let mut tokens = Vec::new();
        let mut operators = Vec::new();
        for item in self.awaiting() {
            let dot = &table.dots[self.chart.items[item as usize].dot as usize];
            let continues = dot.at == 1 && matches!(table.rules[dot.rule].right[0], Next::Slot(_));
            let (group, words) = match self.chart.next(item) {
                Some(&Next::Slot(slot)) => {
                    let sort = table.slots[slot].slot.sort;
                    (
                        &mut terms,
                        self.grammar.sorts[*table.elements.get(&sort).unwrap_or(&sort)]
                            .description
                            .clone(),
                    )
                }
                Some(&Next::Token(_, kind)) => {
                    let spelling = table.lexicon.spelling(kind);
                    let operator = continues && !matches!(spelling, ";" | "," | "|");
                    (if operator { &mut operators } else { &mut tokens }, Message::code(spelling))
                }
                _ => continue,
            };
            if !group.contains(&words) {
                group.push(words);
            }
        }
        if tokens.len() > 5 && !terms.is_empty() {
            tokens = vec![msg!("syntax-a-keyword")];
        }
        if operators.len() > 2 {
            operators = vec![msg!("syntax-an-operator")];
        }
        let end = self.chart.whole().map(|_| msg!("syntax-the-end"));
        let mut all: Vec<Message> = Vec::new();
        for words in
            tokens.into_iter().take(6).chain(terms.into_iter().take(4)).chain(operators).chain(end)
        {
            all.extend((!all.contains(&words)).then_some(words));
        }
        Message::OneOf(all)
    }

    fn unexpected(&self) -> Diagnostic {
        let token = self.token();
        let text = self.spelling(self.at);
        let error = |message| Diagnostic::error(Code::SYNTAX, message).at(token.span);
        let first = text.chars().next().unwrap_or(' ');
        match token.kind {
            kind::END => error(msg!("syntax-ends-early", expected = self.expected())),
            kind::UNKNOWN if first.is_alphabetic() => {
                let sorts = self.grammar.sorts.iter().map(|sort| &sort.metavariables);
                let subsets = self.grammar.subsets.iter().map(|subset| &subset.metavariables);
                let known: Vec<&str> = sorts.chain(subsets).flatten().map(String::as_str).collect();
                error(msg!("syntax-unknown-word", word = self.excerpt(token.span)))
                    .suggest(text, self.chart.table.lexicon.keywords())
                    .hint(msg!("syntax-unknown-word-hint", known = known.join(" ")))
            }
            kind::UNKNOWN => {
                let error = error(msg!("syntax-character", character = describe(first)))
                    .labelled(msg!("syntax-expected-here", expected = self.expected()));
                self.instead_of(first).into_iter().fold(error, Diagnostic::hint)
            }
            _ => {
                let found = self.excerpt(token.span);
                let error =
                    error(msg!("syntax-unexpected", expected = self.expected(), found = found));
                let stray =
                    bracket(text).is_some_and(|(_, opens)| !opens) && self.open_bracket().is_none();
                if stray { error.labelled(msg!("syntax-stray-closer")) } else { error }
            }
        }
    }

    /// What to write for a typographic character that the language does not read.
    fn instead_of(&self, c: char) -> Option<Message> {
        if c == '`' {
            return Some(msg!("syntax-backticks"));
        }

        let ascii = replacement(c)?;
        let meant = match self.grammar.mistakes.iter().find(|mistake| mistake.written == ascii) {
            Some(Mistake { meant: Some(meant), .. }) => meant,
            Some(mistake) => return mistake.hint.clone(),
            None => self.chart.table.lexicon.kind_of(ascii).map(|_| ascii)?,
        };
        Some(msg!("syntax-write-instead", meant = meant, written = c.to_string()))
    }

    /// A whole term that could only be the start of one of another sort, as `1 < 2` is in `x := 1 < 2`.
    fn wrong_sort(&self) -> Option<Diagnostic> {
        let table = self.chart.table;
        let sorts = &self.grammar.sorts;
        let mut widest: Option<(u32, usize, usize)> = None;
        for item in self.awaiting() {
            let item = self.chart.items[item as usize];
            let dot = &table.dots[item.dot as usize];
            let (1, Next::Slot(first)) = (dot.at, &table.rules[dot.rule].right[0]) else {
                return None;
            };
            let found = table.slots[*first].slot.sort;
            let wanted = table.rules[dot.rule].sort;
            let is_term = |sort: usize| {
                sort > Grammar::NUMBERS
                    && sorts.get(sort).is_some_and(|sort| !sort.metavariables.is_empty())
            };
            if found != wanted
                && is_term(found)
                && is_term(wanted)
                && widest.is_none_or(|(origin, ..)| item.origin < origin)
            {
                widest = Some((item.origin, found, wanted));
            }
        }
        let (origin, found, wanted) = widest
            .filter(|_| self.chart.whole().is_none() && self.token().kind != kind::UNKNOWN)?;
        let term = self.chart.tokens[origin as usize].span.to(self.chart.tokens[self.at - 1].span);
        let found = sorts[found].description.clone();
        let wanted = sorts[wanted].description.clone();
        let error = Diagnostic::error(
            Code::SYNTAX,
            msg!("syntax-wrong-sort", expected = wanted, found = found.clone()),
        );
        Some(error.at(self.token().span).also(term, msg!("syntax-this-is", what = found)))
    }

    /// The innermost bracket that is open before the error, with its closer.
    fn open_bracket(&self) -> Option<(usize, &'static str)> {
        self.open_brackets().pop()
    }

    fn open_brackets(&self) -> Vec<(usize, &'static str)> {
        let mut open = Vec::new();
        for (at, token) in self.chart.tokens[..self.at].iter().enumerate() {
            match bracket(self.chart.table.lexicon.spelling(token.kind)) {
                Some((closer, true)) => open.push((at, closer)),
                Some((closer, false)) => _ = open.pop_if(|(_, awaited)| *awaited == closer),
                None => {}
            }
        }
        open
    }

    /// The innermost open block, such as `let … end`, with its closing keyword.
    fn open_block(&self) -> Option<(usize, &'c str)> {
        let table = self.chart.table;
        let blocks =
            self.chart.set(self.at).filter(|&item| self.chart.next(item).is_some()).filter_map(
                |item| {
                    let item = self.chart.items[item as usize];
                    let rule = &table.rules[table.dots[item.dot as usize].rule];
                    let (Action::Build { production, .. }, Some(&Next::Token(_, closer))) =
                        (&rule.action, rule.right.last())
                    else {
                        return None;
                    };
                    let closer = table.lexicon.spelling(closer);
                    let must_close =
                        !self.grammar.productions[*production].symbols.last()?.is_optional();
                    (encloses(rule) && must_close && bracket(closer).is_none())
                        .then_some((item.origin as usize, closer))
                },
            );
        // A judgement may be allowed to leave its blocks open.
        blocks.max().filter(|_| table.lexicon.mode == Mode::Program)
    }

    /// How many more openers than closers of a kind the whole text has.
    fn surplus(&self, closer: &str) -> isize {
        let brackets = self
            .chart
            .tokens
            .iter()
            .filter_map(|token| bracket(self.chart.table.lexicon.spelling(token.kind)));
        brackets
            .filter(|(kind, _)| *kind == closer)
            .map(|(_, opens)| if opens { 1 } else { -1 })
            .sum()
    }

    fn unclosed(&mut self) -> Option<Diagnostic> {
        let (opener, closer) = self.open_bracket().max(self.open_block())?;
        let is_other_closer =
            bracket(self.spelling(self.at)).is_some_and(|(found, opens)| !opens && found != closer);
        let is_unclosed = self.token().kind == kind::END
            || is_other_closer
            || match bracket(closer) {
                Some(_) => self.surplus(closer) > 0 && self.mended_by_inserting(closer, 2),
                None => self.mended_by_inserting(closer, REACH),
            };
        is_unclosed.then(|| {
            Diagnostic::error(Code::SYNTAX, msg!("syntax-unclosed", opener = self.spelling(opener)))
                .at(self.token().span)
                .labelled(msg!("syntax-expected-here", expected = self.expected()))
                .also(self.chart.tokens[opener].span, msg!("syntax-opened-here"))
                .hint(msg!("syntax-close-it", closer = closer))
        })
    }

    /// Whether a token put before the error lets the parser read `further` tokens on. The chart is left as it was.
    fn mended_by_inserting(&mut self, spelling: &str, further: usize) -> bool {
        let Some(kind) = self.chart.table.lexicon.kind_of(spelling) else { return false };
        self.chart.tokens.insert(self.at, Token { kind, span: Span::NONE, term: None });
        let mended = self.gets_past(self.at, self.at + 1 + further);
        self.chart.tokens.remove(self.at);
        self.chart.fill(self.at, false);
        mended
    }

    /// Adds a hint, if a small change lets the parser get past the error or the definition knows the mistake.
    fn advise(&mut self, error: Diagnostic) -> Diagnostic {
        let insertion = self.missing_part().filter(|_| error.hints.is_empty());
        for at in (self.at.saturating_sub(REACH)..=self.at).rev() {
            if let Some(hint) = self.replacement_at(at) {
                let here = (at != self.at).then(|| self.chart.tokens[at].span);
                let error = here
                    .into_iter()
                    .fold(error, |error, span| error.also(span, msg!("syntax-slip-here")));
                return error.hint(hint);
            }
        }
        let known = [Some(self.at), self.at.checked_sub(1)].into_iter().flatten().find_map(|at| {
            let counts = at == self.at || self.chart.tokens[at].kind == kind::NAME;
            let mut mistakes =
                self.grammar.mistakes.iter().filter(|mistake| mistake.meant.is_none() && counts);
            mistakes.find(|mistake| mistake.written == self.spelling(at))?.hint.clone()
        });
        let form = self.about_open_form().filter(|_| error.hints.is_empty());
        known.or(form).or(insertion).into_iter().fold(error, Diagnostic::hint)
    }

    /// The definition's hint for a keyword such as `letrec`, if the error is in the head of its form.
    fn about_open_form(&self) -> Option<Message> {
        let lexicon = &self.chart.table.lexicon;
        self.open_brackets().into_iter().rev().take(2).find_map(|(opener, _)| {
            let keyword = lexicon.spelling(self.chart.tokens[opener + 1].kind);
            let is_about =
                |mistake: &&Mistake| mistake.meant.is_none() && mistake.written == keyword;
            let mistake = self.grammar.mistakes.iter().find(is_about)?;
            mistake.hint.clone().filter(|_| lexicon.is_keyword_shaped(keyword))
        })
    }

    /// A hint for a block that has no braces, as in `else if`, or that lacks the first.
    fn missing_braces(&mut self) -> Option<Message> {
        let before = self.chart.tokens[self.at.checked_sub(1)?].kind;
        if self.token().kind == kind::END || !self.mended_by_inserting("{", 2) {
            return None;
        }

        let first = self.excerpt(self.token().span);
        let lexicon = &self.chart.table.lexicon;
        let keyword = lexicon.spelling(before);
        Some(if self.surplus("}") < 0 {
            msg!("syntax-insert", token = "{", before = first)
        } else if lexicon.is_keyword_shaped(keyword) {
            msg!("syntax-braces", shape = format!("{keyword} {{ {first} … }}"))
        } else {
            msg!("syntax-braces", shape = format!("{{ {first} … }}"))
        })
    }

    /// A hint about a separator or braces that are missing, or about a list that is too short.
    fn missing_part(&mut self) -> Option<Message> {
        if let Some(mark) = [";", ","].into_iter().find(|mark| self.mended_by_inserting(mark, 2)) {
            return Some(msg!(
                "syntax-insert",
                token = mark,
                before = self.excerpt(self.token().span)
            ));
        }
        if let Some(hint) = self.missing_braces() {
            return Some(hint);
        }
        let table = self.chart.table;
        let needs_second = |item: u32| {
            let rule = &table.rules[table.dots[self.chart.items[item as usize].dot as usize].rule];
            matches!(rule.action, Action::List { extends: false })
                && self.chart.next(item).is_some()
        };
        self.chart.set(self.at).any(needs_second).then(|| msg!("syntax-needs-two"))
    }

    fn replacement_at(&mut self, at: usize) -> Option<Message> {
        let lexicon = &self.chart.table.lexicon;
        let written = self.spelling(at);
        let instead = |meant: &str| msg!("syntax-write-instead", meant = meant, written = written);
        let mut repairs: Vec<(Option<usize>, Message)> = Vec::new();
        for mistake in self.grammar.mistakes.iter().filter(|mistake| mistake.written == written) {
            if let Some(meant) = &mistake.meant {
                repairs.push((
                    lexicon.kind_of(meant),
                    mistake.hint.clone().unwrap_or_else(|| instead(meant)),
                ));
            }
        }
        if self.chart.tokens[at].kind == kind::NAME {
            let word = plain_word(written);
            let alike = lexicon.keywords().find_map(|keyword| {
                let spelled_out = (ascii(&word) == keyword).then(|| instead(keyword));
                Some((keyword, spelled_out.or_else(|| hidden_difference(&word, keyword))?))
            });
            let near = || {
                let keyword = nearest(&word, lexicon.keywords())?;
                Some((keyword, msg!("did-you-mean", name = keyword)))
            };
            repairs.extend(
                alike.or_else(near).map(|(keyword, hint)| (lexicon.kind_of(keyword), hint)),
            );
        } else if lexicon.is_keyword_shaped(written) && self.is_used_as_name(at) {
            repairs.push((Some(kind::NAME), msg!("syntax-reserved", word = written)));
        }
        repairs.into_iter().find_map(|(kind, hint)| {
            let original = std::mem::replace(&mut self.chart.tokens[at].kind, kind?);
            let mended = self.gets_past(at, self.at + 3);
            self.chart.tokens[at].kind = original;
            mended.then_some(hint)
        })
    }

    /// Whether a keyword is being assigned, or is the error itself and not just a misplaced `then` or `end`.
    fn is_used_as_name(&self, at: usize) -> bool {
        let kind = self.chart.tokens[at].kind;
        let mut pairs = self.chart.table.rules.iter().flat_map(|rule| rule.right.windows(2));
        let follows_terms = pairs.any(
            |pair| matches!(pair, [Next::Slot(_), Next::Token(kinds, _)] if kinds.contains(kind)),
        );
        let has_own_hint =
            self.grammar.mistakes.iter().any(|mistake| mistake.written == self.spelling(at));
        let in_program = self.chart.table.lexicon.mode == Mode::Program;
        (at + 1 >= self.at && matches!(self.spelling(at + 1), "=" | ":="))
            || (at == self.at && in_program && !follows_terms && !has_own_hint)
    }

    /// Whether the tokens, changed from `from` on, are read up to `until` or to their end.
    fn gets_past(&mut self, from: usize, until: usize) -> bool {
        match self.chart.run(from, until) {
            Recognition::Accepted(_) => true,
            Recognition::Rejected(at) => at >= until,
            Recognition::Exhausted(_) => false,
        }
    }
}
