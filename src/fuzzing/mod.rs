//! What the fuzz targets do with their bytes. The inputs that once broke paso go the same way, as tests.
//!
//! It exists only under `cfg(fuzzing)` and in tests, so it is no part of the public API.

#[cfg(test)]
mod tests;

use std::time::Duration;

use crate::check::language_line;
use crate::course::{BoundedText, Item, Notation};
use crate::definition;
use crate::grade::{Output, Termination, read_anything};
use crate::render::{self, Format, Proof, Question, Selection, Start, Written};
use crate::run::{Engine, Language, Program, RunOptions};
use crate::session::Session;
use crate::source::{Budget, Code, Diagnostic, Limits, Locale, Source};
use crate::syntax::Mode;

/// The languages and notations of programs. An input's first byte picks one, as a digit would.
fn notation(byte: u8) -> &'static str {
    let all: Vec<&str> = Language::ids().take(6).chain(["sml", "lis"]).collect();
    all[usize::from(byte) % all.len()]
}

/// What parts a definition from a program to run in its language.
const PROGRAM_FOLLOWS: &str = "\n%%\n";

/// How much of a term is printed, and how much of a derivation is kept.
const PRINTED_BYTES: usize = 1 << 16;
const NODES: usize = 30;

/// Reads a program, prints it back, and runs it on the rules and on the VM, which must agree.
pub fn program(bytes: &[u8]) {
    let Some((&first, text)) = bytes.split_first() else { return };
    let Some(source) = said(Source::decode("program", text)) else { return };
    let notation = notation(first);
    let language = Language::named(notation, source.text()).expect("a built-in language");
    if first & 16 == 0 {
        enter_lines(&language, &source);
    }
    let Some(program) = read(&language, &source) else { return };
    for item in program.items.iter().take(3) {
        if notation != "sml" {
            reads_back(&program, item);
        }
        said(program.compile(item, &budget()));
        let notation = if first & 8 == 0 { Notation::Paso } else { Notation::Course };
        let [vm, rules] =
            [Engine::Vm, Engine::Rules].map(|engine| run(&program, item, engine, notation));
        assert!(
            vm == rules || vm.is_none() || rules.is_none(),
            "the VM gives {vm:?}, the rules {rules:?}"
        );
    }
    show(&program);
}

/// Reads a definition, writes its rule sheet, and runs, derives or checks the text that follows it, if any.
pub fn definition(bytes: &[u8]) {
    let Some(whole) = said(Source::decode("definition", bytes)) else { return };
    let (text, program) = whole.text().split_once(PROGRAM_FOLLOWS).unwrap_or((whole.text(), "1"));
    let source = Source::new("definition.paso", text);
    let sample = Source::new("program", program);
    definition::highlight(&source);
    let Some(language) = said(Language::load_alone(&source)) else { return };
    let program = read(&language, &sample);
    let Some(semantics) = said(language.definition().semantics()) else { return };
    semantics.warnings().iter().for_each(say);
    written(|out| render::write_rules(out, &language, &options(&source)));
    enter_lines(&language, &sample);
    if let Some(program) = program {
        language.grammar().print(&program.items[0].term, PRINTED_BYTES);
        run(&program, &program.items[0], Engine::Rules, Notation::Paso);
        show(&program);
    } else if sample.text().contains(" by ") {
        let marking = said(semantics.check(&sample, None, &budget()));
        marking.iter().flat_map(|marking| &marking.diagnostics).take(5).for_each(say);
    } else {
        derive(&language, &sample);
    }
}

/// Checks a derivation file and draws it, and reads its last line as a judgement to derive.
pub fn derivation(bytes: &[u8]) {
    let Some(source) = said(Source::decode("derivation", bytes)) else { return };
    let name = language_line(&source).map_or(notation(1), |(name, _)| name);
    let Some(language) = said(Language::named(name, source.text())) else { return };
    let semantics = language.definition().semantics().expect("built-in rules");
    language.grammar().highlight(&source, Mode::Judgement);
    if let Some(marking) = said(semantics.check(&source, None, &budget())) {
        marking.diagnostics.iter().take(5).for_each(say);
        let proofs: Vec<Proof> = marking.roots.into_iter().map(Proof::from).collect();
        written(|out| {
            render::write_derivations(
                out,
                &language,
                &source,
                &proofs,
                &options(&source),
                &budget(),
            )
        });
    }
    derive(&language, &Source::new("judgement", source.text().lines().last().unwrap_or("")));
}

/// Marks a report. Every file that it includes is the report itself.
pub fn report(bytes: &[u8]) {
    let Some(source) = said(Source::decode("report", bytes)) else { return };
    let language = Language::named(notation(1 + (bytes.len() % 4) as u8), "").expect("built in");
    let mut read = |_: &std::path::Path| Ok(source.clone());
    let marked = crate::check::report(&source, Some(&language), None, &mut read, &budget());
    if let Some(marked) = said(marked).flatten() {
        assert!(!marked.marking.is_right() || !marked.marking.lines.is_empty());
        marked.marking.diagnostics.iter().take(5).for_each(say);
    }
}

