//! `paso repl` on a pipe. `terminal.rs` has it on a terminal.

use crate::support::{Done, Folder, PASO, command, feed, paso};

fn repl(arguments: &str, input: impl AsRef<[u8]>) -> Done {
    let done = feed(command(PASO).arg("repl").args(arguments.split_whitespace()), input.as_ref());
    assert_eq!(done.status, 0, "{}", done.stderr);
    done
}

/// The results of entries that must all succeed.
#[track_caller]
fn answers(language: &str, input: impl AsRef<[u8]>) -> String {
    let done = repl(&format!("--lang {language}"), input);
    assert!(!done.stderr.contains("error["), "{}", done.stderr);
    done.stdout
}

fn codes(done: &Done) -> Vec<&str> {
    done.stderr
        .lines()
        .filter_map(|line| Some(line.strip_prefix("error[")?.split_once(']')?.0))
        .collect()
}

#[test]
fn a_state_carries_over_and_only_its_changes_are_shown() {
    let input =
        "x := 3; y := 4;\nx := x * y; y := 4\nx - 20\nx > y\n:state\n:reset\nz := 1\n:state";
    let shown = |truth| format!("x = 3\ny = 4\nx = 12\n-8\n{truth}\nx = 12\ny = 4\nz = 1\nz = 1\n");
    assert_eq!(answers("lis-unlp", input), shown("True"));
    assert_eq!(answers("lis-unr18", input), shown("true"));
    assert_eq!(answers("lis-unr", input.replace(":=", "=")), shown("true"));
    assert_eq!(answers("examples/definitions/lis-for.paso", input), shown("true"));
    assert_eq!(answers("lis-unr --set n=4", "n++ < 5\nn"), "false\nn = 5\n5\n");
    assert_eq!(
        answers("lis-unlp", "program { x := 1 }\nx := 2 y := 3\nx"),
        "x = 1\nx = 2\ny = 3\n2\n"
    );
}

#[test]
fn declarations_carry_over_with_lexical_scope() {
    let input = "val k = 2 val scale = fn n => k * n\nval k = (true, {a = ~1})\nscale 21\nk\n\
        val rec even = fn 0 => true | n => odd (n - 1) and odd = fn 0 => false | n => even (n - 1)\n\
        local val scale = 5 in val (five, op +) = (scale, op -) end\n(odd 7, scale five + 1)\n\
        iter k = scale 1 then k * k until k > five do k end";
    let shown = "val k = 2\nval scale = fn\nval k = (true, {a = ~1})\n42\n(true, {a = ~1})\n\
        val even = fn\nval odd = fn\nval five = 5\nval op + = fn\n(true, 9)\n16\n";
    assert_eq!(answers("fun", input), shown);
    let folder = Folder::new();
    folder.write("more.paso", "paso 1\nlanguage more\nextends fun\n");
    assert_eq!(answers(folder.path().join("more.paso").to_str().unwrap(), input), shown);
}

#[test]
fn a_declaration_of_data_is_evaluated_once_and_an_unused_one_not_again() {
    let input =
        "val rec sum = fn 0 => 0 | n => n + sum (n - 1)\nval total = sum 100\n:desugar total + 1";
    assert!(answers("fun", input).ends_with("\nlet val total = 5050 in total + 1 end\n"));
    // This value is small on the heap, and has 2⁶⁰ leaves.
    let input = "val big = iter n = 0 then n + 1, p = 0 then (p, p) until n = 60 do p end\n(fn (_, _) => 7) big";
    assert!(answers("fun", input).ends_with("…\n7\n"));
}

