//! The fast engines: a core language, its optimiser, a bytecode VM and native code.
//!
//! Lower a program with the methods of [`CoreProgram`], then [`run`] it. Runs share nothing, so any number of
//! threads may run programs at once, and a run's memory is given back when its last [`Value`] is dropped.

#![allow(unsafe_code)]

mod core;
mod failure;
mod ir;
#[cfg_attr(not(feature = "jit"), path = "no_native.rs")]
mod native;
mod optimise;
mod runtime;
mod schedule;
mod slots;
#[cfg(test)]
mod tests;
mod value;
mod vm;

use std::ops::ControlFlow;

use dashu_int::IBig;

pub use self::core::{Binary, Cell, CoreProgram, Equality, Exit, Expr, Unary, ValueKind, Var};
use self::runtime::{Setting, Tracer};
pub use self::value::{Value, View};
use crate::source::{Budget, Diagnostic, Source};

/// What runs a core program. All give the same values, errors and trace.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tier {
    /// The VM, and then native code if the program keeps running.
    #[default]
    Auto,
    Vm,
    /// Native code from the start, where there can be any; elsewhere the VM.
    Native,
}

/// Hears each assignment once, as it happens, maybe on another thread.
/// `Break` ends the run with the code `interrupted`.
pub type CellListener<'a> = &'a mut (dyn FnMut(&str, &IBig) -> ControlFlow<()> + Send);

/// How to run a program.
#[derive(Default)]
pub struct EngineOptions<'a> {
    pub engine: Tier,
    pub trace: Option<CellListener<'a>>,
    /// Collects garbage at every allocation, to test the engines.
    pub collect_always: bool,
}

/// What a run that ended well gives.
#[derive(Debug)]
pub struct Finished {
    pub value: Value,
    /// The cells that are set, in order of first assignment.
    pub state: Vec<(String, IBig)>,
}

/// A run that ended badly.
#[derive(Debug)]
pub struct Failure {
    /// Complete but for its source: code, message, place and calls.
    pub diagnostic: Diagnostic,
    /// The facts, for a language that can word the message better or add a hint.
    pub cause: FailureCause,
}

/// Why a run failed.
#[derive(Debug)]
pub enum FailureCause {
    /// A `type` error, whose message says what was expected.
    Mismatch { operation: Consumer, found: Value },
    /// A `no-field` error, whose message also has the argument `name`.
    NoField { name: String, record: Value },
    /// A [`CoreProgram::fail`], with its culprit.
    Raised(Option<Value>),
    /// `div-by-zero`, `domain`, an unset cell, a limit or an interrupt.
    Other,
}

/// What met a value of the wrong kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Consumer {
    Unary(Unary),
    Binary(Binary),
    /// The test of a branch or a loop.
    Test,
    Call,
    Field,
}

/// Evaluates `main`, within the budget's time, memory and interrupt.
pub fn run(
    program: &CoreProgram,
    main: Expr,
    budget: &Budget,
    options: EngineOptions,
) -> Result<Finished, Failure> {
    let module = optimise::optimise(program, main, options.trace.is_some(), budget)
        .map_err(|diagnostic| Failure { diagnostic, cause: FailureCause::Other })?;
    let setting =
        Setting { program, module: &module, budget, collect_always: options.collect_always };
    schedule::run(&setting, options.engine, &mut Tracer::new(options.trace))
}

/// The bytecode of `main` and of the functions that it uses, under the source lines that they come from.
pub fn disassemble(
    program: &CoreProgram,
    main: Expr,
    source: &Source,
    budget: &Budget,
) -> Result<String, Diagnostic> {
    let module = optimise::optimise(program, main, false, budget)?;
    Ok(vm::listing(program, &module, source))
}
