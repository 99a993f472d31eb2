//! `paso check`

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum, ValueHint};

use super::check_report::{MAX_REPORTED, write_class, write_marks};
use super::input::Input;
use super::limits::LimitFlags;
use super::output::{ExtentFlags, FormatName, OutputFlags, conclude};
use super::{check_class, help};
use crate::check::{Mark, Marking, language_line, report};
use crate::render::{Proof, write_derivations};
use crate::run::Language;
use crate::source::{Budget, Code, Diagnostic, Message, Source};
use crate::terminal::console::{Console, ExitStatus, VerbError, VerbResult};
use crate::terminal::files::{self};

#[derive(Args)]
#[command(mut_arg("format", |flag| flag.value_parser(formats())))]
pub struct CheckArgs {
    #[command(flatten)]
    input: Input,
    #[arg(long, value_name = "JUDGEMENT", allow_hyphen_values = true, help = help(msg!("check-against-help")))]
    against: Option<String>,
    #[arg(long, help = help(msg!("check-hints-help")))]
    hints: bool,
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, conflicts_with_all = ["file", "text"])]
    #[arg(help = help(msg!("check-class-help")))]
    class: Option<PathBuf>,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    extent: ExtentFlags,
    #[command(flatten)]
    pub(super) limits: LimitFlags,
}

/// One file of any kind, marked.
pub struct MarkedFile {
    pub language: Language,
    pub marking: Marking,
    /// What was found where, if it is a report.
    summary: Vec<Message>,
    pub included: Vec<PathBuf>,
}

/// The formats of every document, and those that only a class's marks have.
fn formats() -> impl TypedValueParser<Value = FormatName> {
    let shared = FormatName::value_variants().iter().filter_map(ValueEnum::to_possible_value);
    let own = [PossibleValue::new("csv"), PossibleValue::new("junit").alias("xml")];
    PossibleValuesParser::new(shared.chain(own)).map(|name| match name.as_str() {
        "csv" => FormatName::Csv,
        other => FormatName::from_str(other, false).unwrap_or(FormatName::Junit),
    })
}

impl CheckArgs {
    pub fn execute(self, console: &Console) -> VerbResult {
        match (&self.class, self.output.format) {
            (None, Some(FormatName::Csv | FormatName::Junit)) => {
                Err(Diagnostic::error(Code::USAGE, msg!("check-class-needed")).into())
            }
            (None, _) => self.check_file(console),
            (Some(folder), _) => self.check_class(folder, console),
        }
    }

    fn check_file(&self, console: &Console) -> VerbResult {
        let source = self.input.source().map_err(crate::check::what_to_hand_in)?;
        let watch = self.limits.watch(console);
        let MarkedFile { language, marking, summary, .. } = self.mark(&source, &watch.budget)?;
        summary.iter().for_each(|it| console.tell(&(console.say(it) + "\n")));
        for diagnostic in marking.diagnostics.iter().take(MAX_REPORTED) {
            console.report(diagnostic);
            console.tell("\n");
        }
        if let Some(more @ 1..) = marking.diagnostics.len().checked_sub(MAX_REPORTED) {
            console.tell(&(console.say(&msg!("check-more", count = more)) + "\n"));
        }

        if let Some(format) = self.output.format {
            let proofs: Vec<Proof> = marking.roots.iter().cloned().map(Proof::from).collect();
            let options = self.extent.apply(self.output.options(console));
            let write = |out: &mut dyn Write| {
                write_derivations(out, &language, &source, &proofs, &options, &watch.budget)
            };
            let said = if format == FormatName::Json {
                let mut trees = Vec::new();
                let said = write(&mut trees)?;
                write_marks(&mut console.out(), &trees, &source, &marking, console.locale())?;
                said
            } else {
                write(&mut console.out())?
            };
            conclude(&said, console)?;
        } else if marking.is_right() {
            let verdict = msg!("check-right", lines = marking.lines.len());
            writeln!(console.out(), "{}", console.say(&verdict))?;
        }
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

    fn check_class(&self, folder: &Path, console: &Console) -> VerbResult {
        use FormatName::{Csv, Json, Junit, Text};
        if !matches!(self.output.format, None | Some(Text | Csv | Json | Junit)) {
            return Err(Diagnostic::error(Code::USAGE, msg!("check-class-formats")).into());
        }
        // A slip of the teacher's is one error, and not one in every row.
        if let Some(name) = &self.input.lang {
            let language = files::language(name, "")?;
            let semantics = language.definition().semantics()?;
            // A name such as `lis` leaves the dialect to each file.
            if let Some(against) =
                self.against().filter(|_| language.id() == name || files::is_definition(name))
            {
                semantics.read_question(&against, &self.limits.watch(console).budget)?;
            }
        }

        let class = check_class::mark_all(self, folder, console)?;
        write_class(&mut console.out(), &class, self.output.format, console.locale())?;
        match class.iter().all(|homework| homework.errors.is_empty()) {
            true => Ok(()),
            false => Err(VerbError::Reported(ExitStatus::Wrong)),
        }
    }

    fn against(&self) -> Option<Source> {
        self.against.as_ref().map(|text| Source::new("--against", text))
    }

    /// Marks a report, an outline or a derivation in braces.
    pub(super) fn mark(&self, source: &Source, budget: &Budget) -> Result<MarkedFile, Diagnostic> {
        let against = self.against();
        let named = match self.language(source) {
            Err(error) if self.input.lang.is_some() => return Err(error),
            named => named,
        };
        let mut included = Vec::new();
        let mut read = |path: &Path| {
            included.push(path.to_path_buf());
            files::read_beside(Path::new(source.name()), path)
        };

        let (language, mut marking, summary) =
            match report(source, named.as_ref().ok(), against.as_ref(), &mut read, budget)? {
                Some(report) => (report.language, report.marking, report.summary),
                None => {
                    let language = named?;
                    let semantics = language.definition().semantics()?;
                    let marking = semantics.check(source, against.as_ref(), budget)?;
                    (language, marking, Vec::new())
                }
            };
        if self.hints {
            marking.keep_answers_back();
        }
        Ok(MarkedFile { language, marking, summary, included })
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
        // A student who brings their own rules can prove anything.
        if self.class.is_some() && files::is_definition(name) {
            let error = Diagnostic::error(Code::USAGE, msg!("check-class-own-rules"));
            return Err(error.at(span).within(source));
        }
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
