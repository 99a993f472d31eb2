//! A generational, copying heap. Objects never change, so old ones never point to new ones: no write barrier.

use super::copier::Copier;
use super::pages::Pages;
use super::word::Word;

/// The nursery starts small enough for a processor's second-level cache.
const FIRST_NURSERY: usize = 512 << 10;
/// It doubles up to this size while much of it survives.
const LARGE_NURSERY: usize = 8 << 20;
/// An emptied old space up to this size is kept for the next collection, since new pages are slow to touch.
const MAX_SPARE: usize = 64 << 20;

/// The words that keep objects alive.
///
/// # Safety
/// `visit` shows the copier every word that will be used again, and only live ones.
pub unsafe trait Roots {
    /// The memory that they take.
    fn bytes(&self) -> usize;
    fn visit(&mut self, copier: &mut Copier);
}

/// The memory limit, or the system, has no room for what is alive.
#[derive(Debug)]
pub struct Exhausted;

#[derive(Debug, Default)]
pub struct Heap {
    /// Where the next object goes.
    pub top: usize,
    /// Where the room for new objects ends.
    pub end: usize,
    nursery: Pages,
    /// The size that the nursery should have, if neither roots nor objects are large.
    usual_nursery: usize,
    old: Pages,
    old_bytes: usize,
    spare: Pages,
    /// How large the old space may get before it is collected.
    threshold: usize,
    max_memory: usize,
    collect_always: bool,
    collections: u64,
}

impl Heap {
    /// A heap that takes no memory before its first object.
    pub fn new(max_memory: usize, collect_always: bool) -> Heap {
        Heap { max_memory, collect_always, usual_nursery: FIRST_NURSERY, ..Heap::default() }
    }

    /// The memory that the heap may need at the height of its next collection.
    pub fn footprint(&self) -> usize {
        2 * (self.old_bytes + self.nursery.bytes()) + self.spare.bytes()
    }

    #[inline]
    pub fn has_room(&self, bytes: usize) -> bool {
        self.end - self.top >= bytes
    }

    /// Takes room that [`Self::has_room`] or [`Self::collect`] has promised.
    #[inline]
    pub fn take(&mut self, bytes: usize) -> *mut Word {
        debug_assert!(self.has_room(bytes));
        self.top += bytes;
        (self.top - bytes) as *mut Word
    }

    /// Gives back the last bytes taken.
    pub fn untake(&mut self, bytes: usize) {
        self.top -= bytes;
        if self.collect_always {
            self.end = self.top;
        }
    }

    /// Frees what is dead, and makes room for an object of `needed` bytes.
    pub fn collect(&mut self, needed: usize, roots: &mut dyn Roots) -> Result<(), Exhausted> {
        let room = self.max_memory.saturating_sub(roots.bytes()) / 2;
        let young = self.top - self.nursery.start();
        let at_most = self.old_bytes + young;
        self.collections += 1;
        // Both kinds of collection are to be tested, but only the minor kind is cheap.
        let forced = self.collect_always && self.collections.is_multiple_of(8);
        if forced || at_most > self.threshold || at_most.saturating_add(needed) > room / 8 * 7 {
            self.collect_all(at_most, roots)?;
            // With less slack than this, a run would do little but collect.
            if (self.old_bytes + self.old_bytes / 4).saturating_add(needed) > room {
                return Err(Exhausted);
            }
        } else {
            self.collect_young(roots);
        }
        self.renew_nursery(needed, roots.bytes(), room - self.old_bytes)
    }

    fn collect_young(&mut self, roots: &mut dyn Roots) {
        let start = self.old.start() + self.old_bytes;
        // SAFETY: `collect` has seen that the whole nursery fits under the old space's threshold.
        let survivors =
            unsafe { Copier::new([&self.nursery, &Pages::default()], start) }.run(roots);
        self.old_bytes += survivors;
        if survivors > self.nursery.bytes() / 24 {
            self.usual_nursery = (2 * self.usual_nursery).min(LARGE_NURSERY);
        }
    }

    fn collect_all(&mut self, at_most: usize, roots: &mut dyn Roots) -> Result<(), Exhausted> {
        if self.nursery.bytes() == 0 {
            return Ok(());
        }
        let threshold =
            |live: usize| 2 * live + self.nursery.bytes().max(self.usual_nursery) * 3 / 2;
        let size = threshold(at_most).min(self.max_memory / 2).max(at_most);
        let spare = Some(std::mem::take(&mut self.spare))
            .filter(|spare| spare.bytes() >= size / 4 * 3 && spare.bytes() >= at_most);
        let space = spare.or_else(|| Pages::new(size)).ok_or(Exhausted)?;
        // SAFETY: the new space has at least `at_most` bytes, which is all that the two hold.
        let live = unsafe { Copier::new([&self.nursery, &self.old], space.start()) }.run(roots);
        self.threshold = threshold(live).min(space.bytes());
        let emptied = std::mem::replace(&mut self.old, space);
        if emptied.bytes() <= MAX_SPARE.min(self.max_memory / 16) {
            self.spare = emptied;
        }
        self.old_bytes = live;
        Ok(())
    }

    /// Empties the nursery. Each collection visits every root, so many roots call for a large nursery.
    fn renew_nursery(&mut self, needed: usize, roots: usize, room: usize) -> Result<(), Exhausted> {
        let wanted = self.usual_nursery.max(roots / 2).max(needed.saturating_mul(4));
        let wanted = wanted.min(room / 2).max(needed);
        let size = self.nursery.bytes();
        if size < needed || size > room || wanted >= size + size / 2 || wanted < size / 8 {
            self.nursery = Pages::default();
            (self.top, self.end) = (0, 0);
            self.nursery = Pages::new(wanted).ok_or(Exhausted)?;
        } else if self.collect_always {
            // A word that the collector was not shown must not go on working by luck.
            // SAFETY: this is the used part of the nursery, where nothing lives any more.
            unsafe {
                (self.nursery.start() as *mut u8).write_bytes(0xdd, self.top - self.nursery.start())
            };
        }
        self.top = self.nursery.start();
        self.end = self.top + if self.collect_always { needed } else { self.nursery.bytes() };
        Ok(())
    }
}
