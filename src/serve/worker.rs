//! A worker process: one question on standard input, and its answer on standard output.

use std::io::{self, Read, Write};
use std::time::{Duration, Instant};
use std::{process, thread};

use serde_json::Value;

use super::limits::GRACE;
use super::process::REFUSED;
use crate::source::{Budget, Code, Diagnostic, Limits, Locale};
use crate::workbench::MAX_ANSWER_BYTES;
use crate::workbench::{self, Topic, refusal};

/// How often the watch looks at the clock and the memory.
const TICK: Duration = Duration::from_millis(20);

/// Answers a verb's name on one line and the JSON after it, and ends the process.
pub fn work(limits: &Limits, locale: Locale) -> ! {
    let mut input = Vec::new();
    // A question that is cut short is refused like any other that is not JSON.
    let _ = io::stdin().read_to_end(&mut input);
    let budget = limits.start();
    let watched = budget.clone();
    thread::spawn(move || finish(&refusal(watch(&watched), locale), 0));
    let question = str::from_utf8(&input).ok().and_then(|input| input.split_once('\n'));
    let question = question
        .and_then(|(verb, json)| Some((Topic::named(verb)?, serde_json::from_str(json).ok()?)));
    let answer = match question {
        Some((verb, fields)) => verb.answer(&fields, locale, &budget),
        None => Err(Diagnostic::error(Code::USAGE, msg!("serve-not-json"))),
    };
    match answer {
        Ok(answer) => finish(&fitting(answer, locale), 0),
        Err(error) => finish(&refusal(error, locale), REFUSED),
    }
}

fn fitting(answer: Value, locale: Locale) -> String {
    let json = answer.to_string();
    if json.len() <= MAX_ANSWER_BYTES { json } else { refusal(workbench::too_long(), locale) }
}

/// Waits for a limit that the work doesn't heed, as in the middle of parsing or of one huge multiplication.
///
/// The work counts only its own data against the memory limit, so the whole process is allowed twice that.
fn watch(budget: &Budget) -> Diagnostic {
    let resident = || memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem);
    let most = budget.limits.max_memory.saturating_mul(2).saturating_add(resident());
    loop {
        thread::sleep(TICK);
        if resident() > most {
            return budget.out_of_memory();
        }
        let is_overdue =
            budget.deadline.is_some_and(|deadline| Instant::now().duration_since(deadline) > GRACE);
        if let Some(error) = budget.check().err().filter(|_| is_overdue) {
            return error;
        }
    }
}

/// The lock is never given back, so only the first of the two threads is heard.
fn finish(json: &str, status: i32) -> ! {
    let mut out = io::stdout().lock();
    let written = out.write_all(json.as_bytes()).and_then(|()| out.flush());
    process::exit(if written.is_ok() { status } else { 1 })
}
