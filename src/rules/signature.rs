//! The judgements and functions of a language, and how each is written.

use super::form;
use super::notation::{self, MapStyle};
use crate::syntax::{Grammar, Name, Part, SortId, Symbol, Term};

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
}

pub struct JudgementForm {
    pub name: String,
    pub inputs: Vec<Symbol>,
    pub arrow: String,
    pub outputs: Vec<Symbol>,
}

pub struct FunctionForm {
    pub name: String,
    /// The name, the parentheses and the parameters.
    pub call: Vec<Symbol>,
    pub result: SortId,
}

impl JudgementForm {
    /// Whether its outputs are written as its inputs are.
    pub fn keeps_shape(&self) -> bool {
        let alike = |(a, b): (&Symbol, &Symbol)| match (&a.part, &b.part) {
            (Part::Token { .. }, Part::Token { .. }) => a.text == b.text,
            _ => a.slot().is_some() && a.slot() == b.slot(),
        };
        self.inputs.len() == self.outputs.len() && self.inputs.iter().zip(&self.outputs).all(alike)
    }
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
    /// The input that it is about: the first that is not a map.
    pub subject: usize,
    /// An arrow says which parts are its outputs. Without one, paso has only guessed.
    pub has_arrow: bool,
    /// Its result has several forms; see [`form::OTHER_FORM`].
    pub has_other_forms: bool,
}

pub struct Signature {
    pub judgements: Vec<Judgement>,
    pub program: SortId,
    pub booleans: Option<SortId>,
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

    pub fn named(&self, name: &str) -> Option<usize> {
        self.judgements.iter().position(|judgement| {
            judgement.kind == JudgementKind::Declared && judgement.name == name
        })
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
