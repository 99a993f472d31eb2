//! Entries from a pipe or a file, with no prompts.

use std::collections::VecDeque;
use std::sync::mpsc::Receiver;
use std::time::Duration;

use super::command::{Command, is_farewell, split};
use super::lines;
use super::reading::{
    Submitted, continuer, continues, is_readable, is_unfinished, may_be_continued,
};
use crate::run::Language;
use crate::session::Session;
use crate::source::{Diagnostic, MAX_SOURCE_BYTES};

/// How long a whole entry waits for an `else` or a `|`. Whoever writes may be waiting for its answer.
const PATIENCE: Duration = Duration::from_millis(200);

/// An entry of up to this many lines is answered before the next line is waited for.
const SHORT: usize = 64;

pub struct Piped {
    input: Receiver<Result<String, Diagnostic>>,
    /// The lines that have been read and not yet used, and their bytes.
    lines: VecDeque<String>,
    bytes: usize,
    /// What is wrong with the line after those.
    error: Option<Diagnostic>,
}

impl Piped {
    pub fn new() -> Piped {
        Piped { input: lines::of_stdin(), lines: VecDeque::new(), bytes: 0, error: None }
    }

    /// The next entry, which may be the `last` one with more lines.
    pub fn entry(
        &mut self,
        session: Option<&Session>,
        last: Option<&str>,
    ) -> Option<Result<Submitted, Diagnostic>> {
        let language = session.map(Session::language);
        if self.at_most(1) == 0 {
            return self.error.take().map(Err);
        }
        let amended = last.filter(|last| continues(language, last, &self.lines[0]));
        if let Some(last) = amended {
            self.bytes += last.len() + 1;
            self.lines[0].insert_str(0, &format!("{last}\n"));
        }

        let mut count = 1;
        if !is_farewell(&self.lines[0], session) {
            count = self.whole(language, count);
            while let Some(more) = self.continuation(language, count) {
                count = self.whole(language, more);
            }
        }
        if count == 2 && self.second_line_stands_alone(language) {
            count = 1;
        }

        let text = self.text(count);
        self.bytes -= self.lines.drain(..count).map(|line| line.len() + 1).sum::<usize>();
        Some(Ok(Submitted { text, amends: amended.is_some() }))
    }

    /// The fewest lines, from `count` on, that are not unfinished.
    fn whole(&mut self, language: Option<&Language>, mut count: usize) -> usize {
        // Reading a long entry again after each line would cost its square, so the steps double.
        let mut open = count - 1;
        while count > open && is_unfinished(language, &self.text(count)) {
            open = count;
            count = self.at_most(if count < SHORT { count + 1 } else { 2 * count });
        }
        while count - open > 1 {
            let middle = open.midpoint(count);
            if is_unfinished(language, &self.text(middle)) { open = middle } else { count = middle }
        }
        count
    }

    /// How many lines the entry has with those that go on with its first `count`, if any do.
    fn continuation(&mut self, language: Option<&Language>, count: usize) -> Option<usize> {
        let text = self.text(count);
        let mut next = count;
        loop {
            match self.lines.get(next) {
                Some(line) if line.trim().is_empty() => next += 1,
                Some(line) if continues(language, &text, line) => break,
                Some(_) => return None,
                None => {
                    let has_come = self.read(Some(Duration::ZERO))
                        || (may_be_continued(language, &text) && self.read(Some(PATIENCE)));
                    if !has_come {
                        return None;
                    }
                }
            }
        }
        // A long run of alternatives is taken at once, and not read again for each.
        while next >= SHORT && self.has_line(next + 1) && continuer(&self.lines[next + 1]).is_some()
        {
            next += 1;
        }
        Some(next + 1)
    }

    fn has_line(&mut self, at: usize) -> bool {
        self.lines.len() > at || self.read(Some(PATIENCE))
    }

    /// Whether the first line was only cut short, and must not take a good entry down with it.
    fn second_line_stands_alone(&self, language: Option<&Language>) -> bool {
        !self.lines[1].starts_with(char::is_whitespace)
            && split(&self.lines[0]).is_none()
            && is_readable(language, &self.lines[1])
            && !is_readable(language, &self.text(2))
    }

    fn text(&self, count: usize) -> String {
        self.lines.iter().take(count).map(String::as_str).collect::<Vec<_>>().join("\n")
    }

    /// How many lines there are for one entry, up to `wanted`. A command starts another.
    fn at_most(&mut self, wanted: usize) -> usize {
        for at in 0..wanted {
            while self.lines.len() <= at && self.read(None) {}

            let is_command =
                |line: &str| split(line).is_some_and(|(word, _)| Command::named(word).is_ok());
            if self
                .lines
                .get(at)
                .is_none_or(|line| at > 0 && line.starts_with(':') && is_command(line))
            {
                return at;
            }
        }
        wanted
    }

    /// Takes one more line, if there is room for it and it comes in time.
    fn read(&mut self, patience: Option<Duration>) -> bool {
        if self.error.is_some() || self.bytes > MAX_SOURCE_BYTES {
            return false;
        }
        let received = match patience {
            Some(patience) => self.input.recv_timeout(patience).ok(),
            None => self.input.recv().ok(),
        };
        match received {
            Some(Ok(line)) => {
                self.bytes += line.len() + 1;
                self.lines.push_back(line);
                true
            }
            other => {
                self.error = other.and_then(Result::err);
                false
            }
        }
    }
}
