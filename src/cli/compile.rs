//! `paso compile`

use std::io::Write;

use clap::Args;

use super::console::{Console, Outcome};
use super::input::Input;
use super::limits::LimitFlags;

#[derive(Args)]
pub struct Compile {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    limits: LimitFlags,
}

impl Compile {
    pub fn execute(self, console: &Console) -> Outcome {
        let (program, watch) = self.input.watched(&self.limits, console)?;
        for (at, item) in program.items.iter().enumerate() {
            let bytecode = program.compile(item, &watch.budget)?;
            writeln!(console.out(), "{}{}", if at > 0 { "\n" } else { "" }, bytecode.trim_end())?;
        }
        Ok(())
    }
}
