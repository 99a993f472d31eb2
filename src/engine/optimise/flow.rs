//! Evaluation of each kind of node, towards where its value is wanted.
//!
//! A method that gives `None` has ended the path that it was on, and nothing more is to be written there.

use super::Optimiser;
use super::body::BlockLabel;
use super::objects::Val;
use crate::engine::core::CoreNode;
use crate::engine::ir::{NO_SITE, Op, Operand, Reg, SiteId, Terminator, Test};
use crate::engine::runtime::word::Word;
use crate::engine::{Binary, Consumer, Expr, Unary};
use crate::source::deep;

/// Where a value is wanted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Destination {
    /// As the function's result.
    Return,
    /// At the join with this number, where paths meet.
    Join(usize),
    /// To choose a label. The site is blamed for a value that is no boolean.
    Choose { yes: BlockLabel, no: BlockLabel, site: SiteId },
}

/// The suspended blocks that lead to a join, each with its value.
pub type Join = Vec<(usize, Val)>;

impl Optimiser<'_> {
    /// Evaluates an expression, and goes on after it.
    pub(super) fn value(&mut self, expr: Expr) -> Option<Val> {
        deep(|| match *self.program.node(expr) {
            CoreNode::Int(ref value) => Some(Val::Word(self.statics.int(value))),
            CoreNode::Bool(value) => Some(Val::Word(Word::bool(value))),
            CoreNode::Var(variable) => Some(self.look_up(variable)),
            CoreNode::Lambda { .. } => Some(self.closure(expr)),
            CoreNode::List(ref items) => self.list(items),
            CoreNode::Record(ref fields) => {
                let values = fields
                    .iter()
                    .map(|&(_, value)| self.stable_value(value))
                    .collect::<Option<_>>()?;
                Some(self.record(fields.iter().map(|&(name, _)| name).collect(), values))
            }
            CoreNode::Field(record, name) => self.field(record, name, self.program.span(expr)),
            CoreNode::Unary(operator, operand) if !decides(self.program.node(expr)) => {
                self.unary(operator, operand, self.program.span(expr))
            }
            CoreNode::Binary(operator, left, right) if !decides(self.program.node(expr)) => {
                self.binary(operator, left, right, self.program.span(expr))
            }
            CoreNode::Get(cell) => Some(self.get(cell, self.program.span(expr))),
            CoreNode::Set(cell, value) => self.set(cell, value, self.program.span(expr)),
            CoreNode::Loop { test, body, test_first } => {
                self.repeat(test, body, test_first, self.program.span(expr))
            }
            _ => self.value_of(|this, goal| this.flow(expr, goal)),
        })
    }

    /// Evaluates an expression whose value is not wanted.
    pub(super) fn effect(&mut self, expr: Expr) -> Option<()> {
        let mut join = self.gather(|this, goal| this.flow(expr, goal));
        join.iter_mut().for_each(|(_, value)| *value = Val::Word(Word::ZERO));
        self.meet(join).map(drop)
    }

    fn gather(&mut self, write: impl FnOnce(&mut Self, Destination)) -> Join {
        self.joins.push(Join::new());
        write(self, Destination::Join(self.joins.len() - 1));
        self.joins.pop().unwrap_or_default()
    }

    /// Writes code towards a goal, and goes on after it with its value.
    pub(super) fn value_of(&mut self, write: impl FnOnce(&mut Self, Destination)) -> Option<Val> {
        let join = self.gather(write);
        self.meet(join)
    }

    /// Evaluates an expression and takes its value to the goal, which ends the path.
    pub(super) fn flow(&mut self, expr: Expr, goal: Destination) {
        deep(|| self.flow_node(expr, goal));
    }

    fn flow_node(&mut self, mut expr: Expr, goal: Destination) -> Option<()> {
        loop {
            let span = self.program.span(expr);
            match *self.program.node(expr) {
                CoreNode::Let(variable, value, body) => {
                    self.bind(variable, value)?;
                    expr = body;
                    continue;
                }
                CoreNode::LetRec(ref functions, body) => {
                    functions
                        .iter()
                        .try_for_each(|&(variable, function)| self.bind(variable, function))?;
                    expr = body;
                    continue;
                }
                CoreNode::Sequence(ref steps) => match steps.split_last() {
                    Some((&last, others)) => {
                        others.iter().try_for_each(|&step| self.effect(step))?;
                        expr = last;
                        continue;
                    }
                    None => self.deliver(Val::Word(Word::ZERO), goal),
                },
                CoreNode::Apply(..) => self.apply(expr, goal)?,
                CoreNode::If(test, then, otherwise) => {
                    let yes = self.body.label();
                    let no = self.body.label();
                    let site = self.site(span, Consumer::Test);
                    self.flow(test, Destination::Choose { yes, no, site });
                    self.flow_from(yes, then, goal);
                    self.flow_from(no, otherwise, goal);
                }
                CoreNode::Attempt(exit, body, otherwise) => {
                    let label = self.body.label();
                    let outer = self.exits.insert(exit, label);
                    self.conditionally(|this| this.flow(body, goal));
                    self.exits.extend(outer.map(|outer| (exit, outer)));
                    self.flow_from(label, otherwise, goal);
                }
                CoreNode::GiveUp(exit) => self.body.jump(self.exits[&exit]),
                CoreNode::Fail(failure, culprit) => {
                    let culprits = culprit
                        .iter()
                        .map(|&culprit| self.value(culprit))
                        .collect::<Option<Vec<_>>>()?;
                    let operands = self.operands(&culprits);
                    let site = self.site(span, Consumer::Call);
                    self.body.end(Terminator::Fail(failure), &operands, site);
                }
                ref node if decides(node) => self.flow_decision(expr, goal),
                _ => {
                    let value = self.value(expr)?;
                    self.deliver(value, goal);
                }
            }
            return None;
        }
    }

    /// Evaluates an expression at a label, if anything jumps there.
    pub(super) fn flow_from(&mut self, label: BlockLabel, expr: Expr, goal: Destination) {
        if self.body.start(label).is_some() {
            self.conditionally(|this| this.flow(expr, goal));
        }
    }

    /// An operator that gives a boolean is a branch, even where its value is wanted.
    fn flow_decision(&mut self, expr: Expr, goal: Destination) {
        if let Destination::Choose { yes, no, .. } = goal {
            self.decide(expr, yes, no);
            return;
        }
        let yes = self.body.label();
        let no = self.body.label();
        self.decide(expr, yes, no);
        for (label, value) in [(yes, Word::TRUE), (no, Word::FALSE)] {
            if self.body.start(label).is_some() {
                self.deliver(Val::Word(value), goal);
            }
        }
    }

    pub(super) fn deliver(&mut self, value: Val, goal: Destination) {
        match goal {
            Destination::Join(join) => self.joins[join].push((self.body.suspend(), value)),
            Destination::Choose { yes, .. } if value == Val::Word(Word::TRUE) => {
                self.body.jump(yes)
            }
            Destination::Choose { no, .. } if value == Val::Word(Word::FALSE) => self.body.jump(no),
            Destination::Choose { yes, no, site } => {
                let operand = self.operand(value);
                self.body.end(Terminator::Branch(Test::True, yes.0, no.0), &[operand], site);
            }
            Destination::Return => {
                let operand = self.operand(value);
                self.body.end(Terminator::Return, &[operand], NO_SITE);
            }
        }
    }

    /// Goes on where the paths meet, with what their values have in common.
    fn meet(&mut self, join: Join) -> Option<Val> {
        let mut moves = Vec::new();
        let values: Vec<Val> = join.iter().map(|&(_, value)| value).collect();
        let common = self.merge(&values, &mut moves)?;
        let label = self.body.label();
        for (path, &(block, _)) in join.iter().enumerate() {
            self.body.resume(block);
            self.conditionally(|this| {
                for (to, values) in &moves {
                    let from: Operand = this.operand(values[path]);
                    this.body.emit(Op::Move, Some(*to), &[from], NO_SITE);
                }
            });
            self.body.jump(label);
        }
        self.body.start(label)?;
        Some(common)
    }

    /// One value for all of these. Objects of one form stay in pieces, and what differs gets a register.
    fn merge(&mut self, values: &[Val], moves: &mut Vec<(Reg, Vec<Val>)>) -> Option<Val> {
        let first = *values.first()?;
        if values.iter().all(|&value| value == first) {
            return Some(first);
        }
        let objects: Option<Vec<_>> = values.iter().map(|&value| self.pieces(value)).collect();
        if let Some(objects) =
            objects.filter(|objects| objects.iter().all(|(form, _)| *form == objects[0].0))
        {
            let column =
                |at: usize| objects.iter().map(|(_, parts)| parts[at]).collect::<Vec<Val>>();
            let parts = (0..objects[0].1.len())
                .map(|at| self.merge(&column(at), moves))
                .collect::<Option<_>>()?;
            return Some(self.object_as_given(objects[0].0, parts));
        }
        let register = self.body.register();
        moves.push((register, values.to_vec()));
        Some(Val::Reg(register))
    }
}

/// Whether a node is an operator that gives a boolean.
fn decides(node: &CoreNode) -> bool {
    use Binary::*;
    match node {
        CoreNode::Unary(operator, _) => matches!(operator, Unary::Not | Unary::Is(_)),
        CoreNode::Binary(operator, ..) => !matches!(
            operator,
            Add | Subtract | Multiply | Divide | Remainder | Power | Pair | Cons
        ),
        _ => false,
    }
}
