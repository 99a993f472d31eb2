//! From a term to text, by the grammar that would read it back.

use std::fmt;

use dashu_int::IBig;

use super::map_syntax::{EMPTY, SYMBOL, WITH};
use super::range::RANGE;
use super::table::Table;
use super::tree::quote;
use super::{
    EACH, Grammar, Kind, Map, Mode, Part, Production, Slot, SortId, SortKind, Spellings, Symbol,
    Template, Term, ascii, level,
};
use crate::source::{Span, deep};

/// How many levels of a term may add no text. A term deeper than this past the limit is sure to be cut.
const SILENT_LEVELS: usize = 200;

/// What a piece of printed text is, for highlighting and typesetting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Keyword,
    Symbol,
    Name,
    Number,
    /// A metavariable, a symbolic state or a hole.
    Meta,
    /// A name that [`Printer::abbreviate`] gave.
    Abbreviation,
    /// `error` and its code.
    Error,
    /// Only in highlighted source.
    Comment,
}

/// One token of printed text.
#[derive(Clone, Debug, PartialEq)]
pub struct Piece {
    pub text: String,
    pub class: Class,
    /// A space goes before it.
    pub space: bool,
    /// How deep in the term that space is. Shallow spaces are the best places to break a line.
    pub depth: usize,
    /// It is part of [`Printer::mark`].
    pub marked: bool,
}

/// A term as tokens. Its `Display` is the plain text.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Printed {
    pub pieces: Vec<Piece>,
    /// The limit was reached, and `…` stands for what is left out.
    pub cut: bool,
}

impl Printed {
    /// Adds a piece after a space.
    pub fn push(&mut self, text: &str, class: Class) {
        let space = !self.pieces.is_empty();
        self.pieces.push(Piece { text: text.to_string(), class, space, depth: 0, marked: false });
    }
}

impl fmt::Display for Printed {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.pieces
            .iter()
            .try_for_each(|piece| write!(f, "{}{}", if piece.space { " " } else { "" }, piece.text))
    }
}

/// How to print. Start from [`Grammar::printer`].
#[derive(Clone, Copy)]
pub struct Printer<'a> {
    pub grammar: &'a Grammar,
    /// Printing stops after about this many bytes, since a small term can have a huge text.
    pub limit: usize,
    pub ascii: bool,
    /// Names go in quotes, as in a rule.
    pub quote_names: bool,
    /// The subterm to mark, found by identity.
    pub mark: Option<&'a Term>,
    /// Asked about each subterm and its sort, outermost first: a name to print in its place.
    pub abbreviate: Option<&'a Abbreviate<'a>>,
    /// Terms that are listed here are printed as they were written.
    pub spellings: Option<&'a Spellings>,
}

pub type Abbreviate<'a> = dyn Fn(&Term, SortId) -> Option<String> + 'a;

