//! From a written rule to a compiled one, if it computes its outputs from its inputs by plain matching.

use std::sync::OnceLock;

use super::arithmetic::Comparison;
use super::modes::side;
use super::pattern::{
    Condition, Element, Ending, Needed, Operation, Pattern, Plan, Premise, Range, Rule, Variable,
};
use super::plan::has_direction;
use super::{Signature, WrittenRule, form};
use crate::source::{Code, Diagnostic, Message};
use crate::syntax::map_syntax::EMPTY;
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
    splits: bool,
    /// It compiles a line of `values` or of `final`.
    is_form: bool,
}

fn mistake(term: &Term, message: Message) -> Diagnostic {
    Diagnostic::error(Code::DEFINITION, message).at(term.span())
}

/// Why a rule is not compiled.
pub enum Unfit {
    Mistake(Diagnostic),
    /// A metavariable is used before it has a value.
    Undetermined(Diagnostic),
    TakesUnification,
}

impl From<Diagnostic> for Unfit {
    fn from(error: Diagnostic) -> Unfit {
        Unfit::Mistake(error)
    }
}

/// The error for a metavariable that has no value where it is used.
pub fn unbound(metavariable: &Term) -> Diagnostic {
    let name = metavariable.as_meta().map_or("", Name::as_str);
    mistake(metavariable, msg!("rules-unbound-metavariable", name = name))
        .hint(msg!("rules-unbound-hint"))
}

