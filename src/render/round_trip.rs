//! Outlines of generated programs against the checker. `PASO_PROGRAMS` sets how many of each language.

use fastrand::Rng;

use super::{Format, Question, RenderOptions, Start, derive};
use crate::check::Marking;
use crate::generate::{Generator, Settings};
use crate::run::Language;
use crate::source::{Limits, Locale, Source};
use crate::syntax::{Class, Mode};

const QUESTIONS: [Question; 5] =
    [Question::Typing, Question::BigStep, Question::Run, Question::Step(2), Question::Desugaring];

/// Calls `test` on each outline that can be had of some programs.
fn each_outline(
    language: &Language,
    options: impl Fn(u64) -> RenderOptions,
    mut test: impl FnMut(&str),
) {
    #[allow(clippy::disallowed_methods)]
    let count = std::env::var("PASO_PROGRAMS").map_or(12, |count| count.parse().unwrap());
    let settings = Settings { size: 16, whole: true, concrete: true, ..Settings::default() };
    let generator = Generator::new(language, &settings).unwrap();
    let budget = Limits::default().start();
    let mut outlines = 0;
    for (number, question) in
        (1..=count).flat_map(|number| QUESTIONS.map(|question| (number, question)))
    {
        let source = generator.program(7, number).unwrap().program.source;
        let mut out = Vec::new();
        let options = RenderOptions { format: Format::Outline, max_steps: 400, ..options(number) };
        derive(&mut out, language, &source, (question, &Start::default()), &options, &budget)
            .unwrap();
        let outline = String::from_utf8(out).unwrap();
        if outline.contains(" by ") && !outline.contains("by ?") {
            test(&outline);
            outlines += 1;
        }
    }
    assert!(outlines >= count / 2, "{}: only {outlines} outlines", language.id());
}

fn check(language: &Language, outline: &str) -> Marking {
    let semantics = language.definition().semantics().unwrap();
    semantics.check(&Source::new("outline", outline), None, &Limits::default().start()).unwrap()
}

fn said(marking: &Marking) -> String {
    marking.diagnostics.iter().map(|diagnostic| diagnostic.render(Locale::English, false)).collect()
}

#[test]
fn whatever_derive_writes_passes_check() {
    let examples = [
        include_str!("../../examples/definitions/lambda-plus.paso"),
        include_str!("../../examples/definitions/calc.paso"),
    ];
    let examples =
        examples.map(|text| Language::load_alone(&Source::new("example.paso", text)).unwrap());
    for language in Language::all().chain(examples) {
        each_outline(
            &language,
            |number| RenderOptions { ascii: number % 2 == 0, ..RenderOptions::default() },
            |outline| {
                assert_eq!(said(&check(&language, outline)), "", "{outline}");
            },
        );
    }
}

/// A line with its rule's name changed, or one of its numbers or names.
fn changed(language: &Language, line: &str, rng: &mut Rng) -> Option<String> {
    let (judgement, rule) = line.rsplit_once(" by ")?;
    if rng.u8(..4) == 0 {
        let rules = language.definition().semantics().unwrap().rules();
        let other = rules[rng.usize(..rules.len())].name();
        // An error may pass through several rules alike.
        return (other != rule && !judgement.contains(" error "))
            .then(|| format!("{judgement} by {other}"));
    }
    let without_error = judgement.split(" error ").next()?;
    let tokens = language.grammar().highlight(&Source::new("", without_error), Mode::Judgement);
    let tokens: Vec<_> = tokens
        .into_iter()
        .filter(|(_, class)| matches!(class, Class::Name | Class::Number))
        .collect();
    let (span, class) = rng.choice(tokens)?;
    let new = if class == Class::Number { "987654" } else { "zork" };
    Some(format!("{}{new}{}", &line[..span.start as usize], &line[span.end as usize..]))
}

/// Whether two lines differ only in a bound name.
fn says_the_same(language: &Language, old: &str, new: &str) -> bool {
    let semantics = language.definition().semantics().unwrap();
    let parts = |line: &str| {
        let (judgement, rule) = line.rsplit_once(" by ")?;
        let claim =
            semantics.read_question(&Source::new("", judgement), &Limits::default().start());
        Some((semantics.configuration_key(&claim.ok()?.subgoal(semantics).parts), rule.to_string()))
    };
    parts(old).is_some() && parts(old) == parts(new)
}

#[test]
fn check_points_at_a_changed_line_or_its_parent() {
    let mut rng = Rng::with_seed(7);
    for language in Language::all() {
        each_outline(
            &language,
            |_| RenderOptions { full: true, ..RenderOptions::default() },
            |outline| {
                let mut lines: Vec<String> = outline.lines().map(String::from).collect();
                let at = rng.usize(1..lines.len());
                let Some(new) = changed(&language, &lines[at], &mut rng) else { return };
                if says_the_same(&language, &lines[at], &new) {
                    return;
                }
                lines[at] = new;
                let depth = |line: &String| line.len() - line.trim_start().len();
                let parent = lines[..at].iter().rposition(|line| depth(line) < depth(&lines[at]));
                // The premise of a rule about a binder may use any new name for it.
                let is_renamed =
                    lines[at].split('⊢').next().is_some_and(|context| context.contains("zork:"))
                        && parent.is_some_and(|parent| lines[parent].ends_with("T-Abs"));
                let text = lines.join("\n");
                let marking = check(&language, &text);
                let source = Source::new("", &text);
                let pointed: Vec<usize> = marking
                    .diagnostics
                    .iter()
                    .map(|error| source.line_column(error.span.start).0 - 1)
                    .collect();
                // A root with an idle part changed is a right derivation of something else.
                let is_found = matches!(pointed[..], [one] if one == at || Some(one) == parent)
                    || (pointed.is_empty() && (parent.is_none() || is_renamed));
                assert!(is_found, "line {} of\n{text}\n{}", at + 1, said(&marking));
            },
        );
    }
}
