//! The plainest reading of the core language, to hold the optimiser and the engines against.

use std::rc::Rc;

use dashu_base::{BitTest, DivRemEuclid, SquareRoot, UnsignedAbs};
use dashu_int::IBig;

use crate::engine::core::CoreNode;
use crate::engine::{Binary, CoreProgram, Equality, Exit, Expr, Unary, ValueKind, Var};
use crate::source::{Span, deep};

#[derive(Clone)]
pub enum Plain {
    Int(IBig),
    Bool(bool),
    Nil,
    Cons(Rc<(Plain, Plain)>),
    Pair(Rc<(Plain, Plain)>),
    Record(Rc<[(u32, Plain)]>),
    Closure(Expr, Scope),
}

pub enum Frame {
    Value(Var, Plain),
    /// A `LetRec` node.
    Functions(Expr),
}

#[derive(Clone, Default)]
pub struct Scope(Option<Rc<(Frame, Scope)>>);

pub enum Stop {
    Error(String, Span),
    GaveUp(Exit),
    /// The program takes too long, or its numbers get too large, to be a test.
    TooLong,
}

pub struct Reference<'p> {
    program: &'p CoreProgram,
    fuel: u32,
    /// The cells that are set, in order of first assignment.
    pub state: Vec<(u32, IBig)>,
    pub trace: Vec<(u32, IBig)>,
}

impl Plain {
    fn kind(&self) -> ValueKind {
        match self {
            Plain::Int(_) => ValueKind::Int,
            Plain::Bool(_) => ValueKind::Bool,
            Plain::Nil | Plain::Cons(_) => ValueKind::List,
            Plain::Pair(_) => ValueKind::Pair,
            Plain::Record(_) => ValueKind::Record,
            Plain::Closure(..) => ValueKind::Function,
        }
    }
}

impl Scope {
    fn with(&self, frame: Frame) -> Scope {
        Scope(Some(Rc::new((frame, self.clone()))))
    }
}

