//! Reads how a judgement or a function is written.

use super::blocks::{Block, Cursor, mistake};
use super::respelling::OtherSpelling;
use super::sides::{self, Division};
use super::symbols::{self, unknown_metavariable};
use super::syntax::Builder;
use crate::rules::{FunctionForm, JudgementForm, are_alike};
use crate::source::{Diagnostic, Message, Source, Span};
use crate::syntax::{Grammar, Part, SortKind, Symbol, unicode};

const MAX_FORMS: usize = 60;
const MAX_ARGUMENTS: usize = 16;

fn too_many(span: Span) -> Diagnostic {
    mistake(span, msg!("definition-too-many-forms", forms = MAX_FORMS, parts = MAX_ARGUMENTS))
}

/// The symbols of a form, where a number may be any arithmetic.
fn read_symbols(grammar: &Grammar, cursor: &mut Cursor) -> Result<Vec<Symbol>, Diagnostic> {
    let whole = cursor.rest;
    let written = symbols::read_some(grammar, cursor)?;
    if written.iter().filter(|written| written.symbol.is_child()).count() > MAX_ARGUMENTS {
        return Err(too_many(whole));
    }

    // Alone, `<` and `>` compare.
    let has = |any: [&str; 2]| written.iter().any(|own| any.contains(&own.symbol.text.as_str()));
    let has_angles = has(["<", "⟨"]) && has([">", "⟩"]);
    let loosen = |mut written: symbols::WrittenSymbol| {
        let symbol = &mut written.symbol;
        match &mut symbol.part {
            Part::Child(slot) if !written.has_level => slot.level = 0,
            Part::Token { .. } if has_angles || !matches!(symbol.text.as_str(), "<" | ">") => {
                symbol.text = unicode(&symbol.text).to_string();
            }
            _ => {}
        }
        written.symbol
    };
    Ok(written.into_iter().map(loosen).collect())
}

fn read_to_end(grammar: &Grammar, mut cursor: Cursor) -> Result<Vec<Symbol>, Diagnostic> {
    let symbols = read_symbols(grammar, &mut cursor)?;
    cursor.finish().map(|()| symbols)
}

fn check_count(builder: &Builder, span: Span) -> Result<(), Diagnostic> {
    let judgements = builder.declared.judgements.iter().map(|form| 1 + form.other_outputs.len());
    let forms =
        judgements.sum::<usize>() + builder.declared.functions.len() + builder.respellings.len();
    if forms >= MAX_FORMS { Err(too_many(span)) } else { Ok(()) }
}

/// All the `judgement` blocks of one file.
pub fn judgements<'b>(
    builder: &mut Builder,
    source: &Source,
    blocks: impl Iterator<Item = &'b Block>,
) -> Result<(), Diagnostic> {
    let mut own = Vec::new();
    let mut shapeless_step = None;
    for block in blocks {
        let mut cursor = Cursor::new(source, block.head);
        let name = judgement_name(&builder.grammar, &mut cursor)?;
        check_count(builder, cursor.rest)?;
        let symbols = read_to_end(&builder.grammar, cursor)?;
        let split = split(source, &symbols, cursor.rest, &block.body)?;

        let known = builder.declared.judgements.iter_mut().find(|old| old.name == name);
        if !known.is_some_and(|first| own.contains(&name) && add_result(first, &symbols)) {
            declare(builder, split.form(name, &symbols));
        }
        own.push(name);
        if name == "step" {
            shapeless_step = Some(cursor.rest).filter(|_| !split.is_labelled);
        }

        for mut cursor in block.body.iter().filter_map(|&line| line_of("optional", source, line)) {
            let part = optional_map(&builder.grammar, &symbols, &mut cursor)?;
            builder.optional.push((name.to_string(), part.to_string()));
        }
        for &line in block.body.iter().filter(|&&line| is_respelling(source, line)) {
            check_count(builder, line)?;
            builder.respellings.push(respelling(
                &builder.grammar,
                name,
                Cursor::new(source, line),
            )?);
        }
    }

    let is_shapeless = |form: &JudgementForm| form.name == "step" && !form.keeps_shape();
    match shapeless_step.filter(|_| builder.declared.judgements.iter().any(is_shapeless)) {
        Some(span) => Err(mistake(span, msg!("definition-step-shape"))),
        None => Ok(()),
    }
}

