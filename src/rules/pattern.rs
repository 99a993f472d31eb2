//! Rules compiled for the solver: metavariables are numbered, and each is known to be bound where it is used.

use std::sync::OnceLock;

use super::WrittenRule;
use super::arithmetic::Comparison;
pub use super::operation::Operation;
use super::relation::Clause;
use crate::source::Code;
use crate::syntax::{Name, Term};

/// The terms that a rule's metavariables stand for so far.
pub type Bindings = Vec<Option<Term>>;

#[derive(Clone, PartialEq)]
pub enum Pattern {
    Variable(Variable),
    /// A particular name or number.
    Leaf(Term),
    Node(Name, Vec<Pattern>),
    List(Vec<Element>),
    /// Computed from terms that are already known, also where it is matched against.
    Computed(Operation, Vec<Pattern>),
    Holds(Box<Condition>),
}

#[derive(Clone, Copy, PartialEq)]
pub struct Variable {
    pub index: usize,
    pub range: Range,
}

/// What a metavariable can stand for, beyond what its place already ensures.
#[derive(Clone, Copy, PartialEq)]
pub enum Range {
    Any,
    Name,
    Number,
    Map,
    Subset(usize),
    /// Anything but the mark of a result of another form; see [`super::form::OTHER_FORM`].
    Present,
    /// Only such a mark.
    Absent,
}

#[derive(Clone, PartialEq)]
pub enum Element {
    One(Pattern),
    /// `e...`
    Many(Variable),
    /// Any number of terms of one form, in a line of `values`. It binds nothing.
    Each(Pattern),
}

#[derive(Clone, PartialEq)]
pub enum Condition {
    Matches { known: Pattern, pattern: Pattern },
    Compare(Comparison, Pattern, Pattern),
    InDomain(Pattern, Pattern),
    Disjoint(Pattern, Pattern),
    Fresh(usize),
    Otherwise,
    Not(Box<Condition>),
    And(Box<[Condition; 2]>),
    Or(Box<[Condition; 2]>),
}

#[derive(Clone, PartialEq)]
pub enum Premise {
    Judgement(Needed),
    Condition(Condition),
}

/// A premise that is a judgement.
#[derive(Clone, PartialEq)]
pub struct Needed {
    pub judgement: usize,
    pub inputs: Vec<Pattern>,
    pub ending: Ending,
    /// A bit for each map that must come out as it went in, as `ε` does in `⟨e, ε⟩ → ⟨e', ε⟩`.
    pub keeps: u32,
}

/// What is right of a judgement's arrow.
#[derive(Clone, PartialEq)]
pub enum Ending {
    Outputs(Vec<Pattern>),
    Error(Option<Code>),
}

/// How a rule gets its outputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Plan {
    /// By its patterns.
    Compiled,
    /// Its inputs determine them, but it takes unification, as `E[e]` does.
    Directed,
    /// It must guess, so it takes a search.
    Guessing,
}

/// A rule, as written and as compiled.
pub struct Rule {
    pub written: WrittenRule,
    pub judgement: usize,
    pub plan: Plan,
    /// Its premises, in the order in which they are taken, and then any that the variable convention adds.
    pub lines: Vec<Term>,
    /// Unless it is compiled, these tell only the constructors of its inputs, and it has no `premises`.
    pub inputs: Vec<Pattern>,
    pub premises: Vec<Premise>,
    pub ending: Ending,
    /// One of its list patterns can match a list in several ways.
    pub splits: bool,
    /// The rule as a relation, made when first needed.
    pub clause: OnceLock<Clause>,
    /// The names of its metavariables.
    pub variables: Vec<Name>,
    /// Its last premise's outputs are its own, so a run need not come back to it.
    pub ends_in_tail: bool,
    /// It only lets a part of its term step, and goes on doing so until that part is final.
    pub is_congruence: bool,
    /// It is a second case of the axiom before it, for where that one would change a map that must be kept.
    pub is_fallback: bool,
}

impl Rule {
    pub fn name(&self) -> &str {
        &self.written.name
    }

    /// Whether it may go through in other ways than the one that its patterns take.
    pub fn leaves_choices(&self) -> bool {
        self.splits
            || self.premises.iter().any(|it| matches!(it, Premise::Condition(Condition::Fresh(_))))
    }

    pub fn variable(&self, name: &str) -> Option<usize> {
        self.variables.iter().position(|known| known.as_str() == name)
    }
}

impl Pattern {
    /// Whether it has no metavariables.
    pub fn is_constant(&self) -> bool {
        match self {
            Pattern::Leaf(_) => true,
            Pattern::Node(_, parts) | Pattern::Computed(_, parts) => {
                parts.iter().all(Pattern::is_constant)
            }
            Pattern::List(elements) => elements
                .iter()
                .all(|element| matches!(element, Element::One(one) if one.is_constant())),
            Pattern::Variable(_) | Pattern::Holds(_) => false,
        }
    }
}
