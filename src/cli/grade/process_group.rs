//! A process and all that it starts: a process group on Unix, and a job on Windows.

use std::io;
use std::process::{Child, Command};

/// Dropping it ends them all, and so does the end of paso, however that comes.
pub struct ProcessGroup {
    pub child: Child,
    /// Nothing on a system that has no shell.
    #[cfg(unix)]
    sentinel: Option<Child>,
    /// Closing it ends its processes.
    #[cfg(windows)]
    job: Option<win32job::Job>,
}

/// Reads a group's number, waits for its input to close, and ends that group.
///
/// The system closes the pipe whatever ends paso, even SIGKILL, which no handler could see. And with no
/// handler, a signal that is ignored, as SIGHUP is under `nohup`, stays ignored.
#[cfg(unix)]
const SENTINEL: &str = r#"read group || exit; read rest; kill -s KILL -- "-$group""#;

#[cfg(unix)]
impl ProcessGroup {
    pub fn spawn(mut command: Command) -> io::Result<ProcessGroup> {
        use std::io::Write;
        use std::os::unix::process::CommandExt;
        use std::process::Stdio;

        // It is in a group of its own, so that a signal to paso's whole group spares it.
        let mut sentinel = Command::new("/bin/sh")
            .args(["-c", SENTINEL])
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .process_group(0)
            .spawn()
            .ok();
        // A group of its own also keeps the terminal's Ctrl-C from reaching it, and from looking like a crash.
        let child = command.process_group(0).spawn().inspect_err(|_| dismiss(sentinel.take()))?;
        if let Some(pipe) = sentinel.as_mut().and_then(|sentinel| sentinel.stdin.as_mut()) {
            // It fails only if the sentinel is gone, and the run can do without one.
            let _ = pipe.write_all(format!("{}\n", child.id()).as_bytes());
        }
        Ok(ProcessGroup { child, sentinel })
    }

    fn end_descendants(&mut self) {
        use nix::sys::signal::{Signal, killpg};
        let _ = killpg(nix::unistd::Pid::from_raw(self.child.id() as i32), Signal::SIGKILL);
        dismiss(self.sentinel.take());
    }
}

/// Ends a sentinel before its pipe closes, since the group's number may soon be another's.
#[cfg(unix)]
fn dismiss(sentinel: Option<Child>) {
    if let Some(mut sentinel) = sentinel {
        let _ = sentinel.kill().and_then(|()| sentinel.wait());
    }
}

#[cfg(windows)]
impl ProcessGroup {
    pub fn spawn(mut command: Command) -> io::Result<ProcessGroup> {
        use std::os::windows::io::AsRawHandle;
        use std::os::windows::process::CommandExt;
        // A group of its own keeps the console's Ctrl-C from reaching it, and from looking like a crash.
        const CREATE_NEW_PROCESS_GROUP: u32 = 0x200;
        let child = command.creation_flags(CREATE_NEW_PROCESS_GROUP).spawn()?;
        let mut limits = win32job::ExtendedLimitInfo::new();
        limits.limit_kill_on_job_close();
        let job = win32job::Job::create_with_limit_info(&limits).ok();
        let job = job.filter(|job| job.assign_process(child.as_raw_handle() as isize).is_ok());
        Ok(ProcessGroup { child, job })
    }

    fn end_descendants(&mut self) {
        self.job = None;
    }
}

impl Drop for ProcessGroup {
    fn drop(&mut self) {
        self.end_descendants();
        // Either fails only if the process is gone already.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
