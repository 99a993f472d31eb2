//! The watch that is kept over a run: Ctrl-C, the clock, and a sign of life.

use std::io::{self, IsTerminal, Write};
use std::process;
use std::sync::{Arc, Mutex, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use memory_stats::memory_stats;

use super::console::{Console, ExitStatus, takes_escapes};
use crate::source::{Budget, Diagnostic, Interrupt};

/// How long a run goes on before a terminal shows that it still does.
const PATIENCE: Duration = Duration::from_secs(2);

/// How often the watch looks at a run.
const TICK: Duration = Duration::from_millis(250);

/// How many ticks a run has to stop by itself, and say where it was, once it should.
const GRACE_TICKS: u32 = 4;

/// The memory that paso may take for itself, over a quarter more than the limit.
const SPARE_BYTES: usize = 256 << 20;

/// The flag that Ctrl-C raises from now on. A second Ctrl-C, before it is cleared, ends the process.
pub fn ctrl_c() -> Interrupt {
    static RAISED: OnceLock<Interrupt> = OnceLock::new();
    let install = || {
        let interrupt = Interrupt::default();
        let raised = interrupt.clone();
        // If there can be no handler, Ctrl-C still ends the process, only without saying where it was.
        let _ = ctrlc::set_handler(move || match raised.is_raised() {
            true => process::exit(ExitStatus::Interrupted as i32),
            false => raised.raise(),
        });
        interrupt
    };
    RAISED.get_or_init(install).clone()
}

/// A run's budget, and a thread that watches the run until this is dropped.
///
/// The thread passes on the results so far, tells a terminal that the run goes on, and ends the process if
/// the run can't heed its budget, as in the middle of one huge multiplication.
pub struct Watch {
    pub budget: Budget,
    console: Console,
    /// The thread holds this while it looks. Nobody waits for it to end, which would slow a short run.
    is_over: Arc<Mutex<bool>>,
}

impl Watch {
    pub fn start(budget: Budget, console: &Console) -> Watch {
        let watch =
            Watch { budget: budget.clone(), console: console.clone(), is_over: Arc::default() };
        let is_over = watch.is_over.clone();
        let console = console.clone();
        let started = Instant::now();
        let keep_watch = move || {
            let mut overdue = 0;
            loop {
                thread::sleep(TICK);
                let Some(_held) = is_over.lock().ok().filter(|is_over| !**is_over) else { break };
                overdue = if budget.check().is_err() { overdue + 1 } else { 0 };
                look(&console, &budget, started.elapsed(), overdue > GRACE_TICKS);
            }
        };
        // With no thread to spare, the run still heeds its budget.
        let _ = thread::Builder::new().spawn(keep_watch);
        watch
    }
}

fn look(console: &Console, budget: &Budget, elapsed: Duration, is_overdue: bool) {
    if let Some(error) = budget.check().err().filter(|_| is_overdue).or_else(|| overflow(budget)) {
        if console.is_writing() {
            let _ = io::stderr().write_all(error.render(console.locale(), false).as_bytes());
        } else {
            console.report(&error);
        }
        process::exit(ExitStatus::of(&error) as i32);
    }
    if !console.is_writing()
        && console.pass_on().is_err_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
    {
        process::exit(0);
    }
    show_life(console, elapsed);
}

/// The error for a process that is well past its memory limit. Parsing and compiling keep no count of their own.
fn overflow(budget: &Budget) -> Option<Diagnostic> {
    let limit = budget.limits.max_memory;
    (memory_stats()?.physical_mem > (limit / 4 + SPARE_BYTES).saturating_add(limit))
        .then(|| budget.out_of_memory())
}

/// Tells a terminal that a run goes on, once it has lasted long enough to wonder.
pub fn show_life(console: &Console, elapsed: Duration) {
    if elapsed >= PATIENCE && io::stderr().is_terminal() && takes_escapes() {
        console.show_notice(&console.say(&msg!("cli-still-running", seconds = elapsed.as_secs())));
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        if let Ok(mut is_over) = self.is_over.lock() {
            *is_over = true;
        }
        self.console.clear_notice();
    }
}
