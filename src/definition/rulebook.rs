//! The rules half of a definition, read with its own grammar and laid over what it inherits.

use std::cell::RefCell;

use super::blocks::{Block, Cursor, blank_comments, mistake};
use super::metavariables::{Instance, Metavariables};
use super::{Definition, forms};
use crate::rules::{
    Book, FunctionForm, Place, RuleError, RuleKind, WrittenRule, form, split_error,
};
use crate::source::{Code, Diagnostic, Message, Source, Span};
use crate::syntax::{Map, Mode, SortId, Spellings, Term};

const MAX_RULES: usize = 2000;
/// As in `rule WHILE1 instead of WHILE`.
const INSTEAD: &str = " instead of ";

pub fn read(definition: &Definition, mut inherited: Book) -> Result<Book, Diagnostic> {
    let spellings = RefCell::new(std::mem::take(&mut inherited.spellings));
    let reader = RuleReader { definition, text: blank_comments(&definition.source), spellings };
    reader.book(inherited).map_err(|mut error| {
        error.source = Some(definition.source.clone());
        if error.code != Code::LIMIT {
            error.code = Code::DEFINITION;
        }
        error
    })
}

pub struct RuleReader<'a> {
    pub definition: &'a Definition,
    /// The definition's text without comments.
    pub text: Source,
    pub spellings: RefCell<Spellings>,
}

