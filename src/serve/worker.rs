//! A worker process: one question on standard input, and its answer on standard output.

use std::io::{self, Read, Write};
use std::time::{Duration, Instant};
use std::{process, thread};

use serde_json::{Map, Value};

use super::limits::GRACE;
use super::process::REFUSED;
use crate::source::{Budget, Code, Diagnostic, Limits, Locale};
use crate::workbench::{AskedTopic, Request, RequestFields, Response, bad_field};

/// How often the watch looks at the clock and the memory.
const TICK: Duration = Duration::from_millis(20);

/// Answers a verb's name on one line and the JSON after it, and ends the process.
pub fn work(limits: &Limits, locale: Locale) -> ! {
    let mut input = Vec::new();
    // A question that is cut short is refused like any other that is not JSON.
    let _ = io::stdin().read_to_end(&mut input);
    let budget = limits.start();
    let watched = budget.clone();
    thread::spawn(move || finish(&Response::refusal(watch(&watched), locale), locale, 0));
    match read_question(&input) {
        Ok((topic, query)) => {
            finish(&Request::new(&query, locale, &budget).answer(topic), locale, 0)
        }
        Err(error) => finish(&Response::refusal(error, locale), locale, REFUSED),
    }
}

fn read_question(input: &[u8]) -> Result<(AskedTopic, RequestFields), Diagnostic> {
    let not_json = || Diagnostic::error(Code::USAGE, msg!("serve-not-json"));
    let lines = str::from_utf8(input).ok().and_then(|input| input.split_once('\n'));
    let (name, json) = lines.ok_or_else(not_json)?;
    let topic = AskedTopic::named(name).ok_or_else(not_json)?;
    let fields: Map<String, Value> = serde_json::from_str(json).map_err(|_| not_json())?;

    // serde doesn't say which field has a wrong value, so each is tried alone.
    let read = |fields| serde_json::from_value::<RequestFields>(Value::Object(fields));
    for (name, value) in &fields {
        read(Map::from_iter([(name.clone(), value.clone())])).map_err(|_| bad_field(name))?;
    }
    Ok((topic, read(fields).map_err(|_| not_json())?))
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
fn finish(response: &Response, locale: Locale, status: i32) -> ! {
    let json = response.to_json(locale);
    let mut out = io::stdout().lock();
    let written = out.write_all(&json).and_then(|()| out.flush());
    process::exit(if written.is_ok() { status } else { 1 })
}
