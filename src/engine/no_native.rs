//! Stands for `native/` in a build without the `jit` feature: nothing compiles, so the VM serves.

use std::time::Duration;

use super::ir::IrModule;
use super::runtime::{Runtime, Setting};
use super::schedule::NativeExit;

pub enum Native {}

pub fn compile_time(_: &IrModule) -> Option<Duration> {
    None
}

impl Native {
    pub fn compile(_: &Setting, _optimistic: bool) -> Option<Native> {
        None
    }

    pub fn run<'a, 't>(self, _: Runtime<'a, 't>) -> (NativeExit, Runtime<'a, 't>) {
        match self {}
    }
}
