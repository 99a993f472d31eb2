//! `paso check`

use std::io::Write;
use std::path::Path;

use clap::Args;

use super::help;
use super::input::Input;
use super::limits::LimitFlags;
use super::output::{ExtentFlags, OutputFlags, conclude};
use crate::check::{Mark, Marking, language_line, report};
use crate::render::{Proof, write_derivations};
use crate::run::Language;
use crate::source::{Code, Diagnostic, Message, Source};
use crate::terminal::console::{Console, ExitStatus, VerbError, VerbResult};
use crate::terminal::files::{self};

/// Finding a diagnostic's line takes a pass over the file, so a file of nothing but errors gets this many.
const MAX_REPORTED: usize = 500;

#[derive(Args)]
pub struct CheckArgs {
    #[command(flatten)]
    input: Input,
    #[arg(long, value_name = "JUDGEMENT", allow_hyphen_values = true, help = help(msg!("check-against-help")))]
    against: Option<String>,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    extent: ExtentFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

impl CheckArgs {
    pub fn execute(self, console: &Console) -> VerbResult {
        let source = self.input.source().map_err(crate::check::what_to_hand_in)?;
        let against = self.against.as_ref().map(|text| Source::new("--against", text));
        let watch = self.limits.watch(console);
        let named = match self.language(&source) {
            Err(error) if self.input.lang.is_some() => return Err(error.into()),
            named => named,
        };
        let mut read = |path: &Path| files::read_beside(Path::new(source.name()), path);
        let (language, marking) =
            match report(&source, named.as_ref().ok(), against.as_ref(), &mut read, &watch.budget)?
            {
                Some(report) => {
                    report.summary.iter().for_each(|it| console.tell(&(console.say(it) + "\n")));
                    (report.language, report.marking)
                }
                None => {
                    let language = named?;
                    let semantics = language.definition().semantics()?;
                    let marking = semantics.check(&source, against.as_ref(), &watch.budget)?;
                    (language, marking)
                }
            };
        for diagnostic in marking.diagnostics.iter().take(MAX_REPORTED) {
            console.report(diagnostic);
            console.tell("\n");
        }
        if let Some(more @ 1..) = marking.diagnostics.len().checked_sub(MAX_REPORTED) {
            console.tell(&(console.say(&msg!("check-more", count = more)) + "\n"));
        }
        let mut said = Vec::new();
        if self.output.format.is_some() {
            let proofs: Vec<Proof> = marking.roots.iter().cloned().map(Proof::from).collect();
            let options = self.extent.apply(self.output.options(console));
            said = write_derivations(
                &mut console.out(),
                &language,
                &source,
                &proofs,
                &options,
                &watch.budget,
            )?;
        } else if marking.is_right() {
            writeln!(
                console.out(),
                "{}",
                console.say(&msg!("check-right", lines = marking.lines.len()))
            )?;
        }
        conclude(&said, console)?;
        if marking.is_right() {
            return Ok(());
        }
        console.tell(&(console.say(&tally(&marking)) + "\n"));
        let mut errors = marking.errors();
        let status = match errors.find(|error| error.code != Code::LIMIT) {
            Some(error) => ExitStatus::of(error),
            None => ExitStatus::Limit,
        };
        Err(VerbError::Reported(status))
    }

    /// The language that `--lang` names, or else the file. A definition is looked for beside the file first.
    fn language(&self, source: &Source) -> Result<Language, Diagnostic> {
        if let Some(name) = &self.input.lang {
            return files::language(name, source.text());
        }
        if source.text().trim().is_empty() {
            return Err(Diagnostic::error(Code::SYNTAX, msg!("check-empty", name = source.name()))
                .hint(msg!("check-empty-hint")));
        }
        let (name, span) = language_line(source).ok_or_else(|| {
            Diagnostic::error(Code::USAGE, msg!("check-no-language", name = source.name()))
                .hint(msg!("check-no-language-hint"))
        })?;
        let beside = self
            .input
            .file
            .as_deref()
            .and_then(Path::parent)
            .map(|folder| folder.join(name))
            .filter(|path| path.is_file());
        let found = files::language(
            beside.as_deref().and_then(Path::to_str).unwrap_or(name),
            source.text(),
        );
        found.map_err(
            |error| if error.source.is_none() { error.at(span).within(source) } else { error },
        )
    }
}

fn tally(marking: &Marking) -> Message {
    let count = |mark| marking.lines.iter().filter(|(_, its)| *its == mark).count();
    let right = count(Mark::Right);
    let wrong = count(Mark::Wrong);
    let unfinished = count(Mark::Unfinished);
    msg!("check-tally", right = right, wrong = wrong, unfinished = unfinished)
}
