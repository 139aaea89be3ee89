//! Shapes: other port widths, lanes and names, around any core.

mod frames;
mod own_core;
mod proofs;
mod rates;
#[path = "../support/mod.rs"]
mod support;
