//! The cumulative counts. Adding to a rank changes one node on each level, and each level has a
//! memory of its own, so a whole update is one read and one write.
//!
//! ```text
//! cycle 0: read, add    cycle 1: node + amount    cycle 2: write    cycle 3: can be read
//! ```

use super::node::{LEVELS, Node, bits_below};
use crate::arith::slice::{COUNT_BITS, Count};
use crate::memory::Ram;
use gatepress_hdl::prelude::*;

/// A 1 in each of the root's sums, for the end symbol.
const EMPTY_ROOT: u64 = 1 | 1 << COUNT_BITS | 1 << (2 * COUNT_BITS);

/// To count a symbol, add to its rank while reading it. To start afresh, add to every rank from 255
/// down with `building` high, one a cycle.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Addition {
    pub valid: Bit,
    pub rank: Bits<8>,
    pub amount: Count,
    pub building: Bit,
}

#[derive(LogicBlock)]
pub(super) struct Tree {
    pub clk: Signal<In, Clock>,
    pub read: Signal<In, Bit>,
    pub read_rank: Signal<In, Bits<8>>,
    /// The nodes on the way to the rank last read, the root first.
    pub nodes: [Signal<Out, Node>; LEVELS],
    pub addition: Signal<In, Addition>,
    summing: DFF<Addition>,
    sums: [DFF<Node>; LEVELS],
    writing: DFF<Bit>,
    write_rank: DFF<Bits<8>>,
    levels: [Ram<Node, 8>; LEVELS],
}

impl Tree {
    pub fn new() -> Self {
        // The root needs one word, but a memory has at least two.
        let levels = [1, 2, 4, 6].map(Ram::new);
        with_defaults!(Tree { levels })
    }
}

impl Logic for Tree {
    #[hdl_gen]
    fn update(&mut self) {
        let add = self.summing.q.val();
        self.summing.d.next = self.addition.val();
        self.writing.d.next = add.valid;
        self.write_rank.d.next = add.rank;
        for (level, nodes) in self.levels.iter_mut().enumerate() {
            let below = bits_below(level) as u64;
            nodes.read_enable.next = self.read.val();
            nodes.read_address.next = self.read_rank.val() >> (below + 2);
            nodes.write_enable.next = self.writing.q.val();
            nodes.write_address.next = self.write_rank.q.val() >> (below + 2);
            nodes.write_data.next = self.sums[level].q.val();
            self.nodes[level].next = nodes.read_data.val();

            let is_nodes_last_rank = (add.rank | (bits::<8>(0xfc) << below)).all();
            let base = match add.building {
                false => nodes.read_data.val(),
                true if is_nodes_last_rank => bits(if level == 0 { EMPTY_ROOT } else { 0 }),
                // The rank before left the node here.
                true => self.sums[level].q.val(),
            };
            let child = add.rank.get_bits::<2>(bits_below(level));
            let counts_in = [child.any(), child.get_bit(1), child.all()];
            let mut addend: Node = bits(0);
            for sum in 0..3 {
                if counts_in[sum] {
                    addend.set_bits::<COUNT_BITS>(sum * COUNT_BITS, add.amount);
                }
            }
            if add.valid {
                self.sums[level].d.next = base + addend;
            }
        }
    }
}
