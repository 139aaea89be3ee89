//! The cumulative counts. Adding to a rank changes one node on each level, and each level has a
//! memory of its own, so a whole update is one read and one write.
//!
//! ```text
//! cycle 0: read, add    cycle 1: node + amount    cycle 2: write    cycle 3: can be read
//! ```

use crate::memory::Ram;
use rust_hdl::prelude::*;

#[derive(LogicBlock, Default)]
struct TreeLevel {
    pub clk: Signal<In, Clock>,
    /// The bits of a rank that lie below this level's two.
    pub bits_below: Signal<In, Bits<3>>,
    pub read: Signal<In, Bit>,
    pub read_rank: Signal<In, Bits<8>>,
    pub node: Signal<Out, Bits<42>>,
    pub add: Signal<In, Bit>,
    pub add_rank: Signal<In, Bits<8>>,
    pub amount: Signal<In, Bits<14>>,
    pub building: Signal<In, Bit>,
    pub write: Signal<In, Bit>,
    pub write_rank: Signal<In, Bits<8>>,
    child: Signal<Local, Bits<2>>,
    base: Signal<Local, Bits<42>>,
    addend: Signal<Local, Bits<42>>,
    sum: DFF<Bits<42>>,
    nodes: Ram<Bits<42>, 8>,
}

impl Logic for TreeLevel {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, sum);
        self.nodes.clk.next = self.clk.val();
        self.nodes.read_enable.next = self.read.val();
        self.nodes.read_address.next = self.read_rank.val() >> self.bits_below.val() >> 2;
        self.nodes.write_enable.next = self.write.val();
        self.nodes.write_address.next = self.write_rank.val() >> self.bits_below.val() >> 2;
        self.nodes.write_data.next = self.sum.q.val();
        self.node.next = self.nodes.read_data.val();

        if !self.building.val() {
            self.base.next = self.nodes.read_data.val();
        } else if !(self.add_rank.val() | (bits::<8>(0xfc) << self.bits_below.val())).all() {
            // This is not the node's last rank, so the rank before left the node in `sum`.
            self.base.next = self.sum.q.val();
        } else if self.bits_below.val() == 6 {
            // A 1 in each of the root's sums, for the end symbol.
            self.base.next = 0x1000_4001.into();
        } else {
            self.base.next = 0.into();
        }
        self.child.next = bit_cast::<2, 8>(self.add_rank.val() >> self.bits_below.val());
        self.addend.next = 0.into();
        if self.child.val().any() {
            self.addend.next = bit_cast::<42, 14>(self.amount.val());
        }
        if self.child.val().get_bit(1) {
            self.addend.next = self.addend.val() | (bit_cast::<42, 14>(self.amount.val()) << 14);
        }
        if self.child.val().all() {
            self.addend.next = self.addend.val() | (bit_cast::<42, 14>(self.amount.val()) << 28);
        }
        if self.add.val() {
            self.sum.d.next = self.base.val() + self.addend.val();
        }
    }
}

/// To count a symbol, `add` to its rank while `read`ing it. To start afresh, `add` to every rank
/// from 255 down with `building` high, one a cycle.
#[derive(LogicBlock, Default)]
pub(super) struct Tree {
    pub clk: Signal<In, Clock>,
    pub read: Signal<In, Bit>,
    pub read_rank: Signal<In, Bits<8>>,
    /// The nodes on the way to the rank last read, the root first.
    pub nodes: [Signal<Out, Bits<42>>; 4],
    pub add: Signal<In, Bit>,
    pub add_rank: Signal<In, Bits<8>>,
    pub amount: Signal<In, Bits<14>>,
    pub building: Signal<In, Bit>,
    summing: DFF<Bit>,
    sum_rank: DFF<Bits<8>>,
    sum_amount: DFF<Bits<14>>,
    sum_building: DFF<Bit>,
    writing: DFF<Bit>,
    write_rank: DFF<Bits<8>>,
    levels: [TreeLevel; 4],
}

impl Tree {
    pub fn new() -> Self {
        // The root needs one word, but a memory has at least two.
        let levels = [1, 2, 4, 6].map(|depth_log2| TreeLevel {
            nodes: Ram::new(depth_log2),
            ..Default::default()
        });
        Self {
            levels,
            ..Default::default()
        }
    }
}

impl Logic for Tree {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clk,
            summing,
            sum_rank,
            sum_amount,
            sum_building,
            writing,
            write_rank
        );
        self.summing.d.next = self.add.val();
        self.sum_rank.d.next = self.add_rank.val();
        self.sum_amount.d.next = self.amount.val();
        self.sum_building.d.next = self.building.val();
        self.writing.d.next = self.summing.q.val();
        self.write_rank.d.next = self.sum_rank.q.val();
        for i in 0..self.levels.len() {
            self.levels[i].clk.next = self.clk.val();
            self.levels[i].bits_below.next = (6 - 2 * i).to_bits();
            self.levels[i].read.next = self.read.val();
            self.levels[i].read_rank.next = self.read_rank.val();
            self.levels[i].add.next = self.summing.q.val();
            self.levels[i].add_rank.next = self.sum_rank.q.val();
            self.levels[i].amount.next = self.sum_amount.q.val();
            self.levels[i].building.next = self.sum_building.q.val();
            self.levels[i].write.next = self.writing.q.val();
            self.levels[i].write_rank.next = self.write_rank.q.val();
            self.nodes[i].next = self.levels[i].node.val();
        }
    }
}
