//! From Fun's expressions to the core language.

use rustc_hash::FxHashMap;

use super::declare::{Mismatch, Preparation, duplicate};
use super::recursive::ReachedPart;
use crate::course::Scope;
use crate::course::{Lowered, int_of, name_of};
use crate::engine::{Binary, CoreProgram, Equality, Expr, Unary, Var};
use crate::source::{Code, Diagnostic, Span, deep};
use crate::syntax::Term;

#[derive(Clone, Copy)]
pub enum Primitive {
    Unary(Unary),
    /// It takes a pair.
    Binary(Binary),
}

pub const PREDEFINED: [(&str, Primitive); 15] = [
    ("~", Primitive::Unary(Unary::Negate)),
    ("not", Primitive::Unary(Unary::Not)),
    ("+", Primitive::Binary(Binary::Add)),
    ("-", Primitive::Binary(Binary::Subtract)),
    ("*", Primitive::Binary(Binary::Multiply)),
    ("/", Primitive::Binary(Binary::Divide)),
    ("div", Primitive::Binary(Binary::Divide)),
    ("<", Primitive::Binary(Binary::Less)),
    (">", Primitive::Binary(Binary::Greater)),
    ("<=", Primitive::Binary(Binary::LessOrEqual)),
    (">=", Primitive::Binary(Binary::GreaterOrEqual)),
    ("=", Primitive::Binary(Binary::Equal(Equality::IntsOrBools))),
    ("<>", Primitive::Binary(Binary::NotEqual(Equality::IntsOrBools))),
    ("and", Primitive::Binary(Binary::And)),
    ("or", Primitive::Binary(Binary::Or)),
];

pub fn lower<'a>(term: &Term) -> Lowered<'a> {
    let mut lowering =
        FunLowering { code: CoreProgram::new(), scope: Scope::default(), parts: Vec::new() };
    let main = lowering.expression(term);
    Lowered::value(lowering.code, main)
}

/// What a name stands for.
#[derive(Clone, Copy)]
pub enum Meaning {
    Variable(Var),
    /// A function of a `val rec`, or a pair or record that holds one and so is built where it is used.
    Built(usize),
}

pub struct FunLowering<'a> {
    pub code: CoreProgram,
    pub scope: Scope<'a, Meaning>,
    pub parts: Vec<ReachedPart<'a>>,
}

impl<'a> FunLowering<'a> {
    pub fn expression(&mut self, term: &'a Term) -> Expr {
        let span = term.span();
        deep(|| match term.parts() {
            ("ConstExp", [constant]) => self.constant(constant),
            ("IdExp", [name]) => self.name(name_of(name), span),
            ("ParExp", [first, second]) => self.binary(Binary::Pair, first, second, span),
            ("RegExp", [fields]) => {
                let fields = fields.items().map(Term::args);
                let fields: Vec<_> =
                    fields.map(|field| (name_of(&field[0]), self.expression(&field[1]))).collect();
                self.code.record(fields)
            }
            ("CampoExp", [record, name]) => {
                let record = self.expression(record);
                self.code.field(record, name_of(name), span)
            }
            ("IfExp", [guard, yes, no]) => {
                let test = self.expression(guard);
                let yes = self.expression(yes);
                let no = self.expression(no);
                self.code.branch(test, yes, no, guard.span())
            }
            ("CondExp", [clauses, otherwise]) => self.cond(clauses, otherwise, span),
            ("ApExp", [function, argument]) => self.call(function, argument, span),
            ("AbsExp", [_]) => self.function(term),
            ("LetExp", [declaration, body]) => {
                let mark = self.scope.mark();
                let mut steps = Vec::new();
                self.declare(declaration, &mut steps);
                self.body(mark, steps, body)
            }
            ("IterExp", [variables, test, result]) => self.iterate(variables, test, result),
            (other, _) => unreachable!("{other} is no expression of Fun"),
        })
    }

    pub fn constant(&mut self, constant: &Term) -> Expr {
        match constant.parts() {
            ("Entera", [number]) => self.code.int(int_of(number)),
            (_, truth) => self.code.bool(truth[0].constructor() == "true"),
        }
    }

    /// `body` after `steps`, which end the scope that began at `mark`.
    fn body(&mut self, mark: usize, steps: Vec<Preparation>, body: &'a Term) -> Expr {
        let body = self.expression(body);
        self.scope.leave(mark);
        steps.into_iter().rfold(body, |rest, step| match step {
            Preparation::Bind(variable, value) => self.code.bind(variable, value, rest),
            Preparation::Functions(functions) => self.code.bind_functions(functions, rest),
            Preparation::Require { test, otherwise } => {
                self.code.branch(test, rest, otherwise, Span::NONE)
            }
        })
    }

    fn primitive(&self, name: &str) -> Option<Primitive> {
        let found = PREDEFINED.iter().find(|(predefined, _)| *predefined == name);
        found.filter(|_| self.scope.get(name).is_none()).map(|&(_, primitive)| primitive)
    }

