//! The `.cases` files of `tests/cases/`, under each engine. Their format is in the README there.

use std::fs;
use std::path::Path;

use crate::support::{CLAMBDA, Done, command, files, finish, paso_on};

/// Files that take minutes on the rules.
const TOO_HEAVY_FOR_RULES: [&str; 1] = ["depth.cases"];

pub struct Case {
    pub place: String,
    /// The file's extension and paso's arguments, or just `CLambda`.
    pub setting: Vec<String>,
    pub program: String,
    pub expected: String,
}

pub fn read_cases(path: &Path) -> Vec<Case> {
    let mut cases = Vec::new();
    let mut setting = Vec::new();
    let mut program = String::new();
    for (line, number) in fs::read_to_string(path).unwrap().lines().zip(1..) {
        if let Some(words) = line.strip_prefix("@ ") {
            setting = words.split_whitespace().map(str::to_string).collect();
        } else if let Some((last, expected)) = line.split_once('⟹') {
            cases.push(Case {
                place: format!("{}:{number}", path.display()),
                setting: setting.clone(),
                program: (std::mem::take(&mut program) + last).trim().to_string(),
                expected: expected.trim().to_string(),
            });
        } else if !line.starts_with("##") {
            program += &format!("{line}\n");
        }
    }
    cases
}

impl Case {
    fn uses_engine(&self) -> bool {
        self.setting.get(1).is_some_and(|verb| verb == "run")
    }

    pub fn execute(&self, engine: &str) -> Done {
        if self.setting == ["CLambda"] {
            return finish(command(CLAMBDA).arg(&self.program));
        }
        let mut arguments: Vec<&str> = self.setting[1..].iter().map(String::as_str).collect();
        if self.uses_engine() {
            arguments.extend(["--engine", engine, "--timeout", "120"]);
        }
        paso_on(&format!("case.{}", self.setting[0]), format!("{}\n", self.program), &arguments)
    }

    pub fn holds(&self, done: &Done) -> bool {
        let (expected, words) = split_words(&self.expected);
        let says = |word: &str| done.stderr.contains(word);
        if !words.iter().all(|word| word.strip_prefix('¬').map_or(says(word), |word| !says(word)))
        {
            return false;
        }
        let (expected, status) =
            match expected.strip_suffix(')').and_then(|rest| rest.rsplit_once(" (exit ")) {
                Some((lines, status)) => (lines, status.parse().ok()),
                None => (expected.as_str(), None),
            };
        if let (Some(error), None) = (expected.strip_prefix('!'), status) {
            let (code, place) = error.split_once(' ').unwrap_or((error, ""));
            let mark =
                if code == "ERROR" { "ERROR: ".to_string() } else { format!("error[{code}]") };
            let status = if code == "limit" { 3 } else { 1 };
            return done.status == status
                && done.stdout.is_empty()
                && says(&mark)
                && says(&format!(":{place}"));
        }
        let lines = expected.split('¦').map(str::trim).filter(|line| !line.is_empty());
        done.status == status.unwrap_or(0) && done.stdout.lines().eq(lines)
    }
}

/// Takes the `~WORD`s off the end of an expectation. `~3` is a number of Fun, and stays.
fn split_words(expected: &str) -> (String, Vec<&str>) {
    let is_word = |piece: &&str| {
        piece.strip_prefix('~').is_some_and(|word| word.starts_with(|c: char| !c.is_ascii_digit()))
    };
    let (words, rest): (Vec<&str>, Vec<&str>) = expected.split(' ').partition(is_word);
    (rest.join(" "), words.into_iter().map(|word| &word[1..]).collect())
}

fn check(engine: &str, chosen: impl Fn(&Case) -> bool) {
    let is_affordable = |path: &&std::path::PathBuf| {
        engine != "rules" || !TOO_HEAVY_FOR_RULES.iter().any(|name| path.ends_with(name))
    };
    let paths = files("tests/cases", "cases");
    let cases: Vec<Case> = paths
        .iter()
        .filter(is_affordable)
        .flat_map(|path| read_cases(path))
        .filter(chosen)
        .collect();
    assert!(!cases.is_empty());
    let failure = |case: &Case| {
        let done = case.execute(engine);
        let got = format!("exit {}\n{:.400}{:.800}", done.status, done.stdout, done.stderr);
        (!case.holds(&done))
            .then(|| format!("{}: expected {}\ngot {got}", case.place, case.expected))
    };
    let failures: Vec<String> = cases.iter().filter_map(failure).collect();
    assert!(
        failures.is_empty(),
        "{} of {} failed:\n{}",
        failures.len(),
        cases.len(),
        failures.join("\n")
    );
}

#[test]
fn on_the_vm() {
    check("vm", Case::uses_engine);
}

#[test]
fn as_native_code() {
    check("native", Case::uses_engine);
}

#[test]
fn on_the_rules() {
    check("rules", Case::uses_engine);
}

#[test]
fn of_other_verbs() {
    check("", |case| !case.uses_engine());
}

#[test]
fn a_wrong_answer_does_not_pass() {
    let holds = |expected: &str, status, stdout: &str, stderr: &str| {
        let case = Case {
            place: String::new(),
            setting: vec![],
            program: String::new(),
            expected: expected.into(),
        };
        case.holds(&Done { status, stdout: stdout.into(), stderr: stderr.into() })
    };
    assert!(holds("1 ¦ ~2 ~near", 0, "1\n~2\n", "near"));
    assert!(!holds("1 ¦ ~2", 0, "1\n", ""));
    assert!(!holds("1 ~¬warning", 0, "1\n", "warning"));
    assert!(!holds("1 (exit 1)", 0, "1\n", ""));
    assert!(holds("!type 1:2", 1, "", "error[type] a:1:2"));
    assert!(!holds("!type 1:2", 1, "", "error[type] a:1:3"));
    assert!(!holds("!type", 1, "", "error[unbound]:"));
}
