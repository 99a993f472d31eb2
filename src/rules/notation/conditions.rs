//! How side conditions are written.

use super::collections::{ordered, several};
use super::{NAMES, NUMBERS, NotationBuilder, any, at};
use crate::rules::Signature;
use crate::rules::form::*;
use crate::syntax::level::ATOM;
use crate::syntax::{Name, Part, SortId, SortKind, Template};

const COMPARISONS: [(&str, &str); 4] =
    [("<", LESS), ("≤", AT_MOST), (">", GREATER), ("≥", AT_LEAST)];

/// So that the parser's tables stay small however many sorts there are.
const MAX_CHOICES: usize = 120;
const EQUALITIES: [(&str, &str); 2] = [("=", EQUAL), ("≠", UNEQUAL)];

impl NotationBuilder<'_> {
    /// `0 + 1 = 1` and `1 > 0 = true`
    pub(super) fn workings(&mut self, booleans: Option<SortId>) {
        self.form(NUMBERS, WORKED, "_ = _", [at(NUMBERS, 1), at(NUMBERS, 1)]).level = 0;
        let Some(sort) = booleans else { return };
        for (operator, constructor) in COMPARISONS.into_iter().chain(EQUALITIES) {
            let template = Template::Node(
                Name::new(WORKED),
                vec![Template::applying(constructor, 2), Template::Child(2)],
            );
            let worked = self.spell(
                sort,
                &format!("_ {operator} _ = _"),
                [at(NUMBERS, 1), at(NUMBERS, 1), at(sort, ATOM)],
                template,
            );
            (worked.level, worked.avoided) = (0, true);
        }
    }

    /// Conditions on particular terms, such as `σ k > 0`.
    pub(super) fn assumptions(&mut self, condition: SortId) {
        for (operator, constructor) in COMPARISONS.into_iter().chain(EQUALITIES) {
            let parts = [at(NUMBERS, 1), at(NUMBERS, 1)];
            self.fallback(
                condition,
                &format!("_ {operator} _"),
                parts,
                ordered(constructor, [0, 1]),
            );
        }
        for (constructor, sketch, level) in [(OR, "_ ∨ _", 1), (AND, "_ ∧ _", 2)] {
            let parts = [at(condition, level), at(condition, level + 1)];
            self.fallback(condition, sketch, parts, ordered(constructor, [0, 1])).level = level;
        }
        self.fallback(condition, "¬ ^_", [at(condition, ATOM)], ordered(NOT, [0]));
        self.fallback(condition, "( ^_ ^)", [any(condition)], Template::Child(0));
    }

    pub(super) fn conditions(&mut self, signature: &Signature) {
        let condition = signature.condition_sort;
        for sort in 0..self.own_sorts {
            self.form(condition, EQUAL, "_ = _", [any(sort), any(sort)]);
            self.form(condition, UNEQUAL, "_ ≠ _", [any(sort), any(sort)]);
            if let SortKind::Map { .. } = self.grammar.sorts[sort].kind {
                self.form(condition, DISJOINT, "disjoint ^( ^_ ^, _ ^)", [any(sort), any(sort)]);
            }
        }
        for (operator, constructor) in COMPARISONS {
            self.form(
                condition,
                constructor,
                &format!("_ {operator} _"),
                [any(NUMBERS), any(NUMBERS)],
            );
        }
        self.form(condition, FRESH, "_ fresh", [any(NAMES)]);
        self.form(condition, OTHERWISE, "otherwise", []);
        self.infix(condition, OR, "∨", 1);
        self.infix(condition, AND, "∧", 2);
        self.form(condition, NOT, "¬ ^( ^_ ^)", [any(condition)]);
        self.group(condition);
        self.fallback(condition, "¬ ^_", [at(condition, ATOM)], ordered(NOT, [0]));

        self.about_names(condition);
        self.about_lists(condition);
        self.about_schemes(signature);
        self.quantifiers(condition);
    }

    /// Adds the spellings that rules may be using of a constructor, each for every choice of sorts.
    /// With each sketch comes the argument that each of its parts is.
    pub(super) fn phrases<const N: usize>(
        &mut self,
        result: SortId,
        constructor: &str,
        sketches: &[(&str, [usize; N])],
        choices: &[[SortId; N]],
    ) {
        for (sketch, arguments) in sketches {
            if !self.may_use(sketch) {
                continue;
            }
            let mut children = [0; N];
            arguments.iter().enumerate().for_each(|(child, &argument)| children[argument] = child);
            for sorts in choices.iter().take(MAX_CHOICES) {
                let parts = arguments.map(|argument| any(sorts[argument]));
                self.fallback(result, sketch, parts, ordered(constructor, children)).printed = true;
            }
        }
    }

    /// `x fresh` and `x ∉ FV(t)`
    fn about_names(&mut self, condition: SortId) {
        let names = self.sorts_where(|kind| kind == SortKind::Name);
        let each: Vec<_> = names.iter().map(|&sort| [sort]).collect();
        self.phrases(condition, FRESH, &[("_ fresh", [0])], &each[NAMES + 1..]);
        if self.mentions("fresh") {
            self.phrases(condition, FRESH, &[("_ is fresh", [0]), ("fresh _", [0])], &each);
        }

        let terms = self.sorts_where(|kind| matches!(kind, SortKind::Tree | SortKind::Map { .. }));
        let pairs = names.iter().flat_map(|&name| terms.iter().map(move |&term| [name, term]));
        let pairs: Vec<_> = pairs.collect();
        for word in ["FV", "fv", "FTV", "ftv", "free"] {
            if !self.mentions(&format!("{word}(")) {
                continue;
            }
            for (constructor, sign) in [(FREE_IN, "∈"), (NOT_FREE_IN, "∉")] {
                let sketch = format!("_ {sign} {word} ^( ^_ ^)");
                self.phrases(condition, constructor, &[(&sketch, [0, 1])], &pairs);
            }
        }
        if self.mentions("free in") {
            let free = [("_ free in _", [0, 1]), ("_ is free in _", [0, 1])];
            let not_free = [("_ not free in _", [0, 1]), ("_ is not free in _", [0, 1])];
            self.phrases(condition, FREE_IN, &free, &pairs);
            self.phrases(condition, NOT_FREE_IN, &not_free, &pairs);
        }
    }

    /// `l ∈ {l1, l2...}`, and one list as a permutation of another.
    fn about_lists(&mut self, condition: SortId) {
        for (constructor, sign, word) in [(MEMBER, "∈", " in"), (NOT_MEMBER, "∉", "notin")] {
            if ![sign, word].iter().any(|start| self.mentions(&format!("{start} {{"))) {
                continue;
            }
            for sort in 0..self.own_sorts {
                let parts = [any(sort), several(sort, None)];
                let sketch = format!("_ {sign} {{ ^_ ^}}");
                self.fallback(condition, &sketch, parts, ordered(constructor, [0, 1])).printed =
                    true;
            }
        }

        let trees = self.sorts_where(|kind| kind == SortKind::Tree);
        let pairs: Vec<_> = trees.into_iter().map(|sort| [sort, sort]).collect();
        if self.mentions("permutation") {
            let sketches = [
                ("_ is a permutation of _", [0, 1]),
                ("_ permutation of _", [0, 1]),
                ("permutation ^( ^_ ^, _ ^)", [0, 1]),
            ];
            self.phrases(condition, PERMUTATION, &sketches, &pairs);
        }
    }

    /// The sorts that have binders, each after a sort that its bodies can be: a type and a scheme.
    fn schemes(&self, signature: &Signature) -> Vec<[SortId; 2]> {
        let own = &self.grammar.productions[..signature.own_productions];
        let mut pairs = Vec::new();
        for binding in own.iter().filter(|production| !production.binders.is_empty()) {
            let bodies = binding.binders.iter().flat_map(|binder| &binder.bodies);
            let bodies = bodies.filter_map(|&body| binding.children().nth(body));
            let alike = own.iter().filter(|other| other.sort == binding.sort);
            let plain =
                alike.filter(|other| other.symbols.len() == 1).map(|other| &other.symbols[0]);
            for symbol in bodies.chain(plain) {
                if let Part::Child(slot) = symbol.part
                    && self.grammar.sorts[slot.sort].kind == SortKind::Tree
                    && !pairs.contains(&[slot.sort, binding.sort])
                {
                    pairs.push([slot.sort, binding.sort]);
                }
            }
        }
        pairs
    }

    /// `t is an instance of s` and `s generalises t under Γ`
    fn about_schemes(&mut self, signature: &Signature) {
        let condition = signature.condition_sort;
        let pairs = self.schemes(signature);
        let instance = [
            ("instance", ("_ is an instance of _", [0, 1])),
            ("inst(", ("_ = inst ^( ^_ ^)", [0, 1])),
            ("≺", ("_ ≺ _", [0, 1])),
            ("≻", ("_ ≻ _", [1, 0])),
            ("⊑", ("_ ⊑ _", [1, 0])),
        ];
        for (word, sketch) in instance {
            if !pairs.is_empty() && self.mentions(word) {
                self.phrases(condition, INSTANCE, &[sketch], &pairs);
            }
        }

        let mut contexts = self.sorts_where(|kind| matches!(kind, SortKind::Map { .. }));
        contexts.extend(signature.contexts.iter().map(|context| context.sort));
        let triples = pairs.iter().flat_map(|&[plain, scheme]| {
            contexts.iter().map(move |&context| [scheme, plain, context])
        });
        let triples: Vec<_> = triples.collect();
        let generalises = [
            ("generalises", ("_ generalises _ under _", [0, 1, 2])),
            ("generalizes", ("_ generalizes _ under _", [0, 1, 2])),
            ("gen(", ("_ = gen ^( ^_ ^, _ ^)", [0, 1, 2])),
            ("gen(", ("_ = gen ^( ^_ ^, _ ^)", [0, 2, 1])),
        ];
        for (word, sketch) in generalises {
            if !triples.is_empty() && self.mentions(word) {
                self.phrases(condition, GENERALISES, &[sketch], &triples);
            }
        }
    }

    /// `∀σ. A ⟹ B`
    fn quantifiers(&mut self, condition: SortId) {
        let sketches = [("∀", "∀ ^_ ^. _"), ("forall", "forall _ ^. _")];
        let sketches: Vec<_> =
            sketches.into_iter().filter(|(word, _)| self.mentions(word)).collect();
        let ranges = |kind| matches!(kind, SortKind::Number | SortKind::Map { value: NUMBERS, .. });
        for sort in self.sorts_where(ranges) {
            for (_, sketch) in &sketches {
                let parts = [at(sort, ATOM), any(condition)];
                let all = self.fallback(condition, sketch, parts, ordered(FOR_ALL, [0, 1]));
                all.level = 0;
                all.printed = true;
            }
        }

        if !sketches.is_empty() || self.mentions("⟹") {
            for sketch in ["_ ⟹ _", "_ => _", "_ ==> _"] {
                let either =
                    Template::Node(Name::new(OR), vec![ordered(NOT, [0]), Template::Child(1)]);
                self.fallback(condition, sketch, [at(condition, 1), any(condition)], either)
                    .level = 0;
            }
        }
    }
}
