//! Entering native code, and leaving it at once from any depth. The only assembly.
//!
//! Native code keeps its context in Cranelift's pinned register, and its outermost frame has a null
//! frame pointer above it. Its frames own nothing, so leaving them needs no unwinding.

/// Whether this file knows the processor.
pub const SUPPORTED: bool = cfg!(any(target_arch = "x86_64", target_arch = "aarch64"));

/// Calls `main`, which ends by an [`escape`].
///
/// # Safety
/// `main` is compiled for `context`, and `exit` can be written.
#[cfg(target_arch = "x86_64")]
pub unsafe fn enter(main: usize, context: *const (), exit: *mut usize) {
    // SAFETY: every register is declared clobbered or restored from the stack after label 2.
    unsafe {
        std::arch::asm!(
            "push rbx",
            "push rbp",
            "lea rax, [rip + 2f]",
            "push rax",
            "push rax",
            "mov [rsi], rsp",
            "xor ebp, ebp",
            "call rdi",
            "2:",
            "add rsp, 16",
            "pop rbp",
            "pop rbx",
            in("rdi") main,
            in("rsi") exit,
            inout("r15") context => _,
            out("r12") _, out("r13") _, out("r14") _,
            clobber_abi("sysv64"),
        );
    }
}

/// Makes [`enter`] return.
///
/// # Safety
/// `exit` is what a running `enter` wrote, and no frame since then has anything to drop.
#[cfg(target_arch = "x86_64")]
pub unsafe fn escape(exit: usize) -> ! {
    // SAFETY: `enter` left the address of its label at the top of this stack.
    unsafe {
        std::arch::asm!("mov rsp, {0}", "jmp qword ptr [rsp]", in(reg) exit, options(noreturn))
    }
}

/// # Safety
/// As for x86-64.
#[cfg(target_arch = "aarch64")]
pub unsafe fn enter(main: usize, context: *const (), exit: *mut usize) {
    // SAFETY: every register is declared clobbered or restored from the stack after label 2.
    unsafe {
        std::arch::asm!(
            "stp x19, x29, [sp, #-16]!",
            "adr x9, 2f",
            "stp x9, x9, [sp, #-16]!",
            "mov x9, sp",
            "str x9, [x1]",
            "mov x29, xzr",
            "blr x0",
            "2:",
            "add sp, sp, #16",
            "ldp x19, x29, [sp], #16",
            in("x0") main,
            in("x1") exit,
            inout("x21") context => _,
            out("x20") _, out("x22") _, out("x23") _, out("x24") _,
            out("x25") _, out("x26") _, out("x27") _, out("x28") _,
            clobber_abi("C"),
        );
    }
}

/// # Safety
/// As for x86-64.
#[cfg(target_arch = "aarch64")]
pub unsafe fn escape(exit: usize) -> ! {
    // SAFETY: `enter` left the address of its label at the top of this stack.
    unsafe {
        std::arch::asm!("mov sp, x0", "ldr x9, [sp]", "br x9", in("x0") exit, options(noreturn))
    }
}

/// # Safety
/// Never called, since nothing is compiled here.
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
pub unsafe fn enter(_: usize, _: *const (), _: *mut usize) {
    unreachable!("this processor has no native code")
}

/// # Safety
/// Never called, since nothing is compiled here.
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
pub unsafe fn escape(_: usize) -> ! {
    unreachable!("this processor has no native code")
}
