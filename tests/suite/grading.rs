//! `paso gen` and `paso grade`, from outside.

use std::fs;

use serde_json::Value;

use crate::support::{Folder, PASO, paso};

fn words(line: &str) -> Vec<&str> {
    line.split(' ').map(|word| if word == "PASO" { PASO } else { word }).collect()
}

fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap_or_else(|_| panic!("{text}"))
}

#[test]
fn a_seed_and_a_number_name_one_program() {
    let five = paso(&words("gen -l minilisp --seed 7 --count 5")).ok();
    assert_eq!(five.lines().count(), 5);
    assert_eq!(
        paso(&words("gen -l minilisp --seed 7 --first 4")).ok().trim_end(),
        five.lines().nth(3).unwrap()
    );
    assert_ne!(paso(&words("gen -l minilisp --seed 8 --count 5")).ok(), five);
}

#[test]
fn written_programs_run_and_overwrite_nothing() {
    let folder = Folder::new();
    folder.paso(&words("gen -l fun --count 2 --without errors --out out")).ok();
    assert!(
        fs::read_to_string(folder.path().join("out/1-0002.sml")).unwrap().starts_with("evalProg (")
    );
    folder.paso(&words("run out/1-0002.sml")).ok();
    folder.write("out/1-0001.sml", "mine").paso(&words("gen -l fun --out out")).fails(2, "usage");
    assert_eq!(fs::read_to_string(folder.path().join("out/1-0001.sml")).unwrap(), "mine");
}

#[test]
fn bad_requests_say_what_would_do() {
    let says = |line: &str, part: &str| {
        let error = paso(&words(line)).fails(2, "usage");
        assert!(error.contains(part), "{error}");
    };
    says("gen -l lis-unr18 --without repaet", "`repeat`");
    says("gen -l lambda --with nothing", "if, application, succ");
    says("gen -l lis", "lis-unlp, lis-unr18, lis-unr");
    says("grade -l lambda", "after `--`");
    says("grade -l lambda --count 3 -- no-such-interpreter", "no such command");
    says("grade -l lambda --count 0 -- x", "no programs");
    says("grade -l lambda --count 1 --format xlsx -- x", "--out");
    says("grade -l lambda --count 1 --class src --format vpl -- x", "one submission");
    says("grade -l lambda --class locales/en -- x", "no submissions");
    says("grade -l lambda --count 1 --out no/such/folder.csv -- x", "can't write");
}

#[test]
fn a_slip_in_an_assignment_file_is_shown() {
    let slips = [
        ("biuld = 'make'", "task.toml:3:1"),
        ("build = 'alex L.x && ghc Main'", "sh -c"),
        ("input = '1'", "{text}"),
        ("timeout = -1", "above 0"),
        ("[constructs]\nplus = nan", "above 0"),
        ("[constructs]\nplsu = 1", "`plus`"),
    ];
    for (line, part) in slips {
        let folder = Folder::new();
        folder.write("task.toml", format!("language = 'minilisp'\nrun = 'x'\n{line}"));
        let error = folder.paso(&words("grade --assignment task.toml")).fails(2, "usage");
        assert!(error.contains(part), "{error}");
    }
}

#[test]
fn a_program_goes_as_a_file_as_text_or_as_input() {
    for command in ["PASO run {}", "PASO run -l sml --format course -e {text}", "PASO run -l sml -"]
    {
        let folder = Folder::new();
        folder.write("own/one.sml", "evalProg (ConstExp (Entera 1));");
        let shown = folder
            .paso(&words(&format!("grade -l fun --count 0 --programs own -- {command}")))
            .ok();
        assert!(shown.starts_with("1 of 1 program agrees with paso (fun, seed 1).\n"), "{shown}");
    }
    // A program's own `{}` is no placeholder.
    let folder = Folder::new();
    folder.write("own/empty.fun", "({}, 1)").write("own/notes.txt", "not a program");
    let shown = folder
        .paso(&words("grade -l fun --count 0 --programs own -- PASO run -l fun -e {text}"))
        .ok();
    assert!(shown.starts_with("1 of 1 "), "{shown}");
}

#[test]
fn a_program_that_is_too_large_is_named_and_left_out() {
    let folder = Folder::new();
    folder.write("own/big.lis", "x = 1;\n".repeat(2_500_000)).write("own/small.lis", "x = 1");
    let done =
        folder.paso(&words("grade -l lis-unr --count 0 --programs own -- PASO run -l lis-unr {}"));
    assert!(
        done.stderr.contains("warning[limit]") && done.stderr.contains("big.lis` is left out"),
        "{}",
        done.stderr
    );
    assert_eq!(done.ok(), "1 of 1 program agrees with paso (lis-unr, seed 1).\n");
}

