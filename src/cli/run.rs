//! `paso run`

use clap::{Args, ValueEnum};

use super::help;
use super::input::{Input, StateFlags};
use super::limits::LimitFlags;
use super::transcript::{self, Transcript};
use crate::run::Engine;
use crate::source::{Code, Diagnostic};
use crate::terminal::console::{Console, VerbResult};

#[derive(Args)]
pub struct RunArgs {
    #[command(flatten)]
    input: Input,
    #[arg(long, help = help(msg!("cli-run-trace")))]
    trace: bool,
    #[command(flatten)]
    state: StateFlags,
    #[arg(long, value_name = "FORMAT", default_value = "text", help = help(msg!("cli-run-format")))]
    format: RunFormat,
    #[arg(long, value_name = "ENGINE", default_value = "auto", help = help(msg!("cli-run-engine")))]
    engine: EngineName,
    #[command(flatten)]
    limits: LimitFlags,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum RunFormat {
    Text,
    Json,
    Course,
}

#[derive(Clone, Copy, ValueEnum)]
enum EngineName {
    Auto,
    Vm,
    Native,
    Rules,
}

impl RunArgs {
    pub fn execute(self, console: &Console) -> VerbResult {
        let (program, watch) = match self.input.watched(&self.limits, console) {
            Err(error) if self.format == RunFormat::Json => {
                return transcript::json_refusal(console, error);
            }
            read => read?,
        };
        let language = &program.language;
        if self.trace && !language.may_have_state() {
            let warning = Diagnostic::warning(
                Code::USAGE,
                msg!("cli-no-state", flag = "--trace", id = language.id()),
            );
            console.report(&warning.hint(msg!("cli-no-trace-hint")));
        }
        let engine = match self.engine {
            EngineName::Auto => Engine::Auto,
            EngineName::Vm => Engine::Vm,
            EngineName::Native => Engine::Native,
            EngineName::Rules => Engine::Rules,
        };
        let state = self.state.of(language)?;
        let trace = self.trace && language.may_have_state();
        let transcript =
            Transcript { console, program: &program, budget: &watch.budget, engine, state, trace };
        let outcome = match self.format {
            RunFormat::Text => transcript.text(),
            RunFormat::Json => transcript.json(),
            RunFormat::Course => transcript.course(),
        };
        // The process is about to end, and freeing a long program's tree takes time.
        std::mem::forget(program);
        outcome
    }
}
