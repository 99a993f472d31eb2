//! What La Plata and Rosario ask of an interpreter for LIS, and what students get wrong in one.

use std::sync::LazyLock;

use super::Dialect;
use super::generate::draft;
use crate::course::{AnswerForm, Assignment, Spelling, misreadings};
use crate::course::{Construct, MAX_TEXT};
use crate::definition::Definition;
use crate::source::Source;
use crate::syntax::{Grammar, Term};

const ROSARIO_ERRORS: &[(&str, &str)] = &[("DivByZero", "div-by-zero"), ("UndefVar", "unbound")];

pub fn of(dialect: Dialect) -> &'static Assignment {
    match dialect {
        Dialect::Unlp => &UNLP,
        Dialect::Unr18 => &UNR18,
        Dialect::Unr => &UNR,
    }
}

static UNLP: Assignment = Assignment {
    constructs: &[
        Construct::of("skip", &["Skip"]),
        Construct::of("if", &["If"]),
        Construct::of("while", &["While"]),
        Construct::of("plus", &["Add"]),
        Construct::of("minus", &["Sub"]),
        Construct::of("times", &["Mul"]),
        Construct::of("division", &["Div"]),
        Construct::of("remainder", &["Mod"]),
        Construct::of("equal", &["Equal"]),
        Construct::of("not-equal", &["NotEqual"]),
        Construct::of("less", &["Lower"]),
        Construct::of("greater", &["Greater"]),
        Construct::of("or-equal", &["LowerEqual", "GreaterEqual"]),
        Construct::of("not", &["Not"]),
        Construct::of("and", &["And"]),
        Construct::of("or", &["Or"]),
        Construct::of("negation", &["UMinus"]).optional(),
        Construct::when("boolean-parentheses", nests_booleans).optional(),
        Construct::when("empty-block", has_empty_block).optional(),
    ],
    draft: |dice, size| draft(Dialect::Unlp, dice, size),
    spelling: None,
    answers: AnswerForm::State,
    error_words: &[],
    misreadings: misreadings![
        "unlp-division-toward-zero" "DIV",
        "unlp-remainder-sign" "MOD",
        "unlp-products-group-left" "DIV",
        "unlp-minus-groups-right" "SUB",
        "unlp-no-short-circuit" "AND2",
        "unlp-unset-is-zero" "VAR-ERR",
    ],
};

static UNR18: Assignment = Assignment {
    constructs: &[
        Construct::of("skip", &["Skip"]),
        Construct::of("if", &["Cond"]),
        Construct::of("repeat", &["Repeat"]),
        Construct::of("plus", &["Plus"]),
        Construct::of("minus", &["Minus"]),
        Construct::of("times", &["Times"]),
        Construct::of("division", &["Div"]),
        Construct::of("negation", &["UMinus"]),
        Construct::of("ternary", &["TerCond"]).optional(),
        Construct::of("equal", &["Eq"]),
        Construct::of("less", &["Lt"]),
        Construct::of("greater", &["Gt"]),
        Construct::of("not", &["Not"]),
        Construct::of("and", &["And"]),
        Construct::of("or", &["Or"]),
        Construct::of("while", &["While"]).optional(),
        Construct::of("or-equal", &["Le", "Ge"]).optional(),
        Construct::when("double-negation", negates_twice).optional(),
        Construct::when("command-parentheses", groups_commands).optional(),
    ],
    draft: |dice, size| draft(Dialect::Unr18, dice, size),
    spelling: None,
    answers: AnswerForm::State,
    error_words: ROSARIO_ERRORS,
    misreadings: misreadings![
        "unr18-division-toward-zero" "DIV",
        "unr18-division-by-zero-is-zero" "DIV-ERR",
        "unr18-repeat-tests-first" "REPEAT",
        "unr18-short-circuit" "AND",
        "unr18-minus-groups-right" "MINUS",
        "unr18-or-before-and" "OR",
        "unr18-unset-is-zero" "VAR-ERR",
    ],
};

