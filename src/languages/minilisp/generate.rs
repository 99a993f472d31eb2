//! Random MiniLisp expressions, written by their types so that they go right but for a deliberate fault.

use crate::course::Dice;
use crate::course::typed::{Type, TypedScope};

/// Few, so that they shadow one another.
const NAMES: [&str; 3] = ["x", "y", "z"];

pub fn draft(dice: &mut Dice, size: usize) -> String {
    let mut writer = LispWriter { dice };
    // Interpreters print a function each in its own way, so a result is data.
    let ty = writer.data_type(2);
    writer.expression(&ty, &TypedScope::default(), size)
}

struct LispWriter<'a, 'd> {
    dice: &'a mut Dice<'d>,
}

impl LispWriter<'_, '_> {
    fn data_type(&mut self, depth: usize) -> Type {
        match self.dice.choose(&[("int", 8), ("bool", 2), ("pair", 2 * depth), ("list", depth)]) {
            "bool" => Type::Bool,
            "pair" => Type::pair(self.data_type(depth - 1), self.data_type(depth - 1)),
            "list" => Type::List(self.data_type(depth - 1).into()),
            _ => Type::Int,
        }
    }

    fn any_type(&mut self) -> Type {
        match self.dice.choose(&[("data", 12), ("lambda", 3)]) {
            "lambda" if self.dice.chance(25) => {
                Type::arrow(Type::Int, Type::arrow(Type::Int, Type::Int))
            }
            "lambda" => Type::arrow(self.data_type(0), self.data_type(0)),
            _ => self.data_type(1),
        }
    }

    fn int(&mut self, scope: &TypedScope, size: usize) -> String {
        self.expression(&Type::Int, scope, size)
    }

    /// Expressions of one type that share a size, joined by a separator.
    fn several(
        &mut self,
        count: usize,
        ty: &Type,
        scope: &TypedScope,
        size: usize,
        separator: &str,
    ) -> String {
        (0..count)
            .map(|_| self.expression(ty, scope, size / count))
            .collect::<Vec<_>>()
            .join(separator)
    }

    fn expression(&mut self, ty: &Type, scope: &TypedScope, size: usize) -> String {
        if self.dice.fault(7) {
            return self.faulty(scope);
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
            ("own", if scope.has("x") { 26 } else { 16 }),
            ("let", 4 * large),
            ("let*", 3 * large),
            ("letrec", 2 * large * is_int),
            ("capture", 3 * large * is_int),
            ("rebinding", 4 * large * is_int),
            ("if", 2 * large),
            ("if0", large),
            ("cond", 2 * large),
            ("lambda", 3 * large),
            ("call", 4),
            ("pair", 1),
            ("list", 1),
            ("prelude", 4 * large),
        ];
        let third = size / 3;
        match self.dice.choose(&choices) {
            keyword @ ("let" | "let*") => self.binding(keyword, ty, scope, size),
            "letrec" => self.recursion(scope, size),
            "rebinding" => self.rebinding(scope, size),
            "capture" => self.capture(scope, size),
            "if" => format!(
                "(if {} {})",
                self.expression(&Type::Bool, scope, third),
                self.several(2, ty, scope, 2 * third, " ")
            ),
            "if0" => format!(
                "(if0 {} {})",
                self.near_zero(scope, third),
                self.several(2, ty, scope, 2 * third, " ")
            ),
            "cond" => self.clauses(ty, scope, size),
            "lambda" => self.application(ty, scope, size),
            "call" if let Some((name, takes)) = scope.function(ty, self.dice) => {
                let arguments =
                    takes.iter().map(|from| self.expression(from, scope, (size - 1) / takes.len()));
                format!("({name} {})", arguments.collect::<Vec<_>>().join(" "))
            }
            "pair" => match (self.data_type(0), self.dice.chance(50)) {
                (other, true) => {
                    format!(
                        "(fst {})",
                        self.expression(&Type::pair(ty.clone(), other), scope, size - 1)
                    )
                }
                (other, false) => {
                    format!(
                        "(snd {})",
                        self.expression(&Type::pair(other, ty.clone()), scope, size - 1)
                    )
                }
            },
            "list" => format!(
                "(head {})",
                self.expression(&Type::List(ty.clone().into()), scope, size - 1)
            ),
            "prelude" => self.prelude(ty, scope, size),
            _ if *ty == Type::Int => self.arithmetic(scope, size),
            _ if *ty == Type::Bool => self.comparison(scope, size),
            _ if matches!(ty, Type::List(_)) && self.dice.chance(25) => {
                format!("(tail {})", self.expression(ty, scope, size - 1))
            }
            _ => self.literal(ty, scope, size - 1),
        }
    }

