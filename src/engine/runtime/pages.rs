//! Zeroed memory straight from the system, which costs nothing until touched and goes back when dropped.

/// A block of memory, aligned to 16 bytes at least.
#[derive(Debug, Default)]
pub struct Pages {
    start: usize,
    bytes: usize,
}

impl Pages {
    /// A block of this size, if the system has one.
    pub fn new(bytes: usize) -> Option<Pages> {
        let bytes = bytes.max(16);
        system::take(bytes).map(|start| Pages { start, bytes })
    }

    pub fn start(&self) -> usize {
        self.start
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }
}

impl Drop for Pages {
    fn drop(&mut self) {
        if self.bytes > 0 {
            // SAFETY: `take` gave this block, and its owner is done with it.
            unsafe { system::give_back(self.start, self.bytes) }
        }
    }
}

const HUGE_PAGE: usize = 2 << 20;

/// Asks for huge pages in this stretch of memory, which makes touching it for the first time far cheaper.
pub fn prefer_huge_pages(start: usize, bytes: usize) {
    let first = start.next_multiple_of(HUGE_PAGE);
    let end = (start + bytes) / HUGE_PAGE * HUGE_PAGE;
    if first < end {
        #[cfg(target_os = "linux")]
        // SAFETY: this advice changes no contents and no permissions.
        unsafe {
            libc::madvise(first as *mut libc::c_void, end - first, libc::MADV_HUGEPAGE)
        };
    }
}

#[cfg(unix)]
mod system {
    pub fn take(bytes: usize) -> Option<usize> {
        let access = libc::PROT_READ | libc::PROT_WRITE;
        let flags = libc::MAP_PRIVATE | libc::MAP_ANON;
        // SAFETY: a new anonymous mapping, at an address of the system's choice, disturbs nothing.
        let start = unsafe { libc::mmap(std::ptr::null_mut(), bytes, access, flags, -1, 0) };
        let start = (start != libc::MAP_FAILED).then_some(start as usize)?;
        super::prefer_huge_pages(start, bytes);
        Some(start)
    }

    pub unsafe fn give_back(start: usize, bytes: usize) {
        // SAFETY: the caller passes a mapping that nothing uses any more.
        unsafe { libc::munmap(start as *mut libc::c_void, bytes) };
    }
}

#[cfg(not(unix))]
mod system {
    use std::alloc::{Layout, alloc_zeroed, dealloc};

    pub fn take(bytes: usize) -> Option<usize> {
        let layout = Layout::from_size_align(bytes, 16).ok()?;
        // SAFETY: the size is not zero.
        let start = unsafe { alloc_zeroed(layout) };
        (!start.is_null()).then_some(start as usize)
    }

    pub unsafe fn give_back(start: usize, bytes: usize) {
        // SAFETY: the caller passes a block from `take`, which had this layout.
        unsafe { dealloc(start as *mut u8, Layout::from_size_align_unchecked(bytes, 16)) }
    }
}
