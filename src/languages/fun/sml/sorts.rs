//! The course's datatypes: what each constructor takes, checked as an ML compiler would.

use rustc_hash::FxHashSet;

use crate::source::{Code, Diagnostic, Message, Span};
use crate::syntax::{Kind, Name, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SmlSort {
    Expression,
    Declaration,
    Pattern,
    Constant,
    Recurrence,
    Else,
    Name,
    Integer,
    Boolean,
    List(&'static SmlSort),
    Tuple(&'static [SmlSort]),
}

use SmlSort::{
    Boolean, Constant, Declaration, Else, Expression, Integer, List, Pattern, Recurrence, Tuple,
};

/// A constructor, the sort that it makes, and the sorts that it takes.
pub type Constructor = (&'static str, SmlSort, &'static [SmlSort]);

pub const CONSTRUCTORS: &[Constructor] = &[
    ("ConstExp", Expression, &[Constant]),
    ("IdExp", Expression, &[SmlSort::Name]),
    ("ParExp", Expression, &[Expression, Expression]),
    ("ApExp", Expression, &[Expression, Expression]),
    ("IfExp", Expression, &[Expression, Expression, Expression]),
    ("AbsExp", Expression, &[List(&Tuple(&[Pattern, Expression]))]),
    ("LetExp", Expression, &[Declaration, Expression]),
    ("RegExp", Expression, &[List(&Tuple(&[SmlSort::Name, Expression]))]),
    ("CampoExp", Expression, &[Expression, SmlSort::Name]),
    ("CondExp", Expression, &[List(&Tuple(&[Expression, Expression])), Else]),
    (
        "IterExp",
        Expression,
        &[List(&Tuple(&[SmlSort::Name, Expression, Expression])), Expression, Expression],
    ),
    ("ValDecl", Declaration, &[Recurrence, Pattern, Expression]),
    ("AndDecl", Declaration, &[Declaration, Declaration]),
    ("SecDecl", Declaration, &[Declaration, Declaration]),
    ("LocalDecl", Declaration, &[Declaration, Declaration]),
    ("Comodin", Pattern, &[]),
    ("IdPat", Pattern, &[SmlSort::Name]),
    ("ConstPat", Pattern, &[Constant]),
    ("ParPat", Pattern, &[Pattern, Pattern]),
    ("RegPat", Pattern, &[List(&SmlSort::Name)]),
    ("ComoPat", Pattern, &[SmlSort::Name, Pattern]),
    ("Entera", Constant, &[Integer]),
    ("Booleana", Constant, &[Boolean]),
    ("Recursiva", Recurrence, &[]),
    ("NoRecursiva", Recurrence, &[]),
    ("Something", Else, &[Expression]),
    ("Nothing", Else, &[]),
    ("true", Boolean, &[]),
    ("false", Boolean, &[]),
];

pub fn constructor(name: &str) -> Option<&'static Constructor> {
    CONSTRUCTORS.iter().find(|(own, ..)| *own == name)
}

/// The sort of a term that is no list and no tuple.
pub fn sort_of(term: &Term) -> Option<SmlSort> {
    match term.kind() {
        Kind::Int(_) => Some(Integer),
        Kind::Name(_) => Some(SmlSort::Name),
        _ => constructor(term.constructor()).map(|&(_, sort, _)| sort),
    }
}

pub fn node(constructor: &str, args: Vec<Term>, span: Span) -> Term {
    Term::new(Kind::Node(Name::new(constructor), args.into()), span)
}

/// Builds trees. A constructor's tree was checked when it was built, so using it again costs nothing.
#[derive(Default)]
pub struct SortChecker {
    /// The lists that passed, so that one that is named and often used is checked once.
    lists: FxHashSet<(Term, SmlSort)>,
}

impl SortChecker {
    pub fn apply(
        &mut self,
        &(name, _, takes): &Constructor,
        argument: Term,
        span: Span,
    ) -> Result<Term, Diagnostic> {
        let mut args = match argument.parts() {
            ("()", parts) if takes.len() > 1 && parts.len() == takes.len() => parts.to_vec(),
            _ if takes.len() == 1 => vec![argument],
            _ => return Err(mismatch(&argument, Tuple(takes), name, span)),
        };
        for (arg, &sort) in args.iter_mut().zip(takes) {
            if let Some(declaration) = older_declaration(arg).filter(|_| sort == Declaration) {
                let val = constructor("ValDecl").expect("it is in the table");
                *arg = self.apply(val, declaration, arg.span())?;
            }
            self.check(arg, sort, name, span)?;
        }
        Ok(node(name, args, span))
    }

    /// Fails unless `term`, which `user` takes at `span`, is a `sort`.
    pub fn check(
        &mut self,
        term: &Term,
        sort: SmlSort,
        user: &str,
        span: Span,
    ) -> Result<(), Diagnostic> {
        match sort {
            List(&element) if term.is_list() => match self.lists.insert((term.clone(), sort)) {
                true => term.items().try_for_each(|item| self.check(item, element, user, span)),
                false => Ok(()),
            },
            Tuple(sorts) if term.constructor() == "()" && term.args().len() == sorts.len() => term
                .args()
                .iter()
                .zip(sorts)
                .try_for_each(|(part, &sort)| self.check(part, sort, user, span)),
            _ if sort_of(term) == Some(sort) => Ok(()),
            _ => Err(mismatch(term, sort, user, span)),
        }
    }
}

/// The arguments of `ValDecl` in the `(Recursiva, (p, e))` of earlier years.
fn older_declaration(term: &Term) -> Option<Term> {
    let ("()", [recurrence, binding]) = term.parts() else { return None };
    let ("()", [pattern, value]) = binding.parts() else { return None };
    Some(node("()", vec![recurrence.clone(), pattern.clone(), value.clone()], term.span()))
}

fn mismatch(term: &Term, expected: SmlSort, user: &str, span: Span) -> Diagnostic {
    let found = match sort_of(term) {
        Some(sort) => describe(sort),
        None if term.is_list() => msg!("languages-sml-list"),
        None => msg!("languages-sml-tuple", count = term.args().len()),
    };
    let message =
        msg!("languages-sml-mismatch", user = user, expected = describe(expected), found = found);
    let mut error = Diagnostic::error(Code::SYNTAX, message).at(term.span().or(span));
    if term.span().start < span.start {
        error = error.also(span, msg!("languages-sml-used-here"));
    }
    match constructor(user) {
        Some(&(_, _, takes)) => error
            .hint(msg!("languages-sml-shape-hint", shape = format!("{user} {}", spell_all(takes)))),
        None => error,
    }
}

fn describe(sort: SmlSort) -> Message {
    match sort {
        Expression => msg!("languages-sml-expression"),
        Declaration => msg!("languages-sml-declaration"),
        Pattern => msg!("languages-sml-pattern"),
        Constant => msg!("languages-sml-constant"),
        Recurrence => Message::OneOf(["Recursiva", "NoRecursiva"].map(Message::code).into()),
        Else => Message::OneOf(["Something e", "Nothing"].map(Message::code).into()),
        SmlSort::Name => msg!("languages-sml-name"),
        Integer => msg!("languages-sml-integer"),
        Boolean => Message::OneOf(["true", "false"].map(Message::code).into()),
        List(_) => msg!("languages-sml-list"),
        Tuple(sorts) => msg!("languages-sml-tuple", count = sorts.len()),
    }
}

/// A sample of each sort, to show what a constructor takes.
fn spell_all(sorts: &[SmlSort]) -> String {
    let spell = |sort: &SmlSort| match *sort {
        Expression => "e".to_string(),
        Declaration => "d".to_string(),
        Pattern => "p".to_string(),
        Constant => "(Entera 1)".to_string(),
        Recurrence => "NoRecursiva".to_string(),
        Else => "Something e".to_string(),
        SmlSort::Name => "\"x\"".to_string(),
        Integer => "1".to_string(),
        Boolean => "true".to_string(),
        List(&element) => format!("[{}, …]", spell_all(&[element])),
        Tuple(sorts) => spell_all(sorts),
    };
    let parts = sorts.iter().map(spell).collect::<Vec<_>>().join(", ");
    if sorts.len() == 1 { parts } else { format!("({parts})") }
}
