//! `paso completions` and `paso man`: the command line described for a shell and for `man`.

use std::io::Write;

use clap::Args;
use clap_complete::Shell;
use clap_mangen::Man;

use super::help::{command, help};
use crate::terminal::console::{Console, VerbResult};

#[derive(Args)]
pub struct CompletionsArgs {
    #[arg(value_name = "SHELL", help = help(msg!("cli-completions-shell")))]
    shell: Shell,
}

impl CompletionsArgs {
    pub fn execute(self, console: &Console) -> VerbResult {
        // The generator panics if a write fails, so it writes to memory.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command(console.locale()), "paso", &mut script);
        Ok(console.out().write_all(&script)?)
    }
}

/// One page, with a section for each verb.
pub fn manual(console: &Console) -> VerbResult {
    let mut root = command(console.locale());
    let mut out = console.out();
    root.build();
    let page = Man::new(root.clone());
    page.render_title(&mut out)?;
    page.render_name_section(&mut out)?;
    page.render_synopsis_section(&mut out)?;
    for verb in root.get_subcommands() {
        let about = verb.get_about().map(ToString::to_string).unwrap_or_default();
        writeln!(out, ".SH \"paso {}\"\n{}.", verb.get_name(), about.replace('\\', "\\e"))?;
        let mut options = Vec::new();
        Man::new(verb.clone()).render_options_section(&mut options)?;
        // Each verb's headings go one level below its own.
        write!(out, "{}", String::from_utf8_lossy(&options).replace(".SH", ".SS"))?;
    }
    writeln!(
        out,
        ".SH \"{}\"\n{}",
        help(msg!("cli-exit-status")),
        help(msg!("cli-exit-statuses"))
    )?;
    Ok(())
}
