//! Type schemes, as let-polymorphism has them: their instances, and generalising a type.

use super::Application;
use super::conditions::{Progress, holds, mentions};
use super::store::variables_of;
use super::task::unify;
use crate::rules::Semantics;
use crate::rules::collection::{is_shaped, spine};
use crate::rules::scopes::BinderScope;
use crate::rules::solver::{Solver, Stop};
use crate::rules::substitute::use_of;
use crate::source::Span;
use crate::syntax::{Name, Part, Production, SortId, Term};

/// How a language writes its schemes.
struct Schemes<'a> {
    /// `∀a. t`, or `∀a b. t`.
    quantifier: &'a Production,
    scope: &'a BinderScope,
    /// The constructor of type variables, and the sort of types.
    variable: &'a Name,
    types: SortId,
    /// How a type is a scheme, where they are two sorts.
    plain: Option<&'a Production>,
}

impl Semantics {
    /// The binder of type variables that has a type, or a scheme, for its only other part.
    fn schemes(&self) -> Option<Schemes<'_>> {
        let productions = &self.grammar().productions;
        let candidates =
            productions.iter().filter(|it| it.binders.len() == 1 && it.children().count() == 2);
        let schemes = candidates.filter_map(|quantifier| {
            let scope = self.scopes.of_constructor(quantifier.constructor()?).first()?;
            let body = quantifier.children().nth(*scope.bodies.first()?)?.slot()?.sort;
            let injection = |types| {
                productions.iter().find(|it| {
                    it.sort == quantifier.sort
                        && matches!(&it.symbols[..], [only] if only.slot().is_some_and(|it| it.sort == types))
                })
            };
            scope.variables.iter().find_map(|variable| {
                let types = self.scopes.sort_of(variable)?;
                let plain = injection(types);
                let fits = (plain.is_some() || quantifier.sort == types) && [types, quantifier.sort].contains(&body);
                fits.then_some(Schemes { quantifier, scope, variable, types, plain })
            })
        });
        schemes.min_by_key(|it| (it.plain.is_none(), it.types == self.signature().program))
    }
}

impl Schemes<'_> {
    /// The names that a scheme binds, and its type.
    fn take_apart(&self, mut scheme: &Term) -> (Vec<Term>, Term) {
        let is = |production: &Production, term: &Term| {
            production.constructor().is_some_and(|name| name.as_str() == term.constructor())
        };
        let mut names = Vec::new();
        while is(self.quantifier, scheme) {
            names.extend(self.scope.bound(scheme).cloned());
            scheme = &scheme.args()[self.scope.bodies[0]];
        }
        let is_plain = self.plain.is_some_and(|plain| is(plain, scheme));
        (names, if is_plain { scheme.args()[0].clone() } else { scheme.clone() })
    }

    fn put_together(&self, names: Vec<Term>, own: &Term) -> Term {
        let plain = || {
            self.plain
                .map_or(own.clone(), |it| it.template.build(std::slice::from_ref(own), Span::NONE))
        };
        let child = |at: usize| self.quantifier.children().nth(at);
        let holds_type = child(self.scope.bodies[0])
            .and_then(|it| it.slot())
            .is_some_and(|it| it.sort == self.types);
        let quantified = |body: Term, names: Term| {
            let parts = if self.scope.names == 0 { [names, body] } else { [body, names] };
            self.quantifier.template.build(&parts, Span::NONE)
        };
        let body = if holds_type && !names.is_empty() { own.clone() } else { plain() };
        match child(self.scope.names).map(|it| &it.part) {
            Some(Part::List { .. }) if !names.is_empty() => quantified(body, Term::list(names)),
            _ => names.into_iter().rfold(body, quantified),
        }
    }
}

