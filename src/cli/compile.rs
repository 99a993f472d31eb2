//! `paso compile`

use std::io::Write;

use clap::Args;

use super::input::Input;
use super::limits::LimitFlags;
use crate::terminal::console::{Console, VerbResult};

#[derive(Args)]
pub struct CompileArgs {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    limits: LimitFlags,
}

impl CompileArgs {
    pub fn execute(self, console: &Console) -> VerbResult {
        let (program, watch) = self.input.watched(&self.limits, console)?;
        for (at, item) in program.items.iter().enumerate() {
            let bytecode = program.compile(item, &watch.budget)?;
            writeln!(console.out(), "{}{}", if at > 0 { "\n" } else { "" }, bytecode.trim_end())?;
        }
        Ok(())
    }
}
