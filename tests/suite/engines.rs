//! What the VM, native code and the change from one to the other all promise.

use crate::support::{Done, Folder};

/// Runs a program under each fast engine.
fn under_each(name: &str, program: &str, flags: &[&str]) -> [Done; 3] {
    let folder = Folder::new();
    folder.write(name, program);
    ["vm", "native", "auto"]
        .map(|engine| folder.paso(&[&["run", "--engine", engine, name], flags].concat()))
}

/// What a program gives, which must be the same to the letter under each engine.
#[track_caller]
fn agreed(name: &str, program: &str, flags: &[&str]) -> Done {
    let [vm, native, auto] = under_each(name, program, flags);
    assert!(vm == native && vm == auto, "{:.2000}", format!("{vm:?}\n{native:?}\n{auto:?}"));
    vm
}

const UPTO: &str = "(letrec (upto (lambda (a b) (if (> a b) [] (cons a (upto (+ a 1) b)))))";
const SMALL_MEMORY: [&str; 2] = ["--max-memory", "1MiB"];

#[test]
fn a_tail_loop_that_allocates_stays_in_constant_memory() {
    let lists = format!(
        "{UPTO} (letrec (loop (lambda (n l) (if0 n (length l) (loop (- n 1) (upto 1 20))))) (loop 30000 [])))"
    );
    assert_eq!(agreed("a.mlisp", &lists, &SMALL_MEMORY).ok(), "20\n");
    let big = "x = 1; i = 0; while i < 200000 { x = 340282366920938463463374607431768211456 + i; i = i + 1 }; x = 0";
    assert_eq!(agreed("a.lis", big, &SMALL_MEMORY).ok(), "x = 0\ni = 200000\n");
}

#[test]
fn tail_calls_take_no_stack_through_closures_partners_or_the_prelude() {
    for step in [
        "((head [loop]) (- n 1))",
        "((head [(lambda (a b) (loop (- a b)))]) n 1)",
        "(compose loop (lambda (k) (- k 1)) n)",
        "(foldr (lambda (x rest) (loop (- n x))) 0 [1])",
        "(uncurry (lambda (a b) (loop (- a b))) (n, 1))",
    ] {
        let program = format!("(letrec (loop (lambda (n) (if0 n 7 {step}))) (loop 200000))");
        assert_eq!(agreed("a.mlisp", &program, &SMALL_MEMORY).ok(), "7\n", "{step}");
    }
    let partners =
        "let val rec f = fn (0, a, b, c, d, e, i, j) => j | (n, a, b, c, d, e, i, j) => g (n - 1)
        and g = fn n => h n and h = fn n => f (n, n, n, n, n, n, n, n + 7) in g 200000 end";
    assert_eq!(agreed("a.fun", partners, &SMALL_MEMORY).ok(), "7\n");
}

#[test]
fn a_deep_stack_keeps_its_values_through_collections() {
    let program = format!(
        "{UPTO} (foldr (lambda (l a) (+ (head l) a)) 0 (map (lambda (x) [x]) (upto 1 200000))))"
    );
    assert_eq!(agreed("a.mlisp", &program, &[]).ok(), "20000100000\n");
}

#[test]
fn whatever_grows_without_end_meets_the_memory_limit() {
    for (name, program) in [
        ("stack.mlisp", "(letrec (f (lambda (n) (+ 1 (f n)))) (f 0))"),
        ("heap.mlisp", "(letrec (f (lambda (l) (f (cons 1 l)))) (f []))"),
        ("both.mlisp", "(letrec (f (lambda (l) (cons (f (cons 1 l)) l))) (f []))"),
        ("integer.lis", "x = 3; while true { x = x * x }"),
        ("power.mlisp", "(expt 2 (expt 10 12))"),
        ("exponent.mlisp", "(expt 2 (expt 10 30))"),
    ] {
        for done in under_each(name, program, &["--max-memory", "8MiB"]) {
            let error = done.fails(3, "limit");
            assert!(error.contains("8 MiB") && error.contains(&format!("{name}:1:")), "{error}");
        }
    }
}

#[test]
fn whatever_runs_without_end_meets_the_time_limit_and_says_where() {
    for (name, program) in [
        ("empty.lis", "while true { skip }"),
        ("loop.fun", "iter i = 0 then i until false do i end"),
        ("partners.fun", "let val rec f = fn n => g n and g = fn n => f n in f 0 end"),
        ("omega.mlisp", "((lambda (x) (x x)) (lambda (x) (x x)))"),
        ("tree.mlisp", "(letrec (f (lambda (n) (if0 n 0 (+ (f (- n 1)) (f (- n 1)))))) (f 200))"),
        ("power.mlisp", "(= 0 (expt 3 300000000))"),
    ] {
        for done in under_each(name, program, &["--timeout", "0.3"]) {
            let error = done.fails(3, "limit");
            assert!(
                error.contains("--timeout") && error.contains(&format!("{name}:1:")),
                "{error}"
            );
        }
    }
}

