//! Which constructors are variables, and which of them each binder binds.

use rustc_hash::FxHashMap;

use crate::syntax::{
    Binder, Grammar, Kind, Name, Part, Production, SortId, SortKind, Symbol, Term,
};

/// Stands for the constructor of variables in a language that has none, as the π-calculus has only names.
pub const BARE: &str = "";

/// What one binder of a production binds, and where.
pub struct BinderScope {
    /// The argument that holds the bound names.
    pub names: usize,
    pub bodies: Vec<usize>,
    /// The constructors of the variables that it binds: a Λ binds type variables, and no others.
    pub variables: Vec<Name>,
    /// The arguments in which its names stand bare, as in `x := e`. paso can't rename those.
    mentions: Vec<(Name, usize)>,
}

pub struct Scopes {
    by_constructor: FxHashMap<Name, Vec<BinderScope>>,
    /// The constructors of variables, each with its sort.
    pub variables: Vec<(Name, SortId)>,
}

/// A constructor of variables, with the metavariable that its production is written with.
struct VariableForm<'g> {
    constructor: &'g Name,
    sort: SortId,
    stem: &'g str,
}

/// `x` for `x1`, `x'` and `x,...`.
fn stem(symbol: &Symbol) -> &str {
    let text = symbol.text.trim_start_matches(|c: char| !c.is_alphabetic());
    text.split(|c: char| !c.is_alphabetic()).next().unwrap_or("")
}

/// Whether a symbol is a name of any kind, with a sigil or without.
fn is_name(grammar: &Grammar, symbol: &Symbol) -> bool {
    matches!(symbol.part, Part::Child(slot) if grammar.sorts[slot.sort].kind == SortKind::Name)
}

fn variable_form<'g>(grammar: &Grammar, production: &'g Production) -> Option<VariableForm<'g>> {
    let name = match &production.symbols[..] {
        [name] => name,
        [sigil, name] if name.glued && !sigil.text.contains(char::is_alphanumeric) => name,
        _ => return None,
    };
    let constructor = production.constructor()?;
    (production.constructs && is_name(grammar, name)).then(|| VariableForm {
        constructor,
        sort: production.sort,
        stem: stem(name),
    })
}

fn binder_stem<'g>(production: &'g Production, binder: &Binder) -> &'g str {
    production.children().nth(binder.names).map_or("", stem)
}

impl Scopes {
    pub fn new(grammar: &Grammar) -> Scopes {
        let forms: Vec<_> =
            grammar.productions.iter().filter_map(|own| variable_form(grammar, own)).collect();
        let binding = || grammar.productions.iter().filter(|own| !own.binders.is_empty());
        let is_claimed = |form: &VariableForm| {
            binding().any(|own| own.binders.iter().any(|it| binder_stem(own, it) == form.stem))
        };

        let scope = |production: &Production, binder: &Binder| {
            let own = binder_stem(production, binder);
            let is_body = |sort: SortId| {
                let slot = |&at: &usize| production.children().nth(at)?.slot();
                binder.bodies.iter().filter_map(slot).any(|slot| slot.sort == sort)
            };
            let is_named = forms.iter().any(|form| form.stem == own);
            let bound = forms.iter().filter(|form| {
                !is_named || form.stem == own || (!is_claimed(form) && is_body(form.sort))
            });
            let (variables, mentions) = match forms.is_empty() {
                true => (vec![Name::new(BARE)], Vec::new()),
                false => {
                    (bound.map(|form| form.constructor.clone()).collect(), mentions(grammar, own))
                }
            };
            BinderScope { names: binder.names, bodies: binder.bodies.clone(), variables, mentions }
        };
        let by_constructor = binding().filter_map(|production| {
            let scopes = production.binders.iter().map(|binder| scope(production, binder));
            Some((production.constructor()?.clone(), scopes.collect()))
        });
        let mut variables: Vec<_> =
            forms.iter().map(|form| (form.constructor.clone(), form.sort)).collect();
        if variables.is_empty() {
            variables.push((Name::new(BARE), Grammar::NAMES));
        }
        Scopes { by_constructor: by_constructor.collect(), variables }
    }

    pub fn is_empty(&self) -> bool {
        self.by_constructor.is_empty()
    }

    pub fn of_constructor(&self, constructor: &Name) -> &[BinderScope] {
        self.by_constructor.get(constructor).map_or(&[], |scopes| scopes)
    }

    /// The scopes that a node opens.
    pub fn of(&self, term: &Term) -> &[BinderScope] {
        let Kind::Node(name, args) = term.kind() else { return &[] };
        let fits = |scope: &BinderScope| {
            scope.bodies.iter().chain([&scope.names]).all(|&at| at < args.len())
        };
        self.by_constructor.get(name).filter(|scopes| scopes.iter().all(fits)).map_or(&[], |it| it)
    }

    /// The constructor and the name of a term that is a variable.
    pub fn as_variable<'t>(&'t self, term: &'t Term) -> Option<(&'t Name, &'t Term)> {
        match term.kind() {
            Kind::Name(_) if self.variables[0].0.as_str() == BARE => {
                Some((&self.variables[0].0, term))
            }
            Kind::Node(name, args) if self.sort_of(name).is_some() => Some((name, args.first()?)),
            _ => None,
        }
    }

    pub fn sort_of(&self, variable: &Name) -> Option<SortId> {
        self.variables.iter().find(|(known, _)| known == variable).map(|(_, sort)| *sort)
    }
}

fn mentions(grammar: &Grammar, own: &str) -> Vec<(Name, usize)> {
    let mut found = Vec::new();
    for production in grammar.productions.iter().filter(|it| it.constructs) {
        let Some(constructor) = production.constructor() else { continue };
        for (at, symbol) in production.children().enumerate() {
            let binds = production.binders.iter().any(|binder| binder.names == at);
            if is_name(grammar, symbol)
                && stem(symbol) == own
                && !binds
                && variable_form(grammar, production).is_none()
            {
                found.push((constructor.clone(), at));
            }
        }
    }
    found
}

impl BinderScope {
    /// The names that it binds in a node.
    pub fn bound<'t>(&self, node: &'t Term) -> impl Iterator<Item = &'t Term> + use<'t> {
        node.args()[self.names].walk().filter(|term| term.as_name().is_some())
    }

    /// Whether a bound name can be changed, since it is used only as a variable.
    pub fn can_rename(&self, node: &Term, name: &Term) -> bool {
        let mentions = |term: &Term| {
            self.mentions.iter().any(|(constructor, at)| {
                term.constructor() == constructor.as_str() && term.args().get(*at) == Some(name)
            })
        };
        self.mentions.is_empty()
            || !self.bodies.iter().any(|&at| node.args()[at].walk().any(mentions))
    }
}
