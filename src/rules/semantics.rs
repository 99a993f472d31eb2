//! A language's compiled rules.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::compile::RuleCompiler;
use super::pattern::{Pattern, Premise, Range, Rule};
use super::{
    Book, Goal, Joint, JudgementKind, Place, RuleKind, Signature, WrittenRule, congruence, form,
    lints,
};
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::{Grammar, Kind, Name, Term};

pub struct Semantics {
    grammar: Arc<Grammar>,
    signature: Arc<Signature>,
    book: Book,
    rules: Vec<Arc<Rule>>,
    pub by_judgement: Vec<Vec<Arc<Rule>>>,

    by_constructor: Vec<Index>,
    /// The forms of each subset.
    pub values: Vec<Vec<PatternSet>>,
    pub finals: Vec<PatternSet>,
    pub step: Option<usize>,
    pub desugar: Option<usize>,
    /// Tells this language's questions from another's in [`Term::remember`].
    pub asker: u32,
    warnings: Vec<Diagnostic>,
}

/// The rules of a judgement that are worth trying, by the constructor of its subject.
struct Index {
    named: FxHashMap<Name, Vec<Arc<Rule>>>,
    others: Vec<Arc<Rule>>,
}

/// Patterns with metavariables of their own.
pub struct PatternSet {
    pub patterns: Vec<Pattern>,
    pub variables: usize,
}

impl Semantics {
    pub fn new(
        grammar: Arc<Grammar>,
        signature: Arc<Signature>,
        book: Book,
    ) -> Result<Semantics, Diagnostic> {
        let form = |terms: &[Term], place: &Place| {
            let mut compiler = RuleCompiler::new(&grammar, &signature);
            let patterns = compiler.forms(terms).map_err(|error| place.locate(error))?;
            Ok::<_, Diagnostic>(PatternSet { patterns, variables: compiler.variables.len() })
        };
        let mut values: Vec<Vec<PatternSet>> = grammar.subsets.iter().map(|_| Vec::new()).collect();
        for (subset, term, place) in &book.values {
            let form = form(std::slice::from_ref(term), place)?;
            if included(&form).is_some_and(|inner| includes(&values, inner, *subset)) {
                return Err(place
                    .locate(Diagnostic::error(Code::DEFINITION, msg!("rules-circular-values"))));
            }
            values[*subset].push(form);
        }
        let finals = book
            .finals
            .iter()
            .map(|(side, place)| form(side.args(), place))
            .collect::<Result<_, _>>()?;
        let compile = |written: &WrittenRule| {
            let rule =
                RuleCompiler::new(&grammar, &signature).rule(written).and_then(check_progress);
            rule.map_err(|error| written.place.locate(error))
        };
        let closure = closure_rules(&grammar, &signature, &book);
        let mut rules =
            book.rules.iter().chain(&closure).map(compile).collect::<Result<Vec<_>, _>>()?;

        let asker = Term::new_asker();
        let step = signature.named("step");
        let warnings = lints::all(&grammar, &rules);
        let desugar = signature.named("desugar");
        let by_judgement = vec![Vec::new(); signature.judgements.len()];
        let mut semantics = Semantics {
            grammar,
            signature,
            book,
            rules: Vec::new(),
            by_judgement,
            by_constructor: Vec::new(),
            values,
            finals,
            step,
            desugar,
            asker,
            warnings,
        };
        congruence::mark(&semantics, &mut rules);
        for rule in rules.into_iter().map(Arc::new) {
            semantics.by_judgement[rule.judgement].push(rule.clone());
            semantics.rules.push(rule);
        }
        semantics.by_constructor =
            (0..semantics.by_judgement.len()).map(|judgement| semantics.index(judgement)).collect();
        Ok(semantics)
    }

    fn index(&self, judgement: usize) -> Index {
        let rules = &self.by_judgement[judgement];
        let subject = self.signature.judgements[judgement].subject;
        let root = |rule: &Rule| match rule.inputs.get(subject) {
            Some(Pattern::Node(name, _)) if !self.is_numeric(name) => Some(name.clone()),
            _ => None,
        };
        let fitting = |name: Option<&Name>| {
            rules
                .iter()
                .filter(|rule| root(rule).is_none_or(|own| Some(&own) == name))
                .cloned()
                .collect()
        };
        let named = rules
            .iter()
            .filter_map(|rule| root(rule))
            .map(|name| (name.clone(), fitting(Some(&name))));
        Index { named: named.collect(), others: fitting(None) }
    }

