//! The names that a term uses and does not bind, and those that a declaration binds.

use rustc_hash::FxHashSet;

use crate::course::Names;
use crate::course::Scope;
use crate::course::name_of;
use crate::source::deep;
use crate::syntax::Term;

/// The names of an expression or of a declaration. It may count as used a name that is not.
pub fn names(term: &Term) -> Names {
    let mut scan = Scan::default();
    scan.visit(term);
    let mut seen = FxHashSet::default();
    let bound =
        scan.scope.leave(0).into_iter().map(|(name, ())| name).filter(|name| seen.insert(*name));
    Names {
        bound: bound.map(String::from).collect(),
        used: scan.free.into_iter().map(String::from).collect(),
    }
}

#[derive(Default)]
struct Scan<'a> {
    scope: Scope<'a, ()>,
    free: FxHashSet<&'a str>,
}

impl<'a> Scan<'a> {
    /// A pattern or a declaration leaves its names in scope.
    fn visit(&mut self, term: &'a Term) {
        let mark = self.scope.mark();
        deep(|| match term.parts() {
            ("IdExp", [name]) => {
                self.free.extend(Some(name_of(name)).filter(|name| self.scope.get(name).is_none()))
            }
            ("IdPat" | "ComoPat", [name, inner @ ..]) => {
                self.bind([name]);
                self.visit_all(inner);
            }
            ("RegPat", [fields]) => self.bind(fields.items()),
            ("ParPat" | "SecDecl", parts) => self.visit_all(parts),
            ("ValDecl", [kind, pattern, value])
                if kind.constructor() == "Recursiva" && ties(pattern, value) =>
            {
                self.visit_all([pattern, value]);
            }
            ("ValDecl", [_, pattern, value]) => self.visit_all([value, pattern]),
            ("AndDecl", [first, second]) => {
                self.visit(first);
                let first = self.scope.leave(mark);
                self.visit(second);
                let second = self.scope.leave(mark);
                self.scope.bind_all(first);
                self.scope.bind_all(second);
            }
            ("LocalDecl", [private, public]) => {
                self.visit(private);
                let public_mark = self.scope.mark();
                self.visit(public);
                let exported = self.scope.leave(public_mark);
                self.scope.leave(mark);
                self.scope.bind_all(exported);
            }
            ("IterExp", [variables, rest @ ..]) => {
                let column =
                    |at: usize| variables.items().filter_map(move |clause| clause.args().get(at));
                self.visit_all(column(1));
                self.bind(column(0));
                self.visit_all(column(2).chain(rest));
                self.scope.leave(mark);
            }
            // A `let`, or a rule of a function, binds in its first part for the sake of its second.
            _ => {
                self.visit_all(term.children());
                self.scope.leave(mark);
            }
        });
    }

    fn visit_all(&mut self, terms: impl IntoIterator<Item = &'a Term>) {
        terms.into_iter().for_each(|term| self.visit(term));
    }

    fn bind(&mut self, names: impl IntoIterator<Item = &'a Term>) {
        names.into_iter().for_each(|name| self.scope.bind(name_of(name), ()));
    }
}

/// Whether a `val rec` is only names for functions, so that no part of it sees the outer scope.
fn ties(pattern: &Term, value: &Term) -> bool {
    match (pattern.parts(), value.parts()) {
        (("IdPat", _), ("AbsExp", _)) => true,
        (("ParPat", patterns), ("ParExp", values)) => {
            patterns.iter().zip(values).all(|(pattern, value)| deep(|| ties(pattern, value)))
        }
        _ => false,
    }
}
