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

use super::intake::Slot;
use crate::memory::{Latency, Scrub, Scrubber, Table, write_if};
use crate::srank::options::LIST_LOG2;
use gatepress_hdl::prelude::*;

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
struct Exchange {
    valid: Bit,
    from: Bits<8>,
    to: Bits<8>,
    /// The entry that arrives at `to`.
    entry: Bits<16>,
}

/// `from`, the index that its symbol moves to, and that symbol's new word of `promotions`.
#[hdl_gen]
fn promote(from: Bits<8>, dither: Bits<3>, word: Bits<8>) -> (Bits<8>, Bits<8>, Bits<8>) {
    let to = (from >> 1) ^ bit_cast::<8, 3>(dither);
    (from, to, word ^ from ^ to)
}

#[derive(LogicBlock)]
pub(super) struct LiteralIndexer {
    pub clk: Signal<In, Clock>,
    /// Scrubbing after a reset lasts long enough to drain the stages, so they need no reset.
    pub scrub: Signal<In, Scrub>,
    pub advance: Signal<In, Bit>,
    /// It is looked up a step before its slot enters, which leaves a register after the memories.
    pub next_symbol: Signal<In, Bits<8>>,
    pub slot: Signal<In, Slot>,
    /// Where the symbol stood before its promotion, four steps on.
    pub index: Signal<Out, Bits<8>>,
    fetch: DFF<Slot>,
    place: DFF<Slot>,
    /// The count of bytes, the one at `place` included.
    dither: DFF<Bits<3>>,
    /// The slot ahead of `place` promotes some other symbol, and so may displace this one.
    is_exposed: DFF<Bit>,
    seek: DFF<Exchange>,
    swap: DFF<Exchange>,
    /// `promotions` and `demotions`.
    indexes: [Table<8, 8>; 2],
    /// `arrivals` read at `to`, `arrivals` read at `from`, and `departures`.
    entries: [Table<16, 8>; 3],
}

impl LiteralIndexer {
    pub fn new(scrubber: &Scrubber) -> Self {
        let indexes = [Table::zeros, Table::identity];
        let entries = [Table::zeros, Table::zeros, Table::identity];
        with_defaults!(LiteralIndexer {
            indexes: indexes.map(|table| table(LIST_LOG2, Latency::Three, scrubber)),
            entries: entries.map(|table| table(LIST_LOG2, Latency::Two, scrubber)),
        })
    }
}

impl Logic for LiteralIndexer {
    #[hdl_gen]
    fn update(&mut self) {
        let (place, seek, swap) = (self.place.q.val(), self.seek.q.val(), self.swap.q.val());
        let departed = self.entries[2].word.val();
        let displaced = self.entries[0].word.val() ^ departed;
        self.index.next = swap.from;

        let mut from = self.indexes[0].word.val() ^ self.indexes[1].word.val();
        if swap.valid && displaced.get_bits::<8>(0) == place.symbol {
            from = from ^ swap.from ^ swap.to;
        }
        // The comparison is late, so both outcomes are worked out beside it.
        let (promotions, dither) = (self.indexes[0].word.val(), self.dither.q.val());
        let (from, to, promotion) = match self.is_exposed.q.val() && from == seek.to {
            true => promote(seek.from, dither, promotions),
            false => promote(from, dither, promotions),
        };

        let demotion = swap.from ^ displaced.get_bits::<8>(8);
        self.indexes[0].write.next = write_if(place.is_symbol, place.symbol, promotion);
        self.indexes[1].write.next = write_if(swap.valid, displaced.get_bits(0), demotion);
        for table in &mut self.indexes {
            table.scrub.next = self.scrub.val();
            table.advance.next = self.advance.val();
            table.read_address.next = self.next_symbol.val();
        }
        for table in &mut self.entries {
            table.scrub.next = self.scrub.val();
            table.advance.next = self.advance.val();
            table.read_address.next = to;
            table.write.next = write_if(swap.valid, swap.to, swap.entry ^ departed);
        }
        let departure = displaced ^ self.entries[1].word.val();
        self.entries[1].read_address.next = from;
        self.entries[2].write.next = write_if(swap.valid, swap.from, departure);

        if self.advance.val() {
            let entry = bit_cast::<16, 8>(promotion) << 8 | bit_cast::<16, 8>(place.symbol);
            self.fetch.d.next = self.slot.val();
            self.place.d.next = self.fetch.q.val();
            self.is_exposed.d.next = place.is_symbol && place.symbol != self.fetch.q.val().symbol;
            self.dither.d.next = self.dither.q.val() + place.is_symbol;
            self.seek.d.next = Exchange {
                valid: place.is_symbol,
                from,
                to,
                entry,
            };
            self.swap.d.next = seek;
        }
        if self.scrub.val().active {
            self.dither.d.next = bits(1);
        }
    }
}
