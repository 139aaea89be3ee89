//! What the parts of a tree tell each other.

use gatepress_hdl::prelude::*;

/// A position or a content.
pub(crate) type Node = Bits<10>;

/// If `valid`, `content` now sits at `position`.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Placement {
    pub valid: Bit,
    pub position: Node,
    pub content: Node,
}

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct CodeBit {
    pub valid: Bit,
    pub bit: Bit,
}
