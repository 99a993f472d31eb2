//! Derivations in braces: `check` reads them, and `derive --format braces` writes them.

use crate::support::{Done, paso, paso_on};

const SUM: &str = "\
1 + 2 * 3 evalto 7 by E-Plus {
  1 evalto 1 by E-Int {};
  2 * 3 evalto 6 by E-Times {
    2 evalto 2 by E-Int {};
    3 evalto 3 by E-Int {};
    2 times 3 is 6 by B-Times {};
  };
  1 plus 6 is 7 by B-Plus {};
}
";

fn check(language: &str, text: &str) -> Done {
    paso_on("tree.txt", text, &["check", "--lang", language])
}

fn derive(language: &str, question: &str) -> String {
    paso(&["derive", "--lang", language, "--format", "braces", "-e", question]).ok()
}

/// The code and the line of each error, as in `syntax 3`.
fn errors(language: &str, text: &str) -> Vec<String> {
    let done = check(language, text);
    assert_eq!(done.status, 1, "{text}\n{}", done.stderr);
    let place = |report: &str| {
        let (code, rest) = report.split_once(']').unwrap();
        format!("{code} {}", rest.split("tree.txt:").nth(1).unwrap().split(':').next().unwrap())
    };
    done.stderr.split("error[").skip(1).map(place).collect()
}

#[test]
fn a_tree_is_written_whole() {
    assert_eq!(derive("copl-evalml1", "1 + 2 * 3 evalto ?"), SUM);

    let long = derive("copl-while", "while (0 < n) do n := n - 1 changes n = 150 to ?");
    assert_eq!(check("copl-while", &long).ok(), "correct: 1204 lines\n");
}

#[test]
fn layout_and_comments_mean_nothing() {
    for text in [
        SUM.replace('\n', " "),
        SUM.replace(' ', "\n"),
        SUM.replace(" {", "{").replace("{};\n  }", "{ }\n  }") + ";",
        SUM.replace(" by ", " (* by X { (* } *) ; *) by // }\n"),
        format!("// ñ {{\n{SUM}(* the end *)"),
    ] {
        assert_eq!(check("copl-evalml1", &text).ok(), "correct: 7 lines\n", "{text}");
    }
    let named = format!("language copl-evalml1\n{SUM}");
    assert_eq!(paso_on("tree.txt", named, &["check"]).ok(), "correct: 7 lines\n");
}

#[test]
fn one_slip_is_one_error() {
    for (right, wrong, error) in [
        ("3 evalto 3", "3 evalto 4", "derivation 5"),
        ("3 evalto 3", "4 evalto 4", "derivation 5"),
        ("is 6", "is 5", "derivation 6"),
        ("E-Times", "E-Plus", "derivation 3"),
        ("E-Times", "E-times", "derivation 3"),
        ("    2 evalto 2 by E-Int {};\n", "", "derivation 3"),
        (
            "2 evalto 2 by E-Int {};\n    3 evalto 3",
            "3 evalto 3 by E-Int {};\n    2 evalto 2",
            "derivation 3",
        ),
        ("is 6 by B-Times {}", "is 6 ?", "unfinished 6"),
        ("is 6", "is 2 * 3", "syntax 6"),
        ("2 by E-Int {};", "2 by E-Int {}", "syntax 4"),
        ("2 by E-Int {};", "2 by E-Int {};;", "syntax 4"),
        ("2 by E-Int {};", "2 by E-Int;", "syntax 4"),
        ("2 by E-Int {};", "2 E-Int {};", "syntax 4"),
        ("is 6 by B-Times {}", "is 6", "syntax 6"),
        ("  };\n", "", "syntax 3"),
        ("7 by B-Plus {};", "7 by B-Plus {}; (*", "syntax 8"),
    ] {
        assert_eq!(errors("copl-evalml1", &SUM.replacen(right, wrong, 1)), [error], "{wrong}");
    }
    assert_eq!(errors("copl-evalml1", &format!("{SUM}}}")), ["syntax 10"]);
    assert_eq!(errors("copl-evalml1", "1 evalto 1 by E-Int }"), ["syntax 1"]);
    assert_eq!(errors("copl-evalml1", "1 evalto 1 ?"), ["unfinished 1"]);
}

#[test]
fn a_slip_is_on_its_own_line_where_rules_guess() {
    let typed = derive("copl-typingml4", "|- fun f -> f 5 + 1 : ?");
    assert_eq!(errors("copl-typingml4", &typed.replace("f 5 :", "f 6 :")), ["derivation 3"]);

    let stored = derive("copl-evalrefml3", "|- let r = ref 5 in 0 evalto 0 / @p = 5");
    let slipped = stored.replace("@p = 5 by E-Ref", "@p = 6 by E-Ref");
    assert_eq!(errors("copl-evalrefml3", &slipped), ["derivation 2"]);
}

#[test]
fn an_earlier_tree_is_no_lemma() {
    let text = format!("{SUM}1 + 2 * 3 evalto 7 by E-Plus {{}}");
    assert_eq!(errors("copl-evalml1", &text), ["derivation 10"]);
}

#[test]
fn what_is_written_is_read_back() {
    for (language, question, part) in [
        ("copl-evalcontml4", "|- 1 :: if true then [] else [] evalto ?", "_ :: (if true"),
        ("copl-evalrefml3", "|- !(!(ref (ref (-1)))) evalto ?", "! !(ref (ref (-1)))"),
        ("copl-while", "(if true then skip else skip); skip changes to ?", "skip); skip"),
        ("copl-while", "|- true || true && !1 < 2 evalto ?", "|| (true && !(1 < 2))"),
        ("copl-typingml4", "|- let e = [] in 0 : ?", "[] : int list"),
        ("lis-unr18", "<x := 1; skip, [x:0]> ~> ?", "by SEQ2 {"),
        ("minilisp", "<(* 2 3), eps> -> ?", "(* 2 3)"),
        ("lambda", "|- \\x:Nat. x : ?", "by T-Var {}"),
    ] {
        let text = derive(language, question);
        assert!(text.is_ascii() && text.contains(part), "{text}");
        check(language, &text).ok();
    }
}

#[test]
fn a_scheme_may_bind_any_variables_that_the_context_lacks() {
    let text = |context: &str, scheme: &str| {
        format!(
            "{context} |- let e = [] in 0 : int by T-Let {{
               {context} |- [] : 'a list by T-Nil {{}};
               {context}, e : {scheme} |- 0 : int by T-Int {{}} }}"
        )
    };
    for scheme in ["'a list", "'a.'a list", "'b.'b list"] {
        check("copl-polytypingml4", &text("y : int", scheme)).ok();
    }
    for (context, scheme) in [("y : 'a", "'a.'a list"), ("y : int", "'b.'b")] {
        assert_eq!(errors("copl-polytypingml4", &text(context, scheme)).len(), 1);
    }
}

#[test]
fn abbreviations_may_come_first() {
    let text = format!("def $e = 2 * 3;\n{}", SUM.replace("2 * 3", "$e"));
    assert_eq!(check("copl-evalml1", &text).ok(), "correct: 7 lines\n");
}

#[test]
fn deep_nesting_does_not_overflow() {
    let depth = 20_000;
    let opened = "Z -*-> Z by MR-Multi { Z -*-> Z by MR-Zero {};\n".repeat(depth);
    let text = format!("{opened}Z -*-> Z by MR-Zero {{}}{}", "}".repeat(depth));
    assert_eq!(check("copl-reducenatexp", &text).ok(), "correct: 40001 lines\n");
}
