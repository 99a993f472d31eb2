//! Hints for the mistakes that Fun invites.

use super::lower::PREDEFINED;
use crate::course::name_of;
use crate::course::unbound::{path_to, suggest, unbound_name};
use crate::definition::Definition;
use crate::engine::{Consumer, FailureCause, Unary, ValueKind, View};
use crate::source::{Code, Diagnostic, Message, Span};
use crate::syntax::Term;

/// How many of the declarations around a name are searched for it. Each search costs a declaration's size.
const MAX_DECLARATIONS: usize = 16;

pub fn no_field(name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(Code::NO_FIELD, msg!("languages-fun-no-field", name = name))
        .about(name)
        .at(span)
}

pub fn explain(definition: &Definition, term: &Term, mut error: Diagnostic) -> Diagnostic {
    if let Some(name) = unbound_name(&error) {
        return unbound(definition, term, error, &name);
    }
    // The course's format names the field, and a rule's message does not keep it apart.
    if error.code == Code::NO_FIELD && error.name.is_none() {
        let place = path_to(term, error.span).pop();
        if let Some(name) = place.and_then(|place| place.args().last().unwrap_or(place).as_name()) {
            error.message = no_field(name, error.span).message.clone();
            error = error.about(name);
        }
    }
    error
}

fn unbound(definition: &Definition, term: &Term, error: Diagnostic, name: &str) -> Diagnostic {
    if definition.grammar().mistakes.iter().any(|mistake| mistake.written == name)
        && error.hints.is_empty()
    {
        return error;
    }
    let path = path_to(term, error.span);
    let declarations = path.windows(2).rev().filter(|pair| {
        matches!(pair[0].constructor(), "ValDecl" | "AndDecl" | "LetExp") || pair[0].is_list()
    });
    let hint =
        declarations.take(MAX_DECLARATIONS).find_map(|pair| scope_hint(pair[0], pair[1], name));
    let predefined =
        PREDEFINED.iter().map(|&(name, _)| name).chain(definition.grammar().keywords());
    let mut error = suggest(error, name, &binders(term), predefined);
    error.hints.extend(hint);
    error
}

/// Why `inside`, a child of `whole`, does not see a `name` that `whole` binds.
fn scope_hint(whole: &Term, inside: &Term, name: &str) -> Option<Message> {
    let binds = |term: &Term| binders(term).iter().any(|binder| name_of(binder) == name);
    let iterates = |clause: &Term| matches!(clause.parts(), ("()", [variable, _, _]) if name_of(variable) == name);
    match whole.parts() {
        ("ValDecl", [kind, pattern, _]) if binds(pattern) => Some(match kind.constructor() {
            "Recursiva" => msg!("languages-fun-rec-function-hint"),
            _ => msg!("languages-fun-rec-hint", name = name),
        }),
        ("AndDecl", [first, second]) if inside.is(second) && binds(first) => {
            Some(msg!("languages-fun-and-hint"))
        }
        _ if whole.items().any(iterates) => Some(msg!("languages-fun-iter-hint")),
        _ => None,
    }
}

/// The names that a term's patterns and `iter`s bind.
fn binders(term: &Term) -> Vec<&Term> {
    let mut names = Vec::new();
    for term in term.walk() {
        match term.parts() {
            ("IdPat" | "ComoPat", [name, ..]) | ("()", [name, _, _]) => names.push(name),
            ("RegPat", [fields]) => names.extend(fields.items()),
            _ => {}
        }
    }
    names
}

pub fn mismatch(error: Diagnostic, cause: &FailureCause) -> Diagnostic {
    match cause {
        FailureCause::Mismatch { operation: Consumer::Unary(Unary::First), .. } => {
            error.hint(msg!("languages-fun-operator-hint"))
        }
        FailureCause::Mismatch { operation: Consumer::Binary(_), found, .. }
            if found.kind() == ValueKind::Function =>
        {
            error.hint(msg!("languages-fun-argument-hint"))
        }
        FailureCause::Mismatch { operation: Consumer::Call, .. } => {
            error.hint(msg!("languages-fun-call-hint"))
        }
        FailureCause::NoField { name, record } if error.hints.is_empty() => match record.view() {
            View::Record(fields) => {
                error.suggest(name, fields.iter().map(|(field, _)| field.as_str()))
            }
            _ => error,
        },
        _ => error,
    }
}
