//! A way of printing is learned from answers, and hides no fault.

use super::{assert_clean, builtin, exam, fails, grade, learned, output, prints, run, titles};
use crate::course::Notation;
use crate::grade::reading::{Conduct, OutputStyle, read_anything};
use crate::grade::{Output, Termination};
use crate::source::Source;

/// Turns a program, and paso's answer or error, into an interpreter's output.
type Disguise = fn(&str, Result<&str, &str>) -> Output;

/// Each disguise must pass as it is, and have one cause once `fault` is replaced in its programs.
#[track_caller]
fn check(id: &str, fault: (&str, &str), disguises: &[Disguise]) {
    let language = builtin(id);
    let exam = exam(&language, 1, 12);
    for disguise in disguises {
        let student = |source: &Source, text: &str| {
            let done = run(&language, Notation::Paso, &Source::new(source.name(), text));
            let code = done.stderr.split(['[', ']']).nth(1);
            disguise(source.text(), code.map_or(Ok(done.stdout.trim()), Err))
        };
        assert_clean(&exam, &grade(&exam, |source| student(source, source.text())));
        let marks =
            grade(&exam, |source| student(source, &source.text().replace(fault.0, fault.1)));
        assert_eq!(titles(&marks).len(), 1, "{:#?}\n{}", marks.causes, learned(&marks));
    }
}

/// A message that has a number, and no word that marks an error.
fn excuse(code: &str) -> String {
    format!("No se puede: caso {}", code.len())
}

#[test]
fn states() {
    check(
        "lis-unr18",
        (" > ", " >= "),
        &[
            |_, result| prints(&result.map_or_else(excuse, |state| state.replace(" = ", " |-> "))),
            |program, result| {
                let state = result.map_or_else(excuse, |state| {
                    format!("Estado final: {{{}}}", state.replace('\n', "; "))
                });
                prints(&format!(
                    "LIS 2.0\nPrograma: {program}\n{state}\nCosto = {}\n",
                    program.len()
                ))
            },
            |_, result| match result {
                Ok(state) => {
                    let rows = state.lines().map(|line| {
                        format!("| \x1b[32m{}.0 |\r\n", line.replace(" = ", "\x1b[0m | "))
                    });
                    output(
                        &format!("| var | valor |\r\n{}", rows.collect::<String>()),
                        "Generating LALR tables\n",
                        Termination::Exit(0),
                    )
                }
                Err(code) => output(
                    "",
                    &format!("Generating LALR tables\n{}", excuse(code)),
                    Termination::Exit(0),
                ),
            },
        ],
    );
}

#[test]
fn data() {
    check(
        "minilisp",
        ("(>= ", "(> "),
        &[
            |_, result| {
                prints(&result.map_or_else(excuse, |value| {
                    value.replace("#t", "verdadero").replace("#f", "falso")
                }))
            },
            |_, result| {
                prints(&result.map_or_else(excuse, |value| {
                    value.replace(['[', '('], "(").replace(']', ")").replace(',', "")
                }))
            },
            |program, result| {
                let tree = program.replace('(', "Node (");
                let value = result.map_or_else(excuse, |value| {
                    format!("Valor: <{value}> en {} pasos", tree.len())
                });
                output(
                    &format!("λ> AST: {tree}\n{value}\nλ> "),
                    "repl: <stdin>: hGetLine: end of file",
                    Termination::Exit(1),
                )
            },
            |program, result| {
                prints(&format!("{program} ==> {}", result.map_or_else(excuse, str::to_string)))
            },
        ],
    );
}

#[test]
fn an_ml_top_level() {
    check(
        "fun",
        ("IdExp \"<\"", "IdExp \"<=\""),
        &[|_, result| {
            let banner =
                "Warning: match nonexhaustive\n> val evalProg = fn : Expresion -> Valor\n- ";
            prints(&match result {
                Ok(value) if value.len() > 8 => format!(
                    "{banner}> val it =\n    Valor {}\n    : Valor\n- ",
                    value.replace(", ", ",\n      ")
                ),
                Ok(value) => format!("{banner}> val it = Valor {value} : Valor\n- "),
                Err(_) => format!("{banner}! Uncaught exception: \n! NoSePuede\n- "),
            })
        }],
    );
}

