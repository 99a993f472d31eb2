//! What an interpreter did with a program, and whether that agrees with what was expected.

use std::time::Duration;

use super::case::Expected;
use super::reader::{AnswerReader, Reading, has_lines};
use super::tokens::plain;
use crate::source::{Code, Message};

/// How much of the end of each stream is read for an answer.
const READ_BYTES: usize = 256 << 10;
/// How many characters of an answer a report shows.
const SHOWN: usize = 200;
/// What hosts say when a read-eval-print loop comes to the end of its input, which is no fault in the program.
const END_OF_INPUT: [&str; 3] = ["hGetLine: end of file", "EOFError", "End_of_file"];

/// One run of an interpreter.
#[derive(Clone, Debug)]
pub struct Output {
    pub stdout: String,
    pub stderr: String,
    pub ending: Termination,
    pub elapsed: Duration,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Termination {
    Exit(i32),
    /// A signal ended it, or on Windows an exception, with this number.
    Crash(i32),
    Timeout,
    /// It was stopped for printing too much.
    Flood,
}

/// What sort of thing an interpreter did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conduct {
    Answer,
    Error,
    /// It ended well, with nothing that reads as an answer or an error.
    Silence,
    Crash,
    Hang,
    Flood,
}

/// An [`Output`], read.
#[derive(Clone)]
pub struct Reply {
    pub conduct: Conduct,
    /// The answer or error in the interpreter's own words, on one line.
    pub shown: Message,
    answers: Vec<Reading>,
    is_state: bool,
    codes: Vec<String>,
    stdout: String,
}

impl Reply {
    pub fn read(output: &Output, reader: &AnswerReader) -> Reply {
        let stdout = plain(tail(&output.stdout));
        let mut stderr = plain(tail(&output.stderr));
        let mut reply = Reply {
            conduct: Conduct::Silence,
            shown: msg!("grade-no-output"),
            answers: Vec::new(),
            is_state: reader.reads_a_state(),
            codes: Vec::new(),
            stdout: String::new(),
        };
        let mut status = match output.ending {
            Termination::Exit(status) => status,
            Termination::Crash(number) => {
                return reply
                    .ended(Conduct::Crash, msg!("grade-crashed", number = number.to_string()));
            }
            Termination::Timeout => return reply.ended(Conduct::Hang, msg!("grade-timed-out")),
            Termination::Flood => return reply.ended(Conduct::Flood, msg!("grade-flooded")),
        };
        if END_OF_INPUT.iter().any(|words| stderr.contains(words)) && !stdout.trim().is_empty() {
            (status, stderr) = (0, String::new());
        }
        let answers = reader.answers(&stdout);
        let answer_end = answers.iter().map(|found| found.lines.end).max();
        let said =
            reader.error_line(&stdout).filter(|&line| answer_end.is_none_or(|end| line + 1 >= end));
        let told = reader.error_line(&stderr).filter(|_| status != 0 || answers.is_empty());
        if status != 0 || said.is_some() || told.is_some() {
            reply.codes = reader.error_codes(&format!("{stderr}\n{stdout}"));
            let line = |text: &str, at: Option<usize>| text.lines().nth(at?).map(one_line);
            let words = line(&stdout, said)
                .or(line(&stderr, told))
                .or(last_line(&stderr))
                .or(last_line(&stdout));
            let shown = words
                .map_or(msg!("grade-exit-status", status = status.to_string()), |words| {
                    Message::plain(&words)
                });
            return reply.ended(Conduct::Error, shown);
        }
        let first = if reply.is_state {
            answers.iter().map(|found| found.lines.start).min()
        } else {
            answers.last().map(|found| found.lines.start)
        };
        let shown = match first.zip(answer_end) {
            Some((start, end)) => {
                Some(one_line(&stdout.lines().take(end).skip(start).collect::<Vec<_>>().join("\n")))
            }
            None => last_line(&stdout).or(last_line(&stderr)),
        };
        reply.shown = shown.map_or(reply.shown, |words| Message::plain(&words));
        reply.conduct = if answers.is_empty() { Conduct::Silence } else { Conduct::Answer };
        Reply { answers, stdout, ..reply }
    }

    fn ended(self, conduct: Conduct, shown: Message) -> Reply {
        Reply { conduct, shown, ..self }
    }

    /// Whether two replies are the same sort of thing. An empty state prints nothing, and is an answer all the same.
    pub fn is_like(&self, other: &Reply) -> bool {
        let ends_well = |reply: &Reply| matches!(reply.conduct, Conduct::Answer | Conduct::Silence);
        self.conduct == other.conduct || (self.is_state && ends_well(self) && ends_well(other))
    }

    pub fn agrees_with(&self, expected: &Expected) -> bool {
        let may_be = |code: &Code| self.codes.iter().any(|own| own == code.as_str());
        match (expected, self.conduct) {
            (Expected::Error { code, .. }, Conduct::Error) => self.codes.is_empty() || may_be(code),
            (Expected::Endless, Conduct::Error) => may_be(&Code::LIMIT),
            (Expected::Endless, Conduct::Hang | Conduct::Crash | Conduct::Flood) => true,
            (Expected::Answer { read: Some(wanted), .. }, Conduct::Answer | Conduct::Silence) => {
                let skipped =
                    if self.is_state { 0 } else { self.answers.len().saturating_sub(wanted.len()) };
                self.answers.iter().skip(skipped).map(|found| &found.text).eq(wanted)
            }
            (Expected::Answer { text, read: None }, Conduct::Answer | Conduct::Silence) => {
                has_lines(&self.stdout, text)
            }
            _ => false,
        }
    }
}

fn tail(text: &str) -> &str {
    &text[text.ceil_char_boundary(text.len().saturating_sub(READ_BYTES))..]
}

fn last_line(text: &str) -> Option<String> {
    text.lines().rfind(|line| line.contains(char::is_alphanumeric)).map(one_line)
}

/// Lines as one, cut to fit a report.
pub fn one_line(text: &str) -> String {
    let lines: Vec<&str> = text.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    let line = lines.join(", ");
    match line.char_indices().nth(SHOWN) {
        Some((cut, _)) => format!("{}…", &line[..cut]),
        None => line,
    }
}
