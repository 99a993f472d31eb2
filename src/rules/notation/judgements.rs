//! How judgements are written.

use super::{NotationBuilder, any, child_sorts, symbols};
use crate::rules::form::{JUDGEMENT, NOTHING, OTHER_FORM, SIDE};
use crate::rules::signature::Judgement;
use crate::rules::{JudgementForm, JudgementKind, Signature};
use crate::source::Message;
use crate::syntax::map_syntax::EMPTY;
use crate::syntax::{Name, SortId, SortKind, Symbol, Template, Usage, cost};

/// A judgement that has no sides, since it is written as a call or as a rewriting.
pub fn hidden(
    name: String,
    kind: JudgementKind,
    constructor: &str,
    inputs: Vec<SortId>,
    output: Option<SortId>,
) -> Judgement {
    let sort = output.unwrap_or_default();
    Judgement {
        name,
        kind,
        constructor: Name::new(constructor),
        inputs,
        outputs: output.into_iter().collect(),
        input_side: sort,
        output_side: sort,
        own_sort: sort,
        subject: 0,
        has_arrow: true,
        has_other_forms: false,
        arrow: Vec::new(),
        forms: Vec::new(),
    }
}

fn side_of(parts: impl IntoIterator<Item = Template>) -> Template {
    Template::Node(Name::new(SIDE), parts.into_iter().collect())
}

/// The side that a later form of result means. Each of its parts goes where the first form has one of that sort.
fn other_form(first: &[SortId], own: &[SortId], number: usize) -> Template {
    let mut spare: Vec<usize> = (0..own.len()).collect();
    let mut place = |sort: &SortId| {
        let found = spare.iter().position(|&child| own[child] == *sort)?;
        Some(spare.remove(found))
    };
    let mut places: Vec<Option<usize>> = first.iter().map(&mut place).collect();
    if places.iter().all(Option::is_some) {
        spare.splice(0..0, places[0].take());
    }

    let mark = Name::new(&format!("{OTHER_FORM}{number}"));
    side_of(places.into_iter().map(|place| match place {
        Some(child) => Template::Child(child),
        None => Template::Node(mark.clone(), spare.drain(..).map(Template::Child).collect()),
    }))
}

