//! Marks a derivation that someone wrote.
//!
//! Each line is judged against its own rule and its premises as written. A slip that makes a
//! neighbouring line look wrong too is reported once, on the line that has it.

mod chain;
mod compare;
mod hints;
mod indentation;
mod names;
mod read;
mod relation;
mod remarks;
mod report;
mod strictness;
mod trial;

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use read::layout::language_line;
use read::outline::{Said, WrittenLine};
pub use report::{report, what_to_hand_in};
use trial::{RuleAttempt, Slip};

use crate::rules::claim::{Claim, ClaimReader, Claimed};
use crate::rules::solver::Solver;
use crate::rules::unknowns::{Assumptions, Fact};
use crate::rules::{Derivation, Goal, JudgementKind, Outcome, Semantics};
use crate::source::{Budget, Code, Diagnostic, Message, Severity, Source, Span};

const DERIVATION: Code = Code::fixed("derivation");
const UNFINISHED: Code = Code::fixed("unfinished");

/// How far the rules are run to find what a line should have said.
const SEARCH_NODES: usize = 20_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Mark {
    Right,
    Wrong,
    /// It has a hole, or a limit kept it from being judged.
    Unfinished,
}

/// What [`Semantics::check`] found.
pub struct Marking {
    /// In the order of the file.
    pub diagnostics: Vec<Diagnostic>,
    /// The mark of each line that is a judgement or a step.
    pub lines: Vec<(Span, Mark)>,
    /// The trees as written, right or wrong, without the lines that could not be read.
    pub roots: Vec<Arc<Derivation>>,
}

impl Marking {
    pub fn is_right(&self) -> bool {
        self.errors().next().is_none()
    }

    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error)
    }
}

struct Checker<'a> {
    semantics: &'a Semantics,
    source: &'a Source,
    budget: &'a Budget,
    lines: Vec<WrittenLine>,
    /// The file is in the brace format.
    has_braces: bool,
    /// The roots by their goals, since a later tree may use one as a premise without proving it again.
    lemmas: FxHashMap<u128, Vec<usize>>,
    /// What the line that is being judged assumes.
    assumed: RefCell<Rc<[Fact]>>,
}

/// What judging one line comes to.
#[derive(Default)]
struct Verdict {
    trial: Option<RuleAttempt>,
    /// A fault that needs no trial, such as an unknown rule's name.
    remark: Option<Diagnostic>,
}

impl Verdict {
    fn is_wrong(&self) -> bool {
        self.slip().is_some()
            || self.remark.as_ref().is_some_and(|it| it.severity == Severity::Error)
    }

    fn slip(&self) -> Option<&Slip> {
        self.trial.as_ref()?.slip.as_ref()
    }
}

fn wrong(span: Span, message: Message) -> Diagnostic {
    Diagnostic::error(DERIVATION, message).at(span)
}

impl Semantics {
    /// Marks a derivation file, which must prove `against` if that is given.
    ///
    /// It is an error only if a limit is reached or `against` can't be read.
    pub fn check(
        &self,
        source: &Source,
        against: Option<&Source>,
        budget: &Budget,
    ) -> Result<Marking, Diagnostic> {
        let budget = &budget.searching();
        let semantics = self.with_variants()?;
        let mut reader = ClaimReader::new(semantics, budget);
        let against =
            against.map(|text| reader.claim(text, text.trim(text.all()), &(), "")).transpose()?;
        let has_braces = read::braces::is_meant(&mut reader, source);
        let read = if has_braces { read::braces::read } else { read::outline::read };
        let (lines, mut diagnostics) = read(&mut reader, source)?;
        let mut checker = Checker {
            semantics,
            source,
            budget,
            lines,
            has_braces,
            lemmas: FxHashMap::default(),
            assumed: RefCell::default(),
        };
        let mut verdicts = Vec::new();
        for at in 0..checker.lines.len() {
            budget.check()?;
            verdicts.push(checker.judge(at).unwrap_or_else(|limit| Verdict {
                trial: None,
                remark: Some(checker.undecided(at, limit)),
            }));
            if let (None, Some(claim)) = (checker.lines[at].parent, checker.lines[at].claim())
                && !has_braces
            {
                checker.lemmas.entry(claim.goal.digest()).or_default().push(at);
            }
        }
        if !has_braces {
            diagnostics.extend(checker.mend_indentation(&mut verdicts)?);
        }
        checker.forgive_echoes(&mut verdicts)?;
        for (at, verdict) in verdicts.iter().enumerate() {
            diagnostics.extend(checker.remark(at, verdict)?);
        }
        diagnostics.extend(against.and_then(|against| checker.misses(&against)));
        // These may use up the time, so they come when all else is marked.
        diagnostics.extend((0..checker.lines.len()).filter_map(|at| checker.judge_run(at)));
        diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
        let lines = checker.marks(&diagnostics);
        let roots = checker.trees(verdicts);
        Ok(Marking {
            diagnostics: diagnostics
                .into_iter()
                .map(|diagnostic| diagnostic.within(source))
                .collect(),
            lines,
            roots,
        })
    }
}

