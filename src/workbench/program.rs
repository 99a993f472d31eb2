//! A program's result, syntax tree, desugared text and bytecode.

use std::fmt::Display;
use std::ops::ControlFlow;

use dashu_int::IBig;
use serde_json::{Value, json};

use super::JsonResult;
use super::documents::MAX_NODES;
use super::places::class_name;
use super::request::Request;
use crate::course::{BoundedText, Item};
use crate::render;
use crate::run::{Program, RunOptions};
use crate::source::{Code, Source, Span};
use crate::syntax::{Class, Grammar, Kind, Mode, Term};

/// How many of a run's assignments are listed, and how many bytes of values they may have together.
const MAX_ASSIGNMENTS: usize = 1000;
const MAX_ASSIGNED_BYTES: usize = 1 << 20;

/// Where a name or a number in a syntax tree is cut.
const MAX_LEAF_BYTES: usize = 60;

/// The columns that a desugared program is broken to fit.
const COLUMNS: usize = 72;

pub fn run(request: &Request) -> JsonResult {
    let program = request.whole_program()?;
    let state = request.variables(&program.language)?;
    let mut results = Vec::new();
    for item in &program.items {
        let (trace, is_cut) = first_assignments(request, &program, item, &state);
        let mut result = json!({"name": item.name, "trace": trace, "is_trace_cut": is_cut});
        let ran = program.run_item(
            item,
            request.budget,
            &mut RunOptions { state: &state, ..RunOptions::default() },
        );
        let stops = ran.as_ref().is_err_and(|error| program.stops_at(error, request.budget));
        match ran {
            Ok(answer) => {
                answer.to_json().into_iter().for_each(|(name, value)| result[name] = value)
            }
            Err(error) => result["error"] = request.problem(error),
        }
        results.push(result);
        if stops {
            break;
        }
    }
    Ok(json!({"results": results, "warnings": request.problems(program.warnings)}))
}

/// The start of a trace, and whether there is more. It has a run of its own, so that the real one is not slowed.
fn first_assignments(
    request: &Request,
    program: &Program,
    item: &Item,
    state: &[(String, IBig)],
) -> (Vec<[String; 2]>, bool) {
    let mut assignments = Vec::new();
    let mut bytes = 0;
    let mut is_cut = false;
    let mut trace = |name: &str, value: &dyn Display| {
        let value = value.to_string();
        bytes += value.len();
        is_cut = assignments.len() == MAX_ASSIGNMENTS || bytes > MAX_ASSIGNED_BYTES;
        assignments.extend((!is_cut).then(|| [name.to_string(), value]));
        if is_cut { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let language = &program.language;
    let assigns =
        || language.definition().semantics().is_ok_and(|semantics| semantics.answers_with_state());
    if language.may_have_state() && (language.is_lowered() || assigns()) {
        let mut options = RunOptions { state, trace: Some(&mut trace), ..RunOptions::default() };
        // The real run reports any error, and needs most of the time to find where it is.
        let mut limits = request.budget.limits.clone();
        limits.timeout = limits.timeout.map(|timeout| timeout / 5);
        is_cut |= program
            .run_item(item, &limits.start(), &mut options)
            .is_err_and(|error| error.code == Code::LIMIT);
    }
    (assignments, is_cut)
}

pub fn parse(request: &Request) -> JsonResult {
    let program = request.one_item()?;
    let grammar = program.language.grammar();
    let root = &program.items[0].term;
    let mut nodes = Vec::new();
    let mut pending = vec![(0, root)];
    while let Some((depth, term)) = pending.pop_if(|_| nodes.len() < MAX_NODES) {
        let is_leaf =
            term.args().iter().all(|part| part.as_int().is_some() || part.as_name().is_some());
        let inline = if is_leaf { term.args() } else { &[] };
        let tokens: Vec<Value> = [head(grammar, term, "")]
            .into_iter()
            .chain(inline.iter().map(|part| head(grammar, part, " ")))
            .collect();
        nodes.push(
            json!({"depth": depth, "line": {"tokens": tokens}, "range": request.program.range(term.span())}),
        );
        let start = pending.len();
        pending.extend(term.children().skip(inline.len()).map(|child| (depth + 1, child)));
        pending[start..].reverse();
    }
    let text = BoundedText::new(grammar, request.budget).filled(|out| out.tree(root))?;
    Ok(json!({"nodes": nodes, "is_cut": !pending.is_empty(), "text": text}))
}

/// The token that names a node of a syntax tree.
fn head(grammar: &Grammar, term: &Term, space: &str) -> Value {
    let (class, text) = match term.kind() {
        Kind::Node(name, _) if name.as_str() == "()" => (Class::Symbol, "( , )".to_string()),
        Kind::Node(name, _) => (Class::Keyword, name.to_string()),
        Kind::Cons(..) => (Class::Symbol, "[ , ]".to_string()),
        Kind::Int(_) => (Class::Number, grammar.tree(term, MAX_LEAF_BYTES)),
        _ => (Class::Name, grammar.tree(term, MAX_LEAF_BYTES)),
    };
    json!([class_name(class), format!("{space}{text}")])
}

pub fn desugar(request: &Request) -> JsonResult {
    let program = request.one_item()?;
    let text = Source::new("", render::desugared(&program, COLUMNS, request.budget)?.trim_end());
    let semantics = program.language.definition().semantics()?;
    let mut end = 0;
    let token = |(span, class): (Span, Class)| {
        json!([
            class_name(class),
            &text.text()[std::mem::replace(&mut end, span.end as usize)..span.end as usize]
        ])
    };
    let tokens: Value =
        semantics.grammar().highlight(&text, Mode::Program).into_iter().map(token).collect();
    let printer = semantics.grammar().printer(2 * text.text().len());
    let written = printer.print(&program.items[0].term, semantics.signature().program).to_string();
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    let is_changed = squeezed(&written) != squeezed(text.text());
    Ok(json!({"line": {"text": text.text(), "tokens": tokens}, "is_changed": is_changed}))
}

pub fn compile(request: &Request) -> JsonResult {
    let program = request.one_item()?;
    Ok(json!({"text": program.compile(&program.items[0], request.budget)?}))
}
