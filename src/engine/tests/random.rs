//! Random core programs, mostly well typed, full of what the optimiser treats specially.

use std::rc::Rc;

use dashu_int::IBig;
use fastrand::Rng;

use crate::engine::{Binary, Cell, CoreProgram, Equality, Exit, Expr, Unary, ValueKind, Var};
use crate::source::{Code, Diagnostic, Message, Span};

#[derive(Clone, PartialEq)]
enum Type {
    Int,
    Bool,
    List(Rc<Type>),
    Pair(Rc<(Type, Type)>),
    /// A record with the fields `a` and `b`, among others.
    Record(Rc<(Type, Type)>),
    Function(Rc<(Type, Type)>),
}

pub struct Generator {
    pub program: CoreProgram,
    rng: Rng,
    scope: Vec<(Var, Type)>,
    /// Recursive functions, with their result's type and the counter that a call to one must lower.
    recursions: Vec<(Var, Var, Type, Type)>,
    exits: Vec<Exit>,
    cells: Vec<Cell>,
    places: usize,
    /// Whether literals include big integers, and those on the edge.
    large: bool,
}

const ARITHMETIC: [Binary; 5] =
    [Binary::Add, Binary::Subtract, Binary::Multiply, Binary::Divide, Binary::Remainder];
const COMPARISONS: [Binary; 7] = [
    Binary::Less,
    Binary::LessOrEqual,
    Binary::Greater,
    Binary::GreaterOrEqual,
    Binary::Equal(Equality::Ints),
    Binary::Equal(Equality::IntsOrEmpty),
    Binary::NotEqual(Equality::IntsOrBools),
];

impl Generator {
    pub fn new(seed: u64) -> Generator {
        let program = CoreProgram::new();
        let rng = Rng::with_seed(seed);
        let large = seed % 4 < 2;
        Generator {
            program,
            rng,
            scope: vec![],
            recursions: vec![],
            exits: vec![],
            cells: vec![],
            places: 0,
            large,
        }
    }

    /// A functional program.
    pub fn expression(&mut self) -> Expr {
        let wanted = self.kind(2);
        self.of_type(&wanted, 7)
    }

    /// An imperative program.
    pub fn commands(&mut self) -> Expr {
        for number in 0..self.rng.choice([3, 6, 30]).unwrap() {
            let first = (self.rng.u8(..8) > 0).then(|| self.integer());
            self.cells.push(self.program.cell(&format!("c{number}"), first));
        }
        self.block(3)
    }

    fn span(&mut self) -> Span {
        self.places += 1;
        Span::new(self.places, self.places + 1)
    }

    fn unary(&mut self, operator: Unary, operand: Expr) -> Expr {
        let span = self.span();
        self.program.unary(operator, operand, span)
    }

    fn binary(&mut self, operator: Binary, left: Expr, right: Expr) -> Expr {
        let span = self.span();
        self.program.binary(operator, left, right, span)
    }

    fn apply(&mut self, function: Expr, argument: Expr) -> Expr {
        let span = self.span();
        self.program.apply(function, argument, span)
    }

    fn branch(&mut self, test: Expr, yes: Expr, no: Expr) -> Expr {
        let span = self.span();
        self.program.branch(test, yes, no, span)
    }

    fn with_constant(&mut self, operator: Binary, variable: Var, constant: i32) -> Expr {
        let left = self.program.var(variable);
        let right = self.program.int(constant);
        self.binary(operator, left, right)
    }

    fn kind(&mut self, depth: u32) -> Type {
        let two = |this: &mut Self| Rc::new((this.kind(depth - 1), this.kind(depth - 1)));
        match self.rng.u8(..if depth == 0 { 5 } else { 11 }) {
            0..=3 => Type::Int,
            4 => Type::Bool,
            5 => Type::List(Rc::new(self.kind(depth - 1))),
            6 | 7 => Type::Pair(two(self)),
            8 => Type::Record(two(self)),
            _ => Type::Function(two(self)),
        }
    }

    fn integer(&mut self) -> IBig {
        if !self.large || self.rng.u8(..4) > 0 {
            return self
                .rng
                .choice([-7, -2, -1, 0, 1, 1, 2, 2, 3, 4, 5, 8, 10, 1_000_003])
                .unwrap()
                .into();
        }
        let edge = (IBig::ONE << self.rng.choice([30, 31, 32, 61, 62, 63, 64, 128]).unwrap())
            + self.rng.i8(-2..=1);
        if self.rng.bool() { edge } else { -edge }
    }

    fn inside<R>(&mut self, variables: &[(Var, Type)], write: impl FnOnce(&mut Self) -> R) -> R {
        self.scope.extend_from_slice(variables);
        let result = write(self);
        self.scope.truncate(self.scope.len() - variables.len());
        result
    }

