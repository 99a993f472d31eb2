//! Questions with search variables in them, and their answers.

use std::rc::Rc;
use std::sync::Arc;

use super::store::{Numbering, rewrite, variable};
use super::task::{self, BOUND, FAILS, PREMISE};
use crate::rules::claim::is_hole;
use crate::rules::derivation::LineSet;
use crate::rules::{Derivation, Goal, Outcome, Rule, Semantics, collection, form};
use crate::source::{Code, Diagnostic, deep};
use crate::syntax::{Grammar, Name, SortId, SortKind, Term};

/// A judgement to prove, any part of which may be open.
#[derive(Clone)]
pub struct Subgoal {
    pub judgement: usize,
    /// The inputs, and then the outputs unless it is to fail.
    pub parts: Vec<Term>,
    /// It is to end in an error, with this code if it names one.
    pub fails: Option<Option<Code>>,
}

/// A judgement that holds for all values of its variables that meet its pending tasks.
pub struct Theorem {
    pub parts: Vec<Term>,
    pub pending: Vec<Term>,
    /// All its variables, numbered from 0. The first `shared` are those of its parts and tasks.
    pub variables: Vec<Term>,
    pub shared: usize,
    /// How deep a search it took.
    pub cost: u32,
    pub error: Option<Arc<Diagnostic>>,
    pub support: Support,
}

pub enum Support {
    /// The solver derived it.
    Derived(Arc<Derivation>),
    /// It is taken on trust, as this line of a written derivation.
    Written(usize),
    /// It is its own pending task, which a rule further down proves.
    PutOff,
    Inferred(Inference),
}

pub struct Inference {
    /// None at the root of a search, whose one premise is the question.
    pub rule: Option<Arc<Rule>>,
    pub bindings: Vec<Option<Term>>,
    /// In the rule's order, each with the values of its shared variables.
    pub premises: Vec<(Rc<Theorem>, Vec<Term>)>,
    /// The premises that were put off and are proved here, each after its task, the last one first.
    pub late: Vec<(Term, Rc<Theorem>, Vec<Term>)>,
    /// How many of the rule's lines went through.
    pub reached: usize,
    /// The side conditions that were left as obligations.
    pub owed: LineSet,
}

impl Drop for Inference {
    fn drop(&mut self) {
        deep(|| {
            self.premises.clear();
            self.late.clear();
        });
    }
}

impl Subgoal {
    /// The subgoal of a task that is a premise, whose arguments are resolved.
    pub fn of_task(task: &Term) -> Option<Subgoal> {
        let (judgement, parts, fails) = match task.parts() {
            (PREMISE | BOUND, [judgement, parts @ ..]) => (judgement, parts, None),
            (FAILS, [judgement, codes, parts @ ..]) => {
                let code = codes.items().find_map(Term::as_name).map(|code| Code::new(code));
                (judgement, parts, Some(code))
            }
            _ => return None,
        };
        Some(Subgoal { judgement: task::number(judgement), parts: parts.to_vec(), fails })
    }

    pub fn task(&self) -> Term {
        let judgement = Term::int(self.judgement);
        let parts = self.parts.iter().cloned();
        match &self.fails {
            None => Term::node(PREMISE, [judgement].into_iter().chain(parts)),
            Some(code) => {
                let codes = Term::list(code.iter().map(|code| Term::name(code.as_str())));
                Term::node(FAILS, [judgement, codes].into_iter().chain(parts))
            }
        }
    }

    /// The same question with its variables numbered from 0, and how it renamed them.
    pub fn numbered(&self) -> (Subgoal, Numbering) {
        let mut numbering = Numbering::default();
        let parts = numbering.of_all(&self.parts);
        (Subgoal { judgement: self.judgement, parts, fails: self.fails.clone() }, numbering)
    }

    /// A number that equal subgoals share.
    pub fn digest(&self) -> u128 {
        let code =
            |code: &Option<Code>| Term::name(code.as_ref().map_or("", Code::as_str)).digest();
        let add = |sum: u128, part: &Term| match part.constructor() {
            // The order of a set does not count.
            form::AMONG if !part.is_open() => {
                let (base, items) = collection::spine(part);
                digest(
                    items.iter().fold(sum, |sum, item| sum.wrapping_add(item.digest())),
                    std::slice::from_ref(base),
                )
            }
            _ => digest(sum, std::slice::from_ref(part)),
        };
        self.parts.iter().fold(self.judgement as u128 ^ self.fails.as_ref().map_or(0, code), add)
    }

