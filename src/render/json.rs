//! Steps and derivations as JSON. Nothing in it nests with the depth of a tree.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::fitting::Room;
use super::legend::Legend;
use super::line::{Line, Style, spelled};
use super::sheet::{written_line, written_premises};
use super::steps::{Listing, rule_names};
use super::tree::{Tree, TreeNode};
use super::{Halt, Proof, RenderOptions};
use crate::rules::{Derivation, Goal, Outcome, Semantics, Step, WrittenRule};
use crate::run::Language;
use crate::source::{Diagnostic, Message, Source, Span};
use crate::syntax::{Class, Map, SortId, SortKind, Term};

/// How wide the terms of a step may be before they are abbreviated, unless a width is asked for.
const STEP_COLUMNS: usize = 2000;
/// How many of a state's entries a step lists, besides those that changed.
const LISTED_ENTRIES: usize = 200;
/// How many bytes apart the known places in a source are.
const STRIDE: usize = 256;

/// A line as its text, its tokens, and which of those are marked.
pub fn line(line: &Line) -> Value {
    let class = |style| match style {
        Style::Code(Class::Keyword) => "keyword",
        Style::Code(Class::Symbol) => "symbol",
        Style::Code(Class::Name) => "name",
        Style::Code(Class::Number) => "number",
        Style::Code(Class::Meta) => "meta",
        Style::Code(Class::Abbreviation) => "abbreviation",
        Style::Code(Class::Error) => "error",
        Style::Code(Class::Comment) | Style::Rule | Style::Part(_) | Style::Note => "note",
    };
    let spaced = |token: &super::line::StyledToken| {
        format!("{}{}", if token.space { " " } else { "" }, token.text)
    };
    let tokens: Vec<Value> =
        line.0.iter().map(|token| json!([class(token.style), spaced(token)])).collect();
    let mut value = json!({"text": line.text()});
    value["tokens"] = Value::Array(tokens);
    let first = line.0.iter().position(|t| t.marked);
    let last = line.0.iter().rposition(|t| t.marked);
    if let Some((first, last)) = first.zip(last) {
        value["marked"] = json!([first, last + 1]);
    }
    value
}

pub fn lines(lines: &[Line]) -> Value {
    lines.iter().map(line).collect()
}

pub fn rule(semantics: &Semantics, rule: &WrittenRule, options: &RenderOptions) -> Value {
    json!({
        "name": spelled(&rule.name, options),
        "premises": lines(&written_premises(semantics, rule, options)),
        "conclusion": line(&written_line(semantics, &rule.last_line(), options)),
    })
}

fn definitions(legend: &mut Legend) -> Value {
    legend
        .take()
        .iter()
        .map(|definition| json!({"name": definition.name, "term": line(&definition.line)}))
        .collect()
}

fn outcome(node: &Derivation) -> &'static str {
    match node.outcome {
        Outcome::Holds(_) => "holds",
        Outcome::Fails(_) => "fails",
        Outcome::Stuck => "stuck",
        Outcome::Cut => "cut",
    }
}

fn write_line(out: &mut dyn Write, value: &Value, end: &str) -> io::Result<()> {
    out.write_all((serde_json::to_string(value)? + end).as_bytes())
}

/// Finds lines and columns without reading a source from its start for each node.
struct LineFinder<'a> {
    text: &'a [u8],
    known: Vec<(usize, usize)>,
}

