//! Which byte has which rank, and the exchange of two of them.
//!
//! ```text
//!           fetch       -         exchange        +1              +2
//! bytes     read rank   hold it   read leader     write rank      write leader
//! ranks                           write its own   write other's   can be looked up
//! ```

use crate::memory::Ram;
use gatepress_hdl::prelude::*;

/// Whether a model can tell the rank of a byte, which only an encoder asks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::arith) enum Lookup {
    With,
    Without,
}

#[derive(LogicBlock)]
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
    ranks: Option<Ram<Bits<8>, 8>>,
}

impl Order {
    pub fn new(lookup: Lookup) -> Self {
        let ranks = (lookup == Lookup::With).then(Ram::default);
        with_defaults!(Order { ranks })
    }
}

impl Logic for Order {
    #[hdl_gen]
    fn update(&mut self) {
        let (rank, leader, exchange) = (self.rank.val(), self.leader.val(), self.exchange.val());
        let (demoting, promoting) = (self.demoting.q.val(), self.promoting.q.val());
        let (symbol, other) = (self.held_symbol.q.val(), self.bytes.read_data.val());
        self.symbol.next = symbol;
        self.fetched.d.next = self.fetch.val();
        self.demoting.d.next = exchange;
        self.promoting.d.next = demoting;
        if self.fetched.q.val() {
            self.held_symbol.d.next = other;
        }

        let restored = (self.restore_rank.val(), self.restore_rank.val());
        let promoted = if promoting {
            (leader, symbol)
        } else {
            restored
        };
        let (place, byte) = if demoting { (rank, other) } else { promoted };
        self.bytes.read_enable.next = self.fetch.val() || exchange;
        self.bytes.read_address.next = if exchange { leader } else { rank };
        self.bytes.write_enable.next = demoting || promoting || self.restore.val();
        self.bytes.write_address.next = place;
        self.bytes.write_data.next = byte;

        self.looked_up_rank.next = 0.into();
        if let Some(ranks) = &mut self.ranks {
            let promoted = if exchange { (leader, symbol) } else { restored };
            let (place, byte) = if demoting { (rank, other) } else { promoted };
            ranks.read_enable.next = self.look_up.val();
            ranks.read_address.next = self.look_up_symbol.val();
            ranks.write_enable.next = demoting || exchange || self.restore.val();
            ranks.write_address.next = byte;
            ranks.write_data.next = place;
            self.looked_up_rank.next = ranks.read_data.val();
        }
    }
}
