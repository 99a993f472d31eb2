//! Finds the causes of an interpreter's disagreements: it shrinks each, names it, and groups those that are one.

use std::cmp::Reverse;
use std::time::{Duration, Instant};

use super::case::Case;
use super::exam::{Answered, Exam, Interpreter};
use super::misreading::{Suspect, predict};
use super::reply::{Conduct, Reply};
use super::report::{Cause, Marks};
use super::shrink::{Tried, shrink};
use crate::generate::Generator;
use crate::run::Language;
use crate::source::Diagnostic;
use crate::syntax::Term;

/// A larger program is reported as it is.
const MAX_SHRUNK_NODES: usize = 5000;

/// While a named cause's program has more bytes than this, up to [`SECOND_TRIES`] others are shrunk too.
const SHORT_ENOUGH: usize = 50;
const SECOND_TRIES: usize = 3;

pub struct Diagnosis<'a> {
    exam: &'a Exam,
    interpreter: &'a mut dyn Interpreter,
    /// In the order of [`Marks::cases`].
    answered: &'a [Answered],
    /// How long a small program may take while shrinking, so that a hang costs little each time.
    timeout: Duration,
    deadline: Option<Instant>,
}

/// A disagreement on its way down.
struct Witness {
    case: Case,
    reply: Reply,
    /// The smaller programs that were tried, and whether each disagreed too.
    tried: Vec<(Case, bool)>,
}

impl<'a> Diagnosis<'a> {
    pub fn new(
        exam: &'a Exam,
        interpreter: &'a mut dyn Interpreter,
        answered: &'a [Answered],
        slowest: Duration,
    ) -> Self {
        let timeout = 3 * slowest + Duration::from_millis(100);
        Diagnosis {
            exam,
            interpreter,
            answered,
            timeout,
            deadline: Instant::now().checked_add(exam.shrink_time),
        }
    }

