//! What a model is asked, and what it tells the coder.

use gatepress_hdl::prelude::*;

pub(super) const COUNT_BITS: usize = 14;
pub(super) type Count = Bits<COUNT_BITS>;

/// A reciprocal is `2^RECIPROCAL_POINT / total`, rounded down. A total is over 256.
pub(super) const RECIPROCAL_POINT: usize = 47;
pub(super) const RECIPROCAL_BITS: usize = RECIPROCAL_POINT - 8;
pub(super) type Reciprocal = Bits<RECIPROCAL_BITS>;

/// A fraction has this many bits after its point.
pub(super) const FRACTION_POINT: usize = 32;
/// A count over the total.
pub(super) type Fraction = Bits<{ FRACTION_POINT + 1 }>;

/// A byte, or the end symbol.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Symbol {
    pub byte: Bits<8>,
    pub is_end: Bit,
}

/// A symbol's part of the total. It is valid for one cycle, and cannot be refused.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Bounds<const N: usize> {
    pub valid: Bit,
    pub lower: Bits<N>,
    pub upper: Bits<N>,
    pub is_end: Bit,
}

/// Bounds that are counts.
pub(super) type Slice = Bounds<COUNT_BITS>;
/// Bounds that are fractions.
pub(super) type Share = Bounds<{ FRACTION_POINT + 1 }>;