impl RuleReader<'_> {
    pub(super) fn parse(
        &self,
        span: Span,
        sort: SortId,
        instance: Instance,
    ) -> Result<Term, Diagnostic> {
        let Definition { grammar, signature, .. } = self.definition;
        let words = Metavariables::new(grammar, signature, &self.text, instance);
        let term = grammar.parse_part(&self.text, span, Mode::Rule, sort, &words)?;
        for (part, spelling) in words.spellings.take() {
            self.spellings.borrow_mut().note(&part, spelling);
        }
        Ok(term)
    }

    fn place(&self, span: Span) -> Place {
        Place { source: self.definition.source.clone(), span }
    }

    fn book(&self, mut book: Book) -> Result<Book, Diagnostic> {
        let mut own = Vec::new();
        let mut variants = Vec::new();
        let mut finals = Vec::new();
        let signature = &self.definition.signature;
        for block in &self.definition.blocks {
            let mut cursor = Cursor::new(&self.text, block.head);
            match self.text.slice(block.keyword) {
                "rule"
                    if let Some((_, usual)) = self.text.slice(block.head).split_once(INSTEAD) =>
                {
                    let mut rules = Vec::new();
                    self.rules(block, RuleKind::Inference, &mut rules)?;
                    variants.extend(rules.into_iter().map(|rule| (usual.trim().to_string(), rule)));
                }
                "rule" => self.rules(block, RuleKind::Inference, &mut own)?,
                "sugar" => self.rules(block, RuleKind::Sugar, &mut own)?,
                "function" => self.clauses(block, &mut own)?,
                "values" | "contexts" => self.values(block, &mut book)?,
                "initial" => book.initial = Some((self.initial(block)?, self.place(block.head))),
                "remove" => remove(cursor, &mut book)?,
                "final" => {
                    let step = signature.named("step").ok_or_else(|| {
                        mistake(block.keyword, msg!("definition-final-without-step"))
                    })?;
                    let pattern = self.parse(
                        block.head,
                        signature.judgements[step].input_side,
                        Instance::default(),
                    )?;
                    finals.push((pattern, self.place(block.head)));
                }
                "booleans" => {
                    cursor.word();
                    let mut next = || {
                        let word = cursor.need(Message::code("booleans b true false"))?;
                        self.parse(
                            word,
                            signature.booleans.unwrap_or(signature.program),
                            Instance::default(),
                        )
                    };
                    book.booleans = Some([next()?.unplaced(), next()?.unplaced()]);
                }
                "library" => {
                    let name = Term::name(self.text.slice(block.head));
                    book.library = book
                        .library
                        .with(&name, &self.definition.library_entry(&self.text, block)?);
                }
                _ => {}
            }
        }
        if !finals.is_empty() {
            book.finals = finals;
        }
        book.rules.retain(|rule| rule.terms().all(|term| signature.declares(term)));
        book.variants.retain(|(usual, variant)| {
            variant.terms().all(|term| signature.declares(term))
                && !own.iter().any(|new| new.is_named(usual) || new.is_named(&variant.name))
        });
        overlay(&mut book.rules, own);
        self.drop_rules_of_removed_syntax(&mut book.rules);
        add_variants(&mut book, variants)?;
        self.add_nicknames(&mut book)?;

        let arity = self.started().map(|judgement| signature.judgements[judgement].inputs.len());
        book.initial.take_if(|(inputs, _)| Some(inputs.args().len()) != arity);
        book.spellings = self.spellings.take();
        Ok(book)
    }

    /// Gives the rules the names of the `alias` lines, which outlast a rule that is replaced.
    fn add_nicknames(&self, book: &mut Book) -> Result<(), Diagnostic> {
        for block in self.definition.blocks_of("alias") {
            let mut cursor = Cursor::new(&self.text, block.head);
            let word = cursor.need(msg!("definition-a-rule-name"))?;
            let name = self.text.slice(word);
            if !book.rules.iter().any(|rule| rule.name == name) {
                return Err(no_such_rule(word, name, book));
            }
            cursor.need_keyword("as")?;
            { cursor }.need(msg!("definition-a-rule-name"))?;
            let others = cursor.text().split_whitespace().map(String::from);
            book.nicknames.entry(name.to_string()).or_default().extend(others);
        }
        for rule in &mut book.rules {
            rule.nicknames = book.nicknames.get(&rule.name).cloned().unwrap_or_default();
        }
        Ok(())
    }

    /// The judgement that runs a program.
    fn started(&self) -> Option<usize> {
        let signature = &self.definition.signature;
        signature.named("step").or(signature.named("eval"))
    }

    /// `initial ⟨e, ∅, halt⟩`
    fn initial(&self, block: &Block) -> Result<Term, Diagnostic> {
        let no_run = || mistake(block.keyword, msg!("definition-initial-without-run"));
        let judgement = &self.definition.signature.judgements[self.started().ok_or_else(no_run)?];
        let inputs = self.parse(block.head, judgement.input_side, Instance::default())?;

        let open: Vec<_> = inputs.walk().filter_map(Term::as_meta).collect();
        if open.is_empty() || open.iter().any(|name| *name != open[0]) {
            return Err(mistake(block.head, msg!("definition-initial-program")));
        }
        Ok(inputs)
    }

    fn values(&self, block: &Block, book: &mut Book) -> Result<(), Diagnostic> {
        let first = self.text.slice(block.head).split_whitespace().next().unwrap_or("");
        if let Some((sort, Some(subset))) = self.definition.grammar.metavariable(first) {
            let has_hole = self.definition.grammar.subsets[subset].has_hole;
            for &line in &block.body {
                // The language may have a `[]` of its own.
                let form = match self.text.slice(line) {
                    "[]" | "[ ]" if has_hole => Term::node(form::HOLE, []).at(line),
                    _ => self.parse(line, sort, Instance::default())?,
                };
                if has_hole && self.holes_in(&form) != 1 {
                    return Err(mistake(line, msg!("definition-one-hole", name = first)));
                }
                book.values.push((subset, form, self.place(line)));
            }
        }
        Ok(())
    }

    /// How many holes and evaluation contexts a form has in it.
    fn holes_in(&self, form: &Term) -> usize {
        let grammar = &self.definition.grammar;
        let subset = |term: &Term| grammar.metavariable(term.as_meta()?)?.1;
        let is_hole = |term: &&Term| {
            term.constructor() == form::HOLE
                || subset(term).is_some_and(|own| grammar.subsets[own].has_hole)
        };
        form.walk().filter(is_hole).count()
    }

    /// Drops the rules about a removed construct, unless a rule about something else still builds it.
    fn drop_rules_of_removed_syntax(&self, rules: &mut Vec<WrittenRule>) {
        for removed in &self.definition.removed {
            let is_it = |term: &Term| term.constructor() == removed.as_str();
            let is_about = |rule: &WrittenRule| {
                let side =
                    rule.conclusion.args().first().filter(|_| rule.kind == RuleKind::Inference);
                side.is_some_and(|side| side.args().iter().any(is_it))
            };
            let builds = |rule: &WrittenRule| {
                rule.conclusion.args().iter().skip(1).flat_map(Term::walk).any(is_it)
            };
            if !rules.iter().any(|rule| !is_about(rule) && builds(rule)) {
                rules.retain(|rule| !is_about(rule));
            }
        }
    }

    /// A `rule` or `sugar` block, which is several rules if it has `for` lines.
    fn rules(
        &self,
        block: &Block,
        kind: RuleKind,
        rules: &mut Vec<WrittenRule>,
    ) -> Result<(), Diagnostic> {
        Cursor::new(&self.text, block.head).need(msg!("definition-a-rule-name"))?;
        let mut instances = Vec::new();
        let mut lines = &block.body[..];
        while let Some(more) = lines.first().and_then(|&line| self.instances(line).transpose()) {
            instances.extend(more?);
            lines = &lines[1..];
        }
        if instances.is_empty() {
            instances.push(Instance::default());
        }
        if rules.len() + instances.len() > MAX_RULES {
            return Err(mistake(
                block.first_line(),
                msg!("definition-too-many-rules", most = MAX_RULES),
            ));
        }
        for instance in instances {
            rules.push(self.rule(block, kind, lines, instance)?);
        }
        Ok(())
    }

    /// The instances of a line `for ⊙ in PLUS +, MINUS -`, if it is one.
    fn instances(&self, line: Span) -> Result<Option<Vec<Instance<'_>>>, Diagnostic> {
        let mut cursor = Cursor::new(&self.text, line);
        let mut word = || cursor.word().map_or("", |word| self.text.slice(word));
        let ("for", mark, "in") = (word(), word(), word()) else { return Ok(None) };
        let Ok(placeholder) = mark.parse::<char>() else { return Ok(None) };
        if placeholder.is_alphanumeric() {
            return Ok(None);
        }
        let instance = |text| match str::split_whitespace(text).collect::<Vec<_>>()[..] {
            [label, token] => Ok(Instance { placeholder: Some(placeholder), label, token }),
            _ => Err(mistake(
                line,
                msg!("definition-expected", what = Message::code("for ⊙ in PLUS +, MINUS -")),
            )),
        };
        cursor.text().split(", ").map(instance).collect::<Result<_, _>>().map(Some)
    }

    fn rule(
        &self,
        block: &Block,
        kind: RuleKind,
        lines: &[Span],
        instance: Instance,
    ) -> Result<WrittenRule, Diagnostic> {
        let words_start =
            lines.iter().position(|&line| self.words_line(line).is_some()).unwrap_or(lines.len());
        let (lines, words) = lines.split_at(words_start);
        let bar = self.bar(lines);
        let (above, below) =
            bar.map_or((&[][..], lines), |(bar, _)| (&lines[..bar], &lines[bar + 1..]));
        let no_conclusion = || mistake(block.first_line(), msg!("definition-no-conclusion"));
        let span = below.iter().copied().reduce(Span::to).ok_or_else(no_conclusion)?;

        let mut premises = Vec::new();
        for &line in above {
            premises.extend(self.premises(line, instance)?);
        }
        let is_name = |beside: Span| {
            self.text.slice(beside).trim_matches(['(', ')', '[', ']'])
                == self.text.slice(block.head)
        };
        if let Some((_, Some(beside))) = bar
            && !is_name(beside)
        {
            premises.extend(self.provisos(beside, instance)?);
        }
        let lacks_bar = bar.is_none() && below.len() > 1;
        let ((conclusion, mut failure), provisos) = self
            .with_provisos(span, instance, |head| self.conclusion(head, kind, instance))
            .map_err(
                |error| if lacks_bar { error.hint(msg!("definition-bar-hint")) } else { error },
            )?;
        premises.extend(provisos);

        words.iter().try_for_each(|&line| self.add_words(line, failure.as_mut(), instance))?;
        let head = self.text.slice(block.head);
        let mut names = head
            .split_once(INSTEAD)
            .map_or(head, |(names, _)| names)
            .split(" or ")
            .map(|name| instance.fill(name.trim(), instance.label));
        let name = names.next().unwrap_or_default();
        let aliases = names.collect();
        Ok(WrittenRule {
            name,
            aliases,
            nicknames: Vec::new(),
            kind,
            joint: None,
            premises,
            conclusion,
            failure,
            place: self.place(block.first_line()),
        })
    }

    /// Which line is the bar, and what is written beside it.
    fn bar(&self, lines: &[Span]) -> Option<(usize, Option<Span>)> {
        let plain = lines.iter().position(|&line| is_bar(self.text.slice(line)));
        plain.map(|at| (at, None)).or_else(|| {
            lines.iter().enumerate().find_map(|(at, &line)| {
                let mut cursor = Cursor::new(&self.text, line);
                let first = self.text.slice(cursor.word()?);
                (is_bar(first) && first.chars().count() >= 3).then_some((at, Some(cursor.rest)))
            })
        })
    }

    fn conclusion(
        &self,
        span: Span,
        kind: RuleKind,
        instance: Instance,
    ) -> Result<(Term, Option<RuleError>), Diagnostic> {
        let Definition { grammar, signature, .. } = self.definition;
        if kind == RuleKind::Sugar {
            return Ok((self.parse(span, signature.sugar_sort, instance)?, None));
        }
        let Some(error) = split_error(grammar, &self.text, span) else {
            return Ok((self.parse(span, signature.judgement_sort, instance)?, None));
        };

        let question = self.parse(error.question, signature.question_sort, instance)?;
        let code = error.code.ok_or_else(|| mistake(span, msg!("definition-no-code")))?;
        let at = error.at.map(|at| Term::meta(self.text.slice(at)).at(at));
        Ok((question, Some(RuleError { code, at, say: None, hints: Vec::new() })))
    }

    /// If a line is `say "…"` or `hint "…"`: whether it is a hint, and a cursor at its string.
    fn words_line(&self, line: Span) -> Option<(bool, Cursor<'_>)> {
        let mut cursor = Cursor::new(&self.text, line);
        let keyword = self.text.slice(cursor.word()?);
        (matches!(keyword, "say" | "hint") && cursor.at_string())
            .then_some((keyword == "hint", cursor))
    }

    fn add_words(
        &self,
        line: Span,
        failure: Option<&mut RuleError>,
        instance: Instance,
    ) -> Result<(), Diagnostic> {
        let misplaced = || mistake(line, msg!("definition-misplaced-words"));
        let ((is_hint, mut cursor), failure) =
            self.words_line(line).zip(failure).ok_or_else(misplaced)?;
        let message = cursor
            .message()?
            .map(|message| message.rewritten(|text| instance.fill(text, instance.token)));
        if is_hint {
            failure.hints.extend(message)
        } else {
            failure.say = message
        }
        cursor.finish()
    }

    /// `f(…) = …`, or the bare call of a predicate.
    fn clause(&self, span: Span, function: &FunctionForm) -> Result<Term, Diagnostic> {
        let clause =
            self.parse(span, self.definition.signature.premise_sort, Instance::default())?;
        let call = match (function.result, clause.parts()) {
            (Some(_), (form::EQUAL, [call, _])) => Some(call),
            (Some(_), _) => None,
            (None, _) => Some(&clause),
        };
        if call.and_then(form::called) == Some(&function.name) {
            return Ok(clause);
        }

        let is_word = function.name == function.call[0].text;
        let parts = if is_word { "(…)" } else { "" };
        let result = if function.result.is_some() { " = …" } else { "" };
        let example = Message::code(&format!("{}{parts}{result}", function.name));
        Err(mistake(span, msg!("definition-expected", what = example)))
    }

    /// The clauses of a `function` block, each with the `when` lines under it.
    fn clauses(&self, block: &Block, rules: &mut Vec<WrittenRule>) -> Result<(), Diagnostic> {
        let function =
            forms::function_form(&self.definition.grammar, Cursor::new(&self.text, block.head))?;
        let instance = Instance::default();
        let first = rules.len();
        for &line in &block.body {
            if let Some(clause) = rules[first..].last_mut().filter(|_| self.is_proviso(line)) {
                clause.premises.extend(self.provisos(line, instance)?);
                continue;
            }
            let (conclusion, premises) =
                self.with_provisos(line, instance, |head| self.clause(head, &function))?;
            let name = function.name.clone();
            let place = self.place(line);
            rules.push(WrittenRule {
                name,
                aliases: Vec::new(),
                nicknames: Vec::new(),
                kind: RuleKind::Clause,
                joint: None,
                premises,
                conclusion,
                failure: None,
                place,
            });
        }
        if rules.len() == first {
            Err(mistake(block.first_line(), msg!("definition-empty-block")))
        } else {
            Ok(())
        }
    }
}