#[test]
fn an_error_loses_nothing() {
    let input = "x := 1\nx := 2; y := 1 / 0\nx := ) \nx := 1 +\ny := x\n:nope\n:step\n:lang no\n:load no.lis\n\
        :type x\nwhile true do x := x + 1 end\n:state";
    let done = repl("--lang lis-unr18 --timeout 1", input);
    assert_eq!(done.stdout, "x = 1\ny = 1\nx = 1\ny = 1\n");
    let usage = ["usage"; 5];
    assert_eq!(
        codes(&done),
        [&["div-by-zero", "syntax", "syntax"][..], &usage, &["limit"]].concat()
    );
    let done = repl("--lang fun", "val a = 1\nval a = 2 val b = a div 0\na\nb");
    assert_eq!(
        (done.stdout.as_str(), codes(&done)),
        ("val a = 1\n1\n", vec!["div-by-zero", "unbound"])
    );
}

#[test]
fn an_error_points_at_the_entry_that_has_it() {
    let input = "val ratio = fn n =>\n  100 div n\nval next = fn n => 1 + ratio (n - 1)\n1 + next 1\nraito 2";
    let said = repl("--lang fun", input).stderr;
    for part in [
        "--> <entry 1>:2:3",
        "2 |   100 div n",
        "`ratio`, at <entry 2>:1:24",
        "`next`, at <entry 3>:1:5",
    ] {
        assert!(said.contains(part), "{part}\n{said}");
    }
    assert!(said.contains("--> <entry 4>:1:1") && said.contains("did you mean `ratio`?"), "{said}");
    for view in [":step", ":derive"] {
        let said = repl("--lang fun", format!("val f = fn n => 1 div n\n{view} f 0")).stderr;
        assert!(said.contains("--> <entry 1>:1:17"), "{said}");
    }
}

#[test]
fn an_entry_goes_on_while_it_is_open() {
    assert_eq!(answers("minilisp", "(+ 1\n\n2 ; two\n)\n; a comment\n[1,\n2] 3"), "3\n[1, 2]\n3\n");
    assert_eq!(answers("fun", "(* a\ncomment *)\nlet val x = 1\n\nin\nx\nend\n2"), "1\n2\n");
    let long = format!("x := 0\nwhile x < 1 do\n{}skip end\nx\nx + 1", "x := x + 1;\n".repeat(300));
    assert_eq!(answers("lis-unr18", long), "x = 0\nx = 300\n300\n301\n");
    let done = repl("--lang minilisp", "(+ 1\n:desugar (let (x 1)\n x)\n(");
    assert_eq!(
        (done.stdout.as_str(), done.stderr.matches("unclosed").count()),
        ("((lambda (x) x) 1)\n", 2)
    );
}

#[test]
fn the_views_start_from_the_session_and_leave_it_alone() {
    let input = "x := 0; eps := 1; error := 2; σ := 3\n:step x := x + 1\n:derive x < 1\nx";
    let shown = answers("lis-unr18", input);
    assert!(shown.contains("by ASS PLUS VAR NVAL") && shown.contains("⟨skip, [x:1, "), "{shown}");
    assert!(shown.contains("─ LT") && shown.ends_with("⇓ true\n0\n"), "{shown}");
    assert!(answers("lis-unr18", ":derive ⟨x, [σ|x:7]⟩ ⇓ ?").contains("⇓ 7"));
    assert!(answers("fun", "val x = 20\n:d x + 1").contains("let val x = 20 in x + 1 end ⇓ 21"));
    assert_eq!(answers("lambda", ":type \\x:Nat.\n iszero(x)\n:t 0\n:q\n1"), "Nat -> Bool\nNat\n");
    let done = repl("--lang lis-unr18 --max-steps 2 --ascii", ":step while true do skip end\n7");
    assert!(done.stdout.is_ascii() && done.stdout.ends_with("\n7\n"), "{}", done.stdout);
}

#[test]
fn languages_are_guessed_changed_and_come_back_as_they_were() {
    for (entry, id) in [
        ("x := 1", "lis-unr18"),
        ("x = 1", "lis-unr"),
        ("val x = 1", "fun"),
        ("(* 2\n3)", "minilisp"),
    ] {
        assert!(repl("", entry).stderr.starts_with(&format!("language {id}:")), "{entry}");
    }
    let input = "x = 5\n:load examples/lambda/xor.lam\n:lang fun\nval x = 6\n:lang lis-unr\nx\n:lang fun\nx";
    let done = repl("", input);
    assert!(done.stdout.ends_with(" : Bool\nval x = 6\n5\n6\n"), "{}", done.stdout);
    assert_eq!(codes(&repl("", "@@\n:state\n:lang\n:reset")), ["syntax"]);
}