#[test]
fn an_overflow_late_in_a_run_changes_nothing() {
    let program = "x = 4611686018427287903; i = 0; while i < 100001 { x = x + 1; i = i + 1 }";
    let output = agreed("a.lis", program, &["--trace"]).ok();
    assert_eq!(output.lines().count(), 2 + 2 * 100_001 + 2);
    assert!(output.ends_with("x = 4611686018427387904\ni = 100001\n"));
}

#[test]
fn an_error_lists_the_same_calls_under_each_engine() {
    let program = "(let (inverse (lambda (x) (/ 1 x)))
(letrec (sum (lambda (n) (+ (inverse n)
  (sum (- n 1)))))
(sum 30000)))";
    let error = agreed("a.mlisp", program, &[]).fails(1, "div-by-zero");
    let notes: Vec<&str> =
        error.lines().filter_map(|line| line.split_once("note: ")).map(|(_, note)| note).collect();
    let expected = [
        "inside the call to `inverse`, at a.mlisp:2:29",
        "inside 30000 nested calls to `sum`, at a.mlisp:3:3",
        "inside the call to `sum`, at a.mlisp:4:1",
    ];
    assert_eq!(notes, expected);
}

#[test]
fn an_error_in_the_prelude_is_placed_at_the_users_call_even_a_tail_call() {
    for call in [
        "(map 1 l)",
        "(foldl (lambda (a x) (if0 a 1 a)) 0 (1, l))",
        "(length 5)",
        "(reverse (l, l))",
    ] {
        let program =
            format!("(letrec (f (lambda (n l) (if n\n{call} (f #t (cons 1 l))))) (f #f [2]))");
        assert!(
            agreed("a.mlisp", &program, &[]).fails(1, "type").contains("--> a.mlisp:2:1"),
            "{call}"
        );
    }
}

#[test]
fn long_programs_run_under_each_engine() {
    let cells: String = (0..300).map(|at| format!("v{} = v{at} + i; ", at + 1)).collect();
    let program = format!("v0 = 0; i = 0; while i < 3 {{ {cells} i = i + 1 }}");
    assert!(agreed("a.lis", &program, &[]).ok().ends_with("v300 = 600\n"));
    let nested = format!("x = 0; {} x = x + 1 {}", "while x < 1 {".repeat(3000), "}".repeat(3000));
    assert_eq!(agreed("a.lis", &nested, &[]).ok(), "x = 1\n");
}

#[test]
fn functions_may_capture_many_variables_but_not_their_square_without_limit() {
    let program = |count: usize| {
        let names: String = (0..count).map(|at| format!("a{at} ")).collect();
        let body = format!("(letrec (f (lambda (n) (if0 n (+ {names}) (f (- n 1))))) (map f [9]))");
        format!("((head [(lambda ({names}) {body})]) {})", "(length [0]) ".repeat(count))
    };
    assert_eq!(agreed("a.mlisp", &program(40), &[]).ok(), "[40]\n");
    agreed("a.mlisp", &program(2000), &["--max-memory", "64MiB"]).fails(3, "limit");
}

/// Forbids itself executable memory, which its children inherit, and becomes the command given.
#[cfg(target_os = "linux")]
const WITHOUT_EXECUTABLE_MEMORY: &str = "
import ctypes, os, sys
PR_SET_MDWE, REFUSE_EXEC_GAIN = 65, 1
if ctypes.CDLL(None).prctl(PR_SET_MDWE, *map(ctypes.c_ulong, [REFUSE_EXEC_GAIN, 0, 0, 0])):
    sys.exit(77)
os.execv(sys.argv[1], sys.argv[1:])
";

#[cfg(target_os = "linux")]
#[test]
fn the_vm_serves_where_the_kernel_refuses_executable_memory() {
    use crate::support::{PASO, command, finish};

    // It runs for long enough that `auto` tries to compile it.
    let program = "s = 0; i = 0; while i < 3000000 { s = s + i; i = i + 1 }";
    for engine in ["auto", "native"] {
        let done = finish(
            command("python3")
                .args(["-c", WITHOUT_EXECUTABLE_MEMORY, PASO])
                .args(["run", "--lang", "lis-unr", "--engine", engine, "-e", program]),
        );
        if done.status == 77 {
            println!("skipped: PR_SET_MDWE needs Linux 6.3");
            return;
        }
        assert_eq!(done.stderr, "");
        assert_eq!(done.ok(), "s = 4499998500000\ni = 3000000\n");
    }
}
