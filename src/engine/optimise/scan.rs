//! One walk over the core program, to learn what the optimiser must know before it meets a node.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cycles::{self, Cycle};
use super::demand::{Demands, Selector};
use crate::engine::core::CoreNode;
use crate::engine::{CoreProgram, Expr, Unary, ValueKind, Var};
use crate::source::deep;

/// A closure holds the captures of the local functions that it calls, if they are no more than this.
pub const MAX_LIFTED: usize = 32;

/// About how much memory the optimiser takes for each variable that a lambda captures.
const CAPTURE_BYTES: usize = 100;

/// What a variable stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Referent {
    Local,
    /// A value that the main program computes once. No closure needs to hold it.
    Top {
        used_in_functions: bool,
    },
    /// Another variable or a literal.
    Alias(Expr),
    /// A lambda, whose closure is made wherever it is needed.
    Function(Expr),
}

#[derive(Clone, Copy, Debug)]
pub struct Lambda {
    pub parameter: Var,
    pub body: Expr,
    /// The number of its nodes.
    pub size: u32,
    /// The variable bound to it, or to the curried function that it is the rest of.
    pub name: Option<Var>,
    /// The group that its captures are those of.
    group: usize,
}

/// Functions that are bound together and capture the same variables.
#[derive(Default)]
struct Group {
    free: Vec<Var>,
    kept: Box<[Var]>,
    captures: Option<Rc<[Var]>>,
    /// Which of its named functions the walk is in.
    being_scanned: Option<Var>,
}

pub struct Facts<'p> {
    program: &'p CoreProgram,
    pub bindings: Vec<Referent>,
    pub demands: Demands,
    /// How much each cell is used, with more weight inside loops.
    pub heat: Vec<u64>,
    /// The nodes that assign to a cell, themselves or in a part.
    pub assigning: Vec<bool>,
    lambdas: FxHashMap<Expr, Lambda>,
    groups: Vec<Group>,
    /// For each variable, how many groups are around its binding.
    depths: Vec<u32>,
    /// For each variable bound by `bind_functions`, its group.
    members: FxHashMap<Var, usize>,
    /// Which of its group each of those names.
    mentions: FxHashMap<Var, Vec<Var>>,
    cycles: FxHashMap<Var, Cycle>,
    open: Vec<usize>,
    loops: u32,
    visited: u32,
    assignments: u32,
    /// How many more captures there is memory for. Nested functions can have the square of their number.
    allowance: Option<usize>,
}