fn is_bar(line: &str) -> bool {
    line.chars().all(|c| "-─━—–―_=".contains(c)) && (line.chars().count() >= 3 || !line.is_ascii())
}

fn no_such_rule(span: Span, name: &str, book: &Book) -> Diagnostic {
    mistake(span, msg!("check-unknown-rule", name = name))
        .suggest(name, book.rules.iter().map(|rule| rule.name.as_str()))
}

/// Adds a definition's own variants, and drops the inherited ones whose usual rule is gone.
fn add_variants(book: &mut Book, own: Vec<(String, WrittenRule)>) -> Result<(), Diagnostic> {
    let exists = |usual: &str| book.rules.iter().any(|rule| rule.name == usual);
    if let Some((usual, variant)) = own.iter().find(|(usual, _)| !exists(usual)) {
        return Err(no_such_rule(variant.place.span, usual, book));
    }
    let is_replaced = |old: &WrittenRule| own.iter().any(|(_, new)| old.is_named(&new.name));
    book.variants.retain(|(usual, old)| exists(usual) && !is_replaced(old));
    book.variants.extend(own);
    Ok(())
}

/// `remove rule NAME…` or `remove library NAME…`
fn remove(mut cursor: Cursor, book: &mut Book) -> Result<(), Diagnostic> {
    let source = cursor.source;
    let kind = cursor.word().map_or("", |word| source.slice(word));
    for word in cursor.words() {
        let name = source.slice(word).trim_end_matches(',');
        let missing = mistake(word, msg!("definition-nothing-to-remove", name = name));
        if kind == "rule" {
            let variants = book.variants.iter().map(|(_, variant)| variant);
            if !book.rules.iter().chain(variants).any(|rule| rule.is_named(name)) {
                return Err(missing.suggest(name, book.rules.iter().map(|rule| rule.name.as_str())));
            }
            book.rules.retain(|rule| !rule.is_named(name));
            book.variants.retain(|(_, variant)| !variant.is_named(name));
        } else if kind == "library" {
            let key = Term::name(name);
            book.library.get(&key).ok_or(missing)?;
            let kept = book.library.entries().into_iter().filter(|(other, _)| **other != key);
            book.library = kept.fold(Map::default(), |map, (key, entry)| map.with(key, entry));
        }
    }
    Ok(())
}

/// Lays a definition's own rules over the inherited ones.
///
/// A rule with an inherited name takes that one's place. A new rule is tried before the inherited ones,
/// unless it says `otherwise`.
fn overlay(rules: &mut Vec<WrittenRule>, own: Vec<WrittenRule>) {
    let inherited = std::mem::take(rules);
    let replaces =
        |new: &WrittenRule, old: &WrittenRule| new.kind == old.kind && old.is_named(&new.name);
    let (mut replacing, new): (Vec<_>, Vec<_>) =
        own.into_iter().partition(|new| inherited.iter().any(|old| replaces(new, old)));
    let (last, first): (Vec<_>, Vec<_>) =
        new.into_iter().partition(|rule| rule.says_otherwise() && !inherited.is_empty());
    rules.extend(first);
    let replaced: Vec<bool> =
        inherited.iter().map(|old| replacing.iter().any(|new| replaces(new, old))).collect();
    for (old, replaced) in inherited.into_iter().zip(replaced) {
        rules.extend(replacing.extract_if(.., |new| replaces(new, &old)));
        rules.extend((!replaced).then_some(old));
    }
    rules.extend(last);
}
