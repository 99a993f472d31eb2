//! The type checker. It finds errors in the order that the typing rules do.

use crate::course::Scope;
use crate::course::name_of;
use crate::source::{Code, Diagnostic, Message, deep};
use crate::syntax::{Grammar, Term};

/// How many bytes of a type or term a message quotes.
const QUOTED_BYTES: usize = 100;

/// The type of a closed term.
pub fn type_of(grammar: &Grammar, term: &Term) -> Result<Term, Diagnostic> {
    let nat = Term::node("Nat", []);
    let bool = Term::node("Bool", []);
    TypeChecker { grammar, scope: Scope::default(), nat, bool }.check(term)
}

struct TypeChecker<'a> {
    grammar: &'a Grammar,
    scope: Scope<'a, &'a Term>,
    nat: Term,
    bool: Term,
}

impl<'a> TypeChecker<'a> {
    fn check(&mut self, term: &'a Term) -> Result<Term, Diagnostic> {
        deep(|| match term.parts() {
            ("True" | "False", []) => Ok(self.bool.clone()),
            ("Num", [_]) => Ok(self.nat.clone()),
            ("Var", [name]) => match self.scope.get(name_of(name)) {
                Some(&ty) => Ok(ty.clone()),
                None => Err(Diagnostic::unbound(name_of(name)).at(term.span())),
            },
            ("Succ", [operand]) => self.number("succ", operand),
            ("Pred", [operand]) => self.number("pred", operand),
            ("IsZero", [operand]) => self.number("iszero", operand).map(|_| self.bool.clone()),
            ("If", [guard, yes, no]) => self.conditional(guard, yes, no),
            ("App", [function, argument]) => self.application(function, argument),
            ("Abs", [parameter, ty, body]) => {
                let mark = self.scope.mark();
                self.scope.bind(name_of(parameter), ty);
                let result = self.check(body)?;
                self.scope.leave(mark);
                Ok(Term::node("Arrow", [ty.clone(), result]))
            }
            (other, _) => unreachable!("{other} is no term of lambda"),
        })
    }

    fn number(&mut self, operator: &str, operand: &'a Term) -> Result<Term, Diagnostic> {
        match self.check(operand)? {
            ty if ty == self.nat => Ok(ty),
            ty => {
                Err(self.error(msg!("languages-lambda-operand", operator = operator), operand, &ty))
            }
        }
    }

    fn conditional(
        &mut self,
        guard: &'a Term,
        yes: &'a Term,
        no: &'a Term,
    ) -> Result<Term, Diagnostic> {
        let guard_type = self.check(guard)?;
        if guard_type != self.bool {
            let error = self.error(msg!("languages-lambda-guard"), guard, &guard_type);
            let is_number = guard_type == self.nat;
            return Err(if is_number {
                error.hint(msg!("languages-lambda-guard-hint"))
            } else {
                error
            });
        }
        let yes_type = self.check(yes)?;
        let no_type = self.check(no)?;
        if yes_type != no_type {
            let error = self.error(msg!("languages-lambda-branches"), no, &no_type);
            return Err(error.also(yes.span(), self.has_type(&yes_type)));
        }
        Ok(yes_type)
    }

    fn application(&mut self, function: &'a Term, argument: &'a Term) -> Result<Term, Diagnostic> {
        let function_type = self.check(function)?;
        let argument_type = self.check(argument)?;
        match function_type.parts() {
            ("Arrow", [domain, range]) if *domain == argument_type => Ok(range.clone()),
            ("Arrow", [domain, _]) => {
                let expected = self.quote(domain);
                let found = self.quote(&argument_type);
                let message = msg!("languages-lambda-argument", expected = expected, found = found);
                let error = self.error(message, argument, &argument_type);
                Err(error.also(function.span(), self.has_type(&function_type)))
            }
            _ => {
                let term = self.quote(function);
                let domain = self.quote(&argument_type);
                let message = msg!("languages-lambda-not-function", term = term, domain = domain);
                let error = self.error(message, function, &function_type);
                let is_call = function.constructor() == "App";
                Err(if is_call {
                    error.hint(msg!("languages-lambda-extra-argument-hint"))
                } else {
                    error
                })
            }
        }
    }

    fn error(&self, message: Message, culprit: &Term, ty: &Term) -> Diagnostic {
        Diagnostic::error(Code::TYPE, message).at(culprit.span()).labelled(self.has_type(ty))
    }

    fn has_type(&self, ty: &Term) -> Message {
        msg!("languages-lambda-has-type", ty = self.quote(ty))
    }

    fn quote(&self, term: &Term) -> String {
        self.grammar.print(term, QUOTED_BYTES)
    }
}
