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
/// `s1 ++ s2`, of two strings or of two contexts.
pub const CONCATENATE: &str = "$++";
/// `length(s)`, of a string, a list, a context or a map.
pub const LENGTH: &str = "$length";
/// `PLUG(E, t)` is `E[t]`, where `E` ranges over a subset that [`crate::syntax::Subset::has_hole`].
pub const PLUG: &str = "$plug";
/// `EACH(x)` is an element of a list, or a premise, once for each index of the [`is_indexed`] metavariables in it.
pub const EACH: &str = crate::syntax::EACH;
/// `GIVEN(t)` is `t`, which has nothing in it to compute.
pub const GIVEN: &str = "$given";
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
/// `MEMBER(item, collection)`. The item of a map, or of a context with keys, is the tuple `(key, value)`.
pub const MEMBER: &str = "$member";
pub const NOT_MEMBER: &str = "$not-member";
/// `FREE_IN(x, t)` is `x ∈ FV(t)`.
pub const FREE_IN: &str = "$free-in";
pub const NOT_FREE_IN: &str = "$not-free-in";
/// `INSTANCE(type, scheme)`
pub const INSTANCE: &str = "$instance";
/// `GENERALISES(scheme, type, context)`
pub const GENERALISES: &str = "$generalises";
/// `PERMUTATION(a, b)`, of two nodes that each hold one list.
pub const PERMUTATION: &str = "$permutation";
/// `FOR_ALL(σ, condition)`, where `σ` is a metavariable over integers, or over maps from names to them.
pub const FOR_ALL: &str = "$∀";
pub const AND: &str = "$∧";
pub const OR: &str = "$∨";
pub const NOT: &str = "$¬";

// What starts with `#` is data, like a language's own constructors. What starts with `$` is computed.

/// `STRING(name)`, where the name is the string's text.
pub const STRING: &str = "#string";
/// The `□` of an evaluation context.
pub const HOLE: &str = "#hole";
/// A context with nothing in it.
pub const NOTHING: &str = "#nothing";
/// `THEN(context, item)` is `Γ, item` in a context whose order counts.
pub const THEN: &str = "#then";
/// `AMONG(context, item)` is `Γ, item` in a context that is a set.
pub const AMONG: &str = "#among";
/// Followed by a number: one part of a side, when a judgement's result has its second or a later form.
///
/// The node's arguments are the parts that have no place in the first form. No metavariable matches it.
pub const OTHER_FORM: &str = "#form ";

/// Whether a metavariable stands for one term for each index, as `t_i` and `T'_j` do.
pub fn is_indexed(metavariable: &str) -> bool {
    let index = metavariable.trim_end_matches('\'').rsplit_once('_').map(|(_, index)| index);
    matches!(index, Some("i" | "j" | "k"))
}

/// The name of the function that a term calls.
pub fn called(term: &Term) -> Option<&str> {
    term.constructor().strip_prefix(CALL)
}

/// A judgement that ends in an error, of any code if none is given.
pub fn failing(question: Term, code: Option<&Code>) -> Term {
    Term::node(FAILING, [question].into_iter().chain(code.map(|code| Term::meta(code.as_str()))))
}
