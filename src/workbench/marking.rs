//! A derivation written by hand, marked line by line.

use serde_json::{Value, json};

use super::JsonResult;
use super::documents::{forest, tree_options, written};
use super::request::Request;
use crate::check::{Mark, language_line};
use crate::render::{self, Format, Proof};
use crate::run::Language;
use crate::source::{Diagnostic, Source, Span};
use crate::syntax::{Class, Mode};

pub fn check(request: &Request) -> JsonResult {
    let language = language(request)?;
    let source = &request.derivation.source;
    let against = request.text("against").map(|text| Source::new("against", text));
    let marking =
        language.definition().semantics()?.check(source, against.as_ref(), request.budget)?;
    let proofs: Vec<Proof> = marking.roots.iter().cloned().map(Proof::from).collect();
    let options = tree_options(request, &language);
    let text = written(|out| {
        render::write_derivations(out, &language, source, &proofs, &options, request.budget)
    })?;
    if request.format != Format::Json {
        return Ok(json!({"text": text}));
    }
    let mark = |&(span, mark): &(Span, Mark)| {
        let mark = match mark {
            Mark::Right => "right",
            Mark::Wrong => "wrong",
            Mark::Unfinished => "unfinished",
        };
        json!({"line": request.derivation.line(span.start), "mark": mark, "range": request.derivation.range(span)})
    };
    Ok(json!({
        "is_right": marking.is_right(),
        "marks": marking.lines.iter().map(mark).collect::<Value>(),
        "problems": request.problems(marking.diagnostics),
        "tokens": request.derivation.tokens(highlight(&language, source)),
        "forest": forest(&text, &request.derivation)?,
    }))
}

/// The language that the first line names, which may be the request's own definition, or else the request's.
fn language(request: &Request) -> Result<Language, Diagnostic> {
    let source = &request.derivation.source;
    let Some((name, span)) = language_line(source) else { return request.language() };
    Language::named(name, "").or_else(|unknown| {
        let own = request.text("definition").map(|_| request.own_language()).transpose()?;
        own.filter(|own| own.id() == name.trim_end_matches(".paso"))
            .ok_or_else(|| unknown.at(span).within(source))
    })
}

/// The classes of the judgements' tokens and then, to be painted over them, those of the file's own words.
fn highlight(language: &Language, source: &Source) -> Vec<(Span, Class)> {
    let mut classes = language.grammar().highlight(source, Mode::Judgement);
    classes.retain(|(_, class)| *class != Class::Error);
    for line in source.lines().map(|line| source.trim(line)) {
        let text = source.slice(line);
        let rule = [" by ", " por "].iter().find_map(|word| Some((text.rfind(word)?, word.len())));
        if text.split(' ').next() == Some("#") {
            classes.push((line, Class::Comment));
        } else if let Some((at, length)) = rule {
            classes.push((Span { start: line.start + at as u32, ..line }, Class::Comment));
            classes.push((Span { start: line.start + (at + length) as u32, ..line }, Class::Meta));
        }
    }
    classes.extend(language_line(source).map(|(_, span)| (span, Class::Meta)));
    classes
}
