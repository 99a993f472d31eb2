//! Random Fun expressions, written by their types so that they go right but for a deliberate fault.

use crate::course::Dice;
use crate::course::typed::{Type, TypedScope};

/// Few, so that they shadow one another. Fields have the same names, since a record pattern binds them.
pub(super) const NAMES: [&str; 4] = ["a", "b", "x", "y"];

pub fn draft(dice: &mut Dice, size: usize) -> String {
    let mut writer = FunWriter { dice };
    // Interpreters print a function each in its own way, so a result is data.
    let ty = writer.data_type(2);
    writer.expression(&ty, &TypedScope::default(), size)
}

pub(super) struct FunWriter<'a, 'd> {
    pub dice: &'a mut Dice<'d>,
}

impl FunWriter<'_, '_> {
    pub fn data_type(&mut self, depth: usize) -> Type {
        match self.dice.choose(&[("int", 9), ("bool", 1), ("pair", 2 * depth), ("record", depth)]) {
            "bool" => Type::Bool,
            "pair" => Type::pair(self.data_type(depth - 1), self.data_type(depth - 1)),
            "record" => {
                let count = self.dice.pick([0, 1, 2, 2, 2, 3]);
                let names = self.dice.several(&NAMES, count);
                Type::Record(
                    names.into_iter().map(|name| (name, self.data_type(depth - 1))).collect(),
                )
            }
            _ => Type::Int,
        }
    }

    pub fn int(&mut self, scope: &TypedScope, size: usize) -> String {
        self.expression(&Type::Int, scope, size)
    }

    /// An expression that needs no parentheses wherever it goes.
    pub fn expression(&mut self, ty: &Type, scope: &TypedScope, size: usize) -> String {
        if self.dice.fault(8) {
            return format!("({})", self.faulty(scope));
        }
        if size <= 1 {
            return match scope.variable(ty, self.dice).filter(|_| self.dice.chance(75)) {
                Some(name) => name.to_string(),
                None => self.literal(ty, scope, 0),
            };
        }
        let large = usize::from(size > 4);
        let is_int = usize::from(*ty == Type::Int);
        let choices = [
            ("own", 14),
            ("let", 6 * large),
            ("scoping", 9 * large * is_int),
            ("rec", 2 * large * is_int),
            ("if", 2 * large),
            ("cond", 3 * large),
            ("iter", 3 * large),
            ("fn", 4 * large),
            ("call", 3),
            ("record", 3),
        ];
        let third = size / 3;
        let written = match self.dice.choose(&choices) {
            "let" => {
                let (declaration, bound) =
                    self.declaration(scope, size / 2, &TypedScope::default());
                format!(
                    "let {declaration} in {} end",
                    self.expression(ty, &scope.under(&bound), size / 2)
                )
            }
            "scoping" => self.scoping(scope, size),
            "rec" => self.recursion(scope, size),
            "if" => {
                let guard = self.expression(&Type::Bool, scope, third);
                let yes = self.expression(ty, scope, third);
                format!("if {guard} then {yes} else {}", self.expression(ty, scope, third))
            }
            "cond" => self.clauses(ty, scope, size),
            "iter" => self.iteration(ty, scope, size),
            "fn" => {
                let from = self.data_type(1);
                format!(
                    "{} {}",
                    self.function(&from, ty, scope, 2 * third),
                    self.expression(&from, scope, third)
                )
            }
            "call" if let Some((name, takes)) = scope.function(ty, self.dice) => {
                let arguments =
                    takes.iter().map(|from| self.expression(from, scope, (size - 1) / takes.len()));
                format!("{name} {}", arguments.collect::<Vec<_>>().join(" "))
            }
            "record" => self.selection(ty, scope, size),
            _ if *ty == Type::Int => self.arithmetic(scope, size),
            _ if *ty == Type::Bool => self.comparison(scope, size),
            _ => return self.literal(ty, scope, size - 1),
        };
        format!("({written})")
    }

