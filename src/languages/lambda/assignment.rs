//! What Buenos Aires asks of `CLambda`, and what students get wrong in it.

use dashu_int::IBig;

use super::generate::draft;
use crate::course::{AnswerForm, Assignment, misreadings};
use crate::course::{Construct, MAX_TEXT};
use crate::source::{Source, deep};
use crate::syntax::{Grammar, Term};

pub static ASSIGNMENT: Assignment = Assignment {
    constructs: &[
        Construct::of("if", &["If"]),
        Construct::of("application", &["App"]),
        Construct::of("succ", &["Succ"]),
        Construct::of("pred", &["Pred"]),
        Construct::of("iszero", &["IsZero"]),
        Construct::when("numerals", |term| {
            term.as_int().is_some_and(|number| *number != IBig::ZERO)
        }),
    ],
    draft,
    spelling: None,
    answers: AnswerForm::Line(read_answer),
    error_words: &[
        ("no es cerrado", "unbound"),
        ("mismo tipo", "type"),
        ("espera un valor de tipo", "type"),
    ],
    misreadings: misreadings![
        "substitution-ignores-shadowing" "E-AppAbs",
        "outermost-type" "T-Abs",
        "call-by-name" "E-App2",
        "pred-zero-fails" "E-PredZero",
        "unchecked-branches" "T-If-Err",
        "unchecked-argument" "T-Arg-Err",
        "arrow-groups-left" "T-Abs",
        "application-groups-right" "T-App",
    ],
};

/// Reads `value:Type`, with any parentheses, and with numerals or towers of `succ`.
fn read_answer(grammar: &Grammar, line: &str) -> Option<String> {
    let (value, ty) = line.rsplit_once(':')?;
    // An abstraction is the one kind of program that holds both a type and a term.
    let both = grammar.parse(&Source::new("", &format!("\\x:({ty}). ({value})"))).ok()?;
    Some(grammar.tree(&with_numerals(&both), MAX_TEXT))
}

fn with_numerals(term: &Term) -> Term {
    let term = term.with_children(deep(|| term.children().map(with_numerals).collect()));
    match term.parts() {
        ("Succ", [inner])
            if let ("Num", [number]) = inner.parts()
                && let Some(number) = number.as_int() =>
        {
            Term::node("Num", [Term::int(number + 1)])
        }
        _ => term,
    }
}
