//! The three adaptive Huffman trees of a block.

use gatepress_hdl::prelude::*;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
pub(super) enum Alphabet {
    /// Literals, the first symbols of copies, and the three repeats.
    Item,
    /// Two more bits of a length, and whether more follow.
    Length,
    /// Three bits of a distance.
    Distance,
}
