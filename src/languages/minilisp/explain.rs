//! Hints for the mistakes that MiniLisp invites.

use crate::course::name_of;
use crate::course::unbound::{path_to, suggest, unbound_name};
use crate::definition::Definition;
use crate::engine::{Binary, Consumer, FailureCause, Unary, ValueKind};
use crate::source::{Diagnostic, Message};
use crate::syntax::Term;

/// Suggests the right kind of `let`, or a near name.
pub fn unbound(definition: &Definition, term: &Term, error: Diagnostic) -> Diagnostic {
    let Some(name) = unbound_name(&error) else { return error };
    let mut binders = Vec::new();
    for term in term.walk() {
        match term.parts() {
            ("BindLet", [name, _]) => binders.push(name),
            ("LambdaS", [parameters, _]) => binders.extend(parameters.items()),
            _ => {}
        }
    }
    let predefined =
        definition.library_names().chain(["cons"]).chain(definition.grammar().keywords());
    let hint = path_to(term, error.span).windows(3).rev().find_map(|path| other_let(path, &name));
    let mut error = suggest(error, &name, &binders, predefined);
    if let Some(habit) = definition.grammar().hint_for_name(&name) {
        error.hints = vec![habit];
    }
    error.hints.extend(hint);
    error
}

/// The kind of `let` that would let a binding see `name`. The path is a `let`, its bindings, and one of them.
fn other_let(path: &[&Term], name: &str) -> Option<Message> {
    let [whole, bindings, inside] = path else { return None };
    let binds = |binding: &Term| matches!(binding.parts(), ("BindLet", [bound, _]) if name_of(bound) == name);
    let mut earlier = bindings.items().take_while(|binding| !binding.is(inside));
    match whole.constructor() {
        "LetS" if earlier.any(binds) => Some(msg!("languages-minilisp-let-star-hint")),
        "LetS" | "LetSeq" if binds(inside) => {
            Some(msg!("languages-minilisp-letrec-hint", name = name))
        }
        _ => None,
    }
}

/// Names the operator that was meant, where a pair was taken for a list or the other way round.
pub fn mismatch(error: Diagnostic, cause: &FailureCause) -> Diagnostic {
    let FailureCause::Mismatch { operation, found, .. } = cause else { return error };
    let hint = match (operation, found.kind()) {
        (Consumer::Unary(Unary::Head), ValueKind::Pair) => {
            msg!("languages-minilisp-pair-hint", used = "head", meant = "fst")
        }
        (Consumer::Unary(Unary::Tail), ValueKind::Pair) => {
            msg!("languages-minilisp-pair-hint", used = "tail", meant = "snd")
        }
        (Consumer::Unary(Unary::First), ValueKind::List) => {
            msg!("languages-minilisp-list-hint", used = "fst", meant = "head")
        }
        (Consumer::Unary(Unary::Second), ValueKind::List) => {
            msg!("languages-minilisp-list-hint", used = "snd", meant = "tail")
        }
        (Consumer::Unary(Unary::Head | Unary::Tail), ValueKind::List) => {
            msg!("languages-minilisp-empty-hint")
        }
        (Consumer::Binary(Binary::Cons), _) => msg!("languages-minilisp-cons-hint"),
        (Consumer::Test, ValueKind::Int) => msg!("languages-minilisp-if0-hint"),
        (Consumer::Call, _) => msg!("languages-minilisp-call-hint"),
        _ => return error,
    };
    error.hint(hint)
}
