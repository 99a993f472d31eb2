//! `paso repl`: reads entries, and has a [`Session`] run them. It names no language.

#![allow(clippy::disallowed_methods, clippy::disallowed_types, clippy::disallowed_macros)]

mod command;
mod editor;
mod lines;
mod piped;
mod reading;
mod show;
mod worker;

use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use self::command::{Command, EntryView, needs};
use self::editor::Editor;
use self::piped::Piped;
use self::reading::Submitted;
use self::worker::JobContext;
use crate::render;
use crate::run::Language;
use crate::session::Session;
use crate::source::{Code, Diagnostic, Limits, Message, Source};
use crate::terminal::console::{Console, VerbError, VerbResult};
use crate::terminal::files;

pub struct Repl {
    console: Console,
    limits: Limits,
    options: render::RenderOptions,
    /// None until a language is named, or an entry shows which it is in.
    session: Option<Session>,
    /// The sessions of the built-in languages that were left, to come back to.
    left: FxHashMap<String, Session>,
    entries: usize,
    last: Option<LastEntry>,
}

/// What it takes to run an entry again, when the next line turns out to go on with it.
struct LastEntry {
    text: String,
    session_before: Option<Session>,
}

impl Repl {
    pub fn new(
        console: &Console,
        limits: Limits,
        options: render::RenderOptions,
        session: Option<Session>,
    ) -> Repl {
        worker::ctrl_c();
        Repl {
            console: console.clone(),
            limits,
            options,
            session,
            left: FxHashMap::default(),
            entries: 0,
            last: None,
        }
    }

    /// Runs `first`, if there is one, and then what is typed or piped, until that ends.
    pub fn run(mut self, first: Option<Source>) -> VerbResult {
        let is_typed = io::stdin().is_terminal();
        let mut editor = is_typed.then(|| Editor::new(self.console.colour()).ok()).flatten();
        if editor.is_some() {
            self.tell(&msg!("repl-welcome", version = env!("CARGO_PKG_VERSION")));
        }
        if let Some(source) = first {
            let outcome = self.enter(source, None);
            self.survive(outcome)?;
        }
        // The editor reads standard input for itself.
        let mut piped = None;
        loop {
            let session = self.session.as_ref();
            let last = self.last.as_ref().map(|last| last.text.as_str());
            let entry = match &mut editor {
                Some(editor) => editor.entry(session, last).map(Ok),
                None => piped.get_or_insert_with(Piped::new).entry(session, last),
            };

            let Some(entry) = entry else { return Ok(()) };
            match entry.map_err(VerbError::from).and_then(|entry| self.submit(entry)) {
                Ok(ControlFlow::Break(())) => return Ok(()),
                outcome => self.survive(outcome.map(drop))?,
            }
        }
    }

    /// Reports an error and goes on. Only output that can't be written ends the session.
    fn survive(&self, outcome: VerbResult) -> VerbResult {
        match outcome {
            Err(VerbError::Error(error)) => self.console.report(&error),
            other => other?,
        }
        Ok(self.console.out().flush()?)
    }

    fn language(&self) -> Option<&Language> {
        self.session.as_ref().map(Session::language)
    }

    fn tell(&self, message: &Message) {
        self.console.tell(&(self.console.say(message) + "\n"));
    }

    fn print(&self, message: &Message) -> VerbResult {
        Ok(writeln!(self.console.out(), "{}", self.console.say(message))?)
    }

    /// Obeys an entry. One that amends the last starts from the session as that one found it.
    fn submit(&mut self, entry: Submitted) -> Result<ControlFlow<()>, VerbError> {
        if let Some(last) = self.last.take_if(|_| entry.amends) {
            let fresh = || self.language().map(|language| Session::new(language, &[]));
            self.session = last.session_before.or_else(fresh);
            self.entries -= 1;
        }
        let session_before = self.session.clone();
        let entries_before = self.entries;
        let outcome = self.obey(&entry.text);
        if self.entries > entries_before {
            self.last = Some(LastEntry { text: entry.text, session_before });
        } else if command::split(&entry.text).is_some() {
            self.last = None;
        }
        outcome
    }

    fn obey(&mut self, text: &str) -> Result<ControlFlow<()>, VerbError> {
        if command::is_farewell(text, self.session.as_ref()) {
            return Ok(ControlFlow::Break(()));
        }
        let Some((word, rest)) = command::split(text) else {
            return self.enter_text(text, None).map(ControlFlow::Continue);
        };
        let outcome = match (Command::named(word)?, rest.trim()) {
            (Command::Quit, _) => return Ok(ControlFlow::Break(())),
            (Command::Help, _) => self.print(&msg!("repl-help")),
            (Command::Show(_), "") => Err(needs(word, msg!("repl-a-program")).into()),
            (Command::Show(view), program) => self.enter_text(program, Some(view)),
            (Command::Load, "") => Err(needs(word, msg!("repl-a-file")).into()),
            (Command::Load, path) => self.load(&path_of(path)),
            (Command::Lang, "") => self.list_languages(),
            (Command::Lang, name) => self.choose(&path_of(name).to_string_lossy()),
            (Command::Rules, name) => self.list_rules(name),
            (Command::State, _) => self.list_state(),
            (Command::Reset, _) => {
                self.session = self.language().map(|language| Session::new(language, &[]));
                Ok(())
            }
        };
        outcome.map(ControlFlow::Continue)
    }