impl<'p> Reference<'p> {
    pub fn new(program: &'p CoreProgram, fuel: u32) -> Reference<'p> {
        let preset =
            (0..).zip(&program.cells).filter_map(|(cell, (_, first))| Some((cell, first.clone()?)));
        Reference { program, fuel, state: preset.collect(), trace: Vec::new() }
    }

    fn look_up(&self, variable: Var, mut scope: &Scope) -> Plain {
        loop {
            let (frame, outer) = &**scope.0.as_ref().expect("variables are bound");
            match frame {
                Frame::Value(name, value) if *name == variable => return value.clone(),
                Frame::Functions(node)
                    if let CoreNode::LetRec(functions, _) = self.program.node(*node)
                        && let Some(&(_, lambda)) =
                            functions.iter().find(|(name, _)| *name == variable) =>
                {
                    return Plain::Closure(lambda, scope.clone());
                }
                _ => scope = outer,
            }
        }
    }

    pub fn evaluate(&mut self, expr: Expr, scope: &Scope) -> Result<Plain, Stop> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Stop::TooLong)?;
        deep(|| self.evaluate_node(expr, scope))
    }

    fn test(&mut self, test: Expr, scope: &Scope, span: Span) -> Result<bool, Stop> {
        match self.evaluate(test, scope)? {
            Plain::Bool(holds) => Ok(holds),
            _ => Err(Stop::Error("type".into(), span)),
        }
    }

    fn evaluate_node(&mut self, expr: Expr, scope: &Scope) -> Result<Plain, Stop> {
        let span = self.program.span(expr);
        let error = |code: &str| {
            if code.is_empty() { Stop::TooLong } else { Stop::Error(code.into(), span) }
        };
        match *self.program.node(expr) {
            CoreNode::Int(ref value) => Ok(Plain::Int(value.clone())),
            CoreNode::Bool(value) => Ok(Plain::Bool(value)),
            CoreNode::List(ref items) => {
                let items = items.iter().map(|&item| self.evaluate(item, scope)).collect::<Result<
                    Vec<_>,
                    _,
                >>(
                )?;
                Ok(items
                    .into_iter()
                    .rfold(Plain::Nil, |tail, head| Plain::Cons(Rc::new((head, tail)))))
            }
            CoreNode::Var(variable) => Ok(self.look_up(variable, scope)),
            CoreNode::Let(variable, value, body) => {
                let value = self.evaluate(value, scope)?;
                self.evaluate(body, &scope.with(Frame::Value(variable, value)))
            }
            CoreNode::LetRec(_, body) => self.evaluate(body, &scope.with(Frame::Functions(expr))),
            CoreNode::Lambda { .. } => Ok(Plain::Closure(expr, scope.clone())),
            CoreNode::Apply(function, argument) => {
                match (self.evaluate(function, scope)?, self.evaluate(argument, scope)?) {
                    (Plain::Closure(lambda, scope), argument) => {
                        let &CoreNode::Lambda { parameter, body, .. } = self.program.node(lambda)
                        else {
                            unreachable!()
                        };
                        self.evaluate(body, &scope.with(Frame::Value(parameter, argument)))
                    }
                    _ => Err(error("type")),
                }
            }
            CoreNode::If(test, yes, no) => {
                let chosen = if self.test(test, scope, span)? { yes } else { no };
                self.evaluate(chosen, scope)
            }
            CoreNode::Unary(operator, operand) => {
                unary(operator, self.evaluate(operand, scope)?).map_err(error)
            }
            CoreNode::Binary(operator, left, right) => {
                binary(operator, self.evaluate(left, scope)?, self.evaluate(right, scope)?)
                    .map_err(error)
            }
            CoreNode::Record(ref fields) => {
                let fields =
                    fields.iter().map(|&(name, value)| Ok((name, self.evaluate(value, scope)?)));
                Ok(Plain::Record(fields.collect::<Result<_, _>>()?))
            }
            CoreNode::Field(record, name) => match self.evaluate(record, scope)? {
                Plain::Record(fields) => fields
                    .iter()
                    .find(|field| field.0 == name)
                    .map(|field| field.1.clone())
                    .ok_or(error("no-field")),
                _ => Err(error("type")),
            },
            CoreNode::Attempt(exit, body, otherwise) => match self.evaluate(body, scope) {
                Err(Stop::GaveUp(taken)) if taken == exit => self.evaluate(otherwise, scope),
                result => result,
            },
            CoreNode::GiveUp(exit) => Err(Stop::GaveUp(exit)),
            CoreNode::Fail(failure, culprit) => {
                culprit.map(|culprit| self.evaluate(culprit, scope)).transpose()?;
                Err(error(self.program.failures[failure as usize].code.as_str()))
            }
            CoreNode::Get(cell) => {
                let entry =
                    self.state.iter().find(|entry| entry.0 == cell.0).ok_or(error("unbound"))?;
                Ok(Plain::Int(entry.1.clone()))
            }
            CoreNode::Set(cell, value) => {
                let Plain::Int(value) = self.evaluate(value, scope)? else {
                    unreachable!("cells hold integers")
                };
                match self.state.iter_mut().find(|entry| entry.0 == cell.0) {
                    Some(entry) => entry.1 = value.clone(),
                    None => self.state.push((cell.0, value.clone())),
                }
                self.trace.push((cell.0, value.clone()));
                Ok(Plain::Int(value))
            }
            CoreNode::Sequence(ref steps) => {
                steps.iter().try_fold(Plain::Int(IBig::ZERO), |_, &step| self.evaluate(step, scope))
            }
            CoreNode::Loop { test, body, test_first } => {
                if !test_first {
                    self.evaluate(body, scope)?;
                }
                while self.test(test, scope, span)? {
                    self.evaluate(body, scope)?;
                }
                Ok(Plain::Int(IBig::ZERO))
            }
        }
    }
}

