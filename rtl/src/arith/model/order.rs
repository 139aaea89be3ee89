//! Which byte has which rank, and the exchange of two of them.
//!
//! ```text
//!           fetch       -         exchange        +1              +2
//! bytes     read rank   hold it   read leader     write rank      write leader
//! ranks                           write its own   write other's   can be looked up
//! ```

use crate::memory::Ram;
use rust_hdl::prelude::*;

/// Whether a model can tell the rank of a byte, which only an encoder asks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::arith) enum Lookup {
    With,
    Without,
}

#[derive(LogicBlock, Default)]
pub(super) struct Order {
    pub clk: Signal<In, Clock>,
    /// Puts at `restore_rank` the byte of that value.
    pub restore: Signal<In, Bit>,
    pub restore_rank: Signal<In, Bits<8>>,
    /// Two cycles later, `symbol` is the byte at `rank`.
    pub fetch: Signal<In, Bit>,
    pub symbol: Signal<Out, Bits<8>>,
    /// Exchanges `symbol` with the byte at `leader`. Both ranks must hold for two more cycles.
    pub exchange: Signal<In, Bit>,
    pub rank: Signal<In, Bits<8>>,
    pub leader: Signal<In, Bits<8>>,
    pub look_up: Signal<In, Bit>,
    pub look_up_symbol: Signal<In, Bits<8>>,
    pub looked_up_rank: Signal<Out, Bits<8>>,
    fetched: DFF<Bit>,
    held_symbol: DFF<Bits<8>>,
    demoting: DFF<Bit>,
    promoting: DFF<Bit>,
    bytes: Ram<Bits<8>, 8>,
    ranks: Vec<Ram<Bits<8>, 8>>,
}

impl Order {
    pub fn new(lookup: Lookup) -> Self {
        Self {
            ranks: Vec::from_iter((lookup == Lookup::With).then(Ram::default)),
            ..Default::default()
        }
    }
}

impl Logic for Order {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, fetched, held_symbol, demoting, promoting);
        self.symbol.next = self.held_symbol.q.val();
        self.fetched.d.next = self.fetch.val();
        self.demoting.d.next = self.exchange.val();
        self.promoting.d.next = self.demoting.q.val();
        if self.fetched.q.val() {
            self.held_symbol.d.next = self.bytes.read_data.val();
        }

        self.bytes.clk.next = self.clk.val();
        self.bytes.read_enable.next = self.fetch.val() | self.exchange.val();
        self.bytes.read_address.next = self.rank.val();
        if self.exchange.val() {
            self.bytes.read_address.next = self.leader.val();
        }
        self.bytes.write_enable.next =
            self.demoting.q.val() | self.promoting.q.val() | self.restore.val();
        if self.demoting.q.val() {
            self.bytes.write_address.next = self.rank.val();
            self.bytes.write_data.next = self.bytes.read_data.val();
        } else if self.promoting.q.val() {
            self.bytes.write_address.next = self.leader.val();
            self.bytes.write_data.next = self.held_symbol.q.val();
        } else {
            self.bytes.write_address.next = self.restore_rank.val();
            self.bytes.write_data.next = self.restore_rank.val();
        }

        self.looked_up_rank.next = 0.into();
        for i in 0..self.ranks.len() {
            self.ranks[i].clk.next = self.clk.val();
            self.ranks[i].read_enable.next = self.look_up.val();
            self.ranks[i].read_address.next = self.look_up_symbol.val();
            self.looked_up_rank.next = self.ranks[i].read_data.val();
            self.ranks[i].write_enable.next =
                self.demoting.q.val() | self.exchange.val() | self.restore.val();
            if self.demoting.q.val() {
                self.ranks[i].write_address.next = self.bytes.read_data.val();
                self.ranks[i].write_data.next = self.rank.val();
            } else if self.exchange.val() {
                self.ranks[i].write_address.next = self.held_symbol.q.val();
                self.ranks[i].write_data.next = self.leader.val();
            } else {
                self.ranks[i].write_address.next = self.restore_rank.val();
                self.ranks[i].write_data.next = self.restore_rank.val();
            }
        }
    }
}
