//! MicroType Express against real fonts, a font built for its corners, and damaged input.

mod built;
mod damaged;
mod header;
mod real;
#[path = "../support/mod.rs"]
mod support;
mod tools;
