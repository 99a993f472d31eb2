//! A derivation written by hand, marked line by line.

use serde::Serialize;

use super::documents::RangedForest;
use super::places::{ColouredRange, EditorRange};
use super::problems::Problem;
use super::query::given;
use super::request::Request;
use crate::check::{Mark, Marking, language_line};
use crate::render::Proof;
use crate::run::Language;
use crate::source::{Diagnostic, Source, Span};
use crate::syntax::{Class, Mode};

#[derive(Debug, Serialize)]
pub struct Marked {
    pub is_right: bool,
    pub marks: Vec<LineMark>,
    pub problems: Vec<Problem>,
    pub tokens: Vec<ColouredRange>,
    /// The trees as written, right or wrong.
    pub forest: RangedForest,
}

#[derive(Debug, Serialize)]
pub struct LineMark {
    pub line: usize,
    pub mark: Mark,
    pub range: Option<EditorRange>,
}

impl Request<'_> {
    pub fn check(&self) -> Result<Marked, Diagnostic> {
        let text = &self.derivation;
        let language = language(self)?;
        let marking = self.mark(&language)?;
        let forest = self.forest(&language, text, &proofs(&marking))?;

        let mark = |&(span, mark): &(Span, Mark)| LineMark {
            line: text.line(span.start),
            mark,
            range: text.range(span),
        };
        Ok(Marked {
            is_right: marking.is_right(),
            marks: marking.lines.iter().map(mark).collect(),
            problems: self.problems(marking.diagnostics),
            tokens: text.tokens(highlight(&language, &text.source)),
            forest,
        })
    }

    /// The trees as written, typeset.
    pub fn checked_document(&self) -> Result<String, Diagnostic> {
        let language = language(self)?;
        self.trees_document(&language, &self.derivation, &proofs(&self.mark(&language)?))
    }

    fn mark(&self, language: &Language) -> Result<Marking, Diagnostic> {
        let against = given(&self.query.against).map(|text| Source::new("against", text));
        language.definition().semantics()?.check(
            &self.derivation.source,
            against.as_ref(),
            self.budget,
        )
    }
}

fn proofs(marking: &Marking) -> Vec<Proof> {
    marking.roots.iter().cloned().map(Proof::from).collect()
}

/// The language that the first line names, which may be the request's own definition, or else the request's.
fn language(request: &Request) -> Result<Language, Diagnostic> {
    let source = &request.derivation.source;
    let Some((name, span)) = language_line(source) else { return request.language() };
    let named = Language::named(name, "").map_err(|unknown| unknown.at(span).within(source));
    if named.as_ref().is_ok_and(Language::has_module) || given(&request.query.definition).is_none()
    {
        return named;
    }

    // The request's own definition comes before a textbook's system of the same name.
    match request.own_language() {
        Ok(own) if own.id() == name.trim_end_matches(".paso") => Ok(own),
        Ok(_) => named,
        Err(error) => named.or(Err(error)),
    }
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
