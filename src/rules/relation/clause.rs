//! A rule as a relation: a conclusion to unify with, and tasks that may be done in any order.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::store::{OWN, variable};
use super::task::{self, *};
use crate::rules::arithmetic::Arithmetic;
use crate::rules::modes::{NameSet, asked, index_of, metavariables, side};
use crate::rules::ranges::RuleRanges;
use crate::rules::{Rule, Semantics, form};
use crate::source::Span;
use crate::syntax::{Grammar, Kind, Name, SortId, Term};

pub struct Clause {
    /// The conclusion's inputs, and then its outputs.
    pub parts: Vec<Term>,
    pub tasks: Vec<RuleTask>,
    /// The rule's metavariables come first, in its own order.
    pub variables: Vec<Term>,
    /// The names that a side condition wants to be new. If one is bound in the conclusion, it can be made so.
    pub wanted_new: Vec<Term>,
}

#[derive(Clone)]
pub struct RuleTask {
    pub term: Term,
    /// 0 for the conclusion's inputs, `2n + 2` for line `n` or its inputs, and one more for its outputs.
    pub stage: u32,
    /// Orders the tasks of one stage.
    pub turn: u32,
    /// It waits for the premises before it.
    pub is_patient: bool,
}

impl RuleTask {
    /// Which of [`Rule::lines`] it comes from, if not from the conclusion.
    pub fn line(&self, rule: &Rule) -> Option<usize> {
        (self.stage as usize / 2).checked_sub(1).filter(|&line| line < rule.lines.len())
    }
}

impl Semantics {
    pub fn clause<'r>(&self, rule: &'r Arc<Rule>) -> &'r Clause {
        rule.clause.get_or_init(|| Lowering::new(self, rule).clause())
    }
}

struct Lowering<'a> {
    semantics: &'a Semantics,
    rule: &'a Rule,
    variables: Vec<Term>,
    locals: NameSet<'a>,
    /// Inside an indexed family, the variable that stands for one member of each.
    members: FxHashMap<Name, Term>,
    ranges: RuleRanges<'a>,
    /// For a family whose range goes on, the members after the first `n`.
    surplus: FxHashMap<Name, Term>,
}

fn stem(term: &Term) -> Term {
    let name = metavariables(term).next().map_or("x", Name::as_str);
    Term::name(name.split(|c: char| !c.is_alphabetic()).next().unwrap_or("x"))
}

/// Each `t` of a `v ≠ t` that ranges over a subset and is nowhere else. It means any member, and is not to be guessed.
fn excluded_subsets<'r>(grammar: &Grammar, rule: &'r Rule) -> Vec<&'r Name> {
    let nodes = || rule.written.terms().flat_map(Term::walk);
    let unequal = nodes().filter(|it| it.constructor() == form::UNEQUAL);
    let sides: Vec<&Name> = unequal.flat_map(Term::args).filter_map(Term::as_meta).collect();
    let is_excluded = |name: &&Name| {
        let uses = nodes().filter(|it| it.as_meta() == Some(*name)).count();
        grammar.metavariable(name).is_some_and(|(_, subset)| subset.is_some())
            && uses == sides.iter().filter(|side| **side == *name).count()
    };
    sides.iter().copied().filter(is_excluded).collect()
}

