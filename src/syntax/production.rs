//! One way to write a term: the symbols of its text, and the tree that they mean.

use dashu_int::IBig;

use super::map_syntax::EMPTY;
use super::{Kind, Mode, Name, SortId, Term, greek};
use crate::source::Span;

/// How tightly a production binds. Definitions use the numbers below [`level::TIGHT`].
pub mod level {
    /// What a postfix form with no level of its own has, and asks of its operand.
    pub const TIGHT: u8 = 90;
    /// What needs no parentheses anywhere.
    pub const ATOM: u8 = 100;
}

/// What a reading pays for a production. Of a text's readings, the cheapest is taken.
pub mod cost {
    /// More than all the injections in a line.
    pub const SLIGHT: u64 = 500;
    pub const AVOIDED: u64 = 1000;
    /// A spelling that the definition did not ask for, which must not change what any other text means.
    pub const FALLBACK: u64 = 1 << 24;
    pub const UNKNOWN: u64 = 1 << 40;
}

#[derive(Clone, Debug)]
pub struct Production {
    pub sort: SortId,
    pub symbols: Vec<Symbol>,
    pub template: Template,
    pub level: u8,
    /// Its last operand reaches as far right as it can, as the body of a λ does.
    pub open: bool,
    /// It loses when a text can also be read without it.
    pub avoided: bool,
    /// See [`cost`].
    pub cost: u64,
    /// A child may be written as nothing, if its sort has an empty production.
    pub omits: bool,
    /// The printer may use it.
    pub printed: bool,
    /// It introduces a constructor, and is not just another way to write some tree.
    pub constructs: bool,
    /// It is its sort's parentheses.
    pub groups: bool,
    pub scope: Usage,
    pub binders: Vec<Binder>,
}

/// The kinds of text in which a production may be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    Everywhere,
    /// Judgements and rules, but not programs.
    Runtime,
    Judgements,
    Rules,
    /// It is never read.
    Printing,
}

impl Usage {
    pub fn includes(self, mode: Mode) -> bool {
        match self {
            Usage::Everywhere => true,
            Usage::Runtime => mode != Mode::Program,
            Usage::Judgements => mode == Mode::Judgement,
            Usage::Rules => mode == Mode::Rule,
            Usage::Printing => false,
        }
    }
}

/// The names in argument `names` are bound in the arguments `bodies`.
#[derive(Clone, Debug)]
pub struct Binder {
    pub names: usize,
    pub bodies: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub part: Part,
    /// No space is printed before it.
    pub glued: bool,
    /// The token, or the metavariable, as the definition wrote it.
    pub text: String,
}

#[derive(Clone, Debug)]
pub enum Part {
    /// A keyword or symbol, spelled as in [`Symbol::text`].
    Token {
        optional: bool,
    },
    Child(Slot),
    List {
        slot: Slot,
        separator: Option<Separator>,
        at_least: usize,
    },
    Name,
    Number,
    /// A word that stands for a whole term: a metavariable or an abbreviation.
    Stand,
    /// The text of a string, between double quotes.
    Text,
    /// A name for something unknown. As a whole production, it is read as a [`Kind::Meta`].
    Unknown(UnknownNames),
}

/// The names that an unknown may have, before their digits and primes.
#[derive(Clone, Debug)]
pub enum UnknownNames {
    Any,
    Only(Vec<String>),
    GreekOr(Vec<String>),
}

impl UnknownNames {
    pub(super) fn admits(&self, name: &str) -> bool {
        let (UnknownNames::Only(stems) | UnknownNames::GreekOr(stems)) = self else { return true };
        let name = greek(name.split('_').next().unwrap_or(name));
        let stem = name.trim_end_matches(|c: char| c == '\'' || c.is_numeric());
        let is_greek = matches!(stem.parse(), Ok('Α'..='ω' | 'ϕ' | 'ϵ'));
        (is_greek && matches!(self, UnknownNames::GreekOr(_)))
            || stems.iter().any(|own| own == stem)
    }
}

/// A place for a term of some sort, which binds at least as tightly as `level`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slot {
    pub sort: SortId,
    pub level: u8,
}

#[derive(Clone, Debug)]
pub struct Separator {
    pub text: String,
    /// Another token that may separate instead.
    pub other: Option<&'static str>,
    /// It may be left out, and may also follow the last element.
    pub optional: bool,
    pub glued: bool,
}

