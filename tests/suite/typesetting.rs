//! LaTeX and Typst compile and fit their pages, and what a user wrote stays text in them and in HTML.

use std::fs;

use crate::support::{Folder, command, finish, paso};
use crate::trees::EXAMPLES;

/// A language whose title, tokens and rule's name would all be markup.
const MARKUP: &str = r#"paso 1
language markup
title "\\input{nothing} #panic() <script>alert(1)</script> $x^_& 100% ~ `"
extends lis-unr18
syntax e
  Odd  e "<i>#$%&^_{}\\]" e  @left 6
rule <b>\end{document}#panic()]$
  ⟨e0, σ⟩ ⇓ n
  ───
  ⟨e0 <i>#$%&^_{}\] e1, σ⟩ ⇓ n
"#;
const NAMES: &str =
    r"a_1' := 1; año := --a_1' <i>#$%&^_{}\] 2; straße := año; жук := 1; 変数 := αβ";

/// Whether a tool runs. Its test is skipped without it, except in CI.
fn has(tool: &str, arguments: &[&str]) -> bool {
    let runs = command(tool).args(arguments).output().is_ok_and(|output| output.status.success());
    assert!(runs || std::env::var_os("CI").is_none(), "CI needs `{tool} {}`", arguments.join(" "));
    if !runs {
        eprintln!("skipped, since `{tool} {}` does not run", arguments.join(" "));
    }
    runs
}

fn odd(verb: &str, flags: &[&str]) -> String {
    let folder = Folder::new();
    let program: &[&str] = if verb == "rules" { &[] } else { &["-e", NAMES] };
    let done = folder
        .write("markup.paso", MARKUP)
        .paso(&[&[verb, "--lang", "markup.paso"], program, flags].concat());
    assert!(!done.stdout.is_empty(), "{}", done.stderr);
    done.stdout
}

/// A run, a tree and the sheet of each language, as fragments.
fn fragments(format: &str) -> Vec<String> {
    let of = |(language, file)| {
        [
            vec!["step", file, "--max-steps", "60"],
            vec!["derive", file, "--max-steps", "80"],
            vec!["rules", "--lang", language],
        ]
        .map(|arguments| paso(&[&arguments[..], &["--format", format]].concat()).stdout)
    };
    let fragments: Vec<_> =
        EXAMPLES.into_iter().flat_map(of).chain([odd("rules", &["--format", format])]).collect();
    assert!(fragments.iter().all(|fragment| !fragment.is_empty()));
    fragments
}

/// Compiles a document in which nothing may be too large, and gives its folder.
fn pdflatex(document: &str) -> Folder {
    let folder = Folder::new();
    let arguments = ["-interaction=nonstopmode", "-halt-on-error", "page.tex"];
    let done = finish(
        command("pdflatex").args(arguments).current_dir(folder.write("page.tex", document).path()),
    );
    assert_eq!(done.status, 0, "{}", done.stdout);
    let log =
        String::from_utf8_lossy(&fs::read(folder.path().join("page.log")).unwrap()).into_owned();
    let faults = ["Overfull", "paso: shrunk", "Missing character"];
    assert_eq!(log.lines().find(|line| faults.iter().any(|fault| line.contains(fault))), None);
    folder
}

fn assert_names_are_as_written(folder: &Folder) {
    if has("pdftotext", &["-v"]) {
        let text =
            finish(command("pdftotext").args(["page.pdf", "-"]).current_dir(folder.path())).ok();
        for name in ["a_1'", "año", "straße", r"<i>#$%&^_{}\]"] {
            assert!(text.contains(name), "{name} in {text}");
        }
    }
}

#[test]
fn latex_compiles_and_nothing_runs_off_the_page() {
    if !has("pdflatex", &["--version"]) {
        return;
    }
    let packages = r"\usepackage[T1]{fontenc}\usepackage{lmodern,amssymb,graphicx,xcolor}";
    let body = fragments("latex").concat();
    pdflatex(&format!(
        "\\documentclass{{article}}{packages}\\begin{{document}}\n{body}\\end{{document}}"
    ));
    for verb in ["step", "derive"] {
        assert_names_are_as_written(&pdflatex(&odd(verb, &["--format", "latex", "--standalone"])));
    }
}

fn typst(document: &str) -> Folder {
    let folder = Folder::new();
    let arguments = ["-c", "import typst; typst.compile('page.typ', output='page.pdf')"];
    finish(
        command("python3").args(arguments).current_dir(folder.write("page.typ", document).path()),
    )
    .ok();
    folder
}

#[test]
fn typst_compiles_and_nothing_runs_off_the_page() {
    if !has("python3", &["-c", "import typst"]) {
        return;
    }
    let shrinking = "scale(size.width";
    let body = fragments("typst").concat();
    assert!(body.contains(shrinking));
    typst(&body.replace(shrinking, "panic(\"too wide\", body, size.width"));
    for verb in ["step", "derive"] {
        assert_names_are_as_written(&typst(&odd(verb, &["--format", "typst", "--standalone"])));
    }
}

#[test]
fn html_stands_alone_and_folds_and_holds_no_markup_of_a_user_s() {
    for verb in ["step", "derive", "rules"] {
        let page = odd(verb, &["--format", "html"]);
        assert!(page.contains("&lt;i&gt;#$%&amp;") && page.contains("type=\"checkbox\""));
        for markup in ["<script", "<i>", "<b>\\end", "src=", "<link", "://"] {
            assert!(!page.contains(markup), "{verb}: {markup}");
        }
        for tag in ["div", "span", "details"] {
            assert_eq!(
                page.matches(&format!("<{tag}")).count(),
                page.matches(&format!("</{tag}>")).count()
            );
        }
    }
}
