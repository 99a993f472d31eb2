//! The commands that start with a colon.

use crate::session::Session;
use crate::source::{Code, Diagnostic, Message};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Show(EntryView),
    Load,
    Rules,
    Lang,
    State,
    Reset,
    Help,
    Quit,
}

/// What to show of an entry in place of running it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EntryView {
    Steps,
    Derivation,
    Type,
    Desugared,
    Tree,
}

/// A command may be cut short, and then means the first here that starts that way.
pub const COMMANDS: [(&str, Command); 14] = [
    (":step", Command::Show(EntryView::Steps)),
    (":derive", Command::Show(EntryView::Derivation)),
    (":type", Command::Show(EntryView::Type)),
    (":desugar", Command::Show(EntryView::Desugared)),
    (":parse", Command::Show(EntryView::Tree)),
    (":load", Command::Load),
    (":lang", Command::Lang),
    (":state", Command::State),
    (":reset", Command::Reset),
    (":rules", Command::Rules),
    (":help", Command::Help),
    (":quit", Command::Quit),
    (":exit", Command::Quit),
    (":salir", Command::Quit),
];

/// The word that starts a command, such as `:step`, and all that follows it, if the text is one.
pub fn split(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    let name = text
        .strip_prefix(':')
        .filter(|name| name.starts_with(|c: char| c.is_alphabetic() || c == '?'))?;
    Some(
        text.split_at(
            1 + name.find(|c: char| !c.is_alphabetic() && c != '?').unwrap_or(name.len()),
        ),
    )
}

impl Command {
    pub fn named(word: &str) -> Result<Command, Diagnostic> {
        let lower = if word == ":?" { ":help".to_string() } else { word.to_lowercase() };
        let found = COMMANDS.iter().find(|(name, _)| name.starts_with(&lower));
        found.map(|(_, command)| *command).ok_or_else(|| {
            Diagnostic::error(
                Code::USAGE,
                msg!("repl-unknown-command", name = format!("{word:.40}")),
            )
            .suggest(word, COMMANDS.map(|(name, _)| name))
            .hint(msg!("repl-help-hint"))
        })
    }
}

/// The part of a text that is in the language: all of an entry, or what a command such as `:step` is about.
pub fn program_in(text: &str) -> Option<&str> {
    let Some((word, rest)) = split(text) else { return Some(text) };
    matches!(Command::named(word), Ok(Command::Show(_))).then_some(rest)
}

/// Whether a text asks to leave with no colon, by a word that the session has no other meaning for.
pub fn is_farewell(text: &str, session: Option<&Session>) -> bool {
    let word = text.trim_matches(|c: char| c.is_whitespace() || "();".contains(c));
    let has_meaning = |session: &Session| {
        session.names().contains(&word)
            || session.language().grammar().keywords().any(|keyword| keyword == word)
    };
    ["exit", "quit", "salir"].iter().any(|farewell| word.eq_ignore_ascii_case(farewell))
        && text.matches('(').count() == text.matches(')').count()
        && !session.is_some_and(has_meaning)
}

pub fn needs(word: &str, what: Message) -> Diagnostic {
    Diagnostic::error(Code::USAGE, msg!("repl-needs", name = word, what = what))
        .hint(msg!("repl-help-hint"))
}
