//! Answers a judgement that a user asks, any part of which may be given, open or unknown.

use std::sync::Arc;

use super::claim::{Claim, Claimed, is_hole};
use super::relation::Subgoal;
use super::relation::store::{Store, variables_of};
use super::search::{Findings, Search, TreeBuilder};
use super::solver::{Solver, Stop};
use super::unknowns::{Assumptions, CaseQueue};
use super::{Derivation, Goal, Outcome, Role, Semantics};
use crate::source::{Budget, Code, Diagnostic};
use crate::syntax::Term;

/// How many cases a question is split into, and how many assumptions one may make.
const MAX_CASES: usize = 16;
const MAX_ASSUMPTIONS: usize = 8;

/// How a question is to be answered.
#[derive(Clone, Copy)]
pub struct Wish {
    /// A derivation by the solver is cut after about this many nodes.
    pub max_nodes: usize,
    /// Up to this many derivations are wanted, and not just one.
    pub all: Option<usize>,
    /// It is about a program, which gives what its rules give when they are tried in order.
    pub is_program: bool,
    /// What stays open is filled with any term.
    pub closes: bool,
}

/// The derivations that hold under some assumptions. If there is none, the one tree shows how far it got.
pub struct CaseAnswer {
    pub assumptions: Vec<Term>,
    pub roots: Vec<Arc<Derivation>>,
}

/// The cases of a question, and the limit that kept it from having more cases or more derivations.
pub struct AllCases {
    pub cases: Vec<CaseAnswer>,
    pub limit: Option<Diagnostic>,
}

impl Claim {
    /// The question that leaves a goal's outputs open.
    pub fn open(semantics: &Semantics, goal: Goal) -> Claim {
        let outputs = semantics.signature().judgements[goal.judgement].outputs.len();
        Claim { goal, ending: Claimed::Outputs(vec![Term::meta("?"); outputs]) }
    }

    /// Whether it says nothing of how it ends. A judgement with no outputs says that it holds.
    pub fn is_open(&self) -> bool {
        matches!(&self.ending, Claimed::Outputs(outputs) if !outputs.is_empty() && outputs.iter().all(is_hole))
    }

    pub fn subgoal(&self, semantics: &Semantics) -> Subgoal {
        let judgement = self.goal.judgement;
        let (outputs, fails) = match &self.ending {
            Claimed::Outputs(outputs) => (&outputs[..], None),
            Claimed::Error(code) => (&[][..], Some(code.clone())),
        };
        let parts = semantics.opened(judgement, &[&self.goal.inputs, outputs].concat());
        Subgoal { judgement, parts, fails }
    }
}

impl Semantics {
    pub fn answer(
        &self,
        claim: &Claim,
        wish: Wish,
        budget: &Budget,
    ) -> Result<AllCases, Diagnostic> {
        let mut limit = None;
        let (cases, is_cut) = each_case(|assumptions| {
            let mut solver = Solver::new(self, budget);
            solver.assumptions = assumptions;
            (solver.answer(claim, wish, &mut limit), solver.assumptions)
        })?;
        let case = |(roots, assumptions): (_, Assumptions)| CaseAnswer {
            assumptions: assumptions.essentials(),
            roots,
        };
        let limit = if is_cut { Some(too_many_cases()) } else { limit };
        Ok(AllCases { cases: cases.into_iter().map(case).collect(), limit })
    }

    /// What each case of a run assumes in its first `steps` steps, and the error if there are more cases.
    pub fn cases_of_run(
        &self,
        start: &Goal,
        steps: u64,
        budget: &Budget,
    ) -> Result<(Vec<Assumptions>, Option<Diagnostic>), Diagnostic> {
        if start.inputs.iter().all(Term::is_definite) {
            return Ok((vec![Assumptions::default()], None));
        }
        let (cases, is_cut) = each_case(|assumptions| {
            let mut stepper = self.steps(start.clone(), budget);
            stepper.solver.assumptions = assumptions;
            // Any other error comes again when the case is shown.
            let error = stepper.skip(steps).err().filter(|_| stepper.solver.assumptions.is_spent());
            (error.map_or(Ok(()), Err), stepper.solver.assumptions)
        })?;
        let settled = cases.into_iter().map(|((), case)| Assumptions::given(case.facts));
        Ok((settled.collect(), is_cut.then(too_many_cases)))
    }
}

/// Runs something once for each case, and tells whether some cases were left out.
fn each_case<T>(
    mut run: impl FnMut(Assumptions) -> (Result<T, Diagnostic>, Assumptions),
) -> Result<(Vec<(T, Assumptions)>, bool), Diagnostic> {
    let mut cases = Vec::new();
    let mut is_cut = false;
    let mut queue = CaseQueue::new(Vec::new(), MAX_ASSUMPTIONS);
    while let Some(assumptions) = queue.pop() {
        if cases.len() == MAX_CASES {
            return Ok((cases, true));
        }
        let (result, assumed) = run(assumptions);
        queue.add_siblings(&assumed);
        match result {
            Ok(found) => cases.push((found, assumed)),
            Err(error) if error.code == Code::UNKNOWN && assumed.is_spent() => is_cut = true,
            Err(error) => return Err(error),
        }
    }
    if cases.is_empty() { Err(too_many_cases()) } else { Ok((cases, is_cut)) }
}

