//! From a written rule to a compiled one, checking that it computes its outputs from its inputs.

use super::arithmetic::{Arithmetic, Comparison};
use super::pattern::{
    Condition, Element, Ending, Needed, Operation, Pattern, Premise, Range, Rule, Variable,
};
use super::{RuleKind, Signature, WrittenRule, form};
use crate::source::{Code, Diagnostic, Message};
use crate::syntax::map_syntax::{EMPTY, WITH};
use crate::syntax::{Grammar, Kind, Name, SortKind, Term};

/// Patterns are walked by plain recursion, which this keeps shallow.
const MAX_RULE_SIZE: usize = 500;

#[derive(Clone, Copy, PartialEq)]
enum Use {
    /// Taken apart, which binds its metavariables.
    Match,
    /// Put together, which needs them bound.
    Build,
}

pub struct RuleCompiler<'a> {
    grammar: &'a Grammar,
    signature: &'a Signature,
    pub variables: Vec<Name>,
    bound: Vec<Name>,
}

fn mistake(term: &Term, message: Message) -> Diagnostic {
    Diagnostic::error(Code::DEFINITION, message).at(term.span())
}

/// The terms on one side of a judgement, or none if that side is left open.
fn side(judgement: &Term, which: usize) -> &[Term] {
    judgement.args().get(which).map_or(&[], Term::args)
}

