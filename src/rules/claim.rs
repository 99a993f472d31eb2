//! Reads a judgement about particular terms, as a student writes one.

use rustc_hash::FxHashMap;

use super::arithmetic::Comparison;
use super::operation::Operation;
use super::solver::{Solver, Stop};
use super::unknowns::{Assumptions, Fact, is_unknown};
use super::{Goal, JudgementKind, Semantics, WORTH_REMEMBERING, form, split_error};
use crate::source::{Budget, Code, Diagnostic, Source, Span, deep};
use crate::syntax::map_syntax::{SYMBOL, WITH};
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
    done: FxHashMap<Term, Term>,
}

impl Semantics {
    /// Reads a judgement, any part of which may be a hole. Outputs that are left out are holes.
    pub fn read_question(&self, source: &Source, budget: &Budget) -> Result<Claim, Diagnostic> {
        ClaimReader::new(self, budget).claim(source, source.trim(source.all()), &(), "")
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
        let no_state = || Diagnostic::error(Code::USAGE, msg!("rules-no-state"));
        let sort = self.signature().judgements[judgement].inputs
            [self.state_of(judgement).ok_or_else(no_state)?];
        let written =
            self.grammar().parse_part(source, source.all(), Mode::Judgement, sort, &())?;
        let mut reader = ClaimReader::new(self, budget);
        let open = || Diagnostic::error(Code::SYNTAX, msg!("rules-open-input")).at(source.all());
        reader
            .meaning(&written)
            .and_then(|state| {
                state.as_map().filter(|_| !self.has_hole(&state)).cloned().ok_or_else(open)
            })
            .map_err(|error| error.within(source))
    }
}

impl<'a> ClaimReader<'a> {
    pub fn new(semantics: &'a Semantics, budget: &'a Budget) -> ClaimReader<'a> {
        ClaimReader { semantics, budget, done: FxHashMap::default() }
    }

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
        let goal = Goal { judgement, inputs };
        let outputs = self.with_truth_value(&goal, outputs);
        Ok(Claim { goal, ending: error.map_or(Claimed::Outputs(outputs), Claimed::Error) })
    }

    /// The terms on one side of a judgement. A hole for the whole side is a hole for each.
    pub fn side(&mut self, written: &Term, arity: usize) -> Result<Vec<Term>, Diagnostic> {
        Ok(if is_hole(written) {
            vec![written.clone(); arity]
        } else {
            self.meaning(written)?.args().to_vec()
        })
    }

    /// Reads a comparison of integers, such as `σ k > 0`.
    pub fn fact(
        &mut self,
        source: &Source,
        span: Span,
        words: &dyn Words,
    ) -> Result<Fact, Diagnostic> {
        let sort = self.semantics.signature().condition_sort;
        let written =
            self.semantics.grammar().parse_part(source, span, Mode::Judgement, sort, words)?;
        let sides =
            written.args().iter().map(|side| self.meaning(side)).collect::<Result<Vec<_>, _>>()?;
        let is_number =
            |side: &Term| side.as_int().is_some() || (is_unknown(side) && !is_hole(side));
        let fact = sides.iter().all(is_number).then(|| Fact::of(&written.with_children(sides)));
        fact.flatten()
            .ok_or_else(|| Diagnostic::error(Code::SYNTAX, msg!("rules-not-a-comparison")).at(span))
    }

    pub(super) fn meaning(&mut self, written: &Term) -> Result<Term, Diagnostic> {
        match written.parts() {
            (form::GIVEN, [term]) => return Ok(term.clone()),
            // Whether `σ k > 0 = true` is right is for the line's rule to say.
            (form::WORKED, [test, result]) if test.has_unknown() && Fact::of(test).is_some() => {
                return self.meaning(result);
            }
            _ => {}
        }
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
                .operate(written, parts)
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

    fn operate(&self, written: &Term, parts: Vec<Term>) -> Result<Term, Diagnostic> {
        let semantics = self.semantics;
        let wrong = |message| Diagnostic::error(Code::SYNTAX, message);
        let truth = |holds: bool| {
            semantics.book().booleans.as_ref().map(|both| both[usize::from(!holds)].clone())
        };
        let has_open_key =
            |entries: &Term| entries.items().flat_map(|it| it.args().first()).any(is_hole);
        let result = match (written.constructor(), &parts[..]) {
            _ if parts.iter().any(is_hole) => Some(Term::meta("?")),
            (SYMBOL, [name]) => name.as_name().map(|name| Term::map(Map::symbolic(greek(name)))),
            (WITH, [_, entries]) if has_open_key(entries) => Some(Term::meta("?")),
            (form::WORKED, [worked, result]) if worked == result => Some(result.clone()),
            (form::WORKED, [_, result]) if result.has_unknown() || parts[0].has_unknown() => None,
            (form::WORKED, [worked, _]) => {
                let result = semantics.grammar().print(worked, 80);
                return Err(wrong(msg!("rules-wrong-working", result = result)));
            }
            (test @ (form::EQUAL | form::UNEQUAL), [a, b])
                if a.is_definite() && b.is_definite() =>
            {
                truth((a == b) == (test == form::EQUAL))
            }
            (test, [a, b]) if let Some(comparison) = Comparison::of(test) => {
                a.as_int().zip(b.as_int()).and_then(|(a, b)| truth(comparison.holds(a, b)))
            }
            _ if let Some(operation) = Operation::of(written, semantics.signature()) => {
                let mut solver = Solver::new(semantics, self.budget);
                // Whoever writes `σ a / σ b` takes it to be defined.
                solver.assumptions = Assumptions::agreeable();
                match solver.operate(&operation, parts) {
                    Err(Stop::Halt(error)) => return Err(error),
                    other => other.ok(),
                }
            }
            _ => None,
        };
        result.ok_or_else(|| wrong(msg!("rules-no-value")))
    }
}
