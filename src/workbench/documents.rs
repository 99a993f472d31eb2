//! Derivations and rule sheets, as the page's JSON or as documents to take away.

use std::io::{self, Write};

use serde_json::json;

use super::MAX_ANSWER_BYTES;
use super::places::EditorText;
use super::problems::for_a_page;
use super::request::{Request, bad_field};
use super::{JsonResult, too_long};
use crate::render::{self, Format, Question, RenderOptions, Written};
use crate::rules::Role;
use crate::run::Language;
use crate::source::{Code, Diagnostic};

/// How many nodes of a tree the page gets.
pub const MAX_NODES: usize = 10_000;

/// About how long a judgement of a tree on the page may be before its parts get names.
const COLUMNS: usize = 64;

/// What a derivation can be of: its name in a question, the judgement that it needs, and how to ask for it.
type DerivationKind = (&'static str, Role, fn(u64) -> Question);

pub const KINDS: [DerivationKind; 5] = [
    ("typing", Role::Typing, |_| Question::Typing),
    ("eval", Role::Eval, |_| Question::BigStep),
    ("run", Role::Run, |_| Question::Run),
    ("step", Role::Step, Question::Step),
    ("desugar", Role::Desugar, |_| Question::Desugaring),
];

/// Bytes that refuse to grow past the largest answer.
struct Bounded(Vec<u8>);

impl Write for Bounded {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() + bytes.len() > MAX_ANSWER_BYTES {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// What a writer wrote. If it wrote nothing, its first diagnostic says why.
pub fn written(write: impl FnOnce(&mut dyn Write) -> Written) -> Result<String, Diagnostic> {
    let mut out = Bounded(Vec::new());
    let said = write(&mut out).map_err(|_| too_long())?;
    match said.into_iter().next_back().filter(|_| out.0.is_empty()) {
        Some(error) => Err(error),
        None => Ok(String::from_utf8_lossy(&out.0).into_owned()),
    }
}

/// The JSON that a writer wrote, which is whole unless it was too long.
pub fn parsed(text: &str) -> JsonResult {
    serde_json::from_str(text).map_err(|_| too_long())
}

pub fn tree_options(request: &Request, language: &Language) -> RenderOptions {
    let width = (request.format == Format::Json).then_some(COLUMNS);
    RenderOptions { width, ..request.options(language, MAX_NODES) }
}

pub fn derive(request: &Request) -> JsonResult {
    let program = request.one_item()?;
    let language = &program.language;
    let item = &program.items[0];
    let question = match request.text("of") {
        Some(of) => {
            let (.., question) =
                KINDS.iter().find(|(name, ..)| *name == of).ok_or_else(|| bad_field("of"))?;
            question(request.number("step").unwrap_or(1).max(1))
        }
        None => Question::Usual,
    };
    let start = request.start(language)?;
    let options = tree_options(request, language);
    let mut proof = render::prove(&program, item, (question, &start), &options, request.budget)?;
    proof.fault = proof.fault.map(for_a_page);
    // The tree itself shows where it was cut.
    let problem = proof.fault.clone().filter(|fault| fault.code != Code::LIMIT);
    let text = written(|out| {
        render::write_derivations(
            out,
            language,
            &program.source,
            &[proof],
            &options,
            request.budget,
        )
    })?;
    if request.format != Format::Json {
        return Ok(json!({"text": text}));
    }
    Ok(
        json!({"forest": forest(&text, &request.program)?, "problem": problem.map(|fault| request.problem(fault))}),
    )
}

/// The JSON of `paso derive`, with each node's range in an editor.
pub fn forest(json: &str, text: &EditorText) -> JsonResult {
    let mut forest = parsed(json)?;
    let trees = forest["derivations"].as_array_mut().into_iter().flatten();
    trees
        .filter_map(|tree| tree["nodes"].as_array_mut())
        .flatten()
        .for_each(|node| text.add_range(node));
    Ok(forest)
}

pub fn rules(request: &Request) -> JsonResult {
    let language = request.language()?;
    let options = request.options(&language, 0);
    let text = written(|out| render::write_rules(out, &language, &options))?;
    if request.format == Format::Json { parsed(&text) } else { Ok(json!({"text": text})) }
}
