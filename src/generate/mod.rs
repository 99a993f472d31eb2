//! Random programs that end, in any language.
//!
//! A draft comes from the course's own generator, from the grammar, or for an extension from both. It is kept
//! if it has no excluded construct, reads back as itself, and ends within a bounded run of the rules.

mod constructs;
mod shapes;
#[cfg(test)]
pub mod tests;
mod trial;

use std::sync::Arc;

pub use shapes::{Shapes, replace};
pub use trial::Trial;

use crate::course::{BIG_NUMBERS, Construct, Dice, ERRORS, MAX_TEXT, Spelling};
use crate::rules::Role;
use crate::run::{Language, Program};
use crate::source::{Code, Diagnostic, Source};
use crate::syntax::{Production, Term};

/// How many drafts one program may take.
const ATTEMPTS: usize = 2000;
/// With its sign, an integer of this many bits fits in 62.
const SMALL_BITS: usize = 61;
/// Which programs to generate.
#[derive(Clone, Debug)]
pub struct Settings {
    /// About how many nodes the larger programs have.
    pub size: usize,
    /// All of the language, and not just what its assignment requires.
    pub whole: bool,
    pub with: Vec<String>,
    pub without: Vec<String>,
    /// Programs are written as paso prints them, even where the course has another notation.
    pub concrete: bool,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings { size: 30, whole: false, with: vec![], without: vec![], concrete: false }
    }
}

/// A program that is known to end.
#[derive(Clone)]
pub struct Sample {
    /// It has one item, and its text is one line.
    pub program: Program,
    pub trial: Trial,
}

impl Sample {
    pub fn term(&self) -> &Term {
        &self.program.items[0].term
    }

    pub fn text(&self) -> &str {
        self.program.source.text()
    }
}

#[derive(Clone)]
pub struct Generator {
    language: Language,
    shapes: Arc<Shapes>,
    /// The built-in language that this one is or extends.
    base: Option<(Language, Arc<Shapes>)>,
    constructs: Vec<Construct>,
    excluded: Vec<Construct>,
    spelling: Option<Spelling>,
    size: usize,
}

impl Generator {
    pub fn new(language: &Language, settings: &Settings) -> Result<Generator, Diagnostic> {
        let semantics = language.definition().semantics()?;
        if [Role::Step, Role::Eval].into_iter().all(|role| semantics.judgement(role).is_none()) {
            return Err(Diagnostic::error(Code::USAGE, msg!("gen-no-rules", id = language.id())));
        }
        let shapes = Arc::new(Shapes::new(language.definition()));
        let base = language.ancestor().and_then(Language::builtin).filter(Language::has_module);
        let base = base.map(|base| (base.clone(), Arc::new(Shapes::new(base.definition()))));
        let added = shapes.added_to(base.as_ref().map(|(_, shapes)| &**shapes));

        let assignment = language.assignment();
        let mut constructs =
            assignment.map_or(Vec::new(), |assignment| assignment.constructs.to_vec());
        let named = added
            .iter()
            .filter_map(|production| production.constructor())
            .map(|name| Construct::named(name));
        for construct in named.chain(constructs::common()) {
            constructs.retain(|known| known.name != construct.name);
            constructs.push(construct);
        }
        let excluded = constructs::excluded(&constructs, settings)?;

        // The course's notation has no words for what an extension adds.
        let is_wanted = |spelling: &Spelling| match spelling.construct {
            Some(name) => language.is_lowered() && excluded.iter().all(|other| other.name != name),
            None => added.is_empty() && !settings.concrete,
        };
        let spelling = assignment.and_then(|assignment| assignment.spelling).filter(is_wanted);
        Ok(Generator {
            language: language.clone(),
            shapes,
            base,
            constructs,
            excluded,
            spelling,
            size: settings.size,
        })
    }

    pub fn language(&self) -> &Language {
        &self.language
    }

    pub fn shapes(&self) -> &Shapes {
        &self.shapes
    }

    /// Every construct that has a name, and whether programs may have it.
    pub fn constructs(&self) -> impl Iterator<Item = (&Construct, bool)> {
        self.constructs.iter().map(|construct| (construct, self.allows(&construct.name)))
    }

    fn allows(&self, construct: &str) -> bool {
        self.excluded.iter().all(|excluded| excluded.name != construct)
    }

    /// The extension of its programs' files.
    pub fn extension(&self) -> &str {
        let usual = self.language.extensions().first().copied().unwrap_or("txt");
        self.spelling.map_or(usual, |spelling| spelling.extension)
    }

    /// How its programs are written, if not as the language's own grammar prints them.
    pub fn spelling(&self) -> Option<Spelling> {
        self.spelling
    }

    /// Whether its programs are written in a notation other than the grammar's.
    pub fn writes_trees(&self) -> bool {
        self.spelling.is_some_and(|spelling| spelling.construct.is_none())
    }

    /// This generator, but allowing every construct.
    pub fn unrestricted(&self) -> Generator {
        Generator { excluded: Vec::new(), ..self.clone() }
    }

