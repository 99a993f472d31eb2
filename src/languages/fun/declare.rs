//! Fun's declarations and patterns. Each adds its names to the scope, and its work to a list of steps.

use rustc_hash::FxHashSet;

use super::lower::{FunLowering, Meaning};
use crate::course::name_of;
use crate::engine::{Binary, Equality, Exit, Expr, Unary, ValueKind, Var};
use crate::source::{Code, Diagnostic, Message, Span, deep};
use crate::syntax::Term;

/// Something to do before the body of a `let` or of a rule.
pub enum Preparation {
    Bind(Var, Expr),
    Functions(Vec<(Var, Expr)>),
    /// Goes on only if `test` holds.
    Require {
        test: Expr,
        otherwise: Expr,
    },
}

/// What happens when a pattern does not match.
#[derive(Clone, Copy)]
pub enum Mismatch {
    NextRule(Exit),
    /// `no-match`, at a `val`'s pattern and with its value, if that is at hand.
    Error(Span, Option<Var>),
}

pub fn duplicate(message: Message, span: Span) -> Diagnostic {
    Diagnostic::error(Code::fixed("duplicate"), message)
        .at(span)
        .hint(msg!("languages-fun-duplicate-hint"))
}

impl<'a> FunLowering<'a> {
    pub fn declare(&mut self, declaration: &'a Term, steps: &mut Vec<Preparation>) {
        let mark = self.scope.mark();
        deep(|| match declaration.parts() {
            ("ValDecl", [kind, pattern, value]) if kind.constructor() == "Recursiva" => {
                self.declare_recursive(pattern, value, steps);
            }
            ("ValDecl", [_, pattern, value]) => {
                let variable = self.variable_for(pattern);
                let value = self.expression(value);
                steps.push(Preparation::Bind(variable, value));
                let mismatch = Mismatch::Error(pattern.span(), Some(variable));
                self.pattern(pattern, Meaning::Variable(variable), mismatch, steps);
            }
            ("SecDecl", [first, second]) => {
                self.declare(first, steps);
                self.declare(second, steps);
            }
            ("LocalDecl", [private, public]) => {
                self.declare(private, steps);
                let public_mark = self.scope.mark();
                self.declare(public, steps);
                let exported = self.scope.leave(public_mark);
                self.scope.leave(mark);
                self.scope.bind_all(exported);
            }
            ("AndDecl", [first, second]) => {
                self.declare(first, steps);
                let first = self.scope.leave(mark);
                self.declare(second, steps);
                if let Some(name) = self.join(mark, first) {
                    let message = msg!("languages-fun-duplicate-and", name = name);
                    self.fail(duplicate(message, declaration.span()), steps);
                }
            }
            (other, _) => unreachable!("{other} is no declaration of Fun"),
        });
    }

    /// A variable for what a pattern is matched against, named so that calls of it can be described.
    pub fn variable_for(&mut self, pattern: &Term) -> Var {
        let is_named = matches!(pattern.constructor(), "IdPat" | "ComoPat");
        self.code.variable(if is_named { name_of(&pattern.args()[0]) } else { "" })
    }

    pub fn pattern(
        &mut self,
        pattern: &'a Term,
        subject: Meaning,
        mismatch: Mismatch,
        steps: &mut Vec<Preparation>,
    ) {
        let mark = self.scope.mark();
        let repeated = deep(|| match pattern.parts() {
            ("Comodin", []) => None,
            ("IdPat", [name]) => self.join(mark, vec![(name_of(name), subject)]),
            ("ComoPat", [name, inner]) => {
                self.pattern(inner, subject, mismatch, steps);
                self.join(mark, vec![(name_of(name), subject)])
            }
            ("ConstPat", [constant]) => {
                let constant = self.constant(constant);
                let test = |this: &mut Self, value| {
                    this.code.binary(Binary::Equal(Equality::Constant), value, constant, Span::NONE)
                };
                self.require(subject, test, mismatch, steps);
                None
            }
            ("ParPat", [first, second]) => {
                let [left, right] = self.take_pair(subject, [first, second], mismatch, steps);
                self.pattern(first, left, mismatch, steps);
                let first = self.scope.leave(mark);
                self.pattern(second, right, mismatch, steps);
                self.join(mark, first)
            }
            ("RegPat", [names]) => {
                let fields = self.take_record(subject, names, mismatch, steps);
                let mut seen = FxHashSet::default();
                let repeated =
                    fields.iter().map(|&(name, _)| name).find(|name| !seen.insert(*name));
                self.scope.bind_all(fields);
                repeated
            }
            (other, _) => unreachable!("{other} is no pattern of Fun"),
        });
        if let Some(name) = repeated {
            self.fail(
                duplicate(msg!("languages-fun-duplicate-pattern", name = name), pattern.span()),
                steps,
            );
        }
    }

