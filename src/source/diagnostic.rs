//! Errors and warnings as data.

use std::borrow::Cow;
use std::ops::{Deref, DerefMut};

use super::characters::hidden_difference;
use super::{MAX_NESTING, MAX_SOURCE_BYTES, Message, Source, Span};

/// The kind of a diagnostic, shown as `error[CODE]`. A definition file can make up its own.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Code(Cow<'static, str>);

impl Code {
    pub const SYNTAX: Code = Code::fixed("syntax");
    pub const UNBOUND: Code = Code::fixed("unbound");
    pub const TYPE: Code = Code::fixed("type");
    pub const DIV_BY_ZERO: Code = Code::fixed("div-by-zero");
    pub const DOMAIN: Code = Code::fixed("domain");
    pub const NO_FIELD: Code = Code::fixed("no-field");
    pub const LIMIT: Code = Code::fixed("limit");
    /// Ctrl-C, or a client that went away.
    pub const INTERRUPTED: Code = Code::fixed("interrupted");
    /// No rule applies to a term that is not a result.
    pub const STUCK: Code = Code::fixed("stuck");
    /// The answer depends on something that the user left unknown.
    pub const UNKNOWN: Code = Code::fixed("unknown");
    /// A side condition about all values that paso could neither prove nor refute.
    pub const OBLIGATION: Code = Code::fixed("obligation");
    /// A mistake in a `.paso` file.
    pub const DEFINITION: Code = Code::fixed("definition");
    /// A request that makes no sense, or a file that can't be read.
    pub const USAGE: Code = Code::fixed("usage");
    /// A fault of paso itself, which the REPL or the server outlived.
    pub const INTERNAL: Code = Code::fixed("internal");

    pub const fn fixed(name: &'static str) -> Code {
        Code(Cow::Borrowed(name))
    }

    pub fn new(name: &str) -> Code {
        Code(Cow::Owned(name.to_string()))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
}

/// Words attached to a place.
#[derive(Clone, Debug)]
pub struct Label {
    pub span: Span,
    pub message: Message,
}

/// What went wrong, where, and what to do about it. Boxed, so that a `Result` stays small.
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug)]
pub struct Details {
    pub severity: Severity,
    pub code: Code,
    pub message: Message,
    /// The text that the spans point into.
    pub source: Option<Source>,
    pub span: Span,
    /// Words for the main span.
    pub label: Option<Message>,
    /// Other places that matter, such as the opener of an unclosed bracket.
    pub related: Vec<Label>,
    /// The calls that led to a run-time error, innermost first.
    pub calls: Vec<Label>,
    pub notes: Vec<Message>,
    pub hints: Vec<Message>,
    /// The variable, the field or the rule that it is about.
    pub name: Option<String>,
    /// The text ended inside a comment, so more lines could mend it.
    pub is_in_open_comment: bool,
}

impl Diagnostic {
    pub fn error(code: Code, message: Message) -> Diagnostic {
        Diagnostic(Box::new(Details {
            severity: Severity::Error,
            code,
            message,
            source: None,
            span: Span::NONE,
            label: None,
            related: Vec::new(),
            calls: Vec::new(),
            notes: Vec::new(),
            hints: Vec::new(),
            name: None,
            is_in_open_comment: false,
        }))
    }

    pub fn warning(code: Code, message: Message) -> Diagnostic {
        let mut warning = Diagnostic::error(code, message);
        warning.severity = Severity::Warning;
        warning
    }

    pub fn at(mut self, span: Span) -> Diagnostic {
        self.span = span;
        self
    }

    /// Names the text that the spans point into, unless that is known already.
    pub fn within(mut self, source: &Source) -> Diagnostic {
        self.source.get_or_insert_with(|| source.clone());
        self
    }

    pub fn about(mut self, name: &str) -> Diagnostic {
        self.name = Some(name.to_string());
        self
    }

    pub fn in_open_comment(mut self) -> Diagnostic {
        self.is_in_open_comment = true;
        self
    }

    pub fn labelled(mut self, message: Message) -> Diagnostic {
        self.label = Some(message);
        self
    }

    pub fn also(mut self, span: Span, message: Message) -> Diagnostic {
        self.related.push(Label { span, message });
        self
    }

    pub fn note(mut self, message: Message) -> Diagnostic {
        self.notes.push(message);
        self
    }

    pub fn hint(mut self, message: Message) -> Diagnostic {
        self.hints.push(message);
        self
    }

    /// Adds "did you mean" if one of the candidates is close to `word`, or says how it differs
    /// from one that looks the same.
    pub fn suggest<'a>(
        self,
        word: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Diagnostic {
        let candidates: Vec<&str> = candidates.into_iter().collect();
        if let Some(hint) = candidates.iter().find_map(|other| hidden_difference(word, other)) {
            return self.hint(hint);
        }

        match nearest(word, candidates) {
            Some(near) => self.hint(msg!("did-you-mean", name = near)),
            None => self,
        }
    }

    /// A name with no value, as every engine reports it.
    pub fn unbound(name: &str) -> Diagnostic {
        Diagnostic::error(Code::UNBOUND, msg!("unbound-name", name = name)).about(name)
    }

    pub fn source_too_large() -> Diagnostic {
        Diagnostic::error(Code::LIMIT, msg!("limit-source", mebibytes = MAX_SOURCE_BYTES >> 20))
            .hint(msg!("limit-source-hint"))
    }

    pub(crate) fn file_too_large(name: &str) -> Diagnostic {
        let message = msg!("limit-file", name = name, mebibytes = MAX_SOURCE_BYTES >> 20);
        Diagnostic::error(Code::LIMIT, message).hint(msg!("limit-source-hint"))
    }

    pub fn nested_too_deeply() -> Diagnostic {
        Diagnostic::error(Code::LIMIT, msg!("limit-nesting", depth = MAX_NESTING))
            .hint(msg!("limit-nesting-hint"))
    }
}

impl Deref for Diagnostic {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl DerefMut for Diagnostic {
    fn deref_mut(&mut self) -> &mut Details {
        &mut self.0
    }
}

/// The candidate that `word` is most likely a slip for.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let length = word.chars().count();
    // One letter is as near to any other letter, and comparing huge names costs their square.
    let allowed = match length {
        0..=2 => 0,
        3..=5 => 1,
        6..=64 => 2,
        _ => return None,
    };
    let lower = word.to_lowercase();
    candidates
        .into_iter()
        .filter(|candidate| {
            *candidate != word && candidate.chars().count().abs_diff(length) <= allowed
        })
        .map(|candidate| (strsim::osa_distance(&lower, &candidate.to_lowercase()), candidate))
        .filter(|(distance, _)| *distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}
