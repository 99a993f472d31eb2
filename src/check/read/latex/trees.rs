//! The commands that draw trees: proof.sty, mathpartir, semantic, bussproofs, ebproof and fractions.

use super::TexReader;
use super::lexer::{TexInput, TexToken, TexTokens, spelling};
use crate::check::read::formula::Formula;
use crate::check::read::page::{self, Sketch, Typeset, flat, premises};
use crate::source::{Diagnostic, Span};

/// The commands of bussproofs, by how many premises they take.
const INFERENCES: [&[&str]; 5] = [
    &["UnaryInfC", "UnaryInf", "UIC"],
    &["BinaryInfC", "BinaryInf", "BIC"],
    &["TrinaryInfC", "TrinaryInf", "TIC"],
    &["QuaternaryInfC", "QuaternaryInf"],
    &["QuinaryInfC", "QuinaryInf"],
];
const FRACTIONS: [&str; 4] = ["frac", "dfrac", "tfrac", "cfrac"];

fn arity(command: &str) -> Option<usize> {
    INFERENCES.iter().position(|names| names.contains(&command)).map(|at| at + 1)
}

pub fn draws_bar(command: &str) -> bool {
    command.starts_with("infer") || FRACTIONS.contains(&command) || arity(command).is_some()
}

/// The name among mathpartir's options, such as `right=Ass, vdots=1em`.
fn keyed_name(options: TexTokens) -> TexTokens {
    if !options.iter().any(|(token, _)| *token == TexToken::Sign('=')) {
        return options;
    }
    let mut options = TexInput::new(options);
    while options.peek().is_some() {
        let key = spelling(&options.until(&TexToken::Sign('='))).to_lowercase();
        let value = options.until(&TexToken::Sign(','));
        if matches!(key.as_str(), "right" | "left" | "lab" | "label" | "right label") {
            return value;
        }
    }
    TexTokens::new()
}

/// The number of premises that follows ebproof's `\infer`. With proof.sty's there is none.
fn premise_count(input: &mut TexInput) -> Option<usize> {
    let argument = input.argument();
    let count = spelling(&argument).parse().ok().filter(|_| argument.len() == 1);
    if count.is_none() {
        let brace = |c| (TexToken::Sign(c), Span::NONE);
        input.put_back([vec![brace('{')], argument, vec![brace('}')]].concat());
    }
    count
}

impl TexReader<'_, '_> {
    /// Reads a command that draws a tree or a part of one, if this is one.
    pub(super) fn tree(
        &mut self,
        command: &str,
        at: Span,
        input: &mut TexInput,
        out: &mut Vec<Typeset>,
    ) -> Result<bool, Diagnostic> {
        match command {
            "infer" | "Infer" | "deduce" => self.infer(input, out)?,
            "inferrule" | "inference" => {
                input.eat('*');
                let name = input.optional().map(keyed_name);
                let over = input.argument();
                let under = input.argument();
                let name = name.or_else(|| (command == "inference").then(|| input.optional())?);
                out.push(self.inference(name.unwrap_or_default(), over, under)?.into());
            }
            "pasorule" => {
                let [name, over, under] = [(); 3].map(|()| input.argument());
                out.push(self.inference(name, over, under)?.into());
            }
            "pasoleaf" => out.extend(page::stacked(&self.formula(input.argument())?)),
            "AxiomC" | "Axiom" | "AXC" | "hypo" | "Hypo" => {
                input.skip(0);
                let pieces = self.inner(sequent(input))?;
                let mut found = premises(pieces.clone());
                let only = found.pop().filter(|tree| tree.height > 0);
                self.stack.push(only.unwrap_or_else(|| Sketch::leaf(flat(&pieces))));
            }
            "RightLabel" | "RL" | "LeftLabel" | "LL" => {
                // With one on each side, the other is a side condition.
                let label = self.formula(input.argument())?;
                if self.label.is_empty() || !label.iter().any(|sign| "=≠∈<>".contains(sign.0)) {
                    self.label = label;
                }
            }
            "DisplayProof" | "DP" => self.display_proof(out),
            "overline" => self.fraction(TexTokens::new(), input.argument(), at, out)?,
            _ if FRACTIONS.contains(&command) => {
                self.fraction(input.argument(), input.argument(), at, out)?
            }
            _ => {
                let Some(count) = arity(command) else { return Ok(false) };
                let name = std::mem::take(&mut self.label);
                self.join(count, name, sequent(input))?;
            }
        }
        Ok(true)
    }

    pub(super) fn display_proof(&mut self, out: &mut Vec<Typeset>) {
        out.extend(self.stack.drain(..).map(Typeset::from));
    }

    /// Three packages have a command of this name.
    fn infer(&mut self, input: &mut TexInput, out: &mut Vec<Typeset>) -> Result<(), Diagnostic> {
        let _ = input.eat('*') || input.eat('=');
        let option = input.optional().unwrap_or_default();
        if let Some(count) = premise_count(input) {
            let is_keyed = spelling(&option).contains("label");
            let keyed = || if is_keyed { keyed_name(option) } else { TexTokens::new() };
            let name = self.formula(input.optional().unwrap_or_else(keyed))?;
            return self.join(count, name, input.argument());
        }

        let first = input.argument();
        let second = input.argument();
        let tree = match self.packages.contains("mathpartir") && !self.packages.contains("proof") {
            true => self.inference(keyed_name(option), first, second)?,
            false => self.inference(option, second, first)?,
        };
        out.push(tree.into());
        Ok(())
    }

    fn inference(
        &mut self,
        name: TexTokens,
        over: TexTokens,
        under: TexTokens,
    ) -> Result<Sketch, Diagnostic> {
        Sketch::new(self.formula(under)?, self.formula(name)?, premises(self.inner(over)?))
    }

    /// Puts a bar under the last trees that were drawn.
    fn join(&mut self, count: usize, name: Formula, under: TexTokens) -> Result<(), Diagnostic> {
        let over = self.stack.split_off(self.stack.len().saturating_sub(count));
        let tree = Sketch::new(self.formula(under)?, name, over)?;
        self.stack.push(tree);
        Ok(())
    }

    fn fraction(
        &mut self,
        over: TexTokens,
        under: TexTokens,
        at: Span,
        out: &mut Vec<Typeset>,
    ) -> Result<(), Diagnostic> {
        let over = self.inner(over)?;
        let under = self.inner(under)?;
        page::fraction(out, &over, &under, at)
    }
}

/// What bussproofs takes between braces or between dollar signs.
fn sequent(input: &mut TexInput) -> TexTokens {
    if input.eat('$') { input.until(&TexToken::Sign('$')) } else { input.argument() }
}
