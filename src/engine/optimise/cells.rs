//! Mutable cells and the loops over them.

use super::Optimiser;
use super::body::Region;
use super::flow::Destination;
use super::objects::Val;
use crate::engine::ir::{IrModule, NO_SITE, Op, Operand, Reg, SiteId, Terminator};
use crate::engine::runtime::word::Word;
use crate::engine::{Cell, Consumer, Expr};
use crate::source::Span;

/// Only the most used cells are registers, since each register costs something all along the program.
const MAX_REGISTERS: usize = 24;

#[derive(Clone, Copy, Default)]
pub struct CellState {
    /// Its register, if it has one: these are the main program's first. Other cells are globals.
    register: Option<Reg>,
    /// A scope in which it is known to be set.
    set_in: Option<Region>,
}

impl Optimiser<'_> {
    pub(super) fn begin_cells(&mut self) {
        let count = self.program.cells.len();
        self.cells = vec![CellState::default(); count];
        let mut by_heat: Vec<usize> = (0..count).collect();
        by_heat.sort_by_key(|&cell| std::cmp::Reverse(self.facts.heat[cell]));
        for &cell in by_heat.iter().take(MAX_REGISTERS) {
            self.register_cells.push(cell as u32);
            self.cells[cell].register =
                Some(self.body.compute(Op::Move, &[Operand::Word(Word::ZERO)], NO_SITE));
        }
        for (cell, (_, first)) in (0..).zip(&self.program.cells) {
            if let Some(first) = first {
                let first = Operand::Word(self.statics.int(first));
                self.store(Cell(cell), first, NO_SITE);
            }
        }
    }

    /// Leaves each cell's value in its global.
    pub(super) fn finish_cells(&mut self) {
        for (cell, state) in (0..).zip(&self.cells) {
            if let Some(register) = state.register {
                self.body.emit(
                    Op::SetGlobal(IrModule::value_slot(cell)),
                    None,
                    &[Operand::Reg(register)],
                    NO_SITE,
                );
            }
        }
    }

    /// Whether a value is a cell's own register, which the next assignment may change.
    pub(super) fn is_cell(&self, value: Val) -> bool {
        matches!(value, Val::Reg(register) if (register as usize) < self.cells.len().min(MAX_REGISTERS))
    }

    /// Evaluates an expression to a value that no assignment changes.
    pub(super) fn stable_value(&mut self, expr: Expr) -> Option<Val> {
        Some(match self.value(expr)? {
            value @ Val::Reg(register) if self.is_cell(value) => {
                Val::Reg(self.body.compute(Op::Move, &[Operand::Reg(register)], NO_SITE))
            }
            value => value,
        })
    }

    pub(super) fn is_surely_set(&self, cell: Cell) -> bool {
        self.cells[cell.0 as usize].set_in.is_some_and(|scope| self.body.is_open(scope))
    }

    pub(super) fn get(&mut self, cell: Cell, span: Span) -> Val {
        if !self.is_surely_set(cell) {
            let site = self.site(span, Consumer::Call);
            self.body.emit(Op::Require(cell.0), None, &[], site);
            self.cells[cell.0 as usize].set_in = Some(self.body.scope());
        }
        let from_global =
            || self.body.compute(Op::GetGlobal(IrModule::value_slot(cell.0)), &[], NO_SITE);
        Val::Reg(self.cells[cell.0 as usize].register.unwrap_or_else(from_global))
    }

    pub(super) fn set(&mut self, cell: Cell, value: Expr, span: Span) -> Option<Val> {
        let value = self.value(value)?;
        let operand = self.operand(value);
        let site = self.site(span, Consumer::Call);
        let stored = self.store(cell, operand, site);
        if self.tracing {
            self.body.emit(Op::Trace(cell.0), None, &[stored], site);
        }
        Some(stored.into())
    }

    fn store(&mut self, cell: Cell, value: Operand, site: SiteId) -> Operand {
        let register = self.cells[cell.0 as usize].register;
        let op =
            if register.is_some() { Op::Move } else { Op::SetGlobal(IrModule::value_slot(cell.0)) };
        self.body.emit(op, register, &[value], site);
        if !self.is_surely_set(cell) {
            self.body.emit(Op::Mark(cell.0), None, &[], NO_SITE);
            self.cells[cell.0 as usize].set_in = Some(self.body.scope());
        }
        register.map_or(value, Operand::Reg)
    }

    /// A loop that goes on while its test holds.
    pub(super) fn repeat(
        &mut self,
        test: Expr,
        body: Expr,
        test_first: bool,
        span: Span,
    ) -> Option<Val> {
        let head = self.body.label();
        let again = self.body.label();
        let done = self.body.label();
        let site = self.site(span, Consumer::Test);
        self.body.jump(head);
        self.body.start_block(head);
        if !test_first {
            self.effect(body)?;
        }
        self.flow(test, Destination::Choose { yes: again, no: done, site });
        self.conditionally(|this| {
            this.body.start(again)?;
            if test_first {
                this.effect(body)?;
            }
            this.body.end(Terminator::Loop(head.0), &[], site);
            Some(())
        });
        self.body.start(done)?;
        Some(Val::Word(Word::ZERO))
    }
}
