//! Learns an interpreter's style: of all the styles that its outputs suggest, the one that reads most of them right.

use std::cmp::Reverse;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::content::{Content, Datum, PrintedKind};
use super::data::DataLayout;
use super::reply::{Conduct, has_lines};
use super::state::{StateLayout, TraceLayout};
use super::style::{AnswerLayout, OutputStyle, echo, names, stream};
use super::tokens::words;
use super::typed::TypedLayout;
use crate::grade::case::{Case, Expected};
use crate::grade::{Output, Termination};
use crate::run::Language;
use crate::source::{Code, Source};

/// How much of the end of an output is learned from.
const LESSON_BYTES: usize = 8 << 10;

/// What an interpreter printed for a program whose result is known.
#[derive(Clone)]
pub struct Lesson {
    pub case: Arc<Case>,
    /// The program as it was given.
    pub input: Source,
    pub output: Output,
}

impl Lesson {
    /// Whether its answer is something to be found, which an empty state and a function are not.
    fn is_telling(&self) -> bool {
        match &self.case.expected {
            Expected::Answer { content: Some(Content::Data(data)), .. } => {
                data.iter().any(|datum| !datum.leaves.is_empty())
            }
            Expected::Answer { text, .. } => !text.is_empty(),
            _ => false,
        }
    }
}

impl OutputStyle {
    pub fn learn(language: &Language, lessons: &[Lesson]) -> OutputStyle {
        let telling: Vec<usize> =
            (0..lessons.len()).filter(|&at| lessons[at].is_telling()).collect();
        let mut style = OutputStyle::new(language);
        let leads = telling.iter().take(3).map(|&at| {
            let Lesson { input, output, .. } = &lessons[at];
            echo(&stream(&output.stdout, output.ending), input).map(|(lead, _)| lead.to_string())
        });
        if let [first, others @ ..] = &leads.collect::<Vec<_>>()[..] {
            style.echo = first
                .clone()
                .filter(|_| !others.is_empty() && others.iter().all(|own| own == first));
        }

        // A run that went wrong may lack lines that all the others have, so pairs of runs are tried too.
        let pairs = [[0, 1], [0, 2], [1, 2]]
            .map(|pair| pair.iter().filter_map(|&at| telling.get(at).copied()).collect());
        let groups = pairs.into_iter().rev().chain([telling.clone()]);
        let mut best = style.fitted(lessons, &telling, &[]);
        for group in groups.filter(|group: &Vec<usize>| group.len() > 1) {
            let other = style.fitted(lessons, &telling, &group);
            if other.understood.len() >= best.understood.len() {
                best = other;
            }
        }
        if best.understood.len() > 1 {
            best = style.fitted(lessons, &telling, &best.understood);
        }

        best.learn_habits(lessons);
        best.learn_other_values(lessons);
        best.learn_errors(lessons);
        best
    }

    /// The best style whose noise is what a group of lessons share.
    fn fitted(&self, lessons: &[Lesson], telling: &[usize], group: &[usize]) -> OutputStyle {
        let mut style = self.clone();
        style.noise = shared(
            group.iter().map(|&at| lines(&self.unechoed(&lessons[at].input, &lessons[at].output))),
        );
        let bodies: Vec<(usize, String)> =
            telling.iter().map(|&at| (at, style.short_body(&lessons[at]))).collect();
        let known: Vec<(&str, &Case)> =
            bodies.iter().map(|(at, body)| (body.as_str(), &*lessons[*at].case)).collect();

        let mut best = None;
        for layout in candidates(&self.layout, &known) {
            style.layout = layout;
            let merit = (style.reading(&known).count(), Reverse(entries(&style.layout, &known)));
            if best.as_ref().is_none_or(|(other, _)| merit > *other) {
                best = Some((merit, style.layout.clone()));
            }
            if merit == (known.len(), Reverse(0)) {
                break;
            }
        }
        style.layout = best.map_or(self.layout.clone(), |(_, layout)| layout);
        if let AnswerLayout::Data(layout) = &mut style.layout {
            layout.refine(&data(&known));
        }
        style.understood = style.reading(&known).map(|at| telling[at]).collect();
        style
    }

