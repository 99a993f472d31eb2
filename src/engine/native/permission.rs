//! Whether the system lets memory that was written be run.
//!
//! Linux's `PR_SET_MDWE`, systemd's `MemoryDenyWriteExecute` and SELinux can all refuse, and
//! Cranelift panics when they do. So one page is tried first, in the same way.

#[cfg(unix)]
pub fn may_execute_memory() -> bool {
    use crate::engine::runtime::pages::Pages;

    Pages::new(1).is_some_and(|page| {
        let access = libc::PROT_READ | libc::PROT_EXEC;
        // SAFETY: the page is a mapping of its own, which is given back unused.
        unsafe { libc::mprotect(page.start() as *mut libc::c_void, page.bytes(), access) == 0 }
    })
}

/// Windows refuses under its policy against dynamic code.
#[cfg(windows)]
pub fn may_execute_memory() -> bool {
    use std::ffi::c_void;

    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn VirtualAlloc(address: *mut c_void, bytes: usize, kind: u32, access: u32) -> *mut c_void;
        fn VirtualFree(address: *mut c_void, bytes: usize, kind: u32) -> i32;
    }
    const COMMIT_AND_RESERVE: u32 = 0x3000;
    const RELEASE: u32 = 0x8000;
    const EXECUTE_READ: u32 = 0x20;

    // SAFETY: a new page, at an address of the system's choice, is given back unused.
    unsafe {
        let page = VirtualAlloc(std::ptr::null_mut(), 1, COMMIT_AND_RESERVE, EXECUTE_READ);
        !page.is_null() && VirtualFree(page, 0, RELEASE) != 0
    }
}

#[cfg(not(any(unix, windows)))]
pub fn may_execute_memory() -> bool {
    false
}
