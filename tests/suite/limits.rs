//! Each limit from both sides, under every verb that it applies to.

use crate::support::{Done, Folder, PASO, command, feed, paso, paso_on};

const VERBS: [&str; 6] = ["run", "parse", "desugar", "compile", "step", "derive"];
const MAX_SOURCE_BYTES: usize = 16 << 20;

fn nested(depth: usize) -> String {
    format!("x := {}1{}", "(".repeat(depth), ")".repeat(depth))
}

/// `text`, made `size` bytes long by a comment that `opener` starts.
fn padded(text: &str, opener: &str, size: usize) -> String {
    format!("{text}{opener}{}", "a".repeat(size - text.len() - opener.len()))
}

fn repl(input: &str, flags: &[&str]) -> Done {
    feed(command(PASO).args(["repl", "--lang", "lis-unr18"]).args(flags), input.as_bytes())
}

#[test]
fn every_verb_takes_nesting_up_to_the_limit() {
    for verb in VERBS {
        assert!(paso_on("a.lis", nested(10_000), &[verb]).ok().contains('1'), "{verb}");
        assert!(
            paso_on("a.lis", nested(10_001), &[verb]).fails(3, "limit").contains("nest"),
            "{verb}"
        );
    }
    let done = repl(&format!("{}\n{}\nx + 1", nested(10_000), nested(10_001)), &[]);
    assert_eq!(
        (done.stdout.as_str(), done.stderr.matches("error[limit]").count()),
        ("x = 1\n2\n", 1)
    );
}

#[test]
fn every_kind_of_file_is_refused_past_the_size_limit() {
    let folder = Folder::new();
    let size = MAX_SOURCE_BYTES + 1;
    folder.write("a.lis", padded("x := 1", "//", size));
    folder.write("a.paso", padded("paso 1\nlanguage a\nextends lambda\n", "# ", size));
    folder.write("a.txt", padded("language lambda\n|- 0 : Nat by T-Zero\n", "# ", size));
    let programs = VERBS.iter().chain(&["repl"]).map(|verb| format!("{verb} a.lis"));
    let definitions = ["rules", "gen", "repl", "grade"].map(|verb| format!("{verb} --lang a.paso"));
    for line in programs.chain(definitions).chain(["check a.txt".to_string()]) {
        let line = line.replace("grade --lang a.paso", "grade --lang a.paso -- true");
        assert!(
            folder.paso(&line.split(' ').collect::<Vec<_>>()).fails(3, "limit").contains("16 MiB"),
            "{line}"
        );
    }
}

#[test]
fn a_thousand_steps_are_shown_and_no_more() {
    // The loop takes 1,000 steps, and each `skip` before it one more.
    let steps =
        |count: usize| "skip; ".repeat(count - 1000) + "x := 0; while x < 249 do x := x + 1 end";
    let lines =
        |done: &Done| done.stdout.lines().filter(|line| line.starts_with("{\"step\"")).count();
    let run = |count, flags: &[&str]| {
        paso_on("a.lis", steps(count), &[&["step", "--format", "json"], flags].concat())
    };
    for (done, status, shown) in [(run(1000, &[]), 0, 1000), (run(1001, &[]), 3, 1000)] {
        assert_eq!((done.status, lines(&done)), (status, shown), "{}", done.stderr);
    }
    assert_eq!(lines(&run(1001, &["--max-steps", "0"])), 1001);
    let judgement = format!("⟨1{}, σ⟩ ⇓ ?", " + 1".repeat(19));
    let sum = |nodes: &str| {
        paso(&["derive", "--lang", "lis-unr18", "--max-steps", nodes, "-e", &judgement])
    };
    assert!(sum("39").ok().contains("⇓ 20") && sum("10").fails(3, "limit").contains("--max-steps"));
}

#[test]
fn time_and_memory_stop_every_verb_that_runs_a_program() {
    let growing = "x := 3; while true do x := x * x end";
    for verb in ["run", "step", "derive"] {
        let said = paso_on("a.lis", growing, &[verb, "--max-memory", "1M"]).fails(3, "limit");
        assert!(said.contains("--max-memory"), "{verb}: {said}");
        assert!(
            paso_on("a.lis", "x := 3 * 3", &[verb, "--max-memory", "1M", "--timeout", "60"])
                .ok()
                .contains('9')
        );
    }
    let done = repl(&format!("y := 1\n{growing}\n:step {growing}\ny"), &["--max-memory", "1M"]);
    assert!(
        done.stdout.ends_with("\n1\n") && done.stderr.matches("--max-memory").count() == 2,
        "{}",
        done.stderr
    );
    let endless = "x := 0; while true do x := x + 1 end";
    for flags in [["step", "--from"], ["derive", "--step"]] {
        let said =
            paso_on("a.lis", endless, &[flags[0], flags[1], "999999999999", "--timeout", "0.2"]);
        assert!(said.fails(3, "limit").contains("--timeout"));
    }
}

#[test]
fn the_memory_limit_holds_while_a_program_is_read() {
    let said =
        paso_on("a.mlisp", "x ".repeat(MAX_SOURCE_BYTES / 2), &["parse", "--max-memory", "1M"]);
    assert!(said.fails(3, "limit").contains("--max-memory"));
}

#[test]
fn a_message_quotes_only_the_start_of_a_huge_name() {
    let said = paso_on("a.lam", "a".repeat(100_000), &["run"]).fails(1, "unbound");
    assert!(said.len() < 10_000 && said.contains("aaa…"), "{}", said.len());
}

#[test]
fn sugar_that_repeats_its_operand_is_expanded_once() {
    let folder = Folder::new();
    let definition = "paso 1\nlanguage a\nextends lis-unr18\nsyntax e\n  Twice  twice e  @right 9\n\
        sugar TWICE\n  twice e ⇒ e + e\n";
    folder.write("a.paso", definition).write("a.lis", format!("x := {}1", "twice ".repeat(60)));
    let done = folder.paso(&["run", "--lang", "a.paso", "--max-memory", "16M", "a.lis"]);
    assert_eq!(done.ok(), format!("x = {}\n", 1u64 << 60));
}

#[test]
fn a_chain_too_long_to_print_is_not_walked_to_its_start() {
    let chain = format!("7{}", " + 1".repeat(10_000));
    let shown = paso_on("a.fun", chain, &["derive", "--max-steps", "2"]).stdout;
    assert!(shown.contains("… + 1 + 1") && !shown.contains("7 + 1"), "{shown}");
}
