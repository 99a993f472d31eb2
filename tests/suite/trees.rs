//! `paso derive` and `paso rules`.

use serde_json::Value;

use crate::steps::EXERCISE;
use crate::support::{Done, Folder, paso, paso_on};

/// A program in each language whose run is long and whose tree is large.
pub const EXAMPLES: [(&str, &str); 6] = [
    ("lis-unr18", "examples/lis-unr18/gcd.lis"),
    ("lis-unr", "examples/lis-unr/collatz.lis"),
    ("lis-unlp", "examples/lis-unlp/factorial.lis"),
    ("lambda", "examples/lambda/twice.lam"),
    ("minilisp", "examples/minilisp/closures.mlisp"),
    ("fun", "examples/fun/factorial.fun"),
];

fn derive(language: &str, text: &str, flags: &[&str]) -> Done {
    paso(&[&["derive", "--lang", language, "-e", text], flags].concat())
}

#[test]
fn the_rosario_exercise_is_one_tree_in_parts() {
    insta::assert_snapshot!(derive("lis-unr18", EXERCISE, &["--state", "[σ|x:0]"]).ok());
}

#[test]
fn a_narrow_tree_in_ascii_cites_its_premises() {
    let text = derive(
        "lambda",
        r"(\f:Nat -> Bool. f (pred(1))) (\n:Nat. iszero(n))",
        &["--ascii", "--width", "50"],
    )
    .ok();
    assert!(text.is_ascii());
    insta::assert_snapshot!(text);
}

#[test]
fn a_judgement_gives_the_tree_that_its_program_does() {
    let of_program = derive("lis-unr18", "x := x + 1", &["--state", "[σ|x:0]", "--step", "1"]).ok();
    for judgement in ["⟨x := x + 1, [σ|x:0]⟩ ⇝ ?", "<x := x + 1, [sigma|x:0]> ~>"] {
        assert_eq!(derive("lis-unr18", judgement, &[]).ok(), of_program);
    }
    assert_eq!(
        derive("lambda", "x:Nat |- x : ?", &[]).ok(),
        derive("lambda", "x", &["--state", "x:Nat"]).ok()
    );
}

#[test]
fn the_error_is_that_of_the_likelier_reading() {
    assert!(derive("lis-unr18", "x := 1 +", &[]).fails(1, "syntax").contains("<text>:1:9"));
    assert!(
        derive("lis-unr18", "⟨x := * 1, []⟩ ⇝ ?", &[]).fails(1, "syntax").contains("<text>:1:7")
    );
}

#[test]
fn a_question_that_has_no_answer_is_refused() {
    assert!(derive("fun", "1", &["--typing"]).fails(2, "usage").contains("try `--big-step`"));
    assert!(
        derive("lis-unr18", "x := 1", &["--step", "2"])
            .fails(2, "usage")
            .contains("ends after one step")
    );
    derive("lis-unr18", "⟨1, []⟩ ⇓ ?", &["--run"]).fails(2, "usage");
    derive("lis-unr18", "⟨x, []⟩ ⇓ ?", &["--set", "x=1"]).fails(2, "usage");
    paso(&["rules", "--lang", "fun", "--format", "outline"]).fails(2, "usage");
}

#[test]
fn a_failed_derivation_is_shown_as_far_as_it_got() {
    let done = derive("lis-unr18", "x := 1 + 2 / 0", &["--big-step"]);
    insta::assert_snapshot!(done.stdout);
    done.fails(1, "div-by-zero");
}

