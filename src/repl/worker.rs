//! Runs an entry on a thread of its own, so that nothing it does can end the session.

use std::io::{self, ErrorKind, Write};
use std::sync::OnceLock;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use crate::source::{Budget, Code, Diagnostic, Interrupt, Limits};
use crate::terminal::console::Console;
use crate::terminal::watch::show_life;

const TICK: Duration = Duration::from_millis(50);

/// How many ticks an entry has to stop by itself, and say where it was, once it should.
const GRACE_TICKS: u32 = 20;

const STACK_BYTES: usize = 8 << 20;

/// The flag that Ctrl-C raises from now on, however often it is pressed.
pub fn ctrl_c() -> &'static Interrupt {
    static PRESSED: OnceLock<Interrupt> = OnceLock::new();
    PRESSED.get_or_init(|| {
        let _ = ctrlc::set_handler(|| ctrl_c().raise());
        Interrupt::default()
    })
}

/// What a job works with. Its words go nowhere once it has been given up on.
pub struct JobContext {
    pub budget: Budget,
    pub console: Console,
    abandoned: Interrupt,
}

impl JobContext {
    pub fn report(&self, diagnostic: &Diagnostic) {
        if !self.abandoned.is_raised() {
            self.console.report(diagnostic);
        }
    }
}

impl Write for &JobContext {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.abandoned.is_raised() {
            Err(ErrorKind::Other.into())
        } else {
            self.console.out().write(bytes)
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.console.out().flush()
    }
}

/// What a job gives. One that can't heed its budget, as in one huge multiplication, is left to end unheard.
pub fn supervise<T: Send + 'static>(
    console: &Console,
    limits: &Limits,
    job: impl FnOnce(&JobContext) -> T + Send + 'static,
) -> Result<T, Diagnostic> {
    let budget = Limits { interrupt: Interrupt::default(), ..limits.clone() }.start();
    let abandoned = Interrupt::default();
    let (sender, receiver) = mpsc::channel();
    let context = JobContext {
        budget: budget.clone(),
        console: console.clone(),
        abandoned: abandoned.clone(),
    };
    ctrl_c().clear();
    let thread = thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(move || _ = sender.send(job(&context)));
    thread.map_err(|_| budget.out_of_memory())?;
    let started = Instant::now();
    let mut overdue = 0;
    let result = loop {
        match receiver.recv_timeout(TICK) {
            Ok(done) => break Ok(done),
            Err(RecvTimeoutError::Disconnected) => {
                break Err(Diagnostic::error(Code::INTERNAL, msg!("repl-bug")));
            }
            Err(RecvTimeoutError::Timeout) if ctrl_c().is_raised() => {
                budget.limits.interrupt.raise()
            }
            Err(RecvTimeoutError::Timeout) => show_life(console, started.elapsed()),
        }
        match budget.check() {
            Err(error) if overdue == GRACE_TICKS => break Err(error),
            checked => overdue += u32::from(checked.is_err()),
        }
    };
    abandoned.raise();
    console.clear_notice();
    result
}
