//! What the Tecnológico de Costa Rica asks of an interpreter for Fun, and what students get wrong in one.

use super::generate::draft;
use crate::course::name_of;
use crate::course::{AnswerForm, Assignment, DialectChange, Habit, Spelling, misreadings};
use crate::course::{Construct, MAX_TEXT, has_repeats};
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
        grammar: || None,
    }),
    answers: AnswerForm::Data,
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
    questions: include_str!("fun.questions"),
    traits: &[Construct::whole("two-binders", |program| {
        program.walk().filter(|part| matches!(part.constructor(), "IdPat" | "RegPat")).count() > 1
    })],
    habits: &[
        Habit { probe: "let val x = 7301 in x end", ways: &[&[DialectChange::Rewrite(older_let)]] },
        Habit {
            probe: "cond false => 1 | else => 7301 end",
            ways: &[&[
                DialectChange::Text("Something", "SOME"),
                DialectChange::Text("Nothing", "NONE"),
            ]],
        },
    ],
};

/// Before the course had declarations, a `let` held a tuple.
fn older_let(term: &Term) -> Option<Term> {
    let ("LetExp", [declaration, body]) = term.parts() else { return None };
    let ("ValDecl", [recursion, binding @ ..]) = declaration.parts() else { return None };
    let tuple = Term::node("()", [recursion.clone(), Term::node("()", binding.to_vec())]);
    Some(Term::node("LetExp", [tuple, body.clone()]))
}

fn names(term: &Term, names: &[&str]) -> bool {
    matches!(term.parts(), ("IdExp" | "IdPat", [name]) if names.contains(&name_of(name)))
}

fn repeats_a_field(term: &Term) -> bool {
    let ("RegExp", [fields]) = term.parts() else { return false };
    has_repeats(fields.items().filter_map(|field| field.args().first()))
}
