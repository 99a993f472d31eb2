//! The files of `examples/` that the page offers, and what it is told of each language.

use serde::Serialize;

use crate::languages;
use crate::run::Language;
use crate::source::Locale;

macro_rules! examples {
    ($($folder:literal: $($file:literal)*;)*) => {
        &[$($(($folder, $file, include_str!(concat!("../../examples/", $folder, "/", $file)))),*),*]
    };
}

/// The folder, name and text of each example that is not a program.
const EXAMPLES: &[(&str, &str, &str)] = examples! {
    "derivations": "increment.txt" "typing.txt" "chain.txt" "whole-run.txt";
    "definitions": "lis-for.paso" "lambda-plus.paso" "lambda-by-name.paso" "minilisp-dynamic.paso" "calc.paso";
};

/// For each example definition, a program that shows what it changes.
const TRIALS: [(&str, &str); 5] = [
    ("lis-for.paso", "sum := 0;\nfor i := 1 to 4 do\n  sum := sum + i\nend\n"),
    ("lambda-plus.paso", "let two = succ(succ(0)) in iszero(pred(two))\n"),
    ("lambda-by-name.paso", "(\\x:Nat. true) pred(pred(2))\n"),
    (
        "minilisp-dynamic.paso",
        "(let (x 1)\n  (let (f (lambda (y) (+ x y)))\n    (let (x 100)\n      (f 10))))\n",
    ),
    ("calc.paso", "let x = 2 + 3 in x * x - 1\n"),
];

/// The extension of a language's second notation, which the picker offers as a language of its own.
const NOTATION: &str = "sml";

/// The language whose first example greets a new visitor.
const FIRST_SHOWN: &str = "lis-unr18";

/// What there is to choose from.
#[derive(Debug, Serialize)]
pub struct Offer {
    pub languages: Vec<OfferedLanguage>,
    pub examples: Vec<Example>,
}

#[derive(Debug, Serialize)]
pub struct OfferedLanguage {
    pub id: String,
    pub title: String,
}

#[derive(Debug, Serialize)]
pub struct Example {
    /// A language's id, `derivations` or `definitions`.
    pub group: &'static str,
    pub name: &'static str,
    pub text: &'static str,
    /// For a definition, a program to try it on.
    pub program: Option<&'static str>,
}

impl Offer {
    pub fn new(locale: Locale) -> Offer {
        Offer { languages: languages(locale), examples: examples() }
    }
}

fn examples() -> Vec<Example> {
    let describe = |(folder, name, text): (&'static str, &'static str, &'static str)| {
        let trial =
            TRIALS.iter().find(|(definition, _)| *definition == name).map(|(_, program)| *program);
        let group =
            name.rsplit('.').next().filter(|extension| *extension == NOTATION).unwrap_or(folder);
        Example { group, name, text, program: trial }
    };
    let mut builtins: Vec<_> = languages::ALL.iter().collect();
    builtins.sort_by_key(|builtin| builtin.id != FIRST_SHOWN);
    let programs = builtins
        .into_iter()
        .flat_map(|builtin| builtin.examples.iter().map(|&(name, text)| (builtin.id, name, text)));
    programs.chain(EXAMPLES.iter().copied()).map(describe).collect()
}

fn languages(locale: Locale) -> Vec<OfferedLanguage> {
    let describe = |language: Language| OfferedLanguage {
        id: language.id().to_string(),
        title: language.definition().title().say(locale),
    };
    let notation =
        OfferedLanguage { id: NOTATION.to_string(), title: msg!("serve-notation").say(locale) };
    Language::all().map(describe).chain([notation]).collect()
}
