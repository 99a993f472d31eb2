//! Reads a derivation file: a judgement a line, with its premises indented below it.

use std::rc::Rc;

use super::abbreviations::{Abbreviations, GivenName};
use super::layout::{self, LANGUAGE_WORDS, after, language_line, looks_like_comment, split_rule};
use crate::check::{DERIVATION, wrong};
use crate::rules::claim::{Claim, ClaimReader, Claimed};
use crate::rules::unknowns::{Fact, are_possible};
use crate::rules::{Goal, JudgementKind, Role, Semantics, split_error};
use crate::source::{Code, Diagnostic, Source, Span};
use crate::syntax::typography::plain_word;
use crate::syntax::{Mode, Term, Words, ascii};

/// The version of the derivation format, which a file may state as `paso 1`.
const VERSION: &str = "1";
const ASSUME_WORDS: [&str; 6] =
    ["assume", "assuming", "suppose", "supongamos", "suponiendo", "suponer"];
const STEP_ARROWS: [&str; 8] = ["⇝", "→", "↝", "⟶", "-->", "->", "~~>", "~>"];
/// What makes any number of steps of the arrow before it.
const STARS: [&str; 6] = ["*", "^*", "^{*}", "∗", "^∗", "⋆"];
const RUN_ARROWS: [&str; 2] = ["↠", "->>"];
const ALPHAS: [&str; 6] = ["α", "_α", "_{α}", "ₐ", "_alpha", "alpha "];
/// How many arrows of one line are tried as the joints of a chain.
const MAX_JOINTS: usize = 200;

pub struct WrittenLine {
    pub judgement: Span,
    /// What follows `by`.
    pub rule: Option<Span>,
    pub said: Said,
    pub parent: Option<usize>,
    /// The line at the root of its tree.
    pub root: usize,
    pub premises: Vec<usize>,
    /// It is a link of a chain, and needs no premises.
    pub is_plain_step: bool,
    /// It starts with an arrow, and goes on from the line before.
    pub continues: bool,
    /// It starts with `=`, and is no step: it writes the same configuration in another way.
    pub is_equation: bool,
    /// A hole in it is the writer's, and not left by an error elsewhere.
    pub has_own_hole: bool,
    /// What the `assume` lines above its tree say.
    pub assumed: Rc<[Fact]>,
}

pub enum Said {
    Claim(Claim),
    /// A lone `?`.
    Hole,
    Unreadable,
}

impl WrittenLine {
    pub fn claim(&self) -> Option<&Claim> {
        if let Said::Claim(claim) = &self.said { Some(claim) } else { None }
    }

    pub fn span(&self) -> Span {
        self.judgement.to(self.rule.unwrap_or(Span::NONE))
    }
}

/// The name and the text of `let t1 = …`. The `let` may be left out.
fn abbreviation(source: &Source, line: Span) -> Option<(Span, Span)> {
    let line = after(source, line, &["let", "where", "sea", "donde"]).unwrap_or(line);
    let (name, text) = source.slice(line).split_once(['=', '≡', '≝'])?;
    let name = name.trim_end();
    let is_name = name.starts_with(char::is_alphabetic)
        && plain_word(name).chars().all(|c| c.is_alphanumeric() || "_'".contains(c));
    let spans = (
        Span { end: line.start + name.len() as u32, ..line },
        source.trim(Span { start: line.end - text.len() as u32, ..line }),
    );
    (is_name && !text.starts_with(['=', '>'])).then_some(spans)
}

/// In `Γ = x:Nat ⊢ x : Nat`: the name, the context, and the judgement without the name.
fn named_context(semantics: &Semantics, source: &Source, line: Span) -> Option<(Span, Span, Span)> {
    // Where a context's items are written `x = v`, that is the first of them.
    let mut in_items = semantics.signature().contexts.iter().flat_map(|context| &context.item);
    if !source.slice(line).starts_with(char::is_uppercase) || in_items.any(|it| it.text == "=") {
        return None;
    }
    let (name, judgement) =
        abbreviation(source, line).filter(|(name, _)| name.start == line.start)?;
    let text = source.slice(judgement);
    let end = judgement.start + text.find('⊢').or_else(|| text.find("|-"))? as u32;
    Some((name, source.trim(Span { end, ..judgement }), judgement))
}

