//! The languages that are compiled in. This is the only file that lists the courses' own.

mod fun;
mod lambda;
mod lis;
mod minilisp;
pub mod textbook;

use std::sync::{Arc, OnceLock};

pub use self::lis::haskell_string;
use crate::course::Module;
use crate::definition::Definition;
use crate::source::{Code, Diagnostic, Source};

pub struct Builtin {
    pub id: &'static str,
    pub extensions: &'static [&'static str],
    /// Its Rust side. A language that is only a definition has none, and runs on its rules.
    pub module: Option<&'static dyn Module>,
    /// The name and the text of each program in `examples/ID/`. The first is the one to start with.
    pub examples: &'static [(&'static str, &'static str)],
    text: &'static str,
    definition: OnceLock<Arc<Definition>>,
}

/// A course's language: its folder here, its id, its files' extensions, its module and its examples.
macro_rules! course {
    ($folder:literal / $id:literal, $extensions:expr, $module:expr, $($example:literal)*) => {
        Builtin {
            id: $id,
            extensions: &$extensions,
            module: Some(&$module),
            examples: &[
                $(($example, include_str!(concat!("../../examples/", $id, "/", $example)))),*
            ],
            text: include_str!(concat!($folder, "/", $id, ".paso")),
            definition: OnceLock::new(),
        }
    };
}

pub static ALL: [Builtin; 6] = [
    course!("lis" / "lis-unlp", ["lis"], lis::Dialect::Unlp,
        "factorial.lis" "digits.lis" "leap-years.lis"),
    course!("lis" / "lis-unr18", ["lis"], lis::Dialect::Unr18,
        "gcd.lis" "power.lis" "square-root.lis"),
    course!("lis" / "lis-unr", ["lis"], lis::Dialect::Unr,
        "fibonacci.lis" "collatz.lis" "effects.lis"),
    course!("lambda" / "lambda", ["lam"], lambda::TypedLambda,
        "twice.lam" "compose.lam" "xor.lam"),
    course!("minilisp" / "minilisp", ["mlisp", "lsp"], minilisp::MiniLisp,
        "closures.mlisp" "factorial.mlisp" "quicksort.mlisp"),
    course!("fun" / "fun", ["fun", "sml"], fun::Fun,
        "factorial.fun" "fractions.fun" "search-tree.fun" "trees.sml"),
];

pub fn by_id(id: &str) -> Option<&'static Builtin> {
    ALL.iter().chain(textbook::systems()).find(|builtin| builtin.id.eq_ignore_ascii_case(id))
}

/// The language of `text`, were it in a file with this lower-case extension.
pub fn by_extension(extension: &str, text: &str) -> Option<&'static Builtin> {
    match extension {
        "lis" => by_id(lis::detect(text).id()),
        _ => ALL.iter().find(|builtin| builtin.extensions.contains(&extension)),
    }
}

/// What `extends name` means in a built-in definition.
fn parent(name: &str) -> Result<Arc<Definition>, Diagnostic> {
    let unknown = || Diagnostic::error(Code::DEFINITION, msg!("languages-unknown", name = name));
    by_id(name).map(Builtin::definition).ok_or_else(unknown)
}

impl Builtin {
    /// The definition, read on first use so that a run pays for one language only.
    pub fn definition(&self) -> Arc<Definition> {
        let read = || {
            let source = Source::clean(&format!("{}.paso", self.id), self.text);
            match Definition::read(&source, &mut parent) {
                Ok(definition) => Arc::new(definition),
                Err(error) => panic!("{}", error.render(Default::default(), false)),
            }
        };
        self.definition.get_or_init(read).clone()
    }
}
