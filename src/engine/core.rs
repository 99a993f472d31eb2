//! The core language, which every surface language is lowered to.
//!
//! A [`CoreProgram`] is an arena: each method adds a node and gives its [`Expr`], children first. Use each
//! `Expr` once, except constants and variables, which may be shared. Bind each [`Var`] once, and use it
//! only where it is in scope: a name with no value is lowered to [`CoreProgram::fail`].
//!
//! Evaluation is strict and left to right, with proper tail calls. An operator evaluates all of its operands
//! and then checks them, the left one first. Functions take one argument, and the optimiser turns curried
//! functions and those that take pairs apart into direct calls, so lower them in the plainest way.
//!
//! Code that the user did not write, such as a prelude or a first-class primitive, has [`Span::NONE`]
//! throughout. Its errors are placed at the user's call. Functions that are never used cost next to nothing.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use crate::source::{Diagnostic, Span};

/// A node of a [`CoreProgram`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Expr(pub(super) u32);

/// An immutable, lexically scoped variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(pub(super) u32);

/// A mutable integer variable of the whole program, which may be unset. Not for use inside a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell(pub(super) u32);

/// Names an [`attempt`](Program::attempt), so that its body can give up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Exit(pub(super) u32);

/// The kinds of value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ValueKind {
    Int,
    Bool,
    /// The empty list, or an element in front of a list.
    List,
    Pair,
    Record,
    Function,
}

/// An operator on one value. An operand of the wrong kind is a `type` error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    Negate,
    /// The square root, rounded down; `domain` for a negative number.
    Sqrt,
    Not,
    First,
    Second,
    /// Of the empty list this is a `type` error, and so is `Tail`.
    Head,
    Tail,
    /// Whether any value is of this kind. Never fails.
    Is(ValueKind),
}

/// An operator on two values. An operand of the wrong kind is a `type` error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    /// Rounds down; `div-by-zero`.
    Divide,
    /// Takes the divisor's sign; `div-by-zero`.
    Remainder,
    /// `domain` for a negative exponent, and `limit` at once if the result could not fit in memory.
    Power,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal(Equality),
    NotEqual(Equality),
    /// On two booleans, both evaluated. To short-circuit, use [`CoreProgram::branch`].
    And,
    Or,
    /// Makes a pair. Never fails.
    Pair,
    /// Puts an element in front of a list.
    Cons,
}

/// What an equality may compare. Anything else is a `type` error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Equality {
    /// Two integers.
    Ints,
    /// Two integers or two booleans.
    IntsOrBools,
    /// Two integers, or two lists of which one at least is empty.
    IntsOrEmpty,
    /// Any value with an integer, a boolean or the empty list, as a constant pattern does. Never fails.
    Constant,
}

#[derive(Clone, Debug)]
pub(super) enum CoreNode {
    Int(IBig),
    Bool(bool),
    List(Box<[Expr]>),
    Var(Var),
    Let(Var, Expr, Expr),
    LetRec(Box<[(Var, Expr)]>, Expr),
    Lambda { parameter: Var, body: Expr, label: Option<(u32, Box<[Var]>)> },
    Apply(Expr, Expr),
    If(Expr, Expr, Expr),
    Unary(Unary, Expr),
    Binary(Binary, Expr, Expr),
    Record(Box<[(u32, Expr)]>),
    Field(Expr, u32),
    Attempt(Exit, Expr, Expr),
    GiveUp(Exit),
    Fail(u32, Option<Expr>),
    Get(Cell),
    Set(Cell, Expr),
    Sequence(Box<[Expr]>),
    Loop { test: Expr, body: Expr, test_first: bool },
}

/// A core program under construction. It is flat, so dropping it never recurses.
#[derive(Clone, Debug, Default)]
pub struct CoreProgram {
    pub(super) nodes: Vec<(CoreNode, Span)>,
    pub(super) variables: Vec<Box<str>>,
    pub(super) cells: Vec<(Box<str>, Option<IBig>)>,
    pub(super) fields: Vec<Box<str>>,
    pub(super) failures: Vec<Diagnostic>,
    field_numbers: FxHashMap<Box<str>, u32>,
    exits: u32,
}

impl CoreProgram {
    pub fn new() -> CoreProgram {
        CoreProgram::default()
    }

    fn add(&mut self, node: CoreNode, span: Span) -> Expr {
        self.nodes.push((node, span));
        Expr(self.nodes.len() as u32 - 1)
    }

    pub(super) fn node(&self, expr: Expr) -> &CoreNode {
        &self.nodes[expr.0 as usize].0
    }

    pub(super) fn span(&self, expr: Expr) -> Span {
        self.nodes[expr.0 as usize].1
    }

