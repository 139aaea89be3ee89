//! The counts behind the slices.
//!
//! A *rank* is the format's position less one, so the 256 bytes fit 8 bits. The end symbol has no
//! rank: its slice is always `0..1`, below all the others.

mod adaptive;
mod fixed;
mod node;
mod order;
mod reciprocals;
mod ties;
mod tree;
mod walk;

pub(super) use adaptive::AdaptiveModel;
pub(super) use fixed::FixedCounts;
pub(super) use node::{LEVELS, Node, bits_below, sum_after};
pub(super) use order::Lookup;
