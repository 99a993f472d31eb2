//! The document's own commands and environments, and the files that it includes.

use std::rc::Rc;

use super::lexer::{TexInput, TexToken, TexTokens, spelling, tokens};
use super::{TexReader, trees};
use crate::check::read::files::COPY_COST;
use crate::source::{Diagnostic, Span};

/// Packages whose commands are known, so that a copy beside the report is not read.
const KNOWN_PACKAGES: [&str; 5] = ["proof", "bussproofs", "ebproof", "mathpartir", "semantic"];

#[derive(Default)]
pub struct TexMacro {
    /// For each parameter, the token that ends it, if `\def` gave one.
    parameters: Vec<Option<TexToken>>,
    /// What `\def` wants before the first parameter.
    opener: Option<char>,
    /// The value of the first parameter, if that is optional.
    default: Option<TexTokens>,
    body: TexTokens,
}

fn command_in(tokens: &TexTokens) -> Option<Rc<str>> {
    tokens.iter().find_map(|(token, _)| match token {
        TexToken::Command(name) => Some(name.clone()),
        _ => None,
    })
}

/// What follows the name in `\newcommand`.
fn declared(input: &mut TexInput) -> TexMacro {
    let count = input.optional().and_then(|count| spelling(&count).parse().ok()).unwrap_or(0);
    let default = input.optional();
    TexMacro { parameters: vec![None; count.min(9)], opener: None, default, body: input.argument() }
}

/// What follows the name in `\def`.
fn defined(input: &mut TexInput) -> TexMacro {
    let mut own = TexMacro::default();
    let mut pattern = input.until(&TexToken::Sign('{')).into_iter().map(|(token, _)| token);
    while let Some(token) = pattern.next() {
        match (token, own.parameters.last_mut()) {
            (TexToken::Sign('#'), _) => own.parameters.extend(pattern.next().map(|_| None)),
            (token, Some(end @ None)) => *end = Some(token),
            (TexToken::Sign(c), None) if c != ' ' => own.opener = Some(c),
            _ => {}
        }
    }
    own.parameters.truncate(9);
    own.body = input.until(&TexToken::Sign('}'));
    own
}

impl TexReader<'_, '_> {
    /// Reads a definition or an inclusion, if the command starts one.
    pub(super) fn declaration(
        &mut self,
        command: &str,
        at: Span,
        input: &mut TexInput,
    ) -> Result<bool, Diagnostic> {
        match command {
            "newcommand"
            | "renewcommand"
            | "providecommand"
            | "DeclareRobustCommand"
            | "DeclareMathOperator" => {
                input.eat('*');
                let name = command_in(&input.argument());
                self.define(name, declared(input));
            }
            "NewDocumentCommand" | "RenewDocumentCommand" => {
                let name = command_in(&input.argument());
                let count = spelling(&input.argument()).matches('m').count().min(9);
                let parameters = vec![None; count];
                self.define(name, TexMacro { parameters, ..declared(input) });
            }
            "def" | "gdef" | "edef" => {
                let name = command_in(&input.argument());
                self.define(name, defined(input));
            }
            "let" => {
                let name = command_in(&input.argument());
                input.eat('=');
                let body = input.argument();
                let known = command_in(&body).and_then(|other| self.macros.get(&other).cloned());
                if let Some(name) = name {
                    // It keeps today's meaning, even if that command is defined anew.
                    let body = body.into_iter().map(|(token, span)| (built_in(token), span));
                    let alias =
                        || Rc::new(TexMacro { body: body.collect(), ..TexMacro::default() });
                    self.macros.insert(name, known.unwrap_or_else(alias));
                }
            }
            "newenvironment" | "renewenvironment" => {
                let name = spelling(&input.argument());
                self.define(Some(format!("begin {name}").into()), declared(input));
                let closing = TexMacro { body: input.argument(), ..TexMacro::default() };
                self.define(Some(format!("end {name}").into()), closing);
            }
            "input" | "include" | "subfile" => {
                let name = match input.peek() {
                    Some(TexToken::Sign('{')) => input.argument(),
                    _ => [input.argument(), input.until(&TexToken::Sign(' '))].concat(),
                };
                let name = spelling(&name);
                let has_extension = std::path::Path::new(&name).extension().is_some();
                self.include(&if has_extension { name } else { name + ".tex" }, at, true, input)?;
            }
            "usepackage" | "RequirePackage" => {
                input.skip(0);
                for name in spelling(&input.argument()).split(',').map(str::trim) {
                    self.packages.insert(name.to_string());
                    if !KNOWN_PACKAGES.contains(&name) {
                        self.include(&format!("{name}.sty"), at, false, input)?;
                    }
                }
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn define(&mut self, name: Option<Rc<str>>, definition: TexMacro) {
        // What paso writes is read by its meaning, and not by how it is drawn.
        if let Some(name) = name.filter(|name| !super::is_pasos(name)) {
            self.macros.insert(name, Rc::new(definition));
        }
    }

    fn include(
        &mut self,
        name: &str,
        at: Span,
        is_needed: bool,
        input: &mut TexInput,
    ) -> Result<(), Diagnostic> {
        if let Some((source, start)) = self.reading.include(name, at, is_needed)? {
            input.put_back(tokens(source.text(), start));
        }
        Ok(())
    }

    /// Puts a macro's body in place of its call, if the document defines one of this name.
    pub(super) fn expand(
        &mut self,
        name: &str,
        at: Span,
        input: &mut TexInput,
    ) -> Result<bool, Diagnostic> {
        let Some(own) = self.macros.get(name).cloned() else { return Ok(false) };
        if let Some(opener) = own.opener {
            input.eat(opener);
        }
        let argument = |(number, end): (usize, &Option<TexToken>)| match (end, &own.default) {
            (Some(end), _) => input.until(end),
            (_, Some(default)) if number == 0 => input
                .optional()
                .unwrap_or_else(|| default.iter().map(|(token, _)| (token.clone(), at)).collect()),
            _ => input.argument(),
        };
        let arguments: Vec<TexTokens> = own.parameters.iter().enumerate().map(argument).collect();

        // A slip in a whole tree that has a name is to be mended where that is defined.
        let is_tree = |(token, _): &(TexToken, Span)| matches!(token, TexToken::Command(name) if trees::draws_bar(name));
        let keeps_places = arguments.is_empty() && own.body.iter().any(is_tree);
        let mut body = own.body.iter();
        let mut expansion = TexTokens::new();
        self.reading.spend(COPY_COST * (1 + own.body.len()), at)?;
        while let Some((token, span)) = body.next() {
            let next = if *token == TexToken::Sign('#') { body.next() } else { None };
            if let Some((TexToken::Sign(digit @ '1'..='9'), _)) = next {
                let argument = arguments.get(*digit as usize - '1' as usize);
                self.reading.spend(COPY_COST * argument.map_or(0, Vec::len), at)?;
                expansion.extend(argument.into_iter().flatten().cloned());
            } else {
                expansion.push((token.clone(), if keeps_places { *span } else { at }));
            }
        }
        input.put_back(expansion);
        Ok(true)
    }
}

/// A command under a name that no document can define.
fn built_in(token: TexToken) -> TexToken {
    match token {
        TexToken::Command(name) => TexToken::Command(format!("{}{name}", super::BUILT_IN).into()),
        other => other,
    }
}