    /// Like `inside`, for the body of a function, which can't give up an attempt outside it.
    fn inside_function<R>(
        &mut self,
        variables: &[(Var, Type)],
        write: impl FnOnce(&mut Self) -> R,
    ) -> R {
        let exits = std::mem::take(&mut self.exits);
        let result = self.inside(variables, write);
        self.exits = exits;
        result
    }

    fn of_type(&mut self, wanted: &Type, depth: u32) -> Expr {
        let fitting =
            self.scope.iter().filter(|(_, found)| found == wanted).map(|(variable, _)| *variable);
        let fitting = self.rng.choice(fitting.collect::<Vec<_>>());
        if let Some(variable) = fitting.filter(|_| self.rng.u32(..2 * depth + 5) < 4) {
            return self.program.var(variable);
        }
        let Some(less) = depth.checked_sub(1) else { return self.construct(wanted, 0) };
        let other = self.kind(1);
        match self.rng.u16(..400) {
            0 if self.cells.is_empty() => self.of_type(&other, less),
            1 => {
                let span = self.span();
                let culprit = self.of_type(&other, 1);
                self.program.fail(
                    Diagnostic::error(Code::STUCK, Message::plain("")).at(span),
                    Some(culprit),
                )
            }
            2..20 if let Some(&exit) = self.rng.choice(&self.exits) => self.program.give_up(exit),
            20..35 => {
                self.exits.push(self.program.exit());
                let body = self.of_type(wanted, less);
                let exit = self.exits.pop().unwrap();
                let otherwise = self.of_type(wanted, less / 2);
                self.program.attempt(exit, body, otherwise)
            }
            35..90 => {
                let variable = self.program.variable("x");
                let value = self.of_type(&other, less.min(4));
                let body = self.inside(&[(variable, other)], |this| this.of_type(wanted, less));
                self.program.bind(variable, value, body)
            }
            90..125 => {
                let test = self.of_type(&Type::Bool, less / 2);
                let yes = self.of_type(wanted, less);
                let no = self.of_type(wanted, less);
                self.branch(test, yes, no)
            }
            125..150 => {
                let function =
                    self.of_type(&Type::Function(Rc::new((other.clone(), wanted.clone()))), less);
                let argument = self.of_type(&other, less / 2);
                self.apply(function, argument)
            }
            320..335 => {
                // Out of a list, a function is one that the optimiser does not know.
                let rest = Type::Function(Rc::new((Type::Int, wanted.clone())));
                let functions =
                    vec![self.of_type(&Type::Function(Rc::new((other.clone(), rest))), less)];
                let functions = self.program.list(functions);
                let function = self.unary(Unary::Head, functions);
                let first = self.of_type(&other, less / 2);
                let partial = self.apply(function, first);
                let second = self.of_type(&Type::Int, 1);
                self.apply(partial, second)
            }
            150..180 if depth > 3 => self.recursion(wanted, other, less),
            180..195 if depth > 2 => self.iteration(wanted, other, less),
            150..320 => {
                self.use_variable(wanted, less).unwrap_or_else(|| self.construct(wanted, less))
            }
            _ => self.construct(wanted, less),
        }
    }

    /// Calls a function in scope or takes a value apart, to get the type wanted.
    fn use_variable(&mut self, wanted: &Type, depth: u32) -> Option<Expr> {
        let recursion =
            self.rng.choice(&self.recursions).filter(|found| found.3 == *wanted).cloned();
        if let Some((function, counter, argument, _)) = recursion {
            let function = self.program.var(function);
            let lower = self.with_constant(Binary::Subtract, counter, 1);
            let partial = self.apply(function, lower);
            let argument = self.of_type(&argument, depth / 2);
            return Some(self.apply(partial, argument));
        }
        let gives = |(_, found): &&(Var, Type)| match found {
            Type::Pair(two) | Type::Record(two) => two.0 == *wanted || two.1 == *wanted,
            Type::Function(two) => two.1 == *wanted,
            Type::List(item) => **item == *wanted || found == wanted,
            _ => false,
        };
        let (variable, found) =
            self.rng.choice(self.scope.iter().filter(gives).collect::<Vec<_>>())?.clone();
        let whole = self.program.var(variable);
        let span = self.span();
        Some(match &found {
            Type::Pair(two) => {
                self.unary(if two.0 == *wanted { Unary::First } else { Unary::Second }, whole)
            }
            Type::Record(two) => {
                self.program.field(whole, if two.1 == *wanted { "b" } else { "a" }, span)
            }
            Type::Function(two) => {
                let argument = self.of_type(&two.0, depth / 2);
                self.apply(whole, argument)
            }
            _ => {
                let empty = self.program.list(vec![]);
                let otherwise = self.of_type(wanted, depth / 2);
                let is_empty = self.binary(Binary::Equal(Equality::IntsOrEmpty), whole, empty);
                let part =
                    self.unary(if found == *wanted { Unary::Tail } else { Unary::Head }, whole);
                self.branch(is_empty, otherwise, part)
            }
        })
    }

