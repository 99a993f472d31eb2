//! A language's compiled rules.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::compile::RuleCompiler;
use super::pattern::{Pattern, Range, Rule, Variable};
use super::ranges::RuleRanges;
use super::relation::Preorders;
use super::scopes::Scopes;
use super::{
    Book, Joint, JudgementKind, Place, RuleKind, Signature, WrittenRule, congruence, form, lints,
    plan,
};
use crate::source::{Code, Diagnostic, Severity, Span};
use crate::syntax::{Grammar, Kind, Name, SortId, Term};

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
    pub(super) scopes: Scopes,
    /// For each judgement, whether it takes a search even when its inputs are known.
    pub guesses: Vec<bool>,
    /// For each judgement, whether one of its rules can hand over to its last premise.
    pub(super) has_tails: Vec<bool>,
    /// Some rule ends in an error.
    pub has_errors: bool,
    preorders: OnceLock<Preorders>,
    with_variants: OnceLock<Result<Box<Semantics>, Diagnostic>>,
    /// See [`plan::uses`].
    uses: OnceLock<Vec<u128>>,
    /// The constructors and arguments that the hole of an evaluation context may be under.
    holes: OnceLock<Vec<(Name, usize)>>,
    /// The metavariables that a run could not give a value, each with the judgement of its rule.
    slips: Vec<(usize, Diagnostic)>,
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
        let mut finals: Vec<PatternSet> = book
            .finals
            .iter()
            .map(|(side, place)| form(side.args(), place))
            .collect::<Result<_, _>>()?;
        finals.extend(other_forms(&signature));

        let scopes = Scopes::new(&grammar);
        let mut rules = Vec::new();
        let mut slips = Vec::new();
        for written in book.rules.iter().chain(&closure_rules(&grammar, &signature, &book)) {
            let ranges = RuleRanges::new(written, &book.spellings).check();
            let planned = ranges.and_then(|()| plan::plan(&grammar, &signature, &scopes, written));
            let (rule, slip) = planned.map_err(|error| written.place.locate(error))?;
            slips.extend(slip.map(|slip| (rule.judgement, written.place.locate(slip))));
            rules.push(rule);
        }
        let guesses = plan::spread_guessing(&signature, &mut rules);
        plan::mark_fallbacks(&mut rules);

        let asker = Term::new_asker();
        let step = signature.named("step");
        let has_order = |rule: &Rule| {
            !guesses[rule.judgement] && plan::has_direction(&signature.judgements[rule.judgement])
        };
        let warnings = lints::all(&grammar, &rules, has_order);
        let desugar = signature.named("desugar");
        let by_judgement = vec![Vec::new(); signature.judgements.len()];
        let mut has_tails = vec![false; signature.judgements.len()];
        rules.iter().for_each(|rule| has_tails[rule.judgement] |= rule.ends_in_tail);
        let mut semantics = Semantics {
            has_tails,
            scopes,
            guesses,
            has_errors: book.rules.iter().any(|rule| rule.failure.is_some()),
            preorders: OnceLock::new(),
            with_variants: OnceLock::new(),
            uses: OnceLock::new(),
            holes: OnceLock::new(),
            slips,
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
        // A part that ends in another form of result can't be put back where it came from.
        if !step.is_some_and(|step| semantics.signature.judgements[step].has_other_forms) {
            congruence::mark(&semantics, &mut rules);
        }
        for rule in rules.into_iter().map(Arc::new) {
            semantics.by_judgement[rule.judgement].push(rule.clone());
            semantics.rules.push(rule);
        }
        semantics.by_constructor =
            (0..semantics.by_judgement.len()).map(|judgement| semantics.index(judgement)).collect();
        Ok(semantics)
    }

    /// The rules that a written derivation may use: these, and after them the variants.
    pub fn with_variants(&self) -> Result<&Semantics, Diagnostic> {
        if self.book.variants.is_empty() {
            return Ok(self);
        }
        let compile = || {
            let mut book = self.book.clone();
            book.rules.extend(book.variants.drain(..).map(|(_, variant)| variant));
            Semantics::new(self.grammar.clone(), self.signature.clone(), book).map(Box::new)
        };
        self.with_variants.get_or_init(compile).as_deref().map_err(Diagnostic::clone)
    }

    /// The judgements like subtyping, if there are any. An error may come of any derivation, so it rules them out.
    pub(super) fn preorders(&self) -> Option<&Preorders> {
        let all = self.preorders.get_or_init(|| Preorders::new(self));
        (!all.is_empty() && !self.has_errors).then_some(all)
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

    /// The rules that may apply to some inputs, in order. A final configuration has none.
    pub fn rules_for(&self, judgement: usize, inputs: &[Term]) -> &[Arc<Rule>] {
        if Some(judgement) == self.step && self.is_final(inputs) {
            return &[];
        }
        let index = &self.by_constructor[judgement];
        match inputs.get(self.signature.judgements[judgement].subject).map(Term::kind) {
            Some(Kind::Node(name, _)) if !name.starts_with('$') => {
                index.named.get(name).unwrap_or(&index.others)
            }
            Some(Kind::Variable(_) | Kind::Meta(_) | Kind::Node(..)) => {
                &self.by_judgement[judgement]
            }
            _ => &index.others,
        }
    }

    /// Whether the derivations of one judgement may have the other in them.
    pub fn may_use(&self, judgement: usize, other: usize) -> bool {
        self.uses.get_or_init(|| plan::uses(&self.signature, &self.rules))[judgement] >> other & 1
            == 1
    }

    /// Whether the first answer to a premise is the only one that counts, when its inputs are known.
    pub fn is_function_for(&self, judgement: usize, says_outputs: bool) -> bool {
        !self.guesses[judgement]
            && (!says_outputs || plan::has_direction(&self.signature.judgements[judgement]))
    }

    /// Refuses to run a judgement if a rule that it needs has a metavariable with no value.
    pub(super) fn check_runnable(&self, judgement: usize) -> Result<(), Diagnostic> {
        let slip = self.slips.iter().find(|(own, _)| self.needs_values(judgement, *own));
        slip.map_or(Ok(()), |(_, error)| Err(error.clone()))
    }

    /// Whether running one judgement takes definite outputs from another. A type may stay open.
    fn needs_values(&self, run: usize, other: usize) -> bool {
        let typing = self.signature.named("typing");
        ![run, other].map(Some).contains(&typing) && (other == run || self.may_use(run, other))
    }

    /// Whether a term of one sort may have a term of another in it, or be one.
    pub(super) fn may_hold(&self, outer: SortId, inner: SortId) -> bool {
        let mut reached = vec![outer];
        let mut next = 0;
        while let Some(&sort) = reached.get(next) {
            let own = self.grammar.productions.iter().filter(|it| it.sort == sort && it.constructs);
            for slot in own.flat_map(|it| &it.symbols).filter_map(|symbol| symbol.slot()) {
                reached.extend((!reached.contains(&slot.sort)).then_some(slot.sort));
            }
            next += 1;
        }
        reached.contains(&inner)
    }

    /// Whether some evaluation context has its hole under this argument of a node's constructor.
    pub(super) fn may_hold_hole(&self, node: &Term, at: usize) -> bool {
        let has_hole = |subset: usize| self.grammar.subsets[subset].has_hole;
        let is_hole = |term: &Term| {
            let subset = term.as_meta().and_then(|name| self.grammar.metavariable(name)?.1);
            term.constructor() == form::HOLE || subset.is_some_and(has_hole)
        };
        let places = self.holes.get_or_init(|| {
            let forms = self.book.values.iter().filter(|(subset, ..)| has_hole(*subset));
            let nodes = forms.flat_map(|(_, form, _)| form.walk());
            let arguments =
                nodes.flat_map(|node| node.args().iter().enumerate().map(move |it| (node, it)));
            let above = arguments.filter(|(_, (_, argument))| argument.walk().any(is_hole));
            above.map(|(node, (at, _))| (Name::new(node.constructor()), at)).collect()
        });
        matches!(node.kind(), Kind::Node(name, _) if places.iter().any(|it| it.0 == *name && it.1 == at))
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
    pub fn warnings(&self) -> Vec<Diagnostic> {
        self.warnings_but(|_| false)
    }

    /// The warnings for a run. They leave out what the run will refuse anyway.
    pub fn run_warnings(&self) -> Vec<Diagnostic> {
        self.warnings_but(|own| self.is_needed_by_run(own))
    }

    /// The warnings for a run, and the errors for which it would be refused.
    pub fn run_problems(&self) -> Vec<Diagnostic> {
        let refused = self.slips.iter().filter(|(own, _)| self.is_needed_by_run(*own));
        refused.map(|(_, error)| error.clone()).chain(self.run_warnings()).collect()
    }

    fn is_needed_by_run(&self, judgement: usize) -> bool {
        let run = self.step.or(self.signature.named("eval"));
        run.into_iter().chain(self.desugar).any(|run| self.needs_values(run, judgement))
    }

    /// Only the warnings of metavariables that nothing determines.
    pub fn slip_warnings(&self) -> Vec<Diagnostic> {
        self.warnings().split_off(self.warnings.len())
    }

    fn warnings_but(&self, is_left_out: impl Fn(usize) -> bool) -> Vec<Diagnostic> {
        let mut warnings = self.warnings.clone();
        for (_, slip) in self.slips.iter().filter(|(own, _)| !is_left_out(*own)) {
            warnings.push_mut(slip.clone()).severity = Severity::Warning;
        }
        warnings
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

/// A result of another form than the configuration is final. Its mark may be in any place.
fn other_forms(signature: &Signature) -> Vec<PatternSet> {
    let step = signature.named("step").map(|step| &signature.judgements[step]);
    let variables = step.filter(|step| step.has_other_forms).map_or(0, |step| step.inputs.len());
    let marked_at = |at: usize| {
        let range = |index| if index == at { Range::Absent } else { Range::Any };
        let patterns =
            (0..variables).map(|index| Pattern::Variable(Variable { index, range: range(index) }));
        PatternSet { patterns: patterns.collect(), variables }
    };
    (0..variables).map(marked_at).collect()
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
        nicknames: Vec::new(),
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
