//! Maps, contexts, sets and lists, as things that have items.

use super::form::{AMONG, NOTHING, THEN};
use crate::syntax::{Kind, Term};

/// What a collection's items are added to, and the items, oldest first. A map's are its entries.
pub fn spine(collection: &Term) -> (&Term, Vec<Term>) {
    let mut items = Vec::new();
    let mut rest = collection;
    if let Some(map) = collection.as_map() {
        let entries = map.entries().into_iter();
        return (rest, entries.map(|(key, value)| entry(key, value)).collect());
    }
    while let Kind::Cons(head, tail) = rest.kind() {
        items.push(head.clone());
        rest = tail;
    }
    if items.is_empty() {
        while let (THEN | AMONG, [before, item]) = rest.parts() {
            items.push(item.clone());
            rest = before;
        }
        items.reverse();
    }
    (rest, items)
}

pub fn entry(key: &Term, value: &Term) -> Term {
    Term::node("()", [key.clone(), value.clone()])
}

pub fn as_entry(item: &Term) -> Option<(&Term, &Term)> {
    match item.parts() {
        ("()", [key, value]) => Some((key, value)),
        _ => None,
    }
}

/// The context with these items added, by `THEN` or by `AMONG`.
pub fn extended(base: &Term, joint: &str, items: impl IntoIterator<Item = Term>) -> Term {
    items.into_iter().fold(base.clone(), |before, item| Term::node(joint, [before, item]))
}

pub fn nothing() -> Term {
    Term::node(NOTHING, [])
}

/// Whether no search variable hides how many items it has, or what their keys are.
pub fn is_shaped(collection: &Term) -> bool {
    if !collection.is_open() || collection.as_map().is_some() {
        return true;
    }
    let (base, items) = spine(collection);
    !base.is_open() && items.iter().filter_map(as_entry).all(|(key, _)| !key.is_open())
}

/// Whether it may have more items than those that show, as `[σ|x:1]` may.
pub fn is_partial(collection: &Term) -> bool {
    match collection.as_map() {
        Some(map) => map.base().is_some(),
        None => collection.has_unknown() && spine(collection).0.as_meta().is_some(),
    }
}

/// The value of a key. In a context, the last binding hides the others.
pub fn get<'t>(collection: &'t Term, key: &Term) -> Option<&'t Term> {
    if let Some(map) = collection.as_map() {
        return map.get(key);
    }
    let mut rest = collection;
    while let (THEN | AMONG, [before, item]) = rest.parts() {
        match as_entry(item) {
            Some((own, value)) if own == key => return Some(value),
            _ => rest = before,
        }
    }
    None
}

/// A context with `value` in the last cell of `key`, if it has one.
pub fn updated(context: &Term, key: &Term, value: &Term) -> Option<Term> {
    let (base, mut items) = spine(context);
    let cell = items.iter_mut().rfind(|item| as_entry(item).is_some_and(|(own, _)| own == key))?;
    *cell = entry(key, value);
    Some(extended(base, context.constructor(), items))
}

/// The first key of `left` that `right` has too.
pub fn common_key(left: &Term, right: &Term) -> Option<Term> {
    let (_, items) = spine(left);
    let mut keys = items.iter().filter_map(as_entry).map(|(key, _)| key);
    keys.find(|key| get(right, key).is_some()).cloned()
}
