//! The bytes that every block's history starts with, worked out from their place.
//!
//! ```text
//! (0,0) (0,1) .. (0,95) (1,0) .. (31,95)   0 0 0 0  1 1 1 1 .. 255 255 255 255
//! ```

use gatepress_hdl::prelude::*;

/// The pairs come in stretches of 32, three to a row.
const STRETCHES: usize = 32 * 3;
pub(super) const PRELOADED_BYTES: u64 = 2 * 32 * STRETCHES as u64 + 4 * 256;

/// The byte at `index`, which is below [`PRELOADED_BYTES`].
#[hdl_gen]
pub(super) fn preloaded_byte(index: Bits<13>) -> Bits<8> {
    let stretch = index.get_bits::<7>(6);
    let (row, third) = ROWS_AND_THIRDS[stretch.index()];
    if stretch.get_bits::<2>(5).all() {
        index.get_bits::<8>(2)
    } else if index.get_bit(0) {
        (third.to_bits::<8>() << 5) | bit_cast::<8, 5>(index.get_bits::<5>(1))
    } else {
        row.to_bits()
    }
}

/// Each stretch divided by three.
const ROWS_AND_THIRDS: [(u8, u8); 128] = {
    let (mut table, mut stretch) = ([(0, 0); 128], 0);
    while stretch < STRETCHES {
        table[stretch] = (stretch as u8 / 3, stretch as u8 % 3);
        stretch += 1;
    }
    table
};
