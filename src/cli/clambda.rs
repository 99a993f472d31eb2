//! `CLambda [EXPRESION]`, which does just what the Buenos Aires assignment asks, in Spanish.

use std::io::Write;
use std::process::ExitCode;

use crate::course::Notation;
use crate::run::{Language, RunOptions};
use crate::source::{Limits, Locale, Source};
use crate::terminal::console::{Console, ExitStatus, VerbError, VerbResult};
use crate::terminal::files::read_standard_input;

/// Runs `CLambda` on the process's arguments.
pub fn clambda_main() -> ExitCode {
    let console = Console::new(Some(Locale::Spanish));
    let words: Vec<String> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into()).collect();
    let outcome = evaluate(&words, &console).map_err(|failure| match failure {
        VerbError::Error(error) => {
            let report = error.render(Locale::Spanish, false);
            console.tell(&format!(
                "ERROR: {}",
                report.split_once("]: ").map_or(&*report, |(_, rest)| rest)
            ));
            VerbError::Reported(ExitStatus::Wrong)
        }
        other => other,
    });
    console.finish(outcome)
}

fn evaluate(words: &[String], console: &Console) -> VerbResult {
    let source = match words {
        [] => read_standard_input()?,
        [flag] if flag == "-h" || flag == "--help" => {
            return Ok(writeln!(console.out(), "{}", console.say(&msg!("cli-clambda-help")))?);
        }
        // A term that was not quoted arrives in pieces.
        _ => Source::new("EXPRESION", &words.join(" ")),
    };
    let program = Language::named("lambda", "")?.parse(&source)?;
    let budget = Limits::default().start();
    let options = RunOptions { notation: Notation::Course, ..RunOptions::default() };
    for (_, answer) in program.run(&budget, options) {
        write!(console.out(), "{}", answer?)?;
    }
    Ok(())
}
