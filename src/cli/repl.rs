//! `paso repl`

use std::path::Path;

use clap::{Arg, Args};

use super::help;
use super::input::{Input, StateFlags};
use super::limits::LimitFlags;
use crate::session::Session;
use crate::source::{Code, Diagnostic};
use crate::terminal::console::{Console, VerbResult};
use crate::terminal::files::{self};
use crate::{render, repl};

#[derive(Args)]
#[command(mut_args = own_help)]
pub struct ReplArgs {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    state: StateFlags,
    #[arg(long, help = help(msg!("repl-ascii-help")))]
    ascii: bool,
    #[arg(long, value_name = "COUNT", default_value = "1000", help = help(msg!("repl-max-steps-help")))]
    max_steps: usize,
    #[command(flatten)]
    limits: LimitFlags,
}

/// The input here is only the first entry of many.
fn own_help(argument: Arg) -> Arg {
    match argument.get_id().as_str() {
        "file" => argument.help(help(msg!("repl-file-help"))),
        "text" => argument.help(help(msg!("repl-text-help"))),
        "lang" => argument.help(help(msg!("repl-lang-help"))),
        _ => argument,
    }
}

impl ReplArgs {
    pub fn execute(self, console: &Console) -> VerbResult {
        let has_file = self.input.file.as_deref().is_some_and(|file| file != Path::new("-"));
        let first =
            (has_file || self.input.text.is_some()).then(|| self.input.source()).transpose()?;
        let language = match (&first, &self.input.lang) {
            (Some(source), _) if has_file => Some(self.input.language(source)?),
            (_, Some(name)) => {
                Some(files::language(name, self.input.text.as_deref().unwrap_or(""))?)
            }
            _ if self.state.set.is_empty() => None,
            _ => return Err(Diagnostic::error(Code::USAGE, msg!("repl-set-needs-lang")).into()),
        };
        let start = |language| self.state.of(&language).map(|state| Session::new(&language, state));
        let locale = console.locale();
        let colour = console.colour();
        let options = render::RenderOptions {
            ascii: self.ascii,
            max_steps: self.max_steps,
            locale,
            colour,
            ..Default::default()
        };
        let limits = self.limits.uninterrupted();
        repl::Repl::new(console, limits, options, language.map(start).transpose()?).run(first)
    }
}
