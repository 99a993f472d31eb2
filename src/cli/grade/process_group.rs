//! A process and all that it starts: a process group on Unix, and a job on Windows.

use std::io;
use std::process::{Child, Command};

/// Dropping it ends them all.
pub struct ProcessGroup {
    pub child: Child,
    /// Closing it ends its processes.
    #[cfg(windows)]
    job: Option<win32job::Job>,
}

#[cfg(unix)]
impl ProcessGroup {
    pub fn spawn(mut command: Command) -> io::Result<ProcessGroup> {
        // A group of its own also keeps the terminal's Ctrl-C from reaching it, and from looking like a crash.
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        Ok(ProcessGroup { child: command.spawn()? })
    }

    fn end_descendants(&mut self) {
        use nix::sys::signal::{Signal, killpg};
        let _ = killpg(nix::unistd::Pid::from_raw(self.child.id() as i32), Signal::SIGKILL);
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