    /// The rules that may apply to a goal, in order.
    pub fn candidates(&self, goal: &Goal) -> &[Arc<Rule>] {
        let index = &self.by_constructor[goal.judgement];
        match self.subject(goal).map(Term::kind) {
            Some(Kind::Node(name, _)) => index.named.get(name).unwrap_or(&index.others),
            _ => &index.others,
        }
    }

    /// Whether a constructor is that of numerals or of the successor, each of which can stand for the other.
    pub fn is_numeric(&self, constructor: &Name) -> bool {
        self.grammar
            .numerals
            .as_ref()
            .is_some_and(|(numeral, successor)| constructor == numeral || constructor == successor)
    }

    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    pub fn signature(&self) -> &Signature {
        &self.signature
    }

    pub fn book(&self) -> &Book {
        &self.book
    }

    /// Every rule, sugar and function clause in the order in which they are tried, then the closure rules.
    pub fn rules(&self) -> &[Arc<Rule>] {
        &self.rules
    }

    /// What is doubtful in the definition, though not wrong.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

/// The subset that a form takes in whole, as `values v` with the line `l` does.
fn included(form: &PatternSet) -> Option<usize> {
    match form.patterns[..] {
        [Pattern::Variable(variable)] if let Range::Subset(inner) = variable.range => Some(inner),
        _ => None,
    }
}

fn includes(values: &[Vec<PatternSet>], outer: usize, inner: usize) -> bool {
    let mut reached = vec![outer];
    let mut next = 0;
    while let Some(&subset) = reached.get(next) {
        for found in values[subset].iter().filter_map(included) {
            reached.extend((!reached.contains(&found)).then_some(found));
        }
        next += 1;
    }
    reached.contains(&inner)
}

/// Refuses a rule whose first premise asks the very question that the rule is to answer.
fn check_progress(rule: Rule) -> Result<Rule, Diagnostic> {
    match rule.premises.first() {
        Some(Premise::Judgement(first))
            if first.judgement == rule.judgement
                && first.inputs == rule.inputs
                && first.keeps == 0
                && rule.written.joint.is_none() =>
        {
            Err(Diagnostic::error(Code::DEFINITION, msg!("rules-loops", rule = rule.name()))
                .at(rule.written.premises[0].span())
                .labelled(msg!("rules-loops-label"))
                .hint(msg!("rules-loops-hint")))
        }
        _ => Ok(rule),
    }
}

fn closure_rules(grammar: &Grammar, signature: &Signature, book: &Book) -> Vec<WrittenRule> {
    let (Some(step), Some(closure), Some(first)) =
        (signature.named("step"), signature.of_kind(JudgementKind::Closure), book.rules.first())
    else {
        return Vec::new();
    };
    let sorts = &signature.judgements[step].inputs;
    let configuration = |primes: usize| {
        let metavariable = |(at, &sort): (usize, &usize)| {
            let number = if sorts[..at].contains(&sort) { at.to_string() } else { String::new() };
            Term::meta(&format!(
                "{}{number}{}",
                grammar.sorts[sort].metavariables[0],
                "'".repeat(primes)
            ))
        };
        Term::node(form::SIDE, sorts.iter().enumerate().map(metavariable))
    };
    let line = |judgement: usize, from, to| {
        Term::node(
            &signature.judgements[judgement].constructor,
            [configuration(from), configuration(to)],
        )
    };
    let rule = |joint: Joint, premises: &[Term], conclusion| WrittenRule {
        name: joint.name().to_string(),
        joint: Some(joint),
        aliases: Vec::new(),
        kind: RuleKind::Inference,
        premises: premises.to_vec(),
        conclusion,
        failure: None,
        place: Place { source: first.place.source.clone(), span: Span::NONE },
    };
    vec![
        rule(Joint::Reflexive, &[], line(closure, 0, 0)),
        rule(Joint::Step, &[line(step, 0, 1)], line(closure, 0, 1)),
        rule(Joint::Transitive, &[line(closure, 0, 1), line(closure, 1, 2)], line(closure, 0, 2)),
    ]
}
