//! A run on the rules that is bounded by work and not by time, so that it goes alike on every machine.

use std::sync::Arc;

use dashu_base::BitTest;
use rustc_hash::FxHashSet;

use crate::rules::{Derivation, Outcome, Role, Rule, Semantics};
use crate::source::{Budget, Code, Limits};
use crate::syntax::{Map, Term};

/// No trial goes on with an integer of more bits.
const MAX_BITS: usize = 2048;

/// What a program did, in a run that ended.
#[derive(Clone, Default)]
pub struct Trial {
    pub error: Option<Code>,
    /// The rules that fired, each once, in order of first use.
    pub rules: Vec<Arc<Rule>>,
    /// The bits of the largest integer that the program had or computed, without its sign.
    pub bits: usize,
    /// How many nodes all its derivations had.
    pub work: usize,
}

struct TrialObserver<'a> {
    semantics: &'a Semantics,
    budget: &'a Budget,
    max_work: usize,
    fired: FxHashSet<*const Rule>,
    trial: Trial,
}

impl Trial {
    /// Runs a program as [`Semantics::run`] does. Gives nothing if that takes more than `max_work`.
    pub fn of(semantics: &Semantics, program: &Term, max_work: usize) -> Option<Trial> {
        let budget = Limits { max_memory: (1 << 20) + max_work * 512, ..Limits::default() }.start();
        let mut watch = TrialObserver {
            semantics,
            budget: &budget,
            max_work,
            fired: FxHashSet::default(),
            trial: Trial::default(),
        };
        watch.measure(program.walk());
        watch.run(program)?;
        Some(watch.trial)
    }
}

impl TrialObserver<'_> {
    fn run(&mut self, program: &Term) -> Option<()> {
        let semantics = self.semantics;
        let mut term = semantics.expand_sugar(program, self.budget).ok()?;
        let has_steps = semantics.judgement(Role::Step).is_some();
        for role in [Role::Desugar, Role::Typing, Role::Eval] {
            if semantics.judgement(role).is_none() || (role == Role::Eval && has_steps) {
                continue;
            }
            let goal = semantics.goal(role, &term, &Map::default()).ok()?;
            let derivation = semantics.derive(goal, self.budget, self.work_left()).ok()?;
            self.note(&derivation)?;
            match derivation.outputs() {
                None => return Some(()),
                Some([core, ..]) if role == Role::Desugar => term = core.clone(),
                Some(_) => {}
            }
        }
        if has_steps {
            let mut stepper = semantics
                .steps(semantics.goal(Role::Step, &term, &Map::default()).ok()?, self.budget);
            while let Some(step) = stepper.step(self.work_left()).ok()? {
                self.note(&step.derivation).filter(|()| step.repeats.is_none())?;
            }
        }
        Some(())
    }

    fn work_left(&self) -> usize {
        self.max_work.saturating_sub(self.trial.work)
    }

    /// Takes in a derivation, unless it goes past the bounds.
    fn note(&mut self, derivation: &Derivation) -> Option<()> {
        self.trial.error = match &derivation.outcome {
            Outcome::Holds(_) => None,
            Outcome::Fails(error) => Some(error.code.clone()),
            Outcome::Stuck | Outcome::Unproved(..) => Some(Code::STUCK),
            Outcome::Cut => return None,
        };
        for (_, node) in derivation.nodes() {
            self.trial.work += 1;
            self.measure(
                node.bindings().map(|(_, term)| term).chain(node.outputs().unwrap_or_default()),
            );
            if self.trial.work > self.max_work || self.trial.bits > MAX_BITS {
                return None;
            }
            if let Some(rule) = node.rule.as_ref().filter(|_| !node.outcome.is_stuck())
                && self.fired.insert(Arc::as_ptr(rule))
            {
                self.trial.rules.push(rule.clone());
            }
        }
        Some(())
    }

    fn measure<'t>(&mut self, terms: impl Iterator<Item = &'t Term>) {
        self.trial.bits =
            terms.filter_map(Term::as_int).map(BitTest::bit_len).fold(self.trial.bits, usize::max);
    }
}
