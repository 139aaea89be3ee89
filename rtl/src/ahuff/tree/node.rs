//! What the parts of a tree tell each other.

use gatepress_hdl::prelude::*;

/// A position or a content.
pub(crate) type Node = Bits<10>;

/// The positions below this are the crown. It is also the width of a row of ties.
pub(crate) const CROWN: usize = 32;

/// If `valid`, `content` now sits at `position`.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Placement {
    pub valid: Bit,
    pub position: Node,
    pub content: Node,
}

/// A node of a fresh tree.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Seed {
    pub valid: Bit,
    pub position: Node,
    pub content: Node,
    pub weight: Bits<11>,
    /// By how much it outweighs the node at the next position.
    pub lead: Bits<9>,
}

/// If `valid`, the crown's positions `2 * pair` and `2 * pair + 1` are the children of `parent`.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Branch {
    pub valid: Bit,
    pub pair: Bits<4>,
    pub parent: Bits<5>,
}

#[hdl_gen]
pub(crate) fn in_crown(node: Node) -> Bit {
    !node.get_bits::<5>(5).any()
}

/// The content that is a symbol's leaf.
#[hdl_gen]
pub(crate) fn leaf_of(symbol: Bits<9>) -> Node {
    (bit_cast::<10, 9>(symbol) << 1) | 1
}

/// The width of a node, in a tree of so many symbols.
pub(crate) fn node_bits(symbols: usize) -> usize {
    clog2(2 * symbols)
}
