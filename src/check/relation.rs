//! Tries a rule on a line by unifying it with the line and its premises at once.
//!
//! The written premises give the values that the rule would have to guess, so this takes no search.

use std::rc::Rc;
use std::sync::Arc;

use super::Checker;
use super::read::outline::Said;
use super::trial::{RuleAttempt, Slip};
use crate::rules::claim::{Claim, Claimed};
use crate::rules::relation::store::variables_of;
use crate::rules::relation::{
    Agenda, Application, Candidates, Oracle, Shortfall, Subgoal, Support, Theorem, mentions,
    subterms, with_holes,
};
use crate::rules::solver::{Solver, Stop};
use crate::rules::{Goal, Outcome, Rule};
use crate::source::{Code, Diagnostic, Message};
use crate::syntax::Term;

/// How large a value is made up for a metavariable that only side conditions mention.
const GUESS_DEPTH: u32 = 4;
/// How many names of the premises are tried for a name that the line binds.
const MAX_RENAMINGS: usize = 8;

/// What a written premise says, as a question and as its answer.
type Assertion = (Subgoal, Rc<Theorem>);

/// Answers a rule's premises with the lines that are written under its conclusion.
struct WrittenPremises<'a> {
    solver: Solver<'a>,
    /// Each line with what it claims, unless it may stand for anything.
    lines: Vec<(usize, Option<Assertion>)>,
    found: Option<Theorem>,
    /// A line that is left over when the rule has all that it needs.
    extra: Option<usize>,
    /// A line that could not be read may be no premise at all.
    optional: Vec<usize>,
    is_cut: bool,
}

/// What came of unifying a rule with a line.
struct Unified {
    found: Option<Theorem>,
    extra: Option<usize>,
    shortfall: Option<Shortfall>,
    note: Option<Message>,
}

fn lines_of<'t>(theorems: impl Iterator<Item = &'t Rc<Theorem>>) -> Vec<usize> {
    let line =
        |it: &Rc<Theorem>| if let Support::Written(line) = it.support { Some(line) } else { None };
    theorems.filter_map(line).collect()
}

impl<'a> Oracle<'a> for WrittenPremises<'a> {
    fn solver(&mut self) -> &mut Solver<'a> {
        &mut self.solver
    }

    fn answer(&mut self, premise: &Subgoal, agenda: &Agenda) -> Result<Candidates, Stop> {
        let used = lines_of(agenda.proved.iter().map(|it| &it.theorem));
        let unused = || self.lines.iter().filter(|(line, _)| !used.contains(line));
        let ends_alike = |own: &Subgoal| match (&own.fails, &premise.fails) {
            (Some(Some(code)), Some(Some(wanted))) => code == wanted,
            (own, wanted) => own.is_some() == wanted.is_some(),
        };
        let fitting = unused().filter_map(|(_, said)| said.as_ref());
        let fitting =
            fitting.filter(|(own, _)| own.judgement == premise.judgement && ends_alike(own));
        let mut theorems: Vec<_> = fitting.map(|(_, theorem)| theorem.clone()).collect();

        let anything = unused().find(|(_, said)| said.is_none());
        let error = premise.fails.as_ref().map(|code| error_of(&Claimed::Error(code.clone())));
        let as_needed = |(line, _): &(usize, _)| {
            Theorem::given(premise.parts.clone(), error.flatten(), Support::Written(*line))
        };
        theorems.extend(anything.map(as_needed).map(Rc::new));
        Ok(Candidates { theorems, ..Candidates::default() })
    }

    fn accept(&mut self, application: &Application, agenda: &Agenda) -> Result<bool, Stop> {
        let used = lines_of(agenda.proved.iter().map(|it| &it.theorem));
        let mut lines = self.lines.iter().map(|(line, _)| *line);
        match lines.find(|line| !used.contains(line) && !self.optional.contains(line)) {
            Some(extra) => self.extra = self.extra.or(Some(extra)),
            None => self.found = Some(application.theorem(agenda)),
        }
        Ok(self.found.is_some())
    }

    fn is_written(&self) -> bool {
        true
    }

    fn cut(&mut self) {
        self.is_cut = true;
    }
}

