//! Terms, grammars, the parser that a grammar drives, and the printer that is its inverse.

mod map;
mod name;
mod term;

pub use map::Map;
pub use name::Name;
pub use term::{Kind, Term};
