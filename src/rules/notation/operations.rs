//! How the terms that rules compute are written: arithmetic, substitution, plugging and functions.

use super::collections::{ordered, several};
use super::judgements::hidden;
use super::{NAMES, NUMBERS, NotationBuilder, any, at, child_sorts};
use crate::rules::form::*;
use crate::rules::{FunctionForm, JudgementKind, Signature};
use crate::syntax::level::{ATOM, TIGHT};
use crate::syntax::{Part, Production, SortId, SortKind, Template, Usage, cost};

/// The ways to write a substitution. The numbers say whether each part is the term, the name or its replacement.
const SUBSTITUTIONS: [(&str, [usize; 3]); 8] = [
    ("_ ^[ ^_ := _ ^]", [0, 1, 2]),
    ("_ ^[ ^_ ↦ _ ^]", [0, 1, 2]),
    ("_ ^[ ^_ ^/ ^_ ^]", [0, 2, 1]),
    ("_ ^{ ^_ := _ ^}", [0, 1, 2]),
    ("_ ^{ ^_ ^/ ^_ ^}", [0, 2, 1]),
    ("[ ^_ ↦ _ ^] ^_", [1, 2, 0]),
    ("[ ^_ := _ ^] ^_", [1, 2, 0]),
    ("[ ^_ ^/ ^_ ^] ^_", [2, 1, 0]),
];
/// How many pairs of a sort and a kind of variable get all of those, so that the parser's tables stay small.
const MAX_SUBSTITUTIONS: usize = 40;

/// A production that is a lone name.
struct Occurrence {
    sort: SortId,
    names: SortId,
    /// The constructor of a substitution for it.
    constructor: String,
}