    /// This generator, but allowing all that a given program has, and writing in that program's notation.
    pub fn widened_for(&self, program: &Program, trial: Option<&Trial>) -> Generator {
        let mut wide = self.clone();
        wide.excluded.retain(|construct| match &*construct.name {
            ERRORS => trial.is_some_and(|trial| trial.error.is_none()),
            BIG_NUMBERS => trial.is_some_and(|trial| trial.bits <= SMALL_BITS),
            _ => program.items.iter().all(|item| !construct.is_used_in(&item.term)),
        });
        let extension = self.language.extension_for(&program.source);
        let course = self.language.assignment().and_then(|assignment| assignment.spelling);
        let course = course.filter(|spelling| spelling.construct.is_none()).or(self.spelling);
        wide.spelling = course.filter(|spelling| spelling.extension == extension);
        wide
    }

    /// The most work that a generated program takes.
    pub fn max_work(&self) -> usize {
        2000 + 150 * self.size
    }

    /// The program with a number, counted from 1, among those of a seed.
    pub fn program(&self, seed: u64, number: u64) -> Result<Sample, Diagnostic> {
        let mut dice = Dice::new(seed, number, &self.excluded);
        let size = if number.is_multiple_of(4) {
            self.size / 3
        } else {
            dice.between(self.size / 2, self.size)
        };
        // A fault in a program that succeeds is in a part that must not be evaluated.
        let (fails, has_fault) = match dice.between(1, 100) {
            _ if !self.allows(ERRORS) => (false, false),
            roll => (roll <= 20, roll <= 32),
        };
        let mut fallback = None;
        for attempt in 0..ATTEMPTS {
            dice.faults = usize::from(has_fault && attempt < 20);
            let draft = self.draft(&mut dice, (size * 100 / (100 + attempt)).max(3), attempt);
            let Some((term, trial)) = draft
                .and_then(|term| self.try_out(&term, self.max_work()).map(|trial| (term, trial)))
            else {
                continue;
            };
            let is_as_planned = trial.error.is_some() == fails || (fails && attempt >= 20);
            if is_as_planned || fallback.is_none() {
                match self.write(&term, trial) {
                    Some(sample) if is_as_planned => return Ok(sample),
                    other => fallback = fallback.or(other),
                }
            }
        }
        fallback.ok_or_else(|| {
            Diagnostic::error(
                Code::USAGE,
                msg!("gen-no-program", id = self.language.id(), attempts = ATTEMPTS),
            )
            .hint(msg!("gen-no-program-hint"))
        })
    }

    fn draft(&self, dice: &mut Dice, size: usize, attempt: usize) -> Option<Term> {
        let course = self.base.as_ref().zip(self.language.assignment());
        // An extension may have changed so much that none of the course's drafts will do.
        let Some(((base, base_shapes), assignment)) =
            course.filter(|_| attempt < 200 || attempt.is_multiple_of(2))
        else {
            let parsed = self.shapes.random(self.language.grammar().start, size, dice)?;
            return self.language.definition().programs(&parsed).into_iter().next();
        };
        let mut added = if self.language.is_lowered() {
            vec![]
        } else {
            self.shapes.added_to(Some(base_shapes))
        };
        added.retain(|production| {
            production.constructor().is_some_and(|name| dice.allows(&name.to_lowercase()))
        });
        let text = (assignment.draft)(dice, size);
        let parsed = base.definition().parse(&Source::new("", &text));
        debug_assert!(parsed.is_ok(), "the draft `{text}` is not a program");
        let mut term = base.definition().programs(&parsed.ok()?).into_iter().next()?;
        for _ in 0..if added.is_empty() || attempt >= 100 { 0 } else { dice.between(1, 2) } {
            term = self.graft(&term, &added, dice).unwrap_or(term);
        }
        Some(term)
    }

    /// Puts in one of an extension's productions, in a way that brings no error of its own if one is found.
    fn graft(&self, term: &Term, added: &[&Production], dice: &mut Dice) -> Option<Term> {
        let runs = |grafted: &Term| {
            self.try_out(grafted, self.max_work() / 4).is_some_and(|trial| trial.error.is_none())
        };
        // One production gets most of the tries, or those that are hard to fit would lose to the easy ones.
        let wanted = dice.any(added)?;
        (0..200).find_map(|attempt| {
            let production = if attempt < 170 { wanted } else { dice.any(added)? };
            self.shapes.graft(term, production, added, dice).filter(runs)
        })
    }

    /// The term as a program, if it is one that this generator could give and ends within `max_work`.
    pub fn admit(&self, term: &Term, max_work: usize) -> Option<Sample> {
        self.write(term, self.try_out(term, max_work)?)
    }

    fn try_out(&self, term: &Term, max_work: usize) -> Option<Trial> {
        if self.excluded.iter().any(|construct| construct.is_used_in(term)) {
            return None;
        }
        let trial = Trial::of(self.language.definition().semantics().ok()?, term, max_work)?;
        let keeps_bounds = (trial.bits <= SMALL_BITS || self.allows(BIG_NUMBERS))
            && (trial.error.is_none() || self.allows(ERRORS));
        keeps_bounds.then_some(trial)
    }

    /// Writes a term out, and reads it back so that its errors have places.
    fn write(&self, term: &Term, trial: Trial) -> Option<Sample> {
        let text = match self.spelling {
            Some(spelling) => (spelling.write)(self.language.grammar(), term),
            None => self.print(term),
        };
        let program = self
            .language
            .parse(&Source::new(&format!("program.{}", self.extension()), &text))
            .ok()?;
        matches!(&program.items[..], [only] if only.term == *term)
            .then_some(Sample { program, trial })
    }

    /// A program in concrete syntax, on one line.
    pub fn print(&self, term: &Term) -> String {
        self.language.grammar().print(term, MAX_TEXT)
    }
}