    pub fn inputs<'s>(&'s self, semantics: &Semantics) -> &'s [Term] {
        &self.parts[..semantics.signature().judgements[self.judgement].inputs.len()]
    }

    /// What it is about: its inputs, or all its parts where no arrow sets some apart.
    pub fn topic<'s>(&'s self, semantics: &Semantics) -> &'s [Term] {
        let has_arrow = semantics.signature().judgements[self.judgement].has_arrow;
        if has_arrow { self.inputs(semantics) } else { &self.parts }
    }

    /// The goal, if its inputs are all known.
    pub fn goal(&self, semantics: &Semantics) -> Option<Goal> {
        let inputs = self.inputs(semantics);
        (!inputs.iter().any(Term::is_open))
            .then(|| Goal { judgement: self.judgement, inputs: inputs.to_vec() })
    }

    /// The same inputs, with nothing known of the outputs.
    pub fn with_open_outputs(&self, semantics: &Semantics) -> Subgoal {
        let shape = &semantics.signature().judgements[self.judgement];
        let mut numbering = Numbering::default();
        let mut parts = numbering.of_all(self.inputs(semantics));
        let outputs = (numbering.new.len() as u32..).zip(&shape.outputs);
        parts.extend(outputs.map(|(index, &sort)| variable(index, sort, false)));
        Subgoal { judgement: self.judgement, parts, fails: None }
    }

    /// The same inputs, ending in any error.
    pub fn failing(&self, semantics: &Semantics) -> Subgoal {
        Subgoal {
            judgement: self.judgement,
            parts: self.inputs(semantics).to_vec(),
            fails: Some(None),
        }
    }
}

pub fn digest(start: u128, terms: &[Term]) -> u128 {
    let mix = |sum: u128, term: &Term| {
        sum.wrapping_mul(0x2d99_7879_26d4_6932_a4c1_f326_80f7_0c55).wrapping_add(term.digest())
    };
    terms.iter().fold(start, mix)
}

impl Theorem {
    /// A judgement that needs no proof here. Its variables are numbered from 0.
    pub fn given(parts: Vec<Term>, error: Option<Arc<Diagnostic>>, support: Support) -> Theorem {
        let mut numbering = Numbering::default();
        let parts = numbering.of_all(&parts);
        let variables = numbering.new;
        Theorem {
            parts,
            pending: Vec::new(),
            shared: variables.len(),
            variables,
            cost: 0,
            error,
            support,
        }
    }

    /// What a derivation proves, if it holds or ends in an error.
    pub fn derived(derivation: Arc<Derivation>) -> Option<Theorem> {
        let (outputs, error) = match &derivation.outcome {
            Outcome::Holds(outputs) => (&outputs[..], None),
            Outcome::Fails(error) => (&[][..], Some(error.clone())),
            _ => return None,
        };
        let parts = [&derivation.goal.inputs, outputs].concat();
        Some(Theorem::given(parts, error, Support::Derived(derivation)))
    }

    /// Whether it leaves nothing open and nothing to do.
    pub fn is_closed(&self) -> bool {
        self.shared == 0 && self.pending.is_empty()
    }

    pub fn inference(&self) -> Option<&Inference> {
        if let Support::Inferred(inference) = &self.support { Some(inference) } else { None }
    }
}

impl Semantics {
    /// A judgement's parts with a new variable for each hole.
    pub fn opened(&self, judgement: usize, parts: &[Term]) -> Vec<Term> {
        let shape = &self.signature().judgements[judgement];
        let sorts = shape.inputs.iter().chain(&shape.outputs);
        let mut holes = 0;
        parts
            .iter()
            .zip(sorts)
            .map(|(part, &sort)| open(self.grammar(), part, sort, &mut holes))
            .collect()
    }

    pub fn subgoal(&self, goal: &Goal) -> Subgoal {
        let parts = goal.inputs.clone();
        Subgoal { judgement: goal.judgement, parts, fails: None }.with_open_outputs(self)
    }

    pub fn has_hole(&self, term: &Term) -> bool {
        /// The asker in [`Term::remember`]. Languages count up from 1.
        const HOLES: u32 = u32::MAX;
        let inside = || term.own_parts().into_iter().any(|it| deep(|| self.has_hole(it)));
        term.has_unknown() && (is_hole(term) || term.remember(HOLES, 0, inside))
    }
}

fn open(grammar: &Grammar, term: &Term, sort: SortId, holes: &mut u32) -> Term {
    if is_hole(term) {
        *holes += 1;
        return variable(*holes - 1, sort, false);
    }
    if !term.has_unknown() {
        return term.clone();
    }
    let sorts = match (term.as_map(), grammar.sorts[sort].kind) {
        (Some(_), SortKind::Map { key, value }) => vec![key, value],
        _ => grammar.argument_sorts(&Name::new(term.constructor())),
    };
    let mut sorts = sorts.into_iter().cycle();
    term.map_parts(|part| open(grammar, part, sorts.next().unwrap_or(sort), holes))
}

/// A term with `?` for each variable.
pub fn with_holes(term: &Term) -> Term {
    rewrite(term, &mut |_, _| Term::meta("?"))
}
