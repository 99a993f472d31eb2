//! The tests that drive paso from outside, as one binary so that they link once.

#![allow(clippy::disallowed_methods, clippy::disallowed_types, clippy::disallowed_macros)]

mod braces;
mod carriers;
mod cases;
mod catalogues;
mod check;
mod classics;
mod cli;
mod combinators;
mod courses;
mod definitions;
mod diagnostics;
mod docs;
mod engines;
mod faults;
mod grading;
mod graphs;
mod input;
mod layout;
mod limits;
mod marks;
mod relations;
mod repl;
mod reports;
mod serve;
mod steps;
mod stored;
mod support;
mod terminal;
mod textbook;
mod trees;
mod typesetting;
