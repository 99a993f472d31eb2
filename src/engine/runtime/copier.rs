//! Cheney's algorithm: copies what the roots reach, breadth first, with no recursion.

use super::heap::Roots;
use super::pages::Pages;
use super::word::{BIG, CONS, HEADER, MOVED, TAG_MASK, Word, object_bytes};

pub struct Copier {
    /// The start and the size of each space that is being emptied.
    from: [(u64, u64); 2],
    free: *mut Word,
}

impl Copier {
    /// A copier to the address `to`.
    ///
    /// # Safety
    /// There is room at `to` for all that the spaces hold.
    pub unsafe fn new(from: [&Pages; 2], to: usize) -> Copier {
        Copier {
            from: from.map(|pages| (pages.start() as u64, pages.bytes() as u64)),
            free: to as *mut Word,
        }
    }

    /// Copies all that is alive and gives its size in bytes.
    pub fn run(mut self, roots: &mut dyn Roots) -> usize {
        let start = self.free;
        roots.visit(&mut self);
        // A local copy, whose address the roots have not seen, can stay in registers.
        let mut copier = Copier { from: self.from, free: self.free };
        let mut scan = start;
        while scan < copier.free {
            // SAFETY: below `free` are whole objects, each a multiple of two words. Apart from the limbs
            // after a header, their words are values, or layouts and padding that look like integers.
            unsafe {
                if (*scan).tag() == HEADER {
                    scan = scan.byte_add(object_bytes(1 + (*scan).header_limbs()));
                } else {
                    copier.keep(&mut *scan);
                    copier.keep(&mut *scan.add(1));
                    scan = scan.add(2);
                }
            }
        }
        copier.free as usize - start as usize
    }

    /// Keeps the word's object alive, and points the word to where that now is.
    ///
    /// # Safety
    /// The word was live when this collection began, or is even.
    #[inline(always)]
    pub unsafe fn keep(&mut self, word: &mut Word) {
        let value = *word;
        if value.is_small()
            || !self.from.iter().any(|&(start, size)| value.0.wrapping_sub(start) < size)
        {
            return;
        }
        // SAFETY: it points to an object in a space that is being emptied, and is still mapped.
        let first = unsafe { value.at(0) };
        if first.tag() == MOVED {
            *word = Word(first.0 & !TAG_MASK | value.tag());
            return;
        }
        let copy = self.free;
        // SAFETY: the object is whole and has not been copied yet, so there is room for it at `free`.
        unsafe {
            if value.tag() <= CONS {
                copy.write(first);
                copy.add(1).write(value.at(1));
                self.free = copy.add(2);
            } else {
                let parts = if value.tag() == BIG {
                    first.header_limbs()
                } else {
                    value.layout().parts as usize
                };
                self.free = copy.byte_add(object_bytes(1 + parts));
                self.free.sub(1).write(Word::ZERO);
                copy.copy_from_nonoverlapping(value.address(), 1 + parts);
            }
            value.address().write(Word(copy as u64 | MOVED));
        }
        *word = Word(copy as u64 | value.tag());
    }
}
