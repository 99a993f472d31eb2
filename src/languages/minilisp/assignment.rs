//! What UNAM asks of an interpreter for MiniLisp, and what students get wrong in one.

use super::generate::draft;
use crate::course::DialectChange::{Form, Rewrite, Text};
use crate::course::{AnswerForm, Assignment, Habit, misreadings};
use crate::course::{Construct, has_long_name, has_repeats, is_negative, name_of};
use crate::syntax::Term;

const COMPARISONS: &[&str] = &["EqS", "NotEq", "SmallerS", "BiggerS", "SmallEq", "BigEq"];

pub static ASSIGNMENT: Assignment = Assignment {
    constructs: &[
        Construct::of("plus", &["AddS"]),
        Construct::of("minus", &["SubS"]),
        Construct::of("times", &["MultS"]),
        Construct::of("division", &["DivS"]),
        Construct::of("add1", &["Add1"]),
        Construct::of("sub1", &["Sub1"]),
        Construct::of("sqrt", &["SqrtS"]),
        Construct::of("expt", &["Expt"]),
        Construct::of("comparison", COMPARISONS),
        Construct::of("not", &["NotS"]),
        Construct::of("if", &["IfS"]),
        Construct::of("if0", &["If0"]),
        Construct::of("cond", &["Cond"]),
        Construct::of("let", &["LetS"]),
        Construct::of("let*", &["LetSeq"]),
        Construct::of("letrec", &["LetRec"]),
        Construct::of("lambda", &["LambdaS", "AppS"]),
        Construct::of("pair", &["PairS", "FstS", "SndS"]),
        Construct::of("list", &["NilS", "List", "HeadS", "TailS"]),
        Construct::when("variadic", is_variadic),
        Construct::when("prelude", is_beyond_the_report).optional(),
    ],
    draft,
    spelling: None,
    answers: AnswerForm::Data,
    error_words: &[],
    misreadings: misreadings![
        "dynamic-scope" "App-βv",
        "callers-bindings-win" "App-βv",
        "no-shadowing" "App-βv",
        "sequential-let" "DES-LETS-N",
        "parallel-let-star" "DES-LETSEQ-CONS",
        "division-toward-zero" "Div-Num",
        "operands-group-right" "DES-SUB-n-left",
        "comparison-of-first-two" "DES-CHAIN-n",
    ],
    questions: include_str!("minilisp.questions"),
    traits: &[
        Construct::when("negative", is_negative),
        Construct::when("long-name", has_long_name),
        Construct::when("fold", |term| is_long(term, &["AddS", "SubS", "MultS", "DivS"])),
        Construct::when("chain", |term| is_long(term, COMPARISONS)),
        Construct::when("several-bindings", |term| is_long(term, &["LetS", "LetSeq"])),
        Construct::when("several-parameters", |term| is_long(term, &["LambdaS", "AppS"])),
        Construct::whole("two-binders", |program| {
            binders(program).len() > 1 || program.walk().any(|part| part.constructor() == "LetRec")
        }),
        Construct::whole("shadowing", |program| has_repeats(binders(program))),
    ],
    habits: HABITS,
};

