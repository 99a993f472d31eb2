//! The constructors of tasks: what is left to do of a rule, as terms with search variables.
//!
//! A task's arguments have nothing in them to compute. Comparisons, `∈ dom`, `∈`, `∈ FV`, predicates and
//! the like keep the constructors that they have in [`crate::rules::form`].

use crate::syntax::Term;

/// `PREMISE(judgement, inputs…, outputs…)`
pub const PREMISE: &str = "!premise";
/// `FAILS(judgement, codes, inputs…)`, where the list has the one code that is expected, if any.
pub const FAILS: &str = "!fails";
/// `BOUND(judgement, parts…)` is a premise that was put off, such as `α <: T`.
pub const BOUND: &str = "!bound";
pub const UNIFY: &str = "!=";
/// `IS(result, operation)`
pub const IS: &str = "!is";
/// `IN_SUBSET(term, subset)`. It holds of a list if it does of each item.
pub const IN_SUBSET: &str = "!in";
pub const PRESENT: &str = "!present";
/// `APPEND(whole, front, back)`
pub const APPEND: &str = "!append";
/// `REPEAT(families, locals, tasks)`: the tasks for each index, with the families' members as the first locals.
pub const REPEAT: &str = "!repeat";
/// `PICK(members, families)`, at one index. A third argument is that index, counted from 1.
pub const PICK: &str = "!pick";
/// `DECOMPOSE(whole, context, part, subset)`
pub const DECOMPOSE: &str = "!decompose";
/// `NEVER(locals, tasks)`: no values of the locals make the tasks hold.
pub const NEVER: &str = "!never";
/// `TRUTH(locals, tasks, result)`: the language's true if some do, and else its false.
pub const TRUTH: &str = "!truth";
/// `ALWAYS(locals, tasks)`, for every value of the first local.
pub const ALWAYS: &str = "!always";
/// `EITHER(tasks, tasks)`
pub const EITHER: &str = "!either";
/// `FRESH(name, stem, terms)`
pub const FRESH: &str = "!fresh";
/// `NEW_KEY(key, stem, map)` makes up a key, unless it is known by then.
pub const NEW_KEY: &str = "!new-key";

pub fn unify(a: &Term, b: &Term) -> Term {
    Term::node(UNIFY, [a.clone(), b.clone()])
}

pub fn is_premise(task: &Term) -> bool {
    matches!(task.constructor(), PREMISE | FAILS)
}

/// A small number that a task carries.
pub fn number(term: &Term) -> usize {
    term.as_int().and_then(|value| usize::try_from(value).ok()).unwrap_or(0)
}
