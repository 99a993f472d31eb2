//! Random patterns and declarations, for Fun's generator.

use super::generate::{FunWriter, NAMES};
use crate::course::typed::{Type, TypedScope};

impl FunWriter<'_, '_> {
    /// A pattern for a type, which adds its names to `bound` and repeats none that is there.
    pub fn pattern(&mut self, ty: &Type, may_fail: bool, bound: &mut TypedScope) -> String {
        let free: Vec<_> = NAMES.into_iter().filter(|name| !bound.has(name)).collect();
        let name = self.dice.any(&free).unwrap_or("_");
        let has_name = usize::from(!free.is_empty());
        let is_simple = matches!(ty, Type::Int | Type::Bool);
        let choices = [
            ("name", 6 * has_name),
            ("wildcard", 1),
            ("as", has_name),
            ("constant-pattern", if may_fail && is_simple { 16 } else { 0 }),
            ("pair", if matches!(ty, Type::Pair(..)) { 16 } else { 0 }),
            ("record-pattern", if matches!(ty, Type::Record(_)) { 16 } else { 0 }),
        ];
        match (self.dice.choose(&choices), ty) {
            ("name", _) => {
                *bound = bound.with(name, ty);
                name.to_string()
            }
            ("as", _) => {
                *bound = bound.with(name, ty);
                format!("({name} as {})", self.pattern(ty, may_fail, bound))
            }
            ("constant-pattern", Type::Bool) => self.dice.pick(["true", "false"]).to_string(),
            ("constant-pattern", _) => self.dice.between(0, 3).to_string(),
            ("pair", Type::Pair(first, second)) => {
                format!(
                    "({}, {})",
                    self.pattern(first, may_fail, bound),
                    self.pattern(second, may_fail, bound)
                )
            }
            ("record-pattern", Type::Record(fields)) => {
                let count = self.dice.between(1, 3);
                let mut taken = self.dice.several(fields, count);
                taken.retain(|(name, _)| !bound.has(name));
                *bound = taken.iter().fold(bound.clone(), |bound, (name, ty)| bound.with(name, ty));
                format!(
                    "{{{}}}",
                    taken.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", ")
                )
            }
            _ => "_".to_string(),
        }
    }

    /// A declaration, and what it binds together with `taken`, none of whose names it binds again.
    pub fn declaration(
        &mut self,
        scope: &TypedScope,
        size: usize,
        taken: &TypedScope,
    ) -> (String, TypedScope) {
        let large = usize::from(size > 3);
        let half = size / 2;
        match self.dice.choose(&[
            ("val", 5),
            ("and", 2 * large),
            ("sequence", 2 * large),
            ("local", large),
        ]) {
            "and" => {
                let (first, bound) = self.declaration(scope, half, taken);
                let (second, bound) = self.declaration(scope, half, &bound);
                (format!("({first}) and ({second})"), bound)
            }
            "sequence" => {
                let (first, bound) = self.declaration(scope, half, taken);
                let (second, more) = self.declaration(&scope.under(&bound), half, taken);
                (format!("({first}); ({second})"), bound.under(&more))
            }
            "local" => {
                let (hidden, bound) = self.declaration(scope, half, &TypedScope::default());
                let (shown, bound) = self.declaration(&scope.under(&bound), half, taken);
                (format!("local {hidden} in {shown} end"), bound)
            }
            _ => {
                let is_function = self.dice.allows("fn") && self.dice.chance(25);
                let ty = if is_function {
                    Type::arrow(self.data_type(1), Type::Int)
                } else {
                    self.data_type(1)
                };
                let mut bound = taken.clone();
                let pattern = self.pattern(&ty, false, &mut bound);
                (format!("val {pattern} = {}", self.expression(&ty, scope, size)), bound)
            }
        }
    }

    /// An integer expression that uses `x` where two bindings of it are near, and only one is in scope.
    pub fn scoping(&mut self, scope: &TypedScope, size: usize) -> String {
        let outer = self.int(scope, 1);
        let scope = scope.with("x", &Type::Int);
        let inner = self.int(&scope, size / 4);
        let rest = self.int(&scope.with("y", &Type::Int), size / 3);
        let inner = format!("{inner} + 1");
        let body = match self.dice.choose(&[
            ("fn", 4),
            ("and", 3),
            ("sequence", 1),
            ("local", 3),
            ("iter", 3),
        ]) {
            "fn" => format!("let val h = fn y => x + {rest} in let val x = {inner} in h 1 end end"),
            "and" => format!("let val x = {inner} and val y = x in y - {rest} end"),
            "sequence" => format!("let val x = {inner}; val y = x in y - {rest} end"),
            "local" => format!("let local val x = {inner} in val y = x end in x + {rest} end"),
            "iter" => format!("iter x = {inner} then x, y = x then y until true do y + {rest} end"),
            _ => inner,
        };
        format!("let val x = {outer} in {body} end")
    }
}
