//! The command line: the entry points of the two binaries.
//!
//! A verb is a file with a `clap::Args` struct and its `execute`, and one line each in `Verb` and in
//! `dispatch`. Every help text is `help(msg!("key"))`, which puts it in the user's language.

#![allow(clippy::disallowed_methods, clippy::disallowed_types, clippy::disallowed_macros)]

mod check;
mod check_class;
mod check_report;
mod clambda;
mod compile;
mod completions;
mod derive;
mod desugar;
mod generate;
mod grade;
mod help;
mod input;
mod languages;
mod limits;
mod output;
mod parse;
mod repl;
mod rules;
mod run;
mod serve;
mod step;
mod transcript;
mod usage;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

pub use self::clambda::clambda_main;
pub(crate) use self::help::help;
use crate::source::Locale;
use crate::terminal::console::{Console, VerbResult};

#[derive(Parser)]
#[command(name = "paso", bin_name = "paso", version, about = help(msg!("cli-about")))]
#[command(after_help = help(msg!("cli-after-help")))]
struct Arguments {
    #[command(subcommand)]
    verb: Verb,
    #[arg(long, global = true, value_name = "LOCALE", value_parser = usage::locale, help = help(msg!("cli-locale")))]
    locale: Option<Locale>,
}

#[derive(Subcommand)]
enum Verb {
    #[command(about = help(msg!("cli-run")))]
    Run(run::RunArgs),
    #[command(about = help(msg!("render-step")))]
    Step(step::StepArgs),
    #[command(about = help(msg!("render-derive")))]
    Derive(derive::DeriveArgs),
    #[command(about = help(msg!("render-rules")))]
    Rules(rules::RulesArgs),
    #[command(about = help(msg!("render-desugar")))]
    Desugar(desugar::DesugarArgs),
    #[command(about = help(msg!("cli-parse")))]
    Parse(parse::ParseArgs),
    #[command(about = help(msg!("cli-compile")))]
    Compile(compile::CompileArgs),
    #[command(about = help(msg!("check-help")))]
    Check(check::CheckArgs),
    #[command(about = help(msg!("gen-about")))]
    Gen(generate::GenArgs),
    #[command(about = help(msg!("grade-about")))]
    Grade(grade::GradeArgs),
    #[command(about = help(msg!("repl-about")))]
    Repl(repl::ReplArgs),
    #[command(about = help(msg!("serve-help")))]
    Serve(serve::ServeArgs),
    #[command(about = help(msg!("cli-languages")))]
    Languages(languages::LanguagesArgs),
    #[command(about = help(msg!("cli-completions")))]
    Completions(completions::CompletionsArgs),
    #[command(about = help(msg!("cli-man")))]
    Man,
}

fn dispatch(verb: Verb, console: &Console) -> VerbResult {
    match verb {
        Verb::Run(verb) => verb.execute(console),
        Verb::Step(verb) => verb.execute(console),
        Verb::Derive(verb) => verb.execute(console),
        Verb::Rules(verb) => verb.execute(console),
        Verb::Desugar(verb) => verb.execute(console),
        Verb::Parse(verb) => verb.execute(console),
        Verb::Compile(verb) => verb.execute(console),
        Verb::Check(verb) => verb.execute(console),
        Verb::Gen(verb) => verb.execute(console),
        Verb::Grade(verb) => verb.execute(console),
        Verb::Repl(verb) => verb.execute(console),
        Verb::Serve(verb) => verb.execute(console),
        Verb::Languages(verb) => verb.execute(console),
        Verb::Completions(verb) => verb.execute(console),
        Verb::Man => completions::manual(console),
    }
}

/// Runs `paso` on the process's arguments.
pub fn main() -> ExitCode {
    let words: Vec<_> = std::env::args_os().collect();
    // The first reading has no help texts, so a good command line never loads a catalogue.
    match Arguments::try_parse_from(&words) {
        Ok(arguments) => {
            let console = Console::new(arguments.locale);
            console.finish(dispatch(arguments.verb, &console))
        }
        Err(_) => {
            let console = Console::new(usage::asked_locale(&words));
            console.finish(usage::explain(&words, &console))
        }
    }
}
