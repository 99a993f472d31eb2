//! A parsed program.

use super::Language;
use crate::course::Item;
use crate::source::{Diagnostic, Source};

/// A source that has been read in a language.
#[derive(Clone, Debug)]
pub struct Program {
    pub source: Source,
    pub language: Language,
    pub warnings: Vec<Diagnostic>,
    /// What there is to run, in order: at least one, and for most programs just one.
    pub items: Vec<Item>,
    /// An error in one item does not keep the later ones from running.
    pub keeps_going: bool,
}

impl Program {
    pub fn find_warnings(&mut self) {
        let language = &self.language;
        let items = self.items.iter().filter(|_| language.is_builtin());
        let warnings =
            items.flat_map(|item| language.module().warnings(language.grammar(), &item.term));
        self.warnings = warnings.map(|warning| warning.within(&self.source)).collect();
    }
}

impl Language {
    /// Reads a program. The error, and each warning, carries the source.
    pub fn parse(&self, source: &Source) -> Result<Program, Diagnostic> {
        let module = self.module();
        let (items, keeps_going) = match module.read_trees(source, &self.extension_for(source)) {
            Some(items) => (items.map_err(|error| error.within(source))?, true),
            None => {
                let terms = self.definition().programs(&self.definition().parse(source)?);
                (terms.into_iter().map(|term| Item { name: None, term }).collect(), false)
            }
        };
        let mut program = self.program(source, items);
        program.keeps_going = keeps_going;
        program.find_warnings();
        Ok(program)
    }

    /// A program made of terms that are already at hand. Their spans, if any, point into `source`.
    pub fn program(&self, source: &Source, items: Vec<Item>) -> Program {
        Program {
            source: source.clone(),
            language: self.clone(),
            warnings: vec![],
            items,
            keeps_going: false,
        }
    }
}
