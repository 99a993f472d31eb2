//! The parts of a language that can be asked for or left out by name.

use std::borrow::Cow;

use dashu_int::IBig;
use rustc_hash::FxHashSet;

use crate::syntax::Term;

/// Programs that end in an error.
pub const ERRORS: &str = "errors";
/// Integers that need more than 62 bits.
pub const BIG_NUMBERS: &str = "big-numbers";

#[derive(Clone)]
pub struct Construct {
    pub name: Cow<'static, str>,
    /// The assignment requires it, so programs have it by default.
    pub required: bool,
    mark: Recogniser,
}

/// How a node shows that it is a use of a construct.
#[derive(Clone, Copy)]
enum Recogniser {
    Constructors(&'static [&'static str]),
    Test(fn(&Term) -> bool),
    /// The test is of a whole program, and not of each node.
    Whole(fn(&Term) -> bool),
    /// Its constructor is the construct's name, in any case.
    Named,
}

impl Construct {
    /// A construct that is any node with one of these constructors.
    pub const fn of(name: &'static str, constructors: &'static [&'static str]) -> Construct {
        Construct {
            name: Cow::Borrowed(name),
            required: true,
            mark: Recogniser::Constructors(constructors),
        }
    }

    /// A construct that is any node that passes a test.
    pub const fn when(name: &'static str, test: fn(&Term) -> bool) -> Construct {
        Construct { name: Cow::Borrowed(name), required: true, mark: Recogniser::Test(test) }
    }

    /// A construct that a whole program has if it passes a test.
    pub const fn whole(name: &'static str, test: fn(&Term) -> bool) -> Construct {
        Construct { name: Cow::Borrowed(name), required: true, mark: Recogniser::Whole(test) }
    }

    pub fn named(constructor: &str) -> Construct {
        Construct {
            name: Cow::Owned(constructor.to_lowercase()),
            required: true,
            mark: Recogniser::Named,
        }
    }

    /// The same construct, as one that the assignment does not require.
    pub const fn optional(mut self) -> Construct {
        self.required = false;
        self
    }

    /// Whether a definition file added it.
    pub fn is_added(&self) -> bool {
        matches!(self.mark, Recogniser::Named)
    }

    pub fn is_used_in(&self, program: &Term) -> bool {
        let mut nodes = program.walk();
        match self.mark {
            Recogniser::Constructors(names) => {
                nodes.any(|node| names.contains(&node.constructor()))
            }
            Recogniser::Test(test) => nodes.any(test),
            Recogniser::Whole(test) => test(program),
            Recogniser::Named => nodes.any(|node| node.constructor().to_lowercase() == self.name),
        }
    }
}

/// Whether a node is a number below zero.
pub fn is_negative(term: &Term) -> bool {
    term.as_int().is_some_and(|number| *number < IBig::ZERO)
}

/// Whether a node is a name of several letters.
pub fn has_long_name(term: &Term) -> bool {
    term.as_name().is_some_and(|name| name.chars().count() > 1)
}

/// Whether some term comes twice.
pub fn has_repeats<'a>(terms: impl IntoIterator<Item = &'a Term>) -> bool {
    let mut seen = FxHashSet::default();
    terms.into_iter().any(|term| !seen.insert(term.digest()))
}