#[test]
fn one_program_is_singular_in_spanish() {
    let folder = Folder::new();
    folder.write("own/one.lam", "0");
    let shown = folder
        .paso(&words("grade --locale es -l lambda --count 0 --programs own -- PASO run {}"))
        .ok();
    assert_eq!(shown, "1 de 1 programa coincide con paso (lambda, semilla 1).\n");
}

#[test]
fn a_misreading_is_named_from_end_to_end() {
    let folder = Folder::new();
    let wrong = include_str!("../../src/languages/lis/misreadings/unr18-division-toward-zero.paso");
    folder.write("wrong.paso", wrong).write("own/one.lis", "y := 3; x := y + -7 / 2");
    let student = "PASO run -l wrong.paso --format course {}";
    let flags = "-l lis-unr18 --count 0 --programs own --format json";
    let done = folder.paso(&words(&format!("grade {flags} -- {student}")));
    let causes = &json(&done.stdout)["submissions"][0]["causes"];
    assert_eq!((done.status, causes.as_array().unwrap().len()), (1, 1));
    assert_eq!(
        (&causes[0]["misreading"], &causes[0]["rule"]),
        (&"unr18-division-toward-zero".into(), &"DIV".into())
    );
    assert!(causes[0]["program"].as_str().unwrap().len() <= "x := -1 / 2".len());
}

#[cfg(unix)]
mod processes {
    use std::process::Stdio;
    use std::thread::sleep;
    use std::time::Duration;

    use super::*;
    use crate::support::{Done, command, finish};

    /// Whether a process is still running, and not just waiting to be reaped.
    fn is_alive(pid: &str) -> bool {
        let state = finish(command("ps").args(["-o", "stat=", "-p", pid.trim()])).stdout;
        !state.trim().is_empty() && !state.trim().starts_with('Z')
    }

    fn wait_until(mut holds: impl FnMut() -> bool) {
        assert!((0..6000).any(|_| holds() || {
            sleep(Duration::from_millis(10));
            false
        }));
    }

    #[test]
    fn a_hang_a_crash_a_flood_and_a_stray_child_cost_one_case_each() {
        let folder = Folder::new();
        let script = "read n; case $n in 1) sleep 600;; 2) kill -SEGV $$;; 3) yes;; 4) sleep 600 & echo $! > stray;; esac; echo $n";
        (1..=5).for_each(|n| _ = folder.write(&format!("own/{n}.mlisp"), n.to_string()));
        let flags =
            words("grade -l minilisp --count 0 --programs own --timeout 2 --format json -- sh -c");
        let done = folder.paso(&[&flags[..], &[script]].concat());
        let marks = &json(&done.stdout)["submissions"][0];
        let kinds: Vec<_> = marks["causes"]
            .as_array()
            .unwrap()
            .iter()
            .map(|cause| cause["kind"].as_str().unwrap())
            .collect();
        assert_eq!(
            (done.status, &marks["agreed"], kinds),
            (1, &2.into(), vec!["hang", "crash", "flood"])
        );
        wait_until(|| !is_alive(&fs::read_to_string(folder.path().join("stray")).unwrap()));
    }

    #[test]
    fn finished_results_survive_ctrl_c() {
        let folder = Folder::new();
        folder
            .write("own/1.mlisp", "1")
            .write("class/a/run.sh", "cat")
            .write("class/b/run.sh", "echo $$ > ../../pid; sleep 600");
        let flags = "grade -l minilisp --count 0 --programs own --class class -j 1 --timeout 600 --out marks.csv -- sh run.sh";
        let mut grading = command(PASO);
        let child = grading
            .args(words(flags))
            .current_dir(folder.path())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap_or_default();
        wait_until(|| read("pid").ends_with('\n') && read("marks.csv").contains("a,agrees,1,1"));
        finish(command("kill").args(["-INT", &child.id().to_string()])).ok();
        let done = Done::from(child.wait_with_output().unwrap());
        assert_eq!(done.status, 130);
        assert!(done.stdout.contains("not finished"), "{}", done.stdout);
        assert!(
            read("marks.csv").contains("a,agrees,1,1")
                && read("marks.csv").contains("b,interrupted,1,0")
        );
        wait_until(|| !is_alive(&read("pid")));
    }