impl<'a> LineFinder<'a> {
    fn new(source: &'a Source) -> LineFinder<'a> {
        let text = source.text().as_bytes();
        let mut known = vec![(1, 1)];
        for chunk in text.chunks(STRIDE) {
            known.push(LineFinder::after(known[known.len() - 1], chunk));
        }
        LineFinder { text, known }
    }

    fn after(place: (usize, usize), bytes: &[u8]) -> (usize, usize) {
        bytes.iter().fold(place, |(line, column), byte| match byte {
            b'\n' => (line + 1, 1),
            0x80..0xc0 => (line, column),
            _ => (line, column + 1),
        })
    }

    fn of(&self, span: Span) -> Option<Value> {
        let at = |offset: usize| {
            Some(LineFinder::after(
                *self.known.get(offset / STRIDE)?,
                self.text.get(offset / STRIDE * STRIDE..offset)?,
            ))
        };
        let (line, column) = at(span.start as usize)?;
        let (end_line, end_column) = at(span.end as usize)?;
        Some(
            json!({"line": line, "column": column, "end_line": end_line, "end_column": end_column}),
        )
    }

    fn of_node(&self, semantics: &Semantics, node: &Derivation) -> Option<Value> {
        self.of(semantics.subject(&node.goal)?.span())
    }
}

/// One object, written a node at a time.
pub fn derivations(
    out: &mut dyn Write,
    language: &Language,
    source: &Source,
    proofs: &[Proof],
    trees: &[Tree],
    legend: &mut Legend,
) -> io::Result<()> {
    let places = LineFinder::new(source);
    let options = legend.options;
    let semantics = legend.semantics;
    write!(out, r#"{{"language":{},"derivations":["#, json!(language.id()))?;
    for (at, (proof, tree)) in proofs.iter().zip(trees).enumerate() {
        let title = json!(proof.title.as_ref().map(|title| title.say(options.locale)));
        let error = json!(proof.fault.as_ref().map(|fault| fault.to_json(options.locale)));
        write!(
            out,
            r#"{}{{"title":{title},"error":{error},"nodes":["#,
            if at > 0 { "," } else { "" }
        )?;
        for (at, node) in tree.0.iter().enumerate() {
            let value = json!({
                "rule": node.rule(options),
                "judgement": semantics.signature().judgements[node.derivation.goal.judgement].name,
                "outcome": outcome(node.derivation),
                "conclusion": line(&node.conclusion),
                "conditions": lines(&node.conditions),
                "premises": node.premises,
                "elided": node.is_elided,
                "depth": node.depth,
                "place": places.of_node(semantics, node.derivation),
            });
            write_line(out, &value, if at + 1 < tree.0.len() { "," } else { "" })?;
        }
        write!(out, "]}}")?;
    }
    writeln!(out, r#"],"legend":{}}}"#, definitions(legend))
}

/// Steps, one object a line.
pub struct Steps<'a> {
    out: &'a mut dyn Write,
    source: &'a Source,
    places: LineFinder<'a>,
    program: usize,
}

impl<'a> Steps<'a> {
    pub fn new(out: &'a mut dyn Write, source: &'a Source) -> Steps<'a> {
        Steps { out, source, places: LineFinder::new(source), program: 1 }
    }

    /// What both kinds of step have.
    fn common(
        &self,
        legend: &mut Legend,
        number: u64,
        rules: Vec<&str>,
        node: &Derivation,
    ) -> Value {
        let options = legend.options;
        let mut value = json!({"step": number, "rules": null, "term": result(legend, node)});
        value["rules"] = rules.into_iter().map(|name| spelled(name, options)).collect();
        value["program"] = json!(self.program);
        value["outcome"] = json!(outcome(node));
        value
    }

    fn write(&mut self, legend: &mut Legend, mut value: Value) -> Result<(), Halt> {
        value["legend"] = definitions(legend);
        Ok(write_line(self.out, &value, "\n")?)
    }
}

fn room(options: &RenderOptions) -> Room {
    let aim = options.room(options.width.map_or(STEP_COLUMNS, |_| options.columns()));
    Room { aim, most: 2 * aim }
}

/// What a node gives: its first output that is not a map, or else its first.
fn result(legend: &mut Legend, node: &Derivation) -> String {
    let sorts = &legend.semantics.signature().judgements[node.goal.judgement].outputs;
    match &node.outcome {
        Outcome::Holds(outputs) => {
            let at = outputs.iter().position(|output| output.as_map().is_none()).unwrap_or(0);
            outputs.get(at).map_or(String::new(), |term| {
                legend.term(term, sorts[at], room(legend.options)).text()
            })
        }
        Outcome::Fails(error) => format!("error {}", error.code.as_str()),
        Outcome::Stuck | Outcome::Cut => "?".to_string(),
    }
}

/// The entries of the first map among `terms`, with those that `before` lacks as changed.
fn entries(
    legend: &mut Legend,
    terms: &[Term],
    before: &[Term],
    sorts: &[SortId],
) -> Option<Value> {
    let at = terms.iter().position(|term| term.as_map().is_some())?;
    let SortKind::Map { key: keys, value: values } =
        legend.semantics.grammar().sorts[sorts[at]].kind
    else {
        return None;
    };
    let map: &Map = terms[at].as_map()?;
    let before: &Map = before[at].as_map()?;
    let room = room(legend.options);
    let all =
        map.entries().into_iter().map(|(key, value)| (key, value, before.get(key) != Some(value)));
    let listed = all.enumerate().filter(|(at, (.., changed))| *at < LISTED_ENTRIES || *changed);
    let entry = |(_, (key, value, changed))| {
        let key = legend.term(key, keys, room).text();
        let value = legend.term(value, values, room).text();
        json!({"name": key, "value": value, "changed": changed})
    };
    Some(listed.take(2 * LISTED_ENTRIES).map(entry).collect())
}

/// The node of the rule that does a step's work, above all the rules that only lead to it.
fn deepest<'d>(step: &'d Derivation) -> &'d Derivation {
    let inner = |node: &&'d Derivation| {
        let inner =
            node.premises.iter().find(|premise| premise.goal.judgement == step.goal.judgement)?;
        inner.rule.is_some().then_some(&**inner)
    };
    std::iter::successors(Some(step), inner).last().unwrap_or(step)
}

