//! Runs an exam's programs through an interpreter, and looks into each disagreement.

use std::sync::OnceLock;
use std::time::Duration;

use super::case::{Case, Expected, Origin};
use super::diagnosis::Diagnosis;
use super::misreading::Suspect;
use super::reader::AnswerReader;
use super::reply::{Conduct, Output, Reply};
use super::report::{CaseResult, Disagreement, Marks, Status};
use crate::course::Construct;
use crate::generate::{Generator, Trial};
use crate::run::Language;
use crate::source::{Code, Diagnostic, Limits, Source};

/// After this many of the smallest programs with no readable answer, the rest are not run.
const PATIENCE: usize = 30;
/// The same for runs that reach the time limit, each of which is slow.
const PATIENCE_WITH_HANGS: usize = 4;

/// What is graded.
pub trait Interpreter {
    /// Runs a program, for no longer than `timeout` if that is below its own limit.
    ///
    /// An error ends the grading: it can't be started, or the run was `interrupted`.
    fn run(&mut self, program: &Source, timeout: Option<Duration>) -> Result<Output, Diagnostic>;
}

/// Programs with their right answers, for any number of interpreters and threads.
pub struct Exam {
    pub(super) generator: Generator,
    pub(super) reader: AnswerReader,
    pub(super) cases: Vec<Case>,
    /// The constructs of a definition file that no generated program has yet.
    untested: Vec<Construct>,
    /// How long each interpreter's disagreements may take to shrink, all together.
    pub(super) shrink_time: Duration,
    suspects: OnceLock<Vec<Suspect>>,
}

/// A case that has been run.
pub(super) struct Answered {
    /// Its place among the exam's cases.
    pub index: usize,
    pub reply: Reply,
    pub agrees: bool,
    pub elapsed: Duration,
}

impl Exam {
    pub fn new(generator: Generator, shrink_time: Duration) -> Exam {
        let reader = AnswerReader::new(generator.language());
        let added =
            generator.constructs().filter(|(construct, wanted)| *wanted && construct.is_added());
        let untested = added.map(|(construct, _)| construct.clone()).collect();
        Exam {
            generator,
            reader,
            untested,
            cases: Vec::new(),
            shrink_time,
            suspects: OnceLock::new(),
        }
    }

    pub fn language(&self) -> &Language {
        self.generator.language()
    }

    pub fn cases(&self) -> &[Case] {
        &self.cases
    }

    /// A warning, if agreeing on the generated programs would say nothing of some construct.
    pub fn gaps(&self) -> Option<Diagnostic> {
        let names: Vec<&str> = self.untested.iter().map(|construct| &*construct.name).collect();
        let warning =
            Diagnostic::warning(Code::USAGE, msg!("grade-untested", names = names.join(", ")));
        (!names.is_empty()).then(|| warning.hint(msg!("grade-untested-hint")))
    }

    pub fn add_generated(&mut self, seed: u64, number: u64) -> Result<(), Diagnostic> {
        let sample = self.generator.program(seed, number)?;
        self.untested.retain(|construct| !construct.is_used_in(sample.term()));
        self.cases.push(Case::of(Origin::Generated(number), sample, &self.reader)?);
        Ok(())
    }

    /// Adds a teacher's program, which may have any error. It is refused if paso's own run reaches a limit.
    pub fn add_file(&mut self, source: Source, limits: &Limits) -> Result<(), Diagnostic> {
        let origin = Origin::File(source.name().to_string());
        let parsed = self.language().parse(&source);
        let expected = match &parsed {
            Ok(program) => Expected::of(program, &self.reader, limits)?,
            Err(error) if error.code == Code::LIMIT => return Err(error.clone()),
            Err(error) => Expected::error(error),
        };
        let program = parsed.ok();
        let semantics = self.language().definition().semantics()?;
        let trial = program.as_ref().and_then(|program| match &program.items[..] {
            [only] => Trial::of(semantics, &only.term, 10 * self.generator.max_work()),
            _ => None,
        });
        self.cases.push(Case {
            origin,
            source,
            program,
            trial,
            expected,
            predictions: Default::default(),
        });
        Ok(())
    }