static UNR: Assignment = Assignment {
    constructs: &[
        Construct::of("skip", &["Skip"]),
        Construct::of("if", &["IfThenElse"]),
        Construct::of("while", &["While"]),
        Construct::of("repeat", &["Repeat"]),
        Construct::of("case", &[]),
        Construct::of("plus", &["Plus"]),
        Construct::of("minus", &["Minus"]),
        Construct::of("times", &["Times"]),
        Construct::of("division", &["Div"]),
        Construct::of("negation", &["UMinus"]),
        Construct::of("ternary", &["ECond"]),
        Construct::of("assignment-expression", &["EAssgn"]),
        Construct::of("comma", &["ESeq"]),
        Construct::of("increment", &["VarInc", "VarDec"]),
        Construct::of("equal", &["Eq"]),
        Construct::of("not-equal", &["NEq"]),
        Construct::of("less", &["Lt"]),
        Construct::of("greater", &["Gt"]),
        Construct::of("not", &["Not"]),
        Construct::of("and", &["And"]),
        Construct::of("or", &["Or"]),
        Construct::of("or-equal", &["Le", "Ge"]).optional(),
        Construct::when("double-negation", negates_twice).optional(),
        Construct::when("command-parentheses", groups_commands).optional(),
    ],
    draft: |dice, size| draft(Dialect::Unr, dice, size),
    spelling: Some(Spelling { construct: Some("case"), extension: "lis", write: with_cases }),
    answers: AnswerForm::State,
    error_words: ROSARIO_ERRORS,
    misreadings: misreadings![
        "unr-division-toward-zero" "Div",
        "unr-repeat-tests-first" "Repeat",
        "unr-short-circuit" "And",
        "unr-minus-groups-right" "Minus",
        "unr-old-value" "VarInc",
        "unr-right-to-left" "Minus",
        "unr-guard-effects-lost" "If1",
        "unr-unset-is-zero" "Var-Err",
    ],
};

/// Whether a node needs what La Plata's parser lacks: parentheses around a boolean, or `!!`.
fn nests_booleans(term: &Term) -> bool {
    match term.parts() {
        ("Not", [operand]) => matches!(operand.constructor(), "Not" | "And" | "Or"),
        ("And", [left, right]) => {
            left.constructor() == "Or" || matches!(right.constructor(), "And" | "Or")
        }
        ("Or", [_, right]) => right.constructor() == "Or",
        _ => false,
    }
}

/// An empty `else` is not written at all.
fn has_empty_block(term: &Term) -> bool {
    matches!(term.parts(), ("Program", [block]) | ("If" | "While", [_, block, ..]) if block.items().next().is_none())
}

fn negates_twice(term: &Term) -> bool {
    matches!(term.parts(), ("UMinus", [operand]) if operand.constructor() == "UMinus")
}

fn groups_commands(term: &Term) -> bool {
    matches!(term.parts(), ("Seq", [_, second]) if second.constructor() == "Seq")
}

/// Writes a chain of `if`s that ends in `skip` as the `case` that means it, which the printer never does.
fn with_cases(plain: &Grammar, term: &Term) -> String {
    const DEFINITION: &str = "paso 1\nlanguage cases\nextends lis-unr\n\
        syntax c\n  write case { b : { c } clauses } means IfThenElse(b, c, clauses)\n\
        syntax clauses\n  write b : { c } means IfThenElse(b, c, Skip)\n  \
        write b : { c } clauses means IfThenElse(b, c, clauses)\n";
    static CASES: LazyLock<Option<Definition>> = LazyLock::new(|| {
        Definition::read(&Source::new("cases.paso", DEFINITION), &mut crate::languages::parent).ok()
    });
    CASES.as_ref().map_or(plain, Definition::grammar).print(term, MAX_TEXT)
}