impl<'p> Facts<'p> {
    /// Gives `None` if the program's closures would take more than this memory to compile.
    pub fn of(program: &'p CoreProgram, main: Expr, max_memory: usize) -> Option<Facts<'p>> {
        let mut facts = Facts {
            program,
            bindings: vec![Referent::Local; program.variables.len()],
            demands: Demands::new(program.variables.len()),
            heat: vec![0; program.cells.len()],
            assigning: vec![false; program.nodes.len()],
            lambdas: FxHashMap::default(),
            groups: Vec::new(),
            depths: vec![0; program.variables.len()],
            members: FxHashMap::default(),
            mentions: FxHashMap::default(),
            cycles: FxHashMap::default(),
            open: Vec::new(),
            loops: 0,
            visited: 0,
            assignments: 0,
            allowance: Some(max_memory / CAPTURE_BYTES + program.nodes.len()),
        };
        facts.scan(main);
        facts.cycles = cycles::find(&facts.mentions);
        facts.allowance.map(|_| facts)
    }

    pub fn lambda(&self, lambda: Expr) -> Lambda {
        self.lambdas[&lambda]
    }

    /// The recursion that the lambda, or the curried function that it is the rest of, takes part in.
    pub fn cycle(&self, lambda: Expr) -> Option<Cycle> {
        self.cycles.get(&self.lambda(lambda).name?).copied()
    }

    /// The variables whose values a closure of this lambda holds, the kept ones first.
    pub fn captures(&mut self, lambda: Expr) -> Rc<[Var]> {
        let group = self.lambda(lambda).group;
        if let Some(captures) = &self.groups[group].captures {
            return captures.clone();
        }
        let mut needed = Vec::new();
        for variable in std::mem::take(&mut self.groups[group].free) {
            let lifted = match self.bindings[variable.0 as usize] {
                Referent::Function(function) => Some(deep(|| self.captures(function))),
                _ => None,
            };
            match lifted.filter(|lifted| lifted.len() <= MAX_LIFTED) {
                Some(lifted) => needed.extend_from_slice(&lifted),
                None => needed.push(variable),
            }
        }
        needed.sort_unstable();
        needed.dedup();
        let group = &mut self.groups[group];
        let kept: FxHashSet<Var> = group.kept.iter().copied().collect();
        let others = needed.into_iter().filter(|variable| !kept.contains(variable));
        group.captures.insert(group.kept.iter().copied().chain(others).collect()).clone()
    }

    fn scan(&mut self, expr: Expr) {
        let before = self.assignments;
        self.visited += 1;
        deep(|| self.scan_parts(expr));
        self.assigning[expr.0 as usize] = self.assignments != before;
    }

    fn scan_parts(&mut self, expr: Expr) {
        match *self.program.node(expr) {
            CoreNode::Int(_)
            | CoreNode::Bool(_)
            | CoreNode::GiveUp(_)
            | CoreNode::Fail(_, None) => {}
            CoreNode::Var(variable) => {
                self.use_variable(variable);
                self.note_mention(variable);
            }
            CoreNode::Let(variable, value, body) => {
                self.scan_binding(variable, value);
                self.scan(body);
            }
            CoreNode::LetRec(ref functions, body) => {
                self.scan_functions(functions);
                self.scan(body);
            }
            CoreNode::Lambda { .. } => self.scan_single(expr, None),
            CoreNode::Apply(function, argument) => {
                self.scan(function);
                self.scan(argument);
                self.pass_demand(function, argument);
            }
            CoreNode::Unary(operator, operand) => {
                self.scan(operand);
                if matches!(
                    operator,
                    Unary::First | Unary::Second | Unary::Is(ValueKind::Pair | ValueKind::Record)
                ) {
                    self.inspect(operand);
                }
            }
            CoreNode::Field(record, _) => {
                self.scan(record);
                self.inspect(record);
            }
            CoreNode::Fail(_, Some(culprit)) => self.scan(culprit),
            CoreNode::If(test, yes, no) => {
                [test, yes, no].into_iter().for_each(|part| self.scan(part))
            }
            CoreNode::Binary(_, left, right) | CoreNode::Attempt(_, left, right) => {
                self.scan(left);
                self.scan(right);
            }
            CoreNode::List(ref parts) | CoreNode::Sequence(ref parts) => {
                parts.iter().for_each(|&part| self.scan(part))
            }
            CoreNode::Record(ref fields) => fields.iter().for_each(|&(_, value)| self.scan(value)),
            CoreNode::Get(cell) => self.heat[cell.0 as usize] += 1 << (3 * self.loops.min(10)),
            CoreNode::Set(cell, value) => {
                self.scan(value);
                self.assignments += 1;
                self.heat[cell.0 as usize] += 1 << (3 * self.loops.min(10));
            }
            CoreNode::Loop { test, body, .. } => {
                self.loops += 1;
                self.scan(test);
                self.scan(body);
                self.loops -= 1;
            }
        }
    }

    fn declare(&mut self, variable: Var, binding: Referent) {
        self.bindings[variable.0 as usize] = binding;
        self.depths[variable.0 as usize] = self.open.len() as u32;
    }

    fn use_variable(&mut self, variable: Var) {
        let inside = self
            .open
            .last()
            .copied()
            .filter(|_| self.depths[variable.0 as usize] < self.open.len() as u32);
        match &mut self.bindings[variable.0 as usize] {
            Referent::Top { used_in_functions } => *used_in_functions |= inside.is_some(),
            &mut Referent::Alias(value) => {
                if let CoreNode::Var(other) = self.program.node(value) {
                    self.use_variable(*other);
                }
            }
            Referent::Local | Referent::Function(_) => {
                if let Some(group) = inside {
                    self.groups[group].free.push(variable);
                }
            }
        }
    }

    fn note_mention(&mut self, variable: Var) {
        if let Some(inside) =
            self.members.get(&variable).and_then(|&group| self.groups[group].being_scanned)
        {
            self.mentions.entry(inside).or_default().push(variable);
        }
    }

    /// What a variable is an alias of, or else the expression itself.
    fn resolve(&self, expr: Expr) -> Expr {
        match self.program.node(expr) {
            CoreNode::Var(variable)
                if let Referent::Alias(value) = self.bindings[variable.0 as usize] =>
            {
                value
            }
            _ => expr,
        }
    }

    fn scan_binding(&mut self, variable: Var, value: Expr) {
        let binding = match self.program.node(value) {
            CoreNode::Int(_) | CoreNode::Bool(_) => Referent::Alias(value),
            &CoreNode::Var(other) => {
                self.note_mention(other);
                Referent::Alias(self.resolve(value))
            }
            CoreNode::Lambda { label: None, .. } => {
                self.scan_single(value, Some(variable));
                Referent::Function(value)
            }
            _ => {
                self.scan(value);
                let once = self.open.is_empty() && self.loops == 0;
                if once { Referent::Top { used_in_functions: false } } else { Referent::Local }
            }
        };
        self.declare(variable, binding);
        if let Some(demand) = self.demand_on(value) {
            self.demands.bind(variable, demand);
        }
    }

    fn open_group(&mut self) -> usize {
        self.groups.push(Group::default());
        self.open.push(self.groups.len() - 1);
        self.groups.len() - 1
    }

    /// What the group's functions need from outside, the function around them needs too.
    fn close_group(&mut self, group: usize) {
        self.open.pop();
        let mut free = std::mem::take(&mut self.groups[group].free);
        free.sort_unstable();
        free.dedup();
        self.allowance = self.allowance.and_then(|allowance| allowance.checked_sub(free.len()));
        if self.allowance.is_none() {
            free = Vec::new();
        }
        free.iter().for_each(|&variable| self.use_variable(variable));
        self.groups[group].free = free;
        self.groups[group].being_scanned = None;
    }

    fn scan_functions(&mut self, functions: &[(Var, Expr)]) {
        let group = self.open_group();
        for &(variable, function) in functions {
            self.declare(variable, Referent::Function(function));
            self.members.insert(variable, group);
        }
        for &(variable, function) in functions {
            self.groups[group].being_scanned = Some(variable);
            self.scan_lambda(function, Some(variable), group);
        }
        self.close_group(group);
        for &(variable, function) in functions {
            self.declare(variable, Referent::Function(function));
        }
    }

    fn scan_single(&mut self, lambda: Expr, name: Option<Var>) {
        let group = self.open_group();
        if let CoreNode::Lambda { label: Some((_, kept)), .. } = self.program.node(lambda) {
            kept.iter().for_each(|&variable| self.use_variable(variable));
            self.groups[group].kept = kept.clone();
        }
        self.scan_lambda(lambda, name, group);
        self.close_group(group);
    }

    fn scan_lambda(&mut self, lambda: Expr, name: Option<Var>, group: usize) {
        let &CoreNode::Lambda { parameter, body, .. } = self.program.node(lambda) else {
            unreachable!("only lambdas are bound as functions")
        };
        let before = self.visited;
        self.declare(parameter, Referent::Local);
        match self.program.node(body) {
            CoreNode::Lambda { .. } => deep(|| self.scan_single(body, name)),
            _ => self.scan(body),
        }
        let size = self.visited - before;
        self.lambdas.insert(lambda, Lambda { parameter, body, size, name, group });
    }

    /// The demand on a variable, or on a part of one a few selections away.
    fn demand_on(&mut self, mut expr: Expr) -> Option<u32> {
        let mut path = Vec::new();
        while path.len() < 16 {
            let (selector, whole) = match *self.program.node(expr) {
                CoreNode::Var(variable) => {
                    let root = self.demands.of(variable);
                    return Some(
                        path.into_iter()
                            .rfold(root, |demand, step| self.demands.add_part(demand, step)),
                    );
                }
                CoreNode::Unary(Unary::First, pair) => (Selector::Position(0), pair),
                CoreNode::Unary(Unary::Second, pair) => (Selector::Position(1), pair),
                CoreNode::Field(record, name) => (Selector::Name(name), record),
                _ => break,
            };
            path.push(selector);
            expr = whole;
        }
        None
    }

    fn inspect(&mut self, expr: Expr) {
        if let Some(demand) = self.demand_on(expr) {
            self.demands.inspect(demand);
        }
    }

    /// What a function defined earlier takes apart, its caller takes apart too.
    fn pass_demand(&mut self, function: Expr, argument: Expr) {
        if let CoreNode::Var(variable) = self.program.node(self.resolve(function))
            && let Referent::Function(lambda) = self.bindings[variable.0 as usize]
            && let Some(parameter) = self.lambdas.get(&lambda).map(|lambda| lambda.parameter)
            && let Some(demand) = self.demand_on(argument)
        {
            self.demands.imitate(demand, self.demands.of(parameter));
        }
    }
}
