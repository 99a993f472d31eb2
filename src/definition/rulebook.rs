//! The rules half of a definition, read with its own grammar and laid over what it inherits.

use super::Definition;
use super::blocks::{Block, Cursor, blank_comments, mistake};
use crate::rules::{Book, Place, RuleError, RuleKind, WrittenRule, form, split_error};
use crate::source::{Code, Diagnostic, Message, Source, Span};
use crate::syntax::{Grammar, Kind, Map, Mode, SortId, Term, Words, greek};

const MAX_RULES: usize = 2000;

pub fn read(definition: &Definition, inherited: Book) -> Result<Book, Diagnostic> {
    let reader = RuleReader { definition, text: blank_comments(&definition.source) };
    reader.book(inherited).map_err(|mut error| {
        error.source = Some(definition.source.clone());
        if error.code != Code::LIMIT {
            error.code = Code::DEFINITION;
        }
        error
    })
}

struct RuleReader<'a> {
    definition: &'a Definition,
    /// The definition's text without comments.
    text: Source,
}

/// One instance of a rule schema: `for ⊙ in PLUS +` puts `PLUS` in the name and `+` everywhere else.
#[derive(Clone, Copy, Default)]
struct Instance<'a> {
    placeholder: Option<char>,
    label: &'a str,
    token: &'a str,
}

impl Instance<'_> {
    fn fill(&self, text: &str, with: &str) -> String {
        self.placeholder.map_or(text.to_string(), |placeholder| text.replace(placeholder, with))
    }
}

struct Metavariables<'a>(&'a Grammar, Instance<'a>);

impl Words for Metavariables<'_> {
    fn stands(&self, word: &str) -> bool {
        self.0.metavariable(word).is_some()
    }

    fn meaning(&self, word: &Term, sort: SortId) -> Option<Term> {
        let name = word.as_meta()?;
        let usual = Some(greek(name))
            .filter(|usual| self.0.metavariable(usual).is_some())
            .unwrap_or_else(|| name.clone());
        (self.0.metavariable(name)?.0 == sort).then(|| Term::new(Kind::Meta(usual), word.span()))
    }

    fn expansion(&self, placeholder: char) -> Option<&str> {
        (self.1.placeholder == Some(placeholder)).then_some(self.1.token)
    }
}

