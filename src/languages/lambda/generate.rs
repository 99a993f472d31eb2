//! Random terms that are well typed, but for a deliberate fault.

use crate::course::Dice;
use crate::course::typed::{Type, TypedScope};

/// Few, so that they shadow one another.
const NAMES: [&str; 4] = ["x", "x", "y", "z"];

pub fn draft(dice: &mut Dice, size: usize) -> String {
    let ty = if dice.chance(35) { any_type(dice, 3) } else { any_type(dice, 0) };
    term(dice, &ty, &TypedScope::default(), size)
}

fn any_type(dice: &mut Dice, depth: usize) -> Type {
    match dice.between(1, 10) {
        roll if roll <= 3 * depth => {
            Type::arrow(any_type(dice, depth - 1), any_type(dice, depth - 1))
        }
        _ if dice.chance(70) => Type::Int,
        _ => Type::Bool,
    }
}

fn written(ty: &Type) -> String {
    match ty {
        Type::Arrow(from, to) => format!("({} -> {})", written(from), written(to)),
        Type::Bool => "Bool".to_string(),
        _ => "Nat".to_string(),
    }
}

/// A term of the type that its place needs, or this often of another one, if the program is to have a fault.
fn operand(dice: &mut Dice, ty: &Type, scope: &TypedScope, size: usize, percent: usize) -> String {
    if !dice.fault(percent) {
        return term(dice, ty, scope, size);
    }
    let others: Vec<Type> = [Type::Int, Type::Bool, any_type(dice, 3)]
        .into_iter()
        .filter(|other| other != ty)
        .collect();
    match dice.any(&others) {
        Some(other) if dice.chance(85) => term(dice, &other, scope, size),
        _ => "w".to_string(),
    }
}

fn term(dice: &mut Dice, ty: &Type, scope: &TypedScope, size: usize) -> String {
    if size <= 1 {
        return leaf(dice, ty, scope);
    }
    let is_nat = usize::from(*ty == Type::Int);
    let is_arrow = usize::from(matches!(ty, Type::Arrow(..)));
    let large = usize::from(size > 3);
    let choices = [
        ("if", 3 * large),
        ("application", 6 * large),
        ("call", 6),
        ("abstraction", 5 * is_arrow),
        ("capture", 7 * is_arrow * usize::from(dice.allows("application"))),
        ("succ", 3 * is_nat),
        ("pred", 3 * is_nat),
        ("iszero", 5 * usize::from(*ty == Type::Bool)),
    ];
    match (dice.choose(&choices), ty) {
        ("if", _) => {
            let guard = operand(dice, &Type::Bool, scope, size / 3, 15);
            let yes = term(dice, ty, scope, size / 3);
            let no = operand(dice, ty, scope, size / 3, 35);
            format!("(if {guard} then {yes} else {no})")
        }
        ("application", _) => {
            let depth = dice.pick([1, 1, 2]);
            let from = any_type(dice, depth);
            let function =
                operand(dice, &Type::arrow(from.clone(), ty.clone()), scope, size * 2 / 3, 5);
            format!("({function} {})", operand(dice, &from, scope, size / 3, 12))
        }
        ("call", _)
            if dice.allows("application")
                && let Some((name, takes)) = scope.function(ty, dice) =>
        {
            let arguments =
                takes.iter().map(|from| operand(dice, from, scope, (size - 1) / takes.len(), 10));
            format!("({name} {})", arguments.collect::<Vec<_>>().join(" "))
        }
        ("call", _) if size > 3 => term(dice, ty, scope, size - 1),
        // A function prints with what it captured, which shows whether that had been evaluated.
        ("capture", Type::Arrow(from, to)) if !matches!(**to, Type::Arrow(..)) => {
            let argument = term(dice, to, scope, (size / 3).max(2));
            let inner = scope.with("c", to);
            format!(
                "((\\c:{}. {}) {argument})",
                written(to),
                abstraction(dice, from, to, &inner, size / 4 + 1)
            )
        }
        ("abstraction" | "capture", Type::Arrow(from, to)) => {
            abstraction(dice, from, to, scope, size)
        }
        (operator @ ("succ" | "pred" | "iszero"), _) => {
            format!("{operator}({})", operand(dice, &Type::Int, scope, size - 1, 8))
        }
        _ => leaf(dice, ty, scope),
    }
}

fn abstraction(dice: &mut Dice, from: &Type, to: &Type, scope: &TypedScope, size: usize) -> String {
    let name = dice.pick(NAMES);
    format!("(\\{name}:{}. {})", written(from), term(dice, to, &scope.with(name, from), size - 1))
}

fn leaf(dice: &mut Dice, ty: &Type, scope: &TypedScope) -> String {
    match (scope.variable(ty, dice).filter(|_| dice.chance(80)), ty) {
        (Some(name), _) => name.to_string(),
        (None, Type::Arrow(from, to)) => abstraction(dice, from, to, scope, 1),
        (None, Type::Bool) => dice.pick(["true", "false"]).to_string(),
        // The assignment's numerals are towers of `succ`, so they stay low.
        _ if dice.allows("big-numbers") && dice.chance(20) => dice.natural().to_string(),
        _ if dice.allows("numerals") => dice.pick([0, 0, 1, 1, 2, 3, 5, 8]).to_string(),
        _ => "0".to_string(),
    }
}
