//! What the Tecnológico de Costa Rica asks of an interpreter for Fun, and what students get wrong in one.

use super::generate::draft;
use crate::course::name_of;
use crate::course::{AnswerForm, Assignment, Spelling, Wrapper, misreadings};
use crate::course::{Construct, MAX_TEXT};
use crate::syntax::Term;

pub static ASSIGNMENT: Assignment = Assignment {
    constructs: &[
        Construct::when("plus", |term| names(term, &["+"])),
        Construct::when("minus", |term| names(term, &["-"])),
        Construct::when("times", |term| names(term, &["*"])),
        Construct::when("division", |term| names(term, &["/", "div"])),
        Construct::when("comparison", |term| names(term, &["=", "<", ">", "<>", "<=", ">="])),
        Construct::of("if", &["IfExp"]),
        Construct::of("cond", &["CondExp"]),
        Construct::of("iter", &["IterExp"]),
        Construct::of("fn", &["AbsExp"]),
        Construct::when(
            "several-rules",
            |term| matches!(term.parts(), ("AbsExp", [rules]) if rules.items().count() > 1),
        ),
        Construct::of("record", &["RegExp", "CampoExp", "RegPat"]),
        Construct::when("repeated-field", repeats_a_field),
        Construct::of("record-pattern", &["RegPat"]),
        Construct::of("constant-pattern", &["ConstPat"]),
        Construct::of("as", &["ComoPat"]),
        Construct::of("rec", &["Recursiva"]),
        Construct::of("and", &["AndDecl"]),
        Construct::of("sequence", &["SecDecl"]),
        Construct::of("local", &["LocalDecl"]),
        Construct::when("other-primitives", |term| {
            names(term, &["~", "not", "div", "<>", "<=", ">=", "and", "or"])
        })
        .optional(),
    ],
    draft,
    // The course has abstract syntax only, so a student's interpreter reads a tree.
    spelling: Some(Spelling {
        construct: None,
        extension: "sml",
        write: |grammar, term| format!("evalProg ({});", grammar.tree(term, MAX_TEXT)),
    }),
    answers: AnswerForm::Data(&[
        ("ConstInt", Wrapper::Plain),
        ("ConstBool", Wrapper::Plain),
        ("Par", Wrapper::Pair),
        ("Registros", Wrapper::Record),
        ("Registro", Wrapper::Record),
        ("Clausura", Wrapper::Function),
        ("Primitiva", Wrapper::Function),
    ]),
    error_words: &[
        ("NoEstaEnElDominio", "unbound"),
        ("NoEstaEnElDominio", "no-field"),
        ("DominiosNoDisyuntos", "duplicate"),
        ("PatronesNoConcuerdan", "no-match"),
        ("NoSeAplicanReglas", "no-rule"),
        ("NoHayClausulaElse", "no-else"),
        ("ErrorDeTipo", "type"),
        ("ErrorDeValor", "div-by-zero"),
    ],
    misreadings: misreadings![
        "dynamic-scope" "ApExp",
        "sequential-and" "AndDecl",
        "local-leaks" "LocalDecl",
        "no-shadowing" "LetExp",
        "iter-updates-in-turn" "Next",
        "iter-starts-in-turn" "First",
        "last-field-wins" "CampoExp",
        "division-toward-zero" "Prim-Div",
    ],
};

fn names(term: &Term, names: &[&str]) -> bool {
    matches!(term.parts(), ("IdExp" | "IdPat", [name]) if names.contains(&name_of(name)))
}

fn repeats_a_field(term: &Term) -> bool {
    let ("RegExp", [fields]) = term.parts() else { return false };
    let names: Vec<&Term> = fields.items().filter_map(|field| field.args().first()).collect();
    (0..names.len()).any(|at| names[..at].contains(&names[at]))
}
