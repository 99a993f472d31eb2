//! From LIS to the core language. The dialects' constructors differ in name only, so one pass serves all.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::Dialect;
use crate::course::Answer;
use crate::course::{Lowered, RunResult, Task, int_of, name_of};
use crate::engine::{Binary, Cell, CoreProgram, Equality, Expr, Finished, Unary};
use crate::source::{Span, deep};
use crate::syntax::Term;

pub fn lower(dialect: Dialect, task: Task) -> Lowered {
    let mut lowering =
        LisLowering { dialect, code: CoreProgram::new(), cells: FxHashMap::default() };
    let first_values: FxHashMap<&str, &IBig> =
        task.state.iter().map(|(name, value)| (&**name, value)).collect();
    for (name, _) in task.state {
        let first = Some(first_values[&**name].clone());
        lowering.cells.entry(name).or_insert_with(|| lowering.code.cell(name, first));
    }
    let main = lowering.block(task.term);
    let read_back = move |outcome: Finished| {
        let print =
            |(name, value)| Ok((name, task.bounded_text().filled(|out| out.int(&value, "-"))?));
        outcome
            .state
            .into_iter()
            .map(print)
            .collect::<Result<_, _>>()
            .map(Answer::State)
            .map(RunResult::Printed)
    };
    Lowered { code: lowering.code, main, read_back: Box::new(read_back) }
}

struct LisLowering<'a> {
    dialect: Dialect,
    code: CoreProgram,
    cells: FxHashMap<&'a str, Cell>,
}

impl<'a> LisLowering<'a> {
    fn cell(&mut self, name: &'a Term) -> Cell {
        let name = name_of(name);
        *self.cells.entry(name).or_insert_with(|| self.code.cell(name, None))
    }

    /// Commands as one flat sequence, however their `;`s nest.
    fn block(&mut self, commands: &'a Term) -> Expr {
        let mut steps = Vec::new();
        let mut pending = vec![commands];
        while let Some(command) = pending.pop() {
            if command.is_list() || matches!(command.constructor(), "Seq" | "Program" | "Skip") {
                let start = pending.len();
                pending.extend(command.children());
                pending[start..].reverse();
            } else {
                steps.push(deep(|| self.command(command)));
            }
        }
        self.code.sequence(steps)
    }

    fn command(&mut self, command: &'a Term) -> Expr {
        let span = command.span();
        match command.parts() {
            ("Let" | "Assign", [name, value]) => self.assign(name, value, span),
            ("If" | "Cond" | "IfThenElse", [test, yes, no]) => {
                let test = self.expression(test);
                let yes = self.block(yes);
                let no = self.block(no);
                self.code.branch(test, yes, no, span)
            }
            ("While", [test, body]) => {
                let test = self.expression(test);
                let body = self.block(body);
                self.code.while_loop(test, body, span)
            }
            ("Repeat", [body, test]) => {
                let body = self.block(body);
                let test = self.expression(test);
                self.code.repeat_loop(body, test, span)
            }
            (other, _) => unreachable!("{other} is no command of LIS"),
        }
    }

    fn assign(&mut self, name: &'a Term, value: &'a Term, span: Span) -> Expr {
        let value = self.expression(value);
        let cell = self.cell(name);
        self.code.set(cell, value, span)
    }

    fn expression(&mut self, term: &'a Term) -> Expr {
        let span = term.span();
        deep(|| match term.parts() {
            ("Const" | "NCte", [number]) => self.code.int(int_of(number)),
            ("BTrue", []) => self.code.bool(true),
            ("BFalse", []) => self.code.bool(false),
            ("BCte", [truth]) => self.code.bool(truth.constructor() == "True"),
            ("Var" | "Variable", [name]) => {
                let cell = self.cell(name);
                self.code.get(cell, span)
            }
            ("VarInc", [name]) => self.step(name, Binary::Add, span),
            ("VarDec", [name]) => self.step(name, Binary::Subtract, span),
            ("UMinus", [operand]) => self.unary(Unary::Negate, operand, span),
            ("Not", [operand]) => self.unary(Unary::Not, operand, span),
            ("EAssgn", [name, value]) => self.assign(name, value, span),
            ("ESeq", [first, second]) => {
                let steps = vec![self.expression(first), self.expression(second)];
                self.code.sequence(steps)
            }
            ("TerCond" | "ECond", [test, yes, no]) => {
                let test = self.expression(test);
                let yes = self.expression(yes);
                let no = self.expression(no);
                self.code.branch(test, yes, no, span)
            }
            (name @ ("And" | "Or"), [left, right]) if self.dialect == Dialect::Unlp => {
                let left = self.expression(left);
                let right = self.expression(right);
                let decided = self.code.bool(name == "Or");
                let (yes, no) = if name == "Or" { (decided, right) } else { (right, decided) };
                self.code.branch(left, yes, no, span)
            }
            ("Cmp", [relation, left, right]) => {
                self.binary(relation.constructor(), left, right, span)
            }
            (name, [left, right]) => self.binary(name, left, right, span),
            (other, _) => unreachable!("{other} is no expression of LIS"),
        })
    }

    /// `x++` or `x--`, which give the new value.
    fn step(&mut self, name: &'a Term, operator: Binary, span: Span) -> Expr {
        let cell = self.cell(name);
        let old = self.code.get(cell, name.span());
        let one = self.code.int(1);
        let new = self.code.binary(operator, old, one, span);
        self.code.set(cell, new, span)
    }

    fn unary(&mut self, operator: Unary, operand: &'a Term, span: Span) -> Expr {
        let operand = self.expression(operand);
        self.code.unary(operator, operand, span)
    }

    fn binary(&mut self, constructor: &str, left: &'a Term, right: &'a Term, span: Span) -> Expr {
        let operator = match constructor {
            "Plus" | "Add" => Binary::Add,
            "Minus" | "Sub" => Binary::Subtract,
            "Times" | "Mul" => Binary::Multiply,
            "Div" => Binary::Divide,
            "Mod" => Binary::Remainder,
            "Eq" | "Equal" => Binary::Equal(Equality::Ints),
            "NEq" | "NotEqual" => Binary::NotEqual(Equality::Ints),
            "Lt" | "Lower" => Binary::Less,
            "Le" | "LowerEqual" => Binary::LessOrEqual,
            "Gt" | "Greater" => Binary::Greater,
            "Ge" | "GreaterEqual" => Binary::GreaterOrEqual,
            "And" => Binary::And,
            "Or" => Binary::Or,
            other => unreachable!("{other} is no operator of LIS"),
        };
        let left = self.expression(left);
        let right = self.expression(right);
        self.code.binary(operator, left, right, span)
    }
}