fn judgement_name<'s>(grammar: &Grammar, cursor: &mut Cursor<'s>) -> Result<&'s str, Diagnostic> {
    let error = cursor.expected(msg!("definition-a-judgement-name"));
    let name = cursor.word().map(|word| cursor.source.slice(word));
    let is_name = |name: &&str| {
        name.chars().all(|c| c.is_alphanumeric() || c == '-')
            && grammar.metavariable(name).is_none()
    };
    name.filter(is_name).ok_or(error)
}

/// Whether a judgement stays out of the files that extend its own, which could not keep it true.
pub fn is_not_inherited(source: &Source, block: &Block) -> bool {
    block.body.iter().any(|&line| says_not_inherited(source, line))
}

fn says_not_inherited(source: &Source, line: Span) -> bool {
    source.slice(line).split_whitespace().eq(["not", "inherited"])
}

fn is_respelling(source: &Source, line: Span) -> bool {
    ["outputs", "optional"].iter().all(|keyword| line_of(keyword, source, line).is_none())
        && !says_not_inherited(source, line)
}

/// What follows a keyword, if a line starts with it.
fn line_of<'s>(keyword: &str, source: &'s Source, line: Span) -> Option<Cursor<'s>> {
    let mut cursor = Cursor::new(source, line);
    cursor.word().filter(|&word| source.slice(word) == keyword).map(|_| cursor)
}

/// The metavariable after `optional`, which must be one of the judgement's maps.
fn optional_map<'s>(
    grammar: &Grammar,
    symbols: &[Symbol],
    cursor: &mut Cursor<'s>,
) -> Result<&'s str, Diagnostic> {
    let word = cursor.need(msg!("definition-a-metavariable"))?;
    let part = cursor.source.slice(word);
    let mut slots = symbols.iter().filter(|symbol| symbol.text == part).filter_map(Symbol::slot);
    if !slots.any(|slot| matches!(grammar.sorts[slot.sort].kind, SortKind::Map { .. })) {
        return Err(mistake(word, msg!("definition-not-a-map", word = part)));
    }
    cursor.finish().map(|()| part)
}

fn split(
    source: &Source,
    symbols: &[Symbol],
    form: Span,
    body: &[Span],
) -> Result<Division, Diagnostic> {
    if !symbols.iter().any(Symbol::is_child) {
        return Err(
            mistake(form, msg!("definition-no-parts")).hint(msg!("definition-no-arrow-hint"))
        );
    }
    let Some(mut cursor) = body.iter().find_map(|&line| line_of("outputs", source, line)) else {
        return Ok(sides::find(symbols));
    };

    let word = cursor.need(msg!("definition-a-metavariable"))?;
    let part = source.slice(word);
    let first = symbols.iter().rposition(|symbol| symbol.is_child() && symbol.text == part);
    first
        .and_then(|first| sides::before(symbols, first))
        .ok_or_else(|| mistake(word, msg!("definition-not-an-output", word = part)))
}

fn declare(builder: &mut Builder, form: JudgementForm) {
    builder.respellings.retain(|old| old.judgement != form.name);
    builder.optional.retain(|(judgement, _)| *judgement != form.name);
    match builder.declared.judgements.iter_mut().find(|old| old.name == form.name) {
        Some(old) => *old = form,
        None => builder.declared.judgements.push(form),
    }
}

