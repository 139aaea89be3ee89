//! The benches that any core's tests can use. Each panics with the scoreboard's report if the core is
//! wrong, and makes the same choices in every run.
//!
//! ```
//! use gatepress_testbenches::bench::{Bench, patterned, property, prose};
//!
//! let core = "srank-dec --contexts-log2 11";
//! property(core, 4, patterned(3));
//! let mut bench = Bench::new(core);
//! bench.damage(&prose(1, 20), 10);
//! bench.reset_at_every_cycle(b"abab");
//! ```
//!
//! Frames are given as plain bytes, which are compressed first for a decoder, unless a function says
//! that it takes them as they are.

mod engines;
mod inputs;
mod into_core;
mod properties;
mod soak;
mod stream;

pub use engines::{engines_agree, wired_round_trip};
pub use inputs::{noise, patterned, paused, prose};
pub use into_core::IntoCore;
pub use properties::property;
pub use stream::Bench;
