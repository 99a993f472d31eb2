//! Puts programs to one interpreter, several at a time, and judges each reply.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use super::case::{Case, Origin};
use super::exam::Exam;
use super::interpreter::{Interpreter, Termination};
use super::interview::InterpreterProfile;
use super::reach::Reach;
use super::reading::{Conduct, Reply, ReplyVerdict};
use super::syllabus::TopicKind;
use crate::source::{Diagnostic, Source};
use crate::syntax::Term;

/// What a shortened wait allows for a busy machine, besides a multiple of the usual time.
const SLACK: Duration = Duration::from_millis(250);

pub struct Sitting<'a> {
    pub exam: &'a Exam,
    pub interpreter: &'a dyn Interpreter,
    pub profile: InterpreterProfile,
    /// How many runs at once.
    jobs: usize,
    /// How long each run took that came to its end.
    times: Mutex<Vec<Duration>>,
    has_hung: AtomicBool,
}

/// A case that has been run.
#[derive(Clone)]
pub struct Answered {
    pub case: Arc<Case>,
    /// The program as it was given.
    pub input: Source,
    /// What its terms became in the interpreter's dialect.
    respelled: Vec<Term>,
    pub reply: Reply,
    pub verdict: ReplyVerdict,
    /// Its answer is right, and its trace is not.
    pub has_wrong_trace: bool,
    pub elapsed: Duration,
    /// Its place among the faults.
    pub fault: Option<usize>,
}

impl Answered {
    pub fn disagrees(&self) -> bool {
        self.verdict == ReplyVerdict::Disagrees
    }

    pub fn agrees(&self) -> bool {
        self.verdict == ReplyVerdict::Agrees
    }

    /// Whether it disagrees for no known reason.
    pub fn is_open(&self) -> bool {
        self.disagrees() && self.fault.is_none()
    }

    pub fn must_fail(&self) -> bool {
        self.case.expected.code().is_some()
    }

    pub fn is_within(&self, reach: &Reach) -> bool {
        reach.covers(&self.case, &self.respelled)
    }
}

impl<'a> Sitting<'a> {
    pub fn new(
        exam: &'a Exam,
        interpreter: &'a dyn Interpreter,
        profile: InterpreterProfile,
        jobs: usize,
    ) -> Self {
        let times = Mutex::new(profile.usual_time.into_iter().collect());
        Sitting { exam, interpreter, profile, jobs, times, has_hung: AtomicBool::new(false) }
    }

    /// Runs a case with no hurry, as for one that is to be reported.
    pub fn ask_patiently(&self, case: &Arc<Case>) -> Result<Answered, Diagnostic> {
        let never_ends = self.profile.style.ending == Termination::Timeout;
        self.run(case, self.short_wait().filter(|_| never_ends).map(|wait| 4 * wait))
    }

    /// Runs a case. Once the interpreter is known to hang, it gets only a few times its usual time.
    pub fn ask(&self, case: &Arc<Case>) -> Result<Answered, Diagnostic> {
        let hangs = self.has_hung.load(Ordering::Relaxed)
            || self.profile.style.ending == Termination::Timeout;
        let is_small =
            case.trial.as_ref().is_some_and(|trial| trial.work <= self.exam.generator.max_work());
        self.run(case, self.short_wait().filter(|_| hangs && is_small))
    }

    /// Runs cases side by side, and adds the results in order. Those before an error are added too.
    pub fn ask_all(
        &self,
        cases: &[Arc<Case>],
        answered: &mut Vec<Answered>,
        progress: &(dyn Fn() + Sync),
    ) -> Result<(), Diagnostic> {
        let next = AtomicUsize::new(0);
        let work = || {
            let mut done = Vec::new();
            while let at = next.fetch_add(1, Ordering::Relaxed)
                && let Some(case) = cases.get(at)
            {
                done.push((
                    at,
                    self.ask(case).inspect_err(|_| next.store(cases.len(), Ordering::Relaxed)),
                ));
                progress();
            }
            done
        };
        let mut done = thread::scope(|scope| {
            let others: Vec<_> =
                (1..self.jobs.min(cases.len())).map(|_| scope.spawn(work)).collect();
            let mut done = work();
            for other in others {
                done.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
            done
        });

        done.sort_by_key(|(at, _)| *at);
        done.into_iter().try_for_each(|(_, result)| result.map(|own| answered.push(own)))
    }

    fn short_wait(&self) -> Option<Duration> {
        let mut times = self.times.lock().unwrap_or_else(PoisonError::into_inner);
        times.sort();
        times.get(times.len() * 9 / 10).map(|usual| 4 * *usual + SLACK)
    }

    fn run(&self, case: &Arc<Case>, timeout: Option<Duration>) -> Result<Answered, Diagnostic> {
        let InterpreterProfile { feeding, style, dialect, .. } = &self.profile;
        let input = dialect.source(case, &self.exam.generator);
        let output = self.interpreter.run(&input, feeding, timeout)?;
        let reply = style.read(case, &input, &output);
        if reply.conduct == Conduct::Hang {
            self.has_hung.store(true, Ordering::Relaxed);
        } else {
            self.times.lock().unwrap_or_else(PoisonError::into_inner).push(output.busy);
        }

        let mut verdict = style.judge(&reply, &case.expected);
        let syllabus = &self.exam.syllabus;
        let is_traced = syllabus
            .question(case)
            .is_some_and(|own| syllabus.topics[own.topic].kind == TopicKind::Trace);
        let has_wrong_trace =
            verdict == ReplyVerdict::Agrees && is_traced && reply.trace != case.assignments();
        // Another program may have two errors, and then either is right.
        let has_wrong_error =
            matches!(case.origin, Origin::Question(_)) && reply.names_another_error(&case.expected);
        if has_wrong_trace || has_wrong_error {
            verdict = ReplyVerdict::Disagrees;
        }
        Ok(Answered {
            case: case.clone(),
            respelled: dialect.terms(case),
            input,
            reply,
            verdict,
            has_wrong_trace,
            elapsed: output.elapsed,
            fault: None,
        })
    }
}
