//! The limits of a run as flags, and the watch that is kept over it: Ctrl-C, the clock, and a sign of life.

use std::io::{self, IsTerminal, Write};
use std::process;
use std::sync::{Arc, Mutex, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use clap::Args;
use memory_stats::memory_stats;

use super::console::{Console, Status, takes_escapes};
use super::help;
use crate::source::{Budget, Diagnostic, Interrupt, Limits};

/// How long a run goes on before a terminal shows that it still does.
const PATIENCE: Duration = Duration::from_secs(2);

/// How often the watch looks at a run.
const TICK: Duration = Duration::from_millis(250);

/// How many ticks a run has to stop by itself, and say where it was, once it should.
const GRACE_TICKS: u32 = 4;

/// The memory that paso may take for itself, over a quarter more than the limit.
const SPARE_BYTES: usize = 256 << 20;

// `--timeout` and `--max-memory`. A doc comment here would become the help of each verb.
#[derive(Args)]
pub struct LimitFlags {
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help = help(msg!("cli-timeout")))]
    pub timeout: Option<Duration>,
    #[arg(long, value_name = "SIZE", value_parser = size, default_value = "2G", help = help(msg!("cli-max-memory")))]
    pub max_memory: usize,
}

impl LimitFlags {
    /// The limits, with Ctrl-C as their interrupt.
    pub fn limits(&self) -> Limits {
        Limits { timeout: self.timeout, max_memory: self.max_memory, interrupt: ctrl_c() }
    }

    /// Starts the clock and the watch. Call it once the input has been read, and keep it while the run lasts.
    pub fn watch(&self, console: &Console) -> Watch {
        Watch::start(self.limits().start(), console)
    }
}

/// The value of a flag such as `--timeout`.
pub fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.trim_end_matches('s').replace(',', ".").parse().ok().filter(|&seconds| seconds > 0.0);
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or_else(|| help(msg!("cli-seconds-hint")))
}

/// The value of a flag such as `--max-memory`. Every unit is a power of 1024.
pub fn size(text: &str) -> Result<usize, String> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = unit.to_ascii_lowercase();
    let prefix = unit.strip_suffix("ib").or(unit.strip_suffix('b')).unwrap_or(&unit);
    let power = ["", "k", "m", "g", "t"].iter().position(|own| *own == prefix);
    let bytes = number
        .trim()
        .parse::<f64>()
        .ok()
        .zip(power)
        .map(|(number, power)| number * 1024f64.powi(power as i32));
    let bytes = bytes.filter(|bytes| (1.0..=isize::MAX as f64 / 2.0).contains(bytes));
    bytes.map(|bytes| bytes as usize).ok_or_else(|| help(msg!("cli-size-hint")))
}

/// The flag that Ctrl-C raises from now on. A second Ctrl-C, before it is cleared, ends the process.
pub fn ctrl_c() -> Interrupt {
    static RAISED: OnceLock<Interrupt> = OnceLock::new();
    let install = || {
        let interrupt = Interrupt::default();
        let raised = interrupt.clone();
        // If there can be no handler, Ctrl-C still ends the process, only without saying where it was.
        let _ = ctrlc::set_handler(move || match raised.is_raised() {
            true => process::exit(Status::Interrupted as i32),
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
        let watch = Watch { budget: budget.clone(), console: console.clone(), is_over: Arc::default() };
        let (is_over, console, started) = (watch.is_over.clone(), console.clone(), Instant::now());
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
        process::exit(Status::of(&error) as i32);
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_the_usual_units() {
        for (text, bytes) in [("4096", 4096), ("64k", 64 << 10), ("512MB", 512 << 20), ("1.5 GiB", 3 << 29)] {
            assert_eq!(size(text), Ok(bytes));
        }
        for text in ["", "0", "-1G", "G", "1X", "1e99", "99999999999T", "NaN"] {
            assert!(size(text).is_err(), "{text}");
        }
    }

    #[test]
    fn seconds_are_positive_and_may_have_a_fraction() {
        assert_eq!(seconds("0,5"), Ok(Duration::from_millis(500)));
        assert_eq!(seconds("10s"), Ok(Duration::from_secs(10)));
        assert!(["0", "-1", "inf", "NaN", "1e300", "soon"].iter().all(|text| seconds(text).is_err()));
    }
}
