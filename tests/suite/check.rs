//! `paso check`, on derivations as students write them.

use std::fmt::Write;
use std::fs;

use crate::support::{Done, Folder, files, paso, paso_on};

fn check(text: &str) -> Done {
    paso_on("d.txt", text, &["check"])
}

fn lis(lines: &str) -> Done {
    check(&format!("language lis-unr18\n{lines}"))
}

/// The lines that errors point at.
fn wrong_lines(done: &Done) -> Vec<usize> {
    let errors = done.stderr.split("error[").skip(1);
    errors
        .map(|error| {
            error.split(".txt:").nth(1).unwrap().split(':').next().unwrap().parse().unwrap()
        })
        .collect()
}

#[test]
fn the_report_s_exercise_has_just_its_one_slip() {
    let path = "examples/derivations/whole-run.txt";
    let text = fs::read_to_string(path).unwrap();
    let slip = text.lines().position(|line| line.contains("⟨0, [σ|x:0]⟩")).unwrap() + 1;
    assert_eq!(wrong_lines(&paso(&["check", path])), [slip]);
    assert_eq!(check(&text.replace("⟨0, [σ|x:0]⟩", "⟨0, [σ|x:1]⟩")).ok(), "correct: 18 lines\n");
}

#[test]
fn the_other_examples_are_right() {
    for path in
        files("examples/derivations", "txt").iter().filter(|path| !path.ends_with("whole-run.txt"))
    {
        paso(&["check", path.to_str().unwrap()]).ok();
    }
}

#[test]
fn ascii_any_case_tabs_comments_and_any_order_of_premises_are_read() {
    let done = lis("# a comment\n<x := x + 1, [s|x:0]> ~> <skip, [s|x:1]> by ass  # another\n\
        \t<x+1,[s|x:0]>==>1 BY Plus\n\t\t<1, [s|x:0]> ==> 1 por nval\n\t\t<x, [s|x:0]> ==> 0 by VAR\n");
    assert_eq!((done.stderr.as_str(), done.stdout.as_str()), ("", "correct: 4 lines\n"));
}

#[test]
fn a_state_may_be_written_in_any_order_and_nested() {
    lis("⟨x, [[σ|y:2]|x:-1]⟩ ⇓ -1 by VAR\n⟨skip; skip, [sigma|x:1, y:2]⟩ ⇝ ⟨skip, [σ|y:2|x:1]⟩ by SEQ₁\n")
        .ok();
}

#[test]
fn a_numeral_is_short_for_its_successors() {
    check("language lambda\npred(2) → succ(0) by E-PredSucc\n").ok();
    check("language lambda\n⊢ 1 : Nat by T-Succ\n  ∅ ⊢ zero : Nat by T-Zero\n").ok();
}

#[test]
fn a_slip_that_is_carried_on_is_one_error_and_so_is_one_that_is_not() {
    let tree = |root: i32, sum: i32| {
        format!(
            "⟨x := 1 + 2, []⟩ ⇝ ⟨skip, [x:{root}]⟩ by ASS\n  ⟨1 + 2, []⟩ ⇓ {sum} by PLUS\n    ⟨1, []⟩ ⇓ 1 by NVAL\n    ⟨2, []⟩ ⇓ 2 by NVAL\n"
        )
    };
    assert_eq!(wrong_lines(&lis(&tree(4, 4))), [3]);
    assert_eq!(wrong_lines(&lis(&tree(3, 4))), [3]);
    assert_eq!(wrong_lines(&lis(&tree(5, 4))), [2, 3]);
    assert_eq!(wrong_lines(&lis(&tree(3, 3).replace("⟨1 + 2, []⟩", "⟨1 + 2, [y:0]⟩"))), [3]);
}

#[test]
fn a_chain_is_read_in_each_of_its_layouts() {
    let [a, b, c] = ["⟨x := 1; skip, []⟩", "⟨skip; skip, [x:1]⟩", "⟨skip, [x:1]⟩"];
    for chain in [
        format!("{a}\n⇝ {b} by SEQ2, ASS\n⇝ {c}\n"),
        format!("{a} ⇝ {b}\n    ⇝ {c} by SEQ1\n"),
        format!("{a} ⇝ {b} by SEQ2\n{b} ⇝ {c} by SEQ1\n"),
        format!("{a} ⇝ {b} ⇝ {c}\n"),
        format!("{a}\n~>* {c}\n"),
        format!("t1 = {a}\nt1\n-> t2\n-> {c}\nwhere t2 = {b}\n"),
    ] {
        let done = paso_on(
            "d.txt",
            &chain,
            &["check", "-l", "lis-unr18", "--against", &format!("{a} ⇝* ?")],
        );
        assert_eq!((done.status, done.stderr.as_str()), (0, ""), "{chain}");
    }
    check("language lambda\n(\\f:Nat->Nat. f 0) (\\x:Nat. x) -> (\\x:Nat. x) 0 -> 0\n").ok();
    check("language minilisp\n⟨(fst 7), ε⟩\n→ error type by Fst-Err\n").ok();
    check(
        "language minilisp\n⟨(+ x 1), ε[x ↦ 3]⟩\n→ ⟨(+ 3 1), ε[x ↦ 3]⟩ by Lookup-Hit + Bin-Left\n",
    )
    .ok();
}

