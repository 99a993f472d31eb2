//! Further ways to write a judgement: the `also`, `write` and `optional` lines under it.

use super::blocks::mistake;
use super::metavariables::{Instance, Metavariables};
use crate::rules::{Signature, form};
use crate::source::{Code, Diagnostic, Source, Span};
use crate::syntax::map_syntax::SYMBOL;
use crate::syntax::{
    Grammar, Kind, Mode, Name, Part, Production, Slot, Symbol, Template, Term, Usage, cost, greek,
};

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

/// Lets a side that is one term and a map be written as the term alone. The map is then unknown.
pub fn leave_out(grammar: &mut Grammar, signature: &Signature, judgement: &str, map: &str) {
    let Some(judgement) = signature.named(judgement).map(|at| &signature.judgements[at]) else {
        return;
    };
    let Some((map_sort, _)) = grammar.metavariable(map) else { return };
    let mut sides = vec![
        (judgement.input_side, &judgement.inputs),
        (judgement.output_side, &judgement.outputs),
    ];
    sides.dedup();

    for (side, sorts) in sides {
        let unknown = Template::Node(Name::new(SYMBOL), vec![Template::Name(Name::new(map))]);
        let (sort, parts) = match sorts[..] {
            [sort, last] if last == map_sort => (sort, vec![Template::Child(0), unknown]),
            [first, sort] if first == map_sort => (sort, vec![unknown, Template::Child(0)]),
            _ => continue,
        };
        let part = Part::Child(Slot { sort, level: 0 });
        let symbols = vec![Symbol { part, glued: false, text: "_".to_string() }];
        grammar.productions.push(Production {
            printed: false,
            scope: Usage::Judgements,
            cost: cost::FALLBACK,
            ..Production::new(side, symbols, Template::Node(Name::new(form::SIDE), parts))
        });
    }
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
