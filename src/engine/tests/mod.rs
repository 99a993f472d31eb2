//! Every engine, with and without a collection at each allocation, against a plain interpreter.
//!
//! `PASO_SEEDS=100000` makes the random tests that much longer.

mod limits;
mod random;
mod reference;

use std::fmt::Write;
use std::ops::ControlFlow;

use dashu_int::IBig;

use self::random::Generator;
use self::reference::{Plain, Reference, Scope, Stop};
use super::*;
use crate::source::{Limits, Span};

/// Values share their parts, so only the start of one is compared.
const SHOWN: usize = 20_000;

fn show_plain(program: &CoreProgram, value: &Plain, text: &mut String) {
    let parts = match value {
        _ if text.len() > SHOWN => return,
        Plain::Int(value) => return write!(text, "{value} ").unwrap(),
        Plain::Bool(value) => return write!(text, "{value} ").unwrap(),
        Plain::Nil => return text.push_str("nil "),
        Plain::Closure(..) => return text.push_str("fn "),
        Plain::Cons(two) => vec![("head", &two.0), ("tail", &two.1)],
        Plain::Pair(two) => vec![("first", &two.0), ("second", &two.1)],
        Plain::Record(fields) => {
            fields.iter().map(|(name, value)| (&*program.fields[*name as usize], value)).collect()
        }
    };
    for (name, part) in parts {
        write!(text, "{name}:").unwrap();
        show_plain(program, part, text);
    }
}

fn show(value: &Value, text: &mut String) {
    let parts = match value.view() {
        _ if text.len() > SHOWN => return,
        View::Int(value) => return write!(text, "{value} ").unwrap(),
        View::Bool(value) => return write!(text, "{value} ").unwrap(),
        View::Nil => return text.push_str("nil "),
        View::Function(_) => return text.push_str("fn "),
        View::Cons(head, tail) => vec![("head".to_string(), head), ("tail".to_string(), tail)],
        View::Pair(first, second) => {
            vec![("first".to_string(), first), ("second".to_string(), second)]
        }
        View::Record(fields) => fields,
    };
    for (name, part) in parts {
        write!(text, "{name}:").unwrap();
        show(&part, text);
    }
}

/// The trace and the outcome by the plain interpreter, unless that takes too long.
fn expected(program: &CoreProgram, main: Expr, tracing: bool) -> Option<String> {
    let mut reference = Reference::new(program, 20_000);
    let result = reference.evaluate(main, &Scope::default());
    let named = |cells: &[(u32, IBig)]| -> Vec<(String, IBig)> {
        cells
            .iter()
            .map(|(cell, value)| (program.cells[*cell as usize].0.to_string(), value.clone()))
            .collect()
    };
    let mut text = String::new();
    match result {
        Ok(value) => {
            show_plain(program, &value, &mut text);
            write!(text, "{:?}", named(&reference.state)).unwrap();
        }
        Err(Stop::Error(code, span)) => write!(text, "{code} at {span:?}").unwrap(),
        Err(_) => return None,
    }
    Some(format!("{text} after {:?}", named(if tracing { &reference.trace } else { &[] })))
}

/// The same by an engine, and the calls that led to its error.
fn found(program: &CoreProgram, main: Expr, tracing: bool, mode: (Tier, bool)) -> (String, String) {
    let mut trace = Vec::new();
    let mut listener = |name: &str, value: &IBig| {
        trace.push((name.to_string(), value.clone()));
        ControlFlow::Continue(())
    };
    let options = EngineOptions {
        engine: mode.0,
        collect_always: mode.1,
        trace: tracing.then_some(&mut listener),
    };
    let mut text = String::new();
    let mut details = String::new();
    // A faulty engine is to fail the test, not hang it.
    let limits = Limits { timeout: Some(std::time::Duration::from_secs(60)), ..Limits::default() };
    match run(program, main, &limits.start(), options) {
        Ok(outcome) => {
            show(&outcome.value, &mut text);
            write!(text, "{:?}", outcome.state).unwrap();
        }
        Err(Failure { diagnostic, .. }) => {
            write!(text, "{} at {:?}", diagnostic.code.as_str(), diagnostic.span).unwrap();
            details = format!("{:?} {:?}", diagnostic.message, diagnostic.calls);
        }
    }
    (format!("{text} after {trace:?}"), details)
}

/// Whether the program was short enough to check.
fn check(program: &CoreProgram, main: Expr, tracing: bool, name: &str) -> bool {
    let Some(expected) = expected(program, main, tracing) else { return false };
    let mut first_details = None;
    for mode in [(Tier::Vm, false), (Tier::Vm, true), (Tier::Native, false), (Tier::Native, true)] {
        let (found, details) = found(program, main, tracing, mode);
        assert_eq!(found, expected, "{name} under {mode:?}");
        assert_eq!(
            *first_details.get_or_insert_with(|| details.clone()),
            details,
            "{name} under {mode:?}"
        );
    }
    true
}

