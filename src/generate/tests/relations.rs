//! The search finds what the solver finds, and `check` takes whatever the search derives.

use super::{count, for_each_language, samples};
use crate::generate::Settings;
use crate::render::{Format, Proof, RenderOptions, Start, write_derivations};
use crate::rules::search::{Search, TreeBuilder};
use crate::rules::solver::Solver;
use crate::rules::{Derivation, Goal, Outcome, Role, Semantics};
use crate::run::Language;
use crate::source::{Budget, Limits, Locale, Source};

/// How many steps of each run are asked about, and how large a derivation may be.
const STEPS: usize = 12;
const MAX_NODES: usize = 400;

fn ends_alike(semantics: &Semantics, a: &Derivation, b: &Derivation) -> bool {
    match (&a.outcome, &b.outcome) {
        (Outcome::Holds(a), Outcome::Holds(b)) => {
            a.iter().zip(b).all(|(a, b)| semantics.same(a, b))
        }
        (Outcome::Fails(a), Outcome::Fails(b)) => a.code == b.code,
        _ => false,
    }
}

/// Holds the two to each other on a goal, and gives the solver's outputs.
fn compare(language: &Language, goal: &Goal, text: &str, budget: &Budget) -> Option<Goal> {
    let semantics = language.definition().semantics().unwrap();
    let solved = semantics.derive(goal.clone(), budget, MAX_NODES).unwrap();
    if matches!(solved.outcome, Outcome::Cut) {
        return None;
    }
    let asked = semantics.quote(&semantics.line(goal, &solved.outcome));
    let mut solver = Solver::new(semantics, budget);
    // A term can have very many typings, so only a step is asked for in every way.
    let found = match Some(goal.judgement) == semantics.step {
        true => Search::exhaustive(&mut solver).outcomes(goal),
        false => {
            let open = semantics.subgoal(goal);
            let question = if solved.outputs().is_some() { open } else { open.failing(semantics) };
            let first = Search::new(&mut solver).find(&question, 1).first();
            let tree = |theorem| TreeBuilder::new(semantics, &goal.inputs).root(&theorem);
            first.map(|first| first.into_iter().map(tree).collect())
        }
    };
    let found = found.unwrap_or_else(|_| panic!("{asked} reaches the limit, in {text}"));
    let has_it = found.iter().any(|it| ends_alike(semantics, it, &solved));
    assert!(
        has_it || (solved.outcome.is_stuck() && found.is_empty()),
        "{asked} is not found, in {text}"
    );

    for root in found {
        let mut outline = Vec::new();
        let options =
            RenderOptions { format: Format::Outline, max_steps: 0, ..RenderOptions::default() };
        let source = Source::new("", text);
        write_derivations(&mut outline, language, &source, &[Proof::from(root)], &options, budget)
            .unwrap();
        let outline = Source::new("outline", &String::from_utf8(outline).unwrap());
        let marking = semantics.check(&outline, None, budget).unwrap();
        let said: String =
            marking.diagnostics.iter().map(|it| it.render(Locale::English, false)).collect();
        assert_eq!(said, "", "{}", outline.text());
    }
    Some(Goal { judgement: goal.judgement, inputs: solved.outputs()?.to_vec() })
}

for_each_language!(the_search_agrees_with_the_solver);
fn the_search_agrees_with_the_solver(language: &Language) {
    let semantics = language.definition().semantics().unwrap();
    let settings = Settings { size: 16, whole: true, concrete: true, ..Settings::default() };
    let budget = Limits::default().start();
    let mut held = 0;
    for sample in samples(language, &settings, count(20)) {
        for role in [Role::Desugar, Role::Typing, Role::Eval, Role::Step] {
            let first = Start::default().goal(semantics, role, sample.term(), &budget).ok();
            let steps = std::iter::successors(first, |goal| {
                let next = compare(language, goal, sample.text(), &budget);
                held += u64::from(next.is_some());
                next.filter(|_| role == Role::Step)
            });
            steps.take(STEPS).for_each(drop);
        }
    }
    assert!(held >= count(20) / 2, "only {held} goals held");
}
