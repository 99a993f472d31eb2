//! What a session reads besides programs: expressions, and La Plata's commands without `program { … }`.

use super::Dialect;
use crate::course::{Fragment, FragmentKind};
use crate::syntax::Term;

pub fn of(dialect: Dialect) -> &'static [Fragment] {
    match dialect {
        Dialect::Unlp => &UNLP,
        Dialect::Unr18 => &UNR18,
        Dialect::Unr => &UNR,
    }
}

const UNLP: [Fragment; 3] = [
    Fragment { metavariable: "c", form: FragmentKind::Commands { separator: ";", program } },
    integer(|name, value| program(Term::list([Term::node("Assign", [name, value])]))),
    boolean(&["False", "True"], |name, test| {
        let [yes, no] = [1, 0].map(|bit| Term::list([set("Assign", &name, "NCte", bit)]));
        program(Term::list([Term::node("If", [test, yes, no])]))
    }),
];

const UNR18: [Fragment; 2] =
    [integer(assign), boolean(&["false", "true"], |name, test| choose("Cond", &name, test))];

const UNR: [Fragment; 2] =
    [integer(assign), boolean(&["false", "true"], |name, test| choose("IfThenElse", &name, test))];

const fn integer(assign: fn(Term, Term) -> Term) -> Fragment {
    Fragment { metavariable: "e", form: FragmentKind::Expression { assign, spellings: &[] } }
}

const fn boolean(spellings: &'static [&str; 2], assign: fn(Term, Term) -> Term) -> Fragment {
    Fragment { metavariable: "b", form: FragmentKind::Expression { assign, spellings } }
}

fn program(commands: Term) -> Term {
    Term::node("Program", [commands])
}

fn assign(name: Term, value: Term) -> Term {
    Term::node("Let", [name, value])
}

fn choose(conditional: &str, name: &Term, test: Term) -> Term {
    Term::node(conditional, [test, set("Let", name, "Const", 1), set("Let", name, "Const", 0)])
}

fn set(assignment: &str, name: &Term, constant: &str, bit: u8) -> Term {
    Term::node(assignment, [name.clone(), Term::node(constant, [Term::int(bit)])])
}
