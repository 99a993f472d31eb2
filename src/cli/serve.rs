//! `paso serve`

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::process::{Command, Stdio};
use std::thread;
use std::time::Duration;

use clap::Args;

use super::help;
use super::limits::{seconds, size};
use crate::serve::{self, Server};
use crate::source::{Code, Diagnostic, Limits};
use crate::terminal::console::{Console, VerbResult};

/// The port when none is asked for, so that a link keeps working from one day to the next.
const USUAL_PORT: u16 = 7276;

#[derive(Args)]
pub struct ServeArgs {
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1", help = help(msg!("serve-host-help")))]
    host: String,
    #[arg(long, value_name = "PORT", help = help(msg!("serve-port-help", port = USUAL_PORT.to_string())))]
    port: Option<u16>,
    #[arg(long, help = help(msg!("serve-no-open-help")))]
    no_open: bool,
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "5")]
    #[arg(help = help(msg!("serve-timeout-help")))]
    timeout: Duration,
    #[arg(long, value_name = "SIZE", value_parser = size, default_value = "128M")]
    #[arg(help = help(msg!("serve-max-memory-help")))]
    max_memory: usize,
    // How the server starts this binary again, to answer one question.
    #[arg(long, hide = true)]
    worker: bool,
}

impl ServeArgs {
    pub fn execute(self, console: &Console) -> VerbResult {
        let limits = Limits {
            timeout: Some(self.timeout),
            max_memory: self.max_memory,
            ..Limits::default()
        };
        if self.worker {
            serve::work(&limits, console.locale());
        }
        let server = self.bind().map_err(|error| self.cannot_serve(&error))?;
        let mut out = console.out();
        writeln!(out, "{}", server.url()).and_then(|()| out.flush())?;
        if server.is_public() {
            console.report(&Diagnostic::warning(Code::USAGE, msg!("serve-public")));
        }
        console.tell(&(console.say(&msg!("serve-ready")) + "\n"));
        if !self.no_open && io::stdout().is_terminal() {
            open_browser(&server.url());
        }
        Ok(server.run(&limits).map_err(|error| self.cannot_serve(&error))?)
    }

    fn bind(&self) -> io::Result<Server> {
        match Server::bind(&self.host, self.port.unwrap_or(USUAL_PORT)) {
            Err(error) if self.port.is_none() && error.kind() == ErrorKind::AddrInUse => {
                Server::bind(&self.host, 0)
            }
            bound => bound,
        }
    }

    fn cannot_serve(&self, error: &io::Error) -> Diagnostic {
        let address = format!("{}:{}", self.host, self.port.unwrap_or(USUAL_PORT));
        let hint = match error.kind() {
            ErrorKind::AddrInUse | ErrorKind::PermissionDenied => msg!("serve-port-hint"),
            _ => msg!("serve-host-hint"),
        };
        Diagnostic::error(
            Code::USAGE,
            msg!("serve-cannot-listen", address = address, reason = error.to_string()),
        )
        .hint(hint)
    }
}

/// Asks the system to show a page. If it can't, the address has been printed all the same.
fn open_browser(url: &str) {
    let opener = match std::env::consts::OS {
        "windows" => "explorer",
        "macos" => "open",
        _ => "xdg-open",
    };
    let mut command = Command::new(opener);
    command.arg(url).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    thread::spawn(move || command.status());
}
