//! Running compiled code on a stack of its own, and serving its calls for help.

use std::cell::UnsafeCell;
use std::mem::offset_of;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use super::escape::{enter, escape};
use super::frames::{NativeFrames, Points, Service};
use crate::engine::failure::Crash;
use crate::engine::runtime::pages::prefer_huge_pages;
use crate::engine::runtime::word::Word;
use crate::engine::runtime::{Fault, Runtime, primitives};
use crate::engine::schedule::NativeExit;

/// Stack beyond the limit, for the frame that crosses it and for the runtime and the trace.
const SPARE_STACK: usize = 2 << 20;
/// How often the time limit and the interrupt are looked at.
const WATCH_INTERVAL: Duration = Duration::from_millis(10);

/// What the pinned register points to.
#[repr(C)]
struct Context<'p, 'a, 't> {
    /// Calls and loops stop when the stack pointer is below this. The watcher raises it to stop the run.
    stack_limit: AtomicUsize,
    state: UnsafeCell<State<'p, 'a, 't>>,
}

#[repr(C)]
struct State<'p, 'a, 't> {
    runtime: Runtime<'a, 't>,
    points: &'p Points,
    stack: std::ops::Range<usize>,
    exit: usize,
    ending: NativeExit,
}

// SAFETY: only the thread that runs the code touches the state; the watcher touches only the atomic.
unsafe impl<'p, 'a, 't> Sync for Context<'p, 'a, 't> where State<'p, 'a, 't>: Send {}

const STATE: usize = offset_of!(Context, state);

pub const HEAP_TOP: i32 = (STATE + offset_of!(State, runtime.heap.top)) as i32;
pub const HEAP_END: i32 = (STATE + offset_of!(State, runtime.heap.end)) as i32;
const _: () = assert!(offset_of!(Context, stack_limit) == 0, "native code reads it with no offset");

/// Runs code on a new thread, while this one watches the budget.
///
/// # Safety
/// `main` is the main program of the runtime's module, compiled with these points for its globals.
pub unsafe fn run<'a, 't>(
    main: usize,
    points: &Points,
    runtime: Runtime<'a, 't>,
) -> (NativeExit, Runtime<'a, 't>) {
    let budget = runtime.setting.budget;
    let state = State { runtime, points, stack: 0..0, exit: 0, ending: NativeExit::NotStarted };
    let context = Context { stack_limit: AtomicUsize::new(0), state: UnsafeCell::new(state) };
    std::thread::scope(|scope| {
        let context = &context;
        let (running, finished) = channel::<()>();
        let start = |size: usize| {
            let running = running.clone();
            let thread = std::thread::Builder::new().stack_size(size + SPARE_STACK);
            thread.spawn_scoped(scope, move || {
                // SAFETY: the caller vouches for `main`, and this is the only thread to run it.
                unsafe { context.run_here(main, size) };
                drop(running);
            })
        };
        // A stack costs only what is touched, but the system may refuse even to promise a large one.
        let largest = budget.limits.max_memory.min(1 << 40);
        let sizes = std::iter::successors(Some(largest), |size| {
            Some(size / 2).filter(|&half| half > SPARE_STACK)
        });
        let thread = sizes.map(start).find_map(Result::ok);
        drop(running);
        while finished.recv_timeout(WATCH_INTERVAL) == Err(RecvTimeoutError::Timeout) {
            if budget.check().is_err() {
                context.stack_limit.store(usize::MAX, Ordering::Relaxed);
            }
        }
        // Joining, unlike the end of the scope, waits until the stack has been given back.
        thread.map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    });
    let state = context.state.into_inner();
    (state.ending, state.runtime)
}

impl Context<'_, '_, '_> {
    /// # Safety
    /// As for [`run`], on a thread with `size` bytes of stack and the spare.
    unsafe fn run_here(&self, main: usize, size: usize) {
        let top = &raw const main as usize;
        // A shallow stack should not cost a huge page.
        prefer_huge_pages(top - size, size.saturating_sub(1 << 20));
        let state = self.state.get();
        // SAFETY: nothing else uses the state now, and no borrow of it lasts into the native code.
        unsafe {
            (*state).stack = top - size..top;
            self.stack_limit.store((*state).stack_limit(), Ordering::Relaxed);
            enter(main, std::ptr::from_ref(self).cast(), &raw mut (*state).exit);
        }
    }
}

