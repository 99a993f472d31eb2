//! The rules, the VM and native code give the same values, error codes and traces, and so do big and small steps.

use std::fmt::Display;
use std::ops::ControlFlow;

use super::coverage::rare;
use super::{count, for_each_language, samples, whole};
use crate::course::Answer;
use crate::rules::Role;
use crate::run::Trace;
use crate::run::{Engine, Language, Program, RunOptions};
use crate::source::{Code, Limits, Source, Span};
use crate::syntax::Map;

/// The answer or the error's code, the error's place, and the trace.
fn run(
    program: &Program,
    engine: Engine,
    collect_always: bool,
    traced: bool,
) -> (Result<Answer, Code>, Span, Vec<String>) {
    let mut lines = Vec::new();
    let mut hear = |name: &str, value: &dyn Display| {
        lines.push(format!("{name} {value}"));
        ControlFlow::Continue(())
    };
    let trace = traced.then_some(&mut hear as Trace);
    let mut options = RunOptions { engine, collect_always, trace, ..RunOptions::default() };
    let answer = program.run_item(&program.items[0], &Limits::default().start(), &mut options);
    let place = answer.as_ref().err().map_or(Span::NONE, |error| error.span);
    (answer.map_err(|error| error.code.clone()), place, lines)
}

for_each_language!(the_engines_agree);
fn the_engines_agree(language: &Language) {
    for (sample, number) in samples(language, &whole(), count(60)).zip(1..) {
        // A traced run is optimised differently, and so is worth as many programs as an untraced one.
        let traced = language.may_have_state() && number % 2 == 0;
        let collects = number % 3 == 0;
        let program = &sample.program;
        let text = sample.text();
        let rules = run(program, Engine::Rules, false, traced);
        let vm = run(program, Engine::Vm, collects, traced);
        assert_eq!((&rules.0, &rules.2), (&vm.0, &vm.2), "rules and VM, program {number}: {text}");
        assert_eq!(
            rules.0.as_ref().err(),
            sample.trial.error.as_ref(),
            "rules and trial, program {number}: {text}"
        );
        assert_eq!(
            vm,
            run(program, Engine::Native, collects, traced),
            "VM and native, program {number}: {text}"
        );
    }
}

mod big_steps_agree_with_small_ones {
    super::for_each_language!(big_steps_agree: unr18 "lis-unr18", unr "lis-unr", lambda "lambda", minilisp "minilisp");
}

fn big_steps_agree(language: &Language) {
    let semantics = language.definition().semantics().unwrap();
    let budget = Limits::default().start();
    let generated = samples(language, &whole(), count(100)).map(|sample| sample.program);
    let written = rare(language).map(|text| language.parse(&Source::new("", text)).unwrap());
    let mut compared = 0;
    for program in generated.chain(written) {
        let term = &program.items[0].term;
        let Ok((core, _)) = semantics.desugar(term, &budget) else { continue };
        if semantics.type_of(&core, &budget).is_err() {
            continue;
        }

        let goal = |role| semantics.goal(role, &core, &Map::default()).unwrap();
        let mut stepper = semantics.steps(goal(Role::Step), &budget);
        let fault = stepper.skip(u64::MAX).unwrap().and_then(|last| semantics.fault(&last));
        let result = usize::from(semantics.answers_with_state());
        let small = fault.map_or_else(|| Ok(stepper.configuration()[result].clone()), Err);
        let tree = semantics.derive(goal(Role::Eval), &budget, usize::MAX).unwrap();
        let big =
            semantics.fault(&tree).map_or_else(|| Ok(tree.outputs().unwrap()[0].clone()), Err);

        let agree = match (&small, &big) {
            (Ok(small), Ok(big)) => semantics.same(small, big),
            (Err(small), Err(big)) => small.code == big.code,
            _ => false,
        };
        assert!(agree, "{}", language.grammar().print(term, 2000));
        compared += 1;
    }
    assert!(compared * 2 > count(100), "only {compared} programs ran");
}