/// What follows the `=` or `=α` that a text starts with.
fn after_equals(text: &str) -> Option<&str> {
    let rest = text.strip_prefix(['=', '≡']).filter(|rest| !rest.starts_with(['=', '>']))?;
    Some(ALPHAS.iter().find_map(|alpha| rest.strip_prefix(alpha)).unwrap_or(rest))
}

/// The condition of a line such as `assume σ k > 0`, unless the language has that word.
fn assumption(semantics: &Semantics, source: &Source, line: Span) -> Option<Span> {
    let word = source.slice(line).split_whitespace().next()?;
    let condition = after(source, line, &ASSUME_WORDS)?;
    let grammar = semantics.grammar();
    let is_judgement = || {
        grammar
            .try_part(source, line, Mode::Judgement, semantics.signature().claim_sort, &())
            .is_some()
    };
    let is_test = source.slice(condition).contains(['=', '<', '>', '≠', '≤', '≥'])
        && !source.slice(condition).starts_with('=');
    (is_test
        && !grammar.keywords().any(|keyword| keyword == word)
        && !source.slice(line).contains(" by ")
        && !is_judgement())
    .then_some(condition)
}

/// The lines of a file, and the errors of those that can't be read.
pub fn read(
    reader: &mut ClaimReader,
    source: &Source,
) -> Result<(Vec<WrittenLine>, Vec<Diagnostic>), Diagnostic> {
    let semantics = reader.semantics;
    let mut rows: Vec<(usize, Span, Option<Span>)> = Vec::new();
    let mut named: Vec<GivenName> = Vec::new();
    // The indentation and the start of the tree that is being read.
    let mut root: Option<(usize, u32)> = None;
    let lexical = semantics.grammar().lexical_in_judgements();
    let language = language_line(source).map(|(_, name)| name.start);
    for (number, line) in layout::uncommented(source, &lexical).enumerate() {
        let names_language = after(source, line, &LANGUAGE_WORDS)
            .is_some_and(|name| number < 2 || Some(name.start) == language);
        if let Some(version) = after(source, line, &["paso"])
            .filter(|&rest| number == 0 && source.slice(rest).parse::<u32>().is_ok())
        {
            if source.slice(version) != VERSION {
                let message =
                    msg!("check-other-version", found = source.slice(version), version = VERSION);
                return Err(Diagnostic::error(Code::USAGE, message).at(version).within(source));
            }
        } else if assumption(semantics, source, line).is_some() {
            rows.push((0, line, None));
        } else if !names_language {
            let (judgement, rule) = split_rule(semantics, &lexical, source, line);
            // Some languages have judgements that start like an abbreviation.
            let is_judgement = || {
                semantics
                    .grammar()
                    .try_part(
                        source,
                        judgement,
                        Mode::Judgement,
                        semantics.signature().judgement_sort,
                        &(),
                    )
                    .is_some()
            };
            let indentation = layout::indentation(source, line);
            let is_premise = rows.first().is_some_and(|row| row.0 < indentation);
            let tree =
                root.filter(|&(outer, _)| outer < indentation).unwrap_or((indentation, line.start));
            let is_claim = |span: Span| {
                let sort = semantics.signature().claim_sort;
                semantics.grammar().try_part(source, span, Mode::Judgement, sort, &()).is_some()
            };
            if let Some((name, text, rest)) = named_context(semantics, source, judgement)
                .filter(|&(_, _, rest)| is_claim(rest) || !is_claim(judgement))
            {
                let mut in_tree = named.iter().rev().take_while(|it| it.name.start >= tree.1);
                let is_again = in_tree.any(|it| source.slice(it.name) == source.slice(name));
                named.push(GivenName {
                    name,
                    text,
                    from: if is_again { line.start } else { tree.1 },
                });
                rows.push((indentation, rest, rule));
                root = Some(tree);
                continue;
            }
            match abbreviation(source, line).filter(|_| {
                !(is_premise && is_implication(semantics, source.slice(line)))
                    && (rule.is_none() || after(source, line, &["let"]).is_some())
                    && !is_judgement()
            }) {
                Some((name, text)) => {
                    let looks_back = after(source, line, &["where", "donde"]).is_some()
                        || (tree.1 < line.start && after(source, line, &["let", "sea"]).is_none());
                    let from = match looks_back {
                        true => root.map(|(_, start)| start),
                        false => rows.last().map(|(_, judgement, _)| judgement.end),
                    };
                    named.push(GivenName { name, text, from: from.unwrap_or(0) });
                }
                None => {
                    rows.push((indentation, judgement, rule));
                    root = Some(tree);
                }
            }
        }
    }
    let (words, errors) = Abbreviations::new(semantics, source, &named);
    let mut outline = OutlineReader {
        reader,
        source,
        words: &words,
        lines: Vec::new(),
        errors,
        open: Vec::new(),
        reached: None,
        assumed: Rc::default(),
        assumed_at: 0,
        arrows: step_arrows(semantics),
    };
    let mut remaining = rows.iter().peekable();
    while let Some(&(indentation, mut judgement, mut rule)) = remaining.next() {
        outline.reader.budget.check()?;
        let mut last = judgement;
        while let Some(&(_, next, name)) =
            remaining.next_if(|next| rule.is_none() && outline.runs_on(last, next.1))
        {
            (last, judgement, rule) = (next, judgement.to(next), name);
        }
        outline.row(indentation, judgement, rule);
    }
    let OutlineReader { mut lines, mut errors, .. } = outline;
    // A line that is too deep to read is neither right nor wrong.
    if let Some(limit) = errors.iter().find(|error| error.code == Code::LIMIT) {
        return Err(limit.clone().within(source));
    }

    let judgements: Vec<Span> = rows.iter().map(|&(_, judgement, _)| judgement).collect();
    errors.extend(layout::warnings(source, &judgements));
    if lines.is_empty() {
        errors.push(
            wrong(Span::NONE, msg!("check-empty", name = source.name()))
                .hint(msg!("check-empty-hint")),
        );
    }
    let is_step = |line: &WrittenLine| {
        line.claim()
            .is_none_or(|claim| Some(claim.goal.judgement) == semantics.judgement(Role::Step))
    };
    let is_run = |line: &WrittenLine| {
        line.claim()
            .is_some_and(|claim| Some(claim.goal.judgement) == semantics.judgement(Role::Run))
    };
    let is_chain = lines.iter().all(|line| line.parent.is_none() && is_step(line))
        && (lines.len() > 1 || lines.iter().all(|line| line.rule.is_none()));
    let broken = words.any_broken();
    let starts_chain =
        lines.iter().skip(1).map(|next| next.continues).chain([false]).collect::<Vec<_>>();
    for (line, starts_chain) in lines.iter_mut().zip(starts_chain) {
        line.is_plain_step = line.premises.is_empty()
            && (is_chain
                || (line.parent.is_none() && line.rule.is_none() && is_run(line))
                || line.continues
                || (starts_chain && line.parent.is_none() && is_step(line)));
        line.has_own_hole &= !broken;
    }
    Ok((lines, errors))
}

