//! The prompt on a terminal: editing, history, colours and completion.

use std::borrow::Cow;
use std::path::PathBuf;
use std::{env, fs};

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::history::FileHistory;
use rustyline::validate::Validator;
use rustyline::{CompletionType, Config, Context, Helper};

use super::command::{COMMANDS, Command, is_farewell, program_in, split};
use super::reading::{Submitted, continues, is_unfinished};
use crate::run::Language;
use crate::session::Session;
use crate::source::Source;
use crate::syntax::{Class, Mode};

const HISTORY_ENTRIES: usize = 1000;

pub struct Editor {
    editor: rustyline::Editor<Assistant, FileHistory>,
    history: Option<PathBuf>,
}

impl Editor {
    pub fn new(colour: bool) -> rustyline::Result<Editor> {
        let config = Config::builder()
            .completion_type(CompletionType::List)
            .max_history_size(HISTORY_ENTRIES)?;
        let mut editor = rustyline::Editor::with_config(config.build())?;
        editor.set_helper(Some(Assistant { session: None, earlier: String::new(), colour }));
        // A history that can't be read or written is no reason not to work.
        let history = history_file();
        history.iter().for_each(|file| _ = editor.load_history(file));
        Ok(Editor { editor, history })
    }

    /// The next entry, which may be the `last` one with more lines, or none at the end of the input.
    pub fn entry(&mut self, session: Option<&Session>, last: Option<&str>) -> Option<Submitted> {
        self.editor.helper_mut()?.session = session.cloned();
        let language = session.map(Session::language);
        let id = language.map_or("paso", Language::id);
        let mut text = String::new();
        let mut amends = false;
        loop {
            let prompt =
                if text.is_empty() { id.to_string() } else { ".".repeat(id.chars().count()) };
            self.editor.helper_mut()?.earlier = text.clone();
            let line = match self.editor.readline(&format!("{prompt}> ")) {
                Ok(line) => line,
                // The error can then say what the entry lacks.
                Err(ReadlineError::Eof) if !text.is_empty() => break,
                Err(error) if drops_entry(&error) => {
                    return Some(Submitted { text: String::new(), amends: false });
                }
                Err(_) => return None,
            };
            if let Some(last) =
                last.filter(|last| text.is_empty() && continues(language, last, &line))
            {
                text = format!("{last}\n");
                amends = true;
            }
            text += &line;
            // Two empty lines end any entry.
            if text.ends_with("\n\n")
                || is_farewell(&text, session)
                || !is_unfinished(language, &text)
            {
                break;
            }
            text.push('\n');
        }
        self.remember(&text);
        Some(Submitted { text, amends })
    }

    fn remember(&mut self, text: &str) {
        if let (Ok(true), Some(file)) =
            (self.editor.add_history_entry(text.trim_end()), &self.history)
        {
            let _ = file.parent().map(fs::create_dir_all);
            let _ = self.editor.append_history(file);
        }
    }
}

/// Whether an error, such as Ctrl-C, drops what has been typed and leaves the session going.
fn drops_entry(error: &ReadlineError) -> bool {
    match error {
        ReadlineError::Interrupted | ReadlineError::Signal(_) => true,
        ReadlineError::Io(error) => error.kind() == std::io::ErrorKind::InvalidData,
        _ => false,
    }
}

/// `paso/history` in the user's data folder.
fn history_file() -> Option<PathBuf> {
    let variable =
        |name| env::var_os(name).map(PathBuf::from).filter(|folder| folder.is_absolute());
    let usual = || match env::consts::OS {
        "windows" => variable("LOCALAPPDATA"),
        "macos" => Some(env::home_dir()?.join("Library/Application Support")),
        _ => Some(env::home_dir()?.join(".local/share")),
    };
    Some(variable("XDG_DATA_HOME").or_else(usual)?.join("paso").join("history"))
}

struct Assistant {
    session: Option<Session>,
    /// The lines of this entry that have been typed already, each with its line end.
    earlier: String,
    colour: bool,
}

impl Assistant {
    fn language(&self) -> Option<&Language> {
        self.session.as_ref().map(Session::language)
    }

