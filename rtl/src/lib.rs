//! Lossless compression cores, written in rust-hdl.
//!
//! Every core is a block with the public fields `clk`, `rst`, `s_axis` and `m_axis`; `docs/cores.md`
//! is their data sheet.

// rust-hdl's macros translate `!`, `&`, `|`, `if` and comparisons, but not the methods and compound
// assignments that these lints suggest.
#![allow(clippy::manual_range_contains, clippy::needless_range_loop)]

pub mod ahuff;
pub mod arith;
pub mod fpc;
pub mod lzcomp;
pub mod memory;
pub mod srank;
pub mod stream;
mod words;
