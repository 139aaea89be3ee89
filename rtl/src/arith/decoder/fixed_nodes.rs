//! A fixed model's tree of cumulative counts, one ROM to a level.

use crate::arith::model::{FixedCounts, LEVELS, Node, Way};
use crate::arith::slice::{Count, Reciprocal};
use crate::memory::Rom;
use gatepress_hdl::prelude::*;

#[derive(LogicBlock)]
pub(super) struct FixedNodes {
    pub clk: Signal<In, Clock>,
    /// A cycle later, each level below the root shows its node of this way.
    pub probe: Signal<In, Way>,
    pub nodes: [Signal<Out, Node>; LEVELS],
    pub total: Signal<Out, Count>,
    pub reciprocal: Signal<Out, Reciprocal>,
    below_root: [Rom<Node, 6>; LEVELS - 1],
    _counts: FixedCounts,
}

impl FixedNodes {
    pub fn new(frequencies: [u16; 256]) -> Self {
        let _counts = FixedCounts(frequencies);
        with_defaults!(FixedNodes {
            below_root: [1, 2, 3].map(|level| Rom::new(&_counts.nodes(level))),
            _counts,
        })
    }
}

impl Logic for FixedNodes {
    #[hdl_gen]
    fn update(&mut self) {
        self.total.next = self._counts.total();
        self.reciprocal.next = self._counts.reciprocal();
        self.nodes[0].next = self._counts.nodes(0)[0];
        for (above, level) in self.below_root.iter_mut().enumerate() {
            level.read_enable.next = true;
            level.read_address.next = bit_cast(self.probe.val());
            self.nodes[above + 1].next = level.read_data.val();
        }
    }
}
