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

use super::node::{CodeBit, Node, Placement};
use crate::memory::Ram;
use crate::words::shifted_in;
use gatepress_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(super) struct Climber {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub placed: Signal<In, Placement>,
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
    pub code: Signal<Out, CodeBit>,
    /// The node whose parent the table now shows.
    child: DFF<Node>,
    #[reset]
    child_valid: DFF<Bit>,
    #[reset]
    coding: DFF<Bit>,
    top_pair: DFF<Bits<9>>,
    positions: Ram<Node, 10>,
}

impl Climber {
    pub(super) fn new(depth_log2: usize) -> Self {
        let positions = Ram::new(depth_log2);
        with_defaults!(Climber { positions })
    }
}

impl Logic for Climber {
    #[hdl_gen]
    fn update(&mut self) {
        let (child, found) = (self.child.q.val(), self.positions.read_data.val());
        let (rejoin, leader) = (self.rejoin.val(), self.leader.val());
        let below_top = self.child_valid.q.val() && child.get_bits::<9>(1) != self.top_pair.q.val();
        let climbing = self.start.val() || below_top;
        self.climbing.next = climbing;
        self.found.next = found;
        self.code.next.valid = self.coding.q.val();
        self.code.next.bit = child.get_bit(0);
        self.child.d.next = if rejoin { leader } else { found };
        self.child_valid.d.next = climbing || rejoin;

        let detour = match rejoin {
            true => leader.replace_bit(0, false),
            false => shifted_in(bit_cast::<10, 9>(self.symbol.val()), true),
        };
        self.positions.read_enable.next = true;
        self.positions.read_address.next = detour;
        if climbing && !rejoin {
            self.positions.read_address.next = found.replace_bit(0, false);
        }
        self.positions.write_enable.next = self.placed.val().valid;
        self.positions.write_address.next = self.placed.val().content;
        self.positions.write_data.next = self.placed.val().position;

        self.coding.d.next = self.coding.q.val() && below_top;
        if self.start.val() {
            self.coding.d.next = self.want_code.val();
            self.top_pair.d.next = self.origin.val().get_bits::<9>(1) | 1;
        }
    }
}
