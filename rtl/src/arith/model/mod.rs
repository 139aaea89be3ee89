//! The counts behind the slices.
//!
//! A *rank* is the format's position less one, so the 256 bytes fit 8 bits. The end symbol has no
//! rank: its slice is always `0..1`, below all the others.

mod adaptive;
mod fixed;
mod node;
mod order;
mod permutation;
mod reciprocals;
mod rows;
mod ties;
mod tree;

pub(super) use adaptive::AdaptiveModel;
pub(super) use fixed::FixedCounts;
pub(super) use node::{LEVELS, Node, Way, bits_below, sum_after};
pub(super) use order::{Exchange, Order};
pub(super) use permutation::{Entry, Permutation};
