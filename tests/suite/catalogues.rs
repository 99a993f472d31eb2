//! Each message that the code says is in both catalogues, and no other.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

fn read_all(folder: &Path, extension: &str) -> String {
    let read = |path: &Path| match path.extension() {
        _ if path.is_dir() => read_all(path, extension),
        Some(found) if found == extension => fs::read_to_string(path).unwrap() + "\n",
        _ => String::new(),
    };
    fs::read_dir(folder).unwrap().map(|entry| read(&entry.unwrap().path())).collect()
}

fn word(text: &str) -> String {
    text.chars().take_while(|c| c.is_alphanumeric() || "-_".contains(*c)).collect()
}

/// Each key of a catalogue, with the arguments that its text uses.
fn catalogue(locale: &str) -> BTreeMap<String, BTreeSet<String>> {
    let mut messages: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    let mut key = String::new();
    for line in read_all(&Path::new("locales").join(locale), "ftl").lines() {
        if line.starts_with(char::is_alphabetic) {
            key = word(line);
        } else if line.starts_with('#') || key.is_empty() {
            continue;
        }
        messages.entry(key.clone()).or_default().extend(line.split("{ $").skip(1).map(word));
    }
    messages
}

#[test]
fn the_catalogues_agree_on_keys_and_arguments() {
    let english = catalogue("en");
    let spanish = catalogue("es");
    let differing: BTreeSet<_> = english
        .keys()
        .chain(spanish.keys())
        .filter(|key| english.get(*key) != spanish.get(*key))
        .collect();
    assert!(differing.is_empty(), "{differing:?}");
}

#[test]
fn the_code_and_the_catalogues_have_the_same_keys() {
    let code = read_all(Path::new("src"), "rs");
    let code: String = code.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let keys = code.split("msg!(").skip(1).filter_map(|rest| rest.trim_start().strip_prefix('"'));
    let said: BTreeSet<String> = keys.map(word).collect();
    let written: BTreeSet<String> = catalogue("en").into_keys().collect();
    let odd: Vec<_> = said.symmetric_difference(&written).collect();
    assert!(odd.is_empty(), "said but not written, or written but never said: {odd:?}");
}

/// The page has no flags. Only what a front end says itself never reaches it.
#[test]
fn a_hint_that_names_a_flag_has_its_wording_for_the_page() {
    let english = read_all(Path::new("locales/en"), "ftl");
    let names_a_flag =
        |line: &str| line.split("`--").skip(1).any(|rest| rest.starts_with(char::is_alphabetic));
    let hints = english.lines().filter(|line| line.contains("-hint =") && names_a_flag(line));
    let keys: Vec<String> = hints.map(word).collect();
    assert!(keys.contains(&"limit-time-hint".to_string()));

    let elsewhere = ["cli", "repl", "serve", "terminal", "grade", "generate"];
    let mut faults = Vec::new();
    for path in crate::support::files("src", "rs") {
        if elsewhere.iter().any(|part| path.starts_with(Path::new("src").join(part))) {
            continue;
        }
        let code = fs::read_to_string(&path).unwrap();
        for key in &keys {
            let quoted = format!("\"{key}\"");
            let mut uses = code.split(&quoted).skip(1);
            if uses.any(|rest| !rest.split("msg!(").next().unwrap().contains("_on_page(")) {
                faults.push(format!("{}: {key}", path.display()));
            }
        }
    }
    assert!(faults.is_empty(), "these need `.or_on_page(..)` or `.not_on_page()`: {faults:?}");
}