/// Reads what an interpreter printed, as `paso grade` does. A zero byte parts its two streams.
pub fn answer(bytes: &[u8]) {
    let Some((&first, text)) = bytes.split_first() else { return };
    let language = Language::named(notation(first), "").expect("built in");
    let text = String::from_utf8_lossy(text);
    let (stdout, stderr) = text.split_once('\0').unwrap_or((&text, ""));
    let ending = Termination::Exit(i32::from(first & 8));
    let elapsed = Duration::ZERO;
    read_anything(
        &language,
        Output { stdout: stdout.into(), stderr: stderr.into(), ending, elapsed, busy: elapsed },
    );
}

/// Limits small enough that an endless program costs the fuzzer little. Tests can afford to wait.
fn budget() -> Budget {
    let timeout = Duration::from_millis(if cfg!(test) { 200 } else { 10 });
    Limits { timeout: Some(timeout), max_memory: 8 << 20, ..Limits::default() }.start()
}

/// Puts a diagnostic into words, which is one more thing that must not fail.
fn say(diagnostic: &Diagnostic) {
    let locale =
        if diagnostic.span.start.is_multiple_of(2) { Locale::English } else { Locale::Spanish };
    diagnostic.render(locale, false);
}

fn said<T>(result: Result<T, Diagnostic>) -> Option<T> {
    result.inspect_err(say).ok()
}

fn read(language: &Language, source: &Source) -> Option<Program> {
    language.grammar().highlight(source, Mode::Program);
    let program = said(language.parse(source))?;
    program.warnings.iter().take(3).for_each(say);
    let budget = budget();
    said(
        BoundedText::new(language.grammar(), &budget)
            .filled(|page| page.tree(&program.items[0].term)),
    );
    Some(program)
}

fn reads_back(program: &Program, item: &Item) {
    let definition = program.language.definition();
    let sort = definition.semantics().expect("built-in rules").signature().program;
    let printed = definition.grammar().printer(PRINTED_BYTES).print(&item.term, sort);
    if !printed.cut {
        let again = definition.parse(&Source::new("printed", &printed.to_string()));
        let again = again.map(|parsed| definition.programs(&parsed));
        assert!(
            again.as_ref().is_ok_and(|again| again[..] == [item.term.clone()]),
            "{printed}\n{again:?}"
        );
    }
}

/// The answer or the error's code, unless a limit was reached.
fn run(
    program: &Program,
    item: &Item,
    engine: Engine,
    notation: Notation,
) -> Option<Result<String, Code>> {
    let mut options = RunOptions { engine, notation, ..RunOptions::default() };
    match program.run_item(item, &budget(), &mut options).inspect_err(say) {
        Ok(answer) => Some(Ok(answer.to_string())),
        Err(error) => (error.code != Code::LIMIT).then(|| Err(error.code.clone())),
    }
}

/// One of the formats, at one of many widths, by the length of the input.
fn options(source: &Source) -> render::RenderOptions {
    let formats =
        [Format::Text, Format::Latex, Format::Typst, Format::Html, Format::Json, Format::Outline];
    let length = source.text().len();
    let format = formats[length % formats.len()];
    let ascii = length % 5 < 2;
    render::RenderOptions {
        format,
        ascii,
        width: Some(20 + length % 97),
        all: length.is_multiple_of(7),
        max_steps: NODES,
        ..Default::default()
    }
}

fn written(write: impl FnOnce(&mut Vec<u8>) -> Written) -> Option<String> {
    let mut out = Vec::new();
    let said = write(&mut out).expect("memory can be written");
    said.iter().take(5).for_each(say);
    said.is_empty().then(|| String::from_utf8(out).expect("a document is UTF-8"))
}

/// Writes what `paso derive` does. The outline of a derivation that holds must pass `paso check`.
fn derive(language: &Language, source: &Source) {
    let options = options(source);
    let asked = (Question::Usual, &Start::default());
    let text = written(|out| render::derive(out, language, source, asked, &options, &budget()));
    if let Some(text) = text.filter(|_| options.format == Format::Outline && language.is_builtin())
    {
        let semantics = language.definition().semantics().expect("built-in rules");
        if let Some(marking) =
            said(semantics.check(&Source::new("outline", &text), None, &budget()))
        {
            assert!(
                marking.is_right(),
                "{text}\n{}",
                marking.diagnostics[0].render(Locale::English, false)
            );
        }
    }
}

/// Writes one of the things that can be shown of a program.
fn show(program: &Program) {
    let source = &program.source;
    let budget = budget();
    match source.text().len() / 6 % 4 {
        0 => {
            _ = written(|out| {
                render::write_steps(out, program, &Selection::default(), &options(source), &budget)
            })
        }
        1 => _ = said(render::desugared(program, 40, &budget)),
        _ => derive(&program.language, source),
    }
}

/// Takes each line as an entry of the REPL.
fn enter_lines(language: &Language, source: &Source) {
    let mut session = Session::new(language, &[]);
    let budget = budget();
    for (line, number) in source.text().lines().zip(1..5) {
        if let Ok(entry) = language.read_entry(&Source::new(&number.to_string(), line)) {
            session.run(&entry, &budget, &mut |reply| _ = said(reply));
        }
    }
}
