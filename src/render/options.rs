//! How a document is to be written.

use super::line::Measure;
use crate::source::Locale;

/// No page is taken to be narrower than this.
const NARROWEST: usize = 20;
const WIDEST: usize = 2000;
const SEARCHED_BEYOND: usize = 50_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Text,
    Latex,
    Typst,
    Html,
    Json,
    /// For Graphviz. Only graphs have it, and all else is then text.
    Dot,
    /// The file that `paso check` reads. Only derivations have it, and all else is then text.
    Outline,
    /// `JUDGEMENT by RULE { … }`, which `paso check` reads too. Only derivations have it.
    Braces,
}

#[derive(Clone, Debug)]
pub struct RenderOptions {
    pub format: Format,
    /// The columns to fit, if not those that are usual for the format.
    pub width: Option<usize>,
    pub ascii: bool,
    /// Text may hold a terminal's colours.
    pub colour: bool,
    /// LaTeX and Typst are whole documents, and not fragments.
    pub standalone: bool,
    /// Only terms of many lines are abbreviated, and no run of a rule is folded.
    pub full: bool,
    /// Every derivation is shown, and not only the first.
    pub all: bool,
    /// Of a graph, only the summary is shown.
    pub summary: bool,
    pub locale: Locale,
    /// How many steps or nodes are shown, or 0 for all.
    pub max_steps: usize,
    /// What an outline's first line calls the language, if not its id or the name of its file.
    pub language_name: Option<String>,
}

impl Default for RenderOptions {
    fn default() -> RenderOptions {
        RenderOptions {
            format: Format::Text,
            width: None,
            ascii: false,
            colour: false,
            standalone: false,
            full: false,
            all: false,
            summary: false,
            locale: Locale::English,
            max_steps: 1000,
            language_name: None,
        }
    }
}

impl RenderOptions {
    fn is_paper(&self) -> bool {
        matches!(self.format, Format::Latex | Format::Typst)
    }

    pub(super) fn columns(&self) -> usize {
        let usual = match self.format {
            Format::Latex | Format::Typst if !self.standalone => 80,
            Format::Html => 130,
            _ => 100,
        };
        self.width.unwrap_or(usual).clamp(NARROWEST, if self.is_paper() { 300 } else { WIDEST })
    }

    pub(super) fn measure(&self) -> Measure {
        if self.is_paper() { Measure::Paper } else { Measure::Screen }
    }

    /// How wide a line may be before it is abbreviated, where `usual` would be without [`RenderOptions::full`].
    pub(super) fn room(&self, usual: usize) -> usize {
        match self.full {
            true if self.is_paper() => 8 * self.columns(),
            true => 100_000,
            false => usual,
        }
    }

    pub(super) fn most_shown(&self) -> usize {
        if self.max_steps == 0 { usize::MAX } else { self.max_steps }
    }

    /// How many nodes to search. It is more than are shown, since a result is known only once its premises are.
    pub(super) fn most_searched(&self) -> usize {
        self.most_shown().saturating_add(SEARCHED_BEYOND)
    }

    /// One of two spellings.
    pub(super) fn spell<'a>(&self, unicode: &'a str, ascii: &'a str) -> &'a str {
        if self.ascii { ascii } else { unicode }
    }
}
