//! The languages that are compiled in. This is the only file that lists them.

use std::sync::{Arc, OnceLock};

use super::module::Module;
use super::{fun, lambda, lis, minilisp};
use crate::definition::Definition;
use crate::source::{Code, Diagnostic, Source};

pub struct Builtin {
    pub id: &'static str,
    pub extensions: &'static [&'static str],
    pub module: &'static dyn Module,
    text: &'static str,
    definition: OnceLock<Arc<Definition>>,
}

macro_rules! builtin {
    ($folder:literal / $id:literal, $extensions:expr, $module:expr) => {
        Builtin {
            id: $id,
            extensions: &$extensions,
            module: &$module,
            text: include_str!(concat!($folder, "/", $id, ".paso")),
            definition: OnceLock::new(),
        }
    };
}

pub static ALL: [Builtin; 6] = [
    builtin!("lis" / "lis-unlp", ["lis"], lis::Dialect::Unlp),
    builtin!("lis" / "lis-unr18", ["lis"], lis::Dialect::Unr18),
    builtin!("lis" / "lis-unr", ["lis"], lis::Dialect::Unr),
    builtin!("lambda" / "lambda", ["lam"], lambda::Lambda),
    builtin!("minilisp" / "minilisp", ["mlisp", "lsp"], minilisp::MiniLisp),
    builtin!("fun" / "fun", ["fun", "sml"], fun::Fun),
];

pub fn by_id(id: &str) -> Option<&'static Builtin> {
    ALL.iter().find(|builtin| builtin.id.eq_ignore_ascii_case(id))
}

/// The language of `text`, were it in a file with this lower-case extension.
pub fn by_extension(extension: &str, text: &str) -> Option<&'static Builtin> {
    match extension {
        "lis" => by_id(lis::detect(text).id()),
        _ => ALL.iter().find(|builtin| builtin.extensions.contains(&extension)),
    }
}

impl Builtin {
    /// The definition, read on first use so that a run pays for one language only.
    pub fn definition(&self) -> Arc<Definition> {
        let read = || {
            let source = Source::new(&format!("{}.paso", self.id), self.text);
            let mut no_parent =
                |name: &str| Err(Diagnostic::error(Code::DEFINITION, msg!("languages-unknown", name = name)));
            match Definition::read(&source, &mut no_parent) {
                Ok(definition) => Arc::new(definition),
                Err(error) => panic!("{}", error.render(Default::default(), false)),
            }
        };
        self.definition.get_or_init(read).clone()
    }
}
