//! Reads a judgement about particular terms, as a student writes one.

use rustc_hash::FxHashMap;

use super::arithmetic::{Arithmetic, Comparison};
use super::{Goal, JudgementKind, Semantics, WORTH_REMEMBERING, form, split_error};
use crate::source::{Budget, Code, Diagnostic, Source, Span, deep};
use crate::syntax::map_syntax::{EMPTY, SYMBOL, WITH};
use crate::syntax::{Map, Mode, Term, Words, greek};

/// A judgement as written. A hole in it is the metavariable `?`.
#[derive(Clone)]
pub struct Claim {
    pub goal: Goal,
    pub ending: Claimed,
}

#[derive(Clone)]
pub enum Claimed {
    Outputs(Vec<Term>),
    Error(Option<Code>),
}

pub fn is_hole(term: &Term) -> bool {
    term.as_meta().is_some_and(|name| name.as_str() == "?")
}

/// Turns written terms into the terms that they mean: it builds their maps and does their arithmetic.
pub struct ClaimReader<'a> {
    pub semantics: &'a Semantics,
    pub budget: &'a Budget,
    /// Abbreviations share terms, which must not be walked once for each use.
    pub done: FxHashMap<Term, Term>,
}

impl Semantics {
    /// Reads a judgement whose outputs are left out, or are holes. Any that are given play no part.
    pub fn read_goal(&self, source: &Source, budget: &Budget) -> Result<Goal, Diagnostic> {
        let mut reader = ClaimReader { semantics: self, budget, done: FxHashMap::default() };
        let goal = reader.claim(source, source.trim(source.all()), &(), "")?.goal;
        let hole =
            goal.inputs.iter().flat_map(Term::walk).find(|term| is_hole(term)).map(Term::span);
        match hole {
            Some(hole) => Err(Diagnostic::error(Code::SYNTAX, msg!("rules-open-input"))
                .at(hole)
                .within(source)),
            None => Ok(goal),
        }
    }

    /// Adds a hint if a judgement could not be read at a keyword, which may be sugar.
    fn hint_at_sugar(&self, source: &Source, error: Diagnostic) -> Diagnostic {
        let at_keyword =
            self.grammar().keywords().any(|keyword| keyword == source.slice(error.span));
        if at_keyword && self.desugar.is_some() {
            error.hint(msg!("rules-core-only"))
        } else {
            error
        }
    }

    /// Reads a map such as `[σ|x:0]`, to be the state of a goal of this judgement.
    pub fn read_state(
        &self,
        judgement: usize,
        source: &Source,
        budget: &Budget,
    ) -> Result<Map, Diagnostic> {
        let is_map = |&&sort: &&usize| {
            matches!(self.grammar().sorts[sort].kind, crate::syntax::SortKind::Map { .. })
        };
        let no_state = || Diagnostic::error(Code::USAGE, msg!("rules-no-state"));
        let &sort = self.signature().judgements[judgement]
            .inputs
            .iter()
            .find(is_map)
            .ok_or_else(no_state)?;
        let written =
            self.grammar().parse_part(source, source.all(), Mode::Judgement, sort, &())?;
        let mut reader = ClaimReader { semantics: self, budget, done: FxHashMap::default() };
        let open = || Diagnostic::error(Code::SYNTAX, msg!("rules-open-input")).at(source.all());
        reader
            .meaning(&written)
            .and_then(|state| state.as_map().cloned().ok_or_else(open))
            .map_err(|error| error.within(source))
    }
}

