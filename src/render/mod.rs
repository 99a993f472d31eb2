//! Steps, derivations and rule sheets as documents. It opens no file, and names no language.
//!
//! Each entry point writes one whole document and gives what is left to report: errors, limits and warnings.
//! Terms become lines of tokens (`line`), short enough by way of a `legend`; trees of them become figures
//! that fit the page (`figure`); and a `format` sets rows and figures.

mod braces;
mod derivations;
mod desugar;
mod document;
mod evaluation;
mod figure;
mod fitting;
mod format;
mod grammar;
mod graph;
mod json;
mod legend;
mod line;
mod names;
mod options;
mod outline;
mod request;
#[cfg(test)]
mod round_trip;
mod sheet;
mod steps;
mod titles;
mod trace;
mod tree;

pub use derivations::{Proof, forest, write_derivations};
pub use desugar::desugared;
pub use graph::write_graphs;
pub use json::{
    ForestJson, LineJson, NodeJson, SheetJson, StepJson, TokenClass, TokenJson, write_json,
};
pub use options::{Format, RenderOptions};
pub use request::{Question, Start, derive, derive_read, prove};
pub use sheet::{sheet_json, write_rules};
pub use steps::{Selection, each_step, write_steps};

use crate::source::Diagnostic;

/// What there is to report once a document is written, unless the writing itself failed.
pub type Written = std::io::Result<Vec<Diagnostic>>;

/// Why a document ends early.
enum Halt {
    Error(Diagnostic),
    Output(std::io::Error),
}

impl From<Diagnostic> for Halt {
    fn from(error: Diagnostic) -> Halt {
        Halt::Error(error)
    }
}

impl From<std::io::Error> for Halt {
    fn from(error: std::io::Error) -> Halt {
        Halt::Output(error)
    }
}

/// The error that ended some work, if it was not one of writing.
fn error_of(result: Result<(), Halt>) -> std::io::Result<Option<Diagnostic>> {
    match result {
        Ok(()) => Ok(None),
        Err(Halt::Error(error)) => Ok(Some(error)),
        Err(Halt::Output(error)) => Err(error),
    }
}
