//! An interpreter is tested in its own dialect, and through its own menu.

use std::time::Duration;

use super::{assert_clean, builtin, exam, fails, grade, learned, output, run_text};
use crate::grade::{Feeding, Interpreter, Output, Termination};
use crate::run::Language;
use crate::source::{Diagnostic, Limits, Source};

/// Grades paso behind a parser that refuses some texts, and reads others as something else.
#[track_caller]
fn check(id: &str, refuses: fn(&str) -> bool, reads: fn(&str) -> String, wanted: &[&str]) {
    let language = builtin(id);
    let exam = exam(&language, 1, 15);
    let marks = grade(&exam, |source| match refuses(source.text()) {
        true => fails("Parse error"),
        false => super::run(
            &language,
            Default::default(),
            &Source::new(source.name(), &reads(source.text())),
        ),
    });
    assert_clean(&exam, &marks);
    assert!(wanted.iter().all(|part| learned(&marks).contains(part)), "{}", learned(&marks));
}

fn has_digit_after(text: &str, mark: &str) -> bool {
    text.split(mark).skip(1).any(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
}

#[test]
fn minilisp_spellings() {
    let refuses = |text: &str| {
        let is_flat = |word: &str| text.split(word).skip(1).any(|rest| !rest.starts_with('('));
        has_digit_after(text, "-")
            || is_flat("(let (")
            || is_flat("(let* (")
            || is_flat("(letrec (")
            || text.contains("[else")
    };
    let wanted = ["(- 0 1)", "(let ((x 7301) (y 2)) x)", "(letrec ((f", "(else 7301)"];
    check("minilisp", refuses, str::to_string, &wanted);
}

#[test]
fn lambda_spellings() {
    let refuses = |text: &str| {
        text.contains(|c| ('1'..='9').contains(&c))
            || text.contains("iszero")
            || text.contains(") \\")
    };
    check("lambda", refuses, str::to_string, &["`2` as `succ(succ(0))`", "isZero", "(\\y:Nat. y)"]);
}

#[test]
fn parentheses_in_an_if() {
    let refuses =
        |text: &str| ["else \\", "then if", "if if"].iter().any(|part| text.contains(part));
    check("lambda", refuses, str::to_string, &["else (\\y:Nat. y)"]);
}

#[test]
fn lis_spellings() {
    let refuses = |text: &str| text.contains("repeat {") || text.contains("!!");
    check("lis-unr", refuses, str::to_string, &["repeat x = 1 until true end", "! !true"]);
}

#[test]
fn fun_spellings() {
    let reads = |text: &str| text.replace("SOME", "Something").replace("NONE", "Nothing");
    check("fun", |text| text.contains("Something"), reads, &["SOME"]);
}

/// Reads only its standard input, a line at a time, and goes on for ever at its end.
struct Menu(Language);

impl Interpreter for Menu {
    fn run(
        &self,
        program: &Source,
        feeding: &Feeding,
        _: Option<Duration>,
    ) -> Result<Output, Diagnostic> {
        const MENU: &str = "[1] Show the tree\n[2] Evaluate\n[0] Leave\n? ";
        let input = feeding.input.replace(Feeding::TEXT, program.text());
        let mut lines = input.lines();
        let mut printed = MENU.to_string();
        while let Some(option) = lines.next() {
            printed += &match option {
                "0" => return Ok(output(&printed, "", Termination::Exit(0))),
                "1" => format!("Tree: {}", lines.next().unwrap_or("")),
                "2" => {
                    let done = run_text(&self.0, lines.next().unwrap_or(""));
                    format!("Program: It gives {}{}", done.stdout, done.stderr)
                }
                other => format!("No option {other}"),
            };
            printed += &format!("\n{MENU}");
        }
        Ok(output(&(printed + &format!("No option\n{MENU}").repeat(50)), "", Termination::Flood))
    }

    fn feeding(&self) -> Feeding {
        Feeding::of("")
    }
}

#[test]
fn a_menu_is_entered_and_left() {
    for (id, own) in [
        ("minilisp", "; one\n(+ 1\n 2)"),
        ("lambda", "succ(\n0)"),
        ("lis-unr18", "x := 1;\ny := 2"),
    ] {
        let language = builtin(id);
        let mut exam = exam(&language, 1, 5);
        exam.add_file(Source::new("own", own), &Limits::default()).unwrap();
        let marks = exam.grade("menu", &Menu(language), 1, &|| ());
        assert_clean(&exam, &marks);
        assert!(learned(&marks).contains("`2`, `{text}`, `0`"), "{}", learned(&marks));
    }
}
