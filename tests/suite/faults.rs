//! Derivations and definitions as people type and paste them.

use crate::support::{Done, Folder, paso, paso_on};

const SUM: &str = "<1 + 2, []> ==> 3 by PLUS";
const ONE: &str = "<1, []> ==> 1 by NVAL";
const TWO: &str = "<2, []> ==> 2 by NVAL";

fn check(language: &str, lines: &str) -> Done {
    paso_on("a.txt", format!("language {language}\n{lines}\n"), &["check"])
}

/// A language of numbers, with more productions and rules.
fn definition(productions: &str, rules: &str) -> String {
    format!(
        "paso 1\nlanguage t\nnumbers n\nsyntax e\n  Num n\n{productions}\n\
         judgement eval e ⇓ n\nrule NUM\n  n ⇓ n\n{rules}\n"
    )
}

fn binary_rule(name: &str, operator: &str, result: &str) -> String {
    format!("rule {name}\n  e1 ⇓ n1\n  e2 ⇓ n2\n  ---\n  e1 {operator} e2 ⇓ {result}\n")
}

fn run(definition: &str, program: &str) -> Done {
    Folder::new().write("t.paso", definition).paso(&["run", "--lang", "t.paso", "-e", program])
}

#[test]
fn an_ascii_closure_may_end_in_a_function() {
    for program in [
        "let val rec f = fn x => x in f 1 end",
        "let val rec f = fn x => if x > 0 then f (x - 1) else x > 1 in (f 1, f) end",
        "let val rec f = fn x => g x and g = fn y => y > 2 in f 1 end",
    ] {
        let outline =
            paso(&["derive", "--lang", "fun", "-e", program, "--format=outline", "--ascii"]);
        let verdict = paso_on("a.txt", outline.ok(), &["check"]).ok();
        assert!(verdict.starts_with("correct: "), "{program}");
    }
}

#[test]
fn a_typeset_operator_leaves_the_rules_their_arithmetic() {
    for (typeset, ascii, value) in [("×", "*", "18\n"), ("−", "-", "3\n"), ("÷", "/", "2\n")] {
        for in_rule in [typeset, ascii] {
            let rule = binary_rule("OP", typeset, &format!("n1 {in_rule} n2"));
            let language = definition(&format!("  Op e {typeset} e @left 7"), &rule);
            assert_eq!(run(&language, &format!("6 {typeset} 3")).ok(), value);
            assert_eq!(run(&language, &format!("6 {ascii} 3")).ok(), value);
        }
    }
}

#[test]
fn a_language_may_tell_a_typeset_operator_from_the_ascii_one() {
    let rules = binary_rule("TIMES", "×", "n1 * n2") + &binary_rule("STAR", "*", "n1 ^ n2");
    let language = definition("  Times e × e @left 7\n  Star e * e @left 8", &rules);
    assert_eq!(run(&language, "2 × 3").ok(), "6\n");
    assert_eq!(run(&language, "2 * 3").ok(), "8\n");
}

#[test]
fn a_definition_may_give_styled_letters_their_own_meaning() {
    let language = definition("  Twice 𝐝𝐛𝐥(e)", "rule TWICE\n  𝑒 ⇓ 𝑛\n  ---\n  𝐝𝐛𝐥(e) ⇓ 2 * n");
    assert_eq!(run(&language, "𝐝𝐛𝐥(4)").ok(), "8\n");
}

#[test]
fn an_operator_wins_over_an_inherited_comment() {
    let language = "paso 1\nlanguage t\nextends lambda\nsyntax M\n  First M // M @left 5\n\
                    sugar First\n  M // N ⇒ N\n";
    assert_eq!(run(language, "1 // 2 -- two").ok(), "2 : Nat\n");

    let folder = Folder::new();
    folder.write("t.paso", format!("{language}rule E-Second\n  M // N → N\n"));
    folder.write("a.txt", "language t.paso\n1 // 2 -> 2 -- no rule is named");
    assert_eq!(folder.paso(&["check", "a.txt"]).ok(), "correct: 1 line\n");
}

