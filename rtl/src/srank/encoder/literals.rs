//! The pseudo move-to-front list of the `full` coding, at one exchange a cycle.
//!
//! ```text
//!  read      fetch      place                 seek       swap
//! symbol -> [index of symbol] -> from, to -> [symbol at to] -> displaced
//!                        ^----------+--------------------------'
//! ```
//!
//! An exchange writes two words of each direction of the list, and a block RAM takes one write a
//! cycle. So each direction is kept as two tables whose words XOR to the value, one for each write:
//!
//! ```text
//! index of symbol s = promotions[s] ^ demotions[s]
//! entry at index i  = arrivals[i] ^ departures[i]
//! ```
//!
//! To write one table takes the other's word at that address. For `departures[from]` it comes from a
//! second copy of `arrivals`. For `demotions[displaced]`, whose address is known last, it travels in
//! the entry: the low byte of an entry is a symbol, and the high byte that symbol's `promotions` word.
//!
//! Only `demotions` is written too late for the tables' own forwarding, by two slots. `place` makes
//! up for both, the nearer one by index, since its displaced symbol is not yet known.

use super::table::UpdateTable;
use rust_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(super) struct LiteralIndexer {
    pub clk: Signal<In, Clock>,
    pub clearing: Signal<In, Bit>,
    pub clear_address: Signal<In, Bits<8>>,
    pub advance: Signal<In, Bit>,
    pub valid: Signal<In, Bit>,
    pub symbol: Signal<In, Bits<8>>,
    /// Where `symbol` stood before its promotion, four steps on.
    pub index: Signal<Out, Bits<8>>,
    from: Signal<Local, Bits<8>>,
    to: Signal<Local, Bits<8>>,
    promotion: Signal<Local, Bits<8>>,
    displaced: Signal<Local, Bits<16>>,
    /// The count of bytes, the one at `place` included.
    dither: DFF<Bits<3>>,
    valid_fetch: DFF<Bit>,
    symbol_fetch: DFF<Bits<8>>,
    valid_place: DFF<Bit>,
    symbol_place: DFF<Bits<8>>,
    /// The slot ahead promotes some other symbol, and so may displace this one.
    exposed_place: DFF<Bit>,
    valid_seek: DFF<Bit>,
    from_seek: DFF<Bits<8>>,
    to_seek: DFF<Bits<8>>,
    entry_seek: DFF<Bits<16>>,
    valid_swap: DFF<Bit>,
    from_swap: DFF<Bits<8>>,
    to_swap: DFF<Bits<8>>,
    entry_swap: DFF<Bits<16>>,
    promotions: UpdateTable<8>,
    demotions: UpdateTable<8>,
    /// Read at `to`, and at `from`.
    arrivals: [UpdateTable<16>; 2],
    departures: UpdateTable<16>,
}

impl Logic for LiteralIndexer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, dither, valid_fetch, symbol_fetch);
        dff_setup!(self, clk, valid_place, symbol_place, exposed_place);
        dff_setup!(self, clk, valid_seek, from_seek, to_seek, entry_seek);
        dff_setup!(self, clk, valid_swap, from_swap, to_swap, entry_swap);
        self.index.next = self.from_swap.q.val();

        self.displaced.next = self.arrivals[0].word.val() ^ self.departures.word.val();
        self.from.next = self.promotions.word.val() ^ self.demotions.word.val();
        if self.valid_swap.q.val()
            & (self.displaced.val().get_bits::<8>(0) == self.symbol_place.q.val())
        {
            self.from.next = self.from.val() ^ self.from_swap.q.val() ^ self.to_swap.q.val();
        }
        if self.exposed_place.q.val() & (self.from.val() == self.to_seek.q.val()) {
            self.from.next = self.from_seek.q.val();
        }
        self.to.next = (self.from.val() >> 1) ^ bit_cast::<8, 3>(self.dither.q.val());
        self.promotion.next = self.promotions.word.val() ^ self.from.val() ^ self.to.val();

        self.promotions.clk.next = self.clk.val();
        self.promotions.advance.next = self.advance.val();
        self.promotions.read_address.next = self.symbol.val();
        self.promotions.write_enable.next = self.valid_place.q.val() | self.clearing.val();
        self.promotions.write_address.next = self.symbol_place.q.val();
        self.promotions.write_data.next = self.promotion.val();

        self.demotions.clk.next = self.clk.val();
        self.demotions.advance.next = self.advance.val();
        self.demotions.read_address.next = self.symbol.val();
        self.demotions.write_enable.next = self.valid_swap.q.val() | self.clearing.val();
        self.demotions.write_address.next = self.displaced.val().get_bits::<8>(0);
        self.demotions.write_data.next =
            self.from_swap.q.val() ^ self.displaced.val().get_bits::<8>(8);

        self.arrivals[0].read_address.next = self.to.val();
        self.arrivals[1].read_address.next = self.from.val();
        for i in 0..2 {
            self.arrivals[i].clk.next = self.clk.val();
            self.arrivals[i].advance.next = self.advance.val();
            self.arrivals[i].write_enable.next = self.valid_swap.q.val() | self.clearing.val();
            self.arrivals[i].write_address.next = self.to_swap.q.val();
            self.arrivals[i].write_data.next = self.entry_swap.q.val() ^ self.departures.word.val();
        }

        self.departures.clk.next = self.clk.val();
        self.departures.advance.next = self.advance.val();
        self.departures.read_address.next = self.to.val();
        self.departures.write_enable.next = self.valid_swap.q.val() | self.clearing.val();
        self.departures.write_address.next = self.from_swap.q.val();
        self.departures.write_data.next = self.displaced.val() ^ self.arrivals[1].word.val();

        if self.advance.val() {
            self.valid_fetch.d.next = self.valid.val();
            self.symbol_fetch.d.next = self.symbol.val();

            self.valid_place.d.next = self.valid_fetch.q.val();
            self.symbol_place.d.next = self.symbol_fetch.q.val();
            self.exposed_place.d.next =
                self.valid_place.q.val() & (self.symbol_place.q.val() != self.symbol_fetch.q.val());

            self.valid_seek.d.next = self.valid_place.q.val();
            self.from_seek.d.next = self.from.val();
            self.to_seek.d.next = self.to.val();
            self.entry_seek.d.next = (bit_cast::<16, 8>(self.promotion.val()) << 8)
                | bit_cast::<16, 8>(self.symbol_place.q.val());
            if self.valid_place.q.val() {
                self.dither.d.next = self.dither.q.val() + 1;
            }

            self.valid_swap.d.next = self.valid_seek.q.val();
            self.from_swap.d.next = self.from_seek.q.val();
            self.to_swap.d.next = self.to_seek.q.val();
            self.entry_swap.d.next = self.entry_seek.q.val();
        }

        // A sweep is long enough to drain the valid bits, so they need no reset.
        if self.clearing.val() {
            self.dither.d.next = 1.into();
            self.promotions.write_address.next = self.clear_address.val();
            self.promotions.write_data.next = 0.into();
            self.demotions.write_address.next = self.clear_address.val();
            self.demotions.write_data.next = self.clear_address.val();
            for i in 0..2 {
                self.arrivals[i].write_address.next = self.clear_address.val();
                self.arrivals[i].write_data.next = 0.into();
            }
            self.departures.write_address.next = self.clear_address.val();
            self.departures.write_data.next = bit_cast::<16, 8>(self.clear_address.val());
        }
    }
}
