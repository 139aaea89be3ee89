//! Lossless compression cores, written in `gatepress-hdl`.
//!
//! Every core is a block with the public fields `clk`, `rst`, `s_axis` and `m_axis`; `docs/ports.md`
//! is their contract, and `docs/cores.md` their data sheet.

// A kernel walks an array of values by index, not by an iterator.
#![allow(clippy::needless_range_loop)]

pub mod ahuff;
pub mod arith;
pub mod fpc;
pub mod lzcomp;
pub mod memory;
pub mod srank;
pub mod stream;
mod words;