    /// One or two functions of a counter and an argument, which call each other until the counter runs out.
    fn recursion(&mut self, wanted: &Type, argument: Type, depth: u32) -> Expr {
        let names: Vec<Var> = (0..self.rng.u8(1..=2)).map(|_| self.program.variable("f")).collect();
        let mut functions = Vec::new();
        for &name in &names {
            let counter = self.program.variable("n");
            let parameter = self.program.variable("a");
            let span = self.span();
            let body = self.inside_function(
                &[(counter, Type::Int), (parameter, argument.clone())],
                |this| {
                    let done = this.with_constant(Binary::Less, counter, 1);
                    let base = this.of_type(wanted, 2);
                    this.recursions.extend(
                        names.iter().map(|&name| (name, counter, argument.clone(), wanted.clone())),
                    );
                    let tail_call =
                        this.rng.bool().then(|| this.use_variable(wanted, depth)).flatten();
                    let step = tail_call.unwrap_or_else(|| this.of_type(wanted, depth.min(4)));
                    this.recursions.truncate(this.recursions.len() - names.len());
                    this.branch(done, base, step)
                },
            );
            let rest = self.program.lambda(parameter, body, span);
            functions.push((name, self.program.lambda(counter, rest, span)));
        }
        let first = self.program.var(names[0]);
        let count = self.program.int(self.rng.u8(..6));
        let partial = self.program.variable("g");
        let started = self.apply(first, count);
        let callee = self.program.var(partial);
        let known = [(partial, Type::Function(Rc::new((argument.clone(), wanted.clone()))))];
        let argument = self.inside(&known, |this| this.of_type(&argument, depth - 1));
        let call = self.apply(callee, argument);
        let body = self.program.bind(partial, started, call);
        self.program.bind_functions(functions, body)
    }

    fn iteration(&mut self, wanted: &Type, other: Type, depth: u32) -> Expr {
        let variables = [Type::Int, other.clone(), wanted.clone(), other]
            .map(|kind| (self.program.variable("i"), kind));
        let counter = variables[0].0;
        let rounds = self.rng.i32(..70).rem_euclid(70);
        let mut steps =
            vec![(counter, self.program.int(0), self.with_constant(Binary::Add, counter, 1))];
        for (variable, kind) in &variables[1..] {
            let first = self.of_type(kind, 1);
            steps.push((
                *variable,
                first,
                self.inside_function(&variables, |this| this.of_type(kind, depth.min(3))),
            ));
        }
        let test = self.with_constant(Binary::Greater, counter, rounds);
        let span = self.span();
        let result = self.inside_function(&variables, |this| this.of_type(wanted, 1));
        self.program.iterate(steps, test, result, span)
    }

    fn construct(&mut self, wanted: &Type, depth: u32) -> Expr {
        match wanted {
            Type::Int => self.number(depth),
            Type::Bool => self.condition(depth),
            Type::List(item) if depth > 0 && self.rng.bool() => {
                let head = self.of_type(item, depth / 2);
                let tail = self.of_type(wanted, depth);
                self.binary(Binary::Cons, head, tail)
            }
            Type::List(item) => {
                let items = (0..self.rng.u8(..3)).map(|_| self.of_type(item, depth / 2)).collect();
                self.program.list(items)
            }
            Type::Pair(two) => {
                let first = self.of_type(&two.0, depth);
                let second = self.of_type(&two.1, depth / 2);
                self.binary(Binary::Pair, first, second)
            }
            Type::Record(two) => {
                let mut fields = vec![
                    ("a", self.of_type(&two.0, depth / 2)),
                    ("b", self.of_type(&two.1, depth)),
                ];
                match self.rng.u8(..40) {
                    0 => fields.truncate(1),
                    1..4 => fields.push(("a", self.number(0))),
                    4..8 => fields.insert(
                        self.rng.usize(..3),
                        (self.rng.choice(["c", "d"]).unwrap(), self.number(0)),
                    ),
                    8..12 => fields.reverse(),
                    _ => {}
                }
                self.program.record(fields)
            }
            Type::Function(two) => {
                let parameter = self.program.variable("p");
                let span = self.span();
                let body = self.inside_function(&[(parameter, two.0.clone())], |this| {
                    this.of_type(&two.1, depth)
                });
                self.program.lambda(parameter, body, span)
            }
        }
    }

