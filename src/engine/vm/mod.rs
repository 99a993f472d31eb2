//! The bytecode, and the register machine that runs it.

mod bytecode;
mod compile;
mod execute;
mod listing;
mod machine;
mod stack;

pub use listing::listing;
pub use machine::run;