const HABITS: &[Habit] = &[
    Habit { probe: "(+ -1 7302)", ways: &[&[Rewrite(subtraction)]] },
    Habit { probe: "(!= 1 2)", ways: &[&[Text("!=", "/=")], &[Text("!=", "<>")]] },
    Habit {
        probe: "(let (x 7301) (y 2) x)",
        ways: &[
            &[Form("LetS", "(let ($0) $1)", " ")],
            &[Form("LetS", "(let ($0) $1)", " "), Form("BindLet", "[$0 $1]", "")],
        ],
    },
    Habit {
        probe: "(let (x 7301) x)",
        ways: &[
            &[Form("LetS", "(let ($0) $1)", " ")],
            &[Rewrite(single_let), Form("LetOne", "(let $0 $1)", " ")],
        ],
    },
    Habit { probe: "(let* (x 7301) (y 2) x)", ways: &[&[Form("LetSeq", "(let* ($0) $1)", " ")]] },
    Habit {
        probe: "(letrec (f (lambda (n) n)) (f 7301))",
        ways: &[
            &[Form("LetRec", "(letrec ($0) $1)", "")],
            &[Rewrite(bare_letrec), Form("LetRec", "(letrec $0 $1 $2)", "")],
        ],
    },
    Habit {
        probe: "(cond [#f 1] [else 7301])",
        ways: &[
            &[Form("Clause", "($0 $1)", ""), Form("ElseClause", "(else $0)", "")],
            &[Form("ElseClause", "(else $0)", "")],
            &[Form("Cond", "(cond ($0) $1)", " ")],
        ],
    },
    Habit {
        probe: "(fst (7301, 2))",
        ways: &[
            &[Form("PairS", "($0 , $1)", "")],
            &[Form("PairS", "(pair $0 $1)", "")],
            &[Form("PairS", "($0 . $1)", "")],
            &[Form("PairS", "(cons $0 $1)", "")],
        ],
    },
    Habit {
        probe: "(head [7301, 2])",
        ways: &[
            &[Form("List", "[$0]", " ")],
            &[Form("List", "([$0])", ", "), Form("NilS", "([])", "")],
            &[Form("List", "(list $0)", " ")],
        ],
    },
    Habit { probe: "(fst (7301, []))", ways: &[&[Form("NilS", "nil", "")]] },
];

/// `-5` as `(- 0 5)`.
fn subtraction(term: &Term) -> Option<Term> {
    let ("NumS", [number]) = term.parts() else { return None };
    let size = -number.as_int().filter(|_| is_negative(number))?;
    let operands = [Term::int(0), Term::int(size)].map(|number| Term::node("NumS", [number]));
    Some(Term::node("SubS", [Term::list(operands)]))
}

/// A `let` of one binding as a node of its own, for parsers that group only several.
fn single_let(term: &Term) -> Option<Term> {
    (term.constructor() == "LetS" && !is_variadic(term))
        .then(|| Term::node("LetOne", term.args().to_vec()))
}

/// A `letrec` whose name and value are its own children.
fn bare_letrec(term: &Term) -> Option<Term> {
    let ("LetRec", [binding, body]) = term.parts() else { return None };
    Some(Term::node("LetRec", binding.args().iter().chain([body]).cloned()))
}

/// Each name that is bound, as often as it is.
fn binders(program: &Term) -> Vec<&Term> {
    let mut names = Vec::new();
    for part in program.walk() {
        match part.parts() {
            ("BindLet", [name, _]) => names.push(name),
            ("LambdaS", [parameters, _]) => names.extend(parameters.items()),
            _ => {}
        }
    }
    names
}

fn is_long(term: &Term, constructors: &[&str]) -> bool {
    constructors.contains(&term.constructor()) && is_variadic(term)
}

fn is_variadic(term: &Term) -> bool {
    match term.parts() {
        ("LetS" | "LetSeq" | "LambdaS", [several, _]) | ("AppS", [_, several]) => {
            several.items().count() > 1
        }
        ("List", _) => false,
        (_, [operands]) => operands.items().count() > 2,
        _ => false,
    }
}

/// A name of the prelude, or a comparison with the empty list, which the prelude is written with.
fn is_beyond_the_report(term: &Term) -> bool {
    const PRELUDE: &str =
        "cons nil null? pair compose curry uncurry map filter foldl foldr length append reverse";
    match term.parts() {
        ("IdS", [name]) => PRELUDE.split(' ').any(|own| own == name_of(name)),
        ("EqS" | "NotEq", [operands]) => {
            operands.items().any(|operand| operand.constructor() == "NilS")
        }
        _ => false,
    }
}
