//! `paso step`

use clap::Args;

use super::help;
use super::input::Input;
use super::limits::LimitFlags;
use super::output::{ExtentFlags, OutputFlags, StartFlags, conclude, step_number};
use crate::render::{Selection, write_steps};
use crate::terminal::console::{Console, VerbResult};

#[derive(Args)]
pub struct StepArgs {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    start: StartFlags,
    #[arg(long, value_name = "N", value_parser = step_number, help = help(msg!("render-flag-from")))]
    from: Option<u64>,
    #[arg(long, value_name = "RULE", value_delimiter = ',', help = help(msg!("render-flag-rule")))]
    rule: Vec<String>,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    extent: ExtentFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

impl StepArgs {
    pub fn execute(self, console: &Console) -> VerbResult {
        let options = self.extent.apply(self.output.options_but_outline(console)?);
        let program = self.input.program(console)?;
        let start = self.start.of(&program.language)?;
        let selection = Selection { start, from: self.from.unwrap_or(1), rules: self.rule };
        let watch = self.limits.watch(console);
        conclude(
            &write_steps(&mut console.out(), &program, &selection, &options, &watch.budget)?,
            console,
        )
    }
}