    /// An integer operand. With cells there are no functions.
    fn operand(&mut self, depth: u32) -> Expr {
        let (span, Some(&cell)) = (self.span(), self.rng.choice(&self.cells)) else {
            return self.of_type(&Type::Int, depth);
        };
        match self.rng.u8(..10) {
            0 if depth > 0 => {
                let value = self.operand(depth - 1);
                self.program.set(cell, value, span)
            }
            1 if depth > 0 => {
                let test = self.condition(depth - 1);
                let yes = self.operand(depth - 1);
                let no = self.operand(0);
                self.branch(test, yes, no)
            }
            0..6 => self.program.get(cell, span),
            _ => self.number(depth.saturating_sub(1)),
        }
    }

    fn number(&mut self, depth: u32) -> Expr {
        let literal = self.integer();
        if depth == 0 {
            return self.program.int(literal);
        }
        let left = self.operand(depth);
        match self.rng.u8(..40) {
            0..3 => self.unary(Unary::Negate, left),
            3 => self.unary(Unary::Sqrt, left),
            5..9 if !literal.is_zero() => {
                let divisor = self.program.int(literal);
                let quotient = self.binary(Binary::Divide, left, divisor);
                self.binary(Binary::Multiply, quotient, divisor)
            }
            4 => {
                let exponent = self.program.int(self.rng.i8(0..5));
                self.binary(Binary::Power, left, exponent)
            }
            choice => {
                let operator = ARITHMETIC[choice as usize % 5];
                let divides = matches!(operator, Binary::Divide | Binary::Remainder);
                let is_literal =
                    !literal.is_zero() && self.rng.u8(..10) < if divides { 8 } else { 3 };
                let right =
                    if is_literal { self.program.int(literal) } else { self.operand(depth / 2) };
                self.binary(operator, left, right)
            }
        }
    }

    fn condition(&mut self, depth: u32) -> Expr {
        let part = |this: &mut Self| match this.cells.is_empty() {
            true => this.of_type(&Type::Bool, depth / 2),
            false => this.condition(depth / 2),
        };
        match self.rng.u8(..16) {
            0 => self.program.bool(self.rng.bool()),
            1 | 2 if depth > 0 => {
                let operand = part(self);
                self.unary(Unary::Not, operand)
            }
            choice @ 3..7 if depth > 0 => {
                let left = part(self);
                let right = part(self);
                let operators =
                    [Binary::And, Binary::Or, Binary::Equal(Equality::IntsOrBools), Binary::And];
                self.binary(operators[choice as usize - 3], left, right)
            }
            choice @ 7..11 if let Some(&(variable, _)) = self.rng.choice(&self.scope) => {
                let any = self.program.var(variable);
                let constant = if choice == 7 { self.program.bool(true) } else { self.number(0) };
                let kind = self.rng.choice([
                    ValueKind::Int,
                    ValueKind::Bool,
                    ValueKind::List,
                    ValueKind::Pair,
                    ValueKind::Record,
                    ValueKind::Function,
                ]);
                match choice {
                    7 | 8 => self.binary(Binary::Equal(Equality::Constant), any, constant),
                    _ => self.unary(Unary::Is(kind.unwrap()), any),
                }
            }
            _ => {
                let left = self.operand(depth / 2);
                let right = self.operand(0);
                let operator = self.rng.choice(COMPARISONS).unwrap();
                self.binary(operator, left, right)
            }
        }
    }

    fn block(&mut self, depth: u32) -> Expr {
        let commands = (0..self.rng.u8(1..5)).map(|_| self.command(depth)).collect();
        self.program.sequence(commands)
    }

    fn command(&mut self, depth: u32) -> Expr {
        let span = self.span();
        match self.rng.u8(..if depth == 0 { 1 } else { 5 }) {
            0 | 1 => {
                let cell = *self.rng.choice(&self.cells).unwrap();
                let value = self.operand(3);
                self.program.set(cell, value, span)
            }
            2 => {
                let test = self.condition(3);
                let yes = self.block(depth - 1);
                let no = self.block(depth - 1);
                self.branch(test, yes, no)
            }
            choice => {
                let counter = self.program.cell(&format!("i{}", self.places), None);
                let zero = self.program.int(0);
                let one = self.program.int(1);
                let rounds = self.program.int(self.rng.u8(..12));
                let start = self.program.set(counter, zero, span);
                let count = self.program.get(counter, span);
                let next = self.binary(Binary::Add, count, one);
                let step = self.program.set(counter, next, span);
                let body = self.block(depth - 1);
                let test = self.binary(
                    if choice == 3 { Binary::Less } else { Binary::Greater },
                    step,
                    rounds,
                );
                let repeated = match choice {
                    3 => self.program.while_loop(test, body, span),
                    _ => self.program.repeat_loop(body, test, span),
                };
                self.program.sequence(vec![start, repeated])
            }
        }
    }
}
