//! Calls: which to inline, which are loops, and the functions written for the others.

use super::Optimiser;
use super::body::Body;
use super::flow::Destination;
use super::objects::Form;
use super::objects::Val;
use super::shapes::{Calling, ShapeNode, Version};
use crate::engine::core::CoreNode;
use crate::engine::ir::{
    Callee, Function, FunctionId, NO_SITE, Op, Operand, SiteId, Terminator, Test,
};
use crate::engine::{Consumer, Expr, Var};

/// The most nodes of a function that is inlined.
const SMALL: u32 = 120;
/// The most nodes of a function that is inlined once into its own recursion.
const SMALL_RECURSIVE: u32 = 64;
/// The most nodes of a function that may be inlined inside several copies of itself.
const TINY: u32 = 12;
/// The most nodes in all the copies of a recursion that is unrolled further, and how much further.
const UNROLLED: u64 = 160;
const MAX_UNROLLINGS: u32 = 3;
const MAX_DEPTH: usize = 24;

/// The function being written, and what is being inlined into it.
#[derive(Default)]
pub struct Inlining {
    /// None for the main program.
    version: Option<Version>,
    stack: Vec<Expr>,
    /// The call to the innermost of those.
    pub caller: SiteId,
    /// How many more nodes may be inlined into this function.
    fuel: i64,
}

impl Inlining {
    pub fn new(version: Option<Version>, size: u32) -> Inlining {
        Inlining { version, fuel: 300 + 2 * i64::from(size), ..Inlining::default() }
    }

    fn copies_of(&self, lambda: Expr) -> usize {
        self.stack.iter().filter(|&&inlined| inlined == lambda).count()
    }
}

