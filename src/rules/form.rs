//! The constructors of paso's own notation, by which the lines of rules are terms like any other.

use crate::source::Code;
use crate::syntax::Term;

/// The inputs or the outputs of a judgement. A judgement's term has two sides, or one while it is a question.
pub const SIDE: &str = "$side";
pub const JUDGEMENT: &str = "$judgement ";
pub const CALL: &str = "$call ";
/// Followed by the constructor of variables.
pub const SUBSTITUTE: &str = "$substitute ";
pub const SUGAR: &str = "$sugar";
/// `FAILING(question, error CODE)`
pub const FAILING: &str = "$failing";

pub const ADD: &str = "$+";
pub const SUBTRACT: &str = "$-";
pub const MULTIPLY: &str = "$*";
pub const DIVIDE: &str = "$/";
pub const REMAINDER: &str = "$%";
pub const POWER: &str = "$^";
pub const NEGATE: &str = "$negate";
pub const ROOT: &str = "$root";
pub const LOOK_UP: &str = "$lookup";
pub const OVERRIDE: &str = "$override";
pub const COMMON: &str = "$common";
pub const LIBRARY: &str = "$library";
pub const HOLDS: &str = "$holds";
/// `0 + 1 = 1`: a result with its working, as students write it in a derivation.
pub const WORKED: &str = "$worked";

pub const EQUAL: &str = "$=";
pub const UNEQUAL: &str = "$≠";
pub const LESS: &str = "$<";
pub const AT_MOST: &str = "$≤";
pub const GREATER: &str = "$>";
pub const AT_LEAST: &str = "$≥";
pub const IN_DOMAIN: &str = "$∈";
pub const NOT_IN_DOMAIN: &str = "$∉";
pub const DISJOINT: &str = "$disjoint";
pub const FRESH: &str = "$fresh";
pub const OTHERWISE: &str = "$otherwise";
pub const AND: &str = "$∧";
pub const OR: &str = "$∨";
pub const NOT: &str = "$¬";

/// The name of the function that a term calls.
pub fn called(term: &Term) -> Option<&str> {
    term.constructor().strip_prefix(CALL)
}

/// A judgement that ends in an error, of any code if none is given.
pub fn failing(question: Term, code: Option<&Code>) -> Term {
    Term::node(FAILING, [question].into_iter().chain(code.map(|code| Term::meta(code.as_str()))))
}
