//! The contents of a fixed model's ROMs. Here a byte is its own rank.

use rust_hdl::prelude::*;
use std::ops::Range;

pub(in crate::arith) struct FixedCounts<'a>(pub &'a [u16; 256]);

impl FixedCounts<'_> {
    pub fn total(&self) -> Bits<14> {
        bits(self.sum(0..256) + 1)
    }

    /// `2^48 / total`, rounded down.
    pub fn reciprocal(&self) -> Bits<40> {
        bits((1 << 48) / self.total().to_u64())
    }

    /// For each byte and then the end symbol, its upper bound above its lower, in 14 bits each.
    pub fn slices(&self) -> Vec<Bits<28>> {
        let from = |byte| self.sum(byte..256) + 1;
        let of_bytes = (0..256).map(|byte| from(byte) << 14 | from(byte + 1));
        of_bytes.chain([1 << 14]).map(bits).collect()
    }

    /// The nodes of one level of the tree, the root being level 0.
    pub fn nodes(&self, level: usize) -> Vec<Bits<42>> {
        let child_ranks = 64 >> (2 * level);
        let node = |first: usize| {
            let from = |child: usize| {
                self.sum(first + child * child_ranks..first + 4 * child_ranks)
                    + u64::from(level == 0)
            };
            bits(from(3) << 28 | from(2) << 14 | from(1))
        };
        (0..256).step_by(4 * child_ranks).map(node).collect()
    }

    fn sum(&self, bytes: Range<usize>) -> u64 {
        self.0[bytes].iter().copied().map(u64::from).sum()
    }
}
