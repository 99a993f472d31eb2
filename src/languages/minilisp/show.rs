//! MiniLisp's values, as they are written or as the course's Haskell interpreter shows them.

use dashu_int::IBig;

use crate::course::values::ValuePiece::{self, Int, Part, Text};
use crate::course::values::{Shape, ValueStyle};
use crate::course::{RunValue, int_of};
use crate::syntax::Term;

pub const STYLE: ValueStyle = ValueStyle { shape, paso, course };

fn shape(term: &Term) -> Shape {
    let part = |term: &Term| RunValue::Term(term.clone());
    match term.parts() {
        ("Num", [number]) => Shape::Int(int_of(number)),
        ("Boolean", [truth]) => Shape::Bool(truth.constructor() == "True"),
        ("Nil", []) => Shape::Nil,
        ("Cons", [head, tail]) => Shape::Cons(part(head), part(tail)),
        ("Pair", [first, second]) => Shape::Pair(part(first), part(second)),
        ("Closure" | "Lambda", _) => Shape::Function,
        _ => Shape::Other(term.clone()),
    }
}

fn paso(shape: Shape, out: &mut Vec<ValuePiece>) {
    match shape {
        Shape::Int(number) => out.push(Int(number, "-")),
        Shape::Bool(truth) => out.push(Text(if truth { "#t" } else { "#f" })),
        Shape::Nil => out.push(Text("[]")),
        Shape::Cons(head, tail) => {
            out.extend([Text("["), Part(head, paso), Part(tail, rest_of_list)])
        }
        Shape::Pair(first, second) => {
            out.extend([Text("("), Part(first, paso), Text(", "), Part(second, paso), Text(")")]);
        }
        Shape::Function => out.push(Text("#<procedure>")),
        Shape::Other(term) => out.push(ValuePiece::Term(term)),
        Shape::Record(_) => unreachable!("MiniLisp has no records"),
    }
}

fn rest_of_list(shape: Shape, out: &mut Vec<ValuePiece>) {
    match shape {
        Shape::Nil => out.push(Text("]")),
        Shape::Cons(head, tail) => {
            out.extend([Text(", "), Part(head, paso), Part(tail, rest_of_list)])
        }
        // Only an extension can end a list in something else.
        other => {
            out.push(Text(" | "));
            paso(other, out);
            out.push(Text("]"));
        }
    }
}

fn course(shape: Shape, out: &mut Vec<ValuePiece>) {
    let mut binary = |constructor, first, second| {
        out.extend([
            Text(constructor),
            Part(first, course_argument),
            Text(" "),
            Part(second, course_argument),
        ]);
    };
    match shape {
        Shape::Cons(head, tail) => binary("ConsV ", head, tail),
        Shape::Pair(first, second) => binary("PairV ", first, second),
        Shape::Int(number) if number < IBig::ZERO => {
            out.extend([Text("NumV ("), Int(number, "-"), Text(")")])
        }
        Shape::Int(number) => out.extend([Text("NumV "), Int(number, "-")]),
        Shape::Bool(truth) => {
            out.push(Text(if truth { "BooleanV True" } else { "BooleanV False" }))
        }
        Shape::Nil => out.push(Text("NilV")),
        other => paso(other, out),
    }
}

fn course_argument(shape: Shape, out: &mut Vec<ValuePiece>) {
    if matches!(shape, Shape::Nil | Shape::Function) {
        return course(shape, out);
    }
    out.push(Text("("));
    course(shape, out);
    out.push(Text(")"));
}