    fn name(&mut self, name: &str, span: Span) -> Expr {
        if let Some(&binding) = self.scope.get(name) {
            return self.value_of(binding);
        }
        let Some(primitive) = self.primitive(name) else {
            return self.code.fail(Diagnostic::unbound(name).at(span), None);
        };
        let parameter = self.code.variable("");
        let argument = self.code.var(parameter);
        let body = self.apply_primitive(primitive, argument, Span::NONE);
        self.code.lambda(parameter, body, Span::NONE)
    }

    /// `argument` must be a variable, since it may be used twice.
    fn apply_primitive(&mut self, primitive: Primitive, argument: Expr, span: Span) -> Expr {
        match primitive {
            Primitive::Unary(operator) => self.code.unary(operator, argument, span),
            Primitive::Binary(operator) => {
                let [left, right] =
                    [Unary::First, Unary::Second].map(|side| self.code.unary(side, argument, span));
                self.code.binary(operator, left, right, span)
            }
        }
    }

    fn binary(&mut self, operator: Binary, left: &'a Term, right: &'a Term, span: Span) -> Expr {
        let left = self.expression(left);
        let right = self.expression(right);
        self.code.binary(operator, left, right, span)
    }

    fn call(&mut self, function: &'a Term, argument: &'a Term, span: Span) -> Expr {
        let primitive = match function.parts() {
            ("IdExp", [name]) => self.primitive(name_of(name)),
            _ => None,
        };
        match (primitive, argument.parts()) {
            (Some(Primitive::Binary(operator)), ("ParExp", [left, right])) => {
                self.binary(operator, left, right, span)
            }
            (Some(Primitive::Unary(operator)), _) => {
                let operand = self.expression(argument);
                self.code.unary(operator, operand, span)
            }
            (Some(primitive), _) => {
                let variable = self.code.variable("");
                let value = self.expression(argument);
                let pair = self.code.var(variable);
                let result = self.apply_primitive(primitive, pair, span);
                self.code.bind(variable, value, result)
            }
            (None, _) => {
                let function = self.expression(function);
                let argument = self.expression(argument);
                self.code.apply(function, argument, span)
            }
        }
    }

    /// A `fn`, which tries its rules in order.
    pub fn function(&mut self, function: &'a Term) -> Expr {
        let rules: Vec<&[Term]> = function.args()[0].items().map(Term::args).collect();
        let parameter = self.variable_for(rules.first().map_or(function, |rule| &rule[0]));
        let error = Diagnostic::error(Code::fixed("no-rule"), msg!("languages-fun-no-rule"))
            .at(function.span())
            .hint(msg!("languages-fun-no-rule-hint"));
        let argument = self.code.var(parameter);
        let mut rest = self.code.fail(error, Some(argument));
        for rule in rules.into_iter().rev() {
            let exit = self.code.exit();
            let mark = self.scope.mark();
            let mut steps = Vec::new();
            self.pattern(
                &rule[0],
                Meaning::Variable(parameter),
                Mismatch::NextRule(exit),
                &mut steps,
            );
            let can_fail = steps.iter().any(|step| matches!(step, Preparation::Require { .. }));
            let body = self.body(mark, steps, &rule[1]);
            rest = if can_fail { self.code.attempt(exit, body, rest) } else { body };
        }
        self.code.lambda(parameter, rest, function.span())
    }

    fn cond(&mut self, clauses: &'a Term, otherwise: &'a Term, span: Span) -> Expr {
        let mut rest = match otherwise.args() {
            [result] => self.expression(result),
            _ => {
                let error =
                    Diagnostic::error(Code::fixed("no-else"), msg!("languages-fun-no-else"));
                self.code.fail(error.at(span).hint(msg!("languages-fun-no-else-hint")), None)
            }
        };
        for clause in clauses.items().map(Term::args).collect::<Vec<_>>().into_iter().rev() {
            let test = self.expression(&clause[0]);
            let result = self.expression(&clause[1]);
            rest = self.code.branch(test, result, rest, clause[0].span());
        }
        rest
    }

    fn iterate(&mut self, variables: &'a Term, test: &'a Term, result: &'a Term) -> Expr {
        let clauses: Vec<&[Term]> = variables.items().map(Term::args).collect();
        let last: FxHashMap<&str, usize> =
            clauses.iter().map(|clause| name_of(&clause[0])).zip(0..).collect();
        let mut firsts = Vec::new();
        for (at, clause) in clauses.iter().enumerate() {
            let name = name_of(&clause[0]);
            let again = last[name_of(&clause[0])];
            let first = if again == at {
                self.expression(&clause[1])
            } else {
                let error =
                    duplicate(msg!("languages-fun-duplicate-iter", name = name), clause[0].span());
                self.code
                    .fail(error.also(clauses[again][0].span(), msg!("languages-fun-again")), None)
            };
            firsts.push((name, self.code.variable(name), first));
        }
        let mark = self.scope.mark();
        firsts
            .iter()
            .for_each(|&(name, variable, _)| self.scope.bind(name, Meaning::Variable(variable)));
        let with_next = |((_, variable, first), clause): (_, &'a [Term])| {
            (variable, first, self.expression(&clause[2]))
        };
        let variables = firsts.into_iter().zip(clauses).map(with_next).collect();
        let lowered_test = self.expression(test);
        let result = self.expression(result);
        self.scope.leave(mark);
        self.code.iterate(variables, lowered_test, result, test.span())
    }
}
