//! Goals, and the trees that answer them.

use std::sync::Arc;

use super::modes::asked;
use super::pattern::{Bindings, Rule};
use super::{Semantics, form};
use crate::source::{Diagnostic, deep};
use crate::syntax::{Class, Printed, Printer, Term};

/// A judgement whose outputs are to be found.
#[derive(Clone, PartialEq)]
pub struct Goal {
    pub judgement: usize,
    pub inputs: Vec<Term>,
}

#[derive(Clone)]
pub enum Outcome {
    Holds(Vec<Term>),
    /// An error rule fired, here or above. Its spans are in the program, whose source it doesn't name.
    Fails(Arc<Diagnostic>),
    /// No rule goes through. [`Semantics::fault`] says why.
    Stuck,
    /// A search found that these outputs, which may have holes, don't hold. The root says why.
    Unproved(Vec<Term>, Option<Arc<Diagnostic>>),
    /// The search stopped here, at its limit of nodes.
    Cut,
}

impl Outcome {
    pub fn is_stuck(&self) -> bool {
        matches!(self, Outcome::Stuck | Outcome::Unproved(..))
    }
}

/// A node of a derivation tree. One that does not hold has the premises that it got to.
#[derive(Clone)]
pub struct Derivation {
    pub goal: Goal,
    pub outcome: Outcome,
    /// The rule that fired, or that got furthest.
    pub rule: Option<Arc<Rule>>,
    /// The premises that are judgements.
    pub premises: Vec<Arc<Derivation>>,
    pub bindings: Bindings,
    /// How many of the rule's premises went through.
    pub reached: usize,
    /// The side conditions that are left for the reader to prove.
    pub owed: LineSet,
}

impl Derivation {
    pub fn leaf(goal: Goal, outcome: Outcome) -> Derivation {
        Derivation {
            goal,
            outcome,
            rule: None,
            premises: Vec::new(),
            bindings: Vec::new(),
            reached: 0,
            owed: LineSet::default(),
        }
    }

    pub fn outputs(&self) -> Option<&[Term]> {
        match &self.outcome {
            Outcome::Holds(outputs) => Some(outputs),
            _ => None,
        }
    }

    /// Each node with its depth: the root first, then each premise's tree in order.
    pub fn nodes(&self) -> impl Iterator<Item = (usize, &Derivation)> {
        let mut pending = vec![(0, self)];
        std::iter::from_fn(move || {
            let (depth, node) = pending.pop()?;
            pending.extend(node.premises.iter().rev().map(|premise| (depth + 1, &**premise)));
            Some((depth, node))
        })
    }

    /// The names of the rules used, root first.
    pub fn rule_names(&self) -> impl Iterator<Item = &str> {
        self.nodes().filter_map(|(_, node)| Some(node.rule.as_ref()?.name()))
    }

    /// What each of the rule's metavariables stands for here.
    pub fn bindings(&self) -> impl Iterator<Item = (&str, &Term)> {
        let names = self.rule.iter().flat_map(|rule| &rule.variables);
        names.zip(&self.bindings).filter_map(|(name, term)| Some((name.as_str(), term.as_ref()?)))
    }

    /// The side conditions that held here, with their metavariables filled in, for [`Semantics::print_line`].
    pub fn conditions(&self) -> Vec<Term> {
        let Some(rule) = &self.rule else { return Vec::new() };
        let conditions = rule
            .lines
            .iter()
            .take(self.reached.min(rule.written.premises.len()))
            .filter(|line| asked(line).is_none());
        conditions.map(|written| fill(written, rule, &self.bindings)).collect()
    }

    /// Those of them that are left to prove, if they are all that it owes.
    pub(super) fn owed_conditions(&self) -> Vec<Term> {
        let Some(rule) = &self.rule else { return Vec::new() };
        let lines = rule.lines.iter().enumerate();
        let owed = lines.filter(|(at, _)| self.owed.contains(*at)).map(|(_, line)| line);
        if self.owed.contains(LineSet::ELSEWHERE) || owed.clone().any(|it| asked(it).is_some()) {
            return Vec::new();
        }
        owed.map(|written| fill(written, rule, &self.bindings)).collect()
    }
}

/// Some of a rule's lines. Those past the 32nd count as one.
#[derive(Clone, Copy, Default)]
pub struct LineSet(u32);

