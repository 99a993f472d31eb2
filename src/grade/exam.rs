//! Programs with their right answers, for any number of interpreters and threads.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Duration;

use super::case::{Case, Expected, Origin};
use super::diagnosis::Diagnosis;
use super::interpreter::Interpreter;
use super::interview::{InterpreterProfile, interview};
use super::misreading::Suspect;
use super::report::{Marks, Status};
use super::score::{ConstructMark, ConstructStanding, Rubric};
use super::sitting::Sitting;
use super::syllabus::{self, BASICS, Specimen, SpecimenKind, Syllabus};
use crate::course::{Construct, Habit};
use crate::generate::{Generator, Settings, Trial};
use crate::run::Language;
use crate::source::{Code, Diagnostic, Limits, Source};

/// A language with no samples of its own gets the shortest few of so many random programs.
const DRAWN_SAMPLES: (usize, u64) = (8, 32);

pub struct Exam {
    pub(super) generator: Generator,
    pub(super) syllabus: Syllabus,
    /// Each habit of the language's parsers, with its probe.
    pub(super) habits: Vec<(&'static Habit, Arc<Case>)>,
    /// The teacher's programs and the random ones.
    pub(super) cases: Vec<Arc<Case>>,
    pub(super) rubric: Rubric,
    /// How long each interpreter's disagreements may take to shrink, all together.
    pub(super) shrink_time: Duration,
    /// The constructs that were asked for by name.
    named: Vec<String>,
    /// The constructs that are asked about, in the syllabus's order.
    asked: Vec<String>,
    /// The constructs of a definition file that no generated program has yet.
    untested: Vec<Construct>,
    /// The seed and the number of the last random program.
    last_generated: (u64, u64),
    /// The random programs after that one, made when they are first needed.
    spare: Mutex<Vec<Arc<Case>>>,
    suspects: OnceLock<Vec<Suspect>>,
}

impl Exam {
    pub fn new(
        language: &Language,
        settings: &Settings,
        rubric: Rubric,
        shrink_time: Duration,
    ) -> Result<Exam, Diagnostic> {
        let lower = |name: &String| name.trim().to_lowercase();
        let mut named: Vec<String> = settings
            .with
            .iter()
            .chain(rubric.weights.iter().map(|(name, _)| name))
            .map(lower)
            .collect();
        let without: Vec<String> = settings.without.iter().map(lower).collect();

        // Comments, precedence and the like are the syllabus's own, and mean nothing to a generator.
        let all = Generator::new(language, &Settings::default())?;
        let mut own: Vec<&str> = language
            .assignment()
            .into_iter()
            .flat_map(Syllabus::constructs)
            .chain([BASICS])
            .collect();
        own.retain(|name| all.constructs().all(|(construct, _)| construct.name != *name));
        let shared = |names: &[String]| {
            names.iter().filter(|name| !own.contains(&name.as_str())).cloned().collect()
        };
        let generator = Generator::new(
            language,
            &Settings { with: shared(&named), without: shared(&without), ..settings.clone() },
        )?;

        let is_asked = |name: &str| {
            let is_excluded =
                generator.constructs().any(|(construct, wanted)| construct.name == name && !wanted);
            !is_excluded && without.iter().all(|other| other != name)
        };
        let mut syllabus = Syllabus::new(&generator, &is_asked);
        if syllabus.samples.len() < Syllabus::GREETINGS {
            syllabus.samples = drawn_samples(&generator);
        }
        let mut asked = Vec::new();
        for name in syllabus.topics.iter().map(|topic| &topic.construct) {
            asked.extend((is_asked(name) && !asked.contains(name)).then(|| name.clone()));
        }
        if settings.whole {
            named.extend(generator.constructs().map(|(construct, _)| construct.name.to_string()));
        }

        let probe = |habit: &'static Habit| {
            Some((
                habit,
                Arc::new(syllabus::any_case(
                    &syllabus::parse(habit.probe, &generator)?,
                    &generator,
                )?),
            ))
        };
        let added =
            generator.constructs().filter(|(construct, wanted)| *wanted && construct.is_added());
        Ok(Exam {
            habits: language
                .assignment()
                .iter()
                .flat_map(|own| own.habits)
                .filter_map(probe)
                .collect(),
            untested: added.map(|(construct, _)| construct.clone()).collect(),
            generator,
            syllabus,
            cases: Vec::new(),
            rubric,
            shrink_time,
            named,
            asked,
            last_generated: (0, 0),
            spare: Mutex::default(),
            suspects: OnceLock::new(),
        })
    }

    pub fn language(&self) -> &Language {
        self.generator.language()
    }

    /// How many programs there are, before any is left out for an interpreter.
    pub fn size(&self) -> usize {
        self.syllabus.questions.len() + self.cases.len()
    }

    /// Leaves only the programs that are added.
    pub fn drop_questions(&mut self) {
        self.syllabus.questions.clear();
    }

    /// A warning, if agreeing on the generated programs would say nothing of some construct.
    pub fn gaps(&self) -> Option<Diagnostic> {
        let names: Vec<&str> = self.untested.iter().map(|construct| &*construct.name).collect();
        let warning =
            Diagnostic::warning(Code::USAGE, msg!("grade-untested", names = names.join(", ")));
        (!names.is_empty()).then(|| warning.hint(msg!("grade-untested-hint")))
    }

    pub fn add_generated(&mut self, seed: u64, number: u64) -> Result<(), Diagnostic> {
        let sample = self.generator.program(seed, number)?;
        self.untested.retain(|construct| !construct.is_used_in(sample.term()));
        self.cases.push(Arc::new(Case::of(Origin::Generated(number), sample)?));
        self.last_generated = (seed, number);
        Ok(())
    }

