//! The VM's stack of frames.
//!
//! It holds nothing but values, return addresses, which are even and so look like integers, and stale values.
//! A collection visits every slot in use and clears the rest, so even a stale value is always a valid one.

use crate::engine::runtime::pages::Pages;
use crate::engine::runtime::word::Word;
use crate::engine::runtime::{Copier, Fault, Roots};

/// The stack is made usable by this many slots at least at a time.
const STEP: usize = 512;

#[derive(Default)]
pub struct Stack {
    pages: Pages,
    /// How many slots may have been written. The others are zero.
    usable: usize,
    /// How many slots are in use, to be set before a collection.
    pub used: usize,
}

impl Stack {
    pub fn bottom(&self) -> *mut Word {
        self.pages.start() as *mut Word
    }

    pub fn usable(&self) -> usize {
        self.usable
    }

    /// Makes so many slots usable, within an allowance of bytes. This may move the stack.
    pub fn grow(&mut self, slots: usize, allowance: usize, max_memory: usize) -> Result<(), Fault> {
        if slots * 8 > allowance {
            return Err(Fault::Memory);
        }
        let usable = (slots + STEP.max(slots / 16)).min(allowance / 8).max(self.usable);
        if usable * 8 > self.pages.bytes() {
            // Sizes go up eightfold to the limit, so that the last copy is a small part of it.
            let sizes = std::iter::successors(Some(max_memory), |bytes| Some(bytes / 8));
            let bytes = sizes.take_while(|&bytes| bytes >= usable * 8).last().unwrap_or(usable * 8);
            let pages =
                Pages::new(bytes).or_else(|| Pages::new(usable * 12)).ok_or(Fault::Memory)?;
            if self.usable > 0 {
                // SAFETY: both blocks have room for the slots that were usable.
                unsafe {
                    (pages.start() as *mut Word)
                        .copy_from_nonoverlapping(self.bottom(), self.usable)
                };
            }
            self.pages = pages;
        }
        self.usable = usable;
        Ok(())
    }
}

// SAFETY: every slot is visited or cleared, so none is left to go stale.
unsafe impl Roots for Stack {
    fn bytes(&self) -> usize {
        self.used * 8
    }

    fn visit(&mut self, copier: &mut Copier) {
        // SAFETY: the usable slots are within the pages, and the VM touches none during a collection.
        let slots = unsafe { std::slice::from_raw_parts_mut(self.bottom(), self.usable) };
        let (used, unused) = slots.split_at_mut(self.used);
        // SAFETY: each slot is live or even, as the module's comment says.
        used.iter_mut().for_each(|word| unsafe { copier.keep(word) });
        unused.fill(Word::ZERO);
        // What was cleared need not be cleared again.
        self.usable = self.usable.min(self.used + STEP);
    }
}
