//! Which byte has which rank, and the exchange of two of them.
//!
//! ```text
//! exchange: read at leader    +1: write at leader    +2: write at rank
//! ```

use super::permutation::{Entry, Permutation};
use gatepress_hdl::prelude::*;

/// The byte at `rank` changes places with that at `leader`, which may be the same.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::arith) struct Exchange {
    pub valid: Bit,
    pub rank: Bits<8>,
    pub leader: Bits<8>,
}

/// Assumes that exchanges are at least three cycles apart.
#[derive(LogicBlock, Default)]
pub(in crate::arith) struct Order {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub exchange: Signal<In, Exchange>,
    /// The byte at the exchange's `rank`.
    pub promoted: Signal<In, Bits<8>>,
    /// The byte at the last cycle's `rank`, unless that exchange was valid.
    pub fetched: Signal<Out, Bits<8>>,
    /// A rank gets a new byte.
    pub moved: Signal<Out, Entry>,
    #[reset]
    demoting: DFF<Bit>,
    vacated: DFF<Bits<8>>,
    #[reset(valid = false)]
    write: DFF<Entry>,
    bytes: Permutation,
}

impl Logic for Order {
    #[hdl_gen]
    fn update(&mut self) {
        let Exchange {
            valid,
            rank,
            leader,
        } = self.exchange.val();
        self.bytes.address.next = if valid { leader } else { rank };
        self.bytes.write.next = self.write.q.val();
        self.fetched.next = self.bytes.value.val();
        self.moved.next = self.write.q.val();

        self.demoting.d.next = valid;
        self.vacated.d.next = rank;
        self.write.d.next = match self.demoting.q.val() {
            true => Entry {
                valid: true,
                address: self.vacated.q.val(),
                value: self.bytes.value.val(),
            },
            false => Entry {
                valid,
                address: leader,
                value: self.promoted.val(),
            },
        };
    }
}
