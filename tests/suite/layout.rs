//! The shape of the source: which way imports point, and that a type's name means one thing.

use std::collections::BTreeMap;
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::support::files;

/// Each of these may import only those before it.
const LAYERS: [&str; 15] = [
    "source",
    "syntax",
    "rules",
    "definition",
    "engine",
    "course",
    "languages",
    "run",
    "session",
    "generate",
    "check",
    "render",
    "grade",
    "workbench",
    "terminal",
];

/// These may import every layer. None imports another, but for `cli` starting them.
const FRONT_ENDS: [&str; 3] = ["repl", "serve", "cli"];

/// These may import the layers that do no I/O.
const CLIENTS: [&str; 2] = ["api", "fuzzing"];

/// These import nothing by a path from `crate`.
const STANDALONE: [&str; 4] = ["combinators", "lib", "main", "bin"];

fn may_import(part: &str, other: &str) -> bool {
    let rank = |name| LAYERS.iter().position(|layer| *layer == name);
    match (rank(part), rank(other)) {
        _ if part == other => true,
        (Some(own), Some(theirs)) => theirs < own,
        (None, Some(_)) if CLIENTS.contains(&part) => other != "terminal",
        (None, Some(_)) => FRONT_ENDS.contains(&part),
        (_, None) => part == "cli" && FRONT_ENDS.contains(&other),
    }
}

/// What a file has outside its tests.
#[derive(Default)]
struct Contents {
    /// The parts of the crate that its paths lead to.
    imports: Vec<String>,
    types: Vec<String>,
    /// Each `let (a, b) = (x, y)`.
    double_lets: Vec<String>,
}

fn spelling(tokens: &[TokenTree], at: usize) -> String {
    match tokens.get(at) {
        None | Some(TokenTree::Group(_)) => String::new(),
        Some(token) => token.to_string(),
    }
}

fn group(tokens: &[TokenTree], at: usize, delimiter: Delimiter) -> Option<Vec<TokenTree>> {
    match tokens.get(at)? {
        TokenTree::Group(group) if group.delimiter() == delimiter => {
            Some(group.stream().into_iter().collect())
        }
        _ => None,
    }
}

fn is_tuple(tokens: &[TokenTree], at: usize) -> bool {
    group(tokens, at, Delimiter::Parenthesis)
        .is_some_and(|inside| (0..inside.len()).any(|at| spelling(&inside, at) == ","))
}

/// The tokens without the items that are marked `#[cfg(test)]`.
fn without_tests(stream: TokenStream) -> Vec<TokenTree> {
    let tokens: Vec<TokenTree> = stream.into_iter().collect();
    let mut kept = Vec::new();
    let mut is_test = false;
    for (at, token) in tokens.iter().enumerate() {
        is_test |= group(&tokens, at, Delimiter::Bracket).is_some()
            && token.to_string().replace(' ', "") == "[cfg(test)]";
        if !is_test {
            kept.push(token.clone());
        }
        is_test &= spelling(&tokens, at) != ";" && group(&tokens, at, Delimiter::Brace).is_none();
    }
    kept
}

impl Contents {
    /// Reads the text of a module that is `depth` modules below the crate's root.
    fn of(text: &str, depth: usize) -> Contents {
        let mut contents = Contents::default();
        contents.read(text.parse().expect("it is Rust"), depth);
        contents
    }

    fn read(&mut self, stream: TokenStream, depth: usize) {
        let tokens = without_tests(stream);
        let word = |at| spelling(&tokens, at);
        for (at, token) in tokens.iter().enumerate() {
            if let TokenTree::Group(group) = token {
                let is_module = at >= 2 && word(at - 2) == "mod";
                self.read(group.stream(), depth + usize::from(is_module));
                continue;
            }
            match word(at).as_str() {
                "crate" | "super" if word(at + 1) == ":" => self.follow(&tokens[at..], depth),
                "struct" | "enum" | "trait" | "type" if declares_type(&tokens, at) => {
                    self.types.push(word(at + 1));
                }
                "let" if binds_twice(&tokens[at..]) => {
                    self.double_lets.push(tokens[at + 1].to_string());
                }
                _ => {}
            }
        }
    }

    /// Notes the part that a path leads to, if it goes through the crate's root.
    fn follow(&mut self, path: &[TokenTree], depth: usize) {
        if let Some(branches) = group(path, 0, Delimiter::Brace) {
            let branches = branches.split(|token| token.to_string() == ",");
            return branches.for_each(|branch| self.follow(branch, depth));
        }
        let rest = path.get(3..).unwrap_or_default();
        match spelling(path, 0).as_str() {
            "" => {}
            "crate" => self.follow(rest, 0),
            "super" => self.follow(rest, depth.saturating_sub(1)),
            part if depth == 0 => self.imports.push(part.to_string()),
            _ => {}
        }
    }
}

