//! From MiniLisp, sugar and all, to the core language.

use rustc_hash::FxHashMap;

use crate::course::Scope;
use crate::course::{Lowered, Task, int_of, name_of};
use crate::definition::Definition;
use crate::engine::{Binary, CoreProgram, Equality, Expr, Unary, Var};
use crate::source::{Diagnostic, Span, deep};
use crate::syntax::Term;

pub fn lower(task: Task) -> Lowered {
    let definition = task.definition;
    let mut unit = LispUnit {
        code: CoreProgram::new(),
        definition,
        prelude: FxHashMap::default(),
        pending: Vec::new(),
    };
    let mut main = unit.closed(task.term);
    let mut functions = Vec::new();
    while let Some((variable, entry)) = unit.pending.pop() {
        functions.push((variable, unit.closed(&entry)));
    }
    if !functions.is_empty() {
        main = unit.code.bind_functions(functions, main);
    }
    Lowered::value(unit.code, main)
}

/// A program, and the entries of the prelude that it uses.
struct LispUnit<'a> {
    code: CoreProgram,
    definition: &'a Definition,
    prelude: FxHashMap<String, Var>,
    /// The functions of the prelude that are used and not yet lowered.
    pending: Vec<(Var, Term)>,
}

impl LispUnit<'_> {
    fn closed(&mut self, term: &Term) -> Expr {
        LispLowering { unit: self, scope: Scope::default() }.expression(term)
    }

    fn predefined(&mut self, name: &str) -> Option<Expr> {
        if let Some(&variable) = self.prelude.get(name) {
            return Some(self.code.var(variable));
        } else if name == "cons" {
            return Some(self.cons_function());
        }
        let entry = self.definition.library(name)?;
        if entry.constructor() != "LambdaS" {
            return Some(self.closed(&entry));
        }
        let variable = self.code.variable(name);
        self.prelude.insert(name.to_string(), variable);
        self.pending.push((variable, entry));
        Some(self.code.var(variable))
    }

    fn cons_function(&mut self) -> Expr {
        let code = &mut self.code;
        let head = code.variable("");
        let tail = code.variable("");
        let left = code.var(head);
        let right = code.var(tail);
        let list = code.binary(Binary::Cons, left, right, Span::NONE);
        let inner = code.lambda(tail, list, Span::NONE);
        code.lambda(head, inner, Span::NONE)
    }
}

struct LispLowering<'a, 'u> {
    unit: &'a mut LispUnit<'u>,
    scope: Scope<'a, Var>,
}

