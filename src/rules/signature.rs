//! The judgements and functions of a language, and how each is written.

use super::form;
use super::notation::{self, MapStyle};
use crate::source::Source;
use crate::syntax::{Grammar, Map, Name, Part, SortId, SortKind, Symbol, Term};

/// What a definition declares besides its productions.
#[derive(Default)]
pub struct Declarations {
    /// The sort of one program.
    pub program: SortId,
    pub maps: Vec<(SortId, MapStyle)>,
    /// The sort that `holds(…)` gives.
    pub booleans: Option<SortId>,
    pub judgements: Vec<JudgementForm>,
    pub functions: Vec<FunctionForm>,
    pub contexts: Vec<ContextForm>,
    /// The sorts of names that are written after a symbol, as `'a` is.
    pub sigils: Vec<(SortId, String)>,
    /// The definition's files, the oldest first.
    pub texts: Vec<Source>,
}

/// A sort of sequences or of sets, written with commas.
pub struct ContextForm {
    pub sort: SortId,
    pub is_set: bool,
    /// It has one part, or a key and a value.
    pub item: Vec<Symbol>,
    /// What the empty one is printed as, if as anything.
    pub empty: Option<String>,
}

pub struct JudgementForm {
    pub name: String,
    pub inputs: Vec<Symbol>,
    /// The tokens between the two sides, which may be none.
    pub arrow: Vec<Symbol>,
    pub outputs: Vec<Symbol>,
    /// The later forms of its result.
    pub other_outputs: Vec<Vec<Symbol>>,
    pub has_arrow: bool,
}

pub struct FunctionForm {
    pub name: String,
    /// How a call is written.
    pub call: Vec<Symbol>,
    /// A predicate has none.
    pub result: Option<SortId>,
}

impl JudgementForm {
    /// Whether its outputs are written as its inputs are.
    pub fn keeps_shape(&self) -> bool {
        are_alike(&self.inputs, &self.outputs)
    }
}

/// Whether two forms differ only in their metavariables' digits and primes.
pub fn are_alike(one: &[Symbol], other: &[Symbol]) -> bool {
    let alike = |(a, b): (&Symbol, &Symbol)| match (&a.part, &b.part) {
        (Part::Token { .. }, Part::Token { .. }) => a.text == b.text,
        _ => a.slot().is_some() && a.slot() == b.slot(),
    };
    one.len() == other.len() && one.iter().zip(other).all(alike)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JudgementKind {
    Declared,
    /// Any number of steps, `⇝*`, which paso adds to a language that has `step`.
    Closure,
    /// A function is a judgement that no derivation shows.
    Function,
    /// One use of a `sugar` rule.
    Sugar,
}

pub struct Judgement {
    pub name: String,
    pub kind: JudgementKind,
    pub constructor: Name,
    pub inputs: Vec<SortId>,
    pub outputs: Vec<SortId>,
    /// The sorts by which its two sides are read and printed.
    pub input_side: SortId,
    pub output_side: SortId,
    /// The sort that reads it and no other judgement, with or without its outputs.
    pub own_sort: SortId,
    /// The input that it is about: the first of the program's sort, or else the first that is no map or context.
    pub subject: usize,
    /// An arrow says which parts are its outputs. Without one, paso has only guessed.
    pub has_arrow: bool,
    /// Its result has several forms; see [`form::OTHER_FORM`].
    pub has_other_forms: bool,
    /// The tokens between its two sides, which may be none.
    pub arrow: Vec<Symbol>,
    /// The whole judgement as it was declared, once for each form of its result.
    pub forms: Vec<Vec<Symbol>>,
}

pub struct Signature {
    pub judgements: Vec<Judgement>,
    pub program: SortId,
    pub booleans: Option<SortId>,
    pub contexts: Vec<ContextForm>,
    /// For each subset of evaluation contexts, the sort that reads the `E` of `E[t]`, and the subset.
    pub pluggable: Vec<(SortId, usize)>,
    /// How many of the grammar's productions are the language's own. The rest are paso's notation.
    pub own_productions: usize,
    pub judgement_sort: SortId,
    /// A judgement up to its arrow.
    pub question_sort: SortId,
    /// A judgement or a question.
    pub claim_sort: SortId,
    /// A judgement or a side condition.
    pub premise_sort: SortId,
    /// A side condition, of a rule or about particular terms.
    pub condition_sort: SortId,
    pub sugar_sort: SortId,
}

impl Signature {
    /// Adds to a grammar all that judgements and rules are written with.
    pub fn declare(grammar: &mut Grammar, declared: Declarations) -> Signature {
        notation::add(grammar, declared)
    }

    /// The declared judgement with a name. A `step` with a label makes no run, so it is not found.
    pub fn named(&self, name: &str) -> Option<usize> {
        self.judgements.iter().position(|judgement| {
            judgement.kind == JudgementKind::Declared
                && judgement.name == name
                && (name != "step" || judgement.input_side == judgement.output_side)
        })
    }

    pub fn context(&self, sort: SortId) -> Option<&ContextForm> {
        self.contexts.iter().find(|context| context.sort == sort)
    }

    /// The empty map or context of a sort.
    pub fn empty(&self, grammar: &Grammar, sort: SortId) -> Option<Term> {
        match grammar.sorts[sort].kind {
            SortKind::Map { .. } => Some(Term::map(Map::default())),
            _ => self.context(sort).map(|_| Term::node(form::NOTHING, [])),
        }
    }

    pub fn of_kind(&self, kind: JudgementKind) -> Option<usize> {
        self.judgements.iter().position(|judgement| judgement.kind == kind)
    }

    /// The judgement that a term asserts, or the function that it calls.
    pub fn of_term(&self, term: &Term) -> Option<usize> {
        self.judgements
            .iter()
            .position(|judgement| judgement.constructor.as_str() == term.constructor())
    }

    /// Whether every judgement and function in a line of an inherited rule is still as that line has it.
    pub fn declares(&self, line: &Term) -> bool {
        line.walk().all(|term| match self.of_term(term).map(|at| &self.judgements[at]) {
            Some(found) if found.kind == JudgementKind::Function => {
                found.inputs.len() == term.args().len()
            }
            Some(found) if found.kind == JudgementKind::Sugar => true,
            Some(found) => term
                .args()
                .iter()
                .zip([&found.inputs, &found.outputs])
                .all(|(side, sorts)| side.args().len() == sorts.len()),
            None => !term.constructor().starts_with(form::JUDGEMENT),
        })
    }
}
