//! The productions that paso adds to every grammar: judgements, maps, arithmetic and side conditions.
//!
//! The books' many spellings of one thing are fallbacks: they lose to any other reading of a text.

mod collections;
mod conditions;
mod judgements;
mod operations;
mod vocabulary;

pub use collections::MapStyle;
use vocabulary::Vocabulary;

use super::form::{CONCATENATE, NOTHING, SUBSTITUTE, SUGAR};
use super::signature::{Declarations, JudgementKind, Signature};
use crate::source::Message;
use crate::syntax::level::ATOM;
use crate::syntax::{
    Grammar, Mode, Part, Production, Slot, Sort, SortId, SortKind, Symbol, Template, UnknownNames,
    Usage, cost,
};

const NAMES: SortId = Grammar::NAMES;
const NUMBERS: SortId = Grammar::NUMBERS;

fn any(sort: SortId) -> Part {
    at(sort, 0)
}

fn at(sort: SortId, level: u8) -> Part {
    Part::Child(Slot { sort, level })
}

/// Symbols from a sketch, where `_` is the next of `parts` and `^` takes away the space before a symbol.
fn symbols(sketch: &str, parts: impl IntoIterator<Item = Part>) -> Vec<Symbol> {
    let mut parts = parts.into_iter();
    let symbol = |word: &str| {
        let text = word.strip_prefix('^').filter(|text| !text.is_empty());
        let glued = text.is_some();
        let text = text.unwrap_or(word);
        let part = if text == "_" { parts.next() } else { None };
        Symbol {
            part: part.unwrap_or(Part::Token { optional: false }),
            glued,
            text: text.to_string(),
        }
    };
    sketch.split(' ').map(symbol).collect()
}

fn child_sorts(symbols: &[Symbol]) -> Vec<SortId> {
    symbols.iter().filter_map(Symbol::slot).map(|slot| slot.sort).collect()
}

struct NotationBuilder<'g> {
    grammar: &'g mut Grammar,
    /// The scope of the productions being added.
    scope: Usage,
    /// How many of the grammar's sorts are the language's own.
    own_sorts: usize,
    vocabulary: Vocabulary,
}

pub fn add(grammar: &mut Grammar, declared: Declarations) -> Signature {
    let own_sorts = grammar.sorts.len();
    let own_productions = grammar.productions.len();
    let has_ranges = declared.texts.iter().any(|source| source.text().contains('^'));
    let mut notation = NotationBuilder {
        grammar,
        scope: Usage::Everywhere,
        own_sorts,
        vocabulary: Vocabulary::of(declared.texts),
    };
    notation.grammar.lexical.has_ranges = has_ranges;
    notation.leaves(&declared.sigils);

    notation.scope = Usage::Runtime;
    let [judgement_sort, question_sort, claim_sort, premise_sort, sugar_sort, condition] = [
        msg!("rules-a-judgement"),
        msg!("rules-a-judgement"),
        msg!("rules-a-judgement"),
        msg!("rules-a-premise"),
        msg!("rules-a-rewriting"),
        msg!("rules-a-condition"),
    ]
    .map(|description| notation.sort(description));
    let program = declared.program;
    let mut signature = Signature {
        judgements: Vec::new(),
        program,
        booleans: declared.booleans,
        contexts: declared.contexts,
        pluggable: Vec::new(),
        own_productions,
        judgement_sort,
        question_sort,
        claim_sort,
        premise_sort,
        condition_sort: condition,
        sugar_sort,
    };
    (0..own_sorts).for_each(|sort| notation.stand_ins(sort));
    (0..own_sorts).for_each(|sort| notation.parentheses(sort));
    let arithmetic = notation.grammar.productions.len();
    notation.arithmetic();
    notation.keep_for_rules(arithmetic, |_| true);
    declared.maps.iter().for_each(|&(sort, style)| notation.map(sort, style, condition));
    signature.contexts.iter().for_each(|context| notation.context(context, condition));
    declared.judgements.into_iter().for_each(|form| notation.judgement(form, &mut signature));
    notation.spell(claim_sort, "_", [any(judgement_sort)], Template::Child(0));
    // Where the outputs can be written as nothing, that is what is meant.
    notation.spell(claim_sort, "_", [any(question_sort)], Template::Child(0)).cost = cost::SLIGHT;

    notation.scope = Usage::Judgements;
    if !notation.grammar.lexical.is_verbatim {
        notation.workings(signature.booleans);
        notation.assumptions(condition);
        notation.unknowns();
    }

    notation.scope = Usage::Rules;
    notation.spell(premise_sort, "_", [any(judgement_sort)], Template::Child(0));
    notation.spell(premise_sort, "_", [any(condition)], Template::Child(0));
    notation.conditions(&signature);
    notation.operations(&mut signature);
    declared.functions.into_iter().for_each(|form| notation.function(form, &mut signature));
    let sugar = judgements::hidden(
        String::new(),
        JudgementKind::Sugar,
        SUGAR,
        vec![program],
        Some(program),
    );
    signature.judgements.push(sugar);
    notation.keep_for_rules(own_productions, |own| is_convenience(own, &signature));
    signature
}

