//! Terms, grammars, the parser that a grammar drives, and the printer that is its inverse.

mod bits;
mod chart;
mod explain;
mod forest;
mod grammar;
mod highlight;
mod lexer;
mod lexicon;
mod map;
mod name;
mod parser;
mod printer;
mod production;
mod range;
mod spellings;
pub mod symbols;
mod table;
mod term;
mod tree;
pub mod typography;

pub use grammar::{Grammar, Lexical, Mistake, Mode, Sort, SortId, SortKind, Subset, TreeStyle};
pub use lexer::Words;
pub use map::Map;
pub use name::Name;
pub use printer::{Class, Printed, Printer};
pub use production::{
    Binder, Part, Production, Separator, Slot, Symbol, Template, UnknownNames, Usage, cost, level,
};
pub use range::{after_bounds, bounds};
pub use spellings::Spellings;
pub use term::{Kind, SearchVariable, Term};
pub use tree::quote;
pub use typography::{ascii, greek, is_arrow, unicode};

/// `EACH(x)` is an element of a list that is written with a range, as in `t_i ^ i∈1..n`.
pub const EACH: &str = "$each";

/// The constructors by which maps are written, both when they are read and when they are printed.
pub mod map_syntax {
    /// `EMPTY`
    pub const EMPTY: &str = "$empty";
    /// `SYMBOL(name)`, a map of which nothing is known.
    pub const SYMBOL: &str = "$symbol";
    /// `WITH(map, [(key, value), …])`
    pub const WITH: &str = "$with";
}
