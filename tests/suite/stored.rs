//! Files as release a263d58 had them, which must keep their meaning. Never edit one to pass a test.

use crate::support::paso;

#[test]
fn stored_definitions_give_the_same_results() {
    for (name, program, result) in [
        ("calc", "let x = 2 in x * 3 - 8 / 4", "4\n"),
        ("lis-for", "f := 1; for i := 1 to 5 do f := f * i end", "f = 120\ni = 5\n"),
        ("lambda-by-name", r"(\x:Nat. \y:Nat. x) pred(3)", "\\y:Nat. pred(3) : Nat -> Nat\n"),
        ("lambda-plus", "let x = 2 in succ(x)", "3 : Nat\n"),
        ("minilisp-dynamic", "(let ((x 1)) (let ((f (lambda (y) x))) (let ((x 2)) (f 0))))", "2\n"),
    ] {
        let definition = format!("tests/stored/{name}.paso");
        assert_eq!(paso(&["run", "--lang", &definition, "-e", program]).ok(), result, "{name}");
    }
}

#[test]
fn stored_derivations_get_the_same_marks() {
    let check = |name: &str| paso(&["check", &format!("tests/stored/{name}.txt")]);
    for (name, lines) in [("increment", 4), ("chain", 4), ("typing", 5)] {
        assert_eq!(check(name).ok(), format!("correct: {lines} lines\n"), "{name}");
    }

    let error = check("whole-run").fails(1, "derivation");
    assert!(error.contains("whole-run.txt:22:5") && error.contains("17 right, 1 wrong"), "{error}");
}
