//! Parser combinators for teaching, after Hutton and Meijer: a parser gives all of its parses, lazily.
//!
//! A parse is a value and the input that is left. Choices come in the order written, and repetitions
//! longest first. Nothing is worked out before it is asked for.
//!
//! ```
//! use paso::combinators::{Parser, lazy, natural, parenthesized, token_as};
//!
//! fn sum() -> Parser<i64> {
//!     let operand = natural().or(parenthesized(lazy(sum)));
//!     operand.chainl1(token_as("-", |a, b| a - b))
//! }
//!
//! assert_eq!(sum().parse("9-2").collect::<Vec<_>>(), [(7, ""), (9, "-2")]);
//! assert_eq!(sum().first_complete("9-(4-3)-2"), Some(6));
//! ```
//!
//! A repetition is a loop, however long it is. A grammar's own recursion uses the stack, and a
//! left-recursive one never ends: write that with [`Parser::chainl1`].

mod parser;
mod repeat;
mod text;

pub use parser::{Parser, Parses, fail, lazy, succeed};
pub use text::{
    alphanum, alphanum_word, braced, bracketed, digit, integer, item, letter, lower, lower_id,
    natural, pack, parenthesized, satisfy, sign, symbol, token, token_as, upper, upper_id,
};
