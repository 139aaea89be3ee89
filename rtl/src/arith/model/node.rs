//! Cumulative counts are a tree with four children to a node, each level picking two bits of the rank,
//! the top two first. The root is level 0.

use crate::arith::slice::{COUNT_BITS, Count};
use gatepress_hdl::prelude::*;

pub(in crate::arith) const LEVELS: usize = 4;

/// Three sums, the lowest first: the counts in children 1 to 3, in 2 and 3, and in 3 alone. The root's
/// sums include the end symbol.
pub(in crate::arith) type Node = Bits<{ 3 * COUNT_BITS }>;

/// A node's place in its level: the children chosen on the way to it, the latest lowest. Any higher
/// bits are ignored.
pub(in crate::arith) type Way = Bits<8>;

/// The bits of a rank that lie below this level's two.
pub(in crate::arith) fn bits_below(level: usize) -> usize {
    2 * (LEVELS - 1 - level)
}

/// The counts that lie after `child`. After the root's last child there is still the end symbol.
#[hdl_gen]
pub(in crate::arith) fn sum_after(node: Node, level: usize, child: Bits<2>) -> Count {
    match child.index() {
        0 => node.get_bits::<COUNT_BITS>(0),
        1 => node.get_bits::<COUNT_BITS>(COUNT_BITS),
        2 => node.get_bits::<COUNT_BITS>(2 * COUNT_BITS),
        _ => bits::<COUNT_BITS>(0).replace_bit(0, level == 0),
    }
}