#[test]
fn a_tree_in_json_is_a_flat_list() {
    let tree: Value = serde_json::from_str(
        &derive(
            "lis-unr18",
            "x :=\n año / 2",
            &["--step", "1", "--set", "año=6", "--format", "json"],
        )
        .ok(),
    )
    .unwrap();
    let nodes = tree["derivations"][0]["nodes"].as_array().unwrap();
    assert_eq!(
        nodes.iter().map(|node| node["rule"].as_str().unwrap()).collect::<Vec<_>>(),
        ["ASS", "DIV", "VAR", "NVAL"]
    );
    assert_eq!(nodes[1]["premises"].to_string(), "[2,3]");
    assert_eq!(nodes[1]["conditions"][0]["text"], "2 ≠ 0");
    assert_eq!(nodes[2]["conclusion"]["tokens"][1].to_string(), r#"["name","año"]"#);
    assert_eq!(
        nodes[3]["place"].to_string(),
        r#"{"line":2,"column":8,"end_line":2,"end_column":9}"#
    );
}

#[test]
fn no_line_of_text_is_wider_than_asked() {
    let long = format!("{0} := 1{1}; y := {0} * {0}", "name".repeat(40), "0".repeat(200));
    for width in [20, 47, 100] {
        let fits = |arguments: &[&str]| {
            let text = paso(&[arguments, &["--width", &width.to_string()]].concat()).stdout;
            assert!(text.lines().count() > 3, "{arguments:?}");
            text.lines().for_each(|line| {
                assert!(line.chars().count() <= width, "{arguments:?} in {width}:\n{line}")
            });
        };
        for (language, file) in EXAMPLES {
            fits(&["step", file, "--max-steps", "40"]);
            fits(&["derive", file, "--max-steps", "60"]);
            fits(&["rules", "--lang", language, "--locale", "es"]);
        }
        fits(&["step", "--lang", "lis-unr18", "-e", &long]);
        fits(&["derive", "--lang", "lis-unr18", "-e", &long]);
    }
}

#[test]
fn every_outline_passes_the_check() {
    let programs = [
        (
            "lis-unr18",
            "a := 12; b := 18; while ~(a = b) do if a > b then a := a - b else b := b - a end end",
            "--run",
        ),
        (
            "lis-unr",
            "n = 3; a = 0; b = 1; c = 2; d = 3; e = 4; repeat { a = a + n--, -a } until n == 0",
            "--big-step",
        ),
        (
            "lis-unlp",
            "program { n := 3; f := 1; while (n > 0) { f := f * n; n := n - 1 } }",
            "--run",
        ),
        (
            "lambda",
            r"(\f:Nat -> Nat. \g:Nat -> Bool. \x:Nat. g (f (f x))) (\n:Nat. pred(n))",
            "--typing",
        ),
        ("minilisp", "(let* (a 1) (b [a, 2, 3]) (head (tail b)))", "--run"),
        (
            "minilisp",
            "(let* (a 1) (b [a, 2, 3]) (cond [(< a 2 3) b] [else (expt a 2)]))",
            "--desugaring",
        ),
        (
            "fun",
            "let val rec f = fn 0 => {a = 1} | n => f (n - 1) in (f 2).a + 1 div 0 end",
            "--big-step",
        ),
    ];
    for (language, text, question) in programs {
        for flags in [&["--width", "30"][..], &["--ascii"]] {
            let outline =
                derive(language, text, &[flags, &[question, "--format", "outline"]].concat())
                    .stdout;
            assert!(
                outline.starts_with(&format!("language {language}\n"))
                    && (outline.is_ascii() || flags.len() > 1)
            );
            let done = paso_on("outline.txt", &outline, &["check"]);
            assert_eq!(done.status, 0, "{outline}\n{}", done.stderr);
        }
    }
}

#[test]
fn an_outline_names_a_definition_by_its_path_and_leaves_what_is_stuck_open() {
    let folder = Folder::new();
    folder.write("my lis.paso", "paso 1\nlanguage broken\nextends lis-unr18\nremove rule IF2\n");
    let done = folder.paso(&[
        "derive",
        "-l",
        "my lis.paso",
        "-e",
        "if false then skip end",
        "--step",
        "1",
        "--format",
        "outline",
    ]);
    let lines = [
        "language \"my lis.paso\"",
        "⟨if false then skip else skip end, []⟩ ⇝ ?   by ?",
        "  # ⟨false, []⟩ ⇓ false   by BVAL",
    ];
    assert_eq!(done.stdout.lines().collect::<Vec<_>>(), lines);
    assert!(
        folder
            .write("outline.txt", &done.stdout)
            .paso(&["check", "outline.txt"])
            .stderr
            .contains("unfinished")
    );
}

#[test]
fn abbreviations_avoid_the_program_s_names() {
    let text = "c1 := 1; t2 := 2; while c1 < t2 do c1 := c1 + t2 + sigma1 + 1000000000000 end";
    let outline =
        derive("lis-unr18", text, &["--set", "sigma1=0,a=1,b=2", "--format", "outline"]).ok();
    let stems: Vec<_> = outline
        .lines()
        .filter_map(|line| line.strip_prefix("let ")?.split(char::is_numeric).next())
        .collect();
    assert!(
        stems.len() > 5 && stems.iter().all(|stem| !["c", "t", "σ"].contains(stem)),
        "{stems:?}"
    );
    paso_on("outline.txt", &outline, &["check"]).ok();
}

#[test]
fn an_exponential_term_or_tree_stays_small_in_every_format() {
    let term = format!(
        r"(\d:(Nat->Nat)->Nat->Nat. {}\x:Nat.x{}) (\f:Nat->Nat.\x:Nat.f (f x))",
        "d (".repeat(34),
        ")".repeat(34)
    );
    for format in ["text", "latex", "typst", "html", "json", "outline"] {
        let text = derive("lambda", &term, &["--step", "35", "--format", format]).ok();
        assert!(text.len() < 40_000, "{format}: {}", text.len());
    }
    assert!(paso(&["step", "-l", "lambda", "-e", &term]).ok().len() < 40_000);
    let tree = derive(
        "fun",
        "let val rec f = fn 0 => 1 | n => f (n-1) + f (n-1) in f 60 end",
        &["--max-steps", "50"],
    );
    assert!(tree.stdout.contains(&(1u64 << 60).to_string()) && tree.stdout.len() < 40_000);
    tree.fails(3, "limit");
}

#[test]
fn a_large_state_is_written_as_a_change_to_another() {
    let text = (0..14).map(|n| format!("var{n} := {n}")).collect::<Vec<_>>().join("; ");
    let outline = derive("lis-unr18", &text, &["--big-step", "--format", "outline"]).ok();
    assert!(outline.contains("let σ11 = [σ10|var13:13]"), "{outline}");
    paso_on("outline.txt", &outline, &["check"]).ok();
}

#[test]
fn a_sheet_has_the_grammar_and_the_rules() {
    insta::assert_snapshot!(paso(&["rules", "examples/definitions/calc.paso"]).ok());
    for (language, _) in EXAMPLES {
        assert!(paso(&["rules", "--lang", language, "--ascii"]).ok().is_ascii(), "{language}");
    }
    let sheet: Value =
        serde_json::from_str(&paso(&["rules", "--lang", "lambda", "--format", "json"]).ok())
            .unwrap();
    let application = &sheet["grammar"][2]["productions"][7];
    assert_eq!((&application["means"], &application["groups"]), (&"App".into(), &"left".into()));
    assert_eq!(sheet["judgements"][0]["form"]["text"], "Γ ⊢ M : T");
    assert_eq!(sheet["judgements"][0]["rules"][0]["name"], "T-Var");
}

#[test]
fn a_sheet_comes_with_its_definition_s_warnings() {
    let rule = |name| format!("rule {name}\n  ⟨x := 7, σ⟩ ⇝ ⟨skip, σ⟩\n");
    let definition =
        format!("paso 1\nlanguage twice\nextends lis-unr18\n{}{}", rule("ONE"), rule("TWO"));
    let done = paso_on("twice.paso", definition, &["rules", "--lang"]);
    assert!(done.stderr.starts_with("warning[definition]"), "{}", done.stderr);
    assert!(done.ok().contains("─ TWO"));
}

#[test]
fn a_deep_outline_comes_in_parts_that_pass_the_check() {
    let text = "i := 0; while i < 40 do i := i + 1 end";
    for (text, status) in [(text.to_string(), 0), (format!("{text}; i := 1 / 0"), 1)] {
        let done = derive("lis-unr18", &text, &["--max-steps", "0", "--format", "outline"]);
        assert_eq!(done.status, status, "{}", done.stderr);
        let outline = done.stdout;
        assert!(outline.contains("\n# part 2\n") && outline.contains("   # see part 2\n"));
        assert!(outline.lines().all(|line| !line.starts_with(&"  ".repeat(32))));
        let against = format!("<{text}, []> ~>* ?");
        paso_on("outline.txt", &outline, &["check", "--against", &against]).ok();

        // Without its first part, it proves nothing.
        let (head, rest) = outline.split_once("# part 1\n").unwrap();
        let (_, rest) = rest.split_once("# part 2\n").unwrap();
        paso_on("outline.txt", format!("{head}{rest}"), &["check"]).fails(1, "derivation");
    }
}

#[test]
fn a_long_run_of_one_rule_is_folded_for_people_only() {
    let text = vec!["x := 1"; 21].join("; ");
    let first_step =
        |flags: &[&str]| derive("lis-unr18", &text, &[&["--step", "1"], flags].concat()).ok();
    let folded = first_step(&[]);
    assert!(folded.contains("SEQ2×20") && folded.contains("ASS"), "{folded}");
    assert_eq!(folded.matches("SEQ2").count(), 1);
    assert!(first_step(&["--ascii"]).contains("SEQ2*20"));
    for flags in [&["--full"][..], &["--format", "outline"], &["--format", "json"]] {
        assert_eq!(first_step(flags).matches("SEQ2").count(), 20, "{flags:?}");
    }
}
