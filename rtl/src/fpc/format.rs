//! What both cores know of an FPC file. `docs/formats/fpc.md` has the rest.

use gatepress_hdl::prelude::*;

/// A block's header is its count of doubles and then its length, each of this many bits.
pub(super) const FIELD_BITS: usize = 24;
pub(super) const HEADER_BYTES: u64 = 6;
/// The bit of a code that says DFCM. Those below it give the residual's size.
pub(super) const DFCM_BIT: usize = 3;

/// The bytes of a code's residual: 0, 1, 2, 3, 5, 6, 7 or 8.
#[hdl_gen]
pub(super) fn residual_bytes(code: Bits<4>) -> Bits<5> {
    bit_cast::<5, 3>(code.get_bits::<3>(0)) + code.get_bit(2)
}

/// A count of bytes as a count of bits, for a shift.
#[hdl_gen]
pub(super) fn in_bits<const N: usize>(bytes: Bits<N>) -> Bits<7> {
    bit_cast::<7, N>(bytes) << 3
}
