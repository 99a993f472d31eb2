//! Which programs a fault in one topic can spoil.

use super::case::Case;
use super::reading::PrintedKind;
use crate::course::{Assignment, Construct, name_of};
use crate::syntax::{Class, Mode, Term};

/// With more bits than this, an integer is too large for some hosts' own.
const SMALL_BITS: usize = 30;

/// A program is within reach if it has all the signs of any one alternative.
#[derive(Clone, Default)]
pub struct Reach(Vec<Vec<ProgramSign>>);

#[derive(Clone)]
enum ProgramSign {
    /// `all`
    Any,
    /// `Plus`
    Constructor(&'static str),
    /// `Plus|Minus>Times`: one of the first has one of the second as a child.
    Nested(&'static str, &'static str),
    /// `'+`
    Name(&'static str),
    /// One of the assignment's constructs or traits, by its name.
    Trait(Construct),
    /// `error`, or `error:type`
    Error(Option<&'static str>),
    /// `large`: it computes with large integers.
    Large,
    /// `function`: its answer is one.
    Function,
    /// `comment`
    Comment,
}

impl Reach {
    /// Reads alternatives, each of signs joined by `&`. The word `nothing` is none.
    pub fn read(words: &'static str, assignment: &Assignment) -> Reach {
        let signs = |word: &'static str| {
            word.split('&').map(|sign| ProgramSign::read(sign, assignment)).collect()
        };
        Reach(words.split_whitespace().filter(|word| *word != "nothing").map(signs).collect())
    }

    pub fn of(construct: &Construct) -> Reach {
        Reach(vec![vec![ProgramSign::Trait(construct.clone())]])
    }

    pub fn everything() -> Reach {
        Reach(vec![vec![ProgramSign::Any]])
    }

    pub fn is_everything(&self) -> bool {
        self.0.iter().any(|signs| matches!(signs[..], [ProgramSign::Any]))
    }

    /// `respelled` is what the case's terms became in an interpreter's dialect.
    pub fn covers(&self, case: &Case, respelled: &[Term]) -> bool {
        self.0.iter().any(|signs| signs.iter().all(|sign| sign.is_in(case, respelled)))
    }

    #[cfg(test)]
    pub fn constructors(&self) -> Vec<&'static str> {
        let names = |sign: &ProgramSign| match *sign {
            ProgramSign::Constructor(name) => vec![name],
            ProgramSign::Nested(outer, inner) => outer.split('|').chain(inner.split('|')).collect(),
            _ => Vec::new(),
        };
        self.0.iter().flatten().flat_map(names).collect()
    }
}

impl ProgramSign {
    fn read(word: &'static str, assignment: &Assignment) -> ProgramSign {
        let mut named = assignment.traits.iter().chain(assignment.constructs);
        match word {
            "all" => ProgramSign::Any,
            "error" => ProgramSign::Error(None),
            "large" => ProgramSign::Large,
            "function" => ProgramSign::Function,
            "comment" => ProgramSign::Comment,
            _ if let Some(code) = word.strip_prefix("error:") => ProgramSign::Error(Some(code)),
            _ if let Some(name) = word.strip_prefix('\'') => ProgramSign::Name(name),
            _ if let Some((outer, inner)) = word.split_once('>') => {
                ProgramSign::Nested(outer, inner)
            }
            _ if let Some(own) = named.find(|own| own.name == word) => {
                ProgramSign::Trait(own.clone())
            }
            _ => ProgramSign::Constructor(word),
        }
    }

    fn is_in(&self, case: &Case, respelled: &[Term]) -> bool {
        let terms = || case.terms().chain(respelled);
        let mut nodes = terms().flat_map(Term::walk);
        let is_among =
            |names: &str, node: &Term| names.split('|').any(|name| name == node.constructor());
        match self {
            ProgramSign::Any => true,
            ProgramSign::Constructor(name) => nodes.any(|node| node.constructor() == *name),
            ProgramSign::Nested(outer, inner) => nodes.any(|node| {
                is_among(outer, node) && node.children().any(|child| is_among(inner, child))
            }),
            ProgramSign::Name(name) => nodes.any(|node| name_of(node) == *name),
            ProgramSign::Trait(construct) => terms().any(|term| construct.is_used_in(term)),
            ProgramSign::Error(wanted) => case
                .expected
                .code()
                .is_some_and(|code| wanted.is_none_or(|own| own == code.as_str())),
            ProgramSign::Large => case.trial.as_ref().is_some_and(|trial| trial.bits > SMALL_BITS),
            ProgramSign::Function => case.expected.has(PrintedKind::Function),
            ProgramSign::Comment => has_comment(case),
        }
    }
}

fn has_comment(case: &Case) -> bool {
    let is_written = !matches!(case.origin, super::Origin::Generated(_));
    case.program.as_ref().filter(|_| is_written).is_some_and(|program| {
        let classes = program.language.grammar().highlight(&case.source, Mode::Program);
        classes.iter().any(|(_, class)| *class == Class::Comment)
    })
}
