//! A fixed model's tree of cumulative counts, one ROM to a level.

use crate::arith::model::FixedCounts;
use crate::memory::Rom;
use rust_hdl::prelude::*;

#[derive(LogicBlock)]
pub(super) struct FixedNodes {
    pub clk: Signal<In, Clock>,
    /// A cycle later, `nodes` shows the way to this rank.
    pub probe_rank: Signal<In, Bits<8>>,
    pub nodes: [Signal<Out, Bits<42>>; 4],
    pub total: Signal<Out, Bits<14>>,
    pub reciprocal: Signal<Out, Bits<40>>,
    fixed_total: Constant<Bits<14>>,
    fixed_reciprocal: Constant<Bits<40>>,
    root: Constant<Bits<42>>,
    levels: [Rom<Bits<42>, 6>; 3],
}

impl FixedNodes {
    pub fn new(frequencies: &[u16; 256]) -> Self {
        let counts = FixedCounts(frequencies);
        Self {
            clk: Default::default(),
            probe_rank: Default::default(),
            nodes: Default::default(),
            total: Default::default(),
            reciprocal: Default::default(),
            fixed_total: Constant::new(counts.total()),
            fixed_reciprocal: Constant::new(counts.reciprocal()),
            root: Constant::new(counts.nodes(0)[0]),
            levels: [1, 2, 3].map(|level| Rom::new(&counts.nodes(level))),
        }
    }
}

impl Logic for FixedNodes {
    #[hdl_gen]
    fn update(&mut self) {
        self.total.next = self.fixed_total.val();
        self.reciprocal.next = self.fixed_reciprocal.val();
        self.nodes[0].next = self.root.val();
        for i in 0..self.levels.len() {
            self.levels[i].clk.next = self.clk.val();
            self.levels[i].read_enable.next = true;
            self.levels[i].read_address.next = self.probe_rank.val().get_bits::<6>(6 - 2 * i);
            self.nodes[i + 1].next = self.levels[i].read_data.val();
        }
    }
}
