//! paso is a workbench for the small languages of a programming-languages course.

// Until the front ends use every part.
#![allow(dead_code, unused_imports)]

#[macro_use]
mod source;
pub mod cli;
mod definition;
mod engine;
mod languages;
mod rules;
mod syntax;
