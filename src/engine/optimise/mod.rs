//! From the core language to first-order code, by partial evaluation.
//!
//! The optimiser runs the program on what it knows, and writes down what is left to do. It keeps pairs,
//! records and closures in pieces until something needs them whole. A call to a closure that it knows is
//! inlined, or goes to a version of the function made for the shapes of its captures and argument, which takes
//! the pieces as parameters. That one idea gives direct and uncurried calls, loops, unboxed arguments and
//! specialised higher-order functions. Fuel keeps the work in proportion to the program.

mod body;
mod calls;
mod cells;
mod cycles;
mod demand;
mod flow;
mod objects;
mod operators;
mod scan;
mod shapes;
mod tidy;
mod variables;

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use self::body::{BlockLabel, Body};
use self::calls::Inlining;
use self::cells::CellState;
use self::flow::Join;
use self::objects::{Object, Val};
use self::scan::Facts;
use self::shapes::{Version, Versions};
use super::ir::{self, Function, FunctionId, IrModule, NO_SITE, Site, SiteId};
use super::runtime::Statics;
use super::{Consumer, CoreProgram, Exit, Expr, Var};
use crate::source::{Budget, Diagnostic, Span};

struct Optimiser<'p> {
    program: &'p CoreProgram,
    facts: Facts<'p>,
    tracing: bool,

    functions: Vec<Function>,
    sites: Vec<Site>,
    statics: Statics,
    globals: u32,
    record_layouts: FxHashMap<Box<[u32]>, u32>,
    versions: Versions,
    /// The functions that are called but not yet written.
    pending: VecDeque<(FunctionId, Version)>,
    /// How many more nodes may be copied, by inlining or into versions.
    fuel: i64,

    objects: Vec<Object>,
    /// The values of the main program's variables, as other functions see them.
    tops: FxHashMap<Var, Val>,
    cells: Vec<CellState>,
    register_cells: Vec<u32>,

    body: Body,
    inlining: Inlining,
    /// The variables of the innermost function being evaluated, inlined or not.
    locals: FxHashMap<Var, Val>,
    exits: FxHashMap<Exit, BlockLabel>,
    joins: Vec<Join>,
}

/// Compiles `main` and all that it may call. Assignments are told to the trace only if `tracing`.
pub fn optimise(
    program: &CoreProgram,
    main: Expr,
    tracing: bool,
    budget: &Budget,
) -> Result<IrModule, Diagnostic> {
    let nowhere =
        Site { span: Span::NONE, operation: Consumer::Call, callee: None, caller: NO_SITE };
    let mut statics = Statics::default();
    statics.fields = program.fields.clone();
    let mut optimiser = Optimiser {
        program,
        facts: Facts::of(program, main, budget.limits.max_memory)
            .ok_or_else(|| budget.out_of_memory())?,
        tracing,
        functions: vec![Function::default()],
        sites: vec![nowhere],
        statics,
        globals: IrModule::stamp_slot(program.cells.len() as u32),
        record_layouts: FxHashMap::default(),
        versions: Versions::default(),
        pending: VecDeque::new(),
        fuel: 8000 + 2 * program.nodes.len() as i64,
        objects: Vec::new(),
        tops: FxHashMap::default(),
        cells: Vec::new(),
        register_cells: Vec::new(),
        body: Body::default(),
        inlining: Inlining::default(),
        locals: FxHashMap::default(),
        exits: FxHashMap::default(),
        joins: Vec::new(),
    };
    optimiser.write_main(main);
    optimiser.add_curried_entries();
    while let Some((function, version)) = optimiser.pending.pop_front() {
        optimiser.write_version(function, version);
        optimiser.add_curried_entries();
    }
    let Optimiser { functions, sites, statics, globals, register_cells, .. } = optimiser;
    Ok(IrModule { functions, sites, statics: Arc::new(statics), globals, register_cells })
}

impl Optimiser<'_> {
    /// The main program makes no tail calls, so an error always has one of the user's calls to point to.
    fn write_main(&mut self, main: Expr) {
        self.body.begin();
        self.inlining = Inlining::new(None, self.program.nodes.len() as u32);
        self.begin_cells();
        if let Some(value) = self.value(main) {
            self.finish_cells();
            let result = self.operand(value);
            self.body.end(ir::Terminator::Return, &[result], NO_SITE);
        }
        self.cells = Vec::new();
        self.finish_function(0, Function::default());
    }

    /// Gives a function, of which the rest is known, the body just written.
    fn finish_function(&mut self, id: FunctionId, heading: Function) {
        let mut function =
            Function { registers: self.body.registers, blocks: self.body.finish(), ..heading };
        tidy::tidy(&mut function);
        self.functions[id as usize] = function;
    }

    fn site(&mut self, span: Span, operation: Consumer) -> SiteId {
        self.sites.push(Site { span, operation, callee: None, caller: self.inlining.caller });
        self.sites.len() as SiteId - 1
    }

    /// Writes code that only some paths run.
    fn conditionally<R>(&mut self, write: impl FnOnce(&mut Self) -> R) -> R {
        let outer = self.body.open_scope();
        let result = write(self);
        self.body.close_scope(outer);
        result
    }
}