    pub fn int(&mut self, value: impl Into<IBig>) -> Expr {
        self.add(CoreNode::Int(value.into()), Span::NONE)
    }

    pub fn bool(&mut self, value: bool) -> Expr {
        self.add(CoreNode::Bool(value), Span::NONE)
    }

    /// A list of any length; with no items, the empty list.
    pub fn list(&mut self, items: Vec<Expr>) -> Expr {
        self.add(CoreNode::List(items.into()), Span::NONE)
    }

    /// A new variable. Its name, which may be empty, only serves to describe calls.
    pub fn variable(&mut self, name: &str) -> Var {
        self.variables.push(name.into());
        Var(self.variables.len() as u32 - 1)
    }

    /// The value of a variable.
    pub fn var(&mut self, variable: Var) -> Expr {
        self.add(CoreNode::Var(variable), Span::NONE)
    }

    /// `let variable = value in body`.
    pub fn bind(&mut self, variable: Var, value: Expr, body: Expr) -> Expr {
        self.add(CoreNode::Let(variable, value, body), Span::NONE)
    }

    /// Mutually recursive functions, in scope in each other and in `body`. Each must be a [`Self::lambda`].
    pub fn bind_functions(&mut self, functions: Vec<(Var, Expr)>, body: Expr) -> Expr {
        debug_assert!(
            functions.iter().all(|&(_, value)| matches!(self.node(value), CoreNode::Lambda { .. }))
        );
        self.add(CoreNode::LetRec(functions.into(), body), Span::NONE)
    }

    /// `let outer = Z (λinner. value) in body`, for any `value`: there, `inner` is a function that
    /// evaluates `value` again and applies it. Only `body` sees `outer`.
    pub fn bind_fixpoint(
        &mut self,
        inner: Var,
        value: Expr,
        outer: Var,
        body: Expr,
        span: Span,
    ) -> Expr {
        if matches!(self.node(value), CoreNode::Lambda { .. }) {
            let function = self.var(inner);
            let body = self.bind(outer, function, body);
            return self.bind_functions(vec![(inner, value)], body);
        }
        let [again, unused, argument] = [""; 3].map(|name| self.variable(name));
        let [first, later] = [(); 2].map(|()| {
            let function = self.var(again);
            let nothing = self.int(0);
            self.apply(function, nothing, Span::NONE)
        });
        let passed = self.var(argument);
        let call = self.apply(later, passed, Span::NONE);
        let delayed = self.lambda(argument, call, span);
        let evaluate = self.lambda(unused, value, span);
        let body = self.bind(outer, first, body);
        self.bind_functions(vec![(again, evaluate), (inner, delayed)], body)
    }

    /// A function of one argument. Nest these for more.
    pub fn lambda(&mut self, parameter: Var, body: Expr, span: Span) -> Expr {
        self.add(CoreNode::Lambda { parameter, body, label: None }, span)
    }

    /// A function whose closures can be read back: [`View::Function`](super::View::Function) gives `label`
    /// and the values of `kept`, which are variables in scope here and not bound by `bind_functions`.
    /// Keeping them costs time, so label functions only when the program's result is one.
    pub fn labelled_lambda(
        &mut self,
        parameter: Var,
        body: Expr,
        label: u32,
        kept: Vec<Var>,
        span: Span,
    ) -> Expr {
        self.add(CoreNode::Lambda { parameter, body, label: Some((label, kept.into())) }, span)
    }

    /// Evaluates `function`, then `argument`, and then calls; `type` if the first is no function.
    /// `(f a b)` is `apply(apply(f, a), b)`, both with the span of the whole call.
    pub fn apply(&mut self, function: Expr, argument: Expr, span: Span) -> Expr {
        self.add(CoreNode::Apply(function, argument), span)
    }

    /// `if test then yes else no`; `type`, at `span`, if the test gives no boolean.
    pub fn branch(&mut self, test: Expr, yes: Expr, no: Expr, span: Span) -> Expr {
        self.add(CoreNode::If(test, yes, no), span)
    }

    pub fn unary(&mut self, operator: Unary, operand: Expr, span: Span) -> Expr {
        self.add(CoreNode::Unary(operator, operand), span)
    }

    pub fn binary(&mut self, operator: Binary, left: Expr, right: Expr, span: Span) -> Expr {
        self.add(CoreNode::Binary(operator, left, right), span)
    }

    /// One less than a natural number, and 0 for 0.
    pub fn predecessor(&mut self, operand: Expr, span: Span) -> Expr {
        let variable = self.variable("");
        let number = self.var(variable);
        let zero = self.int(0);
        let one = self.int(1);
        let is_zero = self.binary(Binary::Equal(Equality::Ints), number, zero, span);
        let less = self.binary(Binary::Subtract, number, one, span);
        let result = self.branch(is_zero, zero, less, span);
        self.bind(variable, operand, result)
    }