#[test]
fn against_fixes_what_must_be_proved() {
    let against =
        |asked: &str| paso(&["check", "examples/derivations/increment.txt", "--against", asked]);
    against("⟨x := x + 1, [σ|x:0]⟩ ⇝ ⟨skip, [σ|x:1]⟩").ok();
    against("<x := x + 1, [sigma|x:0]> ~> ?").ok();
    against("⟨x := x + 2, [σ|x:0]⟩ ⇝ ?").fails(1, "derivation");
    against("⟨x + 1, [σ|x:0]⟩ ⇓ 1").fails(1, "derivation");
    against("x := ").fails(1, "syntax");
}

#[test]
fn nothing_is_proved_by_assuming_it() {
    // Neither a line's own root, nor a later tree, nor a bare judgement counts as a proof.
    lis("⟨skip, []⟩ ⇝* ⟨skip, [x:1]⟩ by TRANS\n  ⟨skip, []⟩ ⇝* ⟨skip, []⟩ by REFL\n  ⟨skip, []⟩ ⇝* ⟨skip, [x:1]⟩\n").fails(1, "derivation");
    lis("⟨1 + 2, []⟩ ⇓ 3\n").fails(1, "derivation");
    lis("⟨x := 1, []⟩ ⇝ ⟨skip, [x:1]⟩ by ASS\n").fails(1, "derivation");
    check("language fun\nop + · (1, 2) ⇓ error type by Prim-Err\n").fails(1, "derivation");
    check("language fun\nop + · (1, true) ⇓ error type by Prim-Err\n").ok();
}

#[test]
fn a_definition_is_found_beside_the_derivation() {
    let folder = Folder::new();
    folder.write("work/calc.paso", fs::read("examples/definitions/calc.paso").unwrap());
    folder.write("work/d.txt", "paso 1\nlanguage calc.paso\n[] ⊢ let x = 1 in x ⇓ 1 by LET\n  [] ⊢ 1 ⇓ 1 by NUM\n  [x ↦ 1] ⊢ x ⇓ 1 by VAR\n");
    assert_eq!(folder.paso(&["check", "work/d.txt"]).ok(), "correct: 3 lines\n");
}

#[test]
fn abbreviations_that_double_cost_nothing() {
    let names: String = (1..200).map(|n| format!("let v{n} = (v{0}, v{0})\n", n - 1)).collect();
    check(&format!(
        "language minilisp\nlet v0 = 1\n{names}⟨(fst v199), []⟩ → ⟨v198, []⟩ by Fst-Pair\n"
    ))
    .ok();
}