    fn literal(&mut self, ty: &Type, scope: &TypedScope, size: usize) -> String {
        match ty {
            Type::Bool => self.dice.pick(["#t", "#f"]).to_string(),
            Type::Pair(first, second) => {
                format!(
                    "({}, {})",
                    self.expression(first, scope, size / 2),
                    self.expression(second, scope, size / 2)
                )
            }
            Type::List(item) => {
                let count = self.dice.pick([0, 1, 2, 2, 3, 3]);
                format!("[{}]", self.several(count, item, scope, size, ", "))
            }
            Type::Arrow(from, to) => {
                let name = self.dice.pick(NAMES);
                format!(
                    "(lambda ({name}) {})",
                    self.expression(to, &scope.with(name, from), size.max(2))
                )
            }
            _ => self.dice.integer("-"),
        }
    }

    fn operand_count(&mut self) -> usize {
        if self.dice.allows("variadic") { self.dice.pick([2, 2, 3, 3, 4]) } else { 2 }
    }

    fn near_zero(&mut self, scope: &TypedScope, size: usize) -> String {
        if self.dice.chance(35) { "0".to_string() } else { self.int(scope, size) }
    }

    fn arithmetic(&mut self, scope: &TypedScope, size: usize) -> String {
        let choices = [
            ("plus", 4),
            ("minus", 6),
            ("times", 3),
            ("division", 5),
            ("add1", 1),
            ("sub1", 1),
            ("sqrt", 1),
            ("expt", 1),
        ];
        let count = self.operand_count();
        match self.dice.choose(&choices) {
            "plus" => format!("(+ {})", self.several(count, &Type::Int, scope, size - 1, " ")),
            "minus" => format!("(- {})", self.several(count, &Type::Int, scope, size - 1, " ")),
            "times" => format!("(* {})", self.several(count, &Type::Int, scope, size - 1, " ")),
            "division" if self.dice.chance(20) => {
                format!("(/ {})", self.several(2, &Type::Int, scope, size - 1, " "))
            }
            "division" => {
                let divisors: Vec<_> = (1..count.min(3)).map(|_| self.dice.divisor("-")).collect();
                format!("(/ {} {})", self.int(scope, size - 2), divisors.join(" "))
            }
            "expt" => format!("(expt {} {})", self.int(scope, size - 2), self.dice.between(0, 3)),
            "" => self.dice.integer("-"),
            operator => format!("({operator} {})", self.int(scope, size - 1)),
        }
    }

    fn comparison(&mut self, scope: &TypedScope, size: usize) -> String {
        match self.dice.choose(&[("comparison", 5), ("not", 1)]) {
            "comparison" => {
                let operator = self.dice.pick(["=", "!=", "<", ">", "<=", ">="]);
                let count = self.operand_count();
                // Operands from a narrow range are often equal, and often in order for a while.
                let mut operand = || match self.dice.chance(60) {
                    true => self.dice.between(1, 3).to_string(),
                    false => self.int(scope, size / count),
                };
                format!(
                    "({operator} {})",
                    (0..count).map(|_| operand()).collect::<Vec<_>>().join(" ")
                )
            }
            "not" => format!("(not {})", self.expression(&Type::Bool, scope, size - 1)),
            _ => self.literal(&Type::Bool, scope, 0),
        }
    }

    /// A `let` or a `let*`.
    fn binding(&mut self, keyword: &str, ty: &Type, scope: &TypedScope, size: usize) -> String {
        let count = if self.dice.allows("variadic") { self.dice.pick([1, 2, 2, 3]) } else { 1 };
        let mut inner = scope.clone();
        let mut bindings = Vec::new();
        for name in self.dice.several(&NAMES, count) {
            let own = self.any_type();
            let seen = if keyword == "let" { scope } else { &inner };
            bindings.push(format!("({name} {})", self.expression(&own, seen, size / 2 / count)));
            inner = inner.with(name, &own);
        }
        format!("({keyword} {} {})", bindings.join(" "), self.expression(ty, &inner, size / 2))
    }

    /// Bindings of which the second uses a name that the first binds again.
    fn rebinding(&mut self, scope: &TypedScope, size: usize) -> String {
        let keyword = self.dice.pick(["let", "let*"]);
        let first = self.int(scope, 1);
        let scope = scope.with("x", &Type::Int);
        let second = self.int(&scope, size / 4);
        let rest = self.int(&scope.with("y", &Type::Int), size / 3);
        format!("(let (x {first}) ({keyword} (x {second}) (y x) (- y {rest})))")
    }

    /// A function that is called where its free variable has been bound again.
    fn capture(&mut self, scope: &TypedScope, size: usize) -> String {
        let first = self.int(scope, 1);
        let scope = scope.with("x", &Type::Int);
        let body = self.int(&scope.with("y", &Type::Int), size / 4);
        let scope = scope.with("f", &Type::arrow(Type::Int, Type::Int));
        let second = self.int(&scope, size / 4);
        let argument = self.int(&scope, size / 4);
        format!(
            "(let (x {first}) (let (f (lambda (y) (- x {body}))) (let (x {second}) (f {argument}))))"
        )
    }

