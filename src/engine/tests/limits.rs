//! Stopping a run, and changing engine in the middle of one.

use std::time::Duration;

use super::*;
use crate::engine::native::{self, Native};
use crate::engine::runtime::Runtime;
use crate::engine::schedule::NativeExit;
use crate::source::Code;

const ENGINES: [Tier; 3] = [Tier::Vm, Tier::Native, Tier::Auto];
const LOOP: Span = Span { start: 3, end: 9 };

/// `x = 1; i = 0; while i < rounds { i = i + 1; if i == jump { x = x * 2^40 * 2^40 } }`
fn counting(rounds: u64, jump: u64) -> (CoreProgram, Expr) {
    let mut program = CoreProgram::new();
    let x = program.cell("x", Some(IBig::ONE));
    let i = program.cell("i", Some(IBig::ZERO));
    let mut with = |operator, cell, constant: IBig| {
        let left = program.get(cell, LOOP);
        let right = program.int(constant);
        program.binary(operator, left, right, LOOP)
    };
    let test = with(Binary::Less, i, rounds.into());
    let next = with(Binary::Add, i, IBig::ONE);
    let is_time = with(Binary::Equal(Equality::Ints), i, jump.into());
    let larger = with(Binary::Multiply, x, IBig::ONE << 40);
    let factor = program.int(1u64 << 40);
    let big = program.binary(Binary::Multiply, larger, factor, LOOP);
    let step = program.set(i, next, LOOP);
    let grow = program.set(x, big, LOOP);
    let skip = program.int(0);
    let maybe_grow = program.branch(is_time, grow, skip, LOOP);
    let body = program.sequence(vec![step, maybe_grow]);
    let main = program.while_loop(test, body, LOOP);
    (program, main)
}

#[test]
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
#[cfg_attr(not(feature = "jit"), ignore = "this build has no native code")]
fn native_code_is_optimistic_until_an_integer_overflows() {
    let (program, main) = counting(10, 5);
    let budget = Limits::default().start();
    let module = optimise::optimise(&program, main, false, &budget).unwrap();
    let setting =
        Setting { program: &program, module: &module, budget: &budget, collect_always: false };
    assert!(native::compile_time(&module).is_some());
    let ending = |optimistic| {
        let native = Native::compile(&setting, optimistic).expect("the program compiles");
        native.run(Runtime::new(&setting, &mut Tracer::new(None))).0
    };
    assert!(matches!(ending(true), NativeExit::Overflow));
    assert!(matches!(ending(false), NativeExit::Done(Ok(_))));
}

#[test]
fn the_trace_repeats_no_line_when_the_program_starts_again() {
    let (program, main) = counting(60_000, 50_000);
    for engine in ENGINES {
        let mut counted = 0u64;
        let mut grown = 0;
        let mut listener = |name: &str, value: &IBig| {
            if name == "x" {
                assert_eq!((counted, value), (50_000, &(IBig::ONE << 80)));
                grown += 1;
            } else {
                counted += 1;
                assert_eq!(*value, counted.into());
            }
            ControlFlow::Continue(())
        };
        let options =
            EngineOptions { engine, trace: Some(&mut listener), ..EngineOptions::default() };
        run(&program, main, &Limits::default().start(), options).unwrap();
        assert_eq!((counted, grown), (60_000, 1));
    }
}

#[test]
fn a_listener_can_stop_the_run() {
    let (program, main) = counting(u64::MAX >> 8, 0);
    for engine in ENGINES {
        let mut heard = 0;
        let mut listener = |_: &str, _: &IBig| {
            heard += 1;
            if heard < 30_000 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let options =
            EngineOptions { engine, trace: Some(&mut listener), ..EngineOptions::default() };
        let failure = run(&program, main, &Limits::default().start(), options).unwrap_err();
        assert_eq!((&failure.diagnostic.code, heard), (&Code::INTERRUPTED, 30_000));
    }
}

#[test]
fn an_interrupt_stops_runs_on_many_threads_and_says_where_each_was() {
    let (program, main) = counting(u64::MAX >> 8, 0);
    let limits = Limits::default();
    std::thread::scope(|scope| {
        for engine in ENGINES.repeat(2) {
            let program = &program;
            let budget = limits.start();
            scope.spawn(move || {
                let failure = run(
                    program,
                    main,
                    &budget,
                    EngineOptions { engine, ..EngineOptions::default() },
                )
                .unwrap_err();
                assert_eq!(
                    (&failure.diagnostic.code, failure.diagnostic.span),
                    (&Code::INTERRUPTED, LOOP)
                );
            });
        }
        std::thread::sleep(Duration::from_millis(100));
        limits.interrupt.raise();
    });
}

#[test]
fn a_labelled_closure_gives_back_what_it_keeps() {
    let mut program = CoreProgram::new();
    let number = program.variable("n");
    let unused = program.variable("u");
    let zero = program.int(0);
    let big = program.int(IBig::ONE << 70);
    let inner = program.labelled_lambda(unused, zero, 7, vec![number], LOOP);
    let outer = program.lambda(number, inner, LOOP);
    let doubled = program.binary(Binary::Add, big, big, LOOP);
    let main = program.apply(outer, doubled, LOOP);
    for engine in ENGINES {
        let options = EngineOptions { engine, collect_always: true, ..EngineOptions::default() };
        let value = run(&program, main, &Limits::default().start(), options).unwrap().value;
        let View::Function(Some((7, kept))) = value.view() else { panic!("{:?}", value.view()) };
        assert!(
            matches!(&kept[..], [only] if matches!(only.view(), View::Int(n) if n == IBig::ONE << 71))
        );
    }
}
