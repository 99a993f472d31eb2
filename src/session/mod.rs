//! Entries that build on one another, as at a prompt: a state and declarations carry over.

mod declarations;
mod entry;
mod naming;
mod places;

use dashu_int::IBig;

use self::declarations::Environment;
pub use self::entry::Entry;
use self::places::EntryPlaces;
use crate::course::Task;
use crate::course::unbound::unbound_name;
use crate::course::{Answer, BoundedText, Item};
use crate::course::{Declaring, FragmentKind};
use crate::run::{Language, Program, RunOptions, state_map};
use crate::source::{Budget, Diagnostic, nearest};
use crate::syntax::{Map, Term};

/// The variable that takes an expression's value. No program can spell it.
const RESULT: &str = " ";

/// What the entries so far have left behind.
#[derive(Clone)]
pub struct Session {
    language: Language,
    state: Map,
    declarations: Environment,
    places: EntryPlaces,
}

/// What came of one part of an entry: lines to show, each with its line end, or an error.
pub type EntryReply = Result<String, Diagnostic>;

impl Session {
    pub fn new(language: &Language, state: &[(String, IBig)]) -> Session {
        // A language that was named by an extension would read every entry in that extension's notation.
        let plain = Language::builtin(language.id()).filter(|_| language.is_builtin());
        Session {
            language: plain.unwrap_or_else(|| language.clone()),
            state: state_map(state),
            declarations: Environment::default(),
            places: EntryPlaces::default(),
        }
    }

    pub fn language(&self) -> &Language {
        &self.language
    }

    pub fn state(&self) -> &Map {
        &self.state
    }

    /// The variables and declared names.
    pub fn names(&self) -> Vec<&str> {
        let variables =
            self.state.entries().into_iter().filter_map(|(key, _)| Some(key.as_name()?.as_str()));
        variables.chain(self.declarations.in_scope().into_iter().map(|(name, _)| name)).collect()
    }

    /// A line for each variable and each declared name.
    pub fn listing(&self, budget: &Budget) -> EntryReply {
        let declared =
            self.declarations.in_scope().into_iter().map(|(_, shown)| format!("{shown}\n"));
        Ok(self.changes(&Map::default(), &self.state, budget)? + &declared.collect::<String>())
    }

    /// Runs an entry. A part of it that fails leaves the session as it was.
    pub fn run(&mut self, entry: &Entry, budget: &Budget, reply: &mut dyn FnMut(EntryReply)) {
        for item in &entry.program.items {
            let mut next = self.clone();
            let result =
                next.run_item(entry, item, budget).map_err(|error| next.locate(error, entry));
            let stops = result.as_ref().is_err_and(|error| entry.program.stops_at(error, budget));
            if result.is_ok() {
                *self = next;
            }
            reply(result);
            if stops {
                break;
            }
        }
    }

    /// An entry inside the declarations that it needs, to step or to derive. A declaration gives its names.
    pub fn in_scope(&self, entry: &Entry) -> Program {
        let mut program = entry.program.clone();
        let mut declared = Vec::new();
        for item in &mut program.items {
            if let Some((declaring, declaration)) = entry.declaration(item) {
                item.term = declaring.gather(&declaring.names(&declaration).bound);
                item.name = None;
                declared.push(declaration);
            }
            if let Some(declaring) = entry.fragment.and_then(|(_, form)| form.declaring()) {
                item.term =
                    declaring.around(self.language.grammar(), declared.clone(), item.term.clone());
            }
            item.term = self.enclose(&entry.program, &item.term);
        }

        program
    }

    /// Puts an error in the entry that it points at, which may be an earlier one, and suggests a near name.
    pub fn locate(&self, mut error: Diagnostic, entry: &Entry) -> Diagnostic {
        if let Some(name) = unbound_name(&error) {
            if self.declarations.in_scope().iter().any(|(declared, _)| *declared == name) {
                error.hints = vec![msg!("repl-declared-later", name = name)];
            } else if let Some(near) = nearest(&name, self.names()) {
                error.hints = vec![msg!("did-you-mean", name = near)];
            }
        }

        self.places.locate(error, &entry.program.source)
    }

