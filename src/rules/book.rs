//! Rules as a definition writes them: terms with metavariables, ready to print or to compile.

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::form;
use crate::source::{Code, Diagnostic, Message, Source, Span};
use crate::syntax::{Map, Spellings, Term, ascii};

/// All of a language's rules half, with what it inherits.
#[derive(Clone, Default)]
pub struct Book {
    /// In the order in which they are tried.
    pub rules: Vec<WrittenRule>,
    /// The rules that only a written derivation may use, each with the name of the rule that it stands in for.
    pub variants: Vec<(String, WrittenRule)>,
    /// What the `alias` lines call each rule.
    pub nicknames: FxHashMap<String, Vec<String>>,
    /// The forms that make up each subset of the grammar.
    pub values: Vec<(usize, Term, Place)>,
    /// The configurations at which a run ends well.
    pub finals: Vec<(Term, Place)>,
    /// The inputs that a program starts `step` or `eval` with. The one metavariable stands for the program.
    pub initial: Option<(Term, Place)>,
    /// The language's true and false.
    pub booleans: Option<[Term; 2]>,
    pub library: Map,
    /// How its terms were written, so that they can be shown in the same way.
    pub spellings: Spellings,
}

/// Where in which definition something is written.
#[derive(Clone)]
pub struct Place {
    pub source: Source,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleKind {
    Inference,
    Sugar,
    /// One equation of a function, whose name it has.
    Clause,
}

/// The rules that paso adds to join steps into a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Joint {
    Reflexive,
    Step,
    Transitive,
}

impl Joint {
    pub fn name(self) -> &'static str {
        match self {
            Joint::Reflexive => "REFL",
            Joint::Step => "STEP",
            Joint::Transitive => "TRANS",
        }
    }
}

#[derive(Clone)]
pub struct WrittenRule {
    /// Several rules may share a name, as the cases of one.
    pub name: String,
    /// Other names that it answers to, such as its family's.
    pub aliases: Vec<String>,
    /// What a course calls it. Unlike its other names, these mean nothing to a file that extends its own.
    pub nicknames: Vec<String>,
    pub kind: RuleKind,
    pub joint: Option<Joint>,
    pub premises: Vec<Term>,
    /// Without outputs if the rule ends in an error.
    pub conclusion: Term,
    pub failure: Option<RuleError>,
    pub place: Place,
}

/// The error that a rule ends in.
#[derive(Clone)]
pub struct RuleError {
    pub code: Code,
    /// The metavariable to point at, if not the whole subject.
    pub at: Option<Term>,
    pub say: Option<Message>,
    pub hints: Vec<Message>,
}

impl Place {
    /// `FILE:LINE`
    pub fn describe(&self) -> String {
        format!("{}:{}", self.source.name(), self.source.line_column(self.span.start).0)
    }

    /// Puts a diagnostic in this definition, and here unless it has a closer place.
    pub fn locate(&self, error: Diagnostic) -> Diagnostic {
        let span = error.span.or(self.span);
        error.at(span).within(&self.source)
    }
}

impl WrittenRule {
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.premises.iter().chain([&self.conclusion])
    }

    /// The line under the bar, with its error if it has one.
    pub fn last_line(&self) -> Term {
        match &self.failure {
            Some(failure) => form::failing(self.conclusion.clone(), Some(&failure.code)),
            None => self.conclusion.clone(),
        }
    }

    pub fn says_otherwise(&self) -> bool {
        self.premises.iter().any(|premise| premise.constructor() == form::OTHERWISE)
    }

    /// Whether `name` is this rule's, in any case, with any hyphens, and with Greek letters spelled out or not.
    pub fn is_called(&self, name: &str) -> bool {
        self.is_named(name) || self.nicknames.iter().any(|own| is_spelling(own, name))
    }

    /// Like [`WrittenRule::is_called`], without the nicknames.
    pub fn is_named(&self, name: &str) -> bool {
        is_spelling(&self.name, name) || self.aliases.iter().any(|own| is_spelling(own, name))
    }
}

fn is_spelling(own: &str, name: &str) -> bool {
    own == name
        || (!own.is_ascii() && ascii(own) == name)
        || (bare(own).eq(bare(name)) && bare(name).next().is_some() && keeps_signs(own, name))
}

/// Whether a name has the signs of a rule's own. They are all that tells `→E` from `⊥E`.
fn keeps_signs(own: &str, name: &str) -> bool {
    let signs = |name: &str| {
        let is_sign =
            |c: &char| "<>=|/\\&~!*+".contains(*c) || ('←'..='⫿').contains(c) && *c != '−';
        let spelled: String = name.chars().map(|c| ascii(c.encode_utf8(&mut [0; 4]))).collect();
        spelled.chars().filter(is_sign).collect::<String>()
    };
    let own = signs(own);
    own.is_empty() || own == signs(name)
}

/// A name's letters and digits, in lower-case ASCII where they have it.
fn bare(name: &str) -> impl Iterator<Item = char> {
    let spelled =
        |c: char| if c.is_ascii() { String::new() } else { ascii(c.encode_utf8(&mut [0; 4])) };
    let chars = name.nfkc().flat_map(move |c| {
        spelled(c).chars().collect::<Vec<_>>().into_iter().chain(c.is_ascii().then_some(c))
    });
    chars.filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase)
}
