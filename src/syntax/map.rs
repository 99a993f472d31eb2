//! Finite maps: states, environments and typing contexts.

use std::sync::Arc;

use super::term::{Fingerprint, count_bytes};
use super::{Name, Term};

/// A persistent map that lists its keys in the order they were first given a value.
///
/// Two maps with the same entries are equal in any order.
#[derive(Clone, Default)]
pub struct Map(Arc<Contents>);

#[derive(Clone, Default)]
struct Contents {
    /// The unknown rest of a symbolic map: the `σ` of `[σ|x:0]`.
    base: Option<Name>,
    root: Link,
    len: usize,
    /// The sum of the entries' fingerprints, which no order changes.
    sum: Fingerprint,
    size: u64,
    /// How many values are open, and how many have an unknown.
    open: u32,
    unknown: u32,
}

type Link = Option<Arc<MapNode>>;

/// A node of a digital search tree: the bits of a key's fingerprint spell the way to it.
struct MapNode {
    key: Term,
    value: Term,
    order: usize,
    below: [Link; 2],
}

const ENTRY_BYTES: isize = size_of::<MapNode>() as isize + 32;

impl Map {
    /// A map of which nothing is known yet.
    pub fn symbolic(base: Name) -> Map {
        Map(Arc::new(Contents { base: Some(base), ..Contents::default() }))
    }

    pub fn base(&self) -> Option<&Name> {
        self.0.base.as_ref()
    }

    /// What this map's entries are added to.
    pub fn emptied(&self) -> Map {
        self.base().cloned().map_or_else(Map::default, Map::symbolic)
    }

    pub fn len(&self) -> usize {
        self.0.len
    }

    pub(super) fn gaps(&self) -> (bool, bool) {
        (self.0.open > 0, self.0.unknown > 0 || self.0.base.is_some())
    }

    pub fn is_empty(&self) -> bool {
        self.0.len == 0
    }

    pub fn get(&self, key: &Term) -> Option<&Term> {
        let mut link = &self.0.root;
        let mut way = key.fingerprint().0;
        while let Some(entry) = link {
            if entry.key == *key {
                return Some(&entry.value);
            }
            link = &entry.below[way as usize & 1];
            way >>= 1;
        }
        None
    }

    /// This map with `key` bound to `value`.
    pub fn with(&self, key: &Term, value: &Term) -> Map {
        let mut contents = Contents::clone(&self.0);
        let digest = |value: &Term| key.fingerprint().with(value.fingerprint());
        let new = digest(value);
        let old = self.get(key).map(digest).unwrap_or_default();
        contents.sum.0 = contents.sum.0.wrapping_add(new.0).wrapping_sub(old.0);
        contents.sum.1 = contents.sum.1.wrapping_add(new.1).wrapping_sub(old.1);
        contents.root = insert(&contents.root, key.fingerprint().0, key, value, contents.len);
        contents.size += value.size() as u64;
        contents.open += u32::from(value.is_open());
        contents.unknown += u32::from(value.has_unknown());
        match self.get(key) {
            Some(old) => {
                contents.size -= old.size() as u64;
                contents.open -= u32::from(old.is_open());
                contents.unknown -= u32::from(old.has_unknown());
            }
            None => contents.len += 1,
        }
        Map(Arc::new(contents))
    }

    /// The keys and values, oldest key first.
    pub fn entries(&self) -> Vec<(&Term, &Term)> {
        let mut found: Vec<&MapNode> = self.0.root.as_deref().into_iter().collect();
        let mut next = 0;
        while let Some(&entry) = found.get(next) {
            found.extend(entry.below.iter().filter_map(Option::as_deref));
            next += 1;
        }
        found.sort_unstable_by_key(|entry| entry.order);
        found.into_iter().map(|entry| (&entry.key, &entry.value)).collect()
    }

    pub(super) fn fingerprint(&self) -> Fingerprint {
        self.base().map(Name::fingerprint).unwrap_or_default().with(self.0.sum)
    }

    pub(super) fn size(&self) -> u32 {
        (1 + self.0.len as u64 + self.0.size).try_into().unwrap_or(u32::MAX)
    }
}

fn insert(link: &Link, way: u64, key: &Term, value: &Term, order: usize) -> Link {
    count_bytes(ENTRY_BYTES);
    let entry = match link.as_deref() {
        None => MapNode { key: key.clone(), value: value.clone(), order, below: [None, None] },
        Some(old) => {
            let mut below = old.below.clone();
            let mut kept = value;
            if old.key != *key {
                let side = way as usize & 1;
                below[side] = insert(&old.below[side], way >> 1, key, value, order);
                kept = &old.value;
            }
            MapNode { key: old.key.clone(), value: kept.clone(), order: old.order, below }
        }
    };
    Some(Arc::new(entry))
}

impl Drop for MapNode {
    fn drop(&mut self) {
        count_bytes(-ENTRY_BYTES);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn map(entries: &[(&str, i32)]) -> Map {
        entries.iter().fold(Map::default(), |map, &(key, value)| {
            map.with(&Term::name(key), &Term::int(value))
        })
    }

    #[test]
    fn keys_keep_the_order_of_their_first_value() {
        let listed = format!("{:?}", Term::map(map(&[("b", 1), ("a", 2), ("c", 3), ("b", 4)])));
        assert_eq!(listed, r#"{"b": 4, "a": 2, "c": 3}"#);
    }

    #[test]
    fn equality_ignores_order_and_history() {
        let term = |entries| Term::map(map(entries));
        assert_eq!(term(&[("a", 1), ("b", 2)]), term(&[("b", 7), ("a", 1), ("b", 2)]));
        assert_ne!(term(&[("a", 1), ("b", 2)]), term(&[("a", 2), ("b", 1)]));
        assert_ne!(term(&[]), Term::map(Map::symbolic(Name::new("σ"))));
    }
}
