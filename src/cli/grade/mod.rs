//! `paso grade`

mod assignment_file;
mod class;
mod documents;
mod folder;
mod process;
mod process_group;
mod programs;
mod submission;

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::{self, Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::Duration;

use clap::{Args, ValueHint};

use self::assignment_file::{AssignmentFile, SubmissionRecipe};
use self::documents::{GradeOutputs, ReportFormatName};
use self::submission::{SUBMISSION, Submission};
use super::generate::Programs;
use super::{help, limits};
use crate::grade::{Exam, Marks, Report, ReportFormat, Status};
use crate::source::{Code, Diagnostic, Interrupt, Limits, Message};
use crate::terminal::console::{self, Console, VerbError, VerbResult};

/// The most generated programs in one exam, all of which are held in memory.
const MAX_COUNT: u64 = 100_000;
const USUAL_COUNT: u64 = 200;
const USUAL_TIMEOUT: Duration = Duration::from_secs(5);

#[derive(Args)]
#[command(mut_arg("lang", |lang| {
    lang.required(false).required_unless_present("assignment").default_value("").hide_default_value(true)
}))]
pub struct GradeArgs {
    #[command(flatten)]
    generated: Programs,
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help = help(msg!("grade-assignment")))]
    assignment: Option<PathBuf>,
    #[arg(long, value_name = "COUNT", value_parser = count, help = help(msg!("grade-count")))]
    count: Option<u64>,
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, help = help(msg!("grade-programs")))]
    programs: Option<PathBuf>,
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, help = help(msg!("grade-class")))]
    class: Option<PathBuf>,
    #[arg(short, long, value_name = "COUNT", help = help(msg!("grade-jobs")))]
    jobs: Option<NonZeroUsize>,
    #[arg(long, value_name = "SECONDS", value_parser = limits::seconds, help = help(msg!("grade-timeout")))]
    timeout: Option<Duration>,
    #[arg(long, value_name = "SECONDS", default_value = "20", value_parser = limits::seconds)]
    #[arg(help = help(msg!("grade-shrink-time")))]
    shrink_time: Duration,
    #[arg(long, value_name = "FORMAT", help = help(msg!("grade-format")))]
    format: Option<ReportFormatName>,
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help = help(msg!("grade-out")))]
    out: Vec<PathBuf>,
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, help = help(msg!("grade-feedback")))]
    feedback: Option<PathBuf>,
    #[arg(value_name = "COMMAND", last = true, help = help(msg!("grade-command")))]
    command: Vec<String>,
}

/// A submission that is to be graded.
struct Entrant {
    name: String,
    /// The absolute path of its folder or file. A lone command has none.
    path: Option<PathBuf>,
    recipe: SubmissionRecipe,
}

fn count(text: &str) -> Result<u64, String> {
    text.parse()
        .ok()
        .filter(|&count| count <= MAX_COUNT)
        .ok_or_else(|| help(msg!("grade-count-hint", most = MAX_COUNT)))
}

impl GradeArgs {
    pub fn execute(mut self, console: &Console) -> VerbResult {
        let assignment = self.take_in_assignment()?;
        let limits = Limits {
            timeout: assignment.recipe.timeout,
            interrupt: crate::terminal::watch::ctrl_c(),
            ..Limits::default()
        };
        let entrants = self.entrants(&assignment, console)?;
        let exam = self.exam(&assignment, &limits, console)?;
        self.files().prepare(self.class.is_some())?;

        let (report, saved) = self.grade_all(&exam, &entrants, &limits.interrupt, console);
        let shown = self.format.filter(|_| self.out.is_empty()).and_then(ReportFormatName::as_text);
        let shown = shown.unwrap_or(ReportFormat::Text);
        if let [Marks { status: Status::Unusable(error), .. }] = &report.submissions[..]
            && !(report.is_class
                || report.is_marked
                || self.format.is_some_and(ReportFormatName::is_for_platform))
            && (error.code == Code::USAGE || shown == ReportFormat::Text)
        {
            return Err(error.clone().into());
        }
        write!(console.out(), "{}", report.render(shown, console.locale()))?;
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

    /// The assignment, if there is one, with the flags in place of what it says of them.
    fn take_in_assignment(&mut self) -> Result<AssignmentFile, Diagnostic> {
        let mut file =
            self.assignment.as_deref().map(AssignmentFile::read).transpose()?.unwrap_or_default();
        if self.generated.lang.is_empty() {
            self.generated.lang = file.language.clone();
        }
        file.count = self.count.or(file.count);
        file.programs = self.programs.clone().or(file.programs);
        file.recipe.timeout = self.timeout.or(file.recipe.timeout).or(Some(USUAL_TIMEOUT));
        file.recipe.run =
            Some(self.command.clone()).filter(|words| !words.is_empty()).or(file.recipe.run);

        if file.recipe.run.as_ref().is_none_or(Vec::is_empty) {
            return Err(usage(msg!("grade-no-command")).hint(msg!("grade-no-command-hint")));
        }
        Ok(file)
    }

    fn files(&self) -> GradeOutputs<'_> {
        GradeOutputs { paths: &self.out, format: self.format, feedback: self.feedback.as_deref() }
    }