impl LineSet {
    /// Stands for a line of a rule further up the tree.
    pub const ELSEWHERE: usize = 31;

    pub fn insert(&mut self, line: usize) {
        self.0 |= 1 << line.min(31);
    }

    pub fn contains(self, line: usize) -> bool {
        self.0 & (1 << line.min(31)) != 0
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }
}

impl Drop for Derivation {
    fn drop(&mut self) {
        if !self.premises.is_empty() {
            deep(|| self.premises.clear());
        }
    }
}

/// A line of a rule with terms for the metavariables that are bound.
pub fn fill(line: &Term, rule: &Rule, bindings: &Bindings) -> Term {
    // A family is bound as a whole, and has no one term to show.
    if line.constructor() == form::EACH {
        return line.clone();
    }
    // A quantifier's own metavariable has no one value.
    if let (form::FOR_ALL, [own, body]) = line.parts()
        && let Some(at) = own.as_meta().and_then(|name| rule.variable(name))
        && at < bindings.len()
    {
        let mut outer = bindings.to_vec();
        outer[at] = None;
        return line.with_children(vec![own.clone(), fill(body, rule, &outer)]);
    }
    let bound = |term: &Term| bindings.get(rule.variable(term.as_meta()?)?)?.clone();
    bound(line).unwrap_or_else(|| {
        let spliced = |child: &Term| match bound(child) {
            Some(run) if child.as_meta().is_some_and(|name| name.ends_with("...")) => {
                run.items().cloned().collect()
            }
            _ => vec![fill(child, rule, bindings)],
        };
        line.with_children(line.children().flat_map(spliced).collect())
    })
}

impl Semantics {
    /// The input that a goal is about, whose span is its place in the program.
    pub fn subject<'g>(&self, goal: &'g Goal) -> Option<&'g Term> {
        goal.inputs.get(self.signature().judgements[goal.judgement].subject)
    }

    /// A judgement as a term, for [`Semantics::print_line`]. With no outputs, it ends in `?` or in its error.
    pub fn line(&self, goal: &Goal, outcome: &Outcome) -> Term {
        let constructor = &self.signature().judgements[goal.judgement].constructor;
        let inputs = Term::node(form::SIDE, goal.inputs.iter().cloned());
        match outcome {
            Outcome::Holds(outputs) | Outcome::Unproved(outputs, _) => {
                Term::node(constructor, [inputs, Term::node(form::SIDE, outputs.iter().cloned())])
            }
            Outcome::Fails(error) => {
                form::failing(Term::node(constructor, [inputs]), Some(&error.code))
            }
            Outcome::Stuck | Outcome::Cut => {
                let shape = &self.signature().judgements[goal.judgement];
                let holes = Term::node(form::SIDE, shape.outputs.iter().map(|_| Term::meta("?")));
                let is_one_side = shape.has_arrow && !shape.outputs.is_empty();
                Term::node(constructor, [inputs, if is_one_side { Term::meta("?") } else { holes }])
            }
        }
    }

    /// Prints a judgement, a side condition, or any line of a written rule.
    pub fn print_line(&self, printer: &Printer, line: &Term) -> Printed {
        let signature = self.signature();
        match line.parts() {
            (form::FAILING, [question, code @ ..]) => {
                let mut printed = printer.print(question, signature.question_sort);
                let code = code.iter().filter_map(Term::as_meta).map(|code| code.as_str());
                ["error"].into_iter().chain(code).for_each(|word| printed.push(word, Class::Error));
                printed
            }
            (form::SUGAR, _) => printer.print(line, signature.sugar_sort),
            _ => printer.print(line, signature.premise_sort),
        }
    }

    /// Prints the inputs of a judgement. For `step` that is a configuration.
    pub fn print_inputs(&self, printer: &Printer, judgement: usize, inputs: &[Term]) -> Printed {
        printer.print(
            &Term::node(form::SIDE, inputs.iter().cloned()),
            self.signature().judgements[judgement].input_side,
        )
    }

    pub fn print_outputs(&self, printer: &Printer, judgement: usize, outputs: &[Term]) -> Printed {
        printer.print(
            &Term::node(form::SIDE, outputs.iter().cloned()),
            self.signature().judgements[judgement].output_side,
        )
    }
}
