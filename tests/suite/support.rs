//! Running the two binaries as a user would.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::thread;

use tempfile::TempDir;

pub const PASO: &str = env!("CARGO_BIN_EXE_paso");
pub const CLAMBDA: &str = env!("CARGO_BIN_EXE_CLambda");

/// What a command printed, and its exit status (-1 if a signal ended it).
#[derive(Debug, PartialEq)]
pub struct Done {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Done {
    fn from(output: Output) -> Done {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Done {
            status: output.status.code().unwrap_or(-1),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }
}

impl Done {
    /// Standard output, of a command that must have succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, 0, "{}", self.stderr);
        self.stdout
    }

    /// Standard error, of a command that must have failed with this status and `error[code]`.
    #[track_caller]
    pub fn fails(self, status: i32, code: &str) -> String {
        let is_expected = self.status == status && self.stderr.contains(&format!("error[{code}]"));
        assert!(is_expected, "exit {}\n{:.2000}", self.status, self.stderr);
        self.stderr
    }
}

/// A command that speaks English, without colour, to 100 columns.
pub fn command(program: &str) -> Command {
    let mut command = Command::new(program);
    command
        .env("LC_ALL", "C.UTF-8")
        .env("NO_COLOR", "1")
        .env("COLUMNS", "100")
        .stdin(Stdio::null());
    command
}

pub fn finish(command: &mut Command) -> Done {
    command.output().expect("the command starts").into()
}

/// Runs a command with `input` on its standard input.
pub fn feed(command: &mut Command, input: &[u8]) -> Done {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    thread::scope(|scope| {
        // The command need not read it all.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap().into()
    })
}

/// Runs `paso` from the repository's root.
pub fn paso(arguments: &[&str]) -> Done {
    finish(command(PASO).args(arguments))
}

/// A folder of a test's own, which is removed when this is dropped.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Folder {
        Folder(TempDir::new().unwrap())
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    /// Writes a file, and the folders above it.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Folder {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
        self
    }

    /// Runs `paso` in this folder, so that its messages name files without a path.
    pub fn paso(&self, arguments: &[&str]) -> Done {
        finish(command(PASO).args(arguments).current_dir(self.path()))
    }
}

/// Runs `paso ARGUMENTS NAME` on a file with these contents.
pub fn paso_on(name: &str, contents: impl AsRef<[u8]>, arguments: &[&str]) -> Done {
    Folder::new().write(name, contents).paso(&[arguments, &[name]].concat())
}

/// The files with an extension under a folder, at any depth, in order.
pub fn files(folder: impl AsRef<Path>, extension: &str) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let below = |path: PathBuf| match path.extension() {
        _ if path.is_dir() => files(path, extension),
        Some(own) if own == extension => vec![path],
        _ => Vec::new(),
    };
    paths.into_iter().flat_map(below).collect()
}
