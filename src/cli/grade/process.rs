//! Runs a stranger's command so that its hang, flood or stray children cost one run and nothing else.

use std::io::{self, Read};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use super::process_group::ProcessGroup;
use crate::grade::{Output, Termination};
use crate::source::Interrupt;

/// How much one run may print, on both streams together.
const MAX_OUTPUT: usize = 1 << 20;
/// How often a run that prints nothing is looked at.
const TICK: Duration = Duration::from_millis(10);
/// The least time that the streams get to close once the family is dead. They never do if a process has left it.
const GRACE: Duration = Duration::from_secs(2);

/// Some bytes of standard output (0) or standard error (1).
type OutputChunk = (usize, Vec<u8>);

struct Capture {
    chunks: Receiver<OutputChunk>,
    streams: [Vec<u8>; 2],
    last_heard: Instant,
}

/// Runs a command to its end, or gives nothing if it is interrupted. None of its processes outlives the call.
pub fn run(
    mut command: Command,
    timeout: Duration,
    interrupt: &Interrupt,
) -> io::Result<Option<Output>> {
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let start = Instant::now();
    let mut family = ProcessGroup::spawn(command)?;
    let mut capture = Capture::start(&mut family.child)?;
    let mut pause = Duration::from_micros(50);
    let ending = loop {
        if interrupt.is_raised() {
            return Ok(None);
        } else if capture.is_flooded() {
            break Termination::Flood;
        } else if let Some(status) = family.child.try_wait()? {
            break ending(status);
        } else if start.elapsed() >= timeout {
            break Termination::Timeout;
        } else if capture.take(TICK) == Err(RecvTimeoutError::Disconnected) {
            // Closed streams nearly always mean that the exit is a moment away.
            thread::sleep(pause);
            pause = TICK.min(2 * pause);
        }
    };
    let elapsed = start.elapsed();
    let busy = if ending == Termination::Timeout { capture.last_heard - start } else { elapsed };
    let killed = Instant::now();
    drop(family);
    // On a busy machine the readers can lag far behind, and giving up on them would lose a right answer.
    let grace = timeout.max(GRACE);
    while !capture.is_flooded() && capture.take(grace.saturating_sub(killed.elapsed())).is_ok() {}
    let ending = if capture.is_flooded() { Termination::Flood } else { ending };
    let [stdout, stderr] = capture.streams.map(decode);
    Ok(Some(Output { stdout, stderr, ending, elapsed, busy }))
}

impl Capture {
    fn start(child: &mut Child) -> io::Result<Capture> {
        let (sender, chunks) = mpsc::sync_channel(16);
        child.stdout.take().map(|stream| forward(0, stream, sender.clone())).transpose()?;
        child.stderr.take().map(|stream| forward(1, stream, sender)).transpose()?;
        Ok(Capture { chunks, streams: Default::default(), last_heard: Instant::now() })
    }

    fn take(&mut self, patience: Duration) -> Result<(), RecvTimeoutError> {
        let (stream, bytes) = self.chunks.recv_timeout(patience)?;
        self.streams[stream].extend(bytes);
        self.last_heard = Instant::now();
        Ok(())
    }

    fn is_flooded(&self) -> bool {
        self.streams.iter().map(Vec::len).sum::<usize>() > MAX_OUTPUT
    }
}

/// Reads a stream on a thread that nobody waits for, since a stray process may hold the stream open.
fn forward(
    number: usize,
    mut stream: impl Read + Send + 'static,
    sender: SyncSender<OutputChunk>,
) -> io::Result<()> {
    let copy = move || {
        let mut buffer = [0; 1 << 14];
        while let Ok(length @ 1..) = stream.read(&mut buffer)
            && sender.send((number, buffer[..length].to_vec())).is_ok()
        {}
    };
    thread::Builder::new().spawn(copy).map(drop)
}

/// UTF-8, or else what a console in Western Europe or the Americas most likely wrote.
fn decode(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes)
        .unwrap_or_else(|error| encoding_rs::WINDOWS_1252.decode(error.as_bytes()).0.into_owned())
}

fn ending(status: ExitStatus) -> Termination {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return Termination::Crash(signal);
    }
    match status.code().unwrap_or(-1) {
        // A shell that wraps the interpreter reports its SIGABRT, SIGKILL or SIGSEGV in this way.
        code @ (134 | 137 | 139) if cfg!(unix) => Termination::Crash(code - 128),
        // Windows ends a crashed process with the status of its exception.
        code if code as u32 >> 28 == 0xC => Termination::Crash(code),
        code => Termination::Exit(code),
    }
}