struct OutlineReader<'a, 'r> {
    reader: &'a mut ClaimReader<'r>,
    source: &'a Source,
    words: &'a dyn Words,
    lines: Vec<WrittenLine>,
    errors: Vec<Diagnostic>,
    /// The lines that can still get premises, each with its indentation.
    open: Vec<(usize, usize)>,
    /// The configuration that a line starting with an arrow would go on from.
    reached: Option<Vec<Term>>,
    /// The last run of `assume` lines, and how many lines came before it.
    assumed: Rc<[Fact]>,
    assumed_at: usize,
    arrows: Vec<String>,
}

/// The ways to write a step's arrow: the language's own, and the usual ones. A longer one comes before its start.
fn step_arrows(semantics: &Semantics) -> Vec<String> {
    let step = semantics.judgement(Role::Step).map(|step| &semantics.signature().judgements[step]);
    let own: String =
        step.iter().flat_map(|step| &step.arrow).map(|symbol| &*symbol.text).collect();
    let doubles = ["⇒", "⟹", "=>", "==>"];
    let alike = doubles.iter().filter(|_| doubles.contains(&&*own));
    let mut arrows: Vec<String> =
        STEP_ARROWS.iter().chain(alike).map(|it| it.to_string()).collect();
    arrows.extend([ascii(&own), own].into_iter().filter(|it| !it.is_empty()));
    arrows.sort_by_key(|arrow| std::cmp::Reverse(arrow.len()));
    arrows
}