impl RuleReader<'_> {
    fn parse(&self, span: Span, sort: SortId, instance: Instance) -> Result<Term, Diagnostic> {
        let grammar = self.definition.grammar();
        grammar.parse_part(&self.text, span, Mode::Rule, sort, &Metavariables(grammar, instance))
    }

    fn place(&self, span: Span) -> Place {
        Place { source: self.definition.source.clone(), span }
    }

    fn book(&self, mut book: Book) -> Result<Book, Diagnostic> {
        let mut own = Vec::new();
        let mut finals = Vec::new();
        let signature = &self.definition.signature;
        for block in &self.definition.blocks {
            let mut cursor = Cursor::new(&self.text, block.head);
            match self.text.slice(block.keyword) {
                "rule" => self.rules(block, RuleKind::Inference, &mut own)?,
                "sugar" => self.rules(block, RuleKind::Sugar, &mut own)?,
                "function" => self.clauses(block, &mut own)?,
                "values" => self.values(block, &mut book)?,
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
        overlay(&mut book.rules, own);
        self.drop_rules_of_removed_syntax(&mut book.rules);
        Ok(book)
    }

    fn values(&self, block: &Block, book: &mut Book) -> Result<(), Diagnostic> {
        let first = self.text.slice(block.head).split_whitespace().next().unwrap_or("");
        if let Some((sort, Some(subset))) = self.definition.grammar.metavariable(first) {
            for &line in &block.body {
                book.values.push((
                    subset,
                    self.parse(line, sort, Instance::default())?,
                    self.place(line),
                ));
            }
        }
        Ok(())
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
        let signature = &self.definition.signature;
        let words_start =
            lines.iter().position(|&line| self.words_line(line).is_some()).unwrap_or(lines.len());
        let (lines, words) = lines.split_at(words_start);
        let bar = lines.iter().position(|&line| is_bar(self.text.slice(line)));
        let (above, below) = bar.map_or((&[][..], lines), |bar| (&lines[..bar], &lines[bar + 1..]));
        let no_conclusion = || mistake(block.first_line(), msg!("definition-no-conclusion"));
        let span = below.iter().copied().reduce(Span::to).ok_or_else(no_conclusion)?;

        let premises =
            above.iter().map(|&line| self.premise(line, instance)).collect::<Result<_, _>>()?;
        let failing = split_error(self.definition.grammar(), &self.text, span)
            .filter(|_| kind == RuleKind::Inference);
        let sort = match (kind, &failing) {
            (RuleKind::Sugar, _) => signature.sugar_sort,
            (_, Some(_)) => signature.question_sort,
            (_, None) => signature.judgement_sort,
        };
        let conclusion =
            self.parse(failing.as_ref().map_or(span, |error| error.question), sort, instance);
        let lacks_bar = bar.is_none() && below.len() > 1;
        let conclusion = conclusion.map_err(|error| {
            if lacks_bar { error.hint(msg!("definition-bar-hint")) } else { error }
        })?;
        let mut failure = match failing {
            Some(error) => {
                let code = error.code.ok_or_else(|| mistake(span, msg!("definition-no-code")))?;
                let at = error.at.map(|at| Term::meta(self.text.slice(at)).at(at));
                Some(RuleError { code, at, say: None, hints: Vec::new() })
            }
            None => None,
        };
        words.iter().try_for_each(|&line| self.add_words(line, failure.as_mut(), instance))?;
        let mut names = self
            .text
            .slice(block.head)
            .split(" or ")
            .map(|name| instance.fill(name.trim(), instance.label));
        let name = names.next().unwrap_or_default();
        let aliases = names.collect();
        Ok(WrittenRule {
            name,
            aliases,
            kind,
            joint: None,
            premises,
            conclusion,
            failure,
            place: self.place(block.first_line()),
        })
    }

    fn premise(&self, line: Span, instance: Instance) -> Result<Term, Diagnostic> {
        let signature = &self.definition.signature;
        let Some(error) = split_error(self.definition.grammar(), &self.text, line) else {
            // A gap as wide as on a blackboard is most likely between two premises.
            let after_gap = |error: &Diagnostic| {
                self.text.slice(Span { end: error.span.start, ..line }).contains("  ")
            };
            let hinted = |error: Diagnostic| {
                if after_gap(&error) { error.hint(msg!("definition-premise-hint")) } else { error }
            };
            return self.parse(line, signature.premise_sort, instance).map_err(hinted);
        };
        Ok(form::failing(
            self.parse(error.question, signature.question_sort, instance)?,
            error.code.as_ref(),
        )
        .at(line))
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

    /// The clauses of a `function` block, each with the `when` lines under it.
    fn clauses(&self, block: &Block, rules: &mut Vec<WrittenRule>) -> Result<(), Diagnostic> {
        let name = self.text.slice(block.head).split('(').next().unwrap_or("").trim();
        let first = rules.len();
        for &line in &block.body {
            let mut cursor = Cursor::new(&self.text, line);
            if let Some(clause) = rules[first..].last_mut().filter(|_| cursor.eat("when ")) {
                clause.premises.push(self.premise(cursor.rest, Instance::default())?);
                continue;
            }
            let conclusion =
                self.parse(line, self.definition.signature.premise_sort, Instance::default())?;
            if !matches!(conclusion.parts(), (form::EQUAL, [call, _]) if form::called(call) == Some(name))
            {
                return Err(mistake(
                    line,
                    msg!("definition-expected", what = Message::code(&format!("{name}(…) = …"))),
                ));
            }
            let name = name.to_string();
            let place = self.place(line);
            rules.push(WrittenRule {
                name,
                aliases: Vec::new(),
                kind: RuleKind::Clause,
                joint: None,
                premises: Vec::new(),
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

/// `remove rule NAME…` or `remove library NAME…`
fn remove(mut cursor: Cursor, book: &mut Book) -> Result<(), Diagnostic> {
    let source = cursor.source;
    let kind = cursor.word().map_or("", |word| source.slice(word));
    for word in cursor.words() {
        let name = source.slice(word).trim_end_matches(',');
        let missing = mistake(word, msg!("definition-nothing-to-remove", name = name));
        if kind == "rule" {
            if !book.rules.iter().any(|rule| rule.is_called(name)) {
                return Err(missing.suggest(name, book.rules.iter().map(|rule| rule.name.as_str())));
            }
            book.rules.retain(|rule| !rule.is_called(name));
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
        |new: &WrittenRule, old: &WrittenRule| new.kind == old.kind && old.is_called(&new.name);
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
