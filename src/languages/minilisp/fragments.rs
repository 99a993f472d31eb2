//! Named terms in a session: each is a `let`, or a `letrec`, around the entries that use it.

use super::MiniLisp;
use super::show::STYLE;
use crate::course::values::Shape;
use crate::course::{Binding, Declaring, Fragment, FragmentKind, Names, Naming};
use crate::course::{RunResult, RunValue, Task, name_of};
use crate::source::{Diagnostic, deep};
use crate::syntax::{Grammar, Term};

pub const ALL: [Fragment; 1] =
    [Fragment { metavariable: "s", form: FragmentKind::Named(&MiniLisp) }];

impl Naming for MiniLisp {
    fn declaration(&self, name: &str, term: Term) -> Term {
        Term::node("BindLet", [Term::name(name), term])
    }

    fn function(&self) -> Option<fn(Vec<Term>, Term) -> Term> {
        Some(|parameters, body| Term::node("LambdaS", [Term::list(parameters), body]))
    }
}

impl Declaring for MiniLisp {
    fn names(&self, term: &Term) -> Names {
        let mut used: Vec<String> = mentioned(term).map(String::from).collect();
        let ("BindLet", [name, value]) = term.parts() else {
            return Names { bound: Vec::new(), used };
        };
        if is_recursive(name_of(name), value) {
            used.retain(|other| other != name_of(name));
        }
        Names { bound: vec![name_of(name).to_string()], used }
    }

    fn around(&self, _: &Grammar, declarations: Vec<Term>, body: Term) -> Term {
        declarations.into_iter().rev().fold(body, |body, binding| match binding.args() {
            [name, value] if is_recursive(name_of(name), value) => {
                Term::node("LetRec", [binding, body])
            }
            _ => Term::node("LetS", [Term::list([binding]), body]),
        })
    }

    fn gather(&self, names: &[String]) -> Term {
        Term::node("IdS", names.iter().map(|name| Term::name(name)))
    }

    fn scatter(
        &self,
        task: Task,
        names: &[String],
        gathered: RunResult,
    ) -> Result<Vec<Binding>, Diagnostic> {
        let ([name], RunResult::Value { value, .. }) = (names, gathered) else {
            return Ok(Vec::new());
        };
        let constant = expression(value.clone(), &mut Binding::MAX_CONSTANT_NODES.clone())
            .map(|term| self.declaration(name, term));
        let value = task
            .bounded_text()
            .cut_at(Binding::SHOWN_BYTES, |out| STYLE.write(out, value, STYLE.paso));
        Ok(vec![Binding { name: name.clone(), shown: format!("{name} = {value}"), constant }])
    }
}

fn mentioned(term: &Term) -> impl Iterator<Item = &str> {
    term.walk().filter(|part| part.constructor() == "IdS").map(|part| name_of(&part.args()[0]))
}

/// Whether a value is a function that mentions its own name. In any other value, such as
/// `(define x (+ x 1))`, the name means what it did before.
fn is_recursive(name: &str, mut value: &Term) -> bool {
    let mentions = |term: &Term| mentioned(term).any(|other| other == name);
    loop {
        match value.parts() {
            ("LambdaS", _) => return mentions(value),
            ("LetS" | "LetSeq" | "LetRec", [bindings, body]) if !mentions(bindings) => value = body,
            _ => return false,
        }
    }
}

/// An expression for a value that holds no function and has at most `room` nodes.
fn expression(value: RunValue, room: &mut usize) -> Option<Term> {
    *room = room.checked_sub(1)?;
    deep(|| {
        Some(match STYLE.shape_of(value) {
            Shape::Int(number) => Term::node("NumS", [Term::int(number)]),
            Shape::Bool(truth) => {
                Term::node("BooleanS", [Term::node(if truth { "True" } else { "False" }, [])])
            }
            Shape::Pair(first, second) => {
                Term::node("PairS", [expression(first, room)?, expression(second, room)?])
            }
            Shape::Nil => Term::node("NilS", []),
            mut rest @ Shape::Cons(..) => {
                let mut items = Vec::new();
                while let Shape::Cons(head, tail) = rest {
                    items.push(expression(head, room)?);
                    rest = STYLE.shape_of(tail);
                }
                matches!(rest, Shape::Nil).then(|| Term::node("List", [Term::list(items)]))?
            }
            _ => return None,
        })
    })
}