    fn recursion(&mut self, scope: &TypedScope, size: usize) -> String {
        let inner = scope.without("g").with("n", &Type::Int);
        let base = self.int(&inner, size / 3);
        let step = self.int(&inner, size / 3);
        let operator = self.dice.pick(["+", "-", "*"]);
        let turns = self.dice.between(0, 4);
        let test =
            if self.dice.allows("if0") && self.dice.chance(50) { "if0 n" } else { "if (< n 1)" };
        format!(
            "(letrec (g (lambda (n) ({test} {base} ({operator} {step} (g (- n 1)))))) (g {turns}))"
        )
    }

    fn clauses(&mut self, ty: &Type, scope: &TypedScope, size: usize) -> String {
        let count = self.dice.between(1, 3);
        let share = size / (2 * count + 1);
        let mut clause = || {
            format!(
                "[{} {}]",
                self.expression(&Type::Bool, scope, share),
                self.expression(ty, scope, share)
            )
        };
        let clauses: Vec<_> = (0..count).map(|_| clause()).collect();
        format!("(cond {} [else {}])", clauses.join(" "), self.expression(ty, scope, share))
    }

    /// A `lambda` applied at once.
    fn application(&mut self, ty: &Type, scope: &TypedScope, size: usize) -> String {
        let count = if self.dice.allows("variadic") { self.dice.between(1, 3) } else { 1 };
        let names = self.dice.several(&NAMES, count);
        let mut inner = scope.clone();
        let mut arguments = Vec::new();
        for name in &names {
            let own = self.any_type();
            arguments.push(self.expression(&own, scope, size / 2 / count));
            inner = inner.with(name, &own);
        }
        format!(
            "((lambda ({}) {}) {})",
            names.join(" "),
            self.expression(ty, &inner, size / 2),
            arguments.join(" ")
        )
    }

    fn prelude(&mut self, ty: &Type, scope: &TypedScope, size: usize) -> String {
        let list = |ty: &Type| Type::List(ty.clone().into());
        let arrow = |from: &Type, to: &Type| Type::arrow(from.clone(), to.clone());
        let int = &Type::Int;
        let ints = list(&Type::Int);
        let mut calls = vec![
            ("compose", vec![arrow(int, ty), arrow(int, int), Type::Int]),
            ("foldl", vec![arrow(ty, &arrow(int, ty)), ty.clone(), ints.clone()]),
            ("foldr", vec![arrow(int, &arrow(ty, ty)), ty.clone(), ints.clone()]),
            ("curry", vec![arrow(&Type::pair(Type::Int, Type::Int), ty), Type::Int, Type::Int]),
            ("uncurry", vec![arrow(int, &arrow(int, ty)), Type::pair(Type::Int, Type::Int)]),
        ];
        calls.extend(match ty {
            Type::Int => vec![("length", vec![ints])],
            Type::Bool => ["null?", "= nil", "!= []"].map(|name| (name, vec![ints.clone()])).into(),
            Type::Pair(first, second) => {
                vec![("pair", vec![Type::clone(first), Type::clone(second)])]
            }
            Type::List(item) => vec![
                ("cons", vec![Type::clone(item), ty.clone()]),
                ("map", vec![arrow(int, item), ints]),
                ("filter", vec![arrow(item, &Type::Bool), ty.clone()]),
                ("append", vec![ty.clone(), ty.clone()]),
                ("reverse", vec![ty.clone()]),
            ],
            _ => Vec::new(),
        });
        let (name, takes) = calls.swap_remove(self.dice.between(0, calls.len() - 1));
        let arguments =
            takes.iter().map(|from| self.expression(from, scope, size / takes.len() / 2));
        format!("({name} {})", arguments.collect::<Vec<_>>().join(" "))
    }

    /// An expression that fails.
    fn faulty(&mut self, scope: &TypedScope) -> String {
        let number = self.int(scope, 1);
        let truth = self.dice.pick(["#t", "#f"]);
        let choices = [
            ("unbound", 4),
            ("division", 4),
            ("sqrt", 2),
            ("expt", 1),
            ("operand", 3),
            ("comparison", 1),
            ("if", 1),
            ("not", 1),
            ("pair", 2),
            ("list", 2),
            ("lambda", 1),
            ("let", 2),
            ("prelude", 1),
        ];
        match self.dice.choose(&choices) {
            "division" => format!("(/ {number} 0)"),
            "sqrt" => format!("(sqrt {})", self.dice.pick(["-4", "-1", truth])),
            "expt" => format!("(expt {number} {})", self.dice.pick(["-1", "-2", truth])),
            "operand" => format!("({} {number} {truth})", self.dice.pick(["+", "-", "*", "/"])),
            "comparison" => {
                format!("({} {truth} {number})", self.dice.pick(["=", "<", ">", "<=", ">="]))
            }
            "if" => format!("(if {number} 1 2)"),
            "not" => format!("(not {number})"),
            "pair" => format!("({} {number})", self.dice.pick(["fst", "snd"])),
            "list" => format!(
                "({} {})",
                self.dice.pick(["head", "tail"]),
                self.dice.pick(["[]", &number])
            ),
            "lambda" => format!("({number} 1)"),
            "let" => format!("(+ (let (w {number}) w) w)"),
            "prelude" => format!("(cons 1 {number})"),
            _ => "w".to_string(),
        }
    }
}