impl Optimiser<'_> {
    /// Evaluates `f a b …`, one argument at a time or, for a closure that turns out to be curried, two.
    pub(super) fn apply(&mut self, call: Expr, goal: Destination) -> Option<()> {
        let &CoreNode::Apply(function, argument) = self.program.node(call) else {
            unreachable!("an application")
        };
        let &CoreNode::Apply(head, first) = self.program.node(function) else {
            let closure = self.value(function)?;
            return self.apply_to_last(call, closure, argument, goal);
        };
        let closure = self.value(head)?;
        let first = self.stable_value(first)?;
        let one_by_one = |this: &mut Self| {
            let partial =
                this.value_of(|this, goal| this.apply_value(function, closure, first, goal))?;
            this.apply_to_last(call, partial, argument, goal)
        };
        if self.known_kind(closure).is_some() || !self.is_short(argument, 3) {
            return one_by_one(self);
        }
        // Applying a curried closure to its first argument does nothing that the second could notice.
        self.versions.has_curried_calls = true;
        let curried = self.body.label();
        let other = self.body.label();
        let operand = self.operand(closure);
        self.body.end(Terminator::Branch(Test::IsCurried, curried.0, other.0), &[operand], NO_SITE);
        self.body.start(curried);
        self.conditionally(|this| {
            let second = this.value(argument)?;
            let site = this.call_site(call);
            this.call(
                Callee::Curried,
                &[operand.into(), first, second],
                site,
                goal,
                goal == Destination::Return,
            );
            Some(())
        });
        self.body.start(other);
        self.conditionally(one_by_one)
    }

    fn apply_to_last(
        &mut self,
        call: Expr,
        closure: Val,
        argument: Expr,
        goal: Destination,
    ) -> Option<()> {
        let argument = self.stable_value(argument)?;
        self.apply_value(call, closure, argument, goal);
        None
    }

    fn apply_value(&mut self, call: Expr, closure: Val, argument: Val, goal: Destination) {
        let site = self.call_site(call);
        match self.pieces(closure) {
            Some((Form::Closure(lambda), captures)) => {
                self.call_known(lambda, &captures, argument, site, goal)
            }
            _ => self.call(
                Callee::Closure,
                &[closure, argument],
                site,
                goal,
                goal == Destination::Return,
            ),
        }
    }

    /// Whether an expression is a few operators at most, and so cheap to write twice.
    fn is_short(&self, expr: Expr, depth: u32) -> bool {
        match *self.program.node(expr) {
            CoreNode::Int(_) | CoreNode::Bool(_) | CoreNode::Var(_) => true,
            _ if depth == 0 => false,
            CoreNode::Unary(_, operand) | CoreNode::Field(operand, _) => {
                self.is_short(operand, depth - 1)
            }
            CoreNode::Binary(_, left, right) => {
                self.is_short(left, depth - 1) && self.is_short(right, depth - 1)
            }
            _ => false,
        }
    }

    /// Whether all that a lambda does is to give another.
    pub(super) fn is_curried(&self, lambda: Expr) -> bool {
        matches!(self.program.node(self.facts.lambda(lambda).body), CoreNode::Lambda { .. })
    }

    fn call_site(&mut self, call: Expr) -> SiteId {
        let site = self.site(self.program.span(call), Consumer::Call);
        self.sites[site as usize].callee = self.callee_name(call);
        site
    }

    /// The variable at the head of a call with a few arguments.
    fn callee_name(&self, mut function: Expr) -> Option<Var> {
        for _ in 0..16 {
            match *self.program.node(function) {
                CoreNode::Var(variable) => return Some(variable),
                CoreNode::Apply(inner, _) => function = inner,
                _ => break,
            }
        }
        None
    }

    fn call(
        &mut self,
        callee: Callee,
        arguments: &[Val],
        site: SiteId,
        goal: Destination,
        is_tail: bool,
    ) {
        let operands = self.operands(arguments);
        if is_tail {
            return self.body.end(Terminator::TailCall(callee), &operands, site);
        }
        let result = self.body.compute(Op::Call(callee), &operands, site);
        self.deliver(Val::Reg(result), goal);
    }

    fn call_known(
        &mut self,
        lambda: Expr,
        captures: &[Val],
        argument: Val,
        site: SiteId,
        goal: Destination,
    ) {
        // A tail call would forget the user's call, which is where the errors of a prelude are placed.
        // So the prelude's function is inlined, and its own loop, which comes to an end, is an ordinary call.
        let leaves_user = goal == Destination::Return
            && self.program.span(lambda).is_none()
            && self.is_placed(site);
        let enters_prelude = leaves_user
            && self.inlining.copies_of(lambda) == 0
            && self.inlining.stack.len() < MAX_DEPTH;
        if enters_prelude || self.is_worth_inlining(lambda, goal) {
            return self.inline(lambda, captures, argument, site, goal);
        }
        let (version, leaves) = self.version_for_call(lambda, captures, argument);
        if goal == Destination::Return && self.inlining.version.as_ref() == Some(&version) {
            let site = if self.is_placed(site) {
                site
            } else {
                self.site(self.program.span(lambda), Consumer::Call)
            };
            return self.start_again(&leaves, site);
        }
        let is_own_loop =
            self.sites[site as usize].span.is_none() && self.inlining.stack.last() == Some(&lambda);
        let is_tail = goal == Destination::Return
            && !(leaves_user && is_own_loop && self.facts.cycle(lambda).is_some());
        let function = self.function_for(version);
        self.call(Callee::Known(function), &leaves, site, goal, is_tail);
    }

    /// Whether a site is in the user's code, or was inlined into it.
    fn is_placed(&self, mut site: SiteId) -> bool {
        while site != NO_SITE && self.sites[site as usize].span.is_none() {
            site = self.sites[site as usize].caller;
        }
        site != NO_SITE
    }

    fn is_worth_inlining(&self, lambda: Expr, goal: Destination) -> bool {
        let info = self.facts.lambda(lambda);
        let inlining = &self.inlining;
        if self.is_curried(lambda) {
            return true;
        }
        if inlining.fuel.min(self.fuel) < i64::from(info.size) || inlining.stack.len() >= MAX_DEPTH
        {
            return false;
        }
        let copies = inlining.copies_of(lambda);
        let current = inlining
            .version
            .as_ref()
            .filter(|version| version.kind == Calling::Direct)
            .map(|version| version.lambda);
        let Some(cycle) = self.facts.cycle(lambda) else {
            return if info.size <= TINY {
                copies < 4
            } else {
                info.size <= SMALL && copies == 0 && current != Some(lambda)
            };
        };
        // Unrolling a recursion saves the calls that only reach its base case, and the returns that a
        // processor can't predict when the stack is deep. Inlining a partner turns mutual tail calls into a loop.
        let is_loop = goal == Destination::Return && current == Some(lambda);
        let is_partner = current.and_then(|current| self.facts.cycle(current)) == Some(cycle);
        let depth =
            1 + inlining.stack.iter().filter(|&&outer| self.facts.cycle(outer).is_some()).count()
                as u32;
        let copies: u64 =
            (1..=depth).map(|level| u64::from(cycle.mentions).min(9).pow(level)).sum();
        let fits = if depth == 1 {
            info.size <= SMALL_RECURSIVE
        } else {
            copies * u64::from(info.size) <= UNROLLED
        };
        is_partner && !is_loop && depth <= MAX_UNROLLINGS && fits
    }

    fn inline(
        &mut self,
        lambda: Expr,
        captures: &[Val],
        argument: Val,
        site: SiteId,
        goal: Destination,
    ) {
        let info = self.facts.lambda(lambda);
        if !self.is_curried(lambda) {
            self.fuel -= i64::from(info.size);
            self.inlining.fuel -= i64::from(info.size);
        }
        self.inlining.stack.push(lambda);
        let caller = std::mem::replace(&mut self.inlining.caller, site);
        self.enter(lambda, captures, argument, goal);
        self.inlining.caller = caller;
        self.inlining.stack.pop();
    }

    /// Evaluates a lambda's body.
    fn enter(&mut self, lambda: Expr, captures: &[Val], argument: Val, goal: Destination) {
        let info = self.facts.lambda(lambda);
        let variables = self.facts.captures(lambda);
        let locals = variables
            .iter()
            .copied()
            .zip(captures.iter().copied())
            .chain([(info.parameter, argument)]);
        let outer = std::mem::replace(&mut self.locals, locals.collect());
        self.flow(info.body, goal);
        self.locals = outer;
    }

    /// A tail call of a function to itself: assigns all its parameters at once and jumps back.
    fn start_again(&mut self, arguments: &[Val], site: SiteId) {
        let mut operands = self.operands(arguments);
        for parameter in 0..operands.len() {
            if let Operand::Reg(earlier) = operands[parameter]
                && (earlier as usize) < parameter
                && operands[earlier as usize] != Operand::Reg(earlier)
            {
                operands[parameter] =
                    Operand::Reg(self.body.compute(Op::Move, &[Operand::Reg(earlier)], NO_SITE));
            }
        }
        for (parameter, operand) in (0..).zip(operands) {
            if operand != Operand::Reg(parameter) {
                self.body.emit(Op::Move, Some(parameter), &[operand], NO_SITE);
            }
        }
        self.body.end(Terminator::Loop(Body::START.0), &[], site);
    }

    pub(super) fn write_version(&mut self, function: FunctionId, version: Version) {
        let lambda = version.lambda;
        let info = self.facts.lambda(version.lambda);
        let leaves =
            version.pieces.iter().filter(|&&piece| piece == ShapeNode::Leaf).count() as u32;
        let parameters = match version.kind {
            Calling::Direct => leaves,
            Calling::Entry => 2,
            Calling::CurriedEntry => 3,
        };
        self.body.begin();
        self.body.registers = parameters;
        self.inlining = Inlining::new(Some(version.clone()), info.size);
        let site = self.site(self.program.span(lambda), Consumer::Call);
        if version.kind != Calling::Direct {
            let load =
                |leaf| Val::Reg(self.body.compute(Op::Capture(leaf), &[Operand::Reg(0)], NO_SITE));
            let leaves = (0..leaves).map(load).collect();
            let captures = self.reassemble(&version.pieces, leaves);
            let first = |this: &mut Self, goal| {
                this.call_known(lambda, &captures, Val::Reg(1), NO_SITE, goal)
            };
            if version.kind == Calling::Entry {
                first(self, Destination::Return);
            } else if let Some((Form::Closure(rest), captures)) =
                self.value_of(first).and_then(|rest| self.pieces(rest))
            {
                self.call_known(rest, &captures, Val::Reg(2), NO_SITE, Destination::Return);
            }
        } else {
            let mut captures =
                self.reassemble(&version.pieces, (0..leaves).map(Val::Reg).collect());
            let argument = captures.pop().expect("a version has an argument");
            self.enter(lambda, &captures, argument, Destination::Return);
        }
        self.finish_function(
            function,
            Function { name: info.name, parameters, site, ..Function::default() },
        );
    }
}
