//! Marks a report as it is handed in: it finds the derivations among the prose, writes them as
//! outlines, and points what the checker says of those back into the report.

mod chains;
mod definitions;
mod labels;
mod marker;
mod names;
mod parts;
mod stated;
mod survey;
mod transcript;

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use self::marker::{ReportMarker, SummaryEntry};
use super::read::carrier::Carrier;
use super::read::files::{ReportFiles, ReportReading};
use super::read::page::Passage;
use super::{Mark, Marking, wrong};
use crate::run::{Language, ReadFile};
use crate::source::{Budget, Code, Diagnostic, Locale, Message, Source, Span};

/// What [`report`] found.
pub struct MarkedReport {
    pub language: Language,
    /// Its places are in the report. The lines of an included file are where that is included.
    pub marking: Marking,
    /// The language if it had to be worked out, and then each thing that was found, with its line.
    pub summary: Vec<Message>,
}

/// Marks a report in LaTeX, Typst, Markdown or plain text. With no language, it works that out.
///
/// It gives nothing for an outline or a derivation in braces, which are for `Semantics::check`.
/// `read` is asked for the files that the report includes, and only for paths within its folder.
pub fn report(
    source: &Source,
    language: Option<&Language>,
    against: Option<&Source>,
    read: ReadFile,
    budget: &Budget,
) -> Result<Option<MarkedReport>, Diagnostic> {
    let Some(carrier) = Carrier::of(source) else { return Ok(None) };
    let mut reading = ReportReading::new(source, read);
    let passages = carrier.read(source, &mut reading);
    let ReportReading { files, errors, .. } = reading;
    let settle =
        |error: Diagnostic| if error.source.is_none() { files.settle(error) } else { error };
    let passages = passages.map_err(settle)?;

    let mut summary = Vec::new();
    let language = match language {
        Some(language) => language.clone(),
        None => {
            let language = likeliest(source, &passages, budget).map_err(settle)?;
            summary.push(msg!("report-language", language = language.id()));
            language
        }
    };
    let semantics = language.definition().semantics()?;
    let mut marker = ReportMarker::mark(semantics, &passages, budget).map_err(settle)?;
    if let Some(against) = against {
        marker.hold_against(against).map_err(settle)?;
    }

    marker.sightings.sort_by_key(|(place, _)| (files.in_first(*place).start, place.start));
    summary.extend(marker.sightings.iter().map(|it| describe(&files, it)));
    let mut marking = merged(&files, marker.marked.into_iter().map(|(_, it)| it), errors);
    if marking.lines.is_empty() && marking.is_right() {
        marking.diagnostics.push(nothing_in(source));
    }
    Ok(Some(MarkedReport { language, marking, summary }))
}

/// Gives the error of a file that is not text the advice that suits a report.
pub fn what_to_hand_in(mut error: Diagnostic) -> Diagnostic {
    if error.code == Code::SYNTAX {
        error.notes.clear();
        error.hints = vec![msg!("report-hand-in")];
    }
    error
}

fn nothing_in(source: &Source) -> Diagnostic {
    wrong(Span::NONE, msg!("report-nothing", name = source.name()))
        .hint(msg!("report-nothing-hint"))
}

/// The course's language in which most lines are right, and then least is to be said.
fn likeliest(
    source: &Source,
    passages: &[Passage],
    budget: &Budget,
) -> Result<Language, Diagnostic> {
    let mut best = None;
    let mut has_found = false;
    for language in Language::all() {
        let marker = ReportMarker::mark(language.definition().semantics()?, passages, budget)?;
        let markings = || marker.marked.iter().map(|(_, marking)| marking);
        let right =
            markings().flat_map(|it| &it.lines).filter(|line| line.1 == Mark::Right).count();
        let said = || markings().flat_map(|it| &it.diagnostics);
        let unread = said().filter(|it| it.code == Code::SYNTAX).count();
        let lines: usize = markings().map(|it| it.lines.len()).sum();
        let score = (lines.saturating_sub(unread), right, Reverse(said().count()));

        has_found |= lines > 0;
        if score.0 > 0 && best.as_ref().is_none_or(|(most, _)| score > *most) {
            best = Some((score, language.clone()));
        }
    }

    let unknown = || {
        Diagnostic::error(Code::USAGE, msg!("report-no-language", name = source.name()))
            .hint(msg!("report-no-language-hint").not_on_page())
    };
    best.map(|(_, it)| it).ok_or_else(|| if has_found { unknown() } else { nothing_in(source) })
}

fn describe(files: &ReportFiles, (place, sighting): &(Span, SummaryEntry)) -> Message {
    let place = files.name_and_line(*place);
    match sighting {
        SummaryEntry::Tree { lines } => msg!("report-tree", place = place, count = *lines),
        SummaryEntry::Part => msg!("report-part", place = place),
        SummaryEntry::Chain { steps } => msg!("report-chain", place = place, count = *steps),
        SummaryEntry::Abbreviation(name) => {
            msg!("report-abbreviation", place = place, name = &**name)
        }
        SummaryEntry::Stated => msg!("report-stated", place = place),
        SummaryEntry::Foreign => msg!("report-foreign", place = place),
    }
}

/// One marking for the whole report. What is marked wherever it is used counts once.
fn merged(
    files: &ReportFiles,
    markings: impl Iterator<Item = Marking>,
    mut diagnostics: Vec<Diagnostic>,
) -> Marking {
    let mut lines = Vec::new();
    let mut roots = Vec::new();
    for marking in markings {
        diagnostics.extend(marking.diagnostics);
        lines.extend(marking.lines);
        roots.extend(marking.roots);
    }

    lines.sort_by_key(|&(place, mark)| (files.in_first(place), place, mark == Mark::Right));
    lines.dedup_by_key(|(place, _)| *place);
    lines.iter_mut().for_each(|(place, _)| *place = files.in_first(*place));

    // The same unreadable thing, such as a macro, is one error however often it is written.
    let mut seen = FxHashSet::default();
    diagnostics.sort_by_key(|it| (files.in_first(it.span).start, it.span.start));
    diagnostics.retain(|it| {
        let (source, span) = files.locate(it.span);
        let is_macro = it.code == Code::SYNTAX && source.slice(span).starts_with(['\\', '#']);
        let place = (!is_macro).then_some(it.span);
        seen.insert((it.message.say(Locale::English), source.slice(span), place))
    });
    Marking {
        diagnostics: diagnostics.into_iter().map(|it| files.settle(it)).collect(),
        lines,
        roots,
    }
}
