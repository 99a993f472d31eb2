//! The questions that every interpreter of a language is asked, from the language's `.questions` file.
//!
//! ```text
//! frame x := □                                   makes a program of an expression
//! test false true if □ then x := 1 else x := 0 end      the same for a boolean, and its two names
//! sample number 7000 + 301                       shows how a kind of result is printed
//! construct division `/` uses Div affects Mod    a topic: kind, construct, subject and reach
//!   6 / 2 ¦ 7 / 1                                its questions
//!   @zero 0 / 5                                  with a circumstance, for the title of a cause
//!   raw x := 1 // one                            to be given just as it is written
//! ```
//!
//! Topics go from the basic to the advanced, since a fault is charged to the first one that shows it.
//! A subject is code in backquotes, a variant of `grade-noun`, or `itself` for the question's own text.
//! A circumstance is a variant of `grade-circumstance`. `reach.rs` has the words for a reach.

use std::sync::Arc;

use super::case::{Case, Expected, Origin, short_run};
use super::reach::Reach;
use crate::course::{Assignment, Construct, ERRORS};
use crate::generate::{Generator, Trial};
use crate::source::Source;
use crate::syntax::{Production, Term};

/// The construct that every program needs.
pub const BASICS: &str = "basics";

#[derive(Default)]
pub struct Syllabus {
    /// The first [`Syllabus::GREETINGS`] show whether a program gets through at all.
    pub samples: Vec<Specimen>,
    pub topics: Vec<ExamTopic>,
    pub questions: Vec<ExamQuestion>,
    /// What the file has and the language can't read or finish, as an extension may not.
    pub skipped: Vec<&'static str>,
    frames: Vec<QuestionFrame>,
}

/// A program whose answer shows how a kind of result is printed.
pub struct Specimen {
    pub kind: SpecimenKind,
    pub case: Arc<Case>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum SpecimenKind {
    /// It needs no spelling that interpreters differ on.
    Plain,
    Compound,
    Error,
}

/// One thing that can be wrong.
pub struct ExamTopic {
    pub kind: TopicKind,
    /// What a fault in it is charged to.
    pub construct: String,
    pub subject: TopicSubject,
    /// The programs that can't do without it.
    pub uses: Reach,
    /// Those that an interpreter may well have built on it.
    pub affects: Reach,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TopicKind {
    /// `construct`: it is missing if all its questions fail.
    Construct,
    /// `extra`: the same, but to lack it is no fault unless the teacher asks for it.
    Extra,
    /// `every`: it is at fault only if all its questions go wrong.
    Every,
    /// `topic`
    Behaviour,
    /// `error`: its questions are too simple for another fault to spoil.
    Error,
    /// `liberty`: assignments leave it open, so to differ is no fault.
    Liberty,
    /// `trace`: the assignments that a run lists are compared too.
    Trace,
}

#[derive(Clone)]
pub enum TopicSubject {
    Code(String),
    Noun(&'static str),
    Itself,
}

pub struct ExamQuestion {
    pub topic: usize,
    pub case: Arc<Case>,
    pub circumstance: Option<&'static str>,
    /// As the file has it, with no frame.
    pub phrase: &'static str,
    /// If the phrase is an expression, the names of its values from 0 on.
    pub framed: Option<Vec<&'static str>>,
}

struct QuestionFrame {
    text: &'static str,
    /// Nothing for one that holds commands.
    values: Option<Vec<&'static str>>,
}

impl Syllabus {
    pub const GREETINGS: usize = 3;

    /// The constructs that an assignment's topics are charged to, with repeats.
    pub fn constructs(assignment: &Assignment) -> impl Iterator<Item = &'static str> {
        assignment.questions.lines().filter_map(|line| {
            let (kind, rest) = first_word(line);
            TopicKind::read(kind).map(|_| first_word(rest).0)
        })
    }