impl<'a> LispLowering<'a, '_> {
    fn code(&mut self) -> &mut CoreProgram {
        &mut self.unit.code
    }

    fn expression(&mut self, term: &'a Term) -> Expr {
        let span = term.span();
        let mark = self.scope.mark();
        let lowered = deep(|| match term.parts() {
            ("IdS", [name]) => self.name(name_of(name), span),
            ("NumS", [number]) => self.code().int(int_of(number)),
            ("BooleanS", [truth]) => self.code().bool(truth.constructor() == "True"),
            ("NilS", []) => self.code().list(Vec::new()),
            ("List", [items]) => {
                let items = items.items().map(|item| self.expression(item)).collect();
                self.code().list(items)
            }
            ("Add1", [operand]) => self.with_constant(Binary::Add, operand, 1, span),
            ("Sub1", [operand]) => self.with_constant(Binary::Subtract, operand, 1, span),
            ("Expt", operands) => self.fold(Binary::Power, operands.iter(), span),
            ("PairS", operands) => self.fold(Binary::Pair, operands.iter(), span),
            ("IfS" | "If0", [guard, yes, no]) => {
                let test = match term.constructor() {
                    "If0" => {
                        self.with_constant(Binary::Equal(Equality::Ints), guard, 0, guard.span())
                    }
                    _ => self.expression(guard),
                };
                let yes = self.expression(yes);
                let no = self.expression(no);
                self.code().branch(test, yes, no, guard.span())
            }
            ("Cond", [clauses, otherwise]) => self.cond(clauses, &otherwise.args()[0]),
            ("LetS", [bindings, body]) => self.bindings(bindings, body, false),
            ("LetSeq", [bindings, body]) => self.bindings(bindings, body, true),
            ("LetRec", [binding, body]) => self.letrec(binding, body),
            ("LambdaS", [parameters, body]) => self.lambda(parameters, body, span),
            ("AppS", [function, arguments]) => self.call(function, arguments, span),
            (constructor, [operands]) => self.operator(constructor, operands, span),
            (other, _) => unreachable!("{other} is no expression of MiniLisp"),
        });
        self.scope.leave(mark);
        lowered
    }

    fn name(&mut self, name: &str, span: Span) -> Expr {
        if let Some(&variable) = self.scope.get(name) {
            return self.code().var(variable);
        }
        self.unit
            .predefined(name)
            .unwrap_or_else(|| self.code().fail(Diagnostic::unbound(name).at(span), None))
    }

    fn operator(&mut self, constructor: &str, operands: &'a Term, span: Span) -> Expr {
        match constructor {
            "AddS" => self.fold(Binary::Add, operands.items(), span),
            "SubS" => self.fold(Binary::Subtract, operands.items(), span),
            "MultS" => self.fold(Binary::Multiply, operands.items(), span),
            "DivS" => self.fold(Binary::Divide, operands.items(), span),
            "EqS" => self.chain(Binary::Equal(Equality::IntsOrEmpty), operands, span),
            "NotEq" => self.chain(Binary::NotEqual(Equality::IntsOrEmpty), operands, span),
            "SmallerS" => self.chain(Binary::Less, operands, span),
            "BiggerS" => self.chain(Binary::Greater, operands, span),
            "SmallEq" => self.chain(Binary::LessOrEqual, operands, span),
            "BigEq" => self.chain(Binary::GreaterOrEqual, operands, span),
            "SqrtS" => self.unary(Unary::Sqrt, operands, span),
            "NotS" => self.unary(Unary::Not, operands, span),
            "FstS" => self.unary(Unary::First, operands, span),
            "SndS" => self.unary(Unary::Second, operands, span),
            "HeadS" => self.unary(Unary::Head, operands, span),
            "TailS" => self.unary(Unary::Tail, operands, span),
            other => unreachable!("{other} is no operator of MiniLisp"),
        }
    }

    fn unary(&mut self, operator: Unary, operand: &'a Term, span: Span) -> Expr {
        let operand = self.expression(operand);
        self.code().unary(operator, operand, span)
    }

    fn with_constant(&mut self, operator: Binary, left: &'a Term, right: u8, span: Span) -> Expr {
        let left = self.expression(left);
        let right = self.code().int(right);
        self.code().binary(operator, left, right, span)
    }

    /// `(+ a b c)` is `(+ (+ a b) c)`.
    fn fold(
        &mut self,
        operator: Binary,
        operands: impl Iterator<Item = &'a Term>,
        span: Span,
    ) -> Expr {
        let operands: Vec<Expr> = operands.map(|operand| self.expression(operand)).collect();
        let folded = operands
            .into_iter()
            .reduce(|left, right| self.code().binary(operator, left, right, span));
        folded.expect("an operator has two operands")
    }

    /// `(< a b c)` tests neighbours, and evaluates no operand past the first test that fails.
    fn chain(&mut self, operator: Binary, operands: &'a Term, span: Span) -> Expr {
        if operands.items().nth(2).is_none() {
            return self.fold(operator, operands.items(), span);
        }
        let named = |operand| (self.code().variable(""), self.expression(operand));
        let operands: Vec<(Var, Expr)> = operands.items().map(named).collect();
        let code = self.code();
        let mut rest = code.bool(true);
        let no = code.bool(false);
        for neighbours in operands.windows(2).rev() {
            let (previous, _) = neighbours[0];
            let (variable, value) = neighbours[1];
            let left = code.var(previous);
            let right = code.var(variable);
            let test = code.binary(operator, left, right, span);
            let tested = code.branch(test, rest, no, span);
            rest = code.bind(variable, value, tested);
        }
        code.bind(operands[0].0, operands[0].1, rest)
    }

    fn cond(&mut self, clauses: &'a Term, otherwise: &'a Term) -> Expr {
        let mut rest = self.expression(otherwise);
        for clause in clauses.items().map(Term::args).collect::<Vec<_>>().into_iter().rev() {
            let test = self.expression(&clause[0]);
            let result = self.expression(&clause[1]);
            rest = self.code().branch(test, result, rest, clause[0].span());
        }
        rest
    }

    /// Brings a name into scope until the expression that is being lowered ends.
    fn declare(&mut self, name: &'a Term) -> Var {
        let variable = self.code().variable(name_of(name));
        self.scope.bind(name_of(name), variable);
        variable
    }

    fn bindings(&mut self, bindings: &'a Term, body: &'a Term, in_sequence: bool) -> Expr {
        let mut variables = Vec::new();
        let mut values = Vec::new();
        for binding in bindings.items().map(Term::args) {
            values.push(self.expression(&binding[1]));
            variables.extend(in_sequence.then(|| self.declare(&binding[0])));
        }
        if !in_sequence {
            variables.extend(bindings.items().map(|binding| self.declare(&binding.args()[0])));
        }
        let body = self.expression(body);
        variables
            .into_iter()
            .zip(values)
            .rfold(body, |body, (variable, value)| self.code().bind(variable, value, body))
    }

    fn letrec(&mut self, binding: &'a Term, body: &'a Term) -> Expr {
        let name = &binding.args()[0];
        let value = &binding.args()[1];
        let inner = self.declare(name);
        let value = self.expression(value);
        let outer = self.declare(name);
        let body = self.expression(body);
        self.code().bind_fixpoint(inner, value, outer, body, binding.span())
    }

    fn lambda(&mut self, parameters: &'a Term, body: &'a Term, span: Span) -> Expr {
        let parameters: Vec<Var> = parameters.items().map(|name| self.declare(name)).collect();
        let body = self.expression(body);
        parameters
            .into_iter()
            .rfold(body, |body, parameter| self.code().lambda(parameter, body, span))
    }

    fn call(&mut self, function: &'a Term, arguments: &'a Term, span: Span) -> Expr {
        let is_cons = matches!(function.parts(), ("IdS", [name]) if name_of(name) == "cons");
        let is_primitive =
            is_cons && self.scope.get("cons").is_none() && arguments.items().nth(1).is_some();
        let mut arguments = arguments.items();
        let callee = match is_primitive {
            true => self.fold(Binary::Cons, arguments.by_ref().take(2), span),
            false => self.expression(function),
        };
        arguments.fold(callee, |callee, argument| {
            let argument = self.expression(argument);
            self.code().apply(callee, argument, span)
        })
    }
}
