//! What La Plata and Rosario ask of an interpreter for LIS, and what students get wrong in one.

use std::sync::LazyLock;

use super::Dialect;
use super::generate::draft;
use crate::course::DialectChange::{Form, Rewrite, Text, Wrap};
use crate::course::{AnswerForm, Assignment, Habit, Spelling, misreadings};
use crate::course::{Construct, MAX_TEXT, has_long_name, has_repeats, is_negative};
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
    questions: include_str!("lis-unlp.questions"),
    traits: TRAITS,
    habits: &[
        Habit { probe: "program { x := -7301 }", ways: &[&[Rewrite(subtraction)]] },
        Habit {
            probe: "program { if (1 /= 2) { x := 1 } else { x := 2 } }",
            ways: &[&[Text("/=", "!=")]],
        },
        Habit {
            probe: "program { if (True) { x := 1 } else { x := 2 } }",
            ways: &[&[Text("True", "true"), Text("False", "false")]],
        },
        Habit { probe: "program { if (0 < 1) { x := 1 } }", ways: &[&[Rewrite(with_else)]] },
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
    questions: include_str!("lis-unr18.questions"),
    traits: TRAITS,
    habits: &[
        Habit {
            probe: "repeat x := 1 until true end",
            ways: &[&[Form("Repeat", "repeat $0 until $1", "")]],
        },
        Habit {
            probe: "if ~~true then x := 1 else x := 2 end",
            ways: &[&[Text("~~", "~ ~"), Text("~~", "~ ~")], &[Wrap(inner_not)]],
        },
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
    spelling: Some(Spelling {
        construct: Some("case"),
        extension: "lis",
        write: |plain, term| with_cases().unwrap_or(plain).print(term, MAX_TEXT),
        grammar: with_cases,
    }),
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
    questions: include_str!("lis-unr.questions"),
    traits: TRAITS,
    habits: &[
        Habit {
            probe: "if true { x = 1 } else { x = 2 }",
            ways: &[&[Form("IfThenElse", "if $0 { $1 } else { $2 } end", "")]],
        },
        Habit {
            probe: "repeat { x = 1 } until true",
            ways: &[
                &[Form("Repeat", "repeat { $0 } until $1 end", "")],
                &[Form("Repeat", "repeat $0 until $1 end", "")],
                &[Form("Repeat", "repeat $0 until $1", "")],
            ],
        },
        Habit {
            probe: "x = 1; while false { x = 2 }",
            ways: &[&[Form("While", "while $0 { $1 } end", "")]],
        },
        Habit {
            probe: "if !!true { x = 1 } else { x = 2 }",
            ways: &[&[Text("!!", "! !"), Text("!!", "! !")], &[Wrap(inner_not)]],
        },
    ],
};

const TRAITS: &[Construct] = &[
    Construct::when("negative", is_negative),
    Construct::when("long-name", has_long_name),
    Construct::when("sequence", |term| {
        term.constructor() == "Seq" || term.items().nth(1).is_some()
    }),
    Construct::whole("reassignment", |program| {
        let assigns = |part: &&Term| {
            matches!(part.constructor(), "Let" | "Assign" | "EAssgn" | "VarInc" | "VarDec")
        };
        has_repeats(program.walk().filter(assigns).filter_map(|part| part.args().first()))
    }),
    Construct::when(
        "case",
        |term| matches!(term.parts(), ("IfThenElse", [.., last]) if last.constructor() == "Skip"),
    ),
];

/// La Plata's `-5` as `0 - 5`.
fn subtraction(term: &Term) -> Option<Term> {
    let ("NCte", [number]) = term.parts() else { return None };
    let size = -number.as_int().filter(|_| is_negative(number))?;
    let operands = [Term::int(0), Term::int(size)].map(|number| Term::node("NCte", [number]));
    Some(Term::node("Sub", operands))
}

fn with_else(term: &Term) -> Option<Term> {
    let ("If", [guard, yes, no]) = term.parts() else { return None };
    let skip = Term::list([Term::node("Skip", [])]);
    no.items().next().is_none().then(|| Term::node("If", [guard.clone(), yes.clone(), skip]))
}

fn inner_not(term: &Term) -> Option<&Term> {
    let ("Not", [operand]) = term.parts() else { return None };
    (operand.constructor() == "Not").then_some(operand)
}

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

/// The grammar that writes a chain of `if`s that ends in `skip` as the `case` that means it, which the printer never does.
fn with_cases() -> Option<&'static Grammar> {
    const DEFINITION: &str = "paso 1\nlanguage cases\nextends lis-unr\n\
        syntax c\n  write case { b : { c } clauses } means IfThenElse(b, c, clauses)\n\
        syntax clauses\n  write b : { c } means IfThenElse(b, c, Skip)\n  \
        write b : { c } clauses means IfThenElse(b, c, clauses)\n";
    static CASES: LazyLock<Option<Definition>> = LazyLock::new(|| {
        Definition::read(&Source::new("cases.paso", DEFINITION), &mut crate::languages::parent).ok()
    });
    CASES.as_ref().map(Definition::grammar)
}
