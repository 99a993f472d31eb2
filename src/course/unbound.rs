//! Hints for a name with no value, found from the term so that every engine gives the same.

use super::module::name_of;
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::Term;

/// The name that an `unbound` error is about.
pub fn unbound_name(error: &Diagnostic) -> Option<String> {
    error.name.clone().filter(|_| error.code == Code::UNBOUND)
}

/// The terms from `root` down to the outermost one at `span`, or none if there is none.
pub fn path_to(root: &Term, span: Span) -> Vec<&Term> {
    let mut path = Vec::new();
    let mut pending = vec![(root, 0)];
    while let Some((term, depth)) = pending.pop() {
        path.truncate(depth);
        path.push(term);
        if term.span() == span && !term.is_list() {
            return path;
        }
        pending.extend(term.children().map(|child| (child, depth + 1)));
    }
    Vec::new()
}

/// Points at where the same name is bound out of reach, or else suggests a near one.
///
/// `binders` are the names that the program binds, and `predefined` those that it need not.
pub fn suggest<'a>(
    mut error: Diagnostic,
    name: &str,
    binders: &[&'a Term],
    predefined: impl IntoIterator<Item = &'a str>,
) -> Diagnostic {
    let start = error.span.start;
    let same = binders.iter().filter(|binder| name_of(binder) == name);
    match same.min_by_key(|binder| binder.span().start.abs_diff(start)) {
        Some(binder) => {
            error.hints.clear();
            error.also(binder.span(), msg!("languages-bound-elsewhere", name = name))
        }
        // The rules know the names that an extension binds, and so their suggestion stands.
        None if !error.hints.is_empty() => error,
        None => error.suggest(name, binders.iter().map(|binder| name_of(binder)).chain(predefined)),
    }
}
