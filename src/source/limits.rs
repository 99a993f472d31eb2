//! The limits that keep any input from running or growing without bound.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::{Code, Diagnostic};

pub const MAX_SOURCE_BYTES: usize = 16 << 20;

/// How deeply brackets and blocks may nest. Sequences and operator chains don't count.
pub const MAX_NESTING: usize = 10_000;

/// About a second of trying rules.
pub const MAX_WORK: usize = 2_000_000;

/// Runs one level of a recursion over a tree, on a fresh stack if this one is nearly used up.
///
/// A long program is a deep tree, so every such recursion goes through here.
#[inline]
pub fn deep<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(128 << 10, 4 << 20, level)
}

/// A flag by which another thread, or Ctrl-C, asks a run to stop.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn clear(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// What a run may use.
#[derive(Clone, Debug)]
pub struct Limits {
    pub timeout: Option<Duration>,
    /// Bytes of heap and stack together.
    pub max_memory: usize,
    /// About how many rules a search may try, where paso itself chose to search. A run has no such limit.
    pub max_work: usize,
    pub interrupt: Interrupt,
}

impl Default for Limits {
    fn default() -> Self {
        Limits {
            timeout: None,
            max_memory: 2 << 30,
            max_work: MAX_WORK,
            interrupt: Interrupt::default(),
        }
    }
}

impl Limits {
    /// Starts the clock.
    pub fn start(&self) -> Budget {
        let deadline = self.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Budget { limits: self.clone(), deadline, is_searching: false }
    }
}

/// [`Limits`] whose clock is running.
#[derive(Clone, Debug)]
pub struct Budget {
    pub limits: Limits,
    pub deadline: Option<Instant>,
    /// Whether [`Limits::max_work`] holds.
    pub is_searching: bool,
}

impl Budget {
    /// Fails if the time is up or the run was interrupted. It reads the clock, so call it now and then.
    pub fn check(&self) -> Result<(), Diagnostic> {
        if self.limits.interrupt.is_raised() {
            return Err(Diagnostic::error(Code::INTERRUPTED, msg!("interrupted")));
        }
        match (self.deadline, self.limits.timeout) {
            (Some(deadline), Some(timeout)) if Instant::now() >= deadline => {
                let message = msg!("limit-time", seconds = timeout.as_secs_f64().to_string());
                Err(Diagnostic::error(Code::LIMIT, message)
                    .hint(msg!("limit-time-hint").or_on_page(msg!("serve-time-hint"))))
            }
            _ => Ok(()),
        }
    }

    /// The same budget, for work that nobody asked to be endless.
    pub fn searching(&self) -> Budget {
        Budget { is_searching: true, ..self.clone() }
    }

    /// The error for a search that found neither an answer nor that there is none.
    pub fn out_of_work(&self) -> Diagnostic {
        let work = self.limits.max_work;
        Diagnostic::error(Code::LIMIT, msg!("rules-out-of-work", work = work)).hint(
            msg!("rules-out-of-work-hint", more = work.saturating_mul(10).to_string())
                .not_on_page(),
        )
    }

    /// The error for a run that needs more memory than it may have.
    pub fn out_of_memory(&self) -> Diagnostic {
        let bytes = self.limits.max_memory;
        let (amount, unit) = [(30, "GiB"), (20, "MiB"), (10, "KiB")]
            .into_iter()
            .find(|(shift, _)| bytes.trailing_zeros() >= *shift)
            .map_or((bytes, "B"), |(shift, unit)| (bytes >> shift, unit));
        Diagnostic::error(Code::LIMIT, msg!("limit-memory", size = format!("{amount} {unit}")))
            .hint(msg!("limit-memory-hint").or_on_page(msg!("serve-memory-hint")))
    }
}