    fn enter_text(&mut self, text: &str, view: Option<EntryView>) -> VerbResult {
        let source = Source::new(&format!("<entry {}>", self.entries + 1), text.trim_end());
        let is_blank = match self.language() {
            Some(language) => language.is_blank(&source),
            None => Language::all().any(|language| language.is_blank(&source)),
        };
        if is_blank {
            return Ok(());
        }
        self.entries += 1;
        self.enter(source, view)
    }

    /// Runs an entry, or shows a view of it.
    fn enter(&mut self, source: Source, view: Option<EntryView>) -> VerbResult {
        if self.session.is_none() {
            let unread =
                || Diagnostic::error(Code::SYNTAX, msg!("repl-no-language")).hint(choices());
            self.switch(&reading::guess(&source).ok_or_else(unread)?);
        }
        let Some(mut session) = self.session.clone() else { return Ok(()) };
        let options = self.render_options();
        let job = move |context: &JobContext| {
            let outcome = match view {
                Some(view) => show::show(view, &session, &source, &options, context),
                None => show::run(&mut session, &source, context),
            };
            (session, outcome)
        };
        let (session, outcome) = worker::supervise(&self.console, &self.limits, job)?;
        self.session = Some(session);
        outcome
    }

    /// Runs a file, in its own language unless the present one takes it. A definition becomes the language.
    fn load(&mut self, path: &Path) -> VerbResult {
        if files::is_definition(&path.to_string_lossy()) {
            return self.choose(&path.to_string_lossy());
        }
        let source = files::read_file(path)?;
        if let Ok(own) = Language::detect(&source) {
            let stays = self.language().is_some_and(|present| {
                present.extensions() == own.extensions()
                    && (!present.is_builtin() || present.read_entry(&source).is_ok())
            });
            if !stays {
                self.switch(&own);
            }
        }
        self.enter(source, None)
    }

    fn choose(&mut self, name: &str) -> VerbResult {
        let language = files::language(name, "")?;
        // A definition's mistakes show now, while there is still a language to stay in.
        if !language.is_builtin() {
            language
                .definition()
                .semantics()?
                .warnings()
                .iter()
                .for_each(|warning| self.console.report(warning));
        }
        self.switch(&language);
        Ok(())
    }

    /// Goes on in another language. A definition file may have changed, so it always starts afresh.
    fn switch(&mut self, language: &Language) {
        let is_same = self.language().is_some_and(|present| present.id() == language.id());
        if let Some(session) = self.session.take().filter(|session| session.language().is_builtin())
        {
            self.left.insert(session.language().id().to_string(), session);
        }
        let earlier = language.is_builtin().then(|| self.left.remove(language.id())).flatten();
        self.session = Some(earlier.unwrap_or_else(|| Session::new(language, &[])));
        if !is_same || !language.is_builtin() {
            let title = language.definition().title().clone();
            self.tell(&msg!("repl-language", id = language.id(), title = title));
        }
    }

    fn list_languages(&self) -> VerbResult {
        if let Some(language) = self.language() {
            let title = language.definition().title().clone();
            self.print(&msg!("repl-language", id = language.id(), title = title))?;
        }
        self.print(&choices())
    }

    fn render_options(&self) -> render::RenderOptions {
        render::RenderOptions { width: Some(self.console.width()), ..self.options.clone() }
    }

    /// Shows the rules of the language with this name, or with no name, of the present one.
    fn list_rules(&self, name: &str) -> VerbResult {
        let language = match (name, self.language()) {
            ("", Some(present)) => present.clone(),
            ("", None) => {
                return Err(needs(":rules", msg!("repl-a-language")).hint(choices()).into());
            }
            _ => files::language(&path_of(name).to_string_lossy(), "")?,
        };
        let said = render::write_rules(&mut self.console.out(), &language, &self.render_options())?;
        said.iter().for_each(|diagnostic| self.console.report(diagnostic));
        Ok(())
    }

    fn list_state(&self) -> VerbResult {
        let listing = self
            .session
            .as_ref()
            .map(|session| session.listing(&self.limits.start()))
            .transpose()?;
        match listing.filter(|listing| !listing.is_empty()) {
            Some(listing) => write!(self.console.out(), "{listing}")?,
            None => self.tell(&msg!("repl-no-state")),
        }
        Ok(())
    }
}

fn choices() -> Message {
    msg!("repl-choose", ids = Message::OneOf(Language::ids().map(Message::code).collect()))
}

/// A path as it is typed, completed or dropped on a terminal: maybe in quotes, with escapes, or from `~`.
fn path_of(text: &str) -> PathBuf {
    let bare = text.trim_matches(['"', '\'']);
    let unescaped = shlex::split(text)
        .filter(|words| words.len() == 1 && cfg!(unix) && !Path::new(bare).exists());
    let path = PathBuf::from(unescaped.map_or(bare.to_string(), |words| words.concat()));
    match (path.strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => path,
    }
}