    fn literal(&mut self, ty: &Type, scope: &TypedScope, size: usize) -> String {
        match ty {
            Type::Bool => self.dice.pick(["true", "false"]).to_string(),
            Type::Pair(first, second) => {
                format!(
                    "({}, {})",
                    self.expression(first, scope, size / 2),
                    self.expression(second, scope, size / 2)
                )
            }
            Type::Record(fields) => {
                let field = |(name, ty): &(&str, Type)| {
                    format!("{name} = {}", self.expression(ty, scope, size / fields.len()))
                };
                format!("{{{}}}", fields.iter().map(field).collect::<Vec<_>>().join(", "))
            }
            Type::Arrow(from, to) => self.function(from, to, scope, size.max(2)),
            _ => self.dice.integer("~"),
        }
    }

    /// A function whose last rule always matches.
    fn function(&mut self, from: &Type, to: &Type, scope: &TypedScope, size: usize) -> String {
        let count =
            if self.dice.allows("several-rules") { self.dice.pick([1, 1, 2, 3]) } else { 1 };
        let rule = |at| {
            let mut bound = TypedScope::default();
            let pattern = self.pattern(from, at < count, &mut bound);
            format!("{pattern} => {}", self.expression(to, &scope.under(&bound), size / count))
        };
        format!("(fn {})", (1..=count).map(rule).collect::<Vec<_>>().join(" | "))
    }

    fn arithmetic(&mut self, scope: &TypedScope, size: usize) -> String {
        let (left, right) = self.dice.split(size - 1);
        match self.dice.choose(&[
            ("plus", 4),
            ("minus", 5),
            ("times", 3),
            ("division", 4),
            ("other-primitives", 3),
        ]) {
            "plus" => format!("{} + {}", self.int(scope, left), self.int(scope, right)),
            "minus" => format!("{} - {}", self.int(scope, left), self.int(scope, right)),
            "times" => format!("{} * {}", self.int(scope, left), self.int(scope, right)),
            "division" => format!("{} / {}", self.int(scope, size - 2), self.dice.divisor("~")),
            "other-primitives" => match self.dice.between(1, 4) {
                1 => format!("~ {}", self.int(scope, size - 1)),
                2 => format!("{} div {}", self.int(scope, left), self.int(scope, right)),
                3 => format!(
                    "op - {}",
                    self.expression(&Type::pair(Type::Int, Type::Int), scope, size - 1)
                ),
                _ => format!("let val op + = op * in {} end", self.int(scope, size - 1)),
            },
            _ => self.dice.integer("~"),
        }
    }

    fn comparison(&mut self, scope: &TypedScope, size: usize) -> String {
        let (left, right) = self.dice.split(size - 1);
        let operator = match self.dice.choose(&[("comparison", 3), ("other-primitives", 4)]) {
            "comparison" => self.dice.pick(["=", "<", ">"]),
            "other-primitives" if self.dice.chance(50) => self.dice.pick(["<>", "<=", ">="]),
            "other-primitives" => {
                let first = self.expression(&Type::Bool, scope, left);
                let second = self.expression(&Type::Bool, scope, right);
                return match self.dice.pick(["not", "op and", "or", "op =", "op <>"]) {
                    "not" => format!("not {first}"),
                    operator => format!("{operator} ({first}, {second})"),
                };
            }
            _ => return self.literal(&Type::Bool, scope, 0),
        };
        format!("{} {operator} {}", self.int(scope, left), self.int(scope, right))
    }

    /// A field of a record, which often has a second field of that name.
    fn selection(&mut self, ty: &Type, scope: &TypedScope, size: usize) -> String {
        let names = self.dice.several(&NAMES, 2);
        if self.dice.allows("repeated-field") && self.dice.chance(40) {
            let first = self.expression(ty, scope, size / 2);
            let second = self.expression(ty, scope, size / 3);
            return format!("{{{name} = {first}, {name} = {second}}}.{name}", name = names[0]);
        }
        let mut fields = vec![(names[0], ty.clone()), (names[1], self.data_type(0))];
        fields.rotate_left(self.dice.between(0, 1));
        format!("({}).{}", self.expression(&Type::Record(fields), scope, size - 1), names[0])
    }

