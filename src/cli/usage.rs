//! What to say when the command line asks for help, or can't be read.

use std::error::Error as _;
use std::ffi::OsString;
use std::io::Write;
use std::num::ParseIntError;

use clap::Command;
use clap::error::{ContextKind, ContextValue, Error, ErrorKind};

use super::help::{command, help, placeholder};
use crate::source::{Code, Diagnostic, Locale, Message, nearest};
use crate::terminal::console::{Console, ExitStatus, VerbError, VerbResult};

/// The value of `--locale`.
pub fn locale(tag: &str) -> Result<Locale, String> {
    let locale = Locale::from_tag(tag);
    if tag.to_lowercase().starts_with(locale.tag()) {
        Ok(locale)
    } else {
        Err(help(msg!("cli-locale-hint")))
    }
}

/// The `--locale` of a command line that may be wrong in other ways.
pub fn asked_locale(words: &[OsString]) -> Option<Locale> {
    let words: Vec<&str> =
        words.iter().filter_map(|word| word.to_str()).take_while(|word| *word != "--").collect();
    let apart = words.windows(2).find(|pair| pair[0] == "--locale").map(|pair| pair[1]);
    locale(apart.or_else(|| words.iter().find_map(|word| word.strip_prefix("--locale=")))?).ok()
}

/// Reads the command line again, now with its texts, and shows the help or the error.
pub fn explain(words: &[OsString], console: &Console) -> VerbResult {
    let mut root = command(console.locale());
    let is_verb = |word: &&OsString| root.find_subcommand(word).is_some();
    let verb = words.iter().skip(1).find(is_verb).map(|verb| verb.to_string_lossy());
    // `paso help run` is `paso run --help`.
    let words = match words {
        [paso, first, rest @ ..] if first == "help" => {
            [std::slice::from_ref(paso), rest, &["--help".into()]].concat()
        }
        _ => words.to_vec(),
    };
    let error =
        root.try_get_matches_from_mut(words).err().unwrap_or_else(|| Error::new(ErrorKind::Format));
    let text = |colour| {
        let text =
            if colour { error.render().ansi().to_string() } else { error.render().to_string() };
        text.replacen("[OPTIONS]", &format!("[{}]", placeholder("OPTIONS", console.locale())), 1)
    };
    match error.kind() {
        ErrorKind::DisplayHelp | ErrorKind::DisplayVersion => {
            Ok(write!(console.out(), "{}", text(console.colour()))?)
        }
        ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand => {
            console.tell(&text(false));
            Err(VerbError::Reported(ExitStatus::Usage))
        }
        _ => {
            let command = verb.map_or("paso".to_string(), |verb| format!("paso {verb}"));
            Err(diagnostic(&error, &root).hint(msg!("cli-see-help", command = command)).into())
        }
    }
}

fn diagnostic(error: &Error, root: &Command) -> Diagnostic {
    let all = |kind| match error.get(kind) {
        Some(ContextValue::String(one)) => vec![one.clone()],
        Some(ContextValue::Strings(several)) => several.clone(),
        _ => Vec::new(),
    };
    let first = |kind| all(kind).into_iter().next().unwrap_or_default();
    let argument = first(ContextKind::InvalidArg);
    let value = first(ContextKind::InvalidValue);
    let verb = first(ContextKind::InvalidSubcommand);
    let message = match error.kind() {
        ErrorKind::UnknownArgument => msg!("cli-unknown-option", argument = argument),
        ErrorKind::InvalidSubcommand => msg!("cli-unknown-command", name = &verb),
        ErrorKind::MissingSubcommand => msg!("cli-missing-command"),
        ErrorKind::InvalidValue if value.is_empty() => {
            msg!("cli-missing-value", argument = argument)
        }
        ErrorKind::InvalidValue | ErrorKind::ValueValidation | ErrorKind::TooManyValues => {
            msg!("cli-invalid-value", value = value, argument = argument)
        }
        ErrorKind::MissingRequiredArgument => msg!("cli-missing-argument", argument = argument),
        ErrorKind::ArgumentConflict if first(ContextKind::PriorArg) == argument => {
            msg!("cli-repeated", argument = argument)
        }
        ErrorKind::ArgumentConflict => {
            msg!("cli-conflict", argument = argument, other = first(ContextKind::PriorArg))
        }
        _ => msg!("cli-bad-usage"),
    };
    let mut hints = Vec::new();
    let near =
        [ContextKind::SuggestedArg, ContextKind::SuggestedSubcommand, ContextKind::SuggestedValue];
    if verb.contains('.') {
        hints.push(msg!("cli-file-as-command", name = verb));
    } else if let Some(near) = nearest(&verb, root.get_subcommands().map(Command::get_name)) {
        hints.push(msg!("did-you-mean", name = near));
    } else if let Some(near) = near.into_iter().find_map(|kind| all(kind).pop()) {
        hints.push(msg!("did-you-mean", name = near));
    }
    let choices: Vec<Message> =
        all(ContextKind::ValidValue).iter().map(|choice| Message::code(choice)).collect();
    if !choices.is_empty() {
        hints.push(msg!("cli-choose-value", values = Message::OneOf(choices)));
    }
    hints.extend(error.source().map(|reason| match reason.is::<ParseIntError>() {
        true => msg!("cli-number-hint"),
        false => Message::plain(&reason.to_string()),
    }));
    hints.into_iter().fold(Diagnostic::error(Code::USAGE, message), Diagnostic::hint)
}
