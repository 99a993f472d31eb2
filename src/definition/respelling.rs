//! Further ways to write a judgement: the `also` and `write` lines under it.

use super::blocks::mistake;
use super::metavariables::{Instance, Metavariables};
use crate::rules::Signature;
use crate::source::{Code, Diagnostic, Source, Span};
use crate::syntax::{Grammar, Kind, Mode, Production, Symbol, Template, Term, Usage, cost, greek};

/// As in a production's `means`, so that templates can be walked by plain recursion.
const MAX_SIZE: usize = 200;

pub struct OtherSpelling {
    pub judgement: String,
    pub symbols: Vec<Symbol>,
    pub printed: bool,
    pub source: Source,
    /// The judgement that it means, which can be read only once the grammar is whole.
    pub meaning: Span,
}

/// Adds the spellings to a grammar that has all the rest.
pub fn add(
    grammar: &mut Grammar,
    signature: &Signature,
    respellings: &[OtherSpelling],
) -> Result<(), Diagnostic> {
    let mut productions = Vec::new();
    for respelling in respellings {
        let mut judgements = signature.judgements.iter();
        let Some(judgement) = judgements.find(|own| own.name == respelling.judgement) else {
            continue;
        };
        let template = respelling.template(grammar, signature).map_err(|mut error| {
            error.code = Code::DEFINITION;
            error.within(&respelling.source)
        })?;
        if !matches!(&template, Template::Node(name, _) if *name == judgement.constructor) {
            let message = msg!("definition-other-judgement", name = &judgement.name);
            return Err(mistake(respelling.meaning, message).within(&respelling.source));
        }
        productions.extend([signature.judgement_sort, judgement.own_sort].map(|sort| Production {
            printed: respelling.printed,
            scope: Usage::Runtime,
            cost: cost::SLIGHT,
            ..Production::new(sort, respelling.symbols.clone(), template.clone())
        }));
    }

    // The printer takes the first production that fits.
    grammar.productions.splice(signature.own_productions..signature.own_productions, productions);
    grammar.forget_tables();
    Ok(())
}

impl OtherSpelling {
    fn template(&self, grammar: &Grammar, signature: &Signature) -> Result<Template, Diagnostic> {
        let words = Metavariables::new(grammar, signature, &self.source, Instance::default());
        let sort = signature.judgement_sort;
        let meaning = grammar.parse_part(&self.source, self.meaning, Mode::Rule, sort, &words)?;
        if meaning.size() > MAX_SIZE {
            return Err(mistake(self.meaning, msg!("rules-line-too-long", most = MAX_SIZE)));
        }
        self.template_of(&meaning)
    }

    fn template_of(&self, term: &Term) -> Result<Template, Diagnostic> {
        let parts =
            || term.children().map(|child| self.template_of(child)).collect::<Result<_, _>>();
        Ok(match term.kind() {
            Kind::Node(name, _) => Template::Node(name.clone(), parts()?),
            Kind::Name(name) => Template::Name(name.clone()),
            Kind::Int(value) => Template::Int(value.clone()),
            Kind::Meta(name) => {
                let mut children = self.symbols.iter().filter(|symbol| symbol.is_child());
                let missing =
                    || mistake(term.span(), msg!("definition-not-a-child", word = name.as_str()));
                Template::Child(
                    children.position(|own| greek(&own.text) == greek(name)).ok_or_else(missing)?,
                )
            }
            _ => Template::List(parts()?),
        })
    }
}
