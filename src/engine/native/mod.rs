//! Native code, through Cranelift.
//!
//! Optimistic code takes every integer to be small, and ends the attempt when one is not. The program then
//! starts again in general code, which checks.

mod analysis;
mod arithmetic;
mod branches;
mod context;
mod escape;
mod facts;
mod frames;
mod liveness;
mod objects;
mod permission;
mod spills;
mod translate;

use std::sync::atomic::Ordering;
use std::time::Duration;

use cranelift_codegen::Context;
use cranelift_codegen::ir::StackSlot;
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::FunctionBuilderContext;
use cranelift_jit::{ArenaMemoryProvider, JITBuilder, JITModule};
use cranelift_module::{FuncId, Module as _};

use self::analysis::Analysis;
use self::frames::{Point, Points, Service};
use self::translate::{Unit, signature, translate};
use super::ir::{Function, IrModule, Terminator};
use super::runtime::word::Word;
use super::runtime::{Runtime, Setting};
use super::schedule::NativeExit;
use super::slots::lay_out;

/// The most effort, in about instructions, that is worth compiling: some seconds' worth.
const MAX_EFFORT: usize = 100_000;
/// All functions share one block of addresses, so that calls between them can be short.
const ADDRESS_SPACE: usize = 64 << 20;

/// A compiled program. Dropping it frees its executable memory.
pub struct Native {
    jit: Option<JITModule>,
    main: usize,
    points: Points,
    /// The code has their address, so they are made with it and then lent to the runtime.
    globals: Vec<Word>,
}

/// About how long compiling takes, or `None` if it can't be done or would take too long.
pub fn compile_time(module: &IrModule) -> Option<Duration> {
    let is_possible = escape::SUPPORTED
        && module.functions.iter().map(Function::size).sum::<usize>() <= MAX_EFFORT;
    let effort: usize = is_possible.then(|| module.functions.iter().map(effort).sum())?;
    (effort <= MAX_EFFORT).then(|| Duration::from_micros(500 + 20 * effort as u64))
}

/// A function's size, and more for what Cranelift is slow at: many values alive, length and nested loops.
fn effort(function: &Function) -> usize {
    let in_loops = (0..).zip(&function.blocks).map(|(at, block)| match block.end.exit {
        Terminator::Loop(head) => (at - head) as usize,
        _ => 0,
    });
    let size = function.size();
    10 + size
        + size * lay_out(function).scratch as usize / 24
        + size * size / 2000
        + in_loops.sum::<usize>() / 16
}

fn host() -> Option<OwnedTargetIsa> {
    let mut flags = settings::builder();
    let verifies = if cfg!(test) { "true" } else { "false" };
    for (name, value) in [
        ("opt_level", "speed"),
        ("enable_verifier", verifies),
        ("enable_pinned_reg", "true"),
        ("preserve_frame_pointers", "true"),
        ("unwind_info", "false"),
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
        ("log2_min_function_alignment", "6"),
    ] {
        flags.set(name, value).ok()?;
    }
    let mut isa = cranelift_native::builder().ok()?;
    // The collector reads return addresses. Only ARM has this setting.
    _ = isa.set("sign_return_address", "false");
    isa.finish(settings::Flags::new(flags)).ok()
}

impl Native {
    /// Compiles a module, unless the system refuses or the budget runs out meanwhile.
    /// The module's closures then run this code, and no code compiled for it earlier may be run again.
    pub fn compile(setting: &Setting, optimistic: bool) -> Option<Native> {
        if !permission::may_execute_memory() {
            return None;
        }

        let mut builder = JITBuilder::with_isa(host()?, cranelift_module::default_libcall_names());
        builder.memory_provider(Box::new(ArenaMemoryProvider::new_with_size(ADDRESS_SPACE).ok()?));
        let globals = vec![Word::ZERO; setting.module.globals as usize];
        let mut native = Native {
            jit: Some(JITModule::new(builder)),
            main: 0,
            points: Points::default(),
            globals,
        };
        let jit = native.jit.as_mut()?;
        let points = &mut native.points;
        let module = setting.module;
        let declare = |function: &Function| {
            jit.declare_anonymous_function(&signature(function.parameters)).ok()
        };
        let ids: Vec<FuncId> = module.functions.iter().map(declare).collect::<Option<_>>()?;
        let unit = Unit::new(
            module,
            Analysis::new(module, optimistic),
            &ids,
            native.globals.as_mut_ptr() as u64,
        );
        let mut context = jit.make_context();
        let mut scratch = FunctionBuilderContext::new();
        let mut returns = Vec::new();
        for (number, &id) in ids.iter().enumerate() {
            setting.budget.check().ok()?;
            let first_point = points.all.len();
            let spills =
                translate(&unit, number, jit, &mut context.func, &mut scratch, &mut points.all);
            let defined = jit.define_function(id, &mut context);
            debug_assert!(defined.is_ok(), "{defined:?}");
            defined.ok()?;
            returns.push(locate_points(&context, spills, &mut points.all, first_point)?);
            jit.clear_context(&mut context);
        }
        jit.finalize_definitions().ok()?;
        let address = |function: usize| jit.get_finalized_function(ids[function]) as usize;
        for (function, returns) in returns.into_iter().enumerate() {
            let start = address(function);
            points
                .by_return_address
                .extend(returns.into_iter().map(|(offset, point)| (start + offset, point)));
        }
        for layout in module.statics.layouts() {
            for (code, function) in layout.native.iter().zip([layout.function, layout.curried]) {
                code.store(address(function as usize), Ordering::Relaxed);
            }
        }
        native.main = address(0);
        Some(native)
    }

    /// Runs the program from its start. The runtime is of the setting that this was compiled in.
    pub fn run<'a, 't>(mut self, mut runtime: Runtime<'a, 't>) -> (NativeExit, Runtime<'a, 't>) {
        // SAFETY: they are all still zero.
        unsafe { runtime.replace_globals(std::mem::take(&mut self.globals)) };
        // SAFETY: `compile` made the code, its points and these globals together.
        unsafe { context::run(self.main, &self.points, runtime) }
    }
}

/// Makes the roots of a compiled function's points relative to its frame pointer, and gives the offset of
/// the return address of each call with its point, which the call has as its source location.
fn locate_points(
    context: &Context,
    spills: StackSlot,
    points: &mut [Point],
    first: usize,
) -> Option<Vec<(usize, u32)>> {
    let buffer = &context.compiled_code()?.buffer;
    let frame = buffer.frame_layout()?;
    let start = (frame.stackslots[spills].offset as i32 - frame.frame_to_fp_offset as i32) / 8;
    points[first..]
        .iter_mut()
        .flat_map(|point| point.roots.iter_mut())
        .for_each(|root| *root += start);
    let locations = buffer.get_srclocs_sorted();
    let calls = buffer.call_sites().filter_map(|call| {
        let location =
            locations.get(locations.partition_point(|location| location.end < call.ret_addr))?;
        let is_call = matches!(points.get(location.loc.bits() as usize)?.task, Service::Call);
        (is_call && location.start < call.ret_addr)
            .then_some((call.ret_addr as usize, location.loc.bits()))
    });
    Some(calls.collect())
}

impl Drop for Native {
    fn drop(&mut self) {
        if let Some(jit) = self.jit.take() {
            // SAFETY: `run` holds this for as long as the code runs.
            unsafe { jit.free_memory() }
        }
    }
}
