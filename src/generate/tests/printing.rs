//! The printer is the parser's inverse, and uses only the parentheses that it must.

use super::{count, for_each_language, seed};
use crate::course::{Dice, MAX_TEXT};
use crate::generate::Shapes;
use crate::run::Language;
use crate::source::Source;
use crate::syntax::{Grammar, Term};

fn parsed(language: &Language, text: &str) -> Option<Term> {
    let definition = language.definition();
    definition
        .parse(&Source::new("", text))
        .ok()
        .filter(|all| definition.programs(all).len() == 1)
        .map(|all| definition.programs(&all).remove(0))
}

/// Drafts, which the generator has not yet filtered by this very property, and trees of any shape that the grammar has.
fn terms(language: &Language) -> impl Iterator<Item = Term> {
    let shapes = Shapes::new(language.definition());
    (0..count(60)).filter_map(move |number| {
        let mut dice = Dice::new(seed(), number, &[]);
        dice.faults = 1;
        if number % 3 == 0 {
            let draft = (language.assignment().unwrap().draft)(&mut dice, 20);
            return Some(parsed(language, &draft).unwrap_or_else(|| panic!("{draft}")));
        }
        let all = shapes.random(language.grammar().start, 40, &mut dice)?;
        language.definition().programs(&all).into_iter().next()
    })
}

/// The text without one pair of parentheses, for each pair.
fn without_each_pair(text: &str) -> Vec<String> {
    let mut open = Vec::new();
    let mut texts = Vec::new();
    for (at, c) in text.char_indices() {
        match c {
            '(' => open.push(at),
            ')' => {
                let start = open.pop().unwrap();
                texts.push(format!(
                    "{} {} {}",
                    &text[..start],
                    &text[start + 1..at],
                    &text[at + 1..]
                ));
            }
            _ => {}
        }
    }
    texts
}

/// A grammar without its `also` lines. `succ x` is read too, but the parentheses of `succ(x)` are not spare.
fn without_other_spellings(grammar: &Grammar) -> Grammar {
    let mut plain = Grammar::default();
    (plain.lexical, plain.sorts, plain.start) =
        (grammar.lexical.clone(), grammar.sorts.clone(), grammar.start);
    plain.productions =
        grammar.productions.iter().filter(|own| own.printed || own.groups).cloned().collect();
    plain
}

for_each_language!(printed_text_parses_back_and_has_no_spare_parentheses);
fn printed_text_parses_back_and_has_no_spare_parentheses(language: &Language) {
    let plain = without_other_spellings(language.grammar());
    let mut seen = 0;
    for term in terms(language) {
        let text = language.grammar().print(&term, MAX_TEXT);
        assert_eq!(parsed(language, &text).as_ref(), Some(&term), "{text}");
        let read = |text: &str| plain.parse(&Source::new("", text)).ok();
        let tree = read(&text);
        assert!(tree.is_some(), "{text}");
        for shorter in without_each_pair(&text) {
            assert!(read(&shorter) != tree, "{text}\nis also\n{shorter}");
        }
        seen += 1;
    }
    assert!(seen * 2 > count(60));
}
