//! `paso grade`

mod class;
mod process;
mod process_group;
mod submission;

use std::fs::OpenOptions;
use std::io::Write;
use std::num::NonZeroUsize;
use std::path::{self, Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::Duration;

use clap::{Args, ValueEnum, ValueHint};

use self::submission::{SUBMISSION, Submission};
use super::generate::{Programs, unwritable};
use super::{help, limits};
use crate::grade::{Exam, Marks, Report, ReportFormat, Rubric, Status};
use crate::source::{Code, Diagnostic, Limits, Severity};
use crate::terminal::console::{self, Console, VerbError, VerbResult};
use crate::terminal::files;

/// The most generated programs in one exam, all of which are held in memory.
const MAX_COUNT: u64 = 100_000;

#[derive(Args)]
pub struct GradeArgs {
    #[command(flatten)]
    generated: Programs,
    #[arg(long, value_name = "COUNT", default_value = "200", value_parser = count, help = help(msg!("grade-count")))]
    count: u64,
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, help = help(msg!("grade-programs")))]
    programs: Option<PathBuf>,
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, help = help(msg!("grade-class")))]
    class: Option<PathBuf>,
    #[arg(short, long, value_name = "COUNT", help = help(msg!("grade-jobs")))]
    jobs: Option<NonZeroUsize>,
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = limits::seconds, help = help(msg!("grade-timeout")))]
    timeout: Duration,
    #[arg(long, value_name = "SECONDS", default_value = "20", value_parser = limits::seconds)]
    #[arg(help = help(msg!("grade-shrink-time")))]
    shrink_time: Duration,
    #[arg(long, value_name = "FORMAT", help = help(msg!("grade-format")))]
    format: Option<ReportFormatName>,
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help = help(msg!("grade-out")))]
    out: Option<PathBuf>,
    #[arg(value_name = "COMMAND", last = true, help = help(msg!("grade-command")))]
    command: Vec<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum ReportFormatName {
    #[value(alias = "table")]
    Text,
    Csv,
    Json,
    #[value(alias = "xml")]
    Junit,
}

fn count(text: &str) -> Result<u64, String> {
    text.parse()
        .ok()
        .filter(|&count| count <= MAX_COUNT)
        .ok_or_else(|| help(msg!("grade-count-hint", most = MAX_COUNT)))
}

impl GradeArgs {
    pub fn execute(self, console: &Console) -> VerbResult {
        if self.command.is_empty() {
            return Err(usage(msg!("grade-no-command")).hint(msg!("grade-no-command-hint")).into());
        }
        let limits = Limits {
            timeout: Some(self.timeout),
            interrupt: crate::terminal::watch::ctrl_c(),
            ..Limits::default()
        };
        let submissions = self.submissions()?;
        let exam = self.exam(&limits, console)?;
        if let Some(out) = &self.out {
            // A path that can't be written is better found now than after the work.
            OpenOptions::new()
                .append(true)
                .create(true)
                .open(out)
                .map_err(|error| unwritable(out, &error))?;
        }
        let (report, saved) = self.grade_all(&exam, &submissions, &limits, console);
        if let [Marks { status: Status::Unusable(error), .. }] = &report.submissions[..]
            && self.class.is_none()
            && (error.code == Code::USAGE || self.shown_format() == ReportFormat::Text)
        {
            return Err(error.clone().into());
        }
        write!(console.out(), "{}", report.render(self.shown_format(), console.locale()))?;
        saved?;
        let has =
            |test: fn(&Status) -> bool| report.submissions.iter().any(|marks| test(&marks.status));
        if has(|status| matches!(status, Status::Interrupted)) {
            Err(VerbError::Reported(console::ExitStatus::Interrupted))
        } else if has(|status| !matches!(status, Status::Agrees)) {
            Err(VerbError::Reported(console::ExitStatus::Wrong))
        } else {
            Ok(())
        }
    }

    /// The format that was asked for, or else the one that the extension of `--out` means.
    fn format(&self) -> ReportFormat {
        let by_extension =
            || ReportFormatName::from_str(self.out.as_ref()?.extension()?.to_str()?, true).ok();
        match self.format.or_else(by_extension) {
            None | Some(ReportFormatName::Text) => ReportFormat::Text,
            Some(ReportFormatName::Csv) => ReportFormat::Csv,
            Some(ReportFormatName::Json) => ReportFormat::Json,
            Some(ReportFormatName::Junit) => ReportFormat::Junit,
        }
    }

    /// The format of standard output.
    fn shown_format(&self) -> ReportFormat {
        if self.out.is_some() { ReportFormat::Text } else { self.format() }
    }

