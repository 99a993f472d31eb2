//! What UNAM asks of an interpreter for MiniLisp, and what students get wrong in one.

use super::generate::draft;
use crate::course::Construct;
use crate::course::name_of;
use crate::course::{AnswerForm, Assignment, Wrapper, misreadings};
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
    answers: AnswerForm::Data(&[
        ("NumV", Wrapper::Plain),
        ("BooleanV", Wrapper::Plain),
        ("BoolV", Wrapper::Plain),
        ("PairV", Wrapper::Pair),
        ("ConsV", Wrapper::Cons),
        ("NilV", Wrapper::Nil),
        ("ClosureV", Wrapper::Function),
    ]),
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
};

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