    /// `is_asked` says which constructs get their questions.
    pub fn new(generator: &Generator, is_asked: &dyn Fn(&str) -> bool) -> Syllabus {
        let mut syllabus = Syllabus::default();
        if let Some(assignment) = generator.language().assignment() {
            for line in assignment.questions.lines() {
                syllabus.read_line(line, assignment, generator, is_asked);
            }
        }

        let added = generator.constructs().filter(|(construct, _)| construct.is_added());
        syllabus.topics.extend(added.map(|(construct, _)| ExamTopic::added(construct, generator)));
        for uses in [Reach::default(), Reach::everything()] {
            syllabus.topics.push(ExamTopic {
                kind: TopicKind::Behaviour,
                construct: BASICS.to_string(),
                subject: TopicSubject::Noun("program"),
                uses,
                affects: Reach::default(),
            });
        }
        syllabus
    }

    /// The topic of a fault that spoils everything.
    pub fn general_topic(&self) -> usize {
        self.topics.len() - 1
    }

    /// The topic of a fault whose program has no construct to suspect.
    pub fn unplaced_topic(&self) -> usize {
        self.topics.len() - 2
    }

    pub fn question(&self, case: &Case) -> Option<&ExamQuestion> {
        match case.origin {
            Origin::Question(at) => self.questions.get(at),
            _ => None,
        }
    }

    fn read_line(
        &mut self,
        line: &'static str,
        assignment: &Assignment,
        generator: &Generator,
        is_asked: &dyn Fn(&str) -> bool,
    ) {
        let (keyword, rest) = first_word(line);
        match keyword {
            "" if self.topics.last().is_some_and(|topic| is_asked(&topic.construct)) => {
                self.read_questions(rest, generator, is_asked(ERRORS));
            }
            "frame" => {
                let values = (!rest.contains("{ □ }")).then(Vec::new);
                self.frames.push(QuestionFrame { text: rest, values });
            }
            "test" => {
                let (no, rest) = first_word(rest);
                let (yes, text) = first_word(rest);
                self.frames.push(QuestionFrame { text, values: Some(vec![no, yes]) });
            }
            "sample" => self.read_sample(rest, generator),
            _ => self.topics.extend(
                TopicKind::read(keyword).map(|kind| ExamTopic::read(kind, rest, assignment)),
            ),
        }
    }

    fn read_sample(&mut self, line: &'static str, generator: &Generator) {
        let (kind, phrase) = first_word(line);
        let kind = match kind {
            "number" | "boolean" | "state" | "empty" => SpecimenKind::Plain,
            "error" => SpecimenKind::Error,
            _ => SpecimenKind::Compound,
        };
        let case = match phrase.strip_prefix("raw ") {
            Some(text) => verbatim(text, generator),
            None => self.framed(phrase, generator).and_then(|(term, _)| any_case(&term, generator)),
        };
        match case {
            Some(case) => self.samples.push(Specimen { kind, case: Arc::new(case) }),
            None => self.skipped.push(phrase),
        }
    }

    fn read_questions(&mut self, line: &'static str, generator: &Generator, may_fail: bool) {
        let (circumstance, line) = match first_word(line) {
            (word, rest) if word.starts_with('@') => (Some(&word[1..]), rest),
            _ => (None, line),
        };
        let raw = line.strip_prefix("raw ");

        for phrase in raw.unwrap_or(line).split(" ¦ ").filter(|phrase| !phrase.is_empty()) {
            let (case, framed) = match self.framed(phrase, generator) {
                _ if raw.is_some() => (verbatim(phrase, generator), None),
                Some((term, values)) => {
                    let sample = generator.admit(&term, generator.max_work());
                    (sample.and_then(|sample| Case::of(Origin::Question(0), sample).ok()), values)
                }
                None => (None, None),
            };
            let Some(case) = case.filter(|case| may_fail || case.expected.code().is_none()) else {
                self.skipped.push(phrase);
                continue;
            };
            let case = Arc::new(Case { origin: Origin::Question(self.questions.len()), ..case });
            let topic = self.topics.len() - 1;
            self.questions.push(ExamQuestion { topic, case, circumstance, phrase, framed });
        }
    }

