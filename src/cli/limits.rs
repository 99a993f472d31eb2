//! The limits of a run, as flags.

use std::time::Duration;

use clap::Args;

use super::help;
use crate::source::{Limits, MAX_WORK};
use crate::terminal::console::Console;
use crate::terminal::watch::{Watch, ctrl_c};

// `--timeout`, `--max-memory` and `--max-work`. A doc comment here would become the help of each verb.
#[derive(Args)]
pub struct LimitFlags {
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help = help(msg!("cli-timeout")))]
    pub timeout: Option<Duration>,
    #[arg(long, value_name = "SIZE", value_parser = size, default_value = "2G", help = help(msg!("cli-max-memory")))]
    pub max_memory: usize,
    #[arg(long, value_name = "N", default_value_t = MAX_WORK, help = help(msg!("rules-max-work")))]
    max_work: usize,
}

impl LimitFlags {
    /// The limits, with Ctrl-C as their interrupt.
    pub fn limits(&self) -> Limits {
        Limits { interrupt: ctrl_c(), ..self.uninterrupted() }
    }

    pub fn uninterrupted(&self) -> Limits {
        Limits {
            timeout: self.timeout,
            max_memory: self.max_memory,
            max_work: if self.max_work == 0 { usize::MAX } else { self.max_work },
            ..Limits::default()
        }
    }

    /// Starts the clock and the watch. Call it once the input has been read, and keep it while the run lasts.
    pub fn watch(&self, console: &Console) -> Watch {
        Watch::start(self.limits().start(), console)
    }
}

/// The value of a flag such as `--timeout`.
pub fn seconds(text: &str) -> Result<Duration, String> {
    let seconds =
        text.trim_end_matches('s').replace(',', ".").parse().ok().filter(|&seconds| seconds > 0.0);
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or_else(|| help(msg!("cli-seconds-hint")))
}

/// The value of a flag such as `--max-memory`. Every unit is a power of 1024.
pub fn size(text: &str) -> Result<usize, String> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = unit.to_ascii_lowercase();
    let prefix = unit.strip_suffix("ib").or(unit.strip_suffix('b')).unwrap_or(&unit);
    let power = ["", "k", "m", "g", "t"].iter().position(|own| *own == prefix);
    let bytes = number
        .trim()
        .parse::<f64>()
        .ok()
        .zip(power)
        .map(|(number, power)| number * 1024f64.powi(power as i32));
    let bytes = bytes.filter(|bytes| (1.0..=isize::MAX as f64 / 2.0).contains(bytes));
    bytes.map(|bytes| bytes as usize).ok_or_else(|| help(msg!("cli-size-hint")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_the_usual_units() {
        for (text, bytes) in
            [("4096", 4096), ("64k", 64 << 10), ("512MB", 512 << 20), ("1.5 GiB", 3 << 29)]
        {
            assert_eq!(size(text), Ok(bytes));
        }
        for text in ["", "0", "-1G", "G", "1X", "1e99", "99999999999T", "NaN"] {
            assert!(size(text).is_err(), "{text}");
        }
    }

    #[test]
    fn seconds_are_positive_and_may_have_a_fraction() {
        assert_eq!(seconds("0,5"), Ok(Duration::from_millis(500)));
        assert_eq!(seconds("10s"), Ok(Duration::from_secs(10)));
        assert!(
            ["0", "-1", "inf", "NaN", "1e300", "soon"].iter().all(|text| seconds(text).is_err())
        );
    }
}
