//! Fun's declarations as entries of a session.

use super::show::STYLE;
use super::{Fun, free};
use crate::course::values::Shape;
use crate::course::{Binding, Declaring, Names};
use crate::course::{RunResult, RunValue, Task};
use crate::source::{Diagnostic, deep};
use crate::syntax::{Grammar, Term};

impl Declaring for Fun {
    fn parts(&self, declaration: &Term) -> Vec<Term> {
        let mut parts = Vec::new();
        let mut pending = vec![declaration];
        while let Some(term) = pending.pop() {
            match term.parts() {
                ("SecDecl", [first, second]) => pending.extend([second, first]),
                _ => parts.push(term.clone()),
            }
        }
        parts
    }

    fn names(&self, term: &Term) -> Names {
        free::names(term)
    }

    fn around(&self, _: &Grammar, declarations: Vec<Term>, body: Term) -> Term {
        match declarations
            .into_iter()
            .reduce(|first, second| Term::node("SecDecl", [first, second]))
        {
            Some(all) => Term::node("LetExp", [all, body]),
            None => body,
        }
    }

    fn gather(&self, names: &[String]) -> Term {
        let field = |name: &String| {
            Term::node("()", [Term::name(name), Term::node("IdExp", [Term::name(name)])])
        };
        Term::node("RegExp", [Term::list(names.iter().map(field))])
    }

    fn scatter(
        &self,
        task: Task,
        _: &[String],
        gathered: RunResult,
    ) -> Result<Vec<Binding>, Diagnostic> {
        let RunResult::Value { value, .. } = gathered else { return Ok(Vec::new()) };
        let Shape::Record(fields) = STYLE.shape_of(value) else { return Ok(Vec::new()) };
        let binding = |(name, value): (String, RunValue)| {
            let pattern = Term::node("IdPat", [Term::name(&name)]);
            let constant =
                expression(value.clone(), &mut Binding::MAX_CONSTANT_NODES.clone()).map(|value| {
                    Term::node("ValDecl", [Term::node("NoRecursiva", []), pattern, value])
                });
            let value = task
                .bounded_text()
                .cut_at(Binding::SHOWN_BYTES, |out| STYLE.write(out, value, STYLE.paso));
            let is_operator = !name.starts_with(|c: char| c.is_alphabetic() || "_~".contains(c))
                || task.grammar().keywords().any(|keyword| keyword == name);
            Binding {
                shown: format!("val {}{name} = {value}", if is_operator { "op " } else { "" }),
                name,
                constant,
            }
        };
        Ok(fields.into_iter().map(binding).collect())
    }
}

/// An expression for a value that holds no function and has at most `room` nodes.
fn expression(value: RunValue, room: &mut usize) -> Option<Term> {
    *room = room.checked_sub(1)?;
    let constant = |kind, value| Term::node("ConstExp", [Term::node(kind, [value])]);
    Some(match STYLE.shape_of(value) {
        Shape::Int(number) => constant("Entera", Term::int(number)),
        Shape::Bool(truth) => {
            constant("Booleana", Term::node(if truth { "true" } else { "false" }, []))
        }
        Shape::Pair(first, second) => deep(|| {
            Some(Term::node("ParExp", [expression(first, room)?, expression(second, room)?]))
        })?,
        Shape::Record(fields) => {
            let field = |(name, value): (String, RunValue)| {
                Some(Term::node("()", [Term::name(&name), deep(|| expression(value, room))?]))
            };
            Term::node(
                "RegExp",
                [Term::list(fields.into_iter().map(field).collect::<Option<Vec<_>>>()?)],
            )
        }
        _ => return None,
    })
}
