//! Which constructs the generated programs may have.

use super::Settings;
use crate::course::{BIG_NUMBERS, Construct, ERRORS};
use crate::source::{Code, Diagnostic};

/// The constructs that every language has.
pub fn common() -> [Construct; 2] {
    [Construct::of(ERRORS, &[]), Construct::of(BIG_NUMBERS, &[]).optional()]
}

/// Those of the `known` constructs that the settings leave out.
pub fn excluded(known: &[Construct], settings: &Settings) -> Result<Vec<Construct>, Diagnostic> {
    let names = || known.iter().map(|construct| &*construct.name);
    let lower =
        |list: &[String]| list.iter().map(|name| name.trim().to_lowercase()).collect::<Vec<_>>();
    let with = lower(&settings.with);
    let without = lower(&settings.without);
    if let Some(unknown) =
        with.iter().chain(&without).find(|name| names().all(|known| known != *name))
    {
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
