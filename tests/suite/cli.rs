//! The command line: usage, locales, formats, limits and the two streams.

use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};

use serde_json::{Value, json};

use crate::support::{CLAMBDA, Done, Folder, PASO, command, feed, finish, paso, paso_on};

const ENDLESS: &str = "x = 0; while true { x = x + 1 }";

fn json_of(done: &Done) -> Value {
    serde_json::from_str(&done.stdout).unwrap()
}

#[test]
fn a_program_comes_from_a_file_an_argument_or_standard_input() {
    assert_eq!(paso_on("a.mlisp", "-5", &["run"]).ok(), "-5\n");
    assert_eq!(paso(&["run", "--lang", "minilisp", "-e", "-5"]).ok(), "-5\n");
    assert_eq!(feed(command(PASO).args(["run", "-", "--lang", "mlisp"]), b"-5").ok(), "-5\n");
}

#[test]
fn bad_usage_exits_2_and_says_what_to_do() {
    for (arguments, hint) in [
        ("run", "-e TEXT"),
        ("run -e 1", "--lang"),
        ("run Cargo.toml", ".mlisp"),
        ("run examples", "folder"),
        ("run examples/lambda/twice", "twice.lam"),
        ("run examples/lambda/twcie.lam", "twice.lam"),
        ("run src/languages/fun/fun.paso", "--lang"),
        ("run -e 1 --lang minilsp", "`minilisp`"),
        ("run -e 1 --lang none.paso", "no such file"),
        ("run a.lam -e 1", "can't be used"),
        ("run a.lam --engine vn", "`native`"),
        ("run a.lam --tarce", "--trace"),
        ("run a.lam --timeout", "needs a value"),
        ("run a.lam --timeout soon", "seconds"),
        ("run a.lam --max-memory lots", "512M"),
        ("run a.lis --set x=one", "n=4"),
        ("run a.lam --locale fr", "`es`"),
        ("run -e 1 --lang fun --set x=1", "assignment"),
        ("rnu a.lam", "`run`"),
        ("a.lam", "paso run a.lam"),
        ("completions", "SHELL"),
    ] {
        let done = paso(&arguments.split(' ').collect::<Vec<_>>());
        assert_eq!(done.stdout, "", "{arguments}");
        let said = done.fails(2, "usage");
        assert!(said.contains(hint), "{arguments}: {said}");
    }
    let bare = paso(&[]);
    assert!(bare.status == 2 && bare.stderr.contains("Commands:"));
}

#[test]
fn the_locale_comes_from_the_flag_or_else_the_environment() {
    let said = |tag, flags: &[&str]| {
        finish(command(PASO).env("LC_ALL", tag).args(["run", "x.lam"]).args(flags)).stderr
    };
    assert!(said("es_AR.UTF-8", &[]).contains("no existe"));
    assert!(said("C", &["--locale=es"]).contains("no existe"));
    assert!(said("es_MX", &["--locale", "en"]).contains("no such file"));
    assert!(said("es_CR", &["--nada"]).contains("argumento inesperado"));
}

#[test]
fn every_verb_and_flag_has_help_in_both_languages() {
    let overview = paso(&["--help"]).ok();
    let listed = overview
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let verbs: Vec<&str> =
        listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next()).collect();
    assert!(verbs.contains(&"run") && verbs.contains(&"man"));
    for verb in verbs.into_iter().filter(|verb| !verb.is_empty()) {
        let english = paso(&["help", verb]).ok();
        let spanish = paso(&[verb, "--help", "--locale", "es"]).ok();
        assert!(
            english.contains(&format!("Usage: paso {verb}"))
                && spanish.contains(&format!("Uso: paso {verb}"))
        );
        let same: Vec<&str> = english
            .lines()
            .filter(|line| line.contains("  -") && spanish.lines().any(|own| own == *line))
            .collect();
        assert!(same.iter().all(|line| !line.trim().contains("  ")), "{verb}: {same:?}");
        assert!(
            !["OPTIONS", "Options", "default:", "<FILE>"].iter().any(|word| spanish.contains(word)),
            "{spanish}"
        );
    }
}

#[test]
fn shells_and_man_get_every_flag() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        assert!(paso(&["completions", shell]).ok().contains("max-memory"), "{shell}");
    }
    let page = paso(&["man"]).ok();
    assert!(
        page.contains(".TH paso 1") && page.contains("paso run") && page.contains(r"max\-memory")
    );
}