const SLIPS: &[(&str, &str)] = &[
    ("a wrong result", "⟨skip; x := 1, [y:0]⟩ ⇝ ⟨x := 2, [y:0]⟩ by SEQ1"),
    ("the wrong rule", "⟨x, [x:1]⟩ ⇓ 1 by NVAL"),
    ("a rule that does not exist", "⟨1, []⟩ ⇓ 1 by NVAR"),
    (
        "the other branch",
        "⟨if false then x := 1 else skip, []⟩ ⇝ ⟨x := 1, []⟩ by IF1\n  ⟨false, []⟩ ⇓ false by BVAL",
    ),
    ("a missing premise", "⟨1 + 2, []⟩ ⇓ 3 by PLUS\n  ⟨1, []⟩ ⇓ 1 by NVAL"),
    ("a premise too many", "⟨-1, []⟩ ⇓ -1 by UMINUS\n  ⟨1, []⟩ ⇓ 1 by NVAL\n  ⟨2, []⟩ ⇓ 2 by NVAL"),
    ("a premise of a root", "⟨-1, [x:1]⟩ ⇓ -1 by UMINUS\n  ⟨1, []⟩ ⇓ 1 by NVAL"),
    (
        "a side condition that fails",
        "⟨1 / 0, []⟩ ⇓ 0 by DIV\n  ⟨1, []⟩ ⇓ 1 by NVAL\n  ⟨0, []⟩ ⇓ 0 by NVAL",
    ),
    (
        "a side condition written out",
        "⟨4 / 2, []⟩ ⇓ 2 by DIV\n  ⟨4, []⟩ ⇓ 4 by NVAL\n  ⟨2, []⟩ ⇓ 2 by NVAL\n  2 ≠ 0",
    ),
    ("a name with no value", "⟨y, [x:1]⟩ ⇓ 0 by VAR"),
    ("a value taken for granted", "⟨y, [σ|x:1]⟩ ⇓ 0 by VAR"),
    ("an unknown state taken for empty", "⟨y, σ⟩ ⇓ error unbound by VAR-ERR"),
    (
        "an error that is not passed on",
        "⟨-y, []⟩ ⇓ 0 by UMINUS\n  ⟨y, []⟩ ⇓ error unbound by VAR-ERR",
    ),
    ("wrong working", "⟨1, []⟩ ⇓ 1 + 1 = 1 by NVAL"),
    (
        "holes",
        "⟨1 + 2 * 3, []⟩ ⇓ 7 by PLUS\n  ⟨1, []⟩ ⇓ ? by NVAL\n  ⟨2 * 3, []⟩ ⇓ 6 by ?\n⟨-1, []⟩ ⇓ -1 by UMINUS\n  ?",
    ),
    ("no rule named", "⟨1, []⟩ ⇓ 1"),
    ("a line that can't be read", "⟨-1, []⟩ ⇓ -1 by UMINUS\n  ⟨1, []  ⇓ 1 by NVAL"),
    ("an abbreviation that can't be read", "let t = ⟨1 +, []⟩\nt ⇓ 1 by NVAL"),
    ("an abbreviation of itself", "let e = e + 1\n⟨e, []⟩ ⇓ 1 by PLUS"),
    ("a wrong step", "⟨x := 1; y := 2, []⟩\n⇝ ⟨skip; y := 2, [x:2]⟩\n⇝ ⟨y := 2, [x:2]⟩ by SEQ2"),
    ("two steps in one", "⟨x := 1; y := 2, []⟩\n⇝ ⟨y := 2, [x:1]⟩"),
    ("a broken chain", "⟨x := 1; skip, []⟩ ⇝ ⟨skip; skip, [x:1]⟩\n⟨skip; skip, []⟩ ⇝ ⟨skip, []⟩"),
    ("a step from nowhere", "⇝ ⟨skip, []⟩"),
    ("nothing", ""),
];

#[test]
fn each_kind_of_slip_is_explained() {
    let mut told = String::new();
    let odd = [
        ("no language", check("⟨1, []⟩ ⇓ 1 by NVAL")),
        ("an unknown language", check("language lisp\n")),
        ("an empty file", check("")),
        ("sugar in a step", check("language minilisp\n⟨(let (x 1) x), []⟩ → ⟨1, []⟩\n")),
    ];
    for (title, done) in SLIPS.iter().map(|(title, lines)| (*title, lis(lines))).chain(odd) {
        write!(told, "── {title} (exit {})\n{}{}\n", done.status, done.stderr, done.stdout)
            .unwrap();
    }
    insta::assert_snapshot!(told);
}

#[test]
fn a_run_that_takes_too_long_gets_no_verdict_and_the_rest_is_marked() {
    let limited = |text: &str| paso_on("d.txt", text, &["check", "--max-work", "20000"]);
    let recursion = "language minilisp\n\
        <((lambda (f) (+ 1 (f f))) (lambda (f) (+ 1 (f f)))), eps>\n->* <1, eps>\n";
    let said = limited(recursion).fails(3, "limit");
    assert!(said.contains("d.txt:3:1") && said.contains("--max-work 200000"), "{said}");
    assert!(said.contains("0 right, 0 wrong, 1 unfinished"), "{said}");

    let squaring = "language lis-unr18\n<while true do x := x * x end, [x:2]>\n\
        ~>* <skip, [x:0]>\n<1, []> ==> 2 by NVAL\n";
    let done = lis(squaring.split_once('\n').unwrap().1);
    assert_eq!((done.status, wrong_lines(&done)), (1, vec![3, 4]));
    assert!(done.stderr.contains("0 right, 1 wrong, 1 unfinished"), "{}", done.stderr);
}

#[test]
fn a_long_run_is_followed_to_its_end() {
    let start = "<while x < 30000 do x := x + 1 end, [x:0]>\n";
    assert_eq!(lis(&format!("{start}~>* <skip, [x:30000]>")).ok(), "correct: 1 line\n");
    let never = lis("<while true do skip end, []>\n~>* <skip, []>").fails(1, "derivation");
    assert!(never.contains("the run never gets here"), "{never}");
}
