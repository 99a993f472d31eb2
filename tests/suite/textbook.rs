//! The systems of `textbook/`, and the examples beside them. The README there has their format.

use std::path::Path;

use serde_json::Value;

use crate::cases::{Case, read_cases};
use crate::support::{Done, Folder, files, paso, paso_on};

/// Runs a `derive` as an outline, which must pass `check`, and keeps only its conclusion.
fn derive(case: &Case) -> Done {
    let mut arguments: Vec<&str> = case.setting[1..].iter().map(String::as_str).collect();
    arguments.extend(["--format", "outline"]);
    let derived = paso_on("case.txt", &case.program, &arguments);
    if derived.status != 0 {
        return Done { stdout: String::new(), ..derived };
    }

    let checked = paso_on("derived.txt", &derived.stdout, &["check"]);
    assert_eq!(checked.status, 0, "{}\n{}{}", case.place, derived.stdout, checked.stderr);
    let is_judgement = |line: &&str| !line.is_empty() && !line.starts_with("let ");
    let mut lines = derived.stdout.lines().skip(1);
    let conclusion = lines.find(|line| is_judgement(line) || line.contains(" by "));
    Done { stdout: conclusion.unwrap_or_default().replace("   by ", " by "), ..derived }
}

fn failure(case: &Case) -> Option<String> {
    let is_outline = case.setting[1] == "derive" && !case.setting.contains(&"--format".into());
    let done = if is_outline { derive(case) } else { case.execute("rules") };
    let got = format!("exit {}\n{:.400}{:.800}", done.status, done.stdout, done.stderr);
    (!case.holds(&done)).then(|| format!("{}: expected {}\ngot {got}", case.place, case.expected))
}

fn cases(book: &str) -> Vec<Case> {
    let paths = files(Path::new("textbook").join(book), "cases");
    paths.iter().flat_map(|path| read_cases(path)).collect()
}

/// Each definition of a book is listed under it, has examples, and gives what they say.
fn check_book(book: &str) {
    let listed: Vec<Value> =
        serde_json::from_str(&paso(&["languages", "--all", "--format", "json"]).ok()).unwrap();
    let cases = cases(book);
    for path in files(Path::new("textbook").join(book), "paso") {
        let id = path.file_stem().unwrap().to_str().unwrap();
        let books: Vec<&Value> =
            listed.iter().filter(|entry| entry["id"] == id).map(|entry| &entry["book"]).collect();
        assert_eq!(books, [book], "{id} must be listed once, by its book");
        let is_used = |case: &Case| case.setting.iter().any(|word| word == id);
        assert!(cases.iter().any(is_used), "{id} has no example");

        let sheet = paso(&["rules", "--lang", path.to_str().unwrap()]);
        assert_eq!((sheet.status, sheet.stderr.as_str()), (0, ""), "{id}");
    }

    let failures: Vec<String> = cases.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{} failed:\n{}", failures.len(), failures.join("\n"));
}

#[test]
fn pierce() {
    check_book("pierce");
}

#[test]
fn classics() {
    check_book("classics");
}

#[test]
fn copl() {
    check_book("copl");
}

#[test]
fn only_all_lists_the_books() {
    let plain = paso(&["languages"]).ok();
    let all = paso(&["languages", "--all"]).ok();
    assert!(!plain.contains("arith"));
    assert!(all.strip_prefix(&plain).unwrap().contains("Programming Languages\narith "));
}

#[test]
fn a_file_beside_a_definition_comes_before_a_system_of_its_name() {
    let folder = Folder::new();
    folder.write("mine.paso", "paso 1\nlanguage mine\nextends arith\n");
    assert_eq!(folder.paso(&["run", "--lang", "mine.paso", "-e", "pred 0"]).ok(), "0\n");

    let own = "paso 1\nlanguage arith\nextends arith\nrule E-PredZero\n  pred 0 → false\n";
    folder.write("arith.paso", own);
    assert_eq!(folder.paso(&["run", "--lang", "mine.paso", "-e", "pred 0"]).ok(), "false\n");
}

#[test]
fn a_written_line_must_use_the_rule_that_it_names() {
    let verdict =
        |line: &str| paso_on("mine.txt", format!("language stlc-sub\n{line}\n"), &["check"]).status;
    let cases = [
        ("{x:Nat, y:Nat} <: {x:Nat} by S-RcdWidth", 0),
        ("{x:Nat} <: {x:Nat} by S-RcdWidth", 0),
        ("{x:Nat, y:Nat} <: {y:Nat} by S-RcdWidth", 1),
        ("{x:Nat, y:Nat} <: {x:Top} by S-RcdWidth", 1),
        ("{x:Nat} <: {x:Nat, y:Nat} by S-RcdWidth", 1),
        ("{x:Nat, y:Bool} <: {y:Bool, x:Nat} by S-RcdPerm", 0),
        ("{x:Nat, y:Bool} <: {y:Bool} by S-RcdPerm", 1),
        ("{x:Nat, y:Bool} <: {y:Nat, x:Bool} by S-RcdPerm", 1),
        ("{x:Nat} <: {x:Top} by S-RcdDepth\n  Nat <: Top by S-Top", 0),
        ("{x:Nat, y:Nat} <: {x:Top} by S-RcdDepth\n  Nat <: Top by S-Top", 1),
    ];
    for (line, status) in cases {
        assert_eq!(verdict(line), status, "{line}");
    }
}

#[test]
fn ranges_give_lengths_and_places() {
    let tuples = "paso 1\nlanguage tuples\nnumbers n j\nsyntax t u\n  Num n\n  Tuple {t,...?}\n  \
        Proj t.j @left 20\njudgement step t → t\njudgement like t like u\n\
        rule E-ProjTuple\n  {t_i ^ i∈1..n}.j → t_j\n\
        rule Like\n  {t_i ^ i∈1..n} like {u_i ^ i∈1..n}\n";
    let folder = Folder::new();
    let derive = |text| folder.paso(&["derive", "--lang", "tuples.paso", "-e", text]);
    folder.write("tuples.paso", tuples);
    assert!(derive("{7, 8, 9}.2 → ?").ok().contains("→ 8"));
    derive("{7, 8, 9}.2 → 7").fails(1, "stuck");
    derive("{1, 2} like {3, 4}").ok();
    derive("{1, 2} like {3}").fails(1, "stuck");

    folder.write("tuples.paso", tuples.replace("u_i ^ i∈1..n", "t_i ^ i∈2..n"));
    assert!(derive("{1} like {}").stderr.contains("`t_i` has two different ranges"));
}
