//! Comparisons of integers over unknowns, and whether some of them can hold together.

use std::collections::BTreeSet;

use dashu_base::Signed;
use dashu_int::IBig;

use super::polynomial::Polynomial;
use crate::rules::form::{AT_LEAST, AT_MOST, EQUAL, GREATER, LESS, UNEQUAL};
use crate::syntax::Term;

/// Past these, facts are taken to be possible, which only leaves more undecided.
const MAX_INEQUALITIES: usize = 400;
const MAX_UNEQUAL: usize = 6;

const OPPOSITES: [(&str, &str); 3] = [(EQUAL, UNEQUAL), (LESS, AT_LEAST), (GREATER, AT_MOST)];

/// A comparison such as `σ k > 0`.
#[derive(Clone)]
pub struct Fact {
    pub written: Term,
    /// The left side less the right.
    difference: Polynomial,
}

impl Fact {
    /// The fact that a term states, if it is a comparison that is not too large.
    pub fn of(written: &Term) -> Option<Fact> {
        let (operator, [left, right]) = written.parts() else { return None };
        opposite(operator)?;
        let difference = Polynomial::of(left)?.plus(&Polynomial::of(right)?, &IBig::NEG_ONE);
        Some(Fact { written: written.clone(), difference })
    }

    pub fn negated(&self) -> Fact {
        let operator = opposite(self.written.constructor()).unwrap_or(EQUAL);
        let written = Term::node(operator, self.written.args().iter().cloned());
        Fact { written, difference: self.difference.clone() }
    }

    /// The ways for it to hold, each as polynomials that are all at least zero.
    fn alternatives(&self) -> Vec<Vec<Polynomial>> {
        let at_least = || self.difference.clone();
        let at_most = || self.difference.scaled(&IBig::NEG_ONE);
        let strictly = |it: Polynomial| it.plus(&Polynomial::constant(IBig::ONE), &IBig::NEG_ONE);
        match self.written.constructor() {
            EQUAL => vec![vec![at_least(), at_most()]],
            AT_LEAST => vec![vec![at_least()]],
            AT_MOST => vec![vec![at_most()]],
            GREATER => vec![vec![strictly(at_least())]],
            LESS => vec![vec![strictly(at_most())]],
            _ => vec![vec![strictly(at_least())], vec![strictly(at_most())]],
        }
    }
}

fn opposite(operator: &str) -> Option<&'static str> {
    let both_ways = OPPOSITES.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]);
    both_ways.into_iter().find(|(own, _)| *own == operator).map(|(_, other)| other)
}

/// False only if no integers make all the facts true.
pub fn are_possible<'f>(facts: impl IntoIterator<Item = &'f Fact>) -> bool {
    let mut systems = vec![Vec::new()];
    for alternatives in
        substituted(facts.into_iter().cloned().collect()).iter().map(Fact::alternatives)
    {
        if systems.len() * alternatives.len() <= 1 << MAX_UNEQUAL {
            let with_each = |system: &Vec<Polynomial>| {
                alternatives.iter().map(|more| [&system[..], more].concat()).collect::<Vec<_>>()
            };
            systems = systems.iter().flat_map(with_each).collect();
        }
    }
    systems.into_iter().any(is_possible)
}

/// The facts with each equation used in the others, so that `i = n` makes `i * i` and `n * n` one product.
fn substituted(mut facts: Vec<Fact>) -> Vec<Fact> {
    if facts.iter().flat_map(|fact| fact.difference.monomials()).all(|it| it.len() == 1) {
        return facts;
    }
    for at in 0..facts.len() {
        let equation = Some(&facts[at]).filter(|fact| fact.written.constructor() == EQUAL);
        let Some((atom, value)) = equation.and_then(|it| it.difference.solved()) else { continue };
        for (_, other) in facts.iter_mut().enumerate().filter(|(own, _)| *own != at) {
            if let Some(difference) = other.difference.with(&atom, &value) {
                other.difference = difference;
            }
        }
    }
    facts
}

/// Fourier and Motzkin's elimination, with each product taken for an unknown of its own.
fn is_possible(mut system: Vec<Polynomial>) -> bool {
    let monomials: BTreeSet<_> = system.iter().flat_map(Polynomial::monomials).cloned().collect();
    let squares =
        monomials.iter().filter(|it| it.chunks(2).all(|two| two.len() == 2 && two[0] == two[1]));
    system.extend(squares.map(|square| Polynomial::single(square.clone(), IBig::ONE)));

    let mut rows: BTreeSet<Polynomial> = system.iter().map(Polynomial::tightened).collect();
    for monomial in &monomials {
        let (with, mut without): (BTreeSet<_>, BTreeSet<_>) =
            rows.into_iter().partition(|row| !row.coefficient(monomial).is_zero());
        let (below, above): (Vec<_>, Vec<_>) =
            with.iter().partition(|row| row.coefficient(monomial).is_positive());
        if without.len() + below.len() * above.len() <= MAX_INEQUALITIES {
            for (low, high) in
                below.iter().flat_map(|low| above.iter().map(move |high| (low, high)))
            {
                let sum = low.scaled(&-high.coefficient(monomial));
                without.insert(sum.plus(high, &low.coefficient(monomial)).tightened());
            }
        }
        rows = without;
    }
    rows.iter().filter_map(Polynomial::as_constant).all(|value| !value.is_negative())
}

/// Whether all integers surely meet the facts of at least one case.
pub fn cover_all(cases: &[&[Fact]]) -> bool {
    fn escapes(cases: &[&[Fact]], failed: &mut Vec<Fact>) -> bool {
        let Some((first, rest)) = cases.split_first() else { return true };
        first.iter().any(|fact| {
            failed.push(fact.negated());
            let is_uncovered = are_possible(&*failed) && escapes(rest, failed);
            failed.pop();
            is_uncovered
        })
    }
    let ways = cases.iter().try_fold(1usize, |ways, case| ways.checked_mul(case.len()));
    cases.iter().any(|case| case.is_empty())
        || (ways.is_some_and(|ways| ways <= 1 << 20) && !escapes(cases, &mut Vec::new()))
}
