//! The contents of a fixed model's ROMs. Here a byte is its own rank.

use super::node::{Node, bits_below};
use crate::arith::slice::{COUNT_BITS, Count, Reciprocal};
use gatepress_hdl::prelude::*;
use std::ops::Range;

pub(in crate::arith) struct FixedCounts(pub [u16; 256]);

impl FixedCounts {
    pub fn total(&self) -> Count {
        bits(self.sum(0..256) + 1)
    }

    pub fn reciprocal(&self) -> Reciprocal {
        bits((1 << 48) / self.total().to_u64())
    }

    /// For each byte and then the end symbol, its upper bound above its lower.
    pub fn slices(&self) -> Vec<Bits<{ 2 * COUNT_BITS }>> {
        let from = |byte| self.sum(byte..256) + 1;
        let of_bytes = (0..256).map(|byte| from(byte) << COUNT_BITS | from(byte + 1));
        of_bytes.chain([1 << COUNT_BITS]).map(bits).collect()
    }

    /// The nodes of one level of the tree.
    pub fn nodes(&self, level: usize) -> Vec<Node> {
        let child_ranks = 1 << bits_below(level);
        let node = |first: usize| {
            let from = |child: usize| {
                self.sum(first + child * child_ranks..first + 4 * child_ranks)
                    + u64::from(level == 0)
            };
            bits((from(3) << COUNT_BITS | from(2)) << COUNT_BITS | from(1))
        };
        (0..256).step_by(4 * child_ranks).map(node).collect()
    }

    fn sum(&self, bytes: Range<usize>) -> u64 {
        self.0[bytes].iter().copied().map(u64::from).sum()
    }
}