/// The tree that a production means, in terms of its children.
#[derive(Clone, Debug)]
pub enum Template {
    Child(usize),
    /// One argument of a child.
    Argument(usize, usize),
    Node(Name, Vec<Template>),
    List(Vec<Template>),
    Name(Name),
    Int(IBig),
    Hole,
}

impl Symbol {
    /// Whether the symbol gives a child, and is not a mere token.
    pub fn is_child(&self) -> bool {
        !matches!(self.part, Part::Token { .. })
    }

    pub fn slot(&self) -> Option<Slot> {
        match self.part {
            Part::Child(slot) | Part::List { slot, .. } => Some(slot),
            _ => None,
        }
    }

    pub fn is_optional(&self) -> bool {
        matches!(self.part, Part::Token { optional: true } | Part::List { at_least: 0, .. })
    }
}

impl Production {
    /// An atom that is read everywhere, and printed.
    pub fn new(sort: SortId, symbols: Vec<Symbol>, template: Template) -> Production {
        Production {
            sort,
            symbols,
            template,
            level: level::ATOM,
            open: false,
            avoided: false,
            cost: 0,
            omits: true,
            printed: true,
            constructs: false,
            groups: false,
            scope: Usage::Everywhere,
            binders: Vec::new(),
        }
    }

    pub fn children(&self) -> impl Iterator<Item = &Symbol> {
        self.symbols.iter().filter(|symbol| symbol.is_child())
    }

    pub fn is_fallback(&self) -> bool {
        self.cost >= cost::FALLBACK
    }

    /// Its symbols and their order in the tree, which tell it from the other ways to write the same tree.
    pub(super) fn sketch(&self) -> String {
        let symbols: Vec<&str> = self.symbols.iter().map(|symbol| symbol.text.as_str()).collect();
        format!("{} {:?}", symbols.join(" "), self.template)
    }

    /// The children that it would make `term` from.
    pub(super) fn take_apart<'t>(&self, term: &'t Term) -> Option<Vec<&'t Term>> {
        let mut children = vec![None; self.children().count()];
        self.template.take_apart(term, &mut children).then_some(())?;
        children.into_iter().collect()
    }

    /// The constructor at the root of the tree that it means.
    pub fn constructor(&self) -> Option<&Name> {
        match &self.template {
            Template::Node(name, _) => Some(name),
            _ => None,
        }
    }
}

impl Template {
    /// A constructor applied to the first `arity` children.
    pub fn applying(constructor: &str, arity: usize) -> Template {
        Template::Node(Name::new(constructor), (0..arity).map(Template::Child).collect())
    }

    pub fn build(&self, children: &[Term], span: Span) -> Term {
        let all = |parts: &[Template]| {
            parts.iter().map(|part| part.build(children, span)).collect::<Vec<_>>()
        };
        match self {
            Template::Child(at) => children[*at].clone(),
            Template::Argument(at, argument) => {
                children[*at].args().get(*argument).unwrap_or(&children[*at]).clone()
            }
            Template::Node(name, args) => {
                Term::new(Kind::Node(name.clone(), all(args).into()), span)
            }
            Template::List(items) => Term::list(all(items)),
            Template::Name(name) => Term::new(Kind::Name(name.clone()), span),
            Template::Int(value) => Term::new(Kind::Int(value.clone()), span),
            Template::Hole => Term::new(Kind::Meta(Name::new("?")), span),
        }
    }

    /// The inverse of [`Template::build`]: finds the children that would give `term`.
    fn take_apart<'t>(&self, term: &'t Term, children: &mut [Option<&'t Term>]) -> bool {
        match (self, term.kind()) {
            (Template::Child(at), _) => *children[*at].get_or_insert(term) == term,
            (Template::Node(name, parts), Kind::Node(found, args)) => {
                name == found
                    && parts.len() == args.len()
                    && parts.iter().zip(args).all(|(part, arg)| part.take_apart(arg, children))
            }
            (Template::List(parts), Kind::Nil | Kind::Cons(..)) => {
                term.items().take(parts.len() + 1).count() == parts.len()
                    && parts
                        .iter()
                        .zip(term.items())
                        .all(|(part, item)| part.take_apart(item, children))
            }
            (Template::Node(name, _), Kind::Map(map)) => {
                name.as_str() == EMPTY && map.is_empty() && map.base().is_none()
            }
            (Template::Hole, Kind::Meta(name)) => name.as_str() == "?",
            (Template::Name(name), Kind::Name(found)) => name == found,
            (Template::Int(value), Kind::Int(found)) => value == found,
            _ => false,
        }
    }
}
