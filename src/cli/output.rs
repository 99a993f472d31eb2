//! The flags that say how a document is written, and what a verb does with all that is left to report.

use clap::{Args, ValueEnum};

use super::help;
use super::input::StateFlags;
use crate::render::{Format, RenderOptions, Start};
use crate::run::Language;
use crate::source::{Code, Diagnostic, Severity, Source};
use crate::terminal::console::{Console, ExitStatus, VerbError, VerbResult};

/// A tree in braces is of use only whole. One with more nodes is longer than `paso check` reads.
const NODES_IN_BRACES: &str = "500000";

// `--format` and its like, for any verb that writes a document.
#[derive(Args)]
pub struct OutputFlags {
    #[arg(long, value_name = "FORMAT", help = help(msg!("render-flag-format")))]
    pub format: Option<FormatName>,
    #[arg(long, value_name = "COLUMNS", help = help(msg!("render-flag-width")))]
    width: Option<usize>,
    #[arg(long, help = help(msg!("render-flag-ascii")))]
    ascii: bool,
    #[arg(long, help = help(msg!("render-flag-standalone")))]
    standalone: bool,
}

// How much of a run or a tree is shown.
#[derive(Args)]
pub struct ExtentFlags {
    #[arg(long, help = help(msg!("render-flag-full")))]
    full: bool,
    #[arg(long, value_name = "N", default_value_t = RenderOptions::default().max_steps)]
    #[arg(default_value_if("format", "braces", NODES_IN_BRACES))]
    #[arg(help = help(msg!("render-flag-max-steps")))]
    max_steps: usize,
}

// `--set` and `--state`.
#[derive(Args)]
pub struct StartFlags {
    #[command(flatten)]
    set: StateFlags,
    #[arg(long, value_name = "TEXT", help = help(msg!("render-flag-state")))]
    state: Option<String>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum FormatName {
    Text,
    Latex,
    Typst,
    Html,
    Json,
    /// Only `step` offers it.
    #[value(skip)]
    Dot,
    /// Only `check --class` offers these two.
    #[value(skip)]
    Csv,
    #[value(skip)]
    Junit,
    Outline,
    Braces,
}

impl OutputFlags {
    pub fn options(&self, console: &Console) -> RenderOptions {
        let format = match self.format {
            None | Some(FormatName::Text | FormatName::Csv | FormatName::Junit) => Format::Text,
            Some(FormatName::Latex) => Format::Latex,
            Some(FormatName::Typst) => Format::Typst,
            Some(FormatName::Html) => Format::Html,
            Some(FormatName::Json) => Format::Json,
            Some(FormatName::Dot) => Format::Dot,
            Some(FormatName::Outline) => Format::Outline,
            Some(FormatName::Braces) => Format::Braces,
        };
        RenderOptions {
            format,
            width: self.width.or_else(|| (format == Format::Text).then(|| console.width())),
            ascii: self.ascii,
            colour: console.colour(),
            standalone: self.standalone,
            locale: console.locale(),
            ..RenderOptions::default()
        }
    }

    /// The options of a verb that writes no derivations.
    pub fn options_but_outline(&self, console: &Console) -> Result<RenderOptions, Diagnostic> {
        match self.format {
            Some(FormatName::Outline) => {
                Err(Diagnostic::error(Code::USAGE, msg!("render-no-outline"))
                    .hint(msg!("render-no-outline-hint")))
            }
            Some(FormatName::Braces) => {
                Err(Diagnostic::error(Code::USAGE, msg!("render-no-braces")))
            }
            _ => Ok(self.options(console)),
        }
    }
}

impl ExtentFlags {
    pub fn apply(&self, options: RenderOptions) -> RenderOptions {
        RenderOptions { full: self.full, max_steps: self.max_steps, ..options }
    }
}

impl StartFlags {
    pub fn of(&self, language: &Language) -> Result<Start, Diagnostic> {
        let state = self.state.as_ref().map(|text| Source::new("--state", text));
        Ok(Start { state, set: self.set.of(language)?.to_vec() })
    }
}

/// The value of a flag that names a step.
pub fn step_number(text: &str) -> Result<u64, String> {
    text.parse().ok().filter(|&number| number > 0).ok_or_else(|| help(msg!("render-count-hint")))
}

/// Reports errors and warnings, and ends with the status of the gravest error.
pub fn conclude(said: &[Diagnostic], console: &Console) -> VerbResult {
    said.iter().for_each(|diagnostic| console.report(diagnostic));
    let errors = said.iter().filter(|diagnostic| diagnostic.severity == Severity::Error);
    errors.map(ExitStatus::of).max().map_or(Ok(()), |status| Err(VerbError::Reported(status)))
}
