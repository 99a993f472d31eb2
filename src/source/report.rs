//! The one place where a diagnostic becomes text or JSON.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use serde::Serialize;

use super::{Diagnostic, Label, Locale, Severity, Source, Span};

/// A diagnostic in a user's words, as JSON has it. `Related` lets an editor say more of each related place.
#[derive(Clone, Debug, Serialize)]
pub struct DiagnosticJson<Related = LabelJson> {
    pub severity: Severity,
    pub code: String,
    pub message: String,
    pub place: Option<FilePlace>,
    pub label: Option<String>,
    pub related: Vec<Related>,
    pub calls: Vec<LabelJson>,
    pub notes: Vec<String>,
    pub hints: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
pub struct LabelJson {
    pub message: String,
    pub place: Option<FilePlace>,
}

#[derive(Clone, Debug, Serialize)]
pub struct FilePlace {
    pub file: String,
    #[serde(flatten)]
    pub extent: Extent,
}

/// Where a span starts and ends, in lines and characters that count from 1.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Extent {
    pub line: usize,
    pub column: usize,
    pub end_line: usize,
    pub end_column: usize,
}

impl Diagnostic {
    /// The diagnostic as a terminal shows it, ending in a line end.
    pub fn render(&self, locale: Locale, colour: bool) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let title = level.primary_title(self.message.say(locale)).id(self.code.as_str());
        let mut group = Group::with_title(title);
        if let Some(source) = self.source.as_ref().filter(|_| !self.span.is_none()) {
            group = group.element(self.snippet(source, locale));
        }
        let calls = self.calls.iter().map(|call| self.describe_call(call, locale));
        for note in self.notes.iter().map(|note| note.say(locale)).chain(calls) {
            group = group.element(Level::NOTE.with_name(msg!("note").say(locale)).message(note));
        }
        for hint in &self.hints {
            group = group
                .element(Level::HELP.with_name(msg!("hint").say(locale)).message(hint.say(locale)));
        }
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group]) + "\n"
    }

    fn snippet<'a>(
        &self,
        source: &'a Source,
        locale: Locale,
    ) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
        let text = source.text();
        let related = self.related.iter().filter(|label| !label.span.is_none());
        // Only the lines that are shown go to the renderer, whose work grows with all that it is given.
        let spans = || related.clone().map(|label| label.span).chain([self.span]);
        let floor = |offset: u32| text.floor_char_boundary(offset as usize);
        let first = spans().map(|span| span.start).min().unwrap_or(0);
        let last = spans().map(|span| span.end).max().unwrap_or(0);
        let start = text[..floor(first)].rfind('\n').map_or(0, |at| at + 1);
        let end = text[floor(last)..].find('\n').map_or(text.len(), |at| floor(last) + at + 1);
        let range = |span: Span| floor(span.start) - start..floor(span.end) - start;
        let label = self.label.as_ref().map(|label| label.say(locale));
        Snippet::source(&text[start..end])
            .line_start(source.line_column(first).0)
            .path(source.name())
            .annotation(AnnotationKind::Primary.span(range(self.span)).label(label))
            .annotations(related.map(|label| {
                AnnotationKind::Context.span(range(label.span)).label(label.message.say(locale))
            }))
    }

    fn describe_call(&self, call: &Label, locale: Locale) -> String {
        match &self.source {
            Some(source) if !call.span.is_none() => {
                let (line, column) = source.line_column(call.span.start);
                let place = format!("{}:{line}:{column}", source.name());
                msg!("call-at", call = call.message.clone(), place = place).say(locale)
            }
            _ => call.message.say(locale),
        }
    }

    /// The diagnostic as `--format json` and the page's routes give it.
    pub fn to_json(&self, locale: Locale) -> DiagnosticJson {
        self.to_json_with(locale, |label, _| label)
    }

    /// Like [`Diagnostic::to_json`], with what `relate` makes of each related label and its span.
    pub fn to_json_with<Related>(
        &self,
        locale: Locale,
        relate: impl Fn(LabelJson, Span) -> Related,
    ) -> DiagnosticJson<Related> {
        let label = |label: &Label| LabelJson {
            message: label.message.say(locale),
            place: self.place(label.span),
        };
        DiagnosticJson {
            severity: self.severity,
            code: self.code.as_str().to_string(),
            message: self.message.say(locale),
            place: self.place(self.span),
            label: self.label.as_ref().map(|label| label.say(locale)),
            related: self.related.iter().map(|own| relate(label(own), own.span)).collect(),
            calls: self.calls.iter().map(label).collect(),
            notes: self.notes.iter().map(|note| note.say(locale)).collect(),
            hints: self.hints.iter().map(|hint| hint.say(locale)).collect(),
        }
    }

    fn place(&self, span: Span) -> Option<FilePlace> {
        let source = self.source.as_ref().filter(|_| !span.is_none())?;
        let (line, column) = source.line_column(span.start);
        let (end_line, end_column) = source.line_column(span.end);
        let extent = Extent { line, column, end_line, end_column };
        Some(FilePlace { file: source.name().to_string(), extent })
    }
}
