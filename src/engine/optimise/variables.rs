//! Binding variables and looking them up.

use super::Optimiser;
use super::objects::{Form, Val};
use super::scan::{MAX_LIFTED, Referent};
use crate::engine::ir::{NO_SITE, Op, Operand};
use crate::engine::{Expr, Var};

impl Optimiser<'_> {
    /// Evaluates the right side of a `let`, unless looking the variable up will.
    pub(super) fn bind(&mut self, variable: Var, value: Expr) -> Option<()> {
        let binding = self.facts.bindings[variable.0 as usize];
        let is_evaluated = match binding {
            Referent::Local | Referent::Top { .. } => true,
            Referent::Function(lambda) => self.facts.captures(lambda).len() > MAX_LIFTED,
            Referent::Alias(_) => false,
        };
        if is_evaluated {
            let value = self.stable_value(value)?;
            self.locals.insert(variable, value);
            if binding == (Referent::Top { used_in_functions: true }) {
                let shared = self.share(value);
                self.tops.insert(variable, shared);
            }
        }
        Some(())
    }

    pub(super) fn look_up(&mut self, variable: Var) -> Val {
        if let Some(&value) = self.locals.get(&variable) {
            return value;
        }
        match self.facts.bindings[variable.0 as usize] {
            Referent::Alias(value) => {
                self.value(value).expect("a variable or a literal has a value")
            }
            Referent::Function(lambda) => self.closure(lambda),
            Referent::Local | Referent::Top { .. } => self.tops[&variable],
        }
    }

    /// A closure of the lambda over the variables in scope.
    pub(super) fn closure(&mut self, lambda: Expr) -> Val {
        let captures =
            self.facts.captures(lambda).iter().map(|&variable| self.look_up(variable)).collect();
        self.object(Form::Closure(lambda), captures)
    }

    /// A value of the main program as any function can use it. Closures stay known.
    fn share(&mut self, value: Val) -> Val {
        if let Some((form @ Form::Closure(_), parts)) = self.pieces(value) {
            let parts = parts.iter().map(|&part| self.share(part)).collect();
            return self.object_as_given(form, parts);
        }
        if let Val::Global(_) = value {
            return value;
        }
        match self.operand(value) {
            Operand::Word(word) => Val::Word(word),
            register => {
                self.globals += 1;
                self.body.emit(Op::SetGlobal(self.globals - 1), None, &[register], NO_SITE);
                Val::Global(self.globals - 1)
            }
        }
    }
}