/// The one function that native code calls: it does the task of a point, or ends the attempt.
unsafe extern "C" fn help(
    context: &Context,
    frame: *mut usize,
    point: usize,
    first: Word,
    second: Word,
) -> Word {
    // SAFETY: native code passes its own context and frame pointer and live operands, and waits
    // while the state is borrowed. When it is left for good, this frame has nothing to drop.
    unsafe {
        let state = &mut *context.state.get();
        let point = &state.points.all[point];
        let mut frames = NativeFrames::new(state.points, frame, point, state.stack.end);
        let heap_end = state.runtime.heap.end;
        match state.perform(point.task, [first, second], &mut frames) {
            Ok(result) => {
                if state.runtime.heap.end != heap_end
                    || matches!(point.task, Service::Collect { .. })
                {
                    let moved = |limit| (limit != usize::MAX).then(|| state.stack_limit());
                    _ = context.stack_limit.try_update(Ordering::Relaxed, Ordering::Relaxed, moved);
                }
                return result;
            }
            Err(reason) => state.end(reason, frames),
        }
        escape(state.exit)
    }
}

pub fn help_address() -> usize {
    help as *const () as usize
}

/// Why native code does not go on.
enum Reason {
    Finished(Word),
    Overflow,
    Fault(Fault),
}

impl From<Fault> for Reason {
    fn from(fault: Fault) -> Reason {
        Reason::Fault(fault)
    }
}

impl State<'_, '_, '_> {
    fn stack_limit(&self) -> usize {
        self.stack.end - self.runtime.stack_allowance().min(self.stack.len())
    }

    /// # Safety
    /// The operands that the task takes are live.
    #[inline]
    unsafe fn perform(
        &mut self,
        task: Service,
        [first, second]: [Word; 2],
        frames: &mut NativeFrames,
    ) -> Result<Word, Reason> {
        let runtime = &mut self.runtime;
        let fault = match task {
            Service::Call => unreachable!("native code calls itself directly"),
            Service::Collect { bytes } => {
                return Ok(runtime.collect(bytes as usize, frames).map(|()| Word::ZERO)?);
            }
            Service::Arithmetic(operator) => {
                // SAFETY: the operands are live.
                return Ok(unsafe { runtime.arithmetic(operator, first, second, frames) }?);
            }
            // SAFETY: the operands are live.
            Service::SquareRoot => return Ok(unsafe { runtime.square_root(first, frames) }?),
            Service::Compare(operator) => {
                // SAFETY: the operands are live.
                let order = unsafe { primitives::order(operator, first, second) }?;
                return Ok(Word(primitives::holds(operator, order).into()));
            }
            Service::Field(name) => {
                // SAFETY: the operands are live.
                let field = unsafe { primitives::field(first, name) };
                return Ok(field.ok_or_else(|| primitives::lacks_field(first, name))?);
            }
            Service::Trace(cell) => {
                // SAFETY: the operand is live, and is the integer that a cell was just given.
                unsafe { runtime.trace(cell, first) }?;
                return Ok(Word::ZERO);
            }
            Service::Finish => return Err(Reason::Finished(first)),
            Service::Stop => runtime.check_budget().err().unwrap_or(Fault::Memory),
            Service::Overflow => return Err(Reason::Overflow),
            Service::NotSmall(operator) => {
                // SAFETY: the operands are live.
                match unsafe { primitives::order(operator, first, second) } {
                    Ok(_) if second == Word::ZERO && first.is_small() => Fault::DivisionByZero,
                    Ok(_) => return Err(Reason::Overflow),
                    Err(fault) => fault,
                }
            }
            Service::Mismatch(expected) => Fault::Mismatch { expected, found: first },
            Service::Unset(cell) => Fault::Unset { cell },
            Service::Fail { failure, has_culprit } => {
                Fault::Raised { failure, culprit: has_culprit.then_some(first) }
            }
        };
        Err(fault.into())
    }

    #[cold]
    fn end(&mut self, reason: Reason, frames: NativeFrames) {
        self.ending = match reason {
            Reason::Finished(result) => NativeExit::Done(Ok(result)),
            Reason::Overflow => NativeExit::Overflow,
            Reason::Fault(fault) => {
                let sites = frames.map(|(_, point)| point.site);
                NativeExit::Done(Err(Crash::new(fault, self.runtime.setting.module, sites)))
            }
        };
    }
}
