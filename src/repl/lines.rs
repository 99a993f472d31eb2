//! The lines of standard input. A thread reads them, so that waiting for one can be given up.

use std::io::{self, BufRead, Read};
use std::path::Path;
use std::sync::mpsc::{Receiver, sync_channel};
use std::thread;

use crate::source::{Diagnostic, MAX_SOURCE_BYTES, Source};
use crate::terminal::files::unreadable;

const NAME: &str = "<stdin>";

/// Each line, or what is wrong with it.
pub fn of_stdin() -> Receiver<Result<String, Diagnostic>> {
    let (sender, receiver) = sync_channel(4);
    thread::spawn(move || {
        let mut input = io::stdin().lock();
        let mut is_first = true;
        loop {
            let bytes = match read_bytes(&mut input, std::mem::take(&mut is_first)) {
                Ok(bytes) if bytes.is_empty() => return Ok(()),
                Ok(bytes) => bytes,
                Err(error) => return sender.send(Err(unreadable(Path::new(NAME), &error))),
            };
            match Source::decode(NAME, &bytes) {
                Ok(source) => {
                    source.text().lines().try_for_each(|line| sender.send(Ok(line.into())))?;
                }
                Err(error) => sender.send(Err(error))?,
            }
        }
    });
    receiver
}

/// One line, without the part that is past the size limit. UTF-16 can't be cut at a byte, so it comes whole.
fn read_bytes(input: &mut impl BufRead, is_first: bool) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut bounded = input.by_ref().take(MAX_SOURCE_BYTES as u64 + 1);
    bounded.read_until(b'\n', &mut bytes)?;
    let is_wide = bytes.iter().take(2).any(|&byte| byte == 0) || bytes.starts_with(&[0xff, 0xfe]);
    if is_first && is_wide {
        bounded.read_to_end(&mut bytes)?;
        io::copy(input, &mut io::sink())?;
    } else if bytes.len() > MAX_SOURCE_BYTES && bytes.pop_if(|last| *last == b'\n').is_none() {
        input.skip_until(b'\n')?;
    }
    Ok(bytes)
}