fn error_of(ending: &Claimed) -> Option<Arc<Diagnostic>> {
    if let Outcome::Fails(error) = ending.outcome() { Some(error) } else { None }
}

impl Checker<'_> {
    /// The trial of a rule that has no patterns.
    pub(super) fn unifying_trial(
        &self,
        at: usize,
        claim: &Claim,
        rule: &Arc<Rule>,
        doubted: &dyn Fn(usize) -> bool,
    ) -> Result<RuleAttempt, Diagnostic> {
        let question = claim.subgoal(self.semantics);
        let whole = self.unify(at, &question, rule, doubted)?;
        if let Some(theorem) = &whole.found {
            return Ok(attempt(rule, theorem));
        }
        let open = question.with_open_outputs(self.semantics);
        let says_more = open.digest() != question.digest() && whole.extra.is_none();
        let loose = says_more.then(|| self.unify(at, &open, rule, doubted)).transpose()?;
        if let Some(theorem) = loose.as_ref().and_then(|it| it.found.as_ref())
            && let outputs = &theorem.parts[claim.goal.inputs.len()..]
            && theorem.pending.is_empty()
            && !outputs.iter().any(Term::is_open)
            && self.semantics.signature().judgements[question.judgement].has_arrow
        {
            let slip = Some(Slip::Result(Claimed::Outputs(outputs.to_vec())));
            return Ok(RuleAttempt { slip, ..attempt(rule, theorem) });
        }

        let is_telling = |it: &Unified| {
            it.extra.is_some() || it.shortfall.as_ref().is_some_and(Shortfall::has_matched)
        };
        let telling = [Some(whole), loose].into_iter().flatten().find(is_telling);
        let Some(Unified { extra, shortfall, note, .. }) = telling else {
            return Ok(RuleAttempt { slip: Some(Slip::Form), ..RuleAttempt::new(rule) });
        };
        Ok(match (extra, shortfall) {
            (None, Some(shortfall)) => {
                let trial = attempt(rule, &shortfall.partial);
                let reached = shortfall.task.line(rule).unwrap_or(rule.lines.len());
                RuleAttempt {
                    slip: Some(self.slip(at, &shortfall, &trial)),
                    reached,
                    note,
                    ..trial
                }
            }
            _ => RuleAttempt {
                slip: extra.map(Slip::Extra),
                reached: rule.lines.len(),
                ..RuleAttempt::new(rule)
            },
        })
    }

    /// The trial, if a line is right by a rule in any way at all.
    pub(super) fn unified(
        &self,
        at: usize,
        claim: &Claim,
        rule: &Arc<Rule>,
    ) -> Result<Option<RuleAttempt>, Diagnostic> {
        let unified = self.unify(at, &claim.subgoal(self.semantics), rule, &|_| false)?;
        Ok(unified.found.map(|theorem| attempt(rule, &theorem)))
    }

    fn slip(&self, at: usize, shortfall: &Shortfall, trial: &RuleAttempt) -> Slip {
        let Some(needed) = shortfall.partial.pending.first().and_then(Subgoal::of_task) else {
            return if shortfall.task.line(&trial.rule).is_some() {
                Slip::Condition
            } else {
                Slip::Conclusion
            };
        };
        let inputs = needed.inputs(self.semantics).iter().map(with_holes).collect();
        let goal = Goal { judgement: needed.judgement, inputs };
        let unused = || self.lines[at].premises.iter().filter(|line| !trial.taken.contains(line));
        let fits = |is_close: fn(&Checker, &Goal, &Goal) -> bool| {
            unused().find(|&&line| {
                self.lines[line].claim().is_some_and(|it| is_close(self, &it.goal, &goal))
            })
        };
        let wanted = trial
            .rule
            .lines
            .iter()
            .filter(|line| self.semantics.signature().of_term(line).is_some());
        let is_short = self.lines[at].premises.len() < wanted.count();
        let closest = fits(|checker, a, b| checker.goals_agree(a, b)).or_else(|| {
            fits(|_, a, b| a.judgement == b.judgement).or(unused().next()).filter(|_| !is_short)
        });
        let is_about_it = |line: usize| {
            self.lines[line].claim().is_none_or(|it| self.goals_agree(&it.goal, &goal))
        };
        match closest {
            None => Slip::Missing(goal),
            Some(&line) if is_about_it(line) || !self.has_braces => Slip::Outputs(line),
            Some(&line) => Slip::Premise { line, needed: goal, is_odd_one: false },
        }
    }

    fn unify(
        &self,
        at: usize,
        question: &Subgoal,
        rule: &Arc<Rule>,
        doubted: &dyn Fn(usize) -> bool,
    ) -> Result<Unified, Diagnostic> {
        let mut premises = self.written_premises(at, doubted);
        let variables = variables_of(&question.parts).len();
        let is_open =
            |(_, said): &(usize, Option<Assertion>)| said.as_ref().is_none_or(|it| it.1.shared > 0);
        let mut application = Application::new(self.semantics, Some(rule), question, variables);
        // What a hole keeps from being decided is taken to hold, since the line is unfinished anyway.
        application.labels = variables == 0 && !premises.lines.iter().any(is_open);
        application.explains = true;

        let mut ended = application.apply(&mut premises, GUESS_DEPTH);
        for name in self.other_names(question, &premises) {
            if let (Ok(false), Some(parts)) =
                (&ended, application.renamed_goal(&|_| true, &|_| name.clone()))
            {
                application.explains = false;
                ended = application.apply_to(&parts, &mut premises, GUESS_DEPTH);
            }
        }
        match ended {
            Err(Stop::Halt(error)) => return Err(error),
            Ok(false) if premises.is_cut && application.labels => {
                return Err(Diagnostic::error(
                    Code::LIMIT,
                    msg!("check-cannot-guess", rule = rule.name()),
                ));
            }
            _ => {}
        }

        let solver = &mut premises.solver;
        let note = solver.take_counterexample().or_else(|| solver.doubt_note());
        Ok(Unified {
            found: premises.found,
            extra: premises.extra,
            shortfall: application.shortfall,
            note,
        })
    }

    fn written_premises(&self, at: usize, doubted: &dyn Fn(usize) -> bool) -> WrittenPremises<'_> {
        let said = |&line: &usize| {
            let claim = self.lines[line].claim().filter(|_| !doubted(line));
            let theorem = |claim: &Claim| {
                let subgoal = claim.subgoal(self.semantics);
                let theorem = Theorem::given(
                    subgoal.parts.clone(),
                    error_of(&claim.ending),
                    Support::Written(line),
                );
                (subgoal, Rc::new(theorem))
            };
            (line, claim.map(theorem))
        };
        let lines = &self.lines[at].premises;
        WrittenPremises {
            solver: self.solver(),
            lines: lines.iter().map(said).collect(),
            found: None,
            extra: None,
            optional: lines
                .iter()
                .copied()
                .filter(|&it| matches!(self.lines[it].said, Said::Unreadable))
                .collect(),
            is_cut: false,
        }
    }

    /// The names that the premises have and the line lacks. One of them may stand for a name that the line binds.
    fn other_names(&self, question: &Subgoal, premises: &WrittenPremises) -> Vec<Term> {
        if !self.semantics.has_binders() {
            return Vec::new();
        }
        let own = self.semantics.canonical(&Term::list(question.parts.clone()));
        let said = premises.lines.iter().filter_map(|(_, said)| said.as_ref());
        let mut names = subterms(&said.flat_map(|(it, _)| it.parts.clone()).collect::<Vec<_>>());
        names.retain(|it| it.as_name().is_some());
        names.into_iter().filter(|name| !mentions(&own, name)).take(MAX_RENAMINGS).collect()
    }
}

fn attempt(rule: &Arc<Rule>, theorem: &Theorem) -> RuleAttempt {
    let mut trial = RuleAttempt::new(rule);
    if let Some(inference) = theorem.inference() {
        trial.bindings = inference.bindings.iter().map(|it| it.as_ref().map(with_holes)).collect();
        trial.taken = lines_of(inference.premises.iter().map(|(premise, _)| premise));
        (trial.reached, trial.owed) = (inference.reached, inference.owed);
    }
    trial
}
