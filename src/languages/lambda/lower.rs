//! From a well-typed term to the core language, and from its value back to a term.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::course::Scope;
use crate::course::{Lowered, RunResult, RunValue, Task, int_of, name_of};
use crate::engine::{self, Binary, CoreProgram, Equality, Expr, Finished, Var, View};
use crate::source::{Budget, Diagnostic, deep};
use crate::syntax::Term;

/// About how much memory it takes to keep one free variable of one abstraction, here and in the engine.
const BYTES_PER_CAPTURE: usize = 128;

/// About how much stack it takes to read back a closure inside another.
const BYTES_PER_LEVEL: usize = 1024;

pub fn lower(task: Task, ty: Term) -> Result<Lowered, Diagnostic> {
    let mut lowering = LambdaLowering {
        code: CoreProgram::new(),
        scope: Scope::default(),
        labels: ty.constructor() == "Arrow",
        open: Vec::new(),
        abstractions: Vec::new(),
        captures_left: task.budget.limits.max_memory / BYTES_PER_CAPTURE,
    };
    let main = lowering.term(task.term).ok_or_else(|| task.budget.out_of_memory())?;
    let LambdaLowering { code, abstractions, .. } = lowering;
    let read_back = move |outcome: Finished| {
        let budget = task.budget;
        let bytes_before = Term::live_bytes();
        let read = FxHashMap::default();
        let mut reader =
            ClosureReader { abstractions: &abstractions, read, budget, bytes_before, depth: 0 };
        Ok(RunResult::Value { value: RunValue::Term(reader.value(&outcome.value)?), ty: Some(ty) })
    };
    Ok(Lowered { code, main, read_back: Box::new(read_back) })
}

/// An abstraction, and the names of the values that its closures keep.
type Abstraction<'a> = (&'a Term, Vec<&'a str>);

/// The free variables found so far in an abstraction that is being lowered.
#[derive(Default)]
struct Free<'a> {
    seen: FxHashSet<Var>,
    in_order: Vec<(&'a str, Var)>,
}

/// Its methods give nothing if the free variables outgrow the memory limit.
struct LambdaLowering<'a> {
    code: CoreProgram,
    /// Each parameter, and how many abstractions are open in its body.
    scope: Scope<'a, (Var, usize)>,
    /// The result is a function, so closures must keep what it takes to print them.
    labels: bool,
    open: Vec<Free<'a>>,
    abstractions: Vec<Abstraction<'a>>,
    captures_left: usize,
}

impl<'a> LambdaLowering<'a> {
    fn term(&mut self, term: &'a Term) -> Option<Expr> {
        let span = term.span();
        deep(|| {
            Some(match term.parts() {
                ("True", []) => self.code.bool(true),
                ("False", []) => self.code.bool(false),
                ("Num", [number]) => self.code.int(int_of(number)),
                ("Var", [name]) => self.variable(name_of(name))?,
                ("Succ", [operand]) => {
                    let operand = self.term(operand)?;
                    let one = self.code.int(1);
                    self.code.binary(Binary::Add, operand, one, span)
                }
                ("Pred", [operand]) => {
                    let operand = self.term(operand)?;
                    self.code.predecessor(operand, span)
                }
                ("IsZero", [operand]) => {
                    let operand = self.term(operand)?;
                    let zero = self.code.int(0);
                    self.code.binary(Binary::Equal(Equality::Ints), operand, zero, span)
                }
                ("If", [guard, yes, no]) => {
                    let guard = self.term(guard)?;
                    let yes = self.term(yes)?;
                    let no = self.term(no)?;
                    self.code.branch(guard, yes, no, span)
                }
                ("App", [function, argument]) => {
                    let function = self.term(function)?;
                    let argument = self.term(argument)?;
                    self.code.apply(function, argument, span)
                }
                ("Abs", [parameter, _, body]) => {
                    self.abstraction(term, name_of(parameter), body)?
                }
                (other, _) => unreachable!("{other} is no term of lambda"),
            })
        })
    }

    fn variable(&mut self, name: &'a str) -> Option<Expr> {
        let &(variable, depth) = self.scope.get(name).expect("a well-typed term is closed");
        if self.labels {
            for free in self.open[depth..].iter_mut().rev() {
                if !free.seen.insert(variable) {
                    break;
                }
                free.in_order.push((name, variable));
                self.captures_left = self.captures_left.checked_sub(1)?;
            }
        }
        Some(self.code.var(variable))
    }

    fn abstraction(&mut self, whole: &'a Term, name: &'a str, body: &'a Term) -> Option<Expr> {
        let parameter = self.code.variable(name);
        let mark = self.scope.mark();
        self.open.push(Free::default());
        self.scope.bind(name, (parameter, self.open.len()));
        let body = self.term(body)?;
        self.scope.leave(mark);
        let (names, kept) = self.open.pop()?.in_order.into_iter().unzip();
        if !self.labels {
            return Some(self.code.lambda(parameter, body, whole.span()));
        }
        let label = self.abstractions.len() as u32;
        self.abstractions.push((whole, names));
        Some(self.code.labelled_lambda(parameter, body, label, kept, whole.span()))
    }
}

/// Turns closures into abstractions with their captured values substituted, keeping what they share.
struct ClosureReader<'a> {
    abstractions: &'a [Abstraction<'a>],
    read: FxHashMap<u64, Term>,
    budget: &'a Budget,
    bytes_before: isize,
    depth: usize,
}

impl<'a> ClosureReader<'a> {
    fn value(&mut self, value: &engine::Value) -> Result<Term, Diagnostic> {
        let (label, kept) = match value.view() {
            View::Int(number) => return Ok(Term::node("Num", [Term::int(number)])),
            View::Bool(truth) => return Ok(Term::node(if truth { "True" } else { "False" }, [])),
            View::Function(Some(closure)) => closure,
            other => unreachable!("{other:?} is no value of lambda"),
        };
        if let Some(term) = self.read.get(&value.identity()) {
            return Ok(term.clone());
        }
        let (abstraction, names) = &self.abstractions[label as usize];
        let mut values = Scope::default();
        self.depth += 1;
        self.check_limits()?;
        for (name, value) in names.iter().zip(&kept) {
            values.bind(name, Some(deep(|| self.value(value))?));
        }
        let term = substitute(abstraction, &mut values);
        self.depth -= 1;
        self.check_limits()?;
        self.read.insert(value.identity(), term.clone());
        Ok(term)
    }

    /// Leaves half of the memory to the engine's heap, which is still alive.
    fn check_limits(&self) -> Result<(), Diagnostic> {
        let terms = (Term::live_bytes() - self.bytes_before).max(0) as usize;
        if terms + self.depth * BYTES_PER_LEVEL > self.budget.limits.max_memory / 2 {
            return Err(self.budget.out_of_memory());
        }
        self.budget.check()
    }
}

/// The values are closed, so none can be captured. A parameter hides a name with `None`.
fn substitute<'a>(term: &'a Term, values: &mut Scope<'a, Option<Term>>) -> Term {
    let mark = values.mark();
    match term.parts() {
        ("Var", [name]) => {
            return values.get(name_of(name)).cloned().flatten().unwrap_or_else(|| term.clone());
        }
        ("Abs", [parameter, ..]) => values.bind(name_of(parameter), None),
        ("Num" | "Arrow", _) | (_, []) => return term.clone(),
        _ => {}
    }
    let children = term.args().iter().map(|child| deep(|| substitute(child, values))).collect();
    values.leave(mark);
    term.with_children(children)
}