#[test]
fn json_is_one_object_whatever_happens() {
    let run = |name, text| json_of(&paso_on(name, text, &["run", "--format", "json", "--trace"]));
    let failed = run("a.lis", "program { x := 8 / 4 / 2; y := z }");
    assert_eq!(failed["warnings"][0]["code"], "grouping");
    assert_eq!(failed["results"][0]["trace"], json!([{"name": "x", "value": "4"}]));
    assert_eq!(failed["results"][0]["error"]["place"]["column"], 32);
    assert_eq!(run("a.lis", "skip")["results"], json!([{"trace": [], "state": {}}]));
    assert_eq!(run("a.lam", "0")["results"], json!([{"value": "0", "type": "Nat"}]));
    assert_eq!(run("a.fun", "1 +")["error"]["code"], "syntax");
    let several = run("a.sml", r#"val a = IdExp "\"" val b = RegExp []"#);
    assert_eq!(several["results"][0]["error"]["code"], "unbound");
    assert_eq!(several["results"][1], json!({"name": "b", "value": "{}"}));
}

#[test]
fn a_parsed_fun_program_reads_back_in_the_course_notation() {
    for example in ["factorial", "fractions", "search-tree"] {
        let path = format!("examples/fun/{example}.fun");
        let tree = paso(&["parse", &path]).ok();
        assert_eq!(
            paso_on("a.sml", format!("evalProg ({tree})"), &["run"]).ok(),
            paso(&["run", &path]).ok()
        );
    }
}

#[test]
fn the_time_limit_stops_every_engine_and_the_rest_of_the_file() {
    let endless = r#"val w = AbsExp [(IdPat "x", ApExp (IdExp "x", IdExp "x"))]
        evalProg (RegExp []) evalProg (ApExp (w, w)) evalProg (RegExp [])"#;
    for engine in ["auto", "vm", "native", "rules"] {
        let arguments = ["run", "--timeout", "0.3", "--engine", engine];
        assert!(paso_on("a.lis", ENDLESS, &arguments).fails(3, "limit").contains("--timeout"));
    }
    let done = paso_on("a.sml", endless, &["run", "--timeout", "1"]);
    assert_eq!((done.status, &*done.stdout, done.stderr.matches("error[").count()), (3, "{}\n", 1));
}

#[test]
fn the_time_limit_holds_in_the_middle_of_one_huge_operation() {
    let done = paso_on("a.mlisp", "(< (expt 3 300000000) 0)", &["run", "--timeout", "0.1"]);
    assert!(done.fails(3, "limit").contains("--timeout"));
}

/// An endless traced run that has been seen to start.
fn start_tracing(program: &str) -> (Child, impl BufRead + use<>) {
    let mut paso = command(PASO);
    paso.args(["run", "--trace", "--timeout", "60", "--lang", "lis", "-e", program]);
    let mut child = paso.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut trace = BufReader::new(child.stdout.take().unwrap());
    let mut first = String::new();
    trace.read_line(&mut first).unwrap();
    assert_eq!(first, "Let x 0\n");
    (child, trace)
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let (child, trace) = start_tracing(ENDLESS);
    drop(trace);
    let done = Done::from(child.wait_with_output().unwrap());
    assert_eq!((done.status, &*done.stderr), (0, ""));
}

#[cfg(unix)]
#[test]
fn ctrl_c_says_where_the_program_was() {
    let (child, _trace) = start_tracing("x = 0;\nwhile true { skip }");
    finish(command("sh").args(["-c", &format!("kill -INT {}", child.id())])).ok();
    let said = Done::from(child.wait_with_output().unwrap()).fails(130, "interrupted");
    assert!(said.contains("<text>:2:"), "{said}");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let full = std::fs::OpenOptions::new().write(true).open("/dev/full").unwrap();
    finish(command(PASO).args(["run", "--lang", "fun", "-e", "1"]).stdout(full)).fails(2, "usage");
}

#[test]
fn clambda_reads_standard_input() {
    assert_eq!(feed(&mut command(CLAMBDA), b"succ(0)\n").ok(), "succ(0):Nat\n");
    let empty = feed(&mut command(CLAMBDA), b"");
    assert!(
        empty.status == 1 && empty.stderr.starts_with("ERROR: ") && empty.stderr.contains("vacío")
    );
}

#[test]
fn a_definition_extends_a_file_beside_it_and_prints_as_its_ancestor() {
    let folder = Folder::new();
    folder.write("defs/base.paso", "paso 1\nlanguage base\nextends minilisp\n");
    folder.write("defs/more/top.paso", "paso 1\nlanguage top\nextends ../base.paso\n");
    let run = |flags: &[&str]| {
        folder.paso(&[&["run", "--lang", "defs/more/top.paso", "-e", "[1, map]"], flags].concat())
    };
    assert_eq!(run(&[]).ok(), "[1, #<procedure>]\n");
    let misspelt = folder.paso(&["run", "--lang", "defs/base.paso", "-e", "mpa"]);
    assert!(misspelt.fails(1, "unbound").contains("`map`"));
    assert!(run(&["--engine", "vm"]).fails(2, "usage").contains("rules"));
}

#[test]
fn a_cycle_of_extends_is_spelt_out() {
    let folder = Folder::new();
    folder
        .write("a.paso", "paso 1\nlanguage a\nextends b\n")
        .write("b.paso", "paso 1\nlanguage b\nextends ./a.paso\n");
    let said = folder.paso(&["run", "--lang", "a.paso", "-e", "1"]).fails(1, "definition");
    assert!(said.contains("a.paso → b.paso → a.paso") && said.contains("b.paso:3:9"), "{said}");
}
