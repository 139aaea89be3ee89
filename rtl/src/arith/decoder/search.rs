//! Finds the slice that holds a target count, one level of the tree a cycle.
//!
//! ```text
//! target --> [root] --> [level 1] --> [level 2] --> [level 3] --> [bounds] --> slice, rank
//!               '--child--^  '--child----^  '--child---^     each child addresses the next node
//! ```
//!
//! The subtractions that choose a child also give the target's distance from both ends of that
//! child's range, so the slice needs no further reading.

use rust_hdl::prelude::*;

/// Chooses one child of a node.
#[derive(LogicBlock, Default)]
struct Descent {
    pub clk: Signal<In, Clock>,
    pub start: Signal<In, Bit>,
    /// Below the root's last child there is still the end symbol.
    pub is_root: Signal<In, Bit>,
    pub node: Signal<In, Bits<42>>,
    /// The target less the lower bound of the node's range, and less its upper bound (wrapping).
    pub in_from_lower: Signal<In, Bits<14>>,
    pub in_from_upper: Signal<In, Bits<14>>,
    pub child: Signal<Out, Bits<2>>,
    /// The same for the child's range, a cycle after `start`.
    pub out_from_lower: Signal<Out, Bits<14>>,
    pub out_from_upper: Signal<Out, Bits<14>>,
    /// The target less the lower bound of each of the first three children. Bit 14 is the sign.
    from_child: [Signal<Local, Bits<15>>; 3],
    from_lower: DFF<Bits<14>>,
    from_upper: DFF<Bits<14>>,
}

impl Logic for Descent {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, from_lower, from_upper);
        self.out_from_lower.next = self.from_lower.q.val();
        self.out_from_upper.next = self.from_upper.q.val();
        for i in 0..self.from_child.len() {
            self.from_child[i].next = bit_cast::<15, 14>(self.in_from_lower.val())
                - (self.node.val().get_bits::<15>(14 * i) & 0x3fff);
        }
        if !self.from_child[1].val().get_bit(14) {
            self.child.next = bits::<2>(0).replace_bit(0, self.from_child[0].val().get_bit(14));
        } else {
            self.child.next = bits::<2>(2).replace_bit(0, self.from_child[2].val().get_bit(14));
        }
        if self.start.val() {
            if self.child.val() == 0 {
                self.from_lower.d.next = bit_cast::<14, 15>(self.from_child[0].val());
                self.from_upper.d.next = self.in_from_upper.val();
            } else if self.child.val() == 1 {
                self.from_lower.d.next = bit_cast::<14, 15>(self.from_child[1].val());
                self.from_upper.d.next = bit_cast::<14, 15>(self.from_child[0].val());
            } else if self.child.val() == 2 {
                self.from_lower.d.next = bit_cast::<14, 15>(self.from_child[2].val());
                self.from_upper.d.next = bit_cast::<14, 15>(self.from_child[1].val());
            } else {
                self.from_lower.d.next =
                    self.in_from_lower.val() - bits::<14>(0).replace_bit(0, self.is_root.val());
                self.from_upper.d.next = bit_cast::<14, 15>(self.from_child[2].val());
            }
        }
    }
}

/// Assumes that `target` holds for four cycles after `start`, and that the last slice was taken.
#[derive(LogicBlock, Default)]
pub(super) struct Search {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub start: Signal<In, Bit>,
    pub target: Signal<In, Bits<14>>,
    pub total: Signal<In, Bits<14>>,
    /// The children chosen so far. The model must show their nodes in the next cycle.
    pub probe_rank: Signal<Out, Bits<8>>,
    pub nodes: [Signal<In, Bits<42>>; 4],
    /// The target belongs to a byte, whose `rank` holds until the next start.
    pub found: Signal<Out, Bit>,
    pub rank: Signal<Out, Bits<8>>,
    pub slice_lower: Signal<Out, Bits<14>>,
    pub slice_upper: Signal<Out, Bits<14>>,
    pub slice_is_end: Signal<Out, Bit>,
    pub slice_valid: Signal<Out, Bit>,
    pub slice_ready: Signal<In, Bit>,
    /// Bit `n` is set while level `n` chooses.
    choosing: Signal<Local, Bits<4>>,
    /// Bit `n` is set in the cycle after level `n` chose.
    chose: DFF<Bits<4>>,
    path: DFF<Bits<8>>,
    is_end: DFF<Bit>,
    lower: DFF<Bits<14>>,
    upper: DFF<Bits<14>>,
    full: DFF<Bit>,
    levels: [Descent; 4],
}

impl Logic for Search {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, chose, path, is_end, lower, upper, full);
        self.found.next = self.chose.q.val().get_bit(3) & !self.is_end.q.val();
        self.rank.next = self.path.q.val();
        self.slice_lower.next = self.lower.q.val();
        self.slice_upper.next = self.upper.q.val();
        self.slice_is_end.next = self.is_end.q.val();
        self.slice_valid.next = self.full.q.val();

        self.choosing.next = (self.chose.q.val() << 1).replace_bit(0, self.start.val());
        self.chose.d.next = self.choosing.val();
        self.probe_rank.next = self.path.q.val();
        for i in 0..self.levels.len() {
            self.levels[i].clk.next = self.clk.val();
            self.levels[i].start.next = self.choosing.val().get_bit(i);
            self.levels[i].is_root.next = i == 0;
            self.levels[i].node.next = self.nodes[i].val();
            if self.choosing.val().get_bit(i) {
                self.probe_rank.next = self
                    .probe_rank
                    .val()
                    .replace_bit(7 - 2 * i, self.levels[i].child.val().get_bit(1))
                    .replace_bit(6 - 2 * i, self.levels[i].child.val().get_bit(0));
            }
        }
        self.path.d.next = self.probe_rank.val();
        self.levels[0].in_from_lower.next = self.target.val();
        self.levels[0].in_from_upper.next = self.target.val() - self.total.val();
        for i in 1..self.levels.len() {
            self.levels[i].in_from_lower.next = self.levels[i - 1].out_from_lower.val();
            self.levels[i].in_from_upper.next = self.levels[i - 1].out_from_upper.val();
        }

        if self.start.val() {
            self.is_end.d.next = !self.target.val().any();
        }
        if self.slice_ready.val() {
            self.full.d.next = false;
        }
        if self.chose.q.val().get_bit(3) {
            self.lower.d.next = self.target.val() - self.levels[3].out_from_lower.val();
            self.upper.d.next = self.target.val() - self.levels[3].out_from_upper.val();
            if self.is_end.q.val() {
                self.lower.d.next = 0.into();
                self.upper.d.next = 1.into();
            }
            self.full.d.next = true;
        }
        if self.rst.val() {
            self.chose.d.next = 0.into();
            self.full.d.next = false;
        }
    }
}