impl OutlineReader<'_, '_> {
    fn row(&mut self, indentation: usize, judgement: Span, rule: Option<Span>) {
        if self.source.slice(judgement) == "?" {
            return self.push(indentation, judgement, rule, Said::Hole);
        }
        if let Some(condition) =
            assumption(self.reader.semantics, self.source, judgement).filter(|_| rule.is_none())
        {
            return self.assume(condition);
        }
        if self.arrow_at(judgement).is_some() {
            return self.links(indentation, judgement, rule);
        }
        let is_premise = self.open.first().is_some_and(|&(outer, _)| outer < indentation);
        let is_decorated = self.source.slice(judgement).contains('\n')
            || self.arrows_in(judgement).any(|(label, _)| label.is_some());
        if is_decorated
            && !is_premise
            && let Some((start, rest)) = self.configuration_before_arrow(judgement)
        {
            (self.reached, self.open) = (Some(start), Vec::new());
            return self.links(indentation, rest, rule);
        }
        let error = match self.reader.claim(
            self.source,
            judgement,
            self.words,
            self.source.slice(rule.unwrap_or(Span::NONE)),
        ) {
            Ok(claim) => return self.push(indentation, judgement, rule, Said::Claim(claim)),
            Err(error) => error,
        };
        if let Some((start, rest)) = self.configuration(judgement).filter(|_| !is_premise) {
            (self.reached, self.open) = (Some(start), Vec::new());
            return self.links(indentation, rest, rule);
        }
        let holds = self.reader.condition(self.source, judgement, self.words, &self.assumed);
        match holds.filter(|_| is_premise) {
            Some(true) => return,
            Some(false) => {
                self.errors.push(wrong(judgement, msg!("check-false-condition")));
                return self.push(indentation, judgement, rule, Said::Unreadable);
            }
            None => {}
        }
        if is_premise
            && rule.is_none()
            && is_side_condition(self.reader.semantics, self.source.slice(judgement))
        {
            return self
                .errors
                .push(Diagnostic::warning(DERIVATION, msg!("check-side-condition")).at(judgement));
        }
        let is_comment = looks_like_comment(self.source.slice(judgement));
        self.errors.push(if is_comment { error.hint(msg!("outline-comment-hint")) } else { error });
        self.push(indentation, judgement, rule, Said::Unreadable);
    }

    /// Adds to what the next trees assume. The first such line after a tree starts a new case.
    fn assume(&mut self, condition: Span) {
        let kept = if self.assumed_at == self.lines.len() { &self.assumed[..] } else { &[] };
        let mut facts = kept.to_vec();
        match self.reader.fact(self.source, condition, self.words) {
            Ok(fact) if are_possible(facts.iter().chain([&fact])) => facts.push(fact),
            Ok(_) => self.errors.push(wrong(condition, msg!("check-impossible"))),
            Err(error) => self.errors.push(error),
        }
        (self.assumed, self.assumed_at) = (facts.into(), self.lines.len());
        self.open.clear();
    }