#[test]
fn a_file_is_loaded_into_the_session() {
    let folder = Folder::new();
    folder
        .write("my lib.fun", "val two = 2\nval half = fn n => n div (two - n)\n")
        .write("bad.paso", "paso 1\n");
    let run = |arguments: &[&str], input: &str| {
        feed(command(PASO).arg("repl").args(arguments).current_dir(folder.path()), input.as_bytes())
    };
    let loaded = run(&[], ":load \"my lib.fun\"\n:load bad.paso\nhalf 1\nhalf 2");
    for done in [loaded, run(&["my lib.fun"], "half 1\nhalf 2")] {
        assert_eq!(done.stdout, "val two = 2\nval half = fn\n1\n");
        assert!(done.stderr.contains("--> my lib.fun:2:20"), "{}", done.stderr);
    }
}

#[test]
fn piped_text_may_be_saved_in_any_way() {
    let text = "año := 2\r\naño * 3\r\n";
    let wide: Vec<u8> =
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let legacy: Vec<u8> = text.chars().map(|c| c as u8).collect();
    for bytes in [wide, legacy, format!("\u{feff}{text}").into(), text.replace('\n', "").into()] {
        assert_eq!(answers("lis-unr18", bytes), "año = 2\n6\n");
    }
    let done = repl("--lang lambda", format!("0\n{}\na\0b\n1\n", " ".repeat(17 << 20)));
    assert_eq!(
        (done.stdout.as_str(), codes(&done)),
        ("0 : Nat\n1 : Nat\n", vec!["limit", "syntax"])
    );
}

#[test]
fn it_speaks_spanish() {
    let done = repl("--locale es --lang fun", ":help\n:ayuda");
    assert!(
        done.stdout.contains("muestra cada paso") && done.stderr.contains("no existe el comando")
    );
}

#[test]
fn a_lambda_term_can_be_named_in_any_usual_way() {
    for naming in ["let id =", "id =", "def id =", "define id =", "val id =", "id :=", "let id =\n"]
    {
        let shown = answers("lambda", format!("{naming} \\x:Nat. x\nid 2"));
        assert_eq!(shown, "id = \\x:Nat. x : Nat -> Nat\n2 : Nat\n", "{naming}");
    }
    let input = "n = succ(1); f = \\x:Nat. n\nn = true\nf 0\n(\\n:Nat. n) 5\n:type f\n:state";
    let f = "f = \\x:Nat. 2 : Nat -> Nat\n";
    let n = "n = true : Bool\n";
    let shown = format!("n = 2 : Nat\n{f}{n}2 : Nat\n5 : Nat\nNat -> Nat\n{f}{n}");
    assert_eq!(answers("lambda", input), shown);

    let folder = Folder::new();
    folder.write("more.paso", "paso 1\nlanguage more\nextends lambda\n");
    assert_eq!(answers(folder.path().join("more.paso").to_str().unwrap(), input), shown);

    let done = repl("--lang lambda", "b = true\nb = succ(b)\nb\nc = c");
    assert_eq!(done.stdout, "b = true : Bool\ntrue : Bool\n");
    assert_eq!(codes(&done), ["type", "unbound"]);
    assert!(done.stderr.contains("--> <entry 2>:1:10"), "{}", done.stderr);
}

#[test]
fn names_that_double_a_lambda_term_meet_a_limit() {
    let input = format!("f = \\x:Nat. x\n{}0", "f = \\x:Nat. f (f x)\n".repeat(17));
    let done = repl("--lang lambda", input);
    assert!(codes(&done).contains(&"limit") && done.stdout.ends_with("\n0 : Nat\n"));
}

