//! Errors in an interpreter's output: whether its author meant one, which it is, and its message.

use super::tokens::words;

/// What hosts say of a slip in the interpreter itself.
///
/// Their words for a division by zero are not here: those name the program's own error.
const ACCIDENTS: &[&str] = &[
    // Haskell
    "Non-exhaustive patterns",
    "Non-exhaustive guards",
    "Irrefutable pattern failed",
    "Pattern match failure",
    "No match in record selector",
    "No instance nor default method",
    "Prelude.undefined",
    "Prelude.head",
    "Prelude.tail",
    "Prelude.last",
    "Prelude.init",
    "Prelude.!!",
    "Prelude.foldl1",
    "Prelude.foldr1",
    "Prelude.read",
    "Maybe.fromJust",
    "Map.!",
    "<<loop>>",
    ": stack overflow",
    // Python, when a handler prints the exception
    "object has no attribute",
    "object is not subscriptable",
    "object is not iterable",
    "index out of range",
    "maximum recursion depth exceeded",
    // OCaml, Java, Racket and Rust
    "Match_failure",
    "Stack_overflow",
    "NullPointerException",
    "ClassCastException",
    "IndexOutOfBoundsException",
    "StackOverflowError",
    "no matching clause",
    "::unwrap()`",
];

/// The exceptions of Standard ML's own, which count on a line that reports one.
const ML_ACCIDENTS: [&str; 6] = ["Match", "Bind", "Option", "Empty", "Subscript", "Size"];

const PYTHON_ACCIDENTS: [&str; 6] = [
    "KeyError",
    "IndexError",
    "AttributeError",
    "UnboundLocalError",
    "RecursionError",
    "MemoryError",
];
/// Students raise these too, so they count only with Python's own words in the message.
const PYTHON_FAVOURITES: [&str; 3] = ["TypeError", "ValueError", "NameError"];
const PYTHON_WORDS: [&str; 8] = [
    "' object",
    "NoneType",
    "operand type",
    "() ",
    "to unpack",
    "invalid literal",
    "' is not defined",
    "concatenate",
];

/// What hosts say when a loop comes to the end of its input, which is no fault.
const END_OF_INPUT: [&str; 4] =
    ["end of file", "EOFError", "End_of_file", "NoSuchElementException"];

/// Words that name the same kind of error in any language.
const PHRASES: &[(&str, &[&str])] = &[
    (
        "div-by-zero",
        &["by zero", "by-zero", "por cero", "entre cero", "zerodivision", "divbyzero", "by_zero"],
    ),
    ("unbound", &["unbound", "undefined variable", "free variable", "variable libre", "no ligada"]),
    (
        "syntax",
        &[
            "syntax",
            "sintaxis",
            "sintáctic",
            "sintactic",
            "parse error",
            "parsing",
            "lexical error",
            "unexpected",
        ],
    ),
];

/// Words that say that there was an error, and not which.
const MARKS: [&str; 14] = [
    "error",
    "exception",
    "excepción",
    "excepcion",
    "traceback",
    "panicked",
    "failure",
    "fatal",
    "unexpected",
    "inesperado",
    "illegal",
    "ilegal",
    "invalid",
    "inválido",
];

/// How the lines of a call stack start.
const STACK_LINES: [&str; 7] =
    ["CallStack", "HasCallStack", "error, called at", "at ", "File \"", "-->", "raised at"];

const TRACEBACK: &str = "Traceback (most recent call last)";

pub fn is_end_of_input(text: &str) -> bool {
    text.lines().rfind(|line| !line.trim().is_empty()).is_some_and(|last| {
        END_OF_INPUT.iter().any(|words| last.contains(words))
            && (!last.contains("end of file") || last.contains("stdin"))
    })
}

/// The line that shows an exception that the author never meant.
pub fn accident(text: &str) -> Option<&str> {
    if let Some((_, traceback)) = text.rsplit_once(TRACEBACK) {
        return python_accident(traceback);
    }
    let is_ml = |line: &str| {
        let mut reported =
            ["exception ", "Exception- ", "! "].iter().filter_map(|lead| line.split_once(lead));
        reported.any(|(_, rest)| ML_ACCIDENTS.contains(&rest.split(' ').next().unwrap_or("")))
    };
    text.lines().find(|line| is_ml(line) || ACCIDENTS.iter().any(|phrase| line.contains(phrase)))
}

/// A traceback's last line, unless the interpreter raised that exception itself.
fn python_accident(traceback: &str) -> Option<&str> {
    let (frames, exception) = python_parts(traceback)?;
    let (class, message) = exception.split_once(':').unwrap_or((exception, ""));
    let innermost =
        frames.iter().rev().take_while(|line| !line.trim_start().starts_with("File \""));
    let code: Vec<&str> = innermost.flat_map(|line| words(line)).collect();

    let is_raised = code.contains(&"raise") && code.contains(&class);
    let is_hosts = PYTHON_ACCIDENTS.contains(&class)
        || (PYTHON_FAVOURITES.contains(&class)
            && PYTHON_WORDS.iter().any(|own| message.contains(own)));
    (is_hosts && !is_raised).then_some(exception)
}

/// The frames of a traceback, and the line of its exception.
fn python_parts(traceback: &str) -> Option<(Vec<&str>, &str)> {
    let mut lines = traceback.lines().skip(1).filter(|line| !line.trim().is_empty());
    let frames: Vec<&str> = lines.clone().take_while(|line| line.starts_with(' ')).collect();
    let exception = lines.nth(frames.len())?;
    Some((frames, exception))
}

pub fn is_mark(word: &str) -> bool {
    word == "Left"
        || word.ends_with("Error")
        || word.ends_with("Exception")
        || MARKS.contains(&&*word.to_lowercase())
}

/// The codes that an error's text may mean, by the course's words and the common ones.
pub fn codes(text: &str, own: &[(&str, &'static str)]) -> Vec<&'static str> {
    let text = text.to_lowercase();
    let common = PHRASES
        .iter()
        .flat_map(|(code, phrases)| phrases.iter().map(move |phrase| (*phrase, *code)));
    let named =
        own.iter().copied().chain(common).filter(|(words, _)| text.contains(&words.to_lowercase()));
    named.map(|(_, code)| code).collect()
}

/// The message of an error whose report starts at or near a line, with no call stack or excerpt.
pub fn message(text: &str, marked: usize) -> String {
    if let Some((_, exception)) =
        text.rsplit_once(TRACEBACK).and_then(|(_, rest)| python_parts(rest))
    {
        return exception.to_string();
    }
    let lines: Vec<&str> = text.lines().map(str::trim).collect();
    let is_stack = |line: &str| STACK_LINES.iter().any(|start| line.starts_with(start));
    let says = |at: &usize| !lines[*at].is_empty() && !is_stack(lines[*at]);
    let Some(mut first) =
        (0..lines.len().min(marked + 1)).rfind(says).or((0..lines.len()).find(says))
    else {
        return String::new();
    };
    if first > 0 && lines[first - 1].ends_with(':') {
        first -= 1;
    }

    let mut message = lines[first].to_string();
    for line in lines[first + 1..].iter().take_while(|line| !line.is_empty() && !is_stack(line)) {
        if message.ends_with(':') {
            message += " ";
        } else if line.starts_with("expecting") || line.starts_with("unexpected") {
            message += ", ";
        } else {
            break;
        }
        message += line;
    }
    message
}
