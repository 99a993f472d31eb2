//! A value and its type, in paso's notation or in the assignment's.

use dashu_int::IBig;
use rustc_hash::FxHashSet;

use crate::languages::module::{Found, Task, Value, int_of, name_of, show_plainly};
use crate::languages::{Answer, Notation, Page};
use crate::source::{Diagnostic, Span, deep};
use crate::syntax::Term;

pub fn show(task: Task, found: Found, notation: Notation) -> Result<Answer, Diagnostic> {
    let Found::Value { value: Value::Term(value), ty } = found else { return show_plainly(task, found) };
    let value = as_numeral(&value).unwrap_or(value);
    if notation == Notation::Paso {
        return show_plainly(task, Found::Value { value: Value::Term(value), ty });
    }
    let course = Course::of(task.term);
    let line = task.page().filled(|page| {
        page.expect(value.size() / 2)?;
        course.term(page, &value, Place::Free)?;
        ty.iter().try_for_each(|ty| page.push(":").and_then(|()| write_type(page, ty, false)))
    });
    line.map(Answer::line)
}

/// The numeral for `succ(…succ(n))`, which is how the rules may leave a number.
fn as_numeral(mut term: &Term) -> Option<Term> {
    let mut successors = 0u64;
    loop {
        match term.parts() {
            ("Succ", [inner]) => (term, successors) = (inner, successors + 1),
            ("Num", [number]) => return Some(Term::node("Num", [Term::int(number.as_int()? + successors)])),
            _ => return None,
        }
    }
}

/// Where a term stands, which decides the parentheses that it needs.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Free,
    Function,
    Argument,
}

/// What the assignment's notation takes from the way that the input was written.
struct Course {
    has_numerals: bool,
    /// The abstractions whose body is in parentheses.
    wrapped: FxHashSet<Span>,
}

impl Course {
    fn of(input: &Term) -> Course {
        let is_wrapped = |term: &&Term| match term.parts() {
            ("Abs", [_, _, body]) => body.span().end < term.span().end,
            _ => false,
        };
        Course {
            has_numerals: input.walk().any(|term| term.as_int().is_some_and(|number| *number > IBig::ZERO)),
            wrapped: input.walk().filter(is_wrapped).map(Term::span).collect(),
        }
    }

    fn term(&self, page: &mut Page, term: &Term, place: Place) -> Result<(), Diagnostic> {
        let needs_parentheses = match term.constructor() {
            "Var" | "True" | "False" | "Num" | "Succ" | "Pred" | "IsZero" => false,
            "App" => place == Place::Argument,
            _ => place != Place::Free,
        };
        if needs_parentheses {
            return self.enclosed(page, "(", term);
        }
        deep(|| match term.parts() {
            ("Var", [name]) => page.push(name_of(name)),
            ("True", []) => page.push("true"),
            ("False", []) => page.push("false"),
            ("Num", [number]) => self.number(page, &int_of(number)),
            ("Succ", [operand]) => self.enclosed(page, "succ(", operand),
            ("Pred", [operand]) => self.enclosed(page, "pred(", operand),
            ("IsZero", [operand]) => self.enclosed(page, "iszero(", operand),
            ("App", [function, argument]) => {
                self.term(page, function, Place::Function)?;
                page.push(" ")?;
                self.term(page, argument, Place::Argument)
            }
            ("If", parts @ [_, _, _]) => {
                ["if ", " then ", " else "].iter().zip(parts).try_for_each(|(word, part)| {
                    page.push(word).and_then(|()| self.term(page, part, Place::Free))
                })
            }
            ("Abs", [parameter, ty, body]) => {
                page.push(&format!("\\{}:", name_of(parameter)))?;
                write_type(page, ty, false)?;
                page.push(".")?;
                let is_wrapped = self.wrapped.contains(&term.span());
                if is_wrapped { self.enclosed(page, "(", body) } else { self.term(page, body, Place::Free) }
            }
            _ => page.term(term),
        })
    }

    fn enclosed(&self, page: &mut Page, opener: &str, term: &Term) -> Result<(), Diagnostic> {
        page.push(opener)?;
        self.term(page, term, Place::Free)?;
        page.push(")")
    }

    fn number(&self, page: &mut Page, number: &IBig) -> Result<(), Diagnostic> {
        if self.has_numerals {
            return page.int(number, "-");
        }
        let count = usize::try_from(number).unwrap_or(usize::MAX);
        page.expect(count.saturating_mul("succ()".len()))?;
        page.push(&format!("{}0{}", "succ(".repeat(count), ")".repeat(count)))
    }
}

fn write_type(page: &mut Page, ty: &Term, is_inner: bool) -> Result<(), Diagnostic> {
    let ("Arrow", [domain, range]) = ty.parts() else {
        return if ty.args().is_empty() { page.push(ty.constructor()) } else { page.term(ty) };
    };
    page.push(if is_inner { "(" } else { "" })?;
    deep(|| write_type(page, domain, true))?;
    page.push("->")?;
    deep(|| write_type(page, range, true))?;
    page.push(if is_inner { ")" } else { "" })
}
