//! `paso repl` on a real terminal, which tmux provides.

#![cfg(unix)]

use std::time::{Duration, Instant};
use std::{env, fs, thread};

use crate::support::{Folder, PASO, command, finish};

/// How long to wait for the screen before giving up. It is no measure of speed.
const PATIENCE: Duration = Duration::from_secs(60);

/// A tmux server of a test's own, with a folder for its socket and its history.
struct Terminal(Folder);

impl Terminal {
    /// Starts a shell script, in which `paso` is the binary under test.
    fn start(script: &str) -> Option<Terminal> {
        if command("tmux").arg("-V").output().is_err() {
            assert!(env::var_os("CI").is_none(), "tmux is not installed");
            println!("skipped: tmux is not installed");
            return None;
        }
        let terminal = Terminal(Folder::new());
        let script = format!(
            "trap : INT; paso() {{ '{PASO}' \"$@\"; }}; {script}; echo \"exit $?\"; read -r _"
        );
        terminal.tmux(&["new-session", "-d", "-x", "100", "-y", "50", "sh", "-c", &script]);
        Some(terminal)
    }

    fn tmux(&self, arguments: &[&str]) -> String {
        let mut tmux = command("tmux");
        tmux.env_remove("NO_COLOR").env_remove("TMUX").env("XDG_DATA_HOME", self.0.path());
        finish(
            tmux.args(["-u", "-f", "/dev/null", "-S"])
                .arg(self.0.path().join("socket"))
                .args(arguments),
        )
        .stdout
    }

    /// Presses keys, by tmux's names for them. Anything else is typed as it is.
    fn press(&self, keys: &[&str]) {
        self.tmux(&[&["send-keys"], keys].concat());
    }

    #[track_caller]
    fn wait(&self, flags: &str, is_ready: impl Fn(&str) -> bool) -> String {
        let started = Instant::now();
        loop {
            let screen = self.tmux(&["capture-pane", flags]);
            if is_ready(screen.trim_end()) {
                return screen;
            }
            assert!(started.elapsed() < PATIENCE, "the screen shows:\n{screen}");
            thread::sleep(Duration::from_millis(20));
        }
    }

    /// Presses keys, and waits until the screen ends in `ending`.
    #[track_caller]
    fn expect(&self, keys: &[&str], ending: &str) -> String {
        if !keys.is_empty() {
            self.press(keys);
        }
        self.wait("-p", |screen| screen.ends_with(ending))
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.tmux(&["kill-server"]);
    }
}

#[test]
fn entries_are_edited_completed_coloured_and_recalled() {
    let Some(terminal) = Terminal::start("paso repl --lang lis-unr18; paso repl") else { return };
    terminal.expect(&[], ":q to leave.\nlis-unr18>");
    terminal.expect(&["otal := 1", "C-a", "t", "Enter"], "> total := 1\ntotal = 1\nlis-unr18>");
    terminal.expect(
        &["whi", "Tab", " tot", "Tab", " < 3 do", "Enter"],
        "> while total < 3 do\n.........>",
    );
    terminal.wait("-pe", |screen| screen.contains("\x1b[35m") && screen.contains("\x1b[36m"));
    terminal.expect(
        &["Tab", "total := total + 1", "Enter", "e", "nd", "Enter"],
        "\n.........>   total := total + 1\n.........> end\ntotal = 3\nlis-unr18>",
    );
    let screen =
        terminal.expect(&["(1", "Enter", "Enter", "Enter"], "close it with `)`\nlis-unr18>");
    assert!(screen.contains("unclosed `(`"), "{screen}");
    terminal
        .expect(&[":la", "Tab", " mi", "Tab", "Enter"], "language minilisp: MiniLisp\nminilisp>");
    terminal.expect(&["(rev", "Tab", " [1 2])", "Enter"], "(reverse [1 2])\n[2, 1]\nminilisp>");
    terminal.expect(&["C-d"], ":q to leave.\npaso>");
    terminal.expect(&["Up", "Enter"], "language minilisp: MiniLisp\n[2, 1]\nminilisp>");
    terminal.expect(&[":q", "Enter"], "exit 0");
    assert!(
        fs::read_to_string(terminal.0.path().join("paso/history")).unwrap().contains("total := 1")
    );
}

#[test]
fn ctrl_c_stops_a_run_or_drops_a_line_and_keeps_the_state() {
    let Some(terminal) = Terminal::start("NO_COLOR=1 paso repl --lang lis-unr18 --set x=7") else {
        return;
    };
    terminal.expect(&[], "lis-unr18>");
    // The second loop is soon inside one huge multiplication, which can't be stopped.
    for endless in ["while true do x := x + 1 end", "while true do x := x * x end"] {
        terminal.expect(&["C-l", endless, "Enter"], "Ctrl-C stops it");
        terminal.press(&["C-c", "C-c", "C-c"]);
        terminal.wait("-p", |screen| {
            screen.contains("error[interrupted]") && screen.ends_with("lis-unr18>")
        });
        terminal.expect(&["x := (99", "Enter"], "x := (99\n.........>");
        terminal.expect(&["C-c"], "\nlis-unr18>");
        terminal.expect(&["x", "Enter"], "> x\n7\nlis-unr18>");
    }
    assert!(!terminal.wait("-pe", |_| true).contains('\x1b'));
    terminal.expect(&["C-d"], "exit 0");
}

#[test]
fn an_else_or_a_bar_takes_the_last_entry_up_again() {
    let Some(terminal) = Terminal::start("paso repl --lang lis-unr --set x=1") else { return };
    terminal.expect(&[], "lis-unr>");
    terminal.expect(&["if x < 2 { x = x + 1 }", "Enter"], "\nx = 2\nlis-unr>");
    terminal.expect(&["else {", "Enter"], "> else {\n.......>");
    terminal.expect(&["x = 0 }", "Enter"], "> x = 0 }\nx = 2\nlis-unr>");
    terminal.expect(&["Up", "Enter"], "x = 0 }\nx = 0\nlis-unr>");

    terminal.expect(&[":lang fun", "Enter"], "\nfun>");
    terminal.expect(&["val f = fn 0 => 1", "Enter"], "\nval f = fn\nfun>");
    terminal.expect(&["  | n => n + n", "Enter"], "n + n\nval f = fn\nfun>");
    terminal.expect(&["f 4", "Enter"], "\n8\nfun>");
    terminal.expect(&["salir", "Enter"], "exit 0");
}
