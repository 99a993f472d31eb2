//! What Buenos Aires asks of `CLambda`, and what students get wrong in it.

use dashu_int::IBig;

use super::generate::draft;
use crate::course::DialectChange::{self, Rewrite, Text, Wrap};
use crate::course::{AnswerForm, Assignment, Habit, misreadings, name_of};
use crate::course::{Construct, MAX_TEXT, has_repeats};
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
    answers: AnswerForm::Typed { term: read_term, ty: read_type },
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
    questions: include_str!("lambda.questions"),
    traits: &[
        Construct::whole("two-binders", |program| parameters(program).count() > 1),
        Construct::whole("shadowing", |program| has_repeats(parameters(program))),
        Construct::when("other-names", |term| !["", "x", "y", "z"].contains(&name_of(term))),
    ],
    habits: &[
        Habit { probe: "2", ways: &[&[Rewrite(tower)]] },
        Habit { probe: "iszero(0)", ways: &[&[Text("iszero", "isZero")]] },
        Habit {
            probe: "(\\x:Nat. x) 0",
            ways: &[&[Text(". ", ".")], &[Text("\\", "λ")], &[Text("\\", "lambda ")]],
        },
        Habit { probe: "\\x:Nat -> Nat. 0", ways: &[&[Text(" -> ", "->")], &[Text("->", "→")]] },
        Habit { probe: "(\\x:Nat -> Nat. 0) (\\y:Nat. y)", ways: &[&[Wrap(open_argument)]] },
        Habit { probe: "(\\x:Nat. x) (if true then 0 else 0)", ways: &[&[Wrap(open_argument)]] },
        Habit { probe: "(\\x:Nat. x) succ(0)", ways: &[&[Wrap(operator_argument)]] },
        // The assignment does not say how far the parts of an `if` reach.
        Habit { probe: "if true then \\x:Nat. x else \\y:Nat. y", ways: WRAPPED_PARTS },
        Habit { probe: "if (\\x:Bool. x) true then 0 else (\\x:Nat. x) 0", ways: WRAPPED_PARTS },
        Habit {
            probe: "if if true then true else true then if true then 0 else 0 else if true then 0 else 0",
            ways: WRAPPED_PARTS,
        },
    ],
};

const WRAPPED_PARTS: &[&[DialectChange]] = &[&[Wrap(part::<0>), Wrap(part::<1>), Wrap(part::<2>)]];

/// The largest numeral that is written as a tower of `succ`.
const MAX_TOWER: usize = 1000;

fn parameters(program: &Term) -> impl Iterator<Item = &Term> {
    program.walk().filter(|part| part.constructor() == "Abs").filter_map(|part| part.args().first())
}

fn tower(term: &Term) -> Option<Term> {
    let ("Num", [number]) = term.parts() else { return None };
    let height = usize::try_from(number.as_int()?).ok().filter(|height| *height <= MAX_TOWER)?;
    let zero = Term::node("Num", [Term::int(0)]);
    Some((0..height).fold(zero, |below, _| Term::node("Succ", [below])))
}

fn argument<'a>(term: &'a Term, constructors: &[&str]) -> Option<&'a Term> {
    let ("App", [_, argument]) = term.parts() else { return None };
    constructors.contains(&argument.constructor()).then_some(argument)
}

/// A part of an `if`, unless it is closed by tokens of its own.
fn part<const AT: usize>(term: &Term) -> Option<&Term> {
    let ("If", parts) = term.parts() else { return None };
    parts.get(AT).filter(|part| matches!(part.constructor(), "Abs" | "If" | "App"))
}

fn open_argument(term: &Term) -> Option<&Term> {
    argument(term, &["Abs", "If"])
}

fn operator_argument(term: &Term) -> Option<&Term> {
    argument(term, &["Succ", "Pred", "IsZero"])
}

/// Reads a closed term, with any parentheses and bound names, and with numerals or towers of `succ`.
fn read_term(grammar: &Grammar, text: &str) -> Option<String> {
    let term = grammar.parse(&Source::new("", &with_keywords(grammar, text))).ok()?;
    Some(grammar.tree(&normal(&term, &mut Vec::new())?, MAX_TEXT))
}

fn read_type(grammar: &Grammar, text: &str) -> Option<String> {
    // An abstraction is the one kind of program that holds a type.
    read_term(grammar, &format!("\\x:({text}). x"))
}

/// The text with each keyword in its own case, since a host prints `True` or `NAT`.
fn with_keywords(grammar: &Grammar, text: &str) -> String {
    let text = text.replace("\\\\", "\\");
    let respell = |piece: &str| {
        let word = piece.trim_end_matches(|c: char| !c.is_ascii_alphanumeric());
        let keyword = grammar.keywords().find(|keyword| keyword.eq_ignore_ascii_case(word));
        format!("{}{}", keyword.unwrap_or(word), &piece[word.len()..])
    };
    text.split_inclusive(|c: char| !c.is_ascii_alphanumeric()).map(respell).collect()
}

/// The term with numbers for its bound names and its towers of `succ`, unless it has a free name.
fn normal(term: &Term, bound: &mut Vec<Term>) -> Option<Term> {
    deep(|| match term.parts() {
        ("Var", [name]) => {
            Some(Term::node("Var", [Term::int(bound.iter().rposition(|own| own == name)?)]))
        }
        ("Abs", [name, ty, body]) => {
            bound.push(name.clone());
            let body = normal(body, bound);
            bound.pop();
            Some(Term::node("Abs", [ty.clone(), body?]))
        }
        ("Succ", [operand]) => {
            let operand = normal(operand, bound)?;
            Some(match operand.parts() {
                ("Num", [number]) => Term::node("Num", [Term::int(number.as_int()? + 1)]),
                _ => Term::node("Succ", [operand]),
            })
        }
        _ => {
            let children = term.children().map(|child| normal(child, bound));
            Some(term.with_children(children.collect::<Option<_>>()?))
        }
    })
}
