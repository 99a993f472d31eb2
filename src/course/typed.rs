//! Types and scopes, by which the generators of functional languages write programs that go right.

use std::rc::Rc;

use super::Dice;

#[derive(Clone, PartialEq)]
pub enum Type {
    Int,
    Bool,
    Pair(Rc<Type>, Rc<Type>),
    List(Rc<Type>),
    Record(Vec<(&'static str, Type)>),
    Arrow(Rc<Type>, Rc<Type>),
}

impl Type {
    pub fn pair(first: Type, second: Type) -> Type {
        Type::Pair(first.into(), second.into())
    }

    pub fn arrow(from: Type, to: Type) -> Type {
        Type::Arrow(from.into(), to.into())
    }
}

/// The names in scope and their types, the innermost last.
#[derive(Clone, Default)]
pub struct TypedScope(Vec<(&'static str, Type)>);

impl TypedScope {
    pub fn with(&self, name: &'static str, ty: &Type) -> TypedScope {
        let mut inner = self.without(name);
        inner.0.push((name, ty.clone()));
        inner
    }

    /// This scope, under all that `inner` binds.
    pub fn under(&self, inner: &TypedScope) -> TypedScope {
        inner.0.iter().fold(self.clone(), |scope, (name, ty)| scope.with(name, ty))
    }

    pub fn without(&self, name: &str) -> TypedScope {
        TypedScope(self.0.iter().filter(|(own, _)| *own != name).cloned().collect())
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.iter().any(|(own, _)| *own == name)
    }

    /// A name of this type, often the innermost, so that what is bound gets used.
    pub fn variable(&self, ty: &Type, dice: &mut Dice) -> Option<&'static str> {
        let names: Vec<_> =
            self.0.iter().filter(|(_, own)| own == ty).map(|(name, _)| *name).collect();
        if dice.chance(35) { names.last().copied() } else { dice.any(&names) }
    }

    /// A function that gives this type, and the types of the arguments that it takes to do so.
    pub fn function(&self, result: &Type, dice: &mut Dice) -> Option<(&'static str, Vec<Type>)> {
        let arguments = |mut ty: &Type| {
            let mut taken = Vec::new();
            while let Type::Arrow(from, to) = ty {
                taken.push(Type::clone(from));
                if **to == *result {
                    return Some(taken);
                }
                ty = to;
            }
            None
        };
        dice.any(
            &self
                .0
                .iter()
                .filter_map(|(name, ty)| Some((*name, arguments(ty)?)))
                .collect::<Vec<_>>(),
        )
    }
}
