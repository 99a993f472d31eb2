//! Help in the user's language.

use std::cell::Cell;

use clap::{Arg, ArgAction, Command, CommandFactory};

use super::Arguments;
use crate::source::{Locale, Message};

thread_local! {
    /// The language of help texts, once any are to be shown.
    static SPEAKING: Cell<Option<Locale>> = const { Cell::new(None) };
}

/// A text for clap: `#[arg(help = help(msg!("key")))]`, or the error of a value parser.
///
/// It is empty until help or a usage error is to be shown.
pub fn help(message: Message) -> String {
    SPEAKING.get().map(|locale| message.say(locale)).unwrap_or_default()
}

/// The whole command line with its texts, and clap's own words, in a language.
pub fn command(locale: Locale) -> Command {
    SPEAKING.set(Some(locale));
    let version = Arg::new("version").short('V').long("version").action(ArgAction::Version);
    let root = Arguments::command()
        .disable_version_flag(true)
        .arg(version.help(help(msg!("cli-version"))));
    translate(root.disable_help_subcommand(true), locale)
}

fn translate(command: Command, locale: Locale) -> Command {
    let heading = *command.get_styles().get_header();
    let usage = help(msg!("cli-usage"));
    let template = format!(
        "{{about-with-newline}}\n{heading}{usage}:{heading:#} {{usage}}\n\n{{all-args}}{{after-help}}"
    );
    command
        .disable_help_flag(true)
        .arg(
            Arg::new("help")
                .short('h')
                .long("help")
                .action(ArgAction::HelpShort)
                .help(help(msg!("cli-help"))),
        )
        .help_template(template)
        .max_term_width(100)
        .subcommand_help_heading(help(msg!("cli-commands")))
        .subcommand_value_name(placeholder("COMMAND", locale))
        .mut_args(|argument| translate_argument(argument, locale))
        .mut_subcommands(|verb| translate(verb, locale))
}

fn translate_argument(argument: Arg, locale: Locale) -> Arg {
    let heading =
        if argument.is_positional() { msg!("cli-arguments") } else { msg!("cli-options") };
    let mut text = argument.get_help().map(ToString::to_string).unwrap_or_default();
    // Those that every verb has come after its own.
    let is_common = ["locale", "help", "version"].contains(&argument.get_id().as_str());
    let argument =
        if is_common { argument.display_order(1000) } else { argument }.help_heading(help(heading));
    if !argument.get_action().takes_values() {
        return argument;
    }
    let choices = argument.get_possible_values();
    let choices: Vec<_> = choices
        .iter()
        .filter(|choice| !choice.is_hide_set())
        .map(|choice| choice.get_name())
        .collect();
    if !choices.is_empty() {
        text += &format!(" [{}]", help(msg!("cli-values", values = choices.join(", "))));
    }
    if let [default] = argument.get_default_values() {
        text += &format!(" [{}]", help(msg!("cli-default", value = &*default.to_string_lossy())));
    }
    let names = argument.get_value_names().unwrap_or_default();
    let names: Vec<String> = names.iter().map(|name| placeholder(name, locale)).collect();
    let argument = if names.is_empty() { argument } else { argument.value_names(names) };
    argument.help(text).hide_possible_values(true).hide_default_value(true)
}

/// A value's name, such as `FILE` or `NAME=VALUE`, with each word that the catalogue lists translated.
pub fn placeholder(name: &str, locale: Locale) -> String {
    let [english, own] =
        [Locale::English, locale].map(|locale| msg!("cli-placeholders").say(locale));
    let translate = |word| {
        english
            .split(' ')
            .zip(own.split(' '))
            .find(|(from, _)| *from == word)
            .map_or(word, |(_, to)| to)
    };
    name.split('=').map(translate).collect::<Vec<_>>().join("=")
}