    fn push(&mut self, indentation: usize, judgement: Span, rule: Option<Span>, said: Said) {
        while self.open.pop_if(|(outer, _)| *outer >= indentation).is_some() {}
        let at = self.lines.len();
        let parent = self.open.last().map(|&(_, parent)| parent);
        match (parent, &said) {
            (Some(parent), _) => self.lines[parent].premises.push(at),
            (None, Said::Claim(Claim { goal, ending: Claimed::Outputs(outputs) }))
                if self.is_run(goal) =>
            {
                self.reached = Some(outputs.clone())
            }
            (None, _) => self.reached = None,
        }
        self.open.push((indentation, at));
        let root = self.open[0].1;
        let premises = Vec::new();
        self.lines.push(WrittenLine {
            judgement,
            rule,
            said,
            parent,
            root,
            premises,
            is_plain_step: false,
            continues: false,
            is_equation: false,
            has_own_hole: true,
            assumed: self.assumed.clone(),
        });
    }

    fn is_run(&self, goal: &Goal) -> bool {
        [Role::Step, Role::Run]
            .into_iter()
            .any(|role| self.reader.semantics.judgement(role) == Some(goal.judgement))
    }

    /// If a text starts with a step's arrow or with `=`: the judgement that the arrow means, and the text after it.
    fn arrow_at(&self, span: Span) -> Option<(usize, Span)> {
        self.labelled_arrow_at(span).map(|(judgement, _, rest)| (judgement, rest))
    }

    /// The label of each arrow in a text, and what follows that.
    fn arrows_in(&self, span: Span) -> impl Iterator<Item = (Option<Span>, Span)> {
        let places = self.source.slice(span).char_indices().filter(|(_, c)| *c != '=');
        let tails = places.map(move |(at, _)| Span { start: span.start + at as u32, ..span });
        tails.filter_map(|tail| self.labelled_arrow_at(tail)).map(|(_, label, rest)| (label, rest))
    }

    /// Whether a line ends in an arrow whose configuration starts the next line.
    fn runs_on(&self, line: Span, next: Span) -> bool {
        let gap = Span { start: line.end, end: next.start };
        let is_level =
            || layout::indentation(self.source, next) <= layout::indentation(self.source, line);
        self.arrows_in(line).any(|(_, rest)| self.source.slice(rest).is_empty())
            && self.source.slice(gap).trim().is_empty()
            && self.starts(next).next().is_some_and(|(_, rest)| {
                self.arrow_at(rest).is_none_or(|(_, after)| after.start == after.end) || is_level()
            })
    }

