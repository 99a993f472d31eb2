//! `paso desugar`

use std::io::Write;

use clap::Args;

use super::console::{Console, Outcome};
use super::input::Input;
use super::limits::LimitFlags;
use crate::render::desugared;

#[derive(Args)]
pub struct Desugar {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    limits: LimitFlags,
}

impl Desugar {
    pub fn execute(self, console: &Console) -> Outcome {
        let program = self.input.program(console)?;
        let text = desugared(&program, console.width(), &self.limits.watch(console).budget)?;
        Ok(console.out().write_all(text.as_bytes())?)
    }
}
