//! Every `console` block of the READMEs and of `docs/` is run, and must print what it shows.

#![cfg(unix)]

use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::support::{Folder, PASO, command, files, finish};

/// A `$ ` line of a block, and the lines under it.
#[derive(Debug, PartialEq)]
struct Example {
    line: usize,
    command: String,
    shown: Vec<String>,
}

fn examples(page: &str) -> Vec<Example> {
    let mut examples = Vec::<Example>::new();
    let mut block_indent = None;
    for (text, line) in page.lines().zip(1..) {
        let Some(indent) = block_indent else {
            block_indent = text.find("```console").filter(|_| text.trim() == "```console");
            continue;
        };
        let text = text.get(indent..).unwrap_or("");
        match (text.strip_prefix("$ "), examples.last_mut()) {
            _ if text == "```" => block_indent = None,
            (Some(command), _) => {
                examples.push(Example { line, command: command.to_string(), shown: vec![] })
            }
            (None, Some(last)) if last.command.ends_with('\\') => {
                last.command += &format!("\n{text}")
            }
            (None, Some(last)) => last.shown.push(text.trim_end().to_string()),
            (None, None) => panic!("line {line}: a console block starts with `$ `"),
        }
    }
    examples
}

/// Whether the printed lines are those shown, where a line `…` stands for any lines.
fn agrees(shown: &[String], printed: &[&str]) -> bool {
    match shown.split_first() {
        None => printed.is_empty(),
        Some((first, rest)) if first.trim() == "…" => {
            (0..=printed.len()).any(|skip| agrees(rest, &printed[skip..]))
        }
        Some((first, rest)) => {
            printed.first().is_some_and(|line| line == first) && agrees(rest, &printed[1..])
        }
    }
}

/// A folder that looks like the repository, and keeps what an example writes out of it.
fn stand_in() -> Folder {
    let folder = Folder::new();
    for name in ["bench", "docs", "examples", "src", "tests"] {
        let original = env::current_dir().unwrap().join(name);
        std::os::unix::fs::symlink(original, folder.path().join(name)).unwrap();
    }
    folder
}

/// What is wrong in a page. Its commands share one working folder.
fn check(page: &Path) -> Vec<String> {
    let scratch = stand_in();
    let binaries = Path::new(PASO).parent().unwrap().display();
    let path = format!("{binaries}:{}", env::var("PATH").unwrap());
    let wrong = |example: Example| {
        if example.command.contains("$TMPDIR") {
            let place = format!("{}:{}", page.display(), example.line);
            return Some(format!("{place}: many readers have no $TMPDIR; use a plain file name"));
        }
        let mut shell = command("sh");
        let done = finish(
            shell.args(["-c", &example.command]).env("PATH", &path).current_dir(scratch.path()),
        );
        let printed = done.stdout + &done.stderr;
        let lines: Vec<&str> = printed.lines().map(str::trim_end).collect();
        let report = format!(
            "{}:{}: $ {}\nprinted:\n{printed:.3000}",
            page.display(),
            example.line,
            example.command
        );
        (!agrees(&example.shown, &lines)).then_some(report)
    };
    examples(&fs::read_to_string(page).unwrap()).into_iter().filter_map(wrong).collect()
}

#[test]
fn the_docs_show_what_their_commands_print() {
    let is_readme =
        |path: &PathBuf| path.file_name().unwrap().to_string_lossy().starts_with("README");
    let readmes = fs::read_dir(".").unwrap().map(|entry| entry.unwrap().path()).filter(is_readme);
    let pages = readmes.chain(files("docs", "md")).chain(files("examples", "md"));
    let wrong: Vec<String> = pages.flat_map(|page| check(&page)).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn blocks_are_found_and_compared() {
    let found =
        examples("```sh\n$ no\n```\n```console\n$ a \\\n  b\none\n…\nlast\n$ c\n```\nprose");
    assert_eq!(
        found.iter().map(|example| &example.command).collect::<Vec<_>>(),
        ["a \\\n  b", "c"]
    );
    assert!(
        agrees(&found[0].shown, &["one", "last"])
            && agrees(&found[0].shown, &["one", "x", "y", "last"])
    );
    assert!(
        !agrees(&found[0].shown, &["one", "last", "more"]) && !agrees(&found[1].shown, &["noise"])
    );
}
