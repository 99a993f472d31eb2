//! What the command line and the REPL share: the output streams, the user's files, and Ctrl-C.

#![allow(clippy::disallowed_methods, clippy::disallowed_types, clippy::disallowed_macros)]

pub mod console;
pub mod files;
pub mod watch;