fn instance(legend: &mut Legend, node: &Derivation) -> Value {
    let aim = legend.options.room(legend.options.columns());
    let room = Room { aim, most: 2 * aim };
    let mut premises: Vec<Line> =
        node.premises.iter().map(|premise| legend.conclusion(premise, room)).collect();
    premises.extend(node.conditions().iter().map(|condition| legend.condition(condition, room)));
    let conclusion = line(&legend.conclusion(node, room));
    let grammar = legend.semantics.grammar();
    let options = legend.options;
    let binding = |(name, term): (&str, &Term)| {
        let (sort, _) = grammar.metavariable(name).filter(|_| !name.ends_with("..."))?;
        Some(json!({"name": spelled(name, options), "term": legend.term(term, sort, room).text()}))
    };
    let bindings: Value = node.bindings().filter_map(binding).collect();
    json!({"premises": lines(&premises), "conclusion": conclusion, "bindings": bindings})
}

impl Listing for Steps<'_> {
    fn begin(&mut self, program: usize, _: Option<Message>) -> Result<(), Halt> {
        self.program = program;
        Ok(())
    }

    fn step(&mut self, legend: &mut Legend, step: &Step, _: bool) -> Result<(), Halt> {
        let node = &*step.derivation;
        let semantics = legend.semantics;
        let options = legend.options;
        let judgement = node.goal.judgement;
        let inputs = &node.goal.inputs;
        let room = room(options);
        let sorts = &semantics.signature().judgements[judgement].inputs;
        let mut value = self.common(legend, step.number, rule_names(node).collect(), node);
        value["before"] = line(&legend.configuration(judgement, inputs, Some(node), room));
        let after =
            node.outputs().map(|next| line(&legend.configuration(judgement, next, None, room)));
        value["after"] = after.into();
        // A part of a term may have an environment of its own, and that is the one that the redex sees.
        let deepest = deepest(node);
        let seen = &deepest.goal.inputs;
        value["state_before"] = entries(legend, seen, seen, sorts).into();
        value["state"] = entries(legend, deepest.outputs().unwrap_or(seen), seen, sorts).into();
        value["rule"] =
            deepest.rule.as_ref().map(|found| rule(semantics, &found.written, options)).into();
        value["instance"] = instance(legend, deepest);
        value["place"] = self.places.of_node(semantics, deepest).into();
        value["repeats"] = json!(step.repeats);
        value["error"] = semantics
            .fault(node)
            .map(|fault| fault.within(self.source).to_json(options.locale))
            .into();
        self.write(legend, value)
    }

    fn pause(&mut self, _: &mut Legend, _: &Goal, _: Option<&Derivation>) -> Result<(), Halt> {
        Ok(())
    }

    fn node(&mut self, legend: &mut Legend, number: usize, node: &TreeNode) -> Result<(), Halt> {
        let derivation = node.derivation;
        let semantics = legend.semantics;
        let options = legend.options;
        let inputs = &derivation.goal.inputs;
        let own = derivation.rule.as_ref();
        let mut value = self.common(
            legend,
            number as u64,
            own.map(|own| own.name()).into_iter().collect(),
            derivation,
        );
        value["depth"] = json!(node.depth);
        value["conclusion"] = line(&node.conclusion);
        let sorts = &semantics.signature().judgements[derivation.goal.judgement].inputs;
        value["state"] = entries(legend, inputs, inputs, sorts).into();
        value["rule"] = own.map(|own| rule(semantics, &own.written, options)).into();
        value["instance"] = instance(legend, derivation);
        value["place"] = self.places.of_node(semantics, derivation).into();
        self.write(legend, value)
    }

    fn end(&mut self, _: &mut Legend, _: Option<&Diagnostic>) -> io::Result<()> {
        Ok(())
    }
}
