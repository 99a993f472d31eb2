//! Which engine runs a program, and when that changes.
//!
//! Programs are deterministic and their only effect is the trace, so to change engine is to start again.

use std::time::Instant;

use super::failure::Crash;
use super::native::{self, Native};
use super::runtime::word::Word;
use super::runtime::{Runtime, Setting, Tracer};
use super::{Failure, Finished, Tier, vm};

/// About how many limbs of big integers take as long as the VM spends between two calls or loop rounds.
const LIMBS_PER_TICK: u64 = 32;

/// How native code ended.
pub enum NativeExit {
    Done(Result<Word, Crash>),
    /// It was optimistic about integers, and wrong.
    Overflow,
    /// The system has no thread or no stack for it.
    NotStarted,
}

pub fn run(setting: &Setting, engine: Tier, tracer: &mut Tracer) -> Result<Finished, Failure> {
    let mut code = None;
    if engine == Tier::Native && native::compile_time(setting.module).is_some() {
        code = Native::compile(setting, true);
    }
    let mut may_compile = engine == Tier::Auto;
    loop {
        let mut runtime = Runtime::new(setting, tracer);
        let Some(native) = code.take() else {
            match interpret(&mut runtime, std::mem::take(&mut may_compile), &mut code) {
                // SAFETY: the VM has just ended with it, in this runtime.
                Some(result) => return unsafe { conclude(result, runtime) },
                None => continue,
            }
        };
        match native.run(runtime) {
            // SAFETY: the native code has just ended with it, in this runtime.
            (NativeExit::Done(result), runtime) => return unsafe { conclude(result, runtime) },
            (NativeExit::Overflow, _) => code = Native::compile(setting, false),
            (NativeExit::NotStarted, _) => {}
        }
    }
}

/// Runs the VM to the end, or until it has spent as long as compiling will and leaves the native code.
fn interpret(
    runtime: &mut Runtime,
    mut may_compile: bool,
    code: &mut Option<Native>,
) -> Option<Result<Word, Crash>> {
    let setting = runtime.setting;
    let start = Instant::now();
    let mut patience = None;
    vm::run(runtime, &mut |ticks, big_work| {
        // Native code is no faster at big integers.
        if may_compile && big_work < ticks * LIMBS_PER_TICK {
            let patience = *patience.get_or_insert_with(|| native::compile_time(setting.module));
            if patience.is_some_and(|patience| start.elapsed() > patience) {
                may_compile = false;
                *code = Native::compile(setting, big_work == 0);
            }
        }
        code.is_some()
    })
}

/// # Safety
/// The result's words are live in this runtime.
unsafe fn conclude(result: Result<Word, Crash>, runtime: Runtime) -> Result<Finished, Failure> {
    // SAFETY: the caller vouches for the words.
    unsafe {
        match result {
            Ok(value) => Ok(Finished::new(value, runtime)),
            Err(crash) => Err(crash.explain(runtime)),
        }
    }
}