impl ClaimReader<'_> {
    /// Reads a judgement. Where one with no outputs could be of several kinds, `rule` tells which.
    pub fn claim(
        &mut self,
        source: &Source,
        line: Span,
        words: &dyn Words,
        rule: &str,
    ) -> Result<Claim, Diagnostic> {
        let semantics = self.semantics;
        let grammar = self.semantics.grammar();
        let signature = self.semantics.signature();
        let read = |span: Span, sort| grammar.try_part(source, span, Mode::Judgement, sort, words);
        let read_as = |span: Span, sort| {
            read(span, sort).or_else(|| {
                let named = semantics
                    .rules()
                    .iter()
                    .filter(|known| known.written.is_called(rule))
                    .map(|known| known.judgement);
                let likely = named
                    .take(1)
                    .chain(0..signature.judgements.len())
                    .map(|at| &signature.judgements[at]);
                let mut shown = likely.filter(|it| {
                    matches!(it.kind, JudgementKind::Declared | JudgementKind::Closure)
                });
                shown.find_map(|it| read(span, it.own_sort))
            })
        };
        let failing = split_error(grammar, source, line).and_then(|error| {
            let question = read_as(error.question, signature.question_sort)
                .filter(|read| read.args().len() == 1)?;
            Some((question, Some(error.code)))
        });
        let (written, error) = match failing
            .or_else(|| Some((read_as(line, signature.claim_sort)?, None)))
        {
            Some(read) => read,
            None => {
                let explained =
                    grammar.parse_part(source, line, Mode::Judgement, signature.claim_sort, words);
                (explained.map_err(|error| semantics.hint_at_sugar(source, error))?, None)
            }
        };
        let judgement = signature.of_term(&written).unwrap_or(0);
        let open = Term::meta("?").at(line);
        let mut side = |which: usize, arity: usize| {
            self.side(written.args().get(which).unwrap_or(&open), arity)
                .map_err(|error| error.within(source))
        };
        let shape = &signature.judgements[judgement];
        let inputs = side(0, shape.inputs.len())?;
        let outputs = side(1, shape.outputs.len())?;
        Ok(Claim {
            goal: Goal { judgement, inputs },
            ending: error.map_or(Claimed::Outputs(outputs), Claimed::Error),
        })
    }

    /// The terms on one side of a judgement. A hole for the whole side is a hole for each.
    pub fn side(&mut self, written: &Term, arity: usize) -> Result<Vec<Term>, Diagnostic> {
        Ok(if is_hole(written) {
            vec![written.clone(); arity]
        } else {
            self.meaning(written)?.args().to_vec()
        })
    }

    fn meaning(&mut self, written: &Term) -> Result<Term, Diagnostic> {
        if let Some(known) = self.done.get(written) {
            return Ok(known.clone());
        }
        let parts = written
            .children()
            .map(|child| deep(|| self.meaning(child)))
            .collect::<Result<Vec<_>, _>>()?;
        let meaning = match written.constructor() {
            form::SIDE => written.with_children(parts),
            operation if operation.starts_with('$') => self
                .operate(operation, &parts)
                .map_err(|error| error.at(written.span()))?
                .at(written.span()),
            _ if parts.iter().eq(written.children()) => written.clone(),
            _ => written.with_children(parts),
        };
        self.done.extend(
            (written.size() > WORTH_REMEMBERING).then(|| (written.clone(), meaning.clone())),
        );
        Ok(meaning)
    }

    fn operate(&self, operation: &str, parts: &[Term]) -> Result<Term, Diagnostic> {
        let wrong = |message| Diagnostic::error(Code::SYNTAX, message);
        let numbers: Vec<_> = parts.iter().filter_map(Term::as_int).collect();
        let truth = |holds: bool| {
            self.semantics.book().booleans.as_ref().map(|both| both[usize::from(!holds)].clone())
        };
        let result = match (operation, parts) {
            _ if parts.iter().any(is_hole) => Some(Term::meta("?")),
            (EMPTY, _) => Some(Term::map(Map::default())),
            (SYMBOL, [name]) => name.as_name().map(|name| Term::map(Map::symbolic(greek(name)))),
            (WITH, [_, entries]) if entries.items().flat_map(Term::args).any(is_hole) => {
                Some(Term::meta("?"))
            }
            (WITH, [base, entries]) => {
                base.as_map().map(|base| {
                    Term::map(entries.items().fold(base.clone(), |map, entry| {
                        map.with(&entry.args()[0], &entry.args()[1])
                    }))
                })
            }
            (form::WORKED, [worked, result]) if worked == result => Some(result.clone()),
            (form::WORKED, [worked, _]) => {
                return Err(wrong(msg!(
                    "rules-wrong-working",
                    result = self.semantics.grammar().print(worked, 80)
                )));
            }
            (form::EQUAL | form::UNEQUAL, [a, b]) => truth((a == b) == (operation == form::EQUAL)),
            _ => match (Comparison::of(operation), Arithmetic::of(operation), &numbers[..]) {
                (Some(comparison), _, [a, b]) => truth(comparison.holds(a, b)),
                (_, Some(arithmetic), _) => arithmetic.apply(&numbers, self.budget)?.map(Term::int),
                _ => None,
            },
        };
        result.ok_or_else(|| wrong(msg!("rules-no-value")))
    }
}
