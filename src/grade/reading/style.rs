//! How one interpreter prints.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::content::{Content, PrintedKind, form};
use super::data::DataLayout;
use super::state::{ProgramNames, StateLayout, TraceLayout};
use super::tokens::{plain, words};
use super::typed::{TypedLayout, TypedReaders};
use crate::course::{AnswerForm, name_of};
use crate::grade::case::Case;
use crate::grade::{Output, Termination};
use crate::run::Language;
use crate::source::Source;
use crate::syntax::Term;

/// How much of each stream is read.
const READ_BYTES: usize = 256 << 10;

#[derive(Clone)]
pub struct OutputStyle {
    pub(super) language: Language,
    /// The lines that it prints whatever the program: banners, menus and prompts.
    pub(super) noise: FxHashSet<String>,
    pub(super) stderr_noise: FxHashSet<String>,
    /// How a run ends when all goes well. A REPL may fail at the end of its input, or never end.
    pub ending: Termination,
    /// If it prints the program before its answer, what stands before that on its line.
    pub(super) echo: Option<String>,
    /// It prints more about each program than its answer, such as a tree or the steps.
    pub is_chatty: bool,
    pub(super) is_chatty_on_stderr: bool,
    pub(super) layout: AnswerLayout,
    pub(super) trace: Option<TraceLayout>,
    /// It prints nothing for an empty state.
    pub(super) is_empty_blank: bool,
    /// The lines that it prints for an empty state.
    pub(super) empty_lines: Vec<String>,
    /// The words that it has printed when all went well.
    pub(super) vocabulary: FxHashSet<String>,
    /// The kinds of value that it prints in a way that can't be read, and that are not compared.
    pub unread: Vec<PrintedKind>,
    /// The first word of each error that it has given.
    pub(super) error_starts: Vec<String>,
    /// The words that its syntax errors have, and its other errors lack.
    pub(super) refusal_words: Vec<String>,
    /// Which of the lessons it reads as the right answer.
    pub understood: Vec<usize>,
}

#[derive(Clone)]
pub enum AnswerLayout {
    State(StateLayout),
    Data(DataLayout),
    Typed(TypedLayout),
    /// Only a definition file knows its values, so they are compared token for token.
    Tokens,
}

/// An answer, and where it was found.
pub struct Sighting {
    pub content: Content,
    pub range: Range<usize>,
    /// The host left out a part of it.
    pub is_cut: bool,
}

impl OutputStyle {
    /// paso's own style.
    pub fn new(language: &Language) -> OutputStyle {
        OutputStyle {
            language: language.clone(),
            noise: FxHashSet::default(),
            stderr_noise: FxHashSet::default(),
            ending: Termination::Exit(0),
            echo: None,
            is_chatty: false,
            is_chatty_on_stderr: false,
            layout: match form(language) {
                Some(AnswerForm::State) => AnswerLayout::State(StateLayout::default()),
                Some(AnswerForm::Data) => AnswerLayout::Data(DataLayout::default()),
                Some(AnswerForm::Typed { .. }) => AnswerLayout::Typed(TypedLayout::default()),
                None => AnswerLayout::Tokens,
            },
            trace: None,
            is_empty_blank: true,
            empty_lines: Vec::new(),
            vocabulary: FxHashSet::default(),
            unread: Vec::new(),
            error_starts: Vec::new(),
            refusal_words: Vec::new(),
            understood: Vec::new(),
        }
    }

    pub fn has_trace(&self) -> bool {
        self.trace.is_some()
    }

    /// What stands before each answer, if it also stands alone, waiting for the next program.
    pub fn prompt(&self, output: &Output) -> Option<String> {
        let text = stream(&output.stdout, output.ending);
        let lines: Vec<&str> =
            text.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
        let answered = lines.iter().rposition(|line| !self.noise.contains(*line))?;
        let leads = |prompt: &&&str| {
            lines[..=answered].iter().any(|line| line.starts_with(**prompt) && line != *prompt)
        };
        lines[answered + 1..].iter().rfind(leads).map(|prompt| prompt.to_string())
    }

    /// Standard output, with a blank line in place of each that says nothing of the program.
    pub(super) fn body(&self, input: &Source, output: &Output) -> String {
        without(&self.unechoed(input, output), &self.noise)
    }