    /// The misreadings of the language, read when there is first something to explain.
    pub(super) fn suspects(&self) -> &[Suspect] {
        self.suspects.get_or_init(|| {
            let known =
                self.language().assignment().map_or(&[][..], |assignment| assignment.misreadings);
            known.iter().filter_map(|known| Suspect::load(known).ok()).collect()
        })
    }

    /// Grades an interpreter. `progress` is told of each case that has been run.
    pub fn grade(
        &self,
        name: &str,
        interpreter: &mut dyn Interpreter,
        progress: &dyn Fn(),
    ) -> Marks {
        let mut marks = Marks::new(name, self.cases.len());
        let mut answered = Vec::new();
        let mut slowest = Duration::ZERO;
        let ran = self.run_all(interpreter, &mut answered, &mut slowest, progress);
        answered.sort_by_key(|answered| answered.index);
        for Answered { index, reply, agrees, elapsed } in &answered {
            let case = &self.cases[*index];
            let disagreement = (!agrees).then(|| Disagreement {
                expected: case.expected.shown(),
                answer: reply.shown.clone(),
                cause: None,
            });
            marks.cases.push(CaseResult {
                origin: case.origin.clone(),
                disagreement,
                elapsed: *elapsed,
            });
        }
        let diagnosis = ran.and_then(|()| {
            Diagnosis::new(self, interpreter, &answered, slowest).conduct(&mut marks)
        });
        marks.status = match diagnosis {
            Err(error) if error.code == Code::INTERRUPTED => Status::Interrupted,
            Err(error) => Status::Unusable(error),
            Ok(()) if answered.iter().all(|answered| answered.agrees) => Status::Agrees,
            Ok(()) => Status::Disagrees,
        };
        marks
    }

    /// Runs the cases, the shortest first, and gives up early on an interpreter that never answers.
    fn run_all(
        &self,
        interpreter: &mut dyn Interpreter,
        answered: &mut Vec<Answered>,
        slowest: &mut Duration,
        progress: &dyn Fn(),
    ) -> Result<(), Diagnostic> {
        let mut order: Vec<usize> = (0..self.cases.len()).collect();
        order.sort_by_key(|&index| self.cases[index].source.text().len());
        let mut has_answered = false;
        let mut unanswered: Vec<usize> = Vec::new();
        for index in order {
            let case = &self.cases[index];
            let output = interpreter.run(&self.cases[index].source, None)?;
            let reply = Reply::read(&output, &self.reader);
            let agrees = reply.agrees_with(&case.expected);
            if reply.conduct != Conduct::Hang {
                *slowest = output.elapsed.max(*slowest);
            }
            has_answered |=
                reply.conduct == Conduct::Answer || (agrees && case.expected.has_words());
            unanswered
                .extend((!has_answered && case.expected.has_words()).then_some(answered.len()));
            answered.push(Answered { index, reply, agrees, elapsed: output.elapsed });
            progress();
            let hangs = unanswered
                .iter()
                .filter(|&&at| answered[at].reply.conduct == Conduct::Hang)
                .count();
            if !has_answered && (unanswered.len() >= PATIENCE || hangs >= PATIENCE_WITH_HANGS) {
                break;
            }
        }
        match unanswered[..] {
            [first, _, _, ..] if !has_answered => {
                Err(self.never_answers(&answered[first], unanswered.len()))
            }
            _ => Ok(()),
        }
    }

    fn never_answers(&self, first: &Answered, count: usize) -> Diagnostic {
        let case = &self.cases[first.index];
        let hint = match first.reply.conduct {
            Conduct::Hang => msg!("grade-hangs-hint"),
            Conduct::Silence => msg!("grade-unreadable-hint"),
            _ => msg!("grade-fails-hint"),
        };
        Diagnostic::error(Code::fixed("no-answer"), msg!("grade-never-answers", count = count))
            .note(msg!("grade-was-given", program = super::reply::one_line(case.source.text())))
            .note(msg!("grade-paso-gives", answer = case.expected.shown()))
            .note(msg!("grade-it-gave", answer = first.reply.shown.clone()))
            .hint(hint)
    }
}
