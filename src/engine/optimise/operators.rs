//! Operators: done at once where their operands are known, and else written down.

use super::Optimiser;
use super::body::BlockLabel;
use super::flow::Destination;
use super::objects::{Form, Val};
use crate::engine::core::CoreNode;
use crate::engine::ir::{NO_SITE, Op, Operand, SiteId, Terminator, Test};
use crate::engine::runtime::primitives;
use crate::engine::runtime::word::{CONS, Word};
use crate::engine::{Binary, Consumer, Equality, Expr, Unary, ValueKind};
use crate::source::Span;

impl Optimiser<'_> {
    /// Writes down a computation that depends on nothing but its operands.
    fn residual(&mut self, op: Op, values: &[Val], span: Span, operation: Consumer) -> Val {
        let operands = self.operands(values);
        let site = self.site(span, operation);
        if values.iter().any(|&value| self.is_cell(value)) {
            return Val::Reg(self.body.compute(op, &operands, site));
        }
        Val::Reg(self.body.compute_once(op, &operands, site))
    }

    fn both(&mut self, left: Expr, right: Expr) -> Option<[Val; 2]> {
        let left = if self.facts.assigning[right.0 as usize] {
            self.stable_value(left)
        } else {
            self.value(left)
        };
        Some([left?, self.value(right)?])
    }

    pub(super) fn unary(&mut self, operator: Unary, operand: Expr, span: Span) -> Option<Val> {
        let value = self.value(operand)?;
        let operation = Consumer::Unary(operator);
        let (tag, index) = primitives::selector(operator);
        Some(match (operator, value, self.pieces(value)) {
            (Unary::Negate, ..) => {
                self.arithmetic(Binary::Subtract, [Val::Word(Word::ZERO), value], span, operation)
            }
            (Unary::Sqrt, ..) => self.residual(Op::SquareRoot, &[value], span, operation),
            (Unary::First | Unary::Second, _, Some((Form::Pair, parts))) => parts[index],
            // SAFETY: a constant lives in the statics, and one with this tag has two words.
            (_, Val::Word(word), _) if word.tag() == tag => Val::Word(unsafe { word.at(index) }),
            _ => self.residual(Op::Select(operator), &[value], span, operation),
        })
    }

    pub(super) fn binary(
        &mut self,
        operator: Binary,
        left: Expr,
        right: Expr,
        span: Span,
    ) -> Option<Val> {
        let operation = Consumer::Binary(operator);
        if operator == Binary::Pair {
            let parts = vec![self.stable_value(left)?, self.stable_value(right)?];
            return Some(self.object(Form::Pair, parts));
        }
        let values = self.both(left, right)?;
        if operator == Binary::Cons {
            let site = self.site(span, operation);
            return Some(self.cons(values[0], values[1], site));
        }
        Some(self.arithmetic(operator, values, span, operation))
    }

    fn arithmetic(
        &mut self,
        operator: Binary,
        values: [Val; 2],
        span: Span,
        operation: Consumer,
    ) -> Val {
        let values = match values {
            [Val::Word(left), Val::Word(right)]
                if let Some(result) = primitives::small_arithmetic(operator, left, right) =>
            {
                return Val::Word(result);
            }
            // A constant on the right is cheaper, and an integer is never the operand to blame.
            [left @ Val::Word(word), right]
                if word.is_small() && matches!(operator, Binary::Add | Binary::Multiply) =>
            {
                [right, left]
            }
            _ => values,
        };
        self.residual(Op::Arithmetic(operator), &values, span, operation)
    }

    fn cons(&mut self, head: Val, tail: Val, site: SiteId) -> Val {
        match [self.operand(head), self.operand(tail)] {
            [Operand::Word(head), Operand::Word(tail)] if tail.kind() == ValueKind::List => {
                Val::Word(self.statics.object(CONS, &[head, tail]))
            }
            operands => Val::Reg(self.body.compute(Op::Cons, &operands, site)),
        }
    }

    pub(super) fn list(&mut self, items: &[Expr]) -> Option<Val> {
        let items: Vec<Val> =
            items.iter().map(|&item| self.stable_value(item)).collect::<Option<_>>()?;
        Some(
            items
                .into_iter()
                .rfold(Val::Word(Word::NIL), |tail, head| self.cons(head, tail, NO_SITE)),
        )
    }

    pub(super) fn field(&mut self, record: Expr, name: u32, span: Span) -> Option<Val> {
        let record = self.value(record)?;
        let known = match (record, self.pieces(record)) {
            (_, Some((Form::Record(layout), parts))) => {
                self.statics.layout(layout).position(name).map(|at| parts[at])
            }
            // SAFETY: the optimiser's words are constants, which live in the statics.
            (Val::Word(word), _) => unsafe { primitives::field(word, name) }.map(Val::Word),
            _ => None,
        };
        Some(
            known.unwrap_or_else(|| {
                self.residual(Op::Field(name), &[record], span, Consumer::Field)
            }),
        )
    }

    /// Evaluates an operator that gives a boolean, and jumps by it.
    pub(super) fn decide(&mut self, expr: Expr, yes: BlockLabel, no: BlockLabel) -> Option<()> {
        let span = self.program.span(expr);
        match *self.program.node(expr) {
            CoreNode::Unary(Unary::Is(kind), operand) => {
                let value = self.value(operand)?;
                let known = self.known_kind(value).map(|known| known == kind);
                self.branch(
                    known,
                    Terminator::Branch(Test::Is(kind), yes.0, no.0),
                    &[value],
                    NO_SITE,
                );
            }
            CoreNode::Unary(not, operand) => {
                let site = self.site(span, Consumer::Unary(not));
                self.flow(operand, Destination::Choose { yes: no, no: yes, site });
            }
            CoreNode::Binary(operator @ (Binary::And | Binary::Or), left, right) => {
                let site = self.site(span, Consumer::Binary(operator));
                self.connect(operator == Binary::And, left, right, (yes, no, site))?;
            }
            CoreNode::Binary(operator, left, right) => {
                let values = self.both(left, right)?;
                let known = self.known_comparison(operator, values);
                let site = self.site(span, Consumer::Binary(operator));
                self.branch(
                    known,
                    Terminator::Branch(Test::Compare(operator), yes.0, no.0),
                    &values,
                    site,
                );
            }
            _ => unreachable!("only operators decide"),
        }
        None
    }

    fn branch(&mut self, known: Option<bool>, exit: Terminator, values: &[Val], site: SiteId) {
        match (known, exit) {
            (Some(holds), Terminator::Branch(_, yes, no)) => {
                self.body.jump(BlockLabel(if holds { yes } else { no }))
            }
            _ => {
                let operands = self.operands(values);
                self.body.end(exit, &operands, site);
            }
        }
    }

    fn known_comparison(&self, operator: Binary, values: [Val; 2]) -> Option<bool> {
        match (operator, values) {
            (_, [Val::Word(left), Val::Word(right)]) => {
                // SAFETY: the optimiser's words are constants, which live in the statics.
                unsafe { primitives::order(operator, left, right) }
                    .ok()
                    .map(|order| primitives::holds(operator, order))
            }
            (Binary::Equal(Equality::Constant), [Val::Object(_), _] | [_, Val::Object(_)]) => {
                Some(false)
            }
            (Binary::NotEqual(Equality::Constant), [Val::Object(_), _] | [_, Val::Object(_)]) => {
                Some(true)
            }
            _ => None,
        }
    }

    /// A strict `and` or `or`, which skips its right side if no one could tell.
    fn connect(
        &mut self,
        is_and: bool,
        left: Expr,
        right: Expr,
        targets: (BlockLabel, BlockLabel, SiteId),
    ) -> Option<()> {
        let (yes, no, site) = targets;
        let undecided = self.body.label();
        let decided = if is_and { no } else { yes };
        let after_left = |decided| match is_and {
            true => Destination::Choose { yes: undecided, no: decided, site },
            false => Destination::Choose { yes: decided, no: undecided, site },
        };
        if self.is_harmless_test(right, 4) {
            self.flow(left, after_left(decided));
            self.flow_from(undecided, right, Destination::Choose { yes, no, site });
            return None;
        }
        let values = self.both(left, right)?;
        let operands = self.operands(&values);
        let only_checked = self.body.label();
        self.deliver(operands[0].into(), after_left(only_checked));
        for (label, yes, no) in [(undecided, yes, no), (only_checked, decided, decided)] {
            if self.body.start(label).is_some() {
                self.deliver(operands[1].into(), Destination::Choose { yes, no, site });
            }
        }
        None
    }

    /// Whether a shallow expression surely gives a boolean and does nothing else.
    fn is_harmless_test(&self, expr: Expr, depth: u32) -> bool {
        use Binary::*;
        match *self.program.node(expr) {
            _ if depth == 0 => false,
            CoreNode::Bool(_) => true,
            CoreNode::Unary(Unary::Not, operand) => self.is_harmless_test(operand, depth - 1),
            CoreNode::Binary(And | Or, left, right) => {
                [left, right].iter().all(|&side| self.is_harmless_test(side, depth - 1))
            }
            CoreNode::Binary(
                Less | LessOrEqual | Greater | GreaterOrEqual | Equal(_) | NotEqual(_),
                left,
                right,
            ) => [left, right].iter().all(|&side| self.is_harmless_integer(side, 3)),
            _ => false,
        }
    }

    fn is_harmless_integer(&self, expr: Expr, depth: u32) -> bool {
        match *self.program.node(expr) {
            CoreNode::Int(_) => true,
            CoreNode::Get(cell) => self.is_surely_set(cell),
            CoreNode::Binary(Binary::Add | Binary::Subtract | Binary::Multiply, left, right) => {
                depth > 0
                    && [left, right].iter().all(|&side| self.is_harmless_integer(side, depth - 1))
            }
            _ => false,
        }
    }
}
