//! Entries from a pipe or a file, with no prompts.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read};
use std::path::Path;

use super::command::{Command, split};
use super::reading::{is_readable, is_unfinished};
use crate::run::Language;
use crate::source::{Diagnostic, MAX_SOURCE_BYTES, Source};
use crate::terminal::files::unreadable;

const NAME: &str = "<stdin>";

/// An entry of up to this many lines is answered before the next line is waited for.
const SHORT: usize = 64;

pub struct Piped<R> {
    reader: R,
    /// The lines that have been read and not yet used, and their bytes.
    lines: VecDeque<String>,
    bytes: usize,
    /// What is wrong with the line after those.
    error: Option<Diagnostic>,
    is_first: bool,
    is_over: bool,
}

impl<R: BufRead> Piped<R> {
    pub fn new(reader: R) -> Piped<R> {
        Piped {
            reader,
            lines: VecDeque::new(),
            bytes: 0,
            error: None,
            is_first: true,
            is_over: false,
        }
    }

    /// The next entry: the fewest lines that are not unfinished.
    pub fn entry(&mut self, language: Option<&Language>) -> Option<Result<String, Diagnostic>> {
        if self.at_most(1) == 0 {
            return self.error.take().map(Err);
        }
        // Reading a long entry again after each line would cost its square, so the steps double.
        let mut open = 0;
        let mut count = 1;
        while count > open && is_unfinished(language, &self.text(count)) {
            (open, count) =
                (count, self.at_most(if count < SHORT { count + 1 } else { 2 * count }));
        }
        while count - open > 1 {
            let middle = open.midpoint(count);
            if is_unfinished(language, &self.text(middle)) { open = middle } else { count = middle }
        }
        if count == 2 && self.second_line_stands_alone(language) {
            count = 1;
        }
        let text = self.text(count);
        self.bytes -= self.lines.drain(..count).map(|line| line.len() + 1).sum::<usize>();
        Some(Ok(text))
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
            while self.lines.len() <= at
                && !self.is_over
                && self.error.is_none()
                && self.bytes <= MAX_SOURCE_BYTES
            {
                self.error = self.read().err();
            }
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

    fn read(&mut self) -> Result<(), Diagnostic> {
        let bytes = self.read_bytes().map_err(|error| {
            self.is_over = true;
            unreadable(Path::new(NAME), &error)
        })?;
        self.is_over |= bytes.is_empty();
        for line in Source::decode(NAME, &bytes)?.text().lines() {
            self.bytes += line.len() + 1;
            self.lines.push_back(line.to_string());
        }
        Ok(())
    }

    /// One line, without the part that is past the size limit. UTF-16 can't be cut at a byte, so it comes whole.
    fn read_bytes(&mut self) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut bounded = self.reader.by_ref().take(MAX_SOURCE_BYTES as u64 + 1);
        bounded.read_until(b'\n', &mut bytes)?;
        let is_wide =
            bytes.iter().take(2).any(|&byte| byte == 0) || bytes.starts_with(&[0xff, 0xfe]);
        if std::mem::take(&mut self.is_first) && is_wide {
            bounded.read_to_end(&mut bytes)?;
            self.is_over = true;
        } else if bytes.len() > MAX_SOURCE_BYTES && bytes.pop_if(|last| *last == b'\n').is_none() {
            self.reader.skip_until(b'\n')?;
        }
        Ok(bytes)
    }
}
