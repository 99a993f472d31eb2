//! Integers over unknowns, in a normal form: `1 + σ k` and `σ k + 1` are one polynomial.

use std::collections::BTreeMap;

use dashu_base::{Abs, DivEuclid, Gcd, Signed, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::rules::form::{ADD, DIVIDE, MULTIPLY, NEGATE, POWER, REMAINDER, SUBTRACT};
use crate::source::deep;
use crate::syntax::Term;

/// The most factors that a polynomial may have in all. Products can grow without bound.
const MAX_FACTORS: usize = 400;

/// An unknown, a value in an unknown state, or an operation that has no normal form, such as a division.
#[derive(Clone)]
pub struct Atom {
    /// Its place in the order, which is alphabetical as far as that goes.
    key: (String, u128),
    term: Term,
}

/// A product of atoms, in order. The empty one is 1.
pub type Monomial = Vec<Atom>;

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Polynomial(BTreeMap<Monomial, IBig>);

impl Polynomial {
    pub fn constant(value: IBig) -> Polynomial {
        Polynomial::single(Vec::new(), value)
    }

    pub fn single(monomial: Monomial, coefficient: IBig) -> Polynomial {
        Polynomial(
            (!coefficient.is_zero()).then_some((monomial, coefficient)).into_iter().collect(),
        )
    }

    /// The polynomial that a term stands for, unless it is too large.
    pub fn of(term: &Term) -> Option<Polynomial> {
        if let Some(value) = term.as_int() {
            return Some(Polynomial::constant(value.clone()));
        }
        if term.size() > 16 * MAX_FACTORS {
            return None;
        }
        let of = |term| deep(|| Polynomial::of(term));
        let small = |term: &Term| usize::try_from(term.as_int()?).ok().filter(|&it| it <= 64);
        match term.parts() {
            (ADD, [a, b]) => Some(of(a)?.plus(&of(b)?, &IBig::ONE)),
            (SUBTRACT, [a, b]) => Some(of(a)?.plus(&of(b)?, &IBig::NEG_ONE)),
            (NEGATE, [a]) => Some(of(a)?.scaled(&IBig::NEG_ONE)),
            (MULTIPLY, [a, b]) => of(a)?.times(&of(b)?),
            (DIVIDE, [a, b]) if let Some(quotient) = of(a)?.divided(&of(b)?) => Some(quotient),
            (REMAINDER, [a, b]) if of(a)?.divided(&of(b)?).is_some() => Some(Polynomial::default()),
            (POWER, [base, exponent]) if let Some(exponent) = small(exponent) => {
                let base = of(base)?;
                (0..exponent).try_fold(Polynomial::constant(IBig::ONE), |all, _| all.times(&base))
            }
            _ => {
                let atom = Atom { key: (format!("{term:?}"), term.digest()), term: term.clone() };
                Some(Polynomial::single(vec![atom], IBig::ONE))
            }
        }
    }

    /// `self + factor * other`
    pub fn plus(mut self, other: &Polynomial, factor: &IBig) -> Polynomial {
        for (monomial, coefficient) in &other.0 {
            *self.0.entry(monomial.clone()).or_default() += coefficient * factor;
        }
        self.0.retain(|_, coefficient| !coefficient.is_zero());
        self
    }

    pub fn scaled(&self, factor: &IBig) -> Polynomial {
        Polynomial::default().plus(self, factor)
    }

    fn times(&self, other: &Polynomial) -> Option<Polynomial> {
        let mut product = Polynomial::default();
        for (left, a) in &self.0 {
            for (right, b) in &other.0 {
                let mut monomial = [&left[..], right].concat();
                monomial.sort();
                product = product.plus(&Polynomial::single(monomial, a * b), &IBig::ONE);
            }
            if product.0.keys().map(Vec::len).sum::<usize>() > MAX_FACTORS {
                return None;
            }
        }
        Some(product)
    }

    /// An atom that this being zero determines, and its value: `x - y + 1` gives `x` and `y - 1`.
    pub fn solved(&self) -> Option<(Atom, Polynomial)> {
        self.0.iter().find_map(|(monomial, coefficient)| {
            let [atom] = &monomial[..] else { return None };
            let is_alone = self.monomials().filter(|it| it.contains(atom)).count() == 1;
            let value =
                || Polynomial::single(monomial.clone(), IBig::ONE).plus(self, &-coefficient);
            (is_alone && coefficient.abs().is_one()).then(|| (atom.clone(), value()))
        })
    }

    /// The polynomial with a value in the place of an atom, unless that is too large.
    pub fn with(&self, atom: &Atom, value: &Polynomial) -> Option<Polynomial> {
        self.0.iter().try_fold(Polynomial::default(), |sum, (monomial, coefficient)| {
            let (own, others): (Vec<_>, Vec<_>) =
                monomial.iter().cloned().partition(|it| it == atom);
            let rest = Polynomial::single(others, IBig::ONE);
            Some(sum.plus(&own.iter().try_fold(rest, |all, _| all.times(value))?, coefficient))
        })
    }

    /// The quotient, if long division leaves nothing over. It is then exact for every divisor but zero.
    fn divided(mut self, divisor: &Polynomial) -> Option<Polynomial> {
        let leading = |it: &Polynomial| {
            let (monomial, coefficient) = it.0.iter().max_by_key(|(own, _)| (own.len(), *own))?;
            Some((monomial.clone(), coefficient.clone()))
        };
        let (factors, scale) = leading(divisor)?;
        let mut quotient = Polynomial::default();
        for _ in 0..MAX_FACTORS {
            let Some((mut monomial, coefficient)) = leading(&self) else { return Some(quotient) };
            for factor in &factors {
                monomial.remove(monomial.iter().position(|own| own == factor)?);
            }
            let part = (&coefficient % &scale)
                .is_zero()
                .then(|| Polynomial::single(monomial, coefficient / &scale))?;
            self = self.plus(&part.times(divisor)?, &IBig::NEG_ONE);
            quotient = quotient.plus(&part, &IBig::ONE);
        }
        None
    }

    pub fn coefficient(&self, monomial: &Monomial) -> IBig {
        self.0.get(monomial).cloned().unwrap_or_default()
    }

    /// All but the constant one.
    pub fn monomials(&self) -> impl Iterator<Item = &Monomial> {
        self.0.keys().filter(|monomial| !monomial.is_empty())
    }

    pub fn as_constant(&self) -> Option<IBig> {
        self.monomials().next().is_none().then(|| self.coefficient(&Vec::new()))
    }

    /// A polynomial that is at least zero for the same integers: `2x - 1` gives `x - 1`.
    pub fn tightened(&self) -> Polynomial {
        let factors = self.monomials().map(|monomial| (&self.0[monomial]).unsigned_abs());
        let divisor = IBig::from(factors.reduce(Gcd::gcd).unwrap_or(UBig::ONE));
        let divided =
            self.0.iter().map(|(monomial, it)| (monomial.clone(), it.div_euclid(&divisor)));
        Polynomial(divided.filter(|(_, coefficient)| !coefficient.is_zero()).collect())
    }

    /// As one would write it: what is added before what is taken away, and higher powers first.
    pub fn term(&self) -> Term {
        let mut parts: Vec<_> = self.0.iter().collect();
        parts.sort_by_key(|(monomial, it)| (it.is_negative(), usize::MAX - monomial.len()));
        let product = |monomial: &Monomial, coefficient: IBig| {
            let factor =
                (!coefficient.is_one() || monomial.is_empty()).then(|| Term::int(coefficient));
            let factors = factor.into_iter().chain(monomial.iter().map(|atom| atom.term.clone()));
            factors.reduce(|a, b| Term::node(MULTIPLY, [a, b])).unwrap_or_else(|| Term::int(1))
        };

        let add = |sum: Option<Term>, (monomial, coefficient): (&Monomial, &IBig)| {
            let size = product(monomial, coefficient.abs());
            Some(match (sum, coefficient.is_negative()) {
                (None, true) if monomial.is_empty() => Term::int(coefficient.clone()),
                (None, true) => Term::node(NEGATE, [size]),
                (None, false) => size,
                (Some(sum), is_negative) => {
                    Term::node(if is_negative { SUBTRACT } else { ADD }, [sum, size])
                }
            })
        };
        parts.into_iter().fold(None, add).unwrap_or_else(|| Term::int(0))
    }
}

impl PartialEq for Atom {
    fn eq(&self, other: &Atom) -> bool {
        self.term == other.term
    }
}

impl Eq for Atom {}

impl PartialOrd for Atom {
    fn partial_cmp(&self, other: &Atom) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Atom {
    fn cmp(&self, other: &Atom) -> std::cmp::Ordering {
        self.key.cmp(&other.key)
    }
}