    fn short_body(&self, lesson: &Lesson) -> String {
        let body = self.body(&lesson.input, &lesson.output);
        body[body.ceil_char_boundary(body.len().saturating_sub(LESSON_BYTES))..].to_string()
    }

    /// The places of the outputs that it reads as the right answer.
    fn reading(&self, known: &[(&str, &Case)]) -> impl Iterator<Item = usize> {
        (0..known.len()).filter(move |&at| match (known[at], &known[at].1.expected) {
            ((body, case), Expected::Answer { content: Some(wanted), .. }) => {
                self.sight(body, case).is_some_and(|found| self.is_same(&found.content, wanted))
            }
            ((body, _), Expected::Answer { text, .. }) => has_lines(body, text),
            _ => false,
        })
    }

    /// Learns what else it does when all goes well.
    fn learn_habits(&mut self, lessons: &[Lesson]) {
        let good: Vec<&Lesson> = self.understood.iter().map(|&at| &lessons[at]).collect();
        let ends_well = good.iter().any(|lesson| lesson.output.ending == Termination::Exit(0));
        self.ending =
            good.first().filter(|_| !ends_well).map_or(self.ending, |lesson| lesson.output.ending);
        self.stderr_noise = shared(
            good.iter().map(|lesson| lines(&stream(&lesson.output.stderr, lesson.output.ending))),
        );

        for lesson in good {
            let body = self.body(&lesson.input, &lesson.output);
            let told = self.told(&lesson.output);
            self.vocabulary.extend(words(&body).chain(words(&told)).map(String::from));
            self.is_chatty_on_stderr |= !told.is_empty();
            if let Some(found) = self.sight(&body, &lesson.case) {
                let before =
                    body[..found.range.start].rsplit_once('\n').map_or("", |(lines, _)| lines);
                let after = body[found.range.end..].split_once('\n').map_or("", |(_, lines)| lines);
                self.is_chatty |=
                    before.contains(char::is_alphanumeric) || after.contains(char::is_alphanumeric);
            }
            let made = lesson.case.assignments();
            // A value that the program itself has may come from a print of its tree.
            let is_computed =
                made.first().is_some_and(|(_, value)| !lesson.input.text().contains(value));
            if let (AnswerLayout::State(layout), None, true) =
                (&self.layout, &self.trace, is_computed)
            {
                self.trace = TraceLayout::learn(&body, &names(&lesson.case), &made, layout);
            }
        }
    }

    /// Learns from the values that were not read as the right answer, where the interpreter did not fail.
    fn learn_other_values(&mut self, lessons: &[Lesson]) {
        for (at, lesson) in lessons.iter().enumerate() {
            let Some(wanted) =
                lesson.case.expected.content().filter(|_| !self.understood.contains(&at))
            else {
                continue;
            };
            let reply = self.read(&lesson.case, &lesson.input, &lesson.output);
            let body = self.body(&lesson.input, &lesson.output);
            if !matches!(reply.conduct, Conduct::Answer | Conduct::Silence) {
                continue;
            }

            let found = self.sight(&body, &lesson.case).map(|found| found.content);
            let unread = unread_kind(found.as_ref(), wanted).filter(|_| !body.trim().is_empty());
            self.unread.extend(unread.filter(|kind| !self.unread.contains(kind)));
            if !lesson.is_telling() || unread.is_some() {
                self.vocabulary.extend(words(&body).map(String::from));
            }
            if !lesson.is_telling() && matches!(wanted, Content::State(_)) {
                self.is_empty_blank = body.trim().is_empty() || self.is_chatty;
                self.empty_lines = lines(&body).into_iter().collect();
            }
        }
        if matches!(&self.layout, AnswerLayout::Typed(layout) if !layout.has_type()) {
            self.unread.push(PrintedKind::Type);
        }
    }

