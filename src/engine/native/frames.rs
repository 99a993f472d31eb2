//! The points where native code calls out, and the walk over its stack that they allow.

use rustc_hash::FxHashMap;

use crate::engine::ir::SiteId;
use crate::engine::runtime::word::Word;
use crate::engine::runtime::{Copier, Roots};
use crate::engine::{Binary, ValueKind};

/// What native code wants done at a point, with up to two operands.
#[derive(Clone, Copy, Debug)]
pub enum Service {
    /// It calls other native code.
    Call,
    Collect {
        bytes: u32,
    },
    Arithmetic(Binary),
    SquareRoot,
    Compare(Binary),
    Field(u32),
    Trace(u32),

    /// The tasks from here on end the attempt.
    Finish,
    /// The stack is past its limit, which may have been moved to stop the run.
    Stop,
    /// An integer that was taken to be small is not.
    Overflow,
    /// Two operands were taken to be small integers, and one is not even that, or is big.
    NotSmall(Binary),
    Mismatch(ValueKind),
    Unset(u32),
    Fail {
        failure: u32,
        has_culprit: bool,
    },
}

#[derive(Debug)]
pub struct Point {
    pub task: Service,
    pub site: SiteId,
    /// Where the frame has words that may point into the heap, in words from its frame pointer.
    pub roots: Box<[i32]>,
}

#[derive(Debug, Default)]
pub struct Points {
    pub all: Vec<Point>,
    /// The point of each call, by its return address.
    pub by_return_address: FxHashMap<usize, u32>,
}

/// The frames of native code, innermost first. A frame pointer points to the caller's and a return address.
#[derive(Clone)]
pub struct NativeFrames<'p> {
    points: &'p Points,
    pointer: *mut usize,
    point: &'p Point,
    /// The return address that `point` was found by. A deep stack repeats it.
    return_address: usize,
    /// The address where the stack starts.
    top: usize,
}

impl<'p> NativeFrames<'p> {
    /// # Safety
    /// `pointer` is that of a native frame which waits at `point`, and does so as long as this lives.
    pub unsafe fn new(
        points: &'p Points,
        pointer: *mut usize,
        point: &'p Point,
        top: usize,
    ) -> NativeFrames<'p> {
        NativeFrames { points, pointer, point, return_address: 0, top }
    }
}

impl<'p> Iterator for NativeFrames<'p> {
    type Item = (*mut Word, &'p Point);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let frame = Some((self.pointer.cast(), self.point)).filter(|_| !self.pointer.is_null())?;
        // SAFETY: native code keeps frame pointers, and the outermost frame's caller is null.
        let (caller, return_address) =
            unsafe { (self.pointer.read() as *mut usize, self.pointer.add(1).read()) };
        if !caller.is_null() && return_address != self.return_address {
            self.point = &self.points.all[self.points.by_return_address[&return_address] as usize];
            self.return_address = return_address;
        }
        self.pointer = caller;
        Some(frame)
    }
}

// SAFETY: native code keeps values across a call only at the roots that its point lists.
unsafe impl Roots for NativeFrames<'_> {
    fn bytes(&self) -> usize {
        self.top - self.pointer as usize
    }

    fn visit(&mut self, copier: &mut Copier) {
        for (frame, point) in self.clone() {
            for &root in &point.roots {
                // SAFETY: the frame has stored a value here, and reads it again after the call.
                unsafe { copier.keep(&mut *frame.offset(root as isize)) };
            }
        }
    }
}
