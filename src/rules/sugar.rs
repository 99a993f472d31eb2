//! Applies `sugar` rules everywhere in a program, outermost first.

use rustc_hash::FxHashMap;

use super::solver::Solver;
use super::{Goal, JudgementKind, Semantics, WORTH_REMEMBERING};
use crate::source::{Budget, Code, Diagnostic, Span, deep};
use crate::syntax::Term;

/// How many more rewritings than the program has nodes may follow from one another before it counts as a loop.
const SPARE_REWRITINGS: usize = 10_000;

pub fn expand(semantics: &Semantics, program: &Term, budget: &Budget) -> Result<Term, Diagnostic> {
    let sugar = semantics.signature().of_kind(JudgementKind::Sugar);
    let Some(sugar) = sugar.filter(|&sugar| !semantics.by_judgement[sugar].is_empty()) else {
        return Ok(program.clone());
    };
    let mut expander =
        Expander { solver: Solver::new(semantics, budget), sugar, done: FxHashMap::default() };
    expander.expand(program, 4 * program.size().min(1 << 20) + SPARE_REWRITINGS)
}

struct Expander<'a> {
    solver: Solver<'a>,
    sugar: usize,
    /// Sugar that repeats a part shares it, and so must its expansion. Equal parts elsewhere keep their places.
    done: FxHashMap<(Term, Span), Term>,
}

impl Expander<'_> {
    fn expand(&mut self, written: &Term, mut fuel: usize) -> Result<Term, Diagnostic> {
        let key = (written.clone(), written.span());
        if let Some(expanded) = self.done.get(&key) {
            return Ok(expanded.clone());
        }
        let mut term = written.clone();
        while !term.constructor().is_empty() {
            let derivation =
                self.solver.derive(Goal { judgement: self.sugar, inputs: vec![term.clone()] })?;
            let (Some([next]), Some(rule)) = (derivation.outputs(), &derivation.rule) else {
                break;
            };
            fuel = fuel.checked_sub(1).ok_or_else(|| {
                let error = Diagnostic::error(
                    Code::DEFINITION,
                    msg!("rules-sugar-loops", rule = rule.name()),
                );
                rule.written.place.locate(error.hint(msg!("rules-sugar-loops-hint")))
            })?;
            term = next.clone();
        }
        let children = term
            .children()
            .map(|child| deep(|| self.expand(child, fuel)))
            .collect::<Result<Vec<_>, _>>()?;
        let expanded =
            if children.iter().eq(term.children()) { term } else { term.with_children(children) };
        if written.size() > WORTH_REMEMBERING || expanded != *written {
            self.done.insert(key, expanded.clone());
        }
        Ok(expanded)
    }
}
