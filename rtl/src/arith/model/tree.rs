//! The cumulative counts. Changing a rank's count changes one node on each level, and each level has
//! a memory of its own, so a whole update is one read and one write.
//!
//! ```text
//! cycle 0: change the root, read the other levels    cycle 1: write them    cycle 2: can be read
//! ```

use super::fixed::FixedCounts;
use super::node::{LEVELS, Node, Way, bits_below};
use crate::arith::slice::{COUNT_BITS, Count};
use crate::memory::Ram;
use gatepress_hdl::prelude::*;

/// The count at `rank` falls by `less`, which wraps: all ones makes it rise by one.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Change {
    pub valid: Bit,
    pub rank: Bits<8>,
    pub less: Count,
}

#[hdl_gen]
fn changed(node: Node, below: usize, change: Change) -> Node {
    let child = change.rank.get_bits::<2>(below);
    let counts_in = [child.any(), child.get_bit(1), child.all()];
    let mut result = node;
    for sum in 0..3 {
        let less = if counts_in[sum] { change.less } else { bits(0) };
        let old = node.get_bits::<COUNT_BITS>(sum * COUNT_BITS);
        result.set_bits::<COUNT_BITS>(sum * COUNT_BITS, old - less);
    }
    result
}

/// Whether the first of a node's `2^within` ranks is below `frontier`. A decoder knows the last child
/// of the way late in the cycle, so that only picks among answers.
#[hdl_gen]
fn starts_before(way: Way, within: u64, frontier: Bits<9>) -> Bit {
    let parent_start = bit_cast::<9, 8>((way >> 2) << (within + 2));
    let frontier_parent = (frontier >> (within + 2)) << (within + 2);
    let frontier_child = (frontier >> within).get_bits::<2>(0);
    let is_inside_child = (frontier & !(Bits::<9>::mask() << within)).any();
    let in_that_parent = match way.get_bits::<2>(0).index() {
        0 => frontier_child.any() || is_inside_child,
        1 => frontier_child.get_bit(1) || (frontier_child.any() && is_inside_child),
        2 => frontier_child.all() || (frontier_child.get_bit(1) && is_inside_child),
        _ => frontier_child.all() && is_inside_child,
    };
    parent_start < frontier_parent || (parent_start == frontier_parent && in_that_parent)
}

#[derive(LogicBlock)]
pub(super) struct Tree {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// No rank from this one on has been changed, so a node that starts there is fresh.
    pub frontier: Signal<In, Bits<9>>,
    /// A node on each level below the root.
    pub probes: [Signal<In, Way>; LEVELS - 1],
    /// The root, and the nodes of the last cycle's probes.
    pub nodes: [Signal<Out, Node>; LEVELS],
    pub change: Signal<In, Change>,
    #[reset(valid = false)]
    writing: DFF<Change>,
    #[reset(self._fresh[0])]
    root: DFF<Node>,
    is_stored: [DFF<Bit>; LEVELS - 1],
    below_root: [Ram<Node, 8>; LEVELS - 1],
    /// On each level, a node whose ranks all have a count of 1.
    _fresh: [Node; LEVELS],
}

impl Tree {
    pub fn new() -> Self {
        let below_root = [2, 4, 6].map(Ram::new);
        let _fresh = std::array::from_fn(|level| FixedCounts([1; 256]).nodes(level)[0]);
        with_defaults!(Tree { below_root, _fresh })
    }
}

impl Logic for Tree {
    #[hdl_gen]
    fn update(&mut self) {
        let (change, writing) = (self.change.val(), self.writing.q.val());
        self.writing.d.next = change;
        self.nodes[0].next = self.root.q.val();
        if change.valid {
            self.root.d.next = changed(self.root.q.val(), bits_below(0), change);
        }

        for (above, nodes) in self.below_root.iter_mut().enumerate() {
            let within = bits_below(above) as u64;
            let way = if change.valid {
                change.rank >> within
            } else {
                self.probes[above].val()
            };
            self.is_stored[above].d.next = starts_before(way, within, self.frontier.val());
            nodes.read_enable.next = !writing.valid;
            nodes.read_address.next = way;

            let node = match self.is_stored[above].q.val() {
                true => nodes.read_data.val(),
                false => self._fresh[above + 1],
            };
            self.nodes[above + 1].next = node;
            nodes.write_enable.next = writing.valid;
            nodes.write_address.next = writing.rank >> within;
            nodes.write_data.next = changed(node, bits_below(above + 1), writing);
        }
    }
}
