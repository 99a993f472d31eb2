//! Reads how a judgement or a function is written.

use super::blocks::{Cursor, mistake};
use super::symbols;
use super::syntax::Builder;
use crate::rules::{FunctionForm, JudgementForm};
use crate::source::{Diagnostic, Message, Span};
use crate::syntax::{Part, Symbol, is_arrow, unicode};

const MAX_FORMS: usize = 60;
const MAX_ARGUMENTS: usize = 16;

/// The symbols of a form, where a number may be any arithmetic.
fn read_symbols(builder: &Builder, mut cursor: Cursor) -> Result<Vec<Symbol>, Diagnostic> {
    let whole = cursor.rest;
    let written = symbols::read(&builder.grammar, &mut cursor)?;
    cursor.finish()?;
    let forms = builder.declared.judgements.len() + builder.declared.functions.len();
    if written.iter().filter(|written| written.symbol.is_child()).count() > MAX_ARGUMENTS
        || forms >= MAX_FORMS
    {
        return Err(mistake(
            whole,
            msg!("definition-too-many-forms", forms = MAX_FORMS, parts = MAX_ARGUMENTS),
        ));
    }
    let loosen = |mut written: symbols::WrittenSymbol| {
        match &mut written.symbol.part {
            Part::Child(slot) if !written.has_level => slot.level = 0,
            Part::Token { .. } => written.symbol.text = unicode(&written.symbol.text).to_string(),
            _ => {}
        }
        written.symbol
    };
    Ok(written.into_iter().map(loosen).collect())
}

/// `judgement step ⟨c, σ⟩ ⇝ ⟨c, σ⟩`
pub fn judgement(builder: &mut Builder, mut cursor: Cursor) -> Result<(), Diagnostic> {
    let error = cursor.expected(msg!("definition-a-judgement-name"));
    let name = cursor.word().map(|word| cursor.source.slice(word));
    let is_name = |name: &&str| {
        name.chars().all(|c| c.is_alphanumeric() || c == '-')
            && builder.grammar.metavariable(name).is_none()
    };
    let name = name.filter(is_name).ok_or(error)?;
    let mut inputs = read_symbols(builder, cursor)?;
    let no_arrow =
        || mistake(cursor.rest, msg!("definition-no-arrow")).hint(msg!("definition-no-arrow-hint"));
    let at = inputs
        .iter()
        .rposition(|symbol| !symbol.is_child() && is_arrow(&symbol.text))
        .ok_or_else(no_arrow)?;
    let outputs = inputs.split_off(at + 1);
    let arrow = inputs.remove(at).text;
    if ![&inputs, &outputs].iter().all(|side| side.iter().any(Symbol::is_child)) {
        return Err(no_arrow());
    }
    let form = JudgementForm { name: name.to_string(), inputs, arrow, outputs };
    if name == "step" && !form.keeps_shape() {
        return Err(mistake(cursor.rest, msg!("definition-step-shape")));
    }
    match builder.declared.judgements.iter_mut().find(|old| old.name == name) {
        Some(old) => *old = form,
        None => builder.declared.judgements.push(form),
    }
    Ok(())
}

/// `function fields(v) : ρ`
pub fn function(builder: &mut Builder, mut cursor: Cursor) -> Result<(), Diagnostic> {
    let source = cursor.source;
    let whole = cursor.rest;
    let error = || {
        mistake(whole, msg!("definition-expected", what = Message::code("function name(e, e) : n")))
    };
    let colon = cursor.text().rfind(':').ok_or_else(error)? as u32;
    let result =
        builder.sort_of(source, source.trim(Span { start: whole.start + colon + 1, ..whole }))?;
    cursor.rest = source.trim(Span { end: whole.start + colon, ..whole });
    let call = read_symbols(builder, cursor)?;
    let name = match &call[..] {
        [name, open, .., close] if !name.is_child() && open.text == "(" && close.text == ")" => {
            name.text.clone()
        }
        _ => return Err(error()),
    };
    builder.declared.functions.retain(|old| old.name != name);
    builder.declared.functions.push(FunctionForm { name, call, result });
    Ok(())
}
