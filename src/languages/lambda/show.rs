//! A value and its type, in paso's notation or in the assignment's.

use dashu_int::IBig;
use rustc_hash::FxHashSet;

use crate::course::{Answer, BoundedText, Notation};
use crate::course::{RunResult, RunValue, Task, int_of, name_of, show_plainly};
use crate::source::{Diagnostic, Span, deep};
use crate::syntax::Term;

pub fn show(task: Task, found: RunResult, notation: Notation) -> Result<Answer, Diagnostic> {
    let RunResult::Value { value: RunValue::Term(value), ty } = found else {
        return show_plainly(task, found);
    };
    let value = as_numeral(&value).unwrap_or(value);
    if notation == Notation::Paso {
        return show_plainly(task, RunResult::Value { value: RunValue::Term(value), ty });
    }
    let course = Course::of(task.term);
    let line = task.bounded_text().filled(|out| {
        out.expect(value.size() / 2)?;
        course.term(out, &value, TermPosition::Free)?;
        ty.iter().try_for_each(|ty| out.push(":").and_then(|()| write_type(out, ty, false)))
    });
    line.map(Answer::line)
}

/// The numeral for `succ(…succ(n))`, which is how the rules may leave a number.
fn as_numeral(mut term: &Term) -> Option<Term> {
    let mut successors = 0u64;
    loop {
        match term.parts() {
            ("Succ", [inner]) => (term, successors) = (inner, successors + 1),
            ("Num", [number]) => {
                return Some(Term::node("Num", [Term::int(number.as_int()? + successors)]));
            }
            _ => return None,
        }
    }
}

/// Where a term stands, which decides the parentheses that it needs.
#[derive(Clone, Copy, PartialEq)]
enum TermPosition {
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
            has_numerals: input
                .walk()
                .any(|term| term.as_int().is_some_and(|number| *number > IBig::ZERO)),
            wrapped: input.walk().filter(is_wrapped).map(Term::span).collect(),
        }
    }

    fn term(
        &self,
        out: &mut BoundedText,
        term: &Term,
        place: TermPosition,
    ) -> Result<(), Diagnostic> {
        let needs_parentheses = match term.constructor() {
            "Var" | "True" | "False" | "Num" | "Succ" | "Pred" | "IsZero" => false,
            "App" => place == TermPosition::Argument,
            _ => place != TermPosition::Free,
        };
        if needs_parentheses {
            return self.enclosed(out, "(", term);
        }
        deep(|| match term.parts() {
            ("Var", [name]) => out.push(name_of(name)),
            ("True", []) => out.push("true"),
            ("False", []) => out.push("false"),
            ("Num", [number]) => self.number(out, &int_of(number)),
            ("Succ", [operand]) => self.enclosed(out, "succ(", operand),
            ("Pred", [operand]) => self.enclosed(out, "pred(", operand),
            ("IsZero", [operand]) => self.enclosed(out, "iszero(", operand),
            ("App", [function, argument]) => {
                self.term(out, function, TermPosition::Function)?;
                out.push(" ")?;
                self.term(out, argument, TermPosition::Argument)
            }
            ("If", parts @ [_, _, _]) => {
                ["if ", " then ", " else "].iter().zip(parts).try_for_each(|(word, part)| {
                    out.push(word).and_then(|()| self.term(out, part, TermPosition::Free))
                })
            }
            ("Abs", [parameter, ty, body]) => {
                out.push(&format!("\\{}:", name_of(parameter)))?;
                write_type(out, ty, false)?;
                out.push(".")?;
                let is_wrapped = self.wrapped.contains(&term.span());
                if is_wrapped {
                    self.enclosed(out, "(", body)
                } else {
                    self.term(out, body, TermPosition::Free)
                }
            }
            _ => out.term(term),
        })
    }

    fn enclosed(&self, out: &mut BoundedText, opener: &str, term: &Term) -> Result<(), Diagnostic> {
        out.push(opener)?;
        self.term(out, term, TermPosition::Free)?;
        out.push(")")
    }

    fn number(&self, out: &mut BoundedText, number: &IBig) -> Result<(), Diagnostic> {
        if self.has_numerals {
            return out.int(number, "-");
        }
        let count = usize::try_from(number).unwrap_or(usize::MAX);
        out.expect(count.saturating_mul("succ()".len()))?;
        out.push(&format!("{}0{}", "succ(".repeat(count), ")".repeat(count)))
    }
}

fn write_type(out: &mut BoundedText, ty: &Term, is_inner: bool) -> Result<(), Diagnostic> {
    let ("Arrow", [domain, range]) = ty.parts() else {
        return if ty.args().is_empty() { out.push(ty.constructor()) } else { out.term(ty) };
    };
    out.push(if is_inner { "(" } else { "" })?;
    deep(|| write_type(out, domain, true))?;
    out.push("->")?;
    deep(|| write_type(out, range, true))?;
    out.push(if is_inner { ")" } else { "" })
}