impl Application<'_> {
    /// A scheme's type with new variables for the names that it binds, and those variables.
    fn instantiated(&mut self, schemes: &Schemes, scheme: &Term) -> (Term, Vec<Term>) {
        let (names, mut own) = schemes.take_apart(scheme);
        let variables: Vec<Term> =
            names.iter().map(|_| self.store.fresh(schemes.types, false)).collect();
        for (name, variable) in names.iter().zip(&variables).rev() {
            own = self.semantics.renamer().substitute(
                &own,
                &use_of(schemes.variable, name),
                variable,
            );
        }
        (own, variables)
    }

    pub(super) fn instance(&mut self, instance: &Term, scheme: &Term) -> Result<Progress, Stop> {
        let schemes = self.semantics.schemes().ok_or(Stop::Undefined)?;
        // A variable for a whole scheme may yet be looked up. One for a type is a scheme that binds nothing.
        if scheme
            .as_variable()
            .is_some_and(|it| usize::from(it.sort) != schemes.types || self.is_awaited(scheme))
        {
            return Ok(Progress::Waits);
        }
        let (own, _) = self.instantiated(&schemes, scheme);
        Ok(Progress::Leaves(vec![unify(instance, &own)]))
    }

    /// Whether a variable is the rule's own, and not one that came with the goal.
    fn is_awaited(&self, variable: &Term) -> bool {
        !variables_of(&self.store.resolve_all(&self.goal.parts)).contains(variable)
    }

    pub(super) fn generalise(
        &mut self,
        scheme: &Term,
        own: &Term,
        context: &Term,
        solver: &mut Solver,
    ) -> Result<Progress, Stop> {
        let schemes = self.semantics.schemes().ok_or(Stop::Undefined)?;
        if !is_shaped(context) {
            return Ok(Progress::Waits);
        }
        let assumed = Term::list(spine(context).1);
        let is_assumed = |variable: &Term| self.semantics.renamer().is_free(variable, &assumed);
        if scheme.as_variable().is_none() {
            // Any set of variables may be bound, under any names.
            let (instance, variables) = self.instantiated(&schemes, scheme);
            holds(self.store.unify(&instance, own, solver)?)?;
            let bound: Vec<Term> =
                self.store.resolve_all(&variables).into_iter().filter(|it| !it.is_open()).collect();
            let may_bind = |(at, it): (usize, &Term)| {
                (it.constructor() == schemes.variable.as_str() || it.as_meta().is_some())
                    && !bound[..at].contains(it)
                    && !self.semantics.renamer().is_free(it, scheme)
                    && !self.semantics.renamer().is_free(it, &assumed)
            };
            return holds(
                bound.iter().enumerate().all(may_bind)
                    && (bound.is_empty() || solver.is_whole(context)),
            );
        }

        let fixed = variables_of([&assumed]);
        let question = Term::list(
            [&self.question.unwrap_or(self.goal).parts[..], &[assumed.clone(), own.clone()]]
                .concat(),
        );
        let written =
            own.walk().take(10_000).filter(|it| it.constructor() == schemes.variable.as_str());
        let mut names: Vec<Term> = Vec::new();
        for variable in written.filter(|it| !is_assumed(it) && !it.is_open()) {
            names.extend(variable.args().first().filter(|it| !names.contains(it)).cloned());
        }
        let mut tasks = Vec::new();
        for variable in variables_of([own]).iter().filter(|it| !fixed.contains(it)) {
            let name = self.type_name(&schemes, &question, solver);
            tasks.push(unify(variable, &use_of(schemes.variable, &name)));
            names.push(name);
        }
        tasks.push(unify(scheme, &schemes.put_together(names, own)));
        Ok(Progress::Leaves(tasks))
    }

    /// A name that no other generalised variable has. It can't then turn out to be free in a context.
    fn type_name(&self, schemes: &Schemes, question: &Term, solver: &mut Solver) -> Term {
        loop {
            let number = solver.names_made;
            solver.names_made += 1;
            let letter = char::from(b'a' + (number % 26) as u8);
            let name = Term::name(&if number < 26 {
                letter.to_string()
            } else {
                format!("{letter}{}", number / 26)
            });
            let is_keyword = self
                .semantics
                .grammar()
                .keywords()
                .any(|it| Some(it) == name.as_name().map(Name::as_str));
            if !is_keyword && !mentions(question, &use_of(schemes.variable, &name)) {
                return name;
            }
        }
    }
}