impl<'a> RuleCompiler<'a> {
    pub fn new(grammar: &'a Grammar, signature: &'a Signature) -> RuleCompiler<'a> {
        RuleCompiler { grammar, signature, variables: Vec::new(), bound: Vec::new() }
    }

    pub fn rule(mut self, written: &WrittenRule) -> Result<Rule, Diagnostic> {
        written.terms().try_for_each(check_size)?;
        let conclusion = &written.conclusion;
        let (head, inputs, outputs) = match (written.kind, conclusion.args()) {
            (RuleKind::Clause, [call, result]) => (call, call.args(), std::slice::from_ref(result)),
            (RuleKind::Sugar, [from, to]) => {
                (conclusion, std::slice::from_ref(from), std::slice::from_ref(to))
            }
            _ => (conclusion, side(conclusion, 0), side(conclusion, 1)),
        };
        let judgement = self.judgement(head)?;
        let inputs = self.patterns(inputs, Use::Match)?;
        let mut known_before_last = 0;
        let mut premises = Vec::new();
        for premise in &written.premises {
            known_before_last = self.variables.len();
            premises.push(self.premise(premise)?);
        }
        let ending = match &written.failure {
            Some(failure) => {
                self.patterns(failure.at.as_slice(), Use::Build)?;
                Ending::Error(Some(failure.code.clone()))
            }
            None => Ending::Outputs(self.patterns(outputs, Use::Build)?),
        };
        let ends_in_tail = matches!(premises.last(), Some(Premise::Judgement(last))
            if last.ending == ending && self.takes_any_outputs(last, known_before_last));
        let written = written.clone();
        let variables = self.variables;
        Ok(Rule {
            written,
            judgement,
            inputs,
            premises,
            ending,
            variables,
            ends_in_tail,
            is_congruence: false,
        })
    }

    /// Whether a premise's outputs are new metavariables, all different, each over its whole sort.
    fn takes_any_outputs(&self, premise: &Needed, known: usize) -> bool {
        let sorts = &self.signature.judgements[premise.judgement].outputs;
        let is_free = |(at, output): (usize, &Pattern)| {
            matches!(output, Pattern::Variable(variable) if variable.index == known + at
                && self.grammar.metavariable(&self.variables[variable.index]) == Some((sorts[at], None)))
        };
        matches!(&premise.ending, Ending::Outputs(outputs) if outputs.iter().enumerate().all(is_free))
    }

    /// The patterns of a line of `values` or of `final`.
    pub fn forms(&mut self, terms: &[Term]) -> Result<Vec<Pattern>, Diagnostic> {
        terms.iter().try_for_each(check_size)?;
        let is_computed =
            |term: &&Term| term.constructor().starts_with('$') && term.constructor() != EMPTY;
        match terms.iter().flat_map(Term::walk).find(is_computed) {
            Some(computed) => Err(mistake(computed, msg!("rules-computed-form"))),
            None => self.patterns(terms, Use::Match),
        }
    }

    fn judgement(&self, term: &Term) -> Result<usize, Diagnostic> {
        self.signature.of_term(term).ok_or_else(|| mistake(term, msg!("rules-not-declared")))
    }

    fn premise(&mut self, term: &Term) -> Result<Premise, Diagnostic> {
        let (asked, error) = match term.parts() {
            (form::FAILING, [question, code @ ..]) => {
                (question, Some(code.first().and_then(Term::as_meta).map(|code| Code::new(code))))
            }
            (constructor, _) if constructor.starts_with(form::JUDGEMENT) => (term, None),
            _ => return self.condition(term).map(Premise::Condition),
        };
        let judgement = self.judgement(asked)?;
        let inputs = self.patterns(side(asked, 0), Use::Build)?;
        let outputs = self.patterns(side(asked, 1), Use::Match)?;
        let shape = &self.signature.judgements[judgement];
        let is_kept = |(input, output): (&Pattern, &Pattern)| {
            shape.input_side == shape.output_side
                && input == output
                && matches!(input, Pattern::Variable(map) if map.range == Range::Map)
        };
        let keeps = inputs
            .iter()
            .zip(&outputs)
            .enumerate()
            .map(|(at, pair)| u32::from(is_kept(pair)) << at)
            .sum();
        Ok(Premise::Judgement(Needed {
            judgement,
            inputs,
            ending: error.map_or(Ending::Outputs(outputs), Ending::Error),
            keeps,
        }))
    }

    fn condition(&mut self, term: &Term) -> Result<Condition, Diagnostic> {
        let negated = |condition| Condition::Not(Box::new(condition));
        Ok(match term.parts() {
            (form::EQUAL, [left, right]) => self.equation(left, right)?,
            (form::UNEQUAL, [left, right]) => {
                // An unknown part, as in `v ≠ (v1, v2)`, means any term. A lone unknown is a slip.
                for side in [left, right] {
                    if self.is_any(side) {
                        self.built(side)?;
                    }
                }
                negated(self.binding_nothing(|compiler| compiler.equation(left, right))?)
            }
            (form::IN_DOMAIN, [key, map]) => {
                Condition::InDomain(self.built(key)?, self.built(map)?)
            }
            (form::NOT_IN_DOMAIN, [key, map]) => {
                negated(Condition::InDomain(self.built(key)?, self.built(map)?))
            }
            (form::DISJOINT, [left, right]) => {
                Condition::Disjoint(self.built(left)?, self.built(right)?)
            }
            (form::NOT, [inner]) => {
                negated(self.binding_nothing(|compiler| compiler.condition(inner))?)
            }
            (form::AND, [left, right]) => {
                Condition::And(Box::new([self.condition(left)?, self.condition(right)?]))
            }
            (form::OR, [left, right]) => {
                let mut either = |term| self.binding_nothing(|compiler| compiler.condition(term));
                Condition::Or(Box::new([either(left)?, either(right)?]))
            }
            (form::FRESH, [name]) => match (self.is_known(name), self.pattern(name, Use::Match)?) {
                (false, Pattern::Variable(variable)) => Condition::Fresh(variable.index),
                _ => return Err(mistake(name, msg!("rules-fresh-is-known"))),
            },
            (constructor, [left, right]) if let Some(comparison) = Comparison::of(constructor) => {
                Condition::Compare(comparison, self.built(left)?, self.built(right)?)
            }
            _ => Condition::Otherwise,
        })
    }

    /// Whichever side is known is computed, and the other is matched against it.
    fn equation(&mut self, left: &Term, right: &Term) -> Result<Condition, Diagnostic> {
        let (known, pattern) = if self.is_known(left) && !self.is_known(right) {
            (left, right)
        } else {
            (right, left)
        };
        Ok(Condition::Matches {
            known: self.built(known)?,
            pattern: self.pattern(pattern, Use::Match)?,
        })
    }

    fn binding_nothing<T>(&mut self, compile: impl FnOnce(&mut Self) -> T) -> T {
        let known = self.bound.len();
        let compiled = compile(self);
        self.bound.truncate(known);
        compiled
    }

    fn is_known(&self, term: &Term) -> bool {
        term.walk().filter_map(Term::as_meta).all(|name| self.bound.contains(name))
    }

    /// Whether a term is a metavariable over a whole sort.
    fn is_any(&self, term: &Term) -> bool {
        term.as_meta().is_some_and(|name| !matches!(self.range(name), Range::Subset(_)))
    }

    fn range(&self, name: &str) -> Range {
        match self
            .grammar
            .metavariable(name)
            .map(|(sort, subset)| (self.grammar.sorts[sort].kind, subset))
        {
            Some((_, Some(subset))) => Range::Subset(subset),
            Some((SortKind::Name, _)) => Range::Name,
            Some((SortKind::Number, _)) => Range::Number,
            Some((SortKind::Map { .. }, _)) => Range::Map,
            _ => Range::Any,
        }
    }

    fn variable(&mut self, term: &Term, name: &Name, how: Use) -> Result<Variable, Diagnostic> {
        if !self.bound.contains(name) {
            if how == Use::Build {
                let known = self.bound.iter().map(Name::as_str).collect::<Vec<_>>().join(" ");
                let error = mistake(term, msg!("rules-unbound-metavariable", name = name.as_str()))
                    .hint(msg!("rules-unbound-hint"));
                return Err(if known.is_empty() {
                    error
                } else {
                    error.labelled(msg!("rules-known-here", known = known))
                });
            }
            self.bound.push(name.clone());
        }
        let index = self.variables.iter().position(|known| known == name).unwrap_or_else(|| {
            self.variables.push(name.clone());
            self.variables.len() - 1
        });
        Ok(Variable { index, range: self.range(name) })
    }

    fn built(&mut self, term: &Term) -> Result<Pattern, Diagnostic> {
        self.pattern(term, Use::Build)
    }

    fn patterns(&mut self, terms: &[Term], how: Use) -> Result<Vec<Pattern>, Diagnostic> {
        terms.iter().map(|term| self.pattern(term, how)).collect()
    }

    fn pattern(&mut self, term: &Term, how: Use) -> Result<Pattern, Diagnostic> {
        Ok(match term.kind() {
            Kind::Meta(name) if name.ends_with("...") => {
                return Err(mistake(term, msg!("rules-stray-sequence", name = name.as_str())));
            }
            Kind::Meta(name) => Pattern::Variable(self.variable(term, name, how)?),
            Kind::Nil | Kind::Cons(..) => {
                let element =
                    |item: &Term| match item.as_meta().filter(|name| name.ends_with("...")) {
                        Some(name) => self.variable(item, name, how).map(Element::Many),
                        None => self.pattern(item, how).map(Element::One),
                    };
                Pattern::List(term.items().map(element).collect::<Result<_, _>>()?)
            }
            Kind::Node(name, args) if name.as_str() == form::HOLDS => Pattern::Holds(Box::new(
                self.binding_nothing(|compiler| compiler.condition(&args[0]))?,
            )),
            Kind::Node(name, args) if name.starts_with('$') => {
                Pattern::Computed(self.operation(term)?, self.patterns(args, Use::Build)?)
            }
            Kind::Node(name, args) => Pattern::Node(name.clone(), self.patterns(args, how)?),
            Kind::Int(_) | Kind::Name(_) | Kind::Map(_) | Kind::Variable(_) => {
                Pattern::Leaf(term.unplaced())
            }
        })
    }

    fn operation(&self, term: &Term) -> Result<Operation, Diagnostic> {
        Ok(match term.constructor() {
            EMPTY => Operation::EmptyMap,
            WITH => Operation::With,
            form::LOOK_UP => Operation::LookUp,
            form::OVERRIDE => Operation::Override,
            form::COMMON => Operation::Common,
            form::LIBRARY => Operation::Library,
            other if let Some(variable) = other.strip_prefix(form::SUBSTITUTE) => {
                Operation::Substitute(Name::new(variable))
            }
            other if let Some(arithmetic) = Arithmetic::of(other) => {
                Operation::Arithmetic(arithmetic)
            }
            _ => Operation::Call(self.judgement(term)?),
        })
    }
}

fn check_size(line: &Term) -> Result<(), Diagnostic> {
    if line.size() > MAX_RULE_SIZE {
        Err(mistake(line, msg!("rules-line-too-long", most = MAX_RULE_SIZE)))
    } else {
        Ok(())
    }
}