impl Checker<'_> {
    /// Makes a line the one that is being judged.
    fn turn_to(&self, at: usize) -> &WrittenLine {
        self.assumed.replace(self.lines[at].assumed.clone());
        &self.lines[at]
    }

    fn solver(&self) -> Solver<'_> {
        let mut solver = Solver::new(self.semantics, self.budget);
        solver.assumptions = Assumptions::given(self.assumed.borrow().to_vec());
        solver
    }

    /// What the rules themselves make of a goal, as far as a short search gets.
    fn truth(&self, goal: &Goal) -> Result<Option<Arc<Derivation>>, Diagnostic> {
        if !self.semantics.is_function_for(goal.judgement, true)
            || goal.inputs.iter().any(|input| self.has_hole(input))
        {
            return Ok(None);
        }
        let found = self.solver().tree(goal.clone(), SEARCH_NODES);
        // A goal that loops is no reason to give up on the file, but the end of the time is.
        self.budget.check()?;
        Ok(found.ok().filter(|derivation| !matches!(derivation.outcome, Outcome::Cut)))
    }

    /// Puts a limit that was reached on the line that was being judged.
    fn undecided(&self, at: usize, limit: Diagnostic) -> Diagnostic {
        let placed = limit.at(self.lines[at].judgement);
        match placed.code == Code::UNKNOWN {
            true => placed.hint(msg!("check-assume-hint")),
            false => placed.labelled(msg!("check-undecided")),
        }
    }

    fn is_closure(&self, goal: &Goal) -> bool {
        self.semantics.signature().judgements[goal.judgement].kind == JudgementKind::Closure
    }

    fn judge(&self, at: usize) -> Result<Verdict, Diagnostic> {
        let line = self.turn_to(at);
        let Some(claim) = line
            .claim()
            .filter(|claim| !claim.goal.inputs.iter().any(|input| self.has_hole(input)))
        else {
            return Ok(Verdict::default());
        };
        if line.is_plain_step {
            return Ok(Verdict { trial: None, remark: self.judge_step(at, claim)? });
        }
        let named = line.rule.map(|rule| self.source.slice(rule));
        if named == Some("?") || (line.premises.is_empty() && self.is_lemma(at, claim)) {
            return Ok(Verdict::default());
        }
        let best = self.best_trial(at, claim, &|_| false)?;
        if best.as_ref().is_none_or(|trial| trial.slip.is_some()) && self.joins_premises(at, claim)
        {
            return Ok(Verdict::default());
        }
        match (best, self.binding_name(at)) {
            (None, Some(rule)) => {
                Ok(Verdict { trial: None, remark: Some(self.unknown_rule(rule, &claim.goal)?) })
            }
            (None, None) => {
                Ok(Verdict { trial: None, remark: Some(self.no_rule(line.judgement, &claim.goal)) })
            }
            (trial, _) => Ok(Verdict { trial, remark: None }),
        }
    }

    /// Whether an earlier tree, not the one that this line is in, ends in this same judgement.
    fn is_lemma(&self, at: usize, claim: &Claim) -> bool {
        let earlier = self
            .lemmas
            .get(&claim.goal.digest())
            .into_iter()
            .flatten()
            .filter(|&&root| root < self.lines[at].root);
        let is_assumed =
            |fact: &Fact| self.lines[at].assumed.iter().any(|it| it.written == fact.written);
        earlier
            .filter(|&&root| self.lines[root].assumed.iter().all(is_assumed))
            .filter_map(|&root| self.lines[root].claim())
            .any(|proved| self.endings_agree(&proved.ending, &claim.ending))
    }

    /// Clears the slips that are only the echo of a slip in the line above or below.
    fn forgive_echoes(&self, verdicts: &mut [Verdict]) -> Result<(), Diagnostic> {
        let was_wrong: Vec<bool> = verdicts.iter().map(Verdict::is_wrong).collect();
        for at in 0..self.lines.len() {
            let line = self.turn_to(at);
            if self.has_braces && self.blame_odd_premise(at, verdicts, &was_wrong)? {
                continue;
            }
            // Right, had its wrong premises the outputs that they should have.
            if let Some(claim) = line.claim().filter(|_| {
                verdicts[at].slip().is_some() && line.premises.iter().any(|&p| was_wrong[p])
            }) && let Some(trial) = self
                .best_trial(at, claim, &|premise| was_wrong[premise])?
                .filter(|trial| trial.slip.is_none())
            {
                verdicts[at].trial = Some(trial);
            }
            self.blame_odd_premise(at, verdicts, &was_wrong)?;
        }
        Ok(())
    }

    /// Clears a premise that is right, had it the inputs that this line needs. It is then this line's one slip.
    fn blame_odd_premise(
        &self,
        at: usize,
        verdicts: &mut [Verdict],
        was_wrong: &[bool],
    ) -> Result<bool, Diagnostic> {
        if let Some(Slip::Premise { line: premise, needed, .. }) = verdicts[at].slip().cloned()
            && let Some(claim) = self.lines[premise]
                .claim()
                .filter(|claim| was_wrong[premise] && claim.goal.judgement == needed.judgement)
            && let Some(trial) =
                self.best_trial(premise, &Claim { goal: needed, ..claim.clone() }, &|_| false)?
            && trial.slip.is_none()
        {
            verdicts[premise] = Verdict { trial: Some(trial), remark: None };
            if let Some(RuleAttempt { slip: Some(Slip::Premise { is_odd_one, .. }), .. }) =
                &mut verdicts[at].trial
            {
                *is_odd_one = true;
            }
            return Ok(true);
        }
        Ok(false)
    }

    /// The one thing to say about a line, if any.
    fn remark(&self, at: usize, verdict: &Verdict) -> Result<Option<Diagnostic>, Diagnostic> {
        let line = self.turn_to(at);
        if let Some((trial, slip)) = verdict.trial.as_ref().zip(verdict.slip()) {
            return (!self.is_swallowed(at, slip))
                .then(|| self.explain(at, trial, slip).map(|error| error.about(trial.rule.name())))
                .transpose();
        }
        if let Some(error) = verdict.trial.as_ref().and_then(|trial| self.too_lax(at, trial)) {
            return Ok(Some(error));
        }
        let hole = match &line.said {
            Said::Hole => Some(line.judgement),
            Said::Claim(claim) if line.has_own_hole => {
                self.first_hole(claim).map(|hole| hole.or(line.judgement))
            }
            _ => None,
        };
        let hole = hole.or(line.rule.filter(|&rule| self.source.slice(rule) == "?"));
        let unfinished = hole.map(|hole| {
            Diagnostic::error(UNFINISHED, msg!("check-unfinished"))
                .at(hole)
                .labelled(msg!("check-hole"))
        });
        let unnamed = verdict.trial.as_ref().and_then(|trial| self.naming_warning(at, &trial.rule));
        let owed = verdict.trial.as_ref().filter(|trial| !trial.owed.is_empty()).zip(line.claim());
        let owed = owed
            .map(|(trial, claim)| self.semantics.obligation(&trial.node(claim)).at(line.judgement));
        let (fault, warning) = match verdict.remark.clone() {
            Some(remark) if remark.severity == Severity::Warning => (None, Some(remark)),
            fault => (fault, unnamed),
        };
        Ok(fault.or(unfinished).or(owed).or(warning))
    }

    fn marks(&self, diagnostics: &[Diagnostic]) -> Vec<(Span, Mark)> {
        let first_mark =
            |line: &WrittenLine| match line.claim().and_then(|claim| self.first_hole(claim)) {
                Some(_) => Mark::Unfinished,
                None => Mark::Right,
            };
        let mut marks: Vec<(Span, Mark)> =
            self.lines.iter().map(|line| (line.span(), first_mark(line))).collect();
        for error in diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error)
        {
            let at = marks.partition_point(|(span, _)| span.end < error.span.start);
            if let Some((_, mark)) = marks
                .get_mut(at)
                .filter(|(span, mark)| span.start <= error.span.start && *mark != Mark::Wrong)
            {
                let is_open = [UNFINISHED, Code::OBLIGATION, Code::LIMIT, Code::INTERRUPTED]
                    .contains(&error.code);
                *mark = if is_open { Mark::Unfinished } else { Mark::Wrong };
            }
        }
        marks
    }

    fn trees(&self, verdicts: Vec<Verdict>) -> Vec<Arc<Derivation>> {
        let mut built: Vec<Option<Arc<Derivation>>> = vec![None; self.lines.len()];
        for (at, verdict) in verdicts.into_iter().enumerate().rev() {
            let Some(claim) = self.lines[at].claim() else { continue };
            let right = verdict.trial.filter(|trial| trial.slip.is_none());
            let mut node = right.map(|trial| trial.node(claim)).unwrap_or_else(|| {
                let mut node = Derivation::leaf(claim.goal.clone(), claim.ending.outcome());
                let named = self.named_rules(at, claim.goal.judgement).next();
                node.rule = named.filter(|_| self.binding_name(at).is_some()).cloned();
                node
            });
            let premises = self.lines[at].premises.iter();
            node.premises = premises.filter_map(|&premise| built[premise].take()).collect();
            built[at] = Some(Arc::new(node));
        }
        built.into_iter().flatten().collect()
    }
}

impl Claimed {
    /// The outcome that is claimed. An error that names no code has the code `?`.
    fn outcome(&self) -> Outcome {
        match self {
            Claimed::Outputs(outputs) => Outcome::Holds(outputs.clone()),
            Claimed::Error(code) => Outcome::Fails(Arc::new(Diagnostic::error(
                code.clone().unwrap_or(Code::fixed("?")),
                Message::plain(""),
            ))),
        }
    }
}