    /// The keywords, and the names of the session, of the language's library and of the text itself.
    fn words(&self, text: &str) -> Vec<String> {
        let Some(session) = &self.session else { return Vec::new() };
        let language = session.language();
        let source = Source::new("", text);
        let library =
            language.definition().lineage().flat_map(|definition| definition.library_names());
        let tokens = language.grammar().highlight(&source, Mode::Program);
        let own = tokens
            .iter()
            .filter(|(_, class)| *class == Class::Name)
            .map(|(span, _)| source.slice(*span));
        language
            .grammar()
            .keywords()
            .chain(library)
            .chain(session.names())
            .chain(own)
            .map(String::from)
            .collect()
    }

    /// Where the word that ends `text` starts. What a name may hold depends on the language.
    fn word_start(&self, text: &str) -> usize {
        let letters =
            self.language().map_or(&[][..], |language| &language.grammar().lexical.letters);
        text.trim_end_matches(|c: char| c.is_alphanumeric() || letters.contains(&c)).len()
    }
}

fn starting_with(stem: &str, words: impl IntoIterator<Item = impl Into<String>>) -> Vec<Pair> {
    let mut words: Vec<String> =
        words.into_iter().map(Into::into).filter(|word| word.starts_with(stem)).collect();
    words.sort();
    words.dedup();
    words.into_iter().map(|word| Pair { display: word.clone(), replacement: word }).collect()
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let before = &line[..at];
        let command =
            split(before).map(|(word, rest)| (Command::named(word).ok(), rest.trim_start(), rest));
        Ok(match command {
            None if before.trim_start() == ":" => {
                (at - 1, starting_with(":", COMMANDS.map(|(name, _)| name)))
            }
            Some((_, _, "")) => {
                let word = before.trim_start();
                (at - word.len(), starting_with(word, COMMANDS.map(|(name, _)| name)))
            }
            Some((Some(Command::Lang), stem, _))
                if Language::ids().any(|id| id.starts_with(stem)) =>
            {
                (at - stem.len(), starting_with(stem, Language::ids()))
            }
            Some((Some(Command::Lang | Command::Load), ..)) => {
                FilenameCompleter::new().complete_path(line, at)?
            }
            _ => match before.split_at(self.word_start(before)) {
                // With no word to finish, the key indents.
                (_, "") => (at, starting_with("", ["  "])),
                (earlier, stem) => (
                    earlier.len(),
                    starting_with(
                        stem,
                        self.words(program_in(&(self.earlier.clone() + earlier)).unwrap_or("")),
                    ),
                ),
            },
        })
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        // An earlier line may have opened a comment.
        let entry = self.earlier.clone() + line;
        let (Some(language), Some(program), true) =
            (self.language(), program_in(&entry), self.colour)
        else {
            return line.into();
        };

        let source = Source::new("", program);
        // The editor counts columns in the text as typed.
        if source.text() != program {
            return line.into();
        }
        let in_line = |at: u32| line.len().saturating_sub(program.len() - at as usize);
        let mut painted = String::new();
        let mut end = 0;
        for (span, class) in language.grammar().highlight(&source, Mode::Program) {
            let token = in_line(span.start)..in_line(span.end);
            if let Some(colour) = colour_of(class).filter(|_| !token.is_empty()) {
                painted += &line[end..token.start];
                end = token.end;
                painted += &format!("\x1b[{colour}m{}\x1b[0m", &line[token]);
            }
        }
        (painted + &line[end..]).into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        if self.colour { format!("\x1b[1m{prompt}\x1b[0m").into() } else { prompt.into() }
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.colour && kind != CmdKind::MoveCursor
    }
}

fn colour_of(class: Class) -> Option<&'static str> {
    match class {
        Class::Keyword => Some("35"),
        Class::Number => Some("36"),
        Class::Comment => Some("2"),
        Class::Error => Some("31"),
        _ => None,
    }
}

impl Validator for Assistant {}

impl Hinter for Assistant {
    type Hint = String;
}

impl Helper for Assistant {}
