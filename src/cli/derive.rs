//! `paso derive`

use clap::Args;

use super::help;
use super::input::Input;
use super::limits::LimitFlags;
use super::output::{ExtentFlags, OutputFlags, StartFlags, conclude, step_number};
use crate::render::{Question, RenderOptions, derive};
use crate::terminal::console::{Console, VerbResult};

#[derive(Args)]
pub struct DeriveArgs {
    #[command(flatten)]
    input: Input,
    #[arg(long, alias = "type", group = "question", help = help(msg!("render-flag-typing")))]
    typing: bool,
    #[arg(long, alias = "eval", group = "question", help = help(msg!("render-flag-big-step")))]
    big_step: bool,
    #[arg(long, value_name = "N", value_parser = step_number, group = "question")]
    #[arg(help = help(msg!("render-flag-step")))]
    step: Option<u64>,
    #[arg(long, group = "question", help = help(msg!("render-flag-run")))]
    run: bool,
    #[arg(long, alias = "desugar", group = "question", help = help(msg!("render-flag-desugaring")))]
    desugaring: bool,
    #[arg(long, help = help(msg!("render-flag-all-derivations")))]
    all: bool,
    #[command(flatten)]
    start: StartFlags,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    extent: ExtentFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

impl DeriveArgs {
    fn question(&self) -> Question {
        match self.step {
            Some(number) => Question::Step(number),
            None if self.typing => Question::Typing,
            None if self.big_step => Question::BigStep,
            None if self.run => Question::Run,
            None if self.desugaring => Question::Desugaring,
            None => Question::Usual,
        }
    }

    pub fn execute(self, console: &Console) -> VerbResult {
        let source = self.input.source()?;
        let language = self.input.language(&source)?;
        let start = self.start.of(&language)?;
        let options =
            RenderOptions { all: self.all, ..self.extent.apply(self.output.options(console)) };
        let watch = self.limits.watch(console);
        let asked = (self.question(), &start);
        conclude(
            &derive(&mut console.out(), &language, &source, asked, &options, &watch.budget)?,
            console,
        )
    }
}
