//! A string of bits, on its way to the packer.

use gatepress_hdl::prelude::*;

/// The longest code under 27-bit weights: one more bit needs a total weight of the 41st Fibonacci number.
pub(crate) const CODE_BITS: usize = 38;

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Code {
    /// The first bit to be sent is the lowest, and those past `length` are zero.
    pub bits: Bits<CODE_BITS>,
    pub length: Bits<6>,
}