#[test]
fn terms_with_types() {
    check(
        "lambda",
        ("pred(0)", "succ(0)"),
        &[
            |_, result| {
                let both = result.map(|text| text.rsplit_once(" : ").unwrap());
                prints(&both.map_or_else(excuse, |(term, ty)| {
                    format!("Valor: {}\nTipo: {}", term.replace('x', "x1"), ty.to_uppercase())
                }))
            },
            |_, result| {
                prints(&result.map_or_else(excuse, |text| {
                    format!("OK ({})", text.replace("true", "True").replace(" : ", ", "))
                }))
            },
            |_, result| {
                prints(
                    &result
                        .map_or_else(excuse, |text| text.rsplit_once(" : ").unwrap().0.to_string()),
                )
            },
            |_, result| match result.map(|text| text.rsplit_once(" : ").unwrap()) {
                Ok((term, ty)) => prints(&format!(
                    "{} :: {ty}",
                    if ty.contains("->") { "<function>" } else { term }
                )),
                Err(code) => fails(&format!(
                    "Traceback (most recent call last):\n  File \"a.py\", line 1\n    raise TypeError(m)\nTypeError: {code}"
                )),
            },
        ],
    );
}

#[test]
fn a_value_that_is_not_printed_is_not_judged() {
    let language = builtin("minilisp");
    let marks =
        grade(&exam(&language, 1, 12), |source| match run(&language, Notation::Paso, source) {
            done if done.stdout.contains('(') => prints("<par>"),
            done => done,
        });
    assert_eq!(titles(&marks), [""; 0]);
    assert!(learned(&marks).contains("pairs are not compared"));
}

#[test]
fn errors_are_shown_by_their_message_and_accidents_are_crashes() {
    let exam = exam(&builtin("minilisp"), 1, 0);
    let case = &exam.syllabus.samples[0].case;
    let python = |code: &str, last: &str| {
        format!(
            "Traceback (most recent call last):\n  File \"a.py\", line 1, in f\n    {code}\n{last}\n"
        )
    };
    let reports = [
        (
            "main: variable libre\nCallStack (from HasCallStack):\n  error, called at A.hs:1:1",
            Conduct::Error,
            "main: variable libre",
        ),
        (
            "(line 1, column 3):\nunexpected \")\"\nexpecting term",
            Conduct::Error,
            "(line 1, column 3): unexpected \")\", expecting term",
        ),
        ("main: divide by zero", Conduct::Error, "main: divide by zero"),
        (
            "! Uncaught exception:\n! ErrorDeTipo",
            Conduct::Error,
            "! Uncaught exception: ! ErrorDeTipo",
        ),
        (&python("raise KeyError(name)", "KeyError: 'u'"), Conduct::Error, "KeyError: 'u'"),
        (
            &python("return a // b", "ZeroDivisionError: by zero"),
            Conduct::Error,
            "ZeroDivisionError: by zero",
        ),
        (&python("return env[name]", "KeyError: 'u'"), Conduct::Crash, "KeyError: 'u'"),
        (
            "main: Maybe.fromJust: Nothing\nCallStack (from HasCallStack):",
            Conduct::Crash,
            "main: Maybe.fromJust: Nothing",
        ),
        ("! Uncaught exception:\n! Match", Conduct::Crash, "! Match"),
        (
            "Exception- Fail \"Empty list\" raised",
            Conduct::Error,
            "Exception- Fail \"Empty list\" raised",
        ),
        ("Exception- Bind raised", Conduct::Crash, "Exception- Bind raised"),
    ];
    for (text, conduct, message) in reports {
        let reply = OutputStyle::new(exam.language()).read(case, &case.source, &fails(text));
        assert_eq!((reply.conduct, &*reply.words), (conduct, message));
    }
}

#[test]
fn output_of_any_shape_is_read_to_its_end() {
    let noise = [
        "(".repeat(50_000),
        "[\n".repeat(20_000),
        "x 7 ".repeat(5000),
        "true:".repeat(500),
        "é'\"#<\\7.".repeat(2000),
    ];
    for id in ["lis-unr", "lambda", "minilisp"] {
        noise
            .iter()
            .for_each(|text| read_anything(&builtin(id), output(text, text, Termination::Exit(0))));
    }
}
