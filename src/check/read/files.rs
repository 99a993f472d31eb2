//! A report's files, with one range of places for them all, and the bounds on reading them.

use std::path::{Component, Path};

use crate::run::ReadFile;
use crate::source::{Code, Diagnostic, MAX_SOURCE_BYTES, Source, Span};

/// How deep commands, trees and files may be nested.
pub const MAX_DEPTH: usize = 1000;
const MAX_FILES: usize = 200;
/// The work that any report may take, and what each of its bytes adds. A token costs about 1.
const BASE_WORK: usize = 20_000_000;
const WORK_PER_BYTE: usize = 20;
/// What it costs to make a token, which takes memory as well as time.
pub const COPY_COST: usize = 10;

struct ReportFile {
    source: Source,
    start: usize,
    /// The command in the first file that led to this one.
    included_at: Span,
    line_starts: Vec<u32>,
}

impl ReportFile {
    fn new(source: &Source, start: usize, included_at: Span) -> ReportFile {
        let line_starts = source.lines().map(|line| line.start).collect();
        ReportFile { source: source.clone(), start, included_at, line_starts }
    }
}

/// The files that have been read. Each one's places follow those of the one before.
pub struct ReportFiles(Vec<ReportFile>);

impl ReportFiles {
    fn holding(&self, span: Span) -> &ReportFile {
        let after = self.0.partition_point(|file| file.start <= span.start as usize);
        &self.0[if span.is_none() { 0 } else { after - 1 }]
    }

    /// The file that a place is in, and the place within that file.
    pub fn locate(&self, span: Span) -> (&Source, Span) {
        let ReportFile { source, start, .. } = self.holding(span);
        let within = |offset: u32| (offset as usize - start).min(source.text().len());
        (
            source,
            if span.is_none() { span } else { Span::new(within(span.start), within(span.end)) },
        )
    }

    pub fn name_and_line(&self, span: Span) -> String {
        let (source, own) = self.locate(span);
        let line = self.holding(span).line_starts.partition_point(|&start| start <= own.start);
        format!("{}:{line}", source.name())
    }

    /// A place in the first file: this one, or the command that includes it.
    pub fn in_first(&self, span: Span) -> Span {
        self.holding(span).included_at.or(self.locate(span).1)
    }

    /// Makes a diagnostic point into the file that it is about.
    pub fn settle(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        let start = self.holding(diagnostic.span).start;
        diagnostic.related.retain(|label| self.holding(label.span).start == start);
        diagnostic.related.iter_mut().for_each(|label| label.span = self.locate(label.span).1);

        let (source, span) = self.locate(diagnostic.span);
        diagnostic.source = Some(source.clone());
        diagnostic.at(span)
    }
}

/// What the readers of all carriers keep while they work.
pub struct ReportReading<'a> {
    pub files: ReportFiles,
    /// One for each file that could not be included.
    pub errors: Vec<Diagnostic>,
    read: ReadFile<'a>,
    work: usize,
    depth: usize,
}

pub fn too_deep(at: Span) -> Diagnostic {
    Diagnostic::error(Code::LIMIT, msg!("report-too-deep", depth = MAX_DEPTH)).at(at)
}

impl<'a> ReportReading<'a> {
    pub fn new(source: &Source, read: ReadFile<'a>) -> Self {
        let first = ReportFile::new(source, 0, Span::NONE);
        let work = BASE_WORK + WORK_PER_BYTE * source.text().len();
        ReportReading { files: ReportFiles(vec![first]), errors: Vec::new(), read, work, depth: 0 }
    }

    pub fn spend(&mut self, work: usize, at: Span) -> Result<(), Diagnostic> {
        let endless = || Diagnostic::error(Code::LIMIT, msg!("report-endless")).at(at);
        self.work = self.work.checked_sub(work).ok_or_else(endless)?;
        Ok(())
    }

    pub fn descend(&mut self, at: Span) -> Result<(), Diagnostic> {
        self.depth += 1;
        if self.depth > MAX_DEPTH { Err(too_deep(at)) } else { Ok(()) }
    }

    pub fn ascend(&mut self) {
        self.depth -= 1;
    }

    /// A file of the report's folder and its first place. One that is not there is an error if it is needed.
    pub fn include(
        &mut self,
        name: &str,
        at: Span,
        is_needed: bool,
    ) -> Result<Option<(Source, usize)>, Diagnostic> {
        let is_inside = |part| matches!(part, Component::Normal(_) | Component::CurDir);
        let folder = Path::new(self.files.0[0].source.name()).parent().unwrap_or(Path::new(""));
        let read = match Path::new(name).components().all(is_inside) {
            true => (self.read)(&folder.join(name)),
            false => Err(Diagnostic::error(Code::USAGE, msg!("report-outside", name = name))),
        };
        let source = match read {
            Ok(source) => source,
            Err(error) => {
                let unread = Diagnostic::error(Code::SYNTAX, error.message.clone()).at(at);
                self.errors.extend(is_needed.then_some(unread));
                return Ok(None);
            }
        };

        let start = self.files.0.last().map_or(0, |last| last.start + last.source.text().len() + 1);
        if self.files.0.len() > MAX_FILES || start + source.text().len() > MAX_SOURCE_BYTES {
            return Err(Diagnostic::error(Code::LIMIT, msg!("report-cycle", name = name)).at(at));
        }
        let included_at = self.files.in_first(at);
        self.files.0.push(ReportFile::new(&source, start, included_at));
        Ok(Some((source, start)))
    }
}
