//! How maps, contexts and sets are written.

use super::{NAMES, NUMBERS, NotationBuilder, any, at, child_sorts};
use crate::rules::ContextForm;
use crate::rules::form::*;
use crate::syntax::level::{ATOM, TIGHT};
use crate::syntax::map_syntax::{EMPTY, SYMBOL, WITH};
use crate::syntax::{
    Name, Part, Separator, Slot, SortId, SortKind, Template, UnknownNames, Usage, cost,
};

/// The level of a map that is written as any name at all. The fallbacks ask for more, so that they don't take in a stray word.
const ANY_NAME: u8 = ATOM - 1;

const COLON: &str = "_ ^: ^_";
const MAPS_TO: &str = "_ ↦ _";

/// How a map is written.
#[derive(Clone, Copy)]
pub struct MapStyle {
    shape: MapShape,
    /// What stands between a key and its value.
    mark: &'static str,
}

#[derive(Clone, Copy, PartialEq)]
enum MapShape {
    /// `[σ|x:1]`
    Inside,
    /// `ε[x ↦ 1]`
    Before,
    /// `Γ, x:Nat`
    Context,
}

impl MapStyle {
    /// The style of an example. With no example it is `[σ|x:1]`.
    pub fn like(example: &str) -> MapStyle {
        let shape = match example.find('[') {
            Some(1..) => MapShape::Before,
            None if !example.is_empty() => MapShape::Context,
            _ => MapShape::Inside,
        };
        let has_arrow = ["↦", "→", "->"].iter().any(|arrow| example.contains(arrow));
        MapStyle { shape, mark: if has_arrow { MAPS_TO } else { COLON } }
    }
}

/// One or more terms with commas between.
pub(super) fn several(sort: SortId, other: Option<&'static str>) -> Part {
    let separator = Separator { text: ",".to_string(), other, optional: false, glued: true };
    Part::List { slot: Slot { sort, level: 0 }, separator: Some(separator), at_least: 1 }
}

/// A constructor applied to the children in some order.
pub(super) fn ordered<const N: usize>(constructor: &str, children: [usize; N]) -> Template {
    Template::Node(Name::new(constructor), children.map(Template::Child).into())
}

/// A constructor applied to a constant and then the first child.
fn starting_from(constant: &str, constructor: &str) -> Template {
    Template::Node(
        Name::new(constructor),
        vec![Template::applying(constant, 0), Template::Child(0)],
    )
}

