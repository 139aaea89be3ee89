//! Walks from a leaf up to the root, one level a cycle.
//!
//! ```text
//! symbol's leaf --.
//! leader's pair --+--> [position of each content] --+--> found
//!                 '----------- its pair ------------'
//! ```
//!
//! One table answers both "where is this leaf?" and "where is this pair's parent?". The loop through it
//! sets the clock rate, so it holds a single multiplexer: the test for the root looks at the node of the
//! cycle before. Whenever it is not climbing, it looks up `symbol`.

use super::Node;
use crate::memory::Ram;
use rust_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(super) struct Climber {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub place: Signal<In, Bit>,
    pub place_position: Signal<In, Node>,
    pub place_content: Signal<In, Node>,
    pub symbol: Signal<In, Bits<9>>,
    pub origin: Signal<In, Node>,
    /// Climb from the leaf that was looked up in the cycle before.
    pub start: Signal<In, Bit>,
    pub want_code: Signal<In, Bit>,
    /// Give up this path, and climb from the parent of `leader`.
    pub rejoin: Signal<In, Bit>,
    pub leader: Signal<In, Node>,
    /// `found` is a node of the path. The root is left out.
    pub climbing: Signal<Out, Bit>,
    pub found: Signal<Out, Node>,
    pub code_bit: Signal<Out, Bit>,
    pub code_valid: Signal<Out, Bit>,
    below_top: Signal<Local, Bit>,
    detour: Signal<Local, Node>,
    /// The node whose parent the table now shows.
    child: DFF<Node>,
    child_valid: DFF<Bit>,
    coding: DFF<Bit>,
    top_pair: DFF<Bits<9>>,
    positions: Ram<Node, 10>,
}

impl Climber {
    pub(super) fn new(depth_log2: usize) -> Self {
        Self {
            positions: Ram::new(depth_log2),
            ..Default::default()
        }
    }
}

impl Logic for Climber {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, child, child_valid, coding, top_pair);
        self.below_top.next = self.child_valid.q.val()
            & (self.child.q.val().get_bits::<9>(1) != self.top_pair.q.val());
        self.climbing.next = self.start.val() | self.below_top.val();
        self.found.next = self.positions.read_data.val();
        self.code_bit.next = self.child.q.val().get_bit(0);
        self.code_valid.next = self.coding.q.val();

        self.detour.next = (bit_cast::<10, 9>(self.symbol.val()) << 1) | 1;
        self.child.d.next = self.found.val();
        if self.rejoin.val() {
            self.detour.next = self.leader.val().replace_bit(0, false);
            self.child.d.next = self.leader.val();
        }
        self.child_valid.d.next = self.climbing.val() | self.rejoin.val();

        self.positions.clk.next = self.clk.val();
        self.positions.read_enable.next = true;
        self.positions.read_address.next = self.detour.val();
        if self.climbing.val() & !self.rejoin.val() {
            self.positions.read_address.next = self.found.val().replace_bit(0, false);
        }
        self.positions.write_enable.next = self.place.val();
        self.positions.write_address.next = self.place_content.val();
        self.positions.write_data.next = self.place_position.val();

        self.coding.d.next = self.coding.q.val() & self.below_top.val();
        if self.start.val() {
            self.coding.d.next = self.want_code.val();
            self.top_pair.d.next = self.origin.val().get_bits::<9>(1) | 1;
        }
        if self.rst.val() {
            self.child_valid.d.next = false;
            self.coding.d.next = false;
        }
    }
}
