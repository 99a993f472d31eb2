//! The parts of a language that can be asked for or left out by name.

use std::borrow::Cow;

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
        program.walk().any(|node| match self.mark {
            Recogniser::Constructors(constructors) => constructors.contains(&node.constructor()),
            Recogniser::Test(test) => test(node),
            Recogniser::Named => node.constructor().to_lowercase() == self.name,
        })
    }
}
