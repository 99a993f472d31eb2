//! Answers are read in whatever way an interpreter is likely to print them.

use super::output;
use crate::generate::tests::builtin;
use crate::grade::Termination;
use crate::grade::case::{Expected, short_run};
use crate::grade::reader::AnswerReader;
use crate::grade::reply::Reply;
use crate::source::Source;

/// In an output, what follows a `¦` goes to standard error, and the exit status is then 1.
#[track_caller]
fn check(id: &str, program: &str, right: &[&str], wrong: &[&str]) {
    let language = builtin(id);
    let reader = AnswerReader::new(&builtin(id));
    let expected =
        Expected::of(&language.parse(&Source::new("", program)).unwrap(), &reader, &short_run())
            .unwrap();
    for (text, agrees) in
        right.iter().map(|text| (text, true)).chain(wrong.iter().map(|text| (text, false)))
    {
        let output = match text.split_once('¦') {
            Some((stdout, stderr)) => output(stdout, stderr, Termination::Exit(1)),
            None => output(text, "", Termination::Exit(0)),
        };
        assert_eq!(
            Reply::read(&output, &reader).agrees_with(&expected),
            agrees,
            "{program}: {text:?}"
        );
    }
}

#[test]
fn states() {
    let right = [
        "x = 1\ny = -2\n",
        "y=-2\r\nx=1",
        "Right [(\"x\",1),(\"y\",-2)]",
        "Right (fromList [ (\"y\", (-2))\n, (\"x\", 1) ])",
        "(Right [(\"x\",1),(\"y\",-2)],[\"Let x 1\",\"Let y -2\"])",
        "Let x 1\nLet y -2\nx = 1\ny = -2",
        "LIS, version: 2\nVersion: 2\n> [(\"y\",-2),(\"x\",1)]\n> ",
        "{'x': 1, 'y': -2}",
        "\x1b[32mx\x1b[0m -> 1, y -> −2",
    ];
    let wrong = [
        "x = 1",
        "x = 1\ny = 2",
        "x = 1\ny = -2\nz = 0",
        "x = 1\nx = 1\ny = -2",
        "x = 1\ny = -2.5",
        "",
        "x = 1\ny = -2¦oops",
    ];
    check("lis-unr18", "x := 1; y := -2", &right, &wrong);
    check("lis-unr18", "skip", &["", "Right []", "Welcome!"], &["x = 0", "Left UndefVar", "¦"]);
    check(
        "lis-unr18",
        "año := 1; error := 2",
        &["Right [(\"a\\241o\",1),(\"error\",2)]", "año = 1\nerror = 2"],
        &[],
    );
}

#[test]
fn errors() {
    let right = [
        "Left DivByZero",
        "(Left DivByZero,[\"Let a 3\"])",
        "¦main: divide by zero",
        "¦",
        "Error!",
        "División por cero",
        "¦error[div-by-zero]: x",
    ];
    let wrong = ["Left UndefVar", "¦parse error at 1:3", "¦error[unbound]: by zero", "x = 0", ""];
    check("lis-unr18", "x := 1 / 0", &right, &wrong);
    check(
        "fun",
        "{a = 1}.c",
        &["! Uncaught exception: \n! NoEstaEnElDominio \"c\"\n- "],
        &["! Uncaught exception:\n! ErrorDeTipo", "> val it = ConstInt 1 : Valor"],
    );
    check(
        "lambda",
        "succ(true)",
        &["¦ERROR: succ espera un valor de tipo Nat", "ERROR: no"],
        &["¦ERROR: El término no es cerrado", "succ(true):Nat"],
    );
}

#[test]
fn data() {
    let right = [
        "(-4, [#t, #f])",
        "(-4,[#t #f])",
        "PairV (NumV (-4)) (ConsV (BooleanV True) (ConsV (BooleanV False) NilV))",
        "Mini-Lisp v1.0. No error is too small.\n> (-4, [True, False])\n> Bye.",
        "> Resultado: (-4, [#t, #f])\n> ¦repl: <stdin>: hGetLine: end of file",
    ];
    check(
        "minilisp",
        "(-4, [#t, #f])",
        &right,
        &[
            "(4, [#t, #f])",
            "[-4, [#t, #f]]",
            "(-4, (#t, #f))",
            "(-4, [#t, #f]) 1",
            "(-4, [#t, #f])\nError",
        ],
    );
    check(
        "minilisp",
        "5",
        &["5", "NumV 5", "> 5"],
        &["15", "-5", "[5]", "5.5", "2.5", "(1, 5)", "5\n6"],
    );
    check(
        "minilisp",
        "(1, (lambda (x) x))",
        &["(1, #<procedure:f>)", "PairV (NumV 1) (ClosureV \"x\" (Id \"x\") [])"],
        &["(1, 1)"],
    );
    let right = [
        "{a = ~1, b = (2, true)}",
        "Moscow ML version 2.10\n- > val it = () : unit\n- > val it =\n  Registros [(\"a\", ConstInt ~1),\n   (\"b\", Par(ConstInt 2, ConstBool true))]\n  : Valor\n- ",
    ];
    check(
        "fun",
        "{a = ~1, b = (2, true)}",
        &right,
        &["{b = (2, true), a = ~1}", "{a = 1, b = (2, true)}"],
    );
}

#[test]
fn terms_with_types() {
    check(
        "lambda",
        "succ(1)",
        &["2 : Nat", "succ(succ(0)):Nat", "λ> succ(1) : (Nat)", "OK: 2:Nat\n"],
        &["1:Nat", "2:Bool", "2", "pred(3):Nat"],
    );
    let right = [
        "\\f:Nat->Nat.(\\x:Nat.f x):(Nat->Nat)->(Nat->Nat)",
        "> λf : (Nat → Nat). λx : Nat. (f x) : (Nat → Nat) → Nat → Nat",
    ];
    check(
        "lambda",
        "\\f:Nat->Nat.\\x:Nat.f x",
        &right,
        &["\\f:Nat->Nat.\\x:Nat.f x:Nat->Nat->Nat->Nat"],
    );
}

#[test]
fn output_of_any_shape_is_read_to_its_end() {
    for id in ["lis-unr", "lambda", "minilisp", "fun"] {
        let program = if id == "lis-unr" { "x = 7" } else { "7" };
        let noise = [
            "(".repeat(100_000),
            "[\n".repeat(50_000),
            "ConsV 1 ".repeat(20_000),
            "x:".repeat(500),
            "é'\"#<\\".repeat(5000),
        ];
        check(id, program, &[], &noise.each_ref().map(String::as_str));
    }
}