    /// Loose files count as submissions only if the command can name them.
    fn entrants(
        &self,
        assignment: &AssignmentFile,
        console: &Console,
    ) -> Result<Vec<Entrant>, Diagnostic> {
        let absolute = |path: &Path| path::absolute(path).unwrap_or_else(|_| path.to_path_buf());
        let words = assignment.recipe.run.as_deref().unwrap_or_default();
        let is_named = words.iter().any(|word| word.contains(SUBMISSION));
        let Some(folder) = &self.class else {
            let path = self.assignment.is_some().then(|| absolute(Path::new(".")));
            if is_named && path.is_none() {
                return Err(usage(msg!("grade-no-class")));
            }
            return Ok(vec![Entrant {
                name: words.join(" "),
                path,
                recipe: assignment.recipe.clone(),
            }]);
        };

        let own = [&assignment.programs, &self.feedback, &self.assignment]
            .into_iter()
            .flatten()
            .chain(&self.out);
        let own: Vec<PathBuf> = own.map(|path| absolute(path)).collect();
        let mut paths: Vec<PathBuf> =
            class::entries(folder)?.iter().map(|path| absolute(path)).collect();
        paths.retain(|path| !own.contains(path));
        if !is_named || paths.iter().any(|path| path.is_dir()) {
            paths.retain(|path| path.is_dir());
        }
        if paths.is_empty() {
            return Err(usage(msg!("grade-empty-class", folder = &*folder.to_string_lossy()))
                .hint(msg!("grade-empty-class-hint")));
        }

        let names: Vec<String> = paths.iter().map(|path| class::name(path)).collect();
        for stray in assignment.overrides.keys().filter(|name| !names.contains(name)) {
            let warning =
                Diagnostic::warning(Code::USAGE, msg!("grade-no-such-submission", name = stray));
            console.report(&warning.suggest(stray, names.iter().map(String::as_str)));
        }
        let entrant = |(name, path): (String, PathBuf)| {
            let recipe =
                assignment.overrides.get(&name).cloned().unwrap_or_default().or(&assignment.recipe);
            Entrant { name, path: Some(path), recipe }
        };
        Ok(names.into_iter().zip(paths).map(entrant).collect())
    }

    fn exam(
        &self,
        assignment: &AssignmentFile,
        limits: &Limits,
        console: &Console,
    ) -> Result<Exam, Diagnostic> {
        let mut settings = self.generated.settings();
        settings.without.extend(assignment.without.iter().cloned());
        let mut exam = Exam::new(
            &self.generated.language()?,
            &settings,
            assignment.rubric.clone(),
            self.shrink_time,
        )?;
        let count = assignment.count.unwrap_or(USUAL_COUNT);
        if count == 0 {
            exam.drop_questions();
        }
        if let Some(folder) = &assignment.programs {
            programs::add_folder(&mut exam, folder, limits, console)?;
        }

        let bar = class::progress_bar(count as usize, console.say(&msg!("grade-generating")));
        let generated = bar.wrap_iter(1..=count).try_for_each(|number| {
            limits.start().check().and_then(|()| exam.add_generated(self.generated.seed, number))
        });
        bar.finish_and_clear();
        generated?;
        exam.gaps().iter().filter(|_| count > 0).for_each(|warning| console.report(warning));
        if exam.size() == 0 { Err(usage(msg!("grade-no-programs"))) } else { Ok(exam) }
    }

    /// The report, and whether its last state and all the feedback reached their files.
    fn grade_all(
        &self,
        exam: &Exam,
        entrants: &[Entrant],
        interrupt: &Interrupt,
        console: &Console,
    ) -> (Report, Result<(), Diagnostic>) {
        let mut report = Report {
            language: exam.language().id().to_string(),
            seed: self.generated.seed,
            is_class: self.class.is_some(),
            is_marked: self.assignment.is_some(),
            submissions: entrants.iter().map(|entrant| exam.blank_marks(&entrant.name)).collect(),
        };
        let bar =
            class::progress_bar(exam.size() * entrants.len(), console.say(&msg!("grade-grading")));
        let jobs =
            self.jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
        let grade = |at: usize| {
            let run = AtomicUsize::new(0);
            let step = || {
                run.fetch_add(1, Ordering::Relaxed);
                bar.inc(1);
            };
            let marks = entrants[at].grade(exam, (jobs / entrants.len()).max(1), interrupt, &step);
            bar.inc(exam.size().saturating_sub(run.into_inner()) as u64);
            marks
        };

        let mut saved = Ok(());
        let mut told = Ok(());
        class::in_parallel(entrants.len(), jobs, grade, |at, marks| {
            let Entrant { name, recipe, .. } = &entrants[at];
            let name = if report.is_class { name } else { "feedback" };
            report.submissions[at] = marks;
            saved = self.files().save(&report, console.locale());
            let written = self.files().save_feedback(
                &report,
                at,
                name,
                recipe.locale.unwrap_or(console.locale()),
            );
            told = told.clone().and(written);
        });
        bar.finish_and_clear();
        (report, saved.and(told))
    }
}

impl Entrant {
    fn grade(
        &self,
        exam: &Exam,
        jobs: usize,
        interrupt: &Interrupt,
        progress: &(dyn Fn() + Sync),
    ) -> Marks {
        let recipe = &self.recipe;
        let path = self.path.as_ref().map(|top| folder::working_folder(top, recipe));
        let submission = Submission {
            words: recipe.run.as_deref().unwrap_or_default(),
            path: path.as_deref(),
            input: recipe.input.as_deref(),
            timeout: recipe.timeout.unwrap_or(USUAL_TIMEOUT),
            interrupt,
        };
        match recipe
            .build
            .iter()
            .filter(|words| !words.is_empty())
            .try_for_each(|words| submission.build(words))
        {
            Ok(()) => exam.grade(&self.name, &submission, jobs, progress),
            Err(status) => Marks { status, ..exam.blank_marks(&self.name) },
        }
    }
}

fn usage(message: Message) -> Diagnostic {
    Diagnostic::error(Code::USAGE, message)
}