    /// Adds a teacher's program, which may have any error. It is refused if paso's own run reaches a limit.
    pub fn add_file(&mut self, source: Source, limits: &Limits) -> Result<(), Diagnostic> {
        let origin = Origin::File(source.name().to_string());
        let parsed = self.language().parse(&source);
        let expected = match &parsed {
            Ok(program) => Expected::of(program, limits)?,
            Err(error) if error.code == Code::LIMIT => return Err(error.clone()),
            Err(error) => Expected::error(error),
        };
        let program = parsed.ok();
        let semantics = self.language().definition().semantics()?;
        let trial = program.as_ref().and_then(|program| match &program.items[..] {
            [only] => Trial::of(semantics, &only.term, 10 * self.generator.max_work()),
            _ => None,
        });
        let predictions = Default::default();
        self.cases.push(Arc::new(Case {
            origin,
            source,
            is_verbatim: false,
            program,
            trial,
            expected,
            predictions,
        }));
        Ok(())
    }

    /// Whether it is a fault to lack a construct, unless assignments differ on it.
    pub(super) fn requires(&self, construct: &str) -> bool {
        self.rubric.weights.is_empty() || construct == BASICS || self.insists_on(construct)
    }

    /// Whether the teacher asked for a construct by name.
    pub(super) fn insists_on(&self, construct: &str) -> bool {
        self.named.iter().any(|name| name == construct)
    }

    pub(super) fn has_long_programs(&self) -> bool {
        self.cases.iter().any(|case| case.source.text().trim().contains('\n'))
    }

    /// Up to `wanted` further random programs that pass a test, from as many again as the exam has.
    pub(super) fn spare_cases(
        &self,
        wanted: usize,
        is_fit: &dyn Fn(&Case) -> bool,
    ) -> Vec<Arc<Case>> {
        let (seed, count) = self.last_generated;
        let case = |at: u64| {
            let mut spare = self.spare.lock().unwrap_or_else(PoisonError::into_inner);
            if spare.len() as u64 == at {
                let number = count + at + 1;
                let sample = self.generator.program(seed, number).ok()?;
                spare.push(Arc::new(Case::of(Origin::Generated(number), sample).ok()?));
            }
            spare.get(at as usize).cloned()
        };
        (0..count).map_while(case).filter(|case| is_fit(case)).take(wanted).collect()
    }

    /// The misreadings of the language, read when there is first something to explain.
    pub(super) fn suspects(&self) -> &[Suspect] {
        self.suspects.get_or_init(|| {
            let known =
                self.language().assignment().map_or(&[][..], |assignment| assignment.misreadings);
            known.iter().filter_map(|known| Suspect::load(known).ok()).collect()
        })
    }

    /// The marks of a submission that has not been graded.
    pub fn blank_marks(&self, name: &str) -> Marks {
        let weights = match &self.rubric.weights[..] {
            [] => self.asked.iter().map(|name| (name.clone(), 1.0)).collect(),
            weights => weights.to_vec(),
        };
        let mark = |(name, weight): (String, f64)| ConstructMark {
            name: name.to_lowercase(),
            weight,
            standing: ConstructStanding::Blocked,
        };
        Marks::new(name, self.size(), weights.into_iter().map(mark).collect(), self.rubric.out_of)
    }

    /// Grades an interpreter, with `jobs` runs at once. `progress` is told of each of the exam's programs that is run.
    pub fn grade(
        &self,
        name: &str,
        interpreter: &dyn Interpreter,
        jobs: usize,
        progress: &(dyn Fn() + Sync),
    ) -> Marks {
        let mut marks = self.blank_marks(name);
        let graded = self.profile(interpreter).and_then(|profile| {
            let sitting = Sitting::new(self, interpreter, profile, jobs);
            let mut diagnosis = Diagnosis::new(&sitting);
            let conducted = diagnosis.conduct(progress);
            marks.record(&diagnosis, conducted.is_ok());
            conducted
        });
        marks.status = match graded {
            Err(error) if error.code == Code::INTERRUPTED => Status::Interrupted,
            Err(error) => Status::Unusable(error),
            Ok(()) if marks.agreed() == marks.cases.len() => Status::Agrees,
            Ok(()) => Status::Disagrees,
        };
        marks
    }

    /// An interpreter that is asked only a teacher's programs need not answer any other.
    fn profile(&self, interpreter: &dyn Interpreter) -> Result<InterpreterProfile, Diagnostic> {
        interview(self, interpreter).or_else(|error| {
            let profile = InterpreterProfile::plain(self, interpreter);
            if self.last_generated.1 > 0 || [Code::INTERRUPTED, Code::USAGE].contains(&error.code) {
                return Err(error);
            }
            let sitting = Sitting::new(self, interpreter, profile, 1);
            for case in self
                .cases
                .iter()
                .filter(|case| case.expected.code().is_none())
                .take(DRAWN_SAMPLES.0)
            {
                if sitting.ask(case)?.agrees() {
                    return Ok(sitting.profile);
                }
            }
            Err(error)
        })
    }
}

fn drawn_samples(generator: &Generator) -> Vec<Specimen> {
    let (kept, drawn) = DRAWN_SAMPLES;
    // Every fourth program is a small one.
    let samples = (1..=drawn).map_while(|number| generator.program(0, 4 * number).ok());
    let mut cases: Vec<Case> =
        samples.filter_map(|sample| Case::of(Origin::Generated(0), sample).ok()).collect();
    cases
        .retain(|case| matches!(&case.expected, Expected::Answer { text, .. } if !text.is_empty()));
    cases.sort_by_key(|case| case.source.text().len());
    cases
        .into_iter()
        .take(kept)
        .map(|case| Specimen { kind: SpecimenKind::Plain, case: Arc::new(case) })
        .collect()
}