/// Adds another form of result, if the symbols start as the judgement does and end otherwise.
fn add_result(first: &mut JudgementForm, symbols: &[Symbol]) -> bool {
    let asked = [&first.inputs[..], &first.arrow].concat();
    let Some((start, result)) = symbols.split_at_checked(asked.len()) else { return false };
    let is_new =
        !first.other_outputs.iter().chain([&first.outputs]).any(|old| are_alike(old, result));
    if !are_alike(start, &asked) || !is_new || result.is_empty() || first.outputs.is_empty() {
        return false;
    }

    // The first form is the one that can step again, or at least one that has parts.
    let mut result = result.to_vec();
    if are_alike(&first.inputs, &result) || !first.outputs.iter().any(Symbol::is_child) {
        std::mem::swap(&mut first.outputs, &mut result);
    }
    let has_parts = first.outputs.iter().any(Symbol::is_child);
    first.other_outputs.extend(has_parts.then_some(result));
    has_parts
}

/// `also i1 is less than i2  means i1 less than i2 is true`
fn respelling(
    grammar: &Grammar,
    judgement: &str,
    mut cursor: Cursor,
) -> Result<OtherSpelling, Diagnostic> {
    let source = cursor.source;
    let error =
        cursor.expected(Message::OneOf(["also", "write", "outputs"].map(Message::code).into()));
    let printed = match cursor.word().map(|word| source.slice(word)) {
        Some("write") => true,
        Some("also") => false,
        _ => return Err(error),
    };
    let symbols = read_symbols(grammar, &mut cursor)?;
    cursor.need_keyword("means")?;
    let judgement = judgement.to_string();
    Ok(OtherSpelling { judgement, symbols, printed, source: source.clone(), meaning: cursor.rest })
}

/// `function fields(v) : ρ`, `function A⟦a⟧σ : n` or `function closed(t)`
pub fn function(builder: &mut Builder, cursor: Cursor) -> Result<(), Diagnostic> {
    check_count(builder, cursor.rest)?;
    let form = function_form(&builder.grammar, cursor)?;
    builder.declared.functions.retain(|old| old.name != form.name);
    builder.declared.functions.push(form);
    Ok(())
}

pub fn function_form(grammar: &Grammar, mut cursor: Cursor) -> Result<FunctionForm, Diagnostic> {
    let source = cursor.source;
    let whole = cursor.rest;
    let is_word = |text: &str| {
        !text.is_empty() && text.trim().chars().all(|c| c.is_alphanumeric() || "_'".contains(c))
    };
    let mut result = None;
    if let Some((call, sort)) = cursor.text().rsplit_once(':').filter(|(_, sort)| is_word(sort)) {
        let end = whole.start + call.len() as u32;
        let place = source.trim(Span { start: end + 1, ..whole });
        let found = grammar.metavariable(sort.trim());
        result = Some(found.ok_or_else(|| unknown_metavariable(sort.trim(), place))?.0);
        cursor.rest = source.trim(Span { end, ..whole });
    }

    let mut call = read_to_end(grammar, cursor)?;
    if call.iter().all(Symbol::is_child) {
        let example = Message::code("function name(e, e) : n");
        return Err(mistake(whole, msg!("definition-expected", what = example)));
    }
    // In `A⟦a⟧σ` the letter names the function, even if it is also a metavariable.
    if let [letter, bracket, ..] = &mut call[..]
        && bracket.text == "⟦"
        && bracket.glued
    {
        bracket.text.insert_str(0, &letter.text);
        bracket.glued = false;
        call.remove(0);
    }
    Ok(FunctionForm { name: function_name(grammar, &call), call, result })
}

/// The word before the parentheses. In any other notation it is the whole form, so that `⟦a⟧` and `⟦b⟧` are two functions.
fn function_name(grammar: &Grammar, call: &[Symbol]) -> String {
    if let [name, open, .., close] = call
        && !name.is_child()
        && open.text == "("
        && close.text == ")"
    {
        return name.text.clone();
    }
    let mut name = String::new();
    for symbol in call {
        let sort = symbol.slot().and_then(|slot| grammar.sorts[slot.sort].metavariables.first());
        name += if symbol.glued || name.is_empty() { "" } else { " " };
        name += sort.unwrap_or(&symbol.text);
    }
    name
}