    /// Each submission's name and, in a class, its path. Loose files count only if the command can name them.
    fn submissions(&self) -> Result<Vec<(String, Option<PathBuf>)>, Diagnostic> {
        let is_named = self.command.iter().any(|word| word.contains(SUBMISSION));
        let Some(folder) = &self.class else {
            return if is_named {
                Err(usage(msg!("grade-no-class")))
            } else {
                Ok(vec![(self.command.join(" "), None)])
            };
        };
        let absolute = |path: &Path| path::absolute(path).unwrap_or_else(|_| path.to_path_buf());
        let own = [&self.out, &self.programs].map(|path| path.as_deref().map(absolute));
        let mut paths: Vec<PathBuf> =
            class::entries(folder)?.iter().map(|path| absolute(path)).collect();
        paths.retain(|path| !own.iter().flatten().any(|own| own == path));
        if !is_named || paths.iter().any(|path| path.is_dir()) {
            paths.retain(|path| path.is_dir());
        }
        if paths.is_empty() {
            return Err(usage(msg!("grade-empty-class", folder = &*folder.to_string_lossy()))
                .hint(msg!("grade-empty-class-hint")));
        }
        Ok(paths.into_iter().map(|path| (class::name(&path), Some(path))).collect())
    }

    fn exam(&self, limits: &Limits, console: &Console) -> Result<Exam, Diagnostic> {
        let language = self.generated.language()?;
        let mut exam =
            Exam::new(&language, &self.generated.settings(), Rubric::default(), self.shrink_time)?;
        if self.count == 0 {
            exam.drop_questions();
        }
        if let Some(folder) = &self.programs {
            add_folder(&mut exam, folder, limits, console)?;
        }
        let bar = class::progress_bar(self.count as usize, console.say(&msg!("grade-generating")));
        let generated = bar.wrap_iter(1..=self.count).try_for_each(|number| {
            limits.start().check().and_then(|()| exam.add_generated(self.generated.seed, number))
        });
        bar.finish_and_clear();
        generated?;
        exam.gaps().iter().filter(|_| self.count > 0).for_each(|warning| console.report(warning));
        if exam.size() == 0 { Err(usage(msg!("grade-no-programs"))) } else { Ok(exam) }
    }

    /// The report, and whether its last state reached `--out`.
    fn grade_all(
        &self,
        exam: &Exam,
        submissions: &[(String, Option<PathBuf>)],
        limits: &Limits,
        console: &Console,
    ) -> (Report, Result<(), Diagnostic>) {
        let programs = exam.size();
        let mut report = Report {
            language: exam.language().id().to_string(),
            seed: self.generated.seed,
            is_class: self.class.is_some(),
            submissions: submissions.iter().map(|(name, _)| exam.blank_marks(name)).collect(),
        };
        let bar =
            class::progress_bar(programs * submissions.len(), console.say(&msg!("grade-grading")));
        let jobs =
            self.jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
        let grade = |at: usize| {
            let (name, path) = &submissions[at];
            let interrupt = &limits.interrupt;
            let submission = Submission {
                words: &self.command,
                path: path.as_deref(),
                input: None,
                timeout: self.timeout,
                interrupt,
            };
            let run = AtomicUsize::new(0);
            let step = || {
                run.fetch_add(1, Ordering::Relaxed);
                bar.inc(1);
            };
            let marks = exam.grade(name, &submission, (jobs / submissions.len()).max(1), &step);
            bar.inc(programs.saturating_sub(run.into_inner()) as u64);
            marks
        };
        let mut saved = Ok(());
        class::in_parallel(submissions.len(), jobs, grade, |at, marks| {
            report.submissions[at] = marks;
            if let Some(out) = &self.out {
                let text = report.render(self.format(), console.locale());
                saved = class::save(out, &text).map_err(|error| unwritable(out, &error));
            }
        });
        bar.finish_and_clear();
        (report, saved)
    }
}

/// Adds the files that have one of the language's extensions, or all if it has none.
fn add_folder(
    exam: &mut Exam,
    folder: &Path,
    limits: &Limits,
    console: &Console,
) -> Result<(), Diagnostic> {
    let extensions = exam.language().extensions();
    let is_program = |path: &PathBuf| {
        let own = path.extension().unwrap_or_default();
        path.is_file()
            && own != "paso"
            && (extensions.is_empty()
                || extensions.iter().any(|known| own.eq_ignore_ascii_case(known)))
    };
    let paths: Vec<PathBuf> = class::entries(folder)?.into_iter().filter(is_program).collect();
    if paths.is_empty() {
        return Err(usage(msg!(
            "grade-empty-folder",
            folder = &*folder.to_string_lossy(),
            id = exam.language().id()
        )));
    }
    for path in paths {
        match add_file(exam, &path, limits, console) {
            Err(mut error) if error.code == Code::LIMIT => {
                error.severity = Severity::Warning;
                console
                    .report(&error.note(msg!("grade-left-out", name = &*path.to_string_lossy())));
            }
            added => added?,
        }
    }
    Ok(())
}

fn add_file(
    exam: &mut Exam,
    path: &Path,
    limits: &Limits,
    console: &Console,
) -> Result<(), Diagnostic> {
    let source = files::read_file(path)?;
    // It may be a test of the student's parser, but it is as likely a slip or another dialect.
    if let Some(mut error) =
        exam.language().parse(&source).err().filter(|error| error.code != Code::LIMIT)
    {
        error.severity = Severity::Warning;
        console.report(&error.note(msg!("grade-must-be-refused")));
    }
    exam.add_file(source, limits)
}

fn usage(message: crate::source::Message) -> Diagnostic {
    Diagnostic::error(Code::USAGE, message)
}