    fn run_item(&mut self, entry: &Entry, item: &Item, budget: &Budget) -> EntryReply {
        let program = &entry.program;
        if let Some((declaring, declaration)) = entry.declaration(item) {
            let parts = declaring.parts(&self.places.keep(&program.source, &declaration)?);
            return parts
                .into_iter()
                .map(|part| self.declare(program, declaring, part, budget))
                .collect();
        }
        match entry.fragment {
            Some((_, FragmentKind::Expression { assign, spellings })) => {
                let result = Term::name(RESULT);
                let before = self.state.clone();
                let after =
                    self.execute(program, &assign(result.clone(), item.term.clone()), budget)?;
                let others = after.entries().into_iter().filter(|(key, _)| **key != result);
                self.state =
                    others.fold(Map::default(), |state, (key, value)| state.with(key, value));
                let value = after.get(&result).unwrap_or(&result);
                let spelt = value.as_int().and_then(|at| spellings.get(usize::try_from(at).ok()?));
                let value = BoundedText::new(self.language.grammar(), budget).filled(|out| {
                    if let Some(spelt) = spelt { out.push(spelt) } else { out.entry(value) }
                })?;
                Ok(format!("{value}\n{}", self.changes(&before, &self.state, budget)?))
            }
            _ if self.answers_with_state()? => {
                let after = self.execute(program, &item.term, budget)?;
                let before = std::mem::replace(&mut self.state, after);
                self.changes(&before, &self.state, budget)
            }
            _ => {
                let enclosed = Item { name: None, term: self.enclose(program, &item.term) };
                let mut options = RunOptions { state: &self.integers(), ..RunOptions::default() };
                let name = item.name.as_ref().map_or(String::new(), |name| format!("{name} = "));
                Ok(format!("{name}{}", program.run_item(&enclosed, budget, &mut options)?))
            }
        }
    }

    fn answers_with_state(&self) -> Result<bool, Diagnostic> {
        if self.language.is_lowered() {
            return Ok(self.language.may_have_state());
        }
        Ok(self.language.definition().semantics()?.answers_with_state())
    }

    /// The state that a command ends in.
    fn execute(
        &mut self,
        program: &Program,
        command: &Term,
        budget: &Budget,
    ) -> Result<Map, Diagnostic> {
        if !self.language.is_lowered() {
            // Its state may hold more than integers, and even parts of this entry.
            let item = Item { name: None, term: self.places.keep(&program.source, command)? };
            let answer =
                self.language.definition().semantics()?.run(&item.term, &self.state, budget, None);
            let answer = answer.map_err(|error| program.explain(&item, error))?;
            return Ok(answer.value.as_map().unwrap_or(&self.state).clone());
        }
        let mut options = RunOptions { state: &self.integers(), ..RunOptions::default() };
        match program.run_item(&Item { name: None, term: command.clone() }, budget, &mut options)? {
            Answer::State(state) => {
                let integer = |(name, value): (String, String)| Some((name, value.parse().ok()?));
                Ok(state_map(&state.into_iter().filter_map(integer).collect::<Vec<_>>()))
            }
            Answer::Value { .. } => Ok(self.state.clone()),
        }
    }

    fn declare(
        &mut self,
        program: &Program,
        declaring: &dyn Declaring,
        term: Term,
        budget: &Budget,
    ) -> EntryReply {
        let names = match self.language.is_lowered() {
            true => declaring.names(&term),
            false => declaring
                .names(&self.language.definition().semantics()?.expand_sugar(&term, budget)?),
        };
        let mut declarations = self.declarations.needed(&self.language, &names.used);
        declarations.push(term.clone());
        let item = Item {
            name: None,
            term: declaring.around(
                self.language.grammar(),
                declarations,
                declaring.gather(&names.bound),
            ),
        };
        let task = Task {
            definition: program.language.definition(),
            term: &item.term,
            state: &[],
            budget,
        };
        let found = program
            .find(task, &mut RunOptions::default())
            .map_err(|error| program.explain(&item, error))?;
        let bindings = declaring.scatter(task, &names.bound, found)?;

        let shown = bindings.iter().map(|binding| format!("{}\n", binding.shown)).collect();
        self.declarations.add(term, names, bindings);
        Ok(shown)
    }

    /// A term inside the declarations that it needs. A file in another notation stands alone.
    fn enclose(&self, program: &Program, term: &Term) -> Term {
        let mut fragments = self.language.module().fragments().iter();
        let declaring = fragments.find_map(|fragment| fragment.form.declaring());
        let Some(declaring) = declaring.filter(|_| !program.keeps_going) else {
            return term.clone();
        };
        declaring.around(
            self.language.grammar(),
            self.declarations.needed(&self.language, &declaring.names(term).used),
            term.clone(),
        )
    }

    fn integers(&self) -> Vec<(String, IBig)> {
        let integer = |(key, value): (&Term, &Term)| {
            Some((key.as_name()?.to_string(), value.as_int()?.clone()))
        };
        self.state.entries().into_iter().filter_map(integer).collect()
    }

    /// A line for each variable that is new or has another value.
    fn changes(&self, before: &Map, after: &Map, budget: &Budget) -> EntryReply {
        BoundedText::new(self.language.grammar(), budget).filled(|out| {
            for (key, value) in
                after.entries().into_iter().filter(|(key, value)| before.get(key) != Some(value))
            {
                out.entry(key)?;
                out.push(" = ")?;
                out.entry(value)?;
                out.push("\n")?;
            }
            Ok(())
        })
    }
}
