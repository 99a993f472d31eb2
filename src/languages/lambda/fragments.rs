//! Named terms in a session. The calculus has no `let`, so a name stands for its value, written out.

use super::{TypedLambda, show};
use crate::course::{Binding, Declaring, Fragment, FragmentKind, Names, Naming};
use crate::course::{Notation, RunResult, RunValue, Task, name_of};
use crate::rules::substitute;
use crate::source::{Code, Diagnostic, deep};
use crate::syntax::{Grammar, Name, Term};

/// Each use copies a value, so names that use names could otherwise double in size without end.
const MAX_NAMED_NODES: usize = 100_000;

pub const ALL: [Fragment; 1] =
    [Fragment { metavariable: "M", form: FragmentKind::Named(&TypedLambda) }];

impl Naming for TypedLambda {
    fn declaration(&self, name: &str, term: Term) -> Term {
        Term::node("Named", [Term::name(name), term])
    }
}

impl Declaring for TypedLambda {
    fn names(&self, term: &Term) -> Names {
        let all = |constructor: &str| {
            let found = term.walk().filter(|part| part.constructor() == constructor);
            found.map(|part| name_of(&part.args()[0]).to_string()).collect()
        };
        Names { bound: all("Named"), used: all("Var") }
    }

    fn around(&self, grammar: &Grammar, declarations: Vec<Term>, body: Term) -> Term {
        declarations.iter().rev().fold(body, |body, declaration| {
            let [name, value] = declaration.args() else { return body };
            let (replaced, _) = substitute(grammar, &Name::new("Var"), &body, name, value);
            placed_like(&replaced, &body)
        })
    }

    fn gather(&self, names: &[String]) -> Term {
        Term::node("Var", names.iter().map(|name| Term::name(name)))
    }

    fn scatter(
        &self,
        task: Task,
        names: &[String],
        gathered: RunResult,
    ) -> Result<Vec<Binding>, Diagnostic> {
        let ([name], RunResult::Value { value: RunValue::Term(value), .. }) = (names, &gathered)
        else {
            return Ok(Vec::new());
        };
        if value.size() > MAX_NAMED_NODES {
            let message = msg!("repl-too-large-to-name", name = name.as_str());
            return Err(Diagnostic::error(Code::LIMIT, message));
        }
        let constant = Some(self.declaration(name, value.clone()));
        let answer = show::show(task, gathered, Notation::Paso)?.to_string();
        let shown = format!("{name} = {}", answer.trim_end());
        Ok(vec![Binding { name: name.clone(), shown, constant }])
    }
}

/// Puts each value at the place of the name that it replaced, where a type error should point.
fn placed_like(replaced: &Term, original: &Term) -> Term {
    if replaced.is(original) || original.constructor() == "Var" {
        let span = original.span();
        return if span.is_none() { replaced.clone() } else { replaced.at(span) };
    }
    let pairs = replaced.children().zip(original.children());
    let children = deep(|| pairs.map(|(new, old)| placed_like(new, old)).collect());
    replaced.with_children(children).at(original.span())
}
