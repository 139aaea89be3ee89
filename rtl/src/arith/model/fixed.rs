//! The contents of a fixed model's ROMs. Here a byte is its own rank.

use super::node::{Node, bits_below};
use crate::arith::slice::{
    COUNT_BITS, Count, FRACTION_POINT, Fraction, RECIPROCAL_POINT, Reciprocal,
};
use gatepress_hdl::prelude::*;
use std::ops::Range;

pub(in crate::arith) struct FixedCounts(pub [u16; 256]);

impl FixedCounts {
    pub fn total(&self) -> Count {
        bits(self.sum(0..256) + 1)
    }

    pub fn reciprocal(&self) -> Reciprocal {
        bits((1 << RECIPROCAL_POINT) / self.total().to_u64())
    }

    /// The part of the total that lies in the bytes from `first` on and the end symbol. It is rounded
    /// up, so its error is within the one that `Scale` allows.
    pub fn fraction_from(&self, first: usize) -> Fraction {
        let count = self.sum(first..256) + 1;
        bits((count << FRACTION_POINT).div_ceil(self.total().to_u64()))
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