    fn case(&self, at: usize) -> &'a Case {
        &self.exam.cases[self.answered[at].index]
    }

    fn is_late(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Gives each disagreement in `marks` its cause, for as long as there is time.
    pub fn conduct(mut self, marks: &mut Marks) -> Result<(), Diagnostic> {
        let mut pending: Vec<usize> =
            (0..self.answered.len()).filter(|&at| !self.answered[at].agrees).collect();
        while marks.causes.is_empty() || !self.is_late() {
            // A program that uses no rule blamed so far is the likeliest to show something new.
            let is_suspected = |at: usize| {
                let is_blamed = |rule: &str| {
                    marks.causes.iter().any(|cause| cause.rule.as_deref() == Some(rule))
                };
                self.case(at).rules().any(is_blamed)
            };
            let next = pending
                .iter()
                .copied()
                .min_by_key(|&at| (is_suspected(at), self.case(at).source.text().len()));
            let Some(next) = next else { break };
            let witness = self.shrunk(next)?;
            let suspect = self.identify(&witness);
            // A program that was left half shrunk would show as a cause of its own.
            if self.is_late() && suspect.is_none() && !marks.causes.is_empty() {
                break;
            }
            let cause = marks.record(self.describe(&witness, suspect));
            let is_explained = |at: &mut usize| {
                *at == next || suspect.is_some_and(|suspect| self.gives(suspect, *at) == Some(true))
            };
            let mut explained: Vec<usize> = pending.extract_if(.., is_explained).collect();
            explained.iter().for_each(|&at| marks.attribute(at, cause));
            // Shrinking can get stuck early, and another program with this cause may go further.
            explained.retain(|&at| at != next);
            explained.sort_by_key(|&at| self.case(at).source.text().len());
            for at in explained.into_iter().take(SECOND_TRIES) {
                if marks.causes[cause].program.len() > SHORT_ENOUGH {
                    let other = self.shrunk(at)?;
                    if suspect.is_some_and(|suspect| {
                        suspect.gives(&other.case, &other.reply) == Some(true)
                    }) {
                        marks.record(self.describe(&other, suspect));
                    }
                }
            }
        }
        Ok(())
    }

    fn shrunk(&mut self, at: usize) -> Result<Witness, Diagnostic> {
        let original = || Witness {
            case: self.case(at).clone(),
            reply: self.answered[at].reply.clone(),
            tried: Vec::new(),
        };
        let mut witness = original();
        let whole = original();
        let Some(program) = &whole.case.program else { return Ok(witness) };
        let generator = self.exam.generator.widened_for(program, whole.case.trial.as_ref());
        let mut start = &program.items[0].term;
        if program.items.len() > 1 {
            let mut items = program.items.iter().map(|item| &item.term);
            let alone = items.find_map(|term| {
                self.attempt(term, &generator, &mut witness)
                    .map(|kept| kept.then_some(term))
                    .transpose()
            });
            let Some(term) = alone.transpose()? else { return Ok(witness) };
            start = term;
        }
        let mut stopped = Ok(());
        if start.size() <= MAX_SHRUNK_NODES {
            shrink(start, generator.shapes(), &mut |term| match self.attempt(
                term,
                &generator,
                &mut witness,
            ) {
                Ok(true) => Tried::Keep,
                Ok(false) if !self.is_late() => Tried::Reject,
                late => {
                    stopped = late.map(drop);
                    Tried::Stop
                }
            });
        }
        stopped?;
        // What was only slower than the short timeout is no hang.
        let is_doubtful = witness.reply.conduct == Conduct::Hang
            && witness.case.source.text() != whole.case.source.text();
        if is_doubtful && self.ask(&witness.case, None)?.conduct != Conduct::Hang {
            return Ok(whole);
        }
        Ok(witness)
    }

    /// Makes a term the witness if the interpreter goes wrong on it, in the same way.
    fn attempt(
        &mut self,
        term: &Term,
        generator: &Generator,
        witness: &mut Witness,
    ) -> Result<bool, Diagnostic> {
        let max_work = witness
            .case
            .trial
            .as_ref()
            .map_or(10 * generator.max_work(), |trial| 2 * trial.work + 200);
        let sample = if self.is_late() { None } else { generator.admit(term, max_work) };
        let case = sample.and_then(|sample| {
            Case::of(witness.case.origin.clone(), sample, &self.exam.reader).ok()
        });
        let Some(case) = case else { return Ok(false) };
        let reply = self.ask(&case, Some(self.timeout))?;
        let agrees = reply.agrees_with(&case.expected);
        let is_kept = !agrees && reply.is_like(&witness.reply);
        if agrees || is_kept {
            witness.tried.push((case.clone(), is_kept));
        }
        if is_kept {
            (witness.case, witness.reply) = (case, reply);
        }
        Ok(is_kept)
    }

    fn ask(&mut self, case: &Case, timeout: Option<Duration>) -> Result<Reply, Diagnostic> {
        Ok(Reply::read(&self.interpreter.run(&case.source, timeout)?, &self.exam.reader))
    }

    fn gives(&self, suspect: &Suspect, at: usize) -> Option<bool> {
        suspect.gives(self.case(at), &self.answered[at].reply)
    }

    /// The misreading that gives the witness's reply, and that best fits the replies to the whole exam.
    fn identify(&self, witness: &Witness) -> Option<&'a Suspect> {
        let exam = self.exam;
        let Witness { case, reply, .. } = witness;
        // The misreadings are of the built-in language, and say nothing where an extension departs from it.
        let base = exam.language().ancestor().and_then(Language::builtin)?;
        predict(&base, case).filter(|expected| expected.is_same_as(&case.expected))?;
        let fits = |suspect: &&Suspect| suspect.gives(case, reply) == Some(true);
        let score = |suspect: &'a Suspect| {
            let count = |agrees: bool| {
                let alike =
                    (0..self.answered.len()).filter(|&at| self.answered[at].agrees == agrees);
                alike.filter(|&at| self.gives(suspect, at) == Some(!agrees)).count()
            };
            // A right answer that it would get wrong speaks against it, though two bugs can cancel out.
            let explained = count(false);
            let contradicted = count(true);
            (explained.max(1) > 4 * contradicted)
                .then(|| (explained as isize - 4 * contradicted as isize, suspect))
        };
        exam.suspects()
            .iter()
            .filter(fits)
            .filter_map(score)
            .rev()
            .max_by_key(|(score, _)| *score)
            .map(|(_, suspect)| suspect)
    }

    /// The witness's rule that is likeliest to be at fault.
    ///
    /// It fires wherever shrinking went wrong, a program with nearly all the other rules goes right without it,
    /// and it fires in few of the exam's programs that went right. Of equals it is the nearest to the result.
    fn blame(&self, witness: &Witness) -> Option<String> {
        let fires = |case: &Case, rule: &str| case.rules().any(|fired| fired == rule);
        let neighbours =
            || witness.tried.iter().rev().take_while(|(_, failed)| !failed).map(|(case, _)| case);
        let missing = |case: &Case| witness.case.rules().filter(|rule| !fires(case, rule)).count();
        let suspicion = |rule: &&str| {
            let wrong =
                witness.tried.iter().filter(|(case, failed)| *failed && fires(case, rule)).count();
            let distance = neighbours().filter(|case| !fires(case, rule)).map(missing).min();
            let right = (0..self.answered.len())
                .filter(|&at| self.answered[at].agrees && fires(self.case(at), rule));
            // A rule that has never gone right needs no neighbour to speak against it.
            let right = right.count() + neighbours().filter(|case| fires(case, rule)).count();
            (wrong, right == 0, Reverse(distance.unwrap_or(usize::MAX)), Reverse(right))
        };
        witness.case.rules().max_by_key(suspicion).map(str::to_string)
    }

    fn describe(&self, witness: &Witness, suspect: Option<&Suspect>) -> Cause {
        let Witness { case, reply, .. } = witness;
        let input = case.source.text().trim().to_string();
        let program = match case.program.as_ref().map(|program| &program.items[..]) {
            Some([only]) if input.contains('\n') || self.exam.generator.writes_trees() => {
                self.exam.generator.print(&only.term)
            }
            _ => input.clone(),
        };
        let own_rule = suspect
            .map(|suspect| suspect.known.rule)
            .filter(|rule| case.rules().any(|fired| fired == *rule));
        Cause {
            misreading: suspect
                .map(|suspect| (suspect.known.id, suspect.language.definition().title().clone())),
            conduct: reply.conduct,
            rule: own_rule.map(str::to_string).or_else(|| self.blame(witness)),
            program,
            input,
            expected: case.expected.shown(),
            answer: reply.shown.clone(),
            origin: case.origin.clone(),
            skeleton: case
                .program
                .iter()
                .flat_map(|program| &program.items)
                .flat_map(|item| item.term.walk())
                .map(Term::constructor)
                .collect(),
            count: 0,
        }
    }
}