#[test]
fn every_rule_name_is_read_back() {
    for name in ["Num&Lit", "⇓-num", "E.Num", "Num/1", "Div by zero", "+", "⇓", "→I", "n<m", "σ₁*"]
    {
        let folder = Folder::new();
        folder.write("t.paso", definition("", "").replace("NUM", name));
        for style in [&[][..], &["--ascii"]] {
            let derive = ["derive", "--lang", "t.paso", "-e", "1", "--format", "outline"];
            folder.write("a.txt", folder.paso(&[&derive, style].concat()).ok());
            let done = folder.paso(&["check", "a.txt"]);
            assert_eq!((&*done.stdout, &*done.stderr), ("correct: 1 line\n", ""), "{name}");
        }
    }
}

#[test]
fn a_rule_name_may_have_typography_and_a_full_stop() {
    for name in
        ["T-Zero.", "T‑Zero", "T‐Zero\u{200b}", "𝑇-𝑍𝑒𝑟𝑜", "T-Zero -- axiom", "T-Zero /* ok */"]
    {
        assert_eq!(check("lambda", &format!("|- 0 : Nat by {name}")).ok(), "correct: 1 line\n");
    }
    let warning = check("lambda", "|- 0 : Nat by T-Cero.").stderr;
    assert!(warning.contains("paso knows no rule `T-Cero.`"), "{warning}");
}

#[test]
fn a_variable_may_be_called_by() {
    let lines = "<by * 2, [by:1]> ==> 2 by TIMES\n  <by , [by:1]> ==> 1 by VAR\n  <2, [by:1]> ==> 2 by NVAL";
    assert_eq!(check("lis-unr18", lines).ok(), "correct: 3 lines\n");
}

#[test]
fn an_italic_letter_is_the_plain_one() {
    let lines =
        "let 𝜎’ = [σ|x:1]\n⟨𝑥 := 1, [𝜎|x:0]⟩ ⇝ ⟨skip, σ'⟩ by ASS\n  ⟨1, [σ|x:0]⟩ ⇓ 1 by NVAL";
    assert_eq!(check("lis-unr18", lines).ok(), "correct: 2 lines\n");
}

#[test]
fn a_look_alike_in_a_derivation_is_named() {
    let error = check("lis-unr18", "<x, [х:1]> ==> 1 by VAR").fails(1, "derivation");
    assert!(error.contains("`х` (U+0445) where that has `x` (U+0078)"), "{error}");
}

#[test]
fn invisible_marks_and_fences_hide_nothing() {
    let derivation = format!("language lis-unr18\n{SUM}\n  {ONE}\n  {TWO}");
    let language = definition("", "");
    let changes: [fn(&str) -> String; 4] = [
        |text| format!("\u{200e}{}", text.replace('\n', "\n\u{200e}")),
        |text| text.replace('\n', "\u{2060}\n"),
        |text| format!("```\n{text}\n```\n"),
        |text| format!("\n```text\r\n{text}\r\n```"),
    ];
    for change in changes {
        assert_eq!(paso_on("a.txt", change(&derivation), &["check"]).ok(), "correct: 3 lines\n");
        assert_eq!(run(&change(&language), &change("7")).ok(), "7\n");
    }
}

#[test]
fn a_misplaced_premise_is_one_error() {
    for (first, second, line) in
        [("    ", "     ", 4), ("  ", "", 4), ("", "  ", 3), ("  ", "\t", 4)]
    {
        let lines = format!("{SUM}\n{first}{ONE}\n{second}{TWO}");
        let error = check("lis-unr18", &lines).fails(1, "derivation");
        assert_eq!(error.matches("error[").count(), 1, "{error}");
        assert!(error.contains("PLUS is missing, at the wrong indentation"), "{error}");
        assert!(error.contains(&format!("a.txt:{line}:")), "{error}");
        assert!(error.contains("2 right, 1 wrong"), "{error}");
        assert_eq!(error.contains("both tabs and spaces"), second == "\t", "{error}");
    }
}