    /// The rules' names that a text after an arrow starts with, as `β`, `_β` or `_{E-If, β}`, and the rest.
    fn label<'t>(&self, text: &'t str) -> Option<(&'t str, &'t str)> {
        let marked = text.strip_prefix(['_', '^']);
        if let Some(inside) = marked.and_then(|it| it.strip_prefix('{')) {
            return inside.split_once('}');
        }
        let rest = marked.unwrap_or(text);
        let (word, rest) = rest.split_at(rest.find(char::is_whitespace).unwrap_or(rest.len()));
        let is_name = || {
            let mut rules = self.reader.semantics.rules().iter();
            // A name such as `succ` may as well start a term.
            word.starts_with(|c: char| c.is_alphabetic() && !c.is_ascii())
                && rules.any(|rule| {
                    rule.written.nicknames.iter().any(|it| !it.is_ascii())
                        && rule.written.is_called(word)
                })
        };
        (word.starts_with(char::is_alphabetic) && (marked.is_some() || is_name()))
            .then_some((word, rest))
    }

    /// Like [`OutlineReader::arrow_at`], with the arrow's label between the two.
    fn labelled_arrow_at(&self, span: Span) -> Option<(usize, Option<Span>, Span)> {
        let text = self.source.slice(span);
        let step = self.arrows.iter().find_map(|arrow| Some((arrow, text.strip_prefix(arrow)?)));
        let run = RUN_ARROWS.iter().find_map(|arrow| text.strip_prefix(arrow));
        let (role, rest) = match (step, run) {
            (Some((_, rest)), Some(shorter)) if shorter.len() < rest.len() => (Role::Run, shorter),
            (Some((arrow, rest)), _) => {
                let mut stars = STARS.into_iter().chain([arrow.as_str()]);
                let starred = stars.find_map(|star| rest.strip_prefix(star));
                starred.map_or((Role::Step, rest), |rest| (Role::Run, rest))
            }
            (None, run) => (Role::Run, run.or_else(|| after_equals(text))?),
        };
        let labelled = self.label(rest).filter(|_| step.is_some() || run.is_some());
        let label = labelled.map(|(name, _)| {
            let start = span.end as usize - rest.len() + rest.find(name).unwrap_or(0);
            Span::new(start, start + name.len())
        });
        let rest = labelled.map_or(rest, |(_, rest)| rest);
        Some((
            self.reader.semantics.judgement(role)?,
            label,
            self.source.trim(Span { start: span.end - rest.len() as u32, ..span }),
        ))
    }

    /// The configuration that a text starts with, which ends at an arrow or with the text, and the rest.
    fn configuration(&mut self, span: Span) -> Option<(Vec<Term>, Span)> {
        let semantics = self.reader.semantics;
        let shape = &semantics.signature().judgements[semantics.judgement(Role::Step)?];
        // An arrow may also be part of a type, so a joint is one after which there is a configuration too.
        let goes_on = |rest: Span| {
            let next = self.arrow_at(rest).map(|(_, next)| next);
            next.is_none_or(|next| self.starts(next).next().is_some())
        };
        let good = self.starts(span).find(|(_, rest)| goes_on(*rest));
        let (written, rest) = good.or_else(|| self.starts(span).next())?;
        Some((self.reader.side(&written, shape.inputs.len()).ok()?, rest))
    }

    /// Like [`OutlineReader::configuration`], if an arrow follows it.
    fn configuration_before_arrow(&mut self, span: Span) -> Option<(Vec<Term>, Span)> {
        self.configuration(span).filter(|(_, rest)| rest.start < rest.end)
    }

    /// Each configuration that a text starts with, and the rest: the whole text first, and then the shortest.
    fn starts(&self, span: Span) -> impl Iterator<Item = (Term, Span)> {
        let semantics = self.reader.semantics;
        let text = self.source.slice(span);
        let step =
            semantics.judgement(Role::Step).map(|step| &semantics.signature().judgements[step]);
        let is_joint = move |at: &usize| {
            let mut arrows = self.arrows.iter().map(String::as_str).chain(RUN_ARROWS);
            arrows.any(|arrow| text[*at..].starts_with(arrow))
        };
        let places = || text.char_indices().map(|(at, _)| at);
        // A language may have `=` as an operator, so that is the last thing to try.
        let equations = places().filter(move |&at| after_equals(&text[at..]).is_some());
        let joints = places().filter(is_joint).chain(equations).take(MAX_JOINTS);
        [text.len()].into_iter().chain(joints).filter_map(move |at| {
            let end = span.start + at as u32;
            let part = Span { end, ..span };
            let written = semantics.grammar().try_part(
                self.source,
                part,
                Mode::Judgement,
                step?.input_side,
                self.words,
            )?;
            Some((written, Span { start: end, ..span }))
        })
    }

    /// Adds the steps of a text such as `⇝ ⟨…⟩ ⇝ ⟨…⟩`. The rule's name goes with the last.
    fn links(&mut self, indentation: usize, mut span: Span, rule: Option<Span>) {
        let first = self.lines.len();
        while let Some((judgement, label, after_arrow)) = self.labelled_arrow_at(span) {
            let shape = &self.reader.semantics.signature().judgements[judgement];
            let from = self.reached.take();
            let end = Span { start: span.end, ..span };
            let is_known = from.is_some();
            let (ending, rest) =
                match split_error(self.reader.semantics.grammar(), self.source, span)
                    .filter(|error| error.question.end <= after_arrow.start)
                {
                    Some(error) => (Some(Claimed::Error(error.code)), end),
                    None => self
                        .configuration(after_arrow)
                        .map_or((None, end), |(to, rest)| (Some(Claimed::Outputs(to)), rest)),
                };
            if ending.is_none() {
                let read = self.reader.semantics.grammar().parse_part(
                    self.source,
                    after_arrow,
                    Mode::Judgement,
                    shape.input_side,
                    self.words,
                );
                self.errors.extend(
                    read.and_then(|side| self.reader.side(&side, shape.inputs.len())).err(),
                );
            } else if !is_known
                && self.lines.last().is_none_or(|last| self.lines[last.root].claim().is_some())
            {
                self.errors.push(wrong(span, msg!("check-no-start")));
            }
            let inputs = from.unwrap_or_else(|| vec![Term::meta("?"); shape.inputs.len()]);
            let said = ending.map_or(Said::Unreadable, |ending| {
                Said::Claim(Claim { goal: Goal { judgement, inputs }, ending })
            });
            self.open.clear();
            let is_split =
                self.source.slice(Span { end: after_arrow.start, ..span }).contains('\n');
            let start = if is_split && label.is_none() { after_arrow.start } else { span.start };
            self.push(indentation, self.source.trim(Span { start, end: rest.start }), label, said);
            if let Some(line) = self.lines.last_mut() {
                (line.continues, line.has_own_hole) = (true, is_known);
                line.is_equation = after_equals(self.source.slice(span)).is_some();
            }
            span = rest;
        }
        if let Some(last) = self.lines[first..].iter_mut().rfind(|line| !line.is_equation) {
            last.rule = rule.or(last.rule);
        }
    }
}

