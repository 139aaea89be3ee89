//! The marks that travel beside the data through the stages that never stall.

use rust_hdl::prelude::*;

/// What one stage holds. With neither `valid` nor `ends_frame` it is a bubble.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Slot {
    /// A double.
    pub valid: Bit,
    /// That double is the 0.0 which evens an odd count: it has a code, but no residual.
    pub padding: Bit,
    /// No double: the frame is over.
    pub ends_frame: Bit,
}
