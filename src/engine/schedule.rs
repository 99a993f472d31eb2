//! Which engine runs a program, and when it changes.

use super::runtime::{Runtime, Setting, Tracer};
use super::{Engine, Failure, Outcome, vm};

pub fn run(setting: &Setting, _engine: Engine, tracer: &mut Tracer) -> Result<Outcome, Failure> {
    let mut runtime = Runtime::new(setting, tracer);
    match vm::run(&mut runtime, &mut |_, _| false).expect("the VM was not told to yield") {
        Ok(result) => Ok(Outcome::new(result, runtime)),
        Err(crash) => Err(crash.explain(runtime)),
    }
}