/// Whether one of paso's productions is only a further way to write something, or computes.
fn is_convenience(production: &Production, signature: &Signature) -> bool {
    let builds = |name: &str| production.constructor().is_some_and(|own| own.as_str() == name);
    let is_context = signature.context(production.sort).is_some();
    let is_first =
        |part: fn(&Part) -> bool| production.symbols.first().is_some_and(|it| part(&it.part));
    production.is_fallback()
        || is_first(|part| matches!(part, Part::Unknown(_)))
        || builds(CONCATENATE)
        || production.constructor().is_some_and(|own| own.starts_with(SUBSTITUTE))
        || (is_context && production.groups)
        || (builds(NOTHING)
            && production.symbols.first().is_some_and(|it| {
                signature
                    .context(production.sort)
                    .is_some_and(|own| own.empty.as_ref() != Some(&it.text))
            }))
}

impl NotationBuilder<'_> {
    /// In a `verbatim` language, takes some of the productions from `first` on out of judgements.
    fn keep_for_rules(&mut self, first: usize, is_one: impl Fn(&Production) -> bool) {
        if !self.grammar.lexical.is_verbatim {
            return;
        }
        for production in self.grammar.productions[first..].iter_mut().filter(|own| is_one(own)) {
            let is_in_rules = production.scope.includes(Mode::Rule);
            production.scope = if is_in_rules { Usage::Rules } else { Usage::Printing };
        }
    }

    fn sort(&mut self, description: Message) -> SortId {
        self.grammar.sorts.push(Sort {
            metavariables: Vec::new(),
            description,
            kind: SortKind::Tree,
        });
        self.grammar.sorts.len() - 1
    }

    fn push(&mut self, sort: SortId, symbols: Vec<Symbol>, template: Template) -> &mut Production {
        self.grammar.productions.push_mut(Production {
            scope: self.scope,
            omits: false,
            ..Production::new(sort, symbols, template)
        })
    }

    fn spell<const N: usize>(
        &mut self,
        sort: SortId,
        sketch: &str,
        parts: [Part; N],
        template: Template,
    ) -> &mut Production {
        self.push(sort, symbols(sketch, parts), template)
    }

    /// A constructor applied to all the parts.
    fn form<const N: usize>(
        &mut self,
        sort: SortId,
        constructor: &str,
        sketch: &str,
        parts: [Part; N],
    ) -> &mut Production {
        self.spell(sort, sketch, parts, Template::applying(constructor, N))
    }

    /// A spelling that is read only where nothing else fits, and is printed only as it was written.
    fn fallback<const N: usize>(
        &mut self,
        sort: SortId,
        sketch: &str,
        parts: [Part; N],
        template: Template,
    ) -> &mut Production {
        let production = self.spell(sort, sketch, parts, template);
        production.cost = cost::FALLBACK;
        production.printed = false;
        production
    }

    /// Whether a word is anywhere in the definition. Notation that its rules can't be using is left out,
    /// which keeps the parser's tables small.
    fn mentions(&self, word: &str) -> bool {
        self.vocabulary.has(word)
    }

    /// Whether rules may be using a sketch: the definition has its words, and not as metavariables.
    fn may_use(&self, sketch: &str) -> bool {
        let words = sketch.split(' ').map(|word| word.trim_start_matches('^'));
        let mut words = words.filter(|word| word.starts_with(char::is_alphabetic));
        words.all(|word| self.grammar.metavariable(word).is_none() && self.mentions(word))
    }

    /// The language's own sorts of some kind.
    fn sorts_where(&self, keep: impl Fn(SortKind) -> bool) -> Vec<SortId> {
        (0..self.own_sorts).filter(|&sort| keep(self.grammar.sorts[sort].kind)).collect()
    }

    /// Names, numbers and strings.
    fn leaves(&mut self, sigils: &[(SortId, String)]) {
        self.spell(NAMES, "_", [Part::Name], Template::Child(0));
        self.spell(NUMBERS, "_", [Part::Number], Template::Child(0));
        for (sort, sigil) in sigils {
            self.spell(*sort, "# ^_", [any(NAMES)], Template::Child(0)).symbols[0].text =
                sigil.clone();
        }
        if let Some(strings) = self.grammar.lexical.strings {
            self.form(strings, super::form::STRING, "_", [Part::Text]);
            self.fallback(NAMES, "_", [Part::Text], Template::Child(0)).scope = Usage::Runtime;
        }
    }

    /// Any name for a number, and a Greek letter or one of its sort's metavariables for a tree.
    fn unknowns(&mut self) {
        self.unknown(NUMBERS, UnknownNames::Any);
        for sort in self.sorts_where(|kind| kind == SortKind::Tree) {
            let subsets = self.grammar.subsets.iter().filter(|subset| subset.sort == sort);
            let narrower = subsets.flat_map(|subset| &subset.metavariables);
            let stems = self.grammar.sorts[sort].metavariables.iter().chain(narrower).cloned();
            self.unknown(sort, UnknownNames::GreekOr(stems.collect()));
        }
    }

    fn unknown(&mut self, sort: SortId, names: UnknownNames) -> &mut Production {
        let production = self.fallback(sort, "_", [Part::Unknown(names)], Template::Child(0));
        production.cost = cost::UNKNOWN;
        production.scope = Usage::Judgements;
        production
    }

    fn infix(&mut self, sort: SortId, constructor: &str, operator: &str, level: u8) {
        self.form(
            sort,
            constructor,
            &format!("_ {operator} _"),
            [at(sort, level), at(sort, level + 1)],
        )
        .level = level;
    }

    fn group(&mut self, sort: SortId) -> &mut Production {
        let group = self.spell(sort, "( ^_ ^)", [any(sort)], Template::Child(0));
        group.groups = true;
        group
    }

    /// Lets a metavariable, an abbreviation or a hole stand for a term of a sort.
    fn stand_ins(&mut self, sort: SortId) {
        self.spell(sort, "_", [Part::Stand], Template::Child(0)).printed = false;
        self.spell(sort, "?", [], Template::Hole).scope = Usage::Judgements;
    }

    /// Rules can build terms that need parentheses where programs have none.
    fn parentheses(&mut self, sort: SortId) {
        let own = || self.grammar.productions.iter().filter(|production| production.sort == sort);
        let needed = own().any(|production| production.level < ATOM || production.open);
        if needed
            && self.grammar.sorts[sort].kind == SortKind::Tree
            && !own().any(|production| production.groups)
        {
            self.group(sort);
        }
    }
}