#[expect(clippy::disallowed_methods, reason = "only to make a test longer")]
fn check_random(usual_count: u64, generate: fn(&mut Generator) -> Expr) {
    let count = std::env::var("PASO_SEEDS").map_or(usual_count, |count| count.parse().unwrap());
    let checked = (0..count).filter(|&seed| {
        let mut generator = Generator::new(seed);
        let main = generate(&mut generator);
        check(&generator.program, main, seed % 2 == 0, &format!("seed {seed}"))
    });
    assert!(checked.count() as u64 > count / 2, "most programs are short enough to check");
}

#[test]
fn random_functional_programs_agree() {
    check_random(250, Generator::expression);
}

#[test]
fn random_imperative_programs_agree() {
    check_random(60, Generator::commands);
}

/// Integers on both sides of each edge: of an instruction's constant, of 32-bit division, of the small
/// integers, and of one and two limbs.
fn edges() -> Vec<IBig> {
    let around = |bits: usize| (-1..=1).map(move |offset| (IBig::ONE << bits) + offset);
    let positive: Vec<IBig> = [1, 30, 31, 62, 63, 64, 128].into_iter().flat_map(around).collect();
    positive.iter().flat_map(|value| [value.clone(), -value]).chain([IBig::ZERO]).collect()
}

/// `iterate` over a list, so that the optimiser can't know the items. Gives the results in reverse.
fn map(
    program: &mut CoreProgram,
    items: &[IBig],
    each: impl FnOnce(&mut CoreProgram, Expr) -> Expr,
) -> Expr {
    let span = Span::new(0, 0);
    let rest = program.variable("rest");
    let results = program.variable("results");
    let rest_value = program.var(rest);
    let results_value = program.var(results);
    let empty = program.list(vec![]);
    let items = items.iter().map(|item| program.int(item.clone())).collect();
    let items = program.list(items);
    let item = program.variable("item");
    let head = program.unary(Unary::Head, rest_value, span);
    let item_value = program.var(item);
    let result = each(program, item_value);
    let result = program.bind(item, head, result);
    let tail = program.unary(Unary::Tail, rest_value, span);
    let more = program.binary(Binary::Cons, result, results_value, span);
    let done = program.binary(Binary::Equal(Equality::IntsOrEmpty), rest_value, empty, span);
    program.iterate(vec![(rest, items, tail), (results, empty, more)], done, results_value, span)
}

/// Checks an operator on each of `lefts` and one right operand, which is a constant and then is not.
fn check_operator(operator: Binary, lefts: &[IBig], right: &IBig) {
    let mut program = CoreProgram::new();
    let span = Span::new(1, 2);
    let main = map(&mut program, std::slice::from_ref(right), |program, unknown| {
        map(program, lefts, |program, left| {
            let constant = program.int(right.clone());
            let both = [constant, unknown].map(|right| program.binary(operator, left, right, span));
            program.list(both.to_vec())
        })
    });
    assert!(check(&program, main, false, &format!("{lefts:?} {operator:?} {right}")));
}

#[test]
fn operators_agree_around_every_edge() {
    use Binary::*;
    let edges = edges();
    let modest: Vec<IBig> =
        edges.iter().filter(|&edge| i32::try_from(edge).is_ok()).cloned().collect();
    for operator in [
        Add,
        Subtract,
        Multiply,
        Divide,
        Remainder,
        Less,
        GreaterOrEqual,
        Equal(Equality::Constant),
    ] {
        for right in &edges {
            check_operator(operator, &edges, right);
        }
        // With no big integer about, native code stays on its optimistic path.
        modest.iter().for_each(|right| check_operator(operator, &modest, right));
    }
    [-1, 0, 1, 2, 3]
        .into_iter()
        .for_each(|exponent| check_operator(Power, &edges, &exponent.into()));
}

#[test]
fn negation_and_roots_agree_around_every_edge() {
    let natural: Vec<IBig> = edges().into_iter().filter(|edge| *edge >= IBig::ZERO).collect();
    for (operator, operands) in
        [(Unary::Negate, edges()), (Unary::Sqrt, natural), (Unary::Sqrt, edges())]
    {
        let mut program = CoreProgram::new();
        let main = map(&mut program, &operands, |program, operand| {
            program.unary(operator, operand, Span::new(1, 2))
        });
        assert!(check(&program, main, false, &format!("{operator:?}")));
    }
}
