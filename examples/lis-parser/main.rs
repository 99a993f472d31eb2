//! Prints the tree of the LIS program on standard input:
//!
//! ```sh
//! cargo run --example lis-parser < examples/lis-unlp/factorial.lis
//! ```

#![allow(clippy::disallowed_methods, clippy::disallowed_macros)]

mod lis;

use std::error::Error;
use std::io;

fn main() -> Result<(), Box<dyn Error>> {
    let text = io::read_to_string(io::stdin())?;
    println!("{}", lis::program().first_complete(&text).ok_or("this is not a LIS program")?);
    Ok(())
}
