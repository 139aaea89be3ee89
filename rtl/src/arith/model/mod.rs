//! The counts behind the slices.
//!
//! A *rank* is the format's position less one, so the 256 bytes fit 8 bits. The end symbol has no
//! rank: its slice is always `0..1`, below all the others.
//!
//! Cumulative counts are a tree of four levels with four children to a node, each level picking two
//! bits of the rank, the top two first. A *node* packs three 14-bit sums, the lowest first: the
//! counts in its children 1 to 3, in 2 and 3, and in 3 alone. The root's sums include the end symbol.

mod adaptive;
mod fixed;
mod order;
mod reciprocals;
mod ties;
mod tree;
mod walk;

pub(super) use adaptive::AdaptiveModel;
pub(super) use fixed::FixedCounts;
pub(super) use order::Lookup;
