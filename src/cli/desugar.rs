//! `paso desugar`

use std::io::Write;

use clap::Args;

use super::input::Input;
use super::limits::LimitFlags;
use crate::render::desugared;
use crate::terminal::console::{Console, VerbResult};

#[derive(Args)]
pub struct DesugarArgs {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    limits: LimitFlags,
}

impl DesugarArgs {
    pub fn execute(self, console: &Console) -> VerbResult {
        let program = self.input.program(console)?;
        let text = desugared(&program, console.width(), &self.limits.watch(console).budget)?;
        Ok(console.out().write_all(text.as_bytes())?)
    }
}