impl NotationBuilder<'_> {
    pub(super) fn arithmetic(&mut self) {
        for (constructor, operator, level) in [
            (ADD, "+", 6),
            (SUBTRACT, "-", 6),
            (MULTIPLY, "*", 7),
            (DIVIDE, "/", 7),
            (REMAINDER, "%", 7),
        ] {
            self.infix(NUMBERS, constructor, operator, level);
        }
        self.form(NUMBERS, NEGATE, "- ^_", [at(NUMBERS, 8)]).level = 8;
        self.form(NUMBERS, POWER, "_ ^ _", [at(NUMBERS, 10), at(NUMBERS, 8)]).level = 9;
        self.group(NUMBERS).level = TIGHT;
    }

    pub(super) fn operations(&mut self, signature: &mut Signature) {
        self.form(NUMBERS, ROOT, "root ^( ^_ ^)", [any(NUMBERS)]);
        self.form(signature.program, LIBRARY, "library ^( ^_ ^)", [any(NAMES)]);
        if let Some(sort) = signature.booleans {
            self.form(sort, HOLDS, "holds ^( ^_ ^)", [any(signature.condition_sort)]);
        }
        for sort in 0..self.own_sorts {
            match self.grammar.sorts[sort].kind {
                SortKind::Map { key, .. } => {
                    self.form(key, COMMON, "common ^( ^_ ^, _ ^)", [any(sort), any(sort)]);
                    self.infix(sort, OVERRIDE, "⊕", 1);
                }
                SortKind::Tree => {
                    self.form(signature.sugar_sort, SUGAR, "_ ⇒ _", [any(sort), any(sort)]);
                }
                _ => {}
            }
        }
        if let Some(strings) = self.grammar.lexical.strings {
            self.infix(strings, CONCATENATE, "++", 6);
            self.group(strings).level = TIGHT;
        }
        self.lengths(signature);
        self.substitutions(signature);
        self.plugs(signature);
    }

    /// `length(s)` of a string, a map or a context, and `length(e...)`.
    fn lengths(&mut self, signature: &Signature) {
        let sketch = "length ^( ^_ ^)";
        if !self.mentions("length(") || !self.may_use(sketch) {
            return;
        }

        let mut measured = self.sorts_where(|kind| matches!(kind, SortKind::Map { .. }));
        measured.extend(self.grammar.lexical.strings);
        measured.extend(signature.contexts.iter().map(|context| context.sort));
        for sort in measured {
            self.fallback(NUMBERS, sketch, [any(sort)], ordered(LENGTH, [0])).printed = true;
        }

        let own = &self.grammar.productions[..signature.own_productions];
        let lists = own.iter().flat_map(Production::children);
        let lists = lists.filter(|symbol| matches!(symbol.part, Part::List { .. }));
        let mut listed: Vec<SortId> = lists.filter_map(|list| Some(list.slot()?.sort)).collect();
        listed.sort_unstable();
        listed.dedup();
        for sort in listed {
            self.fallback(
                NUMBERS,
                "length ^( ^_ ^)",
                [several(sort, None)],
                ordered(LENGTH, [0]),
            )
            .cost += cost::SLIGHT;
        }
    }

    fn occurrence(&self, production: &Production) -> Option<Occurrence> {
        let [only] = &production.symbols[..] else { return None };
        let Part::Child(slot) = only.part else { return None };
        let is_variable =
            production.constructs && self.grammar.sorts[slot.sort].kind == SortKind::Name;
        let constructor = production.constructor().filter(|_| is_variable)?.as_str();
        let constructor = format!("{SUBSTITUTE}{constructor}");
        Some(Occurrence { sort: production.sort, names: slot.sort, constructor })
    }

    /// The sorts whose terms can have one of `inner` in them.
    fn sorts_around(&self, inner: SortId, signature: &Signature) -> Vec<SortId> {
        let own = &self.grammar.productions[..signature.own_productions];
        let forms = own.iter().map(|production| (production.sort, &production.symbols));
        let forms =
            forms.chain(signature.contexts.iter().map(|context| (context.sort, &context.item)));
        let mut reached = vec![inner];
        let mut next = 0;
        while let Some(&sort) = reached.get(next) {
            for (outer, symbols) in forms.clone() {
                let holds_it =
                    symbols.iter().any(|own| own.slot().is_some_and(|slot| slot.sort == sort));
                reached.extend((holds_it && !reached.contains(&outer)).then_some(outer));
            }
            next += 1;
        }
        reached
    }

    fn substitutions(&mut self, signature: &Signature) {
        let own = &self.grammar.productions[..signature.own_productions];
        let mut variables: Vec<_> = own.iter().filter_map(|own| self.occurrence(own)).collect();
        // With binders and no variables, a name is put for a name.
        if variables.is_empty() && own.iter().any(|own| !own.binders.is_empty()) {
            variables.push(Occurrence {
                sort: NAMES,
                names: NAMES,
                constructor: SUBSTITUTE.to_string(),
            });
        }
        let mut spelled = 0;
        for variable in &variables {
            let around = self.sorts_around(variable.sort, signature);
            for sort in self.sorts_where(|kind| kind == SortKind::Tree) {
                let parts = [at(sort, TIGHT), any(variable.names), any(variable.sort)];
                self.form(sort, &variable.constructor, SUBSTITUTIONS[0].0, parts).level = TIGHT;
                if around.contains(&sort) && spelled < MAX_SUBSTITUTIONS {
                    self.other_substitutions(sort, variable);
                    spelled += 1;
                }
            }
        }
    }

    fn other_substitutions(&mut self, sort: SortId, variable: &Occurrence) {
        for (index, (sketch, arguments)) in SUBSTITUTIONS.into_iter().enumerate() {
            // What follows the term binds tighter than what precedes it.
            let level = if arguments[0] == 0 { TIGHT } else { TIGHT - 1 };
            let slots = [at(sort, level), any(variable.names), any(variable.sort)];
            let mut children = [0; 3];
            arguments.iter().enumerate().for_each(|(child, &argument)| children[argument] = child);

            let parts = arguments.map(|argument| slots[argument].clone());
            let production =
                self.fallback(sort, sketch, parts, ordered(&variable.constructor, children));
            production.level = level;
            // It loses to the update of a context, and a term's own kind of variable comes first.
            production.cost += cost::AVOIDED + u64::from(variable.sort != sort);
            production.scope = if index == 0 { Usage::Judgements } else { Usage::Runtime };
        }
    }

    /// `□` and `E[t]`
    fn plugs(&mut self, signature: &mut Signature) {
        let subsets = self.grammar.subsets.iter().enumerate().filter(|(_, subset)| subset.has_hole);
        let subsets: Vec<_> = subsets.map(|(index, subset)| (index, subset.sort)).collect();
        let mut sorts: Vec<SortId> = subsets.iter().map(|(_, sort)| *sort).collect();
        sorts.sort_unstable();
        sorts.dedup();
        for &sort in &sorts {
            self.form(sort, HOLE, "□", []).scope = Usage::Runtime;
            for sketch in ["[ ^]", "[ ^· ^]"] {
                self.fallback(sort, sketch, [], Template::applying(HOLE, 0)).scope = Usage::Runtime;
            }
        }

        for (subset, sort) in subsets {
            let context = self.sort(self.grammar.sorts[sort].description.clone());
            self.spell(context, "_", [Part::Stand], Template::Child(0)).printed = false;
            signature.pluggable.push((context, subset));
            for &filling in &sorts {
                self.form(sort, PLUG, "_ ^[ ^_ ^]", [at(context, ATOM), any(filling)]).cost =
                    if filling == sort { 0 } else { cost::SLIGHT };
            }
        }
    }

    pub(super) fn function(&mut self, function: FunctionForm, signature: &mut Signature) {
        let FunctionForm { name, mut call, result } = function;
        let constructor = format!("{CALL}{name}");
        let inputs = child_sorts(&call);

        // A part that no bracket closes off must be tight, as in `n1 ⊔ n2`.
        let mut level = ATOM;
        for edge in [0, call.len() - 1].into_iter().filter(|_| result.is_some()) {
            if let Part::Child(slot) = &mut call[edge].part
                && !self.is_collection(slot.sort, signature)
            {
                slot.level = slot.level.max(TIGHT);
                level = TIGHT;
            }
        }

        let sort = result.unwrap_or(signature.condition_sort);
        self.push(sort, call, Template::applying(&constructor, inputs.len())).level = level;
        signature.judgements.push(hidden(
            name,
            JudgementKind::Function,
            &constructor,
            inputs,
            result,
        ));
    }
}