    #[test]
    fn a_signal_that_ends_grade_ends_the_interpreter_and_its_children() {
        for signal in ["-TERM", "-HUP", "-KILL"] {
            let folder = Folder::new();
            folder
                .write("own/1.mlisp", "1")
                .write("run.sh", "sleep 600 & echo $! > child; echo $$ > pid; wait");
            let flags = "grade -l minilisp --count 0 --programs own --timeout 600 -- sh run.sh";
            let mut grading = command(PASO)
                .args(words(flags))
                .current_dir(folder.path())
                .env("TMPDIR", folder.path())
                .spawn()
                .unwrap();
            let read =
                |name: &str| fs::read_to_string(folder.path().join(name)).unwrap_or_default();
            wait_until(|| read("pid").ends_with('\n'));
            assert!(is_alive(&read("pid")) && is_alive(&read("child")));

            finish(command("kill").args([signal, &grading.id().to_string()])).ok();
            wait_until(|| !is_alive(&read("pid")) && !is_alive(&read("child")));
            assert!(!grading.wait().unwrap().success());
        }
    }

    /// Three programs, and a class whose interpreters answer them by looking them up.
    fn small_class() -> Folder {
        const ASSIGNMENT: &str = r#"
            language = "minilisp"
            programs = "own"
            count = 0
            out-of = 10
            build = "sh build.sh"
            run = "sh built.sh"
            [constructs]
            plus = 1
            times = 4
            [submissions.menu]
            input = "go\n{text}"
            locale = "es"
        "#;
        let answers = |product: u8| {
            format!(
                "read p; case $p in '(+ 1 2)') echo 3;; '(* 2 3)') echo {product};; *) exit 1;; esac"
            )
        };
        let folder = Folder::new();
        folder
            .write("task/task.toml", ASSIGNMENT)
            .write("task/own/1.mlisp", "(+ 1 2)")
            .write("task/own/2.mlisp", "(* 2 3)");
        for (place, text) in [
            ("right/tp/src", answers(6)),
            ("=wrong", answers(5)),
            ("menu", format!("read key; [ $key = go ] || exit; {}", answers(5))),
        ] {
            folder
                .write(&format!("class/{place}/source.sh"), text)
                .write(&format!("class/{place}/build.sh"), "cp source.sh built.sh");
        }
        folder
            .write("class/right/README", "")
            .write("class/broken/build.sh", "echo Main.hs:3: no >&2; exit 1");
        folder
    }

    #[test]
    fn an_assignment_builds_and_marks_a_class() {
        let folder = small_class();
        let flags = "--assignment task/task.toml --class class --feedback class/notes --out m.json --out m.xlsx";
        let done = folder.paso(&words(&format!("grade {flags}")));
        let read = |name: &str| fs::read(folder.path().join(name)).unwrap();
        let text = |name: &str| String::from_utf8(read(name)).unwrap();

        let report = json(&text("m.json"));
        let marks = report["submissions"].as_array().unwrap().iter();
        let marks: Vec<_> = marks
            .map(|own| format!("{} {} {}", own["name"], own["status"], own["score"]))
            .collect();
        let wanted = [
            r#""=wrong" "disagrees" 2.0"#,
            r#""broken" "build-failed" 0.0"#,
            r#""menu" "disagrees" 2.0"#,
            r#""right" "agrees" 10.0"#,
        ];
        assert_eq!(
            (done.status, marks),
            (1, wanted.map(String::from).into()),
            "{}{}",
            done.stdout,
            done.stderr
        );
        assert!(done.stdout.contains("   2  `*` gives a wrong result"), "{}", done.stdout);
        assert!(text("class/notes/broken.txt").contains("Main.hs:3: no"));
        assert!(text("class/notes/menu.txt").contains("Nota: 2 de 10"));
        assert!(text("class/notes/=wrong.txt").contains("Mark: 2 of 10"));
        assert!(read("m.xlsx").windows(24).any(|name| name == b"xl/worksheets/sheet3.xml"));
    }

    #[test]
    fn a_platform_gets_the_mark_of_the_submission_in_the_current_folder() {
        let folder = small_class();
        for (name, last) in [("right", "Grade :=>> 10"), ("broken", "Grade :=>> 0")] {
            let flags = words("grade --assignment ../../task/task.toml --format vpl");
            let done = finish(
                command(PASO).args(flags).current_dir(folder.path().join("class").join(name)),
            );
            assert_eq!(done.stdout.lines().last(), Some(last), "{}", done.stderr);
        }
    }

    #[test]
    fn a_class_goes_on_past_a_submission_that_can_t_start() {
        let folder = Folder::new();
        folder
            .write("own/1.mlisp", "1")
            .write("class/a/notes.txt", "")
            .write("class/b c/run", "#!/bin/sh\ncat \"$1\"\n");
        finish(command("chmod").arg("+x").arg(folder.path().join("class/b c/run"))).ok();
        let done = folder.paso(&words(
            "grade -l minilisp --count 0 --programs own --class class --format csv -- ./run {}",
        ));
        assert_eq!(done.status, 1);
        assert!(
            done.stdout.contains("\na,unusable,1,0") && done.stdout.contains("\nb c,agrees,1,1"),
            "{}",
            done.stdout
        );
    }
}
