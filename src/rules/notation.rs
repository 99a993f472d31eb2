//! The productions that paso adds to every grammar: judgements, maps, arithmetic and side conditions.

use super::form::{self, *};
use super::signature::{Declarations, Judgement, JudgementForm, JudgementKind, Signature};
use crate::source::Message;
use crate::syntax::level::{ATOM, TIGHT};
use crate::syntax::map_syntax::{EMPTY, SYMBOL, WITH};
use crate::syntax::{
    Grammar, Name, Part, Production, Separator, Slot, Sort, SortId, SortKind, Symbol, Template,
    Usage,
};

const NAMES: SortId = Grammar::NAMES;
const NUMBERS: SortId = Grammar::NUMBERS;
const COMPARISONS: [(&str, &str); 4] =
    [("<", LESS), ("≤", AT_MOST), (">", GREATER), ("≥", AT_LEAST)];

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
        MapStyle { shape, mark: if has_arrow { "_ ↦ _" } else { "_ ^: ^_" } }
    }
}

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

struct NotationBuilder<'g> {
    grammar: &'g mut Grammar,
    /// The scope of the productions being added.
    scope: Usage,
}

pub fn add(grammar: &mut Grammar, declared: Declarations) -> Signature {
    let own_sorts = grammar.sorts.len();
    let own_productions = grammar.productions.len();
    let mut notation = NotationBuilder { grammar, scope: Usage::Everywhere };
    notation.spell(NAMES, "_", [Part::Name], Template::Child(0));
    notation.spell(NUMBERS, "_", [Part::Number], Template::Child(0));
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
    let booleans = declared.booleans;
    let mut signature = Signature {
        judgements: Vec::new(),
        program,
        booleans,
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
    notation.arithmetic();
    declared.maps.iter().for_each(|&(sort, style)| notation.map(sort, style));
    declared.judgements.into_iter().for_each(|form| notation.judgement(form, &mut signature));
    notation.spell(claim_sort, "_", [any(judgement_sort)], Template::Child(0));
    notation.spell(claim_sort, "_", [any(question_sort)], Template::Child(0));
    notation.scope = Usage::Judgements;
    notation.workings(booleans);

    notation.scope = Usage::Rules;
    notation.spell(premise_sort, "_", [any(judgement_sort)], Template::Child(0));
    notation.spell(premise_sort, "_", [any(condition)], Template::Child(0));
    notation.conditions(condition, own_sorts);
    notation.operations(&signature, condition, own_sorts);
    for function in declared.functions {
        let constructor = format!("{CALL}{}", function.name);
        let inputs = child_sorts(&function.call);
        notation.push(
            function.result,
            function.call,
            Template::applying(&constructor, inputs.len()),
        );
        signature.judgements.push(hidden(
            function.name,
            JudgementKind::Function,
            &constructor,
            inputs,
            function.result,
        ));
    }
    signature.judgements.push(hidden(
        String::new(),
        JudgementKind::Sugar,
        SUGAR,
        vec![program],
        program,
    ));
    signature
}

fn child_sorts(symbols: &[Symbol]) -> Vec<SortId> {
    symbols.iter().filter_map(Symbol::slot).map(|slot| slot.sort).collect()
}

/// A judgement that has no sides, since it is written as a call or as a rewriting.
fn hidden(
    name: String,
    kind: JudgementKind,
    constructor: &str,
    inputs: Vec<SortId>,
    output: SortId,
) -> Judgement {
    let constructor = Name::new(constructor);
    Judgement {
        name,
        kind,
        constructor,
        inputs,
        outputs: vec![output],
        input_side: output,
        output_side: output,
        own_sort: output,
        subject: 0,
        has_arrow: true,
        has_other_forms: false,
    }
}

impl NotationBuilder<'_> {
    fn sort(&mut self, description: Message) -> SortId {
        self.grammar.sorts.push(Sort {
            metavariables: Vec::new(),
            description,
            kind: SortKind::Tree,
        });
        self.grammar.sorts.len() - 1
    }

    fn push(&mut self, sort: SortId, symbols: Vec<Symbol>, template: Template) -> &mut Production {
        self.grammar
            .productions
            .push_mut(Production { scope: self.scope, ..Production::new(sort, symbols, template) })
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

    fn arithmetic(&mut self) {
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

    /// `0 + 1 = 1` and `1 > 0 = true`
    fn workings(&mut self, booleans: Option<SortId>) {
        self.form(NUMBERS, WORKED, "_ = _", [at(NUMBERS, 1), at(NUMBERS, 1)]).level = 0;
        let Some(sort) = booleans else { return };
        for (operator, constructor) in COMPARISONS.into_iter().chain([("=", EQUAL), ("≠", UNEQUAL)])
        {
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

    fn map(&mut self, sort: SortId, style: MapStyle) {
        let SortKind::Map { key, value } = self.grammar.sorts[sort].kind else { return };
        let entry = self.sort(msg!("rules-an-entry"));
        self.form(entry, "()", style.mark, [any(key), any(value)]);
        let other = (style.shape == MapShape::Inside).then_some("|");
        let separator =
            Some(Separator { text: ",".to_string(), other, optional: false, glued: true });
        let entries = || Part::List {
            slot: Slot { sort: entry, level: 0 },
            separator: separator.clone(),
            at_least: 1,
        };
        let on_empty =
            Template::Node(Name::new(WITH), vec![Template::applying(EMPTY, 0), Template::Child(0)]);
        let (level, alone, extended) = match style.shape {
            MapShape::Inside => (ATOM, "[ ^_ ^]", "[ ^_ ^| ^_ ^]"),
            MapShape::Before => (ATOM, "[ ^_ ^]", "_ ^[ ^_ ^]"),
            MapShape::Context => (0, "_", "_ ^, _"),
        };
        self.spell(sort, alone, [entries()], on_empty).level = level;
        self.form(
            sort,
            WITH,
            extended,
            [at(sort, if style.shape == MapShape::Inside { 0 } else { ATOM }), entries()],
        )
        .level = level;
        self.form(sort, EMPTY, "[ ^]", []).printed = style.shape != MapShape::Context;
        self.form(sort, EMPTY, "∅", []);
        self.form(sort, SYMBOL, "_", [any(NAMES)]).scope = Usage::Judgements;
        self.group(sort).scope = Usage::Rules;
    }

    /// A sort for one side of a judgement.
    fn side(&mut self, written: Vec<Symbol>) -> SortId {
        let shown: String = written
            .iter()
            .flat_map(|symbol| [if symbol.glued { "" } else { " " }, &symbol.text])
            .collect();
        let description = match &written[..] {
            [only] => only.slot().map(|slot| self.grammar.sorts[slot.sort].description.clone()),
            _ => None,
        };
        let sort = self.sort(description.unwrap_or_else(|| Message::code(shown.trim())));
        let arity = child_sorts(&written).len();
        // An empty context may be left out: `⊢ M : T`.
        if let [context, turnstile, ..] = &written[..]
            && turnstile.text == "⊢"
            && context.slot().is_some_and(|slot| self.is_map(slot.sort))
        {
            let args = [Template::applying(EMPTY, 0)]
                .into_iter()
                .chain((0..arity - 1).map(Template::Child));
            self.push(
                sort,
                written[1..].to_vec(),
                Template::Node(Name::new(SIDE), args.collect()),
            )
            .printed = false;
        }
        self.push(sort, written, Template::applying(SIDE, arity));
        self.stand_ins(sort);
        sort
    }

    fn is_map(&self, sort: SortId) -> bool {
        matches!(self.grammar.sorts[sort].kind, SortKind::Map { .. })
    }

    fn judgement(&mut self, form: JudgementForm, signature: &mut Signature) {
        let inputs = child_sorts(&form.inputs);
        let outputs = child_sorts(&form.outputs);
        let keeps_shape = form.keeps_shape();
        let subject = inputs.iter().position(|&sort| !self.is_map(sort)).unwrap_or(0);
        let input_side = self.side(form.inputs);
        let output_side = if keeps_shape { input_side } else { self.side(form.outputs) };
        let closure = (form.name == "step").then_some((JudgementKind::Closure, "*", " ^*"));
        for (kind, suffix, star) in [(JudgementKind::Declared, "", "")].into_iter().chain(closure) {
            let name = format!("{}{suffix}", form.name);
            let constructor = format!("{}{name}", form::JUDGEMENT);
            let asked = format!("_ {}{star}", form.arrow);
            let own_sort = self.sort(msg!("rules-a-judgement"));
            for (whole, open) in
                [(signature.judgement_sort, signature.question_sort), (own_sort, own_sort)]
            {
                self.form(
                    whole,
                    &constructor,
                    &format!("{asked} _"),
                    [any(input_side), any(output_side)],
                );
                self.form(open, &constructor, &asked, [any(input_side)]);
            }
            let constructor = Name::new(&constructor);
            let inputs = inputs.clone();
            let outputs = outputs.clone();
            signature.judgements.push(Judgement {
                name,
                kind,
                constructor,
                inputs,
                outputs,
                input_side,
                output_side,
                own_sort,
                subject,
                has_arrow: true,
                has_other_forms: false,
            });
        }
    }

    fn conditions(&mut self, condition: SortId, own_sorts: usize) {
        for sort in 0..own_sorts {
            self.form(condition, EQUAL, "_ = _", [any(sort), any(sort)]);
            self.form(condition, UNEQUAL, "_ ≠ _", [any(sort), any(sort)]);
            if let SortKind::Map { key, .. } = self.grammar.sorts[sort].kind {
                self.form(condition, IN_DOMAIN, "_ ∈ dom ^( ^_ ^)", [any(key), any(sort)]);
                self.form(condition, NOT_IN_DOMAIN, "_ ∉ dom ^( ^_ ^)", [any(key), any(sort)]);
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
    }

    fn operations(&mut self, signature: &Signature, condition: SortId, own_sorts: usize) {
        self.form(NUMBERS, ROOT, "root ^( ^_ ^)", [any(NUMBERS)]);
        self.form(signature.program, LIBRARY, "library ^( ^_ ^)", [any(NAMES)]);
        if let Some(sort) = signature.booleans {
            self.form(sort, HOLDS, "holds ^( ^_ ^)", [any(condition)]);
        }
        let is_variable = |p: &&Production| {
            p.constructs
                && matches!(&p.symbols[..], [only] if matches!(only.part, Part::Child(slot) if slot.sort == NAMES))
        };
        let variables = self.grammar.productions.iter().filter(is_variable);
        let variables: Vec<_> = variables
            .filter_map(|p| Some((p.sort, format!("{SUBSTITUTE}{}", p.constructor()?.as_str()))))
            .collect();
        for sort in 0..own_sorts {
            match self.grammar.sorts[sort].kind {
                SortKind::Map { key, value } => {
                    self.form(value, LOOK_UP, "_ ^( ^_ ^)", [at(sort, ATOM), any(key)]);
                    self.form(key, COMMON, "common ^( ^_ ^, _ ^)", [any(sort), any(sort)]);
                    self.infix(sort, OVERRIDE, "⊕", 1);
                }
                SortKind::Tree => {
                    self.form(signature.sugar_sort, SUGAR, "_ ⇒ _", [any(sort), any(sort)]);
                    for (replacement, constructor) in &variables {
                        self.form(
                            sort,
                            constructor,
                            "_ ^[ ^_ := _ ^]",
                            [at(sort, TIGHT), any(NAMES), any(*replacement)],
                        )
                        .level = TIGHT;
                    }
                }
                _ => {}
            }
        }
    }
}
