//! Reads integers, booleans, pairs, lists and records, however they are wrapped.

use super::content::{Content, Datum, PrintedKind};
use super::place::AnswerPlace;
use super::style::Sighting;
use super::tokens::{OutputToken, tokens};

#[derive(Clone, Debug, Default)]
pub struct DataLayout {
    pub place: AnswerPlace,
    /// Its own words for `false` and `true`, if they are not the usual ones.
    truths: Option<[String; 2]>,
    /// The tokens that only a value with parts has, besides brackets.
    marks: Vec<String>,
    /// A record's fields come in an order of its own.
    shuffles_fields: bool,
}

impl DataLayout {
    /// The layouts that might read some outputs, each given with the value that it should hold.
    pub fn candidates(known: &[(&str, &Datum)]) -> Vec<DataLayout> {
        let numbers = known.iter().filter(|(_, datum)| datum.kinds.is_empty());
        let mut last = Vec::new();
        let mut first = Vec::new();
        for (body, datum) in numbers {
            let mut found = tokens(body);
            found.retain(|token| token.is_number() && datum.leaves.contains(&token.text));
            last.extend(found.last().map(|token| surroundings(body, token)));
            first.extend(found.first().map(|token| surroundings(body, token)));
        }

        let mut places = AnswerPlace::candidates(&last);
        if first != last {
            places.extend(AnswerPlace::candidates(&first));
        }
        places.into_iter().map(|place| DataLayout { place, ..DataLayout::default() }).collect()
    }

    /// Learns the spelling of booleans and of values with parts, once the place is known.
    pub fn refine(&mut self, known: &[(&str, &Datum)]) {
        let printed = |wanted: &dyn Fn(&Datum) -> bool| -> Vec<Vec<OutputToken>> {
            known
                .iter()
                .filter(|(_, datum)| wanted(datum))
                .map(|(body, _)| self.value(body))
                .collect()
        };
        let atoms = printed(&|datum| !datum.is_compound && datum.leaves.len() == 1);
        let compounds = printed(&|datum| datum.is_compound);
        let [no, yes] = ["false", "true"].map(|truth| printed(&|datum| datum.leaves == [truth]));

        let is_mark = |token: &&OutputToken| {
            !token.is_number()
                && !token.is_parenthesis()
                && atoms.iter().flatten().all(|own| own.text != token.text)
        };
        self.marks =
            compounds.iter().flatten().filter(is_mark).map(|token| token.text.clone()).collect();
        self.truths = no.first().zip(yes.first()).and_then(|(no, yes)| difference(no, yes));
        self.shuffles_fields = known.iter().any(|(body, datum)| {
            datum.kinds.contains(&PrintedKind::Record)
                && self.datum(&self.value(body)).leaves != datum.leaves
        });
    }

    fn value(&self, body: &str) -> Vec<OutputToken> {
        let all = tokens(body);
        self.place.find(body, &all, 1).pop().map_or(Vec::new(), |extent| all[extent].to_vec())
    }

    pub fn read(&self, body: &str, count: usize) -> Option<Sighting> {
        let all = tokens(body);
        let extents = self.place.find(body, &all, count);
        let whole = &all[extents.first()?.start..extents.last()?.end];
        Some(Sighting {
            content: Content::Data(
                extents.iter().map(|extent| self.datum(&all[extent.clone()])).collect(),
            ),
            range: whole.first()?.range.start..whole.last()?.range.end,
            // ML's top level prints only so much of a value.
            is_cut: whole.iter().any(|token| token.is("...") || token.is("#")),
        })
    }

    fn datum(&self, tokens: &[OutputToken]) -> Datum {
        let leaf = |token: &OutputToken| {
            let is_own = self.truths.iter().flatten().any(|own| *own == token.text);
            truth(token)
                .map(String::from)
                .or_else(|| (token.is_number() || is_own).then(|| token.text.clone()))
        };
        let is_mark = |token: &OutputToken| {
            self.marks.contains(&token.text) || token.is("[") || token.is("{")
        };
        Datum {
            leaves: tokens.iter().filter_map(leaf).collect(),
            is_compound: tokens.iter().any(is_mark),
            kinds: Vec::new(),
        }
    }

    pub fn is_same(&self, found: &Datum, wanted: &Datum) -> bool {
        let spelled = |leaf: &String| match (&self.truths, leaf.as_str()) {
            (Some([no, _]), "false") => no.clone(),
            (Some([_, yes]), "true") => yes.clone(),
            _ => leaf.clone(),
        };
        let leaves = |datum: &Datum| {
            let mut leaves: Vec<String> = datum.leaves.iter().map(spelled).collect();
            if self.shuffles_fields && wanted.kinds.contains(&PrintedKind::Record) {
                leaves.sort();
            }
            leaves
        };
        // Parentheses alone may wrap a number, or make a list.
        leaves(found) == leaves(wanted) && (wanted.is_compound || !found.is_compound)
    }
}

/// The text before a token on its line, and the text after it.
fn surroundings<'a>(body: &'a str, token: &OutputToken) -> (&'a str, &'a str) {
    let before = body[..token.range.start].rsplit('\n').next().unwrap_or("");
    (before, body[token.range.end..].split('\n').next().unwrap_or(""))
}

fn truth(token: &OutputToken) -> Option<&'static str> {
    match token.text.to_lowercase().as_str() {
        "#t" | "#true" | "true" => Some("true"),
        "#f" | "#false" | "false" => Some("false"),
        _ => None,
    }
}

/// The one token in which two values differ, unless either is a usual word for a boolean.
fn difference(no: &[OutputToken], yes: &[OutputToken]) -> Option<[String; 2]> {
    let differing: Vec<_> = no.iter().zip(yes).filter(|(no, yes)| no.text != yes.text).collect();
    let [(false_word, true_word)] = differing[..] else { return None };
    let is_own = no.len() == yes.len() && truth(false_word).or(truth(true_word)).is_none();
    // A message that quotes the program differs in one token too, but is longer.
    (is_own && no.len() <= 4).then(|| [false_word.text.clone(), true_word.text.clone()])
}
