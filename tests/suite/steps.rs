//! `paso step` and `paso desugar`.

use serde_json::Value;

use crate::support::{Done, files, paso, paso_on};

pub const EXERCISE: &str = "x := x + 1; if x > 0 then skip else x := x - 1 end";
const COUNTING: &str = "i := 0; while true do i := i + 1 end";

fn step(language: &str, text: &str, flags: &[&str]) -> Done {
    paso(&[&["step", "--lang", language, "-e", text], flags].concat())
}

fn objects(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Each step as its number, its rules and its result.
fn summary(language: &str, text: &str, flags: &[&str]) -> Vec<String> {
    let summarise = |step: &Value| {
        let rules: Vec<_> =
            step["rules"].as_array().unwrap().iter().filter_map(Value::as_str).collect();
        format!("{} {}: {}", step["step"], rules.join(" "), step["term"].as_str().unwrap())
    };
    objects(&step(language, text, &[flags, &["--format", "json"]].concat()).stdout)
        .iter()
        .map(summarise)
        .collect()
}

#[test]
fn the_rosario_exercise_takes_three_steps() {
    assert_eq!(
        summary("lis-unr18", EXERCISE, &["--set", "x=0"]),
        [
            "1 SEQ2 ASS PLUS VAR NVAL: skip; if x > 0 then skip else x := x - 1 end",
            "2 SEQ1: if x > 0 then skip else x := x - 1 end",
            "3 IF1 GT VAR NVAL: skip",
        ]
    );
}

#[test]
fn the_minilisp_report_s_derivations_come_out_step_for_step() {
    let programs = "((lambda (x) (+ x 1)) 3) (fst (1, 2)) (fst 7) (cond [(= 2 2) 10] [else 20])";
    assert_eq!(
        summary("minilisp", programs, &["--state", "ε"]),
        [
            "1 App-Fun Lam-Clos: (⟨x, (+ x 1), ε⟩ 3)",
            "2 App-βv: (+ x 1)",
            "3 Add-Left Lookup-Hit: (+ 3 1)",
            "4 Add-Num: 4",
            "1 Fst-Pair: 1",
            "1 Fst-Err: error type",
            "1 If-Guard Eq-Num: (if #t 10 20)",
            "2 If-True: 10",
        ]
    );
    let done = step("minilisp", programs, &["--state", "ε"]);
    insta::assert_snapshot!(done.stdout);
    done.fails(1, "type");
}

#[test]
fn a_step_in_json_has_what_a_page_shows() {
    let steps =
        objects(&step("lis-unr18", EXERCISE, &["--set", "x=0,y=5", "--format", "json"]).ok());
    let first = &steps[0];
    let [from, to] = [0, 1].map(|end| first["before"]["marked"][end].as_u64().unwrap() as usize);
    let redex: String = first["before"]["tokens"].as_array().unwrap()[from..to]
        .iter()
        .map(|token| token[1].as_str().unwrap())
        .collect();
    assert_eq!(redex, "x := x + 1");
    assert_eq!(
        first["state"].to_string(),
        r#"[{"name":"x","value":"1","changed":true},{"name":"y","value":"5","changed":false}]"#
    );
    assert_eq!(first["state_before"][0]["value"], "0");
    assert_eq!(first["rule"]["conclusion"]["text"], "⟨x := e, σ⟩ ⇝ ⟨skip, [σ|x:n]⟩");
    assert_eq!(first["instance"]["premises"][0]["text"], "⟨x + 1, [x:0, y:5]⟩ ⇓ 1");
    assert!(first["instance"]["bindings"].to_string().contains(r#"{"name":"e","term":"x + 1"}"#));
    assert_eq!(first["place"].to_string(), r#"{"line":1,"column":1,"end_line":1,"end_column":11}"#);
    assert_eq!(steps[2]["after"]["text"], "⟨skip, [x:1, y:5]⟩");
}

#[test]
fn the_state_of_a_step_is_the_one_that_its_redex_sees() {
    let steps = objects(
        &step(
            "minilisp",
            "(let (x 5) (+ ((lambda (x) x) 1) x))",
            &["--rule", "Lookup-Hit", "--format", "json"],
        )
        .ok(),
    );
    assert_eq!(steps.iter().map(|step| &step["state"][0]["value"]).collect::<Vec<_>>(), ["1", "5"]);
}

#[test]
fn steps_are_chosen_by_number_and_by_rule() {
    let all = summary("lis-unr18", COUNTING, &["--max-steps", "30"]);
    assert_eq!(summary("lis-unr18", COUNTING, &["--from", "21", "--max-steps", "10"]), all[20..]);
    let assignments: Vec<_> =
        all.iter().filter(|step| step.contains("ASS")).take(4).cloned().collect();
    assert_eq!(summary("lis-unr18", COUNTING, &["--rule", "ass", "--max-steps", "4"]), assignments);
    assert!(
        step("lis-unr18", COUNTING, &["--rule", "WHLE"])
            .fails(2, "usage")
            .contains("did you mean `WHILE`?")
    );
    assert!(
        step("lis-unr18", "x := 1", &["--from", "5"])
            .stderr
            .contains("the run ends after one step")
    );
    assert!(
        step("lis-unr18", "x := 1", &["--rule", "IF1"]).stderr.contains("no step shown uses `IF1`")
    );
}

#[test]
fn a_run_that_goes_on_is_stopped() {
    let done = step("lis-unr18", COUNTING, &["--format", "json", "--max-steps", "7"]);
    assert_eq!(done.stdout.lines().count(), 7);
    assert!(done.fails(3, "limit").contains("--from 8"));
    step("lis-unr18", EXERCISE, &["--set", "x=0", "--max-steps", "3"]).ok();
    step("lis-unr18", COUNTING, &["--rule", "IF2", "--max-steps", "1"]).fails(3, "limit");
    step("lis-unr18", COUNTING, &["--from", "99999999999", "--timeout", "0.2"]).fails(3, "limit");
    let repeating = step("lis-unr18", "x := 1; while true do skip end", &[]).fails(3, "limit");
    assert!(repeating.contains("step 4 gives the same configuration as step 1"), "{repeating}");
}

#[test]
fn a_document_that_is_stopped_is_still_closed() {
    let done = step("lis-unr18", COUNTING, &["--format", "html", "--max-steps", "2"]);
    assert!(
        done.stdout.contains("the run goes on after step 2") && done.stdout.ends_with("</html>\n")
    );
}

#[test]
fn a_stuck_step_is_shown_with_why() {
    let definition = "paso 1\nlanguage broken\nextends lis-unr18\nremove rule IF2\n";
    let done =
        paso_on("broken.paso", definition, &["step", "-e", "if false then skip end", "--lang"]);
    assert!(done.stdout.ends_with("1 ⇝ no rule applies\n"), "{}", done.stdout);
    assert!(done.fails(1, "stuck").contains("IF1 comes closest"));
}

#[test]
fn a_program_is_typed_before_it_steps() {
    let done = step("lambda", "if 0 then 1 else 2", &[]);
    assert_eq!(done.stdout, "");
    done.fails(1, "type");
}

#[test]
fn big_steps_are_listed_in_order_with_bounded_indentation() {
    let text = "let val rec f = fn 0 => 1 | n => n * f (n - 1) in f 2 end";
    insta::assert_snapshot!(step("fun", text, &[]).ok());
    assert_eq!(
        summary("fun", "(1, true)", &[]),
        ["1 ParExp: (1, true)", "2 ConstExp: 1", "3 ConstExp: true"]
    );
    let deep = step("fun", &text.replace("f 2", "f 20"), &[]).ok();
    let indentation = |line: &str| {
        line.len() - line.trim_start_matches(|c: char| c == ' ' || c.is_ascii_digit()).len()
    };
    assert!(deep.contains("+96") && deep.lines().all(|line| indentation(line) < 40));
}

#[test]
fn a_redex_deep_in_a_long_term_stays_in_view() {
    let nested = format!("{}1{}", "(+ 1 ".repeat(2000), ")".repeat(2000));
    let statements = (0..3000).map(|n| format!("x := {n}")).collect::<Vec<_>>().join("; ");
    let shown = [("minilisp", nested), ("lis-unr18", statements)].map(|(language, text)| {
        paso_on("program", text, &["step", "--lang", language, "--max-steps", "2"]).stdout
    });
    insta::assert_snapshot!(shown.join("\n"));
}

#[test]
fn a_desugared_program_runs_and_gives_the_same() {
    for (extension, folder) in [
        ("mlisp", "minilisp"),
        ("fun", "fun"),
        ("lis", "lis-unr"),
        ("lis", "lis-unlp"),
        ("lam", "lambda"),
    ] {
        for file in files(format!("examples/{folder}"), extension) {
            let file = file.to_str().unwrap();
            let plain = paso(&["desugar", file]).ok();
            assert_eq!(
                paso_on("plain", plain, &["run", "--lang", folder]).ok(),
                paso(&["run", file]).ok(),
                "{file}"
            );
        }
    }
    assert_eq!(
        paso(&["desugar", "-l", "minilisp", "-e", "(let (x 1) (add1 x))"]).ok(),
        "((lambda (x) (+ x 1)) 1)\n"
    );
}

/// `middle`, with so many commands after it that only the part around it is shown.
fn long_program(middle: &str) -> String {
    format!("x := 1; {middle}{}", "; y := x".repeat(300))
}

#[test]
fn a_step_deep_in_a_long_program_counts_every_rule() {
    let shown = step("lis-unr18", &long_program("x := 2"), &["--ascii"]).ok();
    let rules: Vec<&str> = shown.lines().filter_map(|line| line.split(" by ").nth(1)).collect();
    assert_eq!(rules.len(), 603);
    assert_eq!(rules[..3], ["SEQ2*301 ASS NVAL", "SEQ2*300 SEQ1", "SEQ2*300 ASS NVAL"]);
    assert_eq!(rules[500], "SEQ2*51 ASS VAR");
    assert!(shown.trim_end().ends_with("<skip, [x:2, y:2]>"), "{shown}");

    let later = step("lis-unr18", &long_program("x := 2"), &["--ascii", "--from", "201"]).ok();
    assert!(later.lines().nth(2) == Some(" 201 ~> by SEQ2*201 ASS VAR"), "{later:.400}");
}

#[test]
fn a_long_program_ends_badly_at_the_same_step_as_a_short_one() {
    for middle in ["while true do skip end", "x := 1 / 0", "x := z"] {
        let short = step("lis-unr18", &format!("x := 1; {middle}; y := x"), &[]);
        let long = step("lis-unr18", &long_program(middle), &[]);
        let steps = |done: &Done| done.stdout.matches(" by ").count();
        assert_ne!(long.status, 0);
        assert_eq!((long.status, steps(&long)), (short.status, steps(&short)), "{middle}");
        assert_eq!(long.stderr.lines().next(), short.stderr.lines().next());
    }
}

#[test]
fn a_step_of_a_flat_program_needs_no_derivation_of_the_whole() {
    // A node for each of these commands would not fit in the memory that is given.
    let flat = "x := 1;".repeat(20_000);
    let done = paso_on("a.lis", flat, &["step", "--max-steps", "3", "--max-memory", "32M"]);
    assert!(done.stdout.contains("SEQ2×19998 ASS NVAL"), "{}", done.stderr);
}
