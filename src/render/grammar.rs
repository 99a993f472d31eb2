//! A language's productions and the forms of its judgements, as lines.

use super::RenderOptions;
use super::line::{Line, SYMBOL, Style, spelled};
use crate::rules::Semantics;
use crate::source::Message;
use crate::syntax::{Class, Part, Production, SortId, SortKind, Symbol, Template, level};

pub const META: Style = Style::Code(Class::Meta);

/// A sort with its productions.
pub struct Category<'a> {
    pub metavariables: Line,
    pub description: Message,
    pub productions: Vec<&'a Production>,
}

/// A definition's words, without the backquotes that mark code in a message.
pub fn prose(text: &str, options: &RenderOptions) -> String {
    text.replace('`', "")
        .split(' ')
        .map(|word| spelled(word, options))
        .collect::<Vec<_>>()
        .join(" ")
}

fn glue(line: &mut Line, text: &str, style: Style, glued: bool) {
    *line = std::mem::take(line).with(text, style);
    line.0.iter_mut().rev().take(1).for_each(|last| last.space &= !glued);
}

/// `M, N`
pub fn metavariables(names: &[String], options: &RenderOptions) -> Line {
    let mut line = Line::default();
    for name in names {
        if !line.0.is_empty() {
            glue(&mut line, ",", SYMBOL, true);
        }
        glue(&mut line, &spelled(name, options), META, false);
    }
    line
}

/// Symbols as a definition writes them, but that a list is its element, its separator and dots.
pub fn symbols(symbols: &[Symbol], options: &RenderOptions) -> Line {
    let mut line = Line::default();
    let token = |text: &str| {
        let is_word = text.trim_start_matches('#').starts_with(|c: char| c.is_ascii_alphabetic());
        if is_word { Style::Code(Class::Keyword) } else { SYMBOL }
    };
    for symbol in symbols {
        let text = spelled(&symbol.text, options);
        let style = if symbol.is_child() { META } else { token(&symbol.text) };
        glue(&mut line, &text, style, symbol.glued);
        if let Part::List { separator, at_least, .. } = &symbol.part {
            let separate = |line: &mut Line| {
                separator.iter().for_each(|own| {
                    glue(line, &spelled(&own.text, options), token(&own.text), own.glued)
                });
            };
            for _ in 1..*at_least {
                separate(&mut line);
                glue(&mut line, &text, style, false);
            }
            separate(&mut line);
            glue(&mut line, options.spell("…", "..."), Style::Note, separator.is_none());
        }
        if symbol.is_optional() {
            glue(&mut line, "?", Style::Note, true);
        }
    }
    line
}

/// The language's own sorts.
pub fn categories<'a>(semantics: &'a Semantics, options: &RenderOptions) -> Vec<Category<'a>> {
    let grammar = semantics.grammar();
    let own = &grammar.productions[..semantics.signature().own_productions];
    let name = |sort: SortId| {
        spelled(grammar.sorts[sort].metavariables.first().map_or("", |name| name), options)
    };
    let sorts = grammar.sorts.iter().enumerate().filter(|(_, sort)| !sort.metavariables.is_empty());
    let category = |(at, sort): (SortId, &crate::syntax::Sort)| Category {
        metavariables: metavariables(&sort.metavariables, options),
        description: match sort.kind {
            SortKind::Map { key, value } => {
                msg!("render-map", key = name(key), value = name(value))
            }
            _ if let Some(context) = semantics.signature().context(at) => {
                let item = symbols(&context.item, options).text();
                match context.is_set {
                    true => msg!("render-set", item = item),
                    false => msg!("render-context", item = item),
                }
            }
            _ => sort.description.rewritten(|text| prose(text, options)),
        },
        productions: own.iter().filter(|production| production.sort == at).collect(),
    };
    sorts.map(category).collect()
}

/// The tree that a production means: its constructor, or what it is another way to write.
pub fn meaning(production: &Production, options: &RenderOptions) -> String {
    match production.constructor() {
        Some(constructor) if production.constructs => constructor.to_string(),
        _ if production.groups => String::new(),
        _ => template(&production.template, production, options),
    }
}

fn template(own: &Template, production: &Production, options: &RenderOptions) -> String {
    let all = |parts: &[Template]| {
        parts.iter().map(|part| template(part, production, options)).collect::<Vec<_>>().join(", ")
    };
    let child = |at: usize| {
        production.children().nth(at).map_or(String::new(), |child| spelled(&child.text, options))
    };
    match own {
        Template::Child(at) => child(*at),
        Template::Argument(at, argument) => format!("{}.{}", child(*at), argument + 1),
        Template::Node(name, parts) if parts.is_empty() => name.to_string(),
        Template::Node(name, parts) => format!("{}({})", name.trim_start_matches("()"), all(parts)),
        Template::List(parts) => format!("[{}]", all(parts)),
        Template::Name(name) => format!("\"{}\"", name.as_str()),
        Template::Int(value) => value.to_string(),
        Template::Hole => "?".to_string(),
    }
}

/// To which side a production groups, if it has operands of its own sort at both ends.
pub fn grouping(production: &Production) -> Option<&'static str> {
    let level = |symbol: Option<&Symbol>| {
        symbol?.slot().filter(|slot| slot.sort == production.sort).map(|slot| slot.level)
    };
    match (level(production.symbols.first())?, level(production.symbols.last())?) {
        _ if production.symbols.len() == 1 => None,
        (left, right) if left < right => Some("left"),
        (left, right) if left > right => Some("right"),
        _ => None,
    }
}

/// How tightly a production binds, if it has an operand at either end.
pub fn precedence(production: &Production) -> Option<u8> {
    let is_operand = |symbol: Option<&Symbol>| symbol.is_some_and(Symbol::is_child);
    let has_operand =
        is_operand(production.symbols.first()) || is_operand(production.symbols.last());
    (has_operand && production.symbols.len() > 1 && production.level < level::ATOM)
        .then_some(production.level)
}

/// What stands between a judgement's inputs and its outputs.
pub fn arrow(semantics: &Semantics, judgement: usize, options: &RenderOptions) -> Line {
    symbols(&semantics.signature().judgements[judgement].arrow, options)
}

/// `⟨e, σ⟩ ⇓ n`, with a bar before each later form.
pub fn judgement_form(semantics: &Semantics, judgement: usize, options: &RenderOptions) -> Line {
    let forms = semantics.signature().judgements[judgement].forms.iter();
    let lines = forms.map(|form| symbols(form, options));
    lines.reduce(|all, form| all.with("|", Style::Note).then(form)).unwrap_or_default()
}