impl<'a> RuleCompiler<'a> {
    pub fn new(grammar: &'a Grammar, signature: &'a Signature) -> RuleCompiler<'a> {
        RuleCompiler {
            grammar,
            signature,
            variables: Vec::new(),
            bound: Vec::new(),
            splits: false,
            is_form: false,
        }
    }

    /// Compiles a rule with its premises in the order of `lines`.
    pub fn rule(mut self, written: &WrittenRule, lines: Vec<Term>) -> Result<Rule, Unfit> {
        let (head, inputs, outputs) = written.head();
        let judgement = self.judgement(head)?;
        let inputs = self.patterns(inputs, Use::Match)?;
        let mut known_before_last = 0;
        let mut premises = Vec::new();
        for premise in &lines {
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
            plan: Plan::Compiled,
            lines,
            inputs,
            premises,
            ending,
            splits: self.splits,
            clause: OnceLock::new(),
            variables,
            ends_in_tail,
            is_congruence: false,
            is_fallback: false,
        })
    }

    /// Whether a premise's outputs are new metavariables, all different, each over its whole sort.
    fn takes_any_outputs(&self, premise: &Needed, known: usize) -> bool {
        let sorts = &self.signature.judgements[premise.judgement].outputs;
        let is_free = |(at, output): (usize, &Pattern)| {
            matches!(output, Pattern::Variable(variable) if variable.index == known + at
                && self.grammar.metavariable(&self.variables[variable.index]) == Some((sorts[at], None)))
        };
        !self.signature.judgements[premise.judgement].has_other_forms
            && matches!(&premise.ending, Ending::Outputs(outputs) if outputs.iter().enumerate().all(is_free))
    }

    /// The patterns of a line of `values` or of `final`.
    pub fn forms(&mut self, terms: &[Term]) -> Result<Vec<Pattern>, Diagnostic> {
        terms.iter().try_for_each(check_line)?;
        self.is_form = true;
        let is_computed = |term: &&Term| {
            term.constructor().starts_with('$')
                && ![EMPTY, form::EACH].contains(&term.constructor())
        };
        let computed = |term| mistake(term, msg!("rules-computed-form"));
        if let Some(term) = terms.iter().flat_map(Term::walk).find(is_computed) {
            return Err(computed(term));
        }
        self.patterns(terms, Use::Match).map_err(|unfit| match unfit {
            Unfit::Mistake(error) | Unfit::Undetermined(error) => error,
            Unfit::TakesUnification => computed(&terms[0]),
        })
    }

    pub fn judgement(&self, term: &Term) -> Result<usize, Diagnostic> {
        self.signature.of_term(term).ok_or_else(|| mistake(term, msg!("rules-not-declared")))
    }

    fn premise(&mut self, term: &Term) -> Result<Premise, Unfit> {
        let (asked, error) = match term.parts() {
            (form::FAILING, [question, code @ ..]) => {
                (question, Some(code.first().and_then(Term::as_meta).map(|code| Code::new(code))))
            }
            (constructor, _) if constructor.starts_with(form::JUDGEMENT) => (term, None),
            _ => return self.condition(term).map(Premise::Condition),
        };
        let judgement = self.judgement(asked)?;
        let inputs = self.patterns(side(asked, 0), Use::Build)?;
        let shape = &self.signature.judgements[judgement];
        let is_new = |output: &Term| self.is_any(output) && !self.is_known(output);
        if !has_direction(shape) && !side(asked, 1).iter().all(is_new) {
            return Err(Unfit::TakesUnification);
        }
        let mut outputs = self.patterns(side(asked, 1), Use::Match)?;
        for output in outputs.iter_mut().filter(|_| shape.has_other_forms) {
            if let Pattern::Variable(Variable { range: range @ Range::Any, .. }) = output {
                *range = Range::Present;
            }
        }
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

    fn condition(&mut self, term: &Term) -> Result<Condition, Unfit> {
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
                _ => return Err(Unfit::TakesUnification),
            },
            (constructor, [left, right]) if let Some(comparison) = Comparison::of(constructor) => {
                Condition::Compare(comparison, self.built(left)?, self.built(right)?)
            }
            (form::OTHERWISE, _) => Condition::Otherwise,
            _ => return Err(Unfit::TakesUnification),
        })
    }

    /// Whichever side is known is computed, and the other is matched against it.
    fn equation(&mut self, left: &Term, right: &Term) -> Result<Condition, Unfit> {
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

    fn variable(&mut self, term: &Term, name: &Name, how: Use) -> Result<Variable, Unfit> {
        if !self.bound.contains(name) {
            if how == Use::Build {
                let known = self.bound.iter().map(Name::as_str).collect::<Vec<_>>().join(" ");
                let error = unbound(term);
                return Err(Unfit::Undetermined(match known.is_empty() {
                    true => error,
                    false => error.labelled(msg!("rules-known-here", known = known)),
                }));
            }
            self.bound.push(name.clone());
        }
        let index = self.variables.iter().position(|known| known == name).unwrap_or_else(|| {
            self.variables.push(name.clone());
            self.variables.len() - 1
        });
        Ok(Variable { index, range: self.range(name) })
    }

    fn built(&mut self, term: &Term) -> Result<Pattern, Unfit> {
        self.pattern(term, Use::Build)
    }

    fn patterns(&mut self, terms: &[Term], how: Use) -> Result<Vec<Pattern>, Unfit> {
        terms.iter().map(|term| self.pattern(term, how)).collect()
    }

    fn element(&mut self, item: &Term, how: Use) -> Result<Element, Unfit> {
        match (item.as_meta(), item.parts()) {
            (Some(name), _) if name.ends_with("...") => {
                self.variable(item, name, how).map(Element::Many)
            }
            (_, (form::EACH, [each])) if self.is_form => self.pattern(each, how).map(Element::Each),
            _ => self.pattern(item, how).map(Element::One),
        }
    }

    fn pattern(&mut self, term: &Term, how: Use) -> Result<Pattern, Unfit> {
        Ok(match term.kind() {
            Kind::Meta(name) => Pattern::Variable(self.variable(term, name, how)?),
            Kind::Nil | Kind::Cons(..) => {
                let elements = term.items().map(|item| self.element(item, how));
                let elements = elements.collect::<Result<Vec<_>, _>>()?;
                let is_run = |element: &Element| matches!(element, Element::Many(_));
                self.splits |= how == Use::Match && elements.iter().rev().skip(1).any(is_run);
                Pattern::List(elements)
            }
            Kind::Node(name, args) if name.as_str() == form::HOLDS => Pattern::Holds(Box::new(
                self.binding_nothing(|compiler| compiler.condition(&args[0]))?,
            )),
            Kind::Node(name, _)
                if how == Use::Match
                    && [form::AMONG, form::CONCATENATE].contains(&name.as_str()) =>
            {
                return Err(Unfit::TakesUnification);
            }
            Kind::Node(name, args) if name.starts_with('$') || name.as_str() == form::AMONG => {
                let operation =
                    Operation::of(term, self.signature).ok_or(Unfit::TakesUnification)?;
                Pattern::Computed(operation, self.patterns(args, Use::Build)?)
            }
            Kind::Node(name, args) => Pattern::Node(name.clone(), self.patterns(args, how)?),
            Kind::Int(_) | Kind::Name(_) | Kind::Map(_) | Kind::Variable(_) => {
                Pattern::Leaf(term.unplaced())
            }
        })
    }
}

/// Refuses a line that is too long, or that has a sequence outside a list.
pub fn check_line(line: &Term) -> Result<(), Diagnostic> {
    if line.size() > MAX_RULE_SIZE {
        return Err(mistake(line, msg!("rules-line-too-long", most = MAX_RULE_SIZE)));
    }
    let mut arguments = line.walk().flat_map(Term::args).chain([line]);
    match arguments.find_map(|it| Some((it, it.as_meta().filter(|name| name.ends_with("..."))?))) {
        Some((stray, name)) => {
            Err(mistake(stray, msg!("rules-stray-sequence", name = name.as_str())))
        }
        None => Ok(()),
    }
}