    fn clauses(&mut self, ty: &Type, scope: &TypedScope, size: usize) -> String {
        let count = self.dice.between(1, 3);
        let share = size / (2 * count + 1);
        let mut clause = || {
            format!(
                "{} => {}",
                self.expression(&Type::Bool, scope, share),
                self.expression(ty, scope, share)
            )
        };
        let clauses: Vec<_> = (0..count).map(|_| clause()).collect();
        let last = if self.dice.chance(65) { "else" } else { "true" };
        format!(
            "cond {} | {last} => {} end",
            clauses.join(" | "),
            self.expression(ty, scope, share)
        )
    }

    /// A loop over a counter, with other variables whose next values use those before them.
    fn iteration(&mut self, ty: &Type, scope: &TypedScope, size: usize) -> String {
        let count = self.dice.between(1, 2);
        let names = self.dice.several(&NAMES, count);
        let inner = names
            .iter()
            .fold(scope.with("i", &Type::Int), |inner, name| inner.with(name, &Type::Int));
        let variable = |name: &&str| {
            format!("{name} = {} then i + {}", self.int(scope, 1), self.int(&inner, size / 4))
        };
        let variables = names.iter().map(variable).collect::<Vec<_>>().join(", ");
        let turns = self.dice.between(0, 3);
        let result = self.expression(ty, &inner, size / 4);
        let result = if *ty == Type::Int { format!("{} - {result}", names[0]) } else { result };
        format!("iter i = 0 then i + 1, {variables} until i = {turns} do {result} end")
    }

    fn recursion(&mut self, scope: &TypedScope, size: usize) -> String {
        let inner = scope.without("f").with("n", &Type::Int);
        let base = self.int(&inner, size / 3);
        let step = self.int(&inner, size / 3);
        let turns = self.dice.between(0, 4);
        let calling =
            |callee: &str| format!("(fn n => if n < 1 then {base} else {step} - {callee} (n - 1))");
        let declaration =
            match self.dice.choose(&[("alone", 4), ("pair", 2), ("record-pattern", 1)]) {
                "pair" => format!("(f, g) = ({}, fn n => f n + 1)", calling("g")),
                "record-pattern" => format!("{{f}} = {{f = {}}}", calling("f")),
                _ => format!("f = {}", calling("f")),
            };
        format!("let val rec {declaration} in f {turns} end")
    }

    /// The body of an expression that fails.
    fn faulty(&mut self, scope: &TypedScope) -> String {
        let number = self.int(scope, 1);
        let faults: &[&str] = match self.dice.choose(&[
            ("unbound", 2),
            ("type", 3),
            ("division", 2),
            ("record", 2),
            ("record-pattern", 2),
            ("cond", 2),
            ("iter", 2),
            ("pair", 2),
            ("as", 1),
            ("and", 2),
            ("local", 1),
            ("constant-pattern", 3),
        ]) {
            "type" => &["# + true", "if # then 1 else 2", "# 1"],
            "division" => &["# / 0"],
            "record" => &["{a = #}.b", "{}.a", "{a = #, b = 1}.x", "(#).a"],
            "record-pattern" => &[
                "let val {a, b} = {a = #} in a end",
                "let val {a, a} = {a = #} in a end",
                "let val {a} = # in a end",
            ],
            "cond" => &[
                "cond false => # end",
                "cond false => # end",
                "cond # => 1 end",
                "cond # => 1 | else => 2 end",
            ],
            "iter" => &[
                "iter n = # then n, n = 1 then n until true do n end",
                "iter w = # then w, v = w then v until true do v end",
                "iter n = # then n until n do n end",
            ],
            "pair" => &["let val (a, a) = (#, 1) in a end", "let val (a, b) = # in a end"],
            "as" => &["let val a as a = # in a end"],
            "and" => {
                &["let val a = # and val a = 1 in a end", "let val w = # and val a = w in a end"]
            }
            "local" => &["let local val w = # in val a = w end in w end"],
            "constant-pattern" => &["let val 0 = 1 in # end", "(fn 0 => #) 1"],
            _ => &["w", "let val h = fn n => h n in h # end"],
        };
        self.dice.any(faults).unwrap_or("w").replace('#', &number)
    }
}
