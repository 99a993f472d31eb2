//! A program without its sugar, as text that can be run.

use super::line::{HANG, Line, Measure};
use crate::run::Program;
use crate::source::{Budget, Code, Diagnostic};

/// How many times its text the printer needs while it works.
const PRINTER_OVERHEAD: usize = 256;

/// Each of a file's programs from a new line, broken between tokens to fit `width`.
pub fn desugared(program: &Program, width: usize, budget: &Budget) -> Result<String, Diagnostic> {
    let semantics = program.language.definition().semantics()?;
    let limit = (budget.limits.max_memory / PRINTER_OVERHEAD).max(1 << 20);
    let mut text = String::new();
    for item in &program.items {
        let (core, sort) =
            semantics.desugar(&item.term, budget).map_err(|error| error.within(&program.source))?;
        let printed =
            semantics.grammar().printer(limit.saturating_sub(text.len())).print(&core, sort);
        if printed.cut {
            return Err(Diagnostic::error(
                Code::LIMIT,
                msg!("render-desugared-too-long", mebibytes = limit >> 20),
            )
            .hint(
                msg!("render-desugared-too-long-hint").or_on_page(msg!("serve-command-line-hint")),
            ));
        }
        for (at, line) in
            Measure::Screen.wrap_between(Line::from(printed), width).iter().enumerate()
        {
            text += &format!("{}{}\n", " ".repeat(if at > 0 { HANG } else { 0 }), line.text());
        }
    }
    Ok(text)
}