fn unary(operator: Unary, operand: Plain) -> Result<Plain, &'static str> {
    match (operator, operand) {
        (Unary::Is(kind), operand) => Ok(Plain::Bool(operand.kind() == kind)),
        (Unary::Negate, Plain::Int(value)) => Ok(Plain::Int(-value)),
        (Unary::Sqrt, Plain::Int(value)) if value < IBig::ZERO => Err("domain"),
        (Unary::Sqrt, Plain::Int(value)) => Ok(Plain::Int(value.unsigned_abs().sqrt().into())),
        (Unary::Not, Plain::Bool(value)) => Ok(Plain::Bool(!value)),
        (Unary::First, Plain::Pair(parts)) | (Unary::Head, Plain::Cons(parts)) => {
            Ok(parts.0.clone())
        }
        (Unary::Second, Plain::Pair(parts)) | (Unary::Tail, Plain::Cons(parts)) => {
            Ok(parts.1.clone())
        }
        _ => Err("type"),
    }
}

/// The error is a code, or empty for a number too large to be a test.
fn binary(operator: Binary, left: Plain, right: Plain) -> Result<Plain, &'static str> {
    match (operator, left, right) {
        (Binary::Pair, left, right) => Ok(Plain::Pair(Rc::new((left, right)))),
        (Binary::Cons, head, tail) if tail.kind() == ValueKind::List => {
            Ok(Plain::Cons(Rc::new((head, tail))))
        }
        (Binary::And, Plain::Bool(left), Plain::Bool(right)) => Ok(Plain::Bool(left & right)),
        (Binary::Or, Plain::Bool(left), Plain::Bool(right)) => Ok(Plain::Bool(left | right)),
        (Binary::Equal(equality), left, right) => equal(equality, left, right).map(Plain::Bool),
        (Binary::NotEqual(equality), left, right) => {
            equal(equality, left, right).map(|same| Plain::Bool(!same))
        }
        (_, Plain::Int(left), Plain::Int(right)) => on_integers(operator, left, right),
        _ => Err("type"),
    }
}

fn equal(equality: Equality, left: Plain, right: Plain) -> Result<bool, &'static str> {
    use Equality::*;
    match (equality, left, right) {
        (_, Plain::Int(left), Plain::Int(right)) => Ok(left == right),
        (IntsOrBools | Constant, Plain::Bool(left), Plain::Bool(right)) => Ok(left == right),
        (IntsOrEmpty | Constant, Plain::Nil, Plain::Nil) => Ok(true),
        (IntsOrEmpty, Plain::Nil, Plain::Cons(_))
        | (IntsOrEmpty, Plain::Cons(_), Plain::Nil)
        | (Constant, ..) => Ok(false),
        _ => Err("type"),
    }
}

fn on_integers(operator: Binary, left: IBig, right: IBig) -> Result<Plain, &'static str> {
    let floor = || {
        if right < IBig::ZERO {
            (-&left).div_rem_euclid(-&right).0
        } else {
            (&left).div_rem_euclid(&right).0
        }
    };
    let result = match operator {
        Binary::Less => return Ok(Plain::Bool(left < right)),
        Binary::LessOrEqual => return Ok(Plain::Bool(left <= right)),
        Binary::Greater => return Ok(Plain::Bool(left > right)),
        Binary::GreaterOrEqual => return Ok(Plain::Bool(left >= right)),
        Binary::Add => &left + &right,
        Binary::Subtract => &left - &right,
        Binary::Multiply => &left * &right,
        Binary::Divide | Binary::Remainder if right.is_zero() => return Err("div-by-zero"),
        Binary::Divide => floor(),
        Binary::Remainder => &left - floor() * &right,
        Binary::Power if right < IBig::ZERO => return Err("domain"),
        Binary::Power => left.pow(u8::try_from(&right).map_err(|_| "")?.into()),
        _ => return Err("type"),
    };
    if result.bit_len() > 5000 { Err("") } else { Ok(Plain::Int(result)) }
}