/// Whether a line that is no judgement looks like `n ≠ 0`, `x:Nat ∈ Γ` or `⊨ A ⇒ B`.
fn is_side_condition(semantics: &Semantics, text: &str) -> bool {
    if text.starts_with('⊨') || text.starts_with("|=") {
        return true;
    }
    // Where no judgement has an arrow, `⇒` can only be an implication.
    let has_arrow = text.contains(['⇓', '⇝', '⊢', '⟨'])
        || ["~>", "|-"].iter().any(|arrow| text.contains(arrow))
        || (has_arrows(semantics) && (text.contains('⇒') || text.contains("=>")));
    !has_arrow
        && (text.contains(['∈', '∉', '≠', '=', '≤', '≥', '<', '>'])
            || text.contains(" in ")
            || text.contains(" notin "))
}

/// Whether a line such as `x = 1 ⇒ x > 0` is a side condition, though it starts like an abbreviation.
fn is_implication(semantics: &Semantics, text: &str) -> bool {
    let conclusion = ["⇒", "=>", "→", "->"].iter().find_map(|arrow| text.rsplit_once(arrow));
    text.starts_with(char::is_lowercase)
        && !text.starts_with("let ")
        && is_side_condition(semantics, text)
        && conclusion.is_some_and(|(_, conclusion)| is_side_condition(semantics, conclusion))
        && !has_arrows(semantics)
}

fn has_arrows(semantics: &Semantics) -> bool {
    let mut judgements = semantics.signature().judgements.iter();
    judgements.any(|it| it.kind == JudgementKind::Declared && it.has_arrow)
}
