//! Runs each kept input through its target, which must neither panic nor find a disagreement.

#![allow(clippy::disallowed_methods, clippy::disallowed_macros)]

use std::fs;

fn replay(name: &str, target: fn(&[u8])) {
    let folder = format!("{}/tests/fuzz/{name}", env!("CARGO_MANIFEST_DIR"));
    let paths: Vec<_> = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!paths.is_empty(), "{folder} is empty");
    for path in paths {
        // Shown only if the test fails, when the last line names the input.
        println!("{}", path.display());
        target(&fs::read(path).unwrap());
    }
}

#[test]
fn kept_programs() {
    replay("program", super::program);
}

#[test]
fn kept_definitions() {
    replay("definition", super::definition);
}

#[test]
fn kept_derivations() {
    replay("derivation", super::derivation);
}

#[test]
fn kept_answers() {
    replay("answer", super::answer);
}

#[test]
fn kept_reports() {
    replay("report", super::report);
}
