//! What `paso check` gives a teacher: a class's marks, JSON, and hints.

use serde_json::{Value, json};

use crate::support::{Folder, paso_on};

const RIGHT: &str = "⟨-7, σ⟩ ⇓ -7 by UMINUS\n  ⟨7, σ⟩ ⇓ 7 by NVAL\n";
const WRONG: &str = "⟨-7, σ⟩ ⇓ 8 by UMINUS\n  ⟨7, σ⟩ ⇓ 7 by NVAL\n";

fn class() -> Folder {
    let folder = Folder::new();
    folder.write("class/=1<a>.txt", WRONG);
    folder.write("class/b/work/answer.txt", RIGHT);
    folder.write("class/b/README.md", "Este es mi trabajo.\n");
    folder.write("class/c.txt", "⟨7, σ⟩ ⇓ 7 by NVAL\n");
    folder.write("class/d/report.pdf", "%PDF-1.7");
    folder.write("class/e.txt", RIGHT.replace("⇓ 7", "⇓ ?"));
    folder.write("class/.hidden", "");
    folder
}

#[test]
fn a_class_gets_a_row_for_each_student_in_each_format() {
    let folder = class();
    let report = |format| {
        let asked = ["check", "-l", "lis-unr18", "--class", "class", "--against", "⟨-7, σ⟩ ⇓ ?"];
        let done = folder.paso(&[&asked[..], &["--format", format]].concat());
        assert_eq!(done.status, 1, "{}", done.stderr);
        done.stdout
    };

    let marks: Value = serde_json::from_str(&report("json")).unwrap();
    let statuses: Vec<_> =
        marks["submissions"].as_array().unwrap().iter().map(|it| it["status"].clone()).collect();
    assert_eq!(statuses, ["wrong", "right", "wrong", "unread", "unfinished"]);
    assert!(report("csv").contains("\n'=1<a>.txt,wrong,lis-unr18,1,1,0,1,"));
    assert!(report("junit").contains("name=\"=1&lt;a&gt;.txt\" tests=\"1\" failures=\"1\""));
    assert_eq!(report("text").lines().count(), 6);
}

#[test]
fn a_teacher_s_own_slip_is_one_error() {
    let folder = class();
    let asked = |more: &[&str]| folder.paso(&[&["check", "-l", "lis-unr18"], more].concat());
    asked(&["--class", "class", "--against", "⟨"]).fails(1, "syntax");
    asked(&["--class", "nowhere"]).fails(2, "usage");
    asked(&["--class", "class", "--format", "latex"]).fails(2, "usage");
    asked(&["class/c.txt", "--format", "csv"]).fails(2, "usage");
}

#[test]
fn a_student_cannot_bring_their_own_rules() {
    let folder = Folder::new();
    folder
        .write("mine.paso", "paso 1\nlanguage mine\nextends lis-unr18\nrule NVAL\n  ⟨n, σ⟩ ⇓ 0\n");
    folder.write("class/a.txt", "language mine.paso\n⟨7, σ⟩ ⇓ 0 by NVAL\n");
    folder.paso(&["check", "class/a.txt"]).ok();
    assert_eq!(folder.paso(&["check", "--class", "class"]).status, 1);
}

#[test]
fn json_has_the_marks_beside_the_trees() {
    let done = paso_on("d.txt", WRONG, &["check", "-l", "lis-unr18", "--format", "json"]);
    let all: Value = serde_json::from_str(&done.stdout).unwrap();
    assert_eq!(all["derivations"][0]["nodes"][1]["rule"], "NVAL");
    assert_eq!(all["marks"], json!([{"line": 1, "mark": "wrong"}, {"line": 2, "mark": "right"}]));
    assert_eq!(
        (&all["is_right"], &all["problems"][0]["place"]["line"]),
        (&json!(false), &json!(1))
    );
}

#[test]
fn hints_give_the_place_and_the_rule_and_no_answer() {
    let hinted = |language, text: &str| {
        paso_on("d.txt", text, &["check", "-l", language, "--hints"]).fails(1, "derivation")
    };
    let said = hinted("minilisp", "(+ 1 (* 6 7))\n→ (+ 1 40)\n");
    assert!(
        said.contains("d.txt:2:") && said.contains("Mult-Num") && !said.contains("42"),
        "{said}"
    );
    let said = hinted("lis-unr18", "⟨x, [x:6 * 7]⟩ ⇓ 0 by VAR\n");
    assert!(said.contains("the rule VAR") && !said.contains("42"), "{said}");
}
