//! A program's result, syntax tree, desugared text and bytecode.

use std::fmt::Display;
use std::ops::ControlFlow;

use dashu_int::IBig;
use serde::Serialize;

use super::documents::MAX_NODES;
use super::places::EditorRange;
use super::problems::Problem;
use super::request::Request;
use crate::course::{AnswerJson, BoundedText, Item};
use crate::render::{self, LineJson, TokenClass, TokenJson};
use crate::run::{Program, RunOptions};
use crate::source::{Code, Diagnostic, Source, Span};
use crate::syntax::{Class, Grammar, Kind, Mode, Term};

/// How many of a run's assignments are listed, and how many bytes of values they may have together.
const MAX_ASSIGNMENTS: usize = 1000;
const MAX_ASSIGNED_BYTES: usize = 1 << 20;

/// Where a name or a number in a syntax tree is cut.
const MAX_LEAF_BYTES: usize = 60;

/// The columns that a desugared program is broken to fit.
const COLUMNS: usize = 72;

#[derive(Debug, Serialize)]
pub struct RunResults {
    pub results: Vec<ItemResult>,
    pub warnings: Vec<Problem>,
}

/// What one of a text's programs gave.
#[derive(Debug, Serialize)]
pub struct ItemResult {
    pub name: Option<String>,
    /// The variable and the value of each of its first assignments.
    pub trace: Vec<[String; 2]>,
    pub is_trace_cut: bool,
    #[serde(flatten)]
    pub ending: ItemEnding,
}

#[derive(Debug, Serialize)]
#[serde(untagged)]
pub enum ItemEnding {
    Answer(AnswerJson),
    Error { error: Problem },
}

#[derive(Debug, Serialize)]
pub struct SyntaxTree {
    /// The root, and then each child's nodes in order.
    pub nodes: Vec<SyntaxNode>,
    pub is_cut: bool,
    /// As `paso parse` prints it.
    pub text: String,
}

#[derive(Debug, Serialize)]
pub struct SyntaxNode {
    pub depth: usize,
    pub line: SyntaxLabel,
    pub range: Option<EditorRange>,
}

#[derive(Debug, Serialize)]
pub struct SyntaxLabel {
    pub tokens: Vec<TokenJson>,
}

#[derive(Debug, Serialize)]
pub struct Desugared {
    pub line: LineJson,
    /// Whether the program had any sugar.
    pub is_changed: bool,
}

impl Request<'_> {
    pub fn run(&self) -> Result<RunResults, Diagnostic> {
        let program = self.whole_program()?;
        let state = self.variables(&program.language)?;

        let mut results = Vec::new();
        for item in &program.items {
            let (trace, is_trace_cut) = first_assignments(self, &program, item, &state);
            let mut options = RunOptions { state: &state, ..RunOptions::default() };
            let ran = program.run_item(item, self.budget, &mut options);
            let stops = ran.as_ref().is_err_and(|error| program.stops_at(error, self.budget));
            let ending = match ran {
                Ok(answer) => ItemEnding::Answer(answer.into()),
                Err(error) => ItemEnding::Error { error: self.problem(error) },
            };
            results.push(ItemResult { name: item.name.clone(), trace, is_trace_cut, ending });
            if stops {
                break;
            }
        }
        Ok(RunResults { results, warnings: self.problems(program.warnings) })
    }

    pub fn parse(&self) -> Result<SyntaxTree, Diagnostic> {
        let program = self.one_item()?;
        let grammar = program.language.grammar();
        let root = &program.items[0].term;

        let mut nodes = Vec::new();
        let mut pending = vec![(0, root)];
        while let Some((depth, term)) = pending.pop_if(|_| nodes.len() < MAX_NODES) {
            let is_leaf =
                term.args().iter().all(|part| part.as_int().is_some() || part.as_name().is_some());
            let inline = if is_leaf { term.args() } else { &[] };
            let mut tokens = vec![head(grammar, term, "")];
            tokens.extend(inline.iter().map(|part| head(grammar, part, " ")));
            let range = self.program.range(term.span());
            nodes.push(SyntaxNode { depth, line: SyntaxLabel { tokens }, range });

            let start = pending.len();
            pending.extend(term.children().skip(inline.len()).map(|child| (depth + 1, child)));
            pending[start..].reverse();
        }

        let text = BoundedText::new(grammar, self.budget).filled(|out| out.tree(root))?;
        Ok(SyntaxTree { nodes, is_cut: !pending.is_empty(), text })
    }

    pub fn desugar(&self) -> Result<Desugared, Diagnostic> {
        let program = self.one_item()?;
        let source = Source::new("", render::desugared(&program, COLUMNS, self.budget)?.trim_end());
        let text = source.text();
        let semantics = program.language.definition().semantics()?;

        let mut end = 0;
        let token = |(span, class): (Span, Class)| {
            let start = std::mem::replace(&mut end, span.end as usize);
            TokenJson(class.into(), text[start..end].to_string())
        };
        let classes = semantics.grammar().highlight(&source, Mode::Program);
        let tokens = classes.into_iter().map(token).collect();

        let printer = semantics.grammar().printer(2 * text.len());
        let written =
            printer.print(&program.items[0].term, semantics.signature().program).to_string();
        let squeezed = |text: &str| text.split_whitespace().collect::<String>();
        Ok(Desugared {
            line: LineJson { text: text.to_string(), tokens, marked: None },
            is_changed: squeezed(&written) != squeezed(text),
        })
    }

    /// The listing of the bytecode.
    pub fn compile(&self) -> Result<String, Diagnostic> {
        let program = self.one_item()?;
        program.compile(&program.items[0], self.budget)
    }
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
        let budget = request.share_of_time(5);
        is_cut |= program
            .run_item(item, &budget, &mut options)
            .is_err_and(|error| error.code == Code::LIMIT);
    }
    (assignments, is_cut)
}

/// The token that names a node of a syntax tree.
fn head(grammar: &Grammar, term: &Term, space: &str) -> TokenJson {
    let (class, text) = match term.kind() {
        Kind::Node(name, _) if name.as_str() == "()" => (TokenClass::Symbol, "( , )".to_string()),
        Kind::Node(name, _) => (TokenClass::Keyword, name.to_string()),
        Kind::Cons(..) => (TokenClass::Symbol, "[ , ]".to_string()),
        Kind::Int(_) => (TokenClass::Number, grammar.tree(term, MAX_LEAF_BYTES)),
        _ => (TokenClass::Name, grammar.tree(term, MAX_LEAF_BYTES)),
    };
    TokenJson(class, format!("{space}{text}"))
}
