//! `paso step`

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};

use super::help;
use super::input::Input;
use super::limits::LimitFlags;
use super::output::{ExtentFlags, FormatName, OutputFlags, StartFlags, conclude, step_number};
use crate::render::{Format, RenderOptions, Selection, write_graphs, write_steps};
use crate::source::{Code, Diagnostic};
use crate::terminal::console::{Console, VerbResult};

#[derive(Args)]
#[command(mut_arg("format", |format| format.value_parser(formats())))]
pub struct StepArgs {
    #[command(flatten)]
    input: Input,
    #[arg(long, conflicts_with_all = ["from", "rule"], help = help(msg!("render-flag-all-steps")))]
    all: bool,
    #[arg(long, requires = "all", conflicts_with = "format", help = help(msg!("render-flag-summary")))]
    summary: bool,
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

/// The formats of every document, and `dot`.
fn formats() -> impl TypedValueParser<Value = FormatName> {
    let shared = FormatName::value_variants().iter().filter_map(ValueEnum::to_possible_value);
    PossibleValuesParser::new(shared.chain([PossibleValue::new("dot")]))
        .map(|name| FormatName::from_str(&name, false).unwrap_or(FormatName::Dot))
}

impl StepArgs {
    fn graph(self, options: &RenderOptions, console: &Console) -> VerbResult {
        let source = self.input.source()?;
        let language = self.input.language(&source)?;
        let start = self.start.of(&language)?;
        let watch = self.limits.watch(console);
        let asked = (&source, &start);
        let said = write_graphs(&mut console.out(), &language, asked, options, &watch.budget)?;
        conclude(&said, console)
    }

    pub fn execute(self, console: &Console) -> VerbResult {
        let options = self.extent.apply(self.output.options_but_outline(console)?);
        if self.all {
            let options = RenderOptions { summary: self.summary, ..options };
            return self.graph(&options, console);
        }
        if options.format == Format::Dot {
            let error = Diagnostic::error(Code::USAGE, msg!("render-no-dot"));
            return Err(error.hint(msg!("render-no-dot-hint")).into());
        }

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
