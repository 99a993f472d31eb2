//! Starts and ends worker processes. A request is only ever a worker's standard input.

use std::io::{self, Read, Write};
use std::path::PathBuf;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::{Arc, Mutex, PoisonError};

use axum::body::Bytes;
use tokio::task::{JoinHandle, spawn_blocking};

use crate::source::{Limits, Locale};
use crate::workbench::AskedTopic;
use crate::workbench::MAX_ANSWER_BYTES;

/// A request, as a worker gets it.
#[derive(Clone)]
pub struct WorkerRequest {
    pub verb: AskedTopic,
    pub locale: Locale,
    pub body: Bytes,
}

/// A worker's JSON.
pub struct WorkerReply {
    pub json: Vec<u8>,
    /// The question made no sense, and the JSON says why.
    pub is_refusal: bool,
}

/// The exit status of a worker whose question made no sense.
pub const REFUSED: i32 = 2;

pub struct Launcher {
    /// This same binary.
    program: PathBuf,
    pub limits: Limits,
}

/// A running worker, which is ended when this is dropped, as it is when the client goes away.
pub struct Worker {
    child: Arc<Mutex<Child>>,
    reply: JoinHandle<io::Result<WorkerReply>>,
}

impl Launcher {
    pub fn new(limits: &Limits) -> io::Result<Launcher> {
        Ok(Launcher { program: std::env::current_exe()?, limits: limits.clone() })
    }

    pub fn start(&self, question: &WorkerRequest) -> io::Result<Worker> {
        let mut child = Command::new(&self.program)
            .args(["serve", "--worker", "--locale", question.locale.tag()])
            .args(["--max-memory", &self.limits.max_memory.to_string()])
            .args(self.limits.timeout.map(|timeout| format!("--timeout={}", timeout.as_secs_f64())))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let pipes = child.stdin.take().zip(child.stdout.take());
        let child = Arc::new(Mutex::new(child));
        let talked_to = child.clone();
        let question = question.clone();
        let reply = spawn_blocking(move || {
            let json =
                pipes.ok_or(io::ErrorKind::BrokenPipe.into()).and_then(|(mut input, output)| {
                    writeln!(input, "{}", question.verb.name())?;
                    input.write_all(&question.body)?;
                    drop(input);
                    read_answer(output)
                });
            // Its output is closed, so this wait is short. It is owed even if the talk failed.
            let status = talked_to.lock().unwrap_or_else(PoisonError::into_inner).wait()?;
            match status.code() {
                Some(code @ (0 | REFUSED)) => {
                    Ok(WorkerReply { json: json?, is_refusal: code == REFUSED })
                }
                _ => Err(io::Error::other(status.to_string())),
            }
        });
        Ok(Worker { child, reply })
    }
}

/// Room for the largest answer is so large that an allocator takes it straight from the system, where only
/// the part that is used counts, and gives it back when it is freed.
fn read_answer(output: ChildStdout) -> io::Result<Vec<u8>> {
    let mut json = Vec::with_capacity(2 * MAX_ANSWER_BYTES + 1);
    output.take(MAX_ANSWER_BYTES as u64).read_to_end(&mut json)?;
    Ok(json)
}

impl Worker {
    pub async fn reply(&mut self) -> io::Result<WorkerReply> {
        (&mut self.reply).await?
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        // If it is being waited for, or can't be ended, it has ended already.
        if let Ok(mut child) = self.child.try_lock() {
            let _ = child.kill();
        }
    }
}