    pub(super) fn unechoed(&self, input: &Source, output: &Output) -> String {
        let text = stream(&output.stdout, output.ending);
        match echo(&text, input) {
            Some((lead, program)) if self.echo.as_deref() == Some(lead) => {
                text.replacen(program, "", 1)
            }
            _ => text,
        }
    }

    /// Standard error, from its first line that is about the program to its last.
    pub(super) fn told(&self, output: &Output) -> String {
        let text = stream(&output.stderr, output.ending);
        let lines: Vec<&str> = text.lines().collect();
        let is_new =
            |line: &&str| !line.trim().is_empty() && !self.stderr_noise.contains(line.trim());
        let (Some(first), Some(last)) =
            (lines.iter().position(is_new), lines.iter().rposition(is_new))
        else {
            return String::new();
        };
        // A traceback shares its first lines with the one that ends each run of a REPL.
        let heading = lines[..=first].iter().rposition(|line| !line.starts_with(' '));
        lines[heading.unwrap_or(first)..=last].join("\n")
    }

    pub(super) fn sight(&self, body: &str, case: &Case) -> Option<Sighting> {
        match (&self.layout, form(&self.language)) {
            (AnswerLayout::State(layout), _) => layout.read(body, &names(case)),
            (AnswerLayout::Data(layout), _) => layout.read(body, case.terms().count().max(1)),
            (AnswerLayout::Typed(layout), Some(AnswerForm::Typed { term, ty })) => {
                layout.read(body, TypedReaders { grammar: self.language.grammar(), term, ty })
            }
            _ => None,
        }
    }

    /// Whether what was read is what paso gives, as far as this interpreter's printing can show.
    pub(super) fn is_same(&self, found: &Content, wanted: &Content) -> bool {
        let is_unread = |kind| self.unread.contains(&kind);
        match (found, wanted, &self.layout) {
            (Content::Data(found), Content::Data(wanted), AnswerLayout::Data(layout)) => {
                let is_same = |(found, wanted): (_, &super::content::Datum)| {
                    wanted.kinds.contains(&PrintedKind::Function) || layout.is_same(found, wanted)
                };
                found.len() == wanted.len() && found.iter().zip(wanted).all(is_same)
            }
            (
                Content::Typed { term, ty, .. },
                Content::Typed { term: wanted_term, ty: wanted_type, is_function },
                AnswerLayout::Typed(layout),
            ) => {
                (term == wanted_term || (*is_function && is_unread(PrintedKind::Function)))
                    && (ty == wanted_type || !layout.has_type() || is_unread(PrintedKind::Type))
            }
            _ => found == wanted,
        }
    }

    /// Whether a text has a word that no right answer had.
    pub(super) fn is_new(&self, text: &str, case: &Case) -> bool {
        // A state has the program's variables, and a record its fields.
        let names = names(case);
        words(text)
            .any(|word| !self.vocabulary.contains(word) && !names.contains(word) && !is_truth(word))
    }
}

/// What stands before the first copy of a program on its line, and that program.
pub fn echo<'a>(text: &'a str, input: &'a Source) -> Option<(&'a str, &'a str)> {
    let program = input.text().trim();
    Some((text.split_once(program)?.0.rsplit('\n').next()?, program))
}

fn is_truth(word: &str) -> bool {
    ["t", "f", "true", "false"].iter().any(|truth| truth.eq_ignore_ascii_case(word))
}

pub fn names(case: &Case) -> ProgramNames<'_> {
    let mut names: ProgramNames = case.terms().flat_map(Term::walk).map(name_of).collect();
    if case.program.is_none() {
        names.extend(words(case.source.text()));
    }
    names
}

/// The part of a stream that is read: its end, or the start of one that has no end.
pub fn stream(text: &str, ending: Termination) -> String {
    if ending == Termination::Flood {
        let start = &text[..text.floor_char_boundary(READ_BYTES / 8)];
        return plain(start.rsplit_once('\n').map_or(start, |(lines, _)| lines));
    }
    plain(&text[text.ceil_char_boundary(text.len().saturating_sub(READ_BYTES))..])
}

fn without(text: &str, noise: &FxHashSet<String>) -> String {
    let lines: Vec<&str> =
        text.lines().map(|line| if noise.contains(line.trim()) { "" } else { line }).collect();
    lines.join("\n").trim_end().to_string()
}
