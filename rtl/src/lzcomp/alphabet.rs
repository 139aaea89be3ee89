//! The three adaptive Huffman trees of a block.

use gatepress_hdl::prelude::*;

/// The size of the alphabets of lengths and of distances.
pub(super) const OCTAL: usize = 8;
/// The items that start no copy.
const LITERALS_AND_REPEATS: usize = 256 + 3;

/// The most items that a block of up to `2^length_log2` bytes can have in its alphabet.
pub(super) const fn most_items(length_log2: usize) -> usize {
    LITERALS_AND_REPEATS + OCTAL * length_log2.div_ceil(3)
}

/// The size of the item alphabet, which has eight copy symbols for each digit that a distance may have.
#[hdl_gen]
pub(super) fn item_symbols(distance_digits: Bits<4>) -> Bits<10> {
    (bit_cast::<10, 4>(distance_digits) << 3) | LITERALS_AND_REPEATS as u64
}

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
pub(super) enum Alphabet {
    /// Literals, the first symbols of copies, and the three repeats.
    Item,
    /// Two more bits of a length, and whether more follow.
    Length,
    /// Three bits of a distance.
    Distance,
}
