//! What a model is asked, and what it tells the coder.

use gatepress_hdl::prelude::*;

pub(super) const COUNT_BITS: usize = 14;
pub(super) type Count = Bits<COUNT_BITS>;
/// `2^48 / total`, rounded down.
pub(super) type Reciprocal = Bits<40>;

/// A byte, or the end symbol.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Symbol {
    pub byte: Bits<8>,
    pub is_end: Bit,
}

/// A symbol's share of the total count.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Slice {
    pub lower: Count,
    pub upper: Count,
    pub is_end: Bit,
}
