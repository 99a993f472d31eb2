//! The two output streams, the user's language, and the exit status.

use std::env;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use crate::source::{Code, Diagnostic, Locale, Message};

/// How a verb ends. `?` turns a diagnostic, or a failed write to standard output, into a [`VerbError`].
pub type VerbResult = Result<(), VerbError>;

#[derive(Debug)]
pub enum VerbError {
    /// An error that is still to be reported.
    Error(Diagnostic),
    /// All has been said, and only the exit status is left.
    Reported(ExitStatus),
    /// Standard output can't be written. If its reader has left, that is no error.
    Output(io::Error),
}

impl From<Diagnostic> for VerbError {
    fn from(error: Diagnostic) -> VerbError {
        VerbError::Error(error)
    }
}

impl From<io::Error> for VerbError {
    fn from(error: io::Error) -> VerbError {
        VerbError::Output(error)
    }
}

/// The exit status of a verb that failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ExitStatus {
    /// The program, derivation or graded interpreter is wrong.
    Wrong = 1,
    Usage = 2,
    Limit = 3,
    Interrupted = 130,
}

impl ExitStatus {
    pub fn of(error: &Diagnostic) -> ExitStatus {
        match &error.code {
            code if *code == Code::USAGE => ExitStatus::Usage,
            code if *code == Code::LIMIT => ExitStatus::Limit,
            code if *code == Code::INTERRUPTED => ExitStatus::Interrupted,
            _ => ExitStatus::Wrong,
        }
    }
}

/// Where a verb's words go. Cheap to clone, and its clones share one buffer.
#[derive(Clone)]
pub struct Console(Arc<Shared>);

struct Shared {
    locale: OnceLock<Locale>,
    out: Mutex<BufWriter<Stdout>>,
    is_terminal: bool,
    /// The terminal's last line holds a notice, which the next words must clear.
    has_notice: AtomicBool,
}

/// Standard output, buffered unless it is a terminal.
pub struct StandardOutput(Console);

impl Console {
    /// With no `locale`, the system's is looked up when there is something to say.
    pub fn new(locale: Option<Locale>) -> Console {
        Console(Arc::new(Shared {
            locale: locale.map_or_else(OnceLock::new, OnceLock::from),
            out: Mutex::new(BufWriter::with_capacity(1 << 16, io::stdout())),
            is_terminal: io::stdout().is_terminal(),
            has_notice: AtomicBool::new(false),
        }))
    }

    pub fn locale(&self) -> Locale {
        *self.0.locale.get_or_init(|| {
            let tag = ["LC_ALL", "LC_MESSAGES", "LANG"].into_iter().find_map(variable);
            tag.or_else(sys_locale::get_locale)
                .map_or(Locale::English, |tag| Locale::from_tag(&tag))
        })
    }

    pub fn say(&self, message: &Message) -> String {
        message.say(self.locale())
    }

    /// Standard output, for results.
    pub fn out(&self) -> StandardOutput {
        StandardOutput(self.clone())
    }

    /// Whether standard output takes colour.
    pub fn colour(&self) -> bool {
        self.0.is_terminal && allows_colour()
    }

    /// The columns to fit: `COLUMNS`, or else the terminal's, or else 100.
    pub fn width(&self) -> usize {
        let asked = variable("COLUMNS")
            .and_then(|columns| columns.parse().ok())
            .filter(|&columns| columns > 0);
        let measured =
            || terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| usize::from(width.0));
        asked.or_else(measured).unwrap_or(100)
    }

    /// Prints an error or a warning on standard error, after the results so far.
    pub fn report(&self, diagnostic: &Diagnostic) {
        self.tell(&diagnostic.render(self.locale(), io::stderr().is_terminal() && allows_colour()));
    }

    /// Prints text on standard error, after the results so far.
    pub fn tell(&self, text: &str) {
        // If either stream is closed, there is nowhere to say so.
        let _ = self.buffer().flush();
        let _ = io::stderr().write_all(text.as_bytes());
    }

    /// Shows a line on the terminal until something else is written.
    pub(super) fn show_notice(&self, text: &str) {
        // A stalled reader of the results must not stall this thread too.
        if let Ok(_held) = self.0.out.try_lock() {
            let _ = write!(io::stderr(), "\r{text}\x1b[K\r");
            self.0.has_notice.store(true, Ordering::Relaxed);
        }
    }

    pub fn clear_notice(&self) {
        if self.0.has_notice.load(Ordering::Relaxed)
            && self.0.has_notice.swap(false, Ordering::Relaxed)
        {
            let _ = write!(io::stderr(), "\r\x1b[K");
        }
    }

    /// Writes out the results so far, and leaves any notice where it is.
    pub(super) fn pass_on(&self) -> io::Result<()> {
        self.0.out.lock().unwrap_or_else(PoisonError::into_inner).flush()
    }

    /// Whether another thread is in the middle of a write, which may be waiting for a slow reader.
    pub(super) fn is_writing(&self) -> bool {
        self.0.out.try_lock().is_err()
    }

    fn buffer(&self) -> MutexGuard<'_, BufWriter<Stdout>> {
        let buffer = self.0.out.lock().unwrap_or_else(PoisonError::into_inner);
        self.clear_notice();
        buffer
    }

    /// Reports what is left to report, and gives the exit status.
    pub fn finish(&self, outcome: VerbResult) -> ExitCode {
        let flushed = self.buffer().flush();
        let error = match outcome.and_then(|()| Ok(flushed?)) {
            Ok(()) => return ExitCode::SUCCESS,
            Err(VerbError::Reported(status)) => return ExitCode::from(status as u8),
            Err(VerbError::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
                return ExitCode::SUCCESS;
            }
            Err(VerbError::Output(error)) => {
                Diagnostic::error(Code::USAGE, msg!("cli-cannot-write", reason = error.to_string()))
            }
            Err(VerbError::Error(error)) => error,
        };
        self.report(&error);
        ExitCode::from(ExitStatus::of(&error) as u8)
    }
}

impl StandardOutput {
    fn with<T>(
        &self,
        write: impl FnOnce(&mut BufWriter<Stdout>) -> io::Result<T>,
    ) -> io::Result<T> {
        let mut buffer = self.0.buffer();
        let written = write(&mut buffer)?;
        if self.0.0.is_terminal {
            buffer.flush()?;
        }
        Ok(written)
    }
}

impl Write for StandardOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.with(|buffer| buffer.write(bytes))
    }

    fn write_fmt(&mut self, text: std::fmt::Arguments) -> io::Result<()> {
        self.with(|buffer| buffer.write_fmt(text))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.with(Write::flush)
    }
}

/// An environment variable, unless it is empty.
fn variable(name: &str) -> Option<String> {
    env::var(name).ok().filter(|value| !value.is_empty())
}

/// Whether a terminal may be sent escape codes at all.
pub(super) fn takes_escapes() -> bool {
    // A Windows console shows them as text until it is asked not to. Elsewhere this does nothing.
    variable("TERM").is_none_or(|term| term != "dumb")
        && anstyle_query::windows::enable_ansi_colors() != Some(false)
}

fn allows_colour() -> bool {
    variable("NO_COLOR").is_none() && takes_escapes()
}
