//! `paso check` on reports as they are handed in.

use std::fs;

use crate::support::{Done, Folder, paso, paso_on};

const AXIOM: &str = r"\infer[NVAL]{\langle 1, \sigma \rangle \Downarrow 1}{}";

fn check(language: &str, text: &str) -> Done {
    paso_on("report", text, &["check", "--lang", language])
}

/// The line of each error.
fn error_lines(said: &str) -> Vec<&str> {
    let errors = said.split("error[").skip(1);
    errors.filter_map(|error| error.split_once("--> ")?.1.split(':').nth(1)).collect()
}

#[test]
fn each_piece_of_homework_gets_its_verdict() {
    let table = fs::read_to_string("tests/homework/expected.tsv").unwrap();
    let mut faults = Vec::new();
    for row in table.lines().skip(1) {
        let [file, language, verdict, _] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!()
        };
        let done = paso(&["check", "--lang", language, &format!("tests/homework/{file}")]);
        let is_expected = match (verdict.strip_prefix("wrong "), &error_lines(&done.stderr)[..]) {
            (None, []) => done.status == 0,
            (Some(lines), [line]) => {
                lines.split('|').any(|own| own == *line)
                    && done.stderr.contains("error[derivation]")
            }
            _ => false,
        };
        faults.extend((!is_expected).then(|| format!("{file}: {verdict}\n{}", done.stderr)));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn what_derive_writes_reads_back() {
    let programs = [
        ("lis-unr18", "x := 10; while x > 9 do x := x - 1 end"),
        ("lis-unr", "x = 10; y = x / 2; z = x--"),
        ("lis-unr", "⟨if k > 0 { j = k++ } else { j = 1 }, σ⟩ ⇝ ?"),
        ("lambda", r"(\f:Nat->Nat. \y:Nat. f (f (succ(succ(y))))) (\x:Nat. x)"),
        ("minilisp", "(let (x 2) (if (< x 3) (+ x 1) 0))"),
    ];
    for (language, program) in programs {
        for format in ["text", "latex", "typst"] {
            for width in ["40", "100"] {
                let flags = ["--format", format, "--width", width];
                let written =
                    paso(&[&["derive", "--lang", language, "-e", program], &flags[..]].concat())
                        .ok();
                let done = check(language, &written);
                assert_eq!(done.status, 0, "{written}\n{}", done.stderr);
                assert!(!done.stderr.contains("not marked"), "{written}\n{}", done.stderr);
            }
        }
    }
}

#[test]
fn the_language_is_worked_out_and_the_summary_lists_what_was_found() {
    let done = paso(&["check", "tests/homework/report-ternary.tex"]);
    assert_eq!(done.status, 0, "{}", done.stderr);
    for part in
        ["language: lis-unr18", ":15: not marked", ":26: the abbreviation", ":28: a tree of 7"]
    {
        assert!(done.stderr.contains(part), "{part}\n{}", done.stderr);
    }
}

#[test]
fn a_file_with_no_derivation_is_not_correct() {
    let rule = r"\[ \infer[NVAL]{\langle n, \sigma \rangle \Downarrow n}{} \]";
    for text in [r"\section{Uno} Nada: $\frac{1}{2}$.", "#set page()\nNada.", rule] {
        assert!(check("lis-unr18", text).fails(1, "derivation").contains("no derivation"));
    }
}

#[test]
fn a_picture_or_a_word_file_gets_one_message() {
    for bytes in [&b"%PDF-1.5\n"[..], b"\x89PNG\r\n\x1a\n\0\0\0\0IHDR", b"PK\x03\x04\x14\0\0\0\0\0"]
    {
        let said = paso_on("informe", bytes, &["check"]).stderr;
        assert!(said.matches("error[").count() == 1 && said.contains("hand in the file"), "{said}");
    }
}

#[test]
fn an_unreadable_formula_is_one_error_and_the_rest_is_marked() {
    let text = [AXIOM.replace("e 1,", r"e 1 \odd 2,"), AXIOM.replace("w 1", "w 2")].join("\n\n");
    let said = check("lis-unr18", &text).fails(1, "syntax");
    assert_eq!(error_lines(&said), ["1", "3"], "{said}");
    assert!(said.contains(r"paso read this as `⟨ 1 \odd 2, σ ⟩ ⇓ 1`"), "{said}");
}

#[test]
fn a_name_that_is_given_again_means_what_it_does_there() {
    let tree =
        |value| format!(r"\[ \infer[VAR]{{\langle x, s_1 \rangle \Downarrow {value}}}{{}} \]");
    let name = |value| format!(r"$s_1 = [\sigma | x : {value}]$");
    let before = format!("Sea {} {} Sea {} {}", name(1), tree(1), name(2), tree(2));
    let after = format!("{} donde {} {} donde {}", tree(1), name(1), tree(2), name(2));
    let swapped = format!("Sea {} {} Sea {} {}", name(1), tree(1), name(2), tree(1));
    check("lis-unr18", &before).ok();
    check("lis-unr18", &after).ok();
    check("lis-unr18", &swapped).fails(1, "derivation");
}

#[test]
fn a_part_cannot_prove_itself() {
    let text = r"A: \[ \infer{\langle 1 + 1, \sigma \rangle \Downarrow 3}{B} \]
        B: \[ \infer{\langle 1 + 1, \sigma \rangle \Downarrow 3}{A} \]";
    assert_eq!(check("lis-unr18", text).status, 1);
}

#[test]
fn two_chains_are_not_one() {
    let chain = |term| format!("\\begin{{align*}} & {term} \\\\ &\\to 0 \\end{{align*}}\n");
    let text = chain("pred(succ(0))") + "Y otra:" + &chain(r"(\lambda x : Nat. x)\ 0");
    assert_eq!(check("lambda", &text).ok(), "correct: 2 lines\n");
}

#[test]
fn any_derivation_may_prove_what_is_asked() {
    let against =
        |goal| paso_on("report", AXIOM, &["check", "--lang", "lis-unr18", "--against", goal]);
    against("⟨1, σ⟩ ⇓ 1").ok();
    against("⟨2, σ⟩ ⇓ 2").fails(1, "derivation");
}

#[test]
fn input_is_followed_only_within_the_folder() {
    let folder = Folder::new();
    folder
        .write("outside.tex", AXIOM)
        .write("tp/parts/one.tex", format!("\n{}", AXIOM.replace("w 1", "w 2")));
    folder.write("tp/in.tex", r"\input{parts/one}").write("tp/out.tex", r"\input{../outside}");
    let check = |name| folder.paso(&["check", "--lang", "lis-unr18", name]);
    assert!(check("tp/in.tex").fails(1, "derivation").contains("one.tex:2:"));
    assert!(check("tp/out.tex").fails(1, "syntax").contains("not a file in the report's folder"));

    #[cfg(unix)]
    {
        let path = |name| folder.path().join(name);
        std::os::unix::fs::symlink(path("outside.tex"), path("tp/link.tex")).unwrap();
        folder.write("tp/linked.tex", r"\input{link}");
        check("tp/linked.tex").fails(1, "syntax");
    }
}

#[test]
fn what_has_no_end_is_refused() {
    let deep = r"\frac{".repeat(5000) + &"}{a}".repeat(5000);
    let texts = [
        r"\def\a{\a\a} \a",
        r"\newcommand{\a}[1]{\a{#1#1}} \a{x}",
        r"\input{report.tex}",
        &deep,
        "#include \"report.tex\"",
        &format!("#let a = [xx]\n{}", "#let a = [#a#a]\n".repeat(60)),
    ];
    for text in texts {
        let said = paso_on("report.tex", text, &["check", "--lang", "lambda"]).stderr;
        assert!(said.starts_with("error[limit]"), "{text:.40}: {said:.300}");
    }
}

#[test]
fn untidy_reports_are_read_whole() {
    let reports = [
        ("parts-after-the-tree.tex", "lis-unr18", 7),
        ("bussproofs-in-text-mode.tex", "lis-unr", 5),
        ("chains-among-prose.md", "lambda", 8),
        ("curryst-with-macros.typ", "lambda", 7),
        ("fractions-and-stated-rules.tex", "lis-unr18", 5),
        ("bars-in-parts.txt", "lis-unr18", 3),
    ];
    for (file, language, lines) in reports {
        let done = paso(&["check", &format!("tests/reports/{file}")]);
        assert!(done.stderr.starts_with(&format!("language: {language} ")), "{}", done.stderr);
        assert_eq!(done.ok(), format!("correct: {lines} lines\n"), "{file}");
    }
}
