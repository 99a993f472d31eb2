//! The command that runs one student's interpreter.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{self, Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use tempfile::TempDir;

use super::process;
use crate::cli::generate::unwritable;
use crate::grade::{Feeding, Interpreter, Output, Status, Termination, plain};
use crate::source::{Code, Diagnostic, Interrupt, Message, Source};

const FILE: &str = Feeding::FILE;
const TEXT: &str = Feeding::TEXT;
pub const SUBMISSION: &str = "{submission}";

/// How long a build may take.
const BUILD_TIME: Duration = Duration::from_secs(600);
/// How many lines are kept from each end of a failed build's log.
const LOG_LINES: usize = 40;

pub struct Submission<'a> {
    /// The command, with its placeholders.
    pub words: &'a [String],
    /// The absolute path of its folder or file, in a class.
    pub path: Option<&'a Path>,
    /// Its standard input, with its placeholders, if a teacher has given that.
    pub input: Option<&'a str>,
    pub timeout: Duration,
    pub interrupt: &'a Interrupt,
}

impl Interpreter for Submission<'_> {
    fn run(
        &self,
        program: &Source,
        feeding: &Feeding,
        timeout: Option<Duration>,
    ) -> Result<Output, Diagnostic> {
        // A fresh folder each time, so that nothing that one run does to its file reaches the next.
        let folder = TempDir::with_prefix("paso-")
            .map_err(|error| unwritable(&std::env::temp_dir(), &error))?;
        let extension = Path::new(program.name()).extension().unwrap_or_default();
        let file = folder.path().join("program").with_extension(extension);
        let file = path::absolute(&file).unwrap_or(file);
        let command = self
            .prepare(&file, program.text().trim_end(), feeding)
            .map_err(|error| unwritable(&file, &error))?;

        let timeout = timeout.map_or(self.timeout, |timeout| timeout.min(self.timeout));
        let output = process::run(command, timeout, self.interrupt)
            .map_err(|error| self.cannot_start(&error))?;
        let mut output =
            output.ok_or_else(|| Diagnostic::error(Code::INTERRUPTED, msg!("interrupted")))?;

        // The folder's name differs from run to run, and says nothing.
        let place = format!("{}{}", file.parent().unwrap_or(&file).display(), path::MAIN_SEPARATOR);
        for stream in [&mut output.stdout, &mut output.stderr] {
            *stream = stream.replace(&place, "");
        }
        Ok(output)
    }

    fn feeding(&self) -> Feeding {
        let is_named = self.words.iter().any(|word| word.contains(FILE) || word.contains(TEXT));
        match self.input {
            Some(input) => Feeding {
                is_given: true,
                ..Feeding::of(&format!("{}\n", input.strip_suffix('\n').unwrap_or(input)))
            },
            None if is_named => Feeding::of(""),
            None => Feeding::of(&format!("{TEXT}\n")),
        }
    }
}

impl Submission<'_> {
    /// Runs a build command in the submission's folder. Gives the submission's status if that fails.
    pub fn build(&self, words: &[String]) -> Result<(), Status> {
        let builder = Submission { words, ..*self };
        let failed = |reason: Message, log: String| {
            Status::Unbuilt(
                Diagnostic::error(
                    Code::fixed("build"),
                    msg!("grade-build-failed", reason = reason),
                ),
                log,
            )
        };
        let submission = self.path.map_or(OsStr::new(SUBMISSION), Path::as_os_str);
        let ran = builder.command(&[(SUBMISSION, submission)]).and_then(|mut command| {
            command.stdin(Stdio::null());
            process::run(command, BUILD_TIME, self.interrupt)
        });
        let ran = ran
            .map_err(|error| failed(builder.cannot_start(&error).message.clone(), String::new()))?;
        let output = ran.ok_or(Status::Interrupted)?;

        let reason = match output.ending {
            Termination::Exit(0) => return Ok(()),
            Termination::Exit(status) => msg!("grade-exit-status", status = status.to_string()),
            Termination::Crash(number) => msg!("grade-crashed", number = number.to_string()),
            Termination::Timeout => msg!("grade-timed-out"),
            Termination::Flood => msg!("grade-flooded"),
        };
        let printed = plain(&(output.stdout + &output.stderr));
        let mut lines: Vec<&str> = printed.lines().collect();
        if lines.len() > 2 * LOG_LINES {
            lines.splice(LOG_LINES..lines.len() - LOG_LINES, ["…"]);
        }
        Err(failed(reason, lines.join("\n")))
    }

    /// Writes a program's file and its input, and makes the command that takes them.
    fn prepare(&self, file: &Path, text: &str, feeding: &Feeding) -> io::Result<Command> {
        let submission = self.path.map_or(OsStr::new(SUBMISSION), Path::as_os_str);
        let values = [(FILE, file.as_os_str()), (TEXT, OsStr::new(text)), (SUBMISSION, submission)];
        fs::write(file, if feeding.ends_line { format!("{text}\n") } else { text.to_string() })?;

        let mut command = self.command(&values)?;
        if feeding.input.is_empty() {
            command.stdin(Stdio::null());
        } else {
            let input = file.with_file_name("input");
            fs::write(&input, fill(&feeding.input, &values).as_encoded_bytes())?;
            command.stdin(File::open(input)?);
        }
        Ok(command)
    }

    fn command(&self, values: &[(&str, &OsStr)]) -> io::Result<Command> {
        let mut words = self.words.iter().map(|word| fill(word, values));
        let program = PathBuf::from(words.next().unwrap_or_default());
        let folder = self.path.filter(|path| path.is_dir());
        // Systems differ on whether a relative program is found before or after the change of folder.
        let mut command = match folder.filter(|_| program.components().count() > 1) {
            Some(folder) if folder.join(&program).exists() || !program.exists() => {
                Command::new(folder.join(program))
            }
            Some(_) => Command::new(path::absolute(program)?),
            None => Command::new(program),
        };
        command.args(words);
        if let Some(folder) = folder {
            command.current_dir(folder);
        }
        Ok(command)
    }

    fn cannot_start(&self, error: &io::Error) -> Diagnostic {
        let name = self.words.first().map_or("", String::as_str);
        let reason = match error.kind() {
            ErrorKind::NotFound => msg!("grade-no-such-command"),
            ErrorKind::PermissionDenied => msg!("grade-not-executable"),
            _ => Message::plain(&error.to_string()),
        };
        let error = Diagnostic::error(
            Code::USAGE,
            msg!("grade-cannot-start", name = name, reason = reason),
        );
        if name.contains(' ') {
            error.hint(msg!("grade-no-shell-hint"))
        } else if Path::new(name).components().count() == 1
            && self.path.unwrap_or(Path::new(".")).join(name).is_file()
        {
            error.hint(msg!("did-you-mean", name = format!("./{name}")))
        } else {
            error
        }
    }
}

/// A word with its placeholders filled in one pass, since a program's own text may hold `{}`.
fn fill(mut word: &str, values: &[(&str, &OsStr)]) -> OsString {
    let mut filled = OsString::new();
    while let Some((at, placeholder, value)) = values
        .iter()
        .filter_map(|(placeholder, value)| Some((word.find(placeholder)?, placeholder, value)))
        .min()
    {
        filled.extend([OsStr::new(&word[..at]), value]);
        word = &word[at + placeholder.len()..];
    }
    filled.push(word);
    filled
}
