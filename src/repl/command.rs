//! The commands that start with a colon.

use crate::source::{Code, Diagnostic, Message};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Show(EntryView),
    Load,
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
}

/// A command may be cut short, and then means the first here that starts that way.
pub const COMMANDS: [(&str, Command); 10] = [
    (":step", Command::Show(EntryView::Steps)),
    (":derive", Command::Show(EntryView::Derivation)),
    (":type", Command::Show(EntryView::Type)),
    (":desugar", Command::Show(EntryView::Desugared)),
    (":load", Command::Load),
    (":lang", Command::Lang),
    (":state", Command::State),
    (":reset", Command::Reset),
    (":help", Command::Help),
    (":quit", Command::Quit),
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

pub fn needs(word: &str, what: Message) -> Diagnostic {
    Diagnostic::error(Code::USAGE, msg!("repl-needs", name = word, what = what))
        .hint(msg!("repl-help-hint"))
}