/// Whether a keyword starts a type of the crate's own, and not a trait's associated one.
fn declares_type(tokens: &[TokenTree], at: usize) -> bool {
    const ASSOCIATED: [&str; 10] = [
        "Candidate",
        "Err",
        "Error",
        "Future",
        "Hint",
        "IntoIter",
        "Item",
        "Output",
        "Target",
        "Value",
    ];
    let name = spelling(tokens, at + 1);
    let is_associated = spelling(tokens, at) == "type" && ASSOCIATED.contains(&name.as_str());
    name.starts_with(char::is_uppercase) && !is_associated
}

/// Whether a `let` takes apart a tuple that it has just written, with no `else` or `if` to need it.
fn binds_twice(tokens: &[TokenTree]) -> bool {
    let sign = (0..tokens.len()).find(|&at| spelling(tokens, at) == "=");
    is_tuple(tokens, 1)
        && sign.is_some_and(|at| is_tuple(tokens, at + 1) && spelling(tokens, at + 2) == ";")
}

/// Each file of `src/` that is not a test: its path, its part of the crate, and its contents.
fn sources() -> Vec<(String, String, Contents)> {
    let read = |path: &Path| {
        let module = path.strip_prefix("src").unwrap().with_extension("");
        let names: Vec<&str> = module
            .iter()
            .map(|name| name.to_str().unwrap())
            .filter(|name| *name != "mod")
            .collect();
        if names[1..].contains(&"tests") {
            return None;
        }
        let contents = Contents::of(&std::fs::read_to_string(path).unwrap(), names.len());
        Some((path.display().to_string(), names[0].to_string(), contents))
    };
    files("src", "rs").iter().filter_map(|path| read(path)).collect()
}

#[track_caller]
fn assert_none(faults: Vec<String>) {
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn every_part_has_a_place_in_the_order() {
    let listed = [&LAYERS[..], &FRONT_ENDS, &CLIENTS, &STANDALONE].concat();
    let unlisted = sources().into_iter().filter(|(_, part, _)| !listed.contains(&part.as_str()));
    assert_none(
        unlisted.map(|(path, part, _)| format!("{path}: `{part}` is not listed")).collect(),
    );
}

#[test]
fn imports_point_only_up_the_order() {
    let mut faults = Vec::new();
    for (path, part, contents) in sources() {
        let wrong = contents.imports.iter().filter(|other| !may_import(&part, other));
        faults.extend(wrong.map(|other| format!("{path}: `{part}` must not import `{other}`")));
    }
    assert_none(faults);
}

#[test]
fn no_name_is_given_to_two_types() {
    let mut homes: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for (path, part, contents) in sources() {
        // A build has either this or `native/`.
        if path.ends_with("no_native.rs") {
            continue;
        }
        // The public names are released, and are not used inside the crate.
        let is_public = |name: &str| {
            part == "combinators" || (part == "api" && ["Language", "Error"].contains(&name))
        };
        for name in contents.types.into_iter().filter(|name| !is_public(name)) {
            homes.entry(name).or_default().push(path.clone());
        }
    }
    homes.retain(|_, paths| paths.len() > 1);
    assert_none(
        homes.iter().map(|(name, paths)| format!("{name}: {}", paths.join(", "))).collect(),
    );
}

#[test]
fn a_let_has_one_binding() {
    let mut faults = Vec::new();
    for (path, _, contents) in sources() {
        faults.extend(contents.double_lets.iter().map(|names| format!("{path}: let {names}")));
    }
    assert_none(faults);
}

#[test]
fn the_checks_see_each_way_of_writing_a_fault() {
    let text = r#"
        use crate::{cli::help, run::{self, Program}};
        use super::{sibling, super::serve};
        mod inner { use super::super::near; use super::super::super::grade; }
        #[cfg(test)]
        mod tests { use crate::repl; struct Hidden; }
        // crate::comment
        pub(crate) struct Shown;
        type Alias = u8;
        impl Iterator for Shown { type Item = u8; }
        fn f() {
            let (a, b) = (crate::check::g("crate::text"), 2);
            let (c, d) = pair(1, 2);
            let (Some(e), true) = (a, b) else { return };
        }
    "#;
    let contents = Contents::of(text, 2);
    assert_eq!(contents.imports, ["cli", "run", "serve", "grade", "check"]);
    assert_eq!(contents.types, ["Shown", "Alias"]);
    assert_eq!(contents.double_lets.len(), 1);

    assert!(may_import("run", "engine") && may_import("cli", "serve") && may_import("api", "run"));
    for (part, other) in [("engine", "run"), ("repl", "cli"), ("serve", "repl"), ("api", "cli")] {
        assert!(!may_import(part, other), "{part} imports {other}");
    }
}