#[test]
fn a_tab_may_make_a_premise_its_conclusion_s_sibling() {
    let lines =
        "|- succ(pred(0)) : Nat by T-Succ\n    |- pred(0) : Nat by T-Pred\n\t|- 0 : Nat by T-Zero";
    let error = check("lambda", lines).fails(1, "derivation");
    assert_eq!(error.matches("error[").count(), 1, "{error}");
    assert!(error.contains("T-Pred is missing") && error.contains("tab as 4 columns"), "{error}");
}

#[test]
fn a_premise_that_another_line_needs_stays_there() {
    let lines = format!(
        "<(1 + 2) + 2, []> ==> 5 by PLUS\n  <1 + 2, []> ==> 4 by PLUS\n    {ONE}\n    {TWO}"
    );
    let error = check("lis-unr18", &lines).fails(1, "derivation");
    assert!(error.contains("which is missing") && !error.contains("indentation"), "{error}");
}

#[test]
fn a_language_s_own_comments_are_passed_over() {
    let text = format!(
        "// Ana\n// exercise 1\nlanguage lis-unr18 // old\n/* a\n  /* b */ c */\n{SUM} // sum\n// left\n  {ONE}\n  {TWO}"
    );
    assert_eq!(paso_on("a.txt", text, &["check"]).ok(), "correct: 3 lines\n");

    let error = check("lis-unr18", &format!("% exercise 1\n{ONE}")).fails(1, "syntax");
    assert!(error.contains("a comment starts with `#`"), "{error}");
}

#[test]
fn a_long_arrow_starts_no_comment() {
    assert_eq!(check("lambda", "pred(pred(0))\n--> pred(0) --> 0").ok(), "correct: 2 lines\n");
    check("lambda", "pred(pred(0)) -> pred(0) --> true").fails(1, "derivation");
}

#[test]
fn notepad_s_txt_is_looked_through() {
    let folder = Folder::new();
    for name in ["t.paso.txt", "t.def"] {
        folder.write(name, definition("", ""));
    }
    assert_eq!(folder.paso(&["run", "--lang", "t.paso.txt", "-e", "1"]).ok(), "1\n");
    assert!(
        folder.paso(&["run", "--lang", "t.def", "-e", "1"]).fails(2, "usage").contains("rename")
    );
    assert_eq!(paso_on("a.lis.txt", "x := 1", &["run"]).ok(), "x = 1\n");
}

#[test]
fn derivations_and_rules_have_the_nesting_limit() {
    let nested = |depth| format!("{}1{}", "(".repeat(depth), ")".repeat(depth));
    let line = |term: &str| format!("<{term}, []> ==> 1 by NVAL");
    assert_eq!(check("lis-unr18", &line(&nested(9_000))).ok(), "correct: 1 line\n");

    let deep = nested(10_001);
    let blocks = format!("{}1{}", "cond else => ".repeat(10_001), " end".repeat(10_001));
    for (language, lines) in [
        ("lis-unr18", line(&deep)),
        ("lis-unr18", format!("let t = {deep}\n{}", line("t"))),
        ("fun", format!("[] |- {blocks} ==> 1")),
    ] {
        assert!(check(language, &lines).fails(3, "limit").contains("nest deeper"));
    }

    let folder = Folder::new();
    folder.write("t.paso", definition("", &format!("rule DEEP\n  0 ⇓ {deep}")));
    for verb in ["run", "parse", "derive", "step", "desugar", "check"] {
        folder.paso(&[verb, "--lang", "t.paso", "-e", "1"]).fails(3, "limit");
    }
    folder.paso(&["rules", "--lang", "t.paso"]).fails(3, "limit");
}

#[test]
fn a_file_that_is_too_long_is_named() {
    let folder = Folder::new();
    folder.write("big.lis", " ".repeat((16 << 20) + 1));
    for verb in ["run", "parse", "derive", "step", "desugar", "compile", "check"] {
        assert!(folder.paso(&[verb, "big.lis"]).fails(3, "limit").contains("`big.lis` is longer"));
    }
}