impl Grammar {
    pub fn printer(&self, limit: usize) -> Printer<'_> {
        Printer {
            grammar: self,
            limit,
            ascii: false,
            quote_names: false,
            mark: None,
            abbreviate: None,
            spellings: None,
        }
    }

    /// A term in concrete syntax with only the parentheses that it needs, cut with `…` after about `limit` bytes.
    pub fn print(&self, term: &Term, limit: usize) -> String {
        self.printer(limit).print(term, self.start).to_string()
    }

    /// The production that prints `term` as a `sort`, and the children to print.
    fn notation<'t>(
        &self,
        term: &'t Term,
        sort: SortId,
        known_to_fit: bool,
    ) -> Option<(usize, Vec<&'t Term>)> {
        let mut shaped = self.printable(sort).iter().filter_map(|&at| {
            let production = &self.productions[at];
            if production
                .constructor()
                .is_some_and(|name| !matches!(term.kind(), Kind::Node(found, _) if found == name))
            {
                return None;
            }
            Some((at, production.take_apart(term)?))
        });
        let mut candidate = shaped.next()?;
        loop {
            let next = shaped.next();
            // Checking the rest of a long list again at each element would take quadratic time.
            if (known_to_fit && next.is_none())
                || self.children_fit(&self.productions[candidate.0], &candidate.1)
            {
                return Some(candidate);
            }
            candidate = next?;
        }
    }

    /// The production with this sketch that suits `term` best, and the children to print.
    fn sketched<'t>(
        &self,
        term: &'t Term,
        sort: SortId,
        sketch: &str,
    ) -> Option<(usize, Vec<&'t Term>)> {
        let all = self.productions.iter().enumerate().filter(|(_, own)| own.cost > 0);
        let shaped = all.filter_map(|(at, own)| Some((at, own.take_apart(term)?)));
        shaped.filter(|(at, _)| self.productions[*at].sketch() == sketch).min_by_key(|(at, children)| {
            let production = &self.productions[*at];
            let is_misfit = |(symbol, child): &(&Symbol, &&Term)| {
                matches!(symbol.part, Part::Child(slot) if !self.fits(child, slot.sort))
            };
            (production.sort != sort, production.children().zip(children).filter(is_misfit).count())
        })
    }

    fn children_fit(&self, production: &Production, children: &[&Term]) -> bool {
        let is_identity = matches!(production.template, Template::Child(_));
        production.children().zip(children).all(|(symbol, child)| match symbol.part {
            Part::Name | Part::Text => child.as_name().is_some(),
            Part::Number => child.as_int().is_some(),
            Part::List { at_least, .. } => {
                let is_sequence = |item: &Term| {
                    item.constructor() == EACH
                        || item.as_meta().is_some_and(|name| name.ends_with("..."))
                };
                child.is_list()
                    && (child.items().take(at_least).count() == at_least
                        || child.items().any(is_sequence))
            }
            Part::Child(slot) if is_identity || self.sorts[slot.sort].kind == SortKind::Helper => {
                self.fits(child, slot.sort)
            }
            _ => true,
        })
    }

    /// Whether a slot is as tight as the second of two terms of its sort that stand side by side.
    fn is_argument(&self, slot: Slot) -> bool {
        let applies = |own: &Production| match &own.symbols[..] {
            [function, argument] if own.sort == slot.sort && function.is_child() => {
                argument.slot().is_some_and(|it| it.sort == slot.sort && it.level <= slot.level)
            }
            _ => false,
        };
        slot.level > 0 && self.productions.iter().any(applies)
    }

    /// Whether a term can be written as one of a sort.
    pub fn fits(&self, term: &Term, sort: SortId) -> bool {
        match term.kind() {
            Kind::Meta(name) if self.metavariable(name).is_none_or(|(own, _)| own == sort) => true,
            Kind::Map(_) if matches!(self.sorts[sort].kind, SortKind::Map { .. }) => true,
            Kind::Map(map) if map.is_empty() && map.base().is_some() => {
                self.notation(&bare(map), sort, false).is_some()
            }
            _ => {
                let fits = || deep(|| self.notation(term, sort, false)).is_some();
                term.remember(*self.asker.get_or_init(Term::new_asker), sort, fits)
            }
        }
    }
}

impl Printer<'_> {
    /// Prints a term as one of `sort`, or of whatever sort has its constructor if that one doesn't.
    pub fn print(&self, term: &Term, sort: SortId) -> Printed {
        let table = self.grammar.table(Mode::Judgement);
        let mut writer = Writer {
            printer: self,
            table,
            out: Printed::default(),
            bytes: 0,
            gap: None,
            depth: 0,
            marking: false,
            may_vanish: false,
            in_argument: false,
        };
        if writer.term(term, Slot { sort, level: 0 }, Follower::Nothing, false).is_none() {
            writer.piece("…", Class::Symbol);
            writer.out.cut = true;
        }
        writer.out
    }
}

/// A map as it is written without its entries.
fn bare(map: &Map) -> Term {
    match map.base() {
        Some(name) => Term::node(SYMBOL, [Term::new(Kind::Meta(name.clone()), Span::NONE)]),
        None => Term::node(EMPTY, []),
    }
}

/// What comes right after a term, which an open production might take in.
#[derive(Clone, Copy)]
enum Follower<'a> {
    Nothing,
    Token(&'a str),
    Term(Slot),
}

impl<'a> Follower<'a> {
    fn of(symbol: &'a Symbol) -> Follower<'a> {
        symbol.slot().map_or(Follower::Token(&symbol.text), Follower::Term)
    }
}

/// Its methods give nothing once the limit is passed.
struct Writer<'a> {
    printer: &'a Printer<'a>,
    table: &'a Table,
    out: Printed,
    bytes: usize,
    /// The depth of the space that is owed before the next piece.
    gap: Option<usize>,
    depth: usize,
    marking: bool,
    /// The term being printed may be written as nothing.
    may_vanish: bool,
    /// In a `verbatim` language, the term being printed is an argument, which has no sign.
    in_argument: bool,
}

impl<'a> Writer<'a> {
    fn piece(&mut self, text: &str, class: Class) -> Option<()> {
        let text =
            if self.printer.ascii && class != Class::Name { ascii(text) } else { text.to_string() };
        let previous = self.out.pieces.last();
        let space = previous.is_some_and(|last| {
            self.gap.is_some() || self.table.lexicon.would_merge(&last.text, &text)
        });
        self.bytes += text.len() + usize::from(space);
        let depth = self.gap.take().unwrap_or(self.depth);
        self.out.pieces.push(Piece { text, class, space, depth, marked: self.marking });
        (self.bytes <= self.printer.limit).then_some(())
    }

