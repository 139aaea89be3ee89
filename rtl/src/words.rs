//! Small functions of a word's bits.

use gatepress_hdl::prelude::*;

#[hdl_gen]
pub(crate) fn reversed(byte: Bits<8>) -> Bits<8> {
    let mut mirror = byte;
    for i in 0..8 {
        mirror = mirror.replace_bit(7 - i, byte.get_bit(i));
    }
    mirror
}

/// `word` moved up by one place, with `bit` below it.
#[hdl_gen]
pub(crate) fn shifted_in<const N: usize>(word: Bits<N>, bit: Bit) -> Bits<N> {
    (word << 1).replace_bit(0, bit)
}

/// The place of the highest set bit, or 0 if there is none: two steps of four, so a few gates deep.
#[hdl_gen]
pub(crate) fn highest_one(word: Bits<16>) -> Bits<4> {
    let (mut nibble, mut base) = (word.get_bits::<4>(0), bits::<4>(0));
    for i in 1..4 {
        if word.get_bits::<4>(4 * i).any() {
            nibble = word.get_bits::<4>(4 * i);
            base = (4 * i).to_bits();
        }
    }
    let mut within = bits::<4>(0);
    for i in 1..4 {
        if nibble.get_bit(i) {
            within = i.to_bits();
        }
    }
    base | within
}