impl NotationBuilder<'_> {
    pub(super) fn is_collection(&self, sort: SortId, signature: &Signature) -> bool {
        matches!(self.grammar.sorts[sort].kind, SortKind::Map { .. })
            || signature.context(sort).is_some()
    }

    /// The empty map or context that a symbol could be.
    fn empty(&self, symbol: &Symbol, signature: &Signature) -> Option<Template> {
        let sort = symbol.slot().filter(|slot| self.is_collection(slot.sort, signature))?.sort;
        Some(Template::applying(if signature.context(sort).is_some() { NOTHING } else { EMPTY }, 0))
    }

    /// A sort for one side of a judgement.
    fn side(
        &mut self,
        written: &[Symbol],
        others: &[Vec<Symbol>],
        signature: &Signature,
    ) -> SortId {
        let shown: String = written
            .iter()
            .flat_map(|symbol| [if symbol.glued { "" } else { " " }, &symbol.text])
            .collect();
        let description = match written {
            [only] => only.slot().map(|slot| self.grammar.sorts[slot.sort].description.clone()),
            _ => None,
        };
        let sort = self.sort(description.unwrap_or_else(|| Message::code(shown.trim())));
        let parts = child_sorts(written);

        // The printer takes the first production that fits, so the narrower ones come first.
        for (index, other) in others.iter().enumerate() {
            let template = other_form(&parts, &child_sorts(other), index + 2);
            self.push(sort, other.clone(), template).omits = true;
        }
        self.without_contexts(sort, written, signature);
        self.without_store(sort, written, signature);
        self.push(sort, written.to_vec(), Template::applying(SIDE, parts.len())).omits = true;
        if !written.is_empty() {
            self.stand_ins(sort);
        }
        sort
    }

    /// The empty terms for all the parts among some symbols, if each is a map or a context.
    fn empties(&self, symbols: &[Symbol], signature: &Signature) -> Option<Vec<Template>> {
        let parts = symbols.iter().filter(|symbol| symbol.is_child());
        let empties: Option<Vec<_>> = parts.map(|part| self.empty(part, signature)).collect();
        empties.filter(|empties| !empties.is_empty())
    }

    /// All that precedes `⊢` may be left out if it is empty: `⊢ M : T`.
    fn without_contexts(&mut self, sort: SortId, written: &[Symbol], signature: &Signature) {
        let Some(turnstile) = written.iter().position(|symbol| symbol.text == "⊢") else {
            return;
        };
        let (before, rest) = written.split_at(turnstile);
        if let Some(empties) = self.empties(before, signature) {
            let others = (0..child_sorts(rest).len()).map(Template::Child);
            let short = self.push(sort, rest.to_vec(), side_of(empties.into_iter().chain(others)));
            short.printed = false;
            short.omits = true;
        }
    }

    /// An empty store at either end of a side may be left out along with its separator, as in `v / S`.
    fn without_store(&mut self, sort: SortId, written: &[Symbol], signature: &Signature) {
        let Some(last) = written.len().checked_sub(1).filter(|&last| last >= 2) else { return };
        for (store, separator, neighbour) in [(0, 1, 2), (last, last - 1, last - 2)] {
            let Some(empty) = self.empty(&written[store], signature) else { continue };
            // Of `Γ | Σ`, a reader could not tell which one is left.
            let is_clear = match written[separator].text.as_str() {
                "/" => true,
                "|" | ";" => self.empty(&written[neighbour], signature).is_none(),
                _ => false,
            };
            if !is_clear {
                continue;
            }

            let rest = if store == 0 { &written[2..] } else { &written[..last - 1] };
            let mut parts: Vec<_> = (0..child_sorts(rest).len()).map(Template::Child).collect();
            parts.insert(if store == 0 { 0 } else { parts.len() }, empty);
            let context = written[store].slot().and_then(|slot| signature.context(slot.sort));
            let short = self.push(sort, rest.to_vec(), side_of(parts));
            short.printed = context.is_some_and(|context| context.empty.is_none());
            short.cost = if context.is_some() { cost::SLIGHT } else { cost::FALLBACK };
            short.scope = Usage::Judgements;
            short.omits = true;
        }
    }

    pub(super) fn judgement(&mut self, form: JudgementForm, signature: &mut Signature) {
        let inputs = child_sorts(&form.inputs);
        let subject = (inputs.iter().position(|&sort| sort == signature.program))
            .or_else(|| inputs.iter().position(|&sort| !self.is_collection(sort, signature)))
            .unwrap_or(0);
        let keeps_shape = form.keeps_shape();
        let shared = if keeps_shape { &form.other_outputs[..] } else { &[] };
        let input_side = self.side(&form.inputs, shared, signature);
        let output_side = match keeps_shape {
            true => input_side,
            false => self.side(&form.outputs, &form.other_outputs, signature),
        };

        let closure = (form.name == "step" && keeps_shape).then_some((JudgementKind::Closure, "*"));
        for (kind, star) in [(JudgementKind::Declared, "")].into_iter().chain(closure) {
            let name = format!("{}{star}", form.name);
            let mut arrow = form.arrow.clone();
            if kind == JudgementKind::Closure {
                arrow.extend(symbols("^*", []));
            }
            let whole = |outputs: &Vec<Symbol>| [&form.inputs[..], &arrow, outputs].concat();
            let judgement = Judgement {
                constructor: Name::new(&format!("{JUDGEMENT}{name}")),
                name,
                kind,
                inputs: inputs.clone(),
                outputs: child_sorts(&form.outputs),
                input_side,
                output_side,
                own_sort: self.sort(msg!("rules-a-judgement")),
                subject,
                has_arrow: form.has_arrow,
                has_other_forms: !form.other_outputs.is_empty(),
                forms: [&form.outputs].into_iter().chain(&form.other_outputs).map(whole).collect(),
                arrow,
            };
            self.lines(&judgement, &form, signature);
            self.typed_arrows(&judgement, &form, signature);
            if kind == JudgementKind::Closure {
                self.run_arrows(&judgement, signature);
            }
            signature.judgements.push(judgement);
        }
    }

    /// `↠`, `→→` and `→^*` for `→*`.
    fn run_arrows(&mut self, run: &Judgement, signature: &Signature) {
        let [step, _] = &run.arrow[..] else { return };
        let step = &step.text;
        for arrow in ["↠".to_string(), format!("{step} {step}"), format!("{step} ^ *")] {
            let sides = [any(run.input_side), any(run.output_side)];
            let template = Template::applying(&run.constructor, 2);
            self.fallback(signature.judgement_sort, &format!("_ {arrow} _"), sides, template)
                .scope = Usage::Judgements;
        }
    }

    /// Whether a run of hyphens could be a new token without changing how other texts are read.
    fn is_spare(&self, token: &str) -> bool {
        let lexical = &self.grammar.lexical;
        let is_comment = token == "--" && lexical.line_comments.iter().any(|opener| opener == "--");
        !token.starts_with("--") || !(is_comment || lexical.postfix.iter().any(|own| own == "--"))
    }

    /// `-->` for `→`, and `--a-->` for `—a→`.
    fn typed_arrows(&mut self, judgement: &Judgement, form: &JudgementForm, signature: &Signature) {
        let Some(arrow) = judgement.arrow.first() else { return };
        let others: &[&str] = match arrow.text.as_str() {
            "→" => &["-->"],
            "⟶" => &["-->", "→"],
            "-->" => &["→"],
            "⟹" => &["⇒"],
            "—" | "–" | "─" | "-" | "--" if form.has_arrow => &["—", "─", "--"],
            _ => return,
        };
        let glued = form.outputs.first().is_some_and(|first| first.glued);
        let answer = symbols(if glued { "^_" } else { "_" }, [any(judgement.output_side)]);
        for other in others.iter().filter(|other| **other != arrow.text) {
            if !self.is_spare(other) {
                continue;
            }
            let mut asked =
                [symbols("_", [any(judgement.input_side)]), judgement.arrow.clone()].concat();
            asked[1].text = other.to_string();
            let whole = [&asked[..], &answer].concat();
            for (sort, written, sides) in
                [(signature.judgement_sort, whole, 2), (signature.question_sort, asked, 1)]
            {
                let template = Template::applying(&judgement.constructor, sides);
                let typed = self.push(sort, written, template);
                typed.cost = cost::FALLBACK;
                typed.printed = false;
            }
        }

        let head = form.outputs.iter().rposition(|symbol| symbol.glued && symbol.text == "→");
        if let Some(head) = head.filter(|_| glued && self.is_spare("-->")) {
            let mut written = form.outputs.clone();
            written[head].text = "-->".to_string();
            let typed = self.push(
                judgement.output_side,
                written,
                Template::applying(SIDE, judgement.outputs.len()),
            );
            typed.cost = cost::FALLBACK;
            typed.printed = false;
        }
    }

    /// The productions of a whole judgement, and of the question that stops at its arrow.
    fn lines(&mut self, judgement: &Judgement, form: &JudgementForm, signature: &Signature) {
        let line = |sides: Vec<Template>| Template::Node(judgement.constructor.clone(), sides);
        let asked = [symbols("_", [any(judgement.input_side)]), judgement.arrow.clone()].concat();
        let glued = form.outputs.first().is_some_and(|first| first.glued);
        let answer = symbols(if glued { "^_" } else { "_" }, [any(judgement.output_side)]);
        let is_turnstile = judgement.arrow.first().is_some_and(|arrow| arrow.text == "⊢");
        let empties = self.empties(&form.inputs, signature).filter(|_| is_turnstile);

        let own = judgement.own_sort;
        for (whole, open) in [(signature.judgement_sort, signature.question_sort), (own, own)] {
            if form.outputs.is_empty() {
                self.push(whole, asked.clone(), line(vec![Template::Child(0), side_of([])]))
                    .omits = true;
                self.push(whole, asked.clone(), line(vec![Template::Child(0), Template::Hole]))
                    .scope = Usage::Printing;
                self.push(open, asked.clone(), line(vec![Template::Child(0)])).scope =
                    Usage::Printing;
                continue;
            }

            let both = line(vec![Template::Child(0), Template::Child(1)]);
            self.push(whole, [&asked[..], &answer].concat(), both).omits = true;
            let question = self.push(open, asked.clone(), line(vec![Template::Child(0)]));
            question.omits = true;
            question.cost = if open == own { cost::SLIGHT } else { 0 };
            if let Some(empties) = &empties {
                let template = line(vec![side_of(empties.clone()), Template::Child(0)]);
                self.push(whole, [&judgement.arrow[..], &answer].concat(), template).printed =
                    false;
            }
        }
    }
}