    fn field_number(&mut self, name: &str) -> u32 {
        *self.field_numbers.entry(name.into()).or_insert_with(|| {
            self.fields.push(name.into());
            self.fields.len() as u32 - 1
        })
    }

    /// A record, which keeps its order and its repeated fields.
    pub fn record<'a>(&mut self, fields: impl IntoIterator<Item = (&'a str, Expr)>) -> Expr {
        let fields =
            fields.into_iter().map(|(name, value)| (self.field_number(name), value)).collect();
        self.add(CoreNode::Record(fields), Span::NONE)
    }

    /// The first field with this name; `no-field` if there is none, and `type` if this is no record.
    pub fn field(&mut self, record: Expr, name: &str, span: Span) -> Expr {
        let field = self.field_number(name);
        self.add(CoreNode::Field(record, field), span)
    }

    /// A new name for one [`Self::attempt`].
    pub fn exit(&mut self) -> Exit {
        self.exits += 1;
        Exit(self.exits - 1)
    }

    /// The value of `body`, or of `otherwise` if `body` gives up. Both are in tail position.
    /// This is how a rule whose pattern does not match moves on to the next.
    pub fn attempt(&mut self, exit: Exit, body: Expr, otherwise: Expr) -> Expr {
        self.add(CoreNode::Attempt(exit, body, otherwise), Span::NONE)
    }

    /// Leaves the body of an attempt, from anywhere in it but an inner function or `iterate`.
    pub fn give_up(&mut self, exit: Exit) -> Expr {
        self.add(CoreNode::GiveUp(exit), Span::NONE)
    }

    /// Ends the run with this error, at its own span, when it is reached. The `culprit`, such as the value
    /// that matched no pattern, is evaluated first and comes back in [`Cause::Raised`](super::Cause::Raised).
    pub fn fail(&mut self, error: Diagnostic, culprit: Option<Expr>) -> Expr {
        let span = error.span;
        self.failures.push(error);
        self.add(CoreNode::Fail(self.failures.len() as u32 - 1, culprit), span)
    }

    /// Binds each `(variable, first, next)` to its `first`, which sees none of them. Then, until `test` is
    /// true, binds all at once to their `next`. Gives `result`, in tail position. `span` is the test's.
    pub fn iterate(
        &mut self,
        variables: Vec<(Var, Expr, Expr)>,
        test: Expr,
        result: Expr,
        span: Span,
    ) -> Expr {
        let variables = if variables.is_empty() {
            vec![(self.variable(""), self.int(0), self.int(0))]
        } else {
            variables
        };
        let name = self.variable("");
        let mut start = self.var(name);
        let mut again = self.var(name);
        for &(_, first, next) in &variables {
            start = self.apply(start, first, Span::NONE);
            again = self.apply(again, next, Span::NONE);
        }
        let body = self.branch(test, result, again, span);
        let function = variables
            .iter()
            .rev()
            .fold(body, |body, &(variable, ..)| self.lambda(variable, body, span));
        self.bind_functions(vec![(name, function)], start)
    }

    /// A new cell. Those with a first value come first in the final state, and are not traced for it.
    pub fn cell(&mut self, name: &str, first: Option<IBig>) -> Cell {
        self.cells.push((name.into(), first));
        Cell(self.cells.len() as u32 - 1)
    }

    /// The value of a cell; `unbound` if it is unset, with the nearest name that is set as a hint.
    pub fn get(&mut self, cell: Cell, span: Span) -> Expr {
        self.add(CoreNode::Get(cell), span)
    }

    /// Assigns to a cell, tells the trace, and gives the new value, which must be an integer.
    pub fn set(&mut self, cell: Cell, value: Expr, span: Span) -> Expr {
        self.add(CoreNode::Set(cell, value), span)
    }

    /// Evaluates each in turn and gives the last value, or 0 if there is none.
    pub fn sequence(&mut self, steps: Vec<Expr>) -> Expr {
        self.add(CoreNode::Sequence(steps.into()), Span::NONE)
    }

    /// `while test do body`, which gives 0. Like cells, it is not for use inside a function.
    pub fn while_loop(&mut self, test: Expr, body: Expr, span: Span) -> Expr {
        self.add(CoreNode::Loop { test, body, test_first: true }, span)
    }

    /// `repeat body until test`, which gives 0. Like cells, it is not for use inside a function.
    pub fn repeat_loop(&mut self, body: Expr, test: Expr, span: Span) -> Expr {
        let test = self.unary(Unary::Not, test, span);
        self.add(CoreNode::Loop { test, body, test_first: false }, span)
    }
}
