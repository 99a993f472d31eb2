//! Fun's values, as they are written or as the course's ML interpreter shows them.

use crate::course::values::ValuePiece::{self, Int, Name, Part, Text};
use crate::course::values::{Shape, ValueStyle};
use crate::course::{RunValue, int_of, name_of};
use crate::source::Diagnostic;
use crate::syntax::{Term, quote};

pub const STYLE: ValueStyle = ValueStyle { shape, paso, course };

fn shape(term: &Term) -> Shape {
    let part = |term: &Term| RunValue::Term(term.clone());
    match term.parts() {
        ("Const", [constant]) => match constant.parts() {
            ("Entera", [number]) => Shape::Int(int_of(number)),
            ("Booleana", [truth]) => Shape::Bool(truth.constructor() == "true"),
            _ => Shape::Other(term.clone()),
        },
        ("Par", [first, second]) => Shape::Pair(part(first), part(second)),
        ("Registros", [fields]) => {
            let field = |field: &Term| {
                Some((name_of(field.args().first()?).to_string(), part(field.args().get(1)?)))
            };
            let fields = fields.items().map(field).collect::<Option<_>>();
            fields.map_or_else(|| Shape::Other(term.clone()), Shape::Record)
        }
        ("Primitiva" | "Clausura" | "ClausuraRec", _) => Shape::Function,
        _ => Shape::Other(term.clone()),
    }
}

fn paso(shape: Shape, out: &mut Vec<ValuePiece>) {
    match shape {
        Shape::Int(number) => out.push(Int(number, "~")),
        Shape::Bool(truth) => out.push(Text(if truth { "true" } else { "false" })),
        Shape::Pair(first, second) => {
            out.extend([Text("("), Part(first, paso), Text(", "), Part(second, paso), Text(")")]);
        }
        Shape::Record(fields) => {
            out.push(Text("{"));
            for (at, (name, value)) in fields.into_iter().enumerate() {
                out.extend([
                    Text(if at > 0 { ", " } else { "" }),
                    Name(name),
                    Text(" = "),
                    Part(value, paso),
                ]);
            }
            out.push(Text("}"));
        }
        Shape::Function => out.push(Text("fn")),
        Shape::Other(term) => out.push(ValuePiece::Term(term)),
        Shape::Nil | Shape::Cons(..) => unreachable!("Fun has no lists"),
    }
}

fn course(shape: Shape, out: &mut Vec<ValuePiece>) {
    match shape {
        Shape::Int(number) => out.extend([Text("ConstInt "), Int(number, "~")]),
        Shape::Bool(truth) => {
            out.push(Text(if truth { "ConstBool true" } else { "ConstBool false" }))
        }
        Shape::Pair(first, second) => {
            out.extend([
                Text("Par("),
                Part(first, course),
                Text(", "),
                Part(second, course),
                Text(")"),
            ]);
        }
        Shape::Record(fields) => {
            out.push(Text("Registros ["));
            for (at, (name, value)) in fields.into_iter().enumerate() {
                let opener = if at > 0 { ", (" } else { "(" };
                out.extend([
                    Text(opener),
                    Name(quote(&name)),
                    Text(", "),
                    Part(value, course),
                    Text(")"),
                ]);
            }
            out.push(Text("]"));
        }
        other => paso(other, out),
    }
}

/// The exception that the course's interpreter raises.
pub fn course_error(error: &Diagnostic) -> Option<String> {
    let exception = match error.code.as_str() {
        "unbound" | "no-field" => &format!("NoEstaEnElDominio {}", quote(error.name.as_ref()?)),
        "duplicate" => "DominiosNoDisyuntos",
        "no-match" => "PatronesNoConcuerdan",
        "no-rule" => "NoSeAplicanReglas",
        "no-else" => "NoHayClausulaElse",
        "type" => "ErrorDeTipo",
        "div-by-zero" => "ErrorDeValor",
        _ => return None,
    };
    Some(format!("! {exception}"))
}