#[test]
fn minilisp_has_define_with_recursion() {
    let input = "(define (fact n)\n  (if0 n 1\n    (* n (fact (- n 1)))))\n(define x (fact 3))\n\
        (define x (+ x 1)) (define add (lambda (a) (+ a x)))\nlet x = [(-1, #t), []]\n(add 1)\nx\n\
        (define (map f l) l)\n(map add [1])";
    let shown = "fact = #<procedure>\nx = 6\nx = 7\nadd = #<procedure>\nx = [(-1, #t), []]\n8\n\
        [(-1, #t), []]\nmap = #<procedure>\n[1]\n";
    assert_eq!(answers("minilisp", input), shown);

    let folder = Folder::new();
    folder.write("more.paso", "paso 1\nlanguage more\nextends minilisp\n");
    assert_eq!(answers(folder.path().join("more.paso").to_str().unwrap(), input), shown);

    assert_eq!(
        answers("minilisp", "(define x (+ 1 2))\n:desugar x"),
        "x = 3\n((lambda (x) x) 3)\n"
    );
    assert!(repl("", "(define x 5)").stderr.starts_with("language minilisp:"));

    let done = repl(
        "--lang minilisp",
        "(define)\n(define x)\n(define (f) 1)\n(define if 1)\n(define x 1 2)\n7",
    );
    assert_eq!((done.stdout.as_str(), codes(&done)), ("7\n", vec!["syntax"; 5]));
    let said = repl("--lang minilisp", "(define (f n) (g n))\n(define (g n) n)\n(f 1)").stderr;
    assert!(said.contains("--> <entry 1>:1:16") && said.contains("declared after this"), "{said}");
}

#[test]
fn an_else_or_a_bar_on_the_next_line_goes_on_with_the_entry() {
    let input = "x = 1\nif x > 0 { x = x + 1 }\n\nelse {\n  x = 0\n}\nif x > 5 { y = 1 }\nelse { y = 2 }\nx";
    assert_eq!(answers("lis-unr", input), "x = 1\nx = 2\ny = 2\n2\n");
    let input = "val rec f = fn 0 => 1\n  | 1 => 5\n  | n => n * f (n - 1)\nf 3";
    assert_eq!(answers("fun", input), "val f = fn\n30\n");
    let arms: String = (1..200).map(|n| format!("| {n} => {}\n", 2 * n)).collect();
    assert_eq!(answers("fun", format!("val f = fn 0 => 0\n{arms}f 199")), "val f = fn\n398\n");

    // After a comment the `if` has run already, and must not count twice.
    let input = "x = 1\nif true { x = x + 1 }\n// or\nelse { x = 0 }\nx";
    assert_eq!(answers("lis-unr", input), "x = 1\nx = 2\nx = 2\n2\n");
    let done = repl("--lang lis-unr", "x = 1\nelse { x = 0 }\nx");
    assert_eq!((done.stdout.as_str(), codes(&done)), ("x = 1\n1\n", vec!["syntax"]));
}

#[test]
fn exit_and_salir_leave_unless_they_are_names() {
    for farewell in ["exit", "salir", "quit", "(exit)", "exit();", ":exit", ":salir"] {
        assert_eq!(answers("minilisp", format!("1\n{farewell}\n2")), "1\n", "{farewell}");
    }
    assert_eq!(answers("lis-unr", "exit = 3\nexit\nsalir\n4"), "exit = 3\n3\n");
}

#[test]
fn rules_and_parse_show_what_their_verbs_do() {
    let rules = paso(&["rules", "--lang", "lambda"]).ok();
    assert_eq!(answers("lambda", ":rules"), rules);
    assert_eq!(answers("fun", ":rules lambda"), rules);
    assert_eq!(codes(&repl("", ":rules")), ["usage"]);

    let tree = paso(&["parse", "--lang", "minilisp", "-e", "(+ x 2)"]).ok();
    assert_eq!(answers("minilisp", "x = 1\n:parse (+ x 2)"), format!("x = 1\n{tree}"));
}
