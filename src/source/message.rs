//! Messages as data, so that each can be said in either language.

use std::sync::Arc;

use super::Locale;

/// A [`Message`] from the catalogues: `msg!("key", name = value)`.
///
/// The key must be a literal, so that a test can find it and look for it in each catalogue.
macro_rules! msg {
    ($key:literal $(, $name:ident = $value:expr)* $(,)?) => {
        $crate::source::Message::Keyed(
            $key,
            vec![$((stringify!($name), $crate::source::Argument::from($value))),*],
        )
    };
}

/// Something to say to a user.
#[derive(Clone, Debug, PartialEq)]
pub enum Message {
    /// An entry of the catalogues, with its arguments.
    Keyed(&'static str, Vec<(&'static str, Argument)>),
    /// Words that a definition file gives.
    Given { english: Arc<str>, spanish: Arc<str> },
    /// Alternatives, said as "a, b or c".
    OneOf(Vec<Message>),
    /// Words about the command line, and what a page says in their place, if anything.
    ForTerminal { words: Box<Message>, on_page: Option<Box<Message>> },
}

/// What fills a gap in a [`Message`].
#[derive(Clone, Debug, PartialEq)]
pub enum Argument {
    Text(String),
    /// A count, which can choose a plural form.
    Count(u64),
    Message(Message),
}

impl Message {
    /// Text that is the same in every language.
    pub fn plain(text: &str) -> Message {
        let text: Arc<str> = text.into();
        Message::Given { english: text.clone(), spanish: text }
    }

    /// A piece of a program, between backquotes.
    pub fn code(text: &str) -> Message {
        Message::plain(&format!("`{text}`"))
    }

    /// A definition's words, changed alike in both languages.
    pub fn rewritten(&self, change: impl Fn(&str) -> String) -> Message {
        match self {
            Message::Given { english, spanish } => {
                Message::Given { english: change(english).into(), spanish: change(spanish).into() }
            }
            other => other.clone(),
        }
    }

    /// These words speak of flags or files, so a page says the others.
    pub fn or_on_page(self, on_page: Message) -> Message {
        Message::ForTerminal { words: Box::new(self), on_page: Some(Box::new(on_page)) }
    }

    /// These words speak of flags or files, so a page leaves them out.
    pub fn not_on_page(self) -> Message {
        Message::ForTerminal { words: Box::new(self), on_page: None }
    }

    /// What a page says for this message.
    pub fn on_page(self) -> Option<Message> {
        match self {
            Message::ForTerminal { on_page, .. } => on_page.map(|message| *message),
            other => Some(other),
        }
    }

    /// The message in words.
    pub fn say(&self, locale: Locale) -> String {
        match self {
            Message::Keyed(key, arguments) => locale.format(key, arguments),
            Message::Given { english, spanish } => match locale {
                Locale::English => english.to_string(),
                Locale::Spanish => spanish.to_string(),
            },
            Message::ForTerminal { words, .. } => words.say(locale),
            Message::OneOf(choices) => {
                let mut words: Vec<String> =
                    choices.iter().map(|choice| choice.say(locale)).collect();
                let last = words.pop().unwrap_or_default();
                if words.is_empty() {
                    return last;
                }
                msg!("one-of", first = words.join(", "), last = last).say(locale)
            }
        }
    }
}

impl From<&str> for Argument {
    fn from(text: &str) -> Self {
        Argument::Text(text.to_string())
    }
}

impl From<&String> for Argument {
    fn from(text: &String) -> Self {
        Argument::Text(text.clone())
    }
}

impl From<String> for Argument {
    fn from(text: String) -> Self {
        Argument::Text(text)
    }
}

impl From<usize> for Argument {
    fn from(count: usize) -> Self {
        Argument::Count(count as u64)
    }
}

impl From<u64> for Argument {
    fn from(count: u64) -> Self {
        Argument::Count(count)
    }
}

impl From<Message> for Argument {
    fn from(message: Message) -> Self {
        Argument::Message(message)
    }
}