impl<'a> Lowering<'a> {
    fn new(semantics: &'a Semantics, rule: &'a Rule) -> Lowering<'a> {
        let mut locals = rule.written.local_metavariables();
        locals.extend(excluded_subsets(semantics.grammar(), rule));
        let mut lowering = Lowering {
            semantics,
            rule,
            variables: Vec::new(),
            locals,
            members: FxHashMap::default(),
            ranges: RuleRanges::new(&rule.written, &semantics.book().spellings),
            surplus: FxHashMap::default(),
        };
        let nodes = rule.written.terms().flat_map(Term::walk);
        let indexed = nodes.filter(|it| it.constructor() == form::EACH).flat_map(metavariables);
        let families: NameSet = indexed.filter(|name| form::is_indexed(name)).collect();
        for name in &rule.variables {
            let is_list = name.ends_with("...") || families.contains(name);
            lowering.fresh(lowering.sort_of(name), is_list);
        }
        lowering
    }

    fn sort_of(&self, name: &str) -> SortId {
        let own = self.semantics.grammar().metavariable(name);
        own.map_or(self.semantics.signature().program, |(sort, _)| sort)
    }

    fn fresh(&mut self, sort: SortId, is_list: bool) -> Term {
        let new = variable(OWN | self.variables.len() as u32, sort, is_list);
        self.variables.push(new.clone());
        new
    }

    fn named(&self, name: &str) -> Term {
        self.variables[self.rule.variable(name).unwrap_or(0)].clone()
    }

    fn clause(mut self) -> Clause {
        let rule = self.rule;
        let (_, inputs, outputs) = rule.written.head();
        let shape = &self.semantics.signature().judgements[rule.judgement];
        let mut stages = vec![Vec::new(); 2 * rule.lines.len() + 3];
        let mut parts = self.values(inputs, &shape.inputs, &mut stages[0]);
        stages[0].extend(self.lengths());
        for (at, line) in rule.lines.iter().enumerate() {
            if let (form::FRESH, [name]) = line.parts() {
                let mentions = |line: &Term| line.walk().any(|it| it == name);
                let first = rule.lines.iter().position(mentions).unwrap_or(at);
                let fresh = self.fresh_name(name, &parts, first);
                stages[2 * first + 2].insert(0, fresh);
            } else if let [before, after, ..] = &mut stages[2 * at + 2..] {
                self.line(line, before, after);
            }
        }
        stages[self.stage_of_picks()].extend(self.picks());
        let last = stages.len() - 1;
        parts.extend(self.outputs(outputs, &shape.outputs, &mut stages[last]));

        let mut tasks: Vec<RuleTask> = Vec::new();
        for (stage, terms) in stages.into_iter().enumerate() {
            for term in terms {
                let is_patient = match term.constructor() {
                    task::FRESH | NEW_KEY | form::GENERALISES | form::OTHERWISE => true,
                    // A given context is taken apart at once, which tells the premises what they are about.
                    IS if [form::AMONG, form::CONCATENATE]
                        .contains(&term.args()[1].constructor()) =>
                    {
                        false
                    }
                    IS | TRUTH => stage == last,
                    _ => false,
                };
                if is_premise(&term) || !tasks.iter().any(|known| known.term == term) {
                    tasks.push(RuleTask { term, stage: stage as u32, turn: 0, is_patient });
                }
            }
        }
        let wanted_new = rule.lines.iter().flat_map(Term::walk).filter_map(|it| match it.parts() {
            (form::FRESH | form::NOT_FREE_IN | form::NOT_IN_DOMAIN, [name, ..]) => name.as_meta(),
            _ => None,
        });
        let wanted_new = wanted_new.map(|name| self.named(name)).collect();
        Clause { parts, tasks, variables: self.variables, wanted_new }
    }

    /// A pick that fails is the fault of the line that gives its family, unless the conclusion's inputs do.
    fn stage_of_picks(&self) -> usize {
        let picks = self.rule.written.picks();
        let has_family =
            |term: &Term| metavariables(term).any(|name| picks.iter().any(|it| it.1 == name));
        let line = self.rule.lines.iter().position(has_family);
        let is_given = self.rule.written.head().1.iter().any(has_family);
        line.filter(|_| !is_given).map_or(0, |line| 2 * line + 3)
    }

    /// One task for each index that picks from some families.
    fn picks(&self) -> Vec<Term> {
        let picks = self.rule.written.picks();
        let at = |index: char| {
            let own = picks.iter().filter(|(pick, _)| index_of(pick) == Some(index));
            let (members, families): (Vec<_>, Vec<_>) =
                own.map(|(pick, family)| (self.named(pick), self.named(family))).unzip();
            let is_used = !members.is_empty();
            let parts = [members, families].map(Term::list).into_iter();
            is_used.then(|| Term::node(PICK, parts.chain(self.number(&index.to_string()))))
        };
        ['i', 'j', 'k'].into_iter().filter_map(at).collect()
    }

    /// The variable of an index or a bound, if the rule also has it as a number, as `t.j` has.
    fn number(&self, name: &str) -> Option<Term> {
        self.rule.variable(name)?;
        (self.sort_of(name) == Grammar::NUMBERS).then(|| self.named(name))
    }

    /// The tasks that hold families to the lengths that their ranges give.
    fn lengths(&mut self) -> Vec<Term> {
        let mut tasks = Vec::new();
        for pair in self.ranges.equally_long() {
            let families = pair.map(|name| self.named(name)).to_vec();
            let members = pair.map(|name| self.fresh(self.sort_of(name), false)).to_vec();
            tasks.push(Term::node(REPEAT, [families, members, Vec::new()].map(Term::list)));
        }
        for (family, bound) in self.ranges.counts() {
            let length = Term::node(form::LENGTH, [self.named(family)]);
            tasks.extend(self.number(bound).map(|bound| Term::node(IS, [bound, length])));
        }
        tasks
    }

    /// A fresh name is in none of the inputs, and in nothing that the lines before its first use give.
    fn fresh_name(&mut self, name: &Term, inputs: &[Term], first_use: usize) -> Term {
        let earlier = self.rule.lines[..first_use].iter().flat_map(metavariables);
        let earlier =
            earlier.filter(|it| !self.locals.contains(it) && self.rule.variable(it).is_some());
        let mut avoided = inputs.to_vec();
        let is_bound = self.rule.written.head().1.iter().flat_map(Term::walk).any(|it| it == name);
        avoided.extend(earlier.filter(|_| !is_bound).map(|it| self.named(it)));
        let own = self.value(name, Grammar::NAMES, &mut Vec::new());
        Term::node(task::FRESH, [own, stem(name), Term::list(avoided)])
    }

    /// Adds a premise's tasks: those that lead up to it, and those about its outputs.
    fn line(&mut self, line: &Term, before: &mut Vec<Term>, after: &mut Vec<Term>) {
        if let (form::EACH, [inner]) = line.parts() {
            for &is_surplus in self.stretches(line) {
                before.push(self.repeat(inner, None, is_surplus, |lowering, _, tasks| {
                    let mut after = Vec::new();
                    lowering.line(inner, tasks, &mut after);
                    tasks.extend(after);
                }));
            }
            return;
        }
        let signature = self.semantics.signature();
        let Some((asked, judgement)) =
            asked(line).and_then(|it| Some((it, signature.of_term(it)?)))
        else {
            return self.condition(line, before);
        };

        let shape = &signature.judgements[judgement];
        let inputs = self.values(side(asked, 0), &shape.inputs, before);
        let outputs = self.outputs(side(asked, 1), &shape.outputs, after);
        let open = outputs.iter().filter(|it| shape.has_other_forms && it.as_variable().is_some());
        after.extend(open.map(|output| Term::node(PRESENT, [output.clone()])));
        let number = Term::int(judgement);
        before.push(match line.parts() {
            (form::FAILING, [_, code @ ..]) => {
                let codes = code.iter().filter_map(Term::as_meta).map(|code| Term::name(code));
                Term::node(FAILS, [number, Term::list(codes)].into_iter().chain(inputs))
            }
            _ => Term::node(PREMISE, [number].into_iter().chain(inputs).chain(outputs)),
        });
    }

    fn condition(&mut self, condition: &Term, tasks: &mut Vec<Term>) {
        let positive = |constructor| Term::node(constructor, condition.args().iter().cloned());
        let task = match condition.parts() {
            (form::AND, both) => return both.iter().for_each(|it| self.condition(it, tasks)),
            (form::OR, [a, b]) => Term::node(EITHER, [a, b].map(|it| self.tasks_of(it))),
            (form::NOT, [inner]) => Term::node(NEVER, self.enclosed(inner, tasks)),
            (form::UNEQUAL, _) => Term::node(NEVER, self.enclosed(&positive(form::EQUAL), tasks)),
            (form::NOT_MEMBER, _) => {
                Term::node(NEVER, self.enclosed(&positive(form::MEMBER), tasks))
            }
            (form::NOT_FREE_IN, _) => {
                Term::node(NEVER, self.enclosed(&positive(form::FREE_IN), tasks))
            }
            (form::NOT_IN_DOMAIN, parts @ [key, _]) => {
                let matched = self.rule.written.matched_metavariables();
                if metavariables(key).any(|it| !matched.contains(it) && !self.locals.contains(it))
                    && let [own, map] = &self.values(parts, &[], tasks)[..]
                {
                    tasks.push(Term::node(NEW_KEY, [own.clone(), stem(key), map.clone()]));
                }
                Term::node(NEVER, self.enclosed(&positive(form::IN_DOMAIN), tasks))
            }
            (form::FOR_ALL, [bound, inner]) => {
                let start = self.variables.len();
                let body = self.tasks_of(inner);
                let bound = self.value(bound, Grammar::NUMBERS, &mut Vec::new());
                Term::node(ALWAYS, [self.locals_since(start, inner).prepend([bound]), body])
            }
            (form::FRESH, [name]) => {
                let inputs = self.rule.written.head().1.iter().flat_map(metavariables);
                let inputs: Vec<Term> = inputs.map(|it| self.named(it)).collect();
                self.fresh_name(name, &inputs, 0)
            }
            (form::EQUAL, sides) => Term::node(UNIFY, self.values(sides, &[], tasks)),
            (constructor, parts) => Term::node(constructor, self.values(parts, &[], tasks)),
        };
        tasks.push(task);
    }

    fn tasks_of(&mut self, condition: &Term) -> Term {
        let mut tasks = Vec::new();
        self.condition(condition, &mut tasks);
        Term::list(tasks)
    }

    /// The locals and the tasks of a condition that is only tested.
    ///
    /// What it computes is done outside, since a test of something undefined neither holds nor fails.
    fn enclosed(&mut self, condition: &Term, outside: &mut Vec<Term>) -> [Term; 2] {
        let is_simple =
            ![form::AND, form::OR, form::NOT, form::FOR_ALL].contains(&condition.constructor());
        let mut parts = condition.args().to_vec();
        for part in parts.iter_mut().filter(|_| is_simple) {
            if !metavariables(part).any(|name| self.locals.contains(name)) {
                *part = self.value(part, self.semantics.signature().program, outside);
            }
        }
        let start = self.variables.len();
        let tasks = self.tasks_of(&condition.with_children(parts));
        [self.locals_since(start, condition), tasks]
    }

    fn locals_since(&self, start: usize, condition: &Term) -> Term {
        let own = metavariables(condition).filter(|name| self.locals.contains(name));
        let mut locals: Vec<Term> = own.map(|name| self.named(name)).collect();
        locals.extend_from_slice(&self.variables[start..]);
        Term::list(locals)
    }

    /// The parts of a range, each as whether it is the one after the first `n`.
    fn stretches(&self, each: &Term) -> &'static [bool] {
        if self.ranges.goes_on(each) { &[false, true] } else { &[false] }
    }

    fn family(&mut self, name: &Name, is_surplus: bool) -> Term {
        if !is_surplus {
            return self.named(name);
        }
        if !self.surplus.contains_key(name) {
            let rest = self.fresh(self.sort_of(name), true);
            self.surplus.insert(name.clone(), rest);
        }
        self.surplus[name].clone()
    }

    /// The task that does what `body` adds for each index of the families in `indexed`, and of `list`.
    /// `body` is told where the locals start, of which the first is the member of `list`.
    fn repeat(
        &mut self,
        indexed: &Term,
        list: Option<&Term>,
        is_surplus: bool,
        body: impl FnOnce(&mut Self, usize, &mut Vec<Term>),
    ) -> Term {
        let outer = self.members.clone();
        let mut names: Vec<&Name> = Vec::new();
        for name in metavariables(indexed).filter(|name| form::is_indexed(name)) {
            names.extend((!outer.contains_key(name) && !names.contains(&name)).then_some(name));
        }
        let mut families: Vec<Term> = list.into_iter().cloned().collect();
        families.extend(names.iter().map(|name| self.family(name, is_surplus)));

        let start = self.variables.len();
        if let Some(list) = list {
            self.fresh(list.as_variable().map_or(0, |it| it.sort.into()), false);
        }
        for name in names {
            let member = self.fresh(self.sort_of(name), false);
            self.members.insert(name.clone(), member);
        }
        let mut tasks = Vec::new();
        body(self, start, &mut tasks);
        self.members = outer;
        Term::node(REPEAT, [families, self.variables[start..].to_vec(), tasks].map(Term::list))
    }

    fn values(&mut self, terms: &[Term], sorts: &[SortId], tasks: &mut Vec<Term>) -> Vec<Term> {
        let program = self.semantics.signature().program;
        let sort = |at: usize| sorts.get(at).copied().unwrap_or(program);
        terms.iter().enumerate().map(|(at, term)| self.value(term, sort(at), tasks)).collect()
    }

    /// A term with a variable for each part that is computed, and the tasks that compute them.
    fn value(&mut self, term: &Term, sort: SortId, tasks: &mut Vec<Term>) -> Term {
        match (term.kind(), term.parts()) {
            (Kind::Meta(name), _) => {
                let own = self.members.get(name).cloned().unwrap_or_else(|| self.named(name));
                if let Some((_, Some(subset))) = self.semantics.grammar().metavariable(name) {
                    tasks.push(Term::node(IN_SUBSET, [own.clone(), Term::int(subset)]));
                }
                own
            }
            (Kind::Cons(head, tail), _) => self.list(head, tail, sort, tasks),
            (_, (form::HOLDS, [condition])) => {
                let [locals, body] = self.enclosed(condition, tasks);
                let result = self.fresh(self.semantics.signature().booleans.unwrap_or(sort), false);
                tasks.push(Term::node(TRUTH, [locals, body, result.clone()]));
                result
            }
            (_, (form::PLUG, [context, part])) => {
                let grammar = self.semantics.grammar();
                let subset = context.as_meta().and_then(|name| grammar.metavariable(name)?.1);
                let context = self.value(context, sort, &mut Vec::new());
                let part = self.value(part, sort, tasks);
                let whole = self.fresh(sort, false);
                let subset = Term::int(subset.unwrap_or(0));
                tasks.push(Term::node(DECOMPOSE, [whole.clone(), context, part, subset]));
                whole
            }
            (Kind::Node(name, parts), _) => {
                let sorts = self.semantics.grammar().argument_sorts(name);
                let parts = self.values(parts, &sorts, tasks);
                let node = Term::new(Kind::Node(name.clone(), parts.into()), Span::NONE);
                if !name.starts_with('$') && name.as_str() != form::AMONG {
                    return node;
                }
                let result = self.fresh(self.result_sort(&node, sort), false);
                tasks.push(Term::node(IS, [result.clone(), node]));
                result
            }
            _ => term.at(Span::NONE),
        }
    }

    fn outputs(&mut self, terms: &[Term], sorts: &[SortId], tasks: &mut Vec<Term>) -> Vec<Term> {
        let values = self.values(terms, sorts, tasks);
        values.into_iter().map(|it| self.as_numeral(&it, tasks).unwrap_or(it)).collect()
    }

    /// `succ(n)` as a numeral, since it must unify with another rule's `n` before either is known.
    fn as_numeral(&mut self, term: &Term, tasks: &mut Vec<Term>) -> Option<Term> {
        let (numeral, successor) = self.semantics.grammar().numerals.as_ref()?;
        let inner = term.args().first().filter(|_| term.constructor() == successor.as_str())?;
        let number = inner.args().first().filter(|_| inner.constructor() == numeral.as_str())?;
        number.as_variable()?;

        let next = self.fresh(Grammar::NUMBERS, false);
        let sum = Term::node(form::ADD, [number.clone(), Term::int(1)]);
        tasks.push(Term::node(IS, [next.clone(), sum]));
        tasks.push(Term::node(form::GREATER, [next.clone(), Term::int(0)]));
        Some(inner.with_children(vec![next]))
    }

    /// A variable's sort limits what it can be bound to, so a result that may be a tree gets a tree's.
    fn result_sort(&self, operation: &Term, expected: SortId) -> SortId {
        match Arithmetic::of(operation.constructor()) {
            Some(_) => Grammar::NUMBERS,
            None => expected,
        }
    }

    fn list(&mut self, head: &Term, tail: &Term, sort: SortId, tasks: &mut Vec<Term>) -> Term {
        let front = match head.parts() {
            (form::EACH, [each]) => {
                let first = self.elements(each, sort, false, tasks);
                match self.ranges.goes_on(head) {
                    true => {
                        let rest = self.elements(each, sort, true, tasks);
                        self.appended(first, rest, sort, tasks)
                    }
                    false => first,
                }
            }
            _ if head.as_meta().is_some_and(|name| name.ends_with("...")) => {
                self.value(head, sort, tasks)
            }
            _ => {
                let head = self.value(head, sort, tasks);
                return self.value(tail, sort, tasks).prepend([head]);
            }
        };
        if matches!(tail.kind(), Kind::Nil) {
            return front;
        }
        let back = self.value(tail, sort, tasks);
        self.appended(front, back, sort, tasks)
    }

    /// The list that has an element for each index.
    fn elements(
        &mut self,
        each: &Term,
        sort: SortId,
        is_surplus: bool,
        tasks: &mut Vec<Term>,
    ) -> Term {
        let list = self.fresh(sort, true);
        tasks.push(self.repeat(each, Some(&list), is_surplus, |lowering, member, tasks| {
            let mut checks = Vec::new();
            let element = lowering.value(each, sort, &mut checks);
            tasks.push(unify(&lowering.variables[member], &element));
            tasks.extend(checks);
        }));
        list
    }

    fn appended(&mut self, front: Term, back: Term, sort: SortId, tasks: &mut Vec<Term>) -> Term {
        let whole = self.fresh(sort, true);
        tasks.push(Term::node(APPEND, [whole.clone(), front, back]));
        whole
    }
}