fn too_many_cases() -> Diagnostic {
    Diagnostic::error(Code::LIMIT, msg!("rules-too-many-cases"))
        .hint(msg!("rules-too-many-cases-hint"))
}

impl Solver<'_> {
    /// The solver goes first where it can. If it does not prove what was asked, another choice of rules still may.
    fn answer(
        &mut self,
        claim: &Claim,
        wish: Wish,
        limit: &mut Option<Diagnostic>,
    ) -> Result<Vec<Arc<Derivation>>, Diagnostic> {
        let semantics = self.semantics;
        let question = claim.subgoal(semantics);
        let is_run = Some(question.judgement) == semantics.judgement(Role::Run);
        let goal = question
            .goal(semantics)
            .filter(|_| is_run || (wish.all.is_none() && !semantics.guesses[question.judgement]));
        let in_order = match goal {
            Some(goal) if is_run && !claim.is_open() => {
                return Ok(vec![self.run_to(goal, &question)?]);
            }
            Some(goal) => Some(self.tree(goal, wish.max_nodes)),
            None => None,
        };
        let is_settled = match &in_order {
            Some(_) if wish.is_program || is_run => true,
            Some(Ok(tree)) if claim.is_open() => !tree.outcome.is_stuck(),
            Some(Ok(tree)) => self.fits(&tree.outcome, &question)?,
            _ => false,
        };
        let in_order = match in_order {
            Some(tree) if is_settled => return Ok(vec![tree?]),
            other => other,
        };

        let has_arrow = semantics.signature().judgements[question.judgement].has_arrow;
        let mut search =
            if wish.all.is_some() { Search::exhaustive(self) } else { Search::new(self) };
        let Findings { theorems, limit: reached } = search.find_for(claim, &question, wish.all);
        if theorems.is_empty() {
            return match (in_order, reached) {
                (Some(tree @ Err(_)), _) => tree.map(|tree| vec![tree]),
                (Some(Ok(tree)), Some(_)) if matches!(tree.outcome, Outcome::Cut) => Ok(vec![tree]),
                (Some(Ok(tree)), reached)
                    if claim.is_open() && (has_arrow || reached.is_none()) =>
                {
                    Ok(vec![tree])
                }
                (_, Some(reached)) => Err(reached),
                (_, None) => Ok(vec![Arc::new(search.explain(&question))]),
            };
        }
        *limit = reached.filter(|_| wish.all.is_some()).or(limit.take());
        let mut builder = TreeBuilder::new(semantics, &question.parts);
        builder.closes = wish.closes;
        Ok(theorems.iter().map(|theorem| builder.root(theorem)).collect())
    }

    /// Whether an outcome is one that a question allows.
    pub(super) fn fits(
        &mut self,
        outcome: &Outcome,
        question: &Subgoal,
    ) -> Result<bool, Diagnostic> {
        let wanted = &question.parts[question.inputs(self.semantics).len()..];
        match (outcome, &question.fails) {
            (Outcome::Fails(error), Some(code)) => {
                Ok(code.as_ref().is_none_or(|code| *code == error.code))
            }
            (Outcome::Holds(outputs), None) => {
                match Store::new(0, variables_of(&question.parts).len())
                    .unify_all(wanted, outputs, self)
                {
                    Err(Stop::Halt(error)) => Err(error),
                    other => Ok(matches!(other, Ok(true))),
                }
            }
            _ => Ok(false),
        }
    }
}

impl Search<'_, '_> {
    /// An open question may also end in an error.
    fn find_for(&mut self, claim: &Claim, question: &Subgoal, all: Option<usize>) -> Findings {
        let semantics = self.solver.semantics;
        let wanted = all.map_or(1, |most| most.saturating_add(1));
        let mut findings = self.find(question, wanted);
        if claim.is_open()
            && semantics.has_errors
            && findings.limit.is_none()
            && findings.theorems.len() < wanted
        {
            let failing = self.find(&question.failing(semantics), wanted - findings.theorems.len());
            findings.theorems.extend(failing.theorems);
            findings.limit = failing.limit;
        }
        if let Some(most) = all.filter(|&most| findings.theorems.len() > most) {
            findings.theorems.truncate(most);
            let error =
                Diagnostic::error(Code::LIMIT, msg!("rules-more-derivations", count = most));
            findings.limit = Some(error.hint(msg!("rules-more-derivations-hint").not_on_page()));
        }
        findings
    }
}
