//! The command line: the entry points of the two binaries.
//!
//! A verb is a file with a `clap::Args` struct and its `execute`, and one line each in `Verb` and in
//! `dispatch`. Every help text is `help(msg!("key"))`, which puts it in the user's language.

#![allow(clippy::disallowed_methods, clippy::disallowed_types, clippy::disallowed_macros)]

mod check;
mod clambda;
mod compile;
mod completions;
pub(crate) mod console;
mod derive;
mod desugar;
mod generate;
mod grade;
mod help;
pub(crate) mod input;
mod languages;
pub(crate) mod limits;
pub(crate) mod output;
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
use self::console::{Console, Outcome};
pub(crate) use self::help::help;
use crate::source::Locale;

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
    Run(run::Run),
    #[command(about = help(msg!("render-step")))]
    Step(step::Step),
    #[command(about = help(msg!("render-derive")))]
    Derive(derive::Derive),
    #[command(about = help(msg!("render-rules")))]
    Rules(rules::Rules),
    #[command(about = help(msg!("render-desugar")))]
    Desugar(desugar::Desugar),
    #[command(about = help(msg!("cli-parse")))]
    Parse(parse::Parse),
    #[command(about = help(msg!("cli-compile")))]
    Compile(compile::Compile),
    #[command(about = help(msg!("check-help")))]
    Check(check::Check),
    #[command(about = help(msg!("gen-about")))]
    Gen(generate::Gen),
    #[command(about = help(msg!("grade-about")))]
    Grade(grade::Grade),
    #[command(about = help(msg!("repl-about")))]
    Repl(repl::Repl),
    #[command(about = help(msg!("serve-help")))]
    Serve(serve::Serve),
    #[command(about = help(msg!("cli-languages")))]
    Languages(languages::Languages),
    #[command(about = help(msg!("cli-completions")))]
    Completions(completions::Completions),
    #[command(about = help(msg!("cli-man")))]
    Man,
}

fn dispatch(verb: Verb, console: &Console) -> Outcome {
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