    fn token(&mut self, text: &str) -> Option<()> {
        self.piece(text, Class::of_token(text))
    }

    fn space(&mut self, glued: bool) {
        self.gap = (!glued).then_some(self.depth);
    }

    fn term(
        &mut self,
        term: &Term,
        slot: Slot,
        follower: Follower,
        known_to_fit: bool,
    ) -> Option<()> {
        let outer = self.marking;
        self.marking |= self.printer.mark.is_some_and(|mark| mark.is(term));
        self.depth += 1;
        let done =
            match (self.printer.abbreviate.and_then(|name| name(term, slot.sort)), term.kind()) {
                (Some(name), _) => self.piece(&name, Class::Abbreviation),
                (_, Kind::Meta(name)) => self.piece(name, Class::Meta),
                // A long chain that groups to the left would be walked to its end before its first piece counted.
                _ if self.depth.saturating_sub(SILENT_LEVELS) > self.printer.limit => {
                    self.out.cut = true;
                    self.piece("…", Class::Symbol)
                }
                _ => deep(|| self.compound(term, slot, follower, known_to_fit)),
            };
        self.depth -= 1;
        self.marking = outer;
        done
    }

    fn map(&mut self, map: &Map, slot: Slot) -> Option<()> {
        let base = bare(map);
        let entry = |(key, value): (&Term, &Term)| Term::node("()", [key.clone(), value.clone()]);
        let shown =
            map.entries().into_iter().take(self.printer.limit).map(entry).collect::<Vec<_>>();
        let written =
            if map.is_empty() { base } else { Term::node(WITH, [base, Term::list(shown)]) };
        self.compound(&written, slot, Follower::Nothing, false)
    }

    fn compound(
        &mut self,
        term: &Term,
        slot: Slot,
        follower: Follower,
        known_to_fit: bool,
    ) -> Option<()> {
        let grammar = self.printer.grammar;
        if let Kind::Map(map) = term.kind() {
            return self.map(map, slot);
        }
        let spelling = self.spelling(term);
        if let (EACH, [premise]) = term.parts() {
            self.words(spelling.unwrap_or("for each i"))?;
            self.space(false);
            return self.term(premise, slot, follower, false);
        }

        let anywhere =
            || (0..grammar.sorts.len()).find_map(|sort| grammar.notation(term, sort, false));
        let Some((at, children)) = spelling
            .and_then(|sketch| grammar.sketched(term, slot.sort, sketch))
            .or_else(|| grammar.notation(term, slot.sort, known_to_fit))
            .or_else(anywhere)
        else {
            return self.piece(&grammar.tree(term, self.printer.limit), Class::Name);
        };
        let production = self.visible(&grammar.productions[at]);
        if slot.sort != Grammar::NUMBERS {
            self.in_argument = grammar.lexical.is_verbatim && grammar.is_argument(slot);
        }
        let takes_follower = match follower {
            Follower::Nothing => false,
            Follower::Token(token) => self.table.takes_token(at, token),
            Follower::Term(slot) => self.table.takes_slot(at, slot),
        };
        if production.level >= slot.level && !takes_follower {
            return self.symbols(production, &children, slot, follower);
        }
        match grammar.productions.iter().find(|group| group.groups && group.sort == production.sort)
        {
            Some(group) => self.grouped(&group.symbols, |writer| {
                writer.symbols(production, &children, slot, Follower::Nothing)
            }),
            None => self.symbols(production, &children, slot, follower),
        }
    }

