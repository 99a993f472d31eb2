//! The parts of a language that can be asked for or left out by name.

use std::borrow::Cow;

use super::Settings;
use crate::source::{Code, Diagnostic};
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
    mark: Mark,
}

/// How a node shows that it is a use of a construct.
#[derive(Clone, Copy)]
enum Mark {
    Constructors(&'static [&'static str]),
    Test(fn(&Term) -> bool),
    /// Its constructor is the construct's name, in any case.
    Named,
}

impl Construct {
    /// A construct that is any node with one of these constructors.
    pub const fn of(name: &'static str, constructors: &'static [&'static str]) -> Construct {
        Construct { name: Cow::Borrowed(name), required: true, mark: Mark::Constructors(constructors) }
    }

    /// A construct that is any node that passes a test.
    pub const fn when(name: &'static str, test: fn(&Term) -> bool) -> Construct {
        Construct { name: Cow::Borrowed(name), required: true, mark: Mark::Test(test) }
    }

    pub(super) fn named(constructor: &str) -> Construct {
        Construct { name: Cow::Owned(constructor.to_lowercase()), required: true, mark: Mark::Named }
    }

    /// The same construct, as one that the assignment does not require.
    pub const fn optional(mut self) -> Construct {
        self.required = false;
        self
    }

    /// Whether a definition file added it.
    pub fn is_added(&self) -> bool {
        matches!(self.mark, Mark::Named)
    }

    pub fn is_used_in(&self, program: &Term) -> bool {
        program.walk().any(|node| match self.mark {
            Mark::Constructors(constructors) => constructors.contains(&node.constructor()),
            Mark::Test(test) => test(node),
            Mark::Named => node.constructor().to_lowercase() == self.name,
        })
    }
}

/// The constructs that every language has.
pub fn common() -> [Construct; 2] {
    [Construct::of(ERRORS, &[]), Construct::of(BIG_NUMBERS, &[]).optional()]
}

/// Those of the `known` constructs that the settings leave out.
pub fn excluded(known: &[Construct], settings: &Settings) -> Result<Vec<Construct>, Diagnostic> {
    let names = || known.iter().map(|construct| &*construct.name);
    let lower = |list: &[String]| list.iter().map(|name| name.trim().to_lowercase()).collect::<Vec<_>>();
    let (with, without) = (lower(&settings.with), lower(&settings.without));
    if let Some(unknown) = with.iter().chain(&without).find(|name| names().all(|known| known != *name)) {
        return Err(Diagnostic::error(Code::USAGE, msg!("gen-unknown-construct", name = unknown))
            .suggest(unknown, names())
            .note(msg!("gen-known-constructs", names = names().collect::<Vec<_>>().join(", "))));
    }
    let is_excluded = |construct: &&Construct| {
        let is_in = |list: &[String]| list.iter().any(|name| *name == construct.name);
        is_in(&without) || !(construct.required || settings.whole || is_in(&with))
    };
    Ok(known.iter().filter(is_excluded).cloned().collect())
}
