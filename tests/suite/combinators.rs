//! `paso::combinators`, and the LIS parser that is built from it, against the `lis-unlp` grammar.

#[path = "../../examples/lis-parser/lis.rs"]
mod lis;

use std::fs;

use paso::combinators::{Parser, digit, lazy, natural, succeed, symbol, token_as};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::support::{files, paso};

/// Every tree that the combinators find, and the one that the grammar does, if any.
fn trees(text: &str) -> (Vec<String>, Vec<String>) {
    let done = paso(&["parse", "--lang", "lis-unlp", "-e", text]);
    assert!(done.status == 0 || done.stderr.contains("error[syntax]"), "{}", done.stderr);
    let combined = lis::program().complete(text).map(|tree| tree.to_string()).collect();
    (combined, done.stdout.lines().map(String::from).collect())
}

// The texts have a space between each two tokens, and parentheses only by chance.

fn one_of(words: &'static str) -> impl Strategy<Value = String> + Clone {
    select(words.split(' ').collect::<Vec<_>>()).prop_map(String::from)
}

fn name() -> impl Strategy<Value = String> {
    one_of("x bc año a_1' skipper iff Truest")
}

fn integer() -> BoxedStrategy<String> {
    let leaf = prop_oneof![name(), one_of("0 7 007 -3 +3 123456789012345678901234567890")];
    let branch = |inner: BoxedStrategy<String>| {
        prop_oneof![
            4 => (inner.clone(), one_of("+ - * / %"), inner.clone()).prop_map(|(a, op, b)| format!("{a} {op} {b}")),
            1 => inner.clone().prop_map(|a| format!("( {a} )")),
            1 => inner.prop_map(|a| format!("- {a}")),
        ]
    };
    leaf.prop_recursive(3, 8, 2, branch).boxed()
}

fn boolean() -> BoxedStrategy<String> {
    let comparison = (integer(), one_of("== /= != < <= > >="), integer())
        .prop_map(|(a, op, b)| format!("{a} {op} {b}"));
    let branch = |inner: BoxedStrategy<String>| {
        prop_oneof![
            3 => (inner.clone(), one_of("&& ||"), inner.clone()).prop_map(|(a, op, b)| format!("{a} {op} {b}")),
            1 => inner.clone().prop_map(|a| format!("( {a} )")),
            1 => inner.prop_map(|a| format!("! {a}")),
        ]
    };
    prop_oneof![one_of("True False"), comparison].prop_recursive(3, 6, 2, branch).boxed()
}

fn block(command: BoxedStrategy<String>) -> BoxedStrategy<String> {
    let ended =
        (command, select(&[" ; ", " ", " --;}\n "][..])).prop_map(|(command, end)| command + end);
    prop::collection::vec(ended, 0..4)
        .prop_map(|commands| format!("{{ {}}}", commands.concat()))
        .boxed()
}

fn program() -> impl Strategy<Value = String> {
    let assign = (name(), integer()).prop_map(|(x, e)| format!("{x} := {e}"));
    let branch = |inner| {
        let guarded =
            (boolean(), block(inner)).prop_map(|(test, body)| format!("( {test} ) {body}")).boxed();
        let last = prop::option::of(
            block(one_of("skip").boxed()).prop_map(|body| format!(" else {body}")),
        );
        prop_oneof![
            guarded.clone().prop_map(|rest| format!("while {rest}")),
            (prop::collection::vec(guarded, 1..3), last).prop_map(|(arms, last)| format!(
                "if {}{}",
                arms.join(" else if "),
                last.unwrap_or_default()
            )),
        ]
    };
    let command = prop_oneof![1 => one_of("skip"), 4 => assign].prop_recursive(2, 6, 2, branch);
    block(command.boxed()).prop_map(|body| format!("program {body}"))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 150, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn the_lis_parser_and_the_grammar_give_the_same_tree(text in program()) {
        let (combined, general) = trees(&text);
        prop_assert_eq!(general.len(), 1);
        prop_assert_eq!(combined, general);
    }

    #[test]
    fn they_agree_too_on_a_program_with_one_token_changed(
        text in program(),
        at in any::<Index>(),
        token in one_of(" ; ( ) { } - + ! := < && else skip x 1 True"),
    ) {
        let mut tokens: Vec<&str> = text.split(' ').collect();
        *at.get_mut(&mut tokens) = &token;
        let (combined, general) = trees(&tokens.join(" "));
        prop_assert_eq!(combined, general);
    }
}

#[test]
fn they_agree_on_the_examples_and_on_tokens_with_no_space_between() {
    let examples =
        files("examples/lis-unlp", "lis").into_iter().map(|path| fs::read_to_string(path).unwrap());
    let tight =
        ["program{x:=a-1*-2--3\n-(-4)bc:=+1if(!(x)<=-x||!(x/=1)){}else{skip;}}".to_string()];
    for text in examples.chain(tight) {
        let (combined, general) = trees(&text);
        assert_eq!((combined.len(), combined), (1, general), "{text}");
    }
}

#[test]
fn a_long_repetition_needs_no_stack() {
    assert_eq!(
        digit().many().first_complete(&"1".repeat(300_000)).map(|all| all.len()),
        Some(300_000)
    );
    let ones = ["1"; 50_001].join("-");
    let minus = token_as("-", |a: i64, b: i64| a - b);
    assert_eq!(natural().chainl1(minus.clone()).first_complete(&ones), Some(-49_999));
    assert_eq!(natural().chainr1(minus).first_complete(&ones), Some(1));
    let program = format!("program {{ {} }}", "x := x + 1; ".repeat(5_000));
    let tree = lis::program().first_complete(&program).unwrap().to_string();
    assert_eq!(tree.matches("Assign").count(), 5_000);
}

#[test]
fn parses_are_found_only_when_asked_for() {
    let never: Parser<char> = lazy(|| panic!("the second choice was tried"));
    assert_eq!(symbol('a').or(never).first_complete("a"), Some('a'));
    // There are 2¹⁰⁰ of these.
    let ambiguous = symbol('a').to(0).or(symbol('a').to(1)).many();
    let sums: Vec<u32> =
        ambiguous.complete(&"a".repeat(100)).take(4).map(|bits| bits.iter().sum()).collect();
    assert_eq!(sums, [0, 1, 1, 2]);
}

#[test]
fn a_repetition_of_nothing_ends() {
    assert_eq!(succeed(1).many().parse("a").collect::<Vec<_>>(), [(vec![], "a")]);
    assert_eq!(digit().option().many().complete("1").collect::<Vec<_>>(), [[Some('1')]]);
}