    fn learn_errors(&mut self, lessons: &[Lesson]) {
        let mut refusals = Vec::new();
        let mut others = FxHashSet::default();
        for lesson in lessons.iter().filter(|lesson| lesson.case.expected.code().is_some()) {
            let reply = self.read(&lesson.case, &lesson.input, &lesson.output);
            if !matches!(reply.conduct, Conduct::Error | Conduct::Silence) {
                continue;
            }
            let mut new = words(&reply.words)
                .filter(|word| !self.vocabulary.contains(*word))
                .map(String::from);
            self.error_starts.extend(new.next());
            let said = words(&reply.words).map(String::from);
            if lesson.case.expected.code() == Some(&Code::SYNTAX) {
                refusals.push(said.collect());
            } else {
                others.extend(said);
            }
        }
        self.refusal_words = shared(refusals.into_iter()).difference(&others).cloned().collect();
        self.refusal_words.retain(|word| !others.is_empty() && !self.vocabulary.contains(word));
    }
}

fn lines(text: &str) -> FxHashSet<String> {
    text.lines().map(|line| line.trim().to_string()).collect()
}

fn shared(sets: impl Iterator<Item = FxHashSet<String>>) -> FxHashSet<String> {
    sets.reduce(|all, own| &all & &own).unwrap_or_default()
}

fn data<'a>(known: &[(&'a str, &'a Case)]) -> Vec<(&'a str, &'a Datum)> {
    let datum = |(body, case): &(&'a str, &'a Case)| match case.expected.content()? {
        Content::Data(data) => Some((*body, data.last()?)),
        _ => None,
    };
    known.iter().filter_map(datum).collect()
}

fn candidates(usual: &AnswerLayout, known: &[(&str, &Case)]) -> Vec<AnswerLayout> {
    match usual {
        AnswerLayout::State(_) => {
            let states = known.iter().filter_map(|(body, case)| match case.expected.content()? {
                Content::State(state) => Some((*body, state)),
                _ => None,
            });
            StateLayout::candidates(&states.collect::<Vec<_>>())
                .into_iter()
                .map(AnswerLayout::State)
                .collect()
        }
        AnswerLayout::Data(_) => {
            DataLayout::candidates(&data(known)).into_iter().map(AnswerLayout::Data).collect()
        }
        AnswerLayout::Typed(_) => {
            let texts = known.iter().filter_map(|(body, case)| match &case.expected {
                Expected::Answer { text, .. } => Some((*body, text.as_str())),
                _ => None,
            });
            TypedLayout::candidates(&texts.collect::<Vec<_>>())
                .into_iter()
                .map(AnswerLayout::Typed)
                .collect()
        }
        AnswerLayout::Tokens => Vec::new(),
    }
}

/// How many entries a layout takes for states. Of two that read alike, the one with more is reading a trace.
fn entries(layout: &AnswerLayout, known: &[(&str, &Case)]) -> usize {
    let AnswerLayout::State(layout) = layout else { return 0 };
    known.iter().map(|(body, case)| layout.count(body, &names(case))).sum()
}

/// The kind of value whose printing can't be read, if that explains an answer better than a fault does.
fn unread_kind(found: Option<&Content>, wanted: &Content) -> Option<PrintedKind> {
    match (found, wanted) {
        (Some(Content::Typed { term: Some(_), ty: None, .. }), _) => Some(PrintedKind::Type),
        (
            None | Some(Content::Typed { term: None, .. }),
            Content::Typed { is_function: true, .. },
        ) => Some(PrintedKind::Function),
        (_, Content::Data(wanted)) => {
            let wanted = wanted.last().filter(|datum| !datum.leaves.is_empty())?;
            let leaves = match found {
                Some(Content::Data(found)) => &found.last()?.leaves[..],
                _ => &[],
            };
            // A fault may drop, repeat or swap the parts, but it brings in no others.
            let is_foreign = |leaf| wanted.is_compound && !wanted.leaves.contains(leaf);
            (leaves.is_empty() || leaves.iter().any(is_foreign)).then_some(*wanted.kinds.first()?)
        }
        _ => None,
    }
}
