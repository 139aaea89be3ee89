//! Looks up each byte's rank, while the exchanges of the two bytes before it are still being made.
//!
//! ```text
//! cycle 0: read    cycle 1: hold, or take a write just being made    cycle 2: rank
//! ```
//!
//! The exchange of the byte before may be found only in cycle 2, so it is applied to the answer.

use crate::arith::model::{Entry, Exchange, Order, Permutation};
use gatepress_hdl::prelude::*;

/// Assumes that look-ups are at least three cycles apart, and that each starts the model in cycle 2.
#[derive(LogicBlock, Default)]
pub(super) struct Ranks {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub look_up: Signal<In, Bit>,
    pub byte: Signal<In, Bits<8>>,
    /// Cycle 2.
    pub found: Signal<In, Bit>,
    pub rank: Signal<Out, Bits<8>>,
    pub exchange: Signal<In, Exchange>,
    sought: DFF<Bits<8>>,
    stored_rank: DFF<Bits<8>>,
    /// The byte of the latest exchange. After a reset that is byte 0, which stayed at rank 0.
    #[reset]
    previous: DFF<Bits<8>>,
    order: Order,
    ranks: Permutation,
}

impl Logic for Ranks {
    #[hdl_gen]
    fn update(&mut self) {
        let (exchange, moved) = (self.exchange.val(), self.order.moved.val());
        let (sought, previous) = (self.sought.q.val(), self.previous.q.val());
        self.order.exchange.next = exchange;
        self.order.promoted.next = previous;
        self.ranks.write.next = Entry {
            valid: moved.valid,
            address: moved.value,
            value: moved.address,
        };

        self.ranks.address.next = self.byte.val();
        if self.look_up.val() {
            self.sought.d.next = self.byte.val();
        }

        self.stored_rank.d.next = match moved.valid && moved.value == sought {
            true => moved.address,
            false => self.ranks.value.val(),
        };

        let stored = self.stored_rank.q.val();
        self.rank.next = match (sought == previous, stored == exchange.leader) {
            (true, _) => exchange.leader,
            (false, true) => exchange.rank,
            (false, false) => stored,
        };
        if self.found.val() {
            self.previous.d.next = sought;
        }
    }
}
