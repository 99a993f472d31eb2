//! From a theorem to a derivation, with a name for each variable that stays open.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::rules::relation::store::instantiate;
use crate::rules::relation::{Subgoal, Support, Theorem, digest, mentions};
use crate::rules::substitute::fresh_name;
use crate::rules::{Derivation, Goal, LineSet, Outcome, Semantics};
use crate::source::{Span, deep};
use crate::syntax::{Grammar, Map, Part, SortId, SortKind, Symbol, Term};

const GREEK: [char; 8] = ['α', 'β', 'γ', 'δ', 'ζ', 'η', 'θ', 'κ'];

/// A derivation keeps its theorem, so that no other can get that address.
type BuiltTree = (Rc<Theorem>, Arc<Derivation>);

pub struct TreeBuilder<'a> {
    semantics: &'a Semantics,
    /// What stays open becomes the smallest term of its sort, for a format that has no unknowns.
    pub closes: bool,
    /// The question, and the names given so far.
    taken: Term,
    named: usize,
    /// The derivations of premises that were put off, by their tasks.
    pub(super) late: FxHashMap<Term, Arc<Derivation>>,
    done: FxHashMap<(*const Theorem, u128), BuiltTree>,
}

impl<'a> TreeBuilder<'a> {
    pub fn new(semantics: &'a Semantics, question: &[Term]) -> TreeBuilder<'a> {
        let taken = Term::list(question.to_vec());
        TreeBuilder {
            semantics,
            closes: false,
            taken,
            named: 0,
            late: FxHashMap::default(),
            done: FxHashMap::default(),
        }
    }

    /// The derivation of an answer to a question. Its unknowns start again from α.
    pub fn root(&mut self, theorem: &Rc<Theorem>) -> Arc<Derivation> {
        self.named = 0;
        self.shared(theorem, Vec::new())
    }

    fn shared(&mut self, theorem: &Rc<Theorem>, given: Vec<Term>) -> Arc<Derivation> {
        let key = (Rc::as_ptr(theorem), digest(0, &given));
        if let Some((_, known)) = self.done.get(&key) {
            return known.clone();
        }
        let derivation = match &theorem.support {
            Support::Derived(derivation) => derivation.clone(),
            Support::PutOff => self.proved_late(&instantiate(&theorem.pending[0], &given)),
            _ => {
                let values = self.values(theorem, given.into_iter().map(Some).collect());
                let node = deep(|| self.node(theorem, &values));
                match (&node.rule, &node.premises[..]) {
                    (None, [question]) if node.owed.is_empty() => question.clone(),
                    // A condition that waited for the question's own guesses is still owed.
                    (None, [question]) => {
                        let mut root = Derivation::clone(question);
                        root.owed.insert(LineSet::ELSEWHERE);
                        Arc::new(root)
                    }
                    _ => without_detour(node),
                }
            }
        };
        self.done.insert(key, (theorem.clone(), derivation.clone()));
        derivation
    }

    /// The derivation of a premise that was put off. An attempt that failed may not have come to it.
    fn proved_late(&self, task: &Term) -> Arc<Derivation> {
        self.late.get(task).cloned().unwrap_or_else(|| {
            let (judgement, mut inputs) =
                Subgoal::of_task(task).map(|it| (it.judgement, it.parts)).unwrap_or_default();
            let shape = &self.semantics.signature().judgements[judgement];
            let outcome = Outcome::Unproved(inputs.split_off(shape.inputs.len()), None);
            Arc::new(Derivation::leaf(Goal { judgement, inputs }, outcome))
        })
    }

    /// A value for each of a theorem's variables: the one given, or else a new name.
    pub fn values(&mut self, theorem: &Theorem, mut given: Vec<Option<Term>>) -> Vec<Term> {
        given.resize(theorem.variables.len(), None);
        let value =
            |(given, variable): (Option<Term>, &Term)| given.unwrap_or_else(|| self.name(variable));
        given.into_iter().zip(&theorem.variables).map(value).collect()
    }

    /// The node for a theorem's last inference.
    pub fn node(&mut self, theorem: &Theorem, values: &[Term]) -> Derivation {
        let filled =
            |terms: &[Term]| terms.iter().map(|it| instantiate(it, values)).collect::<Vec<_>>();
        let rule = theorem.inference().and_then(|inference| inference.rule.clone());
        let judgement = rule.as_ref().map_or(0, |rule| rule.judgement);
        let mut inputs = filled(&theorem.parts);
        let outputs = inputs.split_off(rule.as_ref().map_or(0, |rule| rule.inputs.len()));
        let outcome = theorem.error.clone().map_or(Outcome::Holds(outputs), Outcome::Fails);

        let mut node = Derivation::leaf(Goal { judgement, inputs }, outcome);
        if let Some(inference) = theorem.inference() {
            for (task, premise, given) in &inference.late {
                let derivation = self.shared(premise, filled(given));
                self.late.insert(instantiate(task, values), derivation);
            }
            let premises = inference.premises.iter();
            node.premises =
                premises.map(|(premise, given)| self.shared(premise, filled(given))).collect();
            node.bindings = inference
                .bindings
                .iter()
                .map(|it| it.as_ref().map(|it| instantiate(it, values)))
                .collect();
            node.owed = inference.owed;
            node.reached = inference.reached;
        }
        node.rule = rule;
        node
    }

    fn name(&mut self, variable: &Term) -> Term {
        let grammar = self.semantics.grammar();
        let Some(variable) = variable.as_variable().filter(|it| !it.is_list) else {
            return Term::list([]);
        };
        let sort = usize::from(variable.sort);
        let empty = self.semantics.signature().empty(grammar, sort);
        if let Some(closed) = empty.or_else(|| smallest(grammar, sort, 4).filter(|_| self.closes)) {
            return closed;
        }
        if grammar.sorts[sort].kind == SortKind::Name {
            let name = fresh_name(grammar, "x", [&self.taken]);
            self.taken = self.taken.clone().prepend([name.clone()]);
            return name;
        }

        loop {
            let number = self.named;
            self.named += 1;
            let letter = GREEK[number % GREEK.len()];
            let name = match grammar.sorts[sort].metavariables.first() {
                Some(own) if sort == Grammar::NUMBERS => format!("{own}{}", number + 1),
                _ if number < GREEK.len() => letter.to_string(),
                _ => format!("{letter}{}", number / GREEK.len()),
            };
            let is_other_s =
                number < 1000 && grammar.metavariable(&name).is_some_and(|(own, _)| own != sort);
            if !is_other_s
                && ![Term::meta(&name), Term::name(&name)]
                    .iter()
                    .any(|it| mentions(&self.taken, it))
            {
                return Term::meta(&name);
            }
        }
    }
}

/// A node, or its premise if that proves the same, as under subsumption by reflexivity.
fn without_detour(node: Derivation) -> Arc<Derivation> {
    let is_same = |premise: &&Arc<Derivation>| {
        premise.goal == node.goal
            && matches!((&premise.outcome, &node.outcome), (Outcome::Holds(a), Outcome::Holds(b)) if a == b)
    };
    let same = node.premises.iter().find(is_same).cloned();
    same.unwrap_or_else(|| Arc::new(node))
}

/// A smallest term of a sort, of at most some depth.
fn smallest(grammar: &Grammar, sort: SortId, depth: usize) -> Option<Term> {
    match grammar.sorts[sort].kind {
        SortKind::Name => return Some(Term::name("x")),
        SortKind::Number => return Some(Term::int(0)),
        SortKind::Map { .. } => return Some(Term::map(Map::default())),
        _ => {}
    }
    (0..depth).find_map(|depth| {
        let own = grammar.productions.iter().filter(|it| it.sort == sort && it.constructs);
        let built = own.filter_map(|production| {
            let child = |symbol: &Symbol| match &symbol.part {
                Part::List { slot, at_least, .. } => (0..*at_least)
                    .map(|_| smallest(grammar, slot.sort, depth))
                    .collect::<Option<Vec<_>>>()
                    .map(Term::list),
                _ => smallest(grammar, symbol.slot()?.sort, depth),
            };
            let children = production.children().map(child).collect::<Option<Vec<_>>>()?;
            Some(production.template.build(&children, Span::NONE))
        });
        built.min_by_key(Term::size)
    })
}