    /// Adds bindings to those made since `mark`, and gives a name that both have.
    fn join(&mut self, mark: usize, bindings: Vec<(&'a str, Meaning)>) -> Option<&'a str> {
        let repeated = bindings
            .iter()
            .map(|&(name, _)| name)
            .find(|name| self.scope.is_bound_since(mark, name));
        self.scope.bind_all(bindings);
        repeated
    }

    fn take_pair(
        &mut self,
        subject: Meaning,
        patterns: [&Term; 2],
        mismatch: Mismatch,
        steps: &mut Vec<Preparation>,
    ) -> [Meaning; 2] {
        if let Some(halves) = self.known_pair(subject) {
            return halves;
        }
        let pair = self.require_kind(subject, ValueKind::Pair, mismatch, steps);
        [(Unary::First, patterns[0]), (Unary::Second, patterns[1])].map(|(side, pattern)| {
            let variable = self.variable_for(pattern);
            steps.push(Preparation::Bind(variable, self.code.unary(side, pair, Span::NONE)));
            Meaning::Variable(variable)
        })
    }

    fn take_record(
        &mut self,
        subject: Meaning,
        names: &'a Term,
        mismatch: Mismatch,
        steps: &mut Vec<Preparation>,
    ) -> Vec<(&'a str, Meaning)> {
        if let Some(fields) = self.known_record(subject, names, steps) {
            return fields;
        }
        let record = self.require_kind(subject, ValueKind::Record, mismatch, steps);
        let take = |name: &'a Term| {
            let variable = self.code.variable(name_of(name));
            steps.push(Preparation::Bind(
                variable,
                self.code.field(record, name_of(name), name.span()),
            ));
            (name_of(name), Meaning::Variable(variable))
        };
        names.items().map(take).collect()
    }

    fn require_kind(
        &mut self,
        subject: Meaning,
        kind: ValueKind,
        mismatch: Mismatch,
        steps: &mut Vec<Preparation>,
    ) -> Expr {
        self.require(
            subject,
            |this, value| this.code.unary(Unary::Is(kind), value, Span::NONE),
            mismatch,
            steps,
        )
    }

    /// Adds a test of the subject, and gives the subject's value.
    fn require(
        &mut self,
        subject: Meaning,
        test: impl FnOnce(&mut Self, Expr) -> Expr,
        mismatch: Mismatch,
        steps: &mut Vec<Preparation>,
    ) -> Expr {
        // A function of a `val rec` is not yet bound here. It passes no test, and neither does the empty list.
        let value = match subject {
            Meaning::Variable(variable) => self.code.var(variable),
            Meaning::Built(_) => self.code.list(Vec::new()),
        };
        let otherwise = match mismatch {
            Mismatch::NextRule(exit) => self.code.give_up(exit),
            Mismatch::Error(span, whole) => {
                let error =
                    Diagnostic::error(Code::fixed("no-match"), msg!("languages-fun-no-match"))
                        .at(span);
                let whole = whole.map(|variable| self.code.var(variable));
                self.code.fail(error, whole)
            }
        };
        steps.push(Preparation::Require { test: test(self, value), otherwise });
        value
    }

    /// Adds a step that ends the run.
    pub fn fail(&mut self, error: Diagnostic, steps: &mut Vec<Preparation>) -> Var {
        let never = self.code.variable("");
        steps.push(Preparation::Bind(never, self.code.fail(error, None)));
        never
    }
}