impl NotationBuilder<'_> {
    pub(super) fn map(&mut self, sort: SortId, style: MapStyle, condition: SortId) {
        let SortKind::Map { key, value } = self.grammar.sorts[sort].kind else { return };
        let entry = self.entry(key, value, style.mark);
        let entries = || several(entry, (style.shape == MapShape::Inside).then_some("|"));

        let shapes = [
            (MapShape::Inside, ATOM, "[ ^_ ^| ^_ ^]", 0),
            (MapShape::Before, ATOM, "_ ^[ ^_ ^]", ANY_NAME),
            (MapShape::Context, 0, "_ ^, _", ANY_NAME),
        ];
        if style.shape == MapShape::Context {
            self.spell(sort, "_", [entries()], starting_from(EMPTY, WITH)).level = 0;
            self.fallback(sort, "[ ^_ ^]", [entries()], starting_from(EMPTY, WITH));
        } else {
            self.spell(sort, "[ ^_ ^]", [entries()], starting_from(EMPTY, WITH));
        }
        for (shape, level, sketch, operand) in shapes {
            if shape == style.shape {
                self.form(sort, WITH, sketch, [at(sort, operand), entries()]).level = level;
            } else {
                let parts = [at(sort, ATOM), entries()];
                self.fallback(sort, sketch, parts, ordered(WITH, [0, 1])).level = level;
            }
        }
        self.update_before(sort, entry);
        self.form(sort, EMPTY, "[ ^]", []).printed = style.shape != MapShape::Context;
        self.form(sort, EMPTY, "∅", []);
        let group = self.group(sort);
        group.cost = cost::FALLBACK;
        self.group(sort).scope = Usage::Rules;

        self.scope = Usage::Judgements;
        self.form(sort, SYMBOL, "_", [any(NAMES)]).level = ANY_NAME;
        self.unknown_map(sort, key, value, style);
        self.handwritten_map(sort, entry, [key, value], style);
        self.stated_conditions(sort, entry, [key, value], condition);
        self.scope = Usage::Rules;
        self.keyed(sort, key, value, condition);
        self.membership(sort, entry, condition);
        self.scope = Usage::Runtime;
    }

    /// The sort of a key with its value.
    fn entry(&mut self, key: SortId, value: SortId, mark: &str) -> SortId {
        let entry = self.sort(msg!("rules-an-entry"));
        self.form(entry, "()", mark, [any(key), any(value)]);
        for other in [COLON, MAPS_TO, "_ := _"].into_iter().filter(|other| *other != mark) {
            self.fallback(entry, other, [any(key), any(value)], ordered("()", [0, 1]));
        }
        self.fallback(entry, "_ ^/ ^_", [any(value), any(key)], ordered("()", [1, 0]));
        entry
    }

    /// `[l ↦ v]μ`
    fn update_before(&mut self, sort: SortId, entry: SortId) {
        let parts = [several(entry, None), at(sort, ATOM)];
        let update = self.fallback(sort, "[ ^_ ^] ^_", parts, ordered(WITH, [1, 0]));
        update.level = TIGHT;
        update.cost += cost::SLIGHT;
    }

    /// `σ(k)` and `σ k`, in a judgement.
    fn unknown_map(&mut self, sort: SortId, key: SortId, value: SortId, style: MapStyle) {
        let mut stems = self.grammar.sorts[sort].metavariables.clone();
        stems.push("s".to_string());
        self.fallback(
            sort,
            "_",
            [Part::Unknown(UnknownNames::GreekOr(stems))],
            ordered(SYMBOL, [0]),
        );
        self.fallback(value, "_ ^( ^_ ^)", [at(sort, ATOM), any(key)], ordered(LOOK_UP, [0, 1]));
        if value != NUMBERS {
            return;
        }

        self.fallback(value, "_ _", [at(sort, ATOM), at(key, ATOM)], ordered(LOOK_UP, [0, 1]));
        if style.shape == MapShape::Inside {
            let named = self.sort(self.grammar.sorts[sort].description.clone());
            self.grammar.sorts[named].kind = SortKind::Helper;
            self.form(named, SYMBOL, "_", [any(NAMES)]).scope = Usage::Printing;
            self.form(value, LOOK_UP, "_ _", [any(named), at(key, ATOM)]).scope = Usage::Printing;
        }
    }

    /// `{x:Nat}`, `Γ = x:Nat` and `Γ ∪ {x:Nat}` for a context, and `[σ|y = 1 ∧ x:2]` for a state.
    fn handwritten_map(
        &mut self,
        sort: SortId,
        entry: SortId,
        parts: [SortId; 2],
        style: MapStyle,
    ) {
        let entries = || several(entry, None);
        match style.shape {
            MapShape::Context => {
                self.fallback(sort, "{ ^_ ^}", [any(sort)], Template::Child(0));
                self.fallback(sort, "{ ^}", [], Template::applying(EMPTY, 0));
                let name = Part::Unknown(UnknownNames::GreekOr(Vec::new()));
                self.fallback(sort, "_ = _", [name, any(sort)], Template::Child(1)).level = 0;
                let joined = [at(sort, ANY_NAME), entries()];
                self.fallback(sort, "_ ∪ { ^_ ^}", joined, ordered(WITH, [0, 1])).level = ANY_NAME;
            }
            MapShape::Inside => {
                self.fallback(entry, "_ = _", parts.map(any), ordered("()", [0, 1]));
                let both = vec![ordered(WITH, [0, 1]), Template::Child(2)];
                let template = Template::Node(Name::new(WITH), both);
                self.fallback(
                    sort,
                    "[ ^_ ^| ^_ ∧ _ ^]",
                    [any(sort), entries(), entries()],
                    template,
                );
            }
            MapShape::Before => {}
        }
    }

    /// The side conditions on a map that a derivation may state among its premises.
    fn stated_conditions(
        &mut self,
        sort: SortId,
        entry: SortId,
        [key, value]: [SortId; 2],
        condition: SortId,
    ) {
        for (constructor, sign) in [(IN_DOMAIN, "∈"), (IN_DOMAIN, "in"), (NOT_IN_DOMAIN, "∉")] {
            let parts = [any(key), at(sort, ANY_NAME)];
            self.fallback(
                condition,
                &format!("_ {sign} dom _"),
                parts,
                ordered(constructor, [0, 1]),
            );
        }
        for sketch in ["_ ∈ _", "( ^_ ^) ∈ _"] {
            self.fallback(condition, sketch, [any(entry), any(sort)], ordered(MEMBER, [0, 1]));
        }
        if value != NUMBERS {
            let member =
                Template::Node(Name::new(MEMBER), vec![ordered("()", [1, 2]), Template::Child(0)]);
            let parts = [at(sort, ANY_NAME), any(key), any(value)];
            self.fallback(condition, "_ ^( ^_ ^) = _", parts, member);
        }
    }

    /// What rules ask about the keys of a map or of a context.
    fn keyed(&mut self, sort: SortId, key: SortId, value: SortId, condition: SortId) {
        self.form(value, LOOK_UP, "_ ^( ^_ ^)", [at(sort, ANY_NAME), any(key)]);
        self.fallback(value, "_ _", [at(sort, ATOM), at(key, ATOM)], ordered(LOOK_UP, [0, 1]));
        for (constructor, sign) in [(IN_DOMAIN, "∈"), (NOT_IN_DOMAIN, "∉")] {
            self.form(
                condition,
                constructor,
                &format!("_ {sign} dom ^( ^_ ^)"),
                [any(key), any(sort)],
            );
            for sketch in [format!("_ {sign} dom _"), format!("_ {sign} _")] {
                let parts = [any(key), at(sort, ATOM)];
                self.fallback(condition, &sketch, parts, ordered(constructor, [0, 1]));
            }
        }
    }

    /// `x:T ∈ Γ` and `(x:T) ∈ Γ`
    fn membership(&mut self, sort: SortId, item: SortId, condition: SortId) {
        for (constructor, sign) in [(MEMBER, "∈"), (NOT_MEMBER, "∉")] {
            let parts = || [any(item), any(sort)];
            let template = || ordered(constructor, [0, 1]);
            self.fallback(condition, &format!("_ {sign} _"), parts(), template()).printed = true;
            if item >= self.own_sorts {
                self.fallback(condition, &format!("( ^_ ^) {sign} _"), parts(), template());
            }
        }
    }

    pub(super) fn context(&mut self, context: &ContextForm, condition: SortId) {
        let sort = context.sort;
        let item = self.item(context);
        let more = if context.is_set { AMONG } else { THEN };

        // So that `Γ, ?` asks for one more item.
        let holes = self.grammar.productions.iter_mut().filter(|own| own.sort == sort);
        holes.filter(|own| matches!(own.template, Template::Hole)).for_each(|own| own.level = 0);
        let stems = self.grammar.sorts[sort].metavariables.clone();
        self.unknown(sort, UnknownNames::Only(stems)).cost = 0;

        self.empty_context(context);
        self.spell(sort, "_", [any(item)], starting_from(NOTHING, more)).level = 0;
        self.form(sort, more, "_ ^, _", [any(sort), any(item)]).level = 0;
        self.form(sort, CONCATENATE, "_ ^, _", [any(sort), at(sort, ATOM)]).level = 0;
        self.group(sort).cost = cost::SLIGHT;
        if context.is_set {
            self.fallback(sort, "{ ^_ ^}", [any(sort)], Template::Child(0)).omits = true;
        } else {
            let braced = self.fallback(sort, "{ ^_ ^}", [any(sort)], Template::Child(0));
            (braced.omits, braced.scope) = (true, Usage::Judgements);
        }

        self.scope = Usage::Rules;
        for sketch in ["_ ++ _", "_ ∪ _"] {
            let parts = [any(sort), at(sort, ATOM)];
            self.fallback(sort, sketch, parts, ordered(CONCATENATE, [0, 1])).level = 0;
        }
        let parts = [any(sort), any(sort)];
        self.fallback(sort, "_ ∪ { ^_ ^}", parts, ordered(CONCATENATE, [0, 1])).level = 0;
        self.membership(sort, item, condition);
        if let [key, value] = child_sorts(&context.item)[..] {
            let entry = self.entry(key, value, MAPS_TO);
            self.fallback(entry, "_ = _", [any(key), any(value)], ordered("()", [0, 1]));
            let parts = [at(sort, ATOM), several(entry, None)];
            self.fallback(sort, "_ ^[ ^_ ^]", parts, ordered(WITH, [0, 1])).printed = true;
            self.update_before(sort, entry);
            self.keyed(sort, key, value, condition);
        }
        self.scope = Usage::Runtime;
    }

    /// The sort of a context's items.
    fn item(&mut self, context: &ContextForm) -> SortId {
        let template = match child_sorts(&context.item)[..] {
            [only] if context.item.len() == 1 => return only,
            [_] => Template::Child(0),
            _ => ordered("()", [0, 1]),
        };
        let item = self.sort(msg!("rules-an-entry"));
        self.push(item, context.item.clone(), template);
        item
    }

    fn empty_context(&mut self, context: &ContextForm) {
        let nothing = || Template::applying(NOTHING, 0);
        let unwritten = self.push(context.sort, Vec::new(), nothing());
        unwritten.omits = true;
        unwritten.printed = context.empty.is_none();

        let own = context.empty.as_deref().unwrap_or("∅");
        let written = self.spell(context.sort, "∅", [], nothing());
        written.symbols[0].text = own.to_string();
        written.cost = cost::SLIGHT;
        for other in ["∅", "·", "[ ^]"].into_iter().filter(|other| *other != own) {
            self.fallback(context.sort, other, [], nothing());
        }
    }
}