    fn spelling(&self, term: &Term) -> Option<&'a str> {
        self.printer.spellings?.of(term)
    }

    /// A piece for each word of a text about an index.
    fn words(&mut self, text: &str) -> Option<()> {
        let text = if self.printer.ascii { text.replace('∈', " in ") } else { text.to_string() };
        text.split_whitespace().enumerate().try_for_each(|(at, word)| {
            if at > 0 {
                self.space(false);
            }
            self.token(word)
        })
    }

    /// In place of an empty production, one that shows the same term, where nothing would not be read.
    fn visible(&self, production: &'a Production) -> &'a Production {
        if self.may_vanish || !production.symbols.is_empty() {
            return production;
        }
        let shows_it = |other: &&Production| {
            other.sort == production.sort
                && other.constructor() == production.constructor()
                && !other.symbols.is_empty()
                && other.children().next().is_none()
        };
        self.printer.grammar.productions.iter().find(shows_it).unwrap_or(production)
    }

    fn grouped(
        &mut self,
        group: &[Symbol],
        inside: impl Fn(&mut Self) -> Option<()>,
    ) -> Option<()> {
        group.iter().enumerate().try_for_each(|(at, symbol)| {
            if at > 0 {
                self.space(symbol.glued);
            }
            if symbol.is_child() { inside(self) } else { self.token(&symbol.text) }
        })
    }

    fn symbols(
        &mut self,
        production: &Production,
        children: &[&Term],
        outer: Slot,
        last: Follower,
    ) -> Option<()> {
        let shown = || {
            production
                .symbols
                .iter()
                .filter(|symbol| !matches!(symbol.part, Part::Token { optional: true }))
        };
        let followers = shown().skip(1).map(Follower::of).chain([last]);
        let mut children = children.iter();
        let may_vanish = production.omits && (self.may_vanish || production.symbols.len() > 1);
        let mut spaced = self.out.pieces.len();
        for (at, (symbol, follower)) in shown().zip(followers).enumerate() {
            // After a child that was written as nothing, the space before it is the one that counts.
            let vanished = self.out.pieces.len() == spaced
                && matches!(production.symbols[at.saturating_sub(1)].part, Part::Child(_));
            if at > 0 && (symbol.glued || !vanished) {
                self.space(symbol.glued);
            }
            spaced = self.out.pieces.len();
            self.may_vanish = may_vanish && matches!(symbol.part, Part::Child(_));
            if !symbol.is_child() {
                self.token(&symbol.text)?;
                continue;
            }
            let child = children.next()?;
            match (&symbol.part, child.kind()) {
                (Part::Child(slot), _) => {
                    let checked = self.printer.grammar.sorts[slot.sort].kind == SortKind::Helper;
                    self.term(child, *slot, follower, checked)?;
                }
                (Part::List { .. }, _) => self.list(symbol, child, follower)?,
                (Part::Text, Kind::Name(text)) => self.piece(&quote(text), Class::Name)?,
                (_, Kind::Int(value)) => self.number(child, value, outer)?,
                (_, Kind::Name(name))
                    if self.table.lexicon.is_name(name) && !self.printer.quote_names =>
                {
                    self.piece(name, Class::Name)?;
                }
                (_, Kind::Name(name)) => self.piece(&quote(name), Class::Name)?,
                _ => self.term(child, outer, follower, false)?,
            }
        }
        Some(())
    }

    fn list(&mut self, symbol: &Symbol, list: &Term, last: Follower) -> Option<()> {
        let Part::List { slot, separator, .. } = &symbol.part else { return None };
        let between = separator
            .as_ref()
            .map_or(Follower::Term(*slot), |separator| Follower::Token(&separator.text));
        let mut items = list.items().peekable();
        while let Some(item) = items.next() {
            let more = items.peek().is_some();
            self.may_vanish = false;
            if let (EACH, [element]) = item.parts() {
                self.term(element, *slot, Follower::Nothing, false)?;
                self.space(false);
                self.words(self.spelling(item).unwrap_or(RANGE))?;
            } else {
                self.term(item, *slot, if more { between } else { last }, false)?;
            }
            if let Some(separator) = separator.as_ref().filter(|_| more) {
                self.space(separator.glued);
                self.token(&separator.text)?;
            }
            self.space(!more);
        }
        Some(())
    }

    fn number(&mut self, term: &Term, value: &IBig, slot: Slot) -> Option<()> {
        // A big number has about five digits for each unit of its size.
        if term.size() > 1 && term.size() * 4 > self.printer.limit {
            return None;
        }
        // Inside an expression of a language with no negative literals, `-1` would be read as a negation.
        let fallback = if slot.level > level::TIGHT { '⁻' } else { '-' };
        let sign = self.printer.grammar.lexical.negative.unwrap_or(fallback);
        let text = value.to_string().replace('-', sign.encode_utf8(&mut [0; 4]));

        // After an operand the sign would subtract, so an argument is `f (-2)`.
        let is_operand = |last: &Piece| {
            matches!(last.class, Class::Name | Class::Number | Class::Meta)
                || matches!(last.text.as_str(), ")" | "]" | "_")
        };
        let subtracts = self.table.lexicon.sign_is_infix && text.starts_with(sign);
        if subtracts && (self.in_argument || self.out.pieces.last().is_some_and(is_operand)) {
            self.token("(")?;
            self.piece(&text, Class::Number)?;
            return self.token(")");
        }
        self.piece(&text, Class::Number)
    }
}