    /// A phrase as a program, alone or in the first frame that takes it.
    fn framed(
        &self,
        phrase: &str,
        generator: &Generator,
    ) -> Option<(Term, Option<Vec<&'static str>>)> {
        let in_frame = |frame: &QuestionFrame| {
            Some((parse(&frame.text.replace('□', phrase), generator)?, frame.values.clone()))
        };
        parse(phrase, generator)
            .map(|term| (term, None))
            .or_else(|| self.frames.iter().find_map(in_frame))
    }
}

impl TopicKind {
    fn read(word: &str) -> Option<TopicKind> {
        Some(match word {
            "construct" => TopicKind::Construct,
            "extra" => TopicKind::Extra,
            "every" => TopicKind::Every,
            "topic" => TopicKind::Behaviour,
            "error" => TopicKind::Error,
            "liberty" => TopicKind::Liberty,
            "trace" => TopicKind::Trace,
            _ => return None,
        })
    }
}

impl ExamTopic {
    fn read(kind: TopicKind, line: &'static str, assignment: &Assignment) -> ExamTopic {
        let (construct, rest) = first_word(line);
        let (subject, reach) = rest.split_once(" uses ").unwrap_or((rest, ""));
        let (uses, affects) = reach.split_once(" affects ").unwrap_or((reach, ""));
        let subject = match subject {
            "itself" => TopicSubject::Itself,
            code if code.starts_with('`') => TopicSubject::Code(code.trim_matches('`').to_string()),
            noun => TopicSubject::Noun(noun),
        };
        ExamTopic {
            kind,
            construct: construct.to_string(),
            subject,
            uses: Reach::read(uses, assignment),
            affects: Reach::read(affects, assignment),
        }
    }

    /// The topic of a construct that a definition file adds. Only random programs ask about it.
    fn added(construct: &Construct, generator: &Generator) -> ExamTopic {
        let is_own = |production: &&Production| {
            production.constructor().is_some_and(|name| name.to_lowercase() == construct.name)
        };
        let productions = generator.language().grammar().productions.iter().filter(is_own);
        let mut symbols = productions.flat_map(|production| &production.symbols);
        let token = symbols.find(|symbol| !symbol.is_child() && !"()".contains(&symbol.text));
        let subject = token.map_or(construct.name.to_string(), |token| token.text.clone());
        ExamTopic {
            kind: TopicKind::Construct,
            construct: construct.name.to_string(),
            subject: TopicSubject::Code(subject),
            uses: Reach::of(construct),
            affects: Reach::default(),
        }
    }
}

fn first_word(text: &'static str) -> (&'static str, &'static str) {
    let (word, rest) = text.split_once(' ').unwrap_or((text, ""));
    (word, rest.trim())
}

/// A program in concrete syntax.
pub fn parse(text: &str, generator: &Generator) -> Option<Term> {
    let definition = generator.language().definition();
    definition.programs(&definition.parse(&Source::new("", text)).ok()?).into_iter().next()
}

/// A term as a case, whatever constructs it has.
pub fn any_case(term: &Term, generator: &Generator) -> Option<Case> {
    let sample = generator.unrestricted().admit(term, generator.max_work())?;
    Case::of(Origin::Generated(0), sample).ok()
}

fn verbatim(text: &str, generator: &Generator) -> Option<Case> {
    let source = Source::new(&format!("program.{}", generator.extension()), text);
    let parsed = generator.language().parse(&source);
    let (expected, trial) = match &parsed {
        Ok(program) => {
            let semantics = generator.language().definition().semantics().ok()?;
            let trial = Trial::of(semantics, &program.items.first()?.term, generator.max_work())?;
            (Expected::of(program, &short_run()).ok()?, Some(trial))
        }
        Err(error) => (Expected::error(error), None),
    };
    Some(Case {
        origin: Origin::Generated(0),
        source,
        is_verbatim: true,
        program: parsed.ok(),
        trial,
        expected,
        predictions: Default::default(),
    })
}
